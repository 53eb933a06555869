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

/** A CSS or JS file of `static/`. */
export interface Asset extends AssetFacts {
  readonly file: CopiedFile;
  readonly hash: string;
  /** Names its minified text in the cache. */
  readonly minifiedCacheKey: string;
}
