// The first step from template to page: the text is cut into tokens.
import { toNfc } from "../base/paths.ts";
import { type Argument, NAME, NAME_END, readArguments, readQuoted } from "../formats/call.ts";
import { isOption } from "./option_names.ts";

/** A part of a template. `at` is its offset in the file, and `text` is what stands there. */
export type Token =
  | TextToken
  | PathTagToken
  | ValueToken
  | PartialToken
  | IfToken
  | EachToken
  | ElseToken
  | CloserToken;

interface Written {
  readonly at: number;
  readonly text: string;
}

/** How a condition compares. `!=` is `=` that is not wanted. */
export type Sign = "=" | "<" | "<=" | ">" | ">=";

/** `kind`, `kind = link`, `date >= today` or `name = (page.author)`. */
export interface WrittenCondition {
  readonly name: string;
  readonly sign?: Sign;
  /** The text on the right, if it is typed out. */
  readonly word?: string;
  /** The name of the value on the right, if it is in brackets or is `today`. */
  readonly reference?: string;
  /** False after `unless`, or with `!=`. */
  readonly wanted: boolean;
}

/** Text to copy. */
export interface TextToken extends Written {
  readonly kind: "text";
  /** It is a tag that had a backslash before it. */
  readonly escaped?: boolean;
}

/** `==>`. */
export interface PathTagToken extends Written {
  readonly kind: "root";
}

/** `<== title`, or `<== date(long)`. */
export interface ValueToken extends Written {
  readonly kind: "value";
  readonly name: string;
  readonly options?: readonly Argument[];
  /** The words in brackets straight after the name, if they are not options and so stay as text. */
  readonly notOptions?: readonly Argument[];
}

/** `<== nav.html 3 if title`, or `<== card.html(label="New")`. */
export interface PartialToken extends Written {
  readonly kind: "partial";
  readonly name: string;
  readonly args?: readonly Argument[];
  /** What is wrong with its arguments, and at which offset. */
  readonly fault?: { readonly problem: string; readonly at: number };
  readonly count?: number | "all" | "tags";
  readonly condition?: WrittenCondition;
}

/** `<== if title`, or `<== unless title`. */
export interface IfToken extends Written {
  readonly kind: "if" | "unless";
  readonly condition: WrittenCondition;
}

/** `<== each blog 3 where kind = link sort title desc`. */
export interface EachToken extends Written {
  readonly kind: "each";
  readonly source: string;
  readonly count?: number;
  readonly where?: WrittenCondition;
  readonly sort?: { readonly name: string; readonly direction?: string };
  /** It says `paged`, so it cuts its page into several. */
  readonly isPaged?: boolean;
  readonly by?: "year" | "month";
}

/** `<== else`, or `<== else if title`. */
export interface ElseToken extends Written {
  readonly kind: "else";
  readonly condition?: WrittenCondition;
}

/** `<== /if`, or `<== /layout.html`. `name` is what follows the slash. */
export interface CloserToken extends Written {
  readonly kind: "closer";
  readonly name: string;
}

/** What the parser must know of the project. */
export interface Syntax {
  readonly flowTag: string;
  readonly pathTag: string;
  /** Only a partial takes a count or a condition: after a value, such words are prose. */
  readonly isPartial: (name: string) => boolean;
}

const GAP = "[ \\t\\u00a0]";
const part = (source: string): RegExp => new RegExp(source, "uy");
// Letters of every script make a pattern slow to compile, so only these two have them.
const WORD = part(`(${NAME})`);
const WORD_END = part(`(?![.-]?${NAME_END})`);
/** Each pattern is a row of parts, which must match one after another. */
const PATTERNS = {
  name: [part(`${GAP}*`), WORD],
  nextName: [part(`${GAP}+`), WORD],
  count: [part(`${GAP}+(\\d+|all|tags)`), WORD_END],
  loopCount: [part(`${GAP}+(\\d+|all)`), WORD_END],
  condition: [part(`${GAP}+(if|unless)${GAP}+`), WORD],
  where: [part(`${GAP}+where${GAP}+`), WORD],
  sort: [part(`${GAP}+sort${GAP}+`), WORD],
  direction: [part(`${GAP}+(asc|desc)`), WORD_END],
  comparison: [part(`${GAP}*(!=|==?)${GAP}*`)],
  // In `<a <== name.html if x="1">`, the sign belongs to an attribute.
  spacedComparison: [part(`${GAP}+(!=|=)${GAP}+`)],
  // These signs also start and end tags, so a number, a date or a value must follow them too.
  order: [part(`${GAP}*([<>]=?)(?!=)${GAP}*`)],
  spacedOrder: [part(`${GAP}+([<>]=?)${GAP}+`)],
  number: [part(`([+-]?\\d*\\.?\\d+)`), WORD_END],
  date: [part(`(\\d{4}-\\d\\d?(?:-\\d\\d?(?:T[\\d:]+\\d)?)?)`), WORD_END],
  today: [part("(today)"), WORD_END],
  reference: [part(`\\(${GAP}*`), WORD, part(`${GAP}*\\)`)],
  by: [part(`${GAP}+by${GAP}+(year|month)`), WORD_END],
  paged: [part(`${GAP}+(paged)`), WORD_END],
};

