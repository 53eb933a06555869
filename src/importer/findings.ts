// Helps to word the sentences of an import's report.
import type { Detail } from "../base/diagnostics.ts";
import type { Finding } from "./old/site.ts";

/** What a note on one place may say beyond its message. */
export interface NoteDetail extends Detail {
  /** Whether the note no longer holds once the old design is kept. */
  readonly isMendedByLook?: boolean;
}

/** The first few of some names, and how many more there are. */
export function someOf(names: readonly string[], most = 3): string {
  const named = names.slice(0, most).join(", ");
  return names.length > most ? `${named} and ${names.length - most} more` : named;
}

/** A finding that names some things, if there are any. */
export function namedAs(what: string, names: readonly string[]): Finding[] {
  return findingsFrom(names.length > 0 && `${what}: ${someOf(names)}`);
}

/** A finding for each text. A `false` stands for a sentence that does not apply. */
export function findingsFrom(...texts: (string | false)[]): Finding[] {
  return texts.flatMap((text) => text ? { text } : []);
}
