import type { Diagnostic, Place } from "../diagnostics.ts";
import type { Role } from "../html/reference.ts";
import type { Post } from "../loader/site.ts";

/** Where a URL was written: at a known place, under a front matter key, or somewhere in a file. */
export type Origin =
  | { readonly place: () => Place }
  | { readonly file: string; readonly key: string }
  | { readonly file: string; readonly written: string };

/** A URL as it went into an output. */
export interface SeenLink {
  readonly url: string;
  readonly role: Role;
  readonly origin: Origin;
}

/** What the making of an output met on its way. */
export interface Trace {
  /** The site paths that were looked up. The output must be made again if an answer changes. */
  readonly probes: Set<string>;
  readonly items: Set<Post>;
  readonly warnings: Diagnostic[];
  /** Present only when links are being checked. */
  readonly links?: SeenLink[];
}

/** An empty trace. */
export function newTrace(withLinks: boolean): Trace {
  return { probes: new Set(), items: new Set(), warnings: [], links: withLinks ? [] : undefined };
}

/** An empty trace that records the same things as another. */
export function branch(trace: Trace): Trace {
  return newTrace(!!trace.links);
}

/** Adds what a part met to the trace of the whole. */
export function absorb(whole: Trace, part: Trace): void {
  for (const probe of part.probes) whole.probes.add(probe);
  for (const item of part.items) whole.items.add(item);
  for (const warning of part.warnings) whole.warnings.push(warning);
  for (const link of part.links ?? []) whole.links?.push(link);
}
