// The colours of the old code, for Prism's token classes.
import type { Element } from "hast";
import { select } from "hast-util-select";
import { commonest, getOrInsert } from "../../../base/collections.ts";
import { highlight } from "../../../formats/markdown/code/highlight.ts";
import { attributeOf, classesOf, element, hasClass, parseHtml, styleOf } from "../../html/tree.ts";
import { carryOver, type Counterpart } from "./carry_over.ts";
import type { Cascade, Path } from "./cascade.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { pathsIn, type Sample } from "./samples.ts";

/**
 * Each of Prism's classes, with that of Pygments (which Rouge and Chroma share) and that of
 * highlight.js. Some tokens have two of these classes, and `:not` says which counts.
 */
const TOKENS = [
  ["punctuation:not(.decorator)", "p", "punctuation"],
  ["operator", "o", "operator"],
  ["comment", "c1", "comment"],
  ["prolog", "cp", "meta"],
  ["doctype", "cp", "meta"],
  ["property:not(.macro)", "nt", "attr"],
  ["macro", "cp", "meta"],
  ["keyword", "k", "keyword"],
  ["atrule:not(.key)", "k", "keyword"],
  ["key", "nt", "attr"],
  ["boolean", "kc", "literal"],
  ["number", "mi", "number"],
  ["constant", "no", "variable"],
  ["symbol", "ss", "symbol"],
  ["variable", "nv", "variable"],
  ["function", "nf", "title function_"],
  ["class-name:not(.builtin)", "nc", "title class_"],
  ["builtin", "nb", "built_in"],
  ["decorator", "nd", "meta"],
  ["tag", "nt", "name"],
  ["selector", "nc", "selector-class"],
  ["attr-name", "na", "attr"],
  ["attr-value", "s", "string"],
  ["string", "s2", "string"],
  ["char", "sc", "string"],
  ["regex", "sr", "regexp"],
  ["inserted", "gi", "addition"],
  ["deleted", "gd", "deletion"],
] as const;

/** A family of highlighters, as the classes that it gives a row of `TOKENS`. */
type Family = (row: typeof TOKENS[number]) => string[];

const PRISM: Family = ([prism]) => ["token", prism.split(":")[0]];
const PYGMENTS: Family = ([, pygments]) => [pygments];
const HLJS: Family = ([, , hljs]) => `hljs-${hljs}`.split(" ");
const UNPREFIXED_HLJS: Family = ([, , hljs]) => hljs.split(" ");

/** Matches the class of a line's number. */
export const GUTTER = /gutter|gl$|line-?n(?:os?|umbers?)(?:div)?$|^lnt?$/;
/** Matches the start of a class that names a language. */
export const LANGUAGE = /^(?:language|lang|highlight|hl)-/;

const OF_TEXT = /^(?:color|background(?:-color)?|font-(?:weight|style)|text-decoration)$/;

/** Colours that take on some of the text's, and so can be read on a light or a dark ground. */
const OWN_COLOURS = Object.entries({
  ".comment, .prolog, .doctype": "#888",
  ".keyword, .tag, .selector, .atrule, .deleted": "#e0457b",
  ".string, .char, .attr-value, .regex, .inserted": "#2da44e",
  ".function, .class-name, .property, .attr-name": "#3b82f6",
  ".number, .boolean, .constant, .builtin, .variable": "#a371f7",
}).map(([classes, colour]) =>
  plainRule(
    `pre :where(.token:is(${classes}))`,
    `color: color-mix(in srgb, ${colour} 75%, currentColor)`,
  )
);

/** The spans of a block that hold text themselves, in order. */
export function spansOf({ element: pre, path }: Sample): Path[] {
  return pathsIn(pre, path).filter((it) =>
    it.at(-1)!.tagName === "span" && it.at(-1)!.children.some(({ type }) => type === "text") &&
    !it.slice(path.length).some((above) => hasClass(above, GUTTER))
  ).toArray();
}

/** The language that a block names, or else nothing. */
export function languageOf({ path, element: pre }: Sample): string {
  const names = [...path.slice(-3), select("code", pre) ?? pre].flatMap((it) => [
    attributeOf(it, "dataLang"),
    attributeOf(it, "dataLanguage"),
    ...classesOf(it).filter((name) => LANGUAGE.test(name)).map((it) => it.replace(LANGUAGE, "")),
  ]);
  return names.findLast((name) => name !== "")?.toLowerCase() ?? "";
}

/** For each character of a block's code that is no space, the path of the element that holds it. */
function* characters(path: Path): Generator<readonly [string, Path]> {
  for (const child of path.at(-1)!.children) {
    if (child.type === "text") {
      yield* [...child.value.replace(/\s/g, "")].map((it) => [it, path] as const);
    } else if (child.type === "element" && !hasClass(child, GUTTER)) {
      yield* characters([...path, child]);
    }
  }
}

/**
 * Inline colours have no names to go by. So tino colours the old code again, and each of its classes
 * takes after the old span that most often held the same characters.
 */
