import { hash } from "../../base/hash.ts";

/**
 * There are more ids than posts, so that clashes are rare. It costs about two bits per list entry.
 */
const IDS_PER_POST = 1.5;
const FEWEST_IDS = 64;

/**
 * A small number for each post, given their URLs from the oldest post to the newest. It comes from
 * the URL and not from the post's position, so that one post more or less leaves the others' ids
 * as they are, until the site has doubled. In a clash the older post keeps its id.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(idsOf(["a.html", "b.html"]).slice(1), idsOf(["b.html"]));
 * ```
 */
export function idsOf(urls: readonly string[]): number[] {
  let size = FEWEST_IDS;
  while (size < urls.length * IDS_PER_POST) size *= 2;
  const isTaken = new Uint8Array(size);
  return urls.map((url) => {
    let id = parseInt(hash(url).slice(0, 8), 16) % size;
    while (isTaken[id]) id = (id + 1) % size;
    isTaken[id] = 1;
    return id;
  });
}
