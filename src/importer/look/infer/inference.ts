// Aligns the pages of one kind, and writes what they have in common as a template.
import { shareOf } from "../../../base/collections.ts";
import type { Keys } from "../keys.ts";
import type { Known, Post } from "../known.ts";
import {
  block,
  classesOf,
  descendants,
  identityOf,
  isElement,
  joinedBlocks,
  linksOf,
  type Node,
  UNSEEN,
  wordsOf,
} from "../nodes.ts";
import { spread } from "../samples.ts";
import { align } from "./align.ts";
import { attributesFor } from "./attributes.ts";
import type { Context } from "./context.ts";
import { foldExcerpts } from "./excerpts.ts";
import { guarded, namesShown, withFallbacks, within } from "./guards.ts";
import type { Loop } from "./fold.ts";
import { foldLoops, OWN_POSTS, PAGE_NUMBERS } from "./loops.ts";
import { ownPosts } from "./own_posts.ts";
import { pageNumbers } from "./page_numbers.ts";
import { postFinder, shapeOf } from "./runs.ts";
import { conditionFor } from "./conditions.ts";
import { passScope, type Scope, type Seen, sideOf } from "./scope.ts";
import type { SiteWide } from "./site_wide.ts";
import { explain } from "./texts.ts";

/** A loop is worked out from at most this many passes. */
const MOST_PASSES = 600;

/** What lies round a list of nodes. */
interface Around {
  readonly element?: Node;
  readonly label?: string;
  readonly link?: string;
}

/** An element as a style sheet would name it. */
function selectorOf(element: Node): string {
  const [id, [name]] = [element.attributes.get("id"), classesOf(element)];
  return element.name + (name ? `.${name}` : id ? `#${id}` : "");
}

/** Whether only some pages have a column, each with words of its own. */
function isOwn({ seen, without }: { seen: readonly Seen[]; without: readonly Scope[] }): boolean {
  return without.length > 0 && new Set(seen.map(({ it }) => wordsOf(it))).size > seen.length / 2 &&
    !descendants([seen[0].it]).some(({ name }) => name === "#slot" || name === "#loop");
}

/** Works out templates. */
export class Inference implements Context {
  /** The elements that varied in no known way, and are not in the templates. */
  readonly leftOut = new Set<string>();
  readonly postsIn: (node: Node) => readonly Post[];

  constructor(readonly known: Known, readonly keys: Keys, readonly siteWide: SiteWide) {
    this.postsIn = postFinder(known);
  }

  /** The template for some pages, from `<html>` down. */
  template(pages: readonly Seen[]): Node {
    return withFallbacks(this.element(pages, {}))[0];
  }

  /** The template for what each page has inside one element, or in each pass of a loop. */
  private children(lists: readonly Seen<readonly Node[]>[], around: Around = {}): Node[] {
    if (lists.length === 0) return [];
    const folded = foldLoops(foldExcerpts(lists), this);
    const wrappers = new Set(
      folded.flatMap(({ it, scope: { prev = "", next = "" } }) =>
        it.filter((one) => linksOf(one).includes(prev) && linksOf(one).includes(next)).map(shapeOf)
      ),
    );
    const roleOf = (it: Node, at: number): string | undefined =>
      wrappers.has(shapeOf(it)) ? undefined : sideOf(it, folded[at].scope);
    const columns = align(folded.map(({ it }) => it), roleOf)
      .map((column) => ({
        seen: column.flatMap((it, at) => it ? [{ it, scope: folded[at].scope }] : []),
        without: folded.filter((_, at) => !column[at]).map(({ scope }) => scope),
      }));
    const byShape = Map.groupBy(columns, ({ seen }) => shapeOf(seen[0].it));

    const nodes: Node[] = [];
    for (const [at, { seen, without }] of columns.entries()) {
      const alike = byShape.get(shapeOf(seen[0].it))!;
      // Comments under a post look like this: each page has its own, and its own number of them.
      if (isOwn({ seen, without }) && alike.filter(isOwn).length > 3) {
        this.leaveOut(seen[0].it, around);
        continue;
      }
      const label = at > 0 ? wordsOf(columns[at - 1].seen[0].it).slice(-20) : around.label;
      const made = this.column(seen, { ...around, label });
      nodes.push(...without.length > 0 ? this.optional(made, seen, without, around) : made);
    }
    // The `<hr>`s between parts that are now left out would follow one another.
    return joinedBlocks(nodes.filter((it, at) => it.name !== "hr" || nodes[at - 1]?.name !== "hr"));
  }

  private leaveOut(node: Node, { element }: Around): [] {
    const shown = isElement(node) ? node : element;
    const isSeen = wordsOf(node) !== "" ||
      descendants([node]).some(({ name }) => /^(?:img|script|iframe)$/.test(name));
    if (!shown || !isSeen) return [];
    const isNameless = selectorOf(shown) === shown.name && element && element !== shown;
    this.leftOut.add((isNameless ? `${selectorOf(element)} > ` : "") + selectorOf(shown));
    return [];
  }

