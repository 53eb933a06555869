// Run longer with other seeds: SEED=7 RUNS=200 deno test -A tests/incremental_property_test.js
import { existsSync } from "node:fs";
import * as fc from "fast-check";
import { diagnosticsOf } from "../src/base/diagnostics.ts";
import { buildOnce } from "../src/build/build_once.ts";
import { Generator } from "../src/build/generator.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { formatDiagnostics } from "../src/cli/report.ts";
import { deepEqual, equal, ok } from "./support/assert.js";
import { change, clock, FILES } from "./support/random_site.js";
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
  return (changed) => generator.build({}, changed);
}

let edits = 0;

/** Writes a file with a time of its own, since the clock of these tests stands still. */
function edit(project, path, text) {
  project.write({ [path]: text });
  if (text !== null) Deno.utimeSync(project.path(path), ++edits, edits);
}

/** Makes a change to the sources, and gives the paths that file events would name. */
function apply(step, project) {
  const has = (path) => path && existsSync(project.path(path));
  if (step.write) edit(project, step.write, step.text);
  if (has(step.remove)) project.write({ [step.remove]: null });
  if (has(step.rename)) Deno.renameSync(project.path(step.rename), project.path(step.to));
  return new Set([step.write, step.remove, step.rename, step.to].filter(Boolean));
}

/** Edits or removes one of the outputs. */
function spoil({ spoil: index, text }, project, out) {
  const outputs = existsSync(project.path(out)) ? project.outputs(out) : [];
  if (outputs.length > 0) edit(project, `${out}/${outputs[index % outputs.length]}`, text);
}

const isAboutThePast = ({ fold, message }) => fold === "set aside" || message.includes("has moved");

/** What an author would see of a build, but for the warnings that a first build cannot give. */
async function resultOf(building, project, out) {
  try {
    const build = await building;
    const messages = formatDiagnostics(build.warnings.filter((it) => !isAboutThePast(it)));
    const { posts, categories, outputs } = JSON.parse(project.read("site.json", ".tino"));
    const described = {
      categories,
      posts,
      outputs: outputs[out].map(({ path, sources, hash }) => ({ path, sources, hash })),
    };
    return { build, seen: { messages, files: project.snapshot(out), described } };
  } catch (thrown) {
    return { seen: { errors: diagnosticsOf(thrown).some(({ severity }) => severity === "error") } };
  }
}

/** Builds after each change, and compares the result with a twin's that starts from nothing. */
async function compareBuilds(builderOf, files, start, steps, totals) {
  using project = bareSite(files);
  using twin = bareSite(files);
  let now = start;
  using _clock = stub(Date, "now", () => () => now);
  let flags = [];
  let build = builderOf(project, flags);
  for (const step of [{}, ...steps]) {
    now = step.now ?? now;
    if (step.flags) {
      flags = step.flags.flat();
      build = builderOf(project, flags);
    }
    const out = flags.includes("-B") ? "beta/public" : "public";
    const changed = apply(step, project);
    apply(step, twin);
    if ("spoil" in step) spoil(step, project, out);
    for (const name of [out, ".tino"]) {
      if (existsSync(twin.path(name))) twin.write({ [name]: null });
    }

    const actual = await resultOf(build(changed.size > 0 ? changed : undefined), project, out);
    const expected = await resultOf(new Generator(optionsOf(twin, flags)).build(), twin, out);
    equal(!actual.build, !expected.build);
    deepEqual(actual.seen, expected.seen);
    if (!actual.build) continue;
    totals.compared++;
  }
}

for (const [name, builderOf] of [["from the disk", fromDisk], ["live", fromMemory]]) {
  test(`after any sequence of changes, a build ${name} equals a clean one`, async () => {
    const numRuns = Number(Deno.env.get("RUNS") ?? 12);
    const seed = Number(Deno.env.get("SEED") ?? 1) + name.length;
    const totals = { compared: 0 };
    await fc.assert(
      fc.asyncProperty(
        fc.record(FILES),
        clock,
        fc.array(change, { minLength: 12, maxLength: 18 }),
        (files, start, steps) => compareBuilds(builderOf, files, start, steps, totals),
      ),
      { seed, numRuns, endOnFailure: true },
    );
    // Builds that all failed would prove nothing.
    ok(totals.compared > numRuns * 6, JSON.stringify(totals));
  });
}
