// The starter's own words, such as "Archive", in the language of an imported site.
import { join } from "node:path";
import { entryAt } from "../../base/disk.ts";
import { parse } from "../old/data.ts";

const STARTER = join(import.meta.dirname!, "..", "..", "..", "starter");

/** The text of `words.yaml` in a language such as `pt-BR`, if the starter has it in that one. */
export function translationOf(language = ""): string | undefined {
  const code = language.toLowerCase().replace(/^zh[-_](?:tw|hk|mo|hant).*/, "zh-hant");
  const path = [code, code.split(/[-_]/)[0]].filter((it) => /^[a-z-]+$/.test(it))
    .map((it) => join(STARTER, "translations", `${it}.yaml`)).find((it) => entryAt(it));
  return path && Deno.readTextFileSync(path);
}

/** The words in a language, or else in English. */
export function wordsIn(language: string | undefined): unknown {
  const text = translationOf(language) ??
    Deno.readTextFileSync(join(STARTER, "data", "words.yaml"));
  return parse(text, "yaml");
}
