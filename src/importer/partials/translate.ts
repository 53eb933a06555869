import type { Call } from "../bodies/body.ts";
import { type Condition, type Operand, type Step, Untranslatable } from "./dialects.ts";

/** A partial, and what its calls must know of it. */
export interface NewPartial {
  readonly text: string;
  /** The arguments that it reads. */
  readonly reads: ReadonlySet<string>;
  /** Those that are a whole link, and not the end of one. */
  readonly links: ReadonlySet<string>;
  /** Those that it shows as Markdown. An argument is plain text, so these go in as inner text. */
  readonly markdown: ReadonlySet<string>;
  /** What a call must pass for an argument that it lacked. */
  readonly defaults?: ReadonlyMap<string, string>;
  /** What a call passes, where that is more than it gave the old template. */
  readonly argumentsOf?: (call: Call) => Map<string, string>;
}

/** Words that tino reads as its own, after `<==`. */
const RESERVED = /^(?:if|unless|else|each|body|tags)$/;
/** Matches text that would be read as more of the directive before it. */
const RUNS_ON = /^(?:[-.:/]*[\p{L}\p{N}_]|\()/u;
const IN_ATTRIBUTE = /="[^"]*$/;
const AT_START_OF_URL = /(?:src|href|poster|data|srcset)=["']?$/;

/** An argument's name in a partial and its calls. */
export function argumentName(name: string): string {
  if (RESERVED.test(name)) return `${name}-text`;
  return name.replace(/^[^a-z]+|[^a-z\d]+$/g, "") || "value";
}

/** Text that tino shows as it is, in a template. */
export function withoutDirectives(text: string): string {
  return text.replace(/<==|==>/g, "\\$&");
}

/** The arguments that a template prints through Markdown, and whether it prints its inner text. */
export function printedBy(steps: readonly Step[]): { markdown: string[]; hasInner: boolean } {
  const printed = steps.flatMap((step) =>
    step.kind === "print" && "argument" in step.operand ? [step.operand] : []
  );
  return {
    markdown: printed.filter((it) => it.isMarkdown && it.argument !== "inner")
      .map((it) => it.argument),
    hasInner: printed.some((it) => it.argument === "inner"),
  };
}

/** The arguments that fall back on one fixed text wherever they are read. */
function defaultsOf(steps: readonly Step[]): Map<string, string> {
  const uses = steps.flatMap((step) => {
    const operand = "condition" in step
      ? step.condition.operand
      : "operand" in step && step.operand;
    if (!operand || "text" in operand) return [];
    const { argument, fallback } = operand;
    return { argument, text: fallback && "text" in fallback ? fallback.text : undefined };
  });
  const defaults = new Map<string, string>();
  for (const [argument, [{ text }, ...others]] of Map.groupBy(uses, (use) => use.argument)) {
    const isUniform = argument !== "inner" && others.every((use) => use.text === text);
    if (text !== undefined && isUniform) defaults.set(argument, text);
  }
  return defaults;
}

/** Writes steps as a partial, one by one. */
class Writer {
  text = "";
  readonly reads = new Set<string>();
  readonly links = new Set<string>();
  /** The first word of each open block. */
  readonly open: string[] = [];
  /** What has been written, less its directives. */
  private html = "";
  private last: "text" | "value" | "block" = "text";

  constructor(
    private readonly defaults: ReadonlyMap<string, string>,
    private readonly asInner?: string,
  ) {}

  private nameOf(argument: string): string {
    if (argument === this.asInner || argument === "inner") return "inner";
    this.reads.add(argument);
    return argumentName(argument);
  }

  private directive(words: string, kind: "value" | "block" = "block"): void {
    this.text += `<== ${words}`;
    this.last = kind;
  }

  private literal(html: string): void {
    let text = withoutDirectives(html);
    if (this.last === "value" && RUNS_ON.test(text)) text = `(text)${text}`;
    if (this.last === "block" && RUNS_ON.test(text)) {
      // A space ends the block's word, but would change a URL or a class.
      const spelt = text.replace(/^./u, (first) => `&#${first.codePointAt(0)};`);
      text = IN_ATTRIBUTE.test(this.html) ? spelt : ` ${text}`;
    }
    this.text += text;
    this.html += html;
    if (html !== "") this.last = "text";
  }

  private print(operand: Operand): void {
    if ("text" in operand) return this.literal(operand.text);
    const name = this.nameOf(operand.argument);
    if (AT_START_OF_URL.test(this.html)) this.links.add(operand.argument);
    if (!operand.fallback || this.defaults.has(operand.argument)) {
      return this.directive(name, "value");
    }
    this.directive(`if ${name}<== ${name}<== else`);
    this.print(operand.fallback);
    this.directive("/if");
  }

  private tested({ operand, equals, isNegated }: Condition, word: string): string {
    if ("text" in operand) throw new Untranslatable();
    if (operand.fallback && !this.defaults.has(operand.argument)) throw new Untranslatable();
    const name = this.nameOf(operand.argument);
    if (equals !== undefined) return `${word} ${name} ${isNegated ? "!=" : "="} "${equals}"`;
    if (!isNegated) return `${word} ${name}`;
    return word === "if" ? `unless ${name}` : `${word} ${name} = ""`;
  }

  write(step: Step): void {
    if (step.kind === "print") return this.print(step.operand);
    if (step.kind !== "if" && this.open.length === 0) throw new Untranslatable();
    if (!("condition" in step)) {
      return this.directive(step.kind === "else" ? "else" : `/${this.open.pop()}`);
    }
    const words = this.tested(step.condition, step.kind);
    if (step.kind === "if") this.open.push(words.split(" ")[0]);
    this.directive(words);
  }
}

/**
 * Writes steps as a partial. The argument `asInner`, if any, is read from the inner text.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { stepsOf } from "./dialects.ts";
 * const text = '<hr style="width: {{ .Get "size" }}px">';
 * const steps = stepsOf({ source: "rule.html", text, dialect: "go", constants: {} });
 * deepStrictEqual(translate(steps).text, '<hr style="width: <== size(text)px">\n');
 * ```
 */
export function translate(steps: readonly Step[], asInner?: string): NewPartial {
  const defaults = defaultsOf(steps);
  const writer = new Writer(defaults, asInner);
  for (const step of steps) writer.write(step);
  const { text, reads, links, open } = writer;
  if (open.length > 0) throw new Untranslatable();
  return {
    text: `${text.trim()}\n`,
    reads,
    links,
    defaults,
    markdown: new Set(printedBy(steps).markdown),
  };
}
