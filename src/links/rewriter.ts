import { getOrInsert } from "../base/collections.ts";
import type { Role } from "../formats/html/reference.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import type { Site } from "../loader/site.ts";
import { ASSET, nameOf, toNfc } from "../base/paths.ts";
import {
  belowBase,
  decodeLeniently,
  encodeLeniently,
  encodePath,
  kindOf,
  parseUrl,
  resolvePath,
  splitSuffix,
  type UrlKind,
  urlOf,
} from "../base/urls.ts";
import type { RenderLog } from "./render_log.ts";

/**
 * Turns the URLs that authors write into the ones that pages need. URLs come and go escaped for
 * their place, so that a query, a fragment and any other site's address keep every byte.
 */
export class Rewriter {
  private readonly kinds = new Map<string, UrlKind>();

  /** `find` gives the output that serves a path from the site's root, or nothing. */
  constructor(private readonly site: Site, private readonly find: (path: string) => string) {}

  /** A URL of a template or an asset that is written to `from`. */
  inFile(url: string, from: string, role: Role, log: RenderLog, hasBase = false): string {
    const [path, suffix] = splitSuffix(url);
    const kind = this.localKind(path);
    if (!kind) return url;
    const { base } = this.site.address;
    const isRooted = kind === "root-relative";
    const afterBase = hasBase ? belowBase(path, base) : undefined;
    let rest = isRooted ? afterBase ?? this.belowRoot(path, log) : path;
    if (role === "optional" && !(isRooted && this.exists(rest, log))) return url;
    const decoded = decodeLeniently(rest);
    if (toNfc(decoded) !== decoded) rest = encodeLeniently(toNfc(decoded));
    if (role !== "plain" && role !== "optional" && ASSET.test(rest)) {
      const target = resolvePath(unescapeAttribute(isRooted ? "/" + rest : rest), from);
      const busted = this.lookUpPath(target, log);
      if (busted && busted !== target) {
        rest = rest.slice(0, rest.lastIndexOf("/") + 1) + encodePath(nameOf(busted));
      }
    }
    return (isRooted ? base : "") + rest + suffix;
  }

  /** The last step for any URL of the page `from`: it gets the site's origin if its role needs it. */
  finish(url: string, from: string, role: Role): string {
    if (role !== "absolute") return url;
    const { address } = this.site;
    const [path, suffix] = splitSuffix(url);
    if (!this.localKind(path)) return url;
    const { pathname } = parseUrl(path, "https://site.invalid" + urlOf(address, from))!;
    return address.origin + pathname + suffix;
  }

  /** Whether a host would find a file for a URL's path from the site's root. */
  private exists(rest: string, log: RenderLog): boolean {
    const target = resolvePath("/" + unescapeAttribute(rest), "");
    const index = `${target.replace(/[^/]$/, "$&/")}index.html`;
    return [target, index, `${target}.html`].some((form) => this.lookUpPath(form, log));
  }

  /** A root-relative path without its slash, and without a base that its author already gave it. */
  private belowRoot(path: string, log: RenderLog): string {
    const { base, publicBase } = this.site.address;
    const exists = (rest: string): boolean => this.exists(rest, log);
    const rest = [base, publicBase].filter((given) => given !== "/")
      .map((given) => belowBase(path, given)).find((below) => below !== undefined);
    return rest !== undefined && !exists(path.slice(1)) && exists(rest) ? rest : path.slice(1);
  }

  /** The kind of a path that stays on the site; `undefined` for any other. */
  localKind(path: string): "relative" | "root-relative" | undefined {
    if (path === "") return undefined;
    const kind = getOrInsert(this.kinds, path, () => kindOf(unescapeAttribute(path)));
    return kind === "relative" || kind === "root-relative" ? kind : undefined;
  }

  /** The output that serves a site path, or nothing. The asking is recorded in the trace. */
  lookUpPath(path: string, log: RenderLog): string {
    log.lookups.add(`path ${path}`);
    return this.find(path);
  }
}
