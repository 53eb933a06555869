import * as fc from "fast-check";
import { renderedHtml } from "../src/importer/html/check.ts";
import { contentsOf } from "../src/importer/html/contents.ts";
import { htmlToMarkdown } from "../src/importer/html/markdown.ts";
import { parseHtml } from "../src/importer/html/tree.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { test } from "./support/test.js";

const convert = (html, options) => htmlToMarkdown(html, { extras: [], ...options });
const fence = (info, code) => "```" + `${info}\n${code}\n` + "```";

async function assertAll(pairs, options) {
  for (const [html, markdown] of pairs) {
    const converted = await convert(html, options);
    equal(converted.markdown, `${markdown}\n`, html);
    deepEqual(converted.notes, []);
  }
}

test("wrappers go, and emphasis is joined and trimmed", () =>
  assertAll([
    ['<div><div><span style="color: #222">One</span></div><font>Two</font></div>', "One\n\nTwo"],
    ["a<b> b </b><strong>c</strong><i></i> d", "a **b c** d"],
    ['<span style="font-weight: 700; font-style: italic">a</span>', "***a***"],
    ['<b style="font-weight:normal"><p>a</p><p>b</p></b>', "a\n\nb"],
    ["<i>a<br>b<br><br>c</i><br>", "*a\\\nb*\n\n*c*"],
    ["<b>Note:</b>text", "<strong>Note:</strong>text"],
    ['<code><a href="/a">f</a></code> x<sup>2</sup>', "[`f`](/a) x<sup>2</sup>"],
    ['<a href="https://a.example/">https://a.example/</a>', "<https://a.example/>"],
    ['<a href="/a b(c">x</a>&nbsp;y&nbsp;z', "[x](/a%20b\\(c) y\u00a0z"],
    ["a<br>&nbsp; b", "a\\\n&nbsp;&nbsp;b"],
    ['a<span id="more"></span>b<!-- private -->', "a\n\n<!--more-->\n\nb"],
    ['<p style="display: none">Unseen</p>', "<div hidden>\n\nUnseen\n\n</div>"],
  ]));

test("a sign is escaped only where it would be read as markup", () =>
  assertAll([
    [
      "snake_case, 2 * 3, [1], a &lt; b, AT&amp;T, $5 or $10",
      "snake_case, 2 * 3, [1], a < b, AT&T, $5 or $10",
    ],
    ["*a* and [1]", "\\*a\\* and [1]"],
    ["1. No list", "1\\. No list"],
    ["List&lt;T&gt; &amp;amp;", "List\\<T> \\&amp;"],
    ["See https://a.example/a_b_c<br>now", "See https://a.example/a_b_c \\\nnow"],
  ]));

test("text never becomes a call, a wikilink, an emoji or a formula", async () => {
  const extras = ["wikilinks", "emoji", "mark", "definitions", "math"];
  const texts = [
    "&lt;== note.html()",
    "a [[note]]",
    ":smile:",
    "$x$ and \\(y\\)",
    "==this==",
    "{{ title }}",
    "[TOC]",
    "Term<p>: text",
    "$$a<p>b$$",
    "[a]<p>b\\]",
    "%%<p>%%",
    "Text<p>{: .wide}",
    '<table><td colspan="2">$x$ &lt;== a.html()<td>{{ b }}</table>',
  ];
  for (const html of texts) {
    const { markdown, hasMaths } = await convert(html, { extras });
    const rendered = await renderedHtml(markdown, extras);
    deepEqual(contentsOf(parseHtml(rendered.html)), contentsOf(parseHtml(html)), markdown);
    ok(!hasMaths && !rendered.hasFaults, markdown);
  }
});

