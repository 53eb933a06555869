// Pelican's lists of tags, categories and authors, its archives, their later pages and the feeds.
import { listAt, textAt } from "../../old/data.ts";
import { clockOf } from "../../old/dates.ts";
import {
  type OldLaterPage,
  type OldPage,
  type OldSite,
  type OldTermList,
  rootedUrl,
  withoutExtension,
} from "../../old/site.ts";
import { termsOf } from "../common.ts";
import { filled, type Settings, urlOfOutput } from "./settings.ts";

/** The keys that have lists, by the word that their settings start with. */
const TERM_KEYS = { TAG: "tags", CATEGORY: "categories", AUTHOR: "authors" } as const;

function laterPagesOf(
  settings: Settings,
  template: string,
  output: string,
  count: number,
): OldLaterPage[] {
  const { values } = settings;
  const size = Number(
    textAt(values, `PAGINATED_TEMPLATES.${template}`) ?? settings.text("DEFAULT_PAGINATION"),
  );
  if (!(size > 0)) return [];
  const last = Math.ceil((count - Number(settings.text("DEFAULT_ORPHANS") ?? 0)) / size);
  const name = withoutExtension(output);
  const parts = {
    name,
    save_as: output,
    extension: output.slice(name.length),
    base_name: name.replace(/(?:^|\/)index$/, ""),
  };
  const rules = [values.PAGINATION_PATTERNS].flat().filter(Array.isArray);
  return Array.from({ length: last - 1 }, (_, at) => at + 2).flatMap((number) => {
    const rule = rules.findLast(([from]) => Number(from) > 0 && Number(from) <= number);
    if (typeof rule?.[2] !== "string") return [];
    return {
      url: urlOfOutput(filled(rule[2], { ...parts, number })),
      first: urlOfOutput(output),
      number,
    };
  });
}

function feedUrls(
  settings: Settings,
  start: string,
  values: Record<string, string> = {},
): string[] {
  return ["ATOM", "RSS"].flatMap((format) => settings.text(`${start}_${format}`) ?? [])
    .map((pattern) => rootedUrl(filled(pattern.replace("%s", values.lang ?? "%s"), values)));
}

/** The output of the list of one tag, category or author, if there is one. */
export function termOutput(settings: Settings, kind: string, name: string): string | undefined {
  const pattern = settings.text(`${kind}_SAVE_AS`);
  return pattern && filled(pattern, { slug: settings.slugOf(name, kind), name });
}

/** Every list and feed of a site. */
export function listsOf(
  settings: Settings,
  pages: readonly OldPage[],
): Pick<OldSite, "feeds" | "lists" | "termLists" | "laterPages" | "perPage"> {
  const all = pages.filter((page) => page.kind === "post" && page.state === "published");
  const posts = all.filter((post) => !post.language);
  const direct = (name: string): string | undefined => {
    const key = `${name.toUpperCase()}_SAVE_AS`;
    if (!listAt(settings.values, "DIRECT_TEMPLATES").includes(name)) return undefined;
    return key in settings.values ? settings.text(key) : `${name}.html`;
  };
  const home = direct("index");
  const laterPages = home ? laterPagesOf(settings, "index", home, posts.length) : [];
  const termLists: OldTermList[] = [];
  for (const [kind, key] of Object.entries(TERM_KEYS)) {
    for (const { term, slug, pages } of termsOf(posts, key, (it) => settings.slugOf(it, kind))) {
      const output = termOutput(settings, kind, term);
      if (!output) continue;
      const feeds = feedUrls(settings, `${kind}_FEED`, { slug, name: term });
      termLists.push({ key, term, url: urlOfOutput(output), feeds });
      laterPages.push(...laterPagesOf(settings, kind.toLowerCase(), output, pages.length));
    }
    const index = direct(key);
    if (index) termLists.push({ key, url: urlOfOutput(index) });
  }

  const periods = ["YEAR", "MONTH", "DAY"].flatMap((it) =>
    settings.text(`${it}_ARCHIVE_SAVE_AS`) ?? []
  )
    .flatMap((pattern) => posts.map((post) => filled(pattern, {}, clockOf(post.date))));
  const archives = new Set([direct("archives") ?? [], direct("search") ?? [], periods].flat());
  const languages = [...new Set(all.map((post) => post.language))];
  const own = settings.text("DEFAULT_LANG")!;
  const feeds = [
    ...["FEED_ALL", "FEED"].flatMap((it) => feedUrls(settings, it)).map((url) => ({
      url,
      section: "",
    })),
    ...languages.flatMap((language) =>
      feedUrls(settings, "TRANSLATION_FEED", { lang: language ?? own }).map((url) => ({
        url,
        section: "",
        language,
      }))
    ),
  ];
  const lists = [...archives].map((output) => ({ url: urlOfOutput(output), section: "" }));
  // Where a page is the front page, the list of posts has another URL.
  if (home && home !== "index.html") lists.push({ url: urlOfOutput(home), section: "blog" });
  return {
    feeds,
    lists,
    termLists,
    laterPages,
    perPage: Number(settings.text("DEFAULT_PAGINATION")) || undefined,
  };
}
