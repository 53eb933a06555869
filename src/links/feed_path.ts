import type { Category } from "../loader/site.ts";
import { joinPath } from "../base/paths.ts";

/** The output path of a category's feed. */
export function feedPath(category: Category): string {
  return joinPath(category.directory, "index.xml");
}
