import { join } from "node:path";
import { fail, quote } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { localDay } from "../loader/dates.ts";
import { findProject } from "../loader/load.ts";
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
export function run({ options, subject, directory, quiet }: Invocation): number {
  const names = subject.replace(/^content[/\\]/, "").split(/[/\\]/);
  const last = names.pop()!;
  const file = MARKDOWN.test(last) ? last : `${last}.md`;
  const isUnfit = [...names, last].some((name) => /^(?:\.|$)/.test(name));
  if (isUnfit || portableName(file) !== file.normalize()) {
    const hint = "give a category and a file name, such as blog/my-first-post";
    throw new UsageError(`cannot name a post ${quote(subject)}`, hint);
  }
  const root = findProject(options.root);
  const category = categoryDirectory(root, names);
  const page = caseFold(publishedName(file));
  const twin = entriesOf(`${root}/${category}`).find(({ name }) =>
    caseFold(publishedName(name)) === page
  );
  if (twin) {
    fail("this exists already, so --new wrote nothing", { file: `${category}/${twin.name}` });
  }
  const title = titleOf(file.replace(MARKDOWN, ""));
  const today = localDay(new Date(options.now ?? Date.now()));
  const text = `---\ntitle: ${title}\ndate: ${today}\ntags: []\ndraft: true\n---\n\n`;
  Deno.mkdirSync(`${root}/${category}`, { recursive: true });
  Deno.writeTextFileSync(`${root}/${category}/${file}`, text, { createNew: true });
  const path = join(directory, category, file);
  if (!quiet) print(`Wrote ${path}. Preview it with -D, and delete "draft: true" to publish it.`);
  return 0;
}
