import { deepEqual, equal } from "./support/assert.js";
import { ANY_NAME } from "./support/needs.js";
import { failure, output, post, posts, site } from "./support/site.js";
import { test } from "./support/test.js";

const ITEM = { "partials/blog.item.html": "(<== title)" };
const html = (project) =>
  project.outputs().filter((name) => name.endsWith(".html") && name !== "index.html");

test("a page template gives one page for each post, and is not published", async () => {
  using project = site({ "static/blog.news.page.html": "<== title", ...posts(2, "blog/news") });
  await project.build();
  deepEqual(html(project), ["blog/news/p1.html", "blog/news/p2.html"]);
  equal(project.read("blog/news/p2.html"), "P2");
});

test("a category without a page template uses its nearest ancestor's, then content's", async () => {
  using project = site({
    "static/blog.page.html": "blog",
    "static/content.page.html": "content",
    "static/node.js.page.html": "node",
    "content/blog/a/b/x.md": "",
    "content/docs/x.md": "",
    "content/node.js/x.md": "",
    "content/x.md": "",
  });
  await project.build();
  deepEqual(
    ["blog/a/b/", "docs/", "node.js/", ""].map((directory) => project.read(`${directory}x.html`)),
    ["blog", "content", "node", "content"],
  );
});

test("a page knows its neighbours, its category and its own address", async () => {
  using project = site({
    "static/blog.page.html": "<== prev-title <== prev-url|<== next-title <== next-url|" +
      "<== category-title <== feed-url <== page-url <== canonical-url",
    "content/blog/_index.md": post("title: Notes"),
    ...posts(3),
  });
  await project.build();
  equal(
    project.read("blog/p2.html"),
    "P3 /blog/p3.html|P1 /blog/p1.html|Notes /blog/index.xml /blog/p2.html https://example.com/blog/p2.html",
  );
  equal(project.read("blog/p3.html").split("|")[0], " ");
});

test("a list is paginated by its inclusion's count, and page 1 is also the index", async () => {
  using project = site({ "static/blog.list.html": "<== blog.item.html 2", ...ITEM, ...posts(5) });
  await project.build();
  deepEqual(
    html(project).map((name) => `${name} ${project.read(name)}`),
    [
      "blog/index.html (P5)(P4)",
      "blog/page-1.html (P5)(P4)",
      "blog/page-2.html (P3)(P2)",
      "blog/page-3.html (P1)",
    ],
  );
});

test("a list has ten posts a page by default, and an empty one has one page", async () => {
  const list = { "static/blog.list.html": "<== item.html", "partials/item.html": "(<== title)" };
  equal(await output("blog/page-2.html", { ...list, ...posts(11) }), "(P1)");
  equal(await output("blog/page-1.html", { ...list, "content/blog/_index.md": "" }), "");
  await failure(/list.html:1:1: error: .*0 posts a page/, {
    ...list,
    ...posts(1),
    "static/blog.list.html": "<== item.html 0",
  });
});

test("each value of a list is right at its start, in its middle and at its end", async () => {
  const keys =
    "first-url last-url prev-url this-url next-url prev-n this-n next-n last-n prev-extra next-extra";
  using project = site({
    "static/blog.list.html": "<== blog.item.html 1|" + keys.split(" ").map((key) =>
      `<== ${key}`
    ).join(",") +
      "|<== prev-extra-attr <== next-extra-attr",
    ...ITEM,
    ...posts(6),
  });
  await project.build();
  const page = (n) => project.read(`blog/page-${n}.html`).replace(/\/blog\/page-(\d).html/g, "u$1");
  equal(page(1), '(P6)|u1,u6,,u1,u2,,1,2,6,0,4|data-page-prev-extra="0" data-page-next-extra="4"');
  equal(
    page(4),
    '(P3)|u1,u6,u3,u4,u5,3,4,5,6,2,1|data-page-prev-extra="2" data-page-next-extra="1"',
  );
  equal(page(6), '(P1)|u1,u6,u5,u6,,5,6,,6,4,0|data-page-prev-extra="4" data-page-next-extra="0"');
});

test("each tag gets a list, which may have a template of its own", async () => {
  using project = site({
    "static/blog.news.list.html":
      "<== this-list|<== tag-name|<== category-description|<== item.html 1",
    "static/blog.news.tags.odd.list.html": "odd <== item.html all",
    "partials/item.html": "(<== title)",
    "content/blog/news/_index.md": post("description: D"),
    ...posts(4, "blog/news", (n) => `tags: ${n % 2 ? "odd" : "even"}`),
  });
  await project.build();
  equal(project.read("blog/news/page-4.html"), "blog news||D|(P1)");
  equal(project.read("blog/news/tags/even/page-2.html"), "blog news tags even|even|D|(P2)");
  equal(project.read("blog/news/tags/odd/index.html"), "odd (P3)(P1)");
});

test("only the first inclusion of the list's own posts is paginated", async () => {
  const files = {
    "static/blog.list.html": "<== docs:item.html <== main.html <== blog.item.html 1",
    "partials/main.html": "<== blog.item.html 2",
    "partials/item.html": "[<== title]",
    ...ITEM,
    ...posts(3),
    ...posts(2, "docs"),
  };
  equal(await output("blog/page-2.html", files), "[P2] (P1) (P3)");
});

test("an override file drops the main list and keeps the tag lists", async () => {
  for (
    const [type, override] of [["blog", "blog.html"], ["blog.news", "blog/news.html"], [
      "blog.news",
      "blog.news.html",
    ]]
  ) {
    const directory = type.replace(".", "/");
    using project = site({
      [`static/${type}.list.html`]: "",
      [`static/${override}`]: "",
      ...posts(1, directory, () => "tags: t"),
    });
    await project.build();
    deepEqual(
      html(project),
      [override, `${directory}/tags/t/index.html`, `${directory}/tags/t/page-1.html`].sort(),
    );
  }
});

test("a list leaves index.html to whatever else claims it", async () => {
  equal(
    await output("blog/index.html", {
      "static/blog.list.html": "list",
      "static/blog/index.html": "mine",
      ...posts(1),
    }),
    "mine",
  );
});

test("a group stands for its members in every kind of template", async () => {
  using project = site({
    "static/a.html": "<== feed.item.html 3|<== blog.item.html 1|<== feed.total|<== docs:item.html",
    "static/feed.page.html": "page <== feed.item.html all",
    "static/feed.list.html": "list <== feed.item.html 1",
    "static/notes.page.html": "own",
    "partials/feed.item.html": "(<== href)",
    "partials/notes.item.html": "[<== href]",
    "partials/item.html": "<== href",
    "content/notes/_index.md": post("groups: [feed]"),
    ...posts(2, "feed:docs:blog"),
    ...posts(1, "notes"),
    ...posts(1, "x/feed:deep"),
  });
  await project.build();
  equal(
    project.read("a.html"),
    "(/blog/p2.html)(/blog/p1.html)(/notes/p1.html)|(/blog/p2.html)|4|/blog/p2.html",
  );
  equal(project.read("blog/p1.html"), "page (/blog/p2.html)(/blog/p1.html)");
  equal(project.read("blog/page-2.html"), "list (/blog/p1.html)");
  equal(project.read("x/deep/page-1.html"), "list (/x/deep/p1.html)");
  deepEqual([project.read("notes/p1.html"), project.read("notes/page-1.html")], [
    "own",
    "list [/notes/p1.html]",
  ]);
  deepEqual(project.outputs().filter((name) => name.includes("feed")), []);
}, ANY_NAME);
