// A quick check of how tags nest. Most raw HTML passes it, and then needs no full HTML parser.
import type { OpenTag } from "../../html/scan.ts";
import { FOREIGN, isElement, SELF_ENDING, VOID, WRAPPERS } from "./elements.ts";
import { closesItself, type Scanned } from "./unclosed.ts";

/** The result of checking how some HTML's tags nest. */
export interface Nesting {
  /** Whether each element is surely closed, by a tag of its own or by its parent's. */
  readonly isWellNested: boolean;
  /** The tags that name no element and are never closed, as in `List<String>`. */
  readonly words: readonly OpenTag[];
}

function endsWithParent(name: string, parent: string): boolean {
  return !isElement(name) || SELF_ENDING.has(name) && WRAPPERS.has(parent);
}

/** Follows the tags of some HTML with a stack. */
export function nestingOf({ html, tokens }: Scanned): Nesting {
  const open: string[] = [];
  const unknown: OpenTag[] = [];
  const closed = new Set<string>();
  let foreignDepth = 0;
  let isWellNested = true;
  for (const token of tokens) {
    if (token.kind === "open") {
      const isForeign = foreignDepth > 0 || FOREIGN.has(token.name);
      if (isForeign ? closesItself(html, token) : VOID.has(token.name)) continue;
      if (!isForeign && !isElement(token.name) && !closesItself(html, token)) unknown.push(token);
      if (FOREIGN.has(token.name)) foreignDepth++;
      open.push(token.name);
    } else if (token.kind === "close" && (foreignDepth > 0 || !VOID.has(token.name))) {
      closed.add(token.name);
      if (FOREIGN.has(token.name) && foreignDepth > 0) foreignDepth--;
      let last = open.pop();
      while (last && last !== token.name && endsWithParent(last, token.name)) {
        last = open.pop();
      }
      isWellNested &&= last === token.name;
    }
  }
  return {
    isWellNested: isWellNested && open.length === 0,
    words: unknown.filter((tag) => !closed.has(tag.name)),
  };
}
