import { deepCopy } from "../base/collections.ts";
import { attributeReferences, isRefresh } from "../formats/html/references.ts";
import { attributeText, scanHtml } from "../formats/html/scan.ts";
import { unescapeAttribute } from "../formats/html/text.ts";

/** What a finished page offers to the links that lead to it, and to those on it. */
export interface Anchors {
  readonly ids: ReadonlySet<string>;
  /** Where it sends its visitors on to, as an alias does. */
  readonly forwardsTo?: string;
  /** The `href` of its `<base>`. */
  readonly base?: string;
}

/**
 * Reads a page's anchors.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { ids } = anchorsOf('<h2 id="soup">Soup</h2><a name="end"></a>');
 * deepStrictEqual([...ids], ["soup", "end"]);
 * ```
 */
export function anchorsOf(html: string): Anchors {
  const ids: string[] = [];
  let forwardsTo: string | undefined;
  let base: string | undefined;
  for (const tag of scanHtml(html)) {
    if (tag.kind !== "open") continue;
    for (const attribute of tag.attributes) {
      const { name, start, end } = attribute;
      if (name === "id" || name === "name" && tag.name === "a") {
        ids.push(unescapeAttribute(html.slice(start, end)));
      } else if (name === "content" && isRefresh(html, tag)) {
        const [target] = attributeReferences(html, tag, attribute);
        if (target) forwardsTo = html.slice(target.start, target.end);
      }
    }
    if (tag.name === "base") base ??= attributeText(html, tag, "href");
  }
  const kept = deepCopy({ ids, forwardsTo, base });
  return { ...kept, ids: new Set(kept.ids) };
}
