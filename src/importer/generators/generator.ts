import type { Body } from "../bodies/body.ts";
import type { EscapedMaths } from "../bodies/maths.ts";
import type { OldSite } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import type { OldTemplate } from "../partials/dialects.ts";

/** An old site, and the way to read its bodies. */
export interface Reading extends OldSite {
  /** A body as Markdown without the generator's own syntax, and with marks for its code. */
  readonly convert: (body: Body) => string;
  /** The template behind a shortcode or include. */
  readonly templateOf?: (name: string) => OldTemplate | undefined;
  readonly escapedMaths?: EscapedMaths;
}

/** Reads a site by one generator's rules. It gives nothing if the site is not that generator's. */
export type Reader = (tree: Tree, now: number) => Promise<Reading | undefined>;
