// `--import` as a command, and what it does for every generator.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { DISTINCT_CASES, SYMLINKS } from "./support/needs.js";
import { besideOldSite, imported, SVG } from "./support/old_site.js";
import { filesBelow, post } from "./support/site.js";
import { test } from "./support/test.js";

const JEKYLL = { "_config.yml": "title: Old\nurl: https://old.example\n" };
const SOUP = { "_posts/2024-03-05-soup.md": post("title: Soup", "[Gone](/gone/)\n") };

test("the command reports what works and what is left, and leaves the old site alone", async () => {
  using project = besideOldSite({ ...JEKYLL, ...SOUP });
  project.write({ "../private/key.txt": "SECRET" });
  Deno.symlinkSync(`${project.outside}/private`, `${project.outside}/old/linked`);
  const before = filesBelow(`${project.outside}/old`);
  const { code, stdout, stderr } = await project.run(["--import", "../old"]);
  equal(code, 0, stderr);
  match(
    stdout,
    /^Ready to deploy[^]*Imported 1 post, 0 pages and 0 files from Jekyll.*\n.*2 of 2 old URLs kept, by Jekyll's rules/,
  );
  match(stderr, /content\/blog\/2024-03-05-soup\.md:4:\d+: warning: dead link "\/gone\/"/);
  match(stderr, /old\/linked: warning: left behind, because this symlink leaves the old site/);
  deepEqual(filesBelow(`${project.outside}/old`), before);
  ok(!filesBelow(project.root).some((path) => /key|^public|^\.tino|welcome/.test(path)));
}, SYMLINKS);

test("it refuses a target that is in use or in the old site, and an old site it cannot read", async () => {
  using project = besideOldSite({ ...JEKYLL, ...SOUP });
  project.write({
    "notes.txt": "mine",
    "../broken/_config.yml": "a: [1\nb: 2",
    "../bare/a.txt": "",
  });
  const refusals = [
    [[".", "--import", "../old"], /not an empty directory/],
    [["../old/new", "--import", "../old"], /never writes in the old site/],
    [["new", "--import", "../none"], /no such directory/],
    [["new", "--import", "../broken"], /broken\/_config\.yml:2: error: cannot read it/],
    [["new", "--import", "../bare"], /found no post or page/],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await project.run(args);
    equal(code, 1);
    match(stderr, message);
  }
  deepEqual(filesBelow(project.root), ["notes.txt"]);
  equal(filesBelow(`${project.outside}/old`).length, 2);
});

test("front matter is mended only where tino would misread it", async () => {
  const untouched = "\ufeff---\r\nTitle:  'Kept'  # as is\r\nmood: [a,b]\r\n---\r\nText  here.\r\n";
  using project = await imported({
    ...JEKYLL,
    "img/top.svg": SVG,
    "_posts/2024-01-01-kept.md": untouched,
    "_posts/2024-01-02-mended.md": post(
      "title: First\nlayout:   post\ntitle: Fish &amp; chips\ntags: a b\ncategory: Food\n" +
        "excerpt: Short\nheader:\n  image: img/top.svg\npermalink: /fish/",
      "Text.\n",
    ).replaceAll("\n", "\r\n"),
    "_posts/2024-01-03-hidden.md": post("title: Hidden\nhidden: true"),
    "_posts/2024-01-04-shown.md": post("title: Shown\ndraft: true\ndate: soon"),
    "_posts/2024-01-05-broken.md": post("title: [SECRET\n  x\npublished false", "SECRET\n"),
  });
  deepEqual(
    Deno.readFileSync(project.path("content/blog/2024-01-01-kept.md")),
    new TextEncoder().encode(untouched),
  );
  equal(
    project.source("content/blog/2024-01-02-mended.md"),
    post(
      "layout:   post\ntitle: Fish & chips\ntags: [a, b, Food]\ncategory: Food\nexcerpt: Short\n" +
        "header:\n  image: img/top.svg\npermalink: /fish/\ndescription: Short\nimage: /img/top.svg",
      "Text.\n",
    ).replaceAll("\n", "\r\n"),
  );
  project.serves({ "2024/01/03/hidden.html": "Hidden", "2024/01/04/shown.html": "Shown" });
  doesNotMatch(project.read("index.html"), /Hidden/);
  match(project.report, /broken\.md:2: warning: cannot read the old front matter/);
  // Front matter that cannot be read may have held the post back, so the post must be a draft.
  doesNotMatch(project.outputs().join("\n"), /broken/);
  project.keepsSecrets();
});

