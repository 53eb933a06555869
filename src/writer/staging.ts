import { dirname } from "node:path";
import { entryAt } from "../base/disk.ts";
import { directoryOf, joinPath } from "../base/paths.ts";
import { removeAll } from "../state/state_files.ts";

/** It is inside the output, because only there is a move sure to be a rename. */
const STAGING = ".tino-staging";

/** Holds a build's files until all are made, so that a failed build changes nothing. */
export class Staging implements Disposable {
  private readonly root: string;
  private readonly made = new Set<string>();
  /** The directories that had to be made above it, innermost first. */
  private readonly founded: string[] = [];

  constructor(private readonly output: string) {
    this.root = `${output}/${STAGING}`;
    removeAll(this.root);
  }

  /** Where to write the file that is to go to a path. */
  prepare(path: string): string {
    const directory = directoryOf(path);
    if (!this.made.has(directory)) {
      for (let up = this.output; !this.made.size && !entryAt(up); up = dirname(up)) {
        this.founded.push(up);
      }
      Deno.mkdirSync(`${this.root}/${directory}`, { recursive: true });
      this.made.add(directory);
    }
    return `${this.root}/${path}`;
  }

  /** Moves the files into place, each in one step, and a new directory as a whole. */
  publish(): void {
    const move = (directory: string): void => {
      for (const { name, isDirectory } of [...Deno.readDirSync(`${this.root}/${directory}`)]) {
        const path = joinPath(directory, name);
        if (isDirectory && entryAt(`${this.output}/${path}`)?.isDirectory) move(path);
        else Deno.renameSync(`${this.root}/${path}`, `${this.output}/${path}`);
      }
    };
    if (this.made.size > 0) move("");
    this.founded.length = 0;
  }

  /** Removes what was not published. */
  [Symbol.dispose](): void {
    try {
      if (this.made.size > 0) removeAll(this.root);
      for (const directory of this.founded) if (entryAt(directory)) Deno.removeSync(directory);
    } catch {
      // The next build clears it away. Throwing here would hide the fault that ended this one.
    }
  }
}
