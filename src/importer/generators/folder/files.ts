// The files that pages link to. A link is the only sign that most files were ever published.
import { directoryOf, toNfc } from "../../../base/paths.ts";
import { isLocal, resolvePath } from "../../../base/urls.ts";
import { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import type { OldFile, OldPage } from "../../old/site.ts";

/** Matches the pictures, films and sounds that a page can show. */
export const MEDIA =
  /\.(?:a?png|avif|bmp|gif|ico|jpe?g|jfif|svg|webp|mp[34]|m4[av]|mov|og[agv]|opus|wav|webm|flac|vtt)$/i;

const COMMENT =
  /<!--[^]*?-->|\{\/\*[^]*?\*\/\}|\{#[^]*?#\}|\{%-?\s*comment[^]*?endcomment\s*-?%\}/g;
const TARGET = new RegExp(
  [
    String.raw`(?<=\]\(\s*<)[^<>\n]+`,
    String.raw`(?<=\]\(\s*)(?:[^\n()<"]+\.\w{2,5}(?=\))|(?:[^\s()<]|\([^\s()]*\))+)`,
    String.raw`(?<=^[ >]*\[[^\]\n]+\]:[ \t]*)\S+`,
    // An attribute, an import, or an argument of a tag.
    String.raw`(?<=(?:[=({,]|\bfrom|\{%-?\s*\w+)\s*["'])[^"'\n]+`,
  ].join("|"),
  "gm",
);

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(textsIn) : [];
}

/** What a page links to outside its code and comments, and the media that its keys name. */
function linksOf(page: OldPage): string[] {
  const text = keepCode(page.document.body, new Body(page), { tags: /^[ \t]+(?=<|!\[|\w+=)/ });
  const named = textsIn(page.data).filter((value) => MEDIA.test(value));
  return [...text.replace(COMMENT, "").match(TARGET) ?? [], ...named];
}

/** The paths of the files that a page names by their place beside it. */
export function sourcesLinkedBy(page: OldPage): Set<string> {
  const links = linksOf(page).filter(isLocal);
  return new Set(links.map((link) => resolvePath(link, page.document.source)));
}

/** Gives each `index.md` those files of its own directory that it links to. */
export function withBundles(pages: readonly OldPage[], sources: readonly string[]): OldPage[] {
  const byName = new Map(sources.map((source) => [toNfc(source), source]));
  return pages.map((page) => {
    if (!page.name.endsWith("/index")) return page;
    const directory = `${directoryOf(page.document.source)}/`;
    const bundle = [...sourcesLinkedBy(page)].flatMap((path) => byName.get(path) ?? [])
      .filter((source) => source.startsWith(directory))
      .map((source) => ({ source, path: source.slice(directory.length) }));
    return { ...page, bundle };
  });
}

/** Those files that are in no page's bundle. */
export function outsideBundles(files: readonly OldFile[], pages: readonly OldPage[]): OldFile[] {
  const bundled = new Set(pages.flatMap(({ bundle = [] }) => bundle.map((file) => file.source)));
  return files.filter(({ source }) => !bundled.has(source));
}
