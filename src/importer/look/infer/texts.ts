// Explains the texts that the pages have in one place: as fixed words, as values, or as both.
import { byFrequency, memoise, sum } from "../../../base/collections.ts";
import { CODE, directive, namesIn, ROOT } from "../nodes.ts";
import { conditionFor } from "./conditions.ts";
import type { Context } from "./context.ts";
import { OPENING, readingsOf } from "./readings.ts";
import type { Explained, Place, Seen } from "./scope.ts";
import { asCover, asKey, withSharedParts } from "./unexplained.ts";

/** Attributes that hold words or an address, and so may be a value even if no page differs. */
const MAY_HOLD_VALUE =
  /^(?:href|title|alt|aria-label|datetime|content|data-[\w-]*(?:url|title|text))$/;

/** Values that an address holds only as a slug or a part of a pattern, which tino cannot give. */
const NOT_IN_ADDRESSES = /^(?:list-title|tag-name|tag-count|category-title|title|\w+-n|index)$/;
const LONGEST = 20_000;

const isCode = ({ element, attribute }: Place): boolean => !attribute && CODE.test(element.name);

/** The reading that most pages have, and the pages that do not have it. */
function vote(all: readonly Seen<string[]>[]): { text: string; rest: Seen<string[]>[] } {
  const votes = byFrequency(all.flatMap(({ it }) => it));
  const winners = votes.filter(([, count]) => count === votes[0][1]).map(([text]) => text);
  const rank = (text: string): number => sum(all.map(({ it }) => Math.max(0, it.indexOf(text))));
  const text = winners.slice(0, 50).reduce((a, b) => rank(b) < rank(a) ? b : a);
  return { text, rest: all.filter(({ it }) => !it.includes(text)) };
}

/**
 * Tells whether a part of the texts can be taken for a value. Where the pages differ, they prove
 * it. Where they do not, it may be there by chance.
 */
function valueTest(
  seen: readonly Seen<string>[],
  place: Place,
): (words: string, part: string) => boolean {
  const [{ it: text, scope: { loop, post, list, isSiteWide } }] = seen;
  const isSame = seen.every(({ it }) => it === text);
  const isTitle = place.element.name === "title";
  const isOfDesign = isSame && isSiteWide;
  const varies = memoise((words: string): boolean => {
    const values = seen.map(({ scope }) => scope.values.find(([name]) => name === words)?.[1]);
    return values.some((it) => it === undefined || it !== values[0]);
  });
  return (words, part) => {
    if (text.startsWith(ROOT) && NOT_IN_ADDRESSES.test(words)) return false;
    if (words.endsWith("url)") && !place.attribute && !isCode(place)) return false;
    if (words === "tag-count") return place.attribute !== "style" && (!isSame || !place.attribute);
    if (words.startsWith("site.")) return !isCode(place) && (part === text || isTitle);
    if (/^\d+$/.test(part) && /\.total$|^each /.test(words)) {
      // A small number that every page has may be chance, unless it is beside a term's name.
      const isOfTerm = words === "items.total" && !!list?.term && text.includes(list.term.name);
      const isCount = !isSame || isOfTerm || +part > 4 && text.length < 40;
      return !place.attribute && !isCode(place) && isCount;
    }
    if (!isSame && varies(words)) return true;
    if (isOfDesign) return false;
    if (/^(?:reading-time|body\(word)/.test(words)) return true;
    if (isCode(place)) {
      return /^(?:title|href)/.test(words) && /[A-Z /]/.test(part) &&
        new RegExp(`["']${RegExp.escape(part)}["']`).test(text);
    }
    if (/^(?:this|last)-n$/.test(words) && /^\D*\d+\D{1,6}\d+\D*$/.test(text)) {
      return !place.attribute;
    }
    if (/^(?:\w+-n|index|category-title)$/.test(words)) return !!loop && part === text;
    return part === text || part.length > 5 || isTitle || !!loop && !post;
  };
}

/** Two readings that together explain the pages, with the condition that chooses between them. */
function eitherOr(all: readonly Seen<string[]>[]): Explained | undefined {
  const { text, rest } = vote(all);
  const second = vote(rest);
  if (second.rest.length > rest.length / 3) return undefined;
  const firsts = all.filter((it) => !rest.includes(it)).map(({ scope }) => scope);
  const others = rest.filter((it) => !second.rest.includes(it)).map(({ scope }) => scope);
  const inverse = conditionFor(others, firsts, namesIn(second.text));
  const when = conditionFor(firsts, others, namesIn(text));
  const asksForOwn = namesIn(text).some((name) => when?.startsWith("if") && when.endsWith(name));
  if (inverse?.startsWith("if") && !asksForOwn) {
    return { text: second.text, when: inverse, otherwise: text };
  }
  return when ? { text, when, otherwise: second.text } : undefined;
}

function choose(
  all: readonly Seen<string[]>[],
  place: Place,
  context: Context,
): Explained | undefined {
  const { text, rest } = vote(all);
  const both = rest.length === 0 ? { text } : place.attribute !== "id" && eitherOr(all);
  if (both) return both;
  const share = 1 - rest.length / all.length;
  const hasValue = text.includes("\x01") && all.length - rest.length > 1;
  if (share >= (hasValue ? 0.5 : 0.95) || isCode(place) && share > 0.5) return { text };
  return asCover(all, place, context) ?? withSharedParts(all, place) ??
    (isCode(place) ? undefined : asKey(all, place, context)) ??
    (share > 0.5 || hasValue ? { text } : undefined);
}

/** What a template must say to give each page its text. It gives nothing if nothing would. */
export function explain(
  seen: readonly Seen<string>[],
  place: Place,
  context: Context,
): Explained | undefined {
  const { element, attribute, label = "" } = place;
  const [[usual, count]] = byFrequency(seen.map(({ it }) => it));
  const isFixed = attribute ? !MAY_HOLD_VALUE.test(attribute) : isCode(place) && count > 1;
  if (count === seen.length && isFixed) return { text: usual };
  if (usual.length > LONGEST) return count > seen.length / 2 ? { text: usual } : undefined;

  const setting = {
    language: context.known.language,
    label: `${label} ${element.attributes.get("class") ?? ""}`,
    allows: valueTest(seen, place),
    hasOpening: !attribute && !isCode(place),
  };
  const all = seen.map(({ it, scope }) => ({ it: readingsOf(it, scope, setting), scope }));
  const chosen = choose(all, place, context);

  const lengths = seen.filter((_, at) => all[at].it.includes(OPENING)).map(({ it }) => it.length);
  const length = Math.ceil(lengths.sort((a, b) => a - b)[lengths.length >> 1] / 10) * 10;
  const cut = (text: string): string =>
    text.replace(OPENING, directive(`body(untitled max=${length})`));
  return chosen &&
    { ...chosen, text: cut(chosen.text), otherwise: chosen.otherwise && cut(chosen.otherwise) };
}