test("lists, quotations, callouts and tables", () =>
  assertAll([
    ["<ul><li><p>a</p></li><ul><li>b</ul><li>c</ul>", "- a\n  - b\n- c"],
    ['<ol start="3"><li>a<p>b</ol><ol><li>c</ol>', "3. a\n\n   b\n\n1) c"],
    ['<ol type="a"><li>x</ol>', '1. x\n{: type="a"}'],
    ['<ul><li><input type="checkbox" checked> Done</ul>', "- [x] Done"],
    ["<blockquote>a<blockquote>b</blockquote></blockquote>", "> a\n>\n> > b"],
    [
      '<div class="admonition warning"><p class="admonition-title">Hot</p><p>Tin</p></div>',
      "> [!warning] Hot\n> Tin",
    ],
    [
      '<table><tr><th>a|b<th>n<tr><td><p>c<p>d<td align="right">1</table>',
      "| a\\|b   | n   |\n| ------ | --: |\n| c<br>d | 1   |",
    ],
    [
      "<details><summary>More</summary><i>a</i></details>",
      "<details>\n\n<summary>More</summary>\n\n*a*\n\n</details>",
    ],
  ]));

test("a block that Markdown cannot hold stays HTML, and is counted", async () => {
  const { markdown } = await convert(
    '<p>a</p><table class="x"><td colspan="2"><pre>b\n\nc</pre><td>d</table><pre>e <a href="/f">f</a></pre>',
  );
  equal(
    markdown,
    'a\n\n<table>\n<tr>\n<td colspan="2"><pre><code>b&#10;\nc</code></pre></td>\n<td>d</td>\n</tr>\n' +
      '</table>\n\n<pre><code>e <a href="/f">f</a></code></pre>\n',
  );
});

test("code comes out of each highlighter's markup, with its language", async () => {
  const numbered = fence("js showLineNumbers", "a\n\n  b");
  const plain = fence("js", "a\n\n  b");
  await assertAll([
    // Pygments
    [
      '<div class="highlight-js"><table class="highlighttable"><tr><td class="linenos"><pre>1\n2\n3</pre></td>' +
      '<td class="code">\n<div class="highlight"><pre><span></span>a\n\n  b\n</pre></div>\n</td></tr></table></div>',
      numbered,
    ],
    // Rouge
    [
      '<div class="language-js highlighter-rouge"><div class="highlight"><pre class="highlight"><code>' +
      '<table class="rouge-table"><tr><td class="rouge-gutter gl"><pre class="lineno">1\n2\n3\n</pre></td>' +
      '<td class="rouge-code"><pre>a\n\n  b\n</pre></td></tr></table></code></pre></div></div>',
      numbered,
    ],
    // Chroma
    [
      '<pre class="chroma"><code data-lang="js"><span class="line"><span class="ln">1</span>a\n</span>' +
      '<span class="line hl"><span class="ln">2</span>b\n</span></code></pre>',
      fence("js {2} showLineNumbers", "a\nb"),
    ],
    // Prism
    [
      '<pre class="language-js"><code><span class="token-line">a<br></span><span class="token-line"><br></span>' +
      '<span class="token-line">  b<br></span></code><button class="copy">Copy</button></pre>',
      plain,
    ],
    // Shiki
    [
      '<pre data-language="js"><code><span class="line">a</span>\n<span class="line"></span>\n' +
      '<span class="line">  b</span></code></pre>',
      plain,
    ],
    // highlight.js, with its plugin for numbers and as Hexo writes it
    [
      '<pre><code class="hljs js"><table><tr><td class="hljs-ln-numbers"></td><td>a</td></tr>' +
      "<tr><td></td><td></td></tr><tr><td></td><td>  b</td></tr></table></code></pre>",
      numbered,
    ],
    [
      '<figure class="highlight js"><figcaption>a.js</figcaption><table><tr><td class="code"><pre>' +
      '<span class="line">a</span><br></pre></td></tr></table></figure>',
      fence('js title="a.js"', "a"),
    ],
    ['<pre class="brush: js; gutter: false">a<br><br>&nbsp; b</pre>', plain],
    ["<p><code>a<br>\nb</code></p>", fence("", "a\nb")],
    ["<pre>```</pre>", "````\n```\n````"],
  ]);
});

