// Reads Ghost's JSON. It also holds keys and password hashes, so only named fields leave it.
import { byFrequency } from "../../base/collections.ts";
import { type OnProgress, reasonOf } from "../../base/diagnostics.ts";
import { MATHS_SCRIPT } from "../bodies/maths.ts";
import { type Data, mapsAt, switchAt, textAt } from "../old/data.ts";
import { clockOf, padded } from "../old/dates.ts";
import { rootedUrl } from "../old/site.ts";
import { menuOf } from "../generators/common.ts";
import {
  type Blog,
  dateIn,
  type Entry,
  type Format,
  type ReadOptions,
  type Restriction,
  slugOf,
  type Term,
} from "./blog.ts";
import { ghostBody } from "./bodies/ghost.ts";
import { jsonOf } from "./bodies/markup.ts";
import { type ExportFile, failDamaged, piecesOf } from "./text.ts";

const TABLES = "posts posts_meta posts_tags posts_authors tags users settings".split(" ");

/**
 * Gives each row of the export's tables. Parsing the whole file at once would take several times
 * its size in memory, so this only follows the brackets, and parses each row by itself.
 */
function* rowsOf(file: ExportFile, onProgress?: OnProgress): Generator<[string, Data]> {
  /** The key that each open bracket is the value of. */
  const keys: string[] = [];
  let [text, at, line, lastString] = ["", 0, 1, ""];
  let row: { start: number; depth: number } | undefined;
  const lineAt = (offset: number): number => line + text.slice(0, offset).split("\n").length - 1;
  for (const piece of piecesOf(file, onProgress)) {
    const done = row?.start ?? at;
    [line, text, at] = [lineAt(done), text.slice(done) + piece, at - done];
    if (row) row.start = 0;
    for (; at < text.length; at++) {
      const sign = text[at];
      if (sign === '"') {
        let end = at + 1;
        while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
        if (end >= text.length) break;
        [lastString, at] = [text.slice(at + 1, end), end];
      } else if (sign === "{" || sign === "[") {
        if (!row && sign === "{" && keys.at(-2) === "data") row = { start: at, depth: keys.length };
        keys.push(lastString);
      } else if (sign === "}" || sign === "]") {
        if (keys.pop() === undefined) failDamaged(file, "the export is corrupt", lineAt(at));
        if (keys.length !== row?.depth) continue;
        const { start } = row;
        row = undefined;
        try {
          yield [keys.at(-1)!, JSON.parse(text.slice(start, at + 1))];
        } catch (thrown) {
          // The parser's own words may quote a secret.
          const fault = reasonOf(thrown).split(/[,']| in JSON/)[0].trim().toLowerCase();
          failDamaged(file, `the export is corrupt: ${fault} in this record`, lineAt(start));
        }
      }
    }
  }
  if (keys.length > 0 || at < text.length) {
    failDamaged(file, "the export is truncated: its JSON has no end", lineAt(text.length));
  }
}

function restrictionOf(post: Data, meta: Data | undefined): Restriction | undefined {
  const status = textAt(post, "status");
  if (status === "sent" || switchAt(meta, "email_only")) return "only sent by e-mail";
  if (status !== "published" && status !== "scheduled") return "never published";
  const isPublic = (textAt(post, "visibility") ?? "public") === "public";
  return isPublic ? undefined : "for members or paying readers";
}

/** The export does not say where the blog was, but whole addresses of its own posts may. */
function addressOf(entries: readonly Entry[]): string {
  const paths = new Set(entries.filter(({ kind }) => kind === "post").map(({ url }) => url));
  const links = entries.flatMap(({ text }) =>
    Array.from(text().matchAll(/href=\\"(https?:\/\/[\w.:-]+)(\/[^"\\?#]*)/g))
      .filter(([, , path]) => paths.has(path)).map(([, origin, path]) => new URL(path, origin).href)
  );
  const [origin, count] = byFrequency(new Set(links).values().map((it) => new URL(it).origin))[0] ??
    [];
  return count > 1 ? origin : "";
}

/** Whether the scripts that the settings, or a post, add to a page typeset formulas. */
function typesets(data: Data): boolean {
  return ["codeinjection_head", "codeinjection_foot", "ghost_head", "ghost_foot"]
    .some((key) => MATHS_SCRIPT.test(textAt(data, key) ?? ""));
}

function readGhost(file: ExportFile, { store, onProgress }: ReadOptions): Blog {
  const tables = new Map(TABLES.map((name) => [name, [] as Data[]]));
  const bodies = new Map<Data, () => string>();
  for (const [table, { html, mobiledoc, lexical, ...row }] of rowsOf(file, onProgress)) {
    const kept = { ...row, plaintext: undefined, markdown: undefined, amp: undefined };
    tables.get(table)?.push(kept);
    if (table === "posts") bodies.set(kept, store(JSON.stringify({ html, mobiledoc, lexical })));
  }
  const indexOf = (table: string, key: string) =>
    Map.groupBy(tables.get(table)!, (row) => textAt(row, key) ?? "");
  const settings = Object.fromEntries(tables.get("settings")!.map((it) => [it.key, it.value]));
  const zone = textAt(settings, "timezone", "active_timezone", "activeTimezone");
  const isPrivate = switchAt(settings, "is_private") || switchAt(settings, "isPrivate");
  const metas = indexOf("posts_meta", "post_id");

  /** Gives a function that finds a post's tags or authors. */
  function joined(table: string, links: string, noun: string): (post: Data) => Term[] {
    const [byId, byPost] = [indexOf(table, "id"), indexOf(links, "post_id")];
    return (post) =>
      (byPost.get(textAt(post, "id") ?? "") ?? [post])
        .sort((a, b) => Number(a.sort_order) - Number(b.sort_order))
        .flatMap((link) => byId.get(textAt(link, `${noun}_id`) ?? "none") ?? [])
        .map((row) => ({ name: textAt(row, "name") ?? "", url: `/${noun}/${row.slug}/` }))
        // Ghost shows no tag whose name starts with this sign.
        .filter(({ name }) => /^[^#]/.test(name));
  }
  const tagsOf = joined("tags", "posts_tags", "tag");
  const authorsOf = joined("users", "posts_authors", "author");

  const entries = tables.get("posts")!.map((post): Entry => {
    const id = textAt(post, "id") ?? "";
    const meta = metas.get(id)?.[0];
    const isPage = post.type === "page" || switchAt(post, "page");
    const title = textAt(post, "title")?.replace(/^\(Untitled\)$/, "") ?? "";
    const date = dateIn(textAt(post, "published_at", "created_at"), zone);
    const { year = 0, month = 0, day = 0 } = clockOf(date) ?? {};
    const slug = textAt(post, "slug") ?? (slugOf(title) || "untitled");
    const parts: Data = { slug, id, year, month: padded(month), day: padded(day) };
    // Before version 2, the pattern was a setting. Since then it is in a file of its own.
    const pattern = !isPage && textAt(settings, "permalinks") || "/:slug/";
    return {
      kind: isPage ? "page" : "post",
      url: rootedUrl(pattern.replace(/:(\w+)/g, (_all, name) => textAt(parts, name) ?? "")),
      restriction: restrictionOf(post, meta) ?? (isPrivate ? "with a password" : undefined),
      isScheduled: post.status === "scheduled",
      title,
      date,
      terms: isPage ? {} : { tags: tagsOf(post), authors: authorsOf(post) },
      keys: {
        "description": textAt(post, "custom_excerpt", "meta_description") ??
          textAt(meta, "meta_description"),
        "image": textAt(post, "feature_image", "image")?.replace("__GHOST_URL__", ""),
        "image-alt": textAt(meta, "feature_image_alt"),
        "image-caption": textAt(meta, "feature_image_caption"),
        "pinned": !isPage && switchAt(post, "featured"),
        // Version 0 numbered its posts, and its feed gave their UUIDs.
        "guid": !isPage && (/^\d{1,9}$/.test(id) ? textAt(post, "uuid") : id),
      },
      text: bodies.get(post)!,
      convert: (text, options) =>
        ghostBody(JSON.parse(text), { ...options, hasTexInText: [settings, post].some(typesets) }),
    };
  });
  const navigation = jsonOf(textAt(settings, "navigation")?.replaceAll("__GHOST_URL__", ""));
  return {
    service: "Ghost",
    file,
    address: addressOf(entries),
    title: textAt(settings, "title"),
    description: textAt(settings, "description"),
    language: textAt(settings, "locale", "lang", "default_locale", "defaultLang"),
    menu: menuOf(mapsAt({ navigation }, "navigation"))
      .filter(({ href }) => !/#\/portal|\/sign(?:in|up)\b/.test(href)),
    entries,
    feeds: ["/rss/", "/feed/"],
    listFeed: "rss/",
    hasLaterPages: true,
    mediaHosts: ["*.ghost.io", "static.ghost.org"],
    findings: textAt(settings, "permalinks") ? [] : [{
      text: "Posts are at Ghost's usual /slug/. The export lacks routes.yaml, so if that moved " +
        'them, change "permalink" in content/blog/_index.md',
    }],
  };
}

/** The JSON of any version of Ghost. */
export const GHOST: Format = {
  matches: (start) =>
    /^\s*\{/.test(start) &&
    /"db"\s*:\s*\[\s*\{\s*"(?:meta|data)"|"exported_on"\s*:|"data"\s*:\s*\{\s*"posts"/.test(start),
  read: (files, options) => files.map((file) => readGhost(file, options)),
};
