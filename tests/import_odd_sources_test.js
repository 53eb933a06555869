// Settings and files that few blogs have, and that an import must not misread in silence.
import { doesNotMatch, equal, match, ok } from "./support/assert.js";
import { imported } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const HUGO = 'baseURL = "https://old.example/"\n';
const HEXO = { "package.json": '{"hexo": {}}' };

const dated = (title, more = "", body = "Text") =>
  post(`title: ${title}\ndate: 2024-03-05\n${more}`, body);
const article = (title, more = "") => `Title: ${title}\nDate: 2024-03-05\n${more}\nText`;
const findingsOf = ({ result }) => result.findings.map(({ text }) => text).join("\n");

test("a post in another markup counts as a lost URL, unless it was a draft", async () => {
  const sites = [
    ["/posts/old/", {
      "hugo.toml": HUGO,
      "content/posts/a.md": dated("A"),
      "content/posts/old.adoc": dated("Old"),
      "content/posts/idea/index.rst": dated("SECRET", "draft: true"),
      "content/posts/idea/plan.svg": "SECRET",
    }],
    ["/2024/03/04/old.html", {
      "_posts/2024-03-05-a.md": dated("A"),
      "_posts/2024-03-04-old.textile": post("title: Old"),
      "_drafts/idea.adoc": dated("SECRET"),
    }],
    ["/2024/03/05/old/", {
      ...HEXO,
      "_config.yml": "url: https://old.example",
      "source/_posts/a.md": dated("A"),
      "source/_posts/old.org": dated("Old"),
      "source/idea.pug": post("title: SECRET\npublished: false"),
    }],
  ];
  for (const [url, files] of sites) {
    using project = await imported(files, { lost: 1 });
    ok(project.report.includes(`the old URL "${url}"`), project.report);
    ok(project.result.findings.some((it) => it.blocksDeploy && /stop working/.test(it.text)));
    project.keepsSecrets();
  }
});

test("a post that is not in Unicode keeps its letters, and the report says so", async () => {
  const text = "Это старая запись о том, как мы варили суп и пекли хлеб всю долгую зиму.";
  const inWindows1251 = (letter) =>
    letter > "~" ? letter.charCodeAt(0) - 0x350 : letter.charCodeAt(0);
  using project = await imported({
    "posts/a.md": Uint8Array.from(dated("A", "", text), inWindows1251),
  });
  equal(project.body("posts/a.md").trim(), text);
  match(
    project.report,
    /a\.md:\d+: warning: the file is not UTF-8, so it was read as Windows-1251/,
  );
});

test("a .gitignore counts in any folder, and the nearest has the last word", async () => {
  using project = await imported({
    "hugo.toml": HUGO,
    "netlify.toml": "",
    ".git/index": "DIRC\0\0\0\x02 content/posts/a.md\0",
    ".gitignore": "*.txt",
    "static/.gitignore": "!open.txt",
    "static/open.txt": "Text",
    "content/posts/a.md": dated("A"),
    "content/posts/diary/.gitignore": "*",
    "content/posts/diary/b.md": dated("SECRET"),
  });
  equal(project.read("open.txt"), "Text");
  project.keepsSecrets();
});

test("a draft section holds its posts back only for a Hugo that may be old, and says so", async () => {
  const files = {
    "hugo.toml": HUGO,
    "content/posts/_index.md": post("draft: true"),
    "content/posts/a.md": dated("A"),
    "content/posts/b.html": '{\n"title": "SECRET",\n"draft": true\n}\nSECRET',
  };
  using unknown = await imported({ ...files, "content/about.md": dated("About") });
  ok(!unknown.outputs().includes("posts/a/index.html"));
  match(unknown.report, /a\.md: warning: its section is a draft/);
  using recent = await imported({ ...files, ".tool-versions": "hugo 0.140.0" });
  recent.serves({ "posts/a/index.html": "A" });
  recent.keepsSecrets();
});

test("Hugo's one language may have a directory, and a mount from outside is named", async () => {
  using project = await imported({
    "hugo.toml": `${HUGO}defaultContentLanguageInSubdir = true
layoutDir = "./design/"
module.mounts = [{ source = "content", target = "content" }, { source = "../notes", target = "content/notes" }]`,
    "design/shortcodes/hi.html": "Hello",
    "content/posts/a.md": dated("A", "", "{{< hi >}}"),
  });
  project.serves({ "en/posts/a/index.html": "A" });
  match(project.read("en/posts/a/index.html"), /Hello/);
  match(project.report, /notes: warning: left behind, because it is outside the old site/);
});

