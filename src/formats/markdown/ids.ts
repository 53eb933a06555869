// The ids of headings, as GitHub makes them.
import { slug } from "github-slugger";

const NOT_ASCII = /[^ -~]/;

/**
 * The slug of a text. github-slugger's pattern is slow to compile, so ASCII text is handled without
 * it.
 */
function slugOfAny(text: string): string {
  if (NOT_ASCII.test(text)) return slug(text);
  return text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
}

/**
 * The id of a heading with this text, if no other has taken it.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(["Q & A", "Été", "?"].map(slugOf), ["q--a", "été", "section"]);
 * ```
 */
export function slugOf(text: string): string {
  const hasWords = /[A-Za-z\d]/.test(text) || /[\p{L}\p{N}]/u.test(text);
  return hasWords ? slugOfAny(text) : "section";
}

/** The ids that the headings of one body have taken. */
export class HeadingIds {
  /** For each id, the last number that was added to it. */
  private readonly taken = new Map<string, number>();

  /** The id that the author gave, if it is free, else one made of the heading's words. */
  take(text: string, given: string | undefined): string {
    let base = given ?? slugOf(text);
    if (given !== undefined && this.taken.has(given)) base = slugOfAny(given);
    let id = base;
    while (this.taken.has(id)) {
      this.taken.set(base, this.taken.get(base)! + 1);
      id = `${base}-${this.taken.get(base)}`;
    }
    this.taken.set(id, 0);
    return id;
  }
}
