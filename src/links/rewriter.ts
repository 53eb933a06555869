import { getOrInsert } from "../base/collections.ts";
import { ASSET, MARKDOWN, nameOf, toNfc } from "../base/paths.ts";
import {
  belowBase,
  decodeLeniently,
  encodeLeniently,
  encodePath,
  kindOf,
  NO_ORIGIN,
  parseUrl,
  resolvePath,
  splitSuffix,
  type UrlKind,
  urlOf,
  wayToRoot,
} from "../base/urls.ts";
import type { Role } from "../formats/html/reference.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { withoutIndex } from "../loader/placement.ts";
import type { Site } from "../loader/site.ts";
import { FOLLOWS_ALL_LINKS, heldFileRequest } from "./lookups.ts";
import type { RenderLog } from "./render_log.ts";
import { filesServing, isBustedFrom, type LinkTarget, type RouteTable } from "./route_table.ts";

const takesBustedName = (role: Role): boolean => role !== "plain" && role !== "optional";

/**
 * Turns the URLs that authors write into the ones that pages need. URLs come and go escaped for
 * their place, so that a query, a fragment and any other site's address keep every byte.
 */
export class Rewriter {
  private readonly kinds = new Map<string, UrlKind>();
  private readonly rootPaths = new Map<string, string>();
  private readonly targets = new Map<string, LinkTarget | false>();

  /** `site` is the edition whose pages it serves. */
  constructor(private readonly site: Site, readonly routes: RouteTable) {}

  /**
   * A URL of a template or an asset that is written to `from`. With `hasBase`, it starts with the
   * path tag or a URL value, and so was made to work from there.
   */
  inFile(url: string, from: string, role: Role, log: RenderLog, hasBase = false): string {
    const [path, suffix] = splitSuffix(url);
    const kind = this.localKind(path);
    if (!kind) {
      this.noteOwnAddress(path, log);
      return url;
    }
    const { base } = this.site.address;
    const isRooted = kind === "root-relative";
    const afterBase = hasBase ? belowBase(path, base) : undefined;
    let rest = isRooted ? afterBase ?? this.belowRoot(path, log) : path;
    if (role === "optional" && isRooted && !this.exists(rest, log)) return url;
    const decoded = decodeLeniently(rest);
    if (toNfc(decoded) !== decoded) rest = encodeLeniently(toNfc(decoded));

    log.lookups.add(FOLLOWS_ALL_LINKS);
    const mayChange = this.routes.followsAllLinks || MARKDOWN.test(rest) ||
      takesBustedName(role) && ASSET.test(rest);
    const pageName = isRooted || hasBase ? from : this.routes.nameOf(from);
    const followed = mayChange &&
      this.follow(isRooted ? "/" + rest : rest, from, pageName, role, log);
    return (followed || (isRooted ? base : "") + rest) + suffix;
  }

  /**
   * The last step for any URL of the page `from`: it gets the site's origin if its role needs it.
   */
  finish(url: string, from: string, role: Role): string {
    if (role !== "absolute") return url;
    const { address } = this.site;
    const [path, suffix] = splitSuffix(url);
    if (!this.localKind(path)) return url;
    const { pathname } = parseUrl(path, NO_ORIGIN + urlOf(address, from))!;
    return address.origin + pathname + suffix;
  }

  /** The URL for a link that named a target by `path`. A link to a directory stays one. */
  urlFor(target: LinkTarget, path: string, role: Role): string {
    const { address } = this.site;
    if (!takesBustedName(role) && isBustedFrom(path, target)) return urlOf(address, path);
    const namesDirectory = path === "" || path.endsWith("/");
    return urlOf(address, namesDirectory ? withoutIndex(target.url) : target.url);
  }

  /** The kind of a path that stays on the site; `undefined` for any other. */
  localKind(path: string): "relative" | "root-relative" | undefined {
    // Most links of real posts lead to other sites, and few of those come twice.
    if (path === "" || path.startsWith("https://")) return undefined;
    const kind = getOrInsert(this.kinds, path, () => kindOf(unescapeAttribute(path)));
    return kind === "relative" || kind === "root-relative" ? kind : undefined;
  }

  /** Where a path from the site's root leads. The log records the question. */
  lookUp(path: string, log: RenderLog): LinkTarget | undefined {
    const { language } = this.site;
    log.lookups.add(`path ${path}`);
    const target = getOrInsert(this.targets, path, () => this.routes.find(path, language) ?? false);
    if (target && target.isHeld) log.requests.add(heldFileRequest(target.output));
    return target || undefined;
  }

  /**
   * Looks up an absolute URL that leads to this site. It is not rewritten, but it may be the only
   * link to a draft's file, which must then be published.
   */
  noteOwnAddress(url: string, log: RenderLog): void {
    const { origin, publicBase } = this.site.address;
    if (origin === "" || !url.startsWith(origin + publicBase)) return;
    log.lookups.add(FOLLOWS_ALL_LINKS);
    if (!this.routes.followsAllLinks) return;
    this.lookUp(this.resolve(url.slice(origin.length + publicBase.length - 1), ""), log);
  }

  /**
   * The URL that a path without the base must become in the file `from`, or nothing if it can stay.
   * A relative path is first read from `pageName`, where the page would be under the default URL
   * style, since that is the place that its author wrote it for.
   */
  private follow(
    written: string,
    from: string,
    pageName: string,
    role: Role,
    log: RenderLog,
  ): string | undefined {
    const path = this.resolve(written, from);
    // A `<base>` must keep naming the root, where every language's files are.
    if (role === "endpoint" && path === "") return undefined;
    const meant = pageName === from ? path : this.resolve(written, pageName);
    const fromName = meant === path ? undefined : this.lookUp(meant, log);
    if (fromName) return this.urlFor(fromName, meant, role);

    const target = this.lookUp(path, log);
    if (!target || this.leadsTo(path, target)) return undefined;
    if (!isBustedFrom(path, target)) return this.urlFor(target, path, role);
    if (!takesBustedName(role)) return undefined;
    const directory = written.slice(0, written.lastIndexOf("/") + 1);
    return directory.replace(/^\//, () => this.site.address.base) + encodePath(nameOf(target.url));
  }

  /** Whether a path is a right URL for a target as it is, so that its spelling can stay. */
  private leadsTo(path: string, target: LinkTarget): boolean {
    if (this.site.settings.urls !== "files") return path === target.url;
    return filesServing(path).includes(target.output);
  }

  /**
   * The path from the site's root that a URL names in a file. Most start at the root, and repeat.
   */
  private resolve(url: string, from: string): string {
    const way = url.startsWith("/") ? "/" : wayToRoot(from);
    if (!url.startsWith(way)) return resolvePath(unescapeAttribute(url), from);
    const rest = url.slice(way.length);
    return getOrInsert(this.rootPaths, rest, () => resolvePath("./" + unescapeAttribute(rest), ""));
  }

  /** Whether a host would find a file for a URL's path from the site's root. */
  private exists(rest: string, log: RenderLog): boolean {
    return filesServing(this.resolve("/" + rest, "")).some((file) => this.lookUp(file, log));
  }

  /** A root-relative path without its slash, and without a base that its author already gave it. */
  private belowRoot(path: string, log: RenderLog): string {
    const { base, publicBase } = this.site.address;
    const exists = (rest: string): boolean => this.exists(rest, log);
    const rest = [base, publicBase].filter((given) => given !== "/")
      .map((given) => belowBase(path, given)).find((below) => below !== undefined);
    return rest !== undefined && !exists(path.slice(1)) && exists(rest) ? rest : path.slice(1);
  }
}
