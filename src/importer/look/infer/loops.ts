// The kinds of loop that old pages have, and what each goes through.
import { byFrequency, memoise, shareOf } from "../../../base/collections.ts";
import type { Known, Post, Term } from "../known.ts";
import {
  descendants,
  isElement,
  lettersOf,
  linksOf,
  type Node,
  node,
  wordsIn,
  wordsOf,
} from "../nodes.ts";
import type { Context } from "./context.ts";
import { fold, type Kind, type Lists, longest, type Loop, ownersOf, type Run } from "./fold.ts";
import { labelsIn, namesPeriod, pageNumberOf, periodOf } from "./runs.ts";

/** Stands for the loop over a list's own posts, until its source and its count are known. */
export const OWN_POSTS = "each @";

/** The opening of the loop over a list's page numbers. */
export const PAGE_NUMBERS = "each page-numbers";

const pathsOf = (run: Run<Post>): string => ownersOf(run).map(({ path }) => path).join();

/** Whether some posts are the list's own, and not those of a sidebar that other pages have too. */
function isOwnList(runs: readonly Run<Post>[], context: Context): boolean {
  const shown = new Set(runs.map(pathsOf));
  if (runs.length > 2 && shown.size === 1) return false;
  const fitsTerm = (run: Run<Post>): boolean => {
    const term = run.scope.list?.term;
    return !term || shareOf(ownersOf(run), (post) => post.terms.includes(term)) > 0.5;
  };
  if (shareOf(runs, fitsTerm) < 0.5) return false;
  return runs.some(({ it: { nodes, spans: [{ start, end }] }, scope }) =>
    scope.list && !nodes.slice(start, end).every((it) => context.siteWide.hasNode(it))
  );
}

/** Whether the front page, or a sidebar, sets the newest post apart from the others. */
function isNewestAlone(runs: readonly Run<Post>[], { posts }: Known): boolean {
  const [{ it: { nodes, spans }, scope }] = runs;
  return !scope.loop && (scope.url === "/" || runs.length > 2) &&
    !/^(?:body|main)$/.test(nodes[spans[0].start].name) &&
    runs.every((run) => ownersOf(run)[0] === posts[0] && run.scope.prev !== posts[0].page.url);
}

/**
 * Whether the runs are the entries of lists whose terms each have one post. Nothing repeats on such
 * a page, so only its tag can show which element is the entry.
 */
function areOnlyEntries(runs: readonly Run<Post>[], { postsIn, siteWide }: Context): boolean {
  const isRow = (it: Node): boolean => /^(?:li|tr)$/.test(it.name) && postsIn(it).length > 0;
  return runs.every(({ it: { nodes, spans: [{ owner, start }] }, scope: { list, loop } }) => {
    const entry = nodes[start];
    const isEntry = isRow(entry) || entry.name === "article" && !descendants([entry]).some(isRow);
    const [only, other] = list?.term?.posts ?? [];
    return !loop && only === owner && !other && isEntry && !siteWide.hasNode(entry);
  });
}

function posts(context: Context): Kind<Post> {
  const { known, postsIn } = context;
  const { all, main } = known.project.types;
  return {
    ownerOf: (it) => postsIn(it).length === 1 ? postsIn(it)[0] : undefined,
    isGap: (between) => between.length <= 12 && between.every((it) => it.name !== "#loop"),
    subjectOf: (post) => ({ post }),
    sourceOf(runs) {
      const count = longest(runs);
      if (count < 2 && areOnlyEntries(runs, context)) return OWN_POSTS;
      if (count < 2) return isNewestAlone(runs, known) ? `each ${main} 1` : undefined;
      if (runs[0].scope.loop === "groups") return "each items";
      if (isOwnList(runs, context)) return OWN_POSTS;
      const areNeighbours = (run: Run<Post>): boolean =>
        ownersOf(run).some(({ page }) => [run.scope.prev, run.scope.next].includes(page.url));
      if (count === 2 && shareOf(runs, areNeighbours) > 0.7) return undefined;
      const [[, times]] = byFrequency(runs.map(pathsOf));
      const areNewestOf = (posts: readonly Post[]): boolean =>
        shareOf(runs.flatMap(ownersOf), (post) => posts.slice(0, count + 2).includes(post)) >= 0.6;
      const section = known.project.layout.sections.find(({ name }) =>
        areNewestOf(known.postsOf(name))
      );
      const source = areNewestOf(known.posts) ? main : section?.directory;
      if (source) return `each ${source} ${count}`;
      // The same few posts on every page were chosen by the author.
      return times > runs.length / 2 || !runs[0].scope.post
        ? undefined
        : `each ${all}.tag0 ${count}`;
    },
  };
}

