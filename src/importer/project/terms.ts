// Old sites had a list for each tag at URLs such as `/tags/soup/`. tino has them below a category.
import { caseFold, tagDirectory } from "../../base/paths.ts";
import { clockOf } from "../old/dates.ts";
import type { ProjectLayout } from "./layout.ts";

const OLD_LIST = /(?:^|\/)(?<key>[^/]+)\/(?<term>[^/]+?)(?:\/|\/index\.html|\.html)?$/;

/** The form in which a term and the slugs that generators make of it are equal. */
const comparable = (term: string): string => caseFold(term).replace(/[^\p{L}\p{N}+#]/gu, "");

/** Gives a function that finds the URL of the new list for the path of an old one. */
export function termLists(
  { placed, sections }: ProjectLayout,
): (path: string) => string | undefined {
  const order = (date: string | undefined): string => clockOf(date)?.toString() ?? "9";
  const posts = placed.map(({ page }) => page)
    .filter((page) => page.kind === "post" && page.state === "published" && !page.language)
    .sort((a, b) => order(a.date).localeCompare(order(b.date), "en"));
  const uses = posts.flatMap(({ tags, taxonomies, section }) =>
    Object.entries({ ...taxonomies, tags }).flatMap(([key, terms]) =>
      terms.map((term) => ({ key, term, section }))
    )
  );
  const byTerm = Map.groupBy(uses, ({ term }) => comparable(term));

  return (path) => {
    const { key = "", term = "" } = OLD_LIST.exec(path)?.groups ?? {};
    const isOfTags = /^(?:tags?|categor(?:y|ies)|topics?)$/.test(key);
    const all = byTerm.get(comparable(term))?.filter((it) =>
      it.key === key || isOfTags && it.key === "tags"
    );
    if (!all?.length) return undefined;
    const [largest] = [...Map.groupBy(all, (it) => it.section).values()].sort((a, b) =>
      b.length - a.length
    );
    const { directory } = sections.find(({ name }) => name === largest[0].section)!;
    // The oldest post decides how a tag is spelt.
    return `/${directory}/${all[0].key}/${tagDirectory(all[0].term)}/`;
  };
}
