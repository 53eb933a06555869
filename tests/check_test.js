import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { elements, xmlTexts } from "./support/parsers.js";
import { example, filesBelow, post, posts, site } from "./support/site.js";
import { test } from "./support/test.js";

const underPath = '<tino-meta name="url" content="https://example.com/sub/">';
const placesIn = (stderr) => stderr.match(/^\S+(?=: error: dead)/gm) ?? [];

const BROKEN = {
  "static/blog.page.html":
    '<h1 id="t"></h1><== body\n<== footer.html\n<a href="<== source"></a><img src="<== image">',
  "static/a.css": "a {}\n\nb { background: url(gone.png) }",
  "static/a.js": '\nimport "./gone.js";',
  "static/a.html":
    '<script src="gone.js"></script>\n<img srcset="a.css 1x,\n gone.png 2x"><a href="http://["></a>\n<link href="a.css"><form action="/api"></form>',
  "partials/footer.html":
    '<p>\n  <a href="==>gone.html"></a> <a href="#t"></a> <a href="#top"></a>',
  ...posts(3),
  "content/blog/a.md": post(
    "source: /gone.pdf\nimage: gone.jpg",
    [
      "`[](gone)` [fine](p1.md#t) [fine](/blog/p1) [fine](/a.html?x) [fine](https://elsewhere.example/gone) [fine](#own)",
      "## Own",
      "[](gone) and [][ref]",
      "> ![](gone.png) [](p1.md#nope)",
      "",
      "[ref]: /gone-too",
      "[](draft.md) [](gone)",
    ].join("\n"),
  ),
  "content/blog/draft.md": post("draft: true"),
  "content/blog/copied.html": '\n<a href="gone"></a>',
};

for (
  const [where, index, flags] of [["at the root", "", []], ["under -B", "", ["-B"]], [
    "under a path",
    underPath,
    [],
  ]]
) {
  test(`--check reports each dead link once, where it was written, ${where}`, async () => {
    using project = site({ ...BROKEN, "static/index.html": index });
    const before = filesBelow(project.root);
    const { code, stderr } = await project.run(["--check", ...flags]);
    equal(code, 1);
    deepEqual(placesIn(stderr), [
      ...["2:9", "3:8", "7:4", "8:7", "8:20", "10:8", "11:4", "11:17"].map((at) =>
        `content/blog/a.md:${at}`
      ),
      "content/blog/copied.html:2:10",
      "partials/footer.html:2:12",
      "static/a.css:3:21",
      "static/a.html:1:14",
      "static/a.html:3:2",
      "static/a.html:3:24",
      "static/a.js:2:9",
    ]);
    match(stderr, /gone.html.*on 4 pages/);
    deepEqual(filesBelow(project.root), before);
  });
}

test("--check follows redirects and aliases, and suggests close names", async () => {
  using project = site({
    "static/blog.page.html": "<== body",
    "content/blog/about.md": post("aliases: [was.html]", "## Team"),
    "static/_redirects":
      "/old/* /blog/:splat\n/out https://elsewhere.example/\n/loop /loop\n/stale /nowhere",
    "static/a.html": [
      "/old/about#team",
      "/out",
      "/was.html#team",
      "https://example.com/blog/about.html",
      "/old/gone",
      "/loop",
      "/was.html#taem",
      "/blog/abuot.html",
      "https://example.com/gone",
    ].map((url) => `<a href="${url}"></a>`).join("\n"),
  });
  const { stderr } = await project.run(["--check"]);
  deepEqual(placesIn(stderr), [5, 6, 7, 8, 9].map((line) => `static/a.html:${line}:10`));
  for (
    const pattern of [
      /line 1 of _redirects/,
      /in a loop/,
      /did you mean "team"/,
      /did you mean "\/blog\/about.html"/,
      /_redirects:4:1: warning: .*dead end/,
    ]
  ) match(stderr, pattern);
});

/** Follows every link from the front page, as a browser would, and gives what it reached. */
async function crawl(server, site) {
  const seen = new Map();
  const queue = [new URL(server.origin)];
  for (const url of queue) {
    if (!seen.has(url.pathname)) {
      const response = await fetch(url);
      const text = await response.text();
      equal(response.status, 200, url.href);
      const type = response.headers.get("content-type");
      const tags = type.includes("html") ? elements(text) : [];
      seen.set(url.pathname, tags.map((tag) => tag.id));
      const links = type.includes("html")
        ? tags.flatMap((tag) => tag.href ?? tag.src ?? [])
        : url.pathname.endsWith(".xml")
        ? xmlTexts(text, "link")
        : url.pathname.startsWith("/.tino")
        ? []
        : Array.from(text.matchAll(/(?:url\(|@import "|from")([^)"]+)/g), (found) => found[1]);
      queue.push(
        ...links.map((link) => new URL(link.replace(site, server.origin), response.url)).filter((
          next,
        ) => next.origin === server.origin),
      );
    }
    ok(!url.hash || seen.get(url.pathname).includes(url.hash.slice(1)), url.href);
  }
  return [...seen.keys()];
}

for (
  const [base, path, flags] of [["/", "", []], ["/beta/", "", ["-B"]], [
    "/my/kitchen/",
    "my/kitchen/",
    [],
  ]]
) {
  test(`the example has no dead link, by a crawl and by --check, under ${base}`, async () => {
    using project = example();
    project.write({
      "static/index.html": project.read("index.html", "static").replace(
        "example.org/",
        `example.org/${path}`,
      ),
    });
    const { code, stderr } = await project.run(["--check", ...flags]);
    deepEqual([code, stderr], [0, ""]);
    await using server = await live(project, flags);
    const reached = await crawl(server, "https://example.org");
    for (
      const name of [
        "blog/page-3.html",
        "blog/tags/rye/page-1.html",
        "blog/first-starter/jar.svg",
        "recipes/index.xml",
        "js/ratios_",
        "css/code_",
      ]
    ) {
      ok(reached.some((url) => url.startsWith(base + name)), name);
    }
  });
}
