// A post or a page that has no source, made from its published page.
import type { ElementContent } from "hast";
import { tally } from "../../base/collections.ts";
import { quote } from "../../base/diagnostics.ts";
import { IMAGE } from "../../base/paths.ts";
import { textAt } from "../old/data.ts";
import { isDate } from "../old/dates.ts";
import { type OldPage, withoutExtension } from "../old/site.ts";
import type { Classifier } from "./classify.ts";
import type { Converter } from "./converter.ts";
import { descriptionOf } from "./details.ts";
import { type Block, metaOf, nodeOf } from "./outline.ts";
import { bodyTextsOf, isArticle, type PublishedPage } from "./published.ts";
import type { Survey } from "./survey.ts";
import { isNotFoundUrl } from "./url_forms.ts";
import { lettersIn } from "./words.ts";

const summaryOf = ({ outline }: PublishedPage): string | undefined =>
  descriptionOf(outline)?.replace(/\s+/g, " ");
const coverOf = ({ outline }: PublishedPage): string | undefined =>
  metaOf(outline, "og:image", "twitter:image") ??
    textAt(outline.article, "image", "image.url", "image.0");

/** The name of a page's file, from the end of its URL. A post's starts with its day. */
function nameFor({ url, kind, date }: PublishedPage): string {
  const path = withoutExtension(url.replace(/\.html?$|\/?$/, ".html")).slice(1) || "index";
  if (kind !== "post") return path;
  const last = path.split("/").at(-1)!;
  return date && !/^\d{4}-\d\d?-\d/.test(last) ? `${date.slice(0, 10)}-${last}` : last;
}

/** Makes posts and pages from a site's published pages. */
export class Articles {
  /** How many pages have each description and cover. What many have is the site's own. */
  private readonly counts: ReadonlyMap<string | undefined, number>;
  private readonly listed: ReadonlySet<PublishedPage>;
  private readonly listsMost: boolean;

  constructor(
    private readonly survey: Survey,
    private readonly classifier: Classifier,
    private readonly converter: Converter,
  ) {
    const pages = survey.site.ofKind("post", "page");
    const home = survey.site.ofKind("home");
    this.listed = new Set(survey.site.pages.values().flatMap(({ entries }) => entries));

    this.listsMost = this.listed.size * 2 > survey.site.ofKind("post").length;
    // The home page counts three times, since what it has is surely the site's own.
    this.counts = tally(
      [...pages, ...home, ...home, ...home].flatMap((it) => [summaryOf(it), coverOf(it)]),
    );
  }

  /** Whether the author kept a post off the lists. Lists that a script fills tell nothing. */
  private isUnlisted(page: PublishedPage): boolean {
    return this.listsMost && !this.listed.has(page) && !this.survey.feedEntries.has(page);
  }

  /** The description that the author wrote. Without one, most generators give the opening. */
  private ownDescription(page: PublishedPage): string | undefined {
    const description = summaryOf(page);
    if (!description || this.counts.get(description)! > 2) return undefined;
    const texts = bodyTextsOf(page).slice(0, 12);
    const opening = lettersIn([page.title, ...texts].join(" "));
    const letters = lettersIn(description);
    const samples = [0, 0.3, 0.6].map((at) => letters.slice(at * letters.length).slice(0, 16));
    const isCopied = samples.filter((sample) => opening.includes(sample)).length >= 2;
    return isCopied ? undefined : description;
  }

  /** The cover, unless it is only the first picture of the text. */
  private ownCover(page: PublishedPage, markdown: string): string | undefined {
    const cover = coverOf(page);
    if (!cover || this.counts.get(cover)! > 3) return undefined;
    const url = this.converter.respell(cover, page);
    const { site } = this.survey;
    const local = site.localUrl(cover, page.url);
    const isMissing = local !== undefined && !(site.fileAt(local) && IMAGE.test(local));
    return isMissing || markdown.includes(url) ? undefined : url;
  }

  /**
   * The post or page for a published page, or the text of a list that has any. `source` is what to
   * call the file in messages.
   */
  async pageOf(
    page: PublishedPage,
    source: string,
    language?: string,
  ): Promise<OldPage | undefined> {
    const { outline, url, kind, title, date } = page;
    const nodes = isArticle(page) || kind === "home" && page.entries.length === 0
      ? this.survey.site.read(url)!.body?.nodes ?? []
      : this.textOfList(page);
    const markdown = nodes.length > 0 ? await this.converter.markdownOf(nodes, page) : "";
    if ((!isArticle(page) || isNotFoundUrl(url)) && markdown.trim() === "") return undefined;
    const updated = metaOf(outline, "article:modified_time", "datemodified") ??
      textAt(outline.article, "dateModified");
    const isUpdated = date && isDate(updated) &&
      Date.parse(updated) - Date.parse(date) > 86_400_000;
    const keys = {
      description: this.ownDescription(page),
      image: this.ownCover(page, markdown),
      updated: isUpdated ? updated.slice(0, 10) : undefined,
    };
    return {
      document: {
        source,
        format: "yaml",
        head: "",
        block: "",
        data: {},
        body: markdown,
        isUnreadable: false,
      },
      data: {},
      kind: kind === "post" ? "post" : "page",
      section: "",
      name: language ? nameFor(page).replace(`${language}/`, "") : nameFor(page),
      language,
      url,
      state: kind === "post" && this.isUnlisted(page) ? "unlisted" : "published",
      title: kind === "home" ? undefined : title,
      date: kind === "post" ? date : undefined,
      tags: [],
      aliases: [],
      keys: Object.fromEntries(
        Object.entries(keys).filter(([, value]) => value && isArticle(page)),
      ),
    };
  }

  /** What a list says before and after its posts, if the new site has a place for that. */
  private textOfList(page: PublishedPage): ElementContent[] {
    const { site, bodies } = this.survey;
    const { before, after } = this.classifier.ownText(page);
    // A list's later pages may repeat its text.
    const isOwn = (leaf: Block): boolean =>
      page.kind === "home"
        ? !bodies.isFixed(leaf)
        : bodies.countOf(leaf) <= 1 + (site.laterPages().get(page.url)?.length ?? 0);
    const { leaves } = page.outline;
    const texts = [before, after].map((run) => run.filter(isOwn)).filter((run) => run.length > 0)
      .flatMap((run) => leaves.slice(leaves.indexOf(run[0]), leaves.indexOf(run.at(-1)!) + 1))
      .filter((leaf) => !bodies.isFixed(leaf));
    if (texts.length === 0) return [];
    // Any other list gives way to one of tino's own, such as its archive.
    const isSection = page.entries.some(({ url }) => url.startsWith(page.url)) &&
      /^(?:\/[a-z]{2})?\/[^/\d]+\/$/.test(page.url);
    if (page.kind === "list" && !isSection) {
      const message = `the new site has a list of its own here, without the text ${
        quote(texts[0].text.slice(0, 60))
      }`;
      site.tree.note(page.path, message, { fold: "text of a list" });
      return [];
    }
    const { root } = site.read(page.url)!;
    return texts.map((leaf) => nodeOf(leaf, root) as ElementContent);
  }
}
