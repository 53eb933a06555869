import { join } from "node:path";
import { fail, quote } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { localDay } from "../loader/dates.ts";
import { splitLanguage } from "../loader/languages.ts";
import { findProject, loadLanguages } from "../loader/load.ts";
import {
  caseFold,
  MARKDOWN,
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

/** `my-first-post` is `My first post`. */
function titleOf(stem: string): string {
  const words = stem.replace(/^\d{4}-\d\d-\d\d-/, "").replace(/[-_]+/g, " ").trim() || stem;
  const title = words.replace(/^./u, (first) => first.toUpperCase());
  return /^[\p{L}\p{N}]/u.test(title) ? title : JSON.stringify(title);
}

/** Writes a new draft. */
export async function run({ options, subject, directory, quiet }: Invocation): Promise<number> {
  const names = subject.replace(/^content[/\\]/, "").split(/[/\\]/);
  const last = names.pop()!;
  let file = MARKDOWN.test(last) ? last : `${last}.md`;
  const hasHiddenOrEmptyName = [...names, last].some((name) => /^(?:\.|$)/.test(name));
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
  const title = titleOf(stem);
  const today = localDay(new Date(options.now ?? Date.now()));
  const text = `---\ntitle: ${title}\ndate: ${today}\ntags: []\ndraft: true\n---\n\n`;
  Deno.mkdirSync(`${root}/${category}`, { recursive: true });
  Deno.writeTextFileSync(`${root}/${category}/${file}`, text, { createNew: true });
  const path = join(directory, category, file);
  if (!quiet) print(`Wrote ${path}. Preview it with -D, and delete "draft: true" to publish it.`);
  return 0;
}
