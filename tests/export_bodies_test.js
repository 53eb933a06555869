import { bloggerBody } from "../src/importer/exports/bodies/blogger.ts";
import { ghostBody } from "../src/importer/exports/bodies/ghost.ts";
import { mediumBody } from "../src/importer/exports/bodies/medium.ts";
import { plainText } from "../src/importer/exports/bodies/plain_text.ts";
import { substackBody } from "../src/importer/exports/bodies/substack.ts";
import { hasPrivateText, wordpressBody } from "../src/importer/exports/bodies/wordpress.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { test } from "./support/test.js";

const OPTIONS = { extras: [] };
const fence = (info, code) => "```" + `${info}\n${code}\n` + "```";
const YOUTUBE = '<== youtube.html(id="abc")';

async function assertAll(convert, pairs) {
  for (const [stored, markdown] of pairs) {
    equal((await convert(stored, OPTIONS)).markdown.trimEnd(), markdown);
  }
}

const FILES = { 1: { url: "/a.jpg", alt: "A" }, 2: { url: "/b.jpg", caption: "Bee" } };
const REUSABLE = { 7: "<p>Shared</p>", 8: '<p>Once</p><!-- wp:block {"ref":8} /-->' };
const BLOG = {
  attachment: (id) => FILES[id],
  attachmentsOf: (id) => id === "5" ? [FILES[1], { url: "/c.pdf" }] : [],
  reusable: (id) => REUSABLE[id],
};

const wordpress = (content, _, meta = {}) =>
  wordpressBody({ id: "5", content, meta: new Map(Object.entries(meta)) }, BLOG, OPTIONS);
const block = (name, html, data = "") =>
  `<!-- wp:${name} ${data}-->\n${html}\n<!-- /wp:${name} -->`;

test("WordPress: line ends are paragraphs and breaks, but not in blocks or in code", () =>
  assertAll(wordpress, [
    [
      "One\r\ntwo<br />\r\nthree\r\n\r\n<em>Four\n\nfive</em>",
      "One\\\ntwo\\\nthree\n\n*Four*\n\n*five*",
    ],
    [
      "<ul>\n<li>a</li>\n\n<li>b</li>\n</ul>\nc<!--more Go on-->d",
      "- a\n- b\n\nc\n\n<!--more-->\n\nd",
    ],
    ['<pre>a\n\n[b x="1"]</pre>', fence("", 'a\n\n[b x="1"]')],
    [block("paragraph", "<p>a\nb</p>"), "a b"],
    [block("verse", '<pre class="wp-block-verse">a\n  <b>b</b></pre>'), "a\\\n&nbsp;&nbsp;**b**"],
  ]));

test("WordPress: a split post becomes one", async () => {
  const { markdown, pages } = await wordpress("a<!--nextpage-->b\n<!--nextpage-->\nc");
  deepEqual([markdown, pages], ["a\n\nb\n\nc\n", 3]);
});

test("WordPress: code shortcodes and blocks keep their languages", () =>
  assertAll(wordpress, [
    [
      '[code language="js" highlight="2"]\na &lt; b\n\n  c[i]\n[/code]',
      fence("js {2}", "a < b\n\n  c[i]"),
    ],
    ["[csharp]List<T> a = b &amp; c;[/csharp]", fence("csharp", "List<T> a = b &amp; c;")],
    ["<pre>[sourcecode lang=ruby]a[/sourcecode]</pre>", fence("ruby", "a")],
    [block("syntaxhighlighter/code", "<pre>a</pre>", '{"language":"go"} '), fence("go", "a")],
  ]));

