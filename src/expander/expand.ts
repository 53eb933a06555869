import { Failure } from "../diagnostics.ts";
import { type Context, escapeFor } from "../html/escape.ts";
import { LIMITS } from "../limits.ts";
import { absorb, branch, type Trace } from "../links/trace.ts";
import { directoryOf, nameOf } from "../paths.ts";
import { kindOf, wayToRoot } from "../urls.ts";
import { selectPosts } from "./catalogue.ts";
import { pageTooLarge } from "./linker.ts";
import type { BlockStep, Step, UrlStep } from "./program.ts";
import { readsOf } from "./reads.ts";
import type { Page, Scope, Workbench } from "./scope.ts";
import type { Tree } from "./tree.ts";
import { OF_THE_PAGE, type Resolved, textOfValue, valueOf } from "./values.ts";

/** A step's last result. Pages come a directory at a time, so one is enough to keep. */
interface Memo {
  readonly where: string;
  readonly text: string;
  readonly trace: Trace;
}

const memos = new WeakMap<UrlStep | BlockStep, Memo>();

/** Hosts serve this page at any depth, so no relative way leads from it to the root. */
const isNotFoundPage = (page: Page): boolean => nameOf(page.path) === "404.html";
const isUrl = (value: Resolved): boolean => typeof value !== "string" && value.is === "url";

function escaped(value: Resolved, context: Context): string {
  return escapeFor(context, textOfValue(value), typeof value !== "string" && value.is === "html");
}

/** Runs a step whose result is the same on all the pages of a directory. */
function memoised(step: UrlStep | BlockStep, scope: Scope, make: (scope: Scope) => string): string {
  const { page, bench } = scope;
  const where = isNotFoundPage(page) ? page.path : directoryOf(page.path);
  let memo = memos.get(step);
  if (memo?.where !== where) {
    const trace = branch(bench.trace);
    memos.set(step, memo = { where, trace, text: make({ ...scope, bench: { ...bench, trace } }) });
  }
  absorb(bench.trace, memo.trace);
  return memo.text;
}

/** The path tag, which depends on what follows it. */
function expandRoot(next: Step | undefined, scope: Scope): string {
  const value = typeof next === "object" && next.kind === "value" && valueOf(next.name, scope);
  if (value && (isUrl(value) || kindOf(textOfValue(value)) !== "relative")) return "";
  const { page, bench } = scope;
  const way = isNotFoundPage(page) ? bench.site.address.base : wayToRoot(page.path);
  const after = typeof next === "string" ? next : next === undefined || value === "" ? "" : "more";
  if (after.startsWith("/")) return way.slice(0, -1) || ".";
  return way || (/^(?:$|[\s"'`#?)<>])/.test(after) ? "./" : "");
}

function expandUrl(step: UrlStep, scope: Scope): string {
  const { page, bench: { rewriter, trace }, post } = scope;
  const { steps } = step;
  const first = typeof steps[0] === "string" ? undefined : steps[0];
  const second = typeof steps[1] === "string" ? undefined : steps[1];
  const lead = first?.kind === "root" && second?.kind === "value" ? second : first;
  const value = lead?.kind === "value" ? valueOf(lead.name, scope) : "";
  const isJustValue = steps.length === 1 && lead?.kind === "value";
  const written = isJustValue ? escaped(value, step.context) : expand(steps, scope);
  // An included partial may start with a URL value too, and then its text is all there is to go by.
  const hasBase = isUrl(value) || lead?.kind === "root" ||
    lead?.kind === "block" && written.startsWith(scope.bench.site.address.base);
  let url = isUrl(value) ? written : rewriter.inFile(written, page.path, step.role, trace, hasBase);
  const isModule = step.role === "import" || step.role === "mapped";
  if (isModule && first?.kind === "root" && !/^\.{0,2}\//.test(url)) url = "./" + url;

  const key = lead?.kind === "value" && value !== "" ? lead.name.key : "";
  // The rewriter has traced an image's value to where it was written.
  if (trace.links && !(isUrl(value) && key.includes("image"))) {
    const isPosts = post && Object.hasOwn(post.document.values, key);
    const origin = isPosts ? { file: post.document.source, key } : { place: step.place };
    trace.links.push({ url, role: step.role, origin });
  }
  return url;
}

function scopesOf({ inclusion }: BlockStep, scope: Scope): Scope[] {
  const { repeat } = inclusion;
  // Spelt out, since spreading the scope is slow and there is one for every item.
  const { bench, page, post, inItem, tagged, shownOnPage } = scope;
  if (repeat.by !== "items") {
    return (post?.tags ?? []).map((tag) => {
      return { bench, page, post, inItem, tagged: { tag, category: post!.category }, shownOnPage };
    });
  }
  const posts = inclusion === page.paginated && !inItem
    ? page.list!.posts
    : selectPosts(repeat.selection, repeat.count ?? 1, post);
  for (const item of posts) bench.trace.items.add(item);
  return posts.map((item) => ({ bench, page, post: item, inItem: true, tagged, shownOnPage }));
}

function checkSize(length: number, block: BlockStep): void {
  if (length > LIMITS.page) throw new Failure([pageTooLarge(block.inclusion.place())]);
}

// Joining and repeating only link strings together, so a size is known before it takes any memory.
function expandBlock(block: BlockStep, scope: Scope): string {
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
function isSameOnEveryPage({ inclusion }: BlockStep, { page }: Scope): boolean {
  const { repeat, body } = inclusion;
  if (repeat.by !== "items" || repeat.selection.tagIndex !== undefined) return false;
  const { keysAnywhere, tallies } = readsOf(body);
  return inclusion !== page.paginated && tallies.length === 0 &&
    keysAnywhere.isDisjointFrom(OF_THE_PAGE);
}

function expand(steps: readonly Step[], scope: Scope): string {
  let text = "";
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (typeof step === "string") text += step;
    else if (step.kind === "value") text += escaped(valueOf(step.name, scope), step.context);
    else if (step.kind === "root") text += expandRoot(steps[index + 1], scope);
    else if (step.kind === "url") {
      const isFixed = step.steps.every((part) => typeof part === "string" || part.kind === "root");
      text += isFixed ? memoised(step, scope, (it) => expandUrl(step, it)) : expandUrl(step, scope);
    } else {
      const { condition } = step.inclusion;
      if (condition && !!textOfValue(valueOf(condition, scope)) !== condition.wanted) continue;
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
  program: readonly Step[],
  page: Page,
  bench: Workbench,
): string {
  const scope: Scope = {
    bench,
    page,
    post: page.post,
    inItem: false,
    tagged: undefined,
    shownOnPage: undefined,
  };
  if (!readsOf(tree).tallies.some((tally) => tally.of === "extra")) return expand(program, scope);
  // `extra` counts the whole page wherever it stands, so a first pass finds the items.
  const trace = branch(bench.trace);
  expand(program, { ...scope, bench: { ...bench, trace } });
  return expand(program, { ...scope, shownOnPage: trace.items });
}
