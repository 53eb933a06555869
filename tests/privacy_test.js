// No draft, comment or private file may reach the output by any route.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import * as fc from "fast-check";
import { ANY_NAME, has } from "./support/needs.js";
import { post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const MARKER = "zqmarker";
const NOW = Date.parse("2026-06-15T12:00:00Z");

const HOLDING_LINES = [
  "draft: true",
  "publish: false",
  "Publish: No # not yet",
  "published: false",
  "headless: true",
  "build:\n  render: never",
  "_build: { render: false }",
  "publishDate: 2999-01-01",
  "pubDate: Jan 1 2999",
  "published: 2999-01-01",
  "publishDate: 03/04/2999",
  "publish_date: soon",
  "expiryDate: 2001-01-01",
  "date: 2999-01-01",
];

const words = `title: ${MARKER}\ntags: [${MARKER}, soup]\nseries: ${MARKER}\naliases: [/${MARKER}]`;

/** Each gives the files of one private thing, from a line that holds it back and a directory. */
const PRIVATE_THINGS = [
  (line, at) => ({ [`${at}/${MARKER}.md`]: post(`${words}\n${line}`, MARKER) }),
  ...["Rmd", "qmd", "html", "txt", "md.html", "adoc", "json"].map((extension) => (line, at) => ({
    [`${at}/other.${extension}`]: post(line, MARKER),
  })),
  ...["md.save", "md.1", "md.bak", "markdown.old", "md_backup", "md.save.2"].map((extension) => (
    (_, at) => ({ [`${at}/copy.${extension}`]: MARKER })
  )),
  (line) => ({ "content/images/a.md": post(line, MARKER) }),
  (line, at) => ({
    [`${at}/trip/index.md`]: post(line),
    [`${at}/trip/notes.md`]: post(line),
    [`${at}/trip/deep/photo.png`]: MARKER,
  }),
  (line, at) => ({
    [`${at}/plan.md`]: post(line, "![](plan/a.png) ![](plan.assets/b.png)"),
    [`${at}/plan/a.png`]: MARKER,
    [`${at}/plan.assets/b.png`]: MARKER,
  }),
  (line, at) => ({ [`${at}/knit/index.Rmd`]: post(line), [`${at}/knit/data.csv`]: MARKER }),
  (_, at) => ({ [`${at}/line.md`]: `{"title": "${MARKER}", "draft": true}\n${MARKER}` }),
  (_, at) => ({ [`${at}/lines.md`]: `{ "title": "}",\n  "draft": true }\n${MARKER}` }),
  (_, at) => ({ [`${at}/flow.md`]: post(`{ title: ${MARKER}, draft: true }`) }),
  ...["_drafts", "_Drafts", ...has(ANY_NAME) ? ["all:_drafts"] : []].map((name, n) => (_, at) => ({
    [`${at}/in${n}/${name}/a.md`]: post(words, MARKER),
    [`${at}/in${n}/${name}/a.png`]: MARKER,
  })),
  (line, at) => ({
    [`${at}/later/_index.md`]: post(
      `title: ${MARKER}\ngroups: all\ncascade:\n${line.replace(/^/gm, "  ")}`,
      MARKER,
    ),
    [`${at}/later/a.md`]: post(words, MARKER),
    [`${at}/later/deep/b.md`]: post(line, MARKER),
    [`${at}/later/deep/c.png`]: MARKER,
  }),
  (line) => ({ "content/blog/open.de.md": post(`${words}\n${line}`, MARKER) }),
  ...[
    `<!-- ${MARKER} -->\n\nText.`,
    `<p>Hello. <!-- a <b>${MARKER}</b> --></p>`,
    `Shown. <!-- one\n\n${MARKER} -->`,
    `<div>\nShown. <!-- one\n\n${MARKER} -->\n</div>`,
    `<!--[${MARKER}](a)-->\n\n<!--![${MARKER}](a.png)-->\n\nText.`,
    `<!--# ${MARKER}-->\n\nText.`,
    `<!--\n\n# ${MARKER}\n\n-->\n\nText.`,
  ].map((body, n) => (_, at) => ({ [`${at}/comment${n}.md`]: body })),
];

const SHOWS_EVERYTHING = {
  "static/content.page.html":
    "<== title <== body <== toc <== tags <== prev-title <== next-url <== all.tag0:item.html 3",
  "static/all.list.html": "<== category-title <== category-body <== item.html 5",
  "static/about.html": "<== all:item.html all",
  "partials/item.html": '<a href="<== href"><== title</a> <== intro <== intro-text <== image',
  "content/blog/open.md": post("title: Open\ndate: 2020-01-01\ntags: soup", "Text."),
};

const SETTINGS = [
  "urls=directories",
  "feed-content=full",
  "languages=en de",
  "host-rules=true",
  "search=true",
];

function assertNoTrace(project) {
  for (const [path, text] of Object.entries(project.snapshot())) {
    ok(!(path + text).toLowerCase().includes(MARKER), `${path} holds the marker: ${text}`);
  }
}

test("a marker planted in every kind of held-back thing is in no byte of the output", async () => {
  const plantings = fc.tuple(
    ...PRIVATE_THINGS.map(() =>
      fc.tuple(
        fc.constantFrom(...HOLDING_LINES),
        fc.constantFrom("content", "content/blog", "content/blog/2020"),
      )
    ),
  );
  const rules = fc.subarray(["nested: true", "permalink: /:folder/x/:slug/", "tag-keys: [series]"]);
  const property = fc.asyncProperty(
    plantings,
    rules,
    fc.subarray(SETTINGS),
    async (choices, lines, settings) => {
      using project = site({
        ...SHOWS_EVERYTHING,
        "content/blog/_index.md": post(["groups: all", ...lines].join("\n")),
        ...Object.assign({}, ...PRIVATE_THINGS.map((thing, n) => thing(...choices[n]))),
      });
      const flags = settings.flatMap((setting) => ["--set", setting]);
      await project.build(flags, { now: NOW });
      assertNoTrace(project);
      // A preview shows them, and the next build takes them all away again.
      await project.build([...flags, "-DF"], { now: NOW });
      ok(Object.values(project.snapshot()).some((text) => text.includes(MARKER)));
      await project.build(flags, { now: NOW });
      assertNoTrace(project);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 8, endOnFailure: true });
});

test("each holding line holds back a post and a file of any other kind", async () => {
  using project = site({
    ...SHOWS_EVERYTHING,
    "content/blog/_index.md": post("groups: all"),
    "content/blog/public.Rmd": post("draft: false\npublishDate: 2001-01-01"),
    "content/blog/public.md.png": "",
    "content/blog/public.json": '{"draft": true}',
    "content/blog/public.yaml": "---\ndraft: false\n",
    ...Object.fromEntries(
      HOLDING_LINES.flatMap((line, n) =>
        ["md", "qmd"].map((extension) => [`content/blog/${n}.${extension}`, post(line, MARKER)])
      ),
    ),
  });
  await project.build([], { now: NOW });
  assertNoTrace(project);
  equal(project.outputs().filter((name) => name.includes("public")).length, 4);
});

test("a draft's file is published for just as long as something published links to it", async () => {
  const image = "blog/plan/a.png";
  const ways = [
    { "content/blog/b.md": "![](plan/a.png)" },
    { "content/blog/b.md": '<a href="/blog/plan/a.png?x">a</a>' },
    { "content/blog/b.md": "[a](==>blog/plan/a.png)" },
    { "content/blog/b.md": "[a](https://example.com/blog/plan/a.png)" },
    { "content/blog/b.md": "![[a.png]]" },
    { "content/blog/b.md": '<== figure.html(src="plan/a.png")' },
    { "content/blog/b.md": post("image: plan/a.png") },
    { "content/blog/b.md": post("download: plan/a.png") },
    { "static/b.html": '<img src="==>blog/plan/a.png">' },
    { "static/b.css": "a { background: url(blog/plan/a.png) }" },
    { "content/blog/b.html": '<img src="plan/a.png">' },
    { "content/blog/b.css": "a { background: url(plan/a.png) }" },
  ];
  using project = site({
    "static/index.html": `${URL_META}<tino-meta name="tino:markdown" content="wikilinks">`,
    "static/blog.page.html": '<== body <img src="<== image"><a href="<== download"></a>',
    "partials/figure.html": '<img src="<== src">',
    "content/blog/c.md": post("download:", "<!-- ![](plan/a.png) --> `![](plan/a.png)`"),
    [`content/${image}`]: "",
    "content/blog/plan/unlinked.png": "",
  });
  const published = async (files) => {
    await project.write(files).build();
    return project.outputs().filter((name) => name.endsWith(".png"));
  };
  for (const way of ways) {
    const [[path, text]] = Object.entries(way);
    // The link comes first, so its page is not made again for its own sake.
    equal((await published({ ...way, "content/blog/plan.md": "" })).length, 2);
    deepEqual(await published({ "content/blog/plan.md": post("draft: true") }), [image], text);
    deepEqual(await published({}), [image], text);
    deepEqual(await published({ [path]: null }), [], text);
  }
  await project.write(ways[0]).build();
  equal((await project.run(["--check"])).code, 0);
});

test("publishing and expiry dates fall due, and the site says when the next does", async () => {
  using project = site({
    "static/blog.page.html": "",
    "content/blog/a.md": post("date: 2020-01-01\npublishDate: 2030-01-01T00:00Z"),
    "content/blog/b.md": post("expiryDate: 2031-01-01T00:00Z"),
    "content/blog/c.md": post("expiryDate: 0001-01-01T00:00Z"),
  });
  const at = async (time, flags) => {
    const { site } = await project.build(flags, { now: Date.parse(time) });
    const pages = project.outputs().join().match(/\b[abc](?=\.html)/g).join("");
    return [pages, new Date(site.nextDue).toISOString()];
  };
  // The start of the next local day is due too, since a page may show the day.
  const midnight = (time) => new Date(new Date(time).setHours(24, 0, 0, 0)).toISOString();
  deepEqual(await at("2029-12-31T23:59Z"), ["bc", "2030-01-01T00:00:00.000Z"]);
  deepEqual(await at("2030-01-01T00:00Z"), ["abc", midnight("2030-01-01T00:00Z")]);
  deepEqual(await at("2030-12-31T23:59Z"), ["abc", "2031-01-01T00:00:00.000Z"]);
  deepEqual(await at("2031-01-01T00:00Z"), ["ac", midnight("2031-01-01T00:00Z")]);
  deepEqual((await at("2031-01-01T00:00Z", ["-D"]))[0], "abc");
});

test("what only looks like a draft's mark is published, with a warning", async () => {
  using project = site({
    "static/content.page.html": "<== body|<== category-body",
    "content/a.md": post("status: draft"),
    "content/b.md": post("title: B", "\n" + post("draft: true")),
    "content/c.md": post("status: private\ndraft: false"),
    "content/d.md": '{"a": 1}',
    "content/docs/_index.md": post("published: false", MARKER),
    "content/docs/e.md": "",
    "content/later/_index.md": post("cascade:\n  draft: true"),
    "content/later/f.md": post("draft: false"),
  });
  const { stderr } = await project.build();
  match(stderr, /a.md:2:9: warning: "status: draft" does not hold the post back/);
  match(stderr, /b.md:5:1: warning: this second block is read as text/);
  match(stderr, /_index.md:2:12: warning: a category cannot be a draft/);
  doesNotMatch(stderr, /c\.md/);
  equal(project.outputs().filter((name) => /\b[a-f]\.html/.test(name)).length, 6);
  match(project.read("d.html"), /&quot;a&quot;: 1/);
  assertNoTrace(project);
});

test("a post in another markup language is published as a file, with a warning", async () => {
  using project = site({
    "static/blog.page.html": "<== body",
    "content/blog/a.RST": "Soup\n====",
    "content/blog/trip/index.md": post("title: Trip"),
    "content/blog/trip/notes.org": "* An attachment",
  });
  const { stderr } = await project.build();
  match(stderr, /^content\/blog\/a.RST: warning: published as a plain file/);
  doesNotMatch(stderr, /notes.org/);
  equal(project.read("blog/a.RST"), "Soup\n====");
});