/** Posts under a heading for each year or month. */
function periods(unit: "year" | "month", context: Context): Kind<string> {
  const { known, postsIn } = context;
  const postsOf = (nodes: readonly Node[]): Post[] => [...new Set(nodes.flatMap(postsIn))];
  return {
    ownerOf(it, { list }) {
      const found = new Set(list ? postsIn(it).map((post) => periodOf(post, unit)) : []);
      return found.size === 1 ? [...found][0] : undefined;
    },
    isGap: (between) => between.length <= 6,
    subjectOf: (_, nodes) => ({ group: postsOf(nodes) }),
    sourceOf(runs) {
      const groups = runs.flatMap(({ it: { nodes, spans } }) =>
        spans.map(({ start, end }) => nodes.slice(start, end))
      ).filter((nodes) => postsOf(nodes).length > 1);
      const isLabelled = (nodes: readonly Node[]): boolean =>
        labelsIn(nodes, postsIn).filter((it) => namesPeriod(it, postsOf(nodes)[0], unit, known))
          .length === 1;
      if (longest(runs) < 2 || shareOf(groups, isLabelled) < 0.6) return undefined;
      return `${runs[0].scope.loop === "groups" ? "each items" : OWN_POSTS} by ${unit}`;
    },
  };
}

/** A sidebar's links to the years or months of the archive. */
function archiveLinks(unit: "year" | "month", { known, postsIn }: Context): Kind<Post[]> {
  const groups = [...Map.groupBy(known.posts, (post) => periodOf(post, unit)).values()];
  return {
    ownerOf(it) {
      if (linksOf(it).length !== 1 || postsIn(it).length > 0 || !/\d{4}/.test(wordsOf(it))) {
        return undefined;
      }
      const labels = labelsIn([it], postsIn);
      return groups.find(([post]) =>
        labels.some((text) =>
          text.includes(periodOf(post, "year")!) && namesPeriod(text, post, unit, known)
        )
      );
    },
    isGap: (between) => between.length <= 1,
    subjectOf: (group) => ({ group }),
    sourceOf: (runs) =>
      longest(runs) < 2 ? undefined : `each ${known.project.types.main} by ${unit}`,
  };
}

