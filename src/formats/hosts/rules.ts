import type { HeaderRule } from "./headers.ts";
import type { Redirect } from "./redirects.ts";

/** What a site's `_redirects` and `_headers` tell its host to do. */
export interface HostRules {
  readonly redirects: readonly Redirect[];
  readonly headers: readonly HeaderRule[];
}

/** The files that a host reads and does not serve. */
export const RULE_FILES: readonly string[] = ["_redirects", "_headers"];
