// CommonMark lets tabs separate the parts of a link definition, but marked takes only spaces.
import { Tokenizer } from "marked";
import { memoise } from "../../../base/collections.ts";
import type { Extension } from "../extension.ts";

/** marked's pattern for a definition, in which each run of spaces may have tabs too. */
const withTabs = memoise((pattern: RegExp) =>
  new RegExp(pattern.source.replace(/ (?=[*+])/g, "[ \\t]"), pattern.flags)
);

/** Reads link definitions that have tabs in them. */
export function extension(): Extension {
  return {
    tokenizer: {
      def(source) {
        const { rules } = this;
        if (!withTabs(rules.block.def).test(source)) return undefined;
        // The rules are shared by every lexer, so a tokenizer of its own gets the changed one.
        const tokenizer = new Tokenizer(this.options);
        tokenizer.rules = { ...rules, block: { ...rules.block, def: withTabs(rules.block.def) } };
        return tokenizer.def(source);
      },
    },
  };
}
