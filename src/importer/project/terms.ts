// Where the list of each tag goes, so that it and its feeds keep the URLs that they had.
import { commonest, getOrInsert } from "../../base/collections.ts";
import { caseFold, tagDirectory } from "../../base/paths.ts";
import { tagSlug } from "../../loader/lists.ts";
import { fillPattern } from "../../loader/permalinks.ts";
import { clockOf } from "../old/dates.ts";
import {
  feedFileOf,
  fileOfUrl,
  type OldPage,
  type OldSite,
  type OldTermList,
  termsOfPage,
} from "../old/site.ts";
import { asPermalink, freeUrl } from "../urls.ts";

/** A tag, or a value of another key, that has a list in the new site. */
interface Term {
  readonly key: string;
  readonly name: string;
  /** Its list in the old site, with URLs that start below the directory of its language. */
  readonly old?: Pick<OldTermList, "url" | "feeds">;
}

/** The keys of `_index.md` that place the lists and the feeds of one language. */
export interface TermRules {
  readonly "tag-permalink": Record<string, string>;
  readonly "tag-feeds": Record<string, readonly string[] | false>;
}

const OLD_LIST = /(?:^|\/)(?<key>[^/]+)\/(?<term>[^/]+?)(?:\/|\/index\.html|\.html)?$/;

