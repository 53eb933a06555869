// Runs the `git` command, with the user's own configuration and credentials.
import { fail } from "../base/diagnostics.ts";

/** How a run of git ended. Its texts have no line end at their ends. */
export interface GitResult {
  readonly isOk: boolean;
  readonly output: string;
  readonly errors: string;
}

/** What a run may be given beside its arguments. */
export interface GitInput {
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** The last lines of what git printed about a failure, less its own advice and any password. */
export function reasonIn({ errors }: GitResult): string {
  return errors.split(/\r?\n/).map((line) => line.replace(/^(?:fatal|error|remote): */, "").trim())
    .filter((line) => line !== "" && !/^(?:hint:|To )/.test(line)).slice(-4).join(" ")
    .replace(/(?<=:\/\/)[^\s/@]+@/g, "").replace(/ +/g, " ");
}

/** git, run in one directory. */
export class Git {
  constructor(private readonly directory: string) {}

  /** Runs git, which may fail. */
  async attempt(args: readonly string[], { input, env }: GitInput = {}): Promise<GitResult> {
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command("git", {
        args: [...args],
        cwd: this.directory,
        env,
        stdin: input === undefined ? "null" : "piped",
        stdout: "piped",
        stderr: "piped",
      }).spawn();
    } catch (thrown) {
      if (!(thrown instanceof Deno.errors.NotFound)) throw thrown;
      fail("--publish needs git, and there is no such command", {
        hint: 'install git, or run "tino" and upload public/ yourself',
      });
    }
    // If git stops before it has read its input, its own message says why.
    const writing = input === undefined
      ? undefined
      : new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
    const [{ success, stdout, stderr }] = await Promise.all([child.output(), writing]);
    const [output, errors] = [stdout, stderr].map((it) => new TextDecoder().decode(it).trimEnd());
    return { isOk: success, output, errors };
  }

  /** Runs git and gives its output. A failure is an error. */
  async run(args: readonly string[], given?: GitInput): Promise<string> {
    const result = await this.attempt(args, given);
    if (!result.isOk) fail(`git ${args[0]} failed: ${reasonIn(result)}`);
    return result.output;
  }
}
