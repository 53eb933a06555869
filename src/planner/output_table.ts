import { type Diagnostic, error } from "../base/diagnostics.ts";
import { caseFold, directoryOf } from "../base/paths.ts";
import type { Output } from "./output.ts";

/** The outputs so far, no two of which may need the same place on any file system. */
export class OutputTable {
  /** By exact path, in the order of their claims. */
  readonly outputs = new Map<string, Output>();
  private readonly files = new Map<string, Output>();
  private readonly directories = new Map<string, Output>();

  constructor(private readonly report: Diagnostic[]) {}

  /** Adds an output, or gives the one that has its place, as a file or as a directory. */
  tryAdd(output: Output): Output | undefined {
    const key = caseFold(output.path);
    const founded: string[] = [];
    for (let up = directoryOf(key); up && !this.directories.has(up); up = directoryOf(up)) {
      if (this.files.has(up)) return this.files.get(up);
      founded.push(up);
    }
    const conflict = this.files.get(key) ?? this.directories.get(key);
    if (conflict) return conflict;
    this.outputs.set(output.path, output);
    this.files.set(key, output);
    for (const directory of founded) this.directories.set(directory, output);
    return undefined;
  }

  /** Adds an output. It is an error if its place is taken. */
  add(output: Output): void {
    const conflict = this.tryAdd(output);
    if (!conflict) return;
    const [mine, theirs] = [output.sources()[0], conflict.sources()[0]];
    const clash = conflict.path === output.path
      ? `would both be written to ${output.path}`
      : caseFold(conflict.path) === caseFold(output.path)
      ? `would be written to ${output.path} and ${conflict.path}, which differ only in case`
      : `would be written to ${output.path} and ${conflict.path}: one name as file and as directory`;
    this.report.push(error(`${mine} and ${theirs} ${clash}`, {
      file: mine,
      hint: "rename one of them",
    }));
  }
}
