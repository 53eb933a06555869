import { join } from "node:path";
import { fail, Failure, quote } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { localDay } from "../loader/dates.ts";
import { DATE_PREFIX } from "../loader/document.ts";
import { readFrontMatter } from "../loader/front_matter.ts";
import { splitLanguage } from "../loader/languages.ts";
import { findProject, loadLanguages } from "../loader/load.ts";
import { readText } from "../loader/read.ts";
import {
  ancestorsOf,
  caseFold,
  directoryOf,
  MARKDOWN,
  nameOf,
  portableName,
  publishedDirectory,
  publishedName,
} from "../base/paths.ts";
import { type Invocation, UsageError } from "./flags.ts";
import { print } from "./terminal.ts";

function entriesOf(directory: string): Deno.DirEntry[] {
  return entryAt(directory)?.isFile === false ? [...Deno.readDirSync(directory)] : [];
}

function badName(subject: string): UsageError {
  const hint = "give a category and a file name, such as blog/my-first-post";
  return new UsageError(`cannot name a post ${quote(subject)}`, hint);
}

/** Whether every system can store a name. */
const isPortable = (name: string): boolean => portableName(name) === name.normalize();

/** Whether a new directory may have a name. Outside Windows it may have groups: `feed:blog`. */
function canNameDirectory(name: string): boolean {
  return isPortable(Deno.build.os === "windows" ? name : name.replaceAll(":", "_"));
}

/**
 * The directory of the category with these names, which need not exist. An existing one may have
 * groups in its name: `blog` finds `feed:blog`. It gives nothing if a new one cannot be so named.
 */
function categoryDirectory(root: string, names: readonly string[]): string | undefined {
  let directory = "content";
  for (const name of names) {
    const entries = entriesOf(`${root}/${directory}`);
    const existing = entries.find((entry) =>
      !entry.isFile && caseFold(publishedDirectory(entry.name)) === caseFold(name)
    ) ?? entries.find((entry) =>
      caseFold(entry.name) === caseFold(name)
    );
    if (!existing && !canNameDirectory(name)) return undefined;
    directory += `/${existing?.name ?? name}`;
    if (existing?.isFile) fail("this is a file, so it cannot hold a post", { file: directory });
  }
  return directory;
}

/** `my-first-post` is `My first post`. A name with spaces keeps its hyphens. It is given as YAML. */
function titleOf(stem: string): string {
  const name = stem.replace(/^\d{4}-\d\d-\d\d-/, "");
  const words = (name.includes(" ") ? name : name.replace(/[-_]+/g, " ")).trim() || stem;
  const title = words.replace(/^./u, (first) => first.toUpperCase());
  const isPlain = /^[\p{L}\p{N}]/u.test(title) && !/:(?:\s|$)|\s#|^null$/i.test(title);
  return isPlain ? title : JSON.stringify(title);
}

