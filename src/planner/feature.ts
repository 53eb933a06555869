// The one way in which a feature joins a build. It is internal, and no plugin API.
// `features/list.ts` names every feature, and each has a `feature.ts` that gives these hooks.
import type { Diagnostic, OnProgress } from "../base/diagnostics.ts";
import type { BodyPlacement, PostPlacement, RenderContext } from "../expander/scope.ts";
import type { ValueTables } from "../expander/site_values.ts";
import type { Body, Embed, IncludedFile } from "../formats/markdown/body.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { RouteTable } from "../links/route_table.ts";
import type { Cache } from "../loader/cache.ts";
import type { Site } from "../loader/site.ts";
import type { Sources } from "../loader/sources.ts";
import type { PostView } from "../loader/views.ts";
import type { CompiledAsset } from "./assets/asset.ts";
import type { Content, Output } from "./output.ts";
import type { PageOutput } from "./page_output.ts";

/** What a feature starts from, once the site is loaded. */
export interface FeatureInputs {
  readonly site: Site;
  /** What is listed through this counts as a source, for live mode and for the next build. */
  readonly sources: Sources;
  readonly cache: Cache;
  readonly report: Diagnostic[];
  /** Present in live mode. It takes slow work that has been started, and builds again after it. */
  readonly onBackgroundWork?: (work: Promise<void>) => void;
}

/** A part of tino that a site may or may not use. */
export interface Feature {
  /** The values that it gives to templates, even while it is off. Reads of them are recorded. */
  readonly values?: Partial<ValueTables>;
  /** It is asked on every build, so it must be quick. */
  isOn(inputs: FeatureInputs): boolean | Promise<boolean>;
  /** Gives the hooks for one build. Heavy code should be imported here, and not before. */
  start(inputs: FeatureInputs): FeatureHooks | Promise<FeatureHooks>;
}

/** What a feature does in one build, in the order of the stages. */
export interface FeatureHooks {
  /** Takes the place of those of the feature's `values` that need what `start` has worked out. */
  readonly values?: Partial<ValueTables>;
  /** The answers to the lookups that its other hooks put into a page's log, by kind. */
  readonly lookups?: Readonly<Record<string, (subject: string) => unknown>>;
  /** The directories of the output in which it names every file by its content. */
  readonly immutableDirectories?: readonly string[];
  /** The CSS or JS that it has compiled. It is minified and busted like that of `static/`. */
  readonly compiledAssets?: readonly CompiledAsset[];
  /** The project files that are only its sources, and so are not published. */
  readonly unpublished?: ReadonlySet<string>;

  /** Its files that can be listed before any page is made. */
  outputs?(): Output[];
  /**
   * What to publish in place of a file's own bytes. The file is known by its path in the output.
   */
  replaceCopy?(path: string, report: Diagnostic[]): Replacement | undefined;
  /**
   * If it will derive a file at a path, the sources of that. `--check` and `--explain` ask this.
   */
  sourcesOfDerived?(path: string): readonly string[] | undefined;

  /**
   * Runs after planning, and before anything is compared or made. A feature whose values depend on
   * what is in the posts' bodies finds that out here.
   */
  prepare?(planned: PlannedPosts): Promise<void>;

  /** Is shown each body that is rendered, which may happen more than once for a post. */
  onBody?(post: PostView, body: Body, build: RunningBuild): void;
  /** The HTML for a hole of a post that shows another file, if the hole is this feature's. */
  fillHole?(hole: Embed | IncludedFile, placement: BodyPlacement): string | undefined;
  /** Changes part of a post, once its links have been made for the place where it is shown. */
  finishPostHtml?(html: string, placement: PostPlacement): string;
  readonly sizedImage?: RenderContext["sizedImage"];
  /** Changes a page, or makes requests for it in the log. */
  finishPage?(html: string, page: PageOutput, log: RenderLog): string | Promise<string>;

  /**
   * Does the slow work that the pages have requested. If that proves one of its answers wrong, it
   * asks for another round, in which the outputs that got that answer are made again.
   */
  fulfil?(
    requests: ReadonlySet<string>,
    build: RunningBuild,
  ): Promise<{ readonly needsAnotherRound: boolean }>;
  /** Its files that can be listed only once the pages are made, given what those have requested. */
  derive?(requests: ReadonlySet<string>, build: RunningBuild): Derived | Promise<Derived>;
}

/** What a feature may draw on between planning and making. */
export interface PlannedPosts {
  readonly routes: RouteTable;
  /** Renders posts, and keeps the results for their pages. A post with errors has no body. */
  readonly render: (posts: readonly PostView[]) => Promise<(Body | undefined)[]>;
}

/** The build that is being written. */
export interface RunningBuild {
  readonly outputs: ReadonlyMap<string, Output>;
  /** Someone has just saved a file and is waiting for the page. A full build will follow. */
  readonly isQuick: boolean;
  /** Whether a derived file is in the output already, as it should be. */
  readonly isPublished: (file: DerivedFile) => boolean;
  /** Asks every feature what to publish in place of a file's own bytes. */
  readonly replaceCopy: NonNullable<FeatureHooks["replaceCopy"]>;
  readonly report: Diagnostic[];
  readonly onProgress?: OnProgress;
}

/** A file of the site that is listed after the pages are made. */
export interface DerivedFile {
  readonly path: string;
  /** The project files that it is made from, the chief one first. */
  readonly sources: readonly string[];
  /** Changes whenever its content could. */
  readonly cacheKey: string;
  /** Called only if the output lacks the file, or has one that was made for another key. */
  readonly make: () => Content | Promise<Content>;
}

/** What is published in place of a file's own bytes. */
export type Replacement = Pick<DerivedFile, "cacheKey" | "make">;

/** What a feature adds to the site once the pages are made. */
export interface Derived {
  readonly files: readonly DerivedFile[];
  /** A directory of the output whose other files are to stay, since its work was put off. */
  readonly postponed?: string;
  /** The next build may do better than this one, even if no source changes. */
  readonly isIncomplete?: boolean;
}
