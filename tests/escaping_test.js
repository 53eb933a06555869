import { deepEqual, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { elements } from "./support/parsers.js";
import { output, pageOf, post, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const AWKWARD = `Bob's "Q&A" #1 (50%) \\ </style></script> a=b`;
const withTitle = (template, title = AWKWARD) => pageOf(template, post(`title: ${title}`));

test("a value in a query's parameter arrives whole", async () => {
  const html = await withTitle(
    '<a href="https://x.example/?text=<== title&amp;u=<== canonical-url&b=Read <== title#<== reading-time"></a>' +
      '<a href="mailto:?subject=<== title"></a><a href="/s?q=<== title"></a>',
  );
  const [share, mail, local] = elements(html, "a").map(({ href }) => new URL(href, "http://h"));
  deepEqual([...share.searchParams.values()], [
    AWKWARD,
    "https://example.com/blog/a.html",
    `Read ${AWKWARD}`,
  ]);
  deepEqual([mail.searchParams.get("subject"), local.searchParams.get("q")], [AWKWARD, AWKWARD]);
  equal(await withTitle('<a href="/s?<== title">', "a=1&b=2"), '<a href="/s?a=1&amp;b=2">');
});

test("a value in an event handler's string is that string, and elsewhere may be code", async () => {
  const html = await withTitle(
    `<a onclick="return '<== title'" onblur='return "<== title"' onfocus="return &quot;<== title&quot;">`,
  );
  const [{ onclick, onblur, onfocus }] = elements(html, "a");
  deepEqual([onclick, onblur, onfocus].map((code) => new Function(code)()), Array(3).fill(AWKWARD));
  equal(elements(await withTitle('<a onclick="<== title">', "go('x')"), "a")[0].onclick, "go('x')");
});

test("a value cannot end a style element, and one that is CSS stays CSS", async () => {
  const html = await withTitle("<style>a{color:<== title}</style>", "red</style><b>");
  deepEqual([elements(html, "b"), elements(html, "style")[0].text], [
    [],
    "a{color:red\\3c /style>\\3c b>}",
  ]);
  equal(
    await withTitle("<style>a{font:<== title}</style>", '1em "A B"'),
    '<style>a{font:1em "A B"}</style>',
  );
});

browserTest("a value in a CSS string or url() is read back as it was", async (context) => {
  const html = await pageOf(
    '<style>p::after{content:"<== title"} p{background:url(<== photo)}</style><p></p>' +
      `<b style="--a:'<== title';background:url(<== photo)"></b>`,
    post(`title: ${AWKWARD}\nphoto: data:,a (1)'s.png`),
  );
  const page = await context.newPage();
  await page.setContent(html);
  const [content, ...images] = await page.evaluate(() => [
    getComputedStyle(document.querySelector("p"), "::after").content,
    ...["p", "b"].map((name) => getComputedStyle(document.querySelector(name)).backgroundImage),
  ]);
  equal(JSON.parse(content), AWKWARD);
  deepEqual(images, Array(2).fill(`url("data:,a (1)'s.png")`));
});

test("inside a tag, a value gives plain words but no attribute with a value", async () => {
  for (const title of ["a onclick=b", 'a onclick = "b c"', "a ><b"]) {
    deepEqual(
      elements(await withTitle("<div <== title>", title), "div"),
      [{ a: "", text: "" }],
      title,
    );
  }
  equal(await withTitle("<div <== title>", "hidden data-x"), "<div hidden data-x>");
  match(
    await warnings({
      "static/blog.page.html": "<p <== title>",
      "content/blog/a.md": post("title: a=b"),
    }),
    /page.html:1:4: warning: left out part of "a=b"/,
  );
});

test("bodies on one list keep their links apart, and a post's own page keeps its ids", async () => {
  const body = "## Method\n\nText[^1] [up](#method).\n\n[^1]: Note.";
  const files = { "content/blog/a.md": body, "content/blog/b.md": body };
  const list = await output("a.html", {
    ...files,
    "static/a.html": "<== each blog <article><== toc<== body</article><== /each",
  });
  const ids = elements(list).flatMap(({ id }) => id ?? []);
  equal(new Set(ids).size, ids.length);
  for (const article of list.split("<article>").slice(1)) {
    const own = elements(article).map(({ id }) => `#${id}`);
    for (const { href } of elements(article, "a")) ok(own.includes(href), href);
  }
  const page = await pageOf("<== each blog <== body<== /each<main><== body</main>", body, files);
  match(page, /<main><h2 id="method">/);
  equal(page.match(/id="method"/g).length, 1);
  match(
    await warnings({ ...files, "static/blog.page.html": '\n<main id="method"><== body' }),
    /page.html:2:11: warning: content\/blog\/a.md has the id "method" too/,
  );
});
