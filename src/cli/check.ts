import { diagnosticsOf, Failure } from "../base/diagnostics.ts";
import { checkLinks } from "../check/check.ts";
import { loadAndPlan } from "../generator/load_and_plan.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { counted } from "../base/text.ts";
import { print, Progress } from "./terminal.ts";

/** Reports the site's dead links. */
export async function run({ options, quiet }: Invocation): Promise<number> {
  const planned = await loadAndPlan(options);
  const progress = new Progress(quiet);
  const { links, dead, warnings } = await checkLinks(planned, progress.update)
    .catch((thrown) => Promise.reject(new Failure([...planned.warnings, ...diagnosticsOf(thrown)])))
    .finally(() => progress[Symbol.dispose]());
  report([...planned.warnings, ...warnings, ...dead]);
  const files = counted(planned.plan.outputs.size, "file");
  if (!quiet) print(`Checked ${counted(links, "link")} in ${files}: ${dead.length || "none"} dead`);
  return dead.length > 0 ? 1 : 0;
}
