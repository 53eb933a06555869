// What Python-Markdown and Pelican's usual plugins add to Markdown.
import { quote } from "../../../base/diagnostics.ts";
import { HTML, joinPath, nameOf } from "../../../base/paths.ts";
import { escapeHtml } from "../../../formats/html/escape.ts";
import type { Body } from "../../bodies/body.ts";
import { fenced, keepCode } from "../../bodies/code.ts";
import { withHtmlBlocksEnded } from "../../bodies/html.ts";
import {
  argumentsOf,
  dedented,
  PERCENT_TAG,
  replaceTags,
  type Tag,
  wordsOf,
} from "../../bodies/tags.ts";
import { listAt } from "../../old/data.ts";
import type { OldFile, OldPage } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import { includedCode, octopressTag } from "../octopress.ts";
import { cellsOf, notebookAsMarkdown } from "./notebooks.ts";
import type { Settings } from "./settings.ts";

/** Matches a link such as `{static}/images/a.png` or `|filename|soup.md`. */
export const OWN_LINK =
  /(?<=\]\(\s*<?|\]:\s*|=\s*["'])(?:[{|]|%7B)(?<kind>filename|static|attach|tag|category|author|index|photo)(?:[}|]|%7D)(?<path>(?:[^\n"'()<>#? ]| (?!["'])(?=[^\n"'()<>]*["')>]))*)/g;

const NOTEBOOK = /\{%\s*notebook\s+(?<path>"[^"]+"|\S+)(?:\s+cells\[(?<range>[-\d:]*)\])?.*?%\}/g;
const INDENTED_CODE =
  /(?<=^|\n\n)(?: {4}|\t)(?::::|#!)(?<language>[\w+#-]+)(?<options> .*)?\n(?<code>(?:\n*(?: {4}|\t).*)*)/g;
const ADMONITION =
  /^!!! +(?<name>[\w-]+)[^"\n]*(?:"(?<title>.*)")? *(?<inner>(?:\n+(?: {4}|\t).*)*)/gm;

/** A page with the text of each notebook that it includes, and their files as its bundle. */
export function withNotebooks(page: OldPage, settings: Settings, tree: Tree): OldPage {
  const { document } = page;
  const bundle: OldFile[] = [];
  const directories = [settings.text("NOTEBOOK_DIR") ?? "notebooks", ""]
    .map((it) => joinPath(settings.content, it));
  const body = document.body.replace(NOTEBOOK, (tag, written: string, range = "") => {
    const path = written.replaceAll('"', "");
    const source = tree.first(...[...directories, ""].map((it) => cleanPath(`${it}/${path}`)));
    const notebook = source && tree.data(source);
    if (cellsOf(notebook).length === 0) return tag;
    const ends = range.split(":").map((end: string) => end === "" ? undefined : Number(end));
    return notebookAsMarkdown(notebook, ends, source!, bundle);
  });
  const name = bundle.length > 0 ? `${page.name}/index` : page.name;
  return { ...page, name, bundle, document: { ...document, body } };
}

/** Pelican links to the file of included code, if it is among the static files. */
function linkToCode(source: string, { content, values }: Settings): string {
  const path = source.slice(content.length).replace(/^\//, "");
  const isServed = listAt(values, "STATIC_PATHS").some((it) => path.startsWith(it));
  return isServed ? `\n\n[${nameOf(path)}]({static}/${path})` : "";
}

/** `address… [width height] [poster]` */
function player({ name, rest }: Tag): string {
  const words = rest.split(/\s+/).map(escapeHtml);
  const [width] = words.filter((word) => /^\d+$/.test(word));
  const poster = words.find((word) => /\.(?:png|jpe?g|gif|webp)$/i.test(word));
  const sources = words.filter((word) => /\D/.test(word) && word !== poster);
  const attributes = (width ? ` width="${width}"` : "") + (poster ? ` poster="${poster}"` : "");
  return `<${name} controls preload="none"${attributes}>${
    sources.map((source) => `<source src="${source}">`).join("")
  }</${name}>`;
}

function liquidTag(tag: Tag, body: Body, settings: Settings, tree: Tree): string {
  if (tag.name === "include_code") {
    const directory = joinPath(settings.content, settings.text("CODE_DIR") ?? "code");
    return includedCode(tag, body, { tree, directory, linkTo: (it) => linkToCode(it, settings) });
  }
  if (/^(?:video|audio)$/.test(tag.name)) return player(tag);
  if (tag.name === "notebook") {
    return body.note(`left out the notebook ${quote(tag.rest)}, which is missing or broken`);
  }
  return octopressTag(tag, body) ?? convertCall(tag, argumentsOf(wordsOf(tag.rest)), body);
}

/** A body as Markdown with marks. `follow` gives the URL for one of Pelican's own links. */
export function convert(
  body: Body,
  settings: Settings,
  tree: Tree,
  follow: (kind: string, path: string) => string,
): string {
  const { source, body: old } = body.page.document;
  const hasTags = listAt(settings.values, "PLUGINS").some((name) => name.includes("liquid"));

  function converted(markdown: string): string {
    const blocks = markdown.replace(ADMONITION, (_all, name, title, inner, at) => {
      // An odd number of fences above it means that it is code.
      if ((markdown.slice(0, at).match(/^(?:```|~~~)/gm)?.length ?? 0) % 2 === 1) return _all;
      const tag = {
        name,
        rest: "",
        inner: `\n${converted(dedented(inner))}\n`,
        before: "",
        after: "",
      };
      return convertCall(tag, new Map(title ? [["title", title]] : []), body);
    }).replace(INDENTED_CODE, (_all, language, options = "", code) => {
      const marked = /hl_lines=["'](.*?)["']/.exec(options)?.[1].split(" ");
      return fenced(code.replace(/^(?: {4}|\t)/gm, ""), { language, marked });
    });
    return keepCode(blocks, body, {
      inCode: (code) => code.replace(/^(`{3,}|~{3,}) *\n(?::::|#!(?!\/))(?=[\w+#-]+\n)/, "$1"),
    });
  }

  const literal = (_all: string, tag: string): string => `${body.keep("{")}% ${tag}`;
  let text = converted(hasTags ? old.replace(/\{%\s*literal\s+(.*?%\})/g, literal) : old);
  if (hasTags) text = replaceTags(text, PERCENT_TAG, (tag) => liquidTag(tag, body, settings, tree));
  text = text.replace(OWN_LINK, (_all, kind, path) => follow(kind, path));
  if (HTML.test(source)) return text;
  return withHtmlBlocksEnded(
    text.replace(/<!-- *PELICAN_BEGIN_SUMMARY *-->\n?/g, "")
      .replace(/<!-- *PELICAN_END_SUMMARY *-->/, "<!--more-->")
      // Python-Markdown needs no space after a heading's signs.
      .replace(/^(#{1,6})(?=[^\s#!])/gm, "$1 "),
  );
}
