import { deepEqual, equal, match } from "./support/assert.js";
import { elements } from "./support/parsers.js";
import { failure, output, pageOf, post, posts, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const expand = (text, more = {}, flags = []) =>
  output("a.html", { "static/a.html": text, ...more }, flags);
const ITEM = {
  "partials/item.li.html": "[<== title]",
  "partials/blog.item.li.html": "(<== title)",
};

test("a partial is set in once or n times, on its own line or within one", async () => {
  const partials = {
    "partials/x.html": "X\n",
    "partials/deep/y.html": "<== x.html!",
    "partials/i.svg": "<svg/>",
  };
  equal(await expand("<== x.html\n<== x.html 3\n<== x.html 0.", partials), "X X X X .");
  equal(
    await expand('<a title="<== deep/y.html"><==i.svg</a>', partials),
    '<a title="X!"><svg/></a>',
  );
  equal(await expand("<== x.html 3px <== x.html all-in", partials), "X 3px X all-in");
});

test("the static tree is replicated, and only its HTML is expanded", async () => {
  using project = site({
    "static/a/b/c.html": "<== x.html",
    "static/a/t.txt": "<== x.html",
    "partials/x.html": "X",
  });
  await project.build();
  deepEqual([project.read("a/b/c.html"), project.read("a/t.txt")], ["X", "<== x.html"]);
});

test("a name ends before trailing punctuation, and a bare or escaped tag is text", async () => {
  const text = "by <== author. <== author/<== Author: <== author if so <==> <== \\<== author \\==>";
  equal(await pageOf(text, post("author: Me")), "by Me. Me/Me: Me if so <==> <== <== author ==>");
});

test("item inclusions take the newest posts: one, n or all", async () => {
  const files = {
    ...posts(3),
    ...posts(1, "blog/news"),
    ...ITEM,
    "partials/blog.news.item.li.html": "N",
  };
  equal(await expand("<== blog.item.li.html", files), "(P3)");
  equal(await expand("<== blog.item.li.html 2", files), "(P3)(P2)");
  equal(
    await expand("<== blog.item.li.html 9|<== blog.news.item.li.html 5", files),
    "(P3)(P2)(P1)|N",
  );
  equal(await expand("<== blog:item.li.html all", files), "[P3][P2][P1]");
});

test("tags repeats any partial for each tag of the post, in pages and in items", async () => {
  const files = {
    "partials/item.tag.html": "<== tag-name=<== tag-url;",
    "partials/t.html": "#<== tag-name",
    "static/blog.list.html": "",
  };
  const text = post('tags: [ "a b", "c" ]');
  equal(
    await pageOf("<== item.tag.html tags", text, files),
    "a b=/blog/tags/a%20b/page-1.html;c=/blog/tags/c/page-1.html;",
  );
  equal(
    await expand("<== blog:item.html", {
      ...files,
      "content/blog/a.md": text,
      "partials/item.html": "<== t.html tags",
    }),
    "#a b#c",
  );
});

test("tag0 and tag1 select by the post's own tags, and leave the post out", async () => {
  const files = { ...posts(4, "blog", (n) => `tags: ${n % 2 ? "odd" : "even"}`), ...ITEM };
  const text = post("date: 2021-01-01\ntags: odd, even");
  equal(await pageOf("<== blog.tag0:item.li.html 3", text, files), "[P3][P1]");
  equal(await pageOf("<== blog.tag0.item.li.html", text, files), "(P3)");
  equal(
    await pageOf("<== blog.tag1:item.li.html all|<== blog.tag2:item.li.html", text, files),
    "[P4][P2]|",
  );
  equal(await expand("<== blog.tags.EVEN:item.li.html 3", files), "[P4][P2]");
});

test("if and unless test whether a value is empty, after any count", async () => {
  const text = "<== x.html 2 if a|<== x.html if b|<== x.html unless tags|<== x.html unless a";
  equal(await pageOf(text, post("a: yes\nb:"), { "partials/x.html": "X" }), "XX||X|");
});

test("the path tag is the way to the root", async () => {
  const text =
    '<a href="==>assets/logo.svg"></a><a href="==>"></a><a href="==>#top"></a><a href="==>/x"></a>';
  const hrefs = (html) => elements(html, "a").map((link) => link.href);
  const files = { "static/blog.news.page.html": text, "content/blog/news/a.md": "" };
  deepEqual(hrefs(await output("blog/news/a.html", files)), [
    "../../assets/logo.svg",
    "../../",
    "../../#top",
    "../../x",
  ]);
  deepEqual(hrefs(await expand(text)), ["assets/logo.svg", "./", "./#top", "./x"]);
  deepEqual(hrefs(await output("404.html", { "static/404.html": text })), [
    "/assets/logo.svg",
    "/",
    "/#top",
    "/x",
  ]);
  deepEqual(
    hrefs(
      await pageOf('<a href="==><== href"></a><a href="==><== file"></a>', post("file: x.pdf")),
    ),
    ["/blog/a.html", "../x.pdf"],
  );
});

test("totals and extras count the whole file, wherever they stand", async () => {
  const text =
    "<== blog.extra <== blog.total <== blog.available <i <== blog.total-attr <== blog.extra-attr>" +
    "<== blog.item.li.html 2<== blog:item.li.html 3";
  equal(
    await expand(text, { ...posts(7), ...ITEM }),
    '4 7 7 <i data-type-total="7" data-type-extra="4">(P7)(P6)[P7][P6][P5]',
  );
});

test("a key that a post lacks falls back on the project's, but not in an item", async () => {
  const files = {
    "static/index.html":
      '<tino-meta name="author" content="Site"><tino-meta name="title" content="T">',
    "partials/item.html": "[<== author|<== site.author]",
  };
  equal(
    await pageOf("<== author <== title <== site.title <== blog:item.html", "", files),
    "Site a T [|Site]",
  );
});

test("an undefined name or type is empty with a warning, and a merely absent key is silent", async () => {
  match(
    await warnings({ "static/a.html": "\n <== nothing" }),
    /a.html:2:2: warning: nothing defines "nothing"/,
  );
  match(
    await warnings({ "static/a.html": "<== docs:item.li.html", ...ITEM }),
    /no category or group is named "docs"/,
  );
  equal(
    await warnings({
      "static/blog.page.html": "<== mood",
      ...posts(2, "blog", (n) => n > 1 ? "mood: ok" : ""),
    }),
    "",
  );
});

test("values are escaped for text, attributes, scripts and JSON-LD", async () => {
  const title = `The "<dialog>" tag & me's </script> \\ $& \${x}`;
  const html = await pageOf(
    `<title><== title</title><h1 title='<== title' lang=<== title><== title</h1>` +
      `<script type="application/ld+json">{"a": "<== title", "b": "<== body"}</script>` +
      "<script>['<== title', `<== title`]</script><meta content=\"<== body\">",
    post(`title: ${title}`, 'A "[b](/b)".'),
  );
  const [heading] = elements(html, "h1");
  const [json, script] = elements(html, "script");
  deepEqual(
    [elements(html, "title")[0].text, heading.text, heading.title, heading.lang],
    Array(4).fill(title),
  );
  deepEqual(JSON.parse(json.text), { a: title, b: '<p>A &quot;<a href="/b">b</a>&quot;.</p>' });
  deepEqual(new Function(`return ${script.text}`)(), [title, title]);
  equal(elements(html, "meta")[0].content, '<p>A "<a href="/b">b</a>".</p>');
});

test("a partial is escaped for the place that includes it", async () => {
  const files = {
    "partials/t.html": "<== title",
    "partials/open.html": '<script type="application/json">',
  };
  const html = await pageOf(
    '<== t.html<== open.html"<== t.html"</script>',
    post('title: a "b"'),
    files,
  );
  equal(html, 'a &quot;b&quot;<script type="application/json">"a \\"b\\""</script>');
});

test("inserted values are never scanned for directives", async () => {
  const html = await pageOf(
    "<h1><== title</h1><== body",
    post("title: <== nav.html", "```\nx ==> y <== nav.html\n```"),
  );
  deepEqual([elements(html, "h1")[0].text, elements(html, "code")[0].text], [
    "<== nav.html",
    "x ==> y <== nav.html\n",
  ]);
});

test("a cycle, a missing partial and a path out of partials/ are errors", async () => {
  const cycle = {
    "static/p.html": "<== a.html",
    "partials/a.html": "<== b.html",
    "partials/b.html": "<== a.html",
  };
  await failure(/b.html:1:1: error: .*cycle: a.html -> b.html -> a.html/, cycle);
  await failure(/cannot find the partial "icon.svg"/, { "static/p.html": "<== icon.svg" });
  await failure(/a path below partials\//, {
    "static/p.html": "<== ../secret.html",
    "secret.html": "",
  });
  await failure(/does not say which posts to show/, {
    "static/p.html": "<== item.li.html 3",
    ...ITEM,
  });
});

test("an inclusion that is shared between pages still shows each page's own values", async () => {
  using project = site({
    ...posts(2),
    ...posts(1, "blog/deep"),
    "static/blog.page.html": "<== blog:item.a.html <== blog:item.b.html",
    "partials/item.a.html": "<== title@<== page-url",
    "partials/item.b.html": "==>x",
  });
  await project.build();
  deepEqual(
    ["p1", "p2", "deep/p1"].map((name) => project.read(`blog/${name}.html`)),
    ["P2@/blog/p1.html ../x", "P2@/blog/p2.html ../x", "P2@/blog/deep/p1.html ../../x"],
  );
});
