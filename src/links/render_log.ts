import type { Diagnostic, SourceLocation } from "../base/diagnostics.ts";
import type { Role } from "../formats/html/reference.ts";
import type { Post } from "../loader/site.ts";

/** Where a URL was written: at a known place, under a front matter key, or somewhere in a file. */
export type Origin =
  | { readonly location: () => SourceLocation }
  | { readonly file: string; readonly field: string }
  | { readonly file: string; readonly written: string };

/** A URL as it went into an output. */
export interface SeenLink {
  readonly url: string;
  readonly role: Role;
  readonly origin: Origin;
}

/** What the making of an output met on its way. */
export interface RenderLog {
  /** The site paths that were looked up. The output must be made again if an answer changes. */
  readonly pathLookups: Set<string>;
  readonly items: Set<Post>;
  readonly warnings: Diagnostic[];
  /** Present only when links are being checked. */
  readonly links?: SeenLink[];
}

/** An empty trace. */
export function newLog(withLinks: boolean): RenderLog {
  return {
    pathLookups: new Set(),
    items: new Set(),
    warnings: [],
    links: withLinks ? [] : undefined,
  };
}

/** An empty trace that records the same things as another. */
export function emptyLogLike(log: RenderLog): RenderLog {
  return newLog(!!log.links);
}

/** Adds what a part met to the trace of the whole. */
export function mergeLog(whole: RenderLog, part: RenderLog): void {
  for (const path of part.pathLookups) whole.pathLookups.add(path);
  for (const item of part.items) whole.items.add(item);
  for (const warning of part.warnings) whole.warnings.push(warning);
  for (const link of part.links ?? []) whole.links?.push(link);
}