const BLOCK_CLOSER = /^\/(if|unless|each)(?:$|[./:-])/;
const NAMED_ARGUMENT = new RegExp(`\\(\\s*${NAME}\\s*=(?![=>])`, "uy");

/** Reads one directive, from its flow tag on. */
class DirectiveReader {
  private end: number;

  constructor(
    private readonly text: string,
    private readonly at: number,
    private readonly syntax: Syntax,
  ) {
    this.end = at + syntax.flowTag.length;
  }

  /** Nothing if no name follows the tag. */
  read(): Token | undefined {
    const [name] = this.take("name");
    if (!name) return undefined;
    if (name.startsWith("/")) return this.closer(name);
    if (this.syntax.isPartial(name)) return this.partial(name);
    return this.blockWord(name) ?? this.value(name);
  }

  /** The groups of a pattern if it comes next, and else none. */
  private take(name: keyof typeof PATTERNS): string[] {
    const groups: string[] = [];
    let { end } = this;
    for (const pattern of PATTERNS[name]) {
      pattern.lastIndex = end;
      const match = pattern.exec(this.text);
      if (!match) return [];
      end = pattern.lastIndex;
      groups.push(...match.slice(1));
    }
    this.end = end;
    return groups.map(toNfc);
  }

  private written(): Written {
    return { at: this.at, text: this.text.slice(this.at, this.end) };
  }

  private closer(name: string): CloserToken {
    const block = this.syntax.isPartial(name.slice(1)) ? undefined : BLOCK_CLOSER.exec(name)?.[1];
    if (!block) return { kind: "closer", ...this.written(), name: name.slice(1) };
    // In a URL, more may follow at once: `<== /if/index.html`.
    this.end = this.text.indexOf(block, this.at + this.syntax.flowTag.length) + block.length;
    return { kind: "closer", ...this.written(), name: block };
  }

  private quoted(): string | undefined {
    const quoted = readQuoted(this.text, this.end);
    if (quoted) this.end = quoted.end;
    return quoted && toNfc(quoted.text);
  }

  /** What stands after a sign. Only `=` can take any word. */
  private rightSide(isEquality: boolean): Pick<WrittenCondition, "word" | "reference"> | undefined {
    const [reference] = this.take("reference");
    if (reference) return { reference };
    // Released sites may compare with the word `today` itself, so `=` takes it both ways.
    const [today] = this.take("today");
    if (today) return { reference: today, word: isEquality ? today : undefined };
    const word = this.quoted() ??
      (isEquality ? this.take("name")[0] : this.take("number")[0] ?? this.take("date")[0]);
    return word === undefined ? undefined : { word };
  }

  private condition(name: string, wanted: boolean, isInline = false): WrittenCondition {
    const afterName = this.end;
    const [equals] = this.take(isInline ? "spacedComparison" : "comparison");
    // In `<== if liked <3`, the sign is part of the text.
    const isLopsided = /^[ \t]+<3(?!\d)/.test(this.text.substr(afterName, 8));
    const [order] = equals || isLopsided ? [] : this.take(isInline ? "spacedOrder" : "order");
    const right = (equals || order) && this.rightSide(!order);
    if (right) {
      return {
        name,
        sign: order as Sign ?? "=",
        ...right,
        wanted: equals === "!=" ? !wanted : wanted,
      };
    }
    this.end = afterName;
    return { name, wanted };
  }

  private trailingCondition(isInline: boolean): WrittenCondition | undefined {
    const [word, name] = this.take("condition");
    return word ? this.condition(name, word === "if", isInline) : undefined;
  }

  private blockWord(word: string): Token | undefined {
    if (word === "else") {
      const condition = this.trailingCondition(false);
      return { kind: "else", ...this.written(), condition };
    }
    if (word !== "if" && word !== "unless" && word !== "each") return undefined;
    const [subject] = this.take("nextName");
    if (!subject) return undefined;
    if (word === "each") return this.each(subject);
    const condition = this.condition(subject, word === "if");
    return { kind: word, ...this.written(), condition };
  }

