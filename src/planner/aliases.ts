import { type Diagnostic, quote, warning } from "../base/diagnostics.ts";
import {
  ancestorsOf,
  directoryOf,
  FEED_FILE,
  HTML,
  joinPath,
  storableName,
} from "../base/paths.ts";
import { isLocal, publicUrlOf, resolvePath, splitSuffix, urlOf } from "../base/urls.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { listRoute } from "../links/routes.ts";
import { locateField } from "../loader/front_matter.ts";
import { overridesOf } from "../loader/lists.ts";
import { bundleDirectory, type Route, withoutIndex } from "../loader/placement.ts";
import { readText } from "../loader/read.ts";
import type { Category, Site } from "../loader/site.ts";
import type { Output } from "./output.ts";
import type { OutputTable } from "./output_table.ts";

/** An old path that now leads to a page. Both are paths of URLs from the site's root, unencoded. */
export interface Alias {
  readonly from: string;
  readonly to: string;
}

/** A post or a category that has aliases. */
interface Owner {
  readonly source: string;
  readonly title: string;
  readonly aliases: readonly string[];
  readonly page?: Route;
  /** Its aliases are names for wikilinks too. */
  readonly isNote?: boolean;
  /** Present for a category. */
  readonly feed?: { readonly route?: Route };
}

/** Matches an alias that is written as a path, and so is surely no name of a note. */
const WRITTEN_AS_PATH = /^\.{0,2}\/|\/$|^\S*\/\S*$|\.html?$/i;
/** Matches a name such as `Rye bread` or `黑麦`, but not `rye-bread`, which may be an old URL. */
const UNLIKE_A_URL = /[^a-z\d._~%/-]/;

/** Where a redirect leads: a path of the site with any query and fragment, or a whole address. */
type Destination = { readonly url: string; readonly suffix?: string } | URL;

