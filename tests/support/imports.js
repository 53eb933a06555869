import { posix } from "node:path";
import { filesBelow, REPO } from "./site.js";

const SPECIFIER = /(?:from |import\(|import\.meta\.resolve\()["`]([^"`]+)["`]/g;
const DOC_EXAMPLE = /^ *\* ```ts\n[^]*?^ *\* ```$/gm;

/** What each source file imports, early or late: project paths, and the names of packages. */
export function importsOfSource() {
  const files = ["main.ts", ...filesBelow(`${REPO}src`).map((name) => `src/${name}`)];
  return new Map(files.map((file) => {
    const specifiers = Array.from(
      Deno.readTextFileSync(REPO + file).replace(DOC_EXAMPLE, "").matchAll(SPECIFIER),
      (found) => found[1],
    );
    return [file, {
      files: specifiers.filter((it) => it.startsWith(".")).map((it) =>
        posix.join(posix.dirname(file), it)
      ),
      packages: specifiers.flatMap((it) => /^(?:@[\w.-]+\/)?[\w.-]+(?=\/|$)/.exec(it) ?? []),
    }];
  }));
}
