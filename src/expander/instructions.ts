import { getOrInsert, once } from "../base/collections.ts";
import type { SourceLocation } from "../base/diagnostics.ts";
import type { EscapeContext } from "../formats/html/escape.ts";
import { isBalanced, MARK, MARKERS } from "../formats/html/markers.ts";
import type { Role } from "../formats/html/reference.ts";
import type { TemplateFormat } from "../loader/template_names.ts";
import type { Value } from "./item.ts";
import { type Block, locate, type Tree, type ValueDirective } from "./tree.ts";

/** A compiled template is a list of these. A string is finished text. */
export type Instruction =
  | string
  | ValueInstruction
  | RootInstruction
  | UrlInstruction
  | BlockInstruction;

/** How a value is escaped in a format other than HTML. */
export interface FormatEscaping {
  readonly name: string;
  readonly escape: (value: Value) => string;
}

/** In HTML, the escapes that a value needs where it stands, the innermost first. */
export type HtmlEscaping = readonly EscapeContext[];

/** How a value is escaped where it stands. */
export type Escaping = HtmlEscaping | FormatEscaping;

/** Gives the escaping for a value, from the text before it. Each call brings the next part. */
export type EscapingReader = (textBefore: string) => Escaping;

/** Inserts a value. */
export interface ValueInstruction {
  readonly kind: "value";
  readonly directive: ValueDirective;
  readonly escaping: Escaping;
}

/** Inserts the way to the root. */
export interface RootInstruction {
  readonly kind: "root";
}

/** Builds a URL, then rewrites it. */
export interface UrlInstruction {
  readonly kind: "url";
  readonly parts: Instruction[];
  readonly role: Role;
  readonly location: () => SourceLocation;
}

/** Runs a block's body as often as the block says. */
export interface BlockInstruction {
  readonly kind: "block";
  readonly block: Block;
  readonly body: Instruction[];
  readonly separator: Instruction[];
  readonly otherwise: Instruction[];
}

/** A compiled tree. */
export interface Program {
  readonly tree: Tree;
  readonly format: TemplateFormat;
  readonly instructions: readonly Instruction[];
  /** The ids that its own text gives to elements, and where. */
  readonly ids: ReadonlyMap<string, () => SourceLocation>;
}

const ROOT: RootInstruction = { kind: "root" };

/** Assembles instructions from the parts of a tree's flat text. */
export class InstructionWriter {
  readonly instructions: Instruction[] = [];
  private target = this.instructions;
  private readonly open: { instruction: BlockInstruction; around: Instruction[] }[] = [];
  /** A partial may be set in thousands of times, and its values can share their instructions. */
  private readonly values = new Map<string, ValueInstruction>();

  constructor(private readonly tree: Tree) {}

  /** Adds text, with an instruction for each marker in it. */
  write(text: string, escapingAfter: EscapingReader): void {
    let done = 0;
    if (text.includes("\0")) {
      for (const { 0: all, 1: kind, 2: digits, index } of text.matchAll(MARKERS)) {
        const before = text.slice(done, index);
        this.addText(before);
        this.addMarker(kind, parseInt(digits, 36), escapingAfter(before));
        done = index + all.length;
      }
    }
    this.addText(text.slice(done));
    escapingAfter(text.slice(done));
  }

  /** Adds the URL that stands at an offset of the flat text. */
  writeUrl(text: string, escapingAfter: EscapingReader, role: Role, offset: number): void {
    if (!isBalanced(text)) return this.write(text, escapingAfter);
    const around = this.target;
    this.target = [];
    around.push({
      kind: "url",
      parts: this.target,
      role,
      location: once(() => locate(this.tree, offset)),
    });
    this.write(text, escapingAfter);
    this.target = around;
  }

  private addText(text: string): void {
    const last = this.target.length - 1;
    if (typeof this.target[last] === "string") this.target[last] += text;
    else if (text !== "") this.target.push(text);
  }

  private addMarker(kind: string, index: number, escaping: Escaping): void {
    const directive = this.tree.directives[index];
    if (directive.kind === "root") {
      this.target.push(ROOT);
    } else if (directive.kind === "value") {
      const make = (): ValueInstruction => ({ kind: "value", directive, escaping });
      const name = "escape" in escaping ? escaping.name : escaping;
      this.target.push(getOrInsert(this.values, `${index} ${name}`, make));
    } else if (kind === MARK.open) {
      const instruction: BlockInstruction = {
        kind: "block",
        block: directive,
        body: [],
        separator: [],
        otherwise: [],
      };
      this.target.push(instruction);
      this.open.push({ instruction, around: this.target });
      this.target = instruction.body;
    } else if (kind === MARK.close) {
      this.target = this.open.pop()!.around;
    } else {
      const { separator, otherwise } = this.open.at(-1)!.instruction;
      this.target = kind === MARK.separator ? separator : otherwise;
    }
  }
}
