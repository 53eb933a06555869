// Finds which posts link to which. The links that a post has are kept by the hash of its file, so
// an edit renders only that post. Where they lead is worked out anew, since any page may have
// moved.
import { getOrInsert } from "../../base/collections.ts";
import {
  belowBase,
  decodeLeniently,
  hostOf,
  NO_ORIGIN,
  parseUrl,
  resolvePath,
} from "../../base/urls.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { unescapeAttribute } from "../../formats/html/text.ts";
import type { BodyLink, Fragment, OptionalLink } from "../../formats/markdown/body.ts";
import { PostLinks } from "../../links/post_links.ts";
import { newLog } from "../../links/render_log.ts";
import { Rewriter } from "../../links/rewriter.ts";
import { postUrl } from "../../links/routes.ts";
import type { Cache } from "../../loader/cache.ts";
import { sorted } from "../../loader/order.ts";
import type { Post, Site } from "../../loader/site.ts";
import type { PlannedPosts } from "../../planner/feature.ts";
import { cacheKeyOf, jobOf } from "../../renderer/job.ts";

type Link = BodyLink | OptionalLink;

/** A partial that is given one of these is taken to link there. */
const LINK_ARGUMENT = /^(?:href|url|link)$/;
const POSTS_AT_A_TIME = 2000;

function linksIn(fragment: Fragment): Link[] {
  return fragment.flatMap((part): Link[] => {
    if (typeof part === "string" || "fence" in part) return [];
    if (!("partial" in part)) {
      if (part.role !== "link" || "url" in part && part.url.startsWith("#")) return [];
      // The words of a link do not matter here, and would only fill the cache.
      return ["url" in part ? part : { ...part, written: "", after: "", fallback: "" }];
    }
    const given = part.args.filter(({ name, text }) => text && LINK_ARGUMENT.test(name));
    return [
      ...given.map(({ text }) => ({ url: escapeHtml(text!), role: "link" as const })),
      ...linksIn(part.inner ?? []),
    ];
  });
}

/**
 * The links of each listed post that may lead to this site. Only posts that have changed are
 * rendered.
 */
async function linksOfPosts(
  site: Site,
  cache: Cache,
  { render }: PlannedPosts,
): Promise<Map<Post, Link[]>> {
  const host = URL.parse(site.address.origin)?.hostname.replace(/^www\./, "") ?? "\0";
  // Most links lead to other sites, which can be seen without parsing them.
  const mayLeadHere = (link: Link): boolean =>
    !("url" in link) || !/^https?:\/\/[\w.-]+(?:\/|$)/.test(link.url) ||
    link.url.toLowerCase().includes(host);
  const keys = new Map(
    site.posts.filter((post) => post.isListed).map((
      post,
    ) => [post, `links to ${host} of ${cacheKeyOf(jobOf(post, site))}`]),
  );
  const changed = [...keys.keys()].filter((post) => !cache.has(keys.get(post)!));
  const found = new Map<Post, Link[]>();
  for (let start = 0; start < changed.length; start += POSTS_AT_A_TIME) {
    const posts = changed.slice(start, start + POSTS_AT_A_TIME);
    (await render(posts)).forEach((body, index) =>
      found.set(posts[index], linksIn(body?.html ?? []).filter(mayLeadHere))
    );
  }
  for (const [post, key] of keys) {
    found.set(post, await cache.derive(key, () => Promise.resolve(found.get(post)!)));
  }
  return found;
}

/** What the spellings of one page's path share: `a/`, `a/index.html`, `a.html` and `a`. */
function barePath(path: string): string {
  return path.replace(/(?:^|\/)index\.html$|\.html$|\/$/, "");
}

/** Gives the post at a URL that stands in another, by its own path or by one of its aliases. */
function postFinder({ posts, address }: Site): (url: string, from: string) => Post | undefined {
  const byPath = new Map<string, Post>();
  for (const post of posts) {
    for (const alias of post.document.aliases ?? []) {
      byPath.set(barePath(resolvePath(alias, "")), post);
    }
  }
  for (const post of posts) byPath.set(barePath(post.output), post);
  const origin = address.origin || NO_ORIGIN;
  const ownHost = hostOf(new URL(origin));
  return (written, from) => {
    const url = parseUrl(unescapeAttribute(written), origin + from);
    if (!url || hostOf(url) !== ownHost) return undefined;
    const path = belowBase(url.pathname, address.base) ??
      belowBase(url.pathname, address.publicBase);
    return path === undefined ? undefined : byPath.get(barePath(decodeLeniently(path).normalize()));
  };
}

/** For each post that is linked to, the other listed posts that link to it, newest first. */
export async function findBacklinks(
  site: Site,
  cache: Cache,
  planned: PlannedPosts,
): Promise<Map<Post, Post[]>> {
  const links = await linksOfPosts(site, cache, planned);
  const postAt = postFinder(site);
  const linkedFrom = new Map<Post, Set<Post>>();
  // Each page records the answer that it gets, so these reads need no record of their own.
  const log = newLog(false);
  for (const edition of site.editions) {
    const postLinks = new PostLinks(edition, new Rewriter(edition, planned.routes));
    for (const post of edition.posts) {
      for (const link of links.get(post) ?? []) {
        const url = "url" in link
          ? postLinks.bodyLink(link, post, post.output, log)
          : postLinks.optionalUrl(link, post, log).url;
        const target = url === "" ? undefined : postAt(url, postUrl(site, post));
        if (target && target !== post) getOrInsert(linkedFrom, target, () => new Set()).add(post);
      }
    }
  }
  return new Map(Array.from(linkedFrom, ([post, sources]) => [post, sorted([...sources])]));
}
