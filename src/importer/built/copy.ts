// Copies a published site from its address, by its sitemaps, feeds and links.
import { dirname, join } from "node:path";
import { fail, type OnProgress, reasonOf } from "../../base/diagnostics.ts";
import { isWithin } from "../../base/is_within.ts";
import { HTML } from "../../base/paths.ts";
import { belowBase, decodePath, encodePath, hostOf, withoutPassword } from "../../base/urls.ts";
import { cssReferences } from "../../formats/css.ts";
import { tokenReferences } from "../../formats/html/references.ts";
import { attributeText, scanHtml } from "../../formats/html/scan.ts";
import { unescapeAttribute } from "../../formats/html/text.ts";
import { type Download, Downloader } from "../fetch/downloader.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { namedAs } from "../findings.ts";
import type { Finding } from "../old/site.ts";
import { isWebUrl } from "../urls.ts";
import { readFeed, readSitemap } from "./feeds.ts";

/** Some sites make up pages without end, so the copying has limits. */
const LIMITS = { files: 100_000, megabytes: 10_000, depth: 16 };

/** The files that a site may have although none of its pages links to them. */
const USUAL_FILES = [
  ...["robots.txt", "sitemap.xml", "sitemap_index.xml", "sitemap-index.xml"],
  ...["feed.xml", "index.xml", "atom.xml", "rss.xml", "404.html", "favicon.ico"],
];

