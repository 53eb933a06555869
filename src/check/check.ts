import { getOrInsert } from "../base/collections.ts";
import {
  type Diagnostic,
  didYouMean,
  notWithdrawn,
  type OnProgress,
  quote,
  warning,
} from "../base/diagnostics.ts";
import { Pool } from "../generator/workers/pool.ts";
import { startRendering } from "../generator/workers/shared_work.ts";
import type { Redirect } from "../formats/hosts/redirects.ts";
import { withBase } from "../formats/hosts/pattern.ts";
import { follow } from "../formats/hosts/route.ts";
import { tokenReferences } from "../formats/html/references.ts";
import { scanHtml } from "../formats/html/scan.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { readBytes } from "../loader/read.ts";
import { RenderCache } from "../state/render_cache.ts";
import { directoryOf, HTML } from "../base/paths.ts";
import type { Content, Output } from "../planner/output.ts";
import { renderOutputs } from "../renderer/render.ts";
import type { PlannedSite } from "../generator/load_and_plan.ts";
import { decodeLeniently, isLocal, NO_ORIGIN, parseUrl, urlOf } from "../base/urls.ts";
import { type Anchors, anchorsOf } from "./anchors.ts";
import { DeadLinks } from "./dead_links.ts";
import type { RenderLog, SeenLink } from "../links/render_log.ts";

/** Where a URL leads: to an output, nowhere, or to another site, which is not checked. */
type Destination =
  | { readonly output: string; readonly fragment: string }
  | { readonly problem: string; readonly missing?: string; readonly rule?: Redirect }
  | { readonly unchecked: true };

const LOOPS = "it redirects in a loop";

/** Browsers know `#top`, and scripts route by `#/` and `#!`. */
const NEEDS_NO_ID = /^(?:top$|$|[/!])/i;

function mustLeadSomewhere({ url, role }: SeenLink): boolean {
  // An import map may give a whole directory, which no host serves by itself.
  if (role === "mapped") return !url.endsWith("/");
  return role !== "endpoint" && role !== "map-key" && role !== "optional";
}

/** Is given each output as it is made, and follows its links. */
class Checker {
  readonly dead: DeadLinks;
  readonly warnings: Diagnostic[] = [];
  readonly requests = new Set<string>();
  links = 0;
  private readonly origin: string;
  private readonly anchors = new Map<string, Anchors>();
  private readonly destinations = new Map<string, Destination>();
  /** Links whose fragments can be judged only once every page has been seen. */
  private readonly waiting: { link: SeenLink; page: string; output: string; fragment: string }[] =
    [];

  constructor(private readonly planned: PlannedSite) {
    this.origin = planned.site.address.origin || NO_ORIGIN;
    this.dead = new DeadLinks(planned.site);
  }

  readonly take = (output: Output, content: Content | undefined, log: RenderLog): void => {
    const text = typeof content === "string" ? content : undefined;
    const { path } = output;
    let links = log.links!;
    if (HTML.test(path)) {
      const [file] = output.sources();
      const html = text ?? new TextDecoder().decode(readBytes(this.planned.site.root, file));
      this.anchors.set(path, anchorsOf(html));
      if (text === undefined) links = linksOfCopy(html, file);
    }
    for (const warning of log.warnings) this.warnings.push(warning);
    for (const request of log.requests) this.requests.add(request);
    for (const link of links) this.checkLink(link, path);
  };

  private checkLink(link: SeenLink, page: string): void {
    if (!mustLeadSomewhere(link)) return;
    this.links++;
    const destination: Destination = link.problem
      ? { problem: link.problem }
      : this.destinationOf(unescapeAttribute(link.url), page);
    if ("problem" in destination) {
      const { problem, missing, rule } = destination;
      const line = rule?.location?.line;
      const via = line ? `line ${line} of _redirects leads it astray: ` : "";
      const hint = () => missing ? this.suggestPath(missing) : undefined;
      this.dead.add(link, page, via + problem, hint);
    } else if ("output" in destination && !NEEDS_NO_ID.test(destination.fragment)) {
      this.waiting.push({ link, page, ...destination });
    }
  }

