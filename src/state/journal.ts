// A build notes which files it is about to write before it writes one. If it is killed before the
// state is saved, the next build still knows them for tino's own: it repairs or removes them.
import { entryAt } from "../base/disk.ts";
import { bareRecord, isSafePath } from "./records.ts";
import { recordsOf, type State } from "./state.ts";
import { JOURNAL, readStateBytes, removeAll, statePath } from "./state_files.ts";

/** Notes that files of an output directory are about to be written. */
export function noteWriting(root: string, directory: string, paths: readonly string[]): void {
  if (paths.length === 0) return;
  const path = statePath(root, JOURNAL);
  if (entryAt(path)?.isFile === false) removeAll(path);
  // It only grows, and each entry starts a line, so that a torn entry spoils no other.
  Deno.writeTextFileSync(path, "\n" + JSON.stringify([directory, ...paths]), { append: true });
}

/** The state, with each file that an unfinished build may have written marked as unknown. */
export function withJournal(root: string, state: State): State {
  for (const line of new TextDecoder().decode(readStateBytes(root, JOURNAL)).split("\n")) {
    let directory: unknown, paths: unknown[];
    try {
      [directory, ...paths] = JSON.parse(line);
    } catch {
      continue;
    }
    if (typeof directory !== "string") continue;
    const records = recordsOf(state, directory);
    for (const path of paths.filter(isSafePath)) records.set(path, bareRecord(path));
    state = { ...state, outputs: new Map(state.outputs).set(directory, [...records.values()]) };
  }
  return state;
}

/** Forgets the notes, once the saved state has taken them in. */
export function clearJournal(root: string): void {
  removeAll(statePath(root, JOURNAL));
}
