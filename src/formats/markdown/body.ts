// What rendering a post's Markdown gives. None of it depends on the rest of the site, so it can be
// made on any thread and kept between builds.
import type { MarkdownExtra } from "../../base/settings.ts";
import type { Argument } from "../call.ts";
import type { Role } from "../html/reference.ts";

/** All that rendering a body depends on, beside its text. */
export interface MarkdownOptions {
  readonly minify: boolean;
  readonly extras: readonly MarkdownExtra[];
  /** The post's language, such as `de`. Empty if the site names none. */
  readonly language: string;
  /** What starts a partial call. */
  readonly flowTag: string;
  /** The post says `math: false`, so nothing in it is TeX. */
  readonly refusesMaths?: boolean;
}

/** Something in a body that its author should hear of. `at` is an offset in the Markdown. */
export interface BodyFault {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly at: number;
  readonly hint?: string;
  /** Warnings with the same fold are shown as one. */
  readonly fold?: string;
}

/** `<== figure.html(src="a.jpg")` in a post. `at` is its offset in the Markdown. */
export interface PartialCall {
  readonly partial: string;
  readonly args: readonly Argument[];
  readonly at: number;
  /** What stands between it and its closer, if it has one. */
  readonly inner?: Fragment;
  /** Only the words of its result are wanted, as in a table of contents. */
  readonly asText?: boolean;
}

/** A URL as a post has it, escaped for an attribute. */
export interface BodyLink {
  readonly url: string;
  readonly role: Role;
}

/**
 * A link or an image that is shown only if the site has what it names. Its HTML is then `before`,
 * the URL and `after`, and otherwise `fallback`.
 */
export interface OptionalLink {
  /** A wikilink is looked for by its name, anywhere. A path is looked for as any other is. */
  readonly lookup: "wikilink" | "path";
  /** Plain text, neither escaped nor percent-encoded. */
  readonly name: string;
  /** For `[[note#Use#Linux]]`, both headings. `after` starts with the plain id of the last. */
  readonly headingPath?: readonly string[];
  readonly role: "link" | "image";
  /** The whole link, as it was typed. */
  readonly written: string;
  readonly before: string;
  readonly after: string;
  readonly fallback: string;
}

/** `![[note]]`: a wikilink that shows the note's text too. An empty `name` means the post itself. */
export interface Embed extends OptionalLink {
  readonly embed: {
    /** Which of its body's embeds it is, from 1. */
    readonly number: number;
    /** What follows each `#`: headings, or a `^block`. Without any, the whole note is shown. */
    readonly parts: readonly string[];
  };
}

/** An empty fence with `file=`, which shows a file of the project. */
export interface IncludedFile {
  /** The info string of the fence. */
  readonly fence: string;
}

/** HTML with holes, which are filled for the page that it goes into. */
export type Fragment =
  readonly (string | BodyLink | OptionalLink | Embed | IncludedFile | PartialCall)[];

/** What lists and feeds show of a body. */
export interface Summary {
  readonly intro: Fragment;
  /** The body up to `<!--more-->`, if it has that. */
  readonly excerpt?: Fragment;
  /** The first image on a line of its own. A URL is escaped for an attribute. */
  readonly image?: string | OptionalLink;
  readonly minutes: number;
}

/** A rendered body. */
export interface Body {
  readonly html: Fragment;
  readonly toc: Fragment;
  readonly summary: Summary;
  readonly faults: readonly BodyFault[];
}
