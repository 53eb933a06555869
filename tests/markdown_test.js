import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import * as fc from "fast-check";
import { Marked } from "marked";
import { highlight } from "../src/formats/markdown/code/highlight.ts";
import { lex } from "../src/formats/markdown/lexer.ts";
import { elements } from "./support/parsers.js";
import { pageOf, post } from "./support/site.js";
import { test } from "./support/test.js";

const body = (text) => pageOf("<== body", text);

test("a body is GitHub-flavoured, and raw HTML passes through", async () => {
  const html = await body(
    "|a|\n|-|\n|1|\n\n- [x] done\n\n~~old~~ www.example.com or[^n]\n\n> [!NOTE]\n> Mind.\n\n<x-y z>*raw*</x-y>\n\n[^n]: Aside.",
  );
  for (
    const part of [
      "<td>1</td>",
      '<input checked=""',
      "<del>old</del>",
      'href="http://www.example.com"',
      'href="#footnote-n"',
      '<li id="footnote-n">',
      'class="markdown-alert markdown-alert-note"',
      "<x-y z><em>raw</em></x-y>",
    ]
  ) {
    ok(html.includes(part), part);
  }
});

test("headings get unique ids, or the id they give, and a table of contents", async () => {
  const text = "## Q & *A*\n### Q & A\n## Own {#mine}\n## Mine\n## ?";
  deepEqual(elements(await body(text)).flatMap((element) => element.id ?? []), [
    "q--a",
    "q--a-1",
    "mine",
    "mine-1",
    "section",
  ]);
  equal(
    await pageOf("<== toc", post("toc: true", "## A\n### B &amp; C\n## D")),
    '<ul><li><a href="#a">A</a><ul><li><a href="#b--c">B &amp; C</a></li></ul></li><li><a href="#d">D</a></li></ul>',
  );
});

test("code is highlighted by classes, and an unknown language is plain", async () => {
  match(
    await body("```Rust,ignore\nfn a() {}\n```"),
    /<code class="language-rust"><span class="token keyword">fn/,
  );
  equal(
    await body("```constructor\n<b>\n```"),
    '<pre><code class="language-constructor">&lt;b&gt;\n</code></pre>',
  );
});

Deno.test("the common languages and their aliases are all highlighted", async () => {
  const languages =
    ("bash batch c clojure cmake cpp crystal csharp css d dart diff docker elixir elm erlang fortran fsharp go graphql " +
      "groovy handlebars haskell hcl html ini java javascript json jsx julia kotlin latex less liquid lisp lua makefile markdown matlab nasm " +
      "nginx nim nix objectivec ocaml pascal perl php powershell protobuf python r ruby rust scala scheme scss solidity sql swift toml tsx " +
      "typescript vim wasm xml yaml zig js ts py rb rs sh shell zsh console yml c++ c# golang kt md dockerfile ps1 tf asm")
      .split(" ");
  const code =
    '$ ls\n+ added\n# note\n[a]\nkey = "text"; if (x) { return f(1); }\n<p a="b">{{ c }}</p>\n';
  for (const language of languages) {
    match(await highlight(code, language) ?? "", /class="token/, language);
  }
});

Deno.test("a block's colours do not depend on which languages came before", async () => {
  const code = "```js\nlet a\n```";
  const before = await highlight(code, "markdown");
  for (const language of ["js", "jsdoc", "js-extras", "php"]) await highlight("let a", language);
  equal(await highlight(code, "markdown"), before);
});

test("the intro is the first line of prose, run on to a sentence's end, without hrefs", async () => {
  for (
    const [text, intro] of [
      [
        "# Head\n\n![](https://a.example/a.png)\nSee *[this](/x)*.\nMore.",
        "<p>See <em><a>this</a></em>.</p>",
      ],
      [
        "Hard wrapped,\ne.g.\nlike so. And\nso.\nNot this.",
        "<p>Hard wrapped, e.g. like so. And so.</p>",
      ],
      ["No end\n\nNext.", "<p>No end</p>"],
      ["<!-- c -->\n\n```\nx\n```\n\n> Quoted.[^a]\n\n[^a]: Note.", "<p>Quoted.</p>"],
      ['A <a href="/x">raw</a> [ref].\n\n[ref]: /y', "<p>A <a>raw</a> <a>ref</a>.</p>"],
      ["# Only a heading", ""],
    ]
  ) equal(await pageOf("<== intro", text), intro);
  equal(await pageOf("<== intro-text", "A *b* &amp; `<c>`."), "A b &amp; &lt;c&gt;.");
});

test("reading time counts words, and characters where there are no spaces", async () => {
  deepEqual(
    await Promise.all(
      ["", "word ".repeat(20_000), "料理".repeat(600)].map((text) =>
        pageOf("<== reading-time", text)
      ),
    ),
    ["1", "100", "3"],
  );
});

test("a comment in a body is not published", async () => {
  doesNotMatch(await body("Text <!-- to do -->\n\n<!--\nsecret\n-->"), /to do|secret/);
});

Deno.test("the quick lexer reads any text as marked's own does", async () => {
  const marked = new Marked();
  const pieces = [
    "a",
    "word ",
    " ",
    "  \n",
    "\n",
    "\n\n",
    "*",
    "**",
    "_",
    "`",
    "~",
    "\\",
    "[",
    "](u)",
    "!",
    "<",
    "<b>",
    "<code>",
    "&#42;",
    "&amp;",
    "|",
    "-",
    "=",
    ":",
    "://",
    "http",
    "https://x.y",
    "www.",
    "x.org",
    "mailto:",
    "@",
    "> ",
    "- ",
    "é",
    "🍞",
  ];
  // Fewer kinds of piece make more texts that the shortcuts take.
  const prose = [
    "a",
    "B c",
    " ",
    " ",
    "\n",
    "\n\n",
    ".",
    "(",
    ")",
    "*",
    "**",
    "_",
    "`",
    "[",
    "]",
    "!",
  ];
  const whole = [
    "*a*",
    "**a:**",
    "_a_",
    "`a`",
    "[a](u)",
    "[a]",
    "[B c][]",
    "\n\n[a]: u 't'\n[b c]: v\n\n",
    "\n> ",
  ];
  const lists = ["- a", "\n- a", "\n- ", "\n* B c", "\n  a", "\n  ", "\n", "\n\n", " ", "\t", "-"]
    .concat(["[a]", "[x] ", ": u", "*a*", "# a", "1. ", "> ", "|"]);
  const arrayOf = (all, maxLength) => fc.array(fc.constantFrom(...all), { maxLength, size: "max" });
  await fc.assert(
    fc.property(
      fc.oneof(arrayOf(pieces, 25), arrayOf([...prose, ...whole], 10), arrayOf(lists, 8)),
      (parts) => {
        const text = parts.join("");
        equal(
          marked.parser(lex(text, [])),
          marked.parse(text),
        );
      },
    ),
    { seed: 1, numRuns: 30_000 },
  );
});
