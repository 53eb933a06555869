// Puts into a post's Markdown the parts of its old page that it lacks.
import type { ElementContent } from "hast";
import { Lexer } from "marked";
import { getOrInsert, tally } from "../../base/collections.ts";
import { attributeOf, classesOf } from "../html/tree.ts";
import { isLacking, NOTE_PLACEHOLDER, type Part, stemOf, withNotePlaceholders } from "./compare.ts";
import { wordsInSource } from "./words.ts";

/** A change to a body: the text between two offsets gives way to another. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

type Convert = (nodes: readonly ElementContent[]) => Promise<string>;

/** A block of Markdown, and the part of the old page that it became, if that is plain to see. */
interface Chunk {
  readonly start: number;
  end: number;
  text: string;
  part?: number;
}

/** Matches what shows nothing where it stands: definitions of links and notes, and comments. */
const UNSEEN = /^\s*(?:\[[^\]\n]+\]:|<!--(?:(?!-->)[^])*-->\s*$)/;

/** Matches what is not plain Markdown: calls, tags of templates, components and formulas. */
const NOT_PLAIN = /<==|\{[{%:]|<[A-Z]|<\w+-\w|^:::|^!!!|\[\[|\$|\\[([]/m;

/** Matches the words of Markdown that a reader does not see, such as a fence's language. */
const MARKUP_WORDS = /!\[[^\]]*\]|^ *(?:```|~~~).*|^[ >]*\d+[.)] |\[[!^][^\]]*\]|:\w+:/gm;

const NOTE_MARK = /\[\^[^\]\s]+\](?!:)/g;

/** Whether a text leaves an element, a wrapping call or a formula open for the next block. */
function isOpen(text: string, whole: string): boolean {
  const bare = text.replace(/^ *(`{3,}|~{3,})[^]*?^ *\1|`[^`\n]*`/gm, "");
  const count = (pattern: string): number => bare.match(new RegExp(pattern, "g"))?.length ?? 0;
  const tags = new Set(
    bare.match(/(?<=<)(?:div|details|figure|section|table|blockquote|aside|center)\b/g),
  );
  const calls = new Set(bare.match(/(?<=<== )[\w./-]+\.html/g));
  return count("\\$\\$") % 2 === 1 ||
    tags.values().some((tag) => count(`<${tag}\\b`) > count(`</${tag}>`)) ||
    calls.values().some((name) =>
      whole.includes(`<== /${name}`) &&
      count(`<== ${RegExp.escape(name)}`) > count(`<== /${RegExp.escape(name)}`)
    );
}

/** A wrapper that is still open after this many blocks is taken to have no end. */
const LONGEST_WRAP = 40;

function chunksOf(markdown: string): Chunk[] {
  const blocks: Chunk[] = [];
  let from = 0;
  for (const { raw, type } of new Lexer().blockTokens(markdown)) {
    const start = markdown.indexOf(raw.trim(), from);
    if (type === "space" || start < 0) continue;
    from = start + raw.trim().length;
    const lineStart = markdown.lastIndexOf("\n", start) + 1;
    const last = blocks.at(-1);
    // The later paragraphs of a footnote are indented, which the lexer takes for code.
    if (last && type === "code" && last.text.startsWith("[^")) last.end = from;
    else blocks.push({ start: Math.max(lineStart, last?.end ?? 0), end: from, text: raw });
  }
  const chunks: Chunk[] = [];
  for (let at = 0; at < blocks.length; at++) {
    const { start } = blocks[at];
    const closing = blocks.slice(at, at + LONGEST_WRAP)
      .findIndex(({ end }) => !isOpen(markdown.slice(start, end), markdown));
    const { end } = blocks[at += Math.max(0, closing)];
    chunks.push({ start, end, text: markdown.slice(start, end) });
  }
  return chunks;
}

const pairsOf = (words: readonly string[]): string[] =>
  words.slice(1).map((word, at) => `${words[at]} ${word}`);

/** A chunk that is paired with a part, and the chain of such pairs before it. */
interface Run {
  readonly score: number;
  readonly chunk: Chunk;
  readonly part: number;
  readonly before?: Run;
}

function bestOf(runs: readonly (Run | undefined)[]): Run | undefined {
  return runs.reduce((a, b) => b && b.score >= (a?.score ?? 0) ? b : a, undefined);
}

/** The words of a block of Markdown that a reader sees. */
function wordsOf({ text }: Chunk): string[] {
  return wordsInSource(text.replace(MARKUP_WORDS, "]"));
}

/** Gives chunks their parts, so that as much as can be is paired and both stay in order. */
function align(chunks: readonly Chunk[], parts: readonly Part[]): void {
  const holders = new Map<string, number[]>();
  for (const [at, { words, images }] of parts.entries()) {
    for (const mark of new Set([...words, ...pairsOf(words), ...images.map(stemOf)])) {
      getOrInsert(holders, mark, () => []).push(at);
    }
  }
  // For each part, the best run that ends at it.
  const best: (Run | undefined)[] = [];
  for (const chunk of chunks.filter(({ text }) => !UNSEEN.test(text))) {
    const words = wordsOf(chunk);
    const images = chunk.text.match(/(?<=!\[[^\]]*\]\(<?)[^\s)>]+/g) ?? [];
    const marks = new Set([...words.length > 1 ? pairsOf(words) : words, ...images.map(stemOf)]);
    const shared = tally(marks.values().flatMap((mark) => holders.get(mark) ?? []));
    const runs = [...shared].filter(([, count]) => count >= marks.size / 2).map(([part, count]) => {
      const before = bestOf(best.slice(0, part + 1));
      // Of two parts that both have a heading's words, the heading is the shorter.
      const score = (before?.score ?? 0) + count + count / (parts[part].words.length + 1);
      return { score, chunk, part, before };
    });
    for (const run of runs) best[run.part] = bestOf([best[run.part], run]);
  }
  for (let run = bestOf(best); run; run = run.before) run.chunk.part = run.part;
}

/** Whether a block is plain Markdown, with words that some parts of the old page do not have. */
function saysMore(chunk: Chunk, parts: readonly Part[]): boolean {
  const shown = new Set(parts.flatMap(({ words }) => words));
  return !NOT_PLAIN.test(chunk.text) && wordsOf(chunk).some((word) => !shown.has(word));
}

function isFootnotes({ nodes: [first] }: Part): boolean {
  return first.type === "element" &&
    [...classesOf(first), attributeOf(first, "role")].some((it) =>
      /^(?:footnotes|doc-endnotes)/.test(it)
    );
}

/** Markdown in which no word in brackets becomes a link by one of the definitions in `body`. */
function withoutReferences(markdown: string, body: string): string {
  const labels = new Set(body.toLowerCase().match(/(?<=^ *\[)[^^\]\n]+(?=\]:)/gm));
  return markdown.replace(
    /^ *(?<fence>`{3,})[^]*?^ *\k<fence>|^<.*|`[^`\n]*`|\$[^$]+\$|\[(?<label>[^[\]\n]+)\](?!\()/gm,
    (all, _fence, label) => labels.has(label?.toLowerCase()) ? `[${label}\\]` : all,
  );
}

/** Some old parts as Markdown, with those blocks of the `gap` that they do not stand for. */
async function replacement(
  gap: readonly Chunk[],
  old: readonly Part[],
  convert: Convert,
): Promise<string> {
  const hasImages = old.some(({ images }) => images.length > 0);
  const kept = gap.filter((chunk) =>
    UNSEEN.test(chunk.text) ||
    chunk.part === undefined && (saysMore(chunk, old) || !hasImages && chunk.text.startsWith("!["))
  );
  const marks = gap.filter((it) => !kept.includes(it)).flatMap(({ text }) =>
    text.match(NOTE_MARK) ?? []
  );
  const nodes = old.flatMap((part) => part.nodes);
  const taken = (await convert(marks.length > 0 ? withNotePlaceholders(nodes) : nodes))
    .replaceAll(NOTE_PLACEHOLDER, () => marks.shift() ?? "");
  return [taken.trim() + marks.join(""), ...kept.map(({ text }) => text)].join("\n\n");
}

/**
 * The edits that give a body what it lacks. Between two blocks that are whole, what the old page
 * had takes the place of what the Markdown has. The `newer` parts are left as they are, because the
 * author has written other words there.
 */
export async function editsFor(
  markdown: string,
  parts: readonly Part[],
  convert: Convert,
): Promise<{ edits: Edit[]; newer: Part[] }> {
  const chunks = chunksOf(markdown);
  align(chunks, parts);
  const newer = new Set(chunks.flatMap((chunk) => {
    const part = parts[chunk.part ?? -1];
    return part && isLacking(part.lack) && part.lack.images.length === 0 && saysMore(chunk, [part])
      ? part
      : [];
  }));
  const needsMending = (part: Part): boolean => isLacking(part.lack) && !newer.has(part);
  const convertApart: Convert = async (nodes) => withoutReferences(await convert(nodes), markdown);
  const definesNotes = /^\[\^/m.test(markdown);
  const last = { start: markdown.length, end: markdown.length, text: "", part: parts.length };
  const edits: Edit[] = [];
  let [before, gap]: [Chunk | undefined, Chunk[]] = [undefined, []];
  for (const chunk of [...chunks, last]) {
    if (chunk.part === undefined || chunk !== last && needsMending(parts[chunk.part])) {
      gap.push(chunk);
      continue;
    }
    const old = parts.slice((before?.part ?? -1) + 1, chunk.part)
      .filter((part) => !(definesNotes && isFootnotes(part)));
    if (old.some(needsMending)) {
      const [above, below] = [before ? "\n\n" : "", chunk === last ? "\n" : "\n\n"];
      const text = above + await replacement(gap, old, convertApart) + below;
      edits.push({ start: before?.end ?? 0, end: chunk.start, text });
    }
    [before, gap] = [chunk, []];
  }
  return { edits, newer: [...newer] };
}
