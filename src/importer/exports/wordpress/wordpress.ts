// What the items of a WordPress export mean: which were public, and at which URLs.
import { basename, dirname } from "node:path";
import { byFrequency } from "../../../base/collections.ts";
import { counted } from "../../../base/text.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { linkTo, OldHost } from "../../fetch/old_host.ts";
import { findingsFrom } from "../../findings.ts";
import { type Finding, rootedUrl } from "../../old/site.ts";
import { decoded } from "../../urls.ts";
import {
  archivesOf,
  type Blog,
  type Entry,
  type Format,
  type Restriction,
  slugOf,
} from "../blog.ts";
import { plainText } from "../bodies/plain_text.ts";
import { hasPrivateText, wordpressBody } from "../bodies/wordpress.ts";
import { unescaped } from "../xml.ts";
import { menuOf } from "./menu.ts";
import { Terms } from "./terms.ts";
import { type Item, readWxr, type Wxr } from "./wxr.ts";

/**
 * Plugins keep orders and readers' messages as published items of their own types. So besides posts
 * and pages, only the types that are known to be writing come along.
 */
const WRITING =
  /^(?:[a-z]+[-_])?(?:portfolio|project|podcast|episode|recipe|review|news|article|talk|book)s?$/;

/** The types that only WordPress or a theme uses, whose absence needs no word in the report. */
const INTERNAL = /^(?:attachment|revision|nav_menu_item|custom_css|customize_|oembed_|wp_|acf-)/;

const FOR_MEMBERS = "for members or paying readers";
const DELETED = /^(?:trash|auto-draft|spam|inherit)$/;
const DESCRIPTION_META =
  "_yoast_wpseo_metadesc rank_math_description _aioseo_description _aioseop_description".split(" ");

const line = (html: string): string => plainText(html, { hasAddresses: false });

function restrictionOf({ status, hasPassword, meta }: Item): Restriction | undefined {
  if (status === "private") return "private";
  if (!/^(?:publish|static|future)$/.test(status)) return "never published";
  if (hasPassword) return "with a password";
  const isGated = /subscribers/.test(meta.get("_jetpack_newsletter_access") ?? "") ||
    meta.has("_members_access_role") || meta.get("_is_paid") === "1" ||
    !/^(?:all|)$/i.test(meta.get("rcp_user_level") ?? "");
  return isGated ? FOR_MEMBERS : undefined;
}

/** The fixed start of the posts' URLs, as in `/blog/2024/03/soup/` or `/index.php/soup/`. */
function frontOf(paths: readonly string[], items: readonly Item[]): string {
  const categories = new Set(items.flatMap(({ terms }) => terms.map(({ slug }) => slug)));
  const names = paths[0]?.split("/").filter(Boolean).slice(0, -1) ?? [];
  let front = "/";
  for (const name of names) {
    const isFixed = !/^\d+$/.test(name) && (!categories.has(name) || name === "blog");
    if (!isFixed || !paths.every((path) => path.startsWith(`${front}${name}/`))) break;
    front += `${name}/`;
  }
  return front;
}

/** WordPress and wordpress.com number the files of a large export. */
function otherPartFindings(files: readonly Wxr[]): Finding[] {
  const { path } = files[0].file;
  const stem = (name: string): string => name.replace(/(?<=[._-])\d{3}(?=\.xml$)/, "\0");
  const parts = stem(path) === path ? [] : [...Deno.readDirSync(dirname(path))]
    .filter(({ name }) => stem(name) === stem(basename(path)));
  if (parts.length <= files.length) return [];
  const text = `This is one of ${parts.length} parts of an export. To import them all, ` +
    "put them in a folder of their own, and name that";
  return [{ text, blocksDeploy: true }];
}

function leftOutFindings(others: readonly Item[]): Finding[] {
  const types = byFrequency(others.map(({ type }) => type).filter((type) => !INTERNAL.test(type)));
  const listed = types.map(([type, count]) => `${count} "${type}"`).join(", ");
  const text = `Plugins' items may be private, so they stayed behind: ${listed}`;
  return findingsFrom(types.length > 0 && text);
}