test("Jekyll's tables of data, included code and unpublished HTML come along", async () => {
  using project = await imported({
    "_config.yml": "code_dir: downloads/code",
    "_data/talks.csv": 'Year,talk_title,url\r\n2023,"Soup, hot",\r\n2024,Bread,/b\r\n',
    "_data/broken.yml": "a: [",
    "downloads/code/a.rb": "puts 1\n",
    "idea.html": post("title: SECRET\npublished: false", "<p>Words</p>"),
    "_posts/2024-03-05-a.md": post(
      "title: A",
      "{% for t in site.data.talks %}{{ t.Year }} {{ t.talk_title }}{% if t.url %}!{% endif %}; {% endfor %}\n\n" +
        "{% include_code First try a.rb %}\n\n{% include_code gone.rb %}",
    ),
  });
  const body = project.body("blog/2024-03-05-a.md");
  match(body, /^2023 Soup, hot; 2024 Bread!; \n\n```rb title="First try"\nputs 1\n```/);
  match(project.report, /broken\.yml: warning: cannot read it/);
  match(project.report, /left out the code of "gone\.rb"/);
  equal(project.result.held, 1);
  project.keepsSecrets();
});

test("Hexo's URLs have the day that Hexo read, at home and on a host", async () => {
  using project = await imported({
    ...HEXO,
    "_config.yaml": "url: https://old.example\ntimezone: Asia/Shanghai",
    "vercel.json": "{}",
    "source/_posts/zoned.md": post("title: Zoned\ndate: 2020-01-02T07:00:00+08:00"),
    "source/_posts/quoted.md": post("title: Quoted\ndate: '2020-01-01T23:30:00Z'"),
    "source/_posts/early.md": post("title: Early\ndate: 2020-01-02 03:00:00"),
    "source/_posts/plain.html": "title: Plain\ndate: 2020-01-02 12:00:00\n---\n<p>Text</p>",
    "source/_posts/idea.md": "\ntitle: SECRET\npublished: false\n---\nText",
  });
  project.serves({
    "2020/01/01/zoned/index.html": "Zoned",
    "2020/01/02/quoted/index.html": "Quoted",
    "2020/01/02/early/index.html": "Early",
    "2020/01/02/plain/index.html": "Plain",
  });
  match(project.read("2020/01/01/early/index.html"), /refresh.*2020\/01\/02\/early/);
  project.keepsSecrets();
});

test("a placeholder with no value makes Hexo's URLs a guess, and a wrong zone does no harm", async () => {
  using project = await imported({
    ...HEXO,
    "_config.yml": "permalink: p/:id/\ntimezone: Asia/Beijing",
    "source/_posts/a.md": dated("A"),
  });
  match(project.report, /a\.md: warning: it has no value for :id/);
  match(findingsOf(project), /The URLs are a guess/);
});

test("a Zola section that is a draft in one language holds back its directory", async () => {
  using project = await imported({
    "config.toml": 'base_url = "https://old.example"\n[languages.fr]',
    "content/about.md": '+++\ntitle = "About"\n+++\n',
    "content/notes/_index.fr.md": "+++\ndraft = true\n+++\n",
    "content/notes/a.fr.md": '+++\ntitle = "SECRET"\n+++\n',
  });
  project.keepsSecrets();
});

test("Pelican's articles may lie among its pages, and what it passed over is named", async () => {
  using project = await imported({
    "src/pelicanconf.py": `PATH = "../content"
PAGE_PATHS = [""]
ARTICLE_PATHS = ["blog"]
MARKDOWN = {"extension_configs": {"markdown.extensions.nl2br": {}}}
"""
PAGE_SAVE_AS = "old/{slug}.html"
"""`,
    "content/about.md": article("About"),
    "content/blog/a.md": `${article("Soup")}\nMore\n\n[TOC]\n\n## Salt`,
    "content/blog/b.md": "Title: SECRET\n\nText",
    "content/blog/c.md": "SECRET",
  });
  project.serves({ "pages/about.html": "About", "soup.html": "Soup" });
  match(project.read("soup.html"), /Text<br[^]*href="#salt"/);
  match(project.report, /b\.md: warning: it has no date/);
  match(project.report, /c\.md: warning: left behind: it has no title/);
  doesNotMatch(findingsOf(project), /guess/);
  project.keepsSecrets();
});

