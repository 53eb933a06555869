// Links that would not lead to the same place in the new site.
import { getOrInsert } from "../../base/collections.ts";
import { caseFold, directoryOf, nameOf, toNfc } from "../../base/paths.ts";
import {
  belowBase,
  decodeLeniently,
  encodePath,
  hostOf,
  isLocal,
  resolvePath,
  splitSuffix,
} from "../../base/urls.ts";
import { outsideComments } from "../bodies/body.ts";
import { linkTarget } from "../bodies/embeds.ts";
import { respelt } from "../bodies/links.ts";
import { textAt } from "../old/data.ts";
import {
  addressOf,
  fileOfUrl,
  type OldFile,
  type OldSite,
  outputInBundle,
  rootedUrl,
  wasPublic,
} from "../old/site.ts";
import { PICTURE } from "../partials/given.ts";
import { isWebUrl } from "../urls.ts";
import { matchingId } from "./headings.ts";
import type { ProjectLayout } from "./layout.ts";
import type { Placed } from "./routes.ts";

/** A page or a list, with its place in the project if it has a file there. */
interface PageTarget {
  readonly url: string;
  readonly placed?: Placed;
}

/** A file, and its path in the project. A spare one is copied only once something links to it. */
interface FileTarget {
  readonly file: OldFile;
  readonly path: string;
  readonly isSpare?: boolean;
}

type OldLinkTarget = PageTarget | FileTarget;

/** Follows links by the old site's rules, and respells those that tino would follow elsewhere. */
export class Links {
  private readonly bySource = new Map<string, OldLinkTarget>();
  private readonly byOutput = new Map<string, OldLinkTarget>();
  /** The same in folded case, as some hosts and file systems match. */
  private readonly byFoldedOutput = new Map<string, OldLinkTarget>();
  /** By a path from the base with one parameter, such as `?p=123`. */
  private readonly byQuery = new Map<string, OldLinkTarget>();
  private readonly picturesByName = new Map<string, FileTarget[]>();
  private readonly address: URL;

  /** `idsOf` gives the ids on a page. */
  constructor(
    private readonly site: OldSite,
    private readonly layout: ProjectLayout,
    private readonly idsOf: (page: Placed) => readonly string[],
  ) {
    this.address = addressOf(site);
    for (const placed of layout.placed.filter(({ page }) => wasPublic(page))) {
      const { url, aliases } = placed.page;
      for (const alias of aliases.filter((it) => !it.includes("?"))) {
        this.serve(fileOfUrl(rootedUrl(alias)), { url, placed });
      }
    }
    for (const file of site.spareFiles ?? []) {
      this.addFile({ file, path: `static/${file.path}`, isSpare: true }, file.path);
    }
    const { lists = [], termLists: terms = [], laterPages = [], feeds } = site;
    for (const { url } of [...lists, ...terms, ...laterPages, { url: "/" }]) {
      this.serve(fileOfUrl(url), { url });
    }
    for (const { url } of feeds) {
      this.serve(url.endsWith("/") ? fileOfUrl(url) : url.slice(1), { url });
    }
    for (const { url, document } of site.pages) this.bySource.set(toNfc(document.source), { url });
    for (const [path, file] of layout.copies) {
      this.addFile({ file, path }, path.startsWith("static/") ? file.path : undefined);
    }
    for (const placed of layout.placed) {
      const { url, document, bundle = [] } = placed.page;
      this.bySource.set(toNfc(document.source), { url, placed });
      if (!wasPublic(placed.page)) continue;
      this.serve(fileOfUrl(url), { url, placed });
      for (const file of bundle) {
        const path = `${directoryOf(placed.path)}/${file.path}`;
        this.serve(outputInBundle(url, file), { file, path });
      }
    }
    const moves = layout.placed.flatMap(({ page }) =>
      page.aliases.map((url) => ({ url: rootedUrl(url), to: page.url }))
    );
    for (const { url, to } of [...moves, ...site.redirects ?? []]) {
      const [path, query] = splitSuffix(url);
      const target = (isLocal(to) && this.atUrl(to.slice(1))) || undefined;
      if (query && target) this.byQuery.set(`${path.slice(1)}${query}`, target);
      if (!query && !this.atUrl(path.slice(1))) this.serve(fileOfUrl(path), target ?? { url });
    }
  }

