// Works out the URLs of Blogger's posts, which the earlier exports of Google Takeout do not state.
import type { OldHost } from "../fetch/old_host.ts";
import { withoutAccents } from "../generators/common.ts";
import type { Entry } from "./blog.ts";
import { plainText } from "./bodies/plain_text.ts";

const LONGEST_SLUG = 40;
const LINK_TO_POST = /https?:\/\/[\w.-]+\/\d{4}\/\d\d\/[\w-]+\.html/g;

function wordsOf(title: string): string[] {
  return withoutAccents(title).toLowerCase().replace(/[^a-z\d\s-]/g, "").split(/[\s-]+/)
    .filter(Boolean).filter((word, at) => at === 0 || !/^(?:a|an|the)$/.test(word));
}

/**
 * The name that Blogger gives a post with this title.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(bloggerSlug("The crème of a soup, part 2.1"), "the-creme-of-soup-part-21");
 * ```
 */
export function bloggerSlug(title: string): string {
  const slug = wordsOf(title).join("-") || "blog-post";
  return slug.length > LONGEST_SLUG ? slug.slice(0, LONGEST_SLUG).replace(/-[^-]*$/, "") : slug;
}

function folderOf({ kind, date = "" }: Entry): string {
  return kind === "page" ? "/p/" : `/${date.slice(0, 7).replace("-", "/")}/`;
}

/** Gives a URL to each entry whose own is empty. The entries come with the oldest first. */
export function withUrls(entries: readonly Entry[], host: OldHost): readonly Entry[] {
  const taken = new Set(entries.map(({ url }) => url));
  const guesses = new Map<Entry, string>();
  for (const entry of entries.filter(({ url }) => !url)) {
    const title = entry.title || plainText(entry.text(), { hasAddresses: false });
    const stem = folderOf(entry) + bloggerSlug(title);
    const day = taken.has(`${stem}.html`) ? `_${Number(entry.date?.slice(8, 10))}` : "";
    guesses.set(entry, `${stem}${day}.html`);
    if (!entry.restriction) taken.add(guesses.get(entry)!);
  }
  if (guesses.size === 0) return entries;

  // A post keeps its URL when its title changes. The blog's own links then give that URL away.
  const linked = new Set(
    entries.flatMap(({ text }) => text().match(LINK_TO_POST) ?? [])
      .flatMap((link) => host.pathOf(URL.parse(link) ?? host.address) ?? []),
  );
  const unlinked = Map.groupBy(
    guesses.keys().filter((entry) => !entry.restriction && !linked.has(guesses.get(entry)!)),
    folderOf,
  );
  for (const path of linked.difference(taken)) {
    const [, folder, slug = ""] = /^(.*\/)(.*?)(?:_\d+)?\.html$/.exec(path) ?? [];
    const words = slug.split("-");
    const [post, rival] = unlinked.get(folder)?.filter(({ title }) => {
      const inTitle = new Set(wordsOf(title));
      return words.filter((word) => inTitle.has(word)).length >= words.length * 0.75;
    }) ?? [];
    if (post && !rival) guesses.set(post, path);
  }
  return entries.map((entry) => ({ ...entry, url: guesses.get(entry) ?? entry.url }));
}
