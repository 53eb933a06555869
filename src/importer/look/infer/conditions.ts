// Finds the condition on which the old pages had something.
import type { Scope } from "./scope.ts";

/** Conditions that templates often ask, and which need less evidence than a key of one's own. */
const USUAL = /^(?:is-(?:first|last|current)|(?:prev|next)-url|last-n .*|pinned)$/;

/** What a design may well depend on, beside the keys that it shows. */
const OF_DESIGN = /^(?:toc|(?:cover-)?image|is-even|category-title .*)$/;

/** Any new post may have these keys, so only what shows their values may depend on them. */
const BY_CHANCE = /^(?:(?:page\.)?description|updated|author)$/;

/**
 * The opening of a block that shows something where the old pages had it, such as `if tags`.
 * `names` are those of the values that it shows.
 */
export function conditionFor(
  withIt: readonly Scope[],
  without: readonly Scope[],
  names: readonly string[] = [],
): string | undefined {
  const fewer = Math.min(withIt.length, without.length);
  const total = withIt.length + without.length;
  const facts = new Set([...withIt, ...without].flatMap(({ facts }) => [...facts]));
  let best: { words: string; cost: number } | undefined;
  for (const fact of facts) {
    const holding = (scopes: readonly Scope[]): number =>
      scopes.filter(({ facts }) => facts.has(fact)).length;
    const errors = withIt.length - holding(withIt) + holding(without);
    const isShown = names.includes(fact.replace(/^page\./, ""));
    const isUsual = USUAL.test(fact) &&
      (!withIt[0].post || !!withIt[0].loop || fewer > 1 || withIt.length > 1);
    if (!isShown && (!isUsual && fewer < 3 || BY_CHANCE.test(fact))) continue;
    for (const [word, wrong] of [["if", errors], ["unless", total - errors]] as const) {
      // A new post that lacks a key of the old theme is to look as most posts do.
      const isSafe = (word === "if") === (withIt.length < without.length);
      if (!isSafe && !isShown && !isUsual && !OF_DESIGN.test(fact)) continue;
      const cost = wrong - (isShown ? 0.5 : fact === "is-last" ? 0.3 : isUsual ? 0.2 : 0);
      if (wrong <= fewer / (isShown && word === "if" ? 2 : 5) && cost < (best?.cost ?? Infinity)) {
        best = { words: `${word} ${fact}`, cost };
      }
    }
  }
  return best?.words;
}