  private serve(output: string, target: OldLinkTarget): void {
    this.byOutput.set(toNfc(output), target);
    this.byFoldedOutput.set(caseFold(output), target);
  }

  private addFile(target: FileTarget, output: string | undefined): void {
    this.bySource.set(toNfc(target.file.source), target);
    if (output === undefined) return;
    this.serve(output, target);
    if (PICTURE.test(output)) {
      getOrInsert(this.picturesByName, nameOf(output), () => []).push(target);
    }
  }

  /** A link's path from the site's base, as a browser on the old page followed it. */
  private served(path: string, from: Placed): string {
    const below = path.startsWith("/") ? belowBase(path, this.address.pathname) : undefined;
    return resolvePath(below === undefined ? path : `/${below}`, from.page.url.slice(1));
  }

  private atUrl(path: string, table = this.byOutput): OldLinkTarget | undefined {
    const forms = [path, fileOfUrl(`/${path}`), fileOfUrl(`/${path}/`)];
    return forms.map((form) => table.get(form)).find(Boolean);
  }

  /** Themes and shortcodes put a directory before a picture's name, and that work is gone. */
  private pictureNamed(path: string, { page, stem }: Placed): OldLinkTarget | undefined {
    const ending = `/${resolvePath(path, "")}`;
    const all = this.picturesByName.get(nameOf(ending))?.filter((it) => it.path.endsWith(ending));
    if (all?.length === 1) return all[0];
    const clues = [
      textAt(page.data, "media_subpath", "img_path"),
      nameOf(stem),
      nameOf(page.url.replace(/\/$/, "")),
    ];
    return all?.find((it) => clues.some((clue) => clue && it.path.includes(clue)));
  }

  /** What a link leads to by any rule but the browser's. */
  private byOtherRules(path: string, from: Placed): OldLinkTarget | undefined {
    const { page } = from;
    const named = this.site.findSource?.(decodeLeniently(path), page) ?? "";
    const fromTop = this.atUrl(resolvePath(path, ""));
    return this.bySource.get(resolvePath(path, page.document.source)) ??
      this.bySource.get(toNfc(named)) ??
      this.atUrl(caseFold(this.served(path, from)), this.byFoldedOutput) ??
      (path.includes("/") || PICTURE.test(path) ? fromTop : undefined) ??
      this.pictureNamed(path, from) ?? this.listAt(this.served(path, from));
  }

  /** The new list of a tag, or the page whose URL has no final slash. */
  private listAt(path: string): OldLinkTarget | undefined {
    const url = this.layout.terms.meantBy(path);
    return url ? { url } : this.atUrl(path.replace(/(?<=.)\/$/, ""));
  }

  private follow(path: string, from: Placed): { target?: OldLinkTarget; isServed: boolean } {
    const served = this.atUrl(this.served(path, from));
    const target = served ?? this.byOtherRules(path, from);
    // A draft must not bring a file into the open.
    const isLost = target && "file" in target && target.isSpare &&
      !(wasPublic(from.page) && this.layout.publish(target.file));
    return { target: isLost ? undefined : target, isServed: served !== undefined };
  }

  /** Whether a link leads to a page or a file. */
  finds(url: string, from: Placed): boolean {
    return this.follow(splitSuffix(url)[0], from).target !== undefined;
  }

  private isOwn(url: URL | null): url is URL {
    return isWebUrl(url) && hostOf(url) === hostOf(this.address);
  }

