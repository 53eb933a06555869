import { getOrInsert } from "../base/collections.ts";
import type { BuildOptions } from "../base/settings.ts";
import {
  amendListing,
  DATA_DIRECTORY,
  emptyListing,
  type Listing,
  type Listings,
  scan,
  type SourceFile,
} from "./scan.ts";

/** With more changes than this, a new scan is as quick as amending the last. */
const MOST_CHANGES_TO_AMEND = 50;

/** The listings of an earlier build, and the only paths that are said to have changed since. */
export interface SinceLastScan {
  readonly scanned: ReadonlyMap<string, Listing>;
  readonly changed: ReadonlySet<string>;
}

/**
 * The source directories of a project, as one build sees them. Each is scanned when it is first
 * asked for, and only then counts as a source: `data/` may well hold something else.
 */
export class Sources {
  /** The listings so far, by directory. */
  readonly scanned = new Map<string, Listing>();
  private readonly byPath = new Map<Listing, Map<string, SourceFile>>();

  /** `root` is the real path of the project. */
  constructor(private readonly root: string, private readonly since?: SinceLastScan) {}

  /** What one directory of the project holds. */
  list(directory: string): Listing {
    return getOrInsert(
      this.scanned,
      directory,
      () => this.amended(directory) ?? scan(this.root, directory),
    );
  }

  /** The directories that every site has. Without `withContent`, `content/` counts as empty. */
  listings(withContent: boolean): Listings {
    // It is scanned even so, since the output must keep clear of where its symlinks lead.
    const content = this.list("content");
    return {
      static: this.list("static"),
      partials: this.list("partials"),
      content: withContent ? content : emptyListing(),
    };
  }

  /** What loading a site needs of them. */
  forLoading({ excludeContent }: BuildOptions): { listings: Listings; listData: () => Listing } {
    return { listings: this.listings(!excludeContent), listData: () => this.list(DATA_DIRECTORY) };
  }

  /** The file at a path of the project, if a listing has it. */
  file(path: string): SourceFile | undefined {
    const listing = this.scanned.get(path) ?? this.scanned.get(path.split("/", 1)[0]);
    if (!listing) return undefined;
    const index = () => new Map(listing.files.map((file) => [file.path, file]));
    return getOrInsert(this.byPath, listing, index).get(path);
  }

  /** The path of every symlink in the listings, whether or not it was followed. */
  get symlinks(): string[] {
    return [...this.scanned.values()].flatMap((listing) => listing.symlinks);
  }

  /** The real paths that the followed symlinks lead to. */
  get linked(): string[] {
    return [...this.scanned.values()].flatMap((listing) => listing.linked);
  }

  private amended(directory: string): Listing | undefined {
    const { scanned, changed } = this.since ?? {};
    const listing = scanned?.get(directory);
    if (!listing || !changed || changed.size > MOST_CHANGES_TO_AMEND) return undefined;
    const inside = [...changed].filter((path) => `${path}/`.startsWith(`${directory}/`));
    return amendListing(this.root, listing, inside);
  }
}