async function spansByColour(blocks: readonly Sample[]): Promise<Map<string, Sample>> {
  const votes = new Map<string, Sample[]>();
  for (const block of blocks) {
    const old = [...characters(block.path)];
    const html = await highlight(codeOf(block.element), languageOf(block));
    const { children } = parseHtml(`<pre>${html ?? ""}</pre>`);
    const now = [...characters([children[0] as Element])];
    if (now.length !== old.length) continue;
    for (const [at, [, path]] of old.entries()) {
      const classes = classesOf(now[at][1].at(-1)!);
      const name = TOKENS.find(([prism]) => {
        const [has, lacks] = prism.split(/:not\(\.|\)/);
        return classes.includes(has) && !classes.includes(lacks);
      })?.[0] ?? "";
      getOrInsert(votes, name, () => []).push({ ...block, path, element: path.at(-1)! });
    }
  }
  const kindOf = (it: Sample): string => attributeOf(it.element, "style");
  return new Map(Array.from(votes, ([name, spans]) => [name, commonest(spans, kindOf)!]));
}

/** A block's code. Some highlighters make each line a `div`, and write no line ends. */
function codeOf(node: Element): string {
  return node.children.map((child) => {
    if (child.type !== "element") return child.type === "text" ? child.value : "";
    if (hasClass(child, GUTTER)) return "";
    return codeOf(child) + (/^(?:div|br)$/.test(child.tagName) ? "\n" : "");
  }).join("");
}

/** One rule for the token classes that look alike, and the rules of each scheme together. */
function joined(rules: readonly NewRule[]): NewRule[] {
  const byCondition = Map.groupBy(rules, ({ condition }) => JSON.stringify(condition));
  return byCondition.values().flatMap((group) => {
    const tokens = group.filter(({ selector }) => selector.startsWith("."));
    return group.filter((it) => !tokens.includes(it)).concat(
      Array.from(Map.groupBy(tokens, (it) => it.declarations.join()).values(), (alike) => ({
        ...alike[0],
        selector: `pre .token:where(${alike.map((it) => it.selector).join(", ")})`,
      })),
    );
  }).toArray();
}

/** The family whose classes the old spans had. With no spans, it is one that the sheets style. */
function familyOf(spans: readonly Element[], cascade: Cascade): Family | undefined {
  if (spans.length === 0) {
    if (cascade.names.has(".hljs-keyword")) return HLJS;
    return cascade.names.has(".token") ? PRISM : undefined;
  }
  const used = new Set(spans.flatMap(classesOf));
  const score = (family: Family): number => TOKENS.filter((row) => used.has(family(row)[0])).length;
  if (used.has("token")) return PRISM;
  return [PYGMENTS, HLJS, UNPREFIXED_HLJS].sort((a, b) => score(b) - score(a))
    .find((family) => score(family) > 1);
}

/** The class that a highlighter which ran in the browser gave a block, if the sheets show one. */
export function classFromScript(cascade: Cascade): string | undefined {
  const family = familyOf([], cascade);
  return family && (family === HLJS ? "hljs" : "language-js");
}

/**
 * The rules for tokens, and whether they have the old colours. `code` is what held the tokens in
 * the typical `block`, and `coloured` are all the blocks that had any.
 */
export async function colourRules(
  block: Sample,
  code: Counterpart,
  coloured: readonly Sample[],
): Promise<{ rules: NewRule[]; areOld: boolean }> {
  const { cascade } = block;
  const spans = coloured.flatMap(spansOf).map((path) => path.at(-1)!);
  const family = familyOf(spans, cascade);
  const inline = spans.filter((it) => /#|rgb|var\(/.test(attributeOf(it, "style")));
  const byColour = inline.length > spans.length / 4 ? await spansByColour(coloured) : undefined;

  const rules = TOKENS.flatMap((row) => {
    const span = byColour?.get(row[0]);
    const named = family && [...code.old, element("span", { className: family(row) })];
    const old = byColour ? span?.path : named;
    if (old?.at(-1)?.tagName !== "span") return [];
    const now = [...code.now, element("span", { className: family === PRISM ? PRISM(row) : [] })];
    return carryOver({ selector: `.${row[0]}`, now, old, only: OF_TEXT }, (span ?? block).cascade);
  });
  // A block with no colour of its own takes that of its plain words.
  const words = styleOf(block.element, "color") ? undefined : byColour?.get("");
  if (words) rules.push(...carryOver({ ...code, old: words.path, only: OF_TEXT }, words.cascade));

  if (family === PRISM && cascade.names.has(".token")) {
    return { rules: joined(rules), areOld: true };
  }
  if (rules.length === 0) return { rules: OWN_COLOURS, areOld: false };
  // Prism's plain words, such as `tag` and `comment`, may be the old sheets' names for other things.
  return { rules: [plainRule("pre .token", "all: unset"), ...joined(rules)], areOld: true };
}
