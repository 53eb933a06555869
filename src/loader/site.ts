// The loaded site: what the loader gives to every later stage.
import type { Diagnostic, Source } from "../base/diagnostics.ts";
import type { BuildOptions, Settings } from "../base/settings.ts";
import type { Address } from "../base/urls.ts";
import type { Data } from "../formats/data/data.ts";
import type { CategoryInfo } from "./category_info.ts";
import type { Document } from "./document.ts";
import type { Language } from "./languages.ts";
import type { Route } from "./placement.ts";
import type { SourceFile } from "./scan.ts";
import type { HoldReason } from "./schedule.ts";

/** One tag, however its posts spell it. */
export interface Tag {
  /** `tags`, or the field of `tag-keys` that it is a value of. */
  readonly field: string;
  readonly name: string;
  readonly directory: string;
}

/** A post that is published. Its route is that of its page. */
export interface Post extends Route {
  readonly document: Document;
  readonly category: Category;
  /** Its date as a number to sort by. */
  readonly order: number | undefined;
  /** Whether lists, feeds, the sitemap and search may show it. */
  readonly isListed: boolean;
  /** It is the `index.md` of a bundle, which is a folder for one post and its files. */
  readonly isBundled: boolean;
  tags: readonly Tag[];
  /** Its values of the fields that `tag-keys` names. */
  otherTags: readonly Tag[];
  /** Changes whenever anything in its `PostView` does. */
  cacheKey: string;
}

/** Posts in order, and those of each tag in the same order. */
export interface PostSet {
  readonly posts: Post[];
  readonly byTag: Map<Tag, Post[]>;
  readonly byOtherTag?: Map<Tag, Post[]>;
}

/** A list of posts, which may run over several pages. */
export interface List {
  /** Where its pages are, below the directory of its language. */
  readonly directory: string;
  readonly template: Template;
  readonly first: Route;
  /** Places the later pages below the directory, as `page/:n/` does. */
  readonly pagePattern?: string;
  /** Where the pattern would put its first page, if that place is to redirect. */
  readonly pageOne?: Route;
  readonly posts: readonly Post[];
  /** The category that it is made for, and the tag. Others may have it among their lists too. */
  readonly owner: { readonly category: Category; readonly tag?: Tag };
  /** It is at a URL that is the same for all categories. */
  readonly isShared?: boolean;
  readonly feed?: Route;
}

/** The feed of a tag. */
export interface TagFeed {
  readonly tag: Tag;
  readonly posts: readonly Post[];
  readonly route: Route;
}

/** A directory of posts, in one language. Its `posts` are those that are listed. */
export interface Category extends PostSet {
  /** Its path in the output, below the directory of its language. Empty for `content/` itself. */
  readonly directory: string;
  /** Its path in the project. */
  readonly source: string;
  readonly type: string;
  readonly groups: readonly string[];
  readonly language: Language;
  /** The nearest category above it. */
  readonly parent?: Category;
  readonly info: CategoryInfo;
  /** Its `_index.md`, if that has a body, as a post that has no page. */
  index?: Post;
  /** Whether its posts are all held back, as those of `_drafts/` are. */
  readonly isHeld: boolean;
  /** It is only the folder of one post, as `content/about/` is of `about/index.md`. */
  readonly isBundle?: boolean;
  /** It is in the built-in group `all`. */
  isInAll?: boolean;
  /** The category at or above it that says `reading-order: true`. */
  manual?: Category;
  /** The `page-permalink` that is in force for it. */
  readonly pagePattern?: string;
  readonly unlisted: Post[];
  readonly tagFeeds: TagFeed[];
  /** The list of each tag that has one. Its list of all posts is under `undefined`. */
  readonly lists: Map<Tag | undefined, List>;
  /** The route of its feed, if it has one. */
  feed?: Route;
}

/** A file that is published as it is, at the path `output`. */
export interface CopiedFile extends SourceFile {
  readonly output: string;
  /** Where it would be, if it had not moved with its post. */
  readonly name?: string;
}

/** A post that this build leaves out, and why. Its route is the one that it would have. */
export interface HeldPost extends Route {
  readonly document: Document;
  readonly category: Category;
  readonly reason: HoldReason;
}

/** The posts of `content/`. */
export interface Content {
  readonly categories: readonly Category[];
  /** Those of each category in turn: the listed ones in its order, then the unlisted ones. */
  readonly posts: readonly Post[];
  readonly held: readonly HeldPost[];
  /** The values of the field `tags`, by folded name. */
  readonly tags: ReadonlyMap<string, Tag>;
  /** `tags`, and each field that some `tag-keys` names. */
  readonly tagFields: ReadonlySet<string>;
  /**
   * Whether `all` means the built-in group, as it does unless the site has its own of that name.
   */
  readonly hasAll: boolean;
}

/** A file that holds directives. */
export interface Template extends Source {
  /** Its path below `static/` or `partials/`, composed. */
  readonly name: string;
  readonly hash: string;
  /** The spans of its meta tags, which never reach the output. */
  readonly omitted: readonly (readonly [start: number, end: number])[];
}

/** A file of `data/`, read. In an edition, it has the file for that language laid over it. */
export interface DataFile {
  /** What templates call it: `data.links`. */
  readonly name: string;
  readonly path: string;
  /** Its path, and that of any file that it is laid over. */
  readonly sources: readonly string[];
  readonly hash: string;
  readonly value: Data;
  readonly diagnostics: readonly Diagnostic[];
}

/** What is in `data/`. It is all empty if no template names any. */
export interface DataFiles {
  /** Those that templates name, by name. */
  readonly files: ReadonlyMap<string, DataFile>;
  /** The names of all. */
  readonly names: readonly string[];
  /** What listing the directory had to say. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A project, loaded: the whole of it, or its edition in one language. */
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
  /** For the whole of a site in several languages, the first. */
  readonly language: Language;
  /**
   * The site in each of its languages, with just that language's posts, templates and values. A
   * site that lists no languages is its own only edition.
   */
  readonly editions: readonly Site[];
  readonly now: number;
  /** The first moment after `now` at which something falls due or expires. */
  readonly nextDue: number | undefined;
  /** The files of `content/` that are not posts. */
  readonly files: readonly CopiedFile[];
  /** Those that belong to held-back posts. Each is published only if something links to it. */
  readonly heldFiles: readonly CopiedFile[];
  /** The HTML files of `static/`, and its templates for other formats. */
  readonly templates: readonly Template[];
  /** The other files of `static/`. */
  readonly staticFiles: readonly CopiedFile[];
  /** By name. Each is read when it is first called for. */
  readonly partials: ReadonlyMap<string, () => Template>;
  /** The lines of all templates and partials that have a directive, each from its flow tag on. */
  readonly directiveText: string;
  readonly data: DataFiles;
  /** The real paths that symlinks among the sources lead to. */
  readonly linked: readonly string[];
}
