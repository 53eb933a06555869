import * as fc from "fast-check";
import { scanFormulas } from "../src/formats/markdown/maths/scan.ts";
import { renderMarkdown } from "../src/formats/markdown/render.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { elements, xmlTexts } from "./support/parsers.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const r = String.raw;
const MATH = ["--set", "markdown=math"];
const PAGE = "<!doctype html><head><title>T</title></head><body><== body";

async function render(markdown, extras = ["math"]) {
  const body = await renderMarkdown(markdown, {
    minify: true,
    extras,
    language: "",
    flowTag: "<==",
  });
  const html = body.html.map((part) => part.url ?? part).join("");
  return { ...body, html, formulas: elements(html, "math") };
}

/** The formulas of a text in plain words, with display maths in brackets. */
async function formulasOf(markdown) {
  const { formulas, faults } = await render(markdown);
  deepEqual(faults, [], markdown);
  return formulas.map(({ alttext, display }) => display ? `[${alttext}]` : alttext).join(" & ");
}

async function assertFormulas(cases) {
  for (const [text, expected] of cases) equal(await formulasOf(text), expected, text);
}

test("every delimiter gives MathML, inline or display", () =>
  assertFormulas([
    [r`$a_1$ and $b_2$, \(c*d\) and \(e*f\)`, "a₁ & b₂ & c∗d & e∗f"],
    ["As $$x^2$$ is, and\n$$y$$ too.", "x² & y"],
    ["$$x$$\n\nSo\n$$\ny\n$$\nor $$\nz\n$$", "[x] & [y] & [z]"],
    ["\\[\nx\n\\]\n\n\\[ y \\].", "[x] & [y]"],
    ["\\begin{align*}\na &= b \\\\\nc &= d\n\\end{align*}", "[a = b; c = d]"],
    [r`\begin{eqnarray*} a &=& b \end{eqnarray*}`, "[a = b]"],
    [r`So $$\begin{equation} a \end{equation}$$ holds.`, "[a (1)]"],
    ["```math\n\\frac{a+b}{2}\n```\n\n~~~ math\nx\n~~~", "[(a+b)/2] & [x]"],
    ["$`a_1`$ and \\\\( b\\_1 &#94; 2 \\\\)", "a₁ & b₁²"],
    [r`$a$$b$, the $n$th, $5 or $c$, $\$5$, $\text{if $d$}$`, "a & b & n & c & $5 & if d"],
    ["**$a$** [$b$](/x) <span>$c$</span>\n\n<div>\n$d<e$\n</div>", "a & b & c & d < e"],
    ["$$\nx <!-- private -->\n$$", "[x]"],
    ["A wrapped $a +\nb$.[^n]\n\n[^n]: Note.\n\n    $$c$$", "a+b & [c]"],
  ]));

test("display maths stands in any container, whatever its lines look like", async () => {
  const lines = ["$$", "a", "- b", "", "+ c", "=", "", "    d", "> e", "$$"];
  const within = (first, rest) => first + lines.join(`\n${rest}`);
  const containers = [["", ""], ["- ", "  "], ["1. a\n\n   ", "   "], ["- a\n\t- ", "\t  "]];
  containers.push(["> ", "> "], ["> [!NOTE]\n> ", "> "], ["> - > ", ">   > "]);
  for (const [first, rest] of containers) {
    equal(await formulasOf(within(first, rest)), "[a−b+c = d > e]", first);
  }
  equal(await formulasOf("- a\n  > ```math\n  > x\n  > ```"), "[x]");
  match((await render("1. a\n   $$\n   x\n\n   $$\n2. b")).html, /^<ol>\n<li>a\n<span.*\n<li>b/);
  match((await render("$$\nx\n$$\n---")).html, /^<p>.*<\/p>\n<hr>$/);

  const table = await render("| a | b |\n|-|-|\n| $|x|$ | $$y$$ |\n| $p\\|q$ | z |\n|5$|6$|");
  deepEqual(elements(table.html, "td").map(({ text }) => text), [
    "|x|",
    "y",
    "p|q",
    "z",
    "5$",
    "6$",
  ]);
  equal(table.formulas[1].display, "block");
});

