import { type Diagnostic, error, quote, warning } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import type { Decoded } from "./decode.ts";
import { listOf, textOf } from "./document.ts";
import { locateField, readFrontMatter } from "./front_matter.ts";
import type { CategoryInfo } from "./site.ts";

/** Reads an `_index.md`. */
export async function readCategoryInfo(
  source: Decoded,
): Promise<{ info: CategoryInfo; groups: string[]; diagnostics: Diagnostic[] }> {
  const { fields, diagnostics } = await readFrontMatter(source);
  diagnostics.push(...source.warnings);
  const text = (field: string): string | undefined => textOf(fields.get(field)) || undefined;

  const written = text("sort");
  const [, field, direction] = /^(\S+)(?:\s+(asc|desc))?$/.exec(caseFold(written ?? "")) ?? [];
  if (written && !field) {
    diagnostics.push(error(`cannot sort by ${quote(written)}`, {
      ...locateField(source, "sort"),
      hint: 'give a key, then asc or desc: "sort: title asc"',
    }));
  }
  if (readBoolean(text("draft") ?? "")) {
    diagnostics.push(warning("a category cannot be a draft, so its posts are published", {
      ...locateField(source, "draft"),
      hint: "mark each post as a draft, or move the posts into a directory named _drafts",
    }));
  }
  const descending = direction ? direction === "desc" : field === "date";
  return {
    info: {
      source: source.path,
      title: text("title"),
      description: text("description"),
      sort: field ? { field, descending } : undefined,
    },
    groups: listOf(fields.get("groups")),
    diagnostics,
  };
}
