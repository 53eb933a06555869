// A template with its partials found: what the plan reads and the compiler starts from.
import { locationAt, type SourceLocation } from "../base/diagnostics.ts";
import { MARKER_LENGTH } from "../formats/html/markers.ts";
import type { PostSet, Template } from "../loader/site.ts";
import type { Selection } from "./catalogue.ts";

/** `<type>.total` and its kin. */
export interface Tally {
  readonly set: PostSet;
  readonly of: "total" | "extra";
  readonly asAttribute: boolean;
}

/** A value that a template reads. */
export interface ValueName {
  /** Folded. */
  readonly key: string;
  readonly tally?: Tally;
}

/** How often a partial is included, and with which values. */
export type Repeat =
  | { readonly by: "count"; readonly count: number }
  | { readonly by: "tags" }
  | { readonly by: "items"; readonly selection: Selection; readonly count?: number };

/** A partial, found. */
export interface Inclusion {
  readonly kind: "include";
  readonly location: () => SourceLocation;
  readonly body: Tree;
  readonly repeat: Repeat;
  readonly condition?: ValueName & { readonly wanted: boolean };
}

/** An inclusion of posts. */
export type ItemInclusion = Inclusion & { readonly repeat: { readonly by: "items" } };

/** A directive with its meaning. */
export type Directive =
  | { readonly kind: "root" }
  | ValueName & { readonly kind: "value" }
  | Inclusion;

/** A stretch of a tree's flat text, and where it comes from. */
export interface Node {
  readonly at: number;
  readonly length: number;
  readonly directive?: Directive;
}

/** One template or partial, for one category. */
export interface Tree {
  readonly template: Template;
  readonly nodes: readonly Node[];
  /**
   * Its text with each partial set in once and a marker for each directive. HTML can only be read
   * whole, since one partial may open an element that another closes.
   */
  readonly flat: string;
  /** The directives, by the index in their markers. */
  readonly directives: readonly Directive[];
  /** The line end that closed the file. It goes between repeats, but not after the last. */
  readonly separator: string;
  /** Its least size once plain counts are multiplied out. */
  readonly size: number;
  /** How many repeats stand one inside another in it. */
  readonly repeatDepth: number;
}

/** Whether an inclusion gives its partial at most once, with the values of its own place. */
export function isOnce({ repeat }: Inclusion): boolean {
  return repeat.by === "count" && repeat.count === 1;
}

/** Whether an inclusion is simply its partial's text, with no marker around it. */
export function isInline(inclusion: Inclusion): boolean {
  return isOnce(inclusion) && !inclusion.condition;
}

/** Where the character at an offset of a tree's flat text was written. */
export function locate(tree: Tree, offset: number): SourceLocation {
  for (let index = 0;;) {
    const { at, length, directive } = tree.nodes[index++];
    if (offset >= length && index < tree.nodes.length) offset -= length;
    else if (directive?.kind === "include" && directive.body.nodes.length > 0) {
      if (!isInline(directive)) offset = Math.max(0, offset - MARKER_LENGTH);
      [tree, index] = [directive.body, 0];
    } else return locationAt(tree.template, directive ? at : at + Math.min(offset, length));
  }
}
