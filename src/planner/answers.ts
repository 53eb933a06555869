// Joins all that can answer a lookup, so that a build can tell whether an output is out of date.
import { getOrInsert, getOwn } from "../base/collections.ts";
import { digestOf } from "../base/digest.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import { splitSubject } from "../expander/lookups.ts";
import type { PageSubject } from "../expander/site_values.ts";
import { linkAnswers } from "../links/lookups.ts";
import type { Lookup } from "../links/render_log.ts";
import type { RouteTable } from "../links/route_table.ts";
import type { FeatureHooks } from "./feature.ts";
import type { LinkedCall, PagePlanner } from "./pages.ts";

/** Gives the digest of one lookup's answer, for the page that asks. */
type Answerer = string | ((page: PageSubject) => string);

interface AnswerList {
  readonly shared: string;
  readonly own: readonly Exclude<Answerer, string>[];
}

const memberDigests = new WeakMap<object, string>();

/**
 * Thousands of pages may share an answer, and it may list thousands of posts, so it is kept short.
 */
function shortDigestOf(answer: unknown): string {
  const digest = digestOf(answer);
  return digest.length > 2 * HASH_LENGTH ? hash(digest) : digest;
}

/** Each page has its own list of tags, but the members of those lists are shared. */
function digestOfOwn(answer: unknown): string {
  if (!Array.isArray(answer)) return digestOf(answer);
  let digest = "[";
  for (const member of answer) {
    digest += typeof member === "object"
      ? getOrInsert(memberDigests, member, shortDigestOf)
      : digestOf(member);
  }
  return digest + "]";
}

/** Today's answers to the lookups that the outputs of one edition have recorded. */
export class Answers {
  private readonly ofSite: Readonly<Record<string, (subject: string) => unknown>>;
  private readonly known = new Map<Lookup, Answerer>();
  /** Thousands of pages may have recorded one list of lookups. */
  private lists = new WeakMap<readonly Lookup[], AnswerList>();

  constructor(readonly pages: PagePlanner, routes: RouteTable, features: readonly FeatureHooks[]) {
    this.ofSite = Object.assign({
      ...pages.lookups.ofSite,
      ...linkAnswers(routes, pages.site.language),
      // The subject is the partial's name and the source of the post that calls it.
      partial: (subject: string) => this.calledPartial(...splitSubject(subject)),
    }, ...features.map(({ lookups }) => lookups));
  }

  /** A partial that the post with some source calls. Nothing if there is no such post. */
  calledPartial(name: string, source: string): LinkedCall | undefined {
    const post = this.pages.lookups.postAt(source);
    return post && this.pages.calledPartial(name, post.category);
  }

  /** A text that changes whenever one of the answers does. */
  digest(lookups: readonly Lookup[], page: PageSubject = {}): string {
    const { shared, own } = getOrInsert(this.lists, lookups, this.sortOut);
    let digest = shared;
    for (const answer of own) digest += answer(page);
    return digest;
  }

  /** Drops the answers that it has remembered, since a feature has changed some. */
  forget(): void {
    this.known.clear();
    this.lists = new WeakMap();
  }

  /** Parts the answers that are the same for every page from those that are each page's own. */
  private readonly sortOut = (lookups: readonly Lookup[]): AnswerList => {
    const answers = lookups.map((lookup) => getOrInsert(this.known, lookup, this.answererOf));
    return {
      shared: answers.filter((answer) => typeof answer === "string").join(""),
      own: answers.filter((answer) => typeof answer !== "string"),
    };
  };

  private readonly answererOf = (lookup: Lookup): Answerer => {
    const [kind, subject] = splitSubject(lookup);
    const { ofPage } = this.pages.lookups;
    const answerFor = getOwn(ofPage, kind);
    if (answerFor) return (page) => digestOfOwn(answerFor(subject, page));
    // A feature that has been turned off answers nothing.
    return shortDigestOf(this.ofSite[kind]?.(subject));
  };
}
