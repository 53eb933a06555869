// One of Eleventy's templates as a page: the data that it is handed, and its URL.
import slugify from "@sindresorhus/slugify";
import unidecode from "unidecode";
import { ancestorsOf, directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { LiquidReader } from "../../bodies/liquid.ts";
import {
  type Data,
  isMap,
  listAt,
  mapAt,
  merged,
  switchAt,
  textAt,
  valueAt,
} from "../../old/data.ts";
import { DATE_PREFIX } from "../../old/dates.ts";
import { type OldDocument, readDocument, SCRIPT_HEAD } from "../../old/document.ts";
import { literalsOf, withoutComments } from "../../old/scripts.ts";
import { type OldPage, rootedUrl, withoutExtension } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { splitSection } from "../common.ts";
import { aliasesOf, dateOf, holdingFolder, holdingKey, keysOf } from "../folder/keys.ts";
import type { Config } from "./config.ts";
import { asLiquid } from "./nunjucks.ts";

/** The filters whose results are certain, unless the site has its own of that name. */
const KNOWN_FILTERS =
  /^(?:slug|slugify|date|url|safe|lower|upper|downcase|upcase|replace|remove|append|prepend|default|plus|minus|trim|strip)$/;

const DEEPEST_LAYOUT = 10;

/** A template as a page, with what is not certain of it. */
export interface Template {
  readonly page: OldPage;
  /** Why it is taken for a draft. */
  readonly draftReason?: string;
  /** Its permalink, in Liquid. */
  readonly permalink?: string;
  /** Why its URL is a guess, and the file that is the cause. */
  readonly guess?: { readonly source: string; readonly reason: string };
}

/** The package `slugify`, which is Eleventy's filter `slug` and behind most sites' own filters. */
function packageSlug(text: string, options = ""): string {
  const removed = /\bremove:\s*\/(\[.+\])\/g/.exec(options)?.[1] ??
    String.raw`[^\w\s$*+~.()'"!:@-]`;
  const signs = /\bstrict:\s*true/.test(options) ? /[^A-Za-z\d\s-]/g : new RegExp(removed, "g");
  return unidecode(text.replace(/\p{Extended_Pictographic}/gu, "").replaceAll("&", "and"))
    .replace(signs, "").trim().replace(/[\s-]+/g, "-").toLowerCase();
}

/** Whether a site's config gives a filter of its own. */
function hasOwnFilter({ script }: Config, name: string): boolean {
  return new RegExp(`Filter\\(\\s*["'\`]${name}["'\`]`).test(script);
}

/** Liquid with Eleventy's filters. */
export function liquidFor(config: Config): LiquidReader {
  const own = (text: string): string => packageSlug(text, config.script);
  const usesPackage = /["']slugify["']\s*[);\n]/.test(config.script);
  return new LiquidReader({
    slugify: hasOwnFilter(config, "slugify") && usesPackage
      ? own
      : (text) => slugify(text, { decamelize: false }),
    slug: hasOwnFilter(config, "slug") ? own : packageSlug,
    lower: (text) => text.toLowerCase(),
  });
}

/** What Eleventy gives a template as `page`. */
export function pageValues(
  { input }: Config,
  { document, date }: Pick<OldPage, "document" | "date">,
): Data {
  const stem = withoutExtension(document.source.slice(input ? input.length + 1 : 0));
  const name = nameOf(stem).replace(DATE_PREFIX, "");
  const fileSlug = name === "index" ? nameOf(directoryOf(stem)).replace(DATE_PREFIX, "") : name;
  return {
    fileSlug,
    filePathStem: `/${joinPath(directoryOf(stem), name)}`,
    date,
    outputFileExtension: "html",
  };
}

/** The data files that a page draws on, the nearest last. */
function dataFilesOf(tree: Tree, source: string): string[] {
  const above = ancestorsOf(source).slice(1).reverse().map((it) => `${it}/${nameOf(it)}`);
  const endings = ["json", "yaml", "yml"].flatMap((it) => [it, `11tydata.${it}`])
    .concat(["js", "cjs", "mjs", "ts"].map((it) => `11tydata.${it}`));
  return [...above, withoutExtension(source)]
    .flatMap((stem) => endings.map((ending) => `${stem}.${ending}`)).filter((path) =>
      tree.has(path)
    );
}

function dataIn(tree: Tree, path: string): Data {
  if (/\.[cm]?[jt]s$/.test(path)) return literalsOf(tree.text(path));
  const data = tree.data(path);
  // A file that does not parse may have held its pages back.
  return isMap(data) ? data : data === undefined ? { draft: `${path} cannot be read` } : {};
}

/** A script's permalink in Liquid, if it is a template, or a function that fills in one string. */
function returnedBy(code: string): string | undefined {
  const plain = /(?:^\s*(?:export default|module\.exports =)|permalink["'],)\s*(["'])(.*)\1/.exec(
    code,
  );
  if (plain) return asLiquid(plain[2]);
  const strings = code.slice(Math.max(0, code.search(/\bpermalink\b/))).match(
    /(?<=(?:return|=>)\s*`)[^`]*(?:\/|filePathStem)[^`]*(?=`)/g,
  );
  const template = strings?.length === 1 && strings[0].replace(
    /\$\{(?:(?:this\.)?(slugify|slug)\()?(?:data\.)?((?:page\.)?\w+)\)?\}/g,
    (all, filter, name) =>
      all.includes("data.") || name.includes(".") || filter
        ? `{{ ${name}${filter ? ` | ${filter}` : ""} }}`
        : all,
  );
  return template && !template.includes("${") ? template : undefined;
}

/**
 * The URL that a permalink gives. It is empty if there is none, the text `false` for no page at all,
 * and `undefined` if it cannot be worked out.
 */
export function urlBy(permalink: string, values: Data, liquid: LiquidReader): string | undefined {
  const path = liquid.evaluate(permalink, values)?.trim();
  return path && path !== "false"
    ? rootedUrl(decodeLeniently(path)).replace(/\/index\.html$/, "/")
    : path;
}

/** The permalink of a layout, or else of the layouts round it. */
async function permalinkOfLayout(
  tree: Tree,
  config: Config,
  name: string | undefined,
  depth = 0,
): Promise<string | undefined> {
  if (!name || depth > DEEPEST_LAYOUT) return undefined;
  const alias = new RegExp(`addLayoutAlias\\(\\s*["']${RegExp.escape(name)}["'],\\s*["'](.*?)["']`);
  const stem = cleanPath(`${config.layouts}/${alias.exec(config.script)?.[1] ?? name}`);
  const source = tree.first(...["", ".njk", ".liquid", ".html", ".webc"].map((it) => stem + it));
  const { data } = source && await readDocument(tree, source) || {};
  return textAt(data, "eleventyComputed.permalink", "permalink") ??
    await permalinkOfLayout(tree, config, textAt(data, "layout"), depth + 1);
}

/** Reads what a template's data says of it. */
export async function readTemplate(
  tree: Tree,
  document: OldDocument,
  config: Config,
  liquid: LiquidReader,
): Promise<Template> {
  const { source } = document;
  const files = dataFilesOf(tree, source);
  const isScript = SCRIPT_HEAD.test(document.head);
  const layers = [...files.map((path) => dataIn(tree, path)), document.data];
  const data = merged(...layers);
  const stem = source.slice(config.input ? config.input.length + 1 : 0).replace(
    /(?:\.11ty)?\.\w+$/,
    "",
  );
  const date = dateOf(data, stem);

  const own = textAt(data, "eleventyComputed.permalink", "permalink");
  const scripts = [...files.filter((path) => /s$/.test(path)), ...isScript ? [source] : []];
  const codeOf = (path: string): string =>
    withoutComments(path === source ? document.block : tree.text(path));
  const ownMaker = own ? undefined : scripts.findLast((it) => /\bpermalink\b/.test(codeOf(it)));
  const written = own ??
    (ownMaker ? undefined : await permalinkOfLayout(tree, config, textAt(data, "layout")));
  const maker = written ? undefined : ownMaker ?? config.globalPermalink;
  const permalink = written ? asLiquid(written) : maker && returnedBy(codeOf(maker));
  const values = { ...config.data, ...data, page: pageValues(config, { document, date }) };
  const url = urlBy(permalink ?? "", { pagination: { pageNumber: 0 }, ...values }, liquid);
  const filter = permalink?.match(/(?<=\|\s*)\w+/g)?.find((name) =>
    !KNOWN_FILTERS.test(name) || hasOwnFilter(config, name)
  );
  const holder = layers.findLastIndex((it) =>
    valueAt(it, "permalink") ?? valueAt(it, "eleventyComputed.permalink")
  );
  const reason = maker
    ? "a function makes the permalinks here"
    : url === undefined
    ? "cannot work out the permalink here"
    : filter && `the permalink here uses the site's own filter ${filter}`;

  const isHidden = switchAt(data, "hidden");
  const draftReason = url === "false" || valueAt(data, "permalink") === false
    // That is as plain as a draft, so the report need not tell of it.
    ? "draft: true"
    : holdingKey({ ...data, ...mapAt(data, "eleventyComputed"), hidden: false }) ??
      holdingFolder(stem);
  const isIndex = ["index", nameOf(directoryOf(stem))].includes(nameOf(stem));
  // A tag that a whole directory has only names its collection.
  const tags = listAt(document.data, "tags", /,/).filter((tag) => !/^posts?$/.test(tag));
  const place = splitSection(
    stem.replace(/^_?content\/(?=.*\/)/, "").replace(/(?<=\/)[\d-]+-index$/, "index"),
  );
  const page: OldPage = {
    document,
    data: { ...data, tags: layers.flatMap((layer) => listAt(layer, "tags")) },
    kind: place.section ? "post" : "page",
    ...place,
    url: url && url !== "false" ? url : rootedUrl(`${isIndex ? directoryOf(stem) : stem}/`),
    state: draftReason
      ? "draft"
      : isHidden || switchAt(data, "eleventyExcludeFromCollections")
      ? "unlisted"
      : "published",
    title: textAt(data, "title"),
    date,
    tags: [
      ...tags,
      ...["categories", "category"].flatMap((key) => listAt(document.data, key, /,/)),
    ],
    aliases: aliasesOf(data),
    keys: keysOf(data),
  };
  return {
    page,
    draftReason,
    permalink,
    guess: reason ? { source: maker ?? files[holder] ?? source, reason } : undefined,
  };
}
