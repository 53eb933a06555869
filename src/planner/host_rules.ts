// What the `host-rules` setting adds to the author's `_redirects` and `_headers`.
import { type Diagnostic, type Source, warning } from "../base/diagnostics.ts";
import { HTML } from "../base/paths.ts";
import { urlOf } from "../base/urls.ts";
import { HEADER_LIMITS, type HeaderRule, readHeaders } from "../formats/hosts/headers.ts";
import { capture, type Pattern, readPattern, withBase } from "../formats/hosts/pattern.ts";
import { type Redirect, REDIRECT_LIMITS, type RedirectFile } from "../formats/hosts/redirects.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import type { Alias } from "./aliases.ts";
import type { Output } from "./output.ts";

const IMMUTABLE = "Cache-Control: public, max-age=31536000, immutable";

/** What the rules are made from. */
export interface RuleInputs {
  readonly site: Site;
  /** The rest of the site, in which the two files of rules are still plain copies. */
  readonly planned: ReadonlyMap<string, Output>;
  readonly aliases: readonly Alias[];
  readonly busted: readonly string[];
  /** The directories in which every file is named by its content, so that it never changes. */
  readonly immutableDirectories: readonly string[];
  readonly report: Diagnostic[];
}

/** A URL as a rule's literal source. A `*` would make a pattern of it, and a `:` is encoded. */
function literalUrl(site: Site, path: string): string {
  return urlOf(site.address, path).replaceAll("*", "%2A");
}

/** As many rules as there is room for, with a warning about the rest. */
function fit<Rule>(rules: Rule[], room: number, file: string, report: Diagnostic[]): Rule[] {
  const kept = rules.slice(0, Math.max(0, room));
  if (kept.length < rules.length) {
    const message = `host-rules left out ${rules.length - kept.length} of its ${rules.length} ` +
      "rules, to stay within Cloudflare's limit";
    report.push(warning(message, { file }));
  }
  return kept;
}

/** The lines of a text, each with its line end. */
function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n").map((line) => line + "\n");
}

/** Adds a 301 for each alias, above the first dynamic rule, where the higher limit holds. */
export function addAliasRules(
  source: Source,
  own: RedirectFile,
  { site, planned, aliases, report }: RuleInputs,
): { text: string; rules: Redirect[] } {
  const taken = new Set(own.rules.map(({ from }) => withBase(from.path, site.address.base)));
  const aliasPaths = new Set(aliases.map(({ from }) => from));
  // Hosts serve `stew.html` at `/stew` too, and Cloudflare only there. A rule for that path would
  // hide the page, or lead to it in an endless loop.
  const hidesPage = (from: string): boolean =>
    !HTML.test(from) && planned.has(`${from}.html`) && !aliasPaths.has(`${from}.html`);
  const lineOf = ({ from, to, status }: Redirect): string => `${from.path} ${to} ${status}\n`;
  const wanted = aliases
    .filter(({ from }) => !hidesPage(from))
    .map(({ from, to }): Redirect => {
      return { from: { path: literalUrl(site, from) }, to: literalUrl(site, to), status: 301 };
    })
    .filter((rule) => !taken.has(rule.from.path) && lineOf(rule).length <= REDIRECT_LIMITS.line);
  const added = fit(wanted, REDIRECT_LIMITS.static - own.staticCount, source.path, report);
  if (added.length === 0) return { text: source.text, rules: own.rules };

  const lines = linesOf(source.text);
  let at = lines.length;
  if (own.firstDynamicLine) {
    at = own.firstDynamicLine - 1;
    // A comment stays with the rule below it.
    while (at > 0 && lines[at - 1].trimStart().startsWith("#")) at--;
  }
  const above = own.rules.filter((rule) => rule.location!.line! <= at);
  return {
    text: lines.toSpliced(at, 0, ...added.map(lineOf)).join(""),
    rules: [...above, ...added, ...own.rules.slice(above.length)],
  };
}

/** Adds a year of caching for each busted name, and for each directory of content-named files. */
export function addCachingRules(
  source: Source,
  own: readonly HeaderRule[],
  { site, planned, busted, immutableDirectories, report }: RuleInputs,
): { text: string; rules: HeaderRule[] } {
  // An author's file or page in such a directory can change under its name.
  const matchesOwnFile = (splat: string): boolean => {
    const pattern = readPattern(splat) as Pattern;
    return planned.keys().some((path) => capture(pattern, urlOf(site.address, path)));
  };
  const splats = immutableDirectories
    .map((directory) => `${literalUrl(site, directory)}/*`)
    .filter((splat) => !matchesOwnFile(splat));

  const setsCaching = (rule: HeaderRule): boolean =>
    rule.headers.some(({ name }) => name.toLowerCase() === "cache-control");
  // Values join, so what a wider rule of the author's has set must be removed first.
  const caching = `${own.some(setsCaching) ? "  ! Cache-Control\n" : ""}  ${IMMUTABLE}\n`;
  const ownByPath = new Map(own.filter((rule) => !rule.host).map((rule) => [rule.path.path, rule]));

  const lines = linesOf(source.text);
  const wanted: string[] = [];
  for (const path of [...splats, ...busted.map((output) => literalUrl(site, output))]) {
    // On Cloudflare a second rule for a path would replace the author's, so theirs is added to.
    const rule = ownByPath.get(path);
    if (!rule) wanted.push(`${path}\n${caching}`);
    else if (!setsCaching(rule)) lines[rule.location.line! - 1] += caching;
  }
  const added = fit(wanted, HEADER_LIMITS.rules - own.length, source.path, report);
  const text = [...lines, ...added].join("");
  return { text, rules: readHeaders({ path: source.path, text }, []) };
}

/** The most files that Cloudflare Pages takes on its free plan. */
const MOST_FILES = 20_000;

/**
 * Warns a site that has `host-rules`, and so is meant for such a host, that it has too many files.
 */
export function fileCountWarning({ settings }: Site, files: number): Diagnostic[] {
  if (!settings["host-rules"] || files <= MOST_FILES) return [];
  return [
    warning(
      `the site has ${files} files, and Cloudflare's free plan refuses more than ${MOST_FILES}`,
      {
        file: PROJECT_FILE,
        hint: "a paid plan takes more. Fewer image-widths, or no search, would mean fewer files",
      },
    ),
  ];
}
