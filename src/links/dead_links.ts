import { compareText, remember } from "../collections.ts";
import {
  type Diagnostic,
  error,
  type Place,
  placeName,
  quote,
  type Source,
} from "../diagnostics.ts";
import { unescapeAttribute } from "../html/text.ts";
import { placeOfKey } from "../loader/front_matter.ts";
import { readText } from "../loader/read.ts";
import { placesOfUrl } from "./locate.ts";
import type { Origin, SeenLink } from "./trace.ts";

/** Looking for a close name is slow on a large site, and nobody reads more hints than this. */
const MAX_HINTS = 50;

interface Finding {
  readonly link: SeenLink;
  readonly problem: string;
  readonly hint: () => string | undefined;
  readonly pages: Set<string>;
}

function keyOf(origin: Origin): string {
  if ("place" in origin) return placeName(origin.place());
  return `${origin.file}\0${"key" in origin ? origin.key : origin.written}`;
}

/** Gathers dead links by where they were written, so that one in a footer is one finding. */
export class DeadLinks {
  private readonly findings = new Map<string, Finding>();
  private readonly sources = new Map<string, Source>();

  constructor(private readonly root: string) {}

  /** Notes that a link on a page leads nowhere. */
  add(link: SeenLink, page: string, problem: string, hint: () => string | undefined): void {
    const first = (): Finding => ({ link, problem, hint, pages: new Set() });
    remember(this.findings, keyOf(link.origin), first).pages.add(page);
  }

  /** An error for each place, in the order of the files and their lines. */
  diagnostics(): Diagnostic[] {
    return [...this.findings.values()].flatMap(({ link, problem, hint, pages }, index) => {
      const { origin, role } = link;
      const url = unescapeAttribute("written" in origin ? origin.written : link.url);
      const spread = "place" in origin && pages.size > 1 ? ` (on ${pages.size} pages)` : "";
      const message = `dead ${role === "image" ? "image" : "link"} ${
        quote(url)
      }: ${problem}${spread}`;
      const advice = index < MAX_HINTS && hint() || undefined;
      return this.placesOf(origin).map((place) => error(message, { ...place, hint: advice }));
    }).sort((a, b) => compareText(a.file!, b.file!) || a.line! - b.line! || a.column! - b.column!);
  }

  private placesOf(origin: Origin): Place[] {
    if ("place" in origin) return [origin.place()];
    const source = remember(this.sources, origin.file, () => readText(this.root, origin.file));
    return "key" in origin ? [placeOfKey(source, origin.key)] : placesOfUrl(source, origin.written);
  }
}
