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
  return entryAt(directory) ? [...Deno.readDirSync(directory)] : [];
}

/** A category's directory, which may have groups in its name: `blog` finds `feed:blog`. */
function categoryDirectory(root: string, names: readonly string[]): string {
  return names.reduce((parent, name) => {
    const existing = entriesOf(`${root}/${parent}`)
      .find((entry) =>
        !entry.isFile && caseFold(publishedDirectory(entry.name)) === caseFold(name)
      );
    return `${parent}/${existing?.name ?? name}`;
  }, "content");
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
  const isUnfit = [...names, last].some((name) => /^(?:\.|$)/.test(name));
  if (isUnfit || portableName(file) !== file.normalize()) {
    const hint = "give a category and a file name, such as blog/my-first-post";
    throw new UsageError(`cannot name a post ${quote(subject)}`, hint);
  }
  const root = findProject(options.root);
  const languages = await loadLanguages(root, options);
  const { path: original, suffix } = splitLanguage(file, languages);
  const stem = original.replace(MARKDOWN, "");
  let category = categoryDirectory(root, names);
  // The translation of a bundle goes into it.
  if (suffix && entryAt(`${root}/${category}/${stem}/index.md`)) {
    category += `/${stem}`;
    file = `index${suffix}.md`;
  }
  const pageOf = (name: string): string => {
    const { path, language } = splitLanguage(name, languages);
    return `${language.code} ${caseFold(publishedName(path))}`;
  };
  const twin = entriesOf(`${root}/${category}`).find(({ name }) => pageOf(name) === pageOf(file));
  if (twin) {
    fail("this exists already, so --new wrote nothing", { file: `${category}/${twin.name}` });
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
