// Finds the opening of a post in its entry on a list.
import { bodyLettersOf } from "../known.ts";
import {
  descendants,
  lettersOf,
  linksOf,
  type Node,
  node,
  shareOf,
  slot,
  wordsIn,
  wordsOf,
} from "../nodes.ts";
import { BODY } from "../samples.ts";
import { isOpening } from "./readings.ts";
import type { Scope, Seen } from "./scope.ts";

const INLINE = /^(?:#text|a|b|br|code|del|em|i|img|kbd|mark|s|strong|su[bp])$/;
const PROSE = /^(?:p|blockquote|pre|[ou]l|h[1-6]|figure|table|hr)$/;

/** Where the opening of the post lies among some nodes. */
function rangeIn(nodes: readonly Node[], { post }: Scope): [number, number] | undefined {
  const title = lettersOf(post!.document.title);
  const isOwn = (it: Node): boolean =>
    linksOf(it).includes(post!.page.url) || lettersOf(wordsOf(it)) === title;
  const isProse = (it: Node | undefined): boolean =>
    !!it && !isOwn(it) && (INLINE.test(it.name) || PROSE.test(it.name)) &&
    !it.attributes.has("class");
  const reach = wordsIn(nodes).length + 300;
  const isText = nodes.map((it) =>
    (it.name === "p" || it.name === "#text") && !isOwn(it) && isOpening(wordsOf(it), post, reach)
  );
  let [start, end] = [isText.indexOf(true), isText.lastIndexOf(true) + 1];
  if (start < 0) return undefined;
  const isOfText = (it: Node | undefined): boolean =>
    isProse(it) && bodyLettersOf(post!).includes(lettersOf(wordsOf(it!)).slice(0, 12));
  while (isOfText(nodes[start - 1])) start--;
  while (isOfText(nodes[end])) end++;
  return [start, end];
}

/** The nodes as one text, if they are a title or a description with some words marked up. */
function asOneText({ it: nodes, scope }: Seen<readonly Node[]>): Seen<readonly Node[]> {
  const isSentence = nodes.length > 1 && nodes.every(({ name }) => INLINE.test(name)) &&
    nodes.some(({ name }) => name === "#text") &&
    !nodes.flatMap(linksOf).includes(scope.post?.page.url ?? "");
  if (!isSentence || !scope.post) return { it: nodes, scope };
  const text = wordsIn(nodes);
  const { title, values: { description = "" } } = scope.post.document;
  const isValue =
    [title, description.replace(/<[^>]*>|\]\([^)]*\)/g, "")].some((it) =>
      it && lettersOf(it) === lettersOf(text)
    ) &&
    nodes.filter((it) => wordsOf(it) !== "").length > 1;
  return { it: isValue ? [node("#text", { text, isSpaced: nodes[0].isSpaced })] : nodes, scope };
}

/** The lists, in which an opening of several nodes has become one text, or a directive. */
export function foldExcerpts(
  given: readonly Seen<readonly Node[]>[],
): readonly Seen<readonly Node[]>[] {
  const lists = given.map(asOneText);
  if (lists[0].scope.loop !== "posts" || !lists[0].scope.post) return lists;
  const ranges = lists.map(({ it, scope }) => rangeIn(it, scope));
  const found = lists.flatMap(({ it, scope }, at) => {
    return ranges[at] ? [{ it: it.slice(...ranges[at]), post: scope.post! }] : [];
  });
  if (found.length < lists.length / 4) return lists;
  const isWhole = shareOf(
    found,
    ({ it, post }) =>
      it.length > 1 && lettersOf(wordsIn(it)).length > bodyLettersOf(post).length * 0.8,
  ) > 0.7;
  const isHtml =
    shareOf(found, ({ it }) => it.filter(({ name }) => PROSE.test(name)).length > 1) > 0.3;
  for (const { it, post } of isHtml && !isWhole ? found : []) {
    post.excerptEnd ??= descendants(it).findLast(({ name, text }) =>
      name === "#text" && lettersOf(text).length > 10
    )?.text;
  }
  const isAll = shareOf(
    [...lists.keys()],
    (at) => ranges[at]?.[0] === 0 && ranges[at][1] === lists[at].it.length,
  ) > 0.5;

  return lists.map(({ it, scope }, at) => {
    const [start, end] = isAll && (isWhole || isHtml) ? [0, it.length] : ranges[at] ?? [0, 0];
    const run = it.slice(start, end);
    if (run.length === 0) return { it, scope };
    const text = node("#text", { text: wordsIn(run), isSpaced: run[0].isSpaced });
    const paragraph = run.find(({ name }) => name === "p");
    const words = paragraph ? { ...paragraph, children: [{ ...text, isSpaced: false }] } : text;
    const one = isWhole ? slot(BODY) : isHtml ? slot("excerpt") : words;
    return { it: it.toSpliced(start, run.length, one), scope };
  });
}
