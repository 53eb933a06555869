// A built-in name that a release did not have must not change a site that uses the name itself.
import { getOrInsert } from "../base/collections.ts";
import type { Site } from "../loader/site.ts";

const keys = new WeakMap<Site, Set<string>>();
const firstWords = new WeakMap<Site, Set<string>>();

/** The keys of the project's values and of all front matter. Those of drafts count. */
export function keysOf(site: Site): ReadonlySet<string> {
  return getOrInsert(keys, site, ({ values, editions }) => {
    const names = new Set(values.keys());
    for (const { document } of editions.flatMap(({ held, posts }) => [...held, ...posts])) {
      for (const name in document.values) names.add(name);
    }
    return names;
  });
}

/** Whether a site has a key, a category or a group of some name, or keys nested below that name. */
export function hasOwnName(site: Site, name: string): boolean {
  return getOrInsert(firstWords, site, ({ categories }) => {
    const names = [...keysOf(site), ...categories.flatMap(({ type, groups }) => [type, ...groups])];
    return new Set(names.map((it) => it.split(".", 1)[0]));
  }).has(name);
}
