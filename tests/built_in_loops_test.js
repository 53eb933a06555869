import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { output, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const squeezed = (text) => text.replace(/\s+/g, "");

test("a bundle's images and files come in natural order, and follow the folder", async () => {
  const names = ["10.png", "2.png", "B.svg", "a b.pdf", "more/1.gif"];
  using project = site({
    "static/blog.page.html": "<== each images <== href,<== /each|<== each files <== name,<== /each",
    "content/blog/_index.md": post("permalink: /:slug/"),
    "content/blog/plain.md": "",
    "content/blog/trip/index.md": "",
    ...Object.fromEntries(names.map((name) => [`content/blog/trip/${name}`, ""])),
  });
  await project.build();
  equal(
    squeezed(project.read("trip/index.html")),
    "/trip/2.png,/trip/10.png,/trip/B.svg,/trip/more/1.gif,|2.png,10.png,ab.pdf,B.svg,more/1.gif,",
  );
  equal(project.read("plain/index.html"), "|");
  await project.write({ "content/blog/trip/3.png": "" }).build();
  match(project.read("trip/index.html"), /2.png, \/trip\/3.png/);
});

const GARDEN = {
  "static/index.html":
    '<tino-meta name="url" content="https://example.com/x/"><tino-meta name="tino:markdown" content="wikilinks">',
  "static/content.page.html": "<== body|<== each backlinks <== title,<== /each",
  "partials/card.html": '<a href="<== href"><== inner</a>',
  "content/n/goal.md": post("aliases: [/old/]", "[Myself](goal.md)"),
};
const backlinksOf = (project, name = "n/goal.html") => squeezed(project.read(name).split("|")[1]);

test("every kind of link is a backlink, once, and the newest comes first", async () => {
  const links = [
    "[a](goal.md) [again](goal.md#x)",
    "[[goal#Part|words]]",
    "[a][1]\n\n[1]: /n/goal.html?q",
    '<a href="goal">a</a>',
    "<https://example.com/x/n/goal.html>",
    "[a](==>old/)",
    '<== card.html(href="goal.md")',
    "<== card.html()[[goal]]<== /card.html",
  ];
  using project = site({
    ...GARDEN,
    ...Object.fromEntries(
      links.map((link, n) => [`content/n/p${n}.md`, post(`date: 2020-01-0${n + 1}`, link)]),
    ),
    "content/n/draft.md": post("draft: true", "[[goal]]"),
    "content/n/unlisted.md": post("unlisted: true", "[[goal]]"),
    "content/n/other.md": "`[[goal]]` [a](https://other.example/x/n/goal.html) <!-- [[goal]] -->",
  });
  await project.build();
  equal(backlinksOf(project), "p7,p6,p5,p4,p3,p2,p1,p0,");
});

test("an embed is a backlink, and a value's Markdown links where it cannot embed", async () => {
  using project = site({
    ...GARDEN,
    "static/index.html": GARDEN["static/index.html"].replace("wikilinks", "wikilinks embeds"),
    "static/a.html": "<== data.shop.note(markdown)\n<== data.shop.code(markdown)",
    "data/shop.json": JSON.stringify({ note: "![[goal]]", code: "```js file=a.js\n```" }),
    "content/n/a.md": "![[goal]]\n\n```js file=a.js\n```",
    "content/n/a.js": "let a",
  });
  const { stderr } = await project.build();
  equal(backlinksOf(project), "a,");
  match(project.read("a.html"), /<a href="\/x\/n\/goal.html"/);
  match(stderr, /^static\/a.html:2:1: warning: in data.shop.code: only a post can show a file/);
});

test("an edit remakes only the pages whose backlinks changed", async () => {
  using project = site({
    ...GARDEN,
    "content/n/_index.md": post("feed: false"),
    "content/n/a.md": "[[goal]]",
    "content/n/b.md": "B.",
    "content/n/c.md": "C.",
  });
  await project.build();
  equal((await project.write({ "content/n/a.md": "More [[goal]]" }).build()).rendered, 1);
  equal((await project.write({ "content/n/a.md": "[[b]]" }).build()).rendered, 3);
  deepEqual([backlinksOf(project), backlinksOf(project, "n/b.html")], ["", "a,"]);
});

const MANUAL = {
  "content/docs/_index.md": post("title: Docs\nsort: weight\nreading-order: true"),
  "content/docs/intro.md": "",
  "content/docs/z/_index.md": post("title: First\nweight: 1"),
  "content/docs/z/b.md": post("weight: 1"),
  "content/docs/z/a.md": post("weight: 2"),
  "content/docs/z/deep/c.md": "",
  "content/docs/m/d.md": "",
  "content/docs/b/e.md": "",
  "content/docs/img/x.png": "",
  "content/docs/secret/f.md": post("draft: true"),
};
const SIDEBAR =
  "<== each docs.sections <== title<== if is-current *<== /if(<== each items <== title,<== /each" +
  "<== each sections [<== title <== href]<== /each)<== /each|<== each breadcrumbs <== title/<== /each";

test("sections, breadcrumbs and the reading order follow the folders", async () => {
  using project = site({
    ...MANUAL,
    "static/docs.page.html": `${SIDEBAR}|<== prev-title:<== next-title`,
    "static/all.list.html": `${SIDEBAR}|<== each items <== title<== /each`,
  });
  equal((await project.build()).stderr, "");
  const sidebar = "First*(b,a,[deep/docs/z/deep/page-1.html])b(e,)m(d,)";
  equal(squeezed(project.read("docs/z/deep/c.html")), `${sidebar}|Docs/First/deep/|a:e`);
  equal(squeezed(project.read("docs/z/index.html")), `${sidebar}|Docs/First/|ba`);
  match(squeezed(project.read("docs/intro.html")), /^First\(.*\|Docs\/\|:b$/);
  doesNotMatch(project.outputs().join(), /secret|img\/index/);
  await project.write({ "content/docs/m/_index.md": post("weight: 0") }).build();
  match(squeezed(project.read("docs/intro.html")), /^m\(d,\)First.*:d$/);
});

test("a loop over sections says so where nested has made them one category", async () => {
  using project = site({
    "static/docs.page.html": "<== each docs.sections <== title<== /each",
    "content/_index.md": post("nested: true"),
    "content/docs/_index.md": post("title: Docs"),
    "content/docs/start/a.md": "",
  });
  match((await project.build()).stderr, /docs.page.html:1:1: warning: "docs.sections" is empty/);
  project.write({ "content/docs/_index.md": post("nested: false") });
  equal((await project.build()).stderr, "");
  equal(squeezed(project.read("docs/start/a.html")), "start");
});

test("a new name means the site's own wherever the site has one", async () => {
  const template =
    "<== each images <== value<== /each|<== today|<== each backlinks x<== /each|<== each all <== title<== /each";
  using project = site({
    "static/index.html":
      '<tino-meta name="url" content="https://example.com/"><tino-meta name="today" content="soup">',
    "static/content.page.html": template,
    "content/blog/a/index.md": "[b](../b.md)",
    "content/blog/a/x.png": "",
    "content/blog/b.md": "",
    "content/blog/c.md": post("draft: true\nimages: [y.png]\nbacklinks: none"),
    "content/all/own.md": "",
  });
  await project.build();
  for (const name of ["blog/a/index.html", "blog/b.html"]) {
    equal(squeezed(project.read(name)), "|soup||own");
  }
  await project.write({ "content/blog/c.md": null }).build();
  match(project.read("blog/a/index.html"), /x.png/);
});

test("the hint for an unknown loop names the built-in that was meant", async () => {
  const meant = {
    "backlink": "backlinks",
    "photos": "images",
    "breadcrumb": "breadcrumbs",
    "docs.section": "docs.sections",
    "docs.children": "docs.sections",
    "doc.sections": "docs.sections",
    "docs.year": "docs.years",
    "years": "all.years",
  };
  for (const [name, right] of Object.entries(meant)) {
    const files = {
      "static/docs.page.html": `<== each ${name} <== /each`,
      "content/docs/a.md": "",
    };
    match(await warnings(files), new RegExp(`did you mean "${right}"`), name);
  }
});

test("a loop over backlinks can filter and sort them", async () => {
  const page = await output("n/goal.html", {
    ...GARDEN,
    "static/content.page.html": "<== each backlinks where n > 1 sort title <== title<== /each",
    ...Object.fromEntries(
      ["c", "b", "a"].map((name, n) => [`content/n/${name}.md`, post(`n: ${n + 1}`, "[[goal]]")]),
    ),
  });
  equal(squeezed(page), "ab");
});

const DATED = Object.fromEntries(
  ["2024-03-09", "2024-03-01", "2024-01-05", "2023-12-24"].map((date, at) => [
    `content/blog/p${at}.md`,
    post(`date: ${date}\ntags: [a]`, "One two three."),
  ]),
);

test("a loop goes by year and by month, also on each page of a list", async () => {
  using project = site({
    ...DATED,
    "static/blog.list.html":
      "<== items.total | <== each items 3 by year [<== year <== items.total " +
      "<== each items by month (<== date(month) <== each items <== title<== /each) <== /each]<== /each",
  });
  equal((await project.build()).stderr, "");
  equal(squeezed(project.read("blog/page-1.html")), "4|[20243(Marchp0p1)(Januaryp2)]");
  equal(squeezed(project.read("blog/page-2.html")), "4|[20231(Decemberp3)]");
});

test("the lists of tags can have a template of their own, with its own page size", async () => {
  using project = site({
    ...DATED,
    "static/blog.list.html": "<== each items 2 <== title<== /each",
    "static/blog.tags.list.html":
      "<== tag-key <== each items 9 <== if is-even <== title<== /if<== /each",
  });
  equal((await project.build()).stderr, "");
  equal(squeezed(project.read("blog/page-2.html")), "p2p3");
  equal(squeezed(project.read("blog/tags/a/page-1.html")), "tagsp1p3");
});

test("a value gives its number of words, and a date another language's months", async () => {
  const template = '<== body(word-count) <== date(format="D MMMM" language="de")';
  equal(await output("blog/p0.html", { ...DATED, "static/blog.page.html": template }), "3 9 März");
});
