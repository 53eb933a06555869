import type { RenderContext } from "../expander/scope.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { Route } from "../loader/placement.ts";
import type { CopiedFile, Post, Site } from "../loader/site.ts";

/** How much of a post an output reads: its front matter, its summary too, or its whole body. */
export type Depth = "head" | "summary" | "body";

/** The posts that an output shows. Outputs that have the same loop share its part. */
export interface PostDependencies {
  readonly posts: readonly Post[];
  readonly depth: Depth;
  /** What those posts' items show in turn. */
  readonly inner: readonly PostDependencies[];
  /** The hash of its cache key, if it is shared, so that each output need not work that out. */
  readonly digest: string | undefined;
}

/** What an output holds. */
export type Content = string | Uint8Array;

/** One file of the site. */
export interface Output {
  readonly path: string;
  /** Present for a page, a feed and a file that has moved: links find it by the route's name. */
  readonly route?: Route;
  /** The edition that it is made for, if it has a language. */
  readonly site?: Site;
  /** The project files that it is made from, the chief one first. */
  readonly sources: () => string[];
  /** Changes whenever anything that it depends on does, apart from the answers to its lookups. */
  readonly cacheKey: string;
  readonly dependsOn?: PostDependencies;
  /** Present for the pages that belong in the sitemap. */
  readonly sitemap?: { readonly day?: string };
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
