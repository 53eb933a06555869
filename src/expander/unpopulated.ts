import type { Site, Template } from "../loader/site.ts";
import { itemName } from "../loader/template_names.ts";
import type { Linker } from "./linker.ts";

/**
 * A page or list template for `-E`: plain partials set in, and every other directive as it stands.
 * The template must have linked without an error, which rules out cycles and excess.
 */
export function unpopulated(template: Template, site: Site, linker: Linker): string {
  let text = "";
  for (const piece of linker.piecesOf(template)) {
    if (piece.kind === "include" && !piece.condition && !itemName(piece.name)) {
      const { name, count = 1 } = piece;
      const partial = site.partials.get(name);
      if (partial && typeof count === "number") {
        text += unpopulated(partial(), site, linker).repeat(count).replace(/\n$/, "");
        continue;
      }
    }
    text += piece.kind === "text" && piece.escaped ? "\\" + piece.text : piece.text;
  }
  return text;
}
