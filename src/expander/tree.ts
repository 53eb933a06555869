// A template goes through three forms. Take `<== if title <b><== title</b><== /if`:
//
// - Tokens are its parts as written: an `if`, some text, a value, more text and a closer.
// - The nodes of a tree say what those mean for one site, with partials found: a block with a
//   condition, whose body is the tree of the rest. The planner reads this form. A tree only names
//   posts and data. They are looked up when a page is made.
// - Instructions are the same once the HTML has been read: the value now knows that it stands in
//   text. Running them makes a page.
import { locationAt, type SourceLocation } from "../base/diagnostics.ts";
import type { Argument } from "../formats/call.ts";
import { MARKER_LENGTH } from "../formats/html/markers.ts";
import type { Template } from "../loader/site.ts";
import type { Selection } from "./catalogue.ts";
import type { Sign } from "./directives.ts";

/** A count, such as `blog.total` or `blog.extra`. */
export interface Tally {
  /** What it counts: some posts, or the rows of the data with this name. */
  readonly members: Selection | string;
  readonly of: "total" | "extra";
  readonly asAttribute: boolean;
}

/** A name that a template reads. */
export interface ValueName {
  /** In lower case. */
  readonly name: string;
  readonly tally?: Tally;
  /** It leads into a data file, as `data.links.home` does. */
  readonly isData?: boolean;
  /** For a name such as `docs.sections`, the subject to look up among the values of categories. */
  readonly ofCategory?: string;
}

/** Tests whether a value is true or, with a sign, how it compares with what is on the right. */
export interface Condition {
  readonly subject: ValueName;
  readonly sign?: Sign;
  /** The texts on the right, any one of which may match. */
  readonly words?: readonly string[];
  /** A value on the right. Its texts join `words` when the condition is run. */
  readonly reference?: ValueName;
  /** With false, the test is turned round. */
  readonly wanted: boolean;
}

/** A category's tags or years, each as an item that has posts. */
export interface Groups {
  readonly kind: "groups";
  readonly selection: Selection;
  /** `years`, or a key of tags such as `tags` or `series`. */
  readonly key: string;
}

/** What a loop goes through. */
export type LoopSource =
  | { readonly kind: "posts"; readonly selection: Selection }
  | Groups
  /** `each items`, inside a loop over those groups. */
  | { readonly kind: "posts of a group"; readonly of: Groups }
  /** A list that a value holds: `tags`, a front matter list, data. */
  | { readonly kind: "list"; readonly subject: ValueName };

/** `each`, an item inclusion, or `tags` after a partial. */
export interface Loop {
  readonly source: LoopSource;
  /** As written. Without one, an inclusion gives one item and `each` gives all. */
  readonly count?: number;
  readonly isInclusion: boolean;
  readonly isPaged?: boolean;
  /** It makes one pass for each run of items that have the same year or month. */
  readonly by?: "year" | "month";
  readonly where?: Condition;
  readonly sort?: { readonly by: ValueName; readonly descending: boolean };
  /**
   * The names in `where` and `sort` that are not in the front matter, such as `reading-time`. Each
   * item is asked for them as the page is made, so such a loop cannot cut a list into pages.
   */
  readonly lateNames?: readonly string[];
}

/** A value that a partial is given: a text, or the value of a name where the call stands. */
export interface CallArgument {
  readonly name: string;
  readonly value: string | ValueName;
}

/** Gives a tree, perhaps under a condition, repeatedly or with arguments. */
export interface Block {
  readonly kind: "block";
  readonly location: () => SourceLocation;
  readonly body: Tree;
  /** Given instead where the condition fails or the loop has no item. */
  readonly otherwise?: Tree;
  readonly condition?: Condition;
  /** A plain count, as in `<== star.html 3`. */
  readonly times?: number;
  readonly loop?: Loop;
  readonly args?: readonly CallArgument[];
  /** For a wrapping call, what it wraps. */
  readonly wrapped?: Tree;
  /** It is `<== inner`: its body was wrapped, and sees the values of the place where it stands. */
  readonly isInner?: boolean;
}

/** A block with a loop. */
export type LoopBlock = Block & { readonly loop: Loop };

/** Gives a value. */
export interface ValueDirective {
  readonly kind: "value";
  readonly location: () => SourceLocation;
  readonly subject: ValueName;
  readonly options?: readonly Argument[];
}

/** A directive with its meaning. */
export type Directive = { readonly kind: "root" } | ValueDirective | Block;

/** Some text or a directive: its offset in the file, and how much of the flat text it gives. */
export interface Node {
  readonly at: number;
  readonly length: number;
  readonly directive?: Directive;
}

/** A template, a partial or the body of a block, for one category. */
export interface Tree {
  readonly template: Template;
  readonly nodes: readonly Node[];
  /**
   * Its text with each partial and block set in once, and a marker for each directive. HTML can
   * only be read whole, since one partial may open an element that another closes.
   */
  readonly flat: string;
  /** The directives of the whole page, by the index in their markers. */
  readonly directives: readonly Directive[];
  /** The line end that closed the file. It goes between repeats, but not after the last. */
  readonly separator: string;
  /** Its least size once plain counts are multiplied out. */
  readonly size: number;
  /** How many repeats stand one inside another in it. */
  readonly repeatDepth: number;
}

/** Whether a block may give its body more than once, or by its count not at all. */
export function repeats({ loop, times = 1 }: Block): boolean {
  return !!loop || times !== 1;
}

/** The posts that a loop draws on, if it goes through posts. */
export function selectionOf({ source }: Loop): Selection | undefined {
  if (source.kind === "posts of a group") return source.of.selection;
  return source.kind === "posts" ? source.selection : undefined;
}

/** Whether a block is simply its partial's text, with no marker around it. */
export function isInline(block: Block): boolean {
  return !repeats(block) && !block.condition && !block.args && !block.isInner;
}

/** Where the character at an offset of a tree's flat text was written. */
export function locate(tree: Tree, offset: number): SourceLocation {
  for (;;) {
    let index = 0;
    while (index < tree.nodes.length - 1 && offset >= tree.nodes[index].length) {
      offset -= tree.nodes[index++].length;
    }
    const { at, length, directive } = tree.nodes[index];
    if (!directive) return locationAt(tree.template, at + Math.min(offset, length));
    if (directive.kind !== "block") return locationAt(tree.template, at);

    // A block's flat text ends with its `otherwise` and its closing marker.
    const { body, otherwise } = directive;
    const otherwiseStart = length - MARKER_LENGTH - (otherwise?.flat.length ?? 0);
    const inside = otherwise && offset >= otherwiseStart ? otherwise : body;
    if (inside.nodes.length === 0) return locationAt(tree.template, at);
    if (inside === otherwise) offset -= otherwiseStart;
    else if (!isInline(directive)) offset -= MARKER_LENGTH;
    if (offset < 0) return locationAt(tree.template, at);
    tree = inside;
  }
}
