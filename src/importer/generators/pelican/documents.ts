// The metadata of Pelican's files, which is no front matter: `Title: Soup` lines and the like.
import { decodeHTML } from "entities/decode";
import { HTML } from "../../../base/paths.ts";
import { type Data, isMap, listAt, mapAt } from "../../old/data.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import { withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { OTHER_MARKUP } from "../common.ts";
import { cellsOf } from "./notebooks.ts";

/** Matches the files that Pelican or one of its usual plugins reads. */
export const CONTENT =
  /\.(?:md|markdown|mkd|mdown|html?|rst|ipynb|adoc|asciidoc|org|textile|rmd)$/i;

const LINES =
  /^(?:---[ \t]*\n)?(?<lines>(?: {0,3}[\w-]+:.*(?:\n|$)(?: {4,}\S.*(?:\n|$))*)+)(?:(?:---|\.\.\.)[ \t]*(?:\n|$))?\n*/;

/** Of two equal keys the first counts. Indented lines go on with a value. */
function fieldsIn(text: string, field: RegExp): Data {
  const entries = Array.from(text.matchAll(field), ([, key, value]) => {
    const joint = /^(?:tags|authors)$/i.test(key) ? ", " : " ";
    return [
      key.toLowerCase(),
      value.trim().replace(/,?\s*\n\s*/g, (gap) => joint === " " ? gap.trim() + joint : joint),
    ];
  });
  return Object.fromEntries(
    entries.filter(([key], at) => entries.findIndex(([it]) => it === key) === at),
  );
}

function ofMarkdown(text: string): { data: Data; body: string } {
  const match = LINES.exec(text);
  const data = fieldsIn(match?.groups?.lines ?? "", /^ {0,3}([\w-]+):(.*(?:\n {4,}\S.*)*)/gm);
  return { data, body: text.slice(match?.[0].length) };
}

function ofHtml(text: string): { data: Data; body: string } {
  const [, head = "", body = ""] = /^([^]*?)<body[^>]*>([^]*?)(?:<\/body>|$)/i.exec(text) ?? [];
  const entries = Array.from(
    head.matchAll(/<meta\s[^>]*>/gi),
    ([tag]) =>
      ["name", "contents?"].map((key) =>
        new RegExp(`\\s${key}=(["'])([^]*?)\\1`, "i").exec(tag)?.[2] ?? ""
      ),
  ).map(([name, value]) => [name.toLowerCase().replace(/^keywords$/, "tags"), decodeHTML(value)]);
  const title = decodeHTML(/<title>([^]*?)<\/title>/i.exec(head)?.[1] ?? "").trim();
  return { data: { title, ...Object.fromEntries(entries.filter(([name]) => name)) }, body };
}

/** Enough of reStructuredText, AsciiDoc and Org to tell a post's URL, and whether it was public. */
function ofUnreadable(text: string): { data: Data; body: string } {
  const title = /^(?:= (.+)|(\S.*)\n([^\w\s])\3{2,} *)$/m.exec(text)?.slice(1, 3).join("");
  return { data: { title, ...fieldsIn(text, /^(?::|#\+)([\w-]+):(?= )(.*)/gm) }, body: "" };
}

/** A notebook's metadata is in a file beside it, in its own, or in its first cell. */
function ofNotebook(tree: Tree, source: string): { data: Data; body: string } {
  const beside = tree.first(`${withoutExtension(source)}.nbdata`, `${source}-meta`);
  const notebook = tree.data(source);
  const own = mapAt(notebook, "metadata");
  const inCell = ofMarkdown(cellsOf(notebook)[0]?.text.replace(/^[-*#] */gm, "") ?? "").data;
  const isInCell = !beside && inCell.title !== undefined;
  const lowered = Object.entries(own).map(([key, value]) => [key.toLowerCase(), value]);
  const inFile = Object.fromEntries(lowered.filter(([, value]) => !isMap(value)));
  const data = beside ? ofMarkdown(tree.text(beside)).data : isInCell ? inCell : inFile;
  return { data, body: `{% notebook "/${source}" cells[${isInCell ? 1 : 0}:] %}\n` };
}

/** Reads a post or a page. Its keys are in lower case. */
export async function readContent(tree: Tree, source: string): Promise<OldDocument | undefined> {
  const document = await readDocument(tree, source);
  if (!document) return undefined;
  const text = document.head + document.body;
  let { data, body } = ofMarkdown(text);
  if (OTHER_MARKUP.test(source)) ({ data, body } = ofUnreadable(text));
  else if (HTML.test(source)) ({ data, body } = ofHtml(text));
  else if (source.endsWith(".ipynb")) ({ data, body } = ofNotebook(tree, source));
  else if (document.head && !document.isUnreadable) {
    // With a plugin, what stands between fences is true YAML.
    const lowered = Object.entries(document.data).map(([key, value]) => [key.toLowerCase(), value]);
    [data, body] = [Object.fromEntries(lowered), document.body];
  }
  // With this format, the project writes the front matter anew from the data.
  return { source, format: "json", head: "\n", block: "", data, body, isUnreadable: false };
}

/** The tags or authors under a key. Semicolons part them if there are any, and else commas. */
export function namesAt(data: Data, key: string): string[] {
  return listAt(data, key, `${data[key]}`.includes(";") ? /;/ : /,/);
}
