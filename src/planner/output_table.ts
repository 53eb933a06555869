import { type Diagnostic, error } from "../base/diagnostics.ts";
import { caseFold, directoryOf } from "../base/paths.ts";
import type { Output } from "./output.ts";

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

  private fileAt(folded: string): Output | undefined {
    return this.outputs.get(folded) ?? this.unfolded.get(folded);
  }
}
