// What belongs to the design of the whole site, as a menu or a sidebar does.
import { classesOf, descendants, identityOf, type Node, shareOf } from "../nodes.ts";
import { type Sample, spread } from "../samples.ts";
import { shapeOf } from "./runs.ts";
import type { Place } from "./texts.ts";

/** Matches the classes and attributes that mark the entry of a menu for the page that it is on. */
export const CURRENT = /active|current|selected/i;

function keyOf({ element, attribute }: Place, text: string): string {
  const name = classesOf(element).find((it) => !CURRENT.test(it));
  return [element.name, element.attributes.get("id"), name, attribute, text].join(" ");
}

/** The nodes of a page, and its texts and attributes, each with its element. */
function contentsOf({ root }: Sample): Set<string> {
  return new Set(
    descendants([root]).flatMap((element) => [
      identityOf(element),
      ...element.children.map(({ text }) => keyOf({ element }, text)),
      ...Array.from(element.attributes, ([attribute, text]) => keyOf({ element, attribute }, text)),
    ]),
  );
}

/** Compares the pages of some posts with the front page. */
export class SiteWide {
  private readonly ofPosts: readonly Set<string>[];
  private readonly ofFront: Set<string>;

  constructor(posts: readonly Sample[], private readonly front: Sample | undefined) {
    this.ofPosts = spread(posts, 8).map(contentsOf);
    this.ofFront = front ? contentsOf(front) : new Set();
  }

  /** Whether the pages of posts and the front page all have a text, as they have a menu's. */
  hasText(place: Place, text: string): boolean {
    const key = keyOf(place, text);
    return this.ofFront.has(key) && shareOf(this.ofPosts, (it) => it.has(key)) > 0.7;
  }

  /** Whether the pages of most posts have a node, as they have a sidebar's. */
  hasNode(node: Node): boolean {
    return shareOf(this.ofPosts, (it) => it.has(identityOf(node))) > 0.6;
  }

  /** The style of a banner on the front page, whose picture can serve any post. */
  bannerFor({ element, attribute }: Place): string | undefined {
    if (attribute !== "style" || !this.front) return undefined;
    const alike = descendants([this.front.root]).filter((it) => shapeOf(it) === shapeOf(element));
    return alike.length === 1 ? alike[0].attributes.get(attribute) : undefined;
  }
}
