import { basename, dirname, join } from "node:path";
import { once } from "../base/collections.ts";
import { entryAt } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { VERSION } from "../base/version.ts";

/** The files beside `src/` that say which version of each library runs. */
const MANIFESTS = ["deno.json", "deno.lock"];

/** The folders of `src/` that cannot change what a build writes. Skipping them saves time. */
const ABOVE_THE_BUILD = ["check", "cli", "importer", "live", "publisher"];

/** The name, size and time of a file. */
function describeFile(directory: string, name: string): string {
  const { size, mtime } = Deno.statSync(`${directory}/${name}`);
  return `${name} ${size} ${mtime?.getTime()}`;
}

/** The same for each file below a directory. */
function describeAll(directory: string): string[] {
  return [...Deno.readDirSync(directory)].flatMap(({ name, isDirectory }) =>
    isDirectory ? describeAll(`${directory}/${name}`) : describeFile(directory, name)
  );
}

/** What can tell one copy of tino's code and libraries from another. */
function describeInstallation(): string[] {
  if (Deno.build.standalone) {
    return [describeFile(dirname(Deno.execPath()), basename(Deno.execPath()))];
  }
  // Code that runs straight from a URL has no files to look at.
  if (!import.meta.dirname) return [import.meta.url];
  const home = join(import.meta.dirname, "../..");
  const manifests = MANIFESTS.map((name) => `${home}/${name}`).filter(entryAt);
  const folders = [...Deno.readDirSync(`${home}/src`)]
    .filter(({ name, isDirectory }) => isDirectory && !ABOVE_THE_BUILD.includes(name));
  return [
    ...folders.flatMap(({ name }) => describeAll(`${home}/src/${name}`)).sort(),
    ...manifests.map((path) => hash(Deno.readFileSync(path))),
  ];
}

/**
 * Identifies this copy of tino, whose caches no other may trust. People run it from a checkout,
 * where the code and the libraries change between releases, so the version alone is not enough.
 * Deno's version counts too, as it decides how dates are written and words are split.
 */
export const engineId: () => string = once(() =>
  hash([VERSION, Deno.version.deno, ...describeInstallation()].join("\n"))
);

/** Runs something that uses Deno's storage, which may be read-only or busy with another run. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/**
 * Has Deno download every package on this copy's first run, so that no later run needs the network.
 * Looking through them takes a tenth of a small build, so Deno's own storage, which is kept and
 * cleared with the packages, remembers that it has been done.
 */
export async function fetchPackages(): Promise<void> {
  if (Deno.build.standalone || withStorage((it) => it.getItem("packages")) === engineId()) return;
  const load = (): Promise<typeof import("../base/packages.ts")> =>
    import(import.meta.resolve("../base/packages.ts"));
  await load();
  withStorage((it) => it.setItem("packages", engineId()));
}
