// The plain values in a config that is a program. The program is searched, and never run.
import { type Data, isMap, textAt, valueAt } from "./data.ts";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`/.source;

/** JavaScript less its comments. */
export function withoutComments(script: string): string {
  return script.replace(new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g"), "$1");
}

/**
 * The string that a script gives a key or a variable.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(stringAt(`export default { dir: { input: "src" } };`, "input"), "src");
 * ```
 */
export function stringAt(script: string, key: string): string | undefined {
  const string = new RegExp(String.raw`\b${key}["']?\s*[:=]\s*(${STRING})`).exec(script)?.[1];
  return string?.includes("${") ? undefined : string?.slice(1, -1).replace(/\\(.)/g, "$1");
}

/** The strings in the list that a script gives a key. */
export function stringsAt(script: string, key: string): string[] | undefined {
  const list = new RegExp(String.raw`\b${key}["']?\s*[:=]\s*\[(?:${STRING}|[^\]"'\`])*\]`).exec(
    script,
  );
  return list?.[0].slice(list[0].indexOf("[")).match(new RegExp(STRING, "g"))?.map((it) =>
    it.slice(1, -1)
  );
}

/** One token of JavaScript or Python, after any space. */
const TOKEN = new RegExp(
  String.raw`\s*(?:(?<prefix>[rubf]{0,2})(?<string>"{3}[^]*?"{3}|'{3}[^]*?'{3}|${STRING})|` +
    String.raw`(?<word>-?[\w$]+(?:\.[\w$]+)*)|(?<sign>\S))`,
  "y",
);
const CONSTANTS = new Map(
  Object.entries({ true: true, True: true, false: false, False: false, null: null, None: null }),
);
const DEEPEST = 50;

/**
 * Reads the literals of JavaScript and Python: strings, numbers (as text), lists and maps. What
 * only running the program would tell is `undefined`.
 */
class LiteralReader {
  constructor(private readonly code: string, public at: number, private readonly known: Data) {}

  private next(): Record<string, string | undefined> {
    TOKEN.lastIndex = this.at;
    const match = TOKEN.exec(this.code);
    this.at = match ? TOKEN.lastIndex : this.code.length;
    return match?.groups ?? {};
  }

  /** Passes over what the pattern matches, if that comes next. */
  private takes(pattern: RegExp): boolean {
    const sticky = new RegExp(pattern, "y");
    sticky.lastIndex = this.at;
    if (!sticky.test(this.code)) return false;
    this.at = sticky.lastIndex;
    return true;
  }

  /** Moves to the comma or closing bracket that ends an item, and tells whether it was there. */
  private endsItem(): boolean {
    let count = 0;
    for (let depth = 0; depth > 0 || !this.takes(/\s*(?=[,)\]}]|$)/); count++) {
      if (this.at >= this.code.length) break;
      const { sign = " " } = this.next();
      depth += "([{".includes(sign) ? 1 : ")]}".includes(sign) ? -1 : 0;
    }
    return count === 0;
  }

  private items(opener: string, depth: number): unknown {
    const entries: [string, unknown][] = [];
    let hasComma = false;
    while (this.at < this.code.length && !this.takes(/\s*[)\]}]/)) {
      const start = this.at;
      let key = "";
      if (opener === "{") {
        const { string, word = "" } = this.next();
        key = string?.slice(1, -1) ?? word;
        if (!this.takes(/\s*:/)) this.at = start;
      }
      const value = this.value(depth + 1);
      entries.push([key, this.endsItem() ? value : undefined]);
      hasComma = this.takes(/,/) || hasComma;
    }
    if (opener === "{") return Object.fromEntries(entries.filter(([key]) => key !== ""));
    const values = entries.map(([, value]) => value);
    return opener === "(" && values.length === 1 && !hasComma ? values[0] : values;
  }

  private text(prefix: string, string: string): string | undefined {
    const inside = /^(["'])\1\1/.test(string) ? string.slice(3, -3) : string.slice(1, -1);
    const hole = string[0] === "`"
      ? /(?<!\\)\$\{(.*?)\}/g
      : prefix === "f"
      ? /\{(.*?)\}/g
      : /(?!)/g;
    const names = Array.from(inside.matchAll(hole), (match) => match[1]);
    if (names.some((name) => textAt(this.known, name) === undefined)) return undefined;
    const filled = inside.replace(hole, (_all, name) => textAt(this.known, name)!);
    if (prefix.includes("r")) return filled;
    return filled.replace(/\\(?:u([\da-fA-F]{4})|([n"'`$\\]))/g, (_all, code, sign) => {
      return code ? String.fromCharCode(parseInt(code, 16)) : sign === "n" ? "\n" : sign;
    });
  }

  private operand(depth: number): unknown {
    if (depth > DEEPEST || this.takes(/\s*(?=[,)\]}])/)) return undefined;
    const { prefix = "", string, word = "", sign } = this.next();
    if (string) return this.text(prefix, string);
    if (sign) return "([{".includes(sign) ? this.items(sign, depth) : undefined;
    if (/^-?\d/.test(word)) return word;
    if (CONSTANTS.has(word)) return CONSTANTS.get(word);
    if (word === "new") return this.operand(depth + 1);
    if (!this.takes(/\(/)) return valueAt(this.known, word);
    const [first] = this.items("[", depth) as unknown[];
    this.takes(/\.default\b/);
    // These stand for their argument, which is an address, a date, a file's path or a config.
    return /^(?:URL|Date|require|useBaseUrl|withBase|define\w*Config)$/.test(word)
      ? first
      : undefined;
  }

  value(depth = 0): unknown {
    let value = this.operand(depth);
    for (;;) {
      if (this.takes(/\s*(?:\|\||\?\?|or\b)/)) {
        const fallback = this.operand(depth);
        value ??= fallback;
      } else if (this.takes(/\s*\+/)) value = sumOf(value, this.operand(depth));
      else if (!this.takes(/ (?:as|satisfies) \w+/)) return value;
    }
  }
}

/** Two strings or two lists joined, as `+` joins them. */
export function sumOf(left: unknown, right: unknown): unknown {
  if (Array.isArray(left) && Array.isArray(right)) return [...left, ...right];
  return typeof left === "string" && typeof right === "string" ? left + right : undefined;
}

/**
 * The value that starts at an offset in code without comments, and where it ends. It may use the
 * names that are `known`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { value } = literalAt(`{ a: [top + "/b", run()], 'c': None }`, 0, { top: "." });
 * deepStrictEqual(value, { a: ["./b", undefined], c: null });
 * ```
 */
export function literalAt(code: string, at = 0, known: Data = {}): { value: unknown; end: number } {
  const reader = new LiteralReader(code, at, known);
  return { value: reader.value(), end: reader.at };
}

const DECLARATION = new RegExp(
  String.raw`\b(?:const|let|var)\s+(?<name>[\w$]+)\s*(?::[^=\n]+)?=|` +
    String.raw`^(?=\s*\{)|\bexport\s+default|\bmodule\.exports\s*=|\breturn(?=\s*\{)`,
  "g",
);

/** What a JavaScript module declares as literals, and the keys of the map that it exports. */
export function literalsOf(script: string): Data {
  const code = withoutComments(script);
  const names: Record<string, unknown> = Object.create(null);
  const exported = [];
  for (const { 0: start, 1: name, index } of code.matchAll(DECLARATION)) {
    const { value } = literalAt(code, index + start.length, names);
    if (name) names[name] ??= value;
    else if (isMap(value)) exported.unshift(...Object.entries(value));
  }
  const entries = [...Object.entries(names), ...exported];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
