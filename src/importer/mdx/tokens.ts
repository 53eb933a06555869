// Finds the code, tags, expressions and imports in MDX. All between them is Markdown.
import type { Data } from "../old/data.ts";
import { literalAt, withoutComments } from "../old/scripts.ts";

/** A piece of MDX that is not plain Markdown. */
export interface Token {
  readonly kind:
    | "code"
    | "maths"
    | "comment"
    | "module"
    | "expression"
    | "open"
    | "close"
    | "alone";
  readonly start: number;
  readonly end: number;
  /** Of a tag. A fragment, `<>`, has an empty one. */
  readonly name?: string;
  /** As they were written, with their quotes or braces. */
  readonly attributes?: ReadonlyMap<string, string>;
}

const FENCE = String.raw`(?<=^[ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)?)` +
  String
    .raw`(?<fence>\`{3,}(?=[^\`\n]*$)|~{3,})[^]*?(?:\n[ \t>]*\k<fence>[\`~]*(?=[ \t]*$)|(?![^]))`;
const SPAN = String.raw`(?<!\`)(?<ticks>\`+)(?!\`)(?:(?!\n\s*\n)[^])+?(?<!\`)\k<ticks>(?!\`)`;
const MATHS = String.raw`\$\$(?:(?!\`{3})[^])+?\$\$|\$(?:(?!<[A-Z]\w|\{/\*|\`)[^$\n])+\$`;
const MODULE = String.raw`^(?:import\s+(?:[\w$*{][\w$*{},\s]*?\sfrom\s*)?["'][^"'\n]+["'];?|` +
  String.raw`export\s+(?=(?:default|const|let|var|function|class|async)\s|[{*]))`;
const START = new RegExp(
  [
    String.raw`\\[^]`,
    `(?<code>${FENCE}|${SPAN})`,
    `(?<maths>${MATHS})`,
    String.raw`(?<comment><!--[^]*?-->|\{\s*/\*[^]*?\*/\s*\})`,
    `(?<module>${MODULE})`,
    String.raw`(?<expression>\{)`,
    String.raw`<(?<closer>/)?(?<name>[A-Za-z][\w.-]*(?=[\s/>])|(?=>))`,
  ].join("|"),
  "gm",
);
const ATTRIBUTE =
  /\s*(?:(?<end>\/?\s*>)|(?<key>[\w:@.#-]+)(?:\s*=\s*(?<value>"[^"]*"|'[^']*'|(?=\{)|[^\s>]+?(?=\/?>|\s)))?|(?=\{))/y;
const IN_SCRIPT =
  /"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|[{}()[\]]|\n(?=[ \t]*\n)/g;

/**
 * Where the braces that open at `start` close. `unclosed` gathers those that never do, so that the
 * rest of the text is not searched again for each.
 */
function endOfBraces(text: string, start: number, unclosed: Set<number>): number | undefined {
  if (unclosed.has(start)) return undefined;
  const signs = new RegExp(IN_SCRIPT);
  signs.lastIndex = start;
  const open: number[] = [];
  for (let match; (match = signs.exec(text));) {
    if (match[0] === "{") open.push(match.index);
    else if (match[0] === "}") open.pop();
    if (open.length === 0) return signs.lastIndex;
  }
  for (const at of open) unclosed.add(at);
  return undefined;
}

/** An export lasts to the first blank line that is outside all brackets. */
function endOfExport(text: string, start: number): number {
  const signs = new RegExp(IN_SCRIPT);
  signs.lastIndex = start;
  for (let depth = 0, match; (match = signs.exec(text));) {
    if (match[0] === "\n" && depth <= 0) return match.index;
    depth += "{([".includes(match[0]) ? 1 : "})]".includes(match[0]) ? -1 : 0;
  }
  const blank = text.indexOf("\n\n", start);
  return blank < 0 ? text.length : blank;
}

function tagAt(text: string, opening: RegExpExecArray, unclosed: Set<number>): Token | undefined {
  const { name, closer } = opening.groups!;
  const attributes = new Map<string, string>();
  for (let at = opening.index + opening[0].length;;) {
    ATTRIBUTE.lastIndex = at;
    const groups = ATTRIBUTE.exec(text)?.groups;
    if (!groups) return undefined;
    at = ATTRIBUTE.lastIndex;
    if (groups.end) {
      const kind = closer ? "close" : groups.end === ">" ? "open" : "alone";
      return { kind, start: opening.index, end: at, name, attributes };
    }
    const hasBraces = groups.value === "" || !groups.key;
    const end = hasBraces ? endOfBraces(text, at, unclosed) : at;
    if (end === undefined) return undefined;
    if (groups.key) {
      attributes.set(groups.key, hasBraces ? text.slice(at, end) : groups.value ?? "");
    }
    at = end;
  }
}

/** The tokens of a text, in order. What only looks like the start of one is passed over. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  const unclosed = new Set<number>();
  const starts = new RegExp(START);
  for (let match; (match = starts.exec(text));) {
    const { groups = {}, index: start } = match;
    const kind = (["code", "maths", "comment", "module", "expression"] as const)
      .find((it) => groups[it] !== undefined);
    let end: number | undefined = starts.lastIndex;
    if (kind === "expression") end = endOfBraces(text, start, unclosed);
    if (kind === "module" && match[0].startsWith("export")) end = endOfExport(text, start);
    const tag = groups.name === undefined ? undefined : tagAt(text, match, unclosed);
    const token = kind && end ? { kind, start, end } : tag;
    if (!token) continue;
    tokens.push(token);
    starts.lastIndex = token.end;
  }
  return tokens;
}

/** The value of an attribute or an expression, if it is a literal or a name that is known. */
export function valueOf(written: string, known: Data): unknown {
  if (written === "") return true;
  if (!written.startsWith("{")) return written.replace(/^(["'])([^]*)\1$/, "$2");
  // An imported picture is an object with its address, and here it is only the address.
  const code = withoutComments(written.slice(1, -1)).replace(/^(\s*[\w$]+)\.src\s*$/, "$1");
  const { value, end } = literalAt(code, 0, known);
  return code.slice(end).trim() === "" ? value : undefined;
}
