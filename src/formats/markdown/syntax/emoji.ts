import { nameToEmoji } from "gemoji";
import { getOwn } from "../../../base/collections.ts";
import type { Extension } from "../extension.ts";
import { replaceText } from "../tree.ts";
import { walkProse } from "./prose.ts";

/** One name or several in a row, but none inside `std::thread::sleep`, `10:30:00` or a path. */
const RUNS = /(?<![\p{sc=Latin}\d:/])(?::[a-z\d_+-]+:)+(?![\p{sc=Latin}\d:/])/gu;
const NAMES = /:(?<name>[^:]+):/g;

function withEmoji(text: string): string {
  return text.replace(
    RUNS,
    (run) => run.replace(NAMES, (typed, name) => getOwn(nameToEmoji, name) ?? typed),
  );
}

/** `:bread:` and GitHub's other names for emoji. */
export function extension(): Extension {
  return {
    transform({ tokens }) {
      walkProse(tokens, (pieces) => {
        for (const { token, text } of pieces) {
          if (token && text.includes(":")) replaceText(token, withEmoji(text));
        }
      });
    },
  };
}
