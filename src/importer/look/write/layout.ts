// Moves what the templates of all kinds of page have in common into one layout.
import { freeName } from "../../urls.ts";
import { align, likeness } from "../infer/align.ts";
import { written } from "../infer/attributes.ts";
import {
  block,
  classesOf,
  directive,
  holds,
  identityOf,
  inBlock,
  isElement,
  joinedBlocks,
  type Node,
  slot,
  UNSEEN,
} from "../nodes.ts";

/** The layout's argument, which tells it what kind of page it is wrapping. */
export const KIND = "page-kind";

/** Something that differs by the kind of page. */
type ByKind<T> = ReadonlyMap<string, T>;

/** The openings of the blocks that, one inside another, hold for just some of the kinds. */
function conditionsFor(some: readonly string[], all: readonly string[]): string[] {
  const others = all.filter((kind) => !some.includes(kind));
  if (some.length === 1 && others.length > 0) return [`if ${KIND} = ${some[0]}`];
  return others.map((kind) => `unless ${KIND} = ${kind}`);
}

/** The kinds that have each value. The largest group comes last, where an `else` can take it. */
function groupsOf<T>(values: ByKind<T>, keyOf: (value: T) => string): [string[], T][] {
  return [...Map.groupBy(values, ([, value]) => keyOf(value)).values()]
    .map((group): [string[], T] => [group.map(([kind]) => kind), group[0][1]])
    .sort((a, b) => a[0].length - b[0].length);
}

function mapValues<T, U>(values: ByKind<T>, make: (value: T) => U): Map<string, U> {
  return new Map([...values].map(([kind, value]) => [kind, make(value)]));
}

function onlyFor(some: readonly string[], all: readonly string[], text: string): string {
  if (some.length * 2 < all.length) {
    return some.map((kind) => inBlock(`if ${KIND} = ${kind}`, text)).join("");
  }
  return conditionsFor(some, all).reduceRight((inner, when) => inBlock(when, inner), text);
}

function mergedAttributes(elements: ByKind<Node>): Map<string, string> {
  const kinds = [...elements.keys()];
  const names = new Set(
    [...elements.values()].flatMap((it) => [...it.attributes.keys()]).map((it) =>
      it.replace("?", "")
    ),
  );
  const attributes = new Map<string, string>();
  for (const name of names) {
    const texts = mapValues(
      elements,
      ({ attributes: own }) =>
        own.get(`?${name}`) ?? (own.has(name) ? written(name, own.get(name)!) : ""),
    );
    const groups = groupsOf(texts, (text) => text);
    if (groups.length === 1) {
      const own = elements.get(kinds[0])!.attributes;
      const key = own.has(name) ? name : `?${name}`;
      attributes.set(key, own.get(key)!);
    } else if (name === "class") {
      const parts = mapValues(elements, (it): string[] => {
        const [, fixed, optional] = /^(.*?)((?:\x01(?:if|unless) .*)?)$/s.exec(
          it.attributes.get("class") ?? "",
        )!;
        return [...fixed.split(" ").filter(Boolean).map((it) => ` ${it}`), optional];
      });
      const byKinds = Map.groupBy(
        new Set([...parts.values()].flat()),
        (part) => kinds.filter((kind) => parts.get(kind)!.includes(part)).join(),
      );
      const all = [...byKinds].filter(([, some]) => some.join("")).sort((a, b) =>
        b[0].length - a[0].length
      )
        .map(([some, part]) => onlyFor(some.split(","), kinds, part.join("")));
      attributes.set(name, all.join("").trimStart());
    } else {
      const cases = groups.slice(0, -1).flatMap(([some, text]) =>
        some.map((kind) => directive(`else if ${KIND} = ${kind}`) + text)
      );
      const [, usual] = groups.at(-1)!;
      const isUsualAlone = cases.length === 1 && groups[0][1] === "";
      attributes.set(
        `?${name}`,
        isUsualAlone
          ? inBlock(`unless ${KIND} = ${groups[0][0][0]}`, usual)
          : cases.join("").replace("else ", "") + (usual && directive("else") + usual) +
            directive("/if"),
      );
    }
  }
  return attributes;
}

function columnsOf(lists: ByKind<readonly Node[]>): ByKind<Node>[] {
  const kinds = [...lists.keys()];
  return align([...lists.values()]).map((column) =>
    new Map(column.flatMap((it, at) => it ? [[kinds[at], it] as const] : []))
  );
}

/** One list of nodes for all the kinds. */
function mergedAll(columns: readonly ByKind<Node>[], kinds: readonly string[]): Node[] {
  return joinedBlocks(columns.flatMap((it) => merged(it, kinds)));
}

