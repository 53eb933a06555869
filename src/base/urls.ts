// How tino reads and writes URLs. Parsing and resolving are left to the platform's `URL`.
import { depthOf, toNfc } from "./paths.ts";

/** How much of a URL is spelt out. */
export type UrlKind = "absolute" | "scheme-relative" | "root-relative" | "relative" | "invalid";

/** Where a site is served. */
export interface Address {
  /** `https://example.com`, or empty when the project has no `url`. */
  readonly origin: string;
  /** The encoded path of the site's root, with a slash at each end, and `beta/` in a beta build. */
  readonly base: string;
  /** The base without `beta/`. */
  readonly publicBase: string;
}

/** Stands in for the origin of a site that has none, so that its URLs can be resolved. */
export const NO_ORIGIN = "https://site.invalid";

// A URL is resolved against both of these made-up sites. If the host comes out the same, then the
// URL names a host of its own.
const HERE = "https://here.invalid";
const THERE = "http://there.invalid";

/**
 * Matches a path that parsing would leave as it is. Most local URLs are of this kind, and so can
 * skip the slow parser.
 */
const PLAIN_PATH = /^\/?(?:[\w-][\w.-]*(?:\/|$))+$/;

/**
 * The kind of a URL as an author wrote it. A lone query or fragment is relative.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const urls = ["mailto:a@b.c", "//b.c/a", "/a", "a", "#a"];
 * deepStrictEqual(urls.map(kindOf), [
 *   "absolute", "scheme-relative", "root-relative", "relative", "relative",
 * ]);
 * ```
 */
export function kindOf(url: string): UrlKind {
  if (PLAIN_PATH.test(url)) return url.startsWith("/") ? "root-relative" : "relative";
  if (URL.canParse(url)) return "absolute";
  const here = URL.parse(url, HERE);
  const there = URL.parse(url, THERE);
  if (!here || !there) return "invalid";
  if (here.hostname === there.hostname) return "scheme-relative";
  return /^[\0- ]*[/\\]/.test(url) ? "root-relative" : "relative";
}

/** Whether a URL stays on the host of the page that it stands in. */
export function isLocal(url: string): boolean {
  const kind = kindOf(url);
  return kind === "relative" || kind === "root-relative";
}

/**
 * Reads a site's `url` value; `undefined` if it is neither a web address nor a path.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(siteAddress("https://example.com/notes", true), {
 *   origin: "https://example.com",
 *   base: "/notes/beta/",
 *   publicBase: "/notes/",
 * });
 * ```
 */
export function siteAddress(url: string, beta: boolean): Address | undefined {
  const parsed = URL.parse(url, HERE);
  const absolute = kindOf(url) === "absolute";
  if (!parsed || !["http:", "https:"].includes(parsed.protocol)) return undefined;
  if (!absolute && url !== "" && kindOf(url) !== "root-relative") return undefined;
  const parts = parsed.pathname.split("/").filter((part) => part && part !== "index.html");
  const publicBase = ["", ...parts, ""].join("/").replaceAll("'", "%27").replaceAll("&", "%26");
  return {
    origin: absolute ? parsed.origin : "",
    base: publicBase + (beta ? "beta/" : ""),
    publicBase,
  };
}

/**
 * Percent-encodes a file path. The result needs no further escaping in HTML, XML or JSON.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(encodePath("blog/50% off #2.html"), "blog/50%25%20off%20%232.html");
 * ```
 */
export function encodePath(path: string): string {
  if (/^[\w./~-]*$/.test(path)) return path;
  return encodeURIComponent(path.toWellFormed()).replaceAll("%2F", "/").replaceAll("'", "%27");
}

/** The file path that a URL's path names; `undefined` if an escape is malformed or hides a `/`. */
export function decodePath(pathname: string): string | undefined {
  try {
    return /%2f/i.test(pathname) ? undefined : decodeURIComponent(pathname);
  } catch {
    return undefined;
  }
}

/** Decodes what can be decoded, as browsers do with a fragment or `50% off.png`. */
export function decodeLeniently(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => decodePath(escapes) ?? escapes);
}

/** Percent-encodes the characters that may not stand in a URL, and leaves all else. */
export function encodeLeniently(url: string): string {
  return url.replace(/[^!#-;=?-~]+/g, (unfit) => encodeURI(unfit.toWellFormed()));
}

/** The root-relative URL of an output file. */
export function urlOf(address: Address, output: string): string {
  return address.base + encodePath(output);
}

/** The public URL of an output file; root-relative when the site has no origin. */
export function publicUrlOf(address: Address, output: string): string {
  return address.origin + urlOf(address, output);
}

/** The relative URL from an output file to the root of the site: `../../`, or empty at the top. */
export function wayToRoot(output: string): string {
  return "../".repeat(depthOf(output));
}

/**
 * Cuts a URL before its query or fragment, which a rewrite must keep as written. The `#` of a
 * character reference such as `&#39;` starts no fragment.
 */
export function splitSuffix(url: string): readonly [path: string, suffix: string] {
  const at = url.search(/\?|(?<!&)#|#(?!x?[\da-f]+;)/i);
  return at < 0 ? [url, ""] : [url.slice(0, at), url.slice(at)];
}

/**
 * The path from the site's root that a local URL names in the file `from`; empty if invalid.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(resolvePath("../my%20cat.png?v=2", "blog/news/a.html"), "blog/my cat.png");
 * ```
 */
export function resolvePath(url: string, from: string): string {
  if (PLAIN_PATH.test(url) && (url.startsWith("/") || from === "")) return url.replace(/^\//, "");
  const pathname = URL.parse(url, `${HERE}/${encodePath(from)}`)?.pathname ?? "";
  return toNfc(decodeLeniently(pathname.slice(1)));
}

/**
 * What follows the base in a URL's path; `undefined` for a path outside the base.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(belowBase("/notes/a.html", "/notes/"), "a.html");
 * deepStrictEqual(belowBase("/notes-2/a.html", "/notes/"), undefined);
 * ```
 */
export function belowBase(pathname: string, base: string): string | undefined {
  const depth = base.split("/").length - 1;
  const parts = pathname.split("/");
  const start = parts.slice(0, depth).join("/") + "/";
  const inside = parts.length > depth && decodeLeniently(start) === decodeLeniently(base);
  return inside ? parts.slice(depth).join("/") : undefined;
}

/** A URL as a browser reads it, alone or on the page `base`; `undefined` if it does not parse. */
export function parseUrl(url: string, base?: string | URL): URL | undefined {
  return URL.parse(url, base) ?? undefined;
}

/** A URL's host without `www.`, since a site mostly answers to both. */
export function hostOf({ host }: URL): string {
  return host.replace(/^www\./, "");
}

/** The media type and decoded size of a `data:` URL; `undefined` for any other or a broken one. */
export async function describeData(
  url: URL,
): Promise<{ mediaType: string; size: number } | undefined> {
  if (url.protocol !== "data:") return undefined;
  try {
    // For this scheme `fetch` only decodes: nothing is sent.
    const response = await fetch(url);
    const mediaType = response.headers.get("content-type") ?? "";
    return { mediaType, size: (await response.bytes()).length };
  } catch {
    return undefined;
  }
}

/** What people are shown in place of a password. */
export const HIDDEN_PASSWORD = "****";

/** A URL with its password hidden, for showing to people. */
export function withoutPassword(url: string): string {
  const parsed = URL.parse(url);
  if (!parsed?.password) return url;
  parsed.password = HIDDEN_PASSWORD;
  return parsed.href;
}
