// Reads WXR, the XML that WordPress exports. Only the fields named here ever leave the file.
import type { Comment, ReadOptions } from "../blog.ts";
import type { ExportFile } from "../text.ts";
import { readXml, unescaped, type XmlElement, type XmlShape } from "../xml.ts";

/** A post, page, attachment, menu entry or anything else that WordPress keeps as a post. */
export interface Item {
  readonly id: string;
  readonly type: string;
  readonly status: string;
  readonly parent: string;
  readonly order: number;
  /** The title and the excerpt are HTML. */
  readonly title: string;
  readonly excerpt: string;
  readonly content: () => string;
  readonly slug: string;
  readonly oldSlugs: readonly string[];
  readonly link: string;
  readonly guid: string;
  /** The address of an attachment's file. */
  readonly file: string;
  readonly date?: string;
  readonly login: string;
  readonly hasPassword: boolean;
  readonly isSticky: boolean;
  readonly terms: readonly { taxonomy: string; name: string; slug: string }[];
  readonly meta: Map<string, string>;
  readonly comments: () => Comment[];
}

/** One file of an export. `channel` has what it says of the blog, its terms and its authors. */
export interface Wxr {
  readonly file: ExportFile;
  readonly channel: XmlElement;
  readonly items: readonly Item[];
}

const SHAPE: XmlShape = {
  root: "rss",
  record: "item",
  groups: "image wp:author wp:wp_author wp:category wp:tag wp:term wp:termmeta wp:postmeta "
    .concat("wp:comment wp:commentmeta").split(" "),
  html: ["content:encoded", "excerpt:encoded", "wp:comment_content"],
};

const USED_META = new RegExp(
  "^(?:_thumbnail_id|_wp_attachment_image_alt|_menu_item_\\w+|_oembed_(?!time_)\\w+|footnotes|" +
    "enclosure|_yoast_wpseo_metadesc|rank_math_description|_aioseop?_description|" +
    "_jetpack_newsletter_access|_members_access_role|rcp_user_level|_is_paid)$",
);

/** The other types, such as notes among editors and on a shop's orders, were never public. */
const PUBLIC_COMMENT = /^(?:comment|pingback|trackback|webmention|mention|review|)$/;

/** A time by the blog's clock, with its offset from the same time in UTC. */
function dateOf(element: XmlElement, field: string): string | undefined {
  const [local, utc] = [field, `${field}_gmt`].map((name) =>
    Date.parse(`${element.get(name).replace(" ", "T")}Z`)
  );
  const iso = (time: number): string => new Date(time).toISOString().slice(0, 19);
  if (Number.isNaN(local)) return Number.isNaN(utc) ? undefined : `${iso(utc)}Z`;
  const minutes = Math.round((local - utc) / 900_000) * 15;
  if (!(Math.abs(minutes) <= 14 * 60)) return iso(local);
  const offset = (minutes < 0 ? "-" : "+") + iso(Math.abs(minutes) * 60_000).slice(11, 16);
  return iso(local) + (minutes === 0 ? "Z" : offset);
}

function commentsOf(item: XmlElement): Comment[] {
  return item.all("wp:comment").flatMap((comment) => {
    const type = comment.get("wp:comment_type");
    if (comment.get("wp:comment_approved") !== "1" || !PUBLIC_COMMENT.test(type)) return [];
    // A pingback only quotes the page that links here, so it is of no use without that address.
    const from = type.endsWith("back") ? `\n\n${comment.get("wp:comment_author_url")}` : "";
    return {
      id: `comment-${comment.get("wp:comment_id")}`,
      parent: `comment-${comment.get("wp:comment_parent")}`,
      author: unescaped(comment.get("wp:comment_author")),
      date: dateOf(comment, "wp:comment_date"),
      html: comment.get("wp:comment_content") + from,
    };
  });
}

function termsOf(item: XmlElement): Item["terms"] {
  const all = item.all("category").map(({ attributes: { domain, nicename }, text }) => ({
    taxonomy: domain === "tag" ? "post_tag" : domain ?? "category",
    name: unescaped(text),
    slug: nicename ?? "",
  }));
  // Version 1.0 names each term twice, and gives its slug only once.
  return all.filter(({ taxonomy, name, slug }) =>
    name && (slug || !all.some((it) => it.slug && it.name === name && it.taxonomy === taxonomy))
  );
}

function storedComments(all: readonly Comment[], store: ReadOptions["store"]): () => Comment[] {
  const read = store(JSON.stringify(all));
  return () => JSON.parse(read());
}

function itemOf(item: XmlElement, { store }: ReadOptions): Item {
  const meta = item.all("wp:postmeta")
    .map((it) => [it.get("wp:meta_key"), it.get("wp:meta_value")] as const);
  const published = Date.parse(item.get("pubDate"));
  return {
    id: item.get("wp:post_id"),
    type: item.get("wp:post_type") || "post",
    status: item.get("wp:status"),
    parent: item.get("wp:post_parent"),
    order: Number(item.get("wp:menu_order")) || 0,
    title: item.get("title"),
    excerpt: item.get("excerpt:encoded"),
    content: store(item.get("content:encoded")),
    slug: item.get("wp:post_name"),
    oldSlugs: meta.flatMap(([key, value]) => key === "_wp_old_slug" && value ? value : []),
    link: item.get("link"),
    guid: item.get("guid"),
    file: item.get("wp:attachment_url") || item.get("guid"),
    date: dateOf(item, "wp:post_date") ??
      (published > 0 ? new Date(published).toISOString().replace(".000", "") : undefined),
    login: item.get("dc:creator"),
    hasPassword: item.get("wp:post_password") !== "",
    isSticky: item.get("wp:is_sticky") === "1",
    terms: termsOf(item),
    meta: new Map(meta.filter(([key]) => USED_META.test(key))),
    comments: storedComments(commentsOf(item), store),
  };
}

/** Reads one file. */
export function readWxr(file: ExportFile, options: ReadOptions): Wxr {
  const items: Item[] = [];
  const add = (item: XmlElement): void => void items.push(itemOf(item, options));
  return { file, items, channel: readXml(file, SHAPE, add, options.onProgress) };
}
