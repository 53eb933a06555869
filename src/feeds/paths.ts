import type { Category } from "../loader/site.ts";
import { below } from "../paths.ts";

/** The output path of a category's feed. */
export function feedPath(category: Category): string {
  return below(category.directory, "index.xml");
}
