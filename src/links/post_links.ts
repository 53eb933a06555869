import type { SourceLocation } from "../base/diagnostics.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";
import type { BodyLink, OptionalLink } from "../formats/markdown/body.ts";
import { playerOfUrl } from "../formats/markdown/players.ts";
import { HTML, IMAGE_FILE, MARKDOWN } from "../base/paths.ts";
import {
  decodeLeniently,
  encodeLeniently,
  encodePath,
  resolvePath,
  splitSuffix,
  urlOf,
} from "../base/urls.ts";
import { LinkWarnings, ON_OWN_COMPUTER } from "./link_warnings.ts";
import { noteLookup, wikilinkLookup } from "./lookups.ts";
import { expandPathTag, rootPathTag } from "./path_tag.ts";
import type { Rewriter } from "./rewriter.ts";
import type { RenderLog } from "./render_log.ts";
import type { LinkTarget } from "./route_table.ts";
import { HEADING_SEPARATOR } from "./wikilinks.ts";

/** `[[cat.jpg]]` or `![[cat.jpg|300]]`, as Obsidian writes an image in front matter. */
const WIKILINK_VALUE = /^!?\[\[(?<name>[^[\]|#\n]+)(?:[|#][^[\]]*)?\]\]$/;
const FRAGMENT = /^(?:#[^"]*)?/;

/** The HTML that follows a link's path, with the fragment for some id. */
export function withFragment(after: string, id: string): string {
  return after.replace(FRAGMENT, () => `#${escapeHtml(id)}`);
}

/** A URL resolved for a post, and whether what it names is missing. */
interface Found {
  readonly url: string;
  readonly missing?: boolean;
}

/** Resolves the links and images of posts, so that they work on any page that shows them. */
export class PostLinks {
  private readonly warnings: LinkWarnings;

  constructor(private readonly site: Site, private readonly rewriter: Rewriter) {
    this.warnings = new LinkWarnings(site);
  }

  /** One URL of a post, or without one of the project's values, for the file `from`. */
  bodyLink(
    link: BodyLink,
    post: PostView | undefined,
    from: string,
    log: RenderLog,
    warn = false,
  ): string {
    const { url: resolved, missing } = this.inPost(link, post, from, log);
    const url = this.rewriter.finish(resolved, from, link.role);
    const file = post?.document.source ?? PROJECT_FILE;
    log.links?.push({ url, role: link.role, origin: { file, written: link.url } });
    if (warn && ON_OWN_COMPUTER.test(link.url)) {
      log.warnings.push(this.warnings.localFile(link.url, file));
    } else if (warn && missing) this.warnIfUnchecked(link.url, file, link.role !== "link", log);
    return url;
  }

  /** A wikilink, or a path with a space in it, as HTML: a link if its file is there, else text. */
  optionalLink(
    link: OptionalLink,
    post: PostView | undefined,
    log: RenderLog,
    warn = false,
  ): string {
    const { role, written, before, fallback } = link;
    const { url, missing } = this.optionalUrl(link, post, log);
    const origin = { file: post?.document.source ?? PROJECT_FILE, written };
    if (url) {
      const id = this.idOfHeading(link, post, log);
      const after = id ? withFragment(link.after, id) : link.after;
      const [fragment] = FRAGMENT.exec(after)!;
      log.links?.push({ url: url + fragment, role, origin });
      return before + url + after;
    }
    if (missing) {
      log.links?.push({ url, role, origin, problem: "no file in content/ has that name" });
    }
    if (warn && missing && !/^<a\b/.test(before)) {
      this.warnIfUnchecked(link.name, origin.file, true, log);
    } else if (warn && ON_OWN_COMPUTER.test(link.name)) {
      log.warnings.push(this.warnings.localFile(link.name, origin.file));
    }
    return fallback;
  }

  /** The URL that a wikilink leads to, without its fragment. It is empty if there is none. */
  wikilinkUrl(link: OptionalLink, post: PostView, log: RenderLog): string {
    return this.optionalUrl(link, post, log).url;
  }

  /** The note that a name in one of a post's embeds means, if it means a note. */
  noteOf(name: string, post: PostView, log: RenderLog): PostView | "held back" | undefined {
    const { source } = post.document;
    log.lookups.add(noteLookup(name, source));
    return this.rewriter.routes.note(name, source, this.site.language);
  }

  /** Where a post has some text, for a warning. */
  locate(written: string, post: PostView): SourceLocation {
    return this.warnings.locate(written, post.document.source);
  }

  /** The URL of a body's image, as plain text. */
  bodyImage(
    image: string | OptionalLink,
    post: PostView | undefined,
    from: string,
    log: RenderLog,
  ): string {
    if (typeof image !== "string") return this.optionalUrl(image, post, log).url;
    const url = rootPathTag(image, this.site.settings);
    return unescapeAttribute(this.bodyLink({ url, role: "image" }, post, from, log));
  }

  /** The URL for what stands under an image's key; `undefined` if that is no path. */
  imageValue(
    value: string,
    post: PostView | undefined,
    from: string,
    log: RenderLog,
    warn: boolean,
  ): string | undefined {
    const name = WIKILINK_VALUE.exec(value.trim())?.groups?.name.trim();
    const path = rootPathTag(name ?? value, this.site.settings);
    if (warn && value === post?.document.values.image && playerOfUrl(path)) {
      log.warnings.push(this.warnings.notAnImage(value, post.document.source));
    }
    const named = name && this.pathByName(name, post, log, true);
    const whole = named
      ? this.rewriter.lookUp(named, log)
      : this.lookUpImage(encodePath(path), post, log);
    if (whole) return urlOf(this.site.address, whole.url);
    const file = post?.document.source ?? PROJECT_FILE;
    if (warn && ON_OWN_COMPUTER.test(path)) log.warnings.push(this.warnings.localFile(value, file));
    this.rewriter.noteOwnAddress(path, log);
    const items = name ? [path] : path.split(", ");
    const isPath = (item: string): boolean => IMAGE_FILE.test(splitSuffix(item)[0]);
    if (!this.rewriter.localKind(path) || !items.every(isPath)) return undefined;
    return items.map((item) => {
      const link: BodyLink = { url: escapeHtml(item), role: "image" };
      return unescapeAttribute(this.bodyLink(link, post, from, log, warn));
    }).join(", ");
  }

  /** The link check reports what is missing as an error instead. */
  private warnIfUnchecked(written: string, file: string, isImage: boolean, log: RenderLog): void {
    if (!log.links) log.warnings.push(this.warnings.missing(written, file, isImage));
  }

  /** The URL is empty if there is none. A wikilink to a held-back post has none, by no mistake. */
  optionalUrl(link: OptionalLink, post: PostView | undefined, log: RenderLog): Found {
    const { lookup, name, role, before } = link;
    const { rewriter, site } = this;
    const isEmbed = !/^<a\b/.test(before);
    const path = lookup === "wikilink" ? this.pathByName(name, post, log, isEmbed) : undefined;
    let target: LinkTarget | undefined;
    if (path !== undefined) target = rewriter.lookUp(path, log);
    else if (role === "image" || lookup === "path") {
      const written = encodePath(rootPathTag(name, site.settings));
      target = role === "image"
        ? this.lookUpImage(written, post, log)
        : this.lookUp(written, post, log);
      if (lookup === "path") target ??= this.lookUpByName(written, post, log, isEmbed);
    }
    if (target) return { url: urlOf(site.address, target.url) };
    return { url: "", missing: lookup === "wikilink" && path === undefined };
  }

  private askWikilinks(
    question: string,
    post: PostView | undefined,
    log: RenderLog,
  ): string | undefined {
    // A value of the project or of its data is read as if from the top of `content/`.
    const source = post?.document.source ?? "content/";
    log.lookups.add(wikilinkLookup(question, source));
    return this.rewriter.routes.wikilinkPath(question, source);
  }

  /** The path that a wikilink's name means. An image or a player cannot show a post. */
  private pathByName(
    name: string,
    post: PostView | undefined,
    log: RenderLog,
    isEmbed: boolean,
  ): string | undefined {
    if (name.includes(HEADING_SEPARATOR)) return undefined;
    const path = this.askWikilinks(name, post, log);
    return isEmbed && path && MARKDOWN.test(path) ? undefined : path;
  }

  /** The id that a link such as `[[note#Use#Linux]]` leads to, if the note has those headings. */
  private idOfHeading(
    { name, headingPath }: OptionalLink,
    post: PostView | undefined,
    log: RenderLog,
  ): string | undefined {
    if (!headingPath) return undefined;
    const question = [this.site.language.code, name, ...headingPath].join(HEADING_SEPARATOR);
    return this.askWikilinks(question, post, log);
  }

  /** Obsidian finds an ordinary link as it does a wikilink, so a site that has those does too. */
  private lookUpByName(
    written: string,
    post: PostView | undefined,
    log: RenderLog,
    isEmbed: boolean,
  ): LinkTarget | undefined {
    if (!post || !this.site.settings.markdown.includes("wikilinks")) return undefined;
    const path = this.pathByName(decodeLeniently(written), post, log, isEmbed);
    return path === undefined ? undefined : this.rewriter.lookUp(path, log);
  }

  private inPost(link: BodyLink, post: PostView | undefined, from: string, log: RenderLog): Found {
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
    let target: LinkTarget | undefined;
    if (isImage) target = this.lookUpImage(written, post, log);
    else if (kind === "relative" || MARKDOWN.test(path)) target = this.lookUp(written, post, log);
    if (kind === "relative" && role !== "optional") {
      target ??= this.lookUpByName(written, post, log, role === "image");
    }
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
  private lookUp(
    written: string,
    post: PostView | undefined,
    log: RenderLog,
  ): LinkTarget | undefined {
    const { rewriter } = this;
    const path = resolvePath(written, post?.name ?? "");
    const inSources = /^(?:static|content)\/(?<rest>.*)/.exec(path)?.groups?.rest;
    let target = rewriter.lookUp(path, log);
    if (inSources) target ??= rewriter.lookUp(inSources, log);
    if (!post || post.url === post.name) return target;
    return target ?? rewriter.lookUp(resolvePath(written, post.output), log);
  }

  private lookUpImage(
    written: string,
    post: PostView | undefined,
    log: RenderLog,
  ): LinkTarget | undefined {
    if (!this.rewriter.localKind(written)) return undefined;
    // Scripts that join paths leave doubled slashes, which hosts read as one.
    const path = written.replace(/\/{2,}/g, "/");
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const whole = resolvePath(path, "");
    const prefix = [images, assets].find((directory) => whole.startsWith(directory + "/"));
    const bare = prefix ? whole.slice(prefix.length + 1) : whole;
    // `image-alt: About` names no image, though a host would serve `About.html` for it.
    const unlessPage = (found: LinkTarget | undefined): LinkTarget | undefined =>
      found && (!HTML.test(found.output) || HTML.test(path)) ? found : undefined;
    let target = unlessPage(this.lookUp(path, post, log));
    for (const name of [bare, whole]) {
      target ??= unlessPage(this.rewriter.lookUp(`${images}/${name}`, log));
      target ??= unlessPage(this.rewriter.lookUp(`${assets}/${name}`, log));
    }
    return target;
  }
}
