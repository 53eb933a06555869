import { dirname } from "node:path";
import { entryAt, withRetries } from "../base/disk.ts";
import { directoryOf, joinPath } from "../base/paths.ts";
import { removeAll } from "../state/state_files.ts";

/**
 * The name of the staging directory. It is inside the output directory so that both are on one
 * disk, where moving a file is a single rename.
 */
export const STAGING = ".tino-staging";

/** Holds a build's files until all are made, so that a failed build changes nothing. */
export class Staging implements Disposable {
  private readonly root: string;
  /** The directories that have been made in it. */
  private readonly directories = new Set<string>();
  /** The directories that had to be made above it, innermost first. */
  private readonly createdParents: string[] = [];

  constructor(private readonly output: string) {
    this.root = `${output}/${STAGING}`;
    removeAll(this.root);
  }

  /** Where to write the file that is to go to a path. */
  prepare(path: string): string {
    if (this.directories.size === 0) {
      for (let up = this.output; !entryAt(up); up = dirname(up)) this.createdParents.push(up);
    }
    const directory = directoryOf(path);
    if (!this.directories.has(directory)) {
      Deno.mkdirSync(`${this.root}/${directory}`, { recursive: true });
      this.directories.add(directory);
    }
    return `${this.root}/${path}`;
  }

  /** Removes the file that was to go to a path. */
  withdraw(path: string): void {
    removeAll(`${this.root}/${path}`);
  }

  /** Moves the files into place, each in one step, and a new directory as a whole. */
  publish(): void {
    const move = (directory: string): void => {
      for (const { name, isDirectory } of [...Deno.readDirSync(`${this.root}/${directory}`)]) {
        const path = joinPath(directory, name);
        if (isDirectory && entryAt(`${this.output}/${path}`)?.isDirectory) move(path);
        else withRetries(() => Deno.renameSync(`${this.root}/${path}`, `${this.output}/${path}`));
      }
    };
    if (this.directories.size > 0) move("");
    this.createdParents.length = 0;
  }

  /** Removes what was not published. */
  [Symbol.dispose](): void {
    try {
      if (this.directories.size > 0) removeAll(this.root);
      for (const directory of this.createdParents) {
        if (entryAt(directory)) Deno.removeSync(directory);
      }
    } catch {
      // The next build clears it away. Throwing here would hide the fault that ended this one.
    }
  }
}