  /**
   * Hosted blogs link to themselves by whole addresses, or by a query such as `?p=123`. This gives
   * the local form of such a link, if the new site has what it leads to.
   */
  private asLocal(url: string, from: Placed): string | undefined {
    if (isLocal(url) && !url.includes("?") || /^(?:#|$)/.test(url)) return undefined;
    const here = new URL(encodePath(from.page.url.slice(1)), this.address);
    const address = URL.parse(url.replaceAll("&amp;", "&"), here);
    if (!this.isOwn(address)) return undefined;
    const { pathname, search, hash } = address;
    if (belowBase(pathname, this.address.pathname) === undefined) return undefined;
    const path = this.served(pathname, from);
    const queried = Array.from(
      address.searchParams,
      ([key, value]) => this.byQuery.get(`${path.replace(/^index\.php$/, "")}?${key}=${value}`),
    ).find(Boolean);
    // An unknown query at the root names some other page than the home page.
    if (!queried && search && path === "") return undefined;
    const target = queried ?? this.atUrl(path) ?? this.atUrl(path.replace(/\/$/, ""));
    if (!target) return undefined;
    if ("file" in target) return this.relink(`/${linkTarget(encodePath(path))}${hash}`, from);
    if (target.placed && !wasPublic(target.placed.page)) return undefined;
    return linkTarget(encodePath(target.url)) + this.withHeading(hash, target.placed);
  }

  /** The link to a cover. It is local if it can be, so that tino makes thumbnails of it. */
  relinkCover(url: string, from: Placed): string {
    return this.asLocal(url, from) ?? this.relink(url, from);
  }

  /** A link as it must be written in the new site. */
  relink(url: string, from: Placed): string {
    if (isLocal(url) && url.includes("\\")) {
      // A backslash is Markdown's escape, as in `a\_b.png`, or else the slash of a path from Windows.
      const unescaped = url.replace(/\\(?=[_()])/g, "");
      const readings = [unescaped, url].map((it) => it.replaceAll("\\", "/"));
      const meant = readings.find((it) => this.finds(it, from));
      return meant === undefined ? url : this.relink(meant, from);
    }
    const [path, suffix] = splitSuffix(url);
    const exact = this.site.urlsFrom === "export" || this.site.urlsFrom === "pages";
    const local = exact ? this.asLocal(url, from) : undefined;
    if (local) return local;
    if (path === "") return this.withHeading(suffix, from);
    if (!isLocal(path)) {
      const address = URL.parse(path, this.address);
      const { target, isServed } = this.isOwn(address) ? this.follow(address.pathname, from) : {};
      if (target && "file" in target && !isServed && !exact) {
        return this.toFile(path, target, from, false) + suffix;
      }
      return path + this.withHeading(suffix, target && "url" in target ? target.placed : undefined);
    }
    const { target, isServed } = this.follow(path, from);
    if (!target) return url;
    if ("file" in target) return this.toFile(path, target, from, isServed) + suffix;

    const { placed } = target;
    const ending = this.withHeading(suffix, placed);
    // tino would lead to the reader's own translation, whose headings have other ids.
    if (placed && suffix.includes("#") && from.page.language && !placed.page.language) {
      const source = placed.path.slice("content".length, -"md".length);
      return `${linkTarget(source)}${this.site.values[0].language}.md${ending}`;
    }
    const isBeside = !path.startsWith("/") && resolvePath(path, from.path) === placed?.path;
    const isKept = isBeside || isServed && !this.isShadowed(path, from);
    return (isKept ? path : linkTarget(encodePath(target.url))) + ending;
  }

  /** Whether tino, which looks beside a post's file first, would find another page there. */
  private isShadowed(path: string, from: Placed): boolean {
    const beside = resolvePath(path, from.path.slice("content/".length));
    return beside !== this.served(path, from) && !path.startsWith("/") && !/\.\w+$/.test(path);
  }

  private toFile(path: string, target: FileTarget, from: Placed, isServed: boolean): string {
    const isStatic = target.path.startsWith("static/");
    const isBeside = !path.startsWith("/") && resolvePath(path, from.path) === toNfc(target.path);
    // tino writes a bundle's files once, and not for each language.
    const hasStayed = isStatic || !from.page.language && from.page.url.endsWith("/");
    if (isBeside || isServed && hasStayed) return path;
    const way = isStatic
      ? target.path.slice("static".length)
      : wayBetween(directoryOf(from.path), target.path);
    return linkTarget(way.replace(/[%?#]/g, encodeURIComponent));
  }

  private withHeading(suffix: string, target: Placed | undefined): string {
    const [query, fragment] = suffix.split("#");
    const id = fragment && target && matchingId(decodeLeniently(fragment), this.idsOf(target));
    return id && id !== decodeLeniently(fragment) ? `${query}#${id}` : suffix;
  }

  /** Markdown, whose code is marked, with its links respelt. */
  inText(text: string, from: Placed): string {
    // To follow a link can publish a file, and a comment must not do that.
    return outsideComments(
      text,
      (part) => respelt(part, (url) => this.relink(url, from), (url) => this.finds(url, from)),
    );
  }
}

function wayBetween(directory: string, path: string): string {
  const [from, to] = [directory.split("/"), path.split("/")];
  const shared = from.findIndex((name, at) => name !== to[at]);
  const depth = shared < 0 ? from.length : shared;
  return "../".repeat(from.length - depth) + to.slice(depth).join("/");
}
