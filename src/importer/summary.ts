// What an import did, as the sentences of its report. Each claims only what was checked.
import { type Diagnostic, distinct, isError } from "../base/diagnostics.ts";
import { caseFold, nameOf } from "../base/paths.ts";
import { counted } from "../base/text.ts";
import { decodeLeniently, splitSuffix } from "../base/urls.ts";
import { addressOf, type Finding, type OldPage, type OldSite, wasPublic } from "./old/site.ts";
import type { Tree } from "./old/tree.ts";
import type { OldUrl } from "./old_urls.ts";
import type { Project } from "./project/project.ts";
import type { Verdict } from "./verify.ts";
import type { Fetched } from "./fetch/pictures.ts";

/** What an import did. */
export interface Imported extends Pick<Verdict, "diagnostics" | "findings"> {
  readonly generator: string;
  readonly posts: number;
  readonly pages: number;
  /** Posts and pages that the old site did not publish. */
  readonly held: number;
  readonly files: number;
  /** How many old URLs were looked for in the new site, and how many of them work. */
  readonly urls: number;
  readonly working: number;
}

const FOLDERS_NAMED = 5;

/** How many there are of each kind, as in `3 pages, 1 feed`. */
function byKind(urls: readonly OldUrl[]): string {
  return Array.from(
    Map.groupBy(urls, ({ kind }) => kind),
    ([kind, some]) => counted(some.length, kind),
  ).join(", ");
}

/** Says what the URLs were compared with. A guess compared with itself would prove nothing. */
function urlFindings(site: OldSite, verdict: Verdict): Finding[] {
  const { urlsFrom = "rules", generator, laterPages = [] } = site;
  const unsure = new Set(laterPages.filter((it) => it.isAssumed).map(({ url }) => url));
  const { oldUrls = [], assumed = [] } = Object.groupBy(
    verdict.oldUrls,
    ({ url, fate }) => unsure.has(url) && fate !== "lost" ? "assumed" : "oldUrls",
  );
  // The comparison with the published pages gives its own count, which is of every file.
  if (oldUrls.length === 0 || urlsFrom === "pages") return [];
  const { lost = [], redirected = [], rule = [] } = Object.groupBy(oldUrls, ({ fate }) => fate);
  const findings: Finding[] = lost.length === 0 ? [] : [{
    text: `${counted(lost.length, "old URL")} would stop working (${byKind(lost)}): see below`,
    blocksDeploy: lost.some(({ kind }) => kind === "page" || kind === "feed"),
  }];
  if (urlsFrom === "guess") {
    const text = "The URLs are a guess, because tino does not know this site's rules. " +
      "Compare some with the old site, or import again with --built and its output folder";
    return [{ text, blocksDeploy: true }, ...findings];
  }
  const basis = urlsFrom === "export" ? "as the export gives them" : `by ${generator}'s rules`;
  const working = oldUrls.filter(({ fate }) => fate !== "lost");
  const moved = redirected.filter(({ kind }) => kind !== "redirect").length;
  const text =
    `${working.length} of ${oldUrls.length} old URLs kept, ${basis}: ${byKind(working)}` +
    (moved > 0 ? `; ${moved} of them by a redirect` : "");
  const ruled = `${counted(rule.length, "URL")} (${byKind(rule)}) will work only on a host that ` +
    "reads _redirects, as Cloudflare Pages and Netlify do";
  const more = `Also served, in case the theme had them: ${
    counted(assumed.length, "numbered page")
  } of lists`;
  return [
    { text: `${text}. They were not compared with the published site` },
    ...assumed.length > 0 ? [{ text: more }] : [],
    ...rule.length > 0 ? [{ text: ruled }] : [],
    ...findings,
  ];
}

/** The files of the old site's directory that nothing in the project comes from. */
function leftBehind(tree: Tree, { layout, files }: Project, site: OldSite): string[] {
  const used = new Set([
    ...layout.placed.map(({ page }) => page.document.source),
    ...layout.copies.values().map(({ source }) => source),
    ...files.values().flatMap((file) =>
      typeof file === "object" && "source" in file ? [file.source] : []
    ),
  ]);
  const isFromSources = site.pages.some(({ document }) => tree.has(document.source));
  return isFromSources ? tree.below("").filter((path) => !used.has(path)) : [];
}

