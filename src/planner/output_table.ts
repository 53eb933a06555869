import { once } from "../base/collections.ts";
import { type Diagnostic, error, warning } from "../base/diagnostics.ts";
import {
  caseFold,
  directoryOf,
  diskFold,
  isAscii,
  isPortablePath,
  joinPath,
  nameOf,
  toNfc,
} from "../base/paths.ts";
import type { Output } from "./output.ts";

const UNPORTABLE = "Windows cannot store";

/** Matches a path whose last name every system stores as it is. A device's name is shorter. */
const ORDINARY_NAME = /(?:^|\/)[a-z\d_-]{5,100}(?:\.[a-z\d]{1,20})?$/;

function describeClash(path: string, other: string): string {
  if (path === other) return `would both be written to ${path}`;
  const both = `would be written to ${path} and ${other}`;
  if (caseFold(path) === caseFold(other)) return `${both}, which differ only in case`;
  return `${both}: one name as file and as directory`;
}

/** The outputs so far, no two of which may need the same place on any file system. */
export class OutputTable {
  /** By exact path, in the order of their claims. */
  readonly outputs = new Map<string, Output>();
  /** Those whose paths are not folded already, by the folded ones. */
  private readonly unfolded = new Map<string, Output>();
  private readonly directories = new Map<string, Output>();
  /** The first output in each directory, by its path as it is spelt. */
  private readonly speltDirectories = new Map<string, Output>();
  /**
   * The first path and output to have each name that `diskFold` changes, by its directory and that
   * folded name. Most names are folded already, and are found in the two maps of exact paths.
   */
  private readonly firstSpellings = new Map<string, { path: string; output: Output }>();
  /** The sources whose names or permalinks the loader has found that Windows cannot store. */
  private readonly knownUnportable = once(() =>
    new Set(this.report.filter((it) => it.message.startsWith(UNPORTABLE)).map((it) => it.file))
  );

  constructor(private readonly report: Diagnostic[]) {}

  /** Adds an output, or gives the one that has its place, as a file or as a directory. */
  tryAdd(output: Output): Output | undefined {
    const folded = caseFold(output.path);
    const newDirectories: string[] = [];
    for (let up = directoryOf(folded); up && !this.directories.has(up); up = directoryOf(up)) {
      if (this.fileAt(up)) return this.fileAt(up);
      newDirectories.push(up);
    }
    const conflict = this.fileAt(folded) ?? this.directories.get(folded);
    if (conflict) return conflict;
    this.outputs.set(output.path, output);
    if (folded !== output.path) this.unfolded.set(folded, output);
    for (const directory of newDirectories) this.directories.set(directory, output);
    this.checkNewNames(output);
    return undefined;
  }

  /** Adds an output. It is an error if its place is taken. */
  add(output: Output): void {
    const conflict = this.tryAdd(output);
    if (!conflict) return;
    const [mine, theirs] = [output.sources()[0], conflict.sources()[0]];
    const clash = describeClash(output.path, conflict.path);
    this.report.push(error(`${mine} and ${theirs} ${clash}`, {
      file: mine,
      hint: "rename one of them",
    }));
  }

  /** Checks each name in an output's path that no earlier output had. */
  private checkNewNames(output: Output): void {
    const { speltDirectories } = this;
    for (let path = output.path; path && !speltDirectories.has(path); path = directoryOf(path)) {
      if (path !== output.path) speltDirectories.set(path, output);
      if (this.firstSpellings.size === 0 && ORDINARY_NAME.test(path)) continue;
      this.checkSpelling(path, output);
      this.checkPortability(path, output);
    }
  }

  /** Warns if Windows cannot store a path's last name, which a template or an alias may give it. */
  private checkPortability(path: string, output: Output): void {
    if (isPortablePath(toNfc(nameOf(path)))) return;
    const [file] = output.sources();
    if (this.knownUnportable().has(file)) return;
    this.report.push(warning(`${UNPORTABLE} ${output.path}`, { file, fold: "unportable output" }));
  }

  /** Warns if a path differs from an earlier one only in ways that a laptop's disk ignores. */
  private checkSpelling(path: string, output: Output): void {
    const folded = joinPath(directoryOf(path), diskFold(nameOf(path)));
    const twin = folded !== path && (this.speltDirectories.get(folded) ?? this.outputs.get(folded));
    const first = this.firstSpellings.get(folded) ?? (twin && { path: folded, output: twin });
    if (!first) {
      if (folded !== path) this.firstSpellings.set(folded, { path, output });
      return;
    }
    const [mine, theirs] = [{ path, output }, first]
      .map((it) => it.path === it.output.path ? it.path : `${it.path}/`);
    const difference = isAscii(mine + theirs) ? "case" : "case or Unicode form";
    this.report.push(
      warning(`${mine} and ${theirs} differ only in ${difference}: most laptops hold them as one`, {
        file: output.sources()[0],
        related: { file: first.output.sources()[0], note: `this is written to ${theirs}` },
        hint: "spell them alike or rename one. A site that is built there has dead URLs",
      }),
    );
  }

  private fileAt(folded: string): Output | undefined {
    return this.outputs.get(folded) ?? this.unfolded.get(folded);
  }
}