test("prices, code, links and escaped brackets are no maths", async () => {
  for (
    const text of [
      "It costs $5 and $10, $20-$30, US$ 4 or 5$ and 6$.",
      "From $5 for one to 6$. 价格$5，或者6$。 Cost ($) and tax ($).",
      r`\$x\$ and $ y $ and $HOME/bin:$PATH and **$file** or **$name**`,
      "- Cheap: $$\n- Dear: $$\n- Dearest: $$$\n\nRated $$ here and $$ there.",
      "- $a\n- b$\n\n$c\n\nd$",
      "`$a$` and $5 or `b$` and ``$c` $``",
      "```sh\n$a$\n```\n\n    $b$\n\n- x\n\n      $c$\n\n> ~~~\n> $d$",
      "````md\n```math\nx\n```\n````",
      '<code>$a$</code> <a title="$b$">c</a> <!-- $d$ -->\n\n<script>$(a)$(b)</script>',
      '<== card.html(from="$5" to="6$") and $7 <!-- private 8$ -->',
      "[a](/$b$) https://example.com/$c$d <https://example.com/$e$>\n\n[f]: /$g$",
      r`See \[1\] and \(as said above\), file\(s\).` + "\n\n\\[Edited much later\\]",
    ]
  ) {
    deepEqual(await render(text), await render(text, []), text);
    deepEqual(scanFormulas(text, "<==").formulas, [], text);
  }
});

test("macros last for their post, and no longer", async () => {
  const definitions = r`$\newcommand{\R}{r} \newcommand\pair[2][0]{(#1,#2)} \def\a{b} \let\c=d$

\DeclareMathOperator*{\best}{best}

`;
  const uses = r`$\R\a\c$ $\pair{1}\pair[2]{3}$ $\best_1$ $\mbox{a_b c}$`;
  equal(await formulasOf(definitions + uses), "rbd & (0, 1)(2, 3) & best₁ & a_b c");
  const { html, summary } = await render(definitions + "Words.");
  deepEqual([html, summary.intro.join("")], ["<p>Words.</p>", "<p>Words.</p>"]);
  equal(await formulasOf(r`$\R$`), "ℝ");
  equal((await render(r`$\pair{1}$`)).faults.length, 1);
});

test("equations are numbered, and references lead to them", async () => {
  const { html, formulas, faults, summary } = await render(r`See \eqref{eq:b}, $\ref{c}$, \eqref{d}.

\begin{align} a \\ x \nonumber \\ \label{eq:b} b &= 1 \end{align}

$$c \tag{C}\label{c}$$

$$d \overset{\eqref{c}}= e \label{d}$$

$\eqref{eq:x}$`);
  deepEqual(elements(html, "a").map(({ href, text }) => href + text), [
    "#eq-b(2)",
    "#eq-cC",
    "#eq-d(3)",
  ]);
  deepEqual(elements(html, "mtr").flatMap(({ id }) => id ?? []), ["eq-b", "eq-c", "eq-d"]);
  deepEqual(formulas.map(({ text }) => text), ["a(1)xb=1(2)", "c(C)", "d=(C)e(3)"]);
  equal(summary.intro.join(""), "<p>See (2), C, (3).</p>");
  deepEqual(faults.map(({ hint }) => hint), ['did you mean "eq:b"?']);
});

test("tex keeps each formula as typed", async () => {
  const spans = [r`$a_1 * b_2 * c$`, r`\(\{x<y\}\)`, "$$\na \\\\\n\n- b\n$$", "\\[\n*a*\n\\]"];
  spans.push(r`\begin{align}a&'b'\\c\end{align}`);
  const { html } = await render([...spans, "> $$\n> q\n> $$", "```math\nf\n```"].join("\n\n"), [
    "tex",
  ]);
  deepEqual(elements(html, "p").map(({ text }) => text), [...spans, "$$\nq\n$$", "$$\nf\n$$"]);
});

