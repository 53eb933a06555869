import { once, remember } from "../collections.ts";
import type { Place } from "../diagnostics.ts";
import type { Context } from "../html/escape.ts";
import { MARK, MARKERS } from "../html/markers.ts";
import type { Role } from "../html/reference.ts";
import { type Inclusion, locate, type Name, type Tree } from "./tree.ts";

/** A compiled template is a list of these. A string is finished text. */
export type Step = string | ValueStep | RootStep | UrlStep | BlockStep;

/** Inserts a value, escaped for its place. */
export interface ValueStep {
  readonly kind: "value";
  readonly name: Name;
  readonly context: Context;
}

/** Inserts the way to the root. */
export interface RootStep {
  readonly kind: "root";
}

/** Builds a URL, then rewrites it. */
export interface UrlStep {
  readonly kind: "url";
  readonly steps: Step[];
  readonly role: Role;
  readonly context: Context;
  readonly place: () => Place;
}

/** Runs a partial's steps as often as its inclusion says. */
export interface BlockStep {
  readonly kind: "block";
  readonly inclusion: Inclusion;
  readonly steps: Step[];
  readonly separator: Step[];
}

const ROOT: RootStep = { kind: "root" };

/** Whether each repeat that starts in a text also ends in it, and the other way round. */
function isBalanced(text: string): boolean {
  let depth = 0;
  for (const [, kind] of text.matchAll(MARKERS)) {
    if (kind === MARK.open) depth++;
    else if (kind !== MARK.value && depth === 0) return false;
    else if (kind === MARK.close) depth--;
  }
  return depth === 0;
}

/** Assembles steps from the stretches of a tree's flat text. */
export class ProgramWriter {
  readonly program: Step[] = [];
  private target = this.program;
  private readonly open: { block: BlockStep; around: Step[] }[] = [];
  private readonly valueSteps = new Map<string, ValueStep>();

  constructor(private readonly tree: Tree) {}

  /** Adds text, with a step for each marker in it. */
  write(text: string, context: Context): void {
    let done = 0;
    if (text.includes("\0")) {
      for (const { 0: all, 1: kind, 2: digits, index } of text.matchAll(MARKERS)) {
        this.literal(text.slice(done, index));
        this.mark(kind, parseInt(digits, 36), context);
        done = index + all.length;
      }
    }
    this.literal(text.slice(done));
  }

  /** Adds the URL that stands at an offset of the flat text. */
  writeUrl(text: string, context: Context, role: Role, offset: number): void {
    if (!isBalanced(text)) return this.write(text, context);
    const around = this.target;
    const place = once(() => locate(this.tree, offset));
    around.push({ kind: "url", steps: this.target = [], role, context, place });
    this.write(text, context);
    this.target = around;
  }

  private literal(text: string): void {
    const last = this.target.length - 1;
    if (typeof this.target[last] === "string") this.target[last] += text;
    else if (text !== "") this.target.push(text);
  }

  private mark(kind: string, index: number, context: Context): void {
    const directive = this.tree.directives[index];
    if (directive.kind === "root") this.target.push(ROOT);
    else if (directive.kind === "value") {
      const step = (): ValueStep => ({ kind: "value", name: directive, context });
      this.target.push(remember(this.valueSteps, index + context, step));
    } else if (kind === MARK.open) {
      const block: BlockStep = { kind: "block", inclusion: directive, steps: [], separator: [] };
      this.target.push(block);
      this.open.push({ block, around: this.target });
      this.target = block.steps;
    } else if (kind === MARK.separator) this.target = this.open.at(-1)!.block.separator;
    else this.target = this.open.pop()!.around;
  }
}
