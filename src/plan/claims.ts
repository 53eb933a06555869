import { type Diagnostic, error } from "../diagnostics.ts";
import { directoryOf, folded } from "../paths.ts";
import type { Output } from "./output.ts";

/** The outputs so far, no two of which may need the same place on any file system. */
export class Claims {
  /** By exact path, in the order of their claims. */
  readonly outputs = new Map<string, Output>();
  private readonly files = new Map<string, Output>();
  private readonly directories = new Map<string, Output>();

  constructor(private readonly report: Diagnostic[]) {}

  /** Adds an output, or gives the one that has its place, as a file or as a directory. */
  offer(output: Output): Output | undefined {
    const key = folded(output.path);
    const founded: string[] = [];
    for (let up = directoryOf(key); up && !this.directories.has(up); up = directoryOf(up)) {
      if (this.files.has(up)) return this.files.get(up);
      founded.push(up);
    }
    const rival = this.files.get(key) ?? this.directories.get(key);
    if (rival) return rival;
    this.outputs.set(output.path, output);
    this.files.set(key, output);
    for (const directory of founded) this.directories.set(directory, output);
    return undefined;
  }

  /** Adds an output. It is an error if its place is taken. */
  claim(output: Output): void {
    const rival = this.offer(output);
    if (!rival) return;
    const [mine, theirs] = [output.sources()[0], rival.sources()[0]];
    const clash = rival.path === output.path
      ? `would both be written to ${output.path}`
      : folded(rival.path) === folded(output.path)
      ? `would be written to ${output.path} and ${rival.path}, which differ only in case`
      : `would be written to ${output.path} and ${rival.path}: one name as file and as directory`;
    this.report.push(error(`${mine} and ${theirs} ${clash}`, {
      file: mine,
      hint: "rename one of them",
    }));
  }
}
