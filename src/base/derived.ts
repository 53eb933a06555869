// Most outputs can be listed from the sources alone. Derived files cannot: which photo sizes a site
// needs, for one, is known only once its pages are made. This is what such a feature works with.
import type { Diagnostic, OnProgress } from "./diagnostics.ts";

/** A file of the site that was listed after the pages were made. */
export interface DerivedFile {
  readonly path: string;
  /** The project files that it is made from, the chief one first. */
  readonly sources: readonly string[];
  /** Changes whenever its content could. */
  readonly cacheKey: string;
  /** Called only if the output lacks the file, or has one that was made for another key. */
  readonly make: () => string | Uint8Array | Promise<string | Uint8Array>;
}

/** What a feature adds to the site. */
export interface DerivedFiles {
  readonly files: readonly DerivedFile[];
  /** A directory of the output whose other files are to stay, since its work was put off. */
  readonly postponed?: string;
}

/** A directory of `.tino/` that outlives a build, with `--clean` too. Names are its owner's. */
export interface CacheFolder {
  has(name: string): boolean;
  names(): Set<string>;
  /** Nothing if the file is missing or damaged. */
  read(name: string): Uint8Array | undefined;
  write(name: string, content: Uint8Array): void;
  /** Removes every file but these. */
  keepOnly(names: ReadonlySet<string>): void;
}

/** What a feature may draw on to list its files. */
export interface DerivedContext {
  /** What the site's pages have asked for, whether they were made now or by an earlier build. */
  readonly requests: ReadonlySet<string>;
  readonly cacheFolder: (name: string) => CacheFolder;
  readonly report: Diagnostic[];
  /** Present in live mode. Takes slow work that has been started, and builds again after it. */
  readonly onBackgroundWork?: (work: Promise<void>) => void;
  readonly onProgress?: OnProgress;
}
