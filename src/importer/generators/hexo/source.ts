// The posts, pages and files of a Hexo site, and what holds one back.
import { ancestorsOf, HTML, joinPath } from "../../../base/paths.ts";
import { localDay } from "../../../loader/dates.ts";
import { type Data, listAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import { isAhead, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import { type OldFile, type OldPage, rootedUrl, withoutExtension } from "../../old/site.ts";
import { globTest, type Tree } from "../../old/tree.ts";
import { hostConfigsIn, isBuildFile, OTHER_MARKUP } from "../common.ts";
import { heldBack, unlessLocked } from "../privacy.ts";
import { categoryChains, pageUrl, postUrls, readName } from "./urls.ts";

const MARKDOWN = /\.(?:md|markdown|mkd|mkdn|mdwn|mdtxt|mdtext)$/i;
const HIDDEN = /(?:^|\/)[_.]|[%~]$/;
const POST = /^_(?<folder>posts|drafts)\/(?<within>.*)$/;

/** What posts and pages have alike. */
function sharedParts(
  document: OldDocument,
  isDraft: boolean,
  config: Data,
): Omit<OldPage, "kind" | "section" | "name" | "url"> {
  const { data } = document;
  const isHeld = isDraft || switchAt(data, "published") === false;
  const isUnlisted = ["hidden", "hide", textAt(config, "hide_posts.filter") ?? "hidden"]
    .some((key) => switchAt(data, key));
  return {
    document,
    data,
    state: isHeld ? "draft" : isUnlisted ? "unlisted" : "published",
    title: textAt(data, "title"),
    tags: ["tags", "tag"].flatMap((key) => listAt(data, key)),
    taxonomies: { categories: [...new Set(categoryChains(data).flat())] },
    aliases: [...listAt(data, "alias"), ...listAt(data, "aliases")].map(rootedUrl),
  };
}

function postOf(
  tree: Tree,
  document: OldDocument,
  path: string,
  config: Data,
  { now, isBuiltByHost }: { now: number; isBuiltByHost: boolean },
): OldPage & { isGuess: boolean } {
  const { folder, within } = POST.exec(path)!.groups!;
  const { source, data } = document;
  const stem = withoutExtension(within);
  const named = readName(stem, config);
  const inName = `${named.year}-${named.month ?? named.i_month}-${named.day ?? named.i_day}`;
  const known = [textAt(data, "date"), inName].find(isDate);
  const isDraft = folder === "drafts" && !switchAt(config, "render_drafts");
  if (!known && !isDraft) {
    tree.note(
      source,
      "it has no date, so its file's is used, as in Hexo",
      { hint: "check the date and the URL" },
    );
  }
  const date = known ?? localDay(tree.modified(source));
  const { url, urlInUtc, unknown } = postUrls(document, named, date, config);
  if (unknown && !isDraft) {
    tree.note(source, `it has no value for ${unknown}, so its URL has its name`, { fold: unknown });
  }
  const assets = switchAt(config, "post_asset_folder") ? tree.below(withoutExtension(source)) : [];
  const bundle = assets.filter((asset) => !HIDDEN.test(asset) && !MARKDOWN.test(asset))
    .map((asset) => ({ source: `${withoutExtension(source)}/${asset}`, path: asset }));
  const page = sharedParts(document, isDraft, config);
  const isScheduled = switchAt(config, "future") === false && isAhead(date, now);
  return {
    ...page,
    state: isScheduled && page.state !== "draft" ? "scheduled" : page.state,
    kind: "post",
    section: "blog",
    name: bundle.length > 0 ? `${stem}/index` : stem,
    url,
    isGuess: unknown !== undefined && page.state !== "draft",
    aliases: [...page.aliases, ...isBuiltByHost && urlInUtc !== url ? [urlInUtc] : []],
    date,
    bundle,
  };
}

/** hexo-blog-encrypt takes a password from a post, or from the config for one of its tags. */
function unlessEncrypted(page: OldPage, config: Data, tree: Tree): OldPage {
  const isLocked = mapsAt(config, "encrypt.tags").some((tag) =>
    page.tags.includes(textAt(tag, "name")!)
  );
  return isLocked && page.data.password !== ""
    ? heldBack(page, "one of its tags has a password", tree)
    : unlessLocked(page, tree);
}

/** Reads the posts, pages and plain files below the site's source folder, `home`. */
export async function readSource(
  tree: Tree,
  config: Data,
  home: string,
  now: number,
): Promise<{ pages: OldPage[]; files: OldFile[]; hasGuesses: boolean }> {
  const [isExcluded, isIncluded, isUnrendered] = ["exclude", "include", "skip_render"]
    .map((key) => globTest(listAt(config, key)));
  const isIgnored = globTest(listAt(config, "ignore"));
  const isBuiltByHost = hostConfigsIn(tree).length > 0;
  const pages: (OldPage & { isGuess?: boolean })[] = [];
  const files: OldFile[] = [];
  for (const path of tree.below(home)) {
    const source = joinPath(home, path);
    const within = POST.exec(path)?.groups?.within;
    const isHidden = within ? HIDDEN.test(within) : HIDDEN.test(path) && !isIncluded(path);
    if (isHidden || isIgnored(source) || !within && isExcluded(path)) continue;
    // Such a file in a post's own folder is one of its assets.
    const isOtherPage = (HTML.test(path) || OTHER_MARKUP.test(path)) &&
      (within
        ? !ancestorsOf(source).some((it) => tree.has(`${it}.md`))
        : tree.hasFrontMatter(source));
    const isPage = !isUnrendered(path) && (MARKDOWN.test(path) || isOtherPage);
    const document = isPage ? await readDocument(tree, source, { hexoForms: true }) : undefined;
    if (!document) {
      if (!isPage && !within && !isBuildFile(path)) files.push({ source, path });
    } else if (within) {
      pages.push(postOf(tree, document, path, config, { now, isBuiltByHost }));
    } else {
      const name = withoutExtension(path);
      const date = [textAt(document.data, "date")].find(isDate);
      const url = pageUrl(name, document.data);
      pages.push({
        ...sharedParts(document, false, config),
        kind: "page",
        section: "",
        name,
        url,
        date,
      });
    }
  }
  return {
    pages: pages.map((page) => unlessEncrypted(page, config, tree)),
    files,
    hasGuesses: pages.some((page) => page.isGuess),
  };
}
