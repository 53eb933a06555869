// Reads Medium's export, which has a page for each story. Its other pages are private.
import { basename, dirname } from "node:path";
import { select } from "hast-util-select";
import { deepCopy } from "../../base/collections.ts";
import { attributeOf, parseHtml, textOf as textOfNode } from "../html/tree.ts";
import { decoded } from "../urls.ts";
import { type Blog, dateIn, type Entry, type Format, type ReadOptions, slugOf } from "./blog.ts";
import { mediumBody } from "./bodies/medium.ts";
import { type ExportFile, failDamaged, textOf } from "./text.ts";

/** Matches the id that ends each address of a story, whichever host or publication it is on. */
const STORY_ID = /(?:\/p\/|[-/])([\da-f]{8,12})(?:\.html|\/)?$/;

/** What a story's page says of it. The result does not keep the parsed page in memory. */
function describe(file: ExportFile): Omit<Entry, "text" | "convert"> {
  const html = textOf(file);
  if (!/<\/article>/.test(html)) {
    failDamaged(file, "the export is truncated: this story has no end");
  }
  const page = parseHtml(html);
  const has = (selector: string): boolean => select(selector, page) !== undefined;
  function read(selector: string, attribute?: string): string {
    const element = select(selector, page);
    const text = element && (attribute ? attributeOf(element, attribute) : textOfNode(element));
    return deepCopy(text?.replace(/\s+/g, " ").trim() ?? "");
  }

  const title = read("h1.p-name");
  const subtitle = read(".graf--subtitle");
  const date = dateIn(read("footer .dt-published", "dateTime"));
  const id = STORY_ID.exec(read('footer a[href*="medium.com/p/"]', "href") || file.path)?.[1];
  const canonical = URL.parse(read("footer .p-canonical", "href"))?.pathname.replace(/\/$/, "");
  const slug = decoded(canonical?.split("/").at(-1) ?? "") ||
    [slugOf(title), id].filter(Boolean).join("-");
  // The export does not mark replies. They have no heading, so their first words are their title.
  const isReply = !has(".graf--title, .e-content :is(h1, h2, h3, h4)") &&
    (!has(".e-content figure") || !has(".p-summary")) &&
    slugOf(read(".e-content .graf--p")).startsWith(slugOf(title).slice(0, 20));
  const isDraft = !date || basename(file.path).startsWith("draft_");
  const author = read("footer .p-author");
  return {
    kind: "post",
    url: `/${slug || "untitled"}`,
    restriction: isDraft ? "never published" : isReply ? "in reply to another story" : undefined,
    title,
    date,
    terms: { authors: author ? [{ name: author }] : [] },
    keys: { subtitle, description: read(".p-summary"), guid: id && `https://medium.com/p/${id}` },
  };
}

function readMedium(files: readonly ExportFile[], { onProgress }: ReadOptions): Blog {
  const entries = files.map((file, at): Entry => {
    onProgress?.("Reading", at + 1, files.length);
    const story = describe(file);
    const repeated = { title: story.title, subtitle: String(story.keys.subtitle) };
    return {
      ...story,
      text: () => textOf(file),
      convert: (text, options) => mediumBody(text, repeated, options),
    };
  });
  const idOf = (path: string): string | undefined => STORY_ID.exec(path)?.[1];
  const published = new Map(
    entries.filter((it) => !it.restriction).map((it) => [idOf(it.url), it]),
  );
  published.delete(undefined);
  return {
    service: "Medium",
    file: { path: dirname(files[0].path), label: dirname(files[0].label) },
    address: "",
    entries,
    feeds: ["/feed"],
    follow({ pathname, hash }) {
      const story = published.get(idOf(pathname));
      return story && encodeURI(story.url) + hash;
    },
    mediaHosts: ["*.medium.com", "d262ilb51hltx0.cloudfront.net"],
    findings: [{
      text: "Medium's export does not say which stories were unlisted or for members only. " +
        'Give any such story "draft: true". It has no tags, responses or time zone either. ' +
        "Set the blog's title and language in static/index.html",
    }],
  };
}

/** The stories in one folder are one blog. */
export const MEDIUM: Format = {
  matches: (start) =>
    /<article class="h-entry">[^]*<section data-field="(?:subtitle|body)"/.test(start),
  read: (files, options) =>
    [...Map.groupBy(files, ({ path }) => dirname(path)).values()]
      .map((stories) => readMedium(stories, options)),
};
