// The values that a template would have at one place of one old page.
import { encodePath } from "../../../base/urls.ts";
import { type PostDate, readDate } from "../../../loader/dates.ts";
import { addressOf } from "../../old/site.ts";
import { titleOf } from "../../project/categories.ts";
import type { Known, Post, Term } from "../known.ts";
import { directive, hrefOf, linksOf, type Node } from "../nodes.ts";
import type { Sample } from "../samples.ts";

/** One page of a list. */
export interface ListPage {
  /** The URLs of all its pages. */
  readonly urls: readonly string[];
  readonly number: number;
  readonly term?: Term;
  readonly title?: string;
  readonly total?: number;
  /** It is a page of `static/`, such as the front page, and so has no `items`. */
  readonly isStatic?: boolean;
}

/** What a place of a page is about. */
export interface Scope {
  readonly url: string;
  /** What each directive would show, with the likelier directives first. */
  readonly values: readonly (readonly [directive: string, text: string])[];
  readonly dates: readonly (readonly [name: string, date: PostDate])[];
  /** The conditions that hold. */
  readonly facts: ReadonlySet<string>;
  readonly post?: Post;
  readonly list?: ListPage;
  /** The pages that `prev-url` and `next-url` lead to. */
  readonly prev?: string;
  readonly next?: string;
  /** The place lies in a part that every page of the site has. */
  readonly isSiteWide?: boolean;
  /** What the nearest loop goes through. */
  readonly loop?: "posts" | "terms" | "groups" | "numbers";
}

/** Something that an old page had, and what was known there. */
export interface Seen<T = Node> {
  readonly it: T;
  readonly scope: Scope;
}

/** An element's text, or one of its attributes. */
export interface Place {
  readonly element: Node;
  readonly attribute?: string;
  /** The words before the element. */
  readonly label?: string;
}

/** A text with directives. With a block's opening in `when`, the other pages get `otherwise`. */
export interface Explained {
  readonly text: string;
  readonly when?: string;
  readonly otherwise?: string;
}

/** Keys that are known in another form, or that never explain a design. */
const NOT_SHOWN =
  /^(?:title|date|updated|slug|permalink|url|aliases|layout|draft|guid|tags|image|(?:toc|comments)(?:\..*)?)$/;

function addresses(name: string, url: string | undefined, known: Known): [string, string][] {
  if (!url) return [];
  const address = addressOf(known.site).href + encodePath(url.slice(1));
  const spellings = [
    address,
    address.replace(/^https/, "http"),
    address.replace(/\/$|\.html$/, ""),
  ];
  return [
    [name, hrefOf(url)],
    ...spellings.map((it): [string, string] => [`${name}(absolute)`, it]),
    ...spellings.map((it): [string, string] => [`${name}(absolute url)`, encodeURIComponent(it)]),
    ...url === "/" ? [] : [[name, new URL(address).pathname] as [string, string]],
  ];
}

/** A post's values. Outside a loop, a bare name would fall back on the site's value. */
function ofPost(post: Post, known: Known, own: "page." | ""): Omit<Scope, "url"> {
  const { title, date, updated, values: written, lists = {} } = post.document;
  const keys = [...Object.entries(written), ...post.keys]
    .filter(([key, text]) => /^[\w.-]+$/.test(key) && !NOT_SHOWN.test(key) && text !== "")
    .filter(([key]) => !lists[key]?.some((entry) => typeof entry !== "string"))
    .sort((a, b) => Number(b[0] === "description") - Number(a[0] === "description"));
  const nameOf = (key: string): string => key === "description" ? own + key : key;
  const section = known.project.layout.sections.find(({ name }) => name === post.page.section);
  const category = section && titleOf(section, known.project.layout);
  const otherDates = keys.flatMap(([key, text]) => {
    const reading = /^\d{4}-/.test(text) && !/^last|^old-/.test(key) && readDate(text);
    return reading && "date" in reading ? [[key, reading.date] as const] : [];
  });
  return {
    post,
    values: [
      ["title", title],
      ["title(url)", encodeURIComponent(title)],
      ["title(url)", encodeURIComponent(title).replaceAll("%20", "+")],
      ...addresses("href", post.page.url, known),
      ...keys.filter(([, text]) => !/^(?:true|false)$/i.test(text)),
      ...category ? [["category-title", category] as const] : [],
    ],
    dates: [
      ...date ? [["date", date] as const] : [],
      ...updated ?? date ? [["updated", (updated ?? date)!] as const] : [],
      ...otherDates,
    ],
    facts: new Set([
      ...post.terms.map(({ key }) => key),
      ...post.document.tags.length > 0 ? ["tags"] : [],
      ...written.image ? ["cover-image", "image"] : [],
      ...keys.filter(([, text]) => !/^false$/i.test(text)).map(([key]) => nameOf(key)),
      ...updated ? ["updated"] : [],
      ...date ? ["date"] : [],
      ...category && !category.includes('"') ? [`category-title = "${category}"`] : [],
    ]),
  };
}