test("WordPress: captions and galleries", async () => {
  await assertAll(wordpress, [
    [
      '[caption id="x" width="600"]<img src="/a.jpg" alt="A" /> A leek[/caption]',
      '<== figure.html(src="/a.jpg" alt="A" caption="A leek")',
    ],
    [
      '[caption align="alignleft" caption="Old"]<img src="/a.jpg" width="90" />[/caption]',
      '<figure class="alignleft" style="width: 90px">\n\n![](/a.jpg)\n\n<figcaption>Old</figcaption>\n\n</figure>',
    ],
    [
      '[gallery ids="2, 1" link="none"]',
      '<div class="gallery">\n\n<== figure.html(src="/b.jpg" alt="" caption="Bee")\n\n![A](/a.jpg)\n\n</div>',
    ],
    ["[gallery]", "[![A](/a.jpg)](/a.jpg)"],
    ["[[gallery]]", "[gallery]"],
  ]);
  match((await wordpress('[gallery ids="9"]')).notes[0].message, /the export does not list/);
});

test("WordPress: addresses on their own line, and embeds", async () => {
  await assertAll(wordpress, [
    ["a\nhttps://www.youtube.com/watch?x=1&amp;v=abc\nb", `a\n\n${YOUTUBE}\n\nb`],
    ["[embed]https://youtu.be/abc?t=1m2s[/embed]", '<== youtube.html(id="abc" start="62")'],
    ["[youtube=http://youtube.com/watch?v=abc]", YOUTUBE],
    ["[vimeo 12]", '<== vimeo.html(id="12")'],
    ['[audio mp3="https://a.example/a.mp3"][/audio]', "![](https://a.example/a.mp3)"],
    ["See https://youtu.be/abc", "See https://youtu.be/abc"],
  ]);
  const tweet = "https://twitter.com/a/status/1234567";
  const stored = `<blockquote>Hi <a href="${tweet}">then</a></blockquote>`;
  equal(
    (await wordpress(tweet, OPTIONS, { _oembed_1f: stored })).markdown,
    `> Hi [then](${tweet})\n`,
  );
  const { markdown, notes } = await wordpress(`[embed]${tweet}[/embed]`);
  deepEqual([markdown, notes.length], [`<${tweet}>\n`, 1]);
});

test("WordPress: LaTeX and footnotes", async () => {
  await assertAll(wordpress, [
    ["If $latex a &lt; b&amp;s=2$ or [latex]c_1[/latex], pay $5", "If $a < b$ or $c_1$, pay $5"],
    ["[latexpage]So $x^2$", "So $x^2$"],
    ["a[ref]An <i>aside</i>[/ref]", "a[^1]\n\n[^1]: An *aside*"],
  ]);
  const marked = block(
    "paragraph",
    '<p>a<sup data-fn="9c" class="fn"><a href="#9c">1</a></sup></p>',
  );
  const footnotes = JSON.stringify([{ id: "9c", content: "Note" }, { id: "gone", content: "Old" }]);
  const { markdown, notes } = await wordpress(`${marked}<!-- wp:footnotes /-->`, OPTIONS, {
    footnotes,
  });
  deepEqual([markdown, notes], ["a[^1]\n\n[^1]: Note\n", []]);
});

test("WordPress: reusable blocks are put in, and dynamic ones are reported", async () => {
  const { markdown, notes } = await wordpress(
    '<!-- wp:block {"ref":7} /--><!-- wp:block {"ref":8} /--><!-- wp:latest-posts /-->' +
      block(
        "query",
        "<p>News</p><!-- wp:post-title /-->" + block("query-no-results", "<p>None</p>"),
      ),
  );
  equal(markdown, "Shared\n\nOnce\n\nNews\n");
  deepEqual(notes.map(({ fold }) => fold), ["reusable block", "dynamic block", "dynamic block"]);
});

test("WordPress: an unknown shortcode keeps its text, and prose in brackets stays", async () => {
  const { markdown, notes } = await wordpress(
    '[box color="red"]In [em]side[/em][/box] [contact-form to="cook@example.com"]',
  );
  equal(markdown, "In side\n");
  deepEqual(notes.map(({ fold }) => fold), ["[box]", "[em]", "[contact-form]"]);
  const prose =
    'He [sic] said [where n=5] [see https://a.example/ too] [Test(Name="a")] a[i] [code]';
  equal((await wordpress(prose)).markdown, `${prose}\n`);
});

