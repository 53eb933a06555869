// Where a published site was served. Its files do not say, but their links to themselves do.
import { decodeLeniently, encodePath } from "../../base/urls.ts";
import type { Tree } from "../old/tree.ts";
import type { Outline } from "./outline.ts";
import { commonest } from "./words.ts";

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
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const whole = withoutEnding(decodeLeniently(url.pathname).replace(/\/{2,}/g, "/"));
  const own = withoutEnding(`/${path}`);
  if (!whole.endsWith(own)) return undefined;
  return `${url.origin}${encodePath(whole.slice(0, whole.length - own.length))}/`;
}

/** The longest end of a link's path that is a file of the site. */
function fileNamedBy(href: string, tree: Tree): string | undefined {
  const parts = decodeLeniently(URL.parse(href, "https://a.invalid")?.pathname ?? "").split("/");
  return parts.map((_part, at) => parts.slice(at).join("/")).filter((end) => end !== "")
    .map((end) => tree.first(end, `${end.replace(/\/$/, "")}/index.html`, `${end}.html`))
    .find(Boolean);
}

/** The base path that links from the root imply, as `/notes/css/a.css` does for `css/a.css`. */
function baseByLinks(outlines: Iterable<Outline>, tree: Tree): string | undefined {
  const hrefs = new Set(
    Iterator.from(outlines).take(50).flatMap(({ assets, leaves }) => [
      ...assets,
      ...leaves.flatMap(({ links }) => links.map(({ href }) => href)),
    ]).filter((href) => /^\/(?!\/)/.test(href)),
  );
  const addresses = hrefs.values().map((href) => {
    const file = fileNamedBy(href, tree);
    return file && addressBy(`https://a.invalid${href}`, file);
  });
  return commonest(addresses)?.slice("https://a.invalid".length);
}

/**
 * Works out a site's address. `listed` are the addresses in its sitemap and feeds, and `known` are
 * those that it has by other accounts.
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
  const byLists = listed.flatMap((href) => addressBy(href, fileNamedBy(href, tree) ?? "\0") ?? []);
  const domain = tree.text("CNAME").trim().split(/\s/)[0];
  const stated = [commonest(byPages), commonest(byLists), domain && `https://${domain}/`, ...known]
    .flatMap((address) => URL.parse(address ?? "") ?? []);
  const base = baseByLinks(outlines.values(), tree) ?? stated[0]?.pathname ??
    "/";
  const origin = stated.find(({ hostname }) => !PREVIEW_HOST.test(hostname))?.origin ?? "";
  return {
    address: origin + base.replace(/\/?$/, "/"),
    hosts: new Set(stated.map(({ host }) => host.replace(/^www\./, ""))),
  };
}