function ofSite(known: Known): Scope["values"] {
  const { title = "", description = "" } = known.site.values[0];
  const { all } = known.project.types;
  const totals = [...Map.groupBy(known.terms, ({ key }) => key)].map(([key, terms]) => {
    const words = [`each ${all}.${key}`, "if is-last", "index", "/if", "/each"].map(directive);
    return [words.join("").slice(1, -1), String(terms.length)] as const;
  });
  return [
    ["site.title", title],
    ["site.description", description],
    [`${all}.total`, String(known.posts.length)],
    ...totals,
  ];
}

/** Whether a node is the link to the page before or to the one after. These often look the same. */
export function sideOf(node: Node, { prev, next }: Scope): "prev" | "next" | undefined {
  const [link, other] = new Set(linksOf(node));
  return !link || other ? undefined : link === prev ? "prev" : link === next ? "next" : undefined;
}

/** The newer and the older post. The old site may have ordered them a little otherwise. */
function neighboursOf(post: Post, { root }: Sample, known: Known): (Post | undefined)[] {
  const posts = known.postsOf(post.page.section);
  const [own, at] = [posts.indexOf(post), known.posts.indexOf(post)];
  return own < 0 ? [] : [-1, 1].map((step) => {
    const near = [posts[own + step], ...[1, 2, 3].map((steps) => known.posts[at + steps * step])];
    return near.find((it) => it && linksOf(root).includes(it.page.url)) ?? near[0];
  });
}

/** The scope of a post's or a page's own page. */
export function postScope(post: Post, sample: Sample, known: Known): Scope {
  const { url, hasHeadings } = sample;
  const [prev, next] = neighboursOf(post, sample, known);
  const own = ofPost(post, known, "page.");
  const neighbours = Object.entries({ prev, next }).filter(([, it]) => it);
  return {
    ...own,
    url,
    prev: prev?.page.url,
    next: next?.page.url,
    values: [
      ...own.values,
      ...neighbours.flatMap(([side, it]) => [
        [`${side}-title`, it!.document.title] as const,
        [`${side}-url`, hrefOf(it!.page.url)] as const,
      ]),
      ...ofSite(known),
    ],
    facts: new Set([
      ...neighbours.map(([side]) => `${side}-url`),
      ...hasHeadings ? ["toc"] : [],
      ...own.facts,
    ]),
  };
}

/** The scope of a page that is about no post: a page of a list, or one such as the archive. */
export function pageScope(url: string, known: Known, list: ListPage): Scope {
  const { urls, number, term, title = "", total } = list;
  const [prev, next] = [urls[number - 2], urls[number]];
  const link = (name: string, to?: string) => to ? [[name, hrefOf(to)] as const] : [];
  const values = [
    ["list-title", term?.name ?? title] as const,
    ...link("prev-url", prev),
    ...link("next-url", next),
    ...urls.length > 1 ? [...link("first-url", urls[0]), ...link("last-url", urls.at(-1))] : [],
    ...term ? addresses("tag-url", term.url, known) : [],
    ...list.isStatic ? [] : link("feed-url", `${urls[0]}index.xml`),
    ...urls.length > 1
      ? Object.entries({ this: number, last: urls.length, prev: number - 1, next: number + 1 })
        .map(([name, n]) => [`${name}-n`, String(n)] as const)
      : [],
    ["items.total", String(total ?? "")] as const,
    ...ofSite(known),
  ];
  const facts = [
    ...prev ? ["prev-url"] : [],
    ...next ? ["next-url"] : [],
    ...urls.length > 1 ? ["last-n != 1"] : [],
  ];
  return { url, list, dates: [], prev, next, values, facts: new Set(facts) };
}

/** What one pass of a loop is about. */
export type Subject =
  | { readonly post: Post }
  | { readonly term: Term }
  | { readonly group: readonly Post[] }
  | { readonly number: number };

/** The scope of one pass of a loop. */
export function passScope(
  { url, list }: Scope,
  subject: Subject,
  { index, count }: { index: number; count: number },
  known: Known,
): Scope {
  const place = [
    ...index === count - 1 ? ["is-last"] : [],
    ...index === 0 ? ["is-first"] : [],
    ...index % 2 === 1 ? ["is-even"] : [],
  ];
  const scope = { url, list, dates: [], facts: new Set(place) };
  if ("post" in subject) {
    const own = ofPost(subject.post, known, "");
    const current = subject.post.page.url === url ? ["is-current"] : [];
    const facts = new Set([...own.facts, ...place, ...current]);
    return {
      ...scope,
      ...own,
      loop: "posts",
      facts,
      values: [...own.values, ["index", `${index + 1}`]],
    };
  }
  if ("term" in subject) {
    const { name, url: to, posts } = subject.term;
    if (to === list?.term?.url) scope.facts.add("is-current");
    const values = to
      ? Object.entries({ "tag-name": name, "tag-url": hrefOf(to), "tag-count": `${posts.length}` })
      : Object.entries({ value: name });
    return { ...scope, loop: "terms", values };
  }
  if ("group" in subject) {
    const { group } = subject;
    const dates = [["date", group[0].document.date!] as const];
    return { ...scope, loop: "groups", dates, values: [["items.total", `${group.length}`]] };
  }
  const { number } = subject;
  const href = hrefOf(list!.urls[number - 1]);
  return { ...scope, loop: "numbers", values: [["page-n", `${number}`], ["href", href]] };
}
