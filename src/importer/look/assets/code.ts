// The look of the old code blocks, for tino's `pre > code` and Prism's token classes.
import type { Element } from "hast";
import { select } from "hast-util-select";
import { getOrInsert } from "../../../base/collections.ts";
import { highlight } from "../../../formats/markdown/code/highlight.ts";
import {
  attributeOf,
  classesOf,
  element,
  find,
  hasClass,
  parseHtml,
  styleOf,
  textOf,
} from "../../html/tree.ts";
import { carryOver } from "./carry_over.ts";
import type { Path } from "./cascade.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { commonest, isInBody, pathsIn, type Sample } from "./samples.ts";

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

/** The classes that each family of highlighters gives a row of `TOKENS`. */
const FAMILIES: readonly ((row: typeof TOKENS[number]) => string[])[] = [
  ([prism]) => ["token", prism.split(":")[0]],
  ([, pygments]) => [pygments],
  ([, , hljs]) => `hljs-${hljs}`.split(" "),
  // Hexo leaves out the prefix.
  ([, , hljs]) => hljs.split(" "),
];
const [PRISM, , HLJS] = FAMILIES;

const MOST_BLOCKS = 150;
const OF_TEXT = /^(?:color|background(?:-color)?|font-(?:weight|style)|text-decoration)$/;
const INDENT = /^padding-(?:inline|left|right)/;
const GUTTER = /gutter|gl$|line-?n(?:os?|umbers?)(?:div)?$|^lnt?$/;
const LANGUAGE = /^(?:language|lang|highlight|hl)-/;

/** Colours that take on some of the text's, and so can be read on a light or a dark ground. */
const OWN_COLOURS = Object.entries({
  ".comment, .prolog, .doctype": "#888",
  ".keyword, .tag, .selector, .atrule, .deleted": "#e0457b",
  ".string, .char, .attr-value, .regex, .inserted": "#2da44e",
  ".function, .class-name, .property, .attr-name": "#3b82f6",
  ".number, .boolean, .constant, .builtin, .variable": "#a371f7",
}).map(([classes, colour]) =>
  plainRule(
    `:where(.token:is(${classes}))`,
    `color: color-mix(in srgb, ${colour} 75%, currentColor)`,
  )
);

/** Titles, marked lines and line numbers, which tino writes in a way of its own. */
const LINES = [
  plainRule("figure.code", "margin-inline: 0"),
  plainRule("figure.code > figcaption", "font: .85em monospace; text-align: start"),
  plainRule("pre > code > .line:is(mark, [data-line])", "display: block; color: inherit"),
  plainRule("pre > code > mark.line", "background: #8883"),
  plainRule(
    "pre > code > .line[data-line]::before",
    "content: attr(data-line); display: inline-block; min-width: 2ch; margin-right: 2ch; " +
      "text-align: right; opacity: .5",
  ),
];

function isNumbers(sample: Sample): boolean {
  return /^[\d\s]*$/.test(textOf(sample.element));
}

/** The ancestors that belong to a block: all up to the first that holds other blocks too. */
function wrappersOfBlock({ path, body, element: pre }: Sample): number {
  const isWrapper = (it: Element): boolean =>
    /^(?:div|figure|table|tbody|tr|td)$/.test(it.tagName) && !select("p, li, h2, h3", it) &&
    textOf(it).replace(/[\d\s]/g, "").length < textOf(pre).replace(/[\d\s]/g, "").length + 60;
  const above = path.slice(body.length, -1);
  const count = above.length - 1 - above.findLastIndex((it) => !isWrapper(it));
  // What lies further out than the highlighter's own markup is the author's, and is still there.
  const outermost = above.slice(above.length - count)
    .findIndex((it) => /highlight|code|chroma|syntax|language/i.test(classesOf(it).join(" ")));
  return outermost < 0 ? Math.min(count, 1) : count - outermost;
}

function isNumbered(block: Sample): boolean {
  const whole = block.path.at(-1 - wrappersOfBlock(block))!;
  return !!find(whole, (it) => hasClass(it, GUTTER) && textOf(it).trim().startsWith("1"));
}

/** The spans of a block that hold text themselves, in order. */
function spansOf({ element: pre, path }: Sample): Path[] {
  return pathsIn(pre, path).filter((it) =>
    it.at(-1)!.tagName === "span" && it.at(-1)!.children.some(({ type }) => type === "text") &&
    !it.slice(path.length).flatMap(classesOf).some((name) => GUTTER.test(name))
  ).toArray();
}

function languageOf({ path, element: pre }: Sample): string {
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
    } else if (child.type === "element" && !classesOf(child).some((name) => GUTTER.test(name))) {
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
    if (classesOf(child).some((name) => GUTTER.test(name))) return "";
    return codeOf(child) + (/^(?:div|br)$/.test(child.tagName) ? "\n" : "");
  }).join("");
}