  private destinationOf(written: string, page: string): Destination {
    const base = this.anchors.get(page)?.base;
    // Pages share an answer wherever the URL means the same on them.
    let sharedBy = directoryOf(page) + "/";
    if (base !== undefined || /^(?:$|[#?])/.test(written)) sharedBy = page;
    else if (written.startsWith("/")) sharedBy = "";
    return getOrInsert(this.destinations, `${sharedBy}\0${written}`, () => {
      const here = this.origin + urlOf(this.planned.site.address, page);
      const url = parseUrl(written, parseUrl(unescapeAttribute(base ?? ""), here));
      return url ? this.visit(url, isLocal(written)) : { problem: "it is not a valid URL" };
    });
  }

  private visit(start: URL, isLocalLink: boolean): Destination {
    if (start.origin !== this.origin) return { unchecked: true };
    const { routes, url, loops } = follow(start, this.planned.plan.host);
    const last = routes.at(-1)!;
    const rule = routes.findLast((route) => route.rule)?.rule;
    if (loops) return { problem: LOOPS, rule };
    switch (last.kind) {
      case "file":
        // What follows `:~:` asks the browser to find some text, and is no part of an id.
        return { output: last.path, fragment: url.hash.slice(1).split(":~:")[0] };
      case "redirect":
        return { unchecked: true };
      case "malformed":
        return { problem: `${url.pathname} has a malformed % escape`, rule };
      case "outside":
        // Written in full, it is a link to something else on the same host.
        return isLocalLink && !rule
          ? { problem: "it climbs out of the site" }
          : { unchecked: true };
      case "missing":
        return rule?.status === 200
          ? { problem: `nothing is at ${rule.to}`, rule }
          : { problem: `nothing is at ${url.pathname}`, missing: url.pathname, rule };
    }
  }

  private suggestPath(pathname: string): string | undefined {
    const { plan, site: { address } } = this.planned;
    return didYouMean(pathname, plan.outputs.keys().map((path) => urlOf(address, path)));
  }

  /** Judges the fragments, now that every page's ids are known. */
  checkFragments(): void {
    for (const { link, page, output, fragment } of this.waiting) {
      const forwardsTo = this.anchors.get(output)?.forwardsTo;
      const onward = forwardsTo ? this.destinationOf(forwardsTo, output) : { output };
      const target = "output" in onward ? onward.output : "";
      const ids = this.anchors.get(target)?.ids;
      const id = decodeLeniently(fragment);
      if (!ids || ids.has(fragment) || ids.has(id)) continue;
      this.dead.add(link, page, `${target} has no id ${quote(id)}`, () => didYouMean(id, ids));
    }
  }

  /** Warns of each rule that leads nowhere. Other sites may use it, though no link here does. */
  checkRedirects(): void {
    const { site: { address }, plan } = this.planned;
    for (const { from, location } of plan.host.rules.redirects) {
      const url = parseUrl(withBase(from.path, address.base), this.origin);
      if (from.regex || !location || !url) continue;
      const destination = this.visit(url, true);
      // Planning has warned of a loop already.
      if (!("problem" in destination) || destination.problem === LOOPS) continue;
      this.warnings.push(warning(`this rule is a dead end: ${destination.problem}`, location));
    }
  }
}

/** The links of an HTML file that is copied, and so has no render log to list them. */
function linksOfCopy(html: string, file: string): SeenLink[] {
  return scanHtml(html).flatMap((token) => tokenReferences(html, token)).map((reference) => {
    const url = html.slice(reference.start, reference.end);
    return { url, role: reference.role, origin: { file, written: url } };
  });
}

/** Makes every output in memory and follows each of its links as the host would. */
export async function checkLinks(
  planned: PlannedSite,
  onProgress?: OnProgress,
): Promise<{ links: number; dead: Diagnostic[]; warnings: Diagnostic[] }> {
  const { site, plan } = planned;
  const checker = new Checker(planned);
  const outputs = [...plan.outputs.values()];
  using pool = new Pool();
  let done = 0;
  await renderOutputs(outputs, {
    site,
    plan,
    cache: new RenderCache(site.root),
    recordLinks: true,
    startWorkers: (posts) => startRendering(pool, posts),
    take(output, content, log) {
      checker.take(output, content, log);
      onProgress?.("Checking", ++done, outputs.length);
    },
  });
  checker.checkFragments();
  checker.checkRedirects();
  const warnings = notWithdrawn(checker.warnings, checker.requests);
  return { links: checker.links, dead: checker.dead.diagnostics(), warnings };
}