/** Whether what the user typed is a web address. */
export function isAddress(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

const isHtml = ({ type }: Download): boolean => /^(?:text\/html|application\/xhtml)/.test(type);

/** Every address in a page, with those that it gives as its base and as its own. */
function referencesInHtml(html: string): { all: string[]; base?: string; canonical?: string } {
  const found: ReturnType<typeof referencesInHtml> = { all: [] };
  for (const token of scanHtml(html)) {
    const name = token.kind === "open" ? token.name : "";
    const value = (attribute: string): string =>
      unescapeAttribute(token.kind === "open" && attributeText(html, token, attribute) || "");
    // Hosted blogs link to their APIs, which are no part of the site.
    const isApi = /^(?:https?:|pingback|edituri|shortlink)/i.test(value("rel")) ||
      /oembed|\/json$/.test(value("type"));
    if (name === "link" && isApi) continue;
    if (name === "base") found.base ??= value("href");
    if (value("rel") === "canonical") found.canonical ??= value("href");
    for (const { start, end, role } of tokenReferences(html, token)) {
      if (role !== "endpoint") found.all.push(unescapeAttribute(html.slice(start, end)));
    }
  }
  return found;
}

/** One run of copying. */
class Copier {
  readonly failures: string[] = [];
  isCutShort = false;
  private readonly asked = new Set<string>();
  private readonly written = new Set<string>();
  /** Other hosts by which the site names itself, as a preview does. They are never asked. */
  private readonly hosts: Set<string>;
  private readonly homeText: string;
  private size = 0;

  constructor(
    private readonly base: URL,
    private readonly home: Download,
    private readonly directory: string,
    private readonly downloader: Downloader,
  ) {
    this.homeText = new TextDecoder().decode(home.bytes);
    const canonical = URL.parse(referencesInHtml(this.homeText).canonical ?? "");
    this.hosts = new Set([base, ...canonical ? [canonical] : []].map(hostOf));
  }

  /** A URL's decoded path from the base, if it is one of the site's that a file can stand for. */
  private pathOf(url: URL | null): string | undefined {
    if (!isWebUrl(url) || !this.hosts.has(hostOf(url))) return undefined;
    const below = belowBase(url.pathname.replace(/\/{2,}/g, "/"), this.base.pathname);
    const path = below === undefined ? undefined : decodePath(below);
    const isFit = path !== undefined && !/[\\\0]/.test(path) &&
      path.split("/").length <= LIMITS.depth;
    return isFit ? path : undefined;
  }

  private save(path: string, bytes: Uint8Array): boolean {
    const file = join(this.directory, path);
    if (this.written.has(path) || !isWithin(file, this.directory)) return false;
    this.written.add(path);
    this.size += bytes.length;
    try {
      Deno.mkdirSync(dirname(file), { recursive: true });
      Deno.writeFileSync(file, bytes);
    } catch (thrown) {
      this.failures.push(`/${path} (${reasonOf(thrown)})`);
    }
    return true;
  }

  /** Saves a download, and gives the addresses that it names. */
  private take(asked: string, download: Download): (URL | null)[] {
    const { url, type, bytes } = download;
    const path = this.pathOf(url);
    if (path === undefined) return [];
    const text = /^text\/|xml|json/.test(type) ? new TextDecoder().decode(bytes) : "";
    // Some hosts answer with the home page for whatever they do not have.
    const isStandIn = download !== this.home && text === this.homeText &&
      !/^(?:index\.html?)?$/.test(path);
    if (isStandIn || isHtml(download) && /\.(?:xml|txt|ico|css|js|png|jpe?g)$/.test(path)) {
      return [];
    }
    const feed = readFeed(text);
    const file = isHtml(download)
      ? pageFileOf(path)
      : /(?:^|\/)[^./]*$/.test(path) && feed
      ? indexIn(path)
      : path;
    const isCopiedAlready = !/(?:^|\/)$/.test(file) && !this.save(file, bytes);
    this.keepRedirect(asked, path, download);
    if (isCopiedAlready) return [];
    const page = isHtml(download) ? referencesInHtml(text) : undefined;
    const listed = [...feed?.entries.map(({ link }) => link) ?? [], ...readSitemap(text)];
    const found = [
      ...page?.all ?? listed,
      ...type === "text/css"
        ? cssReferences(text).map(({ start, end }) => text.slice(start, end))
        : [],
      ...path === "robots.txt" ? text.match(/(?<=^sitemap:\s*)\S+/gim) ?? [] : [],
      ...path.includes("manifest") ? text.match(/(?<="src":\s*")[^"]+/g) ?? [] : [],
    ];
    const from = URL.parse(page?.base ?? "", url) ?? url;
    return found.map((href) => URL.parse(href, from));
  }

  /** Keeps a redirect of the host's as a page that redirects, or as a second copy of a file. */
  private keepRedirect(asked: string, path: string, download: Download): void {
    const bare = (it: string): string => pageFileOf(it).replace(/(?:\/?index)?\.html?$/, "");
    if (bare(asked) === bare(path) || USUAL_FILES.includes(asked)) return;
    const target = escapeHtml(this.base.pathname + encodePath(path));
    const page = `<!doctype html><meta http-equiv="refresh" content="0; url=${target}">`;
    if (isHtml(download)) this.save(pageFileOf(asked), new TextEncoder().encode(page));
    else this.save(/\.\w+$/.test(asked) ? asked : indexIn(asked), download.bytes);
  }

  private async visit(url: URL | null): Promise<void> {
    const path = this.pathOf(url);
    // A query is dropped: a static host serves one file for all of them.
    if (path === undefined || this.asked.has(path)) return;
    this.isCutShort ||= this.asked.size >= LIMITS.files || this.size > LIMITS.megabytes * 1e6;
    if (this.isCutShort) return;
    this.asked.add(path);
    const found = await this.fetch(path);
    await Promise.all(found.map((next) => this.visit(next)));
  }

  private async fetch(path: string): Promise<(URL | null)[]> {
    const answer = await this.downloader.get(new URL(`./${encodePath(path)}`, this.base));
    if (!("failure" in answer)) return this.take(path, answer);
    const wasNeverThere = [400, 401, 404, 405, 410].includes(answer.status ?? 0) ||
      answer.failure.includes("another host") || USUAL_FILES.includes(path) && answer.status;
    if (!wasNeverThere) this.failures.push(`/${path} (${answer.failure})`);
    return [];
  }

  async run(): Promise<void> {
    this.asked.add("");
    const found = [...this.take("", this.home), ...USUAL_FILES.map((it) => new URL(it, this.base))];
    await Promise.all(found.map((url) => this.visit(url)));
  }
}

const indexIn = (path: string): string => path.replace(/(?<=[^/])$/, "/") + "index.html";

/** The file from which a static host serves a page at this path. */
function pageFileOf(path: string): string {
  if (HTML.test(path)) return path;
  return /(?:^|\/)$|\.[a-z]{3,4}$/.test(path) ? indexIn(path) : `${path}.html`;
}

/**
 * Copies the site at an address into a directory, from that host alone and from below that path.
 * It gives the site's address after any redirect.
 */
export async function copySite(
  typed: string,
  directory: string,
  onProgress?: OnProgress,
): Promise<{ address: string; findings: Finding[] }> {
  const file = withoutPassword(typed);
  const start = URL.parse(typed) ?? fail("this is not a valid address", { file });
  const allows = (url: URL): boolean => hostOf(url) === hostOf(start);
  const downloader = new Downloader({ allows, stage: "Copying the site", onProgress });
  const home = await downloader.get(start);
  const hint = "give the address of the site's home page, as a browser shows it";
  if ("failure" in home) fail(`cannot copy the site: ${home.failure}`, { file, hint });
  if (!isHtml(home)) {
    fail(`this is no web page, but ${home.type || "another file"}`, { file, hint });
  }
  // The home page may lead on to one of the site's own, such as `/en/`.
  const top = home.url.pathname.startsWith(start.pathname) ? start : home.url;
  const base = new URL(top.pathname.replace(/(?:\/[^/]*\.html?|\/)?$/, "/"), home.url);
  const isTop = `${home.url.pathname}/` === base.pathname;
  const copier = new Copier(base, isTop ? { ...home, url: base } : home, directory, downloader);
  await copier.run();

  const { failures, isCutShort } = copier;
  const findings: Finding[] = [{
    text: `The site was copied from ${base.origin}${base.pathname}. ` +
      "A file that no page, feed or sitemap names is not in the copy",
  }];
  findings.push(
    ...namedAs("Could not be copied", failures.sort()).map((it) => ({ ...it, blocksDeploy: true })),
  );
  if (isCutShort) {
    const limit = `${LIMITS.files} files or ${LIMITS.megabytes / 1000} GB`;
    findings.push({ text: `The copy stopped at ${limit}, and is not whole`, blocksDeploy: true });
  }
  return { address: base.origin + base.pathname, findings };
}
