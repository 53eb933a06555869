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
import { route } from "../formats/hosts/route.ts";
import { type Finding, type OldSite, wasPublic } from "./old/site.ts";
import type { ProjectLayout } from "./project/layout.ts";

/** What building and checking found. */
export interface Verdict {
  /** How many URLs the old site had for its pages and feeds, and how many of them work. */
  readonly urls: number;
  readonly working: number;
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

/** An old URL, and the file of the project that must serve it. */
interface Expected {
  readonly url: string;
  readonly file: string;
  readonly isPage: boolean;
}

function works({ url, file, isPage }: Expected, { site, plan }: Build): boolean {
  const answer = route(
    new URL(site.address.base + encodePath(url.slice(1)), "https://site.invalid"),
    plan.host,
  );
  if (answer.kind !== "file") return !isPage && answer.kind === "redirect";
  return !isPage || plan.outputs.get(answer.path)!.sources().includes(file);
}

/** The check names what is missing too, and a build with its photos takes their locations out. */
function holdsBeyondTrial({ fold = "", message }: Diagnostic): boolean {
  return !/^missing (?:image|published post)/.test(fold) && !message.includes("GPS location");
}

/** A dead link does not fail an import: most were dead before. */
function asWarning(dead: Diagnostic): Diagnostic {
  return { ...dead, severity: "warning", fold: dead.message.split('"')[0] };
}

/**
 * Builds into a directory that is then removed. No photos are encoded, so that output would not be
 * fit to deploy.
 */
export async function verify(
  root: string,
  { feeds }: OldSite,
  layout: ProjectLayout,
  { now, onProgress, inspect }: VerifyOptions,
): Promise<Verdict> {
  const expected: Expected[] = [
    ...layout.placed.filter(({ page }) => wasPublic(page))
      .map(({ page, path }) => ({
        url: layout.oldUrls.get(page.document.source) ?? page.url,
        file: path,
        isPage: page.kind !== "list",
      })),
    ...[...new Set(feeds.map((feed) => feed.url))]
      .map((url) => ({ url, file: "content/_index.md", isPage: false })),
  ];
  const options = {
    root,
    now,
    out: `${root}/public`,
    settings: { "image-widths": [] },
  };
  try {
    const build = await new Generator(options).build({ onProgress });
    const { dead } = await checkLinks(await loadAndPlan(options), onProgress);
    const lost = expected.filter((it) => !works(it, build));
    const inspected = await inspect?.(options.out, build);
    const diagnostics = [
      ...inspected?.diagnostics ?? [],
      ...build.warnings.filter(holdsBeyondTrial),
      ...dead.map(asWarning),
      ...lost.map(({ url, file }) =>
        warning(`the old URL ${quote(url)} does not work`, { file, fold: "lost URL" })
      ),
    ];
    return {
      urls: expected.length,
      working: expected.length - lost.length,
      diagnostics,
      findings: inspected?.findings ?? [],
    };
  } catch (thrown) {
    return { urls: expected.length, working: 0, diagnostics: diagnosticsOf(thrown), findings: [] };
  } finally {
    for (const made of [options.out, `${root}/.tino`]) {
      if (entryAt(made)) Deno.removeSync(made, { recursive: true });
    }
  }
}
