import { deepEqual, equal, match, ok } from "./support/assert.js";
import { elements, xmlTexts } from "./support/parsers.js";
import { failure, pageOf, post, posts, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const RAW = ["--set", "minify=false"];

test("a partial sees its arguments: texts, and values by name", async () => {
  const partials = {
    "partials/card.html": "[<== label|<== text|<== deep.html<== each list <== value<== /each]",
    "partials/deep.html": "<== label",
  };
  equal(
    await pageOf(
      '<== card.html(label="<A> \\"b\\"" text=title)<== card.html(\n  label=“c”, text=body list=parts\n)',
      post("title: T&\nparts: [1, 2]\nlabel: own", "*x*"),
      partials,
    ),
    "[&lt;A&gt; &quot;b&quot;|T&amp;|&lt;A&gt; &quot;b&quot;][c|<p><em>x</em></p>|c 1 2]",
  );
  await failure(/a.html:2:3: error: cannot read the arguments of "card.html": this quote/, {
    ...partials,
    "static/a.html": '<== card.html(\na="b)',
  });
});

test("inside a loop over posts, a post's own values win over arguments", async () => {
  const files = { "partials/box.html": "<== title:<== each blog <== title/<== label<== /each" };
  equal(
    await pageOf('<== box.html(title="Latest" label="L")', post("title: A"), files),
    "Latest: A/L",
  );
});

test("a call wraps, layouts nest, and what is wrapped sees the values of its own place", async () => {
  const partials = {
    "partials/base.html": "<title><== heading</title>\n<main>\n<== inner\n</main>\n",
    "partials/post.html":
      "<== base.html(heading=title)\n<article><== inner</article>\n<== /base.html\n",
  };
  equal(
    await pageOf(
      '<== post.html(title="Outer")\n<== title\n<== /post.html\nend',
      post("title: Own"),
      partials,
      RAW,
    ),
    "<title>Outer</title>\n<main>\n<article>Own</article>\n</main>\nend",
  );
});

test("what is wrapped is escaped for where the partial places it, and may be absent", async () => {
  const partials = {
    "partials/j.html": '<script>"<== inner"</script>',
    "partials/o.html": "(<== if inner <== inner<== else none<== /if)",
  };
  equal(
    await pageOf(
      "<== j.html()<== title<== /j.html<== o.html()<== o.html()x<== /o.html",
      post('title: a"'),
      partials,
    ),
    '<script>"a\\""</script>( none)( x)',
  );
  match(
    await warnings({ ...partials, "static/a.html": "<== j.html()" }),
    /a.html:1:1: warning: .*never closed/,
  );
});

test("a list paginates inside a layout, and a link in an argument is checked where it stands", async () => {
  using project = site({
    ...posts(3),
    "static/blog.list.html":
      '\n<== layout.html(up="/gone")<== each items 2 <== title<== /each<== /layout.html',
    "partials/layout.html": '<a href="<== up"></a><== inner',
  });
  await project.build();
  equal(project.read("blog/page-2.html"), '<a href="/gone"></a> P1');
  match((await project.run(["--check"])).stderr, /blog.list.html:2:\d+: error: dead link "\/gone"/);
});

test("options show any date in the site's language", async () => {
  const inLanguage = (language, template, more = "") =>
    pageOf(template, post("date: 2024-03-05T23:30:00-08:00\nseen: 1 Feb 2021"), {
      "static/index.html": `<tino-meta name="language" content="${language}">${more}`,
    });
  equal(
    await inLanguage(
      "en-GB",
      '<== date(long)|<== date(short)|<== date(year)|<== date(month)|<== seen(iso)|<== date(format="ddd D MMM YYYY, HH:mm")',
    ),
    "5 March 2024|5 Mar 2024|2024|March|2021-02-01|Tue 5 Mar 2024, 23:30",
  );
  equal(await inLanguage("de", "<== date(long)"), "5. März 2024");
  equal(await inLanguage("ja", "<== date(long)"), "2024年3月5日");
  equal(
    await inLanguage("ru", '<== date(format="D MMMM")|<== date(format="MMMM")'),
    "5 марта|март",
  );
  const months = '<tino-meta name="months" content="a, b, Mawrth, d, e, f, g, h, i, j, k, l">';
  equal(await inLanguage("cy", "<== date(long)", months), "5 Mawrth 2024");
});

test("a language without month names gives English and a warning, whatever the machine's", async () => {
  for (const language of ["cy", "az"]) {
    using project = site({
      "static/index.html": `<tino-meta name="language" content="${language}">`,
      "static/blog.page.html": "<== date(month)",
      ...posts(1),
    });
    match(
      (await project.run([], { LC_ALL: "de_DE.UTF-8", LANG: "de_DE.UTF-8" })).stderr,
      /does not know the months/,
    );
    equal(project.read("blog/p1.html"), "January");
  }
});

test("absolute, max, url and text change a value, and a slip in one is pointed out", async () => {
  const text = post(
    "title: Q&A #1\ndescription: One two, three four\nfile: a b.pdf\nout: https://x.example/",
    "*A* b",
  );
  const base = { "static/index.html": '<tino-meta name="url" content="https://example.com/n/">' };
  equal(
    await pageOf("<== href(absolute) <== file(absolute) <== out(absolute)", text, base),
    "https://example.com/n/blog/a.html https://example.com/n/blog/a%20b.pdf https://x.example/",
  );
  equal(
    await pageOf(
      '<== description(max=12)|<== description(max=99)|<== body(text)-x|<a href="?t=<== title(url)">',
      text,
    ),
    'One two…|One two, three four|A b-x|<a href="?t=Q%26A%20%231">',
  );
  const files = { "content/blog/a.md": text };
  match(
    await warnings({ ...files, "static/blog.page.html": "<== date(lnog)" }),
    /"lnog" is not an option[^]*"long"/,
  );
  match(
    await warnings({ ...files, "static/blog.page.html": "<== title(long)" }),
    /cannot show "Q&A #1" in content\/blog\/a.md as a date/,
  );
  await failure(/max takes a number/, { ...files, "static/blog.page.html": "<== title(max=x)" });
});

const CALLS = {
  "static/index.html":
    '<tino-meta name="url" content="https://example.com/n/"><tino-meta name="tino:feed-content" content="full">',
  "static/blog.page.html": "<== body",
  "static/all.html": "<== each blog <== body<== /each",
  "partials/figure.html":
    '<figure><img src="<== src"><a href="==>all.html"><== caption, <== title</a></figure>\n',
  "partials/note.html": "<aside><== inner</aside>\n",
  "content/blog/trip/jar.jpg": "",
  "content/blog/trip/index.md": post(
    "title: Trip",
    'Go.\n\n<== figure.html(src="jar.jpg" caption="Day <3")\n\n<== note.html()\n*Mind*\n<== /note.html\n\n`<== note.html()` <== title <== note.html',
  ),
  "content/blog/other.md": "Plain.",
};

test("a post calls partials, whose URLs work on its page, on lists and in feeds", async () => {
  using project = site(CALLS);
  equal((await project.build()).stderr, "");
  const [inFeed] = xmlTexts(project.read("blog/index.xml"), "content:encoded").filter((it) =>
    it.includes("figure")
  );
  for (
    const [html, origin] of [[project.read("blog/trip/index.html"), ""], [
      project.read("all.html"),
      "",
    ], [inFeed, "https://example.com"]]
  ) {
    equal(elements(html, "img")[0].src, `${origin}/n/blog/trip/jar.jpg`);
    deepEqual(elements(html, "a")[0], { href: `${origin}/n/all.html`, text: "Day <3, Trip" });
    match(html, /<aside>\s*<p><em>Mind<\/em><\/p>\s*<\/aside>/);
    ok(elements(html, "p").some(({ text }) => text === "<== note.html() <== title <== note.html"));
  }
});

test("editing a called partial remakes just the outputs that show it, and --explain names it", async () => {
  using project = site(CALLS);
  await project.build();
  const { written, rendered } = await project.write({
    "partials/note.html": "<div><== inner</div>",
  }).build();
  deepEqual([written.toSorted(), rendered], [
    ["all.html", "blog/index.xml", "blog/trip/index.html"],
    3,
  ]);
  match((await project.run(["--explain", "/blog/trip/"])).stdout, /source +partials\/figure.html/);
});

test("a called partial may show other posts, and follows their changes", async () => {
  using project = site({
    "static/content.page.html": "<== body",
    "content/now.md": "<== latest.html()",
    "partials/latest.html": "<== each blog 1 <== intro<== /each",
    ...posts(40),
  });
  await project.build();
  equal(project.read("now.html").trim(), "<p>Text 40.</p>");
  await project.write({ "content/blog/p40.md": post("date: 2021-01-01", "New.") }).build();
  equal(project.read("now.html").trim(), "<p>New.</p>");
});

test("a faulty call in a post is reported at its line", async () => {
  const withBody = (body) => ({
    ...CALLS,
    "content/blog/a.md": post("title: A", body),
    "partials/loop.html": "<== body",
  });
  await failure(
    /a.md:6:1: error: cannot find the partial "figur.html"[^]*"figure.html"/,
    withBody("x\n\n<== figur.html()"),
  );
  await failure(
    /a.md:4:1: error: "loop.html" shows the part of the post that calls it/,
    withBody("<== loop.html()"),
  );
  match(
    await warnings(withBody('<== figure.html(src="x.png" captoin="y")')),
    /a.md:4:\d+: warning: cannot find the image "x.png"/,
  );
  match(
    await warnings(withBody('<== figure.html(captoin="y")')),
    /a.md:4:1: warning: .*does not use "captoin"/,
  );
  match(
    await warnings(withBody("<== figure.html(src=jar.jpg)")),
    /a.md:4:1: warning: .*"jar.jpg"[^]*quotes/,
  );
});
