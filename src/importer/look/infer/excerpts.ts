// Finds a post's own words where they stand in several nodes: its opening in a list, or its title.
import { shareOf, tally } from "../../../base/collections.ts";
import { bodyLettersOf, type Post } from "../known.ts";
import {
  descendants,
  lettersOf,
  linksOf,
  type Node,
  node,
  slot,
  wordsIn,
  wordsOf,
} from "../nodes.ts";
import { BODY } from "../samples.ts";
import type { Lists } from "./fold.ts";
import { isOpening } from "./readings.ts";
import { shapeOf } from "./runs.ts";

const INLINE = /^(?:#text|a|b|br|code|del|em|i|img|kbd|mark|s|strong|su[bp])$/;
const PROSE = /^(?:p|blockquote|pre|[ou]l|h[1-6]|figure|table|hr|details)$/;

const asText = (nodes: readonly Node[]): Node =>
  node("#text", { text: wordsIn(nodes), isSpaced: nodes[0].isSpaced });

/** Whether some nodes are a title or a description with some of its words marked up. */
function isMarkedUp(nodes: readonly Node[], { document: { title, values } }: Post): boolean {
  const isSentence = nodes.every(({ name }) => INLINE.test(name)) &&
    nodes.filter((it) => wordsOf(it) !== "").length > 1;
  const description = values.description?.replace(/<[^>]*>|\]\([^)]*\)/g, "");
  return isSentence &&
    [title, description].some((it) => it && lettersOf(it) === lettersOf(wordsIn(nodes)));
}

function isTitleOrLink(it: Node, { document, page }: Post): boolean {
  return linksOf(it).includes(page.url) || lettersOf(wordsOf(it)) === lettersOf(document.title);
}

/** Whether a node is a paragraph from the start of the post, and no wrapper round such. */
function isParagraph(it: Node, post: Post, reach: number): boolean {
  return (it.name === "p" || it.name === "#text") && !isTitleOrLink(it, post) &&
    isOpening(wordsOf(it), post, reach);
}

/** For each list, where the opening of its post starts and ends. */
function rangesIn(lists: Lists): ([number, number] | undefined)[] {
  const paragraphs = lists.map(({ it: nodes, scope }) =>
    nodes.map((it) => isParagraph(it, scope.post!, wordsIn(nodes).length + 300))
  );
  if (shareOf(paragraphs, (it) => it.includes(true)) < 0.2) return [];
  const shapes = tally(lists.flatMap(({ it }) => [...new Set(it.map(shapeOf))]));
  return lists.map(({ it: nodes, scope: { post } }, at) => {
    const isOfText = nodes.map((it, index) => {
      if (paragraphs[at][index] || isTitleOrLink(it, post!)) return paragraphs[at][index];
      const isPlain = (INLINE.test(it.name) || PROSE.test(it.name)) && !it.attributes.has("class");
      const isRare = shapes.get(shapeOf(it))! < lists.length / 2;
      const isInBody = bodyLettersOf(post!).includes(lettersOf(wordsOf(it)).slice(0, 12));
      return PROSE.test(it.name) && it.name !== "p" && isRare || (isPlain || isRare) && isInBody;
    });
    const [start, last] = [isOfText.indexOf(true), isOfText.lastIndexOf(true)];
    return start < 0 ||
        wordsIn(nodes.slice(start, last + 1)) === "" && !PROSE.test(nodes[start].name)
      ? undefined
      : [start, last + 1];
  });
}

/** The lists, in which the opening of each post has become one text, or a directive. */
function foldOpenings(lists: Lists): Lists {
  const ranges = rangesIn(lists);
  const found = lists.flatMap(({ it, scope }, at) => {
    return ranges[at] ? [{ nodes: it.slice(...ranges[at]), post: scope.post! }] : [];
  });
  const isWhole = shareOf(
    found,
    ({ nodes, post }) =>
      nodes.length > 1 && lettersOf(wordsIn(nodes)).length > bodyLettersOf(post).length * 0.8,
  ) > 0.7;
  const isHtml =
    shareOf(found, ({ nodes }) => nodes.filter(({ name }) => PROSE.test(name)).length > 1) > 0.3;
  for (const { nodes, post } of isHtml && !isWhole ? found : []) {
    post.excerptEnd ??= descendants(nodes).findLast(({ name, text }) =>
      name === "#text" && lettersOf(text).length > 5
    )?.text;
  }
  return lists.map(({ it, scope }, at) => {
    const [start, end] = ranges[at] ?? [0, 0];
    const run = it.slice(start, end);
    if (run.length === 0) return { it, scope };
    const paragraph = run.find(({ name }) => name === "p");
    const words = paragraph ? { ...paragraph, children: [asText(run)] } : asText(run);
    const one = isWhole ? slot(BODY) : isHtml ? slot("excerpt") : words;
    return { it: it.toSpliced(start, run.length, one), scope };
  });
}

/** The lists, with one node for each run of a post's own words. */
export function foldExcerpts(lists: Lists): Lists {
  const { post, loop } = lists[0].scope;
  if (!post) return lists;
  const plain = lists.map(({ it, scope }) => ({
    it: isMarkedUp(it, scope.post!) ? [asText(it)] : it,
    scope,
  }));
  return loop === "posts" ? foldOpenings(plain) : plain;
}
