// What belongs to the design of the whole site, as a menu or a sidebar does.
import { shareOf } from "../../../base/collections.ts";
import { classesOf, descendants, identityOf, linksOf, type Node, wordsOf } from "../nodes.ts";
import { type Sample, spread } from "../samples.ts";
import { shapeOf } from "./runs.ts";
import type { Place } from "./scope.ts";

/** An element by its words. A single word could be a title, so there its id and class count too. */
function keyOf(element: Node): string {
  const isSingle = new Set(linksOf(element)).size < 2;
  const names = isSingle ? [element.attributes.get("id"), shapeOf(element), element.link] : [];
  return [element.name, ...names, wordsOf(element)].join(" ");
}

/** An element's attributes, and its classes with a dot before each. */
export function marksOf(element: Node): string[] {
  return [...element.attributes.keys(), ...classesOf(element).map((name) => `.${name}`)];
}

/** Compares the pages of some posts with the front page. */
export class SiteWide {
  private readonly ofPosts: readonly Set<string>[];
  private readonly ofFront: Set<string>;
  private readonly postNodes: readonly Node[];

  constructor(posts: readonly Sample[], private readonly front: Sample | undefined) {
    const contentsOf = (nodes: readonly Node[]): Set<string> =>
      new Set(descendants(nodes).flatMap((it) => [identityOf(it), keyOf(it)]));
    this.ofPosts = spread(posts, 8).map(({ root }) => contentsOf([root]));
    this.ofFront = contentsOf(front ? [front.root] : []);
    this.postNodes = descendants(posts.slice(0, 1).map(({ root }) => root));
  }

  /** Whether the pages of posts and the front page all have an element's words, as a menu's. */
  hasWordsOf(element: Node): boolean {
    const key = keyOf(element);
    return wordsOf(element) !== "" && this.ofFront.has(key) &&
      shareOf(this.ofPosts, (it) => it.has(key)) > 0.7;
  }

  /** Whether the pages of most posts have a node, as they have a sidebar's. */
  hasNode(node: Node): boolean {
    return shareOf(this.ofPosts, (it) => it.has(identityOf(node))) > 0.6;
  }

  /** Whether an element of a menu has an attribute or a `.class` on a post's page too. */
  hasMark(element: Node, mark: string): boolean {
    return this.postNodes.some((it) =>
      it.name === element.name && wordsOf(it) === wordsOf(element) && marksOf(it).includes(mark)
    );
  }

  /** The style of a banner on the front page, whose picture can serve any post. */
  bannerFor({ element, attribute }: Place): string | undefined {
    if (attribute !== "style" || !this.front) return undefined;
    const alike = descendants([this.front.root]).filter((it) => shapeOf(it) === shapeOf(element));
    return alike.length === 1 ? alike[0].attributes.get(attribute) : undefined;
  }
}
