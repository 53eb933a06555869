import { locationAt, type SourceLocation, warning } from "../../base/diagnostics.ts";
import { splitSuffix } from "../../base/urls.ts";
import { attributeText, scanHtml } from "../../formats/html/scan.ts";
import { unescapeAttribute } from "../../formats/html/text.ts";
import { readAgain } from "../../links/locate.ts";
import type { RenderLog } from "../../links/render_log.ts";
import type { PageOutput } from "../../planner/page_output.ts";
import { MERMAID, type MermaidScripts } from "./scripts.ts";

const FENCE = /(?:`{3,}|~{3,})[ \t{.]*mermaid/i;

/** The first fence of the page's own post, or else the file that the page is chiefly made from. */
function locate(page: PageOutput, log: RenderLog): SourceLocation {
  const [file] = page.sources();
  if (!page.subject.post) return { file };
  log.lookups.add("own-bodies ");
  const source = readAgain(page.site, file);
  const at = source.text.search(FENCE);
  return at < 0 ? { file } : locationAt(source, at);
}

/** Warns if a page has a diagram, and none of its scripts has to do with Mermaid. */
export function warnIfUndrawn(
  html: string,
  page: PageOutput,
  scripts: MermaidScripts,
  log: RenderLog,
): void {
  let hasDiagram = false;
  const paths: string[] = [];
  for (const token of scanHtml(html)) {
    if (token.kind === "open" && token.name === "pre") {
      hasDiagram ||= /^mermaid(?: |$)/.test(attributeText(html, token, "class") ?? "");
    } else if (token.kind === "open" && token.name === "script") {
      const url = unescapeAttribute(attributeText(html, token, "src") ?? "");
      if (MERMAID.test(url)) return;
      const path = url && scripts.pathOf(splitSuffix(url)[0], page.path);
      if (path) paths.push(path);
    } else if (token.kind === "text" && token.rawIn?.name === "script") {
      // Data for search engines has the post's title, which may well have the word.
      if (/json/i.test(attributeText(html, token.rawIn, "type") ?? "")) continue;
      const code = html.slice(token.start, token.end);
      if (MERMAID.test(code)) return;
      paths.push(...scripts.pathsIn(code, page.path));
    }
  }
  if (!hasDiagram) return;
  for (const path of paths) {
    log.lookups.add(`mermaid-script ${path}`);
    if (scripts.loadsMermaid(path)) return;
  }
  log.warnings.push(warning("no script on the page loads Mermaid, so the diagram shows as text", {
    ...locate(page, log),
    hint: 'add the lines under "Diagrams" in the manual\'s code.md to your layout',
  }));
}