test("no text leaves a placeholder behind, or swallows what follows it", async () => {
  const marks =
    r`$ $$ \( \) \[ \] \begin{align} \end{align} ![ ](u) [ ] * | |-| < > # - [^n] [^n]:`;
  const spaces = ["\n", "\n\n", " ", "    ", "\t", "`", "```", "```js\n", "> ", "- ", "x", "$y$"];
  const piece = fc.constantFrom(...marks.split(" "), ...spaces);
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 25, size: "max" }), async (pieces) => {
      const body = await render(`${pieces.join("")}\n\nLast.`);
      doesNotMatch(JSON.stringify(body), /[\ue000-\uefff\ufdd0\ufdd1]/);
      match(body.html, /Last/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a mistake is shown as typed, with a warning at its line", async () => {
  const text =
    "One $a$.\n\nTwo $\\oops<b>$.\n\n$ \\alpha $\n\n$\\def\\a{\\a}\\a$\n\n$$\nx\n\nWords.\n\n$$\ny\n$$";
  using project = site({
    "static/content.page.html": PAGE,
    "content/a.md": post("title: A", text),
  });
  const { stderr } = await project.build(MATH);
  match(stderr, /a\.md:6:5: warning: this formula is shown as its TeX: .*\\oops/);
  match(stderr, /a\.md:8:1: warning: a space inside the dollars/);
  match(stderr, /a\.md:10:1: warning: .*Too many expansions/);
  match(stderr, /a\.md:12:1: warning: this formula is never closed/);
  const html = project.read("a.html");
  equal(elements(html, "code")[0].text, "$\\oops<b>$");
  deepEqual(elements(html, "math").map(({ text }) => text), ["a", "y"]);
});

test("with neither extra TeX gets one hint, and math: false opts out of everything", async () => {
  using project = site({
    "static/content.page.html": PAGE,
    "content/a.md": r`$\alpha$ and $x^2$`,
    "content/b.md": "$$\nx_i\n$$",
    "content/price.md": "$5 for a_b, $6 and `$\\alpha$`",
    "content/out.md": post("math: false", r`$\alpha$`),
  });
  const { stderr, warnings } = await project.build();
  deepEqual(warnings.map(({ file }) => file).sort(), ["content/a.md", "content/b.md"]);
  equal(stderr.match(/looks like TeX/g).length, 1);
  equal((await project.build(MATH)).stderr, "");
  ok(project.read("out.html").endsWith(r`</head><body><p>$\alpha$</p>`));
});

