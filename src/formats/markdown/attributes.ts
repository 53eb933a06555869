// The attributes that an author gives a token, in its field `attributes`.
import { escapeKeepingEntities } from "../html/escape.ts";
import type { AnyToken } from "./tree.ts";

/** Values by name, as typed. Those of `class` are joined with spaces. */
export type Attributes = ReadonlyMap<string, string>;

const FIRST_TAG = /^<[a-z][^>]*/;

/** Gives a token more attributes. Classes add up, and otherwise the later value wins. */
export function addAttributes(token: AnyToken, attributes: Iterable<[string, string]>): void {
  const all: Map<string, string> = token.attributes ??= new Map();
  for (const [name, value] of attributes) {
    all.set(name, name === "class" && all.has(name) ? `${all.get(name)} ${value}` : value);
  }
}

function withAttribute(tag: string, name: string, value: string): string {
  const start = tag.indexOf(` ${name}="`);
  if (start < 0) return `${tag} ${name}="${value}"`;
  const valueStart = tag.indexOf('"', start) + 1;
  const valueEnd = tag.indexOf('"', valueStart);
  const kept = name === "class" ? tag.slice(0, valueEnd) + " " : tag.slice(0, valueStart);
  return kept + value + tag.slice(valueEnd);
}

/**
 * Puts attributes in the tag that some rendered HTML starts with.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const attributes = new Map([["class", "b"], ["id", "c"]]);
 * deepStrictEqual(withAttributes('<p class="a">', attributes), '<p class="a b" id="c">');
 * ```
 */
export function withAttributes(html: string, attributes: Attributes | undefined): string {
  if (!attributes) return html;
  return html.replace(FIRST_TAG, (tag) => {
    for (const [name, value] of attributes) {
      tag = withAttribute(tag, name, escapeKeepingEntities(value));
    }
    return tag;
  });
}