/** A block as a highlighter that runs in the browser leaves it. */
function highlighted(block: Sample, classes: string[]): Path {
  const add = (it: Element): Element =>
    element(it.tagName, { ...it.properties, className: [...classesOf(it), ...classes] });
  const code = select("code", block.element) ?? element("code");
  const isPrism = !classes.includes("hljs");
  return [...block.path.slice(0, -1), isPrism ? add(block.element) : block.element, add(code)];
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

/** The rules for code, and whether they have the old colours. `fallback` is any old element. */
export async function codeRules(
  samples: readonly Sample[],
  fallback: Sample,
): Promise<{ rules: NewRule[]; lacksColours: boolean; hasNumbers: boolean }> {
  const blocks = samples.filter((it) =>
    it.element.tagName === "pre" && isInBody(it) && !isNumbers(it)
  ).slice(0, MOST_BLOCKS);
  const coloured = blocks.filter((it) => spansOf(it).length > 1);
  const tagsOf = (it: Sample): string =>
    it.path.slice(it.path.length - wrappersOfBlock(it) - 1)
      .map((it) => it.tagName + (classesOf(it).find((name) => !LANGUAGE.test(name)) ?? "")).join();
  const bare = element("pre");
  const block = commonest(coloured.length > 0 ? coloured : blocks, tagsOf) ??
    { ...fallback, element: bare, path: [...fallback.body, bare] };
  const { cascade, body } = block;

  const spans = coloured.flatMap(spansOf).map((path) => path.at(-1)!);
  const used = new Set(spans.flatMap(classesOf));
  const styled = cascade.names;
  const score = (family: typeof PRISM): number =>
    TOKENS.filter((row) => {
      const [name] = family(row);
      if (spans.length > 0) return family(row).every((it) => used.has(it));
      return [PRISM, HLJS].includes(family) && styled.has(`.${name}`);
    }).length;
  const family = FAMILIES.filter((it) => score(it) > 1)
    .sort((a, b) => score(b) + Number(b === PRISM) * 99 - score(a) - Number(a === PRISM) * 99)[0];
  const isInline = spans.filter((it) => /#|rgb|var\(/.test(attributeOf(it, "style"))).length >
    spans.length / 4;

  const oldCode = select("code", block.element);
  const inner = spans.length === 0 && family
    ? highlighted(block, family === HLJS ? ["hljs"] : ["language-js"])
    : [...block.path, ...oldCode ? [oldCode] : []];
  const wrappers = wrappersOfBlock(block);
  // Where blocks without a language had no wrappers, they stay as the old sheets make them.
  const hasPlain = coloured.length > 0 &&
    blocks.some((it) => wrappersOfBlock(it) === 0 && !languageOf(it) && !coloured.includes(it));
  const code = hasPlain ? 'code[class^="language-"]' : "code";
  const nowPre = [...body, element("pre")];
  const nowCode = [...nowPre, element("code", { className: ["language-js"] })];
  const old = inner.slice(0, block.path.length);
  // Where each line is a block, it holds the space at the sides.
  const line = spansOf(block)[0]?.slice(0, -1);
  const rules = [
    plainRule("pre:has(> code)", "overflow-x: auto"),
    ...carryOver({ selector: `pre:has(> ${code})`, now: nowPre, old, wrappers }, cascade),
    ...inner.length > old.length
      ? carryOver({ selector: `pre > ${code}`, now: nowCode, old: inner }, cascade)
      : blocks.length > 0
      ? [plainRule(`pre > ${code}`, "all: unset !important")]
      : [],
    ...line?.at(-1)?.tagName === "div" && line.length > inner.length
      ? carryOver({ selector: `pre > ${code}`, now: nowCode, old: line, only: INDENT }, cascade)
      : [],
    ...LINES,
  ];

  const byColour = isInline ? await spansByColour(coloured) : undefined;
  const colours = [["", "", ""] as const, ...TOKENS].flatMap((row) => {
    // A block with a colour of its own needs none from its plain words.
    const span = row[0] === "" && styleOf(block.element, "color")
      ? undefined
      : byColour?.get(row[0]);
    const named = row[0] !== "" && !byColour && family &&
      [...inner, element("span", { className: family(row) })];
    const old = span?.path ?? named;
    if (!old || old.at(-1)!.tagName !== "span") return [];
    const className = family === PRISM ? PRISM(row as typeof TOKENS[number]) : [];
    return carryOver({
      selector: row[0] ? `.${row[0]}` : `pre > ${code}`,
      now: row[0] ? [...nowCode, element("span", { className })] : nowCode,
      old,
      only: OF_TEXT,
    }, (span ?? block).cascade);
  });
  const hasColours = colours.length > 0 || family === PRISM && styled.has(".token");
  // Prism's plain words, such as `tag` and `comment`, may be the old sheets' names for other things.
  const reset = family === PRISM || !hasColours ? [] : [plainRule("pre .token", "all: unset")];
  return {
    rules: [...rules, ...reset, ...hasColours ? joined(colours) : OWN_COLOURS],
    hasNumbers: blocks.filter(isNumbered).length > blocks.length * 0.6,
    lacksColours: !hasColours && coloured.length > 0,
  };
}
