import { quote, type Source, type SourceLocation, warning } from "../base/diagnostics.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { readText } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { BodyLink } from "../formats/markdown/body.ts";
import { ASSET, MARKDOWN } from "../base/paths.ts";
import { encodeLeniently, encodePath, resolvePath, splitSuffix, urlOf } from "../base/urls.ts";
import { locateUrl } from "./locate.ts";
import { expandPathTag, rootPathTag } from "./path_tag.ts";
import type { Rewriter } from "./rewriter.ts";
import type { RenderLog } from "./render_log.ts";

const IMAGE_FILE = /\.(?:a?png|avif|bmp|gif|heic|ico|jpe?g|jxl|svg|tiff?|webp)$/i;

/** A URL resolved for a post, and whether what it names is missing. */
interface Found {
  readonly url: string;
  readonly missing?: boolean;
}

/** Resolves the links and images of posts, so that they work on any page that shows them. */
export class PostLinks {
  private lastRead?: Source;

  constructor(private readonly site: Site, private readonly rewriter: Rewriter) {}

  /** One URL of a post, or without one of the project's values, for the file `from`. */
  bodyLink(
    link: BodyLink,
    post: Post | undefined,
    from: string,
    log: RenderLog,
    warn = false,
  ): string {
    const { url: resolved, missing } = this.inPost(link, post, from, log);
    const url = this.rewriter.finish(resolved, from, link.role);
    const file = post?.document.source ?? PROJECT_FILE;
    log.links?.push({ url, role: link.role, origin: { file, written: link.url } });
    if (missing && warn) this.warnMissing(link, file, log);
    return url;
  }

  /** The URL of a body's image, as plain text. */
  bodyImage(image: string, post: Post, from: string, log: RenderLog): string {
    const url = rootPathTag(image, this.site.settings);
    return unescapeAttribute(this.bodyLink({ url, role: "image" }, post, from, log));
  }

  /** The URL for what stands under an image's key; `undefined` if that is no path. */
  imageValue(
    value: string,
    post: Post | undefined,
    from: string,
    log: RenderLog,
    warn: boolean,
  ): string | undefined {
    const path = rootPathTag(value, this.site.settings);
    const whole = this.lookUpImage(encodePath(path), post, log);
    if (whole) return urlOf(this.site.address, whole);
    const items = path.split(", ");
    const isPath = (item: string): boolean => IMAGE_FILE.test(splitSuffix(item)[0]);
    if (!this.rewriter.localKind(path) || !items.every(isPath)) return undefined;
    return items.map((item) => {
      const link: BodyLink = { url: escapeHtml(item), role: "image" };
      return unescapeAttribute(this.bodyLink(link, post, from, log, warn));
    }).join(", ");
  }

  private inPost(link: BodyLink, post: Post | undefined, from: string, log: RenderLog): Found {
    const { role } = link;
    const expanded = expandPathTag(link.url, from, role, this.site.settings);
    if (expanded !== link.url) {
      return { url: this.rewriter.inFile(encodeLeniently(expanded), from, role, log) };
    }
    const [escaped, suffix] = splitSuffix(link.url);
    const kind = this.rewriter.localKind(escaped);
    if (!kind) return link;
    const path = unescapeAttribute(escaped);
    const target = resolvePath(path, post?.output ?? "");
    const isImage = role === "image" ||
      (role === "absolute" || role === "optional") && IMAGE_FILE.test(target);
    const mustExist = isImage || MARKDOWN.test(target);
    const found = isImage
      ? this.lookUpImage(path, post, log)
      : kind === "relative" || mustExist
      ? this.lookUp(target, log)
      : "";
    const { address } = this.site;
    if (found) {
      const output = (role === "plain" || role === "optional") && ASSET.test(target)
        ? target
        : found;
      return { url: urlOf(address, output) + suffix };
    }
    if (kind === "relative" && role === "optional") return link;
    if (kind === "relative") return { url: urlOf(address, target) + suffix, missing: mustExist };
    // Another program may well serve other paths of the host.
    return { url: this.rewriter.inFile(encodeLeniently(escaped) + suffix, from, role, log) };
  }

  /**
   * Also reads a path that climbs out of `content/`, as one written for an editor's preview does.
   */
  private lookUp(target: string, log: RenderLog): string {
    const inSources = /^(?:static|content)\/(.*)/.exec(target)?.[1];
    return this.rewriter.lookUpPath(target, log) ||
      (inSources ? this.rewriter.lookUpPath(inSources, log) : "");
  }

  private lookUpImage(path: string, post: Post | undefined, log: RenderLog): string {
    if (!this.rewriter.localKind(path)) return "";
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const beside = this.lookUp(resolvePath(path, post?.output ?? ""), log);
    if (beside) return beside;
    const whole = resolvePath(path, "");
    const prefix = [images, assets].find((directory) => whole.startsWith(directory + "/"));
    const bare = prefix ? whole.slice(prefix.length + 1) : whole;
    const candidates = [bare, whole].flatMap((name) => [`${images}/${name}`, `${assets}/${name}`]);
    for (const candidate of candidates) {
      const found = this.rewriter.lookUpPath(candidate, log);
      if (found) return found;
    }
    return "";
  }

  private placeOf(file: string, written: string): SourceLocation {
    if (this.lastRead?.path !== file) this.lastRead = readText(this.site.root, file);
    return locateUrl(this.lastRead, written)[0];
  }

  private warnMissing({ url, role }: BodyLink, file: string, log: RenderLog): void {
    // The check reports it as an error.
    if (log.links) return;
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const [what, hint] = role === "image" || role === "absolute"
      ? ["image", `put it beside the post, in content/${images}/ or in static/${assets}/`]
      : ["published post", "check the path, and that the post is no draft"];
    log.warnings.push(warning(`cannot find the ${what} ${quote(unescapeAttribute(url))}`, {
      ...this.placeOf(file, url),
      hint,
      fold: `missing ${what}`,
    }));
  }
}
