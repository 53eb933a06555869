// Chooses the old pages of each kind, and has a template worked out for each.
import { fileOfUrl } from "../old/site.ts";
import { titleOf } from "../project/categories.ts";
import { listPageUrls } from "../project/list_pages.ts";
import { namesShown } from "./infer/guards.ts";
import { Inference } from "./infer/inference.ts";
import { type ListPage, pageScope, postScope, type Seen } from "./infer/scope.ts";
import type { Keys } from "./keys.ts";
import type { Known, Post } from "./known.ts";
import { block, commonest, descendants, type Node, replaced, wordsOf } from "./nodes.ts";
import { BODY, LIST_TEXT, type Sample, type Samples, spread } from "./samples.ts";

/** So many pages of a kind show all that varies, and keep a large site quick. */
const MOST_POSTS = 40;
const MOST_LISTS = 16;
const MOST_PAGES_OF_A_LIST = 100;

/** A template from `<html>` down, and its file in the project. */
export interface Template {
  readonly path: string;
  readonly root: Node;
}

/** What was worked out from the old pages. */
export interface Design {
  /** By the kind of page: `post`, `page`, `home`, `list`, `archive`, or a key such as `tags`. */
  readonly templates: ReadonlyMap<string, Template>;
  /** The posts whose pages gave the template. */
  readonly models: readonly Post[];
  readonly leftOut: ReadonlySet<string>;
}

/** The template that pages of text share with the search page and the like. */
export const PAGE = "partials/page.html";

function hasLoop(root: Node, pattern: RegExp): boolean {
  return descendants([root]).some(({ name, text }) => name === "#block" && pattern.test(text));
}

/** The pages that have their text in the most usual place. Others had a design of their own. */
function usualPages(posts: readonly Post[], samples: Samples): Map<Post, Sample> {
  const read = posts.flatMap((post) => {
    const sample = samples.read(post.page.url, BODY);
    return sample?.bodyPath ? [[post, sample] as const] : [];
  });
  const [path] = commonest(read.map(([, { bodyPath }]) => bodyPath));
  return new Map(read.filter(([, { bodyPath }]) => bodyPath === path));
}

/** A template in which what tells of a post's date or length shows only where there is a date. */
function undated(root: Node): Node {
  return replaced([root], (it) => {
    const names = namesShown([it]);
    const isDetail = descendants([it]).length < 40 && wordsOf(it).length < 300 &&
      !names.some((name) => /^(?:title|toc)$/.test(name)) &&
      !descendants([it]).some(({ name }) => name === "#slot" || name === "script");
    if (it.name === "head" || it.name === "script") return [it];
    return isDetail && names.some((name) => /^(?:date|updated|reading-time)$/.test(name))
      ? [block("if date", [it])]
      : undefined;
  })[0];
}

/** Works out the templates. It gives nothing if it finds none for posts. */
export function inferDesign(known: Known, samples: Samples, keys: Keys): Design | undefined {
  const { site, project: { layout, types } } = known;
  const posts = usualPages(spread(known.posts, MOST_POSTS), samples);
  if (posts.size === 0) return undefined;
  const inference = new Inference(known, keys, [...posts.values()], samples.read("/"));
  const templates = new Map<string, Template>();

  const ofText = (pages: ReadonlyMap<Post, Sample>): Node =>
    inference.template(Array.from(pages, ([post, sample]) => {
      return { it: sample.root, scope: postScope(post, sample, known) };
    }));

  function pagesOf(first: string, list: Omit<ListPage, "urls" | "number">, most: number): Seen[] {
    const urls = known.pagesOf(first);
    return spread([...urls.entries()], most).flatMap(([at, url]) => {
      const hasText = layout.placed.some(({ page }) =>
        page.kind === "list" && page.url === url && page.document.body.trim()
      );
      const it = samples.read(url, hasText ? LIST_TEXT : undefined)?.root;
      return it ? [{ it, scope: pageScope(url, known, { ...list, urls, number: at + 1 }) }] : [];
    });
  }

  /** Adds the template of some pages, if it has the loop that they were for. */
  function add(kind: string, path: string, pages: readonly Seen[], loop?: RegExp): boolean {
    const root = pages.length > 0 ? inference.template(pages) : undefined;
    if (root && (!loop || hasLoop(root, loop))) templates.set(kind, { path, root });
    return templates.has(kind);
  }

  const post = ofText(posts);
  templates.set("post", { path: `static/${types.all}.page.html`, root: post });
  for (const other of keys.names.length > 0 ? known.posts : []) {
    const sample = posts.has(other) ? undefined : samples.read(other.page.url, BODY);
    if (sample) keys.read([post], [sample.root], other);
  }

  const plain = known.pages.filter(({ page }) => !page.url.includes("404"));
  const pages = usualPages(spread(plain, MOST_LISTS), samples);
  templates.set("page", { path: PAGE, root: undated(pages.size > 0 ? ofText(pages) : post) });

  add("home", "static/index.html", pagesOf("/", { isStatic: true }, MOST_PAGES_OF_A_LIST));

  const ownLoop = /^each items /;
  const ofSections = layout.sections.flatMap((section) => {
    const old = [...site.lists ?? [], ...site.pages.filter(({ kind }) => kind === "list")]
      .filter((it) => it.section === section.name && !it.language).map(({ url }) => url);
    const [url = `/${section.directory}/`] = old.sort((a, b) => a.length - b.length);
    const list = { title: titleOf(section, layout), total: known.postsOf(section.name).length };
    return pagesOf(url, list, MOST_PAGES_OF_A_LIST);
  });
  const listPath = `static/${types.all}.list.html`;
  if (!add("list", listPath, ofSections, ownLoop)) {
    add("list", listPath, pagesOf("/", {}, 4), ownLoop);
  }

  for (const [key, terms] of Map.groupBy(known.terms, ({ key }) => key)) {
    const bySize = terms.toSorted((a, b) => b.posts.length - a.posts.length);
    const chosen = new Set([...bySize.slice(0, 4), ...spread(bySize, MOST_LISTS)]);
    const lists = [...chosen].flatMap((term) =>
      pagesOf(term.url, { term, total: term.posts.length }, 4)
    );
    add(key, `static/${types.all}.${key}.list.html`, lists, ownLoop);
  }

  for (const [name, url] of listPageUrls(site, layout)) {
    if (name === "search") continue;
    const [kind, loop] = name === "archive"
      ? [name, new RegExp(`^each (?:${types.all}|${types.main})(?: \\d+ paged| by |$)`)]
      : [`${name}-index`, new RegExp(`^each [\\w-]+\\.${RegExp.escape(name)}(?: sort|$)`)];
    add(kind, `static/${fileOfUrl(url)}`, pagesOf(url, { isStatic: true }, 4), loop);
  }
  return { templates, models: [...posts.keys()], leftOut: inference.leftOut };
}
