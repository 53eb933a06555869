// To search further: SEED=7 RUNS=200 deno test -A tests/incremental_property_test.js
import { existsSync } from "node:fs";
import * as fc from "fast-check";
import { diagnosticsOf, isError } from "../src/base/diagnostics.ts";
import { buildOnce } from "../src/generator/build_once.ts";
import { Generator } from "../src/generator/generator.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { formatDiagnostics } from "../src/cli/report.ts";
import { deepEqual, ok } from "./support/assert.js";
import * as random from "./support/random_site.js";
import { bareSite } from "./support/site.js";
import { stub } from "./support/stub.js";
import { test } from "./support/test.js";

const optionsOf = (project, flags) =>
  parseFlags([...flags, "--set", "bust-style=hash"], project.root).options;

/** Builds as the command does: each time from what is on the disk. */
function fromDisk(project, flags) {
  return () => buildOnce(optionsOf(project, flags));
}

/** Builds as live mode does: with one generator, which is told the paths that changed. */
function fromMemory(project, flags) {
  const generator = new Generator(optionsOf(project, flags));
  return async (changed) => {
    const build = await generator.build({}, changed.size > 0 ? changed : undefined);
    // The search index waits for the full build that follows.
    return build.site.settings.search ? await generator.build() : build;
  };
}

let edits = 0;

/** Writes a file with a time of its own, since the clock of these tests stands still. */
function write(project, path, content) {
  project.write({ [path]: content });
  if (content !== null) Deno.utimeSync(project.path(path), ++edits, edits);
}

/** Makes a change to the sources, and gives the paths that file events would name. */
function apply(step, slots, project) {
  const has = (path) => path && existsSync(project.path(path));
  if (step.edit) write(project, step.edit, random.contentOf(slots[step.edit]));
  if (has(step.remove)) project.write({ [step.remove]: null });
  if (has(step.rename)) Deno.renameSync(project.path(step.rename), project.path(step.to));
  return new Set([step.edit, step.remove, step.rename, step.to].filter(Boolean));
}

/** Edits or removes one of the outputs. */
function spoil({ spoil: index, text }, project, out) {
  const outputs = existsSync(project.path(out)) ? project.outputs(out) : [];
  if (outputs.length > 0) write(project, `${out}/${outputs[index % outputs.length]}`, text);
}

const isAboutThePast = ({ fold, message }) => fold === "set aside" || message.includes("has moved");

/** What an author would see of a build, but for the warnings that a first build cannot give. */
async function resultOf(building, project, out) {
  let warnings;
  try {
    ({ warnings } = await building);
  } catch (thrown) {
    return { errors: formatDiagnostics(diagnosticsOf(thrown).filter(isError)) };
  }
  const { posts, categories, outputs } = JSON.parse(project.read("site.json", ".tino"));
  return {
    files: project.snapshot(out),
    messages: formatDiagnostics(warnings.filter((it) => !isAboutThePast(it))).split("\n"),
    categories,
    posts,
    outputs: Object.fromEntries(outputs[out].map(({ path, sources }) => [path, sources])),
  };
}

/** Compares two results, and shows only the parts that differ. */
function assertSame(actual, expected, where) {
  const isRecord = (it) => it?.constructor === Object;
  if (!isRecord(actual) || !isRecord(expected)) {
    return deepEqual({ [where]: actual }, { [where]: expected });
  }
  for (const name of Object.keys({ ...actual, ...expected })) {
    assertSame(actual[name], expected[name], `${where} ${name}`);
  }
}

/** Builds after each change, and compares the result with a twin's that starts from nothing. */
async function compareBuilds(builderOf, start, now, steps, totals) {
  const slots = { ...start };
  const files = Object.entries(slots).map(([path, it]) => [path, random.contentOf(it)]);
  using project = bareSite(Object.fromEntries(files));
  using twin = bareSite(Object.fromEntries(files));
  using _clock = stub(Date, "now", () => () => now);
  let flags = [];
  let build = builderOf(project, flags);
  for (const [index, step] of [{}, ...steps].entries()) {
    now = step.now ?? now;
    if (step.edit) slots[step.edit] = slots[step.edit].with(step.slot, step.value);
    if (step.flags) {
      flags = step.flags.flat();
      build = builderOf(project, flags);
    }
    const out = flags.includes("-B") ? "beta/public" : "public";
    const changed = apply(step, slots, project);
    apply(step, slots, twin);
    if ("spoil" in step) spoil(step, project, out);
    for (const name of [out, ".tino"]) {
      if (existsSync(twin.path(name))) twin.write({ [name]: null });
    }

    const actual = await resultOf(build(changed), project, out);
    const expected = await resultOf(fromDisk(twin, flags)(), twin, out);
    assertSame(actual, expected, `step ${index} ${JSON.stringify(step)}:`);
    totals[expected.errors ? "failed" : "built"]++;
  }
}

for (const [name, builderOf] of [["from the disk", fromDisk], ["live", fromMemory]]) {
  test(`after any sequence of changes, a build ${name} equals a clean one`, async () => {
    const totals = { built: 0, failed: 0 };
    await fc.assert(
      fc.asyncProperty(
        random.project,
        random.clock,
        fc.array(random.change, { minLength: 20, maxLength: 20 }),
        (start, now, steps) => compareBuilds(builderOf, start, now, steps, totals),
      ),
      {
        seed: Number(Deno.env.get("SEED") ?? 1) * 100 + name.length,
        numRuns: Number(Deno.env.get("RUNS") ?? 4),
        endOnFailure: true,
        unbiased: true,
      },
    );
    // Builds that mostly failed would prove little.
    ok(totals.built > totals.failed, JSON.stringify(totals));
  });
}
