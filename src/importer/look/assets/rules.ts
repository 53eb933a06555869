// A style sheet as a flat list of rules, with one selector each.
import { type CSSToken, tokenize, TokenType } from "@csstools/css-tokenizer";

/** One property and its value. */
export interface Declaration {
  readonly name: string;
  readonly value: string;
  readonly isImportant: boolean;
}

/** A rule with one selector. */
export interface Rule {
  readonly selector: string;
  readonly declarations: readonly Declaration[];
  /** The at-rules round it, outermost first, such as `@media (min-width: 40em)`. */
  readonly atRules: readonly string[];
}

/** A declaration, an at-rule or a rule. `block` is what stands in its braces. */
export interface Statement {
  readonly head: string;
  readonly block?: string;
}

/** At-rules whose blocks hold rules for elements. */
const GROUP = /^@(?:media|supports|container|layer)\b/i;

const LENGTH = /^(?:margin|padding|font-size|border-radius|(?:max-)?width)/;

function depthChange([type, text]: CSSToken): number {
  if (type === TokenType.Function || /^[([{]$/.test(text)) return 1;
  return /^[)\]}]$/.test(text) ? -1 : 0;
}

/**
 * The outermost statements of a sheet or a block, without comments. As in a browser, the end of the
 * text closes a block that is open.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(statementsOf("a: b; p { c: d"), [{ head: "a: b" }, { head: "p", block: "c: d" }]);
 * ```
 */
export function statementsOf(css: string): Statement[] {
  const statements: Statement[] = [];
  let head: string | undefined;
  let text = "";
  let depth = 0;
  function end(): void {
    if (head !== undefined) statements.push({ head, block: text.trim() });
    else if (text.trim()) statements.push({ head: text.trim() });
    [head, text] = [undefined, ""];
  }
  for (const token of tokenize({ css })) {
    if ([TokenType.Comment, TokenType.CDO, TokenType.CDC].includes(token[0])) continue;
    depth = Math.max(0, depth + depthChange(token));
    if (depth === 1 && token[1] === "{") [head, text] = [text.trim(), ""];
    else if (depth === 0 && /^[;}]$/.test(token[1])) end();
    else text += token[1];
  }
  end();
  return statements;
}

/** A statement as CSS. */
export function statementText({ head, block }: Statement): string {
  return block === undefined ? `${head};` : `${head} { ${block} }`;
}

/** Cuts a text where a token outside all brackets matches. Those tokens are every second part. */
export function splitOutsideBrackets(css: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const token of tokenize({ css })) {
    depth += depthChange(token);
    if (depth === 0 && separator.test(token[1])) parts.push(token[1], "");
    else parts[parts.length - 1] += token[1];
  }
  return parts;
}

/** The items of a list with commas. */
export function itemsOf(list: string): string[] {
  const parts = list.includes(",") ? splitOutsideBrackets(list, /^,$/) : [list];
  return parts.filter((_, at) => at % 2 === 0).map((item) => item.trim());
}

/** The declarations of a block or a `style` attribute. */
export function declarationsOf(block: string): Declaration[] {
  return statementsOf(block).flatMap(({ head, block }) => {
    const parts = /^(?<name>[\w-]+)\s*:(?<value>[^]+?)(?<important>!\s*important)?$/i.exec(head);
    if (!parts || block !== undefined) return [];
    const { name, value, important } = parts.groups!;
    // Browsers ignore a length that lacks its unit, so an earlier value counts.
    if (LENGTH.test(name) && /^\s*[1-9]\d*\s*$/.test(value)) return [];
    return [{
      name: name.startsWith("--") ? name : name.toLowerCase(),
      value: value.trim().replace(/\s*\n\s*/g, " "),
      isImportant: important !== undefined,
    }];
  });
}

function nested(selector: string, parents: readonly string[]): string[] {
  if (parents.length === 0) return [selector];
  const whole = selector.includes("&") ? selector : `& ${selector}`;
  return parents.map((parent) => whole.replaceAll("&", parent));
}

/** A sheet's rules in order. Nested rules get whole selectors. */
export function rulesOf(
  css: string,
  atRules: readonly string[] = [],
  parents: readonly string[] = [],
): Rule[] {
  const declarations = parents.length > 0 ? declarationsOf(css) : [];
  const own = parents.map((selector): Rule => ({ selector, declarations, atRules }));
  if (!css.includes("{")) return own;
  return own.concat(
    statementsOf(css).flatMap(({ head, block }) => {
      if (block === undefined) return [];
      if (GROUP.test(head)) return rulesOf(block, [...atRules, head], parents);
      if (head.startsWith("@")) return [];
      return rulesOf(block, atRules, itemsOf(head).flatMap((it) => nested(it, parents)));
    }),
  );
}
