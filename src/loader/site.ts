// The loaded site: what the loader gives to every later stage.
import type { Source } from "../base/diagnostics.ts";
import type { BuildOptions, Settings } from "../base/settings.ts";
import type { Address } from "../base/urls.ts";
import type { Document } from "./document.ts";
import type { SourceFile } from "./scan.ts";

/** One tag, however its posts spell it. */
export interface Tag {
  readonly name: string;
  readonly directory: string;
}

/** A post that is published. */
export interface Post {
  readonly document: Document;
  readonly category: Category;
  /** The path of its page in the output. */
  readonly output: string;
  /** Its date as a number to sort by. */
  readonly order: number | undefined;
  readonly tags: Tag[];
  /** Changes whenever one of its values does, apart from those that come from its body. */
  cacheKey: string;
}

/** Posts in order, and those of each tag in the same order. */
export interface PostSet {
  readonly posts: Post[];
  readonly byTag: Map<Tag, Post[]>;
}

/** A directory of posts. */
export interface Category extends PostSet {
  /** Its path in the output; empty for the posts directly in `content/`. */
  readonly directory: string;
  /** Its path in the project. */
  readonly source: string;
  readonly type: string;
  readonly groups: string[];
  info: CategoryInfo;
  /** Changes whenever one of the values that it gives its pages does. */
  cacheKey: string;
}

/** What a category's `_index.md` says. */
export interface CategoryInfo {
  readonly source?: string;
  readonly title?: string;
  readonly description?: string;
  readonly sort?: { readonly field: string; readonly descending: boolean };
}

/** A file that is published as it is, at the path `output`. */
export interface CopiedFile extends SourceFile {
  readonly output: string;
}

/** A post that this build leaves out, and why. */
export interface HeldPost {
  readonly document: Document;
  readonly category: Category;
  readonly output: string;
  readonly reason: "draft" | "future";
}

/** All that comes from `content/`. */
export interface Content {
  readonly categories: readonly Category[];
  /** Those of each category in turn, in its order. */
  readonly posts: readonly Post[];
  readonly held: readonly HeldPost[];
  /** By folded name. */
  readonly tags: ReadonlyMap<string, Tag>;
  readonly files: readonly CopiedFile[];
}

/** A file that holds directives. */
export interface Template extends Source {
  /** Its path below `static/` or `partials/`, composed. */
  readonly name: string;
  readonly hash: string;
  /** The spans of its meta tags, which never reach the output. */
  readonly omitted: readonly (readonly [start: number, end: number])[];
}

/** A whole project, loaded. */
export interface Site extends Content {
  /** The real path of the project. */
  readonly root: string;
  readonly options: BuildOptions;
  readonly settings: Settings;
  /** The settings that a flag or a meta tag gave. */
  readonly overrides: Partial<Settings>;
  /** Project values, by lower-case key. */
  readonly values: ReadonlyMap<string, string>;
  readonly address: Address;
  readonly now: number;
  /** The HTML files of `static/`. */
  readonly templates: readonly Template[];
  /** The other files of `static/`. */
  readonly staticFiles: readonly CopiedFile[];
  /** By name. Each is read when it is first called for. */
  readonly partials: ReadonlyMap<string, () => Template>;
  /** The real paths that symlinks among the sources lead to. */
  readonly linked: readonly string[];
}
