import { starterWords } from "../../loader/starter.ts";
import { parse } from "../old/data.ts";

/** The starter's words in a language, or else in English. */
export function wordsIn(language: string | undefined): unknown {
  return parse(starterWords(language).text, "yaml");
}
