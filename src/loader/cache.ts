import { getOwn } from "../base/collections.ts";
import { hashFile, sameStamp, type Stamp } from "../base/disk.ts";
import { onSource } from "./read.ts";
import type { SourceFile } from "./scan.ts";

/** What a build learnt about files other than posts, as the next build will find it. */
export interface CacheData {
  readonly hashes: Record<string, readonly [stamp: Stamp, hash: string]>;
  readonly derived: Record<string, unknown>;
}

/**
 * Answers from the last build where they still hold. What this build does not ask for is dropped.
 */
export class Cache {
  readonly data: CacheData = { hashes: {}, derived: {} };

  constructor(private readonly root: string, private readonly previous?: CacheData) {}

  /** The hash of a file's bytes, read only if its stamp has changed. */
  hashOf(file: SourceFile): string {
    if (Object.hasOwn(this.data.hashes, file.path)) return this.data.hashes[file.path][1];
    const known = this.previous && getOwn(this.previous.hashes, file.path);
    const hash = known && sameStamp(file.stamp, known[0])
      ? known[1]
      : onSource(file.path, () => hashFile(`${this.root}/${file.path}`, file.size));
    this.data.hashes[file.path] = [file.stamp, hash];
    return hash;
  }

  /** Whether `derive` has a value for a cache key, and so would not have to make it. */
  has(cacheKey: string): boolean {
    return cacheKey in this.data.derived || cacheKey in (this.previous?.derived ?? {});
  }

  /**
   * The JSON value that `make` gives. The cache key must cover all that `make` reads, unless the
   * value lists those reads itself and `isCurrent` checks them.
   */
  async derive<T>(
    cacheKey: string,
    make: () => Promise<T>,
    isCurrent: (known: T) => boolean = () => true,
  ): Promise<T> {
    const known = (this.data.derived[cacheKey] ?? this.previous?.derived[cacheKey]) as T | null;
    const value = (known && !isCurrent(known) ? undefined : known) ?? await make();
    this.data.derived[cacheKey] = value;
    return value;
  }
}
