// Which of a Jekyll site's files are posts, pages, feeds or plain files, and which it never read.
import { directoryOf, HTML, joinPath, nameOf } from "../../../base/paths.ts";
import { listAt, switchAt, textAt } from "../../old/data.ts";
import { readDocument } from "../../old/document.ts";
import {
  type OldFile,
  type OldPage,
  type OldRedirect,
  wasPublic,
  withoutExtension,
} from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { isBuildFile, OTHER_MARKUP, REPOSITORY_DOCUMENT } from "../common.ts";
import { unlessLocked } from "../privacy.ts";
import { collectionsIn, type JekyllConfig } from "./config.ts";
import { DATED_NAME, type Membership, readPage, readPost } from "./pages.ts";
import { expand, fileUrl } from "./urls.ts";

const POSTS_FOLDER = /^(?<above>(?:.*?\/)??)_(?<type>posts|drafts)\/(?<within>.*)$/;
const REFRESH = /http-equiv=["']?refresh["']?\s+content=["']0\s*;\s*url='?([^"']*)/i;
const LISTS_POSTS = /\b(?:site\.(?:posts|tags|categories)|paginator\.)/;

/** The headings and labels of a list are shorter than this. */
const SHORTEST_PROSE = 200;

/** A page's own words: not its markup, its Liquid, or what that repeats. */
export function ownTextOf({ document: { body } }: OldPage): string {
  return body.replace(/\{%-?\s*for\b[^]*\{%-?\s*endfor\s*-?%\}/, "")
    .replace(/<(script|style)\b[^]*?<\/\1>|\{%-?\s*comment[^]*?endcomment\s*-?%\}/g, "")
    .replace(/\{[{%][^]*?[}%]\}|<!--[^]*?-->|<[^>]*>/g, "").replace(/\s+/g, " ").trim();
}

const hasProse = (page: OldPage): boolean => ownTextOf(page).length >= SHORTEST_PROSE;

/** A page that is a feed, with the Liquid that makes it. */
export interface FeedTemplate {
  readonly url: string;
  readonly text: string;
}

/** The files of a site, sorted by what they become. */
export class SortedFiles {
  readonly pages: OldPage[] = [];
  /** The HTML pages that only list posts. */
  readonly listPages: OldPage[] = [];
  readonly files: OldFile[] = [];
  readonly spareFiles: OldFile[] = [];
  readonly feeds: FeedTemplate[] = [];
  readonly redirects: OldRedirect[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly config: JekyllConfig,
    private readonly now: number,
  ) {}

  /** Sorts a file, given its path from the site's source folder. */
  async add(path: string): Promise<void> {
    const { config } = this;
    const source = joinPath(config.source, path);
    const home = cleanPath(textAt(config.data, "collections_dir") ?? "");
    // With `collections_dir`, Jekyll looks for posts and collections nowhere else.
    const start = joinPath(home, "");
    const inHome = path.startsWith(start) ? path.slice(start.length) : "";
    const post = POSTS_FOLDER.exec(inHome)?.groups;
    const [top, ...rest] = inHome.split("/");
    const collection = top.startsWith("_") &&
      collectionsIn(config.data.collections).get(top.slice(1));

    if (post && (post.above === "" || config.reads(post.above.slice(0, -1)))) {
      const { type, within, above } = post;
      if (!config.reads(path, directoryOf(path)) || /^[._#~]/.test(within)) return;
      const folders = above.split("/").filter(Boolean);
      await this.addPost(source, { type, within, path: inHome, folders });
    } else if (collection) {
      const within = rest.join("/");
      if (!switchAt(collection, "output") || !config.reads(inHome, top)) return;
      if (this.tree.hasFrontMatter(source)) {
        await this.addPost(source, { type: top.slice(1), within, path: inHome, folders: [] });
      } else {
        const url = fileUrl(config.templateFor(top.slice(1)), top.slice(1), within);
        this.files.push({ source, path: url.slice(1) });
      }
    } else if (config.reads(path) && !isBuildFile(path)) await this.addOther(source, path);
  }

  /** Whether a file is in a language that pages are written in. */
  private isPage(path: string): boolean {
    return this.config.isMarkdown(path) || HTML.test(path) || OTHER_MARKUP.test(path);
  }

  private async addPost(source: string, membership: Membership): Promise<void> {
    const { tree, config } = this;
    const isDated = DATED_NAME.test(withoutExtension(nameOf(source)));
    if (!this.isPage(source)) {
      if (tree.hasFrontMatter(source)) {
        tree.note(source, "left behind: it is not Markdown");
      } else if (config.uses("jekyll-postfiles")) {
        this.spareFiles.push({ source, path: `assets/posts/${membership.within}` });
      }
      return;
    }
    // Jekyll skips a post whose name has no date.
    const type = membership.type === "posts" && !isDated ? "drafts" : membership.type;
    const document = await readDocument(tree, source);
    if (document) this.addPage(readPost(document, { ...membership, type }, config, this.now));
  }

  private layoutOf({ data }: OldPage): string {
    return this.tree.text(joinPath(this.config.source, `_layouts/${textAt(data, "layout")}.html`));
  }

  /** Where a page only sent its readers on to, by jekyll-redirect-from or by its layout. */
  private targetOf(page: OldPage): string | undefined {
    const { data, url } = page;
    const layout = this.layoutOf(page);
    const html = REFRESH.test(layout) && this.config.render(layout, { page: { ...data, url } });
    const to = listAt(data, "redirect_to")[0] ?? REFRESH.exec(html || "")?.[1].trim();
    return wasPublic(page) && to ? to : undefined;
  }

  /** Readers never saw the text of a page that redirects. */
  private addPage(page: OldPage): void {
    const to = this.targetOf(page);
    if (to) this.redirects.push(...[page.url, ...page.aliases].map((url) => ({ url, to })));
    if (!to) this.pages.push(unlessLocked(page, this.tree));
    else if (page.document.body.trim()) this.pages.push({ ...page, state: "draft" });
  }

  /** GitHub Pages makes pages of Markdown without front matter, and an index of a README. */
  private pathAsPage(source: string, path: string): string | undefined {
    const { tree, config } = this;
    if (tree.hasFrontMatter(source)) return path;
    const isOptional = config.isGitHubPages || config.uses("jekyll-optional-front-matter");
    if (!isOptional || !config.isMarkdown(path)) return undefined;
    const indexes = ["md", "html", "markdown"].map((it) =>
      joinPath(directoryOf(source), `index.${it}`)
    );
    if (/^readme\./i.test(nameOf(path)) && !tree.first(...indexes)) {
      return joinPath(directoryOf(path), "index.md");
    }
    return REPOSITORY_DOCUMENT.test(path) ? undefined : path;
  }

  private async addOther(source: string, path: string): Promise<void> {
    const { tree, config } = this;
    const pagePath = this.pathAsPage(source, path);
    if (!pagePath) {
      if (!config.isMarkdown(path) || !REPOSITORY_DOCUMENT.test(path)) {
        this.files.push({ source, path });
      }
      return;
    }
    const document = await readDocument(tree, source);
    if (!document) return;
    const page = readPage(document, pagePath, config);
    const { body, data } = document;
    const template = body + this.layoutOf(page);
    const isText = this.isPage(path) && !HTML.test(path) && !/\.(?:txt|json|xml)$/.test(page.url);
    if (isText) this.addPage(page);
    else if (page.state === "draft") {
      if (HTML.test(path) && !LISTS_POSTS.test(body)) this.addPage(page);
    } else if (/<(?:rss|feed)\b|jsonfeed\.org/.test(template)) {
      this.feeds.push({ url: expand(textAt(data, "permalink") ?? path, {}), text: template });
    } else if (!HTML.test(path)) {
      const text = /\{[{%]/.test(body) ? undefined : body;
      if (text?.trim()) this.files.push({ source, path: textAt(data, "permalink") ?? path, text });
      else if (!/\.(?:css|js)$|^(?:sitemap\.xml|robots\.txt)$/.test(path)) {
        tree.note(source, "left behind: it is a Liquid template");
      }
    } else if (this.isList(page)) {
      if (hasProse(page)) tree.note(source, "left out its own text, as it is now a list of posts");
      this.listPages.push(page);
    } else this.addPage(page);
  }

  /** Whether an HTML page is there to list posts. One about the author may name a few too. */
  private isList(page: OldPage): boolean {
    const { body } = page.document;
    if (body.trim() === "") return !this.targetOf(page);
    if (!LISTS_POSTS.test(body)) return false;
    const namesSome = page.url !== "/" && /\{%[^%]*\blimit *:/.test(body) && hasProse(page);
    return !namesSome;
  }
}