test("the starter gives way to the old site's URLs, and takes over its lists", async () => {
  using project = await imported({
    ...JEKYLL,
    ...SOUP,
    "index.md": post(
      "title: Home",
      "Welcome *in*.\n{% for p in site.posts %}{{ p.url }}{% endfor %}",
    ),
    "archive.md": post("title: My archive\npermalink: /archive/", "Boxes."),
    "tags.html": post("title: Tags", "{% for tag in site.tags %}{% endfor %}"),
    "categories.md": post("title: Categories\npermalink: /categories/\nlayout: categories"),
    "404.md": post("title: Lost", "Sorry."),
    "blog/rules.md": post("title: Rules", "Be kind."),
    "css/site.css": "old{}",
    "demo.html": "<p>a ==> b <== c</p>",
    "netlify.toml": '[[redirects]]\nfrom = "/rss"\nto = "/feed.xml"',
  });
  project.serves({
    "archive/index.html": "My archive",
    "archive-2/index.html": "Archive",
    "tags.html": "Tags",
    "404.html": "Lost",
    "blog/rules.html": "Rules",
  });
  match(project.read("index.html"), /Welcome <em>in<\/em>\.<\/p>[^]*Soup/);
  match(project.read("index.html"), /href="css\/site-2_\w+\.css"/);
  match(project.read("categories/index.html"), /url=\/tags.html"/);
  equal(project.read("css/site.css"), "old{}");
  equal(project.read("demo.html").trim(), "<p>a ==> b <== c</p>");
  equal(project.read("_redirects"), "/rss /feed.xml 301\n");
  doesNotMatch(project.read("feed.xml"), /Rules/);
  doesNotMatch(project.report, /partials\/|static\/|data\//);
});

test("a page that cannot keep its URL gets another, and the report counts the loss", async () => {
  using project = await imported({
    ...JEKYLL,
    ...SOUP,
    "_posts/2024-03-05-Soup.md": post("title: Twin"),
    "_posts/2024-03-06-.NET.md": post("title: Dot"),
  }, { lost: 2 });
  project.serves({
    "2024/03/05/Soup.html": "Twin",
    "2024/03/05/soup-2.html": "Soup",
    "2024/03/06/NET.html": "Dot",
  });
  match(
    project.report,
    /Soup\.md has the same URL, so this is now at "\/2024\/03\/05\/soup-2\.html"/,
  );
}, DISTINCT_CASES);

test("wrapped calls build in a phrase, a list or a quotation, or else give up wrapping", async () => {
  using project = await imported({
    ...JEKYLL,
    "_posts/2024-01-01-a.md": post(
      "title: A",
      `A {% box %}b
c{% endbox %} d {% box %}https://a.example{% endbox %}

- e {% box "An *aside*" %}f

  g{% endbox %} h

> {% box %}
> i
>
> j
> {% endbox %}`,
    ),
    "_posts/2024-01-02-b.md": post("title: B", "| a | b |\n|-|-|\n| {% box %}k | l{% endbox %} |"),
  });
  const page = project.read("2024/01/01/a.html");
  doesNotMatch(page, /&lt;==/);
  match(page, /<li>[^]*class="box">[^]*<p>f<\/p>\s*<p>g<\/p>\s*<p>An <em>aside[^]*h[^]*<\/li>/);
  match(page, /<blockquote>\s*<div class="box">\s*<p>i<\/p>\s*<p>j<\/p>/);
  match(project.report, /b\.md:4: warning: the partial calls here could not wrap their text/);
  doesNotMatch(project.report, /a\.md/);
});

const HUGO = {
  "hugo.toml": 'baseURL = "https://old.example/"\nlanguageCode = "es"\ntitle = "Old"\n' +
    "[pagination]\npagerSize = 2",
  "layouts/_default/list.html": "{{ range .Paginator.Pages }}{{ end }}",
  ...Object.fromEntries([1, 2, 3].map((day) => [
    `content/posts/p${day}.md`,
    post(
      `title: P${day}\ndate: 2024-01-0${day}\ntags: [Slow Food, C#, .NET]\ncategories: [Life]\n` +
        'summary: "an _idea_"',
    ),
  ])),
};

test("lists of tags, their feeds and later pages keep their URLs, also for a new post", async () => {
  using project = await imported(HUGO);
  project.write({ "content/posts/new.md": post("title: New\ndate: 2024-02-01\ncategories: Life") });
  await project.build();
  match(project.read("tags/slow-food/page/2/index.html"), />P1</);
  match(project.read("tags/slow-food/page/1/index.html"), /url=\/tags\/slow-food\/"/);
  match(project.read("categories/life/index.html"), />New<[^]*>P3</);
  match(project.read("categories/life/index.xml"), /<title>New</);
  match(project.read("categories/index.html"), /href="\/categories\/life\/">Life/);
  match(project.read("page/2/index.html"), />P2<[^]*>P1</);
  match(project.read("_redirects"), /^\/tags\/.net\/ \/tags\/dot-net\/ 301$/m);
  match(project.read("index.html"), /Archivo[^]*min de lectura[^]*<p>an idea</);
  match(project.result.findings.map(({ text }) => text).join(), /only on a host that reads/);
});

test("the report gives no count of guessed URLs, and asks for an address that is missing", async () => {
  using project = besideOldSite({ "posts/a.md": post("title: A\ndate: 2024-01-01") });
  const { stdout } = await project.run(["--import", "../old"]);
  match(stdout, /^Not ready to deploy. First:\n.*URLs are a guess.*\n.*site's address/);
  doesNotMatch(stdout, /\d+ of \d+/);
});

test("the rules of netlify.toml are kept, forced ones and headers too", async () => {
  using project = await imported({
    ...HUGO,
    "netlify.toml": [
      '[[redirects]]\nfrom = "/a"\nto = "/posts/p1/"\nforce = true',
      '[[redirects]]\nfrom = "https://older.example/*"\nto = "https://old.example/:splat"',
      '[[redirects]]\nfrom = "/b"\nto = "/de/"\nconditions = { Language = ["de"] }',
      '[[redirects]]\nfrom = "/b"\nto = "/en/"',
      '[[headers]]\nfor = "/*"\n[headers.values]\nX-Frame-Options = "DENY"',
    ].join("\n"),
  });
  equal((await project.build()).stderr, "");
  match(project.read("_redirects"), /^\/a \/posts\/p1\/ 301!\n\/a \/posts\/p1\/ 301$/m);
  equal(project.read("_headers"), "/*\n  X-Frame-Options: DENY\n");
  match(project.source("netlify.toml"), /older.example[^]*"\/de\/"[^]*"\/en\/"/);
});

test("a post that the old site pinned comes first", async () => {
  const old = post("title: Old\ndate: 2001-01-01\npin: true");
  using project = await imported({ ...HUGO, "content/posts/old.md": old });
  match(project.read("index.html"), />Old<\/a><\/h2>[^]*>P3</);
});

test("a password in the headers of netlify.toml stays out of the site", async () => {
  using project = await imported({
    ...HUGO,
    "netlify.toml": '[[headers]]\nfor = "/family/*"\n[headers.values]\nBasic-Auth = "me:SECRET"',
  });
  project.keepsSecrets();
  match(project.source("netlify.toml"), /family[^]*Basic-Auth = "me:SECRET"/);
  match(project.report, /keeps 1 password rule that only Netlify can follow/);
});

test("a folder that holds only drafts does not publish its name", async () => {
  const draft = post("title: Plan\ndate: 2024-01-01\ndraft: true");
  using site = await imported({ ...HUGO, "content/secret-plans/a.md": draft });
  site.keepsSecrets();
  match(site.source("content/secret-plans/a.md"), /title: Plan/);
  doesNotMatch(site.source("content/secret-plans/_index.md"), /sort:/);

  using vault = await imported({
    ".obsidian/app.json": "{}",
    "Notes/a.md": post("publish: true", "![[map.svg]]"),
    "Secret plans/b.md": "One.",
    "Secret plans/c.md": "Two.",
    "Trips/d.md": "Three.",
    "Trips/map.svg": SVG,
  });
  vault.keepsSecrets();
  equal(vault.report, "");
  ok(vault.outputs().includes("Trips/map.svg"));
});

test("a page that gives way to a list is named, and one that only sounds like a list stays", async () => {
  using project = await imported({
    ...JEKYLL,
    ...SOUP,
    "archive.md": post("title: All", "Here is all that I ever wrote.\n{{ site.posts | size }}"),
    "tags.html": post("title: Tags", "{% for tag in site.tags %}<b>{{ tag[0] }}</b>{% endfor %}"),
    "job-search.md": post("title: Hired", "It took {{ site.posts | size }} post."),
  });
  project.serves({ "job-search.html": "Hired" });
  match(project.report, /archive\.md: warning: its text is left behind, because a list/);
  doesNotMatch(project.report, /tags\.html/);
  match(project.result.findings.at(-1).text, /left behind: _config.yml, archive.md, tags.html$/);
});

test("a category such as C# keeps its posts' URLs", async () => {
  using project = await imported({
    "_config.yml": "url: https://old.example\npermalink: pretty",
    "_posts/2024-01-01-a.md": post('title: A\ncategories: ["C#"]'),
  });
  project.serves({ "c#/2024/01/01/a/index.html": "A" });
});

test("a menu entry may lead to a heading", async () => {
  using project = await imported({
    ...HUGO,
    "hugo.toml": `${HUGO["hugo.toml"]}\n[[menu.main]]\nname = "Team"\nurl = "/us/#team"`,
    "content/us.md": post("title: Us", "## Team"),
  });
  match(project.read("index.html"), /href="\/us\/#team"[^>]*>Team</);
});

test("an old file that is in the way of the starter's is left behind, and named", async () => {
  using project = await imported({ ...JEKYLL, ...SOUP, "css": "a", "404.html/b.txt": "b" });
  project.serves({ "2024/03/05/soup.html": "Soup" });
  match(project.report, /404\.html\/b\.txt: warning: left behind, because the starter needs that/);
  match(project.report, /old\/css/);
});
