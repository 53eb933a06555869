// Seeded properties of Markdown with every extra on. parse5 says what a browser would make of it.
import { doesNotMatch, equal, ok } from "./support/assert.js";
import * as fc from "fast-check";
import { parseFragment } from "parse5";
import { MARKDOWN_EXTRAS } from "../src/base/settings.ts";
import { firstHeading, renderMarkdown } from "../src/formats/markdown/render.ts";
import { test } from "./support/test.js";

const EXTRAS = MARKDOWN_EXTRAS.filter((extra) => extra !== "tex");
const render = (text, minify) =>
  renderMarkdown(text, { minify, extras: EXTRAS, language: "de", flowTag: "<==" });
const split = (text) => text.split("¦");

const BREAKS = split("\n¦\n¦\n\n¦\n\n¦ ¦word¦Stop.¦\n> ¦\n- ¦\n  ¦\n# ¦\n1. ");
const MARKDOWN = split(
  "*¦**¦_¦~¦[¦]¦](a.md)¦![¦](a b.png)¦|¦\n|a|b|\n|-|-|\n|¦\n---\n¦[^n]¦\n[^n]: ¦\n> [!note]¦\n> [!x]- ¦" +
    "[[¦]]¦[[a#b|c]]¦![[a.png|3]]¦{: .a}¦\n{: #b}\n¦\n{:toc}\n¦\n[TOC]\n¦:bread:¦\"¦'¦--¦「注」。¦" +
    "https://a.b/c¦{{ a }}¦{{< a ¦>}}¦%%¦ ^abcd¦<!--more-->",
);
const CODE = split("`¦\n```\n¦\n    ¦\t¦\\¦$¦$$¦$x_1$");
const TAGS = "a b em div p li ul table tr td h2 span pre code svg math select option button form " +
  "details template noscript iframe script style title textarea video center String x-y";
const HTML = [
  ...TAGS.split(" ").flatMap((name) => [`<${name}>`, `</${name}>`]),
  ...split(
    '<a href="x">¦<svg a>¦<div/>¦<iframe/>¦<img src=a>¦<div a="¦<!--¦-->¦<¦>¦<?¦<![CDATA[¦<plaintext>',
  ),
];
const CALLS = split('<== a.html()¦\n<== a.html(b="c")\n¦<== /a.html¦\n<== /a.html\n¦<== b.html(');

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((all) => all.join(""));

function htmlOf(fragment) {
  return fragment.map((part) => {
    if (typeof part === "string") return part;
    if (part.partial) return htmlOf(part.inner ?? []);
    return part.lookup ? `${part.before}/url${part.after}` : part.url;
  }).join("");
}

/** Whether what a template has after some HTML is still where the template put it. */
function leavesPageAlone(html) {
  const { childNodes } = parseFragment(`<div>${html}<!--end-->tail</div><p>after</p>`);
  const [wrapper, after] = childNodes;
  return childNodes.length === 2 && wrapper.childNodes.at(-1)?.value === "tail" &&
    wrapper.childNodes.at(-2)?.data === "end" && after.childNodes[0].value === "after";
}

test("no Markdown throws, and no body, intro or excerpt changes the page after it", async () => {
  const texts = fc.oneof(
    textOf([...BREAKS, ...MARKDOWN, ...CODE, ...HTML, ...CALLS], 20),
    textOf([...BREAKS, ...MARKDOWN, ...CODE, ...CALLS], 20),
    textOf([...BREAKS, ...HTML], 12),
  );
  await fc.assert(
    fc.asyncProperty(texts, fc.boolean(), async (text, minify) => {
      const { html, summary: { intro, excerpt = [] }, faults } = await render(text, minify);
      for (const { at } of faults) ok(at >= 0 && at <= text.length, `a fault is at ${at}`);
      if (faults.some((fault) => fault.severity === "error")) return;
      for (const part of [html, intro, excerpt].map(htmlOf)) {
        ok(leavesPageAlone(part), part);
        doesNotMatch(part, /[\0⸢⸣]/);
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test("a comment's words reach no part of a body, wherever it stands and whatever it holds", async () => {
  const around = textOf([...BREAKS, ...MARKDOWN, "<div>", "</div>", "<p>", "</p>", "<b>"], 8);
  const inside = textOf(
    [...BREAKS, ...MARKDOWN, ...HTML, "\n    "].filter((it) => !/<!--|--$|-->/.test(it)),
    5,
  );
  await fc.assert(
    fc.asyncProperty(around, inside, inside, around, async (before, first, last, after) => {
      const text = `${before}x<!--a${first} secret ${last}z-->${after}`;
      const body = await render(text, true);
      doesNotMatch(JSON.stringify([body, await firstHeading(text)]), /secret/);
      const { summary, toc } = await render(text, false);
      equal(JSON.stringify([summary, toc]).includes("secret"), false);
    }),
    { seed: 1, numRuns: 500 },
  );
});
