import type { Diagnostic, SourceLocation } from "../base/diagnostics.ts";
import type { Role } from "../formats/html/reference.ts";
import type { PostView } from "../loader/views.ts";

/** Where a URL was written: at a known location, in a field of a file, or somewhere in a file. */
export type Origin =
  | { readonly location: () => SourceLocation }
  | { readonly file: string; readonly field: string }
  | { readonly file: string; readonly written: string };

/** A URL as it went into an output. */
export interface SeenLink {
  readonly url: string;
  readonly role: Role;
  readonly origin: Origin;
  /** Why it is dead, where that is known without following it. */
  readonly problem?: string;
}

/** A question to the site, as its kind, a space and its subject: `path images/cat.png`. */
export type Lookup = `${string} ${string}`;

/** What was learnt while one output was made. */
export interface RenderLog {
  /** What it asked of the site. It must be made again if an answer changes. */
  readonly lookups: Set<Lookup>;
  /** The derived files that it needs. Each starts with the name of the feature that makes it. */
  readonly requests: Set<string>;
  /** The project files that it turned out to be made from, beyond those in its plan. */
  readonly sources: Set<string>;
  /** The posts and the rows of data that it shows as items. */
  readonly items: Set<object>;
  /**
   * The posts and the texts of Markdown that it needed, but which were not rendered yet. It must be
   * made again.
   */
  readonly unrendered: Set<PostView | string>;
  readonly warnings: Diagnostic[];
  /** Present only when links are being checked. */
  readonly links?: SeenLink[];
}

/**
 * Pages are made synchronously. What needs slower work, such as loading a grammar, starts it and
 * throws this, and the output is made again once the work is done.
 */
export class NotReady extends Error {
  constructor(readonly work: Promise<void>) {
    super("the output has to wait for some work");
  }
}

/** An empty log. */
export function newLog(withLinks: boolean): RenderLog {
  return {
    lookups: new Set(),
    requests: new Set(),
    sources: new Set(),
    items: new Set(),
    unrendered: new Set(),
    warnings: [],
    links: withLinks ? [] : undefined,
  };
}

/** A log for one part of an output. It shares `unrendered`, which must outlast a failed part. */
export function logForPart(whole: RenderLog): RenderLog {
  return { ...newLog(!!whole.links), unrendered: whole.unrendered };
}

/** Adds the log of one part of an output to that of the whole. */
export function mergeLog(whole: RenderLog, part: RenderLog): void {
  part.lookups.forEach((lookup) => whole.lookups.add(lookup));
  part.requests.forEach((request) => whole.requests.add(request));
  part.sources.forEach((source) => whole.sources.add(source));
  part.items.forEach((item) => whole.items.add(item));
  part.warnings.forEach((warning) => whole.warnings.push(warning));
  part.links?.forEach((link) => whole.links?.push(link));
}
