import { deepEqual, equal, match } from "./support/assert.js";
import { elements } from "./support/parsers.js";
import { failure, output, pageOf, post, posts, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const RAW = ["--set", "minify=false"];
const squeeze = (text) => text.replace(/\s+/g, " ").trim();
const expand = async (text, more = {}) =>
  squeeze(await output("a.html", { "static/a.html": text, ...more }));
const onPage = async (template, head, more) => squeeze(await pageOf(template, post(head), more));

const BLOG = {
  "content/blog/a.md": post("title: Apple\ndate: 2021-05-01\nkind: link\nrank: 10\ntags: x, Y"),
  "content/blog/b.md": post("title: Cherry\ndate: 2020-05-01\nkind: link\nrank: 9\ntags: y"),
  "content/blog/c.md": post("title: banana\ndate: 2020-01-01", "![](https://a.example/i.png)"),
};

test("if, unless, else and else if choose a branch, and nest", async () => {
  const chain = "<== if kind = a A<== else if kind != b C<== else B<== /if";
  for (const kind of ["a", "b", "c"]) {
    equal(await onPage(chain, `kind: ${kind}`), kind.toUpperCase());
  }
  equal(
    await onPage("<== unless a no<== else <== if b 1<== else 2<== /if<== /unless", "a: y\nb:"),
    "2",
  );
  equal(
    await onPage('<== if a = "two words" yes<== /if<== if a=two no<== /if', "a: two words"),
    "yes",
  );
});

test("false and empty are false, and = asks a list whether it holds the word", async () => {
  const head = "a: false\nb: False\nc: 0\nd: []\ne: [p, q r]\ntags: Soup, tea\nmap:\n  k: v";
  const holds = (condition) => `<== if ${condition} 1<== else 0<== /if`;
  const conditions = [
    "a",
    "b",
    "c",
    "d",
    "e = p",
    'e = "q r"',
    "e = q",
    "e != q",
    "tags = soup",
    "map",
  ];
  equal(await onPage(conditions.map(holds).join(""), head), "0 0 1 0 1 1 0 1 1 1");
  equal(
    await onPage("<== x.html if a|<== x.html if e = p", head, { "partials/x.html": "X" }),
    "|X",
  );
});

test("a block word alone on its line takes the line with it", async () => {
  const template =
    "<ul>\n  <== each tags\n  <== if is-first\n  <li>1\n  <== else\n  <li>2\n  <== /if\n  <== /each\n</ul>\n";
  equal(await pageOf(template, post("tags: a, b"), {}, RAW), "<ul>\n  <li>1\n  <li>2\n</ul>\n");
});

test("blocks work in attributes, tags, URLs and scripts, with each place's escaping", async () => {
  const html = await pageOf(
    '<a class="x<== if on y<== /if" <== if on title="<== title" id=z<== /if href="<== if off /a <== else /b <== /if">' +
      '<script type="application/json">[<== each tags "<== tag-name"<== unless is-last ,<== /unless<== /each]</script>',
    post('title: a "b"\non: 1\noff:\ntags: [\'"\', </script>]'),
    {},
  );
  const [{ class: names, title, id, href }] = elements(html, "a");
  deepEqual([names, title, id, href], ["x y", 'a "b"', "z", "/b"]);
  deepEqual(JSON.parse(elements(html, "script")[0].text), ['"', "</script>"]);
});

test("keys named like block words, and brackets that are no options, keep their meaning", async () => {
  const head = "end: E\nelse: L\nif: I\neach: £3\nunless: U\nindex: 7\nvalue: V\ntags: t\nfn: go";
  equal(
    await onPage(
      "<== end <== else <== if so, <== each per item <== unless. <== fn() <== fn(s)",
      head,
    ),
    "E L I so, £3 per item U. go() go(s)",
  );
  const partials = {
    "partials/attrs.html": "hidden",
    "partials/t.html": "<== index<== value",
    "partials/f.js": "(f)",
  };
  equal(
    await onPage(
      '<div <== attrs.html class="x"><== t.html tags<script><== f.js()</script>',
      head,
      partials,
    ),
    '<div hidden class="x">7V<script>(f)()</script>',
  );
  equal(await onPage("<== if end <== each per item<== /if", head), "£3 per item");
});

test("each takes posts with a count, where and sort, and has an else", async () => {
  const titles = (rest) => expand(`<== each ${rest} <== title<== else none<== /each`, BLOG);
  equal(await titles("blog"), "Apple Cherry banana");
  equal(await titles("blog 2 sort title"), "Apple banana");
  equal(await titles("blog 1 where kind = link sort title desc"), "Cherry");
  equal(await titles("blog sort rank"), "Cherry Apple banana");
  equal(await titles("blog sort date 1"), "banana");
  equal(await titles("blog where kind != link"), "banana");
  equal(await titles("blog where tags = X"), "Apple");
  equal(await titles("blog 1 where image"), "banana");
  equal(await titles("blog.tags.y sort title desc"), "Cherry Apple");
  equal(await titles("blog where kind = none"), "none");
});

test("each gives index, is-first, is-last and is-current, and page reads the page's post", async () => {
  const template = "<== each blog <== index<== if is-first F<== /if<== if is-last L<== /if" +
    "<== if is-current *<== /if <== title/<== page.title;<== /each|<== each blog.tag0 <== title<== /each";
  equal(
    squeeze(await output("blog/b.html", { ...BLOG, "static/blog.page.html": template })),
    "1 F Apple/Cherry; 2 * Cherry/Cherry; 3 L banana/Cherry;| Apple",
  );
});

test("each takes tags, and lists of texts and of maps in front matter", async () => {
  const head = "title: T\ntags: a, b\nsteps: [mix, 'rest, then bake']\none: Me\n" +
    "links:\n  - title: L\n    by: [p, q]\n  - href: /x";
  equal(await onPage("<== each tags <== tag-name=<== value<== /each", head), "a=a b=b");
  equal(
    await onPage("<== each steps [<== value]<== /each<== each one <== value<== /each", head),
    "[mix] [rest, then bake] Me",
  );
  equal(
    await onPage(
      "<== each links [<== title|<== href|<== page.title<== each by <== value<== /each]<== /each",
      head,
    ),
    "[L||T p q] [|/x|T]",
  );
});

test("a tag index and an archive come from blog.tags and blog.years", async () => {
  const files = { ...BLOG, "static/blog.list.html": "" };
  equal(
    await expand("<== each blog.tags <== tag-name <== tag-count <== tag-url<== /each", files),
    "x 1 /blog/tags/x/page-1.html y 2 /blog/tags/y/page-1.html",
  );
  equal(await expand("<== each blog.tags 1 sort tag-count desc <== tag-name<== /each", files), "y");
  equal(
    await expand("<== each blog.years <== year:<== year.html<== /each", {
      ...files,
      "partials/year.html": "<== each items <== title<== /each",
    }).then((text) => text.replace(":", ": ").replace(/\s+/g, " ")),
    "2021: Apple 2020: Cherry banana",
  );
});

test("the first each of a list's own posts paginates, after its where", async () => {
  using project = site({
    ...posts(5, "blog", (n) => `odd: ${n % 2 === 1}\ntags: t`),
    "static/blog.list.html":
      "<== each items 2 where odd <== title<== /each|<== each blog 1 <== title<== /each|" +
      "<== each page-numbers <== page-n <== href<== if is-current *<== /if<== /each",
  });
  await project.build();
  equal(
    squeeze(project.read("blog/index.html")),
    "P5 P3| P5| 1 /blog/page-1.html * 2 /blog/page-2.html",
  );
  equal(
    squeeze(project.read("blog/tags/t/page-2.html")),
    "P1| P5| 1 /blog/tags/t/page-1.html 2 /blog/tags/t/page-2.html *",
  );
  await project.write({ "static/blog.list.html": "<== each items where intro <== /each" })
    .fails(/list.html:1:1: error: .*"intro"/);
});

test("an open block and a stray or mismatched closer are errors that show both places", async () => {
  const refusal = (text, pattern) => failure(pattern, { "static/a.html": text });
  await refusal(
    "a\n<== if title\nb\n",
    /a.html:2:1: error: "<== if title" is never closed[^]*a.html:3:2: .*file ends/,
  );
  await refusal(
    "<== each tags\n<== /if",
    /a.html:2:1: error: "<== \/if" cannot close "<== each tags"[^]*a.html:1:1: /,
  );
  await refusal("<== if a\n<== each b\n<== /if\n<== /each", /a.html:3:1: error: [^]*a.html:2:1: /);
  await refusal("x <== /each", /a.html:1:3: error: "<== \/each" closes nothing/);
  await refusal("<== else", /a.html:1:1: error: .*stands in no if/);
  await refusal("<== if a\n<== else\n<== else\n<== /if", /a.html:3:1: error: [^]*a.html:2:1: /);
});

test("what a block cannot mean gets a warning", async () => {
  const said = (text) => warnings({ ...BLOG, "static/blog.page.html": text });
  match(await said("<== if kind and rank\n<== /if"), /1:1: warning: a condition cannot have "and"/);
  match(await said("<== if titel x<== /if"), /nothing defines "titel"[^]*did you mean "title"/);
  match(await said("<== each blgo x<== /each"), /no category or group is named "blgo"[^]*"blog"/);
});

test("--check gives the line of a link in any branch, and -E leaves blocks as they stand", async () => {
  const template =
    '<== if title\n<== unless title\nx\n<== else\n  <a href="/gone">\n<== /unless\n<== /if\n';
  using project = site({ ...posts(1), "static/blog.page.html": template });
  match((await project.run(["--check"])).stderr, /blog.page.html:5:12: error: dead link "\/gone"/);
  await project.build(["-E"]);
  equal(project.read("blog.page.html"), template);
});
