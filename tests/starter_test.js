import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { photo } from "./support/images.js";
import { live } from "./support/live.js";
import { ANY_NAME, TIME_ZONES } from "./support/needs.js";
import { elements } from "./support/parsers.js";
import { bareSite, example, filesBelow, post, posts, REPO, site } from "./support/site.js";
import { test } from "./support/test.js";

async function starter() {
  const project = bareSite();
  equal((await project.run(["--init"])).code, 0);
  return project;
}

test("the starter builds and passes --check without a warning", async () => {
  using project = await starter();
  for (const args of [["--check"], []]) {
    const { code, stderr } = await project.run(args);
    deepEqual([code, stderr], [0, ""]);
  }
  match(
    project.outputs().join(" "),
    /404.html .*blog\/index.xml .*css\/site_[\da-f]{12}.css .* index.xml .* tags\/tino\/index.html/,
  );
});

test("every page of the starter and of the example is valid, accessible HTML", async () => {
  // Loaded late, since it reads the environment as it loads.
  const { HtmlValidate } = await import("html-validate");
  const validator = new HtmlValidate({ extends: ["html-validate:standard", "html-validate:a11y"] });
  for (const make of [starter, example]) {
    using project = await make();
    await project.build();
    for (const name of project.outputs().filter((name) => name.endsWith(".html"))) {
      const { results } = await validator.validateString(project.read(name));
      deepEqual(
        results.flatMap(({ messages }) => messages.map(({ message }) => `${name}: ${message}`)),
        [],
      );
    }
  }
});

