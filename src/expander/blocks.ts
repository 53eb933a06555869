// The second step: openers are paired with their closers, and the tokens between them are nested.
import { type Diagnostic, error, locationAt, quote, type Source } from "../base/diagnostics.ts";
import type {
  CloserToken,
  EachToken,
  ElseToken,
  IfToken,
  PartialToken,
  PathTagToken,
  TextToken,
  Token,
  ValueToken,
} from "./directives.ts";

/** An opener, with what stands between it and its closer. */
export interface BlockSyntax {
  readonly kind: "block";
  readonly at: number;
  /** An `else if` is a block of its own, inside the `otherwise` of the one before it. */
  readonly opener: IfToken | EachToken | PartialToken | ElseToken;
  readonly body: Part[];
  /** What follows its `else`. */
  otherwise?: Part[];
}

/** A token or a block of a template. */
export type Part = TextToken | PathTagToken | ValueToken | PartialToken | BlockSyntax;

/** What nesting must know of a file and its project. */
export interface NestOptions {
  readonly source: Source;
  readonly flowTag: string;
  /** Whether a word such as `each` is also a key of some post, and so may be meant as a value. */
  readonly isKey: (word: string) => boolean;
  readonly report: Diagnostic[];
}

type Opener = IfToken | EachToken | PartialToken;

const closerNameOf = (opener: Opener): string =>
  opener.kind === "partial" ? opener.name : opener.kind;

/** The tokens that open or close a block. An opener without a closer is not among them. */
function pairedTokens(tokens: readonly Token[], options: NestOptions): Set<Token> {
  const { source, flowTag, isKey, report } = options;
  const paired = new Set<Token>();
  const open: Opener[] = [];
  const openCounts = new Map<string, number>();
  const needsCloser = ({ kind }: Opener): boolean => kind !== "partial" && !isKey(kind);
  const closerOf = (opener: Opener): string => quote(`${flowTag} /${closerNameOf(opener)}`);

  function count(opener: Opener, change: number): void {
    const name = closerNameOf(opener);
    openCounts.set(name, (openCounts.get(name) ?? 0) + change);
  }

  function refuse(closer: CloserToken, opener: Opener | undefined): void {
    const location = locationAt(source, closer.at);
    if (!opener) {
      const hint = "remove it, or open the block above it in the same file";
      report.push(error(`${quote(closer.text)} closes nothing`, { ...location, hint }));
      return;
    }
    report.push(error(`${quote(closer.text)} cannot close ${quote(opener.text)}`, {
      ...location,
      related: { ...locationAt(source, opener.at), note: "the open block starts here" },
      hint: `close that first, with ${closerOf(opener)}`,
    }));
  }

  function close(closer: CloserToken): void {
    if (!openCounts.get(closer.name)) {
      const meant = open.findLastIndex(needsCloser);
      refuse(closer, open[meant]);
      // It is most likely that block's closer, mistyped, so the block is not reported again.
      if (meant >= 0) count(open.splice(meant, 1)[0], -1);
      return;
    }
    for (;;) {
      const opener = open.pop()!;
      count(opener, -1);
      if (closerNameOf(opener) === closer.name) return void paired.add(opener).add(closer);
      if (needsCloser(opener)) refuse(closer, opener);
    }
  }

  const errorsBefore = report.length;
  for (const token of tokens) {
    if (token.kind === "closer") close(token);
    else if (["if", "unless", "each", "partial"].includes(token.kind)) {
      open.push(token as Opener);
      count(token as Opener, 1);
    }
    // After one fault, the pairing of the rest is a guess.
    if (report.length > errorsBefore) return paired;
  }
  for (const opener of open.filter(needsCloser)) {
    report.push(error(`${quote(opener.text)} is never closed`, {
      ...locationAt(source, opener.at),
      related: { ...locationAt(source, source.text.trimEnd().length), note: "the file ends here" },
      hint: `end the block with ${closerOf(opener)}, in the same file`,
    }));
  }
  return paired;
}

