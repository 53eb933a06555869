// A hosted blog as each service's reader describes it. `reading.ts` makes an old site of that.
import type { OnProgress } from "../../base/diagnostics.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import type { Converted, ConvertOptions } from "../html/markdown.ts";
import type { Finding, MenuEntry } from "../old/site.ts";
import type { ExportFile } from "./text.ts";

/** An approved comment. It has no field for an address, so none can come along. */
export interface Comment {
  /** Its id in the old page, at which links to it end. */
  readonly id: string;
  /** The `id` of the comment that it answers. */
  readonly parent?: string;
  readonly author: string;
  readonly date?: string;
  readonly html: string;
}

/** A tag, category or author. */
export interface Term {
  readonly name: string;
  /** The path of its list. */
  readonly url?: string;
}

/** Why a post was not for everyone to read, in words that can follow a number in the report. */
export type Restriction =
  | "never published"
  | "private"
  | "with a password"
  | "for members or paying readers"
  | "only sent by e-mail"
  | "in reply to another story";

/** A post or a page. */
export interface Entry {
  readonly kind: "post" | "page";
  /** Decoded, and from the blog's base. A draft has one only to name its file. */
  readonly url: string;
  readonly aliases?: readonly string[];
  readonly restriction?: Restriction;
  /** Whether it was waiting for its date. */
  readonly isScheduled?: boolean;
  readonly title: string;
  readonly date?: string;
  /** By their key in the front matter: `tags`, `categories` or `authors`. */
  readonly terms: Readonly<Record<string, readonly Term[]>>;
  /**
   * Further front matter. Empty values are left out, `image` and `enclosure` are addresses, and
   * `image-caption` is HTML.
   */
  readonly keys: Readonly<Record<string, string | boolean | undefined>>;
  readonly comments?: () => readonly Comment[];
  /** Reads its body as the export has it. */
  readonly text: () => string;
  /** Converts that text. `pages` is how many pages a long post was split into. */
  readonly convert: (
    text: string,
    options: ConvertOptions,
  ) => Promise<Converted & { pages?: number }>;
}

/** One blog of an export. */
export interface Blog {
  readonly service: string;
  /** What to name after `--import` to get this blog alone. */
  readonly file: ExportFile;
  /** Empty if the export does not tell. */
  readonly address: string;
  readonly title?: string;
  readonly description?: string;
  readonly language?: string;
  /** The links are as the old site had them, and may be whole addresses. */
  readonly menu?: readonly MenuEntry[];
  /** The extras that show a body as the service did. */
  readonly extras?: readonly MarkdownExtra[];
  readonly entries: readonly Entry[];
  /** Whether some URLs were worked out, since the export does not state them. */
  readonly hasGuessedUrls?: boolean;
  /** The paths of the whole blog's feeds, the usual one first. */
  readonly feeds: readonly string[];
  /** What follows a list's URL to give its feed, such as `feed/`. */
  readonly listFeed?: string;
  /** Whether lists went on at `page/2/`. */
  readonly hasLaterPages?: boolean;
  /** The paths of the archives, such as `/2024/03/`. */
  readonly archives?: readonly string[];
  /** Where the front page's queries led, as from `p=123` to `/soup/`. */
  readonly queries?: ReadonlyMap<string, string>;
  /** What an address that only the service understands stands for. */
  readonly follow?: (url: URL) => string | undefined;
  /** The hosts from which the service serves media. A `*` stands for any text. */
  readonly mediaHosts: readonly string[];
  /** The addresses of the files that were uploaded to published posts. */
  readonly attachments?: readonly string[];
  /** A folder on the disk in which the service's export keeps this blog's pictures. */
  readonly album?: string;
  readonly findings: readonly Finding[];
}

/** What readers draw on. */
export interface ReadOptions {
  /** Puts a body on the disk until it is needed, and gives the function that reads it back. */
  readonly store: (text: string) => () => string;
  readonly onProgress?: OnProgress;
}

/** One service's kind of export. */
export interface Format {
  /** Whether a file that starts with this text is of the kind. */
  readonly matches: (start: string) => boolean;
  /** Reads the blogs in some such files. */
  readonly read: (files: readonly ExportFile[], options: ReadOptions) => Blog[];
}

/**
 * A moment as a clock in a zone showed it. A number counts milliseconds, and a text that names no
 * zone is in UTC.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(dateIn("2024-03-05T02:00:00Z", "America/Lima"), "2024-03-04T21:00:00-05:00");
 * ```
 */
export function dateIn(moment: string | undefined, zone = "UTC"): string | undefined {
  const text = moment?.trim().replace(/^(\S+)[ T]([\d:.]+)$/, "$1T$2Z") ?? "";
  const time = /^\d{9,14}$/.test(text) ? Number(text) : Date.parse(text);
  if (Number.isNaN(time)) return undefined;
  const instant = Temporal.Instant.fromEpochMilliseconds(time);
  try {
    return instant.toString({ timeZone: zone, smallestUnit: "second" }).replace("+00:00", "Z");
  } catch {
    // The export names a zone that does not exist.
    return instant.toString({ smallestUnit: "second" });
  }
}

/** A title as a part of a URL, for a post that has none. */
export function slugOf(title: string): string {
  const words = title.toLowerCase().replace(/['’]/g, "").match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  return words.slice(0, 12).join("-");
}

/** The paths of the lists for the years and months in which something was published. */
export function archivesOf(entries: readonly Entry[], prefix = "/"): string[] {
  const months = entries.filter((it) => it.kind === "post" && !it.restriction && !it.isScheduled)
    .flatMap(({ date }) => date ? [date.slice(0, 4), date.slice(0, 7).replace("-", "/")] : []);
  return [...new Set(months)].map((month) => `${prefix}${month}/`);
}
