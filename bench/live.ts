import { pause, TINO } from "./measure.ts";

const SAVES = 15;
const PAUSE_BETWEEN_SAVES = 700;

/** The post that a benchmark edits: its path in the project, its text and its URL. */
export interface EditedPost {
  readonly path: string;
  readonly text: string;
  readonly url: string;
}

/** Saves a post with a new last paragraph. */
export function editPost(root: string, { path, text }: EditedPost, edit: string): void {
  Deno.writeTextFileSync(`${root}/${path}`, `${text}\nEdit ${edit}.\n`);
}

/** A live server with one tab open on the edited post. */
export class LiveTab implements AsyncDisposable {
  private saves = 0;
  private view = "";
  private onChange?: () => void;

  private constructor(
    private readonly root: string,
    private readonly post: EditedPost,
    private readonly server: Deno.ChildProcess,
  ) {}

  /** Starts the server and connects to it. */
  static async open(root: string, post: EditedPost): Promise<LiveTab> {
    const args = [...TINO.slice(1), "--live", "--quiet", "--port", "0"];
    const server = new Deno.Command(TINO[0], { args, cwd: root, stdout: "piped", stderr: "null" })
      .spawn();
    const { value } = await server.stdout.getReader().read();
    const host = /localhost:\d+/.exec(new TextDecoder().decode(value))![0];
    const tab = new LiveTab(root, post, server);
    new WebSocket(`ws://${host}/.tino/live?page=${post.url}`).onmessage = ({ data }) => {
      const { page } = JSON.parse(data).view;
      if (page !== tab.view) tab.onChange?.();
      tab.view = page;
    };
    await pause(1500);
    return tab;
  }

  /** The seconds from a save to the message that makes the tab reload. */
  async save(): Promise<number> {
    const changed = new Promise<void>((resolve) => this.onChange = resolve);
    const start = performance.now();
    editPost(this.root, this.post, `live ${++this.saves}`);
    await changed;
    return (performance.now() - start) / 1000;
  }

  /** The seconds that each of several saves takes, with a writer's pause between them. */
  async timeSaves(): Promise<number[]> {
    const seconds = [];
    while (seconds.length < SAVES) {
      seconds.push(await this.save());
      await pause(PAUSE_BETWEEN_SAVES);
    }
    return seconds;
  }

  /** The server's resident memory. */
  megabytes(): number {
    return +/VmRSS:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${this.server.pid}/status`))![1] /
      1024;
  }

  /** Stops the server. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.server.kill("SIGINT");
    await this.server.status;
  }
}
