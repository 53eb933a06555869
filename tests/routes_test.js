// Where pages go under the setting `urls` and the keys of `_index.md`, and how links follow them.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import * as fc from "fast-check";
import { loadAndPlan } from "../src/generator/load_and_plan.ts";
import { checkLinks } from "../src/check/check.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { live } from "./support/live.js";
import { ANY_NAME, has } from "./support/needs.js";
import { elements, xmlTexts } from "./support/parsers.js";
import { failure, post, posts, site, URL_META, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const style = (name) => ["--set", `urls=${name}`];
const hrefs = (html) => elements(html).flatMap((it) => it.href ?? it.src ?? []);
const pagesOf = (project) => project.outputs().filter((name) => name.endsWith(".html"));

const BLOG = {
  "static/a.css": "",
  "static/contact.html": '<a href="blog/p1.html"></a><a href="==>about.md#top"></a>',
  "static/404.html": '<a href="==>blog/"></a>',
  "static/content.page.html":
    '<link rel="canonical" href="<== canonical-url"><link href="a.css"><== body',
  "static/blog.page.html":
    '<link rel="canonical" href="<== canonical-url"><== body <== tag.html tags',
  "static/blog.list.html":
    '<link rel="canonical" href="<== canonical-url"><== item.html 2 <a href="<== last-url"></a>',
  "partials/item.html": '<a href="<== href"></a>',
  "partials/tag.html": '<a href="<== tag-url"></a>',
  ...posts(3, "blog", () => "tags: x"),
  "content/about.md":
    "[](blog/p1.md?a#top) [](/blog/p2.html) [](==>blog/page-2.html) [](blog/tags/x/page-1.html) " +
    "[](blog/trip/) [](/contact.html) [](index.html) ![](blog/trip/a.png)",
  "content/blog/trip/index.md": post("date: 2019-01-01", "![](a.png) [](../p1.md)"),
  "content/blog/trip/a.png": "",
};

test("each style places posts and lists, and links written by hand follow them", async () => {
  const expected = {
    files: "blog/p1.html blog/p2.html blog/page-2.html blog/tags/x/page-1.html blog/trip/",
    clean: "blog/p1 blog/p2 blog/page-2 blog/tags/x/ blog/trip/",
    directories: "blog/p1/ blog/p2/ blog/page-2/ blog/tags/x/ blog/trip/",
  };
  using project = site(BLOG);
  for (const [name, urls] of Object.entries(expected)) {
    await project.build(style(name));
    const about = name === "directories" ? "about/index.html" : "about.html";
    const found = hrefs(project.read(about)).slice(2, 7).map((url) => url.replace(/^\/|\?.*/g, ""));
    equal(found.join(" "), urls);
  }
  deepEqual(pagesOf(project), [
    "404.html",
    "about/index.html",
    "blog/index.html",
    ...["p1", "p2", "p3", "page-2", "tags/x", "tags/x/page-2", "trip"].map((it) =>
      `blog/${it}/index.html`
    ),
    "contact.html",
    "index.html",
  ]);
  deepEqual(hrefs(project.read("contact.html")), ["/blog/p1/", "/about/#top"]);
  match(hrefs(project.read("about/index.html"))[1], /^\/a_\d+\.css$/);
});

test("in the newer styles a page has one URL, which is served without a redirect", async () => {
  for (const name of ["clean", "directories"]) {
    using project = site(BLOG);
    await using server = await live(project, style(name));
    const paths = (xml, tag) => xmlTexts(xml, tag).map((url) => new URL(url).pathname);
    const listed = paths(project.read("sitemap.xml"), "loc");
    const toVisit = new Set([...listed, ...paths(project.read("blog/index.xml"), "link")]);
    for (const path of toVisit) {
      const response = await server.fetch(path);
      const text = await response.text();
      equal(response.status, 200, path);
      doesNotMatch(path, /\.html$/);
      if (/\.\w+$/.test(path)) continue;
      ok(listed.includes(path), `${path} is not in the sitemap`);
      const canonical = elements(text, "link").find((link) => link.rel === "canonical");
      if (canonical) equal(canonical.href, `https://example.com${path}`);
      for (const url of hrefs(text)) toVisit.add(new URL(url, server.origin + path).pathname);
    }
    equal(listed.length, 11);
  }
});

test("no link is dead in any style, at the root, under a path or in a beta", async () => {
  for (const pattern of ["", "permalink: /:year/:slug"]) {
    using project = site({ ...BLOG, "content/blog/_index.md": post(pattern) });
    for (const name of ["files", "clean", "directories"]) {
      for (const [base, ...flags] of [["/"], ["/sub/"], ["/sub/", "-B"]]) {
        project.write({ "static/index.html": URL_META.replace('.com/"', `.com${base}"`) });
        const { options } = parseFlags([...style(name), ...flags], project.root);
        const { dead, links } = await checkLinks(await loadAndPlan(options));
        deepEqual(dead.map((it) => it.message), [], `${name} ${base} ${pattern}`);
        ok(links > 30);
      }
    }
  }
});

test("a link that was written for one style works in the other", async () => {
  using project = site({ ...BLOG, "static/a.html": '<a href="/about/"></a><a href="/about"></a>' });
  for (const [name, url] of [["clean", "/about"], ["directories", "/about/"]]) {
    await project.build(style(name));
    deepEqual(hrefs(project.read("a.html")), [url, url]);
  }
});

test("a list starts at page-1 where another page has its directory", async () => {
  using project = site({
    "static/content.page.html": "",
    "static/blog.list.html": "<== this-url",
    "content/blog.md": "",
    ...posts(1),
  });
  await project.build(style("directories"));
  equal(project.read("blog/page-1/index.html"), "/blog/page-1/");
});

test("a pattern places the posts below it, and a post's own permalink wins", async () => {
  const files = {
    "blog/2024-03-05-soup.md": ["", "/2024/03/05/soup/"],
    "blog/b.md": ["date: 2024-01-02\nslug: Ü b", "/2024/01/02/%C3%9C%20b/"],
    "blog/c.md": ["permalink: /v1.2", "/v1.2"],
    "blog/d.md": ["permalink: caf%C3%A9/:name.html", "/caf%C3%A9/d.html"],
    "blog/news/2020-1-2-e.md": ["", "/2020/01/02/e/"],
    "blog/wait.md": [
      "permalink: /aux/why%3F.../",
      has(ANY_NAME) ? "/aux/why%3F.../" : "/~61ux/why~3F..~2E/",
    ],
    "blog/undated.md": ["", "/blog/undated.html"],
    "docs/api/2020-01-02-f.md": ["", "/docs/api/2020-01-02-f"],
    "docs/trip/index.md": ["", "/docs/trip"],
    "top/index.md": ["", "/top"],
    "404.md": ["", "/404.html"],
  };
  using project = site({
    "static/content.page.html": "<== href",
    "content/_index.md": post("permalink: /:category/:name"),
    "content/blog/_index.md": post("permalink: /:year/:month/:day/:slug/"),
    ...Object.fromEntries(
      Object.entries(files).map(([name, [head]]) => [`content/${name}`, post(head)]),
    ),
  });
  const { stderr } = await project.build();
  for (const [, url] of Object.values(files)) {
    const file = decodeURIComponent(url).replace(/\/$/, "/index").replace(/(?<!\.html)$/, ".html");
    equal(project.read(file), url);
  }
  match(stderr, /wait.md: warning: Windows cannot store/);
  match(stderr, /undated.md: warning: the post has no date, so it cannot follow the permalink/);
});

test("a bundle's files follow its post, and a link is also read from the page's URL", async () => {
  using project = site({
    "static/blog.page.html": "<== body",
    "content/blog/_index.md": post("permalink: /:slug/"),
    "content/blog/trip/index.md": post("slug: paris", "![](img/a.png) [](../soup/)"),
    "content/blog/trip/img/a.png": "",
    "content/blog/2020-01-01-soup.md": "![](/blog/trip/img/a.png) [](../paris/#a) [](menu.pdf)",
    "content/blog/menu.pdf": "",
  });
  equal((await project.build()).stderr, "");
  deepEqual(hrefs(project.read("paris/index.html")), ["/paris/img/a.png", "/soup/"]);
  deepEqual(hrefs(project.read("soup/index.html")), [
    "/paris/img/a.png",
    "/paris/#a",
    "/blog/menu.pdf",
  ]);
  ok(project.outputs().includes("paris/img/a.png"));
});

test("a permalink cannot leave the output or take another post's place", async () => {
  const base = {
    "static/blog.page.html": "",
    "content/blog/_index.md": post("permalink: /:slug/"),
  };
  const heads = ["../x", "/a/%2e%2e/%2E%2E/x", "/.git/x", "https://a.example/", "a\\b", "/a?b"]
    .map((path) => `permalink: ${path}`).concat("slug: ../../x", "permalink: /:title/");
  const stderr = await failure(/did you mean ":slug"/, {
    ...base,
    ...Object.fromEntries(heads.map((head, n) => [`content/blog/${n}.md`, post(head)])),
  });
  equal(stderr.match(/\.md:2:\d+: error/g).length, heads.length);
  await failure(/blog\/b.md and content\/blog\/a.md would both be written to a\/index.html/, {
    ...base,
    "content/blog/a.md": "",
    "content/blog/b.md": post("slug: a"),
  });
  await failure(/_index.md:2:12: error: cannot use the permalink .* :yaer is unknown/, {
    "content/_index.md": post("permalink: /:yaer/"),
  });
});

test("without a pattern, slug and permalink are plain values, with one hint", async () => {
  using project = site({
    "static/blog.page.html": "<== slug<== permalink",
    "content/blog/a.md": post("slug: x"),
    "content/blog/b.md": post("permalink: /y/"),
  });
  const { stderr } = await project.build();
  deepEqual([project.read("blog/a.html"), project.read("blog/b.html")], ["x", "/y/"]);
  equal(stderr.match(/warning/g).length, 1);
  match(stderr, /a.md:2:7: .*no pattern is in force[^]*1 more place/);
});

const YEARS = {
  "static/blog.page.html": "<== prev-title|<== tag.html tags",
  "static/blog.list.html": "<== item.html",
  "partials/item.html": "<== title;",
  "partials/tag.html": "[<== tag-url]",
  "content/blog/a.md": post("date: 2021-01-01\ntags: x"),
  "content/blog/2020/b.md": post("date: 2020-01-01\ntags: x, y"),
};

test("nested folders' posts join the category's lists, tags, feed and neighbours", async () => {
  using project = site({
    ...YEARS,
    "content/blog/_index.md": post("nested: true"),
    "static/blog.news.list.html": "<== item.html",
    "content/blog/news/deep/c.md": "",
  });
  equal((await project.build()).stderr, "");
  equal(project.read("blog/page-1.html"), "a;b;");
  equal(project.read("blog/tags/y/page-1.html"), "b;");
  equal(project.read("blog/news/page-1.html"), "c;");
  match(project.read("blog/2020/b.html"), /^a\|/);
  deepEqual(xmlTexts(project.read("blog/index.xml"), "title").slice(1), ["a", "b"]);
  ok(!project.outputs().includes("blog/2020/index.xml"));
});

test("without nested, a warning says so, and no tag-url is dead", async () => {
  using project = site(YEARS);
  match(
    (await project.build()).stderr,
    /^content\/blog\/2020: warning: no list .*\n.*nested: true/,
  );
  equal(project.read("blog/2020/b.html"), "|[/blog/tags/x/page-1.html][]");
  await project.write({ "content/blog/c.md": post("tags: y") }).build();
  match(project.read("blog/2020/b.html"), /\[\/blog\/tags\/y\/page-1.html\]/);
});

test("tag-keys gives other fields lists of their own", async () => {
  using project = site({
    "static/blog.page.html": "",
    "static/blog.list.html": "<== tag-name:<== item.html",
    "static/blog.series.sour-dough.list.html": "own",
    "partials/item.html": "<== title;",
    "content/_index.md": post("tag-keys: [series, Authors]"),
    "content/blog/a.md": post('date: 2020-01-01\nseries: Sour dough\nauthors: ["Li, An", Bo]'),
    "content/blog/b.md": post("date: 2021-01-01\nauthors: bo, C#\ntags: Bo"),
  });
  equal((await project.build(style("directories"))).stderr, "");
  const lists = ["authors/Bo", "authors/Li, An", "authors/C~23", "series/Sour dough", "tags/Bo"];
  deepEqual(
    lists.map((list) => project.read(`blog/${list}/index.html`)),
    ["Bo:b;a;", "Li, An:a;", "C#:b;", "own", "Bo:b;"],
  );
});

test("a category's aliases lead to its list, and copy its feed", async () => {
  using project = site({
    ...YEARS,
    "content/blog/_index.md": post("nested: true\naliases: [/news/, /feed.xml, /blog/]"),
    "content/blog/a.md": post("aliases: [/blog/a.html, /blog/a/]"),
  });
  equal((await project.build(style("directories"))).stderr, "");
  match(project.read("news/index.html"), /url=\/blog\/"/);
  match(project.read("blog/a.html"), /url=\/blog\/a\/"/);
  // The copy names itself as the feed's own address.
  equal(
    project.read("feed.xml"),
    project.read("blog/index.xml").replace('/blog/index.xml" rel="self"', '/feed.xml" rel="self"'),
  );
  const files = { "content/blog/_index.md": post("aliases: /feed.xml") };
  match(await warnings(files), /skipped the alias "\/feed.xml", because the category has no feed/);
});

test("an unlisted post has a page that nothing leads to, and asks not to be indexed", async () => {
  using project = site({
    ...YEARS,
    "static/all.html": "<== blog:item.html all <== blog.total",
    "content/blog/_index.md": post("nested: true"),
    "content/blog/hidden.md": post("unlisted: true\ndate: 2020-06-01\ntags: x, hidden"),
  });
  await project.build();
  const { "blog/hidden.html": page, ...others } = project.snapshot();
  equal(page, '<meta name="robots" content="noindex">|[/blog/tags/x/page-1.html][]');
  doesNotMatch(JSON.stringify(others), /hidden|noindex/);
  equal(others["all.html"], "a;b; 2");
});

test("a post that moves is reported once, with the line that keeps its URL", async () => {
  using project = site({ "static/blog.page.html": "", ...posts(2) });
  const told = async (files, flags) => (await project.write(files).build(flags)).stderr;
  const { "content/blog/p1.md": first } = posts(1);
  await told({ "content/blog/draft.md": post("draft: true") }, ["-D"]);
  match(
    await told({ "content/blog/p1.md": null, "content/blog/one.md": `${first} Edited.` }),
    /^content\/blog\/one.md: warning: .* from \/blog\/p1.html .*\n.*aliases: \[\/blog\/p1.html\]\n$/,
  );
  equal(await told({}), "");
  equal(await told({}, style("clean")), "");
  equal(await told({}, style("directories")), "");
  const stderr = await told({
    "content/_index.md": post("permalink: /:slug/"),
    "content/blog/one.md": post("aliases: /blog/one/"),
  }, style("directories"));
  deepEqual(stderr.match(/aliases: .*/g), ["aliases: [/blog/p2/]"]);
  const redirect = { "static/_redirects": "/p2/ /two/", "content/blog/p2.md": post("slug: two") };
  equal(await told(redirect), "");
  equal(await told({ "content/blog/p2.md": null }), "");
});

test("however pages move, an incremental build equals a clean one", async () => {
  const choices = {
    "static/index.html": ["files", "clean", "directories"].flatMap((urls) =>
      ["", "en de"].map((languages) =>
        `${URL_META}<tino-meta name="tino:urls" content="${urls}">` +
        `<tino-meta name="tino:languages" content="${languages}"><== blog:item.html 2`
      )
    ),
    "content/_index.md": [null, post("permalink: /p/:category/:slug"), post("feed: blog")],
    "content/blog/_index.md": [
      null,
      post("nested: true\naliases: [/feed.xml, /old/]"),
      post("permalink: /:year/:slug/\ntag-keys: series"),
      post("permalink: /:year/:slug.html\nnested: true\nfeed: false"),
    ],
    "content/blog/p1.md": [null, "slug: one", "unlisted: true", "permalink: /own", "series: s"].map(
      (head) => head && post(`date: 2020-01-01\ntags: x, y\n${head}`, "[](trip/index.md)"),
    ),
    "content/blog/p1.de.md": [null, post("title: Eins\ntags: x"), post("draft: true")],
    "content/blog/trip/index.md": ["draft: true", "slug: paris", "title: Trip"].map((head) =>
      post(`date: 2019-01-01\n${head}`, "![](a.png)")
    ),
    "content/blog/2020/deep.md": [null, post("tags: y\ndate: 2020-05-05", "[](../p1.md)")],
    "static/blog/tags/x/index.html": [null, "mine"],
    "static/contact.de.html": [null, '<meta name="robots" content="noindex">'],
  };
  const edit = fc.oneof(
    ...Object.entries(choices).map(([path, texts]) =>
      fc.constantFrom(...texts).map((text) => [path, text])
    ),
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(edit, edit), { minLength: 6, maxLength: 6 }),
    async (steps) => {
      using project = site(BLOG);
      await project.build(["-b", "_x"]);
      for (const [number, edits] of steps.entries()) {
        for (const [path, text] of edits) project.write({ [path]: "" }).write({ [path]: text });
        const isBuilt = !!(await project.attempt(["-b", "_x"])).build;
        const out = `clean${number}`;
        equal(!!(await project.attempt(["-b", "_x", "-o", project.path(out)])).build, isBuilt);
        if (isBuilt) deepEqual(project.snapshot(), project.snapshot(out));
      }
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 10, endOnFailure: true });
});
