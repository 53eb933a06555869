import type { DerivedFile } from "../base/derived.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { FORMAT, type Root } from "./browser/format.js";
import { cacheNamesOf, type IndexContext, indexLanguage } from "./language_index.ts";
import type { SearchedPost } from "./posts.ts";

/** Lists every file of a site's indexes, and drops from the cache what they no longer need. */
export async function indexFiles(
  languages: readonly string[],
  posts: readonly SearchedPost[],
  context: IndexContext,
): Promise<DerivedFile[]> {
  const root: Root = { format: FORMAT, languages: [] };
  const groups: DerivedFile[][] = [];
  const cacheNames = posts.map((post) => post.entryName);
  let hasChanged = false;
  for (const language of languages) {
    // A site's `language` is free text.
    const directory = language.toLowerCase().replace(/[^a-z\d]+/g, "-");
    const own = posts.filter((post) => post.language === language);
    const index = await indexLanguage(directory, own, context);
    root.languages.push([language, index.manifest]);
    groups.push(index.files);
    cacheNames.push(...cacheNamesOf(directory));
    hasChanged ||= index.hasChanged;
  }
  if (hasChanged) context.cache.keepOnly(new Set(cacheNames));
  const json = JSON.stringify(root);
  const path = "search/index.json";
  return [...groups.flat(), { path, sources: [PROJECT_FILE], cacheKey: json, make: () => json }];
}
