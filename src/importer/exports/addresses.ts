// What the addresses in an exported blog become in the new site.
import { isLocal } from "../../base/urls.ts";
import { isUpload, linkTo, type OldHost, originalOf, plainName } from "../fetch/old_host.ts";
import type { OldFile } from "../old/site.ts";
import { isWebUrl } from "../urls.ts";
import type { Blog, Entry } from "./blog.ts";
import { take, type Uploads } from "./uploads.ts";

const SCRIPT_PATH = "js/old-addresses.js";

/** Respells the addresses that only the old host understood, and those of files that are here. */
export class Addresses {
  constructor(
    private readonly blog: Blog,
    private readonly host: OldHost,
    private readonly uploads: Uploads,
    /** The paths of the published posts, pages and lists. */
    private readonly served: ReadonlySet<string>,
  ) {}

  /** Where a query of the front page led, such as `/?p=123`. */
  private byQuery(url: URL): string | undefined {
    if (!/^\/(?:index\.php)?$/.test(this.host.pathOf(url) ?? "")) return undefined;
    return url.search.slice(1).split("&").map((it) => this.blog.queries?.get(it)).find(Boolean);
  }

  /** A link of the menu, as a path from the blog's base if it is one of its own. */
  inMenu(href: string): string {
    const url = URL.parse(href, this.host.address);
    const path = url && (this.byQuery(url) ?? this.host.pathOf(url));
    return path ? linkTo(path) + url.hash : href;
  }

  /**
   * An address of a post. The files of a post that is held back go into its `bundle`, where they
   * wait with it.
   */
  inPost(written: string, post: Entry, bundle?: Map<string, OldFile>): string {
    const { blog, host, uploads } = this;
    const named = URL.parse(written, new URL(`.${linkTo(post.url)}`, host.address));
    if (!isWebUrl(named) || /^\s*(?:#|$)/.test(written)) return written;
    const followed = blog.follow?.(named);
    const url = followed && URL.parse(followed, host.address) || named;
    const old = url.search ? undefined : host.pathOf(url);
    const page = this.byQuery(url) ?? [old, `${old}/`].find((it) => it && this.served.has(it));
    if (page) return linkTo(page) + url.hash;

    const found = bundle && uploads.find(url);
    if (found) return linkTo(take(found.file, plainName(found.url), bundle)) + url.hash;
    const path = bundle ? undefined : uploads.publish(url);
    if (path) return linkTo(`/${path}`) + url.hash;
    // A file that is not here goes on being served by the old host.
    const isOnOldHost = isLocal(written) && host.isKnown && isUpload(originalOf(url).pathname);
    return followed ?? (isOnOldHost ? url.href : written);
  }
}

/**
 * A static host serves the front page for any query, so a script there sends the visitor on. It is
 * loaded only if the address has a query.
 */
export function queryScript(
  queries: ReadonlyMap<string, string>,
): { path: string; text: string; line: string } {
  const pages = Object.fromEntries(
    queries.entries().map(([query, url]) => [query, linkTo(url).slice(1)]),
  );
  const text = `// Sends visitors on from the old blog's addresses, such as /?p=123.
const pages = ${JSON.stringify(pages, null, 2)};

const queries = Array.from(new URLSearchParams(location.search), (pair) => pair.join("="));
const page = queries.map((query) => pages[query]).find(Boolean);
const script = import.meta.url;
if (page) location.replace(new URL("../" + page + location.hash, script));
`;
  const line = `<script type="module">if (location.search) import("==>${SCRIPT_PATH}");</script>`;
  return { path: `static/${SCRIPT_PATH}`, text, line };
}
