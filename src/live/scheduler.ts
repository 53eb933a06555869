/** The build that a scheduler runs, and the questions that tell it when to. */
export interface Rebuilder {
  /** Builds, and never throws. Given the paths that `changed`, it need look at no others. */
  rebuild(changed?: ReadonlySet<string>): Promise<void>;
  /** The time between builds, if the project must be polled. */
  pollMilliseconds(): number | undefined;
  /** Whether a build is needed for a reason that no file event tells of. */
  isDue(): boolean;
}

/** One save is several file events. This wait gathers them, and is too short to notice. */
const DEBOUNCE_MS = 10;
/** How often to check the clock. One long timer would not do: timers stop while a laptop sleeps. */
const IDLE_MS = 1000;

/** Runs one build at a time: on request, at each poll, and when one falls due. */
export class RebuildScheduler implements AsyncDisposable {
  private running?: Promise<void>;
  private timer?: ReturnType<typeof setTimeout>;
  private isRequested = false;
  /** The paths that have changed since the last build began. Unset if any file may have. */
  private changed?: Set<string>;
  /** The last build trusted file events. They can get lost, so a full scan must follow. */
  private needsFullScan = false;
  private isStopped = false;

  constructor(private readonly rebuilder: Rebuilder) {}

  /** Runs the first build. */
  start(): Promise<void> {
    return this.run();
  }

  /** Asks for a build soon, because these paths changed, or without them because any may have. */
  request(paths?: readonly string[]): void {
    if (!paths) this.changed = undefined;
    for (const path of paths ?? []) this.changed?.add(path);
    if (this.isRequested) return;
    this.isRequested = true;
    if (!this.running) this.schedule();
  }

  /** Lets a build in progress finish, and starts no other. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.running?.catch(() => {});
  }

  private async run(): Promise<void> {
    const changed = this.isRequested ? this.changed : undefined;
    this.isRequested = false;
    this.changed = new Set();
    this.needsFullScan = changed !== undefined;
    this.running = this.rebuilder.rebuild(changed);
    await this.running;
    this.running = undefined;
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.isStopped) return;
    const poll = this.rebuilder.pollMilliseconds();
    const delay = this.isRequested ? DEBOUNCE_MS : poll ?? IDLE_MS;
    this.timer = setTimeout(() => {
      const isPolling = poll !== undefined;
      if (this.isRequested || this.needsFullScan || isPolling || this.rebuilder.isDue()) {
        this.run();
      } else this.schedule();
    }, delay);
  }
}
