// One of Pelican's articles or pages, with its state and its URL.
import { directoryOf, HTML, nameOf } from "../../../base/paths.ts";
import { type Data, mapAt, textAt } from "../../old/data.ts";
import { clockOf, isAhead, isDate } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import { type OldPage, withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { heldBack } from "../privacy.ts";
import { namesAt } from "./documents.ts";
import { filled, regExpOf, type Settings, urlOfOutput } from "./settings.ts";

/** The keys whose work is done by the import, and that would mean something else to tino. */
const USED_UP = /^(?:status|url|save_as|template|lang|translation|modified|category|alias)$/;

/** What the settings say of a file, by its path in the content directory. */
export function metadataByPath({ values }: Settings, path: string): Data {
  const extra = Object.entries(mapAt(values, "EXTRA_PATH_METADATA")).sort(([a], [b]) =>
    a.length - b.length
  )
    .filter(([start]) => `${path}/`.startsWith(start.replace(/\/?$/, "/")));
  const named = [["FILENAME_METADATA", withoutExtension(nameOf(path))], ["PATH_METADATA", path]]
    .map(([key, text]) => regExpOf(`^(?:${textAt(values, key) ?? ""})`)?.exec(text)?.groups ?? {});
  const layers = [...extra.map(([, keys]) => keys), ...named.reverse()];
  return Object.fromEntries(
    layers.flatMap((it) => Object.entries(it ?? {})).filter(([, value]) => value !== undefined),
  );
}

/** The id that Pelican gives a post in its feeds. */
function guidOf(settings: Settings, link: string, day: string): string {
  const address = URL.parse(settings.text("SITEURL")?.replace(/^\/\//, "https://") ?? "");
  const path = `${address?.pathname.replace(/\/?$/, "/") ?? "/"}${link.replace(/^\//, "")}`;
  return `tag:${address?.hostname ?? "None"},${day}:${path}`;
}

/** A document as a page. It gives nothing for one without a title, which Pelican passes over. */
export function pageOf(
  document: OldDocument,
  { path, isArticle }: { path: string; isArticle: boolean },
  { settings, tree, now }: { settings: Settings; tree: Tree; now: number },
): OldPage | undefined {
  const { values } = settings;
  const folder = values.USE_FOLDER_AS_CATEGORY === false ? "" : nameOf(directoryOf(path));
  const given = Object.entries(document.data).filter(([, value]) => value !== "" && value !== null);
  const data: Data = {
    category: folder || settings.text("DEFAULT_CATEGORY"),
    ...Object.fromEntries(
      [values.DEFAULT_METADATA].flatMap((it) => Array.isArray(it) ? it : Object.entries(it ?? {}))
        .filter(Array.isArray).map(([key, value]) => [`${key}`.toLowerCase(), value]),
    ),
    ...metadataByPath(settings, path),
    ...Object.fromEntries(given),
  };
  const title = textAt(data, "title");
  if (!title) return undefined;

  const byFile = values.DEFAULT_DATE === "fs"
    ? tree.modified(document.source).toISOString().slice(0, 10)
    : [values.DEFAULT_DATE].flat().slice(0, 3).join("-");
  const date = [textAt(data, "date"), isArticle ? byFile : undefined].find(isDate);
  // Pelican tries to read a static HTML file as an article too, and gives up for lack of a date.
  if (isArticle && !date && HTML.test(path)) return undefined;
  const clock = clockOf(date);
  const [own, lang] = [settings.text("DEFAULT_LANG")!, textAt(data, "lang")].map((it) =>
    it?.toLowerCase()
  );
  const language = lang === own ? undefined : lang;
  const authors = "authors" in data
    ? namesAt(data, "authors")
    : [textAt(data, "author") ?? settings.text("AUTHOR") ?? []].flat();
  const category = textAt(data, "category") ?? "";
  const stem = withoutExtension(nameOf(path));
  const slug = textAt(data, "slug") ??
    settings.slugOf(values.SLUGIFY_SOURCE === "basename" ? stem : title);
  const parts = {
    ...data,
    path,
    slug,
    lang: lang ?? own,
    category: settings.slugOf(category, "CATEGORY"),
    author: settings.slugOf(authors[0] ?? "", "AUTHOR"),
  };
  const start = (isArticle ? "ARTICLE" : "PAGE") + (language ? "_LANG" : "");
  const output = "save_as" in document.data
    ? textAt(data, "save_as")
    : textAt(data, "save_as") ?? filled(settings.text(`${start}_SAVE_AS`) ?? "", parts, clock);
  const link = textAt(data, "url") ??
    filled(settings.text(`${start}_URL`) ?? output ?? "", parts, clock);

  const status = textAt(data, "status")?.toLowerCase() ?? "published";
  // Pelican writes its drafts to `drafts/`, where only their author is meant to look.
  const isHeld = !/^(?:published|hidden)$/.test(status) || !output;
  const isScheduled = values.WITH_FUTURE_DATES === false && isAhead(date, now);
  const keys = Object.entries(document.data).filter(([key]) => !USED_UP.test(key));
  const page: OldPage = {
    document: { ...document, data: Object.fromEntries(keys) },
    data,
    kind: isArticle ? "post" : "page",
    section: isArticle ? "blog" : "",
    name: stem === "index" ? slug : stem,
    url: urlOfOutput(output || `${slug}.html`, link),
    state: isHeld
      ? "draft"
      : isScheduled
      ? "scheduled"
      : status === "hidden"
      ? "unlisted"
      : "published",
    language,
    title,
    date,
    tags: namesAt(data, "tags"),
    taxonomies: isArticle ? { categories: category ? [category] : [], authors } : {},
    aliases: namesAt(data, "alias"),
    keys: {
      ...isDate(textAt(data, "modified")) && { updated: textAt(data, "modified") },
      ...isArticle && clock && { guid: guidOf(settings, link, clock.toPlainDate().toString()) },
    },
  };
  return isArticle && !date ? heldBack(page, "it has no date that tino can read", tree) : page;
}
