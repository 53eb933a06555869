import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { output, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const PAGE = { "static/content.page.html": "<== body" };
const extras = (names) => ["--set", `markdown=${names}`];

async function rendered(markdown, names = "", files = {}) {
  const html = await output(
    "a.html",
    { ...PAGE, "content/a.md": markdown, ...files },
    extras(names),
  );
  return html.replace(/(?<=>)\n(?=<|$)/g, "");
}

/** Renders each key as a paragraph of one post, and compares it with its value. */
async function assertParagraphs(expected, names, files) {
  const html = await rendered(Object.keys(expected).join("\n\n"), names, files);
  deepEqual(html.slice(3, -4).split("</p><p>"), Object.values(expected));
}

test("a sound or a film gets a player, however it is written", () =>
  assertParagraphs(
    {
      "![A clip](clip.mp4)": '<video src="/images/clip.mp4" controls aria-label="A clip"></video>',
      '![](a.MP3#t=5 "Hi")': '<audio src="/a.MP3#t=5" controls title="Hi"></audio>',
      "![](https://a.example/b.webm?c=d&e)":
        '<video src="https://a.example/b.webm?c=d&amp;e" controls></video>',
      "![](https://a.example/b.png?c=d.mp4)": '<img src="https://a.example/b.png?c=d.mp4" alt="">',
      "![](My film.mov)": '<video src="/My%20film.mov" controls></video>',
      "![](clip.mp4){width=300 loop}":
        '<video src="/images/clip.mp4" controls width="300" loop=""></video>',
      "![[clip.mp4|300]]": '<video src="/images/clip.mp4" controls width="300"></video>',
    },
    "wikilinks",
    { "content/images/clip.mp4": "", "content/a.MP3": "", "content/My film.mov": "" },
  ));

test("a player is neither a post's image nor part of its intro, and works in a feed", async () => {
  using project = site({
    "static/blog.page.html": "[<== image] <== intro <== body",
    "content/blog/a.md": post(
      "date: 2020-01-01",
      "![A clip](c.mp4)\n*A caption*\n\nHear ![this](s.ogg)\n![[c.mp4]]\nnow.\n\n![](i.svg)",
    ),
    "content/blog/b.md": "![](gone.mp4) ![[gone.mp3]]",
    "content/blog/d.md": post("image: c.mp4"),
    "content/blog/c.mp4": "",
    "content/blog/s.ogg": "",
    "content/blog/i.svg": "<svg></svg>",
  });
  const { stderr } = await project.build([...extras("wikilinks"), "--set", "feed-content=full"]);
  match(project.read("blog/a.html"), /^\[\/blog\/i.svg\] <p>Hear this now.<\/p>/);
  match(project.read("blog/index.xml"), /video src=\S+https:\/\/example.com\/blog\/c.mp4/);
  match(stderr, /b.md:1:5: warning: cannot find the video "gone.mp4"/);
  match(stderr, /d.md:2:8: warning: "c.mp4" is no picture/);
  match(stderr, /cannot find the audio "gone.mp3"/);
});

const NO_MARKS = {
  "If a == b and c == d": "If a == b and c == d",
  "If a==b and c==d": "If a==b and c==d",
  'If f(x)==1 or "a"=="b" or g(y)==(2)': "If f(x)==1 or &quot;a&quot;==&quot;b&quot; or g(y)==(2)",
  "`==a==` and <code>==b==</code>": "<code>==a==</code> and <code>==b==</code>",
  "`a`==`b` or `c`==`d`": "<code>a</code>==<code>b</code> or <code>c</code>==<code>d</code>",
  "Write <==title and ==>home, or ==>a<== b":
    "Write &lt;==title and ==&gt;home, or ==&gt;a&lt;== b",
  "Both ===this=== and \\==that==": "Both ===this=== and ==that==",
  "Operators (==, !=) and (==)": "Operators (==, !=) and (==)",
  "Keys YQ== and Yg==": "Keys YQ== and Yg==",
};

test("== marks whole words, and no comparison, arrow or code", () =>
  assertParagraphs({
    "==This==, (==that==) and ==a = b==.":
      "<mark>This</mark>, (<mark>that</mark>) and <mark>a = b</mark>.",
    "==**a** `b`== **==c==**":
      "<mark><strong>a</strong> <code>b</code></mark> <strong><mark>c</mark></strong>",
    "这是==重点==内容": "这是<mark>重点</mark>内容",
    "==two\nlines== ==open": "<mark>two\nlines</mark> ==open",
    ...NO_MARKS,
  }, "mark"));

test("a term and the lines after it that start with a colon are a definition list", async () => {
  const expected = {
    "Rye\n: A *grain*,\n  wrapped\n: A drink,\nlazily\n\n: Another":
      "<dl><dt>Rye</dt><dd>A <em>grain</em>,\nwrapped</dd><dd>A drink,\nlazily</dd>" +
      "<dd><p>Another</p></dd></dl>",
    "A\nB\n: One\nC\n: Two\n\nD\n: Three\n\nEnd":
      "<dl><dt>A</dt><dt>B</dt><dd>One</dd><dt>C</dt><dd>Two</dd><dt>D</dt><dd>Three</dd></dl>" +
      "<p>End</p>",
    "A\n:   One\n\n    - x\n\n        code":
      "<dl><dt>A</dt><dd><p>One</p><ul><li><p>x</p><p>  code</p></li></ul></dd></dl>",
    "- A\n  : One\n\n> B\n> : Two": "<ul><li><dl><dt>A</dt><dd>One</dd></dl></li></ul>" +
      "<blockquote><dl><dt>B</dt><dd>Two</dd></dl></blockquote>",
    "# A\n: No term\n\n```\nA\n: b\n```":
      '<h1 id="a">A</h1><p>: No term</p><pre><code>A\n: b\n</code></pre>',
  };
  for (const [markdown, html] of Object.entries(expected)) {
    equal(await rendered(markdown, "definitions"), html);
  }
});

test("with breaks, each line end in prose is one break", () =>
  assertParagraphs({
    "One\n*two\nthree*\n`four\nfive`": "One<br><em>two<br>three</em><br><code>four five</code>",
    "One  \ntwo<br>\nthree\\\nfour": "One<br>two<br>\nthree<br>four",
  }, "breaks"));

test("syntax whose extra is off is told of once, and nothing else is", async () => {
  const text = "`==a==`\n\nSo ==this== and ==that==.\n\nRye\n: A grain\n\n![[b]]";
  const files = { ...PAGE, "content/a.md": text, "content/b.md": text };
  const said = await warnings(files, extras("wikilinks"));
  deepEqual(said.match(/^\S.*/gm), [
    'content/a.md:3:4: warning: "==this==" is shown as typed, because the extra mark is off',
    'content/a.md:6:1: warning: ": A grain" is shown as typed, because the extra definitions is off',
    'content/a.md:8:1: warning: "![[b]]" is only a link, because the extra embeds is off',
  ]);
  const prose = [
    ...Object.keys(NO_MARKS),
    "```\nA\n: b\n```",
    "Il faut pour ce pain quatre choses, que voici dans le bon ordre\n: farine et eau",
    "![[menu.pdf]] `![[b]]`",
  ];
  equal(await warnings({ ...PAGE, "content/a.md": prose.join("\n\n") }, extras("wikilinks")), "");
});

test("a diagram gets a warning unless a script on its page loads Mermaid", async () => {
  using project = site({
    "content/a.md": "Text\n\n```mermaid\ngraph LR; A --> B\n```",
    "static/js/main.js": 'import "./draw.js";',
    "static/js/draw.js": "globalThis.mermaid.run();",
    "static/js/other.js": "alert(1);",
  });
  const saidWith = async (markup) => {
    project.write({ "static/content.page.html": `<== body ${markup}` });
    return (await project.build(["-b", "_1"])).stderr;
  };
  const undrawn = /^content\/a.md:3:1: warning: no script on the page loads Mermaid/;
  match(await saidWith(""), undrawn);
  match(await saidWith('<script src="/js/other.js"></script>'), undrawn);
  match(await saidWith('<script type="application/ld+json">"Mermaids"</script>'), undrawn);
  equal(await saidWith('<script src="https://a.example/mermaid.min.js"></script>'), "");
  equal(await saidWith('<script type="module">import "https://a.example/mermaid"</script>'), "");
  equal(await saidWith('<script type="module">import "./js/main.js"</script>'), "");
  const local = '<script type="module" src="==>js/main.js"></script>';
  equal(await saidWith(local), "");
  project.write({ "static/js/draw.js": "alert(2);" });
  match(await saidWith(local), undrawn);
});

test("body(untitled) leaves out a heading that is the title, and no section", async () => {
  const expected = {
    "# It's hot :bread:\n\nText": '<span id="its-hot-bread"></span><p>Text</p>',
    "## Soup {#top}\n\nText": '<span id="top"></span><p>Text</p>',
    "Text\n\n# Soup": '<p>Text</p>\n<span id="soup"></span>',
    [post("title: Soup", "# Soup\n\nText")]: '<span id="soup"></span><p>Text</p>',
    [post("title: Stew", "# Soup")]: '<h1 id="soup">Soup</h1>',
    "Text\n\n## Soup": '<p>Text</p>\n<h2 id="soup">Soup</h2>',
  };
  for (const [text, html] of Object.entries(expected)) {
    const files = { "static/content.page.html": "<== body(untitled)", "content/a.md": text };
    equal(await output("a.html", files, extras("emoji smart-quotes")), html);
  }
});

test("in the starter, a typed name gets a plain URL, and a title is shown once", async () => {
  using project = site();
  project.write({ static: null });
  await project.run(["--init"]);
  const expected = {
    "My Second Post!": ["My Second Post!.md", "my-second-post"],
    "my second post": ["my second post.md", "my-second-post-2"],
    "C++ & Ünïcode: why?": ["C++ & Ünïcode why.md", "c-unicode-why"],
    "你好，世界": ["你好，世界.md", "你好-世界"],
  };
  for (const name of Object.keys(expected)) await project.run(["--new", `blog/${name}`]);
  project.write({ "content/blog/h.md": "# Heading\n\nText", "content/h.md": "# Heading" });
  const { stderr, site: { posts } } = await project.build(["-D"]);
  equal(stderr, "");
  for (const [name, [file, slug]] of Object.entries(expected)) {
    const { url, document } = posts.find((it) =>
      it.document.source.normalize().endsWith(`/${file}`)
    );
    deepEqual([url, document.title.toLowerCase()], [`blog/${slug}/`, name.toLowerCase()]);
  }
  for (const page of ["blog/h/index.html", "h/index.html"]) {
    equal(project.read(page).match(/<h1/g).length, 1);
  }
  await project.run(["--new", "notes/No Pattern"]);
  doesNotMatch(project.read("notes/No Pattern.md", "content"), /slug/);
});

test("line-numbers numbers each block of code that does not refuse", async () => {
  using project = site({
    "static/content.page.html": "<== body",
    "content/a.md": "```js\na\nb\n```\n\n```js linenos=false\nc\n```\n\n```mermaid\nd\n```",
  });
  await project.build(["--set", "markdown=line-numbers"]);
  deepEqual(project.read("a.html").match(/data-line="\d+"/g), ['data-line="1"', 'data-line="2"']);
});
