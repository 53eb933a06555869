import { hash } from "../base/hash.ts";
import type { Cache } from "../loader/cache.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { Sources } from "../loader/sources.ts";
import { cacheKeyOfSite } from "../loader/views.ts";
import type { Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import { engineId } from "../state/engine.ts";
import type { OutputNotes } from "../state/records.ts";

/** What the outputs of one build are made from. */
export interface BuildInputs {
  readonly plan: Plan;
  readonly sources: Sources;
  readonly cache: Cache;
}

/** The file that an output is a copy of, if it is one. */
export function originalOf(output: Output, { sources }: BuildInputs): SourceFile | undefined {
  return output.copyHash && !output.make ? sources.file(output.sources()[0]) : undefined;
}

/** A hash of all that an output's record depends on, given what was learnt in making it. */
export function fingerprintOf(
  output: Output,
  inputs: BuildInputs,
  { lookups, warnings }: OutputNotes,
): string {
  let text = engineId() + output.cacheKey;
  if (originalOf(output, inputs)?.isExecutable) text += "\0executable";
  if (output.site) text += cacheKeyOfSite(output.site);
  if (lookups) text += inputs.plan.answersFor(output).digest(lookups, output.subject);
  // A warning quotes a line of a file, so it is out of date after any edit to that file.
  for (const warning of warnings ?? []) {
    for (const { file: path, line } of [warning, ...warning.chain ?? []]) {
      const file = path && line && inputs.sources.file(path);
      if (file) text += "\0" + inputs.cache.hashOf(file);
    }
  }
  return hash(text);
}
