import { caseFold } from "../base/paths.ts";
import type { Category, Site } from "../loader/site.ts";
import type { Catalogue } from "./catalogue.ts";
import { YEARS } from "./groups.ts";
import type { Groups, LoopSource } from "./tree.ts";

/** What a template is being linked for. */
export interface Surroundings {
  readonly site: Site;
  readonly catalogue: Catalogue;
  /** The category that the page is made for. */
  readonly category?: Category;
  /** For a page or list made from data, the name of its rows: `data.people`. */
  readonly rows?: string;
  readonly isList: boolean;
  readonly canBePaged?: boolean;
}

/** Posts or rows of data by their name. An empty name stands for those of the page or list. */
export function namedSource(name: string, where: Surroundings): LoopSource | undefined {
  const selection = where.catalogue.select(name, where.category);
  if (selection) return { kind: "posts", selection };
  const dataName = caseFold(name || (where.rows ?? ""));
  return where.catalogue.data(dataName) &&
    { kind: "list", subject: { name: dataName, isData: true } };
}

function groupsSource(
  name: string,
  { site, catalogue, category }: Surroundings,
): Groups | undefined {
  const [, type, field] = /^(.+)\.([^.]+)$/.exec(name) ?? [];
  if (!type) return undefined;
  const isOwn = type === "items" && !catalogue.has(type);
  const selection = catalogue.select(isOwn ? "" : type, category);
  if (!selection || selection.tagIndex !== undefined) return undefined;
  const key = caseFold(field);
  return field === YEARS || site.tagFields.has(key)
    ? { kind: "groups", selection, key }
    : undefined;
}

/**
 * What the name after `each` stands for, where `groups` is the loop over tags, years or sections
 * around it. It gives nothing for a name that can only be a list in some value.
 */
export function eachSource(
  name: string,
  where: Surroundings,
  groups: Groups | "in values" | undefined,
): LoopSource | undefined {
  if (name === "items" && groups === "in values") return undefined;
  if (name === "items" && typeof groups === "object") {
    return { kind: "posts of a group", of: groups };
  }
  if (name === "items" && where.isList) return namedSource("", where);
  // A directory such as `content/tags/` must not take the post's own tags away.
  if (where.site.tagFields.has(caseFold(name))) return undefined;
  return namedSource(name, where) ?? groupsSource(name, where);
}
