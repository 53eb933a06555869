// `robots.txt` must name the sitemap by its full URL, so the path tag works in it.
import type { Diagnostic } from "../base/diagnostics.ts";
import { publicUrlOf } from "../base/urls.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { readBytes } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";
import { type Output, textOutput } from "./output.ts";

const SOURCE = "static/robots.txt";

/** The address that the starter comes with. */
const EXAMPLE_ADDRESS = "https://example.com/";

/** The site's `robots.txt` with its path tags filled in. Nothing if it has none. */
export function planRobots(
  site: Site,
  hasSitemap: boolean,
  report: Diagnostic[],
): Output | undefined {
  if (!site.staticFiles.some(({ path }) => path === SOURCE)) return undefined;
  const { address, settings: { "path-tag": pathTag } } = site;
  const text = new TextDecoder().decode(readBytes(site.root, SOURCE));
  const rule = new RegExp(
    `^(?<lead>[ \\t]*(?<field>[\\w-]+):[ \\t]*)${RegExp.escape(pathTag)}/?(?<rest>.*\\r?\\n?)`,
    "gm",
  );
  if (text.search(rule) < 0) return undefined;

  if (address.origin + address.publicBase === EXAMPLE_ADDRESS) {
    const message =
      `the site's url is still ${EXAMPLE_ADDRESS}, which its feeds and sitemap lead to`;
    report.push({ severity: "hint", message, file: PROJECT_FILE });
  }
  const filled = text.replace(rule, (_line, lead: string, field: string, rest: string) => {
    if (field.toLowerCase() !== "sitemap") return lead + address.base + rest;
    return hasSitemap && address.origin ? lead + publicUrlOf(address, "") + rest : "";
  });
  return textOutput("robots.txt", [SOURCE], filled);
}
