// One kind of tree serves for the old pages and for the templates that are made of them.
//
// Until a template is printed, control characters mark its syntax, since no page contains them:
// \x01 and \x02 enclose a directive, \x03 stands for `==>`, and \x04 is a quote of an attribute.
import { getOrInsert } from "../../base/collections.ts";
import { encodePath } from "../../base/urls.ts";

/** An element, a text, or in a template a block or a directive that stands for HTML. */
export interface Node {
  /** A tag's name, or else `#text`, `#block` or `#slot`. */
  readonly name: string;
  /** A text with its directives marked, or the words of a block or a slot: `if tags`, `body`. */
  readonly text: string;
  /** In a template, the key `?href` holds an attribute that is written out with its conditions. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Node[];
  /** What follows a block's `else`. */
  readonly otherwise?: readonly Node[];
  /** Whether white space stood before it, and before its end tag. Among words, that shows. */
  readonly isSpaced: boolean;
  readonly endsSpaced?: boolean;
  /** The page of the old site that a link leads to. */
  readonly link?: string;
}

/** Stands for `==>` in a text. */
export const ROOT = "\x03";

/** A URL of the site, as an attribute holds it. */
export const hrefOf = (url: string): string => ROOT + encodePath(url.slice(1));

/** Matches a marked directive. */
export const DIRECTIVE = /\x01([^\x02]*)\x02/g;

/** A directive as it is marked in a text. */
export const directive = (words: string): string => `\x01${words}\x02`;

/** A text in a block, as in `if tags` … `else` … `/if`. */
export function inBlock(when: string, text: string, otherwise?: string): string {
  const rest = otherwise ? directive("else") + otherwise : "";
  return directive(when) + text + rest + directive(`/${when.split(" ")[0]}`);
}

/** The names of the values that a text shows. */
export function namesIn(text: string): string[] {
  return Array.from(text.matchAll(DIRECTIVE), ([, words]) => words.replace(/\(.*/s, ""));
}

/** Elements whose text is code, and is not HTML. */
export const CODE = /^(?:script|style)$/;

/** Elements that load or describe something, and show nothing themselves. */
export const UNSEEN = /^(?:script|style|link|meta|noscript|template)$/;

/** Makes a node. The fields that are not given are empty. */
export function node(name: string, parts: Partial<Node> = {}): Node {
  return { name, text: "", attributes: new Map(), children: [], isSpaced: false, ...parts };
}

/** A directive that gives HTML, such as `body` or a partial. */
export function slot(words: string, isSpaced = true): Node {
  return node("#slot", { text: words, isSpaced });
}

/** A block such as `if tags`, `each tags` or a call of a layout. */
export function block(words: string, children: readonly Node[], otherwise?: readonly Node[]): Node {
  return node("#block", { text: words, children, otherwise, isSpaced: !!children[0]?.isSpaced });
}

/** The nodes, with neighbours that have the same condition in one block. */
export function joinedBlocks(nodes: readonly Node[]): Node[] {
  const isPlain = (it?: Node): it is Node =>
    it?.name === "#block" && /^(?:if|unless) /.test(it.text) && !it.otherwise;
  const joined: Node[] = [];
  for (const it of nodes) {
    const last = joined.at(-1);
    if (!isPlain(last) || !isPlain(it) || last.text !== it.text) joined.push(it);
    else joined.splice(-1, 1, block(it.text, joinedBlocks([...last.children, ...it.children])));
  }
  return joined;
}

/** Whether a node is an HTML element. */
export const isElement = ({ name }: Node): boolean => !name.startsWith("#");

/** Whether a node is a block that opens with `each`. */
export const isLoop = ({ name, text }: Node): boolean =>
  name === "#block" && text.startsWith("each ");

/** Whether some nodes are, or hold, a block or a slot whose words match. */
export function holds(nodes: readonly Node[], kind: "#block" | "#slot", words: RegExp): boolean {
  return descendants(nodes).some(({ name, text }) => name === kind && words.test(text));
}

/** An element's class names. */
export function classesOf({ attributes }: Node): string[] {
  return attributes.get("class")?.match(/(?:\x01[^\x02]*\x02|\S)+/g) ?? [];
}

/** Makes a function that works its answer out once for each node. */
export function cached<T>(make: (node: Node) => T): (node: Node) => T {
  const answers = new WeakMap<Node, T>();
  return (it) => getOrInsert(answers, it, make);
}

/** The nodes and all that lies in them, in the order of the page. */
export function descendants(nodes: readonly Node[], found: Node[] = []): Node[] {
  for (const it of nodes) {
    found.push(it);
    descendants(it.children, found);
    descendants(it.otherwise ?? [], found);
  }
  return found;
}

/** A copy of a tree. `change` gives what takes a node's place, or nothing to go on inside it. */
export function replaced(
  nodes: readonly Node[],
  change: (node: Node) => readonly Node[] | undefined,
): Node[] {
  return nodes.flatMap((it) =>
    change(it) ?? {
      ...it,
      children: replaced(it.children, change),
      otherwise: it.otherwise && replaced(it.otherwise, change),
    }
  );
}

/** The words that a reader sees in a node. */
export const wordsOf: (node: Node) => string = cached((it) => {
  if (it.name === "#text") return it.text;
  return UNSEEN.test(it.name) || it.name === "svg" ? "" : wordsIn(it.children);
});

/** The words that a reader sees in some nodes. */
export function wordsIn(nodes: readonly Node[]): string {
  return nodes.map((it) => (it.isSpaced ? " " : "") + wordsOf(it)).join("").trim();
}

/** The pages of the old site that a node links to. */
export const linksOf: (node: Node) => readonly string[] = cached((it) => [
  ...it.link ? [it.link] : [],
  ...it.children.flatMap(linksOf),
]);

/** A text that is the same for two nodes only if they would be written alike. */
export const identityOf: (node: Node) => string = cached((it) => {
  const inside = [...it.children, ...it.otherwise ?? []].map(identityOf).join("");
  return `<${it.name} ${[...it.attributes].join(" ")}>${it.text}${inside}</>`;
});

/** A text less its case, spaces and punctuation, in which generators differ. */
export function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}
