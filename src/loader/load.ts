import { once } from "../base/collections.ts";
import {
  type Diagnostic,
  diagnosticsOf,
  didYouMean,
  fail,
  isError,
  locationAt,
  quote,
  warning,
} from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { HTML, isPortablePath, MARKDOWN, toNfc } from "../base/paths.ts";
import { type BuildOptions, DEFAULTS, type Settings } from "../base/settings.ts";
import type { Cache } from "./cache.ts";
import { loadContent, mergeContent } from "./content.ts";
import { loadData } from "./data.ts";
import { decode, decodeGuessing, type Guess } from "./decode.ts";
import { directiveTextOf, isOtherTemplate, strayTemplate } from "./directive_text.ts";
import type { Document } from "./document.ts";
import { type Language, splitLanguage, unlistedLanguage } from "./languages.ts";
import type { MetaTag } from "./meta_tags.ts";
import { PROJECT_FILE, type ProjectFile, readProject } from "./project.ts";
import { readLimited, readText } from "./read.ts";
import type { PostReader } from "./read_posts.ts";
import { type Listing, type Listings, type SourceFile } from "./scan.ts";
import type { CopiedFile, Site, Template } from "./site.ts";
import { itemName, TEMPLATE_MARK, templateRole } from "./template_names.ts";

/** The inputs for loading a site. Most of them save work by reusing that of earlier builds. */
export interface LoadOptions {
  readonly cache: Cache;
  readonly listings: Listings;
  /** Lists `data/`, which from then on counts as a source. */
  readonly listData: () => Listing;
  readonly documents: ReadonlyMap<string, Document>;
  readonly readPosts?: PostReader;
}

/** The real path of a project. It fails unless there is one. */
export function findProject(directory: string): string {
  if (!entryAt(directory)) {
    fail(`there is no directory ${quote(directory)}`, { hint: "--init starts a new site there" });
  }
  const root = Deno.realPathSync(directory);
  const found = entryAt(`${root}/static`);
  if (found && !found.isFile) return root;
  const names = entryAt(root)?.isDirectory ? [...Deno.readDirSync(root)].map((it) => it.name) : [];
  const above = ["..", "../..", "../../.."].find((up) => entryAt(`${root}/${up}/static`));
  const slip = names.find((name) => didYouMean(name, ["static"]));
  const advice = slip ? `rename ${slip}/ to static/` : above && `run "tino ${above}"`;
  return fail(`${quote(directory)} is not a tino project: it has no static/ directory`, {
    hint: `${advice ? advice + ", or " : ""}run "tino --init" to start a new site here`,
  });
}

const nameBelow = (file: SourceFile): string => toNfc(file.path.slice(file.path.indexOf("/") + 1));

function readTemplate(
  root: string,
  file: SourceFile,
  report: Diagnostic[],
  guess?: Guess,
): Template {
  const blank = { path: file.path, name: nameBelow(file), text: "", hash: "", omitted: [] };
  try {
    const { text, warnings } = decode(file.path, readLimited(root, file), guess);
    report.push(...warnings);
    return { ...blank, text, hash: hash(text) };
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
    return blank;
  }
}

/** Like `readTemplate`, but it works out the encoding of a file that is not UTF-8. */
async function readGuessingEncoding(
  root: string,
  file: SourceFile,
  report: Diagnostic[],
): Promise<Template> {
  const said: Diagnostic[] = [];
  const template = readTemplate(root, file, said);
  if (said.length === 0) return template;
  const guess = said.some(isError)
    ? undefined
    : (await decodeGuessing(file.path, readLimited(root, file), "")).guess;
  return readTemplate(root, file, report, guess);
}

async function metaTagsOf(template: Template, flags: Settings, cache: Cache): Promise<MetaTag[]> {
  if (!template.text.toLowerCase().includes(flags["meta-tag"].toLowerCase())) return [];
  const names = [flags["meta-tag"], flags["meta-key-attr"], flags["meta-value-attr"]];
  return await cache.derive(
    `meta ${template.hash} ${names}`,
    async () => (await import("./meta_tags.ts")).findMetaTags(template.text, flags),
  );
}

function staticFile(file: SourceFile, report: Diagnostic[]): CopiedFile {
  const output = nameBelow(file);
  if (!isPortablePath(output)) {
    report.push(warning("Windows cannot store a file of this name", { file: file.path }));
  }
  if (MARKDOWN.test(output) && !/(?:^|\/)(?:readme|licen[cs]e)\./i.test(output)) {
    const hint = "to make a page of it, move it into content/";
    report.push(warning("Markdown in static/ is published as it is", { file: file.path, hint }));
  }
  return { ...file, output };
}

