// Puts into a post's Markdown the parts of its old page that it lacks.
import type { ElementContent } from "hast";
import { Lexer } from "marked";
import { attributeOf, classesOf } from "../html/tree.ts";
import { isLacking, type Part, STAND_IN, stemOf, withStandIns } from "./compare.ts";
import { wordsInSource } from "./words.ts";

/** A change to a body: the text between two offsets gives way to another. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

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

/** A wrapper that is still open after so many blocks was never meant to close. */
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

/** What a text can be known by: its pairs of words, or its only word. */
function marksOf(words: readonly string[]): string[] {
  return words.length === 1 ? [...words] : words.slice(1).map((word, at) => `${words[at]} ${word}`);
}

/** Gives chunks their parts, so that as much as can be is paired and both stay in order. */
function align(chunks: readonly Chunk[], parts: readonly Part[]): void {
  const holders = Map.groupBy(
    parts.flatMap(({ words, images }, at) =>
      [...new Set([...marksOf(words), ...images.map(stemOf)])].map((mark) => ({ mark, at }))
    ),
    ({ mark }) => mark,
  );
  /** For each part, the best run of pairs that ends at it. */
  type Run = { score: number; chunk: Chunk; part: number; before?: Run };
  const best: (Run | undefined)[] = [];
  for (const chunk of chunks.filter(({ text }) => !UNSEEN.test(text))) {
    const images = chunk.text.match(/(?<=!\[[^\]]*\]\(<?)[^\s)>]+/g) ?? [];
    const text = chunk.text.replace(/!\[[^\]]*\]|^ *(?:```|~~~).*/gm, "]");
    const marks = new Set([...marksOf(wordsInSource(text)), ...images.map(stemOf)]);
    const shared = Map.groupBy(
      marks.values().flatMap((it) => holders.get(it) ?? []),
      ({ at }) => at,
    );
    const runs = [...shared].filter(([, { length }]) => length >= marks.size / 2).map(
      ([part, { length }]) => {
        const before = best.slice(0, part + 1).reduce(
          (a, b) => (b?.score ?? 0) >= (a?.score ?? 0) && b || a,
          undefined,
        );
        // Of two parts that both have a heading's words, the heading is the shorter.
        const score = (before?.score ?? 0) + length + length / (parts[part].words.length + 1);
        return { score, chunk, part, before };
      },
    );
    for (const run of runs) if (run.score > (best[run.part]?.score ?? 0)) best[run.part] = run;
  }
  let run = best.reduce((a, b) => (b?.score ?? 0) > (a?.score ?? 0) ? b : a, undefined);
  for (; run; run = run.before) run.chunk.part = run.part;
}

/** Whether a block is plain Markdown with words that its old part lacks: the author changed it. */
function isNewer({ text }: Chunk, shown: ReadonlySet<string>): boolean {
  const prose = text.replace(
    /!\[[^\]]*\]|^ *(?:```|~~~).*|^[ >]*\d+[.)] |\[\^[^\]]*\]|\[![\w-]+\]|:\w+:/gm,
    "]",
  );
  return !NOT_PLAIN.test(text) && wordsInSource(prose).some((word) => !shown.has(word));
}

/**
 * The edits that give a body what it lacks. Between two blocks that are whole, all that the old page
 * had takes the place of all that the Markdown has. `newer` are the parts that were left as they are,
 * because the source has other words there.
 */
export async function editsFor(
  markdown: string,
  parts: readonly Part[],
  convert: (nodes: readonly ElementContent[]) => Promise<string>,
): Promise<{ edits: Edit[]; newer: Part[] }> {
  const chunks = chunksOf(markdown);
  align(chunks, parts);
  const shown = new Set(parts.flatMap(({ words }) => words));
  const newer = new Set(
    chunks.filter((it) =>
      it.part !== undefined && isLacking(parts[it.part].lack) && isNewer(it, shown)
    )
      .map(({ part }) => parts[part!]),
  );
  const needsMending = (part: Part): boolean => isLacking(part.lack) && !newer.has(part);
  const end = { start: markdown.length, end: markdown.length, text: "", part: parts.length };
  const edits: Edit[] = [];
  let [before, gap]: [Chunk | undefined, Chunk[]] = [undefined, []];
  for (const chunk of [...chunks, end]) {
    if (chunk.part === undefined || chunk !== end && needsMending(parts[chunk.part])) {
      gap.push(chunk);
      continue;
    }
    // The notes at a page's end are those that the source defines.
    const old = parts.slice((before?.part ?? -1) + 1, chunk.part).filter((part) => !isNotes(part));
    if (old.some(needsMending)) {
      const kept = gap.filter((it) =>
        UNSEEN.test(it.text) || it.part === undefined && isNewer(it, shown) && !/^</.test(it.text)
      );
      const marks = gap.filter((it) => !kept.includes(it)).flatMap(({ text }) =>
        text.match(NOTE_MARK) ?? []
      );
      const nodes = old.flatMap((part) => part.nodes);
      const taken = (await convert(marks.length > 0 ? withStandIns(nodes) : nodes))
        .replaceAll(STAND_IN, () => marks.shift() ?? "");
      const text = [taken.trim() + marks.join(""), ...kept.map((it) => it.text)].join("\n\n");
      edits.push({
        start: before?.end ?? 0,
        end: chunk.start,
        text: `${before ? "\n\n" : ""}${text}\n${chunk === end ? "" : "\n"}`,
      });
    }
    [before, gap] = [chunk, []];
  }
  return { edits, newer: [...newer] };

  function isNotes({ nodes: [first] }: Part): boolean {
    const names = first.type === "element" ? [...classesOf(first), attributeOf(first, "role")] : [];
    return /^\[\^/m.test(markdown) &&
      names.some((name) => /^(?:footnotes|doc-endnotes)/.test(name));
  }
}
