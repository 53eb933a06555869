// Lays lists of nodes side by side, so that those which play the same part stand in one column.
import { cached, classesOf, identityOf, isElement, type Node } from "../nodes.ts";

/** For each list, its node in this place, if it has one. */
export type Column = (Node | undefined)[];

/** How many of a column's nodes a newcomer is compared with. */
const EXAMPLES = 4;

/** What a node is made of: names, classes, icons and words. Numbers all count as the same. */
const featuresOf: (node: Node) => ReadonlySet<string> = cached((it) => {
  if (it.name === "svg") return new Set(["svg", identityOf(it)]);
  // Long strings in a script are a page's own, and its form tells which script it is.
  const words =
    it.text.slice(0, 4000).replace(/"(?:[^"\\\n]|\\.){16,}"(?=\s*[,;)}])/g, "").slice(0, 400)
      .replace(/\d+/g, "0").match(/[\p{L}0]+/gu) ?? [];
  const features = new Set([it.name, ...classesOf(it).map((name) => `.${name}`), ...words]);
  for (const name of ["href", "src", "id"]) {
    if (it.attributes.has(name)) features.add(it.attributes.get(name)!);
  }
  for (const child of it.children) for (const feature of featuresOf(child)) features.add(feature);
  return features;
});

function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let both = 0;
  for (const it of a) if (b.has(it)) both++;
  return both === 0 ? 0 : both / (a.size + b.size - both);
}

/** How alike the insides of two nodes are, from 0 to 1. */
export function likeness(a: Node, b: Node): number {
  return overlap(featuresOf(a), featuresOf(b));
}

/** What a script, a link or a meta tag is for. Two that differ in this are different things. */
function purposeOf({ name, attributes }: Node): string {
  if (!/^(?:script|link|meta)$/.test(name)) return "";
  const address = attributes.get("rel") === "alternate" ? "type" : "href";
  return ["src", "rel", "name", "property", "http-equiv", address]
    .map((it) => attributes.get(it)).join();
}

/** How well two nodes go in one column. At 0, they cannot. */
export function fit(a: Node, b: Node): number {
  if (a.name !== b.name || purposeOf(a) !== purposeOf(b)) return 0;
  const inside = likeness(a, b);
  if (a.name === "#text") return 0.2 + inside;
  if (!isElement(a)) return a.text === b.text ? 2 + inside : 0;
  if (/^(?:script|style)$/.test(a.name)) return inside > 0.4 ? inside : 0;

  const [id, otherId] = [a, b].map(({ attributes }) => attributes.get("id"));
  if (id && id === otherId) return 2 + inside;
  const [classes, others] = [a, b].map((it) => new Set(classesOf(it)));
  const isPlain = classes.size + others.size === 0;
  const outside = isPlain ? 0.5 : overlap(classes, others);
  const isOne = /^(?:html|head|body|main|title)$/.test(a.name);
  const isNamedApart = !!(id && otherId) || outside === 0 && classes.size > 0 && others.size > 0;
  if (!isOne && inside < (isNamedApart ? 0.35 : outside === 0 ? 0.15 : 0)) return 0;
  return 0.1 + outside + inside;
}

/** For each of `count` things, the place of its partner among `otherCount`, in the best pairing. */
function pairs(
  count: number,
  otherCount: number,
  score: (index: number, other: number) => number,
): (number | undefined)[] {
  const best = Array.from({ length: count + 1 }, () => new Float64Array(otherCount + 1));
  const isPair = Array.from({ length: count }, () => new Uint8Array(otherCount));
  for (let i = count - 1; i >= 0; i--) {
    for (let j = otherCount - 1; j >= 0; j--) {
      const gain = score(i, j);
      const apart = Math.max(best[i + 1][j], best[i][j + 1]);
      isPair[i][j] = Number(gain > 0 && gain + best[i + 1][j + 1] >= apart - 1e-9);
      best[i][j] = isPair[i][j] ? gain + best[i + 1][j + 1] : apart;
    }
  }
  const partners = new Array<number | undefined>(count).fill(undefined);
  for (let i = 0, j = 0; i < count && j < otherCount;) {
    if (isPair[i][j]) partners[i++] = j++;
    else if (best[i + 1][j] > best[i][j + 1]) i++;
    else j++;
  }
  return partners;
}

/** The columns of some lists. Nodes to which `roleOf` gives different roles are kept apart. */
export function align(
  lists: readonly (readonly Node[])[],
  roleOf: (node: Node, list: number) => string | undefined = () => undefined,
): Column[] {
  let columns: { nodes: Column; examples: Node[]; role?: string }[] = [];
  const seen = new Map<string, typeof columns>();
  for (const [at, list] of [...lists.entries()].sort((a, b) => b[1].length - a[1].length)) {
    const roles = list.map((it) => roleOf(it, at));
    // Most of a design is the same on every page.
    const identity = list.map(identityOf).join("") + roles.join();
    const placed = seen.get(identity) ?? [];
    if (!seen.has(identity)) {
      const partners = pairs(list.length, columns.length, (index, other) => {
        const { examples, role } = columns[other];
        const score = Math.max(...examples.map((it) => fit(list[index], it)));
        if (!role || !roles[index]) return score;
        return role === roles[index] && score > 0 ? score + 1 : 0;
      });
      const joined: typeof columns = [];
      let done = 0;
      for (const [index, partner] of partners.entries()) {
        if (partner !== undefined) {
          joined.push(...columns.slice(done, partner));
          done = partner + 1;
        }
        const column = partner === undefined
          ? { nodes: lists.map(() => undefined), examples: [] }
          : columns[partner];
        if (column.examples.length < EXAMPLES) column.examples.push(list[index]);
        column.role ??= roles[index];
        joined.push(column);
        placed.push(column);
      }
      columns = [...joined, ...columns.slice(done)];
      seen.set(identity, placed);
    }
    for (const [index, column] of placed.entries()) column.nodes[at] = list[index];
  }
  return columns.map(({ nodes }) => nodes);
}
