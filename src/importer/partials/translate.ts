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
}

/** Words that tino reads as its own, after `<==`. */
const RESERVED = /^(?:if|unless|else|each|body|tags)$/;

/** An argument's name in a partial and its calls. */
export function argumentName(name: string): string {
  return RESERVED.test(name) ? `${name}-text` : name.replace(/^[^a-z]+|[^a-z\d]+$/g, "") || "value";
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

/** Writes steps as a partial. The argument `asInner`, if any, is read from the inner text. */
export function translate(steps: readonly Step[], asInner?: string): NewPartial {
  const reads = new Set<string>();

  function nameOf(argument: string): string {
    if (argument === asInner || argument === "inner") return "inner";
    reads.add(argument);
    return argumentName(argument);
  }

  function printed(operand: Operand): string {
    if ("text" in operand) return withoutDirectives(operand.text);
    const name = nameOf(operand.argument);
    if (!operand.fallback) return `<== ${name}\0`;
    return `<== if ${name} <== ${name}\0<== else ${printed(operand.fallback)}<== /if\x01`;
  }

  function tested({ operand, equals, isNegated }: Condition, word: string): string {
    if ("text" in operand || operand.fallback) throw new Untranslatable();
    const name = nameOf(operand.argument);
    if (equals !== undefined) return `${word} ${name} ${isNegated ? "!=" : "="} "${equals}"`;
    if (!isNegated) return `${word} ${name}`;
    return word === "if" ? `unless ${name}` : `${word} ${name} = ""`;
  }

  const open: string[] = [];
  let text = "";
  for (const step of steps) {
    if (step.kind === "print") text += printed(step.operand);
    else if ("condition" in step) {
      const words = tested(step.condition, step.kind);
      if (step.kind === "if") open.push(words.split(" ")[0]);
      text += `<== ${words}\x01`;
    } else if (open.length === 0) throw new Untranslatable();
    else text += step.kind === "else" ? "<== else\x01" : `<== /${open.pop()}\x01`;
  }
  if (open.length > 0) throw new Untranslatable();
  // A value's name (ended by \0) and a block's words (\x01) must not run on into the text.
  const ended = text.replace(/\0(?=[-.:/]*[\p{L}\p{N}_]|\()/gu, "(text)")
    .replace(/\x01(?=[^\n])/g, " ").replace(/[\0\x01]/g, "");
  const markdown = new Set(printedBy(steps).markdown);
  const startsUrl = (argument: string): boolean =>
    new RegExp(
      `(?:src|href|poster|data|srcset)=["']?(?:<== if \\S+ )?<== ${argumentName(argument)}\\0`,
    ).test(text);
  const links = new Set(reads.values().filter(startsUrl));
  return { text: `${ended.trim()}\n`, reads, links, markdown };
}
