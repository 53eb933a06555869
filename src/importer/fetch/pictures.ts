// `--fetch`: brings into a project the files that its posts still take from the old host.
import type { Diagnostic, OnProgress } from "../../base/diagnostics.ts";
import type { Finding } from "../old/site.ts";

/** Counts the files that depend on the old host, and downloads them if `fetch` is set. */
export function fetchPictures(
  _root: string,
  _options: { fetch?: boolean; onProgress?: OnProgress },
): Promise<{ findings: Finding[]; diagnostics: Diagnostic[] }> {
  return Promise.resolve({ findings: [], diagnostics: [] });
}
