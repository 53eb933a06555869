// Which categories the new site has, and what each old page is in it.
import { caseFold } from "../../base/paths.ts";
import {
  fileOfUrl,
  type OldList,
  type OldPage,
  type OldSite,
  type OldTermList,
  wasPublic,
} from "../old/site.ts";
import { freeName } from "../urls.ts";

/** A section of the old site, as a category. */
export interface Section {
  /** As the old site's pages name it. */
  readonly name: string;
  /** Below `content/`. */
  readonly directory: string;
  /** Whether its posts are on the front page and in the site's feed. */
  readonly isMain: boolean;
}

/** The site's sections, its pages with the kinds that they will have, and the lists that go. */
export interface Arrangement {
  /** The largest comes first. */
  readonly sections: readonly Section[];
  readonly pages: readonly OldPage[];
  readonly lists: readonly OldList[];
  /** The term that each page describes, by its source, for pages that stood where a list now does. */
  readonly termPages: ReadonlyMap<string, OldTermList>;
}

/** Matches the names of pages that are no posts, even if they have a date. */
const PLAIN_PAGE =
  /^(?:about(?:[-_ ]?me)?|contact|404|search|archives?|tags|now|uses|privacy|imprint|impressum|cv|resume|links)(?:\/index)?$/i;

/** Matches the URL of a page that a theme fills with posts, tags or a search box. */
const THEME_PAGE =
  /\/(?:(?:\w+-)?(?:archives?|tags?|categories)|search)(?:\/|\/index\.html|\.html)?$/i;

/** So many dated pages at the top of a site are its posts, whatever sections it has. */
const MANY = 10;

/** Gives posts that lie at the top of the old site a section, so that lists can show them. */
function withTopPosts({ pages, mainSections = [] }: OldSite): readonly OldPage[] {
  if (pages.some((page) => page.kind === "post" && mainSections.includes(page.section))) {
    return pages;
  }
  const candidates = pages.filter((page) =>
    page.kind === "page" && !PLAIN_PAGE.test(page.name) && !/\/(?!index$)/.test(page.name) &&
    fileOfUrl(page.url) !== "index.html"
  );
  const dated = candidates.filter((page) => page.date);
  const hasDatedPosts = pages.some((page) => page.kind === "post" && page.date);
  if (hasDatedPosts && dated.length < MANY) return pages;
  const moved = new Set(
    hasDatedPosts || dated.length * 2 >= candidates.length ? dated : candidates,
  );
  const isTaken = (name: string): boolean => pages.some((page) => page.section === name);
  const section = freeName(["blog", "posts", "notes"], isTaken);
  return pages.map((page) => moved.has(page) ? { ...page, kind: "post", section } : page);
}

function isMostlyDated(posts: readonly OldPage[]): boolean {
  const shown = posts.filter(wasPublic);
  return shown.length > 0 && shown.filter((post) => post.date).length * 3 >= shown.length;
}

function sectionsOf(
  pages: readonly OldPage[],
  { mainSections = [], files, lists = [] }: OldSite,
): Section[] {
  const groups = Map.groupBy(pages.filter((page) => page.kind === "post"), (post) => post.section);
  if (groups.size === 0) groups.set("blog", []);
  const names = [...groups.keys()].sort((a, b) => groups.get(b)!.length - groups.get(a)!.length);
  const named = names.filter((name) => mainSections.includes(name));
  const dated = names.filter((name) => isMostlyDated(groups.get(name)!));
  const main = [named, dated].find((some) => some.length > 0) ?? names;
  // `content/images/` holds no posts, and these files would stand in a list's way.
  const inTheWay = files.flatMap(({ path }) => /^([^/]+)(?:\/index)?\.html$/.exec(path)?.[1] ?? []);
  const taken = new Set(["images", ...inTheWay.map(caseFold)]);
  return names.map((name) => {
    const inUrls = groups.get(name)!.map((post) => post.url.split("/")[1])
      .find((first) => caseFold(first) === caseFold(name));
    const ofList = lists.filter((it) => it.section === name && !it.language)
      .map(({ url }) => /^\/([^/.][^/]*)\/$/.exec(url)?.[1]).find(Boolean);
    const wanted = (ofList ?? inUrls ?? name).replace(/^_+(?=.)/, "").replaceAll(":", "-");
    const directory = freeName([wanted, `${wanted}-posts`], (it) => taken.has(caseFold(it)));
    taken.add(caseFold(directory));
    return { name, directory, isMain: main.includes(name) };
  });
}

/** Whether a page lists the site's posts or tags, or is empty for its layout to fill. */
function onlyLists({ document: { body }, complete }: OldPage): boolean {
  if (complete) return false;
  const listsPosts = /\bsite\.(?:posts|tags|categories)\b/.test(body);
  return listsPosts || body.replace(/\{[{%].*?[}%]\}/g, "").trim() === "";
}

/** Decides the sections, and what each page is. */
export function arrange(site: OldSite): Arrangement {
  // Front matter that cannot be read may have held its page back.
  const all = withTopPosts(site)
    .map((page): OldPage => page.document.isUnreadable ? { ...page, state: "draft" } : page);
  const sections = sectionsOf(all, site);
  const lists = [...site.lists ?? []];
  const described = new Set<string>();
  const termAt = new Map(site.termLists?.map((it) => [fileOfUrl(it.url), it]));
  const termPages = new Map<string, OldTermList>();

  function asList(page: OldPage, section: string): OldPage[] {
    const key = `${section} ${page.language}`;
    if (described.has(key) || !wasPublic(page)) return [];
    described.add(key);
    return [{ ...page, kind: "list", section, name: "_index" }];
  }

  function replaced(page: OldPage, section: string): [] {
    if (wasPublic(page)) lists.push({ url: page.url, section, language: page.language });
    return [];
  }

  const pages = all.flatMap((page): OldPage[] => {
    const hasSection = sections.some(({ name }) => name === page.section);
    const isOwnList = page.kind === "list" && page.name === "_index";
    if (isOwnList && (hasSection || !page.section)) return asList(page, page.section);
    const file = wasPublic(page) ? fileOfUrl(page.url) : "";
    const prefix = page.language ? `${page.language}/` : "";
    if (file === `${prefix}index.html`) return asList(page, "");
    const listed = sections.find(({ directory }) => file === `${prefix}${directory}/index.html`);
    if (listed) return asList(page, listed.name);
    if (page.kind === "page" && termAt.get(file)?.term) {
      if (onlyLists(page)) return [];
      termPages.set(page.document.source, termAt.get(file)!);
      return [{ ...page, state: "draft" }];
    }
    if (!hasSection && THEME_PAGE.test(page.url) && onlyLists(page)) return replaced(page, "");
    if (page.kind !== "list") return [page];

    // The list of a folder within a section, or of a section with no posts.
    if (hasSection && page.document.body.trim() === "") return replaced(page, page.section);
    const name = `${page.section}/${page.name}`.replace(/^\/|\/?_?index$/g, "") || "home";
    return [{ ...page, kind: "page", section: "", name }];
  });
  return { sections, pages, lists, termPages };
}
