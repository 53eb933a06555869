import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { renderMarkdown } from "../src/formats/markdown/render.ts";
import { test } from "./support/test.js";

async function render(text, extras = []) {
  const body = await renderMarkdown(text, { minify: true, extras, language: "", flowTag: "<==" });
  deepEqual(body.faults, [], text);
  return body.html.map((part) => part.url ?? part).join("");
}

test("tabs separate the parts of a link definition as spaces do", async () => {
  for (
    const definition of [
      "[1]:→https://e.example/",
      "[1]: →<https://e.example/>→",
      '[1]:→https://e.example/→"A title"→',
      "[1]:→\n→https://e.example/→\n→(A title)",
      "[0]:→/a\n[1]: https://e.example/",
      "> [1]:→https://e.example/",
      "- [1]:→https://e.example/",
    ]
  ) {
    const withGap = (gap) => render(`[x][1]\n\n${definition.replaceAll("→", gap)}\n\nEnd.`);
    match(await withGap("\t"), /<a href="https:\/\/e.example\/"[^>]*>x<\/a>/, definition);
    equal(await withGap("\t"), await withGap(" "));
  }
  match(await render('[x]\n\n[x]:\t/a\t"b\tc"'), /title="b\tc"/);
  match(await render("a[^1]\n\n[^1]:\tNote"), /<li id="footnote-1">\s*<p>Note/);
  match(await render("\t[x]:\t/a"), /<code>\[x\]:\t\/a/);
});

test("a diff of some language is coloured as a diff", async () => {
  for (const info of ["diff-js", "Diff-TypeScript", "diff_js", "js-diff", 'diff-c++ title="a"']) {
    match(await render(`\`\`\`${info}\n-a\n+b\n\`\`\``), /token deleted[^]*token inserted/, info);
  }
});

test("only a numbered or marked line has the class that styles make a block", async () => {
  doesNotMatch(await render("```diff\n-a\n+b\n```"), /[" ]line"/);
});

test("two backslashes start a line in display maths", async () => {
  const expected = {
    [String.raw`x = 1 \\ y = 2`]: "x = 1; y = 2",
    [String.raw`x \\[2ex] y \newline z \\`]: "x; y; z",
    [String.raw`x \\ [a, b] % or {`]: "x; [a, b]",
    [String.raw`\left( x \right. \\ \{ y`]: "(x; {y",
    [String.raw`\begin{matrix} a \\ b \end{matrix} \\ c`]: "a; b; c",
    [String.raw`x \\ y \tag{7}`]: "x; y (7)",
    [String.raw`x \label{a} \\ y`]: "x; y (1)",
    [String.raw`\begin{align} x \\ y \end{align} \\`]: "x (1); y (2)",
    [String.raw`\begin{equation} x \\ y \label{a} \end{equation}`]: "x; y (1)",
    [String.raw`\begin{equation} x \\ y \tag{7} \end{equation}`]: "x; y (7)",
    [String.raw`\begin{equation} x \\ y \nonumber \end{equation}`]: "x; y",
    [String.raw`\displaylines{x \\ y}`]: "x; y",
    [String.raw`x \\`]: "x",
  };
  for (const [tex, text] of Object.entries(expected)) {
    const html = await render(`$$\n${tex}\n$$`, ["math"]);
    equal(/alttext="([^"]*)"/.exec(html)[1], text, tex);
  }
  const twoLines = "$$\nx = 1 \\\\\ny = 2\n$$";
  equal((await render(twoLines, ["math"])).match(/<mtr/g).length, 2);
  match(await render("$$\nx \\label{a} \\\\ y\n$$\n\n\\eqref{a}", ["math"]), /href="#eq-a">\(1\)/);
  match(await render("$$\n\\def\\w{u} x \\\\ \\w\n$$", ["math"]), /alttext="x; u"/);
});
