// Puts a tree together, and keeps it within the limits.
import { type Diagnostic, error, type SourceLocation } from "../base/diagnostics.ts";
import { LIMITS, MAX_NESTING, overLimit } from "../base/limits.ts";
import { MARK, marker } from "../formats/html/markers.ts";
import type { Template } from "../loader/site.ts";
import { type Block, type Directive, isInline, type Node, repeats, type Tree } from "./tree.ts";

/** The error for a page that would be too large. */
export function pageTooLarge(location?: SourceLocation): Diagnostic {
  const hint = "lower the count, or include less";
  return error(`this would take the page ${overLimit("page")}`, { ...location, hint });
}

/** The error for nesting past a limit. */
export function tooDeep(what: keyof typeof MAX_NESTING): Diagnostic {
  return error(`${what} nest deeper than the limit of ${MAX_NESTING[what]}`);
}

function flatTextOf(directive: Directive, index: number): string {
  if (directive.kind !== "block") return marker(MARK.value, index);
  const { body, otherwise } = directive;
  if (isInline(directive)) return body.flat;
  return marker(MARK.open, index) + body.flat +
    (repeats(directive) ? marker(MARK.separator, index) + body.separator : "") +
    (otherwise ? marker(MARK.otherwise, index) + otherwise.flat : "") +
    marker(MARK.close, index);
}

function sizeOf({ body, otherwise, times = 1 }: Block): number {
  const repeated = times * Math.max(1, body.size) + Math.max(0, times - 1) * body.separator.length;
  return Math.max(repeated, otherwise?.size ?? 0);
}

/** Collects the nodes of one tree. */
export class TreeBuilder {
  private readonly nodes: Node[] = [];
  private flat = "";
  private size = 0;
  private repeatDepth = 0;

  /** `directives` is the list for the whole page. The builder adds this tree's directives to it. */
  constructor(
    private readonly template: Template,
    private readonly directives: Directive[],
    private readonly separator = "",
  ) {}

  /** Adds what stands at an offset of the file. It gives an error if that passes a limit. */
  add(at: number, content: string | Directive): Diagnostic | undefined {
    const directive = typeof content === "string" ? undefined : content;
    const text = directive
      ? flatTextOf(directive, this.directives.push(directive) - 1)
      : content as string;
    if (directive?.kind === "block") {
      const inBody = directive.body.repeatDepth + (repeats(directive) ? 1 : 0);
      this.repeatDepth = Math.max(this.repeatDepth, inBody, directive.otherwise?.repeatDepth ?? 0);
      this.size += sizeOf(directive);
    } else this.size += text.length;

    if (this.repeatDepth > MAX_NESTING.repeats) return tooDeep("repeats");
    // The markers make the flat text longer than the page, so it is allowed more.
    if (this.size > LIMITS.page || this.flat.length + text.length > 2 * LIMITS.page) {
      return pageTooLarge();
    }
    this.flat += text;
    this.nodes.push({ at, length: text.length, directive });
    return undefined;
  }

  /** The tree of all that was added. */
  finish(): Tree {
    const { template, nodes, flat, directives, separator, size, repeatDepth } = this;
    return { template, nodes, flat, directives, separator, size, repeatDepth };
  }
}
