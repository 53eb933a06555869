import { dirname, join } from "node:path";
import { once } from "../base/collections.ts";
import { hash } from "../base/hash.ts";
import { VERSION } from "../base/version.ts";

function describe(directory: string): string[] {
  return [...Deno.readDirSync(directory)].flatMap(({ name, isDirectory }) => {
    const path = join(directory, name);
    if (isDirectory) return describe(path);
    const { size, mtime } = Deno.statSync(path);
    return `${name} ${size} ${mtime?.getTime()}`;
  });
}

/**
 * Identifies this copy of tino, whose caches no other may trust. People run it from a checkout,
 * where the code changes between releases, so the version alone is not enough.
 */
export const engineId: () => string = once(() => {
  const files = import.meta.dirname ? describe(dirname(import.meta.dirname)).sort() : [];
  return hash([VERSION, ...files].join("\n"));
});
