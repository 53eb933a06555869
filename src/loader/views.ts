// What the code that makes an output can see of the site directly. Each view is covered whole by
// the output's fingerprint, and anything beyond it must be looked up, which records the read. The
// compiler thus refuses a read that would leave a page stale.
import { getOrInsert } from "../base/collections.ts";
import { digestOf } from "../base/digest.ts";
import { hash } from "../base/hash.ts";
import { DEFAULTS } from "../base/settings.ts";
import type { Route } from "./placement.ts";
import type { Category, Post, Site } from "./site.ts";

/** What all the outputs of an edition share. */
export type SiteView = Pick<
  Site,
  "root" | "settings" | "values" | "address" | "language" | "tagFields"
>;

/** Enough of a category to look it up. Its language is that of the edition. */
export type CategoryView = Pick<Category, "type" | "directory" | "language">;

/** A post's own front matter and URL. Its body, its neighbours and its category are looked up. */
export interface PostView extends Route, Pick<Post, "document" | "cacheKey"> {
  readonly tags: Post["tags"];
  readonly category: CategoryView;
}

const siteKeys = new WeakMap<SiteView, string>();

/** Changes whenever anything in the view of a site does that could shape an output. */
export function cacheKeyOfSite(site: SiteView): string {
  return getOrInsert(siteKeys, site, ({ settings, values, address, language, tagFields }) => {
    // These say where the site goes and how it is served, so changing one remakes nothing.
    const { out, port, poll } = DEFAULTS;
    const view: SiteView = {
      root: "",
      settings: { ...settings, out, port, poll },
      values,
      address,
      language,
      tagFields,
    };
    return hash(digestOf(view));
  });
}

/** Changes whenever anything in the view of a post does. */
export function cacheKeyOfPost({ document, category, name, output, url, tags }: PostView): string {
  // The hash covers the front matter and the source's path, from which the name follows.
  let cacheKey = document.cache.head + category.directory;
  if (url !== name || output !== name) cacheKey += `\0${url}\0${output}`;
  // A tag is spelt as in the oldest post that has it, which need not be this one.
  const isRespelt = tags.some((tag, index) => tag.name !== document.tags[index]);
  return isRespelt ? cacheKey + digestOf(tags) : cacheKey;
}
