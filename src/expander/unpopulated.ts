import type { Site, Template } from "../loader/site.ts";
import { itemName } from "../loader/template_names.ts";
import type { Token } from "./directives.ts";
import type { Linker } from "./linker.ts";

/** A file being written out, and how often it was asked for. */
interface Frame {
  readonly tokens: Iterator<Token, undefined>;
  readonly count: number;
  text: string;
}

/**
 * A page or list template for `-E`: plain partials set in, and every other directive as it stands.
 * The template must have linked without an error, which rules out cycles and excess.
 */
export function unpopulated(template: Template, site: Site, linker: Linker): string {
  const open = (file: Template, count: number): Frame => {
    return { tokens: linker.tokensOf(file).values(), count, text: "" };
  };
  // A stack of its own, since partials may nest deeper than calls can.
  const frames = [open(template, 1)];
  for (;;) {
    const frame = frames.at(-1)!;
    const { value: token } = frame.tokens.next();
    if (!token) {
      frames.pop();
      if (frames.length === 0) return frame.text;
      frames.at(-1)!.text += frame.text.repeat(frame.count).replace(/\n$/, "");
      continue;
    }
    if (token.kind === "include" && !token.condition && !itemName(token.name)) {
      const { name, count = 1 } = token;
      const partial = site.partials.get(name);
      if (partial && typeof count === "number") {
        frames.push(open(partial(), count));
        continue;
      }
    }
    frame.text += token.kind === "text" && token.escaped ? "\\" + token.text : token.text;
  }
}
