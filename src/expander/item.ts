// What names stand for, and what loops go through.
import { getOwn } from "../base/collections.ts";
import type { Origin } from "../links/render_log.ts";
import type { PostView } from "../loader/views.ts";

/** Text that needs less escaping than usual, or none. */
export class Marked {
  /** `html` is markup, `url` has its base already, and `encoded` is percent-encoded. */
  constructor(readonly is: "html" | "url" | "encoded", readonly text: string) {}
}

/** A list whose members are ready to be looped over, such as posts or sections. */
export class Items {
  constructor(readonly items: readonly Item[]) {}
}

/** Values by lower-case name. */
export interface ValueMap {
  readonly [name: string]: Value;
}

/** What a name stands for. Plain text is a string. */
export type Value = string | Marked | Items | readonly Value[] | ValueMap;

/** One thing that a loop goes through: a post, a row of data, a tag, a year or a page number. */
export interface Item {
  readonly post?: PostView;
  readonly values?: ValueMap;
  /**
   * The names that any row of its list has. If this row lacks one, the value is empty, and does not
   * fall back on the page's or the site's.
   */
  readonly siblingNames?: ReadonlySet<string>;
  /** It comes from a data file, so a path in it is not read from a post's directory. */
  readonly isData?: boolean;
  /** For a tag or a year, its name, by which a loop inside can look up its posts. */
  readonly group?: string;
  /** For a section, its directory. It is the current item on every page that lies in it. */
  readonly section?: string;
  /** Where the text under one of its names was written, so that `--check` can say so. */
  readonly originOf?: (name: string, text: string) => Origin | undefined;
}

/** Markup. */
export const html = (text: string): Marked => new Marked("html", text);

/** A URL that has its base. An empty one is simply empty. */
export const url = (text: string): Value => text && new Marked("url", text);

/** Whether a value is marked in a certain way. */
export function isMarked(value: Value, is: Marked["is"]): boolean {
  return value instanceof Marked && value.is === is;
}

/** Whether a value is a list. */
export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

/** Whether a value is a map. */
export function isMap(value: Value): value is ValueMap {
  return typeof value === "object" && !isList(value) && !(value instanceof Marked) &&
    !(value instanceof Items);
}

/** A value as a page shows it. A list is joined with commas, and a map shows its `value`. */
export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  if (value instanceof Marked) return value.text;
  if (value instanceof Items) {
    return textOf(value.items.map(({ post, values = {} }) => post?.document.title ?? values));
  }
  if (isList(value)) return value.map(textOf).filter((text) => text !== "").join(", ");
  return textOf(getOwn(value, "value") ?? "");
}

/** Whether a condition takes a value for true: it is neither empty nor `false`. */
export function isTrue(value: Value): boolean {
  if (value instanceof Items) return value.items.length > 0;
  if (isList(value)) return value.some((entry) => isMap(entry) || textOf(entry) !== "");
  if (isMap(value)) return Object.keys(value).length > 0;
  return !/^(?:false)?$/i.test(textOf(value));
}

/**
 * What a dotted name leads to inside a value. Through a list, it leads to a list.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const team = { lead: { name: "Ann" }, staff: [{ name: "Bo" }, { name: "Cy" }] };
 * deepStrictEqual(valueAt(team, "lead.name"), "Ann");
 * deepStrictEqual(valueAt(team, "staff.name"), ["Bo", "Cy"]);
 * deepStrictEqual(valueAt(team, "lead.age"), "");
 * deepStrictEqual(valueAt(team, "budget"), undefined);
 * ```
 */
export function valueAt(value: Value, name: string): Value | undefined {
  if (name === "") return value;
  if (isList(value)) return value.flatMap((entry) => valueAt(entry, name) ?? []);
  if (!isMap(value)) return undefined;
  if (Object.hasOwn(value, name)) return value[name];
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const inner = getOwn(value, name.slice(0, dot));
    if (inner === undefined || typeof inner === "string" || inner instanceof Marked) continue;
    return valueAt(inner, name.slice(dot + 1)) ?? "";
  }
  return undefined;
}

/** The entries of a map as rows, each with its `key`. A map of one list stands for that list. */
function rowsOfMap(map: ValueMap): readonly Value[] {
  const entries = Object.entries(map);
  // A TOML file cannot have a list at its top, so this is how it holds one.
  if (entries.length === 1 && isList(entries[0][1])) return entries[0][1];
  return entries.map(([key, value]): ValueMap => isMap(value) ? { key, ...value } : { key, value });
}

/** The items that a loop finds in a value. A text is a list of one, and is the item's `value`. */
export function itemsIn(value: Value, originOf?: Item["originOf"]): readonly Item[] {
  if (value instanceof Items) return value.items;
  const entries = isMap(value) ? rowsOfMap(value) : isList(value) ? value : [value];
  const rows = entries.filter((entry) => entry !== "")
    .map((entry): ValueMap => isMap(entry) ? entry : { value: entry });
  const siblingNames = new Set<string>();
  rows.forEach((row) => Object.keys(row).forEach((name) => siblingNames.add(name)));
  return rows.map((values) => ({ values, siblingNames, originOf }));
}
