// What each kind of syntax gives. No site is needed for that: a hole is shown as what it asks for.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { firstHeading, renderMarkdown } from "../src/formats/markdown/render.ts";
import { test } from "./support/test.js";

function show(fragment = []) {
  return fragment.map((part) => {
    if (typeof part === "string") return part;
    if (part.lookup) return `${part.before}?${part.name}${part.after}`;
    if (!part.partial) return part.url;
    const args = part.args.map(({ name, text }) => ` ${name}=${text}`).join("");
    return `[${part.partial}${args}${part.inner ? `:${show(part.inner)}` : ""}]`;
  }).join("").replace(/<svg class="octicon.*?<\/svg>/g, "");
}

const render = (text, options) =>
  renderMarkdown(text, { minify: true, extras: [], language: "", flowTag: "<==", ...options });

/** HTML without the line breaks beside its tags, or a <p> round all of it. */
const compact = (html) =>
  html.replace(/\n(?=[<\]]|$)|(?<=[>:\]])\n/g, "").replace(/^<p>((?:(?!<p>)[^])*)<\/p>$/, "$1");

/** Each case is Markdown, its HTML, and for each of its faults the text there and its message. */
async function check(cases, options) {
  for (const [text, expected, ...faults] of cases) {
    const body = await render(text, options);
    if (expected instanceof RegExp) match(compact(show(body.html)), expected, text);
    else equal(compact(show(body.html)), expected, text);
    equal(body.faults.length, faults.length, `${text}\n${JSON.stringify(body.faults)}`);
    for (const [index, [place, message]] of faults.entries()) {
      ok(text.startsWith(place, body.faults[index].at), `${text}: no fault at ${place}`);
      match(body.faults[index].message, message);
    }
  }
}

async function checkSummaries(field, cases, options) {
  for (const [text, expected] of cases) {
    equal(compact(show((await render(text, options)).summary[field])), expected, text);
  }
}

Deno.test("a comment is dropped, however it is written and whatever it spans", async () => {
  await check([
    ["<p>Hello. <!-- a <b>secret</b> --></p>", "Hello. "],
    [
      "<!--[old link](a)-->\n<!--![old](a.png)-->\n<!--# Old heading-->\n<!--#if so-->\nA",
      /^\s*<p>A<\/p>$/,
    ],
    ["Shown. <!-- one\n\n# two\n\n```\nthree\n``` -->, shown.", "Shown. , shown."],
    ["<div>\nShown. <!-- one\n\n    two -->\n</div>\n\nEnd.", "<div>Shown. </div><p>End.</p>"],
    ["- a <!-- one\n- two -->\n- b", "<ul><li>a </li><li>b</li></ul>"],
    ["|a|\n|-|\n|b <!-- c | d -->|", /<td>b <\/td>/],
    ["a <!-- b --!> c", "a  c"],
    ["![a<!-- b -->](c.png)", '<img src="c.png" alt="a">'],
    ["`<!--` a\n\nb `-->`", "<p><code>&lt;!--</code> a</p><p>b <code>--&gt;</code></p>"],
    ["```\n<!-- a\n\nb -->\n```", "<pre><code>&lt;!-- a\n\nb --&gt;</code></pre>"],
  ]);
  equal(await firstHeading("a <!--\n\n# Old\n\n-->\n\n# New <!-- b > c --> {: .d}"), "New");
});

Deno.test("comments that mean something stay, and without minifying all do, but in no summary", async () => {
  const kept = ["<!--[if IE]>a<![endif]-->", '<!--#include virtual="/a" -->', "<!--! MIT -->"];
  await check(kept.map((comment) => [comment, comment]));
  const text = `# A <!-- b -->\n\nC <!-- d --> ${kept[2]} e.\n\n<!--more-->`;
  const { html, toc, summary } = await render(text, { minify: false });
  match(show(html), /<!-- b -->[^]*<!-- d -->/);
  doesNotMatch(JSON.stringify([toc, summary]), /<!--/);
});

Deno.test("another generator's syntax is shown as typed, with a warning", async () => {
  const foreign = /another generator's syntax/;
  await check([
    ["`{{ a }}` {{ b.*c* }}", "<code>{{ a }}</code> {{ b.*c* }}", ["{{ b", foreign]],
    ["{{<youtube x>}}", "{{&lt;youtube x&gt;}}", ["{{<", foreign]],
    ["<div>{{<youtube x>}}</div>", "<div>{{&lt;youtube x&gt;}}</div>", ["{{<", foreign]],
    ["[a]({{site.url}}/b)", /href="{{site.url}}\/b"/, ["{{", foreign]],
    ["{% comment %}", "{% comment %}", ["{%", /its words are published/]],
    ["a %% b\n\nc %%", /%% b/, ["%% b", /its words are published/]],
    ["![[a.png]]", "![[a.png]]", ["![[", foreign]],
    ["100%% and %d%%, {{1, 2}, {3}}, x^{{n}}", "100%% and %d%%, {{1, 2}, {3}}, x^{{n}}"],
    ["<pre>{{ a }}</pre>\n\n    {% b %}\n\n<!-- %% c %% -->", /^<pre>{{ a }}/],
  ]);
});

