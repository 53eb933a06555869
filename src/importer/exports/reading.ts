// Makes an old site of an exported blog: its pages, lists and feeds, and what to tell its owner.
import { byFrequency, sum } from "../../base/collections.ts";
import { directoryOf, joinPath } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { asTinoMarkdown } from "../bodies/code.ts";
import { OLD_HOST_FILE, OldHost } from "../fetch/old_host.ts";
import { findingsFrom } from "../findings.ts";
import { laterPagesOf } from "../generators/common.ts";
import type { Reading } from "../generators/generator.ts";
import { feedFileOf, type Finding, type OldTermList } from "../old/site.ts";
import { Addresses, queryScript } from "./addresses.ts";
import type { Blog, Entry, ReadOptions, Term } from "./blog.ts";
import { withoutAddress } from "./comments.ts";
import { type ConvertedEntry, convertEntry, stateOf } from "./pages.ts";
import { oneLine } from "./text.ts";
import { type LocalFile, Uploads } from "./uploads.ts";

/** No export says how long a list's pages were. This is the length that WordPress starts with. */
const PAGING = { perPage: 10, pattern: "page/:n/" };

/** Matches the hosts that a service lends its blogs, and that cannot lead to a site elsewhere. */
const SERVICE_HOST = /\.(?:wordpress\.com|blogspot\.[a-z.]+|substack\.com|ghost\.io)$/;

/** The author of a blog that has only one, and the category of one that uses none. */
function needlessTerms(published: readonly Entry[]): Map<string, Term> {
  return new Map(["authors", "categories"].flatMap((key) => {
    const [first, ...others] = published.flatMap(({ terms }) => terms[key] ?? []);
    const isOnly = first && others.every(({ name }) => name === first.name);
    return isOnly && (key === "authors" || /^uncategori[sz]ed$/i.test(first.name))
      ? [[key, first]]
      : [];
  }));
}

function listsOf(blog: Blog, published: readonly Entry[]) {
  const posts = published.filter(({ kind }) => kind === "post");
  const uses = posts.flatMap(({ terms }) =>
    Object.entries(terms).flatMap(([key, all]) =>
      [...new Map(all.map(({ name, url }) => [url, name]))]
        .flatMap(([url, name]) => url ? { key, name, url } : [])
    )
  );
  const byUrl = Map.groupBy(uses, ({ url }) => url);
  const termLists = Array.from(byUrl, ([url, [{ key, name }]]): OldTermList => ({
    key,
    term: key === "authors" ? withoutAddress(name) : name,
    url,
    feeds: blog.listFeed ? [url + blog.listFeed] : [],
  }));
  const laterPages = [["/", posts] as const, ...byUrl]
    .flatMap(([url, { length }]) => blog.hasLaterPages ? laterPagesOf(url, length, PAGING) : []);
  return { termLists, laterPages };
}

function draftFindings(all: readonly ConvertedEntry[]): Finding[] {
  const reasons = all.filter(({ page }) => page.state === "draft")
    .map(({ entry }) => entry.restriction ?? "still waiting for a date that has now passed");
  const listed = byFrequency(reasons).map(([reason, count]) => `${count} ${reason}`).join(", ");
  return findingsFrom(listed !== "" && `These are drafts, and stay off the site: ${listed}`);
}

function addressFindings(
  { service, feeds: [feed] }: Blog,
  { address: { host } }: OldHost,
): Finding[] {
  const onFeed = `Cloudflare Pages and Netlify send readers of ${feed} on to the new feed. ` +
    `Elsewhere they lose it, unless the host serves ${feedFileOf(feed)} for ${feed}`;
  const onHost = `Give your own domain as url in static/index.html. Links to ${host}, and its ` +
    `feed's readers, will reach the new site only if ${service} redirects them`;
  const ofHost = SERVICE_HOST.test(host) ? [{ text: onHost, blocksDeploy: true }] : [];
  return [...ofHost, { text: onFeed }];
}

function guessedFileFindings({ guessed }: Uploads): Finding[] {
  const folders = new Set(guessed.values().map(({ source }) => `${directoryOf(source)}/`));
  const text = `${counted(guessed.size, "picture")} in ${[...folders].slice(0, 3).join(", ")} ` +
    "matched by name alone. Check that the posts show the right ones";
  return findingsFrom(guessed.size > 0 && text);
}

