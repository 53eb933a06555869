// The blocks between lines of colons, such as `:::tip`, which most applications give to Markdown.
import type { Body } from "../bodies/body.ts";
import { argumentsOf, replaceTags, wordsOf } from "../bodies/tags.ts";
import { convertCall } from "../partials/calls.ts";

const CONTAINER =
  /(?<=^[ \t]*)(?:(?<closer>:{2,})(?=[ \t]*$)|(?::{3,} *|::)(?<name>[A-Za-z][\w-]*))(?<rest>.*)/gm;

/** Makes a call of each block in Markdown whose code is marked. */
export function convertContainers(text: string, body: Body): string {
  return replaceTags(text, CONTAINER, (tag) => {
    const { label, attributes = "" } = /^\[?(?<label>.*?)\]?\s*(?:\{(?<attributes>.*)\})?$/
      .exec(tag.rest)!.groups!;
    const args = argumentsOf(wordsOf(attributes));
    if (label) args.set("title", label);
    return convertCall(tag, args, body);
  });
}
