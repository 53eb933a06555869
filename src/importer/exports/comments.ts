// A post's comments as front matter. They are plain text there, which a template always escapes.
import { dump } from "js-yaml";
import { compareText } from "../../base/collections.ts";
import type { Comment } from "./blog.ts";
import { plainText } from "./bodies/plain_text.ts";

/** Front matter may have a million bytes, and the post's own keys need some of them. */
const MOST_BYTES = 900_000;

/** Matches an e-mail address, but not the `git@host:path` of a command. */
const EMAIL = /(?:mailto:)?(?<![\w.+-])(?!git@)([\w.+-]+)@(?:[\w-]+\.)+[a-z]{2,}\b/gi;

/** A person's name. Of one that is an e-mail address, only the first part stays. */
export function withoutAddress(name: string): string {
  return name.replace(EMAIL, "$1");
}

/** The comments in reading order, each answer after what it answers, with its depth. */
function threaded(all: readonly Comment[]): { comment: Comment; depth: number; to?: Comment }[] {
  const time = ({ date }: Comment): number => Date.parse(date ?? "") || 0;
  const byId = new Map(all.map((comment) => [comment.id, comment]));
  const sorted = all.toSorted((a, b) => time(a) - time(b) || compareText(a.id, b.id));
  const answers = Map.groupBy(sorted, ({ parent }) => byId.get(parent ?? ""));
  const seen = new Set<Comment>();
  const result = [];
  // Going through them all a second time finds those that answer one another in a circle.
  for (const first of [...answers.get(undefined) ?? [], ...sorted]) {
    const stack: ReturnType<typeof threaded> = [{ comment: first, depth: 0 }];
    for (let next; (next = stack.pop());) {
      const { comment: to, depth } = next;
      if (seen.has(to)) continue;
      seen.add(to);
      result.push(next);
      for (const comment of answers.get(to)?.toReversed() ?? []) {
        stack.push({ comment, depth: depth + 1, to });
      }
    }
  }
  return result;
}

/** A post's comments as YAML. */
export interface WrittenComments {
  /** The lines for its front matter. */
  readonly lines: string;
  readonly count: number;
  /** The items of the list for which that has no room. */
  readonly overflow: readonly string[];
}

/** Writes comments. One without a date takes the post's. */
export function writeComments(all: readonly Comment[], postDate?: string): WrittenComments {
  const nameOf = ({ author }: Comment): string => withoutAddress(author) || "Anonymous";
  const items = threaded(all).flatMap(({ comment, depth, to }) => {
    const text = plainText(comment.html).replace(EMAIL, "[e-mail address]").trim();
    const item = {
      author: nameOf(comment),
      date: comment.date ?? postDate ?? "",
      id: comment.id,
      ...to && { "reply-to": nameOf(to), depth },
      text,
    };
    return text ? dump([item], { lineWidth: -1 }).replace(/(?<=^|\n)(?=[^\n])/g, "  ") : [];
  });
  let bytes = 0;
  const shown = items.filter((item) =>
    (bytes += new TextEncoder().encode(item).length) <= MOST_BYTES
  );
  return {
    lines: shown.length > 0 ? `comments:\n${shown.join("")}` : "",
    count: shown.length,
    overflow: items.slice(shown.length),
  };
}
