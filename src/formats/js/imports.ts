import { parse } from "es-module-lexer/js";
import type { Reference } from "../html/reference.ts";

/**
 * The literal imports of a script that name a file by its path, or start with the path tag, which
 * `hasPathTag` finds by offset. A script that cannot be read has none.
 */
export function jsReferences(code: string, hasPathTag: (start: number) => boolean): Reference[] {
  if (!/\b(?:import|export)\b/.test(code)) return [];
  try {
    return parse(code)[0].flatMap((found): Reference[] => {
      if (!found.specifier || found.type === "dynamic" && found.glob) return [];
      const quotes = found.type === "dynamic" ? 1 : 0;
      const [start, end] = [found.start + quotes, found.end - quotes];
      const isPath = /^\.{0,2}\//.test(found.specifier) || hasPathTag(start);
      return isPath ? [{ start, end, role: "import" }] : [];
    });
  } catch {
    return [];
  }
}
