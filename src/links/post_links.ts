import { quote, type Source, type SourceLocation, warning } from "../base/diagnostics.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Post, Site } from "../loader/site.ts";
import type { BodyLink, OptionalLink } from "../formats/markdown/body.ts";
import { HTML, MARKDOWN } from "../base/paths.ts";
import {
  decodeLeniently,
  encodeLeniently,
  encodePath,
  resolvePath,
  splitSuffix,
  urlOf,
} from "../base/urls.ts";
import { locateUrl, readAgain } from "./locate.ts";
import { expandPathTag, rootPathTag } from "./path_tag.ts";
import type { Rewriter } from "./rewriter.ts";
import type { RenderLog } from "./render_log.ts";
import type { Target } from "./route_table.ts";

const IMAGE_FILE = /\.(?:a?png|avif|bmp|gif|heic|ico|jpe?g|jxl|svg|tiff?|webp)$/i;

/** `file:///a.png`, `C:\a.png` or `\\server\a.png`, perhaps with its backslashes encoded. */
const ON_OWN_COMPUTER = /^(?:file:|[a-z]:(?:[\\/]|%5c)|(?:\\|%5c){2})/i;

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
    if (warn && ON_OWN_COMPUTER.test(link.url)) this.warnOfLocalFile(link.url, file, log);
    else if (warn && missing) this.warnMissing(link, file, log);
    return url;
  }

  /** The URL of a body's image, as plain text. */
  bodyImage(image: string | OptionalLink, post: Post, from: string, log: RenderLog): string {
    if (typeof image !== "string") return "";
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
    if (whole) return urlOf(this.site.address, whole.url);
    const file = post?.document.source ?? PROJECT_FILE;
    if (warn && ON_OWN_COMPUTER.test(path)) this.warnOfLocalFile(value, file, log);
    this.rewriter.noteOwnAddress(path, log);
    const items = path.split(", ");
    const isPath = (item: string): boolean => IMAGE_FILE.test(splitSuffix(item)[0]);
    if (!this.rewriter.localKind(path) || !items.every(isPath)) return undefined;
    return items.map((item) => {
      const link: BodyLink = { url: escapeHtml(item), role: "image" };
      return unescapeAttribute(this.bodyLink(link, post, from, log, warn));
    }).join(", ");
  }

  private inPost(link: BodyLink, post: Post | undefined, from: string, log: RenderLog): Found {
    const { rewriter, site: { address, settings } } = this;
    const { role } = link;
    const expanded = expandPathTag(link.url, from, role, settings);
    if (expanded !== link.url) {
      const path = resolvePath(unescapeAttribute(splitSuffix(expanded)[0]), from);
      const url = rewriter.inFile(encodeLeniently(expanded), from, role, log, true);
      return { url, missing: role === "image" && !rewriter.lookUp(path, log) };
    }
    const [escaped, suffix] = splitSuffix(link.url);
    const kind = rewriter.localKind(escaped);
    if (!kind) {
      rewriter.noteOwnAddress(escaped, log);
      return link;
    }
    const written = unescapeAttribute(escaped);
    const path = resolvePath(written, post?.name ?? "");
    const isImage = role === "image" ||
      (role === "absolute" || role === "optional") && IMAGE_FILE.test(path);
    let target: Target | undefined;
    if (isImage) target = this.lookUpImage(written, post, log);
    else if (kind === "relative" || MARKDOWN.test(path)) target = this.lookUp(written, post, log);
    if (target) return { url: rewriter.urlFor(target, path, role) + suffix };
    if (kind === "relative" && role === "optional") return link;
    if (kind === "relative") {
      return { url: urlOf(address, path) + suffix, missing: isImage || MARKDOWN.test(path) };
    }
    const url = rewriter.inFile(encodeLeniently(escaped) + suffix, from, role, log);
    const belowOwnBase = resolvePath("/" + url.slice(address.base.length), "");
    // Another program may well serve other pages of the host, but seldom a post's images.
    return { url, missing: role === "image" && !rewriter.lookUp(belowOwnBase, log) };
  }

  /**
   * A link is read from the post's file, as an editor's preview reads it, even one that climbs out
   * of `content/`. Failing that it is read from the post's page, as other generators read it.
   */
  private lookUp(written: string, post: Post | undefined, log: RenderLog): Target | undefined {
    const { rewriter } = this;
    const path = resolvePath(written, post?.name ?? "");
    const inSources = /^(?:static|content)\/(?<rest>.*)/.exec(path)?.groups?.rest;
    let target = rewriter.lookUp(path, log);
    if (inSources) target ??= rewriter.lookUp(inSources, log);
    if (!post || post.url === post.name) return target;
    return target ?? rewriter.lookUp(resolvePath(written, post.output), log);
  }

  private lookUpImage(path: string, post: Post | undefined, log: RenderLog): Target | undefined {
    if (!this.rewriter.localKind(path)) return undefined;
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const whole = resolvePath(path, "");
    const prefix = [images, assets].find((directory) => whole.startsWith(directory + "/"));
    const bare = prefix ? whole.slice(prefix.length + 1) : whole;
    let target = this.lookUp(path, post, log);
    for (const name of [bare, whole]) {
      target ??= this.rewriter.lookUp(`${images}/${name}`, log);
      target ??= this.rewriter.lookUp(`${assets}/${name}`, log);
    }
    // `image-alt: About` names no image, though a host would serve `About.html` for it.
    return target && (!HTML.test(target.output) || HTML.test(path)) ? target : undefined;
  }

  private placeOf(file: string, written: string): SourceLocation {
    if (this.lastRead?.path !== file) this.lastRead = readAgain(this.site, file);
    return locateUrl(this.lastRead, written)[0];
  }

  private warnOfLocalFile(url: string, file: string, log: RenderLog): void {
    const path = decodeLeniently(unescapeAttribute(url));
    log.warnings.push(
      warning(`${quote(path)} is on your own computer, where no reader can get it`, {
        ...this.placeOf(file, url),
        hint: "copy the file to beside the post, and write just its name",
        fold: "local file",
      }),
    );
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