test("the starter describes each post to search engines, and hints until it has an address", async () => {
  using project = await starter();
  project.write({
    "content/blog/2020/q.md": post(
      'title: Q "&" A\ndescription: Own words.\nauthor: Ann\ndate: 2020-01-02',
    ),
  });
  match((await project.run()).stdout, /^static\/index.html: hint: .*example.com.*\npublic: /);
  const index = project.read("index.html", "static").replace("example.com/", "a.example/n/");
  match((await project.write({ "static/index.html": index }).run()).stdout, /^public: /);
  match(project.read("robots.txt"), /^Sitemap: https:\/\/a.example\/n\/sitemap.xml$/m);

  const pages = ["blog/2020/q", "blog/welcome", "about"].map((name) =>
    project.read(`${name}/index.html`)
  );
  const descriptions = pages.map((html) =>
    elements(html, "meta").find(({ name }) => name === "description").content
  );
  deepEqual(descriptions.map((text) => text.slice(0, 10)), [
    "Own words.",
    "Everything",
    "Say who yo",
  ]);
  const { headline, author, datePublished, url } = JSON.parse(elements(pages[0], "script")[0].text);
  deepEqual([headline, author[0].name, datePublished, url], [
    'Q "&" A',
    "Ann",
    "2020-01-02",
    "https://a.example/n/blog/2020/q/",
  ]);
  match(project.read("archive/index.html"), /2025<[^]*2020<[^]*\/n\/blog\/2020\/q\//);
  await project.build(["-B"]);
  match(project.read("robots.txt", "beta/public"), /n\/beta\/sitemap.xml/);
});

test("the starter names each author, keeps a date's time, and obeys noindex", async () => {
  const authors = {
    "author: Ann": ["Ann"],
    'author: Ann "A" Lee, PhD': ['Ann "A" Lee, PhD'],
    "author:\n  name: Ann\n  email: a@example.com": ["Ann"],
    "author: [Ann, Bob]": ["Ann", "Bob"],
    "author:\n  - name: Ann\n    url: https://a.example/\n  - name: Bob": ["Ann", "Bob"],
    "author:\n  - Ann\n  - name: Bob": ["Ann", "Bob"],
    "authors: [Ann, Bob]": ["Ann", "Bob"],
    "authors:\n  - name: Ann\n  - name: Bob": ["Ann", "Bob"],
    "author:\n  email: a@example.com": [],
    "title: None": [],
  };
  const dates = {
    "date: 2020-01-02 09:30 +0100\nlastmod: 2020-02-03T04:05:06Z": [
      "2020-01-02T09:30:00+01:00",
      "2020-02-03T04:05:06+00:00",
    ],
    "date: 2 January 2020 9:30 pm": ["2020-01-02T21:30:00", undefined],
    "date: 2020-01-02\nupdated: 2020-02-03": ["2020-01-02", "2020-02-03"],
  };
  const noindex = {
    "noindex: true": true,
    "NoIndex: Yes": true,
    "robots: noindex, follow": true,
    "noindex: no": false,
    "noindex: false": false,
  };
  const heads = Object.keys({ ...authors, ...dates, ...noindex });
  using project = await starter();
  equal((await project.build()).stderr, "");
  project.write({
    ...Object.fromEntries(heads.map((head, at) => [`content/blog/n${at}.md`, post(head)])),
    "content/hidden.md": post("noindex: true"),
  });
  equal((await project.build()).stderr, "");
  const pageOf = (head) => project.read(`blog/n${heads.indexOf(head)}/index.html`);
  const dataOf = (head) => JSON.parse(elements(pageOf(head), "script")[0].text);
  const namesOf = (head) => dataOf(head).author?.map(({ name }) => name) ?? [];
  const isHidden = (html) => html.includes('<meta name="robots" content="noindex">');
  for (const [head, names] of Object.entries(authors)) deepEqual(namesOf(head), names, head);
  for (const [head, both] of Object.entries(dates)) {
    deepEqual([dataOf(head).datePublished, dataOf(head).dateModified], both);
  }
  for (const [head, wanted] of Object.entries(noindex)) equal(isHidden(pageOf(head)), wanted, head);
  deepEqual(["hidden/", "blog/", ""].map((it) => isHidden(project.read(`${it}index.html`))), [
    true,
    false,
    false,
  ]);

  const index = project.read("index.html", "static") + '<tino-meta name="author" content="Site">';
  await project.write({ "static/index.html": index }).build();
  for (const [head, names] of Object.entries(authors)) {
    if (names.length > 0) deepEqual(namesOf(head), names, head);
  }
  deepEqual(namesOf("title: None"), ["Site"]);
});

browserTest("the starter sizes images, and orders code, as written", async (context) => {
  using project = await starter();
  const body = [
    "![](fluid.svg)",
    '<img src="icon.jpg" style="max-height:300px">',
    '<img src="icon.jpg" style="width: auto">',
    '<img src="wide.jpg" style="max-height:100px">',
    "اكتب `--help` أو <kbd>--all</kbd> هنا",
  ];
  project.write({
    "content/blog/a.md": post("title: A", body.join("\n\n")),
    "content/blog/fluid.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 12"/>',
    "content/blog/icon.jpg": await photo(64, 64),
    "content/blog/wide.jpg": await photo(900, 300),
    "static/index.html": project.read("index.html", "static").replace('"en"', '"ar"'),
  });
  await project.build();
  await using server = await live(project);
  const page = await context.newPage();
  await page.goto(`${server.origin}/blog/a/`);
  const widths = await page.locator("article img").evaluateAll((images) =>
    Promise.all(images.map((it) => it.decode().then(() => it.width)))
  );
  const column = await page.locator("article").evaluate((it) => it.clientWidth);
  deepEqual(widths, [column, 64, 64, 300]);
  const startsAtLeft = await page.locator("code, kbd").evaluateAll((all) =>
    all.map(({ firstChild }) => {
      const [dash, letter] = [0, 2].map((at) => {
        const range = new Range();
        range.setStart(firstChild, at);
        range.setEnd(firstChild, at + 1);
        return range.getBoundingClientRect().left;
      });
      return dash < letter;
    })
  );
  deepEqual(startsAtLeft, [true, true]);
});

test("the starter shows a cover once, contents on long posts only, and numbered pages", async () => {
  using project = await starter();
  const sections = "## Main\n\n" + "word ".repeat(700) + "\n\n## Two";
  const { stderr } = await project.write({
    ...posts(60),
    "content/blog/a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="3"/>',
    "content/blog/long.md": post("image: a.svg", sections),
    "content/blog/own.md": post("image: a.svg", `![](a.svg)\n\n[TOC]\n\n${sections}`),
  }).build();
  equal(stderr, "");
  const counts = (name) =>
    [/<img /g, /href="#two">Two<\/a><\/li>/g].map((pattern) =>
      project.read(`blog/${name}/index.html`).match(pattern)?.length
    );
  deepEqual(["long", "own", "p1"].map(counts), [[1, 1], [1, 1], [undefined, undefined]]);
  const pager = elements(project.read("blog/page-4/index.html"), "nav").at(-1).text;
  equal(pager.replace(/\s+/g, " ").trim(), "Newer 1 … 3 4 5 … 7 Older");
});

test("the starter shows the whole of a cover, whatever its shape", async () => {
  using project = await starter();
  await project.write({
    "content/blog/tall.jpg": await photo(1440, 1800),
    "content/blog/tall.md": post("image: tall.jpg"),
  }).build();
  match(project.read("blog/tall/index.html"), /<img class="cover"[^>]* width="720" height="900"/);
});

browserTest(
  "the starter fits a phone, has a dark form, and asks nothing of other sites",
  async (context) => {
    using project = await starter();
    // Otherwise the page would reload when the sample photo's variants were ready.
    await project.build();
    await using server = await live(project);
    const page = await context.newPage();
    const origins = new Set();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    await page.setViewportSize({ width: 320, height: 640 });
    for (
      const path of ["/", "/blog/", "/blog/writing/", "/archive/", "/tags/", "/search/", "/gone"]
    ) {
      await page.goto(server.origin + path);
      equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, path);
    }
    await page.emulateMedia({ colorScheme: "dark" });
    equal(
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      "rgb(24, 23, 22)",
    );
    deepEqual([...origins], [server.origin]);
  },
);

test("--init writes nothing where it would replace a file", async () => {
  using project = bareSite({ "partials/layout.html": "mine" });
  const { code, stderr } = await project.run(["--init"]);
  equal(code, 1);
  match(stderr, /partials\/layout.html: error: this exists already/);
  deepEqual(project.snapshot("."), { "partials/layout.html": "mine" });
});

