// Folds what repeats on the pages into loops, and works out what each loop goes through.
import { memoise } from "../../../base/collections.ts";
import type { Post, Term } from "../known.ts";
import {
  commonest,
  isElement,
  lettersOf,
  linksOf,
  type Node,
  node,
  shareOf,
  wordsIn,
  wordsOf,
} from "../nodes.ts";
import type { Inference } from "./inference.ts";
import {
  labelsIn,
  namesPeriod,
  pageNumberOf,
  periodOf,
  runsIn,
  shapeOf,
  type Span,
  widen,
} from "./runs.ts";
import type { Scope, Seen, Subject } from "./scope.ts";

/** One page's passes through a loop. Its `text` opens the block, as in `each tags`. */
export interface Loop extends Node {
  readonly passes: readonly { readonly subject?: Subject; readonly nodes: readonly Node[] }[];
}

type Lists = readonly Seen<readonly Node[]>[];
type Run<T> = Seen<{ readonly nodes: readonly Node[]; readonly spans: Span<T>[] }>;

/** How to find one kind of loop. */
interface Kind<T> {
  readonly ownerOf: (node: Node, scope: Scope) => T | undefined;
  readonly isGap: (between: readonly Node[], a: T, b: T) => boolean;
  /** The loop's opening words, if these runs, which are in the same place on each page, are one. */
  readonly sourceOf: (runs: readonly Run<T>[]) => string | undefined;
  readonly subjectOf: (owner: T, nodes: readonly Node[]) => Subject;
  readonly keyOf?: (owner: T) => string;
}

/** Stands for the loop over a list's own posts, until its source and its count are known. */
export const OWN_POSTS = "each @";

/** The opening of the loop over a list's page numbers. */
export const PAGE_NUMBERS = "each page-numbers";

const ownersOf = <T>({ it }: Run<T>): T[] => it.spans.map(({ owner }) => owner);
const longest = <T>(runs: readonly Run<T>[]): number =>
  runs.reduce((most, { it }) => Math.max(most, it.spans.length), 0);

function fold<T>(lists: Lists, kind: Kind<T>): Lists {
  const runs = lists.flatMap(({ it: nodes, scope }) =>
    runsIn(nodes, (it) => kind.ownerOf(it, scope), kind.isGap)
      .map((spans): Run<T> => ({ it: { nodes, spans }, scope }))
  );
  const places = Map.groupBy(runs, ({ it: { nodes, spans: [{ start, owner }] } }) => {
    return `${kind.keyOf?.(owner)} ${nodes[start].name}`;
  });
  const loops = new Map<readonly Node[], { start: number; end: number; loop: Loop }[]>();
  for (const all of places.values()) {
    // A lone link beside a run of them is a run of one only if it has the same form.
    const shapes = new Set(
      all.flatMap(({ it: { nodes, spans } }) =>
        spans.length > 1 ? spans.map(({ start }) => shapeOf(nodes[start])) : []
      ),
    );
    const alike = all.filter(({ it: { nodes, spans } }) =>
      shapes.size === 0 || shapes.has(shapeOf(nodes[spans[0].start]))
    );
    const cores = alike.map(({ it }) => it.spans.map((span) => ({ ...span })));
    widen(alike);
    const text = kind.sourceOf(alike);
    for (const [at, { it: { nodes, spans } }] of text ? alike.entries() : []) {
      const passes = spans.map(({ owner, start, end }) => {
        return {
          subject: kind.subjectOf(owner, nodes.slice(start, end)),
          nodes: nodes.slice(start, end),
        };
      });
      const children = [nodes[cores[at][0].start]];
      const loop = { ...node("#loop", { text, children }), passes };
      loops.set(nodes, [...loops.get(nodes) ?? [], {
        start: spans[0].start,
        end: spans.at(-1)!.end,
        loop,
      }]);
    }
  }
  return lists.map(({ it, scope }) => {
    const nodes = [...it];
    let limit = nodes.length;
    for (const { start, end, loop } of loops.get(it)?.toSorted((a, b) => b.start - a.start) ?? []) {
      nodes.splice(start, Math.min(end, limit) - start, loop);
      limit = start;
    }
    return { it: nodes, scope };
  });
}

/** Whether some posts are the list's own, and not those of a sidebar that other pages have too. */
function isOwnList(runs: readonly Run<Post>[], inference: Inference): boolean {
  const shown = new Set(runs.map((run) => ownersOf(run).map(({ path }) => path).join()));
  if (runs.length > 2 && shown.size === 1) return false;
  const fitsTerm = (run: Run<Post>): boolean => {
    const term = run.scope.list?.term;
    return !term || shareOf(ownersOf(run), (post) => post.terms.includes(term)) > 0.5;
  };
  if (shareOf(runs, fitsTerm) < 0.5) return false;
  return runs.some(({ it: { nodes, spans: [{ start, end }] }, scope }) =>
    scope.list && !nodes.slice(start, end).every((it) => inference.siteWide.hasNode(it))
  );
}

function posts(inference: Inference): Kind<Post> {
  const { known, postsIn } = inference;
  const { all, main } = known.project.types;
  return {
    ownerOf: (it) => postsIn(it).length === 1 ? postsIn(it)[0] : undefined,
    isGap: (between) => between.length <= 12 && between.every((it) => it.name !== "#loop"),
    subjectOf: (post) => ({ post }),
    sourceOf(runs) {
      const count = longest(runs);
      if (count < 2) return undefined;
      if (runs[0].scope.loop === "groups") return "each items";
      if (isOwnList(runs, inference)) return OWN_POSTS;
      const areNeighbours = (run: Run<Post>): boolean =>
        ownersOf(run).some(({ page }) => [run.scope.prev, run.scope.next].includes(page.url));
      if (count === 2 && shareOf(runs, areNeighbours) > 0.7) return undefined;
      const [, times] = commonest(runs.map((run) => ownersOf(run).map(({ path }) => path).join()));
      const newest = known.posts.slice(0, count + 2);
      if (shareOf(runs.flatMap(ownersOf), (post) => newest.includes(post)) >= 0.6) {
        return `each ${main} ${count}`;
      }
      // The same few posts on every page were chosen by the author.
      return times > runs.length / 2 || !runs[0].scope.post
        ? undefined
        : `each ${all}.tag0 ${count}`;
    },
  };
}

/** Posts under a heading for each year or month. */
function periods(unit: "year" | "month", inference: Inference): Kind<string> {
  const { known, postsIn } = inference;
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
function archiveLinks(unit: "year" | "month", { known, postsIn }: Inference): Kind<Post[]> {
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

function terms({ known }: Inference): Kind<Term> {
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

/** The entries of a list in a post's front matter, where the page shows them with no list's link. */
function entries(): Kind<Term> {
  const entriesOf = memoise(({ document: { tags, lists } }: Post): Term[] =>
    Object.entries({ tags, ...lists }).flatMap(([key, all]) =>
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
export function foldLoops(lists: Lists, inference: Inference): Lists {
  const { loop } = lists[0].scope;
  const hasLinks = lists.some(({ it }) => it.some((one) => linksOf(one).length > 0));
  if (loop === "terms" || loop === "numbers") return lists;
  if (loop === "posts" || !hasLinks) return fold(fold(lists, terms(inference)), entries());
  let folded = lists;
  for (const unit of ["year", "month"] as const) folded = fold(folded, periods(unit, inference));
  folded = fold(fold(fold(folded, posts(inference)), terms(inference)), entries());
  if (loop) return folded;
  for (const unit of ["year", "month"] as const) {
    folded = fold(folded, archiveLinks(unit, inference));
  }
  return foldNumbers(folded);
}
