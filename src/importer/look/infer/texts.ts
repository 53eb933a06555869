// Explains the texts that the pages have in one place: as fixed words, as values, or as both.
import { diffArrays } from "diff";
import { memoise } from "../../../base/collections.ts";
import { commonest, DIRECTIVE, directive, type Node, ROOT, shareOf } from "../nodes.ts";
import type { Inference } from "./inference.ts";
import { OPENING, readingsOf } from "./readings.ts";
import { conditionFor, type Seen } from "./scope.ts";

/** An element's text, or one of its attributes. */
export interface Place {
  readonly element: Node;
  readonly attribute?: string;
  /** The words before the element. */
  readonly label?: string;
}

/** A text with directives. With a block's opening in `when`, the other pages get `otherwise`. */
export interface Explained {
  readonly text: string;
  readonly when?: string;
  readonly otherwise?: string;
}

/** Attributes that hold words or an address, and so may be a value even if no page differs. */
const TELLING = /^(?:href|title|alt|aria-label|datetime|content|data-[\w-]*(?:url|title|text))$/;
const WORD = /\x01[^\x02]*\x02|[\p{L}\p{N}]+|\s+|[^]/gu;
const CODE_WORD = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x01[^\x02]*\x02|\w+|\s+|[^]/g;
const LONGEST = 20_000;

