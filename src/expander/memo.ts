// Much of a page is the same as on the page before: the URLs of its head, or a sidebar of posts.
import { getOrInsert } from "../base/collections.ts";
import { depthOf, directoryOf } from "../base/paths.ts";
import { emptyLogLike, mergeLog, type RenderLog } from "../links/render_log.ts";
import { isNotFoundPage } from "../loader/placement.ts";
import { OF_THE_PAGE } from "./built_ins.ts";
import type { BlockInstruction, UrlInstruction } from "./instructions.ts";
import { namesIn, readsOf } from "./reads.ts";
import type { Scope } from "./scope.ts";
import type { Block } from "./tree.ts";

/** An instruction's last result. Pages come a directory at a time, so few are worth keeping. */
interface Memo {
  /** Present if it has a relative URL, which depends on more. */
  readonly directory?: string;
  readonly text: string;
  readonly log: RenderLog;
}

/** One for each depth of page, which is all that the path tag depends on. */
const memos = new WeakMap<UrlInstruction | BlockInstruction, Memo[]>();
const sameEverywhere = new WeakMap<Block, boolean>();

/** These are given ids that are unique on their page. */
const HOLDS_IDS = new Set(["body", "toc", "excerpt", "category-body"]);

function readsNothingOfThePage(block: Block): boolean {
  const { loop, body, otherwise, args } = block;
  if (loop?.source.kind !== "posts" || loop.source.selection.tagIndex !== undefined) return false;
  if (otherwise || args || loop.where || loop.sort || namesIn(block).length > 0) return false;
  const { namesAnywhere, tallies, placesInner } = readsOf(body);
  return tallies.length === 0 && !placesInner &&
    ![...namesAnywhere].some((name) =>
      OF_THE_PAGE.has(name) || HOLDS_IDS.has(name) || name.startsWith("page.")
    );
}

/** Whether a call or a row around a place has values that its posts may fall back on. */
function seesLocals(scope: Scope): boolean {
  for (let frame = scope.frame; frame; frame = frame.parent) if (frame.item.values) return true;
  return false;
}

/** Whether an instruction gives the same text on all the pages of a directory. */
export function canMemoise(instruction: UrlInstruction | BlockInstruction, scope: Scope): boolean {
  if (scope.inPost || isNotFoundPage(scope.page.path)) return false;
  if (instruction.kind === "url") {
    return instruction.parts.every((part) => typeof part === "string" || part.kind === "root");
  }
  const { block } = instruction;
  return !seesLocals(scope) && block !== scope.page.paginated?.block &&
    getOrInsert(sameEverywhere, block, () => readsNothingOfThePage(block));
}

/** What `make` gives for an instruction, from the last page if that still holds. */
export function memoised(
  instruction: UrlInstruction | BlockInstruction,
  scope: Scope,
  make: (scope: Scope) => string,
): string {
  const { page, context, state } = scope;
  const depth = depthOf(page.path);
  // A relative URL is read from where the page would be if it had no URL of its own.
  const directory = (): string => `${directoryOf(page.path)} ${directoryOf(page.post?.name ?? "")}`;
  const byDepth = getOrInsert(memos, instruction, () => []);
  let memo = byDepth.at(depth);
  if (!memo || memo.directory !== undefined && memo.directory !== directory()) {
    const log = emptyLogLike(context.log);
    const before = state.relativeUrls;
    const text = make({ ...scope, context: { ...context, log } });
    memo = { directory: state.relativeUrls > before ? directory() : undefined, text, log };
    byDepth[depth] = memo;
  }
  if (memo.directory !== undefined) state.relativeUrls++;
  mergeLog(context.log, memo.log);
  return memo.text;
}
