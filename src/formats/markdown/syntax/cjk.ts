// Markdown finds the ends of emphasis and of addresses by the spaces round them. Chinese and
// Japanese have none, and Korean has none before a word's ending.
import markedCjkFriendly from "marked-cjk-friendly";
import { addressEndingAt, type Extension } from "../extension.ts";

const PUNCTUATION = "、。，．：；！？（）［］「」『』【】〈〉《》〔〕“”‘’…";

/** A bare address ends at the punctuation of the sentence that it stands in. */
const ADDRESS = addressEndingAt(PUNCTUATION);

/** Lets emphasis start and end at punctuation, as in `**「重要」**です`, and ends addresses there. */
export function extension(): Extension {
  const { emStrong, del } = markedCjkFriendly().tokenizer!;
  return {
    inlines: [ADDRESS],
    tokenizer: {
      del,
      emStrong(source, ...context) {
        // An underscore that touches a letter is part of a name, in any script.
        return source[0] === "*" ? emStrong!.call(this, source, ...context) : false;
      },
    },
  };
}
