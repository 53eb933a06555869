// Joins the modules of `browser/` into the one script that a site serves.
import element from "./browser/element.js" with { type: "text" };
import excerpt from "./browser/excerpt.js" with { type: "text" };
import format from "./browser/format.js" with { type: "text" };
import indexReader from "./browser/index_reader.js" with { type: "text" };
import plurals from "./browser/plurals.js" with { type: "text" };
import rank from "./browser/rank.js" with { type: "text" };
import search from "./browser/search.js" with { type: "text" };
import words from "./browser/words.js" with { type: "text" };

/** Each comes after those that it imports. They share one scope, so no two may declare one name. */
const MODULES = [words, plurals, format, indexReader, rank, excerpt, search, element];

/**
 * The text of `search/search.js`. Simple patterns remove comments and indentation. That is safe for
 * these few files, and saves loading a minifier.
 */
export function scriptText(): string {
  const code = MODULES.join("").replaceAll("\r", "")
    .replace(/\/\*\*[^]*?\*\/ ?/g, "")
    .replace(/^ *\/\/.*|^import [^;]*;|^export |^ +/gm, "")
    .replace(/\n+/g, "\n");
  return `${code.trimStart()}export { search };\n`;
}
