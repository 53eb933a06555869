// A new post may lack what every old one had. These changes keep a template whole without it.
import {
  block,
  descendants,
  DIRECTIVE,
  directive,
  inBlock,
  isLoop,
  namesIn,
  type Node,
  replaced,
  wordsIn,
} from "../nodes.ts";
import type { Scope } from "./scope.ts";

/** Fixed words up to this length are taken to be the label of the value beside them. */
const LONGEST_LABEL = 24;

/** An element with more nodes than this is there for more than one value. */
const LARGEST = 16;

/** Matches the directive `updated`, and captures its options. */
const UPDATED = /\x01updated(\([^\x02]*)\x02/g;

const sizeOf = (element: Node): number =>
  descendants(replaced([element], (it) => it.name === "svg" ? [] : undefined)).length;

/** The names of the values that some nodes show, go through or ask for. */
export function namesShown(nodes: readonly Node[], notInAttributes = /^$/): string[] {
  return descendants(nodes).flatMap(({ name, text, attributes }) => [
    ...name === "#text" ? namesIn(text) : text ? [text.replace(/\(.*/s, "")] : [],
    ...[...attributes.values()].flatMap(namesIn).filter((it) => !notInAttributes.test(it)),
  ]).map((words) =>
    words.replace(/^(?:if|each) (?:page\.)?(\S+).*/, "$1").replace(/^(prev|next)-.*/, "$1-url")
  );
}

/** The nodes in a block, less any block inside that asks the same again. */
export function within(words: string, nodes: readonly Node[]): Node {
  const unwrap = (all: readonly Node[]): Node[] =>
    replaced(
      all,
      (it) => it.name === "#block" && it.text === words ? unwrap(it.children) : undefined,
    );
  return block(words, unwrap(nodes));
}

/** Whether an element holds nothing but a value and its label. */
function isForOneValue(element: Node): boolean {
  const fixed = replaced([element], (it) => it.name === "#block" ? [] : undefined);
  const optional = element.children.flatMap((it) => it.name === "#block" ? it.children : []);
  const hasPeer = element.children.some((it) =>
    wordsIn([it]) !== "" && it.name !== "span" && optional.some(({ name }) => name === it.name)
  );
  return !hasPeer && sizeOf(element) <= LARGEST &&
    !descendants([element]).some((it) => it.otherwise) &&
    wordsIn(fixed).replace(DIRECTIVE, "").length <= LONGEST_LABEL;
}

/** The element, in an `if` where all that it is for is one value that a post need not have. */
export function guarded(element: Node, scopes: readonly Scope[]): Node {
  if (descendants([element]).length > LARGEST * 4) return element;
  const [name, other] = new Set(
    namesShown([element], /^(?:title|href)$/).filter((it) =>
      !/^(?:tag-(?:name|url)|value|unless is-last)$/.test(it)
    ),
  );
  if (!name || other || /^(?:date|updated|category-title|is-.*)$/.test(name)) return element;
  // In a list, the first sentence stands in for a description.
  if (name === "description" && scopes[0].loop) return element;
  const fact = name === "description" ? "page.description" : name;
  const holds = scopes.every(({ facts, post }) => facts.has(fact) || post?.keys.has(fact));
  return holds && isForOneValue(element) ? within(`if ${fact}`, [element]) : element;
}

/** The nodes with `change` made to each text, unless a block round it has asked for a value. */
function unlessAsked(
  name: string,
  nodes: readonly Node[],
  change: (text: string) => string,
): Node[] {
  return nodes.map((it) => {
    if (it.text === `if ${name}` || it.text === `if page.${name}`) return it;
    return {
      ...it,
      text: change(it.text),
      attributes: new Map(Array.from(it.attributes, ([key, value]) => [key, change(value)])),
      children: unlessAsked(name, it.children, change),
      otherwise: it.otherwise && unlessAsked(name, it.otherwise, change),
    };
  });
}

/** A template in which other values stand in for a missing `updated` and `description`. */
export function withFallbacks(nodes: readonly Node[]): Node[] {
  const orDate = (updated: string, options: string): string =>
    inBlock("if updated", updated, directive(`date${options}`));

  const dated = unlessAsked("updated", nodes, (text) => text.replace(UPDATED, orDate));
  return replaced(dated, (it) => {
    if (!isLoop(it)) return undefined;
    const own = directive("description");
    return unlessAsked(
      "description",
      [it],
      (text) => text === own ? inBlock("if description", own, directive("intro-text")) : text,
    );
  });
}

/** A template in which what tells of a post's date or length shows only where there is a date. */
export function withOptionalDate(root: Node): Node {
  return replaced([root], (it) => {
    if (it.name === "head" || it.name === "script" || isLoop(it)) return [it];
    if (sizeOf(it) > LARGEST * 3) return undefined;
    const names = namesShown(
      replaced([it], (one) => isLoop(one) ? [] : undefined),
    );
    const isDetail = !names.includes("title") &&
      !descendants([it]).some(({ name }) => /^(?:#slot|script)$/.test(name));
    return isDetail && names.some((name) => /^(?:date|updated|reading-time|body)$/.test(name))
      ? [block("if date", [it])]
      : undefined;
  })[0];
}
