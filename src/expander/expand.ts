import { Failure } from "../base/diagnostics.ts";
import { type EscapeContext, escapeFor } from "../formats/html/escape.ts";
import { isModule } from "../formats/html/reference.ts";
import { LIMITS } from "../base/limits.ts";
import { emptyLogLike, mergeLog, type RenderLog } from "../links/render_log.ts";
import type { Post } from "../loader/site.ts";
import { directoryOf, nameOf } from "../base/paths.ts";
import { kindOf, wayToRoot } from "../base/urls.ts";
import { selectPosts } from "./catalogue.ts";
import { pageTooLarge } from "./linker.ts";
import type {
  BlockInstruction,
  Instruction,
  UrlInstruction,
  ValueInstruction,
} from "./instructions.ts";
import { readsOf } from "./reads.ts";
import type { Page, RenderContext, Scope } from "./scope.ts";
import { isOnce, type Tree } from "./tree.ts";
import { OF_THE_PAGE, type Resolved, textOfValue, valueOf } from "./values.ts";

/** A step's last result. Pages come a directory at a time, so one is enough to keep. */
interface Memo {
  readonly where: string;
  readonly text: string;
  readonly log: RenderLog;
}

/** How a URL starts, which says whether it has its base already and who wrote it. */
interface Lead {
  readonly value: Resolved;
  readonly key: string;
  readonly post?: Post;
  readonly isBased: boolean;
}

const NO_LEAD: Lead = { value: "", key: "", isBased: false };
const ROOT_LEAD: Lead = { ...NO_LEAD, isBased: true };

const memos = new WeakMap<UrlInstruction | BlockInstruction, Memo>();

/** Hosts serve this page at any depth, so no relative way leads from it to the root. */
const isNotFoundPage = (page: Page): boolean => nameOf(page.path) === "404.html";
const isUrl = (value: Resolved): boolean => typeof value !== "string" && value.is === "url";

function escaped(value: Resolved, context: EscapeContext): string {
  return escapeFor(context, textOfValue(value), typeof value !== "string" && value.is === "html");
}

/** Runs a step whose result is the same on all the pages of a directory. */
function memoised(
  step: UrlInstruction | BlockInstruction,
  scope: Scope,
  make: (scope: Scope) => string,
): string {
  const { page, context } = scope;
  const where = isNotFoundPage(page) ? page.path : directoryOf(page.path);
  let memo = memos.get(step);
  if (memo?.where !== where) {
    const log = emptyLogLike(context.log);
    memos.set(step, memo = { where, log, text: make({ ...scope, context: { ...context, log } }) });
  }
  mergeLog(context.log, memo.log);
  return memo.text;
}

