// Renders a block's Markdown as the new site will, to see that it still shows the same.
import type { Element } from "hast";
import type { MarkdownExtra } from "../../base/settings.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import type { Fragment, PartialCall } from "../../formats/markdown/body.ts";
import { renderMarkdown } from "../../formats/markdown/render.ts";
import { type Contents, contentsOf, listContents } from "./contents.ts";
import { NOTE_MARK } from "./footnotes.ts";
import { findAll, parseHtml } from "./tree.ts";

/** What the partials that the converter calls show. Any other call was made by accident. */
function shownBy({ partial, args }: PartialCall): string {
  const { id, src, caption } = Object.fromEntries(
    args.map(({ name, text = "" }) => [name, escapeHtml(text)]),
  );
  return {
    "figure.html": `<div><img src="${src}">${caption}</div>`,
    "youtube.html": `<iframe src="https://www.youtube.com/embed/${id}"></iframe>`,
    "vimeo.html": `<iframe src="https://player.vimeo.com/video/${id}"></iframe>`,
    "gist.html": `<script src="https://gist.github.com/${id}.js"></script>`,
  }[partial] ?? "";
}

function htmlOf(fragment: Fragment): string {
  return fragment.map((part) => {
    if (typeof part === "string") return part;
    if ("url" in part) return part.url;
    return "partial" in part ? shownBy(part) : "";
  }).join("");
}

/** What tino makes of some Markdown. It gives nothing if that is nested too deep. */
export async function renderedHtml(
  markdown: string,
  extras: readonly MarkdownExtra[],
): Promise<{ html: string; hasFaults: boolean } | undefined> {
  try {
    const options = { minify: true, extras, language: "", flowTag: "<==" };
    const { html, faults } = await renderMarkdown(markdown, options);
    return { html: htmlOf(html), hasFaults: faults.length > 0 };
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

const areEqual = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** An address in the text becomes a link, which does no harm. So only a lost link counts. */
function hasAll(links: readonly string[], wanted: readonly string[]): boolean {
  return links.reduce((found, link) => link === wanted[found] ? found + 1 : found, 0) ===
    wanted.length;
}

function areAlike(before: Contents, after: Contents): boolean {
  return (["words", "images", "code", "tables", "embeds"] as const)
    .every((kind) => areEqual(before[kind], after[kind])) &&
    hasAll(after.links, before.links);
}

/** What a block's meaning depends on, outside the block. */
export interface Setting {
  readonly extras: readonly MarkdownExtra[];
  /** Chinese, Japanese or Korean anywhere in a post changes the rules of emphasis in all of it. */
  readonly hasCjk: boolean;
}

/** Makes a test of whether some Markdown shows what a block does, and gets no warning. */
export function checkerFor(
  block: Element,
  { extras: siteExtras, hasCjk }: Setting,
): (markdown: string) => Promise<boolean> {
  const expected = listContents(block);
  const marks = findAll(block, NOTE_MARK);
  // Footnotes that are empty, or have no mark, show nothing.
  const notes = marks.map(({ properties }) => `\n\n[^${properties.dataNumber}]:`).join("") +
    (hasCjk ? "\n\n[^字]:" : "");
  // Another post may turn maths on. Curly quotes are no change that the site did not ask for.
  const extras: MarkdownExtra[] = [
    "math",
    ...siteExtras.filter((extra) => !["math", "tex", "smart-quotes", "anchors"].includes(extra)),
  ];
  return async (markdown) => {
    const rendered = await renderedHtml(markdown + notes, extras);
    // A formula may use a macro of another block, so its faults are left to the build.
    if (!rendered || rendered.hasFaults && expected.formulas.length === 0) return false;
    return areAlike(expected, contentsOf(parseHtml(rendered.html)));
  };
}
