// Tera, the language of Zola's shortcodes. It can reach only the values and the functions that it
// is given.
import { getOwn } from "../../../base/collections.ts";
import { withoutMarkup } from "../../../formats/html/text.ts";
import type { Data } from "../../old/data.ts";
import { markdownPart, withoutParts } from "../../bodies/body.ts";
import {
  compare,
  entriesOf,
  fieldOf,
  holds,
  Html,
  isTrue,
  itemsOf,
  Output,
  printed,
  textOf,
  unknown,
} from "./values.ts";

/** Tera's functions take their arguments by name. */
export type TeraFunctions = Readonly<Record<string, (args: Data) => unknown>>;

/** Filters and tests. A test's argument has no name, so it is `0`. */
const FILTERS: Readonly<Record<string, (value: unknown, args: Data) => unknown>> = {
  safe: (value) => new Html(textOf(value)),
  markdown: (value) => new Html(markdownPart(textOf(value))),
  default: (value, args) => value ?? args.value,
  escape: textOf,
  as_str: textOf,
  striptags: (value) => withoutMarkup(withoutParts(textOf(value))),
  trim: (value) => textOf(value).trim(),
  lower: (value) => textOf(value).toLowerCase(),
  upper: (value) => textOf(value).toUpperCase(),
  capitalize: (value) => textOf(value).replace(/^./, (first) => first.toUpperCase()),
  slugify: (value) => textOf(value).toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-"),
  urlencode: (value) => encodeURI(textOf(value)),
  replace: (value, { from, to }) => textOf(value).split(textOf(from)).join(textOf(to)),
  split: (value, { pat }) => textOf(value).split(textOf(pat)),
  join: (value, { sep }) => itemsOf(value).map(textOf).join(textOf(sep)),
  int: (value) => Math.trunc(Number(value)),
  length: (value) => (typeof value === "string" ? value : itemsOf(value)).length,
  first: (value) => itemsOf(value)[0],
  last: (value) => itemsOf(value).at(-1),
  nth: (value, { n }) => itemsOf(value)[Number(n)],
  reverse: (value) => itemsOf(value).reverse(),
  defined: (value) => value !== undefined,
  undefined: (value) => value === undefined,
  starting_with: (value, args) => textOf(value).startsWith(textOf(args[0])),
  ending_with: (value, args) => textOf(value).endsWith(textOf(args[0])),
  containing: (value, args) => holds(value, args[0]),
  matching: (value, args) => new RegExp(textOf(args[0])).test(textOf(value)),
};

/** The operators, from those that bind least. */
const OPERATORS: readonly Readonly<Record<string, (a: unknown, b: unknown) => unknown>>[] = [
  { or: (a, b) => isTrue(a) || isTrue(b) },
  { and: (a, b) => isTrue(a) && isTrue(b) },
  {
    "==": (a, b) => compare(a, b) === 0,
    "!=": (a, b) => compare(a, b) !== 0,
    "<": (a, b) => compare(a, b) < 0,
    "<=": (a, b) => compare(a, b) <= 0,
    ">": (a, b) => compare(a, b) > 0,
    ">=": (a, b) => compare(a, b) >= 0,
    in: (a, b) => holds(b, a),
  },
  { "+": (a, b) => Number(a) + Number(b), "-": (a, b) => Number(a) - Number(b) },
  { "*": (a, b) => Number(a) * Number(b), "/": (a, b) => Number(a) / Number(b) },
  { "~": (a, b) => textOf(a) + textOf(b) },
];
const [COMPARING, ADDING] = [2, 3];
const TOKEN = /"[^"]*"|'[^']*'|`[^`]*`|\d+\.\d+|\w+|[=!<>]=|\S/g;

/** One run of a template. An expression is worked out as it is read. */
class Run {
  readonly output = new Output();
  private tokens: string[] = [];

  constructor(
    private readonly variables: Map<string, unknown>,
    private readonly functions: TeraFunctions,
    private readonly print: (value: unknown) => string,
  ) {}

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private list(closer: string): Data {
    const entries = [];
    while (!this.take(closer)) {
      const name: string | number = this.tokens[1] === "="
        ? this.tokens.splice(0, 2)[0]
        : entries.length;
      entries.push([name, this.expression()]);
      this.take(",");
    }
    return Object.fromEntries(entries);
  }