  /** The count, `where`, `sort`, `by` and `paged` may come in any order. */
  private each(source: string): EachToken {
    let count: EachToken["count"], where: EachToken["where"], sort: EachToken["sort"];
    let by: EachToken["by"];
    let isPaged = false;
    for (let before = -1; before !== this.end;) {
      before = this.end;
      const [number] = count === undefined ? this.take("loopCount") : [];
      if (number) count = number === "all" ? Infinity : +number;
      const [tested] = where ? [] : this.take("where");
      if (tested) where = this.condition(tested, true);
      const [name] = sort ? [] : this.take("sort");
      if (name) sort = { name, direction: this.take("direction")[0] };
      by ??= this.take("by")[0] as EachToken["by"];
      isPaged ||= this.take("paged").length > 0;
    }
    return { kind: "each", ...this.written(), source, count, where, sort, by, isPaged };
  }

  /** Brackets that hold anything but options are text, as in `<== count item(s)` or a script. */
  private value(name: string): ValueToken {
    const list = this.text[this.end] === "(" ? readArguments(this.text, this.end) : undefined;
    if (!list || "problem" in list || list.args.length === 0) {
      return { kind: "value", ...this.written(), name };
    }
    if (!list.args.every(isOption)) {
      return { kind: "value", ...this.written(), name, notOptions: list.args };
    }
    this.end = list.end;
    return { kind: "value", ...this.written(), name, options: list.args };
  }

  private partial(name: string): PartialToken {
    const call = this.callArguments(name);
    const [count] = this.take("count");
    const condition = this.trailingCondition(true);
    const isWord = count === "all" || count === "tags" || count === undefined;
    return {
      kind: "partial",
      ...this.written(),
      name,
      ...call,
      count: isWord ? count : +count,
      condition,
    };
  }

  /** Other brackets are text: `<== start.js()` may well be meant for the browser to run. */
  private callArguments(name: string): Pick<PartialToken, "args" | "fault"> {
    NAMED_ARGUMENT.lastIndex = this.end;
    const isEmptyCall = /\.html?$/i.test(name) && /^\(\s*\)/.test(this.text.substr(this.end, 40));
    if (!isEmptyCall && !NAMED_ARGUMENT.test(this.text)) return {};
    const list = readArguments(this.text, this.end);
    if ("problem" in list) return { fault: list };
    this.end = list.end;
    return { args: list.args };
  }
}

/**
 * Cuts a template into text and directives, leaving out the `omitted` spans. Any text parses.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const syntax = { flowTag: "<==", pathTag: "==>", isPartial: (name) => name.endsWith(".html") };
 * const tokens = parseDirectives("By <== author. <== nav.html 2 if menu", syntax);
 * deepStrictEqual(tokens.map(({ kind, text }) => [kind, text]), [
 *   ["text", "By "],
 *   ["value", "<== author"],
 *   ["text", ". "],
 *   ["partial", "<== nav.html 2 if menu"],
 * ]);
 * ```
 */
export function parseDirectives(
  text: string,
  syntax: Syntax,
  omitted: readonly (readonly [number, number])[] = [],
): Token[] {
  const { flowTag, pathTag } = syntax;
  const tags = [flowTag, pathTag].sort((a, b) => b.length - a.length).map(RegExp.escape);
  const anyTag = new RegExp(`(\\\\)?(${tags.join("|")})`, "g");
  const tokens: Token[] = [];
  let done = 0;

  function addTextUpTo(end: number): void {
    if (end > done) tokens.push({ kind: "text", at: done, text: text.slice(done, end) });
  }

  function tokenAt(
    visible: string,
    { 1: backslash, 2: tag, index }: RegExpExecArray,
  ): Token | undefined {
    if (backslash) return { kind: "text", at: index + 1, text: tag, escaped: true };
    if (tag === pathTag) return { kind: "root", at: index, text: tag };
    return new DirectiveReader(visible, index, syntax).read();
  }

  for (const [stop, resume] of [...omitted, [text.length, text.length]]) {
    const visible = text.slice(0, stop);
    anyTag.lastIndex = done;
    for (let match; (match = anyTag.exec(visible));) {
      const token = tokenAt(visible, match);
      if (!token) continue;
      addTextUpTo(match.index);
      tokens.push(token);
      done = token.at + token.text.length;
      anyTag.lastIndex = done;
    }
    addTextUpTo(stop);
    done = resume;
  }
  return tokens;
}
