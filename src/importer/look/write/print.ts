// Writes a template out, indented. A line ends only where white space would not show.
import { CODE, DIRECTIVE, directive, isElement, type Node, ROOT, UNSEEN } from "../nodes.ts";

const WIDTH = 100;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const EXACT = /^(?:pre|textarea|script|style)$/;
const OWN_LINE = new RegExp(
  "^(?:html|head|body|title|address|article|aside|blockquote|d[dlt]|details|dialog|div|fieldset|" +
    "figcaption|figure|footer|form|h[1-6r]|header|hgroup|li|main|menu|nav|[ou]l|option|p|pre|" +
    "section|summary|table|tbody|t[dhr]|tfoot|thead)$",
);
const BLOCK_WORD = /^(?:(?:if|unless|each|else)(?: |$)|\/)/;

const escaped = (text: string): string =>
  text.replace(/&(?=[\w#])/g, "&amp;").replaceAll("<", "&lt;").replaceAll("\u00a0", "&nbsp;");

/** Escapes all of a text but its directives. */
function outsideDirectives(text: string, escape: (part: string) => string): string {
  return text.split(DIRECTIVE).map((part, at) => at % 2 ? directive(part) : escape(part)).join("");
}

function startTag({ name, attributes }: Node): string {
  const inQuotes = (value: string): string =>
    outsideDirectives(value, (part) => escaped(part).replaceAll('"', "&quot;"));
  const all = Array.from(attributes, ([key, value]) => {
    if (key.startsWith("?")) return inQuotes(value).replaceAll("\x04", '"');
    if (value.includes('"') && !/['\x01]/.test(value)) return ` ${key}='${escaped(value)}'`;
    return value === "" && !/^(?:alt|value|href|id)$/.test(key)
      ? ` ${key}`
      : ` ${key}="${inQuotes(value)}"`;
  });
  return `<${name}${
    all.join("").replace(/(?<=["\w])(?=\x01(?:if|unless) [^\x02]*\x02 [\w-]+=")/g, " ")
  }>`;
}

function ends(node: Node): [string, string] {
  if (node.name !== "#block") {
    return [startTag(node), VOID.test(node.name) ? "" : `</${node.name}>`];
  }
  return [directive(node.text), directive(`/${/^[^ (]+/.exec(node.text)![0]}`)];
}

/** What a node holds, and for a block what follows each `else if` and its `else`. */
function branchesOf({ children, otherwise }: Node, words = ""): [string, readonly Node[]][] {
  const [only] = otherwise?.length === 1 ? otherwise : [];
  if (only?.name === "#block" && only.text.startsWith("if ")) {
    return [[words, children], ...branchesOf(only, `else ${only.text}`)];
  }
  return otherwise ? [[words, children], ["else", otherwise]] : [[words, children]];
}

/** Whether white space round a node is never seen. */
function standsAlone(node: Node): boolean {
  if (node.name === "#block") return [...node.children, ...node.otherwise ?? []].every(standsAlone);
  return node.name === "#slot" ? node.isSpaced : OWN_LINE.test(node.name) || UNSEEN.test(node.name);
}

function hasLines(node: Node): boolean {
  const inside = [...node.children, ...node.otherwise ?? []];
  return inside.some((it) => standsAlone(it) || hasLines(it));
}

function flat(node: Node, isCode = false): string {
  if (node.name === "#text") return isCode ? node.text : outsideDirectives(node.text, escaped);
  if (node.name === "#slot") return directive(node.text);
  const inside = (nodes: readonly Node[]): string =>
    nodes.map((it) =>
      (it.isSpaced && it.name !== "#block" ? " " : "") + flat(it, isCode || CODE.test(node.name))
    ).join("");
  const [start, end] = ends(node);
  const all =
    branchesOf(node).map(([words, nodes]) => (words && directive(words)) + inside(nodes)).join("") +
    (node.endsSpaced ? " " : "");
  const isTrimmed = OWN_LINE.test(node.name) && !EXACT.test(node.name);
  return start + (isTrimmed ? all.replace(/^ | $/g, "") : all) + end;
}

class Printer {
  readonly lines = [""];

  private add(text: string, depth: number, startsLine: boolean): void {
    // Between words that touch, a full line can still end inside the next tag.
    const tag = this.lines.at(-1)!.length > WIDTH - 20 ? /^<\w+(?= \w)/.exec(text)?.[0] : undefined;
    if (startsLine) this.lines.push("  ".repeat(depth) + text);
    else if (tag) {
      this.lines.push(this.lines.pop() + tag, "  ".repeat(depth + 1) + text.slice(tag.length + 1));
    } else this.lines[this.lines.length - 1] += text;
  }

  /** `edges` say whether white space may stand before the first node, and after the last. */
  list(nodes: readonly Node[], depth: number, edges: readonly [boolean, boolean]): void {
    const mayBreak = (at: number): boolean =>
      at === nodes.length
        ? edges[1] || standsAlone(nodes[at - 1])
        : nodes[at].isSpaced || standsAlone(nodes[at]) ||
          (at === 0 ? edges[0] : standsAlone(nodes[at - 1]));
    for (const [at, node] of nodes.entries()) {
      const text = flat(node);
      const isInSentence = at > 0 && [node, nodes[at - 1]].some(({ name }) => name === "#text") &&
        ![node, nodes[at - 1]].some((it) =>
          standsAlone(it) || it.name === "#block" || it.name === "br"
        );
      const joins = isInSentence && this.lines.at(-1)!.length + text.length < WIDTH;
      if (joins) this.add((node.isSpaced ? " " : "") + text, depth, false);
      else this.node(node, text, depth, [mayBreak(at), mayBreak(at + 1)]);
    }
  }

  private node(node: Node, text: string, depth: number, [before, after]: [boolean, boolean]): void {
    const isBlock = node.name === "#block";
    const column = before ? depth * 2 : this.lines.at(-1)!.length;
    const isShort = column + text.length <= WIDTH && !hasLines(node);
    const isWhole = node.children.length === 0 || EXACT.test(node.name) || node.name === "svg";
    if (isShort || isWhole) return this.add(text, depth, before);

    // A loop's later passes follow its own last node, and not what stands before the loop.
    const [first] = node.children;
    const isLoose = !node.text.startsWith("each") || first.isSpaced || standsAlone(first) ||
      standsAlone(node.children.at(-1)!);
    const edges: [boolean, boolean] = isBlock
      ? [before && isLoose, after && isLoose]
      : [OWN_LINE.test(node.name), OWN_LINE.test(node.name) || !!node.endsSpaced];
    const [start, end] = ends(node);
    const breaksAfter = (nodes: readonly Node[]): boolean =>
      edges[1] || nodes.length > 0 && standsAlone(nodes.at(-1)!);
    const inner = /^(?:html|layout\.html.*)$/.test(isElement(node) ? node.name : node.text)
      ? depth
      : depth + 1;
    this.add(start, depth, before);
    const { length } = this.lines;
    let last: readonly Node[] = [];
    for (const [at, [words, nodes]] of branchesOf(node).entries()) {
      if (at > 0) this.add(directive(words), depth, breaksAfter(last));
      this.list(last = nodes, inner, edges);
    }
    if (this.lines.length > length || isBlock) this.add(end, depth, breaksAfter(last));
    else this.add((node.endsSpaced ? " " : "") + end, depth, false);
  }
}

/** The marked text in tino's own syntax, where a directive must not run into what follows it. */
function withArrows(text: string): string {
  return text.replace(/<==|==>/g, "\\$&").replace(
    DIRECTIVE,
    (all, words: string, at: number, whole: string) => {
      const runsOn = /^(?:[-.:/]*[\p{L}\p{M}\p{N}_]|[(=])/u.test(whole.substr(at + all.length, 12));
      if (!runsOn || words.endsWith(")")) return `<== ${words}`;
      return BLOCK_WORD.test(words) || /\.(?:html|svg)$/.test(words)
        ? `<== ${words} `
        : `<== ${words}(text)`;
    },
  ).replaceAll(ROOT, "==>");
}

/** The text of a template or a partial. */
export function print(nodes: readonly Node[]): string {
  const printer = new Printer();
  printer.list(nodes, 0, [true, true]);
  return `${withArrows(printer.lines.slice(1).join("\n"))}\n`;
}
