// Chooses the old pages of each kind, and has a template worked out for each.
import { commonest } from "../../base/collections.ts";
import { fileOfUrl } from "../old/site.ts";
import { titleOf } from "../project/categories.ts";
import { listPageUrls } from "../project/list_pages.ts";
import type { Section } from "../project/sections.ts";
import { withOptionalDate } from "./infer/guards.ts";
import { withOnePagedLoop } from "./infer/own_posts.ts";
import { Inference } from "./infer/inference.ts";
import { type ListPage, pageScope, postScope, type Seen } from "./infer/scope.ts";
import { SiteWide } from "./infer/site_wide.ts";
import type { Keys } from "./keys.ts";
import type { Known, Post } from "./known.ts";
import { holds, identityOf, type Node } from "./nodes.ts";
import { BODY, LIST_TEXT, type Sample, type Samples, spread } from "./samples.ts";

/** This many pages of a kind are enough to show what varies, and keep a large site quick. */
const MOST_POSTS = 40;
const MOST_LISTS = 12;

/** A section's list is read further, since what its entries show may become keys of the posts. */
const MOST_PAGES_OF_A_LIST = 100;

const OWN_LOOP = /^each items /;
const NOT_FOUND = /\b404\b|not-found/;

/** A template from `<html>` down, and its file in the project. */
export interface Template {
  readonly path: string;
  readonly root: Node;
}

/** The template that pages of text share with the search page and the like. */
export const PAGE = "partials/page.html";

/** Old pages, by the posts that they show. */
type Models = ReadonlyMap<Post, Sample>;

/** The pages that have their text in the most usual place. Others had a design of their own. */
function usualOf(models: Models): Models {
  const path = commonest(models.values().map(({ bodyPath }) => bodyPath));
  return new Map([...models].filter(([, { bodyPath }]) => bodyPath === path));
}

/** The templates of the old design. */
export class Design {
  /** By the kind of page: `post`, `page`, `home`, `list`, `archive`, a key such as `tags`… */
  readonly templates = new Map<string, Template>();
  /** The posts whose pages gave the main template. */
  readonly models: Models;
  private readonly sampled: Models;
  /** The `textPathOf` each post and page that a template was made from. */
  private readonly textPaths = new Set<string | undefined>();
  private readonly inference: Inference;

  constructor(
    private readonly known: Known,
    private readonly samples: Samples,
    private readonly keys: Keys,
  ) {
    const ofEachSection = known.project.layout.sections.flatMap(({ name }) =>
      spread(known.postsOf(name), 5)
    );
    this.sampled = this.read([...new Set([...spread(known.posts, MOST_POSTS), ...ofEachSection])]);
    this.models = usualOf(this.sampled);
    const front = samples.read("/") ?? samples.read(known.site.lists?.[0]?.url ?? "/");
    this.inference = new Inference(known, keys, new SiteWide([...this.models.values()], front));
    if (this.models.size === 0) return;
    this.addPosts();
    const plain = known.pages.filter(({ page }) => !NOT_FOUND.test(page.url));
    const pages = usualOf(this.read(spread(plain, MOST_LISTS)));
    const page = pages.size > 0 ? this.ofTexts(pages) : this.templates.get("post")!.root;
    this.templates.set("page", { path: PAGE, root: withOptionalDate(page) });
    this.add("home", "index.html", this.pagesOf("/", { isStatic: true }, MOST_PAGES_OF_A_LIST));
    this.addSectionLists();
    this.addTermLists();
    this.addIndexes();
    keys.dropUnused(Array.from(this.templates.values(), ({ root }) => root));
  }

  /** The elements that varied in no known way, and are not in the templates. */
  get leftOut(): string[] {
    return [...this.inference.leftOut];
  }

  private read(posts: readonly Post[]): Models {
    return new Map(posts.flatMap((post) => {
      const sample = this.samples.read(post.page.url, BODY);
      return sample?.bodyPath ? [[post, sample] as const] : [];
    }));
  }

  /** The URLs of the posts and pages that held their text in a way that no template does. */
  get unmatched(): string[] {
    const { known } = this;
    const paths = [...this.textPaths].filter((path) => path !== undefined);
    return known.postsAndPages.filter((post) => {
      const own = known.textPathOf(post);
      return own && !NOT_FOUND.test(post.page.url) && post.page.url !== "/" &&
        !paths.some((path) => own.startsWith(path));
    }).map(({ page }) => page.url);
  }

  private ofTexts(models: Models): Node {
    for (const post of models.keys()) this.textPaths.add(this.known.textPathOf(post));
    return this.inference.template(Array.from(models, ([post, sample]) => {
      return { it: sample.root, scope: postScope(post, sample, this.known) };
    }));
  }