/**
 * Converts a blog. `beside` are the files that may be its uploads. Only so many characters as there
 * is `room` for are held in memory.
 */
export async function readBlog(
  blog: Blog,
  beside: readonly LocalFile[],
  { now, onProgress, store, room }: ReadOptions & { now: number; room: number },
): Promise<Reading> {
  const isPublished = (entry: Entry): boolean => stateOf(entry, now) === "published";
  const needless = needlessTerms(blog.entries.filter(isPublished));
  const entries = blog.entries.map((entry) => {
    const terms = Object.entries(entry.terms)
      .filter(([key, all]) => all.some(({ name }) => name !== needless.get(key)?.name));
    const url = entry.url.replace(/[\0-\x1f]/g, "");
    return { ...entry, url, title: oneLine(entry.title), terms: Object.fromEntries(terms) };
  });
  const host = new OldHost(blog.address, blog.mediaHosts);
  const uploads = new Uploads(beside, host, blog.attachments ?? []);
  const { termLists, laterPages } = listsOf(blog, entries.filter(isPublished));
  const served = new Set([...entries.filter(isPublished), ...termLists].map(({ url }) => url));
  const addresses = new Addresses(blog, host, uploads, served);
  for (const { text } of entries) uploads.survey(text);

  const { title, description, language, extras = [] } = blog;
  const all: ConvertedEntry[] = [];
  for (const [at, entry] of entries.entries()) {
    const converting = { addresses, extras, now, store: room > 0 ? undefined : store };
    all.push(await convertEntry(entry, at + 1, converting));
    room -= all[at].page.document.block.length + all[at].page.document.body.length;
    onProgress?.("Converting", at + 1, entries.length);
  }
  for (const address of blog.attachments ?? []) uploads.publishUnshown(address);

  // The names of lists that only drafts are on must not show in the script.
  const queries = blog.queries?.entries().filter(([, to]) => served.has(to) || to === "/index.xml");
  const script = queries && queryScript(new Map(queries));
  const projectFiles = new Map(all.flatMap(({ partials }) => [...partials]));
  projectFiles.set(OLD_HOST_FILE, String(host));
  if (script) projectFiles.set(script.path, script.text);

  const findings = [
    ...addressFindings(blog, host),
    ...draftFindings(all),
    ...guessedFileFindings(uploads),
  ];
  const comments = sum(all.map(({ entry, comments }) => isPublished(entry) ? comments.count : 0));
  if (comments > 0) findings.push({ text: `${counted(comments, "comment")} came along as text` });
  for (const { page, comments: { overflow } } of all) {
    if (overflow.length === 0) continue;
    const path = joinPath("data/comments", `${page.document.source}.yaml`);
    projectFiles.set(path, overflow.join(""));
    const text = `${counted(overflow.length, "comment")} on ${page.url} do not fit in its front ` +
      `matter, and are not shown. They are in ${path}`;
    findings.push({ text });
  }
  if (script) findings.push({ text: "/?p=123 leads to its post, by a script on the front page" });

  const notes = new Map(all.map(({ page, notes }) => [page.document.source, notes]));
  const author = needless.get("authors")?.name;
  const menu = blog.menu?.map(({ title, href }) => ({ title, href: addresses.inMenu(href) }));
  return {
    generator: blog.service,
    urlsFrom: blog.hasGuessedUrls ? "guess" : "export",
    address: blog.address,
    values: [{
      title: title || undefined,
      description: description || undefined,
      language: language || undefined,
      author: author && withoutAddress(author),
      menu,
    }],
    extras: all.some(({ hasMaths }) => hasMaths) ? [...extras, "math"] : extras,
    pages: all.map(({ page }) => page),
    mainSections: ["blog"],
    files: [...uploads.published.values()],
    feeds: blog.feeds.map((url) => ({ url, section: "" })),
    lists: blog.archives?.map((url) => ({ url, section: "" })),
    termLists,
    laterPages,
    perPage: blog.hasLaterPages ? PAGING.perPage : undefined,
    redirects: [...needless.values()].flatMap(({ url }) => url ? { url, to: "/" } : []),
    projectFiles,
    frontPageScript: script?.line,
    findings: [...findings, ...blog.findings],
    convert: (body) =>
      asTinoMarkdown(body) + (notes.get(body.page.document.source) ?? [])
        .map(({ message, fold }) => body.note(message, { fold })).join(""),
  };
}
