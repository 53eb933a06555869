import { pause, TINO } from "./measure.ts";
import { postName, postText } from "./posts.ts";

/** Saves the post that the benchmark edits, with a new last paragraph. */
export function editPost(root: string, edit: string): void {
  Deno.writeTextFileSync(`${root}/content/${postName(42)}.md`, `${postText(42)}\nEdit ${edit}.\n`);
}

/** A live server with one tab open on the edited post. */
export class LiveTab implements AsyncDisposable {
  private saves = 0;
  private view = "";
  private onChange?: () => void;

  private constructor(private readonly root: string, private readonly server: Deno.ChildProcess) {}

  /** Starts the server and connects to it. */
  static async open(root: string): Promise<LiveTab> {
    const args = [...TINO.slice(1), "--live", "--quiet", "--port", "0"];
    const server = new Deno.Command(TINO[0], { args, cwd: root, stdout: "piped" }).spawn();
    const { value } = await server.stdout.getReader().read();
    const host = /localhost:\d+/.exec(new TextDecoder().decode(value))![0];
    const tab = new LiveTab(root, server);
    new WebSocket(`ws://${host}/.tino/live?page=/${postName(42)}.html`).onmessage = ({ data }) => {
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
    editPost(this.root, `live ${++this.saves}`);
    await changed;
    return (performance.now() - start) / 1000;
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
