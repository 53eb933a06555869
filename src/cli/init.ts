import { dirname, join } from "node:path";
import { fail, quote, warning } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { DATA_DIRECTORY, SOURCE_DIRECTORIES } from "../loader/scan.ts";
import { ancestorsOf, directoryOf, joinPath } from "../base/paths.ts";
import { STARTER, starterWord, starterWords } from "../loader/starter.ts";
import type { Invocation } from "./flags.ts";
import { print } from "./terminal.ts";
import { report } from "./report.ts";

function filesBelow(directory: string): string[] {
  return [...Deno.readDirSync(join(STARTER, directory))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesBelow(joinPath(directory, name)) : joinPath(directory, name)
  );
}

/** The starter's files, by their paths in a project. */
export function readStarter(): Map<string, Uint8Array> {
  const paths = [...SOURCE_DIRECTORIES, DATA_DIRECTORY].flatMap(filesBelow).sort();
  return new Map(paths.map((path) => [path, Deno.readFileSync(join(STARTER, path))]));
}

/** The starter with its words and its menu in some languages, of which the first is the site's. */
function inLanguages(
  starter: Map<string, Uint8Array>,
  languages: readonly string[],
): Map<string, Uint8Array> {
  if (languages.length === 0) return starter;
  const files = new Map(starter);
  const read = (path: string): string => new TextDecoder().decode(starter.get(path));
  const write = (path: string, text: string) => files.set(path, new TextEncoder().encode(text));
  for (const [at, language] of languages.entries()) {
    const suffix = at === 0 ? "" : `.${language}`;
    const file = `data/words${suffix}.yaml`;
    const { text, isTranslated } = starterWords(language);
    if (!isTranslated && !/^en\b/i.test(language)) {
      const message = `the starter has no words in ${quote(language)}, so these are English`;
      report([warning(message, { file })]);
    }
    write(file, text);
    const translate = (title: string): string => starterWord(title.toLowerCase(), language);
    write(`data/menu${suffix}.yaml`, read("data/menu.yaml").replace(/(?<=title: )\w+/g, translate));
  }
  const all = languages.length > 1
    ? `\n<tino-meta name="tino:languages" content="${languages.join(" ")}">`
    : "";
  const tags = `name="language" content="${languages[0]}">${all}`;
  write(PROJECT_FILE, read(PROJECT_FILE).replace('name="language" content="en">', tags));
  return files;
}

/** Writes the starter blog, or nothing at all if any of its files would replace another. */
export function run({ options, directory, quiet }: Invocation): number {
  const { root, settings } = options;
  const starter = inLanguages(readStarter(), settings?.languages ?? []);
  const files = [...starter.keys()];
  const directories = new Set(files.flatMap((path) => ancestorsOf(directoryOf(path))));
  const taken = files.find((path) => entryAt(`${root}/${path}`)) ??
    directories.values().find((path) => entryAt(`${root}/${path}`)?.isDirectory === false);
  if (taken) {
    fail("this exists already, so --init wrote nothing", {
      file: taken,
      hint: 'start the site in a new directory: "tino my-blog --init"',
    });
  }
  for (const [path, bytes] of starter) {
    Deno.mkdirSync(dirname(`${root}/${path}`), { recursive: true });
    Deno.writeFileSync(`${root}/${path}`, bytes, { createNew: true });
  }
  if (!entryAt(`${root}/.gitignore`)) Deno.writeTextFileSync(`${root}/.gitignore`, "public/\n");

  const changeDirectory = directory === "."
    ? ""
    : `  cd ${/\s/.test(directory) ? `"${directory}"` : directory}\n`;
  if (!quiet) {
    print(
      "Wrote a starter blog. Its title and address are in static/index.html. Next:\n\n" +
        changeDirectory +
        "  tino --new blog/my-first-post\n  tino --live -D",
    );
  }
  return 0;
}