test("headings lose their links to themselves, and keep ids that tino would not make", () =>
  assertAll([
    ['<h2 id="leek-soup"><b>Leek soup</b><a href="#leek-soup" hidden>#</a></h2>', "## Leek soup"],
    ['<h2 id="h-soup"><a href="#h-soup">Soup</a></h2>', "## Soup {#h-soup}"],
    ['<h3><a name="old"></a>New</h3>', "### New {#old}"],
    [
      '<a href="#end">Go</a><p id="end">End</p><p id="unused">x</p>',
      '[Go](#end)\n\n<a id="end"></a>End\n\nx',
    ],
  ]));

test("footnotes become footnotes", async () => {
  const markdown = "Text[^1]\n\n[^1]: Note";
  await assertAll([
    [
      'Text<sup id="fnref:a"><a href="#fn:a">1</a></sup><div class="footnotes"><hr><ol>' +
      '<li id="fn:a"><p>Note <a href="#fnref:a">↩</a></p><p>More</p></li></ol></div>',
      `${markdown}\n\n    More`,
    ],
    [
      '<p>Text<a href="#_ftn1" name="_ftnref1">[1]</a></p><p><a href="#_ftnref1" name="_ftn1">[1]</a> Note</p>',
      markdown,
    ],
    [
      'Text<sup class="footnote-reference"><a href="#a">1</a></sup><div class="footnote-definition" id="a">' +
      '<sup class="footnote-definition-label">1</sup><p>Note</p></div>',
      markdown,
    ],
    [
      '<pre>a<sup><a href="#fn1">1</a></sup></pre><p id="fn1">Note</p>',
      '<pre><code>a<a href="#fn1">1</a></code></pre>\n\nNote',
    ],
    ['Text<span class="sidenote">Note</span>', markdown],
    ['Step <a href="#two">2</a><p id="two">Bake</p>', 'Step [2](#two)\n\n<a id="two"></a>Bake'],
  ]);
});

test("formulas become TeX", async () => {
  const katex =
    '<span class="katex"><math><semantics><mi>x</mi><annotation encoding="application/x-tex">' +
    'x_1</annotation></semantics></math><span class="katex-html">x1</span></span>';
  await assertAll([
    [`a ${katex}`, "a $x_1$"],
    [`<span class="katex-display">${katex}</span>`, "$$\nx_1\n$$"],
    ['<span class="MathJax_Preview">x</span><script type="math/tex">a<b</script>', "$a<b$"],
    ['<script src="/MathJax.js"></script>So \\(x\\)', "So $x$"],
    ['<span class="math inline">\\(x\\)</span>2', "\\(x\\)2"],
  ]);
  await assertAll([
    ["$a_1$, <code>$b$</code> and $$c \\\\<br>\nd$$", "$a_1$, `$b$` and\n\n$$\nc \\\\\nd\n$$"],
    ["$0 &lt; r$ is set by $k$", "$0 < r$ is set by $k$"],
    ["From $5 and $10 to $\\$$20", "From $5 and $10 to $20"],
  ], { hasTexInText: true });
  ok((await convert(katex)).hasMaths);
});

test("pictures have their real addresses, and keep a small size and a float", () =>
  assertAll([
    [
      '<img src="blank.gif" data-src="a.jpg" alt="A"><noscript><img src="a.jpg"></noscript>',
      "![A](a.jpg)",
    ],
    [
      '<picture><source srcset="a.webp"><img srcset="s.jpg 300w, l.jpg 900w"></picture>',
      "![](l.jpg)",
    ],
    ['<img src="a.jpg" width="200" align="right">', "![](a.jpg){.alignright width=200}"],
    ['a<img src="count.gif" width="1" height="1"><img class="emoji" src="e.png" alt="🍞">', "a🍞"],
    [
      '<figure><img src="a.jpg" width="900"><figcaption>A "leek"</figcaption></figure>',
      '<== figure.html(src="a.jpg" alt="" caption="A \\"leek\\"")',
    ],
    [
      '<figure><a href="b.jpg"><img src="a.jpg"></a><figcaption>Leek</figcaption></figure>',
      "<figure>\n\n[![](a.jpg)](b.jpg)\n\n<figcaption>Leek</figcaption>\n\n</figure>",
    ],
  ]));