test("a setting of Pelican's under a condition, or changed in part, is not taken as known", async () => {
  using project = await imported({
    "pelicanconf.py": "if LIVE:\n    PAGE_SAVE_AS = '{slug}'\nDEFAULT_METADATA['status'] = 'draft'",
    "content/a.md": article("Soup"),
  });
  match(findingsOf(project), /PAGE_SAVE_AS in [^]*DEFAULT_METADATA in /);
});

test("Eleventy's permalink may come from a layout or from global data", async () => {
  using project = await imported({
    "package.json":
      '{"scripts": {"build": "eleventy --config=setup/site.js"}, "dependencies": {"@11ty/eleventy": "3"}}',
    "setup/site.js": `const sources = "src";
export default (config) => {
  config.addLayoutAlias("post", "layouts/post.njk");
  return { dir: { input: sources } };
};`,
    "src/_data/permalink.js": 'export default "{{ page.filePathStem }}.html";',
    "src/_includes/layouts/post.njk": post("layout: base", "{{ content }}"),
    "src/_includes/base.njk": post("permalink: /blog/{{ page.fileSlug }}/", "{{ content }}"),
    "src/posts/a.md": dated("A", "layout: post"),
    "src/posts/b.md": dated("B"),
    "src/posts/c.md": '---javascript\n{ title: "SECRET", draft: true }\n---\nText',
  });
  project.serves({ "blog/a/index.html": "A", "posts/b.html": "B" });
  project.keepsSecrets();
});

test("an application's note needs no title, and a computed attribute is named", async () => {
  using project = await imported({
    "astro.config.mjs": "export default {};",
    "src/pages/blog/[slug].astro": 'getCollection("blog")',
    "src/content/blog/a.md": post("pubDate: 2024-03-05", "A short note."),
    "src/content/blog/b.mdx": dated("B", "", '<img src={pictureOf("map")} alt="Map" />'),
    "src/content/blog/2024-03-05-part.md": "SECRET",
  });
  match(project.read("blog/a/index.html"), /A short note\./);
  match(project.report, /left out the src of <img>/);
  project.keepsSecrets();
});

test("Hugo's own keys for dates, and the keys of an Org file, hold a page back", async () => {
  using project = await imported({
    "hugo.toml": `${HUGO}frontmatter = { publishDate = ["release"], expiryDate = ["until"] }`,
    "content/posts/a.md": dated("A", "release: 2024-04-01\nuntil: 2999-01-01"),
    "content/posts/b.md": dated("SECRET 1", "release: 2999-01-01"),
    "content/posts/c.md": dated("SECRET 2", "until: 2024-04-01"),
    "content/soon/_index.md": post("cascade: {release: 2999-01-01, _target: {kind: page}}"),
    "content/soon/a.md": dated("SECRET 3"),
    "content/posts/d.org": "#+title: SECRET\n#+draft: true\n\nText",
  });
  project.serves({ "posts/a/index.html": "A" });
  project.keepsSecrets();
});

test("Jekyll heeds only keys in lower case, and only posts in its collections_dir", async () => {
  using project = await imported({
    "_config.yml": "collections_dir: all",
    "all/_posts/2024-03-05-a.md": post("title: A\nDate: 2020-01-01\nCategories: x\nPermalink: /b/"),
    "_posts/2024-03-05-b.md": post("title: SECRET"),
  });
  project.serves({ "2024/03/05/a.html": "A" });
  project.keepsSecrets();
});

test("a Jekyll page that names some posts keeps its own text, or the report says not", async () => {
  const list = "{% for post in site.posts %}<li>{{ post.title }}</li>{% endfor %}";
  const text = `<p>${"I cook soup. ".repeat(20)}</p>`;
  using project = await imported({
    "_posts/2024-03-05-a.md": post("title: A"),
    "about.html": post("title: About", text + list.replace("posts", "posts limit:3")),
    "index.html": post("title: Home", text + list),
    "blog/index.html": post("title: Blog", text + list),
    "all.html": post("title: All", `<h1>All posts</h1>${list}`),
  });
  match(project.read("about.html"), /I cook soup[^]*<li>A<\/li>/);
  match(project.read("all.html"), /refresh/);
  match(project.report, /index\.html: warning: left out its own text.*\n.*1 more place/);
  doesNotMatch(project.report, /all\.html/);
});
