// The path patterns that `_redirects` and `_headers` share.
import { getOwn } from "../../base/collections.ts";
import { belowBase, encodeLeniently } from "../../base/urls.ts";
import type { Problem } from "./lines.ts";

/** What a pattern's splat and placeholders matched, by name. */
export type Captures = Readonly<Record<string, string>>;

/** A path with perhaps one `*` and any number of `:name`s. */
export interface Pattern {
  readonly path: string;
  /** Absent when the path is all literal. */
  readonly regex?: RegExp;
}

const PLACEHOLDER = /:[A-Za-z]\w*/g;

/** The names that a pattern captures or a destination uses. */
export function placeholdersIn(text: string): string[] {
  return text.replaceAll("*", ":splat ").match(PLACEHOLDER)?.map((name) => name.slice(1)) ?? [];
}

/**
 * Reads a pattern, or says what is wrong with it. A `:name` matches up to the next `separator`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const pattern = readPattern("/notes/:year/*") as Pattern;
 * deepStrictEqual({ ...capture(pattern, "/notes/2024/a/b") }, { year: "2024", splat: "a/b" });
 * ```
 */
export function readPattern(written: string, separator: "/" | "." = "/"): Pattern | Problem {
  const path = encodeLeniently(written);
  const names = placeholdersIn(path);
  if (names.length === 0) return { path };
  if (path.split("*").length > 2) return { problem: "a path may have only one *" };
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) return { problem: `:${twice} appears twice` };
  const source = path.split(/(\*|:[A-Za-z]\w*)/).map((part, index) => {
    // Splitting at a group puts the literal parts at the even places.
    if (index % 2 === 0) return RegExp.escape(part);
    return part === "*" ? "(?<splat>.*)" : `(?<${part.slice(1)}>[^${separator}]+)`;
  });
  return { path, regex: new RegExp(`^${source.join("")}$`) };
}

/** What a pattern captures of a text; `undefined` if it does not match. */
export function capture({ path, regex }: Pattern, text: string): Captures | undefined {
  if (regex) return regex.exec(text)?.groups;
  return path === text ? {} : undefined;
}

/**
 * Matches a request's path. Under a base, a rule may spell the base out, as the host sees paths,
 * or leave it out, as every other root-relative URL of the site does.
 */
export function matchPath(
  pattern: Pattern,
  pathname: string,
  base: string,
): { captures: Captures; hasBase: boolean } | undefined {
  const rest = belowBase(pathname, base);
  const mayHaveBase = rest === undefined || pattern.path.startsWith(base);
  const whole = mayHaveBase ? capture(pattern, pathname) : undefined;
  if (whole) return { captures: whole, hasBase: true };
  const captures = rest === undefined ? undefined : capture(pattern, "/" + rest);
  return captures && { captures, hasBase: false };
}

/** A rule's path as a visitor would ask for it, whether or not the rule spells the base out. */
export function withBase(path: string, base: string): string {
  return path.startsWith(base) ? path : base + path.slice(1);
}

/** Puts what was captured into a destination or a header's value. */
export function fill(text: string, captures: Captures): string {
  return text.replace(PLACEHOLDER, (name) => getOwn(captures, name.slice(1)) ?? name);
}