/** The names of the values that a text shows. */
export function namesIn(text: string): string[] {
  return Array.from(text.matchAll(DIRECTIVE), ([, words]) => words.replace(/\(.*/s, ""));
}

/** The readings that most pages have, and the pages that have none such. */
function vote(all: readonly Seen<string[]>[]): { text: string; rest: Seen<string[]>[] } {
  const weights = all.flatMap(({ it }) => it);
  const [, most] = commonest(weights);
  const counts = Map.groupBy(weights, (it) => it);
  const winners = [...counts].filter(([, votes]) => votes.length === most).map(([text]) => text);
  const rank = (text: string): number =>
    all.reduce((sum, { it }) => sum + Math.max(0, it.indexOf(text)), 0);
  const text = winners.slice(0, 50).reduce((a, b) => rank(b) < rank(a) ? b : a);
  return { text, rest: all.filter(({ it }) => !it.includes(text)) };
}

/** For each word of `model`, whether it is in most of the other texts too. */
function sharedWords(model: readonly string[], texts: readonly string[][]): boolean[] {
  const counts = model.map(() => 0);
  for (const words of texts) {
    let at = 0;
    for (
      const { added, removed, count } of diffArrays([...model], words, { maxEditLength: 600 }) ?? []
    ) {
      if (added) continue;
      if (!removed) { for (let it = at; it < at + count; it++) counts[it]++; }
      at += count;
    }
  }
  return counts.map((count) => count > texts.length * 0.6);
}

/** A script keeps its form, so that it still runs, but no page's own strings. */
function blanked(texts: readonly string[]): string {
  const all = texts.map((text) => text.match(CODE_WORD) ?? []);
  const model = all.toSorted((a, b) => a.length - b.length)[0];
  const isShared = sharedWords(model, all);
  return model.map((word, at) =>
    isShared[at] || !/^["']./.test(word) || word.includes("\x01") ? word : word[0] + word[0]
  ).join("");
}

/** The words that most texts start with and end with. What varies lies between. */
function frameOf(texts: readonly string[], isAddress: boolean): [string, string] {
  if (isAddress) {
    const [frame] = commonest(texts.map((text) => text.replace(/(url\(["']?)[^"'()]+/, "$1\0")));
    return frame!.includes("\0") ? frame!.split("\0") as [string, string] : ["", ""];
  }
  const shared = (lists: string[][]): string[] => {
    const words: string[] = [];
    for (let left = lists;;) {
      const [word, count] = commonest(left.map((it) => it[words.length]));
      if (word === undefined || count < Math.max(2, lists.length * 0.85)) return words;
      left = left.filter((it) => it[words.length] === word);
      words.push(word);
    }
  };
  const all = texts.map((text) => [...text.match(WORD) ?? []]);
  const start = shared(all);
  const end = shared(all.map((it) => it.slice(start.length).reverse())).reverse();
  return [start.join(""), end.join("").replace(/^[.!?…。]+$/, "")];
}

/** What varies in no known way becomes a key of the posts, if it is something that readers see. */
function asKey(all: readonly Seen<string[]>[], place: Place, inference: Inference) {
  const { attribute, element } = place;
  const isAddress = attribute !== undefined;
  const texts = all.map(({ it }) => isAddress ? it.at(-1)! : it[0]);
  const [start, end] = frameOf(texts, isAddress);
  const isPicture = attribute === "style" ? start !== "" : attribute === "src";
  const isLink = attribute === "href" && element.name === "a" && texts[0][0] !== "#";
  if (isAddress && !isPicture && !isLink) return undefined;

  const values = all.flatMap(({ it, scope }) => {
    const text = it.find((one) =>
      one.startsWith(start) && one.endsWith(end) &&
      !one.slice(start.length, one.length - end.length).includes("\x01")
    );
    const value = text?.slice(start.length, text.length - end.length);
    return value ? [{ it: value, scope }] : [];
  });
  const [usual, count] = commonest(values.map(({ it }) => it));
  const isUsual = count > 1 && count >= values.length * 0.3;
  const name = inference.keys.add(values, place, isUsual ? usual : undefined);
  if (!name) return isUsual ? { text: start + usual + end } : undefined;
  const text = start + (isLink ? ROOT : "") + directive(name) + end;
  const otherwise = isUsual ? start + usual + end : inference.frontPageHas(place);
  return { text, when: otherwise && `if ${name}`, otherwise };
}

/** What a template must say to give each page its text. It gives nothing if nothing would. */
export function explain(
  seen: readonly Seen<string>[],
  place: Place,
  inference: Inference,
): Explained | undefined {
  const { element, attribute, label = "" } = place;
  const [usual, count] = commonest(seen.map(({ it }) => it));
  const isSame = count === seen.length;
  const isCode = !attribute && /^(?:script|style)$/.test(element.name);
  const { loop, post } = seen[0].scope;
  if (isSame && (isCode && seen.length > 1 || attribute && !TELLING.test(attribute))) {
    return { text: usual! };
  }
  if (usual!.length > LONGEST) return count > seen.length / 2 ? { text: usual! } : undefined;

  // Where no page differs, a value that turns up may be there by chance.
  const isOfDesign = isSame && !loop && inference.isOnEveryPage(place, usual!);
  const varies = memoise((words: string): boolean => {
    const values = seen.map(({ scope }) => scope.values.find(([name]) => name === words)?.[1]);
    return values.some((it) => it === undefined || it !== values[0]);
  });
  const allows = (words: string, part: string): boolean => {
    // A name within a local address is there as a slug, which tino has no value for.
    if (
      usual!.startsWith(ROOT) &&
      /^(?:list-title|tag-name|category-title|title|\w+-n|index)$/.test(words)
    ) return false;
    if (words.startsWith("site.")) return !isCode && (part === usual || element.name === "title");
    if (/^\d+$/.test(part) && /\.total$|^each /.test(words)) {
      return !attribute && !isCode && (!isSame || +part > 4 && usual!.length < 40);
    }
    if (!isSame && varies(words)) return true;
    if (isOfDesign) return false;
    if (/^(?:\w+-n|index|category-title)$/.test(words)) return !!loop && part === usual;
    return part === usual || part.length > 5 || element.name === "title" || !!loop && !post;
  };
  const setting = {
    language: inference.known.language,
    label: `${label} ${element.attributes.get("class") ?? ""}`,
    allows,
    hasOpening: !attribute,
  };
  const all = seen.map(({ it, scope }) => ({ it: readingsOf(it, scope, setting), scope }));

  const lengths = seen.filter((_, at) => all[at].it.includes(OPENING)).map(({ it }) => it.length);
  const length = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  const finished = (text: string): string =>
    text.replace(OPENING, directive(`body(untitled max=${Math.ceil(length / 10) * 10})`));

  const { text, rest } = vote(all);
  if (rest.length === 0) return { text: finished(text) };
  const second = vote(rest);
  if (second.rest.length <= rest.length / 3) {
    const others = rest.filter((it) => !second.rest.includes(it)).map(({ scope }) => scope);
    const firsts = all.filter((it) => !rest.includes(it)).map(({ scope }) => scope);
    const [when, unless] = [
      conditionFor(firsts, others, namesIn(text)),
      conditionFor(others, firsts, namesIn(second.text)),
    ];
    const [a, b] = [finished(text), finished(second.text)];
    if (unless?.startsWith("if")) return { text: b, when: unless, otherwise: a };
    if (when) return { text: a, when, otherwise: b };
  }

  const share = 1 - rest.length / all.length;
  const hasValue = text.includes("\x01") && all.length - rest.length > 1;
  if (share >= (hasValue ? 0.5 : 0.95)) return { text: finished(text) };
  if (isCode) {
    if (share > 0.5) return { text };
    return element.name === "script" ? { text: blanked(all.map(({ it }) => it[0])) } : undefined;
  }
  if (attribute === "datetime" && post) return { text: directive("date(rfc3339)") };
  const isCover = attribute === "src" || attribute === "style" && usual!.includes("url(");
  if (isCover && shareOf(seen, ({ it, scope }) => showsCover(it, scope)) > 0.3) {
    const [start, end] = frameOf(seen.map(({ it }) => it), true);
    const bare = new Map(
      seen.filter(({ scope }) => !scope.facts.has("image")).map((
        { it, scope },
      ) => [scope.post, it]),
    );
    const [fallback, uses] = commonest(bare.values());
    const otherwise = uses > 1 ? fallback : inference.frontPageHas(place);
    // Only where posts have covers as a rule may the first picture of the text stand in for one.
    const isRule = shareOf(inference.known.posts, (it) => it.document.values.image) > 0.8;
    const name = isRule ? "image" : "cover-image";
    return { text: start + directive(name) + end, when: otherwise && `if ${name}`, otherwise };
  }
  if (attribute === "href" && /\?.*\x01/.test(all[0].it[0])) {
    // A link for sharing the page works without the parameters that cannot be explained.
    const [address, ...parameters] = all[0].it[0].split(/[?&]/);
    const isUsual = (part: string): boolean =>
      shareOf(all, ({ it }) => it[0].split(/[?&]/).includes(part)) > 0.5;
    if (isUsual(address)) return { text: `${address}?${parameters.filter(isUsual).join("&")}` };
  }
  const key = post && asKey(all, place, inference);
  if (key) return key;
  if (share > 0.5 || hasValue) return { text: finished(text) };
  return undefined;
}

/** Whether an address is that of the post's `image`, or of a copy of it in another size. */
function showsCover(address: string, { post }: Seen["scope"]): boolean {
  const stem = /([^/]+?)(?:\.\w+)?(?:[?#].*)?$/.exec(post?.document.values.image ?? "")?.[1];
  return !!stem &&
    [stem, encodeURI(stem)].some((it) => address.includes(`/${it}`) || address.includes(ROOT + it));
}
