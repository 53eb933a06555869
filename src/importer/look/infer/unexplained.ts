// What becomes of texts that vary, where no known value gives them. Each page comes with all the
// readings of its text, from the one with the most values to the text as it stood.
import { diffArrays } from "diff";
import { byFrequency, commonest, shareOf } from "../../../base/collections.ts";
import { DIRECTIVE, directive, ROOT } from "../nodes.ts";
import type { Context } from "./context.ts";
import type { Explained, Place, Seen } from "./scope.ts";

type Readings = readonly Seen<readonly string[]>[];

const WORD = /\x01[^\x02]*\x02|[\p{L}\p{N}]+(?:[-:.]\d+)*|\s+|[^]/gu;
const CODE_WORD = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x01[^\x02]*\x02|\w+|\s+|[^]/g;

/** The title of a page whose old one tino cannot give. */
const PLAIN_TITLE = [
  directive("if heading"),
  directive("heading"),
  " · ",
  directive("/if"),
  directive("site.title"),
].join("");

/** A script in which the strings that differ from page to page are empty, so that it still runs. */
function blanked(texts: readonly string[]): string {
  const all = texts.map((text) => [...text.match(CODE_WORD) ?? []]);
  const model = all.reduce((a, b) => b.length < a.length ? b : a);
  const counts = model.map(() => 0);
  for (const words of all) {
    const changes = diffArrays(model, words, { maxEditLength: 600 }) ?? [];
    const kept = changes.filter(({ added }) => !added)
      .flatMap(({ value, removed }) => value.map(() => !removed));
    for (const [at, isKept] of kept.entries()) counts[at] += Number(isKept);
  }
  return model.map((word, at) => {
    const isOwn = counts[at] <= all.length * 0.6 && /^["'][^\x01]+$/.test(word);
    return isOwn ? word[0] + word[0] : word;
  }).join("");
}

/** What is of use in a text without the parts that vary, where that is known for its place. */
export function withSharedParts(
  all: Readings,
  { element, attribute }: Place,
): Explained | undefined {
  const texts = all.map(({ it }) => it[0]);
  if (!attribute && element.name === "script") return { text: blanked(texts) };
  if (!attribute && element.name === "title") return { text: PLAIN_TITLE };
  if (attribute === "datetime" && all[0].scope.post) return { text: directive("date(rfc3339)") };
  if (attribute === "style" && !texts[0].includes("url(")) {
    // A cloud of tags has a size or a colour for each. Here they all get the most usual.
    const declarations = all.flatMap(({ it }) => it.at(-1)!.split(";")).filter((it) =>
      it.includes(":")
    );
    const usual = [...Map.groupBy(declarations, (it) => it.split(":")[0].trim()).values()]
      .filter(({ length }) => length > all.length / 2).map((it) => commonest(it));
    return usual.length > 0 ? { text: usual.join(";") } : undefined;
  }
  if (attribute !== "href" || !/\?.*\x01/.test(texts[0])) return undefined;
  // A link for sharing the page works without the parameters that cannot be explained.
  const [address, ...parameters] = texts[0].split(/[?&]/);
  const isUsual = (part: string): boolean =>
    shareOf(texts, (it) => it.split(/[?&]/).includes(part)) > 0.5;
  return isUsual(address)
    ? { text: `${address}?${parameters.filter(isUsual).join("&")}` }
    : undefined;
}

/** What stands before and after a picture's address, if the texts have one. */
function aroundPicture(
  texts: readonly string[],
  { attribute }: Place,
): [string, string] | undefined {
  if (attribute !== "style") return attribute === "src" ? ["", ""] : undefined;
  const frame = commonest(texts.map((text) => text.replace(/(url\(["']?)[^"'()]+/, "$1\0")));
  return frame?.includes("\0") ? frame.split("\0") as [string, string] : undefined;
}

/** The words that most texts start with and end with. What varies lies between. */
function aroundWords(texts: readonly string[]): [string, string] {
  const shared = (lists: string[][]): string[] => {
    const words: string[] = [];
    for (let left = lists;;) {
      const [[word, count]] = byFrequency(left.map((it) => it[words.length]));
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

/** For each page, the reading whose directives most other pages can have too. */
function likeliest(all: Readings): string[] {
  const formOf = (text: string): string => text.match(DIRECTIVE)?.join("") ?? "";
  const form = commonest(all.flatMap(({ it }) => [...new Set(it.map(formOf))].filter(Boolean)));
  return all.map(({ it }) => it.find((text) => formOf(text) === form) ?? it[0]);
}

/** The text that several posts share, as they would a theme's default. */
function defaultOf(texts: readonly Seen<string>[], share: number): string | undefined {
  const byPost = new Map(texts.map(({ it, scope }) => [scope.post, it]));
  const [usual, count] = byFrequency(byPost.values())[0] ?? [];
  return count > 1 && count >= byPost.size * share ? usual : undefined;
}

/** Whether an address is that of the post's `image`, or of a copy of it in another size. */
function showsCover({ it: address, scope: { post } }: Seen<string>): boolean {
  const stem = /([^/]+?)(?:\.\w+)?(?:[?#].*)?$/.exec(post?.document.values.image ?? "")?.[1];
  const path = address.replaceAll(ROOT, "/");
  return !!stem && [stem, encodeURI(stem)].some((it) => path.includes(`/${it}`));
}

/** The post's `image`, if that is what the pages show. */
export function asCover(all: Readings, place: Place, context: Context): Explained | undefined {
  const texts = all.map(({ it, scope }) => ({ it: it.at(-1)!, scope }));
  const frame = aroundPicture(texts.map(({ it }) => it), place);
  if (!frame || shareOf(texts, showsCover) <= 0.3) return undefined;
  const bare = texts.filter(({ scope }) => !scope.facts.has("image"));
  const otherwise = defaultOf(bare, 0) ?? context.siteWide.bannerFor(place);
  // Only where posts have covers as a rule may the first picture of the text stand in for one.
  const isRule = shareOf(context.known.posts, (it) => it.document.values.image) > 0.8;
  const name = isRule ? "image" : "cover-image";
  return { text: frame.join(directive(name)), when: otherwise && `if ${name}`, otherwise };
}

/** A new key of the posts, if the texts are words, links or pictures that each post has. */
export function asKey(all: Readings, place: Place, context: Context): Explained | undefined {
  const { attribute, element } = place;
  const picture = aroundPicture(all.map(({ it }) => it.at(-1)!), place);
  const isLink = attribute === "href" && element.name === "a" && all[0].it[0][0] !== "#";
  if (!all[0].scope.post || attribute && !picture && !isLink) return undefined;
  const [start, end] = picture ?? (isLink ? ["", ""] : aroundWords(likeliest(all)));

  const values = all.flatMap(({ it, scope }) => {
    const value = it.filter((text) => text.startsWith(start) && text.endsWith(end))
      .map((text) => text.slice(start.length, text.length - end.length))
      .find((text) => !text.includes("\x01"));
    return value ? [{ it: value, scope }] : [];
  });
  // A word or two beside a date is its time of day.
  if (/\x01(?:date|updated)/.test(start) && values.every(({ it }) => it.length < 9)) {
    return { text: (start + end).trim() };
  }
  const usual = defaultOf(values, picture ? 0.1 : 0.3);
  const name = context.keys.add(values, place, usual);
  if (!name) return usual ? { text: start + usual + end } : undefined;
  const text = start + (isLink ? ROOT : "") + directive(name) + end;
  const otherwise = usual ? start + usual + end : context.siteWide.bannerFor(place);
  return { text, when: otherwise && `if ${name}`, otherwise };
}
