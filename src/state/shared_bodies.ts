// `.tino/cache/bodies`: the rendered posts that a feed or a list shows whole. With them, an edit to
// one post of such a feed renders that post alone.
import type { Diagnostic } from "../base/diagnostics.ts";
import { HASH_LENGTH } from "../base/hash.ts";
import type { Body } from "../formats/markdown/body.ts";
import { readCacheFile, writeCacheFile } from "./cache_file.ts";

const FILE = "bodies";

/** How many are kept. It is enough for a few feeds, and little enough to read in one go. */
const MOST_KEPT = 64;

/** A post's body, and the warnings that rendering it gave. */
export interface KeptBody {
  readonly body: Body;
  readonly diagnostics: readonly Diagnostic[];
}

/** The bodies that were used last, by keys that each start with the hash of a post's file. */
export class SharedBodies {
  /** Those of earlier builds, the last used first. They are read when one is first asked for. */
  private kept?: ReadonlyMap<string, KeptBody>;
  /** Those of this build. The first are preferred, since a build starts with the newest posts. */
  private readonly used = new Map<string, KeptBody>();

  /** With `startEmpty`, it ignores what earlier runs have kept. */
  constructor(private readonly root: string, private readonly startEmpty: boolean) {}

  /** The body under a key, if there is one. */
  get(key: string): KeptBody | undefined {
    return this.used.get(key) ?? this.earlier().get(key);
  }

  /** Notes that this build has used a body. */
  add(key: string, body: KeptBody): void {
    if (this.used.size < MOST_KEPT) this.used.set(key, body);
  }

  /** Writes the file if there is a new body. `fileHashes` are those of all the site's posts. */
  save(fileHashes: ReadonlySet<string>): void {
    if (this.used.size === 0) return;
    const earlier = this.earlier();
    const hasNew = this.used.keys().some((key) => !earlier.has(key));
    const entries = [...new Map([...this.used, ...earlier])]
      .filter(([key]) => fileHashes.has(key.slice(0, HASH_LENGTH))).slice(0, MOST_KEPT);
    this.kept = new Map(entries);
    this.used.clear();
    if (hasNew) writeCacheFile(this.root, FILE, entries);
  }

  private earlier(): ReadonlyMap<string, KeptBody> {
    return this.kept ??= new Map(
      this.startEmpty ? [] : readCacheFile<[string, KeptBody][]>(this.root, FILE),
    );
  }
}
