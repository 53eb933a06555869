import { deepEqual, equal, match, ok } from "./support/assert.js";
import { sitemapFiles } from "../src/features/sitemap/files.ts";
import { ANY_NAME } from "./support/needs.js";
import { elements, xmlElements, xmlTexts } from "./support/parsers.js";
import { output, post, posts, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const PAGE = { "static/content.page.html": "" };

test("each category with posts has an RSS feed, newest first", async () => {
  using project = site({
    ...PAGE,
    "static/index.html":
      `${URL_META}<tino-meta name="title" content="Site"><tino-meta name="description" content="About"><tino-meta name="language" content="en">`,
    "content/blog/_index.md": post("title: Notes\nsort: title asc"),
    "content/blog/a b.md": post("title: A\ndate: 1970-01-01\ndescription: Said\ntags: x, y"),
    "content/blog/b.md": post("title: B\ndate: 2020-01-01", "An ![i](i.png) intro.\n\nMore."),
    "content/blog/i.png": "",
    "content/blog/news/c.md": "",
    "content/empty/_index.md": "",
  });
  await project.build();
  deepEqual(project.outputs().filter((name) => name.endsWith("index.xml")), [
    "blog/index.xml",
    "blog/news/index.xml",
  ]);
  const feed = project.read("blog/index.xml");
  const links = ["https://example.com/blog/b.html", "https://example.com/blog/a%20b.html"];
  equal(xmlElements(feed, "rss")[0].attributes.version, "2.0");
  equal(xmlElements(feed, "atom:link")[0].attributes.href, "https://example.com/blog/index.xml");
  deepEqual(xmlTexts(feed, "title"), ["Notes · Site", "B", "A"]);
  deepEqual([xmlTexts(feed, "link"), xmlTexts(feed, "guid")], [
    ["https://example.com/", ...links],
    links,
  ]);
  equal(xmlTexts(feed, "pubDate")[1], "Thu, 01 Jan 1970 00:00:00 -0000");
  deepEqual(xmlTexts(feed, "description"), [
    "About",
    '<p>An <img src="https://example.com/blog/i.png" alt="i"> intro.</p>',
    "Said",
  ]);
  deepEqual([xmlTexts(feed, "category"), xmlTexts(feed, "language")], [["x", "y"], ["en"]]);
  equal(xmlTexts(project.read("blog/news/index.xml"), "title")[0], "Site");
  await project.build(["--clean"], { now: Date.now() + 1e9 });
  equal(project.read("blog/index.xml"), feed);
});

test("a feed stays well-formed whatever a post holds", async () => {
  const feed = await output("blog/index.xml", {
    "content/blog/a.md": post("title: a\x1bb <&>\ndescription: x ]]> y"),
  });
  deepEqual([xmlTexts(feed, "title")[1], xmlTexts(feed, "description")[1]], ["ab <&>", "x ]]> y"]);
});

test("feed-limit keeps the newest items", async () => {
  deepEqual(
    xmlTexts(await output("blog/index.xml", posts(5), ["--set", "feed-limit=2"]), "title").slice(1),
    ["P5", "P4"],
  );
});

test("without a url, links are root-relative, there is one warning and no sitemap", async () => {
  using project = site({ ...PAGE, "static/index.html": "", ...posts(1), ...posts(1, "docs") });
  const { stderr } = await project.build();
  equal(stderr.match(/warning/g).length, 1);
  equal(xmlTexts(project.read("blog/index.xml"), "link")[1], "/blog/p1.html");
  ok(!project.outputs().includes("sitemap.xml"));
});

test("the sitemap lists each page once, unless static/ has its own", async () => {
  const files = {
    ...PAGE,
    "static/index.html": '<tino-meta name="link" content="https://example.com/x/">',
    "static/404.html": "",
    "static/blog.list.html": "",
    ...posts(1, "blog", () => "aliases: [old]"),
  };
  const sitemap = await output("sitemap.xml", files);
  deepEqual(
    xmlTexts(sitemap, "loc"),
    ["", "blog/p1.html", "blog/page-1.html"].map((path) => `https://example.com/x/${path}`),
  );
  deepEqual(xmlTexts(sitemap, "lastmod"), ["2020-01-01"]);
  equal(await output("sitemap.xml", { ...files, "static/sitemap.xml": "mine" }), "mine");
});

Deno.test("past 50,000 URLs the sitemap is split under an index", () => {
  const entries = Array.from({ length: 50_001 }, (_, n) => ({ url: `${n}.html` }));
  const address = { origin: "https://example.com", base: "/" };
  const [first, second, index] = sitemapFiles(entries, address);
  deepEqual([first, second].map((part) => xmlElements(part.make(), "url").length), [50_000, 1]);
  match(index.make(), /<sitemapindex/);
  deepEqual(
    xmlTexts(index.make(), "loc"),
    [first, second].map(({ path }) => `https://example.com/${path}`),
  );
});

test("a description is text, which stays text for a reader that takes it as HTML", async () => {
  const feed = await output("blog/index.xml", {
    "content/blog/_index.md": post("description: All of Vec<T>"),
    "content/blog/a.md": post("description: Why Vec<T> &amp; co matter"),
  });
  equal(xmlTexts(feed, "description")[0], "All of Vec&lt;T&gt;");
  equal(elements(xmlTexts(feed, "description")[1], "body")[0].text, "Why Vec<T> &amp; co matter");
});

test("a full feed holds whole bodies, with absolute URLs and no comments", async () => {
  using project = site({
    ...PAGE,
    "static/index.html": '<tino-meta name="url" content="https://example.com/x/">',
    "content/blog/a.md":
      'One.\n\n[a](#part) [b](b.md) <img srcset="i.png 2x"> [c](==>c.pdf) <!-- no -->\n\n## Part',
    "content/blog/b.md": "",
    "content/blog/i.png": "",
  });
  const settings = ["feed-content=full", "urls=directories", "minify=false"];
  await project.build(settings.flatMap((setting) => ["--set", setting]));
  const feed = project.read("blog/index.xml");
  const [body] = xmlTexts(feed, "content:encoded");
  deepEqual(
    elements(body).flatMap((it) => it.href ?? it.srcset ?? []),
    ["blog/a/#part", "blog/b/", "blog/i.png 2x", "c.pdf"].map((it) =>
      `https://example.com/x/${it}`
    ),
  );
  ok(!body.includes("<!--"));
  equal(xmlTexts(feed, "description")[1], "<p>One.</p>");
});

test("_index.md turns feeds off, or merges other categories into its own", async () => {
  using project = site({
    "static/content.page.html": "<== feed-url",
    "content/_index.md": post("feed: [all, notes, nots]"),
    "content/all:blog/_index.md": post("feed: false"),
    "content/all:blog/a.md": post("date: 2020-01-01"),
    "content/all:blog/old/b.md": "",
    "content/notes/c.md": post("date: 2021-01-01"),
    "content/about.md": "",
  });
  match((await project.build()).stderr, /_index.md:2:7: warning: no category or group .*"nots"/);
  deepEqual(project.outputs().filter((name) => name.endsWith("index.xml")), [
    "index.xml",
    "notes/index.xml",
  ]);
  deepEqual(xmlTexts(project.read("index.xml"), "title").slice(1), ["c", "a"]);
  equal(project.read("blog/a.html"), "");
}, ANY_NAME);

test("the sitemap leaves out what is not to be indexed, and dates by the last update", async () => {
  using project = site({
    "static/content.page.html": "<== noindex.html if secret",
    "partials/noindex.html": "<meta content='NOINDEX, follow' name=robots>",
    "static/thanks.html": "<== noindex.html",
    "content/404.md": "",
    "content/a.md": post("date: 2020-01-01\nupdated: 5 March 2024"),
    "content/b.md": post("last_modified_at: 2023-01-01 10:00"),
    "content/c.md": post("secret: yes"),
    "content/d.md": post("noindex: true"),
    "content/http/404.md": post("date: 2022-01-01"),
  });
  await project.build(["--set", "urls=directories"]);
  const sitemap = project.read("sitemap.xml");
  deepEqual(xmlTexts(sitemap, "loc").map((url) => new URL(url).pathname), [
    "/",
    "/a/",
    "/b/",
    "/http/404/",
  ]);
  deepEqual(xmlTexts(sitemap, "lastmod"), ["2024-03-05", "2023-01-01", "2022-01-01"]);
  ok(project.outputs().includes("404.html"));
  ok(!project.read("index.xml").includes("404"));
  await project.build(["-B"]);
  deepEqual(xmlTexts(project.read("sitemap.xml", "beta/public"), "loc"), []);
});
