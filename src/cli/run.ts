import { diagnosticsOf, error, reasonOf } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { SourceChanged } from "../loader/read.ts";
import { VERSION } from "../base/version.ts";
import { type Invocation, optionLike, parseFlags, UsageError } from "./flags.ts";
import { report } from "./report.ts";
import { print } from "./terminal.ts";
import { fetchPackages } from "../state/engine.ts";

/** A command's module. Its `run` gives the exit code. */
interface Command {
  run(invocation: Invocation): number | Promise<number>;
}

/**
 * Loads each command's module. Before it starts, Deno reads every module that an `import("…")`
 * could reach, but it does not follow a computed URL. So the commands that are imported by URL cost
 * nothing until they run. Their types are still imported by name, which lets `deno cache` find
 * them.
 */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  build: () => import("./build.ts"),
  live: (): Promise<typeof import("./live.ts")> => import(import.meta.resolve("./live.ts")),
  check: (): Promise<typeof import("./check.ts")> => import(import.meta.resolve("./check.ts")),
  explain: (): Promise<typeof import("./explain.ts")> =>
    import(import.meta.resolve("./explain.ts")),
  import: (): Promise<typeof import("./import.ts")> => import(import.meta.resolve("./import.ts")),
  fetch: (): Promise<typeof import("./fetch.ts")> => import(import.meta.resolve("./fetch.ts")),
  publish: (): Promise<typeof import("./publish.ts")> =>
    import(import.meta.resolve("./publish.ts")),
  new: (): Promise<typeof import("./new.ts")> => import(import.meta.resolve("./new.ts")),
  init: () => import("./init.ts"),
};

async function dispatch(invocation: Invocation): Promise<number> {
  const { command, directory } = invocation;
  const meant = directory === "build" ? "tino" : optionLike(directory);
  if (command === "build" && meant && !entryAt(directory)) {
    throw new UsageError(`there is no directory "${directory}"`, `did you mean "${meant}"?`);
  }
  // A build does this only if it has work to do.
  if (command !== "build") await fetchPackages();
  if (command === "help") print((await import("./help.ts")).helpText());
  else if (command === "version") print(`tino ${VERSION}`);
  else return await (await COMMANDS[command]()).run(invocation);
  return 0;
}

/** Runs tino and gives its exit code: 0, 1 for a fault of the site or the system, 2 for misuse. */
export async function run(args: string[], defaultDirectory = "."): Promise<number> {
  try {
    return await dispatch(parseFlags(args, defaultDirectory));
  } catch (thrown) {
    if (!(thrown instanceof UsageError)) {
      // A build starts again if a source changes under it, but other commands must report that.
      report(thrown instanceof SourceChanged ? [error(thrown.message)] : diagnosticsOf(thrown));
      return 1;
    }
    report([error(reasonOf(thrown), { hint: thrown.hint })]);
    return 2;
  }
}