function leftBehindFinding(paths: readonly string[]): Finding[] {
  if (paths.length === 0) return [];
  const folders = [...Map.groupBy(paths, (path) => /^[^/]*\//.exec(path)?.[0] ?? "")]
    .sort(([, a], [, b]) => b.length - a.length);
  const named = folders.slice(0, FOLDERS_NAMED)
    .map(([folder, some]) => `${some.length} ${folder ? `in ${folder}` : "at the top"}`);
  const rest = folders.slice(FOLDERS_NAMED).flatMap(([, some]) => some).length;
  const places = paths.length <= FOLDERS_NAMED
    ? paths.join(", ")
    : [...named, ...rest > 0 ? [`${rest} elsewhere`] : []].join(", ");
  return [{ text: `${counted(paths.length, "file")} left behind: ${places}` }];
}

const urlIn = (deadLink: Diagnostic): string => deadLink.message.split('"')[1] ?? "";

/** Most dead links were dead before. One to a file that was left behind may not have been. */
function deadLinkFindings(dead: readonly Diagnostic[], left: readonly string[]): Finding[] {
  const names = new Set(left.map((path) => caseFold(nameOf(path))));
  const { images = [], links = [], lost = [] } = Object.groupBy(dead, (link) => {
    const name = nameOf(decodeLeniently(splitSuffix(urlIn(link))[0]));
    if (/\.(?!html?$|md$)\w+$/i.test(name) && names.has(caseFold(name))) return "lost";
    return link.message.startsWith("dead image") ? "images" : "links";
  });
  const findings: Finding[] = [];
  if (lost.length > 0) {
    const text = `Mend ${
      counted(lost.length, "dead link")
    } to files that may have been left behind`;
    findings.push({ text, blocksDeploy: true });
  }
  const others = [
    ...links.length > 0 ? [counted(links.length, "dead link")] : [],
    ...images.length > 0 ? [counted(images.length, "missing image")] : [],
  ];
  if (others.length > 0) {
    findings.push({ text: `${others.join(" and ")}, which may have been so on the old site too` });
  }
  return findings;
}

function lacksAddress(site: OldSite): boolean {
  const { hostname } = addressOf(site);
  const isOfThisComputer = /^(?:localhost|127\.0\.0\.1|0\.0\.0\.0)$/.test(hostname);
  return isOfThisComputer || hostname === "example.com" && !site.address.includes(hostname);
}

/** What stands between the project and a host, whatever it was imported from. */
function projectFindings(site: OldSite, { notes }: Project, { diagnostics }: Verdict): Finding[] {
  const errors = diagnostics.filter(isError).length;
  const places = distinct(notes).length;
  return [
    errors > 0 &&
    {
      text: `The project does not build: mend the ${counted(errors, "error")} below`,
      blocksDeploy: true,
    },
    lacksAddress(site) &&
    { text: "Give the site's address as url in static/index.html", blocksDeploy: true },
    places > 0 &&
    { text: `${counted(places, "place")} may be shown less well than before: see below` },
  ].filter((finding) => finding !== false);
}

/** Gathers what each step of an import found. `others` are the steps that only add to it. */
export function summarize(
  site: OldSite,
  tree: Tree,
  project: Project,
  checked: Verdict,
  fetched: Fetched,
  ...others: Pick<Verdict, "findings" | "diagnostics">[]
): Imported {
  // A picture that is still on the old host is counted as that, and not as missing too.
  const pending = new Set(checked.dead.filter((it) => fetched.pending.has(urlIn(it))));
  const verdict = {
    ...checked,
    dead: checked.dead.filter((it) => !pending.has(it)),
    diagnostics: checked.diagnostics.filter((it) => !pending.has(it)),
  };
  const { layout, notes, findings } = project;
  const all = layout.placed.map(({ page }) => page);
  const count = (kind: OldPage["kind"]): number =>
    all.filter((page) => page.kind === kind && wasPublic(page)).length;
  const steps = [{ findings, diagnostics: [...tree.notes, ...notes] }, verdict, fetched, ...others];
  const left = site.urlsFrom === "pages" ? [] : leftBehind(tree, project, site);
  return {
    findings: [
      ...urlFindings(site, verdict),
      ...steps.flatMap((step) => step.findings),
      ...projectFindings(site, project, verdict),
      ...deadLinkFindings(verdict.dead, left),
      ...leftBehindFinding(left),
    ],
    diagnostics: steps.flatMap((step) => step.diagnostics),
    generator: site.generator,
    posts: count("post"),
    pages: count("page"),
    held: all.filter((page) => !wasPublic(page)).length - layout.termPages.size,
    files: layout.copies.size,
    urls: verdict.oldUrls.length,
    working: verdict.oldUrls.filter(({ fate }) => fate !== "lost").length,
  };
}
