import type { RenderContext } from "../expander/scope.ts";
import type { PageSubject } from "../expander/site_values.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { Route } from "../loader/placement.ts";
import type { CopiedFile, Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";

/**
 * The posts that an output is likely to show, so that they can be rendered early and on other
 * threads. A wrong guess costs only time: an output that needs another post is made a second time.
 */
export interface Prefetch {
  readonly posts: readonly PostView[];
  readonly part: "summary" | "body";
}

/** What an output holds. */
export type Content = string | Uint8Array;

/** One file of the site. */
export interface Output {
  readonly path: string;
  /** Present for a page, a feed and a file that has moved: links find it by the route's name. */
  readonly route?: Route;
  /** The edition that it is made for, if it is made from posts or templates. */
  readonly site?: Site;
  /** The project files that it is made from, the chief one first. */
  readonly sources: () => string[];
  /** Covers all that `make` holds. What `make` reads through its context is covered for it. */
  readonly cacheKey: string;
  /** Present for a page, whose lookups may be about itself. */
  readonly subject?: PageSubject;
  readonly prefetch?: Prefetch;
  /** Present if it can be published at a second path too. */
  readonly copyAt?: (route: Route) => Output;
  /** Gives its content. Without it, the output is a copy of its source. */
  readonly make?: (context: RenderContext) => Content | Promise<Content>;
  /** For a copy, the hash of its source. */
  readonly copyHash?: string;
}

/** All the project files that an output was made from, the chief one first. */
export function sourcesOf(output: Output, log: RenderLog): string[] {
  const planned = output.sources();
  return log.sources.size === 0 ? planned : [...new Set([...planned, ...log.sources])];
}

/** The output that copies a file with the given content hash. */
export function copyOf(file: CopiedFile, hash: string): Output {
  return {
    path: file.output,
    sources: () => [file.path],
    cacheKey: `copy ${file.path} ${hash}`,
    copyHash: hash,
  };
}

/** An output whose text is cheap enough to be its own key. */
export function textOutput(path: string, sources: string[], text: string): Output {
  return { path, sources: () => sources, cacheKey: `${sources} ${text}`, make: () => text };
}
