import { diagnosticsOf, Failure } from "../diagnostics.ts";
import { checkLinks } from "../links/check.ts";
import { survey } from "../survey.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { counted, print, Progress } from "./terminal.ts";

/** Reports the site's dead links. */
export async function run({ options, quiet }: Invocation): Promise<number> {
  const surveyed = await survey(options);
  const progress = new Progress(quiet);
  const { links, dead, warnings } = await checkLinks(surveyed, progress.update)
    .catch((thrown) =>
      Promise.reject(new Failure([...surveyed.warnings, ...diagnosticsOf(thrown)]))
    )
    .finally(() => progress[Symbol.dispose]());
  report([...surveyed.warnings, ...warnings, ...dead]);
  const files = counted(surveyed.plan.outputs.size, "file");
  if (!quiet) print(`Checked ${counted(links, "link")} in ${files}: ${dead.length || "none"} dead`);
  return dead.length > 0 ? 1 : 0;
}
