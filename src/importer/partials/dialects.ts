// The parts of Go templates, Liquid and Tera that only place arguments, read into one form.
import { getOwn } from "../../base/collections.ts";
import type { Tag } from "../bodies/tags.ts";
import type { OldPage } from "../old/site.ts";

/** A template of the old site: a shortcode or an include. */
export interface OldTemplate {
  readonly source: string;
  readonly text: string;
  readonly dialect: "go" | "liquid" | "tera";
  /** The site's values, by the lower-case names that its templates use, such as `site.title`. */
  readonly constants: Readonly<Record<string, string>>;
  /** Whether it belongs to a theme, whose styles stay behind. */
  readonly isOfTheme?: boolean;
  /** What it prints for one call in a page. It throws if that cannot be worked out. */
  readonly run?: (args: ReadonlyMap<string, string>, tag: Tag, page: OldPage) => string;
}

/** Fixed text, or an argument. The argument `inner` is the text between a tag and its closer. */
export type Operand =
  | { readonly text: string }
  | { readonly argument: string; readonly fallback?: Operand; readonly isMarkdown?: boolean };

/** Whether an operand is not empty, or else equals a text. */
export interface Condition {
  readonly operand: Operand;
  readonly equals?: string;
  readonly isNegated?: boolean;
}

/** One step of a template. */
export type Step =
  | { readonly kind: "print"; readonly operand: Operand }
  | { readonly kind: "if" | "else if"; readonly condition: Condition }
  | { readonly kind: "else" | "end" };

/** Thrown at the first thing in a template that is more than placing arguments. */
export class Untranslatable extends Error {}

/** What some work gives, or nothing if it throws `Untranslatable`. */
export function ifTranslatable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Untranslatable) return undefined;
    throw thrown;
  }
}

