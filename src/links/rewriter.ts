import { remember } from "../collections.ts";
import { type Place, quote, type Source, warning } from "../diagnostics.ts";
import { escapeHtml } from "../html/escape.ts";
import type { Role } from "../html/reference.ts";
import { unescapeAttribute } from "../html/text.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { readText } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { BodyLink, Fragment } from "../markdown/body.ts";
import { ASSET, composed, MARKDOWN, nameOf } from "../paths.ts";
import {
  belowBase,
  decodeLeniently,
  encodeLeniently,
  encodePath,
  kindOf,
  resolvePath,
  splitSuffix,
  type UrlKind,
  urlOf,
  wayToRoot,
} from "../urls.ts";
import { placesOfUrl } from "./locate.ts";
import { afterPathTag, rootPathTag } from "./path_tag.ts";
import type { Trace } from "./trace.ts";

const IMAGE_FILE = /\.(?:a?png|avif|bmp|gif|heic|ico|jpe?g|jxl|svg|tiff?|webp)$/i;

/** A URL resolved for a post, and whether what it names is missing. */
interface Found {
  readonly url: string;
  readonly missing?: boolean;
}

/**
 * Turns the URLs that authors write into the ones that pages need. URLs come and go escaped for
 * their place, so that a query, a fragment and any other site's address keep every byte.
 */
export class Rewriter {
  private readonly kinds = new Map<string, UrlKind>();
  private lastRead?: Source;

  /** `find` gives the output that serves a path from the site's root, or nothing. */
  constructor(private readonly site: Site, private readonly find: (path: string) => string) {}

  /** A URL of a template or an asset that is written to `from`. */
  inFile(url: string, from: string, role: Role, trace: Trace, hasBase = false): string {
    const [path, suffix] = splitSuffix(url);
    const kind = this.localKind(path);
    if (!kind) return url;
    const { base } = this.site.address;
    const isRooted = kind === "root-relative";
    const afterBase = hasBase ? belowBase(path, base) : undefined;
    let rest = isRooted ? afterBase ?? this.belowRoot(path, trace) : path;
    const decoded = decodeLeniently(rest);
    if (composed(decoded) !== decoded) rest = encodeLeniently(composed(decoded));
    if (role !== "plain" && ASSET.test(rest)) {
      const target = resolvePath(unescapeAttribute(isRooted ? "/" + rest : rest), from);
      const busted = this.probe(target, trace);
      if (busted && busted !== target) {
        rest = rest.slice(0, rest.lastIndexOf("/") + 1) + encodePath(nameOf(busted));
      }
    }
    return (isRooted ? base : "") + rest + suffix;
  }

