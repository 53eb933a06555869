// What one post adds to the index.
import type { Passage } from "./browser/format.js";
import { normalize } from "./browser/words.js";
import type { TermCounter } from "./term_counter.ts";
import type { BodyText } from "./text.ts";

/** What the index has of a post beside its body. */
export interface PostHead {
  /** From the site's root, without a slash at its start. */
  readonly url: string;
  readonly title: string;
  readonly tags: readonly string[];
}

/** A post, ready to be indexed. It depends on no other post. */
export interface IndexEntry {
  /** Its text in parts, each the JSON of a `Passage`. There is always at least one. */
  readonly passages: readonly Uint8Array[];
  /** Its number of words. */
  readonly length: number;
  /**
   * Two numbers for each of its terms: the term's number in the vocabulary, and its packed `Usage`.
   */
  readonly uses: Int32Array;
  readonly partials: readonly string[];
}

/** The most text in one passage. It holds most posts whole, and compresses to about 3 kB. */
const PASSAGE_BYTES = 8000;
/** A word in a heading or a tag counts as this many extra uses in the text. */
const HEADING_WEIGHT = 3;
const TAG_WEIGHT = 14;

const ENCODER = new TextEncoder();
const passageBuffer = new Uint8Array(PASSAGE_BYTES);

/** Cuts a text at line ends, or in a very long line between words. */
function passagesOf(text: string): string[] {
  const passages = [];
  for (;;) {
    if (text.length * 3 <= PASSAGE_BYTES) return [...passages, text];
    const fits = ENCODER.encodeInto(text, passageBuffer).read;
    if (fits === text.length) return [...passages, text];
    const ends = ["\n", " ", "。"].map((mark) => text.lastIndexOf(mark, fits - 1) + 1);
    const end = ends.find((it) => it > fits / 2) ?? fits;
    passages.push(text.slice(0, end).trimEnd());
    text = text.slice(end);
  }
}

/** Makes the entry of a post. Its terms are numbered by the counter's vocabulary. */
export function entryOf(head: PostHead, body: BodyText, counter: TermCounter): IndexEntry {
  const { url, tags } = head;
  const { headings, partials } = body;
  const title = normalize(head.title);
  const passages = passagesOf(body.text);
  let length = 0;
  for (const [number, passage] of passages.entries()) length += counter.add(passage, 1, number);
  counter.add(headings, HEADING_WEIGHT, 0);
  counter.add(normalize(tags.join("\n")), TAG_WEIGHT, 0);
  const fileOf = (text: string): Uint8Array =>
    ENCODER.encode(JSON.stringify({ url, title, text } satisfies Passage));
  return { passages: passages.map(fileOf), length, uses: counter.finish(title), partials };
}