/** One node for all the kinds, which asks for the kind where they differ. */
function merged(column: ByKind<Node>, kinds: readonly string[]): Node[] {
  const [first] = column.values();
  const groups = groupsOf(column, identityOf);
  let nodes: Node[];
  if (groups.length === 1) nodes = [first];
  else if (isElement(first) && !/^(?:svg|script|style)$/.test(first.name)) {
    const children = mergedAll(columnsOf(mapValues(column, (it) => it.children)), [
      ...column.keys(),
    ]);
    nodes = [{ ...first, attributes: mergedAttributes(column), children }];
  } else {
    nodes = groups.slice(0, -1).flatMap(([some, it]) => some.map((kind) => [kind, it] as const))
      .reduceRight((rest, [kind, it]) => [block(`if ${KIND} = ${kind}`, [it], rest)], [
        groups.at(-1)![1],
      ]);
  }
  if (column.size * 2 < kinds.length && identityOf(nodes[0]).length < 200) {
    return [...column].reduceRight<Node[]>(
      (rest, [kind, it]) => [block(`if ${KIND} = ${kind}`, [it], rest[0] && rest)],
      [],
    );
  }
  return conditionsFor([...column.keys()], kinds).reduceRight(
    (inner, when) => [block(when, inner)],
    nodes,
  );
}

/** Whether a node holds what its page is for: the text, or the posts. */
function isContent(node: Node): boolean {
  return holds([node], "#slot", /^(?:body|inner|category-body)\b/) ||
    holds([node], "#block", /^each (?:items|.* paged)/);
}

/** Whether a column belongs to the design of the whole site. */
function isShared(column: ByKind<Node>, kinds: readonly string[]): boolean {
  const [first, ...others] = column.values();
  const isUnseen = (it: Node): boolean =>
    UNSEEN.test(it.name) || /^(?:#block|div)$/.test(it.name) && holdsOnlyCode(it);
  const holdsOnlyCode = (it: Node): boolean =>
    it.children.length > 0 && it.children.every(isUnseen);
  if (first.name === "head" || isUnseen(first)) return true;
  if ([first, ...others].some(isContent)) return false;
  if ([first, ...others].every(holdsOnlyCode)) return true;
  return column.size > kinds.length / 2 && column.size > 1 &&
    others.every((it) => likeness(first, it) > 0.7);
}

/** The layout, and for each kind of page what it puts into the layout's `inner`. */
export interface Split {
  readonly layout: Node[];
  readonly inner: ByKind<readonly Node[]>;
  /** The class names that each kind gives the elements round `inner`, by the argument's name. */
  readonly classes: Map<string, ByKind<string>>;
}

/** Takes the classes in which the kinds differ from an element round `inner`, for an argument. */
function withClassArgument(elements: ByKind<Node>, classes: Split["classes"]): ByKind<Node> {
  const fixedOf = (it: Node): string[] =>
    (it.attributes.get("class") ?? "").split("\x01")[0].split(" ").filter(Boolean);
  const [first] = elements.values();
  const common = fixedOf(first).filter((name) =>
    elements.values().every((it) => fixedOf(it).includes(name))
  );
  const own = mapValues(
    elements,
    (it) => fixedOf(it).filter((name) => !common.includes(name)).join(" "),
  );
  if (own.values().every((it) => it === "")) return elements;
  const name = freeName([`${first.name}-class`], (it) => classes.has(it));
  classes.set(name, own);
  return mapValues(elements, (it) => {
    const optional = /\x01.*/s.exec(it.attributes.get("class") ?? "")?.[0] ?? "";
    const names = [...common, directive(name)].join(" ") + optional;
    return { ...it, attributes: new Map([...it.attributes, ["class", names]]) };
  });
}

/** Finds what the templates have in common, from their outside in. */
export function splitLayout(lists: ByKind<readonly Node[]>): Split {
  const kinds = [...lists.keys()];
  const columns = columnsOf(lists);
  const shared = columns.map((column) => isShared(column, kinds));
  const start = shared.includes(false) ? shared.indexOf(false) : columns.length;
  const end = Math.max(start, shared.lastIndexOf(false) + 1);
  const own = columns.slice(start, end);
  const around = (middle: Node): Node[] => [
    ...mergedAll(columns.slice(0, start), kinds),
    middle,
    ...mergedAll(columns.slice(end), kinds),
  ];

  const [first] = own[0]?.values() ?? [];
  const isWrapper = own.length === 1 && own[0].size === kinds.length && isElement(first) &&
    (/^(?:html|body)$/.test(first.name) ||
      new Set([...own[0].values()].map((it) => classesOf(it)[0])).size <= 2);
  if (!isWrapper) {
    const inner = new Map(
      kinds.map((kind) => [kind, own.flatMap((column) => column.get(kind) ?? [])]),
    );
    return { layout: around(slot("inner")), inner, classes: new Map() };
  }
  const { layout, inner, classes } = splitLayout(mapValues(own[0], (it) => it.children));
  const attributes = mergedAttributes(withClassArgument(own[0], classes));
  return { layout: around({ ...first, attributes, children: layout }), inner, classes };
}
