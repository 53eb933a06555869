import { type Diagnostic, diagnosticsOf, distinct, error, isError } from "../base/diagnostics.ts";
import { type Build, Generator } from "../generator/generator.ts";
import { findProject } from "../loader/load.ts";
import { SOURCE_DIRECTORIES } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import { nextTurn } from "../base/next_turn.ts";
import type { OutputDirectory } from "../writer/output_directory.ts";
import { type BuildOptions, DEFAULTS } from "../base/settings.ts";
import { listen, type Listener } from "./listen.ts";
import { Preview } from "./preview.ts";
import { RebuildScheduler } from "./scheduler.ts";
import { LiveServer } from "./server.ts";
import { Watcher, type WatchList } from "./watcher.ts";

/** How one build of a session went. Without a `build`, it failed. */
export interface BuildOutcome {
  readonly build?: Build;
  readonly diagnostics: readonly Diagnostic[];
  readonly milliseconds: number;
}

/** The callbacks through which a session reports what it does. */
export interface SessionObserver {
  readonly onWait?: () => void;
  readonly onOutcome: (outcome: BuildOutcome) => void;
}

const MAX_ERRORS_IN_OVERLAY = 50;

/** Live mode: builds, serves, and builds again on every change. */
export class LiveSession implements AsyncDisposable {
  private readonly generator: Generator;
  private readonly server: LiveServer;
  private readonly watcher: Watcher;
  private readonly scheduler = new RebuildScheduler({
    rebuild: (changed) => this.rebuild(changed),
    pollMilliseconds: () => this.pollMilliseconds(),
    isDue: () => this.isPostDue() || this.watcher.isStale(this.watchList()),
  });
  private listener?: Listener;
  private site?: Site;
  private hasBuilt = false;

  constructor(
    private readonly options: BuildOptions,
    private readonly host: string | undefined,
    private readonly observer: SessionObserver,
  ) {
    this.generator = new Generator(options);
    this.server = new LiveServer(host);
    this.watcher = new Watcher(findProject(options.root), (paths) => this.scheduler.request(paths));
  }

  /** Runs the first build and gives the site's address. Only a failure to listen is thrown. */
  async start(): Promise<string> {
    await this.scheduler.start();
    return this.ensureListening().origin + this.server.preview.base;
  }

  /** The port may be set in the project, so listening waits until that has been read. */
  private ensureListening(): Listener {
    const { port } = this.site?.settings ?? { ...DEFAULTS, ...this.options.settings };
    return this.listener ??= listen(this.host, port, this.server.handle);
  }

  private watchList(): WatchList {
    const { sources } = this.generator;
    const directories = new Set([...SOURCE_DIRECTORIES, ...sources?.scanned.keys() ?? []]);
    return {
      directories: [...directories],
      symlinks: sources?.symlinks ?? [],
      linked: sources?.linked ?? [],
    };
  }

  private pollMilliseconds(): number | undefined {
    // Setting `poll` asks for polling, for the drives that accept a watch and then stay silent.
    const mustPoll = this.watcher.isUnavailable || this.site?.overrides.poll !== undefined;
    return mustPoll ? (this.site?.settings ?? DEFAULTS).poll * 1000 : undefined;
  }

  private isPostDue(): boolean {
    const now = this.options.now ?? Date.now();
    return (this.site?.nextDue ?? Infinity) <= now;
  }

  private readonly onLoaded = (site: Site, directory: OutputDirectory): void => {
    this.site = site;
    if (!this.hasBuilt) this.server.preview = new Preview(directory.path, site.address.base);
    this.ensureListening();
  };

  /**
   * Builds again once background work has finished. After a failure it does not, since that build
   * would only start the same work again.
   */
  private readonly onBackgroundWork = (work: Promise<void>): void => {
    const start = performance.now();
    work.then(
      () => this.scheduler.request(),
      (thrown) => this.announce(diagnosticsOfAnything(thrown), start),
    );
  };

  /** Tells the tabs and the observer how the work that began at `start` went. */
  private announce(diagnostics: readonly Diagnostic[], start: number, build?: Build): void {
    this.server.errors = distinct(diagnostics.filter(isError)).slice(0, MAX_ERRORS_IN_OVERLAY);
    this.server.broadcast();
    this.observer.onOutcome({ build, diagnostics, milliseconds: performance.now() - start });
  }

  private async rebuild(changed?: ReadonlySet<string>): Promise<void> {
    const start = performance.now();
    // A new watch has missed whatever changed before it began.
    const isNewWatch = await this.watcher.refresh(this.watchList());
    try {
      await this.generator.build({
        onWait: this.observer.onWait,
        onLoaded: this.onLoaded,
        onBackgroundWork: this.onBackgroundWork,
        onPublished: async (build) => {
          this.hasBuilt = true;
          this.server.preview = new Preview(build.directory.path, build.site.address.base, build);
          this.announce(build.warnings, start, build);
          // Let the messages leave before the state is saved.
          await nextTurn();
        },
      }, isNewWatch ? undefined : changed);
    } catch (thrown) {
      this.ensureListening();
      this.announce(diagnosticsOfAnything(thrown), start);
    }
    // The build may have found more that must be watched.
    if (await this.watcher.refresh(this.watchList())) this.scheduler.request();
  }

  /** Lets a build in progress finish, then stops. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.scheduler[Symbol.asyncDispose]();
    await this.watcher[Symbol.asyncDispose]();
    this.server.disconnect();
    await this.listener?.[Symbol.asyncDispose]();
  }
}

/**
 * The diagnostics for anything thrown. Even a bug in tino becomes one, so that the server stays up
 * while someone is writing.
 */
function diagnosticsOfAnything(thrown: unknown): readonly Diagnostic[] {
  try {
    return diagnosticsOf(thrown);
  } catch {
    return [error(`a bug in tino: ${thrown instanceof Error ? thrown.stack : thrown}`)];
  }
}
