import { parse, TomlError } from "smol-toml";
import { type Data, toData } from "../formats/data/data.ts";
import { BlockError, Fields, flattenInto } from "./fields.ts";

// Strings and comments are matched only to be stepped over.
const STRING_OR_COMMENT =
  /"""(?:\\[^]|[^\\])*?(?:"{3,5}|\\?$)|'''[^]*?(?:'{3,5}|$)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?|#.*/;
const NUMBER_OR_DATE = /([=,[]\s*)([+-]?\d[\w:.+-]*(?: \d[\w:.+-]*)?)(?=[ \t]*(?:[,\]}#\n]|$))/;
const TOKEN = new RegExp(`${STRING_OR_COMMENT.source}|${NUMBER_OR_DATE.source}|\u00a0`, "g");

/** Numbers and dates stay as typed, and a pasted no-break space is a space. */
function parseToml(block: string, hint: string): object {
  const quoted = block.replace(TOKEN, (token: string, before?: string, bare?: string) => {
    if (bare) return `${before!.replaceAll("\u00a0", " ")}"${bare}"`;
    return token === "\u00a0" ? " " : token;
  });
  try {
    return parse(quoted);
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    const reason = thrown.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw new BlockError(reason, thrown.line - 1, hint);
  }
}

/** Reads TOML front matter. */
export function readToml(block: string): Fields {
  const fields = new Fields();
  const hint = 'between +++ lines, write key = "value"; between --- lines, key: value';
  flattenInto(fields, parseToml(block, hint));
  return fields;
}

/** Reads a TOML data file. */
export function readTomlData(text: string): Data {
  return toData(parseToml(text, 'write each entry as key = "value"'));
}
