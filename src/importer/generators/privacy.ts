// What several generators' sites kept from their readers, by other means than a draft.
import { nameOf } from "../../base/paths.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { textAt } from "../old/data.ts";
import type { OldDocument } from "../old/document.ts";
import { type OldPage, type OldSite, wasPublic } from "../old/site.ts";
import { ignoreTest, type Tree } from "../old/tree.ts";
import { hostConfigsIn } from "./common.ts";

const COMMENT = /<!--[^]*?-->|%%[^]*?%%/g;

/** Matches the tags by which plugins and themes encrypt a part of a post. */
const ENCRYPTING_TAG = /\{(?:\{[<%]|%-?)\s*(?:[\w]+[-_])?encrypt(?:or|ed)?\b/;

/**
 * A test for the files that some of these documents name, outside their comments.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const isNamed = namedIn([{ head: "", body: "![](sea%20map.png) <!-- b.png --> ![](abc.png)" }]);
 * deepStrictEqual(["a/Sea map.png", "b.png", "c.png"].map(isNamed), [true, false, false]);
 * ```
 */
export function namedIn(
  documents: readonly Pick<OldDocument, "head" | "body">[],
): (path: string) => boolean {
  const text = documents.map(({ head, body }) =>
    (head.replace(/^\s*#.*/gm, "") + body.replace(COMMENT, ""))
      .replace(/(?:%[\da-f]{2})+/gi, decodeLeniently)
  ).join("\n").normalize().toLowerCase();
  return (path) => {
    const name = nameOf(path).normalize().toLowerCase();
    for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
      const isPartOfName = /[\p{L}\d_-]/u.test(text.charAt(at - 1)) ||
        /^\.?[a-z\d]/.test(text.slice(at + name.length, at + name.length + 2));
      if (!isPartOfName) return true;
    }
    return false;
  };
}

/** The page as a draft, with a note that says why if readers could see it. */
export function heldBack(page: OldPage, reason: string, tree: Tree): OldPage {
  if (page.state === "draft") return page;
  tree.note(page.document.source, `${reason}, so it is now a draft`, { fold: reason });
  return { ...page, state: "draft" };
}

/** Whether a page's text was encrypted, wholly or in part. `key` holds its password. */
export function hasPassword({ data, document }: OldPage, key = "password"): boolean {
  const password = textAt(data, key, `params.${key}`, `extra.${key}`);
  const prose = document.body.replace(/^ *(`{3,}|~{3,})[^]*?^ *\1|`[^`\n]+`/gm, "");
  return password !== undefined && password !== "false" || ENCRYPTING_TAG.test(prose);
}

/** tino encrypts nothing, so a page with a password must not be published. */
export function unlessLocked(page: OldPage, tree: Tree, key?: string): OldPage {
  return hasPassword(page, key) ? heldBack(page, "it has a password", tree) : page;
}

/**
 * A test for the files that are only in this working copy: git ignores them, and they were not
 * added in spite of that. Git's index holds each added path in full, but for its rare version 4.
 */
function onlyLocal(tree: Tree): (source: string) => boolean {
  let index: Uint8Array;
  try {
    index = Deno.readFileSync(`${tree.root}/.git/index`);
  } catch {
    // Without git's own files this is a download of the repository, which has only what was added.
    return () => false;
  }
  const added = new TextDecoder().decode(index).normalize();
  const isIgnored = ignoreTest(tree, ".gitignore");
  return (source) =>
    index[7] < 4 && isIgnored(source) && !added.includes(`${source.normalize()}\0`);
}

/**
 * A host that builds a site from its repository never sees what git ignores. Such pages become
 * drafts, and such files come along only if a post links to them.
 */
export function withoutLocalFiles<Site extends OldSite>(
  site: Site,
  tree: Tree,
  isBuiltByHost = hostConfigsIn(tree).length > 0,
): Site {
  if (!isBuiltByHost) return site;
  const isLocal = onlyLocal(tree);
  // Where every post is ignored, the build fetches or makes them first.
  const posts = site.pages.filter((page) => page.kind === "post" && wasPublic(page));
  if (posts.length > 0 && posts.every((post) => isLocal(post.document.source))) return site;
  const pages = site.pages.map((page) => {
    if (isLocal(page.document.source)) return heldBack(page, "git ignores it", tree);
    const isNamed = page.bundle?.length ? namedIn([page.document]) : undefined;
    const bundle = page.bundle?.filter(({ source }) => !isLocal(source) || isNamed!(source));
    return { ...page, bundle };
  });
  return {
    ...site,
    pages,
    files: site.files.filter(({ source }) => !isLocal(source)),
    attachments: site.attachments?.filter(({ source }) => !isLocal(source)),
    spareFiles: [...site.spareFiles ?? [], ...site.files.filter(({ source }) => isLocal(source))],
  };
}
