// Converts HTML to Markdown, in these steps: simplify.ts makes the markup uniform, blocks.ts
// gives the tree the shapes that Markdown has, and write_blocks.ts writes each block. check.ts then
// renders the block again. If it shows anything else, it is written more carefully, or as HTML.
import type { Element, Nodes } from "hast";
import type { MarkdownExtra } from "../../base/settings.ts";
import { CJK } from "./write_inlines.ts";
import { EMBED_PARTIALS } from "../bodies/embeds.ts";
import { blocksOf } from "./blocks.ts";
import { checkerFor, type Setting } from "./check.ts";
import { NOTE } from "./footnotes.ts";
import { FORMULA } from "./formulas.ts";
import { isVerbatim, type Respell } from "./kept.ts";
import { MORE, simplify, type SimplifyOptions } from "./simplify.ts";
import { find, isHeading, namesIn, parseHtml, textOf } from "./tree.ts";
import { blocksIn, BlockWriter, figureCall, indented } from "./write_blocks.ts";
import { startTag, writeHtmlBlock } from "./write_html.ts";

/** What the converter must know of the old page and of the new site. */
export interface ConvertOptions extends SimplifyOptions {
  readonly respell?: Respell;
  /** The new site's extras. The Markdown is right with `math` on as well. */
  readonly extras: readonly MarkdownExtra[];
  /** What was noted of the body before, which the result's notes start with. */
  readonly notes?: readonly BodyNote[];
}

/** Something about one body that its author should hear of. Notes with one fold are counted. */
export interface BodyNote {
  readonly message: string;
  readonly fold: string;
}

/** A body as Markdown. */
export interface Converted {
  readonly markdown: string;

  /** If so, the site needs the extra `math`. */
  readonly hasMaths: boolean;
  /** The partials that it calls and that the starter lacks, by their paths in the project. */
  readonly partials: ReadonlyMap<string, string>;
  readonly notes: readonly BodyNote[];
}

/** Words like these mean the same in HTML as in Markdown. */
const PLAIN_PROSE = /^\p{L}(?:[\p{L}\p{M}\p{N} ,.;?!'"()/+‘’“”„«»–—…-]|: )*:?$/u;

/** The blocks that are written whole. Any other keeps its tags round the blocks inside it. */
const WHOLE = namesIn(`blockquote dl hr ol p pre summary table ul ${FORMULA} ${MORE}`);

function isWordsAndLinks(block: Element): boolean {
  return (block.tagName === "p" || isHeading(block)) && !find(block, (it) => it.tagName !== "a");
}

/** Writes a block with no more escapes than it needs, or else as HTML. */
async function spell(
  block: Element,
  previous: Element | undefined,
  setting: Setting,
): Promise<{ markdown: string; isUnchecked?: boolean }> {
  const signs = new Set<string>();
  const write = (escaped: ReadonlySet<string>, isStrict: boolean) => {
    const escapes = (sign: string): boolean => signs.add(sign) && escaped.has(sign);
    const writer = new BlockWriter({ escapes, isStrict });
    return { markdown: writer.write(block, previous), isHtml: writer.hasHtml };
  };
  const plain = write(new Set(), false);
  const isFence = block.tagName === "pre" && !plain.isHtml;
  // Most blocks are only words and links, with no sign that could be misread.
  const isSafe = signs.size === 0 && isWordsAndLinks(block) && !/[\\$`<{]|&#/.test(plain.markdown);
  if (isFence || isSafe) return plain;

  const isRight = checkerFor(block, setting);
  if (await isRight(plain.markdown)) return plain;
  for (const isStrict of [false, true]) {
    let needed: ReadonlySet<string> = new Set(signs);
    let best = write(needed, isStrict);
    if (best.markdown === plain.markdown || !await isRight(best.markdown)) continue;
    for (const sign of signs) {
      const fewer = needed.difference(new Set([sign]));
      const shorter = write(fewer, isStrict);
      if (shorter.markdown === plain.markdown || !await isRight(shorter.markdown)) continue;
      [needed, best] = [fewer, shorter];
    }
    return best;
  }
  for (const isStrict of [false, true]) {
    const markdown = writeHtmlBlock(block, isStrict);
    if (await isRight(markdown)) return { markdown };
  }
  return { markdown: writeHtmlBlock(block, false), isUnchecked: true };
}

/** Writes the blocks of one body, and gathers its notes. */
class BodyWriter {
  readonly notes: BodyNote[] = [];

  constructor(private readonly setting: Setting) {}

  async all(blocks: readonly Element[]): Promise<string> {
    const parts = [];
    for (const [index, block] of blocks.entries()) {
      parts.push(await this.one(block, blocks[index - 1]));
    }
    return parts.join("\n\n");
  }

  private async one(block: Element, previous?: Element): Promise<string> {
    const { tagName, properties } = block;
    if (tagName === NOTE) {
      return `[^${properties.dataNumber}]: ${indented(await this.all(blocksIn(block)), "    ")}`;
    }
    const isWhole = WHOLE.has(tagName) || isHeading(block) || isVerbatim(block) ||
      tagName === "figure" && figureCall(block) !== undefined;
    if (!isWhole) {
      const inner = await this.all(blocksIn(block));
      if (tagName === "figcaption" && PLAIN_PROSE.test(inner)) {
        return `${startTag(block)}${inner}</${tagName}>`;
      }
      return `${startTag(block)}\n\n${inner}\n\n</${tagName}>`;
    }
    const { markdown, isUnchecked } = await spell(block, previous, this.setting);
    if (isUnchecked) {
      const start = markdown.slice(0, 40);
      const message = `check the HTML that starts ${start}: it may not show as it did`;
      this.notes.push({ message: message.replace(/\s+/g, " "), fold: "unchecked HTML" });
    }
    return markdown;
  }
}

/**
 * Converts HTML to Markdown that shows the same words, links, images, code, tables and embeds. A
 * tree that it is given does not change.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { markdown } = await htmlToMarkdown("<div>A <b>leek </b>soup</div>", { extras: [] });
 * deepStrictEqual(markdown, "A **leek** soup\n");
 * ```
 */
export async function htmlToMarkdown(
  html: string | Nodes | readonly Nodes[],
  options: ConvertOptions,
): Promise<Converted> {
  const root = simplify(typeof html === "string" ? parseHtml(html) : html, options);
  const hasMaths = find(root, FORMULA) !== undefined;
  const writer = new BodyWriter({ extras: options.extras, hasCjk: CJK.test(textOf(root)) });
  const markdown = await writer.all(blocksOf(root, options.respell));
  const partials = new Map(
    Object.entries(EMBED_PARTIALS).filter(([name]) => markdown.includes(`<== ${name}.html(`))
      .map(([name, text]) => [`partials/${name}.html`, text]),
  );
  const notes = [...options.notes ?? [], ...writer.notes];
  return { markdown: markdown && `${markdown}\n`, hasMaths, partials, notes };
}
