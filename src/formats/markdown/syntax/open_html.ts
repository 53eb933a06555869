// Markdown ends raw HTML at a blank line, or else runs it to the end of the post. Neither suits a
// comment or a picture that has blank lines in it, or a `<script>` that a sentence only mentions.
import type { Extension } from "../extension.ts";
import type { ParsedBody } from "../parsed.ts";
import type { Leaf } from "../positions.ts";
import { unclosedTag } from "../raw/warnings.ts";

/** The blocks that would run to the end of the post, and what ends each. */
const ENDLESS_BLOCKS = [
  { start: /^ {0,3}<!--/, end: /-->/ },
  {
    start: /^ {0,3}<(?:pre|script|style|textarea)(?:[\s>]|$)/i,
    end: /<\/(?:pre|script|style|textarea)>/i,
  },
];

/** Comments, and the elements that hold no Markdown. */
const OPENERS = /<(?:!--|(?<name>audio|math|script|style|svg|textarea|video)(?=[\s>]))/gi;
/** Their text must keep its lines, and may have what looks like a comment. */
const TEXT_ELEMENTS = new Set(["script", "style", "textarea"]);
/** A browser ends a comment at this too. Markdown does not. */
const ODD_CLOSER = "--!>";
const FENCES = /^[ \t>]*(?:```|~~~)/gm;

/** Something that opens in one leaf, and is not closed in it. */
interface Opener {
  /** `!--` for a comment. */
  readonly name: string;
  readonly at: number;
  /** Absent for an opener in a cell that its table drops. */
  readonly leaf?: Leaf;
}

const closerOf = (name: string): string => name === "!--" ? "-->" : `</${name}`;
const spaces = (text: string): string => " ".repeat(text.length);

function* openersOf(parsed: ParsedBody): Generator<Opener> {
  const { source } = parsed;
  for (const { index: at, groups } of source.matchAll(OPENERS)) {
    const name = groups!.name?.toLowerCase() ?? "!--";
    // Most end in the same cell of the same line, which can be told without the positions.
    const [line] = source.slice(at, at + 1000).split(/[\n|]/, 1);
    if (line.toLowerCase().includes(closerOf(name))) continue;
    const leaf = parsed.positions().leafAt(at);
    const isOpener = leaf ? ["html", "image", "text"].includes(leaf.token.type) : name === "!--";
    if (!isOpener) continue;
    const around = parsed.positions().rawNameAt(at) ?? "";
    if (around === "!--" || TEXT_ELEMENTS.has(around)) continue;
    if (!source.slice(at, leaf?.end ?? at).toLowerCase().includes(closerOf(name))) {
      yield { name, at, leaf };
    }
  }
}

/** Whether an offset is in backticks or a fence. What follows a closing fence is after it. */
function isShownAsCode({ source, positions }: ParsedBody, at: number): boolean {
  const token = positions().leafAt(at)?.token;
  if (token?.type !== "code") return token?.type === "codespan";
  return !token.codeBlockStyle &&
    !/(?:```|~~~)[ \t]*$/.test(source.slice(Math.max(0, at - 20), at));
}

/** The offset of an opener's closer. One in code does not count. */
function closerOffset(parsed: ParsedBody, { name, at, leaf }: Opener): number | undefined {
  const marks = new RegExp(
    `(?<closer>${name === "!--" ? "--!?>" : closerOf(name)})|<${name}`,
    "gi",
  );
  marks.lastIndex = at + 1 + name.length;
  for (const mark of parsed.source.matchAll(marks)) {
    if (isShownAsCode(parsed, mark.index)) continue;
    if (mark.groups!.closer) return mark.index;
    // Within a sentence, an opening tag that another follows before any closing tag is only a
    // mention.
    const isBare = name === "!--" || parsed.source[at + 1 + name.length] === ">";
    if (!leaf?.token.block && isBare) return undefined;
  }
  return undefined;
}

/** What is between an opener and its closer, changed so that Markdown reads it as one piece. */
function inOnePiece(parsed: ParsedBody, { name, at, leaf }: Opener, end: number): string {
  const text = parsed.source.slice(at, end);
  if (name === "!--") return "<!--" + spaces(text.slice("<!--".length));
  const lineStart = parsed.source.lastIndexOf("\n", at) + 1;
  const isQuoted = /^[ \t]*>/.test(parsed.source.slice(lineStart, at));
  const lineBreak = isQuoted ? "\\n[ \\t>]*" : "\\n[ \\t]*";
  if (leaf?.token.block) return text.replace(new RegExp(`${lineBreak}(?=\\n)`, "g"), spaces);
  const isOnePiece = parsed.positions().leafAt(end)?.siblings === leaf?.siblings;
  if (isOnePiece || TEXT_ELEMENTS.has(name)) return text;
  return text.replace(new RegExp(lineBreak, "g"), spaces);
}

function rewrite(parsed: ParsedBody): string {
  const { source } = parsed;
  const neverClosed = new Set<string>();
  let result = "";
  let done = 0;
  for (const opener of openersOf(parsed)) {
    if (opener.at < done || neverClosed.has(opener.name)) continue;
    const end = closerOffset(parsed, opener);
    if (end === undefined) {
      const closers = opener.name === "!--" ? ["-->", ODD_CLOSER] : [closerOf(opener.name)];
      if (!closers.some((it) => source.includes(it, opener.at))) neverClosed.add(opener.name);
      continue;
    }
    const typed = source.slice(opener.at, end);
    const joined = inOnePiece(parsed, opener, end);
    if (joined === typed && opener.name !== "!--") continue;
    result += source.slice(done, opener.at) + joined;
    done = end;
    if (source.startsWith(ODD_CLOSER, end)) {
      result += " -->";
      done += ODD_CLOSER.length;
    }
    // If the text held an odd number of fences, all that follows was parsed with code and prose
    // swapped. So stop here, and let the body be parsed again.
    if ((typed.match(FENCES)?.length ?? 0) % 2 === 1) break;
  }
  return result + source.slice(done);
}

/** Reads HTML that spans blocks as one piece, and HTML that is never closed as text. */
export function extension(): Extension {
  return {
    tokenizer: {
      html(source) {
        const block = ENDLESS_BLOCKS.find(({ start }) => start.test(source));
        return block && !block.end.test(source) ? undefined : false;
      },
    },
    rewrite,
    transform(parsed) {
      for (const { name, at, leaf } of openersOf(parsed)) {
        if (name === "!--" && leaf?.token.type === "text") parsed.warn(at, unclosedTag("<!--"));
      }
    },
  };
}