test("WordPress: text for members is pointed out", () => {
  ok(!hasPrivateText({ id: "5", content: "[box]a[/box] [private]" }, BLOG));
  for (const content of ["[restrict]a[/restrict]", "a<!-- wp:jetpack/paywall /-->b"]) {
    ok(hasPrivateText({ id: "5", content }, BLOG), content);
  }
});

const card = (kind, inner) => `<div class="kg-card kg-${kind}-card">${inner}</div>`;
const part = (name, inner) => `<div class="kg-${name}">${inner}</div>`;

test("Ghost: cards", () =>
  assertAll((html) => ghostBody({ html }, OPTIONS), [
    ['<a href="__GHOST_URL__/a/">a</a> <a href="__GHOST_URL__">b</a>', "[a](/a/) [b](/)"],
    [
      card(
        "bookmark",
        `<a class="kg-bookmark-container" href="/a">${part("bookmark-title", "T")}${
          part("bookmark-description", "D")
        }</a>`,
      ),
      "> [**T**](/a)\\\n> D",
    ],
    [
      card("callout", part("callout-emoji", "💡") + part("callout-text", "Hm")),
      "> [!note] 💡\n> Hm",
    ],
    [
      card("toggle", `<h4 class="kg-toggle-heading-text">Q</h4>${part("toggle-content", "A")}`),
      "<details>\n\n<summary>Q</summary>\n\nA\n\n</details>",
    ],
    [
      card(
        "gallery",
        part("gallery-image", '<img src="a.png">') + part("gallery-image", '<img src="b.png">'),
      ),
      '<div class="gallery">\n\n![](a.png)\n\n![](b.png)\n\n</div>',
    ],
    [
      card("audio", `<audio src="a.mp3"></audio>${part("audio-current-time", "0:00")}`),
      "![](a.mp3)",
    ],
    [card("signup", "<form><input></form>"), ""],
    [
      'a<!--kg-gated-block:begin nonMember:false memberSegment:"status:free" -->Paid<!--kg-gated-block:end-->',
      "a",
    ],
  ]));

test("Ghost: a post that is stored only as Mobiledoc or as Lexical", async () => {
  const mobiledoc = JSON.stringify({
    markups: [["a", ["href", "/a"]], ["em"]],
    cards: [["markdown", { markdown: "b[^n]\n\n[^n]: Note" }], ["email", { html: "Only by post" }]],
    sections: [[1, "h2", [[0, [0, 1], 2, "T <"]]], [3, "ul", [[[0, [], 0, "i"]]]], [10, 0], [
      10,
      1,
    ]],
  });
  equal(
    (await ghostBody({ html: null, mobiledoc }, OPTIONS)).markdown,
    "## [*T <*](/a)\n\n- i\n\nb[^1]\n\n[^1]: Note\n",
  );
  const children = [
    { type: "paragraph", children: [{ type: "extended-text", text: "a", format: 17 }] },
    { type: "codeblock", code: "x < y", language: "js" },
    { type: "html", html: "Paid", visibility: { web: { nonMember: false } } },
    { type: "novelty" },
  ];
  const lexical = JSON.stringify({ root: { type: "root", children } });
  const { markdown, notes } = await ghostBody({ lexical }, OPTIONS);
  equal(markdown, `**\`a\`**\n\n${fence("js", "x < y")}\n`);
  equal(notes.length, 2);
  match((await ghostBody({ lexical: "{" }, OPTIONS)).notes[0].message, /not JSON/);
});

