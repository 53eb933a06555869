// A page's title, date and description, from its metadata, its feed entry and its text.
import { decodeHTML } from "entities/decode";
import { tally } from "../../base/collections.ts";
import { readDate } from "../../loader/dates.ts";
import { textAt } from "../old/data.ts";
import { dayInPath } from "../old/dates.ts";
import type { FeedEntry } from "./feeds.ts";
import { type Block, metaOf, type Outline } from "./outline.ts";
import { lettersIn } from "./words.ts";

const SEPARATOR = /\s+(?:[-|·•–—»«/~]|::)\s+|\s*[|｜]\s*/g;
const DATE_KEYS = ["article:published_time", "datepublished", "date", "dc.date", "dcterms.date"];
const DATE_IN_TEXT = new RegExp(
  String.raw`\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?日?|\d\d?[./] ?\d\d?[./] ?\d{4}|` +
    String.raw`\d\d?(?:st|nd|rd|th|\.)? (?:of |de )?\p{L}{3,10}\.?,? (?:de )?\d{4}|` +
    String.raw`\p{L}{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}`,
  "gu",
);

/** The description in a page's metadata. */
export function descriptionOf(page: Outline): string | undefined {
  return metaOf(page, "description", "og:description");
}

/** Each way to cut a title at a separator, as what is cut off and what is left. */
function cutsOf(title: string): (readonly [string, string])[] {
  return [...title.matchAll(SEPARATOR)].flatMap(({ 0: mark, index }) => [
    [title.slice(index), title.slice(0, index)] as const,
    [title.slice(0, index + mark.length), title.slice(index + mark.length)] as const,
  ]);
}

/** Finds the titles of a site's pages, without the site's name that most of them carry. */
export class Titles {
  private readonly counts: ReadonlyMap<string, number>;
  private readonly often: number;

  constructor(pages: readonly Outline[]) {
    this.counts = tally(pages.flatMap(({ title, leaves }) => [
      ...new Set([
        title,
        ...cutsOf(title).map(([cut]) => cut),
        ...leaves.filter(({ tag }) => /^h[1-3]$/.test(tag)).map(({ text }) => text),
      ]),
    ]));
    this.often = Math.max(2, pages.length * 0.4);
  }

  private isCommon(text: string): boolean {
    return (this.counts.get(text) ?? 0) >= this.often;
  }

  /** The site's name, as the titles of its pages give it. */
  siteName(pages: readonly Outline[]): string | undefined {
    const cuts = pages.flatMap(({ title }) => cutsOf(title).map(([cut]) => cut));
    return cuts.find((cut) => this.isCommon(cut))?.replace(SEPARATOR, " ").trim();
  }

  private bare(title: string): string {
    const cuts = cutsOf(title).filter(([cut]) => this.isCommon(cut));
    return cuts.sort(([a], [b]) => b.length - a.length)[0]?.[1] ?? title;
  }

  /** A page's title. `entry` is its entry in a feed. */
  titleOf(page: Outline, entry: FeedEntry | undefined): string | undefined {
    const headline = textAt(page.article, "headline");
    const stated = [page.title, metaOf(page, "og:title"), headline, entry?.title]
      .flatMap((title) => title && (!this.isCommon(title) || entry) ? this.bare(title) : []);
    const headings = page.leaves.filter(({ tag, text }) => /^h[1-3]$/.test(tag) && text !== "");
    // The heading is spelt as readers saw it, but it may have a badge or an anchor in it.
    const shown = headings.find(({ text }) =>
      stated.some((it) => lettersIn(it) === lettersIn(text))
    );
    if (shown) return stated.find((it) => lettersIn(it) === lettersIn(shown.text));
    const own = headings.filter(({ text }) => !this.isCommon(text));
    const first = own.find(({ tag }) => tag === "h1");
    if (first && stated[0]?.includes(first.text)) return first.text;
    const title = entry?.title ?? stated[0] ?? (first ?? own[0])?.text;
    return title && decodeHTML(title);
  }
}

function readable(text: string | undefined): { day: string; text: string } | undefined {
  const reading = readDate(text ?? "");
  // Hugo gives the year 1 to a page without a date.
  if (!("date" in reading) || reading.date.day < "1971") return undefined;
  const { day, time, zone = "" } = reading.date;
  return { day, text: !time || /^00:00:00/.test(time) ? day : `${day}T${time.slice(0, 8)}${zone}` };
}

/** A date with the name of its month in English, where it was in the page's language. */
function inEnglish(date: string, language: string): string {
  const word = /\p{L}{3,}/u.exec(date.replace(/\d\w*| of /g, " "))?.[0].toLowerCase();
  if (!word || !/^(?!en)[a-z]{2}\b/.test(language)) return date;
  const format = new Intl.DateTimeFormat(language.slice(0, 2), { month: "long", day: "numeric" });
  const months = Array.from({ length: 12 }, (_, month) => new Date(2000, month, 15));
  const nameOf = (day: Date): string | undefined =>
    format.formatToParts(day).find(({ type }) => type === "month")?.value.toLowerCase();
  const month = months.find((day) => nameOf(day)?.startsWith(word));
  const name = month?.toLocaleString("en", { month: "long" });
  return name ? date.replace(/\bde /g, "").replace(/\p{L}{3,}/u, name) : date;
}

/** The date that a page's metadata gives for an article. */
export function statedDate(page: Outline): string | undefined {
  return [metaOf(page, ...DATE_KEYS), textAt(page.article, "datePublished")].find(readable);
}

/** When a page was published. `around` are the leaves in which it may show its date. */
export function dateOf(
  page: Outline,
  url: string,
  entry: FeedEntry | undefined,
  around: readonly Pick<Block, "text" | "times">[],
): string | undefined {
  const inText = around.filter(({ text }) => text.length < 200)
    .flatMap(({ text }) => text.match(DATE_IN_TEXT) ?? [])
    .map((date) => readable(inEnglish(date, page.language))).filter((date) => date !== undefined);
  const stated = [statedDate(page), entry?.date, ...around.flatMap(({ times }) => times)]
    .flatMap((date) => readable(date) ?? []);
  const inUrl = readable(dayInPath(url));
  // Metadata is often in UTC, where the day may not be the one that readers saw.
  const isNear = ({ day }: { day: string }): boolean =>
    stated.length === 0 || Math.abs(Date.parse(day) - Date.parse(stated[0].day)) <= 86_400_000;
  const shown = [...inUrl ? [inUrl] : [], ...inText].find(isNear);
  if (!shown) return stated[0]?.text;
  return (stated.find(({ day }) => day === shown.day) ?? shown).text;
}
