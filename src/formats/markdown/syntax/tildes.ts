import { Tokenizer } from "marked";
import type { Extension } from "../extension.ts";

const BEFORE_A_PHRASE = /^$|[\s\p{Ps}\p{Pi}"'*_>]/u;
const AFTER_A_PHRASE = /^$|[\s\p{P}<]/u;

/** A single `~` strikes only whole words through, since it also means "to": `10~15 min`. */
export function extension(): Extension {
  return {
    tokenizer: {
      del(source, masked, previous) {
        if (source[0] !== "~" || source[1] === "~") return false;
        if (!BEFORE_A_PHRASE.test(previous ?? "")) return undefined;
        const token = Tokenizer.prototype.del.call(this, source, masked, previous);
        return token && AFTER_A_PHRASE.test(source.charAt(token.raw.length)) ? token : undefined;
      },
    },
  };
}
