// `_headers`, as Cloudflare Pages reads it.
import {
  type Diagnostic,
  quote,
  type Source,
  type SourceLocation,
  warning,
} from "../../base/diagnostics.ts";
import { splitSuffix } from "../../base/urls.ts";
import { type Problem, ruleLines } from "./lines.ts";
import { capture, fill, matchPath, type Pattern, readPattern } from "./pattern.ts";

/** Cloudflare's limits for one file. */
export const HEADER_LIMITS = { rules: 100, line: 2000 } as const;

const STARTS_RULE = /^(?:\/|\w+:\/\/)/;
// Placeholders may stand in the host, where no URL parser would take them.
const TARGET = /^(?:(?<scheme>\w+):\/\/(?<host>[^/]*))?(?<path>.*)$/s;
const REMOVED_HEADER = /^! (?<name>[\w!#$%&'*+.^`|~-]+)$/;
const SET_HEADER = /^(?<name>[\w!#$%&'*+.^`|~-]+)\s*:\s*(?<value>.+)$/s;
const TOO_LONG: Problem = { problem: `it is over the limit of ${HEADER_LIMITS.line} characters` };

/** A header to set. Without a value, it is to be removed. */
interface Header {
  readonly name: string;
  readonly value?: string;
}

/** A URL pattern and the headers below it. */
export interface HeaderRule {
  readonly location: SourceLocation;
  readonly host?: Pattern;
  readonly path: Pattern;
  readonly headers: Header[];
}

function readTarget(text: string): Pick<HeaderRule, "host" | "path"> | Problem {
  if (text.length > HEADER_LIMITS.line) return TOO_LONG;
  const parts = TARGET.exec(text)!.groups!;
  if (parts.scheme && parts.scheme !== "https") {
    return { problem: "an absolute URL must start with https://" };
  }
  if (/:\d+$/.test(parts.host ?? "")) return { problem: "a URL may not have a port" };
  if (/\s/.test(text)) return { problem: "its headers belong on the lines below it" };
  if (text.split("*").length > 2) return { problem: "a path may have only one *" };
  const host = parts.host ? readPattern(parts.host, ".") : undefined;
  if (host && "problem" in host) return host;
  const path = readPattern(splitSuffix(parts.path)[0] || "/");
  return "problem" in path ? path : { host, path };
}

function readHeader(text: string): Header | Problem {
  if (text.length > HEADER_LIMITS.line) return TOO_LONG;
  const { name, value } = (REMOVED_HEADER.exec(text) ?? SET_HEADER.exec(text))?.groups ?? {};
  if (!name) return { problem: `${quote(text)} is neither a path nor "Name: value"` };
  if (/[^\t -~\xa0-\xff]/.test(value ?? "")) {
    return { problem: "a header's value must be plain Latin text" };
  }
  return { name, value };
}

/**
 * Reads the rules that a host would obey, and warns of each line that it would not.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const rules = readHeaders({ path: "_headers", text: "/blog/*\n  X-Post: :splat" }, []);
 * const headers = new Headers();
 * applyHeaders(rules, new URL("https://example.com/blog/soup"), "/", headers);
 * deepStrictEqual(headers.get("x-post"), "soup");
 * ```
 */
export function readHeaders(source: Source, report: Diagnostic[]): HeaderRule[] {
  const rules: HeaderRule[] = [];
  const lines = ruleLines(source);
  // Where the next header goes. Those of an ignored rule go to a list that nothing reads.
  let headers: Header[] | undefined;
  for (const [index, { text, location }] of lines.entries()) {
    const warn = (message: string) => report.push(warning(message, location));
    if (!STARTS_RULE.test(text)) {
      const header = readHeader(text);
      if ("problem" in header) warn(`this line is ignored: ${header.problem}`);
      else if (headers) headers.push(header);
      else warn("this line is ignored: a header needs a path on a line above it");
      continue;
    }
    headers = [];
    const target = readTarget(text);
    const next = lines.at(index + 1);
    if ("problem" in target) warn(`this rule is ignored: ${target.problem}`);
    else if (!next || STARTS_RULE.test(next.text)) warn("this rule has no headers");
    else if (rules.length >= HEADER_LIMITS.rules) {
      warn(`this rule is ignored: it is past the limit of ${HEADER_LIMITS.rules} rules`);
    } else rules.push({ ...target, location, headers });
  }
  return rules;
}

/** Applies every rule that matches a URL. Rules replace a default header, and join each other. */
export function applyHeaders(
  rules: readonly HeaderRule[],
  url: { readonly hostname: string; readonly pathname: string },
  base: string,
  headers: Headers,
): void {
  const alreadySet = new Set<string>();
  for (const rule of rules) {
    const inHost = rule.host ? capture(rule.host, url.hostname) : {};
    const inPath = matchPath(rule.path, url.pathname, base)?.captures;
    if (!inHost || !inPath) continue;
    // A rule's removals come first, wherever they stand in it.
    for (const { name, value } of rule.headers) {
      if (value === undefined) headers.delete(name);
    }
    for (const { name, value } of rule.headers) {
      if (value === undefined) continue;
      if (!alreadySet.has(name.toLowerCase())) headers.delete(name);
      headers.append(name, fill(value, { ...inHost, ...inPath }));
      alreadySet.add(name.toLowerCase());
    }
  }
}
