import { distinct, identityOf, isError } from "../base/diagnostics.ts";
import { summarise } from "../generator/summary.ts";
import { type BuildOutcome, LiveSession } from "../live/session.ts";
import { announceWait, closingLine } from "./build.ts";
import type { Invocation } from "./flags.ts";
import { printHints, report } from "./report.ts";
import { counted } from "../base/text.ts";
import { print } from "./terminal.ts";

const SIGNALS: readonly Deno.Signal[] = [
  "SIGINT",
  Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM",
];

/** Prints a line for each build that changed something, and each warning only when it is new. */
function reporter(quiet: boolean): (outcome: BuildOutcome) => void {
  let known = new Set<string>();
  let lastState: string | undefined;
  return ({ build, diagnostics, milliseconds }) => {
    const errors = distinct(diagnostics.filter(isError));
    const held = build?.site.held.map((post) => post.document.cache.hash);
    const state = JSON.stringify([diagnostics.map(identityOf), held]);
    if (state === lastState && !build?.written.length && !build?.removed.length) return;
    lastState = state;
    const toPrint = diagnostics.filter((it) => isError(it) || !known.has(identityOf(it)));
    report(toPrint);
    if (!quiet) printHints(toPrint);
    // A failed build stops before it reaches some warnings. Those stay known, so that they are not
    // printed again when the next build succeeds.
    known = new Set([...build ? [] : known, ...diagnostics.map(identityOf)]);
    const line = build
      ? closingLine(summarise(build), milliseconds)
      : `${counted(errors.length, "error")}; the output is as it was`;
    if (!quiet) print(`${new Date().toTimeString().slice(0, 8)} ${line}`);
  };
}

/** Serves the site and rebuilds it on every change, until it is interrupted. */
export async function run({ options, host, quiet }: Invocation): Promise<number> {
  const interrupted = Promise.withResolvers<void>();
  for (const signal of SIGNALS) Deno.addSignalListener(signal, () => interrupted.resolve());
  await using session = new LiveSession(options, host, {
    onWait: quiet ? undefined : announceWait,
    onOutcome: reporter(quiet),
  });
  // Even with --quiet: nothing else tells which port `-p 0` picked.
  print(`Serving ${await session.start()} (Ctrl-C to stop)`);
  await interrupted.promise;
  return 0;
}
