// What the YAML and the TOML readers both give.
import { LIMITS, overLimit } from "../base/limits.ts";
import { caseFold, toNfc } from "../base/paths.ts";

/** The names that generators give to the date from which a post is published. */
export const PUBLISH_DATE_FIELDS = ["publishdate", "publish_date", "publish-date", "pubdate"];

/** The names that generators give to the date from which a post is published no longer. */
export const EXPIRY_DATE_FIELDS = ["expirydate", "expiry_date", "expiry-date", "unpublishdate"];

/** A value with its structure. Every scalar is text, and every name is in lower case. */
export type Structured = string | readonly Structured[] | { readonly [name: string]: Structured };

/** Front matter by each field's dotted, lower-case name. Every scalar is text. */
export class Fields extends Map<string, string | string[]> {
  /** The lists that hold maps or other lists, as they were before flattening pulled them apart. */
  readonly nestedLists = new Map<string, Structured[]>();
  /** The top-level fields that are empty because they say `null` or `~`, with the word as typed. */
  readonly nulls = new Map<string, string>();
  /** The top-level fields that are empty because nothing at all follows their key. */
  readonly blanks = new Set<string>();

  /** A field as a template prints it. Empty if it is absent. */
  text(field: string): string {
    const value = this.get(field);
    return typeof value === "string" ? value : value?.join(", ") ?? "";
  }

  /** A field as a list. */
  list(field: string): string[] {
    return listOf(this.get(field));
  }
}

/**
 * A field's value as a list: its items, or its words between commas.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(listOf("soup, “sour dough”"), ["soup", "sour dough"]);
 * deepStrictEqual(listOf(["Smith, Ann"]), ["Smith, Ann"]);
 * ```
 */
export function listOf(value: string | readonly string[] | undefined): string[] {
  if (value === undefined) return [];
  const items = typeof value === "string" ? splitAtCommas(value) : value;
  return items
    .map((item) => toNfc(item.trim().replace(/^[“‘„«](.*)[”’“»]$/s, "$1").trim()))
    .filter((item) => item !== "");
}

function splitAtCommas(text: string): string[] {
  const withoutBrackets = text.replace(/^\[(.*)\]$/s, "$1");
  return withoutBrackets.split(",").map((item) => item.trim().replace(/^(["'])(.*)\1$/s, "$2"));
}

/** Why a block of front matter cannot be read, at a line that counts from 0 within the block. */
export class BlockError extends Error {
  constructor(message: string, readonly line = 0, readonly hint?: string) {
    super(message);
  }
}

/** The error for front matter that is too large, as written or once expanded. */
export function tooLarge(): BlockError {
  return new BlockError(`it is ${overLimit("frontMatter")}, with its aliases expanded`);
}

const MAX_DEPTH = 200;

const isCollection = (value: unknown): value is object =>
  typeof value === "object" && value !== null;

function toStructured(value: unknown): Structured {
  if (Array.isArray(value)) return value.map(toStructured);
  if (!isCollection(value)) return String(value ?? "");
  // In YAML, `<<` merges other maps into this one.
  const { "<<": merged = [], ...own } = value as Record<string, unknown>;
  const inherited = [merged].flat().flatMap((map) => Object.entries(toStructured(map)));
  const entries = Object.entries(own).map(([name, item]) => [caseFold(name), toStructured(item)]);
  return Object.fromEntries([...inherited, ...entries]);
}

/** Adds a parsed document to the fields: nested names join with dots, and lists lie flat. */
export function flattenInto(fields: Fields, document: object): void {
  let size = 0;

  function visit(field: string, value: unknown, inList: boolean, depth: number): void {
    // A YAML alias can repeat an object many times, so the size must be counted while walking.
    size += 1 + (typeof value === "string" ? value.length : 0) + (inList ? 0 : field.length);
    if (size > LIMITS.frontMatter || depth > MAX_DEPTH) throw tooLarge();
    if (Array.isArray(value)) {
      if (!fields.has(field)) fields.set(field, []);
      for (const item of value) visit(field, item, true, depth + 1);
      if (!inList && value.some(isCollection)) {
        fields.nestedLists.set(field, value.map(toStructured));
      }
    } else if (isCollection(value)) {
      const { "<<": merged = [], ...rest } = value as Record<string, unknown>;
      for (const map of [merged].flat()) visit(field, map, inList, depth + 1);
      for (const [name, item] of Object.entries(rest)) {
        size += name.length;
        visit(
          field === "" ? caseFold(name) : `${field}.${caseFold(name)}`,
          item,
          inList,
          depth + 1,
        );
      }
    } else {
      const text = String(value ?? "");
      const list = fields.get(field);
      if (inList && Array.isArray(list)) list.push(text);
      else fields.set(field, inList ? [text] : text);
    }
  }

  visit("", document, false, 0);
}
