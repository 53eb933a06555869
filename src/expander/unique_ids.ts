// A post's ids are unique within the post. On a list, two posts may both have a first footnote.
import { getOrInsert } from "../base/collections.ts";
import { quote, warning } from "../base/diagnostics.ts";
import type { Fragment } from "../formats/markdown/body.ts";
import type { PostView } from "../loader/views.ts";
import type { PageState, Scope } from "./scope.ts";

/** The ids in use on a page, and for each post that it shows as an item, what became of its own. */
interface PageIds {
  readonly taken: Set<string>;
  readonly renamed: Map<PostView, Map<string, string>>;
}

const TAG = /<[a-z][^<>]*>/gi;
const ID = /<[a-z][^<>]*?\sid="([^"]+)"/gi;
const MENTION =
  /(\s(?:id|for|aria-(?:describedby|labelledby))="|\s(?:xlink:)?href="#|url\(#)([^")]+)/gi;

const pages = new WeakMap<PageState, PageIds>();

function idsIn(html: string | Fragment): string[] {
  const text = typeof html === "string"
    ? html
    : html.filter((part) => typeof part === "string").join("");
  return Array.from(text.matchAll(ID), (match) => match[1]);
}

function warnOfSharedIds(html: string, post: PostView, { state, context }: Scope): void {
  for (const [id, location] of state.templateIds) {
    // The same text may stand in a block of code.
    if (!html.includes(` id="${id}"`) || !idsIn(html).includes(id)) continue;
    context.log.warnings.push(warning(`${post.document.source} has the id ${quote(id)} too`, {
      ...location(),
      hint:
        "a link to it can reach only one of them. Give this element an id with a capital letter",
      fold: `shared id ${id}`,
    }));
  }
}

/**
 * Renames each id in part of a post that the page has already. On the post's own page nothing is
 * renamed. A table of contents only links to ids, so its caller passes the body as `holder`.
 */
export function withOwnIds(
  html: string,
  post: PostView,
  scope: Scope,
  holder: string | Fragment = html,
): string {
  const { state, page, context } = scope;
  if (scope.inPost || state.format !== "html") return html;
  if (post === page.post && !scope.inItem) {
    warnOfSharedIds(html, post, scope);
    return html;
  }
  if (!html.includes(' id="') && !html.includes('href="#')) return html;
  const { taken, renamed } = getOrInsert(pages, state, () => {
    const ownIds = page.post && state.readsBody
      ? idsIn(context.bodyOf(page.post, context.log).html)
      : [];
    return { taken: new Set([...state.templateIds.keys(), ...ownIds]), renamed: new Map() };
  });

  const names = getOrInsert(renamed, post, () => new Map());
  for (const id of idsIn(holder).filter((id) => !names.has(id))) {
    let name = id;
    for (let copy = renamed.size; taken.has(name); copy++) name = `${id}--${copy}`;
    taken.add(name);
    names.set(id, name);
  }
  const rename = (_: string, lead: string, id: string): string => lead + (names.get(id) ?? id);
  return html.replace(TAG, (tag) => tag.replace(MENTION, rename));
}
