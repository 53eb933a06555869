// What each step of working out a template can draw on.
import type { Keys } from "../keys.ts";
import type { Known, Post } from "../known.ts";
import type { Node } from "../nodes.ts";
import type { SiteWide } from "./site_wide.ts";

/** What is known of the site as a whole. */
export interface Context {
  readonly known: Known;
  readonly keys: Keys;
  readonly siteWide: SiteWide;
  /** The posts that a node presents. */
  readonly postsIn: (node: Node) => readonly Post[];
}