  /** What only some pages have. */
  private optional(
    made: Node[],
    seen: readonly Seen[],
    without: readonly Scope[],
    around: Around,
  ): Node[] {
    if (made.length === 0) return [];
    const scopes = seen.map(({ scope }) => scope);
    const names = namesShown(made);
    const [first] = made;
    const isGuarded = made.length === 1 && first.name === "#block" &&
      /^(?:if|each) /.test(first.text) && !first.otherwise;
    const when = conditionFor(scopes, without, names);
    // If only one page has it, there is no way to tell the design from that page's own words.
    const hasFixedWords = descendants(made).some(({ name, text }) =>
      name === "#text" && /\p{L}{3}/u.test(text) && !text.includes("\x01")
    );
    if (
      seen.length === 1 && without.length > 3 && scopes[0].post && !scopes[0].loop && hasFixedWords
    ) {
      return this.leaveOut(seen[0].it, around);
    }
    if (isGuarded && !/ (?:items|page-numbers|\d)/.test(first.text)) return made;
    if (when) return [within(when, made)];
    if (seen.length >= without.length && seen.length > 1 || first.name === "#slot") return made;
    // A script or a style sheet that some posts needed does no harm to the others.
    if (UNSEEN.test(first.name)) {
      return seen.length > 1 && first.name !== "meta" ? made : this.leaveOut(first, around);
    }
    // The same value in another form comes from pages that an older design left behind.
    if (names.length > 0) return [];
    const isFixed = isElement(first) && wordsOf(first) !== "" &&
      identityOf(first) === identityOf(seen[0].it);
    const flag = new Set(scopes.map(({ post }) => post)).size > 1 && isFixed &&
      this.keys.addFlag(scopes, first);
    return flag ? [block(`if ${flag}`, made)] : this.leaveOut(seen[0].it, around);
  }

  private column(seen: readonly Seen[], around: Around): Node[] {
    const [{ it: first }] = seen;
    const isSpaced = shareOf(seen, ({ it }) => it.isSpaced) > 0.2;
    if (first.name === "#slot") return [first];
    if (first.name === "#loop") return this.loop(seen as Seen<Loop>[], around);
    if (first.name !== "#text") return this.element(seen, around, isSpaced);

    const place = { element: around.element ?? first, label: around.label };
    const explained = explain(seen.map(({ it, scope }) => ({ it: it.text, scope })), place, this);
    if (!explained) return this.leaveOut(first, around);
    const { text, when, otherwise } = explained;
    const of = (text: string): Node[] => [{ ...first, text, isSpaced }];
    return when ? [block(when, of(text), otherwise ? of(otherwise) : undefined)] : of(text);
  }

  private element(all: readonly Seen[], around: Around, isSpaced = false): Node[] {
    const [{ it: first }] = all;
    const isSame = all.every(({ it }) => identityOf(it) === identityOf(first));
    if (first.name === "svg" && isSame) return [{ ...first, isSpaced }];
    // What else a link to another post shows, such as that one's cover, is no key of this post.
    const isToOther = ({ it, scope: { post } }: Seen): boolean => {
      const [link, more] = new Set(linksOf(it));
      return !!post && !more && ![undefined, post].includes(this.known.postAt(link));
    };
    const { loop, isSiteWide } = all[0].scope;
    const changes = {
      ...shareOf(all, isToOther) > 0.7 ? { post: undefined } : {},
      ...!loop && !isSiteWide && this.siteWide.hasWordsOf(first) ? { isSiteWide: true } : {},
    };
    const seen = Object.keys(changes).length === 0
      ? all
      : all.map(({ it, scope }) => ({ it, scope: { ...scope, ...changes } }));

    const attributes = attributesFor(seen, this, around.link);
    if (!attributes) return this.leaveOut(first, around);
    const lists = seen.map(({ it, scope }) => ({ it: it.children, scope }));
    const children = this.children(lists, {
      element: first,
      label: around.label,
      link: first.link ?? around.link,
    });
    const hasLostAll = children.length === 0 && seen.every(({ it }) => wordsOf(it) !== "");
    if (hasLostAll && !attributes.has("id")) return [];
    const endsSpaced = shareOf(seen, ({ it }) => it.endsSpaced) > 0.5;
    const element = { ...first, attributes, children, isSpaced, endsSpaced, link: undefined };
    return [guarded(element, seen.map(({ scope }) => scope))];
  }

  private loop(seen: readonly Seen<Loop>[], around: Around): Node[] {
    const { text } = seen[0].it;
    if (text === PAGE_NUMBERS) {
      return pageNumbers(seen, this.known, (lists) => this.children(lists));
    }
    const words = text.startsWith(OWN_POSTS) ? text.replace("@", ownPosts(seen, this.known)) : text;
    const passes = seen.flatMap(({ it: { passes }, scope }) =>
      passes.map((pass, index) => ({ ...pass, scope, index, count: passes.length }))
    );
    const lists = spread(passes, MOST_PASSES).map(({ nodes, subject, scope, ...place }) => {
      return { it: nodes, scope: passScope(scope, subject!, place, this.known) };
    });
    const [first, ...rest] = this.children(lists, around);
    if (!first) return [];
    const isSpaced = first.isSpaced ||
      passes.some(({ index, nodes }) => index > 0 && nodes[0].isSpaced);
    const body = [{ ...first, isSpaced }, ...rest];
    // A sidebar links only to so many of the latest months.
    const isOfMonths = text === `each ${this.known.project.types.main} by month`;
    const isLatest = `if index <= ${Math.max(passes[0].count, 6)}`;
    return [block(words, isOfMonths ? [block(isLatest, body)] : body)];
  }
}
