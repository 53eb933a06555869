import { fileURLToPath } from "node:url";

/** The command that runs this checkout's tino. */
export const TINO = [
  Deno.execPath(),
  "run",
  "-A",
  fileURLToPath(import.meta.resolve("../main.ts")),
];

// Every process that a benchmark starts inherits this. Deno would otherwise look for a newer version
// of itself in the middle of a timed run.
Deno.env.set("DENO_NO_UPDATE_CHECK", "1");

/** One run of a whole process. */
export interface Sample {
  readonly seconds: number;
  readonly megabytes: number;
  readonly stdout: string;
}

/** Runs a command to its end under GNU time, which knows its peak resident memory. */
export function measure(command: readonly string[], cwd: string, exitCode = 0): Sample {
  const start = performance.now();
  const result = new Deno.Command("/usr/bin/time", { args: ["-f", "%M", ...command], cwd })
    .outputSync();
  const seconds = (performance.now() - start) / 1000;
  const [stdout, stderr] = [result.stdout, result.stderr].map((it) => new TextDecoder().decode(it));
  if (result.code !== exitCode) throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  return { seconds, megabytes: +stderr.trim().split("\n").at(-1)! / 1024, stdout };
}

/** The middle one of some numbers. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Waits so many milliseconds. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
