import type { Diagnostic } from "../../base/diagnostics.ts";
import type { CopiedFile } from "../../loader/site.ts";

/** What the plan must know of a CSS or JS file. It is kept between builds. */
export interface AssetFacts {
  /** Its imports and `url()`s, as written. */
  readonly urls: readonly string[];
  /** The selectors under which it makes white space show. */
  readonly spacedSelectors: readonly string[];
  readonly isText: boolean;
  /** For a text with CRLF line ends, the hash that its bytes would have with LF. */
  readonly hashWithLf?: string;
  readonly warnings: readonly Diagnostic[];
}

/** CSS or JS that a feature has compiled from other files. */
export interface CompiledAsset {
  /** Its chief source, with the path that the result has in the output. */
  readonly file: CopiedFile;
  readonly text: string;
  /** All the project files that it is made from, the chief one first. */
  readonly sources: readonly string[];
}

/** A CSS or JS file of `static/`, or a compiled one. */
export interface AssetSource {
  readonly file: CopiedFile;
  /** The hash of the file's bytes, or of the compiled text. */
  readonly hash: string;
  readonly compiled?: CompiledAsset;
}

/** An asset, with all that the plan knows of it. */
export interface Asset extends AssetSource, AssetFacts {
  /** Names its minified text in the cache. */
  readonly minifiedCacheKey: string;
}
