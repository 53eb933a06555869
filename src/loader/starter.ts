// The starter blog's folder and its translations, which `--init` and `--import` both draw on.
import { join } from "node:path";
import { memoise } from "../base/collections.ts";
import { entryAt } from "../base/disk.ts";

/** The folder of the starter's files. */
export const STARTER = join(import.meta.dirname!, "..", "..", "starter");

/**
 * The text of the starter's `words.yaml` in a language such as `pt-BR`. It is in English if the
 * starter has no translation.
 */
export const starterWords = memoise((language: string | undefined) => {
  const code = (language ?? "").toLowerCase().replace(/^zh[-_](?:tw|hk|mo|hant).*/, "zh-hant");
  const path = [code, code.split(/[-_]/)[0]].filter((it) => /^[a-z-]+$/.test(it))
    .map((it) => join(STARTER, "translations", `${it}.yaml`)).find((it) => entryAt(it));
  const text = Deno.readTextFileSync(path ?? join(STARTER, "data", "words.yaml"));
  return { text, isTranslated: path !== undefined };
});

/** One of those words, such as `archive`. It must be written without quotes. */
export function starterWord(key: string, language: string | undefined): string {
  return new RegExp(`^${key}: (.*)`, "m").exec(starterWords(language).text)![1];
}
