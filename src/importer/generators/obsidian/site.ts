// An Obsidian vault, with or without Quartz.
import { ancestorsOf, directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import { encodePath, resolvePath } from "../../../base/urls.ts";
import { listAt, switchAt, textAt } from "../../old/data.ts";
import { dayInPath, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import {
  type OldFile,
  type OldList,
  type OldPage,
  type OldTermList,
  rootedUrl,
  wasPublic,
  withoutExtension,
} from "../../old/site.ts";
import { globTest, ignoreTest, type Tree } from "../../old/tree.ts";
import { asTermPage, filesBelow, isHidden, splitSection, termsOf, withGuid } from "../common.ts";
import type { Reader, Reading } from "../generator.ts";
import { hasPassword, namedIn, unlessLocked, withoutLocalFiles } from "../privacy.ts";
import { keyOf, tagsIn, Wikilinks, withoutObsidian } from "./syntax.ts";
import { slugOf, type Vault, vaultOf } from "./vault.ts";

/** Matches the files that Obsidian draws, and that are no use as they are. */
const DRAWN = /\.(?:canvas|base)$/;

function tagsOf({ data, body }: OldDocument, vault: Vault): string[] {
  const named = [...listAt(data, "tags", /,|\s+(?=#)/), ...listAt(data, "tag", /,/)]
    .map((tag) => tag.replace(/^#/, ""));
  if (!vault.quartz) return named;
  // Quartz's list of `food` also shows the notes that have `food/hot`.
  const all = [...named, ...vault.setting("parseTags") === "false" ? [] : tagsIn(body)];
  return [...new Set(all.flatMap((tag) => ancestorsOf(tag).reverse()))];
}

function pageOf(document: OldDocument, path: string, vault: Vault, isPublished: boolean): OldPage {
  const { data } = document;
  const file = withoutExtension(path);
  const folder = directoryOf(file);
  // Since Quartz 5, a note with its folder's name is that folder's page.
  const isFolderNote = vault.quartz === 5 &&
    slugOf(nameOf(file), vault) === slugOf(nameOf(folder), vault);
  const isList = isFolderNote || /^_?index$/.test(nameOf(file));
  const place = splitSection(isList ? joinPath(folder, "_index") : file);
  const ownUrl = rootedUrl(slugOf(isList ? `${folder}/` : file, vault));
  // A permalink is a note's address in Obsidian Publish, and one more alias in Quartz.
  const permalink = listAt(data, "permalink").map(rootedUrl);
  const names = [...listAt(data, "aliases", /,/), ...listAt(data, "alias", /,/)];
  const aliasUrl = (name: string): string => {
    const from = vault.hasRelativeAliases || name.startsWith(".") ? ownUrl.slice(1) : "";
    return `/${resolvePath(encodePath(slugOf(name, vault)), from)}`;
  };
  const dates = ["date", "created", "published", "publishDate"].map((key) => textAt(data, key));
  return {
    document,
    data,
    kind: isList ? "list" : place.section ? "post" : "page",
    ...place,
    url: vault.quartz ? ownUrl : permalink[0] ?? ownUrl,
    state: !isPublished ? "draft" : switchAt(data, "unlisted") ? "unlisted" : "published",
    title: textAt(data, "title") ?? (isList && !isFolderNote ? undefined : nameOf(file)),
    date: [...dates, dayInPath(file)].find(isDate),
    tags: tagsOf(document, vault),
    aliases: vault.quartz ? [...names.map(aliasUrl), ...permalink] : [],
  };
}

/** Quartz makes a list of each folder. */
function folderLists(pages: readonly OldPage[]): OldList[] {
  const posts = pages.filter((page) => page.kind === "post" && wasPublic(page));
  const lists = posts.flatMap(({ url, section }) =>
    ancestorsOf(url.slice(1)).slice(1).map((folder) =>
      [folder, { url: `/${folder}/`, section }] as const
    )
  );
  return [...new Map(lists).values()];
}

/** Quartz makes a list of each tag that a note has, or that has a note in `tags/`. */
function tagLists(
  pages: readonly OldPage[],
  described: readonly OldPage[],
  vault: Vault,
): OldTermList[] {
  const used = termsOf(pages, "tags", (tag) => slugOf(tag, vault))
    .map(({ term, slug }) => ({ key: "tags", term, url: `/tags/${slug}` }));
  const unused = described.filter((page) => page.kind === "post" && wasPublic(page))
    .filter((page) => asTermPage(page).length === 0 && !used.some(({ url }) => url === page.url))
    .map(({ name, url }) => ({ key: "tags", term: name, url }));
  return [{ key: "tags", url: "/tags/" }, ...used, ...unused];
}

/**
 * The files among the notes. A vault holds much that no published note shows. Only Quartz published
 * that too, but its owner would not expect it of what only a locked or unchosen note shows.
 */
function attachmentsOf(
  paths: readonly string[],
  pages: readonly OldPage[],
  vault: Vault,
  isSelective: boolean,
): OldFile[] {
  const namedBy = (some: readonly OldPage[]) => namedIn(some.map(({ document }) => document));
  const isShown = namedBy(pages.filter(wasPublic));
  const isLocked = namedBy(
    pages.filter((page) => hasPassword(page, vault.setting("passwordField"))),
  );
  return paths.filter((path) => vault.quartz && !isSelective && !isLocked(path) || isShown(path))
    .map((path) => ({
      source: joinPath(vault.home, path),
      path: vault.quartz
        ? slugOf(withoutExtension(path), vault) + (/\.[^./]+$/.exec(path)?.[0] ?? "")
        : path,
    }));
}

async function readNotes(
  tree: Tree,
  paths: readonly string[],
  vault: Vault,
): Promise<{ notes: OldPage[]; isSelective: boolean }> {
  const documents = new Map<string, OldDocument>();
  for (const path of paths.filter((it) => it.endsWith(".md"))) {
    const document = await readDocument(tree, joinPath(vault.home, path));
    if (document) documents.set(path, document);
  }
  const [isIncluded, isExcluded] = [vault.included, vault.excluded].map((it) => globTest(it ?? []));
  const choiceOf = (path: string, { data }: OldDocument): boolean | undefined =>
    switchAt(data, "publish") ?? switchAt(data, "dg-publish") ??
      (isExcluded(path) ? false : isIncluded(path) || undefined);
  const isSelective = vault.quartz
    ? vault.uses("ExplicitPublish")
    : documents.entries().some(([path, document]) => choiceOf(path, document));
  const notes = Array.from(documents, ([path, document]) => {
    // Quartz is known to have published a note that only says `private`.
    const isHeld = switchAt(document.data, "draft") ||
      !vault.quartz && switchAt(document.data, "private");
    const isWanted = (choiceOf(path, document) ?? !isSelective) && !isHeld;
    const open = unlessLocked(pageOf(document, path, vault, isWanted), tree);
    const page = unlessLocked(open, tree, vault.setting("passwordField"));
    // A folder's own note cannot be a draft, so it becomes an ordinary one.
    const isHeldList = page.kind === "list" && page.state === "draft";
    return isHeldList
      ? { ...page, kind: "page" as const, section: "", name: withoutExtension(path) }
      : page;
  });
  return { notes, isSelective };
}

/** Reads a site that has Quartz's config, or is a vault. */
export const readVault: Reader = async (tree) => {
  const vault = vaultOf(tree);
  if (!vault) return undefined;
  const { home, quartz, setting, uses } = vault;
  const isIgnored = globTest(vault.ignored);
  const isUntracked = ignoreTest(tree, ".gitignore", home);
  const paths = tree.below(home)
    .filter((path) => !isHidden(path) && !isIgnored(path) && !isUntracked(path));
  const { notes, isSelective } = await readNotes(tree, paths, vault);
  const { own = [], ofTags = [] } = Object.groupBy(
    notes,
    ({ section }) => quartz && section === "tags" ? "ofTags" : "own",
  );
  for (const path of paths.filter((it) => DRAWN.test(it))) {
    tree.note(joinPath(home, path), "left behind: tino draws no canvas or base", {
      fold: "canvas",
    });
  }
  const others = paths.filter((path) => !path.endsWith(".md") && !DRAWN.test(path));
  const attachments = attachmentsOf(others, notes, vault, isSelective);

  const byName = new Map<string, string>();
  for (const path of paths.toSorted((a, b) => b.length - a.length)) {
    byName.set(nameOf(keyOf(path)), joinPath(home, path)).set(keyOf(path), joinPath(home, path));
  }
  const lists = quartz ? folderLists(own) : [];
  const termLists = uses("TagPage") ? tagLists(own, ofTags, vault) : [];
  const wikilinks = new Wikilinks({ pages: own, attachments, lists, termLists }, vault);
  const domain = setting("baseUrl")?.replace(/^https?:\/\//, "");
  const address = domain ? `https://${domain}` : "/";
  return withoutLocalFiles<Reading>({
    generator: quartz ? "Quartz" : "Obsidian",
    // A vault says nothing of the program that published it, if any did.
    urlsFrom: quartz ? "rules" : "guess",
    address,
    values: [{ language: setting("locale"), title: setting("pageTitle") }],
    extras: vault.extras,
    pages: [
      ...own.map((page) => withGuid(page, address)),
      ...ofTags.filter((page) => page.kind === "post").flatMap(asTermPage),
    ],
    files: filesBelow(tree, "quartz/static").map((it) => ({ ...it, path: `static/${it.path}` })),
    attachments,
    lists,
    termLists,
    feeds: quartz ? [{ url: `/${setting("rssSlug") ?? "index"}.xml`, section: "" }] : [],
    findings: quartz || isSelective ? [] : [{
      text: "No note says publish: true, so all are published. Give the private ones draft: true",
      blocksDeploy: true,
    }],
    findSource: (link) => byName.get(keyOf(link)),
    convert: (body) => wikilinks.inText(withoutObsidian(body)),
  }, tree);
};
