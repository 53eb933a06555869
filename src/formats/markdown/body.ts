// What rendering a post's Markdown gives. None of it depends on the rest of the site, so it can be
// made on any thread and kept between builds.
import type { Role } from "../html/reference.ts";

/** A URL as a post has it, escaped for an attribute. */
export interface BodyLink {
  readonly url: string;
  readonly role: Role;
}

/** HTML whose URLs are yet to be resolved for the page that it goes into. */
export type Fragment = readonly (string | BodyLink)[];

/** What lists and feeds show of a body. */
export interface Summary {
  readonly intro: Fragment;
  /** The first image on a line of its own, escaped for an attribute. */
  readonly image?: string;
  readonly minutes: number;
}

/** A rendered body. */
export interface Body {
  readonly html: Fragment;
  readonly toc: string;
  readonly summary: Summary;
}
