// Reads Blogger's Atom: the backup that it used to give, and the newer one of Google Takeout.
import { basename, dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { reasonOf } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/disk.ts";
import { counted } from "../../base/text.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { MATHS_SCRIPT } from "../bodies/maths.ts";
import { OldHost } from "../fetch/old_host.ts";
import { type Data, textAt } from "../old/data.ts";
import { rootedUrl } from "../old/site.ts";
import {
  archivesOf,
  type Blog,
  type Comment,
  dateIn,
  type Entry,
  type Format,
  type ReadOptions,
} from "./blog.ts";
import { withUrls } from "./blogger_urls.ts";
import { bloggerBody } from "./bodies/blogger.ts";
import { plainText } from "./bodies/plain_text.ts";
import { type ExportFile, failDamaged, textOf } from "./text.ts";
import { readXml, unescaped, type XmlElement, type XmlShape } from "./xml.ts";

const SHAPE: XmlShape = { root: "feed", record: "entry", groups: ["author"], html: ["content"] };

/** An entry in the same terms for both formats. */
interface AtomEntry {
  readonly id: string;
  /** `post`, `page`, `comment`, `settings` or `template`. */
  readonly kind: string;
  /** `live`, `draft`, `scheduled`, or a word for trash or spam. */
  readonly status: string;
  readonly element: XmlElement;
  readonly text: () => string;
}

function linkOf(element: XmlElement, rel: string): string | undefined {
  return element.all("link").find(({ attributes }) => attributes.rel === rel)?.attributes.href;
}

function atomEntryOf(element: XmlElement, { store }: ReadOptions): AtomEntry {
  const kind = element.all("category").map(({ attributes }) => /\/kind#(\w+)/.exec(attributes.term))
    .find(Boolean)?.[1] ?? (element.all("thr:in-reply-to").length > 0 ? "comment" : "post");
  const isRemoved = element.get("blogger:trashed") !== "" || element.all("gd:extendedProperty")
    .some(({ attributes }) => attributes.name === "blogger.contentRemoved");
  const isDraft = element.get("app:draft") === "yes";
  const status = element.get("blogger:status").toLowerCase() || (isDraft ? "draft" : "live");
  const text = store(element.get("content"));
  for (const content of element.all("content")) content.text = "";
  return {
    id: element.get("id"),
    kind: element.get("blogger:type").toLowerCase() || kind,
    status: isRemoved ? "trashed" : status,
    element,
    text,
  };
}

/** Takeout keeps the settings of `feed(1).atom` in `settings(1).csv`, and so on. */
function fileBeside({ path, label }: ExportFile, name: string): ExportFile | undefined {
  const numbered = name.replace(/(?=\.|$)/, /\(\d+\)(?=\.\w+$)/.exec(path)?.[0] ?? "");
  const file = { path: join(dirname(path), numbered), label: join(dirname(label), numbered) };
  return entryAt(file.path)?.isFile ? file : undefined;
}

function settingsIn(file: ExportFile | undefined): Data {
  if (!file) return {};
  const text = textOf(file);
  try {
    return text.includes("blog_") ? parse<Data>(text, { columns: true })[0] ?? {} : {};
  } catch (thrown) {
    failDamaged(file, `the export is corrupt: ${reasonOf(thrown).split(":")[0].toLowerCase()}`);
  }
}

function commentsByPost(all: readonly AtomEntry[], zone?: string): Map<string, Comment[]> {
  const anchorOf = (id = ""): string => `c${/\d*$/.exec(id)![0]}`;
  const comments = all.filter(({ kind, status }) => kind === "comment" && status === "live")
    .map(({ id, element, text }) => ({
      post: element.get("blogger:parent") || element.all("thr:in-reply-to")[0]?.attributes.ref,
      id: anchorOf(id),
      parent: anchorOf(element.get("blogger:inReplyTo") || linkOf(element, "related")),
      author: unescaped(element.all("author")[0]?.get("name") ?? ""),
      date: dateIn(element.get("published"), zone),
      html: text(),
    }));
  return Map.groupBy(comments, ({ post }) => post);
}

function readBlogger(file: ExportFile, options: ReadOptions): Blog {
  const all: AtomEntry[] = [];
  const add = (element: XmlElement): void => void all.push(atomEntryOf(element, options));
  const feed = readXml(file, SHAPE, add, options.onProgress);
  const inFeed = all.filter(({ kind }) => kind === "settings")
    .map(({ id, text }) => [id.split(".").at(-1), text()]);
  const settings = inFeed.length > 0
    ? Object.fromEntries(inFeed)
    : settingsIn(fileBeside(file, "settings.csv"));
  const zone = textAt(settings, "blog_time_zone");
  const isPrivate = (textAt(settings, "blog_read_access_mode") ?? "PUBLIC") !== "PUBLIC";
  const comments = commentsByPost(all, zone);
  const theme = fileBeside(file, "theme-layouts");
  const template = theme ? textOf(theme) : all.find(({ kind }) => kind === "template")?.text();
  const hasTexInText = MATHS_SCRIPT.test(template ?? "");

  function entryOf({ id, kind, status, element, text }: AtomEntry): Entry {
    const title = unescaped(element.get("title"));
    const date = dateIn(element.get("published"), zone);
    const url = element.get("blogger:filename") ||
      URL.parse(linkOf(element, "alternate") ?? "")?.pathname;
    const labels = element.all("category").map(({ attributes }) => attributes)
      .filter(({ scheme, term }) => term && !scheme?.endsWith("#kind"));
    const author = unescaped(element.all("author")[0]?.get("name") ?? "");
    const isDraft = status !== "live" && status !== "scheduled";
    return {
      kind: kind === "page" ? "page" : "post",
      url: url ? rootedUrl(decodeLeniently(url)) : "",
      restriction: isDraft ? "never published" : isPrivate ? "private" : undefined,
      isScheduled: status === "scheduled",
      title,
      date,
      terms: kind === "page" ? {} : {
        tags: labels.map(({ term }) => ({ name: term, url: `/search/label/${term}` })),
        authors: author ? [{ name: author }] : [],
      },
      keys: { description: element.get("blogger:metaDescription"), guid: kind === "post" && id },
      comments: () => comments.get(id) ?? [],
      text,
      convert: (html, options) => bloggerBody(html, { ...options, hasTexInText }),
    };
  }

  const published = ({ element }: AtomEntry): number => Date.parse(element.get("published"));
  const stated = all.filter(({ kind }) => kind === "post" || kind === "page")
    .filter(({ status }) => !/trash|spam|delet/.test(status))
    .sort((a, b) => published(a) - published(b)).map(entryOf);
  const subdomain = textAt(settings, "blog_subdomain");
  const address = linkOf(feed, "alternate") ??
    subdomain?.replace(/^[^.]+$/, "$&.blogspot.com").replace(/^/, "https://") ?? "";
  const entries = withUrls(stated, new OldHost(address, []));
  const guessed = stated.filter(({ url, restriction }) => !url && !restriction).length;
  const folder = dirname(file.path);
  const isInTakeout = basename(dirname(folder)) === "Blogs";
  return {
    service: "Blogger",
    file,
    address,
    title: unescaped(textAt(settings, "blog_name") ?? feed.get("title")),
    description: plainText(textAt(settings, "blog_description", "blog_meta_description") ?? ""),
    language: textAt(settings, "blog_locale"),
    entries,
    hasGuessedUrls: guessed > 0,
    feeds: ["/feeds/posts/default", "/atom.xml", "/rss.xml"],
    archives: archivesOf(entries),
    // Blogger used to send readers to a host in their own country.
    follow: ({ href, host }) =>
      /\.blogspot\.(?!com$)/.test(host)
        ? href.replace(/(?<=\.blogspot\.)[a-z.]+/, "com")
        : undefined,
    mediaHosts: ["*.bp.blogspot.com", "*.googleusercontent.com", "*.ggpht.com", "*.blogger.com"],
    album: isInTakeout ? join(folder, "../../Albums", basename(folder)) : undefined,
    findings: guessed === 0 ? [] : [{
      text: `The export has no URL for ${counted(guessed, "post")}, so each is worked out from ` +
        "the title and date, as Blogger does. That is wrong where you changed either later, or " +
        "chose the URL. A new export from Google Takeout states the URLs",
    }],
  };
}

/** Each feed is a blog. */
export const BLOGGER: Format = {
  matches: (start) => /<feed\b[^]*?<id>tag:blogger\.com,/.test(start),
  read: (files, options) => files.map((file) => readBlogger(file, options)),
};
