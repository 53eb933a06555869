import { applyHeaders } from "../formats/hosts/headers.ts";
import { follow } from "../formats/hosts/route.ts";
import { DEFAULTS } from "../base/settings.ts";
import type { PlannedSite } from "../generator/load_and_plan.ts";
import { belowBase, describeData, kindOf, parseUrl, type UrlKind } from "../base/urls.ts";
import { type Output, sourcesOf } from "../planner/output.ts";
import { sourcesOfDerived } from "../planner/plan.ts";
import { RenderCache } from "../state/render_cache.ts";

/** The parts of a URL, by the names that the platform gives them. */
export const URL_PARTS = [
  "href",
  "origin",
  "protocol",
  "username",
  "password",
  "host",
  "hostname",
  "port",
  "pathname",
  "search",
  "hash",
] as const;

/** What the site's host does with a URL. */
interface HostAnswer {
  /** Whether the URL is one of the site's, whether or not anything is there. */
  readonly internal: boolean;
  /** Each redirect or rewrite on the way. `line` is that of its rule in `_redirects`. */
  readonly redirects: readonly { status: number; to: string; line: number | null }[];
  readonly headers: readonly (readonly [string, string])[];
  readonly output: string | null;
  readonly sources: readonly string[];
}

/** All that can be said of a URL. The parts of an invalid one are null. */
export type Explanation =
  & Readonly<Record<typeof URL_PARTS[number], string | null>>
  & HostAnswer
  & {
    readonly kind: UrlKind;
    readonly query: readonly (readonly [string, string])[];
    readonly data: { readonly mediaType: string; readonly size: number } | null;
  };

const ELSEWHERE: HostAnswer = {
  internal: false,
  redirects: [],
  headers: [],
  output: null,
  sources: [],
};

/** The data and the called partials that an output uses are found by making it, in memory. */
async function allSourcesOf(output: Output, { site, plan }: PlannedSite): Promise<string[]> {
  let sources = output.sources();
  if (!output.site) return sources;
  const { renderOutputs } = await import("../renderer/render.ts");
  await renderOutputs([output], {
    site,
    plan,
    cache: new RenderCache(site.root),
    take: (_output, _content, log) => sources = sourcesOf(output, log),
  });
  return sources;
}

async function askHost(start: URL, planned: PlannedSite): Promise<HostAnswer> {
  const { plan } = planned;
  const { routes, url } = follow(start, plan.host);
  if (routes[0].kind === "outside") return ELSEWHERE;
  const last = routes.at(-1)!;
  const headers = new Headers();
  if (last.kind !== "redirect") applyHeaders(plan.host.rules.headers, url, plan.host.base, headers);
  const path = last.kind === "file" ? last.path : null;
  // A derived file, such as the sitemap, is not among the planned outputs.
  const output = plan.outputs.get(path ?? "");
  return {
    internal: true,
    redirects: routes.flatMap((route) => {
      const line = route.rule?.location?.line ?? null;
      if (route.kind === "redirect") return { status: route.status, to: route.location, line };
      return route.rule ? { status: 200, to: route.rule.to, line } : [];
    }),
    headers: [...headers],
    output: path,
    sources: output
      ? await allSourcesOf(output, planned)
      : sourcesOfDerived(plan.features, path ?? "") ?? [],
  };
}

/**
 * Explains a URL of any kind. A partial one is read as a link on the site's front page would be.
 */
export async function explainUrl(written: string, planned?: PlannedSite): Promise<Explanation> {
  const local = `http://localhost:${(planned?.site.settings ?? DEFAULTS).port}`;
  const { origin, base } = planned?.site.address ?? { origin: "", base: "/" };
  const home = (origin || local) + base;
  const kind = kindOf(written);
  let url: URL | undefined;
  if (kind === "absolute") url = parseUrl(written);
  else if (kind !== "invalid") url = parseUrl(written, home);
  // A root-relative URL gets the base, as it would in a page.
  if (url && kind === "root-relative" && belowBase(url.pathname + "/", base) === undefined) {
    url = parseUrl("." + url.pathname + url.search + url.hash, home);
  }
  const isOurs = url && [origin, parseUrl(local)!.origin].includes(url.origin);
  const parts = Object.fromEntries(URL_PARTS.map((part) => [part, url?.[part] ?? null]));
  return {
    kind,
    ...parts as Record<typeof URL_PARTS[number], string | null>,
    query: [...url?.searchParams ?? []],
    data: url && await describeData(url) || null,
    ...url && isOurs && planned ? await askHost(url, planned) : ELSEWHERE,
  };
}
