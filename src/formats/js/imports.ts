import { parse } from "es-module-lexer";
import type { Reference } from "../html/reference.ts";

/**
 * Finds the imports of a script that name a file: by its path, or after the path tag (`==>`), which
 * `hasPathTag` looks for at an offset. A script that cannot be parsed has none.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const found = jsReferences('import "./a.js"; import "react";', () => false);
 * deepStrictEqual(found, [{ start: 8, end: 14, role: "import" }]);
 * ```
 */
export function jsReferences(code: string, hasPathTag: (start: number) => boolean): Reference[] {
  if (!/\b(?:import|export)\b/.test(code)) return [];
  try {
    const [imports] = parse(code);
    return imports.flatMap((found): Reference[] => {
      if (!found.specifier || found.type === "dynamic" && found.glob) return [];
      // The lexer's offsets take in the quotes of `import("a")`, and not those of `import "a"`.
      const quotes = found.type === "dynamic" ? 1 : 0;
      const [start, end] = [found.start + quotes, found.end - quotes];
      const isPath = /^\.{0,2}\//.test(found.specifier) || hasPathTag(start);
      return isPath ? [{ start, end, role: "import" }] : [];
    });
  } catch {
    return [];
  }
}
