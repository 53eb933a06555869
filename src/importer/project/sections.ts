// Which categories the new site has, and what each old page is in it.
import { caseFold, nameOf } from "../../base/paths.ts";
import { fileOfUrl, type OldPage, type OldSite, wasPublic } from "../old/site.ts";

/** A section of the old site, as a category. */
export interface Section {
  /** As the old site's pages name it. */
  readonly name: string;
  /** Below `content/`. */
  readonly directory: string;
  /** Whether its posts are on the front page and in the site's feed. */
  readonly isMain: boolean;
  /** URLs of old lists that its list replaces. */
  readonly aliases: string[];
}

/** Matches the names of pages that are no posts, even if they have a date. */
const PLAIN_PAGE =
  /^(?:about|contact|404|search|archives?|tags|now|uses|privacy|imprint|impressum|cv|resume|links)(?:\/index)?$/i;

/** So many pages at the top of a site are its posts, whatever sections it has. */
const MANY = 10;

/** The first of some names that is not taken, else the last with a number. */
export function freeName(names: readonly string[], isTaken: (name: string) => boolean): string {
  let name = names.find((it) => !isTaken(it));
  for (let number = 2; name === undefined || isTaken(name); number++) {
    name = `${names.at(-1)}-${number}`;
  }
  return name;
}

/** Gives posts that lie at the top of the old site a section, so that lists can show them. */
function withTopPosts({ pages, mainSections = [] }: OldSite): OldPage[] {
  const posts = pages.filter((page) => page.kind === "post");
  const candidates = pages.filter((page) =>
    page.kind === "page" && !PLAIN_PAGE.test(page.name) && fileOfUrl(page.url) !== "index.html"
  );
  const dated = candidates.filter((page) => page.date);
  const chosen = dated.length * 2 >= candidates.length ? dated : candidates;
  const hasOthers = posts.some((post) => post.date || dated.length === 0);
  const isNamed = mainSections.some((name) => posts.some((post) => post.section === name));
  if (isNamed || mainSections[0] === "blog" || hasOthers && chosen.length < MANY) return [...pages];
  const section = freeName(
    ["blog", "posts", "notes"],
    (name) => pages.some((it) => it.section === name),
  );
  const moved = new Set(chosen);
  return pages.map((page) => moved.has(page) ? { ...page, kind: "post", section } : page);
}

function sectionsOf(pages: readonly OldPage[], { mainSections = [] }: OldSite): Section[] {
  const groups = Map.groupBy(pages.filter((page) => page.kind === "post"), (post) => post.section);
  if (groups.size === 0) groups.set("blog", []);
  const named = [...groups.keys()].filter((name) => mainSections.includes(name));
  const dated = [...groups].filter(([, posts]) =>
    posts.filter((post) => post.date && wasPublic(post)).length * 2 >=
      posts.filter(wasPublic).length
  ).map(([name]) => name);
  const main = [named, dated].find((names) => names.length > 0) ?? [...groups.keys()];
  // `content/images/` holds no posts.
  const taken = new Set(["images"]);
  return [...groups].sort(([, a], [, b]) => b.length - a.length).map(([name, posts]) => {
    const inUrls = posts.map((post) => post.url.split("/")[1]).find((it) =>
      caseFold(it) === caseFold(name)
    );
    const wanted = (inUrls ?? name).replace(/^_+(?=.)/, "").replaceAll(":", "-");
    const directory = freeName([wanted], (it) => taken.has(caseFold(it)));
    taken.add(caseFold(directory));
    return { name, directory, isMain: main.includes(name), aliases: [] };
  });
}

/** The site's sections, the largest first, and its pages with the kinds that they will have. */
export function arrange(site: OldSite): { sections: Section[]; pages: OldPage[] } {
  const all = withTopPosts(site);
  const sections = sectionsOf(all, site);
  const described = new Set<string>();

  function asList(page: OldPage, section: string): OldPage[] {
    const key = `${section} ${page.language}`;
    if (described.has(key)) return [];
    described.add(key);
    return [{ ...page, kind: "list", section, name: "_index" }];
  }

  const pages = all.flatMap((page): OldPage[] => {
    const own = sections.find((section) => section.name === page.section);
    const isOwnList = page.kind === "list" && page.name === "_index" && (own || !page.section);
    if (isOwnList) return wasPublic(page) ? asList(page, page.section) : [];
    const file = wasPublic(page) ? fileOfUrl(page.url) : "";
    const prefix = page.language ? `${page.language}/` : "";
    if (file === `${prefix}index.html`) return asList(page, "");
    const listed = sections.find(({ directory }) => file === `${prefix}${directory}/index.html`);
    if (listed) return asList(page, listed.name);
    if (page.kind !== "list") return [page];

    // The list of a folder within a section, or of a section with no posts.
    if (own && page.document.body.trim() === "") {
      if (wasPublic(page)) own.aliases.push(page.url);
      return [];
    }
    const name = `${page.section}/${page.name}`.replace(/^\/|\/?_?index$/g, "") ||
      nameOf(page.name);
    return [{ ...page, kind: "page", section: "", name }];
  });
  return { sections, pages };
}
