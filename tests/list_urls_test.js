import { deepEqual, equal, match } from "./support/assert.js";
import { xmlTexts } from "./support/parsers.js";
import { failure, post, posts, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/content.page.html":
    "<== each tags <== tag-url<== /each <== each series <== tag-url<== /each",
  "static/all.list.html":
    '<== each items 2 <== title<== /each <a href="<== next-url"></a><a href="<== prev-url"></a>',
  ...posts(3, "blog", () => "tags: [Slow Food, C++]\nseries: Rye"),
  "content/notes/n.md": post("date: 2021-01-01\ntags: [slow-food, C#]"),
};
const withRules = (rules, more = {}) => ({
  ...FILES,
  "content/_index.md": post(`tag-keys: series\n${rules}`),
  ...more,
});
const lists = (project) =>
  project.outputs().filter((name) => /^(?!(?:blog|notes)\/(?:p\d|n)\b|sitemap)/.test(name));

for (const style of ["files", "clean", "directories"]) {
  test(`patterns place tags and later pages alike with urls=${style}`, async () => {
    using project = site(
      withRules("tag-permalink: /:key/:slug/\npage-permalink: page/:n/\ntag-feeds: true"),
    );
    const flags = ["--set", `urls=${style}`];
    equal((await project.build(flags)).stderr, "");
    deepEqual(lists(project).filter((name) => name.endsWith(".html")), [
      "blog/index.html",
      "blog/page/2/index.html",
      "index.html",
      "notes/index.html",
      "series/rye/index.html",
      "series/rye/page/2/index.html",
      "tags/c++/index.html",
      "tags/c++/page/2/index.html",
      "tags/c~23/index.html",
      "tags/slow-food/index.html",
      "tags/slow-food/page/2/index.html",
    ]);
    match(
      project.read("tags/slow-food/index.html"),
      /^ n P3 <a href="\/tags\/slow-food\/page\/2\/">/,
    );
    deepEqual(xmlTexts(project.read("tags/slow-food/index.xml"), "title"), [
      "Slow Food",
      "n",
      "P3",
      "P2",
      "P1",
    ]);
    equal((await project.run(["--check", "-B", ...flags])).code, 0);
  });
}

test("a pattern without :key moves only tags, and :category keeps them apart", async () => {
  using project = site(withRules("tag-permalink: /t/:category/:name.html"));
  await project.build();
  equal(
    project.read("blog/p1.html").trim().replace(/\s+/g, " "),
    "/t/blog/Slow%20Food.html /t/blog/C%2B%2B.html /blog/series/Rye/page-1.html",
  );
  match(
    project.read("t/blog/Slow Food.html"),
    /P3 P2 <a href="\/t\/blog\/Slow%20Food\/page-2.html"/,
  );
});

test("a faulty pattern is an error at its line", async () => {
  await failure(/_index.md:3:\d+: error: .*without :slug/, withRules("tag-permalink: /topics/"));
  await failure(/:tag is unknown/, withRules("tag-permalink: /topics/:tag/"));
  await failure(/:num is unknown/, withRules("page-permalink: page/:num/"));
  await failure(/may start with a dot/, withRules("page-permalink: ../:n/"));
});