  /** One template for posts, and one for each section whose pages were built in another way. */
  private addPosts(): void {
    const { layout, types } = this.known.project;
    const usual = this.ofTexts(this.models);
    this.templates.set("post", { path: `static/${types.all}.page.html`, root: usual });
    for (const { name, directory } of layout.sections) {
      const own = usualOf(new Map([...this.sampled].filter(([{ page }]) => page.section === name)));
      const isOther = own.size > 1 && !this.models.has(own.keys().next().value!);
      const root = isOther ? this.ofTexts(own) : usual;
      if (isOther) {
        this.templates.set(`${directory}-post`, { path: `static/${directory}.page.html`, root });
      }
      for (const post of this.keys.areShownBy(root) ? this.known.postsOf(name) : []) {
        const sample = own.has(post) ? undefined : this.samples.read(post.page.url, BODY);
        if (sample) this.keys.read([root], [sample.root], post);
      }
    }
  }

  private pagesOf(first: string, list: Omit<ListPage, "urls" | "number">, most: number): Seen[] {
    const { known } = this;
    const urls = known.pagesOf(first);
    const hasText = known.project.layout.placed.some(({ page }) =>
      page.kind === "list" && page.url === first && page.document.body.trim()
    );
    return spread([...urls.entries()], most).flatMap(([at, url]) => {
      const it = this.samples.read(url, hasText ? LIST_TEXT : undefined)?.root;
      return it ? [{ it, scope: pageScope(url, known, { ...list, urls, number: at + 1 }) }] : [];
    });
  }

  /** Adds the template of some pages, if it has the loop that they were for. */
  private add(kind: string, file: string, pages: readonly Seen[], loop?: RegExp): void {
    if (pages.length === 0) return;
    const root = withOnePagedLoop(this.inference.template(pages), this.known);
    const general = this.templates.get("list")?.root;
    if (general && file.endsWith(".list.html") && identityOf(general) === identityOf(root)) return;
    if (!loop || holds([root], "#block", loop)) {
      this.templates.set(kind, { path: `static/${file}`, root });
    }
  }

  private listOf(section: Section): Seen[] {
    const { site, project: { layout } } = this.known;
    const [url = `/${section.directory}/`] = [
      ...site.lists ?? [],
      ...site.pages.filter(({ kind }) => kind === "list"),
    ]
      .filter((it) => it.section === section.name && !it.language).map(({ url }) => url)
      .sort((a, b) => a.length - b.length);
    const list = {
      title: titleOf(section, layout),
      total: this.known.postsOf(section.name).length,
    };
    return this.pagesOf(url, list, MOST_PAGES_OF_A_LIST);
  }

  private addSectionLists(): void {
    const { layout, types } = this.known.project;
    const general = `${types.all}.list.html`;
    for (const section of layout.sections) {
      const { directory } = section;
      const [kind, file] = this.templates.has("list")
        ? [`${directory}-list`, `${directory}.list.html`]
        : ["list", general];
      this.add(kind, file, this.listOf(section), OWN_LOOP);
    }
    // Where only the front page listed the posts, the new lists take after it.
    if (!this.templates.has("list")) this.add("list", general, this.pagesOf("/", {}, 4), OWN_LOOP);
  }

  private addTermLists(): void {
    for (const [key, terms] of Map.groupBy(this.known.terms, ({ key }) => key)) {
      const bySize = terms.toSorted((a, b) => b.posts.length - a.posts.length);
      const chosen = new Set([...bySize.slice(0, 3), ...spread(bySize, MOST_LISTS)]);
      const pages = [...chosen].flatMap((term) =>
        this.pagesOf(term.url, { term, total: term.posts.length }, 4)
      );
      this.add(key, `${this.known.project.types.all}.${key}.list.html`, pages, OWN_LOOP);
    }
  }

  /** The archive, and the pages that name all tags, all categories and so on. */
  private addIndexes(): void {
    const { site, project: { layout, types } } = this.known;
    for (const [name, url] of listPageUrls(site, layout)) {
      if (name === "search") continue;
      const [kind, loop] = name === "archive"
        ? [name, new RegExp(`^each (?:${types.all}|${types.main})(?: \\d+ paged| by |$)`)]
        : [`${name}-index`, new RegExp(`^each [\\w-]+\\.${RegExp.escape(name)}(?: sort|$)`)];
      this.add(kind, fileOfUrl(url), this.pagesOf(url, { isStatic: true }, 4), loop);
    }
  }
}