function terms({ known }: Context): Kind<Term> {
  return {
    ownerOf(it) {
      const links = new Set(linksOf(it));
      const term = links.size === 1 ? known.termAt([...links][0]) : undefined;
      const letters = term && lettersOf(wordsOf(it));
      const name = lettersOf(term?.name ?? "");
      return letters?.includes(name) && letters.length < name.length + 25 ? term : undefined;
    },
    isGap: (between, a, b) =>
      a.key === b.key && between.length <= 3 && wordsIn(between).length <= 5 &&
      between.every((it) => linksOf(it).length === 0),
    keyOf: ({ key }) => key,
    subjectOf: (term) => ({ term }),
    sourceOf(runs) {
      const count = longest(runs);
      const shown = ownersOf(runs.find((run) => run.it.spans.length === count)!);
      const { key } = shown[0];
      const ownOf = ({ scope }: Run<Term>): Term[] =>
        scope.post?.terms.filter((it) => it.key === key) ?? [];
      if (shareOf(runs, (run) => ownersOf(run).every((it) => ownOf(run).includes(it))) >= 0.75) {
        const { nodes, spans } = runs[0].it;
        if (count === 1 && !nodes.slice(spans[0].start, spans[0].end).some(({ link }) => link)) {
          return undefined;
        }
        const isCut = shareOf(runs, (run) => ownOf(run).length > count) > 0.05;
        return `each ${key}${isCut ? ` ${count}` : ""}`;
      }
      const all = known.terms.filter((it) => it.key === key);
      const sizes = shown.map(({ posts }) => posts.length);
      const isByName = shown.every(({ name }, at) =>
        at === 0 || name.localeCompare(shown[at - 1].name, "en") >= 0
      );
      const isBySize = !isByName && sizes[0] > sizes.at(-1)! &&
        sizes.filter((size, at) => size > sizes[at - 1]).length <= count / 10;
      const isWhole = count >= all.length * 0.9;
      // A few tags in no order are a menu.
      if (count < 2 || !isWhole && count < (isBySize ? 5 : 10)) return undefined;
      const order = isBySize || !isWhole ? " sort tag-count desc" : "";
      return `each ${known.project.types.all}.${key}${isWhole ? "" : ` ${count}`}${order}`;
    },
  };
}

/** The entries of a list in a post's front matter, where they link to no list. */
function entries(): Kind<Term> {
  const entriesOf = memoise(({ document: { tags, lists } }: Post): Term[] =>
    Object.entries({ tags, ...lists }).filter(([key]) => !key.includes(".")).flatMap(([key, all]) =>
      all.flatMap((name) => typeof name === "string" ? { key, name, url: "", posts: [] } : [])
    )
  );
  return {
    ownerOf(it, { post }) {
      const letters = isElement(it) && lettersOf(wordsOf(it));
      return post && letters
        ? entriesOf(post).find(({ name }) => lettersOf(name) === letters)
        : undefined;
    },
    isGap: (between, a, b) =>
      a.key === b.key && between.length <= 2 && wordsIn(between).length <= 5,
    keyOf: ({ key }) => key,
    subjectOf: (term) => ({ term }),
    sourceOf: (runs) => longest(runs) > 1 ? `each ${ownersOf(runs[0])[0].key}` : undefined,
  };
}

/** The numbers of a list's pages, with the dots that stand for those left out. */
function foldNumbers(lists: Lists): Lists {
  const hasLink = lists.some(({ it, scope }) =>
    it.filter((one) => pageNumberOf(one, scope)).length > 1
  );
  return !hasLink ? lists : lists.map(({ it, scope }) => {
    const numbers = it.map((one) => pageNumberOf(one, scope));
    const [start, last] = [numbers.findIndex(Boolean), numbers.findLastIndex(Boolean)];
    if (start < 0) return { it, scope };
    const passes = it.slice(start, last + 1).map((one, at) => {
      const number = numbers[start + at];
      return { subject: number ? { number } : undefined, nodes: [one] };
    });
    const loop: Loop = { ...node("#loop", { text: PAGE_NUMBERS }), passes };
    return { it: it.toSpliced(start, passes.length, loop), scope };
  });
}

/** The lists, with one node in place of each run that a loop would give. */
export function foldLoops(lists: Lists, context: Context): Lists {
  const { loop } = lists[0].scope;
  const hasLinks = lists.some(({ it }) => it.some((one) => linksOf(one).length > 0));
  if (loop === "terms" || loop === "numbers") return lists;
  if (loop === "posts" || !hasLinks) return fold(fold(lists, terms(context)), entries());
  let folded = lists;
  for (const unit of ["year", "month"] as const) folded = fold(folded, periods(unit, context));
  folded = fold(fold(fold(folded, posts(context)), terms(context)), entries());
  if (loop) return folded;
  for (const unit of ["year", "month"] as const) {
    folded = fold(folded, archiveLinks(unit, context));
  }
  return foldNumbers(folded);
}
