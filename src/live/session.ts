import { type Diagnostic, diagnosticsOf, distinct, error, isError } from "../base/diagnostics.ts";
import { type Build, Generator } from "../build/generator.ts";
import { dueAt } from "../loader/dates.ts";
import { findProject } from "../loader/load.ts";
import type { Site } from "../loader/site.ts";
import { nextTurn } from "../base/next_turn.ts";
import type { OutputDirectory } from "../writer/output_directory.ts";
import { type BuildOptions, DEFAULTS } from "../base/settings.ts";
import { listen, type Listener } from "./listen.ts";
import { Preview } from "./preview.ts";
import { LiveServer } from "./server.ts";
import { Watcher } from "./watcher.ts";

/** How one build of a session went. Without a `build`, it failed. */
export interface Outcome {
  readonly build?: Build;
  readonly diagnostics: readonly Diagnostic[];
  readonly milliseconds: number;
}

/** Ways to follow a session. */
export interface SessionObserver {
  readonly onWait?: () => void;
  readonly onOutcome: (outcome: Outcome) => void;
}

/** One save is several events. This gathers them, and is too short to notice. */
const SETTLE_MS = 10;
/** Timers stand still while a laptop sleeps, so the clock is looked at rather than waited for. */
const CLOCK_MS = 1000;
const MAX_ERRORS_IN_OVERLAY = 50;

/** Live mode: builds, serves, and builds again on every cue. */
export class LiveSession implements AsyncDisposable {
  private readonly generator: Generator;
  private readonly server: LiveServer;
  private readonly watcher: Watcher;
  private listener?: Listener;
  private site?: Site;
  private hasBuilt = false;
  private running?: Promise<void>;
  private isCued = false;
  /** The paths that events have named since the last build; nothing if more may have changed. */
  private changed?: Set<string>;
  /** The last build went by events, which are only a cue, so a full look has to follow. */
  private owesFullLook = false;
  private isStopped = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly options: BuildOptions,
    private readonly host: string | undefined,
    private readonly observer: SessionObserver,
  ) {
    this.generator = new Generator(options);
    this.server = new LiveServer(host);
    this.watcher = new Watcher(findProject(options.root), this.cue);
  }

  /** Runs the first build and gives the site's address. Only a failure to listen is thrown. */
  async start(): Promise<string> {
    await (this.running = this.rebuild());
    this.rest();
    return this.ensureListening().origin + this.server.preview.base;
  }

  /** The port may be set in the project, so listening waits until that has been read. */
  private ensureListening(): Listener {
    const { port } = this.site?.settings ?? { ...DEFAULTS, ...this.options.settings };
    return this.listener ??= listen(this.host, port, this.server.handle);
  }

  private readonly cue = (paths?: readonly string[]): void => {
    if (!paths) this.changed = undefined;
    for (const path of paths ?? []) this.changed?.add(path);
    if (this.isCued || this.isStopped) return;
    this.isCued = true;
    if (!this.running) this.rest();
  };

  /** Waits for the next reason to build: a cue, the next poll, or a post that falls due. */
  private rest(): void {
    this.running = undefined;
    clearTimeout(this.timer);
    if (this.isStopped) return;
    // Setting `poll` asks for polling, for the drives that accept a watch and then stay silent.
    const polls = this.watcher.isBlind || this.site?.overrides.poll !== undefined;
    const pause = polls ? (this.site?.settings ?? DEFAULTS).poll * 1000 : CLOCK_MS;
    this.timer = setTimeout(() => {
      if (!this.isCued && !polls && !this.owesFullLook && !this.isPostDue()) return this.rest();
      this.running = this.rebuild().then(() => this.rest());
    }, this.isCued ? SETTLE_MS : pause);
  }

  private isPostDue(): boolean {
    const now = this.options.now ?? Date.now();
    return !!this.site?.held.some((it) =>
      it.reason === "future" && dueAt(it.document.date!) <= now
    );
  }

  private readonly onLoaded = (site: Site, directory: OutputDirectory): void => {
    this.site = site;
    if (!this.hasBuilt) this.server.preview = new Preview(directory.path, site.address.base);
    this.ensureListening();
  };

  private async rebuild(): Promise<void> {
    const start = performance.now();
    const finish = (diagnostics: readonly Diagnostic[], build?: Build): void => {
      this.server.errors = distinct(diagnostics.filter(isError)).slice(0, MAX_ERRORS_IN_OVERLAY);
      this.server.broadcast();
      this.observer.onOutcome({ build, diagnostics, milliseconds: performance.now() - start });
    };
    const isNewlyArmed = this.watcher.arm(this.site?.linked ?? []);
    const changed = this.isCued && !isNewlyArmed ? this.changed : undefined;
    [this.isCued, this.changed, this.owesFullLook] = [false, new Set(), !!changed];
    try {
      await this.generator.build({
        onWait: this.observer.onWait,
        onLoaded: this.onLoaded,
        onPublished: async (build) => {
          this.hasBuilt = true;
          this.server.preview = new Preview(build.directory.path, build.site.address.base, build);
          finish(build.warnings, build);
          // Let the messages leave before the state is saved.
          await nextTurn();
        },
      }, changed);
    } catch (thrown) {
      this.ensureListening();
      finish(faultsOf(thrown));
    }
    // A change made before a new watch began would go unseen without another look.
    if (this.watcher.arm(this.site?.linked ?? [])) this.cue();
  }

  /** Lets a build in progress finish, then stops. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.running?.catch(() => {});
    this.watcher[Symbol.dispose]();
    this.server.disconnect();
    await this.listener?.[Symbol.asyncDispose]();
  }
}

/** Even a bug in tino must not take the server down in the middle of someone's writing. */
function faultsOf(thrown: unknown): readonly Diagnostic[] {
  try {
    return diagnosticsOf(thrown);
  } catch {
    return [error(`a bug in tino: ${thrown instanceof Error ? thrown.stack : thrown}`)];
  }
}
