// A post or a page that has no source, made from its published page.
import { IMAGE } from "../../base/paths.ts";
import { textAt } from "../old/data.ts";
import { isDate } from "../old/dates.ts";
import { type OldPage, withoutExtension } from "../old/site.ts";
import type { Survey } from "./classify.ts";
import type { Converter } from "./converter.ts";
import { metaOf } from "./details.ts";
import { leavesOf, nodeOf } from "./outline.ts";
import type { PublishedPage } from "./published.ts";
import { lettersIn, tally } from "./words.ts";

const descriptionOf = ({ outline }: PublishedPage): string | undefined =>
  metaOf(outline, "description", "og:description")?.replace(/\s+/g, " ");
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

  constructor(private readonly survey: Survey, private readonly converter: Converter) {
    const pages = survey.site.ofKind("post", "page");
    const home = survey.site.ofKind("home");
    this.listed = new Set(survey.site.pages.values().flatMap(({ entries }) => entries));
    this.listsMost = this.listed.size * 2 > survey.site.ofKind("post").length;
    this.counts = tally(
      [...pages, ...home, ...home, ...home].flatMap((it) => [descriptionOf(it), coverOf(it)]),
    );
  }

  /** Whether the author kept a post off the lists. Some lists are filled by a script, and show none. */
  private isUnlisted(page: PublishedPage): boolean {
    return this.listsMost && !this.listed.has(page) && !this.survey.feedEntries.has(page);
  }

  /** The description that the author wrote. Where there is none, most generators give the opening. */
  private ownDescription(page: PublishedPage): string | undefined {
    const description = descriptionOf(page);
    if (!description || this.counts.get(description)! > 2) return undefined;
    const texts = page.body!.blocks.flatMap(leavesOf).slice(0, 12).map(({ text }) => text);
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

  /** The post or page for a published page. `source` is what to call the file in messages. */
  async pageOf(page: PublishedPage, source: string): Promise<OldPage> {
    const { outline, url, kind, title, date } = page;
    const markdown = await this.converter.markdownOf(this.textOf(page), page);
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
      name: nameFor(page),
      url,
      state: kind === "post" && this.isUnlisted(page) ? "unlisted" : "published",
      title: kind === "home" ? undefined : title,
      date: kind === "post" ? date : undefined,
      tags: [],
      aliases: [],
      keys: Object.fromEntries(
        Object.entries(keys).filter(([, value]) => value && kind !== "home"),
      ),
    };
  }

  /** The nodes of a page's own text. That of a home page is what it says before its first post. */
  private textOf(page: PublishedPage): Parameters<Converter["markdownOf"]>[0] {
    const { survey } = this;
    const { root, body } = survey.site.read(page.url)!;
    if (page.kind !== "home" || page.entries.length === 0) return body?.nodes ?? [];
    const { leaves } = page.outline;
    const first = survey.linksOf(page).find((it) =>
      it.to === page.entries[0] && !survey.isFixed(it)
    );
    return leaves.slice(0, Math.max(0, leaves.indexOf(first?.leaf ?? leaves[0])))
      .filter((leaf) => {
        const isInEntry = first && leavesOf(first.leaf.parent!).includes(leaf) &&
          leaf.parent!.tag === "article";
        return leaf.words >= 12 && !survey.bodies.isFixed(leaf) && !isInEntry &&
          !this.isSummary(leaf.text, page.entries[0]);
      })
      .map((leaf) => nodeOf(leaf, root)).filter((node) =>
        node.type === "element" || node.type === "text"
      );
  }

  /** A card that is one link may have its summary before that link. */
  private isSummary(text: string, post: PublishedPage): boolean {
    const whole = [descriptionOf(post), ...post.outline.leaves.map((leaf) => leaf.text)].join(" ");
    return lettersIn(whole).includes(lettersIn(text).slice(0, 24));
  }
}