function addressOf({ channel }: Wxr): string {
  return channel.get("link") || channel.get("wp:base_blog_url") || channel.get("wp:base_site_url");
}

/** One blog, from its files with the oldest first. */
function blogOf(files: readonly Wxr[]): Blog {
  const { channel, file } = files.at(-1)!;
  const address = addressOf(files.at(-1)!);
  const host = new OldHost(address, []);
  // A later export knows better whether a post is private or in the trash.
  const latest = new Map(
    files.flatMap(({ items }) => items)
      .map((item, at) => [item.id && item.guid ? `${item.id} ${item.guid}` : at, item]),
  );
  const items = [...latest.values()];
  const byId = new Map(items.map((item) => [item.id, item]));

  /** An item's path, unless the blog knew it only by a query such as `?p=123`. */
  function pathOf({ link }: Item): string | undefined {
    const url = link && URL.parse(link, host.address);
    if (!url || url.search) return undefined;
    return rootedUrl(host.pathOf(url) ?? decoded(url.pathname));
  }

  /** The path that readable permalinks would have given it. */
  function newPathOf(item: Item, depth = 0): string {
    const parent = item.type === "page" && depth < 20 ? byId.get(item.parent) : undefined;
    const slug = decoded(item.slug) || slugOf(line(item.title)) || item.id;
    const above = parent?.type === "page" && !restrictionOf(parent);
    return `${above ? newPathOf(parent, depth + 1) : "/"}${slug || "untitled"}/`;
  }

  const { writing = [], others = [] } = Object.groupBy(
    items.filter(({ status }) => !DELETED.test(status)),
    (it) =>
      /^(?:post|page)$/.test(it.type) || WRITING.test(it.type) && pathOf(it) ? "writing" : "others",
  );
  const posts = writing.filter(({ type, status }) => type === "post" && status === "publish");
  const paths = posts.flatMap((post) => pathOf(post) ?? []);
  const front = frontOf(paths, posts);
  const terms = new Terms(files.map((it) => it.channel), front);

  const attachments = items.filter(({ type, status }) =>
    type === "attachment" && status !== "trash"
  )
    .sort((a, b) => a.order - b.order || Number(a.id) - Number(b.id));
  const attachmentsOf = Map.groupBy(attachments, ({ parent }) => parent);
  const described = ({ file, meta, excerpt, title }: Item) => (
    { url: file, alt: meta.get("_wp_attachment_image_alt"), caption: excerpt, title }
  );
  const library = {
    attachment: (id: string) =>
      byId.get(id)?.type === "attachment" ? described(byId.get(id)!) : undefined,
    attachmentsOf: (id: string) => attachmentsOf.get(id)?.map(described) ?? [],
    reusable(id: string) {
      const block = byId.get(id);
      return block?.type === "wp_block" && !restrictionOf(block) ? block.content() : undefined;
    },
  };

  function entryOf(item: Item): Entry {
    const { id, meta } = item;
    const path = pathOf(item);
    const slug = `/${decoded(item.slug)}`;
    const cover = library.attachment(meta.get("_thumbnail_id") ?? "");
    const [enclosure, length] = meta.get("enclosure")?.split(/\s+/) ?? [];
    const summaries = [item.excerpt, ...DESCRIPTION_META.map((key) => meta.get(key) ?? "")];
    return {
      kind: item.type === "post" ? "post" : "page",
      url: path ?? newPathOf(item),
      aliases: item.oldSlugs.flatMap((old) => {
        const at = path?.lastIndexOf(slug) ?? -1;
        if (!path || at < 0 || slug === "/") return [];
        return `${path.slice(0, at)}/${decodeLeniently(old)}${path.slice(at + slug.length)}`;
      }),
      restriction: restrictionOf(item) ??
        (hasPrivateText({ ...item, content: item.content() }, library) ? FOR_MEMBERS : undefined),
      isScheduled: item.status === "future",
      title: line(item.title),
      date: item.date,
      terms: item.type === "post" ? terms.of(item) : {},
      keys: {
        "description": line(summaries.find((text) => text && !/%%|%\w+%|#\w+_/.test(text)) ?? ""),
        "image": cover?.url,
        "image-alt": cover?.alt && line(cover.alt),
        "enclosure": enclosure,
        "enclosure-length": enclosure && /^\d+$/.test(length) ? length : undefined,
        "pinned": item.isSticky,
        "guid": item.type === "post" && item.guid,
      },
      comments: item.comments,
      text: item.content,
      convert: (content, options) => wordpressBody({ id, content, meta }, library, options),
    };
  }

  const entries = new Map(writing.map((item) => [item, entryOf(item)]));
  const open = new Map(
    entries.entries().filter(([, entry]) => !entry.restriction && !entry.isScheduled)
      .map(([{ id }, entry]) => [id, entry]),
  );
  const queries = new Map([...terms.queries, ["feed=rss2", "/index.xml"]]);
  for (const [id, { url, kind }] of open) {
    queries.set(`p=${id}`, url);
    if (kind === "page") queries.set(`page_id=${id}`, url);
  }
  const filesByPage = new Map(attachments.map((item) => [pathOf(item), item.file]));
  filesByPage.delete("/");
  filesByPage.delete(undefined);
  const byQuery = writing.filter((item) => open.has(item.id) && !pathOf(item)).length;
  const isDated = paths.some((path) => /^\d{4}\/\d\d\//.test(path.slice(front.length)));

  return {
    service: "WordPress",
    file: files.length > 1 ? { path: dirname(file.path), label: dirname(file.label) } : file,
    address,
    title: unescaped(channel.get("title")),
    description: unescaped(channel.get("description")),
    language: channel.get("language"),
    menu: menuOf(items, (type, id) => {
      const page = open.get(id);
      const target = type === "taxonomy" ? terms.withId(id) : page && { ...page, name: page.title };
      return target?.url
        ? { name: target.name, url: host.address.href + linkTo(target.url.slice(1)) }
        : undefined;
    }),
    extras: ["smart-quotes"],
    entries: [...entries.values()],
    feeds: ["/feed/", "/feed/atom/", "/feed/rss/", "/feed/rss2/"]
      .map((feed) => front.startsWith("/index.php/") ? `/index.php${feed}` : feed),
    listFeed: paths.length > 0 ? "feed/" : undefined,
    hasLaterPages: paths.length > 0,
    archives: isDated ? archivesOf([...entries.values()], front) : [],
    queries,
    // Each upload had a page, which the new site has not. Links to that lead to the file.
    follow: (url) =>
      host.isOwn(url)
        ? library.attachment(url.searchParams.get("attachment_id") ?? "")?.url ??
          filesByPage.get(host.pathOf(url))
        : undefined,
    mediaHosts: ["*.wordpress.com", "i0.wp.com", "i1.wp.com", "i2.wp.com", "i3.wp.com"],
    attachments: attachments.filter(({ parent }) => open.has(parent)).map(({ file }) => file),
    findings: [
      ...otherPartFindings(files),
      ...leftOutFindings(others),
      ...byQuery === 0 ? [] : [{
        text: `${counted(byQuery, "page")} had only an address such as /?p=123, which a static ` +
          "host cannot serve. Each now has its name as its URL",
      }],
    ],
  };
}

/** WXR of any version. The files that name the same blog are read as one. */
export const WORDPRESS: Format = {
  matches: (start) => /<rss\b[^>]*wordpress\.org\/export\/|<wp:wxr_version>/.test(start),
  read(files, options) {
    const exportedAt = ({ channel }: Wxr): number => Date.parse(channel.get("pubDate")) || 0;
    const all = files.map((file) => readWxr(file, options))
      .sort((a, b) => exportedAt(a) - exportedAt(b));
    const plain = (wxr: Wxr): string => addressOf(wxr).replace(/^\w+:\/\/(?:www\.)?|\/$/g, "");
    return [...Map.groupBy(all, plain).values()].map(blogOf);
  },
};