test("maths makes sense in intros, plain text, headings, reading time and feeds", async () => {
  const long = `$$${"x + ".repeat(2000)}y$$`;
  using project = site({
    "static/blog.page.html": "<== intro-text|<== reading-time|<== toc|<== body",
    "content/blog/a.md": post(
      "date: 2020-01-01",
      `${long}\n\nHalf of $x^2$ is $\\frac{x^2}{2}$.\nNext.\n\n## The $\\alpha_1$ rule\n\n![$a^2$](https://a.example/a.png)`,
    ),
  });
  await project.build(MATH);
  const [text, minutes, toc, body] = project.read("blog/a.html").split("|");
  deepEqual([text, minutes], ["Half of x² is x²/2.", "1"]);
  deepEqual([elements(toc, "a")[0].href, elements(toc, "math").length], ["#the-alpha_1-rule", 1]);
  deepEqual([elements(body, "h2")[0].id, elements(body, "img")[0].alt], ["the-alpha_1-rule", "a²"]);
  const description = xmlTexts(project.read("blog/index.xml"), "description").at(-1);
  match(description, /^<p>Half of <math/);
  doesNotMatch(description, /frac\{/);
});

test("maths goes with the other extras, attribute lists and excerpts", async () => {
  using project = site({
    "static/content.page.html": "<== excerpt|<== body",
    "content/b.md": "B.",
    "content/a.md": r`"$f'(x)$" and $x$'s :bread: $a:b:c$ [[b|$a<b$]] [[none|$c<d$]].

<!--more-->

$$y <== z$$
{: .wide}

![[none.png|$e<f$]]`,
  });
  const { stderr } = await project.build(["--set", "markdown=math,smart-quotes,emoji,wikilinks"]);
  doesNotMatch(stderr, /formula/);
  const [excerpt, body] = project.read("a.html").split("|");
  equal(elements(excerpt, "p")[0].text, "“f′(x)” and x’s 🍞 a:b:c a<b c<d.");
  equal(elements(excerpt, "math").length, 5);
  equal(elements(body, "p").find((it) => it.class === "wide").text, "y<==z");
  doesNotMatch(body, /[\ufdd0\ufdd1]/);
});

test("pages that show maths get its styles and font, and no others", async () => {
  using project = site({
    "static/index.html":
      '<tino-meta name="url" content="https://example.com/sub/"><== blog.item.html all',
    "static/blog.page.html": `<!--[if IE]><math><![endif]-->${PAGE}`,
    "partials/blog.item.html": "<== intro",
    "content/blog/a.md": "Of $x$.",
    "content/blog/b.md": "None.",
    "content/blog/draft.md": post("draft: true", "$x$"),
  });
  const linking = (out) =>
    project.outputs(out).filter((name) => name.endsWith(".html"))
      .flatMap((name) => elements(project.read(name, out), "link").map(({ href }) => [name, href]));
  const mathsFiles = () => project.outputs().filter((name) => name.startsWith("assets/maths/"));

  await project.build(MATH);
  const sheet = mathsFiles().find((name) => /maths_\w{16}\.css$/.test(name));
  deepEqual(linking(), [["blog/a.html", `/sub/${sheet}`], ["index.html", `/sub/${sheet}`]]);
  const fonts = Array.from(project.read(sheet).matchAll(/url\((\S+?woff2)\)/g), (it) => it[1]);
  deepEqual(
    mathsFiles(),
    [sheet, ...[...fonts, "OFL.txt"].map((it) => `assets/maths/${it}`)].sort(),
  );
  deepEqual((await project.build(MATH)).written, []);
  await project.build([...MATH, "-B"]);
  equal(linking("beta/public")[0][1], `/sub/beta/${sheet}`);

  await project.write({ "content/blog/a.md": "None.\n\nLater $x$." }).build(MATH);
  deepEqual(linking().map(([name]) => name), ["blog/a.html"]);
  await project.write({ "content/blog/a.md": "None." }).build(MATH);
  deepEqual([linking(), mathsFiles()], [[], []]);
});

browserTest(
  "on a phone, under a strict policy, wide maths scrolls in its font",
  async (context) => {
    const wide = `\\left(${"a + ".repeat(40)}z\\right)`;
    using project = site({
      "static/content.page.html": PAGE,
      "content/a.md":
        `$${wide}$\n\n\\begin{align} x &= ${wide} \\\\ \\begin{matrix}1\\\\2\\end{matrix} \\end{align}`,
    });
    await project.build(MATH);
    await context.route("http://localhost/**", (route) =>
      route.fulfill({
        path: project.path(`public${new URL(route.request().url()).pathname}`),
        headers: { "content-security-policy": "default-src 'self'" },
      }));
    const page = await context.newPage();
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    await page.setViewportSize({ width: 360, height: 600 });
    await page.goto("http://localhost/a.html");
    const seen = await page.evaluate(async () => {
      const box = document.querySelector(".maths-display");
      const fonts = [...await document.fonts.ready].filter(({ status }) => status === "loaded");
      return {
        pageWidth: document.documentElement.scrollWidth,
        scrolls: box.scrollWidth > box.clientWidth,
        startShows: box.querySelector("mi").getBoundingClientRect().left >= 0,
        fonts: fonts.map(({ family }) => family),
      };
    });
    deepEqual(seen, { pageWidth: 360, scrolls: true, startShows: true, fonts: ["STIX2"] });
    deepEqual(complaints, []);
  },
);

test("a command needs no braces as a script, as in MathJax", async () => {
  const { formulas, faults } = await render(r`$x_\max + Q^\vec{\mu}$`);
  deepEqual([formulas.length, faults], [1, []]);
});