test("well-known players become calls, and other embeds stay", async () => {
  const frame = '<iframe src="https://a.example/"><a href="/b">B</a></iframe>';
  const { markdown, partials } = await convert(
    `<iframe src="//www.youtube.com/embed/ab-c?start=9"></iframe><video src="a.mp4" controls></video>${frame}`,
  );
  equal(markdown, `<== youtube.html(id="ab-c" start="9")\n\n![](a.mp4)\n\n${frame}\n`);
  deepEqual([...partials.keys()], ["partials/youtube.html"]);
  await assertAll([[
    '<div id="chart"></div><script>draw("chart")</script>',
    '<div id="chart"></div>\n\n<script>draw("chart")</script>',
  ]]);
});

test("every address is respelt, and the classes that the body's own styles name stay", async () => {
  await assertAll([
    ['<a href="a"><img src="b"></a>', "[![](/new/b)](/new/a)"],
    [
      '<video src="a" poster="b"></video>',
      '<div><video src="/new/a" poster="/new/b"></video></div>',
    ],
    [
      '<style>.box{}</style><div class="x box"><p class="box">a</p></div>',
      '<style>.box{}</style>\n\n<div class="box">\n\na\n{: .box}\n\n</div>',
    ],
  ], { respell: (url) => `/new/${url}` });
});

test("the contents of a tree are listed, and converting leaves the tree as it was", async () => {
  const tree = parseHtml(
    '<h2>A <b>le</b>ek</h2><a href="/a"><img data-src="b.png"></a><pre>x\n</pre>' +
      '<table><td>c<td>d</table><iframe src="https://player.vimeo.com/video/7"></iframe>',
  );
  const before = structuredClone(tree);
  await convert(tree, { respell: () => "/other" });
  deepEqual(tree, before);
  deepEqual(contentsOf(tree), {
    words: ["A", "leek", "c", "d"],
    links: ["/a"],
    images: ["b.png"],
    code: ["x"],
    tables: ["c | d"],
    embeds: ["vimeo:7"],
    formulas: [],
  });
});

test("thousands of tags that are never closed lose no word", async () => {
  const { markdown } = await convert("<!-- a -->".repeat(60) + "<div><span>word ".repeat(3000));
  equal(markdown.match(/word/g).length, 3000);
  match(markdown, /^word\n\nword/);
});

test("any soup of tags and signs shows the same after it is converted", async () => {
  const signs =
    "a 字 * ** _ ` [ ] ( ) ! # 1. - &gt; &lt; &amp; \\ $ $x$ ~~ == : | { } [[w]] [^1] &nbsp;";
  const tags = "p div b i code ul ol li blockquote h2 pre table td sup figure figcaption br";
  const piece = fc.constantFrom(
    ...signs.split(" "),
    ...Array(8).fill(" "),
    ...tags.split(" ").flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    '<a href="/a">b</a>',
    '<img src="c.png">',
  );
  const extras = ["wikilinks", "emoji", "mark", "definitions", "math"];
  const shown = (html) => {
    const { words, links, images, code, formulas } = contentsOf(parseHtml(html));
    return [words.join(""), new Set(links), images, code, formulas];
  };
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 30, size: "max" }), async (pieces) => {
      const html = pieces.join("");
      const { markdown } = await convert(html, { extras });
      deepEqual(shown((await renderedHtml(markdown, extras)).html), shown(html));
    }),
    { seed: 1, numRuns: 400 },
  );
});