test("Medium: the title goes, and code is joined", async () => {
  const section = (inner) =>
    `<section><div><hr class="section-divider"></div><div class="section-inner">${inner}</div></section>`;
  const page = '<!DOCTYPE html><h1>Leek soup</h1><section data-field="body">' +
    section(
      '<h3 id="1a" class="graf graf--title">Leek&nbsp;soup</h3><h4 class="graf graf--subtitle">Hot</h4>' +
        '<h3 id="2b" class="graf">Steps</h3><pre class="graf">a<br> b</pre><pre class="graf">c</pre>',
    ) +
    section(
      '<pre class="graf graf--preV2" data-code-block-lang="go">d</pre>' +
        '<figure class="graf"><script src="https://gist.github.com/a/1f.js"></script></figure>',
    ) + "</section><footer>Exported from Medium</footer>";
  equal(
    (await mediumBody(page, { title: "Leek soup", subtitle: "Hot" }, OPTIONS)).markdown,
    `## Steps\n\n${fence("", "a\n b\n\nc")}\n\n---\n\n${
      fence("go", "d")
    }\n\n<== gist.html(id="a/1f")\n`,
  );
});

test("Substack: footnotes and widgets stay, and buttons to subscribe go", async () => {
  const widget = (name, data, inner = "") =>
    `<div class="${name}" data-attrs='${JSON.stringify(data)}'>${inner}</div>`;
  const button = (url) => widget("button-wrapper", { url }, `<a href="${url}">Go</a>`);
  await assertAll(substackBody, [
    [
      '<p>a<a class="footnote-anchor" id="footnote-anchor-1" href="#footnote-1">1</a></p><div class="footnote">' +
      '<a id="footnote-1" href="#footnote-anchor-1" class="footnote-number">1</a><div><p>Note</p></div></div>',
      "a[^1]\n\n[^1]: Note",
    ],
    [
      widget("subscription-widget-wrap-editor", {}, "Thanks!") +
      button("https://a.example/subscribe?") +
      button("%%share_url%%") + button("/shop"),
      "[Go](/shop)",
    ],
    [widget("latex-rendered", { persistentExpression: "x^2" }), "$$\nx^2\n$$"],
    [widget("image-gallery-embed", { gallery: { images: [{ src: "a.png" }] } }), "![](a.png)"],
    [
      widget("twitter-embed", { url: "/t", full_text: "Hi", name: "Cook", username: "c" }),
      "> Hi\n>\n> — [Cook (@c)](/t)",
    ],
  ]);
  match(
    (await substackBody(widget("poll-embed", { id: 1 }), OPTIONS)).notes[0].message,
    /poll-embed/,
  );
});

test("Blogger: lines, typewritten code and caption tables", () => {
  const typed = (words) => `<span style="font-family: 'Courier New'">${words}</span>`;
  return assertAll(bloggerBody, [
    ["a<br />b<br /><br />c", "a\\\nb\n\nc"],
    ["a<div>b</div><div><br /></div><div>c</div>", "a\\\nb\n\nc"],
    ["a\nb\n\nc", "a\\\nb\n\nc"],
    [
      `Run ${typed("ls")}:<br />${typed("if a")}<br />\n<div>${typed("&nbsp; b")}</div>Done`,
      `Run \`ls\`:\n\n${fence("", "if a\n  b")}\n\nDone`,
    ],
    [
      '<table class="tr-caption-container"><tr><td><img src="a.jpg"></td></tr>' +
      '<tr><td class="tr-caption">Leek</td></tr></table>',
      '<== figure.html(src="a.jpg" alt="" caption="Leek")',
    ],
  ]);
});

test("a comment becomes plain text", () => {
  const html = 'Hi <b>there</b>,<br />\nsee <a href="https://a.example/b">this</a> and ' +
    '<a href="https://a.example/long">a.example/lo...</a>\n\n<blockquote>1 &lt; 2</blockquote><script>x()</script>';
  equal(
    plainText(html),
    "Hi there,\nsee this (https://a.example/b) and https://a.example/long\n\n1 < 2",
  );
  equal(plainText('<a href="https://a.example/">A</a>', { hasAddresses: false }), "A");
});
