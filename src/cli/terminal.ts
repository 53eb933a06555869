import { styleText } from "node:util";
import type { OnProgress } from "../base/diagnostics.ts";
import { writeAll } from "../base/disk.ts";

type Stream = typeof Deno.stdout | typeof Deno.stderr;
type Style = Parameters<typeof styleText>[0];

/** Writes all of a text. It is no error if the reader has closed the pipe, as `head` does. */
export function write(stream: Stream, text: string): void {
  try {
    writeAll(stream, new TextEncoder().encode(text));
  } catch (thrown) {
    if (!(thrown instanceof Deno.errors.BrokenPipe)) throw thrown;
  }
}

/** Writes a line to standard output. */
export function print(line: string): void {
  write(Deno.stdout, line + "\n");
}

/** Colours text for standard error, if that is a terminal and `NO_COLOR` is not set. */
export function paint(style: Style, text: string): string {
  const wanted = Deno.stderr.isTerminal() && !Deno.noColor;
  return wanted ? styleText(style, text, { validateStream: false }) : text;
}

/**
 * Text with its control characters replaced, so that a file's content cannot command the terminal.
 */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, (control) => control === "\t" ? " " : "\ufffd");
}

const PROGRESS_WIDTH = 40;
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;

/** A line on the terminal that shows how far a long task has come. */
export class Progress implements Disposable {
  private readonly isShown: boolean;
  private nextAt = performance.now() + PROGRESS_AFTER_MS;
  private drawn = false;

  constructor(quiet: boolean) {
    this.isShown = !quiet && Deno.stderr.isTerminal();
  }

  /** Redraws the line, if it is time to. */
  readonly update: OnProgress = (stage: string, done: number, total: number): void => {
    if (!this.isShown || performance.now() < this.nextAt) return;
    this.nextAt = performance.now() + PROGRESS_EVERY_MS;
    this.drawn = true;
    write(Deno.stderr, `\r${stage} ${done} of ${total}`.padEnd(PROGRESS_WIDTH));
  };

  /** Wipes the line. */
  [Symbol.dispose](): void {
    if (this.drawn) write(Deno.stderr, `\r${" ".repeat(PROGRESS_WIDTH)}\r`);
    this.drawn = false;
  }
}