  /** A URL of a CSS or JS file or of a post, where the path tag is still as it was typed. */
  expandPathTag(url: string, from: string, role: Role): string {
    const rest = afterPathTag(url, this.site.settings);
    if (rest === undefined) return url;
    const needsDot = role === "import" || role === "mapped" || /^(?:$|[#?])/.test(rest);
    return (wayToRoot(from) || (needsDot ? "./" : "")) + rest;
  }

  /** Part of a post's body for the file `from`. On the post's own page, it warns of what is missing. */
  fragment(parts: Fragment, post: Post, from: string, trace: Trace, warn = false): string {
    let html = "";
    for (const part of parts) {
      html += typeof part === "string" ? part : this.bodyLink(part, post, from, trace, warn);
    }
    return html;
  }

  /** One URL of a post's body, for the file `from`. */
  bodyLink(link: BodyLink, post: Post, from: string, trace: Trace, warn = false): string {
    const { url, missing } = this.inPost(link, post, from, trace);
    const file = post.document.source;
    trace.links?.push({ url, role: link.role, origin: { file, written: link.url } });
    if (missing && warn) this.warnMissing(link, file, trace);
    return url;
  }

  /** The URL of a body's image, as plain text. */
  bodyImage(image: string, post: Post, from: string, trace: Trace): string {
    const url = rootPathTag(image, this.site.settings);
    return unescapeAttribute(this.bodyLink({ url, role: "image" }, post, from, trace));
  }

  /** The URL for what stands under an image's key; `undefined` if that is no path. */
  imageValue(
    value: string,
    post: Post | undefined,
    from: string,
    trace: Trace,
    warn: boolean,
  ): string | undefined {
    const path = rootPathTag(value, this.site.settings);
    const whole = this.lookUpImage(encodePath(path), post, trace);
    if (whole) return urlOf(this.site.address, whole);
    const items = path.split(", ");
    const isPath = (item: string): boolean => IMAGE_FILE.test(splitSuffix(item)[0]);
    if (!this.localKind(path) || !items.every(isPath)) return undefined;
    const file = post?.document.source ?? PROJECT_FILE;
    return items.map((item) => {
      const link: BodyLink = { url: escapeHtml(item), role: "image" };
      const { url, missing } = this.inPost(link, post, from, trace);
      trace.links?.push({ url, role: "image", origin: { file, written: link.url } });
      if (missing && warn) this.warnMissing(link, file, trace);
      return unescapeAttribute(url);
    }).join(", ");
  }

  private inPost(link: BodyLink, post: Post | undefined, from: string, trace: Trace): Found {
    const { role } = link;
    const expanded = this.expandPathTag(link.url, from, role);
    if (expanded !== link.url) {
      return { url: this.inFile(encodeLeniently(expanded), from, role, trace) };
    }
    const [escaped, suffix] = splitSuffix(link.url);
    const kind = this.localKind(escaped);
    if (!kind) return link;
    const path = unescapeAttribute(escaped);
    const target = resolvePath(path, post?.output ?? "");
    const mustExist = role === "image" || MARKDOWN.test(target);
    const found = role === "image"
      ? this.lookUpImage(path, post, trace)
      : kind === "relative" || mustExist
      ? this.lookUp(target, trace)
      : "";
    const { address } = this.site;
    if (found) {
      const output = role === "plain" && ASSET.test(target) ? target : found;
      return { url: urlOf(address, output) + suffix };
    }
    if (kind === "relative") return { url: urlOf(address, target) + suffix, missing: mustExist };
    // Another program may well serve other paths of the host.
    return { url: this.inFile(encodeLeniently(escaped) + suffix, from, role, trace) };
  }

  /** Also reads a path that climbs out of `content/`, as one written for an editor's preview does. */
  private lookUp(target: string, trace: Trace): string {
    const inSources = /^(?:static|content)\/(.*)/.exec(target)?.[1];
    return this.probe(target, trace) || (inSources ? this.probe(inSources, trace) : "");
  }

  private lookUpImage(path: string, post: Post | undefined, trace: Trace): string {
    if (!this.localKind(path)) return "";
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const beside = this.lookUp(resolvePath(path, post?.output ?? ""), trace);
    if (beside) return beside;
    const whole = resolvePath(path, "");
    const prefix = [images, assets].find((directory) => whole.startsWith(directory + "/"));
    const bare = prefix ? whole.slice(prefix.length + 1) : whole;
    for (
      const candidate of [
        `${images}/${bare}`,
        `${assets}/${bare}`,
        `${images}/${whole}`,
        `${assets}/${whole}`,
      ]
    ) {
      const found = this.probe(candidate, trace);
      if (found) return found;
    }
    return "";
  }

  /** A root-relative path without its slash, and without a base that its author already gave it. */
  private belowRoot(path: string, trace: Trace): string {
    const { base, publicBase } = this.site.address;
    const exists = (rest: string): boolean => {
      const target = resolvePath("/" + unescapeAttribute(rest), "");
      const index = `${target.replace(/[^/]$/, "$&/")}index.html`;
      return [target, index, `${target}.html`].some((form) => this.probe(form, trace));
    };
    const rest = [base, publicBase].filter((given) => given !== "/")
      .map((given) => belowBase(path, given)).find((below) => below !== undefined);
    return rest !== undefined && !exists(path.slice(1)) && exists(rest) ? rest : path.slice(1);
  }

  private localKind(path: string): "relative" | "root-relative" | undefined {
    if (path === "") return undefined;
    const kind = remember(this.kinds, path, () => kindOf(unescapeAttribute(path)));
    return kind === "relative" || kind === "root-relative" ? kind : undefined;
  }

  private probe(path: string, trace: Trace): string {
    trace.probes.add(path);
    return this.find(path);
  }

  private placeOf(file: string, written: string): Place {
    if (this.lastRead?.path !== file) this.lastRead = readText(this.site.root, file);
    return placesOfUrl(this.lastRead, written)[0];
  }

  private warnMissing({ url, role }: BodyLink, file: string, trace: Trace): void {
    // The check reports it as an error.
    if (trace.links) return;
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const [what, hint] = role === "image"
      ? ["image", `put it beside the post, in content/${images}/ or in static/${assets}/`]
      : ["published post", "check the path, and that the post is no draft"];
    trace.warnings.push(warning(`cannot find the ${what} ${quote(unescapeAttribute(url))}`, {
      ...this.placeOf(file, url),
      hint,
      fold: `missing ${what}`,
    }));
  }
}
