// Which published page each source became. Titles and words say so, for any generator.
import { getOrInsert, tally } from "../../base/collections.ts";
import { type OldPage, type OldSite, wasPublic } from "../old/site.ts";
import { bodyTextsOf, isArticle, type PublishedPage } from "./published.ts";
import type { Survey } from "./survey.ts";
import { lettersIn, phrasesIn, wordsIn, wordsInSource } from "./words.ts";

/** A phrase that more pages have than this tells nothing, and would make matching slow. */
const MOST_HOLDERS = 12;

/** A source with fewer phrases, such as one that only includes a file, is known by its title. */
const FEW_PHRASES = 12;

/** How alike a source and a page are. */
interface Likeness {
  /** The share of the source's phrases that the page has, and the other way round. */
  readonly ofSource: number;
  readonly ofPage: number;
  readonly hasWords: boolean;
  readonly hasTitle: boolean;
  /** Whether a known generator's rules, or an export, put the source at the page's URL. */
  readonly hasUrl: boolean;
}

function isMatch(source: OldPage, page: PublishedPage, likeness: Likeness): boolean {
  const { ofSource, ofPage, hasWords, hasTitle, hasUrl } = likeness;
  const isText = isArticle(page);
  // A page may show the title or the opening of a text that is locked, and that must stay private.
  if (!wasPublic(source)) return isText && hasWords && ofSource > 0.97;
  if (hasUrl && !isText && page.kind !== "file" && source.kind !== "post") return true;
  if (hasUrl) return hasWords ? ofSource > 0.1 : isText || hasTitle || source.kind !== "post";
  if (!hasWords) return hasTitle && isText;
  if (!isText) return ofSource > 0.6 && (hasTitle || page.kind === "file" && ofPage > 0.6);
  return hasTitle ? ofSource > 0.3 || ofPage > 0.5 : ofSource > 0.5 && ofPage > 0.3;
}

/** The page of each source that has one. No page is given twice. */
export function matchSources(sources: OldSite, survey: Survey): Map<OldPage, PublishedPage> {
  const { site } = survey;
  const pages = site.ofKind("post", "page", "list", "file");
  const byTitle = Map.groupBy(pages, ({ title }) => lettersIn(title));
  const holders = new Map<number, PublishedPage[]>();
  const sizes = new Map<PublishedPage, number>();
  // The articles come first, so that lists which repeat a text cannot crowd its own page out.
  for (const page of pages.toSorted((a, b) => a.entries.length - b.entries.length)) {
    const texts = page.kind === "file"
      ? page.outline.leaves.map((it) => it.text)
      : bodyTextsOf(page);
    const phrases = phrasesIn(wordsIn(texts.join(" ")));
    sizes.set(page, phrases.size);
    for (const phrase of phrases) {
      const all = getOrInsert(holders, phrase, () => []);
      if (all.length < MOST_HOLDERS) all.push(page);
    }
  }

  const knowsUrls = sources.urlsFrom !== "guess";
  const pairs = sources.pages.flatMap((source) => {
    const phrases = phrasesIn(wordsInSource(source.document.body));
    const shared = tally(phrases.values().flatMap((phrase) => holders.get(phrase) ?? []));
    const titled = source.title && byTitle.get(lettersIn(source.title)) || [];
    const atUrl = site.pageAt(source.url);
    const isFixedUrl = knowsUrls || /^\/(?:404\.html)?$/.test(source.url);
    return [...new Set([...shared.keys(), ...titled.slice(0, MOST_HOLDERS), atUrl])].flatMap(
      (page) => {
        if (!page || page.kind === "redirect") return [];
        const count = shared.get(page) ?? 0;
        const likeness = {
          ofSource: count / (phrases.size || 1),
          ofPage: count / (sizes.get(page) || 1),
          hasWords: phrases.size >= FEW_PHRASES,
          hasTitle: !!source.title && lettersIn(source.title) === lettersIn(page.title),
          hasUrl: isFixedUrl && page === atUrl,
        };
        const { ofSource, ofPage, hasTitle } = likeness;
        // The rest only settle a tie, as between a post and a copy of it.
        const score = ofSource + ofPage / 2 + Number(hasTitle) / 2 + Number(page === atUrl) / 5 +
          Number(wasPublic(source)) / 5 + Number(isArticle(page)) / 5 +
          Number(!!page.date && !!source.date?.startsWith(page.date.slice(0, 10))) / 10;
        return isMatch(source, page, likeness) ? { source, page, score } : [];
      },
    );
  });

  const matches = new Map<OldPage, PublishedPage>();
  const taken = new Set<PublishedPage>();
  for (const { source, page } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(source) || taken.has(page)) continue;
    matches.set(source, page);
    taken.add(page);
  }
  return matches;
}
