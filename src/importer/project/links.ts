// Links that would not lead to the same place in the new site.
import { caseFold, directoryOf, toNfc } from "../../base/paths.ts";
import {
  belowBase,
  decodeLeniently,
  encodePath,
  isLocal,
  resolvePath,
  splitSuffix,
} from "../../base/urls.ts";
import { linkTarget } from "../bodies/embeds.ts";
import { fileOfUrl, type OldFile, type OldSite, wasPublic } from "../old/site.ts";
import type { Layout } from "./layout.ts";
import type { Placed } from "./routes.ts";

const LINK = new RegExp(
  [
    String.raw`(?<=\]\(\s*)(?:<[^<>\n]+>|(?:[^\s()<]|\([^\s()]*\))+)`,
    String.raw`(?<=^[ >]*\[(?!\^)[^\]\n]+\]:[ \t]*)\S+`,
    String.raw`(?<=\s(?:src|href|poster|data)=")[^"\n]+`,
    String.raw`(?<=\s(?:src|href|poster|data)=')[^'\n]+`,
  ].join("|"),
  "gm",
);

/** What a link leads to: a page, or a file with its path in the project. */
type Target = Placed | { readonly file: OldFile; readonly path: string };

/** Follows links by the old site's rules, and respells those that tino would follow elsewhere. */
export class Links {
  private readonly bySource = new Map<string, Target>();
  private readonly byOutput = new Map<string, Target>();
  private readonly spares: Map<string, OldFile>;
  private readonly address: URL;

  /** `idsOf` gives the ids on a page. */
  constructor(
    private readonly site: OldSite,
    private readonly layout: Layout,
    private readonly idsOf: (page: Placed) => readonly string[],
  ) {
    this.address = new URL(site.address.replace(/\/?$/, "/"), "https://site.invalid");
    this.spares = new Map(
      site.spareFiles?.flatMap((it) => [[it.path, it], [it.source, it]] as const),
    );
    for (const [path, file] of layout.copies) {
      this.bySource.set(toNfc(file.source), { file, path });
      if (path.startsWith("static/")) this.byOutput.set(toNfc(file.path), { file, path });
    }
    for (const placed of layout.placed) {
      const { url, document, bundle = [] } = placed.page;
      this.bySource.set(toNfc(document.source), placed);
      if (!wasPublic(placed.page)) continue;
      this.byOutput.set(fileOfUrl(url), placed);
      for (const file of bundle) {
        const target = { file, path: `${directoryOf(placed.path)}/${file.path}` };
        this.byOutput.set(`${url.replace(/\/$|\.html$/, "")}/${file.path}`.slice(1), target);
      }
    }
  }

  /** A link's path from the site's base, as a browser on the old page followed it. */
  private served(path: string, from: Placed): string {
    const belowOldBase = path.startsWith("/") ? belowBase(path, this.address.pathname) : undefined;
    return resolvePath(
      belowOldBase === undefined ? path : `/${belowOldBase}`,
      from.page.url.slice(1),
    );
  }

  private atUrl(path: string): Target | undefined {
    const forms = [path, fileOfUrl(`/${path}`), fileOfUrl(`/${path}/`)];
    return forms.map((form) => this.byOutput.get(form)).find(Boolean);
  }

  /** What a link leads to by any rule but the browser's. */
  private bySources(path: string, from: Placed): Target | undefined {
    const { page } = from;
    const beside = resolvePath(path, page.document.source);
    const fromTop = resolvePath(path, "");
    const named = this.site.findSource?.(decodeLeniently(path), page) ?? "";
    const found = this.bySource.get(beside) ?? this.bySource.get(toNfc(named));
    if (found) return found;
    const spare = [this.served(path, from), beside, fromTop].map((it) => this.spares.get(it)).find(
      Boolean,
    );
    if (spare && this.layout.publish(spare)) return { file: spare, path: `static/${spare.path}` };
    // Themes and shortcodes often take a file's path from the site's root.
    const rooted = this.byOutput.get(fromTop);
    return rooted && "file" in rooted ? rooted : undefined;
  }

  /** Whether a link leads to a page or a file. */
  finds(url: string, from: Placed): boolean {
    const [path] = splitSuffix(url);
    return (this.atUrl(this.served(path, from)) ?? this.bySources(path, from)) !== undefined;
  }

  /** A link as it must be written in the new site. */
  relink(url: string, from: Placed): string {
    const [path, suffix] = splitSuffix(url);
    if (path === "") return this.withHeading(suffix, from);
    if (!isLocal(path)) {
      const address = URL.parse(path);
      const isOwn = address?.host === this.address.host;
      return path +
        this.withHeading(
          suffix,
          isOwn ? this.atUrl(this.served(address.pathname, from)) : undefined,
        );
    }
    const served = this.atUrl(this.served(path, from));
    const target = served ?? this.bySources(path, from);
    if (!target) return url;
    const ending = this.withHeading(suffix, target);
    // tino looks beside the post first, and then follows the link as a browser does.
    const beside = resolvePath(path, from.path);
    const isBeside = !path.startsWith("/") && beside === toNfc(target.path);
    const isMoved = "file" in target && !target.path.startsWith("static/") &&
      !from.page.url.endsWith("/");
    if (isBeside || served && !isMoved) return path + ending;
    if ("page" in target) return linkTarget(encodePath(target.page.url)) + ending;
    const way = target.path.startsWith("static/")
      ? target.path.slice("static".length)
      : wayBetween(directoryOf(from.path), target.path);
    return linkTarget(way.replace(/[%?#]/g, encodeURIComponent)) + ending;
  }

  /** Generators make ids of headings by different rules, which agree on the letters and digits. */
  private withHeading(suffix: string, target: Target | undefined): string {
    const [query, fragment] = suffix.split("#");
    if (!fragment || !target || !("page" in target)) return suffix;
    const ids = this.idsOf(target);
    const wanted = decodeLeniently(fragment);
    if (ids.includes(wanted)) return suffix;
    const id = ids.find((it) => lettersOf(it) === lettersOf(wanted));
    return id && lettersOf(id) ? `${query}#${id}` : suffix;
  }

  /** Markdown, whose code is marked, with its links respelt. */
  inText(text: string, from: Placed): string {
    return text.replace(LINK, (written) => {
      const url = written.replace(/^<(.*)>$/, "$1");
      const relinked = url.includes("\0") ? url : this.relink(url, from);
      return relinked === url ? written : relinked;
    });
  }
}

function lettersOf(id: string): string {
  return caseFold(id).normalize("NFD").replace(/[^\p{L}\p{N}]/gu, "");
}

function wayBetween(directory: string, path: string): string {
  const [from, to] = [directory.split("/"), path.split("/")];
  const shared = from.findIndex((name, at) => name !== to[at]);
  const depth = shared < 0 ? from.length : shared;
  return "../".repeat(from.length - depth) + to.slice(depth).join("/");
}
