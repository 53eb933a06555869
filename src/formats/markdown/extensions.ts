// An extension slows every token, so a body gets only those whose syntax it may hold. Each is
// loaded when the first such body comes.
import { once } from "../../base/collections.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { matchesWhere } from "../../base/text.ts";
import type { MarkdownOptions } from "./body.ts";
import type { Extension } from "./extension.ts";

type Module = { extension(options: MarkdownOptions): Extension };

interface OptionalSyntax {
  /** The extras of which the site must ask for one. Without any, the module is always used. */
  readonly extras?: readonly MarkdownExtra[];
  /**
   * A quick test of whether a body uses the syntax. It may give false positives, but no false
   * negatives.
   */
  readonly mayBeIn: (markdown: string) => boolean;
  readonly load: () => Promise<Module>;
}

/**
 * Makes a test for a text and, if given, a pattern. The text is tried first, which is far faster.
 */
function has(text: string, pattern?: RegExp): OptionalSyntax["mayBeIn"] {
  return (markdown) => markdown.includes(text) && (!pattern || pattern.test(markdown));
}

/** For a text that most posts have: tries a sticky pattern at each place where that stands. */
function hasAt(text: string, pattern: RegExp): OptionalSyntax["mayBeIn"] {
  return (markdown) => matchesWhere(markdown, text, pattern);
}

function either(...tests: OptionalSyntax["mayBeIn"][]): OptionalSyntax["mayBeIn"] {
  return (markdown) => tests.some((test) => test(markdown));
}

/** Tries a sticky pattern at each three backticks or tildes. */
function hasAtFence(pattern: RegExp): OptionalSyntax["mayBeIn"] {
  return either(hasAt("```", pattern), hasAt("~~~", pattern));
}

const hasIndentedFence = hasAtFence(/(?<=^[ \t>]*(?:[ \t]|[-+*.)\d]+ +))/my);

const AFTER_MARGIN = /(?<=\n[ \t>]*)/y;
const WIKILINK_EXTRAS = ["wikilinks", "embeds"] as const;

/** The optional kinds of syntax. Where two could read the same text, the earlier one wins. */
const ENTRIES: readonly OptionalSyntax[] = [
  {
    mayBeIn: has("<", /<(?:!--|(?:audio|math|pre|script|style|svg|textarea|video)\b)/i),
    load: once(() => import("./syntax/open_html.ts")),
  },
  {
    mayBeIn: either(hasAt(": ", AFTER_MARGIN), hasAt(":\t", AFTER_MARGIN)),
    load: once(() => import("./syntax/definitions.ts")),
  },
  { mayBeIn: has("[^"), load: once(() => import("./syntax/footnotes.ts")) },
  {
    mayBeIn: (markdown) => markdown.includes("\t") && markdown.includes("]:"),
    load: once(() => import("./syntax/definition_tabs.ts")),
  },
  { mayBeIn: has("[!", />[ \t]*\[!/), load: once(() => import("./syntax/callouts.ts")) },
  {
    mayBeIn: either(has("[TOC]"), has("[toc]"), has("[_TOC_]")),
    load: once(() => import("./syntax/toc_marker.ts")),
  },
  {
    extras: WIKILINK_EXTRAS,
    mayBeIn: has("[["),
    load: once(() => import("./syntax/wikilinks.ts")),
  },
  { extras: WIKILINK_EXTRAS, mayBeIn: has("^"), load: once(() => import("./syntax/block_ids.ts")) },
  {
    extras: ["wikilinks"],
    mayBeIn: hasAt("|", /\|\s*\d+(?:x\d+)?\s*\]/y),
    load: once(() => import("./syntax/image_sizes.ts")),
  },
  {
    mayBeIn: either(has("{", /\{(?:[{%]|::)/), has("%%"), has("![[")),
    load: once(() => import("./syntax/foreign.ts")),
  },
  {
    mayBeIn: has("{", /\{(?: ?[:.#]|(?<=[)\]]\{) ?[\w-]+=)/),
    load: once(() => import("./syntax/attribute_lists.ts")),
  },
  {
    mayBeIn: hasAt("](", /\]\([^\s)"]+ [^"\n]{0,200}?\.\w{2,5}[ )]/y),
    load: once(() => import("./syntax/spaced_paths.ts")),
  },
  { mayBeIn: has("~"), load: once(() => import("./syntax/tildes.ts")) },
  {
    mayBeIn: (markdown) => /[\u3000-\u9fff\uac00-\ud7a3\uff00-\uffef]/.test(markdown),
    load: once(() => import("./syntax/cjk.ts")),
  },
  {
    mayBeIn: (markdown) => markdown.includes("\t") && hasIndentedFence(markdown),
    load: once(() => import("./syntax/fence_tabs.ts")),
  },
  {
    mayBeIn: hasAtFence(/...[^\n`~{=:]*[{=:]/y),
    load: once(() => import("./code/warnings.ts")),
  },
  {
    mayBeIn: has("|", /\|[ :]*-|-[ :]*\|/),
    load: once(() => import("./syntax/extra_cells.ts")),
  },
  { extras: WIKILINK_EXTRAS, mayBeIn: has("![["), load: once(() => import("./syntax/embeds.ts")) },
  {
    mayBeIn: hasAt("==", /(?<![=<A-Za-z\d])==[^\s=>]/y),
    load: once(() => import("./syntax/marks.ts")),
  },
  { extras: ["breaks"], mayBeIn: has("\n"), load: once(() => import("./syntax/breaks.ts")) },
  {
    extras: ["emoji"],
    // The list of names is slow to load, and `:---:` in a table is none of them.
    mayBeIn: hasAt(":", /(?<![\w:]):(?!-+:)[a-z\d_+-]+:/y),
    load: once(() => import("./syntax/emoji.ts")),
  },
  {
    extras: ["smart-quotes"],
    mayBeIn: either(has("'"), has('"'), has("--"), has("...")),
    load: once(() => import("./syntax/smart_quotes.ts")),
  },
];

/** The extensions that one body needs. */
export async function extensionsFor(
  markdown: string,
  options: MarkdownOptions,
): Promise<Extension[]> {
  const extensions = [];
  for (const { extras, mayBeIn, load } of ENTRIES) {
    const isOn = !extras || extras.some((extra) => options.extras.includes(extra));
    if (isOn && mayBeIn(markdown)) extensions.push((await load()).extension(options));
  }
  return extensions;
}
