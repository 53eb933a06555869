// What the YAML and the TOML readers both give.
import { LIMITS, overLimit } from "../base/limits.ts";
import { caseFold } from "../base/paths.ts";

/** Front matter by each field's dotted, lower-case name. Every scalar is text. */
export type Fields = Map<string, string | string[]>;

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

/** Adds a parsed document to the fields: nested names join with dots, and lists lie flat. */
export function flattenInto(fields: Fields, document: object): void {
  let size = 0;

  function visit(field: string, value: unknown, inList: boolean, depth: number): void {
    // An alias is one object reached many times, so the size only shows during the walk.
    size += 1 + (typeof value === "string" ? value.length : 0) + (inList ? 0 : field.length);
    if (size > LIMITS.frontMatter || depth > MAX_DEPTH) throw tooLarge();
    if (Array.isArray(value)) {
      if (!fields.has(field)) fields.set(field, []);
      for (const item of value) visit(field, item, true, depth + 1);
    } else if (typeof value === "object" && value !== null) {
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
