// Much of a page is the same as on the page before: the URLs of its head, or a sidebar of posts.
// The text of such a part is kept for the next page, if making it read nothing of its own page.
import { getOrInsert } from "../base/collections.ts";
import { depthOf, directoryOf } from "../base/paths.ts";
import { logForPart, mergeLog } from "../links/render_log.ts";
import { isNotFoundPage } from "../loader/placement.ts";
import type { BlockInstruction, UrlInstruction } from "./instructions.ts";
import type { Page, Scope } from "./scope.ts";

type Memoisable = UrlInstruction | BlockInstruction;

/** The instructions that have been seen to read something of their page. */
const pageDependent = new WeakSet<Memoisable>();

/** Whether a call or a row around a place has values that its posts may fall back on. */
function seesLocals(scope: Scope): boolean {
  for (let frame = scope.frame; frame; frame = frame.parent) if (frame.item.values) return true;
  return false;
}

/**
 * Whether an instruction is a fixed URL, or a loop over posts that takes nothing from around it.
 */
export function canMemoise(instruction: Memoisable, scope: Scope): boolean {
  if (scope.inPost || isNotFoundPage(scope.page.path) || pageDependent.has(instruction)) {
    return false;
  }
  if (instruction.kind === "url") {
    return instruction.parts.every((part) => typeof part === "string" || part.kind === "root");
  }
  const { block, block: { loop, otherwise } } = instruction;
  return loop?.source.kind === "posts" && loop.source.selection.tagIndex === undefined &&
    !loop.where?.reference && !otherwise && block !== scope.state.paginated?.block &&
    !seesLocals(scope);
}

/** A page that tells when anything but its path is read. */
function watched(page: Page, onRead: () => void): Page {
  return new Proxy(page, {
    get(_, field: keyof Page) {
      if (field !== "path") onRead();
      return page[field];
    },
  });
}

/** What `make` gives for an instruction, from the last page if that still holds. */
export function memoised(
  instruction: Memoisable,
  scope: Scope,
  make: (scope: Scope) => string,
): string {
  const { page, context, state } = scope;
  const depth = depthOf(page.path);
  // A relative URL is read from where the page would be if it had no URL of its own.
  const directory = (): string => `${directoryOf(page.path)} ${directoryOf(page.post?.name ?? "")}`;
  const byDepth = getOrInsert(context.memos, instruction, () => []);
  let memo = byDepth.at(depth);
  if (!memo || memo.directory !== undefined && memo.directory !== directory()) {
    const log = logForPart(context.log);
    const before = state.relativeUrls;
    const text = make({
      ...scope,
      page: watched(page, () => pageDependent.add(instruction)),
      context: { ...context, log },
    });
    memo = { directory: state.relativeUrls > before ? directory() : undefined, text, log };
    if (log.unrendered.size === 0) byDepth[depth] = memo;
  }
  if (memo.directory !== undefined) state.relativeUrls++;
  mergeLog(context.log, memo.log);
  return memo.text;
}