/** Reads `if`, `each` or `else` as a value, for a site whose posts have a key of that name. */
function asValue(token: IfToken | EachToken | ElseToken, flowTag: string): Part[] {
  const { at, text, kind: name } = token;
  const end = text.indexOf(name, flowTag.length) + name.length;
  return [
    { kind: "value", at, text: text.slice(0, end), name },
    { kind: "text", at: at + end, text: text.slice(end) },
  ];
}

/**
 * If a token is alone on its line, how much white space is before it and after it, line end
 * included.
 */
function marginsOf(
  { at, text }: Token,
  source: string,
): { before: number; after: number } | undefined {
  let start = at;
  while (source[start - 1] === " " || source[start - 1] === "\t") start--;
  if (start > 0 && source[start - 1] !== "\n") return undefined;
  const rest = /[ \t]*(?:\n|$)/y;
  rest.lastIndex = at + text.length;
  const after = rest.exec(source)?.[0].length;
  return after === undefined ? undefined : { before: at - start, after };
}

function trimEnd(parts: Part[], length: number): void {
  const last = parts.at(-1);
  if (last?.kind !== "text" || length === 0) return;
  parts[parts.length - 1] = { ...last, text: last.text.slice(0, -length) };
}

/** A block whose closer is yet to come. */
interface OpenBlock {
  /** The block itself, or its latest `else if`. */
  branch: BlockSyntax;
  /** Where parts go once it is closed. */
  readonly around: Part[];
  lastElse?: ElseToken;
}

/** Nests a file's tokens into blocks. Faults go to the report, and a faulty file has no blocks. */
export function nestBlocks(tokens: readonly Token[], options: NestOptions): Part[] {
  const { source, flowTag, isKey, report } = options;
  const errorsBefore = report.length;
  const paired = pairedTokens(tokens, options);
  if (report.length > errorsBefore) return [];
  const top: Part[] = [];
  const open: OpenBlock[] = [];
  let parts = top;
  /**
   * Text before this offset has been dropped, as the rest of a line that held only a block word.
   */
  let resumeAt = 0;

  function takeLine(token: Token): void {
    const margins = marginsOf(token, source.text);
    if (!margins) return;
    const closesWrapper = token.kind === "closer" && open.at(-1)!.branch.opener.kind === "partial";
    // The closer of a wrapping call removes the line end before it instead, so that a line end
    // still follows the partial's text.
    trimEnd(parts, margins.before + (closesWrapper ? 1 : 0));
    if (!closesWrapper) resumeAt = token.at + token.text.length + margins.after;
  }

  function startOtherwise(token: ElseToken, block: OpenBlock): void {
    if (block.lastElse) {
      report.push(error("this block has had its else already", {
        ...locationAt(source, token.at),
        related: { ...locationAt(source, block.lastElse.at), note: "that else is here" },
      }));
    }
    takeLine(token);
    parts = block.branch.otherwise = [];
    if (!token.condition) return void (block.lastElse = token);
    block.branch = { kind: "block", at: token.at, opener: token, body: [] };
    parts.push(block.branch);
    parts = block.branch.body;
  }

  for (const token of tokens) {
    const block = open.at(-1);
    if (token.kind === "text") {
      const skipped = Math.max(0, resumeAt - token.at);
      parts.push({ ...token, at: token.at + skipped, text: token.text.slice(skipped) });
    } else if (token.kind === "root" || token.kind === "value") {
      parts.push(token);
    } else if (token.kind === "closer") {
      takeLine(token);
      parts = open.pop()!.around;
    } else if (token.kind === "else" && block && block.branch.opener.kind !== "partial") {
      startOtherwise(token, block);
    } else if (paired.has(token)) {
      takeLine(token);
      const branch: BlockSyntax = { kind: "block", at: token.at, opener: token, body: [] };
      parts.push(branch);
      open.push({ branch, around: parts });
      parts = branch.body;
    } else if (token.kind === "partial") {
      parts.push(token);
    } else if (isKey(token.kind)) {
      parts.push(...asValue(token, flowTag));
    } else {
      report.push(error(`${quote(token.text)} stands in no if, unless or each`, {
        ...locationAt(source, token.at),
        hint: "a block must open and close in one file, with its else between",
      }));
    }
  }
  return top;
}
