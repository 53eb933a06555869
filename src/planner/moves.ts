import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { nameOf } from "../base/paths.ts";
import { encodePath, NO_ORIGIN, urlOf } from "../base/urls.ts";
import { follow } from "../formats/hosts/route.ts";
import type { Document } from "../loader/document.ts";
import { withoutIndex } from "../loader/placement.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Plan } from "./plan.ts";

/** What the state knows of a post of the last build, whichever release of tino made that. */
export interface EarlierPost extends Pick<Document, "source" | "title" | "date" | "draft"> {
  readonly output: string;
  /** The first release did not record it, as it was always the output. */
  readonly url?: string;
  readonly heldBack: string | false;
  readonly cache?: { readonly hash?: string };
}

/**
 * Each warning has its own line to copy and is shown only once, so up to this many are shown in
 * full.
 */
const MOST_UNFOLDED = 10;

/** What a renamed post can be recognised by, the most reliable first. */
function marksOf(post: Omit<EarlierPost, "output" | "heldBack">): string[] {
  const { source, title, date, cache } = post;
  const name = nameOf(source.replace(/\/index\.\w+$/i, ".md"));
  return [`bytes ${cache?.hash}`, `title ${title} ${date?.day}`, `name ${name} ${date?.day}`];
}

/** Gives a way to find today's post for one of the last build. */
function successors(
  site: Site,
  earlier: readonly EarlierPost[],
): (old: EarlierPost) => Post | undefined {
  const bySource = new Map(site.posts.map((post) => [post.document.source, post]));
  const knownSources = new Set(earlier.map((post) => post.source));
  const byMark = new Map<string, Post>();
  for (const post of site.posts) {
    if (knownSources.has(post.document.source)) continue;
    for (const mark of marksOf(post.document)) byMark.set(mark, post);
  }
  return (old) =>
    bySource.get(old.source) ?? marksOf(old).map((it) => byMark.get(it)).find(Boolean);
}

/** The line of front matter that keeps a path, along with the aliases that a post has already. */
function aliasesLine({ document }: Post, path: string): string {
  const inYaml = (alias: string): string =>
    /^[\w/.~%-]+$/.test(alias) ? alias : JSON.stringify(alias);
  return `aliases: [${[...document.aliases ?? [], path].map(inYaml).join(", ")}]`;
}

/** Warns of each post that the last build published at a URL that now leads nowhere. */
export function warnOfMoves(site: Site, plan: Plan, earlier: readonly EarlierPost[]): Diagnostic[] {
  const gone = earlier.filter((old) =>
    !plan.outputs.has(old.output) && !old.heldBack && !old.draft
  );
  if (gone.length === 0) return [];
  const successorOf = successors(site, earlier);
  const moves = gone.flatMap((old) => {
    const post = successorOf(old);
    if (!post || !plan.outputs.has(post.output)) return [];
    const oldPath = withoutIndex(old.url ?? old.output);
    const oldUrl = new URL(urlOf(site.address, oldPath), NO_ORIGIN);
    const isLost = follow(oldUrl, plan.host).routes.at(-1)!.kind === "missing";
    return isLost ? [{ post, from: `/${encodePath(oldPath)}` }] : [];
  });
  return moves.map(({ post, from }) =>
    warning(`the post has moved from ${from} to /${encodePath(post.url)}, and nothing redirects`, {
      file: post.document.source,
      hint: `if the old URL was public, keep it with this front matter: ${aliasesLine(post, from)}`,
      fold: moves.length > MOST_UNFOLDED ? "moved post" : undefined,
    })
  );
}