const STRING = /^(?:"(?:\\.|[^"\\])*"|'[^']*'|`[^`]*`)$/;
const MARKDOWN_FILTER = /^(?:markdownify|markdown\b.*|\$?\.Page\.RenderString\b.*)$/;
/** Filters whose work tino does by itself. */
const NEEDLESS_FILTER =
  /^(?:safe(?:HTML|HTMLAttr|URL|CSS|JS)?|(?:rel|abs)(?:Lang)?URL|(?:relative|absolute)_url|(?:xml_|html)?[eE]scape(?:_once)?|strip|trim|chomp|strip_newlines|strip_html|plainify|emojify|remove(?:_first)?: *["']<\/?p>["']|prepend: *site\.(?:base)?url)$/;

/** Splits text at a separator that stands outside quotes and brackets. */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:\\.|[^"\\])*"|'[^']*'|`[^`]*`|[^]/g)) {
    if (piece === "(") depth++;
    if (piece === ")") depth--;
    if (depth === 0 && piece.length === 1 && separator.test(piece)) parts.push("");
    else parts[parts.length - 1] += piece;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** Reads the actions of one template, in order. */
class Reader {
  private readonly variables = new Map<string, Operand>();
  /** What `.` means in each open block of a Go template. */
  private readonly dots: (Operand | undefined)[] = [];

  constructor(
    private readonly dialect: OldTemplate["dialect"],
    private readonly constants: Readonly<Record<string, string>>,
  ) {}

  private operand(expression: string): Operand {
    const [first = "", ...filters] = splitOutside(expression, /\|/);
    return filters.reduce((operand, filter) => this.filtered(operand, filter), this.term(first));
  }

  private filtered(operand: Operand, filter: string): Operand {
    if (NEEDLESS_FILTER.test(filter)) return operand;
    if (MARKDOWN_FILTER.test(filter)) return { ...operand, isMarkdown: true };
    const fallback = /^default(?:\(value *=(?<tera>.*)\)|:? (?<other>.*))$/.exec(filter)?.groups;
    if (!fallback) throw new Untranslatable();
    return { ...operand, fallback: this.operand(fallback.tera ?? fallback.other) };
  }

  private term(text: string): Operand {
    if (STRING.test(text)) return { text: text.slice(1, -1).replaceAll('\\"', '"') };
    if (/^(?:[\d.]*\d|true|false)$/.test(text)) return { text };
    const constant = getOwn(this.constants, text.replace(/^\$?\.(?:Page\.)?/, "").toLowerCase());
    if (constant !== undefined) return { text: constant };
    const known = text === "." ? this.dots.at(-1) : this.variables.get(text);
    const operand = known ?? (this.dialect === "go" ? this.goTerm(text) : this.namedTerm(text));
    if (!operand) throw new Untranslatable();
    return operand;
  }

  private goTerm(text: string): Operand | undefined {
    const words = splitOutside(text, /\s/);
    if (words.length === 1 && /^\(.*\)$/s.test(text)) return this.operand(text.slice(1, -1));
    if (/^\$?\.Inner(?:Deindent)?$/.test(text)) return { argument: "inner" };
    const key = /^(?:\$?\.Get|index \$?\.Params) +(?:["`](?<name>[\w-]+)["`]|(?<index>\d+))$/
      .exec(text)?.groups ?? /^\$?\.Params\.(?<name>\w+)$/.exec(text)?.groups;
    if (key) return { argument: key.name?.toLowerCase() ?? `arg${Number(key.index) + 1}` };
    if (words.length < 2) return undefined;
    if (words[0] === "trim") return this.operand(words[1]);
    if (words[0] === "or" && words.length === 3) {
      return { ...this.operand(words[1]), fallback: this.operand(words[2]) };
    }
    // `default "x" $a` means `$a | default "x"`.
    return this.filtered(this.operand(words.at(-1)!), words.slice(0, -1).join(" "));
  }

  private namedTerm(text: string): Operand | undefined {
    if (this.dialect === "tera" && text === "body") return { argument: "inner" };
    const pattern = this.dialect === "tera" ? /^([a-z_]\w*)$/i : /^include\.([\w-]+)$/;
    const name = pattern.exec(text)?.[1];
    return name ? { argument: name.toLowerCase() } : undefined;
  }

  private condition(text: string): Condition {
    const negated = /^not\s+(.*)$/s.exec(text);
    if (negated) return opposite(this.condition(negated[1]));
    if (/^\(.*\)$/s.test(text) && splitOutside(text, /\s/).length === 1) {
      return this.condition(text.slice(1, -1).trim());
    }
    const present = /^isset \$?\.Params (.*)$/.exec(text);
    if (present) return { operand: this.operand(`.Get ${present[1]}`) };
    const words = splitOutside(text.replace(/ is defined$/, ""), /\s/);
    const [left, sign, right] = this.dialect === "go" ? [words[1], words[0], words[2]] : words;
    if (words.length !== 3 || !/^(?:eq|ne|==|!=)$/.test(sign)) {
      return { operand: this.operand(words.join(" ")) };
    }
    const other = /^(?:nil|null|blank|empty)$/.test(right) ? { text: "" } : this.operand(right);
    if (!("text" in other)) throw new Untranslatable();
    const operand = this.operand(left);
    const same = other.text ? { operand, equals: other.text } : { operand, isNegated: true };
    return sign === "eq" || sign === "==" ? same : opposite(same);
  }

  /** The step for what stands between a pair of delimiters, if it makes one. */
  step(code: string, isOutput: boolean): Step | undefined {
    const [, word = "", rest = ""] = /^(else if|\S+)\s*(.*)$/s.exec(code) ?? [];
    if (isOutput && this.dialect !== "go") return { kind: "print", operand: this.operand(code) };
    const assignment = /^(?:assign |set |(?=\$))(?<name>[$\w-]+)\s*:?=\s*(?<value>.*)$/s.exec(code);
    if (assignment) {
      if (this.dots.length > 0) throw new Untranslatable();
      this.variables.set(assignment.groups!.name, this.operand(assignment.groups!.value));
      return undefined;
    }
    if (word === "if" || word === "unless" || word === "with") {
      const condition = this.condition(rest);
      this.dots.push(word === "with" ? condition.operand : this.dots.at(-1));
      return { kind: "if", condition: word === "unless" ? opposite(condition) : condition };
    }
    if (/^(?:else if|elsif|elif)$/.test(word)) {
      return { kind: "else if", condition: this.condition(rest) };
    }
    if (code === "else") return { kind: "else" };
    if (/^end(?:if|unless)?$/.test(code)) {
      this.dots.pop();
      return { kind: "end" };
    }
    if (!isOutput) throw new Untranslatable();
    return { kind: "print", operand: this.operand(code) };
  }
}

function opposite(condition: Condition): Condition {
  return { ...condition, isNegated: !condition.isNegated };
}

const COMMENTS = {
  go: /\{\{-?\s*\/\*[^]*?\*\/\s*-?\}\}\n?|\{\{-?\s*\$_hugo_config.*?\}\}\n?/g,
  liquid: /\{%-?\s*comment\s*-?%\}[^]*?\{%-?\s*endcomment\s*-?%\}\n?/g,
  tera: /\{#[^]*?#\}\n?/g,
};

/** A template as steps. It throws `Untranslatable` if it does more than place its arguments. */
export function stepsOf({ text, dialect, constants }: OldTemplate): Step[] {
  const reader = new Reader(dialect, constants);
  const action = dialect === "go" ? /(\{\{[^]*?\}\})/ : /(\{\{[^]*?\}\}|\{%[^]*?%\})/;
  const pieces = text.replace(COMMENTS[dialect], "")
    .replace(/\s*(\{[{%])-/g, "$1").replace(/-([}%]\})\s*/g, "$1").split(action);
  return pieces.flatMap((piece, index): Step | [] => {
    if (index % 2 === 0) return piece ? { kind: "print", operand: { text: piece } } : [];
    return reader.step(piece.slice(2, -2).trim(), piece.startsWith("{{")) ?? [];
  });
}