  private atom(): unknown {
    const token = this.tokens.shift() ?? unknown("an unfinished expression");
    if (/^["'`]/.test(token)) return token.slice(1, -1);
    if (/^\d/.test(token)) return Number(token);
    if (/^(?:true|false)$/i.test(token)) return /t/i.test(token);
    if (token === "(") return this.list(")")[0];
    if (token === "[") return Object.values(this.list("]"));
    if (!/^\w/.test(token)) unknown(token);
    if (this.take("(")) return (getOwn(this.functions, token) ?? unknown(token))(this.list(")"));
    return this.variables.get(token);
  }

  private filtered(value: unknown): unknown {
    const name = this.tokens.shift() ?? "";
    return (getOwn(FILTERS, name) ?? unknown(name))(value, this.take("(") ? this.list(")") : {});
  }

  private expression(level = 0): unknown {
    if (level === COMPARING && this.take("not")) return !isTrue(this.expression(level));
    let value = level === OPERATORS.length ? this.atom() : this.expression(level + 1);
    for (;;) {
      const operate = getOwn(OPERATORS[level] ?? {}, this.tokens[0]);
      if (operate && this.tokens.shift()) value = operate(value, this.expression(level + 1));
      else if (this.take(".")) value = fieldOf(value, this.tokens.shift() ?? "");
      else if (this.take("[")) value = fieldOf(value, textOf(this.list("]")[0]));
      else if (level === ADDING && this.take("|")) value = this.filtered(value);
      else if (level === COMPARING && this.take("is")) {
        value = this.take("not") !== this.filtered(value);
      } else return value;
    }
  }

  private evaluate(code: string): unknown {
    this.tokens = code.match(TOKEN) ?? [];
    const value = this.expression();
    return this.tokens.length > 0 ? unknown(this.tokens[0]) : value;
  }

  /** Runs text, outputs and tags. */
  pieces(pieces: readonly string[]): void {
    this.output.add("");
    for (let at = 0; at < pieces.length; at++) {
      const piece = pieces[at];
      const { word, rest } = tagOf(piece);
      const setting = /^set(?:_global)?$/.test(word) && /^(\w+)\s*=([^]*)/.exec(rest);
      if (piece.startsWith("{{")) this.output.add(this.print(this.evaluate(piece.slice(2, -2))));
      else if (!word) this.output.add(piece);
      else if (setting) this.variables.set(setting[1], this.evaluate(setting[2]));
      else if (word === "if" || word === "for") {
        const branches = branchesAt(pieces, at);
        at += branches.flat().length;
        if (word === "for") this.loop(rest, branches[0].slice(1));
        else {
          const conditionOf = (branch: string[]): string => tagOf(branch[0]).rest || "true";
          const chosen = branches.find((branch) => isTrue(this.evaluate(conditionOf(branch))));
          this.pieces(chosen?.slice(1) ?? []);
        }
      } else unknown(word);
    }
  }

  private loop(head: string, body: readonly string[]): void {
    const [, key, name, list] = /^(?:(\w+)\s*,\s*)?(\w+)\s+in\b([^]*)/.exec(head) ?? unknown(head);
    const entries = entriesOf(this.evaluate(list));
    for (const [at, entry] of entries.entries()) {
      const loop = { index: at + 1, index0: at, first: at === 0, last: at === entries.length - 1 };
      this.variables.set(key, entry[0]).set(name, entry[1]).set("loop", loop);
      this.pieces(body);
    }
  }
}

function tagOf(piece: string): { word: string; rest: string } {
  const [, word = "", rest = ""] = /^\{%\s*(\w+)\s*([^]*?)\s*%\}$/.exec(piece) ?? [];
  return { word, rest };
}

/** The branches of the block that opens at a piece. Each starts with its own tag. */
function branchesAt(pieces: readonly string[], start: number): string[][] {
  const branches = [[pieces[start]]];
  let depth = 0;
  for (const piece of pieces.slice(start + 1)) {
    const { word } = tagOf(piece);
    if (/^(?:if|for)$/.test(word)) depth++;
    if (/^end(?:if|for)$/.test(word) && depth-- === 0) return branches;
    if (depth === 0 && /^el(?:se|if)$/.test(word)) branches.push([]);
    branches.at(-1)!.push(piece);
  }
  return unknown("a block with no end");
}

/**
 * What a template prints. It throws if the template does anything unknown.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const text = '{% for n in names %}{{ n ~ "!" | upper }}{% endfor %}';
 * deepStrictEqual(runTera(text, { names: ["a", "b"] }, {}, true), "A!B!");
 * ```
 */
export function runTera(
  template: string,
  values: Data,
  functions: TeraFunctions,
  isHtml: boolean,
): string {
  const run = new Run(new Map(Object.entries(values)), functions, isHtml ? printed : textOf);
  run.pieces(
    template.replace(/\{#[^]*?#\}/g, "").replace(/\s*(\{[{%])-|-([}%]\})\s*/g, "$1$2")
      .split(/(\{\{[^]*?\}\}|\{%[^]*?%\})/),
  );
  return run.output.text;
}
