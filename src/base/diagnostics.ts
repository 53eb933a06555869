import distance from "leven";
import { getOrInsert } from "./collections.ts";

/** A text file of the project, decoded. `path` is relative to the project. */
export interface Source {
  readonly path: string;
  readonly text: string;
}

/** Where something was written. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The source line, cut short if long, and the index in it that `column` points at. */
  readonly excerpt?: { readonly text: string; readonly caret: number };
}

/** What a diagnostic may say beyond its message. */
export interface Detail extends Partial<SourceLocation> {
  /** What to do about it. */
  readonly hint?: string;
  /** A second location that has a part in the fault, and a few words on what is there. */
  readonly related?: SourceLocation & { readonly note: string };
  /** The directives that included the file, innermost first. */
  readonly chain?: readonly SourceLocation[];
  /**
   * Warnings with the same `fold` are printed as one, with a list of their places. Those without
   * one are grouped by their message.
   */
  readonly fold?: string;
  /** The warning is withdrawn if any output of the build makes this request. */
  readonly unlessRequested?: string;
}

/** An error or a warning. Plain data, so that it can be cached and sent between threads. */
export interface Diagnostic extends Detail {
  /** A hint is no fault. It tells the author of something that is still to do. */
  readonly severity: "error" | "warning" | "hint";
  readonly message: string;
}

/** A fault that stops the build. */
export function error(message: string, detail: Detail = {}): Diagnostic {
  return { severity: "error", message, ...detail };
}

/** Something that the author should know, which does not stop the build. */
export function warning(message: string, detail: Detail = {}): Diagnostic {
  return { severity: "warning", message, ...detail };
}

/** Whether a diagnostic stops the build. */
export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** `path:line:column`, as far as they are known. */
export function formatLocation({ file = "tino", line, column }: Partial<SourceLocation>): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** A text that two diagnostics share if they say the same about the same place. */
export function identityOf(diagnostic: Diagnostic): string {
  return `${formatLocation(diagnostic)} ${diagnostic.message}`;
}

/** Each diagnostic once: a fault in a partial is met again for every page that includes it. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const first = new Map<string, Diagnostic>();
  for (const it of diagnostics) getOrInsert(first, identityOf(it), () => it);
  return [...first.values()];
}

/** The warnings that none of the outputs' requests withdraws. */
export function notWithdrawn(
  warnings: readonly Diagnostic[],
  requests: ReadonlySet<string>,
): Diagnostic[] {
  return warnings.filter((it) => !it.unlessRequested || !requests.has(it.unlessRequested));
}

/** Thrown where work cannot go on. It carries all that the user should be told. */
export class Failure extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.find(isError)?.message);
  }
}

/** Stops with one error. */
export function fail(message: string, detail?: Detail): never {
  throw new Failure([error(message, detail)]);
}

/** The message of anything thrown. */
export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/**
 * The diagnostics for a thrown `Failure`, or for an error from the operating system. Anything else
 * is a bug in tino, and is thrown again.
 */
export function diagnosticsOf(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof Failure) return thrown.diagnostics;
  const fromSystem = thrown instanceof Error &&
    (thrown.name in Deno.errors || thrown.message.includes("(os error "));
  if (!fromSystem) throw thrown;
  return [error(thrown.message)];
}

const EXCERPT_REACH = 100;
const lineStarts = new WeakMap<Source, number[]>();

/** The line, column and excerpt for an offset into a source's text. */
export function locationAt(source: Source, offset: number): SourceLocation {
  const { text } = source;
  const starts = getOrInsert(
    lineStarts,
    source,
    () => [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)],
  );
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  const from = Math.max(starts[low], offset - EXCERPT_REACH);
  const to = Math.min((starts[low + 1] ?? text.length + 1) - 1, offset + EXCERPT_REACH);
  return {
    file: source.path,
    line: low + 1,
    column: offset - starts[low] + 1,
    excerpt: { text: text.slice(from, to), caret: offset - from },
  };
}

/** A value in quotes for a message, cut short if long. */
export function quote(value: string): string {
  return `"${value.length > 200 ? value.slice(0, 200) + "…" : value}"`;
}

/**
 * A hint that names the closest candidate, if one is so close that the name may be a typo of it.
 */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 200) return undefined;
  let best: string | undefined;
  let least = name.length < 4 ? 2 : name.length < 16 ? 3 : 4;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? undefined : `did you mean ${quote(best)}?`;
}

/** Is called with how far a long stage of the work has come. */
export type OnProgress = (stage: string, done: number, total: number) => void;