/** The path tag, which depends on what follows it. */
function expandRoot(next: Instruction | undefined, scope: Scope): string {
  const value = typeof next === "object" && next.kind === "value" && valueOf(next.name, scope);
  if (value && (isUrl(value) || kindOf(textOfValue(value)) !== "relative")) return "";
  const { page, context } = scope;
  const way = isNotFoundPage(page) ? context.site.address.base : wayToRoot(page.path);
  const after = typeof next === "string" ? next : next === undefined || value === "" ? "" : "more";
  if (after.startsWith("/")) return way === "" ? "." : way.slice(0, -1);
  return way || (/^(?:$|[\s"'`#?)<>])/.test(after) ? "./" : "");
}

/** The first thing that steps give, if that is a value or the path tag rather than text. */
function leadOf(steps: readonly Instruction[], scope: Scope): Lead | "text" | undefined {
  let afterRoot = false;
  for (const pending = steps.toReversed(); pending.length > 0;) {
    const step = pending.pop()!;
    if (typeof step === "string" || step.kind === "url") return afterRoot ? ROOT_LEAD : "text";
    if (step.kind === "root") afterRoot = true;
    else if (step.kind === "value") {
      const value = valueOf(step.name, scope);
      const isBased = isUrl(value) || afterRoot && kindOf(textOfValue(value)) === "relative";
      if (value !== "") return { value, key: step.name.key, post: scope.post, isBased };
    } else if (!isWanted(step, scope)) continue;
    else if (isOnce(step.inclusion)) {
      for (const inner of step.steps.toReversed()) pending.push(inner);
    } else {
      const [inner] = step.inclusion.repeat.by === "count" ? [scope] : scopesOf(step, scope);
      const lead = inner && leadOf(step.steps, inner);
      if (lead) return lead === "text" && afterRoot ? ROOT_LEAD : lead;
    }
  }
  return afterRoot ? ROOT_LEAD : undefined;
}

function expandUrl(step: UrlInstruction, scope: Scope): string {
  const { page, context: { rewriter, log } } = scope;
  const { steps, role } = step;
  const found = leadOf(steps, scope);
  const { value, key, post, isBased } = typeof found === "object" ? found : NO_LEAD;
  const isJustValue = steps.length === 1 && (steps[0] as ValueInstruction).kind === "value";
  const written = isJustValue ? escaped(value, step.escaping) : expand(steps, scope);
  let url = isUrl(value) ? written : rewriter.inFile(written, page.path, role, log, isBased);
  if (isModule(role) && isBased && !/^\.{0,2}\//.test(url)) url = "./" + url;
  url = rewriter.finish(url, page.path, role);

  // The rewriter has traced an image's value to where it was written.
  if (log.links && !(isUrl(value) && key.includes("image"))) {
    const isPosts = post && Object.hasOwn(post.document.values, key);
    const origin = isPosts
      ? { file: post.document.source, field: key }
      : { location: step.location };
    log.links.push({ url, role, origin });
  }
  return url;
}

function isWanted({ inclusion: { condition } }: BlockInstruction, scope: Scope): boolean {
  return !condition || !!textOfValue(valueOf(condition, scope)) === condition.wanted;
}

function scopesOf({ inclusion }: BlockInstruction, scope: Scope): Scope[] {
  const { repeat } = inclusion;
  // Spelt out, since spreading the scope is slow and there is one for every item.
  const { context, page, post, inItem, tagged, shownOnPage } = scope;
  if (repeat.by !== "items") {
    return (post?.tags ?? []).map((tag) => {
      return {
        context,
        page,
        post,
        inItem,
        tagged: { tag, category: post!.category },
        shownOnPage,
      };
    });
  }
  const posts = inclusion === page.paginated && !inItem
    ? page.list!.posts
    : selectPosts(repeat.selection, repeat.count ?? 1, post);
  for (const item of posts) context.log.items.add(item);
  return posts.map((item) => ({ context, page, post: item, inItem: true, tagged, shownOnPage }));
}

function checkSize(length: number, block: BlockInstruction): void {
  if (length > LIMITS.page) throw new Failure([pageTooLarge(block.inclusion.location())]);
}

// Joining and repeating only link strings together, so a size is known before it takes any memory.
function expandBlock(block: BlockInstruction, scope: Scope): string {
  const { repeat } = block.inclusion;
  const separator = expand(block.separator, scope);
  if (repeat.by === "count") {
    if (repeat.count === 0) return "";
    const once = expand(block.steps, scope);
    checkSize((once.length + separator.length) * repeat.count - separator.length, block);
    return (once + separator).repeat(repeat.count - 1) + once;
  }
  let text = "";
  for (const [index, inner] of scopesOf(block, scope).entries()) {
    text += (index > 0 ? separator : "") + expand(block.steps, inner);
    checkSize(text.length, block);
  }
  return text;
}

/** Whether a block shows the same posts in the same way whichever page it is on. */
function isSameOnEveryPage({ inclusion }: BlockInstruction, { page }: Scope): boolean {
  const { repeat, body } = inclusion;
  if (repeat.by !== "items" || repeat.selection.tagIndex !== undefined) return false;
  const { namesAnywhere, tallies } = readsOf(body);
  return inclusion !== page.paginated && tallies.length === 0 &&
    namesAnywhere.isDisjointFrom(OF_THE_PAGE);
}

function expand(steps: readonly Instruction[], scope: Scope): string {
  let text = "";
  // A partial that is only conditional is entered without a call, so that thousands can nest.
  const around: [steps: readonly Instruction[], index: number][] = [];
  for (let index = 0; index < steps.length || around.length > 0; index++) {
    const step = steps[index];
    if (step === undefined) [steps, index] = around.pop()!;
    else if (typeof step === "string") text += step;
    else if (step.kind === "value") text += escaped(valueOf(step.name, scope), step.escaping);
    else if (step.kind === "root") text += expandRoot(steps[index + 1], scope);
    else if (step.kind === "url") {
      const isFixed = step.steps.every((part) => typeof part === "string" || part.kind === "root");
      text += isFixed ? memoised(step, scope, (it) => expandUrl(step, it)) : expandUrl(step, scope);
    } else if (!isWanted(step, scope)) continue;
    else if (isOnce(step.inclusion)) {
      around.push([steps, index]);
      [steps, index] = [step.steps, -1];
    } else {
      text += isSameOnEveryPage(step, scope)
        ? memoised(step, scope, (inner) => expandBlock(step, inner))
        : expandBlock(step, scope);
    }
    if (text.length > LIMITS.page) throw new Failure([pageTooLarge()]);
  }
  return text;
}

/** Makes a page from the compiled form of its tree. */
export function expandPage(
  tree: Tree,
  program: readonly Instruction[],
  page: Page,
  context: RenderContext,
): string {
  const scope: Scope = {
    context,
    page,
    post: page.post,
    inItem: false,
    tagged: undefined,
    shownOnPage: undefined,
  };
  if (!readsOf(tree).tallies.some((tally) => tally.of === "extra")) return expand(program, scope);
  // `extra` counts the whole page wherever it stands, so a first pass finds the items.
  const log = emptyLogLike(context.log);
  expand(program, { ...scope, context: { ...context, log } });
  return expand(program, { ...scope, shownOnPage: log.items });
}