Deno.test("a tag that would hide the rest of the page is text, with a warning at its place", async () => {
  const asText = /never closed, so it is shown as text/;
  await check([
    ["`<title>` or <title> here.", "<code>&lt;title&gt;</code> or &lt;title> here.", [
      "<title> h",
      asText,
    ]],
    ["<textarea>\n\n*a*", "<p>&lt;textarea></p><p><em>a</em></p>", ["<textarea>", asText]],
    ["a <script> b\n\n<script>c</script>", "<p>a &lt;script> b</p><script>c</script>", [
      "<script> b",
      asText,
    ]],
    ["> <div>\n> a <template>\n> </div>", /a &lt;template>/, ["<template>", asText]],
    ["<!-- a\n\n*b*", "<p>&lt;!-- a</p><p><em>b</em></p>", ["<!--", asText]],
    ["a <!-- b\n\nc <!-- d -->", "<p>a &lt;!-- b</p><p>c </p>", ["<!-- b", asText]],
    ["<div>\n<!-- a\n</div>", "<div>&lt;!-- a</div>", ["<!--", asText]],
    ['<iframe src="/a" />\n\nb', '<iframe src="/a" ></iframe><p>b</p>'],
  ]);
});

test("a body closes what it opens and nothing else, and a word in brackets is warned of", async () => {
  await check([
    ["<div>\n\na", "<div><p>a</p></div>", ["<div>", /lasts to the end of the post/]],
    ["a\n\n</div>", "a", ["</div>", /closes nothing/]],
    ["<b>a\n\nb</b>", "<p><b>a</p><p>b</b></p>"],
    [
      "<details>\n\n*a*\n\nb\n\n</details>\n\nc",
      "<details><p><em>a</em></p><p>b</p></details><p>c</p>",
    ],
    ["<i>a</i>&#13;b\n\nc", /^<p><i>a<\/i>(?:\r|&#13;)b<\/p><p>c<\/p>$/],
    ["<hr> <\n", "<hr> &lt;"],
    ["<ul><li>a<li>b</ul>", "<ul><li>a<li>b</ul>"],
    ["A List<String>.", "A List<String>.", ["<String>", /<String> is no HTML element/]],
    ["<my-card> <note>a</note> <svg><path/></svg>", /^<my-card>/],
  ]);
});

Deno.test("ordinary writing comes out as it was meant", async () => {
  await check([
    ["10~15 min at 180~200, ~a b~, ~~c~~d", "10~15 min at 180~200, <del>a b</del>, <del>c</del>d"],
    ["- a\n  - ```\n    b\n    \tc\n    ```", /<code>b\n\tc<\/code>/],
    ["> 1. ```\n>    \t\tc\n>    ```", /<code>\t\tc<\/code>/],
    ["|a|b|\n|-|-|\n|c|d|\n| `ls | wc` | counts |", /<td>wc`/, ["| `ls", /more cells than/]],
    ["<svg>\n\n    <circle/>\n</svg>", /^<svg>\s+<circle\/><\/svg>$/],
    ['A:\n<svg width="1">\n\n    <circle/>\n</svg>', /<svg width="1">\s+<circle\/> <\/svg>$/],
    [
      "**注意。**次へ、**「重要」**です",
      "<strong>注意。</strong>次へ、<strong>「重要」</strong>です",
    ],
    [
      "https://a.example/b。次です。",
      '<a href="https://a.example/b">https://a.example/b</a>。次です。',
    ],
    [
      '![a](Shot (2).png "b") [c](d e.md)',
      '<img src="?Shot (2).png" alt="a" title="b"> <a href="?d e.md">c</a>',
    ],
  ]);
  equal((await render("![a *b*](c d.png)")).html[1].fallback, "![a *b*](c d.png)");
});

Deno.test("a footnote is whole, is found in any case, and needs no blank line", async () => {
  const notes = async (text) =>
    Array.from(
      compact(show((await render(text)).html)).matchAll(
        /<li id="footnote-(.*?)">([^]*?) <a href="#f/g,
      ),
      ([, id, content]) => `${id} ${content}`,
    );
  deepEqual(await notes("A[^Foot] b[^1].\n[^1]: Long and\nwrapped.\n[^foot]: C\n\n    D\n\nE"), [
    "foot <p>C</p><p>D",
    "1 <p>Long and\nwrapped.",
  ]);
  deepEqual(await notes("|a[^b]|\n|-|\n[^b]: C\n# D\n[^unused]: E"), ["b <p>C"]);
  await check([[
    "A[^n][^n] [^none]\n\n[^n]: B",
    '<p>A<sup><a id="footnote-ref-n" href="#footnote-n" data-footnote-ref aria-describedby="footnote-label">1</a></sup>' +
    '<sup><a id="footnote-ref-n-2" href="#footnote-n" data-footnote-ref aria-describedby="footnote-label">1</a></sup> [^none]</p>' +
    '<section class="footnotes" data-footnotes><h2 id="footnote-label" class="sr-only">Footnotes</h2><ol><li id="footnote-n">' +
    '<p>B <a href="#footnote-ref-n" data-footnote-backref aria-label="Back to reference n">↩</a> ' +
    '<a href="#footnote-ref-n-2" data-footnote-backref aria-label="Back to reference n">↩<sup>2</sup></a></p></li></ol></section>',
  ]]);
});

Deno.test("a callout has any kind and case, may have a title, and may fold", async () => {
  const box = (kind, title, content = "") =>
    `<div class="markdown-alert markdown-alert-${kind}"><p class="markdown-alert-title">${title}</p>${content}</div>`;
  await check([
    ["> [!note]", box("note", "Note")],
    ["> [!WARNING]: Old", box("warning", "Old")],
    [
      "> [!Recipe] *Soup*\nStir.\n> - a",
      box("recipe", "<span><em>Soup</em></span>", "<p>Stir.</p><ul><li>a</li></ul>"),
    ],
    [
      "> [!tip]\n> > [!bug]\n> > A\n\nB",
      box("tip", "Tip", box("bug", "Bug", "<p>A</p>")) + "<p>B</p>",
    ],
    [
      "> [!info]- A\n> B",
      /^<details class="[^"]*-info"><summary class="markdown-alert-title">A<\/summary><p>B/,
    ],
    ["> [!info]+", /^<details class="[^"]*" open>/],
    ["> [!a](b)", '<blockquote><p><a href="b">!a</a></p></blockquote>'],
  ]);
});

Deno.test("an attribute list belongs to what it follows, and is otherwise text", async () => {
  await check([
    [
      '![a](b.png){: .c .d #e width="300"}',
      '<img src="b.png" alt="a" class="c d" id="e" width="300">',
    ],
    ['_[a](b){:target="_blank"}_', '<em><a href="b" target="_blank">a</a></em>'],
    ["![a](b.png){width=50% alt='c \"d\"'}", '<img src="b.png" alt="c &quot;d&quot;" width="50%">'],
    [
      "## A {: .b #c}\n## D\n{: #e}\n## F {#c}",
      '<h2 id="c" class="b">A</h2><h2 id="e">D</h2><h2 id="c-1">F</h2>',
    ],
    ["A\n{: .b}\n\n{: .c}\nD", '<p class="b">A</p><p class="c">D</p>'],
    [
      "> A\n{: .b}\n- {: .c} D\n{: .e}",
      '<blockquote class="b"><p>A</p></blockquote><ul class="e"><li class="c"> D</li></ul>',
    ],
    ["|a|\n|-|\n{: .b}", /^<table class="b"><thead>.*<\/thead><\/table>$/],
    [
      "A {: .b} `c`{:ok} {:.2f} `{: .d}`",
      "A {: .b} <code>c</code>{:ok} {:.2f} <code>{: .d}</code>",
    ],
  ]);
});

Deno.test("[TOC] and {:toc} give the table of contents", async () => {
  const page = /^<div class="toc"><ul><li><a href="#a">A<\/a><\/li><\/ul><\/div><h1/;
  await check([
    ["[TOC]\n# A", page],
    ["* Replaced\n{:toc}\n\n# A\n# B\n{:.no_toc}", page],
    ["See [TOC].\n\n[TOC]", "See [TOC]."],
  ]);
});

test("the intro is the first prose, up to <!--more-->, and closes what it opens", async () => {
  await checkSummaries("intro", [
    ["<p>Hello. <!-- a <b>secret</b> --></p>", "Hello."],
    ["<em>First.\nSecond.</em>", "<em>First.</em>"],
    ["[TOC]\n\n![a](b.png)\n*A caption.*\n\nProse.", "Prose."],
    ["![a](b.png){: .c}\n\n<small>A caption.</small>\n\nProse.", "Prose."],
    ["<figure>\n\nA caption.\n\n</figure>\n\nProse.", "Prose."],
    ["![a](b.png)\n\n*All there is.*", "<em>All there is.</em>"],
    ["*Teaser<!--more--> spoiler*", "<em>Teaser</em>"],
    ["<p>Teaser<!-- more --> spoiler</p>", "Teaser"],
    ["![a](b.png)\n\n<!--more-->\n\nSpoiler.", ""],
    ["日本語の\n**文章\nです**。\n次。", "日本語の<strong>文章です</strong>。"],
    ["> [!note] Title\n> *Prose[^a].*\n\n[^a]: B", "<em>Prose.</em>"],
    [
      "<== note.html()\nAside.\n<== /note.html\n\nPress <== key.html()K<== /key.html.",
      "Press [key.html:K].",
    ],
  ]);
});

test("the excerpt is whole HTML, with no link into the rest of the body", async () => {
  await checkSummaries("excerpt", [
    [
      "[TOC]\n\nA[^n].\n\n<div>\n\n- b <!--more--> c\n\n</div>\n\n[^n]: D",
      "<p>A.</p><div><ul><li>b </li></ul></div>",
    ],
    ["<== note.html()\nA\n\n<!--more-->\n\nB\n<== /note.html", "[note.html:<p>A</p>]"],
  ]);
  equal((await render("A `<!--more-->` <!-- b <!--more-->")).summary.excerpt, undefined);
});

Deno.test("reading time counts what a reader reads", async () => {
  const minutes = async (text) => (await render(text)).summary.minutes;
  equal(await minutes(`A\n\n<svg>\n${'<text x="1 2">a b</text>\n'.repeat(2000)}</svg>`), 1);
  equal(await minutes(`A <!-- ${"word ".repeat(2000)}-->`), 1);
  equal(await minutes("ภาษาไทยง่าย".repeat(727)), 8);
  equal(await minutes("```js\n" + "word ".repeat(600) + "\n```"), 3);
});

Deno.test("a wikilink asks the site for its name, and falls back on its text", async () => {
  const options = { extras: ["wikilinks"] };
  await check([
    ["[[a]] [[b/c#My Part|*d*]]", '<a href="?a">a</a> <a href="?b/c#my-part"><em>d</em></a>'],
    ["[[a#B]] [[#C]] ![[d]]", '<a href="?a#b">a &gt; B</a> <a href="#c">C</a> <a href="?d">d</a>', [
      "![[d]]",
      /embeds is off/,
    ]],
    ["[[a#^b1c2]] ^d3e4", '<p id="d3e4"><a href="?a#b1c2">a</a></p>'],
    ["![[a.png|B|30x20]]{: .c}", '<img src="?a.png" alt="B" width="30" height="20" class="c">'],
    ["![[a.mp3]]", '<audio src="?a.mp3" controls></audio>'],
    ["|a|\n|-|\n|[[b\\|c]]|", /<td><a href="\?b">c<\/a>/],
    ["x[[1]] [[2]](/a.html) `[[b]]`", 'x[[1]] <a href="/a.html">[2]</a> <code>[[b]]</code>'],
  ], options);
  const { html, summary } = await render("![[a.png]]\n\nSee [[b|<3 & c]] [[d|e & f]].", options);
  equal(html.at(-2).fallback, "e &amp; f");
  equal(summary.image.name, "a.png");
  await checkSummaries("intro", [["![[a.png]]\nSee [[b|c]].", "See c."]], options);
  await check([["[[a]]", "[[a]]"]]);
});

Deno.test("emoji stand alone, and are never in code, times or paths", async () => {
  const same = ["std::thread::sleep", "10:30:00 1:100:1", ":no_such_name: :constructor:"];
  await check([
    [":bread: (:+1::tada:) `:bread:`", "🍞 (👍🎉) <code>:bread:</code>"],
    ...same.map((text) => [text, text]),
  ], { extras: ["emoji"] });
});

Deno.test("smart quotes follow the language, and leave code, addresses and flags alone", async () => {
  const extras = ["smart-quotes"];
  await check([
    [`"It's 'the dogs', *"he"* said."`, "“It’s ‘the dogs’, <em>“he”</em> said.”"],
    ["'Tis the '90s -- a--b --- c...", "’Tis the ’90s – a–b — c…"],
    ["`a`'s \"`'b'`\" <kbd>--</kbd>", "<code>a</code>’s “<code>&#39;b&#39;</code>” <kbd>--</kbd>"],
    ["--dry-run (--a--b) ./... a.org/b--c -->", "--dry-run (--a--b) ./... a.org/b--c --&gt;"],
    [`5'10" \\"a\\" b="c"`, "5&#39;10&quot; &quot;a&quot; b=&quot;c&quot;"],
    ['![](a.png)"b" 他说"好"。', '<img src="a.png" alt="">“b” 他说“好”。'],
    ["## A -- b", '<h2 id="a----b">A – b</h2>'],
  ], { extras });
  const languages = {
    "de-AT": "„a ‚b‘ c’s“",
    "fr": "«\u202fa “b” c’s\u202f»",
    "ja": "「a 『b』 c’s」",
  };
  for (const [language, html] of Object.entries(languages)) {
    await check([[`"a 'b' c's"`, html]], { extras, language });
  }
});

Deno.test("with anchors, a heading links to itself, and holds no link in a link", async () => {
  await check([
    ["## A *b*", '<h2 id="a-b"><a class="anchor" href="#a-b">A <em>b</em></a></h2>'],
    [
      "## [A](b)",
      '<h2 id="a"><a href="b">A</a><a class="anchor" href="#a" aria-label="A"></a></h2>',
    ],
  ], { extras: ["anchors"] });
});

test("a partial call is a block on lines of its own, and inline anywhere else", async () => {
  await check([
    ['A\n<== f.html(a="*|<b> c\n\n- d")\nD', "<p>A</p>[f.html a=*|<b> c\n\n- d]<p>D</p>"],
    ["A <== k.html()*b*<== /k.html.", "A [k.html:<em>b</em>]."],
    ["<== n.html()_A_<== /n.html", "[n.html:<em>A</em>]"],
    ["<== n.html()https://a.b/c<== /n.html", '[n.html:<a href="https://a.b/c">https://a.b/c</a>]'],
    ['<a title="<== f.html()">A</a>', '<a title="[f.html]">A</a>'],
    ["<== n.html()A<== /n.html", "[n.html:A]"],
    ["<== n.html()A\n\nB<== /n.html", "[n.html:<p>A</p><p>B</p>]"],
    ["<== n.html()\n- a\n<== /n.html\nB", "[n.html:<ul><li>a</li></ul>]<p>B</p>"],
    [
      "<== n.html()\n  <== n.html()\n    A\n  <== /n.html\n<== /n.html",
      "[n.html:[n.html:<p>A</p>]]",
    ],
    [
      '> <== n.html(a="1"\n> b="2")\n> C\n> <== /n.html',
      "<blockquote>[n.html a=1 b=2:<p>C</p>]</blockquote>",
    ],
    ["- <== n.html()\n  A\n  <== /n.html", "<ul><li>[n.html:A]</li></ul>"],
    ['|a|\n|-|\n|<== f.html(a="b|c")|', /<td>\[f.html a=b\|c\]<\/td>/],
    ["<div>\n<== n.html()\n*A*\n<== /n.html\n</div>", "<div>[n.html:<p><em>A</em></p>]</div>"],
    ["<div><== f.html() \\<== g.html()</div>", "<div>[f.html] &lt;== g.html()</div>"],
  ]);
  await check([["@@ f.html() <== g.html()", "[f.html] &lt;== g.html()"]], { flowTag: "@@" });
});

test("all else that looks like a call is text, and a misplaced closer is an error", async () => {
  await check([
    [
      "<== title <== a.html <== max(b) \\<== c.html()",
      "&lt;== title &lt;== a.html &lt;== max(b) &lt;== c.html()",
    ],
    [
      "`<== /a.html`\n\n    <== b.html()\n\n<!-- <== /c.html\n\n-->\n<pre><== d.html()</pre>",
      /^[^[]*$/,
    ],
    ['<== a.html(b="c', /^&lt;== a.html/, ['"c', /shown as text: this quote is never closed/]],
    ["<== /a.html", "", ["<==", /closes no call/]],
    ["<== a.html()\n<== /b.html", /^/, ["<== a", /last call before/], ["<== /b", /closes no call/]],
    [
      "<== a.html()\n<== b.html()\n<== /a.html\n<== /b.html",
      /^/,
      ["<== b", /closed in the wrong place/],
      ["<== /b", /comes after \/a.html/],
    ],
    ["> <== a.html()\n\n<== /a.html", /^/, ["<== a", /wrong place/], [
      "<== /a",
      /not in the same list/,
    ]],
    ['<== a.html(b="long\n\ntext")\n\nList<T>', /List/, ["<T>", /no HTML element/]],
  ]);
});
