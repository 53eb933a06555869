import { minify } from "terser";
import { reasonOf } from "../../base/diagnostics.ts";
import type { Minified } from "../css.ts";

/**
 * Shortens local names and drops comments and white space. Top-level names stay, since other
 * scripts may share them, and so do the names of functions and classes, which code can read.
 * Terser's rewriting of logic is off: it is most of the time and all of the risk, for little gain.
 */
export async function minifyJs(code: string): Promise<Minified> {
  const attempt = async (module: boolean): Promise<Minified> => {
    try {
      const names = { keep_classnames: true, keep_fnames: true, toplevel: false };
      const result = await minify(code, { compress: false, parse: { module }, ...names } as object);
      return { code: result.code ?? "" };
    } catch (thrown) {
      return { problem: reasonOf(thrown), at: (thrown as { pos?: number }).pos ?? 0 };
    }
  };
  // Only a module may await at its top level, and only a classic script may use sloppy syntax.
  const asModule = await attempt(true);
  if ("code" in asModule) return asModule;
  const asScript = await attempt(false);
  return "code" in asScript ? asScript : asModule;
}
