// Builds and checks an imported project, so that the report says what is so.
import {
  type Diagnostic,
  diagnosticsOf,
  type OnProgress,
  quote,
  warning,
} from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { encodePath } from "../base/urls.ts";
import { type Build, Generator } from "../generator/generator.ts";
import { loadAndPlan } from "../generator/load_and_plan.ts";
import { checkLinks } from "../check/check.ts";
import type { Finding, OldSite } from "./old/site.ts";
import { type Fate, fateOf, type OldUrl, oldUrlsOf, redirectsFor } from "./old_urls.ts";
import type { ProjectLayout } from "./project/layout.ts";

/** What building and checking found. */
export interface Verdict {
  /** What became of each old URL. There are none if the project does not build. */
  readonly oldUrls: readonly (OldUrl & { readonly fate: Fate })[];
  /** The links that lead nowhere. They are among the diagnostics too. */
  readonly dead: readonly Diagnostic[];
  /** Errors here are those of the build. */
  readonly diagnostics: readonly Diagnostic[];
  readonly findings: readonly Finding[];
}

/** How to verify. */
export interface VerifyOptions {
  readonly now: number;
  readonly onProgress?: OnProgress;
  /** Looks at the built site, in the directory `out`, before that is removed. */
  readonly inspect?: (
    out: string,
    build: Build,
  ) => Promise<Pick<Verdict, "diagnostics" | "findings">>;
}

/** The check names what is missing too, and a build with its photos takes their locations out. */
function holdsBeyondTrial({ fold = "", message }: Diagnostic): boolean {
  return !/^missing (?:image|published post)/.test(fold) && !message.includes("GPS location");
}

/** A dead link does not fail an import: most were dead before. */
function asWarning(dead: Diagnostic): Diagnostic {
  return { ...dead, severity: "warning", fold: dead.message.split('"')[0] };
}

/** Adds lines to `_redirects`. They go first, since plain rules have a higher limit there. */
function addRules(root: string, lines: readonly string[]): void {
  if (lines.length === 0) return;
  const path = `${root}/static/_redirects`;
  const own = entryAt(path) ? Deno.readTextFileSync(path) : "";
  Deno.writeTextFileSync(path, lines.map((line) => `${line} 301\n`).join("") + own);
}

/** Adds `redirects` to the front matter of `content/_index.md`. */
function addRedirects(root: string, lines: readonly string[]): void {
  if (lines.length === 0) return;
  const path = `${root}/content/_index.md`;
  const items = lines.map((line) => `  - ${/: |:$| #/.test(line) ? JSON.stringify(line) : line}\n`);
  const text = Deno.readTextFileSync(path);
  const added = `redirects:\n${items.join("")}`;
  const ending = text.includes("\r\n") ? "\r\n" : "\n";
  Deno.writeTextFileSync(
    path,
    text.replace(/(?<=\n)(?=---\r?\n)/, () => added.replaceAll("\n", ending)),
  );
}

/** Even to load a very large project takes a gigabyte, so it only gets its sure redirects. */
function withoutTrial(root: string, { lists }: ProjectLayout, expected: OldUrl[]): Verdict {
  const archives = new Set(lists.map(({ url }) => url));
  const gone = expected.filter(({ url, kind }) => kind === "redirect" || archives.has(url));
  addRedirects(
    root,
    gone.map(({ url, fallbacks }) => [url, fallbacks![0]].map(encodePath).join(" ")),
  );
  const text = 'Run "tino --check" in the project. It is too large to build on trial, so nothing ' +
    "was checked";
  return { oldUrls: [], dead: [], diagnostics: [], findings: [{ text, blocksDeploy: true }] };
}

/**
 * Redirects the old lists that the project lacks, and builds it into a directory that is then
 * removed. No photos are encoded, so that output would not be fit to deploy.
 */
export async function verify(
  root: string,
  site: OldSite,
  layout: ProjectLayout,
  { now, onProgress, inspect }: VerifyOptions,
): Promise<Verdict> {
  const expected = oldUrlsOf(site, layout);
  if (site.pages.some((page) => page.complete)) return withoutTrial(root, layout, expected);
  const options = {
    root,
    now,
    out: `${root}/public`,
    settings: { "image-widths": [] },
  };
  try {
    if (expected.some(({ fallbacks }) => fallbacks)) {
      const { pages = [], rules = [] } = redirectsFor(expected, await loadAndPlan(options));
      addRedirects(root, pages);
      addRules(root, rules);
    }
    const build = await new Generator(options).build({ onProgress });
    const dead = (await checkLinks(await loadAndPlan(options), onProgress)).dead.map(asWarning);
    const oldUrls = expected.map((old) => ({ ...old, fate: fateOf(old, build) }));
    const inspected = await inspect?.(options.out, build);
    const diagnostics = [
      ...inspected?.diagnostics ?? [],
      ...build.warnings.filter(holdsBeyondTrial),
      ...dead,
      ...oldUrls.filter(({ fate }) => fate === "lost").map(({ url, file, kind }) =>
        warning(`the old URL ${quote(url)} does not work`, { file, fold: `lost ${kind}` })
      ),
    ];
    return { oldUrls, dead, diagnostics, findings: inspected?.findings ?? [] };
  } catch (thrown) {
    return { oldUrls: [], dead: [], diagnostics: diagnosticsOf(thrown), findings: [] };
  } finally {
    for (const made of [options.out, `${root}/.tino`]) {
      if (entryAt(made)) Deno.removeSync(made, { recursive: true });
    }
  }
}
