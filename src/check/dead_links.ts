import { compareText, getOrInsert } from "../base/collections.ts";
import {
  type Diagnostic,
  error,
  formatLocation,
  quote,
  type Source,
  type SourceLocation,
} from "../base/diagnostics.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { locateField } from "../loader/front_matter.ts";
import type { Site } from "../loader/site.ts";
import { locateUrl, readAgain } from "../links/locate.ts";
import type { Origin, SeenLink } from "../links/render_log.ts";

/** Looking for a close name is slow on a large site, and nobody reads more hints than this. */
const MAX_HINTS = 50;

interface Finding {
  readonly link: SeenLink;
  readonly problem: string;
  readonly hint: () => string | undefined;
  readonly pages: Set<string>;
}

function originId(origin: Origin): string {
  if ("location" in origin) return formatLocation(origin.location());
  return `${origin.file}\0${"field" in origin ? origin.field : origin.written}`;
}

/** Gathers dead links by where they were written, so that one in a footer is one finding. */
export class DeadLinks {
  private readonly findings = new Map<string, Finding>();
  private readonly sources = new Map<string, Source>();

  constructor(private readonly site: Site) {}

  /** Notes that a link on a page leads nowhere. */
  add(link: SeenLink, page: string, problem: string, hint: () => string | undefined): void {
    const first = (): Finding => ({ link, problem, hint, pages: new Set() });
    getOrInsert(this.findings, originId(link.origin), first).pages.add(page);
  }

  /** An error for each place, in the order of the files and their lines. */
  diagnostics(): Diagnostic[] {
    return [...this.findings.values()].flatMap(({ link, problem, hint, pages }, index) => {
      const { origin, role } = link;
      const url = unescapeAttribute("written" in origin ? origin.written : link.url);
      const isRepeated = "location" in origin && pages.size > 1;
      const pageCount = isRepeated ? ` (on ${pages.size} pages)` : "";
      const what = role === "image" ? "image" : "link";
      const message = `dead ${what} ${quote(url)}: ${problem}${pageCount}`;
      const advice = index < MAX_HINTS ? hint() : undefined;
      return this.locationsOf(origin).map((location) =>
        error(message, { ...location, hint: advice })
      );
    }).sort((a, b) => compareText(a.file!, b.file!) || a.line! - b.line! || a.column! - b.column!);
  }

  private locationsOf(origin: Origin): SourceLocation[] {
    if ("location" in origin) return [origin.location()];
    const source = getOrInsert(this.sources, origin.file, () => readAgain(this.site, origin.file));
    return "field" in origin
      ? [locateField(source, origin.field)]
      : locateUrl(source, origin.written);
  }
}
