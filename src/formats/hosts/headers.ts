// `_headers`, as Cloudflare Pages documents it.
import { type Diagnostic, quote, type Source } from "../../base/diagnostics.ts";
import { capture, fill, matchPath, type Pattern, readPattern, ruleLines } from "./pattern.ts";

/** Cloudflare's limits for one file. */
export const HEADER_LIMITS = { rules: 100, line: 2000 } as const;

const HEADER = /^(?:!\s+([\w!#$%&'*+.^`|~-]+)|([\w!#$%&'*+.^`|~-]+)\s*:\s*(.+))$/;

/** A URL pattern and the headers below it. A header without a value is to be removed. */
export interface HeaderRule {
  readonly host?: Pattern;
  readonly path: Pattern;
  readonly headers: { readonly name: string; readonly value?: string }[];
}

function readTarget(text: string): HeaderRule | { problem: string } {
  // Placeholders may stand in the host, where no URL parser would take them.
  const [, scheme, hostText, pathText] = /^(?:(\w+):\/\/([^/]*))?(.*)$/.exec(text)!;
  if (scheme && scheme !== "https") return { problem: "an absolute URL must start with https://" };
  if (/:\d+$/.test(hostText ?? "")) return { problem: "a URL may not have a port" };
  if (/\s/.test(text)) return { problem: "its headers belong on the lines below it" };
  const host = hostText ? readPattern(hostText) : undefined;
  if (host && "problem" in host) return host;
  const path = readPattern(pathText || "/");
  return "problem" in path ? path : { host, path, headers: [] };
}

/** Reads the rules that a host would obey, and warns of each line that it would not. */
export function readHeaders(source: Source, report: Diagnostic[]): HeaderRule[] {
  const rules: HeaderRule[] = [];
  let current: HeaderRule | "ignored" | undefined;
  let warnIfEmpty: (() => void) | undefined;
  for (const { text, length, warn } of ruleLines(source, report)) {
    const tooLong = length > HEADER_LIMITS.line &&
      `it is over the limit of ${HEADER_LIMITS.line} characters`;
    if (/^(?:\/|\w+:\/\/)/.test(text)) {
      warnIfEmpty?.();
      const isPastLimit = rules.length >= HEADER_LIMITS.rules;
      const problem = tooLong ||
        isPastLimit && `it is past the limit of ${HEADER_LIMITS.rules} rules`;
      const rule = problem ? { problem } : readTarget(text);
      current = "problem" in rule ? "ignored" : rule;
      if ("problem" in rule) warn(`this rule is ignored: ${rule.problem}`);
      else rules.push(rule);
      warnIfEmpty = "problem" in rule ? undefined : () => warn("this rule has no headers");
      continue;
    }
    warnIfEmpty = undefined;
    const [, removed, name, value] = HEADER.exec(text) ?? [];
    const ignore = (why: string): void => warn(`this line is ignored: ${why}`);
    if (tooLong) ignore(tooLong);
    else if (!removed && !name) ignore(`${quote(text)} is neither a path nor "Name: value"`);
    else if (!current) ignore("a header needs a path on a line above it");
    else if (/[^\t -\xff]/.test(value ?? "")) ignore("a header's value must be plain Latin text");
    else if (current !== "ignored") current.headers.push({ name: removed ?? name, value });
  }
  warnIfEmpty?.();
  return rules;
}

/** Applies every rule that matches a URL. Rules replace a default header, and join each other. */
export function applyHeaders(
  rules: readonly HeaderRule[],
  url: { readonly hostname: string; readonly pathname: string },
  base: string,
  headers: Headers,
): void {
  const given = new Set<string>();
  for (const rule of rules) {
    const inHost = rule.host ? capture(rule.host, url.hostname) : {};
    const inPath = matchPath(rule.path, url.pathname, base)?.captures;
    if (!inHost || !inPath) continue;
    for (const { name, value } of rule.headers) {
      if (value === undefined || !given.has(name.toLowerCase())) headers.delete(name);
      if (value !== undefined) headers.append(name, fill(value, { ...inHost, ...inPath }));
      given.add(name.toLowerCase());
    }
  }
}