/** The form in which a term and the slugs that generators make of it are equal. */
const comparable = (term: string): string => caseFold(term).replace(/[^\p{L}\p{N}+#]/gu, "");

const idOf = (key: string, name: string, language = ""): string =>
  caseFold(`${language}/${key}/${name}`);

/** A URL with no part that starts with a dot, since tino publishes no hidden name. */
const visible = (url: string): string => url.replace(/\/\.+/g, "/dot-");

function fill(pattern: string, { name }: Term): string {
  return fillPattern(pattern, { slug: tagSlug(name), name: tagDirectory(name) });
}

/** A URL with a placeholder where the term's name is in it, or nothing if that is not there. */
function patternOf(url: string, { name }: Term): string | undefined {
  for (const [placeholder, value] of [[":slug", tagSlug(name)], [":name", tagDirectory(name)]]) {
    const found = [...url.matchAll(new RegExp(`(?<=[/-])${RegExp.escape(value)}(?=[/.]|$)`, "g"))];
    const at = found.at(-1)?.index;
    if (at === undefined) continue;
    return asPermalink(url.slice(0, at)) + placeholder + asPermalink(url.slice(at + value.length));
  }
  return undefined;
}

/** The terms of the listed posts of one language. The oldest post decides how each is spelt. */
function termsOf(site: OldSite, pages: readonly OldPage[], language?: string): Term[] {
  const prefix = language ? `/${language}` : "";
  const below = (url: string): string[] =>
    url.startsWith(`${prefix}/`) ? [url.slice(prefix.length)] : [];
  const lists = Map.groupBy(
    site.termLists ?? [],
    ({ key, term = "", language }) => idOf(key, term, language),
  );
  const order = ({ date }: OldPage): string => clockOf(date)?.toString() ?? "9";
  const posts = pages
    .filter((it) => it.kind === "post" && it.state === "published" && it.language === language)
    .map((post) => ({ post, order: order(post) }))
    .sort((a, b) => a.order.localeCompare(b.order, "en"));
  const terms = new Map<string, Term>();
  for (const { key, name } of posts.flatMap(({ post }) => termsOfPage(post))) {
    getOrInsert(terms, idOf(key, name), () => {
      const list = lists.get(idOf(key, name, language))?.[0];
      const [url] = below(list?.url ?? "");
      return { key, name, old: url ? { url, feeds: list!.feeds?.flatMap(below) } : undefined };
    });
  }
  return [...terms.values()];
}

/** The lists of the new site's tags, and of the other keys that work as tags do. */
export class TermLists {
  /** The keys that have lists, with `tags` first. */
  readonly keys: readonly string[];
  /** The files of the lists' first pages and of their feeds. */
  readonly outputs = new Set<string>();
  private readonly rules = new Map<string | undefined, TermRules>();
  private readonly urls = new Map<string, string>();
  private readonly feeds = new Map<string, string[]>();
  private readonly byLooseName = new Map<string, string>();

  /** `isTaken` says whether a page or a feed has an output already. */
  constructor(
    site: OldSite,
    pages: readonly OldPage[],
    private readonly isTaken: (output: string) => boolean,
  ) {
    const keys = new Set<string>();
    for (const language of new Set(pages.map((page) => page.language))) {
      const rules: TermRules = { "tag-permalink": {}, "tag-feeds": {} };
      this.rules.set(language, rules);
      for (const [key, terms] of Map.groupBy(termsOf(site, pages, language), (it) => it.key)) {
        keys.add(key);
        this.placeLists(terms, rules, language);
        this.placeFeeds(terms, rules, language);
      }
    }
    this.keys = [...keys].sort((a, b) => Number(b === "tags") - Number(a === "tags"));
  }

  /** Takes the pattern that most of one key's lists followed, and names each list that did not. */
  private placeLists(terms: readonly Term[], rules: TermRules, language?: string): void {
    const [{ key }, prefix] = [terms[0], language ? `/${language}` : ""];
    const patterns = terms.flatMap((term) => term.old && patternOf(term.old.url, term) || []);
    const pattern = commonest(patterns) ?? `/${asPermalink(tagDirectory(key))}/:slug/`;
    rules["tag-permalink"][key] = pattern;
    for (const term of terms) {
      const wanted = visible(term.old?.url ?? fill(pattern, term));
      const url = freeUrl(wanted, (it) => this.isTaken(fileOfUrl(prefix + it)));
      if (url !== fill(pattern, term)) {
        rules["tag-permalink"][`${key}/${term.name}`] = asPermalink(url);
      }
      this.outputs.add(fileOfUrl(prefix + url));
      this.urls.set(idOf(key, term.name, language), prefix + url);
      if (!language) this.byLooseName.set(`${key}/${comparable(term.name)}`, url);
    }
  }

  private placeFeeds(terms: readonly Term[], rules: TermRules, language?: string): void {
    const prefix = language ? `${language}/` : "";
    const wanted = terms.map((term) => {
      const list = this.urlOf(term.key, term.name, language)!.slice(prefix.length);
      const directory = list.replace(/\/?(?:\.html?)?$/, "/");
      const files = (term.old?.feeds ?? []).flatMap((url) => feedFileOf(visible(url)) ?? []);
      const patternFor = (file: string): string =>
        file.startsWith(directory)
          ? asPermalink(file.slice(directory.length))
          : patternOf(file, term) ?? asPermalink(file);
      return { term, directory, patterns: [...new Set(files)].map(patternFor) };
    });
    const general = wanted.map(({ patterns }) => patterns)
      .filter((patterns) => patterns.length > 0 && patterns.every((it) => /^[^/]|:/.test(it)));
    const usual = commonest(general, (patterns) => patterns.join("\n")) ?? [];
    if (usual.length > 0) rules["tag-feeds"][terms[0].key] = usual;
    for (const { term, directory, patterns } of wanted) {
      const urls: string[] = [];
      const free = (patterns.length > 0 ? patterns : usual).filter((pattern) => {
        const path = (pattern[0] === "/" ? "" : directory) + fill(pattern, term);
        const output = prefix + path.slice(1);
        if (this.isTaken(output) || this.outputs.has(output)) return false;
        this.outputs.add(output);
        urls.push(`/${output}`);
        return true;
      });
      this.feeds.set(idOf(term.key, term.name, language), urls);
      if (free.join() === usual.join()) continue;
      rules["tag-feeds"][`${term.key}/${term.name}`] = free.length > 0 && free;
    }
  }

  /** The keys for the `_index.md` at the top of `content/`, in one language. */
  rulesFor(language?: string): Partial<Record<keyof TermRules, unknown>> {
    const { "tag-permalink": lists = {}, "tag-feeds": feeds = {} } = this.rules.get(language) ?? {};
    const isOfTagsAlone = Object.keys(lists).every((name) => name === "tags");
    const hasPlainFeeds = isOfTagsAlone && JSON.stringify(feeds) === '{"tags":["index.xml"]}';
    return {
      "tag-permalink": isOfTagsAlone ? lists.tags ?? "/tags/:slug/" : lists,
      "tag-feeds": hasPlainFeeds || (Object.keys(feeds).length > 0 ? feeds : undefined),
    };
  }

  /** The URL of a term's list, if it has one. */
  urlOf(key: string, name: string, language?: string): string | undefined {
    return this.urls.get(idOf(key, name, language));
  }

  /** The URLs of a term's feeds. */
  feedsOf(key: string, name: string, language?: string): readonly string[] {
    return this.feeds.get(idOf(key, name, language)) ?? [];
  }

  /** The URL of the list that a path such as `/tag/Slow_Food.html` seems to mean. */
  meantBy(path: string): string | undefined {
    const { key = "", term = "" } = OLD_LIST.exec(path)?.groups ?? {};
    const isOfTags = /^(?:tags?|categor(?:y|ies)|topics?)$/.test(key);
    const likely = key.startsWith("categor") ? ["categories", "tags"] : ["tags", "categories"];
    return [key, ...isOfTags ? likely : []]
      .map((it) => this.byLooseName.get(`${it}/${comparable(term)}`)).find(Boolean);
  }
}
