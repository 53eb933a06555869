// Where a published site was served. Its files do not say, but their links to themselves do.
import { byFrequency, commonest } from "../../base/collections.ts";
import { decodeLeniently, encodePath, hostOf, NO_ORIGIN } from "../../base/urls.ts";
import type { Tree } from "../old/tree.ts";
import { isWebUrl } from "../urls.ts";
import type { Outline } from "./outline.ts";

/** Matches the hosts that a generator names when it builds for a preview. */
const PREVIEW_HOST = /^(?:localhost|127\.|0\.0\.0\.0|\[::1\]|example\.(?:com|org)$)/;

/** A site's address, and every host by which its pages name it. */
export interface Location {
  /** With its base path, or the path alone if the host is not known. */
  readonly address: string;
  readonly hosts: ReadonlySet<string>;
}

const withoutEnding = (path: string): string => path.replace(/(?:\/index)?(?:\.html?)?\/?$/, "");

/** The site's address, if `href` is the whole address of the file at `path`. */
function addressBy(href: string, path: string): string | undefined {
  const url = URL.parse(href);
  if (!isWebUrl(url)) return undefined;
  const whole = withoutEnding(decodeLeniently(url.pathname).replace(/\/{2,}/g, "/"));
  const own = withoutEnding(`/${path}`);
  if (!whole.endsWith(own)) return undefined;
  return `${url.origin}${encodePath(whole.slice(0, whole.length - own.length))}/`;
}

/** The longest end of a link's path that is a file of the site. */
function fileNamedBy(href: string, tree: Tree): string | undefined {
  const parts = decodeLeniently(URL.parse(href, NO_ORIGIN)?.pathname ?? "").split("/");
  return parts.map((_part, at) => parts.slice(at).join("/")).filter((end) => end !== "")
    .map((end) => tree.first(end, `${end.replace(/\/$/, "")}/index.html`, `${end}.html`))
    .find(Boolean);
}

/** The addresses that links imply, as `/notes/css/a.css` does `/notes/` for `css/a.css`. */
function addressesBy(hrefs: readonly string[], tree: Tree): string[] {
  return [...new Set(hrefs)].filter((href) => /^(?:\/|https?:)/.test(href)).flatMap((href) => {
    const file = fileNamedBy(href, tree);
    return file && addressBy(URL.parse(href, NO_ORIGIN)?.href ?? "", file) || [];
  });
}

/**
 * Works out a site's address. `listed` are the addresses in its sitemap and feeds, and `known` come
 * from elsewhere, such as its config.
 */
export function locate(
  tree: Tree,
  outlines: ReadonlyMap<string, Outline>,
  listed: readonly string[],
  known: readonly (string | undefined)[],
): Location {
  const byPages = [...outlines].flatMap(([path, { meta }]) =>
    ["canonical", "og:url"].flatMap((key) => addressBy(meta.get(key)?.[0] ?? "", path) ?? [])
  );
  const samples = outlines.values().take(100).toArray();
  const links = samples.flatMap(({ leaves }) =>
    leaves.flatMap((it) => it.links.map(({ href }) => href))
  );
  const byLinks = addressesBy(links, tree);
  // One link to another site may match a path of this site by chance, so several must agree.
  const [whole, count] = byFrequency(byLinks.filter((it) => !it.startsWith(NO_ORIGIN)))[0] ??
    [];
  const domain = tree.text("CNAME").trim().split(/\s/)[0];
  const stated = [
    commonest(byPages),
    commonest(addressesBy(listed, tree)),
    domain && `https://${domain}/`,
    ...known,
    count >= Math.max(3, byLinks.length / 2) ? whole : undefined,
  ].flatMap((address) => URL.parse(address ?? "") ?? []);
  const hosts = new Set(stated.map(hostOf));
  // A config may be out of date, but a site whose links had the wrong base would not have worked.
  const bases = [...byLinks, ...addressesBy(samples.flatMap(({ assets }) => assets), tree)]
    .map((address) => new URL(address))
    .filter((url) => url.origin === NO_ORIGIN || hosts.has(hostOf(url)));
  const base = commonest(bases.map(({ pathname }) => pathname)) ?? stated[0]?.pathname ?? "/";
  const origin = stated.find(({ hostname }) => !PREVIEW_HOST.test(hostname))?.origin ?? "";
  return { address: origin + base.replace(/\/?$/, "/"), hosts };
}