test("the front page can be a list, in each language", async () => {
  using project = site(withRules("page-permalink: page/:n/", {
    "static/index.html": `${URL_META}<tino-meta name="tino:languages" content="en de">` +
      '<== each all 3 paged <== title<== /each <== this-n/<== last-n <== next-url <a href="about.html"></a>',
    "static/about.html": "",
    "static/old.html": "<== each blog 2 paged where date < today sort title <== title<== /each",
    "content/blog/p1.de.md": "",
  }));
  equal((await project.build()).stderr, "");
  match(project.read("index.html"), /n P3 P2 1\/2 \/page\/2\//);
  match(project.read("page/2/index.html"), /P1 2\/2 +<a href="\/about.html">/);
  match(project.read("de/index.html"), /p1 1\/1/);
  equal(project.read("old/page/2/index.html"), " P3");
  await failure(/can be "paged"/, {
    ...FILES,
    "static/content.page.html": "<== each blog paged <== /each",
  });
  await failure(/can be "paged"/, {
    ...FILES,
    "static/a.html": "<== each blog.tags paged <== /each",
  });
});

test("a site with host-rules is warned of more files than Cloudflare takes", async () => {
  const { fileCountWarning } = await import("../src/planner/host_rules.ts");
  const count = (isOn, files) =>
    fileCountWarning({ settings: { "host-rules": isOn } }, files).length;
  deepEqual([count(true, 20_000), count(true, 20_001), count(false, 20_001)], [0, 1, 0]);
});

test("a map gives each key, and single tags, their own places and feeds", async () => {
  using project = site(withRules([
    "tag-permalink:",
    "  tags: /tag/:slug/",
    "  series: /in/:name.html",
    "  tags/C#: /tag/csharp/",
    '  "tags/a \\"quoted\\" one": /tag/quoted/',
    "tag-feeds:",
    "  tags: [atom.xml, feed/index.xml]",
    "  series: /feeds/:slug.xml",
    "  tags/c++: false",
  ].join("\n")));
  equal((await project.build()).stderr, "");
  deepEqual(lists(project).filter((name) => /^(?:tag|in|feeds)\//.test(name)), [
    "feeds/rye.xml",
    "in/Rye.html",
    "in/Rye/page-2.html",
    "tag/c++/index.html",
    "tag/c++/page-2.html",
    "tag/csharp/atom.xml",
    "tag/csharp/feed/index.xml",
    "tag/csharp/index.html",
    "tag/slow-food/atom.xml",
    "tag/slow-food/feed/index.xml",
    "tag/slow-food/index.html",
    "tag/slow-food/page-2.html",
  ]);
  match(project.read("notes/n.html"), /\/tag\/csharp\//);
});

test("a tag's feed needs a file's name, and one from the root needs the tag in it", async () => {
  await failure(/_index.md:3.*name of a feed's file/, withRules("tag-feeds: yes please"));
  await failure(/_index.md:3.*without :slug/, withRules("tag-feeds: /all.xml"));
});

test("redirects lead on from old paths, and yield to a page that takes their place", async () => {
  using project = site(withRules([
    "page-permalink: page/:n/",
    "redirect-page-1: true",
    "redirects:",
    "  - /blog/page/3/ /blog/page/2/",
    "  - /caf%C3%A9.html /blog/#top",
    "  - /shop https://shop.example/a?b=1",
  ].join("\n")));
  const target = (path) => /url=([^"]+)"/.exec(project.read(path))?.[1];
  const flags = ["--set", "host-rules=true"];
  equal((await project.build(flags)).stderr, "");
  equal(target("blog/page/1/index.html"), "/blog/");
  equal(target("blog/page/3/index.html"), "/blog/page/2/");
  equal(target("café.html"), "/blog/#top");
  equal(target("shop/index.html"), "https://shop.example/a?b=1");
  match(project.read("_redirects"), /^\/blog\/page\/3\/ \/blog\/page\/2\/ 301$/m);

  project.write(posts(5, "blog"));
  equal((await project.build(flags)).stderr, "");
  equal(target("blog/page/3/index.html"), undefined);
  equal(project.read("_redirects").includes("/blog/page/3/"), false);
});

test("a redirect that cannot be made gets a warning at its key", async () => {
  using project = site(withRules("redirects: [/a/, /../b/ /c/, /d/ javascript:x]"));
  const { stderr } = await project.build();
  match(stderr, /_index.md:3.*"\/a\/", which is not two URLs/);
  match(stderr, /skipped the redirect from "\/..\/b\/"/);
  equal(project.outputs().includes("d/index.html"), false);
});

test("a post's guid is its id in the feed", async () => {
  using project = site({ "content/blog/a.md": post("guid: tag:old.example,2010:a&b") });
  await project.build();
  match(project.read("blog/index.xml"), /<guid isPermaLink="false">tag:old.example,2010:a&amp;b</);
});
