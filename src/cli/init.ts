import { dirname, join } from "node:path";
import { fail } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { DATA_DIRECTORY, SOURCE_DIRECTORIES } from "../loader/scan.ts";
import { ancestorsOf, directoryOf, joinPath } from "../base/paths.ts";
import type { Invocation } from "./flags.ts";
import { print } from "./terminal.ts";

const STARTER = join(import.meta.dirname!, "..", "..", "starter");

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

/** Writes the starter blog, or nothing at all if any of its files would replace another. */
export function run({ options: { root }, directory, quiet }: Invocation): number {
  const starter = readStarter();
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