test(
  "--new writes a draft dated today, in the category's own directory, and never over a post",
  async () => {
    using project = site({ "content/feed:blog/Taken.markdown": "mine" });
    const env = {
      TZ: "Pacific/Auckland",
      SOURCE_DATE_EPOCH: String(Date.UTC(2024, 2, 4, 20) / 1000),
    };
    equal((await project.run(["--new", "blog/my-post"], env)).code, 0);
    equal(
      project.read("feed:blog/my-post.md", "content"),
      "---\ntitle: My post\ndate: 2024-03-05\ntags: []\ndraft: true\n---\n\n",
    );
    const before = filesBelow(project.root);
    for (
      const [name, code] of [
        ["blog/my-post.md", 1],
        ["blog/taken", 1],
        ["../out", 2],
        ["/abs/x", 2],
        ["blog/", 2],
        ["blog/?", 2],
      ]
    ) {
      const result = await project.run(["--new", name]);
      equal(result.code, code, name);
      doesNotMatch(result.stderr, /\.ts:/);
    }
    deepEqual(filesBelow(project.root), before);
    ok((await project.build()).site.held.length === 1);
  },
  ANY_NAME,
  TIME_ZONES,
);

test("a new folder of the starter gets a list, and shares the tags, the feed and the front page", async () => {
  using project = await starter();
  const note = '---\ntitle: ""\ndate: 2099-01-01\ntags: [Tino]\n---\nA short note.';
  equal((await project.write({ "content/notes/one.md": note }).build(["-F"])).stderr, "");
  for (
    const name of ["notes/index.html", "tags/tino/index.html", "index.html", "archive/index.html"]
  ) {
    match(project.read(name), /href="\/notes\/one\/"/, name);
  }
  match(project.read("tags/tino/index.html"), /href="\/blog\/welcome\/"/);
  match(project.read("index.xml"), /<item><link>[^<]*\/notes\/one\/[^]*\/blog\/welcome\//);
  deepEqual([
    /<link>[^<]*about\//.test(project.read("index.xml")),
    /<h1/.test(project.read("notes/one/index.html")),
  ], [false, false]);
  equal((await project.run(["--check", "-F"])).code, 0);
});

test("a logo, an author and profiles need no template, and posts show what they have", async () => {
  using project = await starter();
  const filled = { logo: "/assets/icon.svg", author: "Ann Lee", avatar: "/assets/me.jpg" };
  project.write({
    "static/index.html": project.read("index.html", "static")
      .replace(/"(logo|author|avatar)" content="/g, (start, name) => start + filled[name]),
    "static/assets/me.jpg": await photo(200, 200),
    "data/profiles.yaml": "- title: Elsewhere\n  href: https://social.example/@ann",
    "content/docs/guide/old.md": post(
      "title: Old\ndate: 2001-01-01\nupdated: 2002-02-02\npinned: true\nauthors: [Bo, Cy]",
      "See [[welcome]].",
    ),
  });
  equal((await project.build()).stderr, "");
  const front = project.read("index.html");
  match(front, /class="brand"[^>]*><img src="[^"]*icon.svg"/);
  match(front, /resized\/\w+-40x40[^]*Ann Lee[^]*href="https:\/\/social.example\/@ann" rel="me"/);
  match(front, /<h2><a href="\/docs\/guide\/old\/">Old<[^]*Your blog is ready/);
  match(
    project.read("docs/guide/old/index.html"),
    /class="crumbs"[^]*>docs<[^]*>guide<[^]*Bo<[^]*Cy<[^]*Updated <time datetime="2002-02-02"/,
  );
  const linked = project.read("blog/welcome/index.html");
  match(linked, /Linked from<\/h2>[^]*>Old</);
  doesNotMatch(linked, /class="(?:crumbs|byline|updated|comments)"/);
});

test("--init writes the starter in each language that it has words for", async () => {
  const keysOf = (text) => text.match(/^[\w-]+(?=:)/gm);
  const codes = filesBelow(`${REPO}starter/translations`).map((name) => name.split(".")[0]);
  using project = bareSite();
  const { code, stderr } = await project.run(["--init", "--set", `languages=${codes},en,cy`]);
  equal(code, 0);
  match(stderr, /^data\/words.cy.yaml: warning: the starter has no words in "cy".*\n$/);
  for (const other of codes.slice(1)) {
    const [own, english] = [other, "en"].map((it) => project.read(`words.${it}.yaml`, "data"));
    deepEqual(keysOf(own), keysOf(english), other);
  }
  await project.build();
  match(project.read("index.html"), /lang="ar" dir="rtl"/);
  match(project.read("de/index.html"), />Archiv<[^]*>Suche</);
});

browserTest("the starter's button copies a block of code, line for line", async (context) => {
  using project = await starter();
  const code = "let a = 1;\n\n  a++;";
  project.write({ "content/blog/a.md": "```js {1} linenos\n" + code + "\n```" });
  await project.build();
  await using server = await live(project);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const page = await context.newPage();
  await page.goto(`${server.origin}/blog/a/`);
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  equal(copied.replaceAll("\r", "").trimEnd(), code);
});
