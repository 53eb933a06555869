import { type Diagnostic, quote, warning } from "../base/diagnostics.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { locateField } from "../loader/front_matter.ts";
import { readText } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import { HTML, joinPath, portableName } from "../base/paths.ts";
import { isLocal, publicUrlOf, resolvePath, urlOf } from "../base/urls.ts";
import type { OutputTable } from "./output_table.ts";
import { textOutput } from "./output.ts";

/** An old path that now leads to a post. Both are paths from the site's root. */
export interface Alias {
  readonly from: string;
  readonly to: string;
}

function redirectingPage({ document, output }: Post, { address }: Site): string {
  const url = urlOf(address, output);
  const title = escapeHtml(document.title);
  // The script keeps the query and the fragment, which a refresh drops.
  return `<!doctype html><meta charset="utf-8"><title>${title}</title>` +
    `<link rel="canonical" href="${publicUrlOf(address, output)}">` +
    `<meta name="robots" content="noindex">` +
    `<script>location.replace("${url}"+location.search+location.hash)</script>` +
    `<meta http-equiv="refresh" content="0; url=${url}">` +
    `<p>This page has moved to <a href="${url}">${title}</a>.</p>\n`;
}

/** The site path that an alias names, if it is one that a file can have. */
function pathOf(alias: string): string | undefined {
  if (!isLocal(alias) || /[?#]/.test(alias) || alias.split(/[/\\]/).includes("..")) {
    return undefined;
  }
  const path = resolvePath(alias, "");
  const names = path.replace(/\/$/, "").split("/");
  const isFit = (name: string): boolean => /^[^.]/.test(name) && portableName(name) === name;
  return path === "" || names.every(isFit) ? path : undefined;
}

/** Claims a redirecting page for each alias whose place is free, and gives those aliases. */
export function planAliases(site: Site, table: OutputTable, report: Diagnostic[]): Alias[] {
  const planned: Alias[] = [];
  for (const post of site.posts) {
    const { aliases, source } = post.document;
    if (!aliases || !table.outputs.has(post.output)) continue;
    for (const alias of new Set(aliases)) {
      const skip = (why: string, fold: string): number =>
        report.push(warning(`skipped the alias ${quote(alias)}, because ${why}`, {
          ...locateField(readText(site.root, source), "aliases"),
          fold,
        }));
      const from = pathOf(alias);
      if (from === undefined) {
        skip("it is not a path that a page of this site can have", "unfit alias");
        continue;
      }
      const path = HTML.test(from) ? from : joinPath(from.replace(/\/$/, ""), "index.html");
      const conflict = table.tryAdd(textOutput(path, [source], redirectingPage(post, site)));
      if (conflict) {
        skip(`${conflict.sources()[0]} is written to ${conflict.path}`, "claimed alias");
      } else planned.push({ from, to: post.output });
    }
  }
  return planned;
}
