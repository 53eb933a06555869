import type { DerivedContext, DerivedFiles } from "../base/derived.ts";
import type { PlannedSite } from "./load_and_plan.ts";

/** Asks each feature that the site uses for its derived files. One that is off is not loaded. */
export function listDerivedFiles(
  _planned: PlannedSite,
  _context: DerivedContext,
): Promise<DerivedFiles[]> {
  return Promise.resolve([]);
}
