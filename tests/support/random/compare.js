// Takes a project through some states. In each it is built, and compared with a twin that has the
// same sources but no output and no `.tino/`. A state is `{ files, flags, now, spoil }`.
import { Buffer } from "node:buffer";
import { existsSync, rmSync } from "node:fs";
import { posix, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { diagnosticsOf, isError } from "../../../src/base/diagnostics.ts";
import { parseFlags } from "../../../src/cli/flags.ts";
import { formatDiagnostics } from "../../../src/cli/report.ts";
import { buildOnce } from "../../../src/generator/build_once.ts";
import { Generator } from "../../../src/generator/generator.ts";
import { summarise } from "../../../src/generator/summary.ts";
import { bareSite, filesBelow } from "../site.js";
import { stub } from "../stub.js";

/** A suffix made from the time says when its file last changed, which a clean build cannot know. */
const optionsOf = (project, flags) =>
  parseFlags(["--set", "bust-style=hash", ...flags], project.root).options;

/** Builds as the command does: each time from what is on the disk. */
function commandBuilder(project, flags) {
  return () => buildOnce(optionsOf(project, flags));
}

/** Builds as live mode does: with one generator, which is told the paths that changed. */
function liveBuilder(project, flags) {
  let generator;
  return async (changed) => {
    generator ??= new Generator(optionsOf(project, flags));
    const background = [];
    const observer = { onBackgroundWork: (work) => background.push(work) };
    let build = await generator.build(observer, changed);
    // The search index and the variants of photos wait for the full builds that follow.
    for (let isDue = build.site.settings.search; isDue || background.length > 0; isDue = false) {
      await Promise.all(background.splice(0));
      build = await generator.build(observer);
    }
    return summarise(build);
  };
}

export const isSame = (a, b) =>
  a === b || a instanceof Buffer && b instanceof Buffer && a.equals(b);

/** The paths whose content differs between two sets of files. */
export const changedPaths = (before, after) =>
  Object.keys({ ...before, ...after }).filter((path) => !isSame(before[path], after[path]));

let writes = 0;

/** Writes a file with a time of its own, since the clock of these tests stands still. */
function write(project, path, content) {
  project.write({ [path]: content });
  if (content !== null) Deno.utimeSync(project.path(path), ++writes, writes);
}

/** Turns one set of files into another, and gives the paths that file events would name. */
function update(project, before, after) {
  const changed = changedPaths(before, after);
  const events = new Set(changed);
  const gone = new Set(changed.filter((path) => !(path in after)));
  for (const path of changed.filter((it) => it in after)) {
    for (let up = posix.dirname(path); !existsSync(project.path(up)); up = posix.dirname(up)) {
      events.add(up);
    }
    // A file that is renamed keeps its inode and its time.
    const from = gone.values().find((it) => isSame(before[it], after[path]));
    write(project, path, after[path]);
    if (gone.delete(from)) Deno.renameSync(project.path(from), project.path(path));
  }
  for (const path of gone) Deno.removeSync(project.path(path));
  for (const path of changed.filter((it) => !(it in after))) {
    const isLeftEmpty = (up) => !Object.keys(after).some((it) => it.startsWith(`${up}/`));
    for (let up = posix.dirname(path); up !== "." && isLeftEmpty(up); up = posix.dirname(up)) {
      rmSync(project.path(up), { recursive: true, force: true });
      events.add(up);
    }
  }
  return events;
}

const isAboutThePast = ({ fold, message }) => fold === "set aside" || message.includes("has moved");

/** What an author would see of a build, but for the warnings that a first build cannot give. */
async function resultOf(building, project) {
  let summary;
  try {
    summary = await building;
  } catch (thrown) {
    try {
      return { errors: formatDiagnostics(diagnosticsOf(thrown).filter(isError)) };
    } catch {
      return { crash: String(thrown.stack ?? thrown).split("\n").slice(0, 4).join("\n") };
    }
  }
  const { directory, warnings, drafts, futurePosts } = summary;
  const out = relative(project.root, directory).replaceAll("\\", "/");
  const { posts, categories, outputs } = JSON.parse(project.read("site.json", ".tino"));
  const read = (path) => [path, Deno.readFileSync(`${directory}/${path}`)];
  return {
    out,
    bytes: Object.fromEntries(filesBelow(directory).map(read)),
    warnings: formatDiagnostics(warnings.filter((it) => !isAboutThePast(it))),
    sources: Object.fromEntries(outputs[out].map(({ path, sources }) => [path, sources])),
    description: { posts, categories, drafts, futurePosts },
  };
}

const asText = (it) =>
  it instanceof Uint8Array ? new TextDecoder().decode(it) : JSON.stringify(it, null, 1);

/** How a build differs from a clean one, if it does: `{ kind, where, actual, expected }`. */
function differenceOf(actual, expected) {
  if (expected.crash) return { kind: "crash", where: "a clean build", actual: expected.crash };
  if (actual.crash) return { kind: "crash", where: "this build alone", actual: actual.crash };
  for (const kind of ["errors", "bytes", "warnings", "sources", "description"]) {
    const [mine, clean] = [actual[kind] ?? "", expected[kind] ?? ""];
    if (mine === clean) continue;
    if (typeof clean === "string") {
      return { kind, where: "the build", actual: mine, expected: clean };
    }
    const where = Object.keys({ ...mine, ...clean })
      .find((key) => !isDeepStrictEqual(mine[key], clean[key]));
    if (where) return { kind, where, actual: asText(mine[where]), expected: asText(clean[where]) };
  }
}

export class Comparison {
  #project = bareSite();
  #twin = bareSite();
  #clock = stub(Date, "now", () => () => Date.parse(this.#last.now));
  #last = { files: {} };
  #builderOf;
  #build;
  /** The project's last build that succeeded. */
  #built;
  /** Live mode looks at the outputs only in a full build, so an edit to one calls for that. */
  #isSpoilt = false;

  constructor(isLive) {
    this.#builderOf = isLive ? liveBuilder : commandBuilder;
  }

  /** Builds the next state. It gives the `clean` result, and the `difference` from it if any. */
  async next(state) {
    const [project, twin, last] = [this.#project, this.#twin, this.#last];
    this.#last = state;
    if (String(state.flags) !== String(last.flags) || !this.#build) {
      this.#build = this.#builderOf(project, state.flags);
    }
    const events = update(project, last.files, state.files);
    update(twin, last.files, state.files);
    if (state.spoil) this.#spoil(state.spoil);

    const changed = events.size > 0 && !this.#isSpoilt ? events : undefined;
    const actual = await resultOf(this.#build(changed), project);
    const clean = await resultOf(commandBuilder(twin, state.flags)(), twin);
    if (actual.out) [this.#built, this.#isSpoilt] = [actual, false];
    for (const name of [".tino", clean.out?.split("/")[0] ?? []].flat()) {
      rmSync(twin.path(name), { recursive: true, force: true });
    }
    return { clean, difference: differenceOf(actual, clean) };
  }

  /** Edits or removes one of the outputs. */
  #spoil({ index, text }) {
    this.#isSpoilt = true;
    const paths = Object.keys(this.#built?.bytes ?? {});
    const path = `${this.#built?.out}/${paths[index % paths.length]}`;
    if (existsSync(this.#project.path(path))) write(this.#project, path, text);
  }

  [Symbol.dispose]() {
    for (const it of [this.#clock, this.#project, this.#twin]) it[Symbol.dispose]();
  }
}
