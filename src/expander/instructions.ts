import { getOrInsert, once } from "../base/collections.ts";
import type { SourceLocation } from "../base/diagnostics.ts";
import type { EscapeContext } from "../formats/html/escape.ts";
import { MARK, MARKERS } from "../formats/html/markers.ts";
import type { Role } from "../formats/html/reference.ts";
import { type Inclusion, locate, type Tree, type ValueName } from "./tree.ts";

/** A compiled template is a list of these. A string is finished text. */
export type Instruction =
  | string
  | ValueInstruction
  | RootInstruction
  | UrlInstruction
  | BlockInstruction;

/** Inserts a value, escaped for its place. */
export interface ValueInstruction {
  readonly kind: "value";
  readonly name: ValueName;
  readonly escaping: EscapeContext;
}

/** Inserts the way to the root. */
export interface RootInstruction {
  readonly kind: "root";
}

/** Builds a URL, then rewrites it. */
export interface UrlInstruction {
  readonly kind: "url";
  readonly steps: Instruction[];
  readonly role: Role;
  readonly escaping: EscapeContext;
  readonly location: () => SourceLocation;
}

/** Runs a partial's steps as often as its inclusion says. */
export interface BlockInstruction {
  readonly kind: "block";
  readonly inclusion: Inclusion;
  readonly steps: Instruction[];
  readonly separator: Instruction[];
}

const ROOT: RootInstruction = { kind: "root" };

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
  readonly program: Instruction[] = [];
  private target = this.program;
  private readonly open: { block: BlockInstruction; around: Instruction[] }[] = [];
  private readonly valueSteps = new Map<string, ValueInstruction>();

  constructor(private readonly tree: Tree) {}

  /** Adds text, with a step for each marker in it. */
  write(text: string, escaping: EscapeContext): void {
    let done = 0;
    if (text.includes("\0")) {
      for (const { 0: all, 1: kind, 2: digits, index } of text.matchAll(MARKERS)) {
        this.literal(text.slice(done, index));
        this.mark(kind, parseInt(digits, 36), escaping);
        done = index + all.length;
      }
    }
    this.literal(text.slice(done));
  }

  /** Adds the URL that stands at an offset of the flat text. */
  writeUrl(text: string, escaping: EscapeContext, role: Role, offset: number): void {
    if (!isBalanced(text)) return this.write(text, escaping);
    const around = this.target;
    const location = once(() => locate(this.tree, offset));
    around.push({ kind: "url", steps: this.target = [], role, escaping, location });
    this.write(text, escaping);
    this.target = around;
  }

  private literal(text: string): void {
    const last = this.target.length - 1;
    if (typeof this.target[last] === "string") this.target[last] += text;
    else if (text !== "") this.target.push(text);
  }

  private mark(kind: string, index: number, escaping: EscapeContext): void {
    const directive = this.tree.directives[index];
    if (directive.kind === "root") this.target.push(ROOT);
    else if (directive.kind === "value") {
      const step = (): ValueInstruction => ({ kind: "value", name: directive, escaping });
      this.target.push(getOrInsert(this.valueSteps, index + escaping, step));
    } else if (kind === MARK.open) {
      const block: BlockInstruction = {
        kind: "block",
        inclusion: directive,
        steps: [],
        separator: [],
      };
      this.target.push(block);
      this.open.push({ block, around: this.target });
      this.target = block.steps;
    } else if (kind === MARK.separator) this.target = this.open.at(-1)!.block.separator;
    else this.target = this.open.pop()!.around;
  }
}
