import { isWithin } from "../base/is_within.ts";
import type { Build } from "../generator/generator.ts";
import { hash } from "../base/hash.ts";
import type { HostRules } from "../formats/hosts/rules.ts";
import { type Host, route } from "../formats/hosts/route.ts";
import { ancestorsOf, directoryOf, HTML, joinPath, nameOf, toNfc } from "../base/paths.ts";
import { Spellings } from "../base/spellings.ts";
import { belowBase, decodeLeniently } from "../base/urls.ts";

/**
 * What a tab is showing, as three hashes. A tab compares the view that came with its page to the
 * server's, so no change can slip by between a page load and a connection, or across a restart.
 */
export interface View {
  /**
   * The page's HTML, without the suffixes in its style sheets' names. An edit to CSS thus leaves
   * this hash as it is, and needs no reload.
   */
  readonly page: string;
  /** The site's style sheets. */
  readonly styles: string;
  /** The site's other files that a page may load. */
  readonly assets: string;
}

const NEVER_LOADED_BY_A_PAGE = /\.html?$|(?:^|\/)(?:index|sitemap[-\d]*)\.xml$|^_redirects$/i;
/**
 * The files of the search index. They are rewritten a moment after each edit, and must not cause a
 * reload, since the search script finds the new ones by itself.
 */
const SEARCH_INDEX = /^search\/(?:index\.json$|terms\/|text\/)/;
const NO_RULES: HostRules = { redirects: [], headers: [] };

/** An output directory, served as its host would serve it. */
export class Preview implements Host {
  readonly rules: HostRules;
  private readonly plainNames = new Map<string, string>();
  private readonly outputs = new Set<string>();
  private readonly digests: Omit<View, "page">;

  /** Without a build, it serves whatever an earlier run left in the directory. */
  constructor(
    private readonly directory: string | undefined,
    readonly base: string,
    build?: Build,
  ) {
    this.rules = build?.plan.host.rules ?? NO_RULES;
    for (const [plain, busted] of build?.plan.assets.busted ?? []) {
      this.plainNames.set(nameOf(busted), nameOf(plain));
    }
    let [styles, assets] = ["", ""];
    for (const { path, hash } of build?.records ?? []) {
      this.outputs.add(path);
      if (SEARCH_INDEX.test(path)) continue;
      if (/\.css$/i.test(path)) styles += path + hash;
      else if (!NEVER_LOADED_BY_A_PAGE.test(path)) assets += path + hash;
    }
    this.digests = { styles: hash(styles), assets: hash(assets) };
  }

  /** The real path and the details of a file, if it is one and lies in the output. */
  locate(path: string): { file: string; info: Deno.FileInfo } | undefined {
    if (this.directory === undefined) return undefined;
    try {
      const file = Deno.realPathSync(`${this.directory}/${path}`);
      const info = Deno.statSync(file);
      if (!info.isFile || !isWithin(file, this.directory)) return undefined;
      // A host tells `/BLOG/A.html` from `/blog/a.html`, though this disk may not.
      const isSpeltRight = this.outputs.has(path) ||
        toNfc(new Spellings(this.directory).storedPath(path)) === path;
      return isSpeltRight ? { file, info } : undefined;
    } catch {
      return undefined;
    }
  }

  readonly has = (path: string): boolean => !!this.locate(path);

  /** The `404.html` nearest above a URL. */
  notFoundPage(url: URL): string | undefined {
    const path = decodeLeniently(belowBase(url.pathname, this.base) ?? "");
    return [...ancestorsOf(directoryOf(path)), ""].map((up) => joinPath(up, "404.html")).find(
      this.has,
    );
  }

  /** The bytes of a page; none if there is no such file. */
  read(path: string | undefined): Uint8Array {
    const found = path === undefined ? undefined : this.locate(path);
    return found ? Deno.readFileSync(found.file) : new Uint8Array();
  }

  /** The view of a page with these bytes. */
  viewOf(bytes: Uint8Array): View {
    const plain = (name: string): string => this.plainNames.get(decodeLeniently(name)) ?? name;
    const html = new TextDecoder().decode(bytes)
      .replace(/<link\b[^<>]*>/gi, (tag) => tag.replace(/(?<=[/"'=])[^/"'=]+\.css/gi, plain));
    return { page: hash(html), ...this.digests };
  }

  /** The view that a tab at a URL would have if it were loaded now. */
  viewAt(url: URL): View {
    const answer = route(url, this);
    if (answer.kind === "redirect") return { ...this.digests, page: "moved" };
    const isPage = answer.kind === "file" && HTML.test(answer.path);
    return this.viewOf(this.read(isPage ? answer.path : this.notFoundPage(url)));
  }
}
