// Builds and checks an imported project, so that the report states facts.
import {
  type Diagnostic,
  diagnosticsOf,
  isError,
  type OnProgress,
  quote,
  warning,
} from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import type { BuildOptions } from "../base/settings.ts";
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

/** Leaves out what the link check reports anyway, and what only a build without photos warns of. */
function isWorthReporting({ fold = "", message }: Diagnostic): boolean {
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

/** A very large project takes a gigabyte to load, so it gets only the obvious redirects. */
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
 * Builds a project as often as the import changes it. No photos are encoded, so the output is not
 * fit to deploy, and disposal removes it.
 */
export class Trial implements Disposable {
  /** The directory of the output. */
  readonly out: string;

  private readonly options: BuildOptions;
  private readonly isTooLarge: boolean;
  private last?: Build;
  /** The layout whose redirects the project has been given. */
  private redirected?: ProjectLayout;
  /** What a build that failed had to say. */
  private failure: readonly Diagnostic[] = [];

  constructor(
    private readonly root: string,
    private readonly site: OldSite,
    now: number,
    private readonly onProgress?: OnProgress,
  ) {
    this.out = `${root}/public`;
    this.options = { root, now, out: this.out, settings: { "image-widths": [] } };
    this.isTooLarge = site.pages.some((page) => page.complete);
  }

  /** The files for which the last build had errors. */
  get brokenFiles(): Set<string> {
    return new Set(this.failure.filter(isError).flatMap(({ file }) => file ?? []));
  }

  /** Redirects the old lists that the project lacks, and builds it. A failure gives nothing. */
  async build(layout: ProjectLayout): Promise<Build | undefined> {
    const { root, site, options, onProgress } = this;
    if (this.isTooLarge) return undefined;
    [this.last, this.failure] = [undefined, []];
    try {
      const expected = oldUrlsOf(site, layout);
      if (this.redirected !== layout && expected.some(({ fallbacks }) => fallbacks)) {
        const { pages = [], rules = [] } = redirectsFor(expected, await loadAndPlan(options));
        addRedirects(root, pages);
        addRules(root, rules);
        this.redirected = layout;
      }
      this.last = await new Generator(options).build({ onProgress });
    } catch (thrown) {
      this.failure = diagnosticsOf(thrown);
    }
    return this.last;
  }

  /** Follows the old URLs and the links in the last build. */
  async verdict(layout: ProjectLayout): Promise<Verdict> {
    const { root, site, options, onProgress, last } = this;
    const expected = oldUrlsOf(site, layout);
    if (this.isTooLarge) return withoutTrial(root, layout, expected);
    if (!last) return { oldUrls: [], dead: [], diagnostics: this.failure, findings: [] };
    const dead = (await checkLinks(await loadAndPlan(options), onProgress)).dead.map(asWarning);
    const oldUrls = expected.map((old) => ({ ...old, fate: fateOf(old, last) }));
    const lost = oldUrls.filter(({ fate }) => fate === "lost").map(({ url, file, kind }) =>
      warning(`the old URL ${quote(url)} does not work`, { file, fold: `lost ${kind}` })
    );
    const diagnostics = [...last.warnings.filter(isWorthReporting), ...dead, ...lost];
    return { oldUrls, dead, diagnostics, findings: [] };
  }

  [Symbol.dispose](): void {
    for (const made of [this.out, `${this.root}/.tino`]) {
      if (entryAt(made)) Deno.removeSync(made, { recursive: true });
    }
  }
}