/** The templates that serve a language: `about.de.html` takes the place of `about.html`. */
function templatesFor(
  language: Language,
  templates: readonly Template[],
  languages: readonly Language[],
): readonly Template[] {
  if (!language.isListed) return templates;
  const byName = new Map<string, Template>();
  for (const template of templates) {
    const split = splitLanguage(template.name, languages);
    if (!split.suffix && !byName.has(template.name)) byName.set(template.name, template);
    else if (split.suffix && split.language === language) {
      byName.set(split.path, { ...template, name: split.path });
    }
  }
  return [...byName.values()];
}

/** The languages of the project at the real path `root`. It reads no more than it must. */
export async function loadLanguages(root: string, options: BuildOptions): Promise<Language[]> {
  let file: ProjectFile | undefined;
  if (entryAt(`${root}/${PROJECT_FILE}`)) {
    const source = readText(root, PROJECT_FILE);
    const { findMetaTags } = await import("./meta_tags.ts");
    file = { source, tags: findMetaTags(source.text, { ...DEFAULTS, ...options.settings }) };
  }
  return [...readProject(file, options, []).values.keys()];
}

/** Reads a project at the real path `root`. Faults go to `report`, and loading carries on. */
export async function loadSite(
  root: string,
  options: BuildOptions,
  given: LoadOptions,
  report: Diagnostic[],
): Promise<Site> {
  const now = options.now ?? Date.now();
  const listings = Object.values(given.listings);
  report.push(...listings.flatMap((listing) => listing.diagnostics));

  const flags: Settings = { ...DEFAULTS, ...options.settings };
  let index: ProjectFile | undefined;
  async function readHtml(file: SourceFile): Promise<Template> {
    const source = await readGuessingEncoding(root, file, report);
    const tags = await metaTagsOf(source, flags, given.cache);
    if (file.path === PROJECT_FILE) index = { source, tags };
    else if (tags.length > 0) {
      report.push(warning(`${flags["meta-tag"]} tags are only read in ${PROJECT_FILE}`, {
        ...locationAt(source, tags[0].at),
        hint: "move them there: their values then work in every file",
      }));
    }
    return { ...source, omitted: tags.map((tag) => tag.span) };
  }

  const templates: Template[] = [];
  const otherFiles: SourceFile[] = [];
  for (const file of given.listings.static.files) {
    if (HTML.test(file.path)) templates.push(await readHtml(file));
    else otherFiles.push(file);
  }
  const partials = new Map<string, () => Template>();
  for (const file of given.listings.partials.files) {
    // A partial that is not HTML may be a binary file, so it is read only when a directive names
    // it.
    const html = HTML.test(file.path) ? await readHtml(file) : undefined;
    partials.set(nameBelow(file), once(() => html ?? readTemplate(root, file, report)));
  }

  const { values, ...project } = readProject(index, options, report);
  const scanning = { root, flowTag: project.settings["flow-tag"], cache: given.cache };
  const staticFiles: CopiedFile[] = [];
  for (const file of otherFiles) {
    if (isOtherTemplate(file, scanning, project.settings["path-tag"])) {
      const template = await readGuessingEncoding(root, file, report);
      templates.push({ ...template, name: template.name.replace(TEMPLATE_MARK, "") });
    } else {
      staticFiles.push(staticFile(file, report));
      report.push(...await strayTemplate(file, scanning));
    }
  }
  const languages = [...values.keys()];
  for (const { path } of templates) report.push(...unlistedLanguage(path, languages));
  const templatesOf = new Map(languages.map((it) => [it, templatesFor(it, templates, languages)]));
  const named = new Set([
    ...[...templatesOf.values()].flat().map(({ name }) => templateRole(name)?.type),
    ...Array.from(partials.keys(), (name) => itemName(name)?.type),
  ]);
  const { byLanguage, ...content } = await loadContent(given.listings.content, {
    root,
    options,
    settings: project.settings,
    now,
    languages,
    templates: templatesOf,
    isNamed: (type) => named.has(type),
    ...given,
    report,
  });

  const directiveText = await directiveTextOf(templates, given.listings.partials.files, scanning);
  const data = await loadData({ root, templates, directiveText, languages, ...given });
  // Faults inside `data/` wait for a directive to meet them, but a misspelt `Data/` must not.
  report.push(...data[0].diagnostics.filter(({ file }) => !file?.startsWith("data")));
  const linked = listings.flatMap((listing) => listing.linked);
  const editions: Site[] = [];
  const shared = {
    root,
    options,
    now,
    ...project,
    ...content,
    staticFiles,
    partials,
    directiveText,
    linked,
  };
  for (const [number, language] of languages.entries()) {
    const own = { language, values: values.get(language)!, templates: templatesOf.get(language)! };
    editions.push({ ...shared, ...byLanguage[number], ...own, data: data[number], editions });
  }
  if (editions.length === 1) return editions[0];
  return { ...editions[0], ...mergeContent(byLanguage), templates };
}
