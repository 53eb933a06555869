import type { Site, Template } from "../loader/site.ts";
import { itemName } from "../loader/template_names.ts";
import { parseDirectives, type Token } from "./directives.ts";
import { syntaxOf } from "./inclusions.ts";

/** A file being written out, and how often it was asked for. */
interface Level {
  readonly tokens: Iterator<Token, undefined>;
  /** The partials that it has a closer for. */
  readonly wrappers: ReadonlySet<string>;
  readonly count: number;
  text: string;
}

/**
 * A page or list template for `-E`: plain partials set in, and every other directive as it stands.
 * The template must have linked without an error, which rules out cycles and excess.
 */
export function unpopulated(template: Template, site: Site): string {
  const syntax = syntaxOf(site);
  function open(file: Template, count: number): Level {
    const tokens = parseDirectives(file.text, syntax, file.omitted);
    const wrappers = new Set(tokens.flatMap((token) => token.kind === "closer" ? token.name : []));
    return { tokens: tokens.values(), wrappers, count, text: "" };
  }

  // A stack of its own, since partials may nest deeper than calls can.
  const levels = [open(template, 1)];
  for (;;) {
    const level = levels.at(-1)!;
    const { value: token } = level.tokens.next();
    if (!token) {
      levels.pop();
      if (levels.length === 0) return level.text;
      levels.at(-1)!.text += level.text.repeat(level.count).replace(/\n$/, "");
      continue;
    }
    if (token.kind === "partial") {
      const { name, count = 1, condition, args } = token;
      const partial = site.partials.get(name);
      const isPlain = !condition && !args && !itemName(name) && !level.wrappers.has(name);
      if (isPlain && partial && typeof count === "number") {
        levels.push(open(partial(), count));
        continue;
      }
    }
    level.text += token.kind === "text" && token.escaped ? "\\" + token.text : token.text;
  }
}
