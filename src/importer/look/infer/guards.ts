// A new post may lack what every old one had. What shows only such a value goes into an `if`.
import {
  block,
  descendants,
  DIRECTIVE,
  directive,
  type Node,
  replaced,
  wordsIn,
} from "../nodes.ts";
import type { Scope } from "./scope.ts";
import { namesIn } from "./texts.ts";

/** Fixed words up to this length are taken to be the label of the value beside them. */
const LONGEST_LABEL = 24;

/** The names of the values that some nodes show, go through or ask for. */
export function namesShown(nodes: readonly Node[], leaveOut = /^$/): string[] {
  return descendants(nodes).flatMap(({ name, text, attributes }) => [
    ...name === "#text" ? namesIn(text) : text ? [text.replace(/\(.*/s, "")] : [],
    ...[...attributes.values()].flatMap(namesIn).filter((it) => !leaveOut.test(it)),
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

/** The element, in an `if` where all that it is for is one value that a post need not have. */
export function guarded(element: Node, scopes: readonly Scope[]): Node {
  const inside = descendants([element]).filter(({ name }) =>
    !/^(?:path|line|circle|rect|g)$/.test(name)
  );
  if (inside.length > 16 || inside.some((it) => it.otherwise)) return element;
  const fixed = replaced([element], (it) => it.name === "#block" ? [] : undefined);
  if (wordsIn(fixed).replace(DIRECTIVE, "").length > LONGEST_LABEL) return element;
  const optional = element.children.flatMap((it) => it.name === "#block" ? it.children : []);
  const isPeer = (it: Node): boolean =>
    wordsIn([it]) !== "" && optional.some(({ name }) => name === it.name) && it.name !== "span";
  if (element.children.some(isPeer)) return element;
  const names = namesShown([element], /^(?:title|href)$/).filter((it) =>
    !/^(?:tag-(?:name|url)|unless is-last)$/.test(it)
  );
  const [name, other] = new Set(names);
  if (!name || other || /^(?:date|category-title|is-.*)$/.test(name)) return element;
  const fact = name === "description" && !scopes[0].loop ? "page.description" : name;
  const holds = scopes.every(({ facts, post }) => facts.has(fact) || post?.keys.has(fact));
  return holds ? within(`if ${fact}`, [element]) : element;
}

/** A template in which a post that has not been changed shows its first date as its last. */
export function withUpdatedOrDate(nodes: readonly Node[]): Node[] {
  const either = (text: string): string =>
    text.replace(
      /\x01updated(\([^\x02]*)\x02/g,
      (all, options) =>
        directive("if updated") + all + directive("else") + directive(`date${options}`) +
        directive("/if"),
    );
  return replaced(nodes, (it) => {
    if (it.text === "if updated") return [it];
    const attributes = new Map([...it.attributes].map(([name, value]) => [name, either(value)]));
    const [children, otherwise] = [it.children, it.otherwise].map((all) =>
      all && withUpdatedOrDate(all)
    );
    return [{ ...it, text: either(it.text), attributes, children: children!, otherwise }];
  });
}