function redirectingPage(title: string, to: Destination, { address }: Site): string {
  const isOutside = to instanceof URL;
  const url = isOutside ? to.href : urlOf(address, to.url) + (to.suffix ?? "");
  const canonical = isOutside ? url : publicUrlOf(address, withoutIndex(to.url));
  const [name, href] = [escapeHtml(title), url.replaceAll('"', "%22").replaceAll("<", "%3C")];
  // The script keeps the query and the fragment, which a refresh drops.
  const kept = /[?#]/.test(url) ? "" : "+location.search+location.hash";
  return `<!doctype html><meta charset="utf-8"><title>${name}</title>` +
    `<link rel="canonical" href="${canonical.replaceAll('"', "%22")}">` +
    `<meta name="robots" content="noindex">` +
    `<script>location.replace(${JSON.stringify(href)}${kept})</script>` +
    `<meta http-equiv="refresh" content="0; url=${href}">` +
    `<p>This page has moved to <a href="${href}">${name}</a>.</p>\n`;
}

/** The output at a path that sends its visitors on. */
function redirectAt(
  path: string,
  to: Destination,
  { source, title }: Pick<Owner, "source" | "title">,
  site: Site,
): Output {
  const page = redirectingPage(title, to, site);
  return { path, sources: () => [source], cacheKey: `alias ${source}\0${page}`, make: () => page };
}

/** The file of the page that redirects a path. */
function fileFor(from: string): string {
  return HTML.test(from) ? from : joinPath(from.replace(/\/$/, ""), "index.html");
}

/**
 * Plans the `redirects` of each `_index.md`, and those of `redirect-page-1`. Any other file may
 * take the place of one without a warning, as when a list grows to have that page again. From one
 * feed's path to another's, a redirect is a copy.
 */
function planRedirects(site: Site, table: OutputTable, report: Diagnostic[]): Alias[] {
  const planned: Alias[] = [];

  function plan(from: string, to: Destination, source: string): void {
    if (FEED_FILE.test(from) && !(to instanceof URL)) {
      const copy = table.outputs.get(to.url)?.copyAt?.({ name: from, output: from, url: from });
      if (copy && FEED_FILE.test(to.url)) return void table.tryAdd(copy);
    }
    const title = to instanceof URL ? to.href : `/${to.url}`;
    const conflict = table.tryAdd(redirectAt(fileFor(from), to, { source, title }, site));
    if (!conflict && !(to instanceof URL) && !to.suffix) planned.push({ from, to: to.url });
  }

  for (const { info, lists } of site.categories) {
    for (const { pageOne, first, template } of lists.values()) {
      if (pageOne) plan(pageOne.url, { url: withoutIndex(first.url) }, template.path);
    }
    for (const [old, target] of info.redirects ?? []) {
      const [from, [path, suffix]] = [pathOf(old), splitSuffix(target)];
      const to = isLocal(target) ? { url: resolvePath(path, ""), suffix } : URL.parse(target);
      const isFit = to && (!(to instanceof URL) || /^https?:$/.test(to.protocol));
      if (from !== undefined && isFit) plan(from, to, info.source!);
      else {
        report.push(warning(`skipped the redirect from ${quote(old)} to ${quote(target)}`, {
          ...locateField(readText(site.root, info.source!), "redirects"),
          hint: "it must lead from a path that a page can have, to a path or a web address",
          fold: "unfit redirect",
        }));
      }
    }
  }
  return planned;
}

/**
 * Redirects the `former` route of each page that has one, if its place is free. A bundle's files
 * moved with their page. No page can stand in for those, so only a host's rules redirect them.
 */
function planFormerRoutes(site: Site, table: OutputTable): Alias[] {
  const planned: Alias[] = [];
  const formerDirectories = new Map<string, string>();
  const moved = table.outputs.values().filter(({ route }) => route?.former).toArray();
  for (const output of moved) {
    const route = output.route!;
    const former = route.former!;
    const owner = { source: output.sources()[0], title: route.url };
    const conflict = table.tryAdd(redirectAt(former.output, route, owner, site));
    if (conflict) continue;
    planned.push({ from: former.url, to: route.url });
    formerDirectories.set(bundleDirectory(route), bundleDirectory(former));
  }
  if (formerDirectories.size === 0) return planned;
  for (const { name, output } of site.files) {
    const directory = name &&
      ancestorsOf(directoryOf(output)).find((it) => formerDirectories.has(it));
    if (!directory) continue;
    planned.push({
      from: formerDirectories.get(directory) + output.slice(directory.length),
      to: output,
    });
  }
  return planned;
}

/** The site path that an alias names, if it is one that a file can have. */
function pathOf(alias: string): string | undefined {
  if (!isLocal(alias) || /[?#]/.test(alias) || alias.split(/[/\\]/).includes("..")) {
    return undefined;
  }
  const path = resolvePath(alias, "");
  const names = path.replace(/\/$/, "").split("/");
  const isFit = (name: string): boolean => /^[^.]/.test(name) && storableName(name) === name;
  return path === "" || names.every(isFit) ? path : undefined;
}

/** A category's list, or the page that stands in its place. */
function frontPageOf(category: Category, site: Site, { outputs }: OutputTable): Route | undefined {
  if (category.lists.has(undefined)) return listRoute(site, { category }, 1);
  return [...overridesOf(category), joinPath(category.directory, "index.html")]
    .map((name) => outputs.get(joinPath(category.language.prefix, name))?.route).find(Boolean);
}

function ownersOf(site: Site, table: OutputTable): Owner[] {
  const owners: Owner[] = [];
  for (const post of site.posts) {
    const { aliases, source, title } = post.document;
    const hasPage = aliases && table.outputs.has(post.output);
    if (hasPage) owners.push({ source, title, aliases, page: post, isNote: true });
  }
  for (const category of site.categories) {
    const { aliases, source, title = category.type } = category.info;
    if (!aliases) continue;
    const page = frontPageOf(category, site, table);
    owners.push({ source: source!, title, aliases, page, feed: { route: category.feed } });
  }
  return owners;
}

/**
 * Claims a redirecting page for each alias whose place is free, and gives those aliases. Feed
 * readers follow no such page, so the old path of a feed gets a copy of it.
 */
export function planAliases(site: Site, table: OutputTable, report: Diagnostic[]): Alias[] {
  const planned: Alias[] = [];

  /** Gives the reason, if the alias has to be skipped. */
  function plan(alias: string, { source, title, page, feed }: Owner): string | undefined {
    const from = pathOf(alias);
    if (from === undefined) return "it is not a path that a page of this site can have";
    const isFeed = feed !== undefined && FEED_FILE.test(from);
    const target = isFeed ? feed.route : page;
    if (!target) return `the category has no ${isFeed ? "feed" : "list"}`;
    const path = isFeed ? from : fileFor(from);
    const conflict = table.tryAdd(
      isFeed
        ? table.outputs.get(target.output)!.copyAt!({ name: path, output: path, url: path })
        : redirectAt(path, target, { source, title }, site),
    );
    if (!conflict) {
      if (!isFeed) planned.push({ from, to: target.url });
      return undefined;
    }
    // The page is at that path already, itself or as the copy of a list's first page.
    const isOwnPath = conflict.path === target.output ||
      conflict.cacheKey === table.outputs.get(target.output)?.cacheKey;
    return isOwnPath ? undefined : `${conflict.sources()[0]} is written to ${conflict.path}`;
  }

  const hasEmbeds = site.settings.markdown.includes("embeds");
  const hasNames = hasEmbeds || site.settings.markdown.includes("wikilinks");
  for (const owner of ownersOf(site, table)) {
    for (const alias of new Set(owner.aliases)) {
      const mayBeName = hasNames && owner.isNote && !WRITTEN_AS_PATH.test(alias);
      // Sites with only `wikilinks` were published with a page at each name, and must keep those.
      if (mayBeName && hasEmbeds && UNLIKE_A_URL.test(alias)) continue;
      const reason = plan(alias, owner);
      if (!reason || mayBeName) continue;
      report.push(warning(`skipped the alias ${quote(alias)}, because ${reason}`, {
        ...locateField(readText(site.root, owner.source), "aliases"),
        fold: reason.includes(" is written to ") ? "claimed alias" : reason,
      }));
    }
  }
  return [...planned, ...planFormerRoutes(site, table), ...planRedirects(site, table, report)];
}
