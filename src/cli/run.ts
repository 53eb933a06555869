import { diagnosticsOf, error, reasonOf } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { SourceChanged } from "../loader/read.ts";
import { VERSION } from "../base/version.ts";
import { type Invocation, optionLike, parseFlags, UsageError } from "./flags.ts";
import { report } from "./report.ts";
import { print } from "./terminal.ts";

/** Each command is loaded only when it is asked for. */
async function dispatch(invocation: Invocation): Promise<number> {
  const { command, directory } = invocation;
  const meant = directory === "build" ? "tino" : optionLike(directory);
  if (command === "build" && meant && !entryAt(directory)) {
    throw new UsageError(`there is no directory "${directory}"`, `did you mean "${meant}"?`);
  }
  switch (command) {
    case "help":
      print((await import("./help.ts")).helpText());
      return 0;
    case "version":
      print(`tino ${VERSION}`);
      return 0;
    case "build":
      return await (await import("./build.ts")).run(invocation);
    case "live":
      return await (await import("./live.ts")).run(invocation);
    case "check":
      return await (await import("./check.ts")).run(invocation);
    case "explain":
      return await (await import("./explain.ts")).run(invocation);
    case "init":
      return (await import("./init.ts")).run(invocation);
    case "import":
      return await (await import("./import.ts")).run(invocation);
    case "new":
      return (await import("./new.ts")).run(invocation);
  }
}

/** Runs tino and gives its exit code: 0, 1 for a fault of the site or the system, 2 for misuse. */
export async function run(args: string[], defaultDirectory = "."): Promise<number> {
  try {
    return await dispatch(parseFlags(args, defaultDirectory));
  } catch (thrown) {
    if (!(thrown instanceof UsageError)) {
      // A build starts again when that happens, but a check does not.
      report(thrown instanceof SourceChanged ? [error(thrown.message)] : diagnosticsOf(thrown));
      return 1;
    }
    report([error(reasonOf(thrown), { hint: thrown.hint })]);
    return 2;
  }
}
