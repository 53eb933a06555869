// Reads Substack's export: `posts.csv` and a file for each body. The lists of readers stay unread.
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { reasonOf } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/disk.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { type Blog, dateIn, type Entry, type Format, type Restriction } from "./blog.ts";
import { substackBody } from "./bodies/substack.ts";
import { type ExportFile, failDamaged, textOf } from "./text.ts";

type Row = Readonly<Record<string, string | undefined>>;

function rowsOf(file: ExportFile): Row[] {
  const text = textOf(file);
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ",";
  try {
    return parse(text, {
      columns: true,
      delimiter,
      skip_records_with_empty_values: true,
      skip_empty_lines: true,
      relax_quotes: true,
    });
  } catch (thrown) {
    const { lines } = thrown as { lines?: number };
    const fault = reasonOf(thrown).split(":")[0].toLowerCase();
    failDamaged(file, `the export is truncated or corrupt: ${fault}`, lines);
  }
}

function restrictionOf({ is_published, audience, type }: Row): Restriction | undefined {
  if (is_published?.toLowerCase() !== "true") return "never published";
  if (type === "adhoc_email") return "only sent by e-mail";
  return audience === "everyone" ? undefined : "for members or paying readers";
}

function namesIn(folder: string): string[] {
  if (!entryAt(folder)?.isDirectory) return [];
  return [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile).map(({ name }) => name);
}

function readSubstack(file: ExportFile): Blog {
  const folder = dirname(file.path);
  // Bodies are found in this listing, so that no row can name a file elsewhere.
  const unread = new Set(namesIn(join(folder, "posts")).filter((name) => name.endsWith(".html")));
  const rows = rowsOf(file);
  const entries = rows.map((row): Entry => {
    const name = `${row.post_id}.html`;
    const [id, ...rest] = (row.post_id ?? "").split(".");
    const restriction = restrictionOf(row);
    const path = join(folder, "posts", name);
    const body = unread.delete(name) && { path, label: join(dirname(file.label), "posts", name) };
    if (!body && !restriction && row.type === "newsletter") {
      failDamaged(file, `the export is incomplete: it lacks posts/${name}`);
    }
    const episode = escapeHtml(row.podcast_url ?? "");
    const player = episode && `<p><audio controls src="${episode}"></audio></p>`;
    const subtitle = row.subtitle?.trim();
    return {
      kind: row.type === "page" ? "page" : "post",
      url: `/p/${rest.join(".") || id}`,
      restriction,
      title: row.title?.trim() ?? "",
      date: dateIn(row.post_date),
      terms: {},
      keys: { subtitle, description: subtitle, enclosure: row.podcast_url },
      text: () => player + (body ? textOf(body) : ""),
      convert: substackBody,
    };
  });
  const [stray] = unread;
  // The export's only trace of the blog's address is the name of this file.
  const name = namesIn(folder).map((it) => /^email_list\.([\w-]+)\.csv$/.exec(it)?.[1])
    .find(Boolean);
  return {
    service: "Substack",
    file,
    address: name ? `https://${name}.substack.com` : "",
    title: name,
    entries,
    feeds: ["/feed"],
    mediaHosts: [
      "substackcdn.com",
      "*.substack.com",
      "substack-post-media.s3.amazonaws.com",
      "substack-video.s3.amazonaws.com",
      "bucketeer-e05bbc84-baa3-437e-9518-adb32be77984.s3.amazonaws.com",
    ],
    findings: [
      {
        text: "Substack exports no tags, comments, covers or time zone, so dates are in UTC. " +
          "Set the blog's title and language in static/index.html",
      },
      ...stray === undefined ? [] : [{
        text: `posts.csv may be cut short: it does not list posts/${stray}` +
          `${unread.size > 1 ? ` and ${unread.size - 1} more` : ""}, which stayed behind`,
        blocksDeploy: true,
      }],
    ],
  };
}

/** The export is known by its `posts.csv`. */
export const SUBSTACK: Format = {
  matches: (start) => /^(?=.*\bpost_id\b)(?=.*\bis_published\b)(?!\s*[{[<])/.test(start),
  read: (files) => files.map(readSubstack),
};
