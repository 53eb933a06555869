import { parse, TomlError } from "smol-toml";
import { BlockError, Fields, flattenInto } from "./fields.ts";

// Strings and comments are matched only to be stepped over.
const STRING_OR_COMMENT =
  /"""(?:\\[^]|[^\\])*?(?:"{3,5}|\\?$)|'''[^]*?(?:'{3,5}|$)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?|#.*/;
const NUMBER_OR_DATE = /([=,[]\s*)([+-]?\d[\w:.+-]*(?: \d[\w:.+-]*)?)(?=[ \t]*(?:[,\]}#\n]|$))/;
const TOKEN = new RegExp(`${STRING_OR_COMMENT.source}|${NUMBER_OR_DATE.source}|\u00a0`, "g");

/**
 * Reads TOML front matter. Numbers and dates stay as typed, and a pasted no-break space is a space.
 */
export function readToml(block: string): Fields {
  const quoted = block.replace(TOKEN, (token: string, before?: string, bare?: string) => {
    if (bare) return `${before!.replaceAll("\u00a0", " ")}"${bare}"`;
    return token === "\u00a0" ? " " : token;
  });
  const fields = new Fields();
  try {
    flattenInto(fields, parse(quoted));
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    const reason = thrown.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const hint = 'between +++ lines, write key = "value"; between --- lines, key: value';
    throw new BlockError(reason, thrown.line - 1, hint);
  }
  return fields;
}