/** A name without the punctuation that Windows cannot store: `Tea: why?` is `Tea why`. */
function withoutUnfit(name: string): string {
  if (!/[:*?"<>|]/.test(name)) return name;
  return name.replace(/[?"]/g, "").replace(/\s*[:*<>|]+\s*/g, " ").replace(/ +/g, " ").trim()
    .replace(/ (?=(?:\.[\w-]+)+$)/, "");
}

/**
 * A name as the words of a URL. Latin letters lose their accents, and other scripts stay.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const names = ["My Second Post!", "C++ & Ünïcode: why?", "Don't", "你好，世界"];
 * deepStrictEqual(names.map(slugOf), ["my-second-post", "c-unicode-why", "dont", "你好-世界"]);
 * ```
 */
export function slugOf(name: string): string {
  const plain = name.toLowerCase().normalize("NFD").replace(/(?<=[a-z])\p{M}+|['’]/gu, "");
  return plain.normalize().match(/[\p{L}\p{N}](?:[\p{L}\p{N}\p{M}_]|(?<=\d)\.(?=\d))*/gu)?.join(
    "-",
  ) ?? "";
}

/** A field of a file's front matter. A file that cannot be read has none, and the build says why. */
async function fieldOf(root: string, path: string, field: string): Promise<string> {
  if (!entryAt(`${root}/${path}`)?.isFile) return "";
  try {
    return (await readFrontMatter(readText(root, path))).fields.text(field).trim();
  } catch (thrown) {
    if (thrown instanceof Failure) return "";
    throw thrown;
  }
}

/** Whether a `slug` counts in a directory. The nearest `_index.md` that has a permalink decides. */
async function takesSlugs(root: string, directory: string): Promise<boolean> {
  for (const above of ancestorsOf(directory)) {
    const pattern = await fieldOf(root, `${above}/_index.md`, "permalink");
    if (pattern) return pattern.includes(":slug");
  }
  return false;
}

/**
 * The slug to give the post at a path with no extension, or nothing if its name will do. It gets a
 * number if a post beside it has that slug, and a translation gets that of its original.
 */
async function slugFor(root: string, path: string): Promise<string | undefined> {
  const post = nameOf(path) === "index" ? directoryOf(path) : path;
  const directory = directoryOf(post);
  if (!await takesSlugs(root, directory)) return undefined;
  const undated = (name: string): string => name.replace(DATE_PREFIX, "") || name;
  const taken = new Set<string>();
  for (const { name, isFile } of entriesOf(`${root}/${directory}`)) {
    const stem = name.replace(MARKDOWN, "");
    const file = isFile ? `${directory}/${name}` : `${directory}/${name}/index.md`;
    if (!MARKDOWN.test(file) || !entryAt(`${root}/${file}`)) continue;
    const slug = await fieldOf(root, file, "slug");
    if (stem === nameOf(post)) return slug || undefined;
    taken.add(caseFold(slug || undated(stem)));
  }
  const own = undated(nameOf(post));
  const wanted = slugOf(own) || own;
  let slug = wanted;
  for (let number = 2; taken.has(slug); number++) slug = `${wanted}-${number}`;
  return slug === own ? undefined : slug;
}

/** Writes a new draft. */
export async function run({ options, subject, directory, quiet }: Invocation): Promise<number> {
  const names = subject.replace(/^content[/\\]/, "").split(/[/\\]/);
  const last = names.pop()!;
  const typed = MARKDOWN.test(last) ? last : `${last}.md`;
  let file = withoutUnfit(typed);
  const hasHiddenOrEmptyName = [...names, last, file].some((name) => /^(?:\.|$)/.test(name));
  if (hasHiddenOrEmptyName || !isPortable(file)) throw badName(subject);
  const root = findProject(options.root);
  const languages = await loadLanguages(root, options);
  const { path: original, suffix } = splitLanguage(file, languages);
  const stem = original.replace(MARKDOWN, "");
  let category = categoryDirectory(root, names);
  if (category === undefined) throw badName(subject);
  // The translation of a bundle goes into it.
  if (suffix && entryAt(`${root}/${category}/${stem}/index.md`)) {
    category += `/${stem}`;
    file = `index${suffix}.md`;
  }
  const pageOf = (name: string): string => {
    const { path, language } = splitLanguage(name, languages);
    return `${language.code} ${caseFold(publishedName(path))}`;
  };
  const existing = entriesOf(`${root}/${category}`).find(({ name }) =>
    pageOf(name) === pageOf(file)
  );
  if (existing) {
    fail("this exists already, so --new wrote nothing", { file: `${category}/${existing.name}` });
  }
  const title = titleOf(splitLanguage(typed, languages).path.replace(MARKDOWN, ""));
  const slug = await slugFor(root, `${categoryDirectory(root, names)}/${stem}`);
  const slugLine = slug
    ? `slug: ${/^[\p{L}\p{N}-]+$/u.test(slug) && slug !== "null" ? slug : JSON.stringify(slug)}\n`
    : "";
  const today = localDay(new Date(options.now ?? Date.now()));
  const text = `---\ntitle: ${title}\n${slugLine}date: ${today}\ntags: []\ndraft: true\n---\n\n`;
  Deno.mkdirSync(`${root}/${category}`, { recursive: true });
  Deno.writeTextFileSync(`${root}/${category}/${file}`, text, { createNew: true });
  const path = join(directory, category, file);
  if (!quiet) print(`Wrote ${path}. Preview it with -D, and delete "draft: true" to publish it.`);
  return 0;
}
