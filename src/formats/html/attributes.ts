import { escapeHtml } from "./escape.ts";

/** The attributes of a tag, by name. */
export type Attributes = Record<string, string | number | undefined>;

/**
 * Attributes as they stand in a tag, each after a space. Those with no value are left out.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(attributesText({ alt: "Q&A", id: undefined, width: 9 }), ' alt="Q&amp;A" width="9"');
 * ```
 */
export function attributesText(attributes: Attributes): string {
  return Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`).join("");
}
