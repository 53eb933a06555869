// `_redirects`, as Cloudflare Pages reads it.
import { getOrInsert } from "../../base/collections.ts";
import {
  type Diagnostic,
  quote,
  type Source,
  type SourceLocation,
  warning,
} from "../../base/diagnostics.ts";
import { belowBase, isLocal, kindOf, splitSuffix } from "../../base/urls.ts";
import { type Problem, ruleLines } from "./lines.ts";
import { fill, matchPath, type Pattern, placeholdersIn, readPattern } from "./pattern.ts";

/**
 * Cloudflare's limits for one file. Rules are static until the first that has a `*` or a `:name`.
 * That one and all below it are dynamic, whatever they hold.
 */
export const REDIRECT_LIMITS = { static: 2000, dynamic: 100, line: 1000 } as const;

const STATUSES = [200, 301, 302, 303, 307, 308];
const DEFAULT_STATUS = 302;

/** One line of `_redirects`. Status 200 serves the destination without redirecting. */
export interface Redirect {
  /** Absent for a rule that tino added. */
  readonly location?: SourceLocation;
  readonly from: Pattern;
  readonly to: string;
  readonly status: number;
}

/** The rules of a file, and the counts that Cloudflare's limits apply to. */
export interface RedirectFile {
  readonly rules: Redirect[];
  /** The lines that count as static rules. Some that are ignored count too. */
  readonly staticCount: number;
  readonly firstDynamicLine?: number;
}

/** The words of a line, as far as they make a source, a destination and a status. */
function splitRule(text: string): { source: string; to: string; code?: string } | Problem {
  if (text.length > REDIRECT_LIMITS.line) {
    return { problem: `it is over the limit of ${REDIRECT_LIMITS.line} characters` };
  }
  const [source, to, code, ...extra] = text.replace(/\s+#.*/s, "").split(/\s+/);
  if (!to) return { problem: "it needs a source and a destination" };
  if (extra.length > 0 || /^[\w-]+=/.test(to) || code?.includes("=")) {
    return { problem: "it may have only a source, a destination and a status" };
  }
  if (/^(?:\w+:)?\/\//.test(source)) return { problem: "its source must be a path, with no host" };
  return { source: source.startsWith("/") ? source : "/" + source, to, code };
}

function readRule(source: string, to: string, code?: string): Redirect | Problem {
  const isSecure = to.startsWith("https://") && kindOf(to) === "absolute";
  if (kindOf(to) !== "root-relative" && !isSecure) {
    return { problem: "its destination must start with / or https://" };
  }
  if (code?.endsWith("!")) return { problem: "only Netlify reads a ! after the status" };
  const status = code === undefined ? DEFAULT_STATUS : Number(code);
  if (!STATUSES.includes(status)) {
    return { problem: `its status ${quote(code!)} is not one of ${STATUSES.join(", ")}` };
  }
  if (status === 200 && !isLocal(to)) return { problem: "status 200 cannot serve another site" };
  const from = readPattern(source);
  return "problem" in from ? from : { from, to, status };
}

/** A warning for a rule that a host obeys, but not in the way that its author would expect. */
function unexpectedEffectOf({ from, to }: Redirect, sourceSuffix: string): string | undefined {
  if (sourceSuffix.startsWith("?")) {
    return `a source cannot match a query, so this rule takes every request for ${from.path}`;
  }
  const captured = placeholdersIn(from.path);
  const unknown = placeholdersIn(to.replaceAll("*", "")).find((name) => !captured.includes(name));
  return unknown && `the source has nothing to put in place of :${unknown}`;
}

/**
 * Reads the rules that a host would obey, and warns of each line that it would not.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { rules } = readRedirects({ path: "_redirects", text: "/diary/* /blog/:splat 301" }, []);
 * deepStrictEqual(findRedirect(rules, "/diary/soup", "/")?.location, "/blog/soup");
 * ```
 */
export function readRedirects(source: Source, report: Diagnostic[]): RedirectFile {
  const rules = new Map<string, Redirect>();
  const counts = { static: 0, dynamic: 0 };
  let firstDynamicLine: number | undefined;
  const lines = [...ruleLines(source)];
  for (const [at, { text, location }] of lines.entries()) {
    // A forced rule above its plain twin is there for Netlify, and other hosts follow the twin.
    if (text.trim() === `${lines[at + 1]?.text.trim()}!`) continue;
    const ignore = (why: string) => report.push(warning(`this rule is ignored: ${why}`, location));
    const words = splitRule(text);
    if ("problem" in words) {
      ignore(words.problem);
      continue;
    }
    const [path, suffix] = splitSuffix(words.source);
    if (placeholdersIn(path).length > 0) firstDynamicLine ??= location.line;
    const kind = firstDynamicLine === undefined ? "static" : "dynamic";
    counts[kind]++;
    if (counts.dynamic > REDIRECT_LIMITS.dynamic) {
      const message = "this rule and all below it are ignored: " +
        `they are past the limit of ${REDIRECT_LIMITS.dynamic} dynamic rules`;
      const hint = `every rule from line ${firstDynamicLine} on counts as dynamic, ` +
        "so put those with no * or :name first";
      report.push(warning(message, { ...location, hint }));
      break;
    }
    if (kind === "static" && counts.static > REDIRECT_LIMITS.static) {
      ignore(`it is past the limit of ${REDIRECT_LIMITS.static} static rules`);
      continue;
    }
    const rule = readRule(path, words.to, words.code);
    if ("problem" in rule) {
      ignore(rule.problem);
      continue;
    }
    const earlier = rules.get(rule.from.path);
    if (earlier) {
      ignore(`line ${earlier.location!.line} has the same source`);
      continue;
    }
    rules.set(rule.from.path, { ...rule, location });
    const surprise = unexpectedEffectOf(rule, suffix);
    if (surprise) report.push(warning(surprise, location));
  }
  return { rules: [...rules.values()], staticCount: counts.static, firstDynamicLine };
}

/** An index of the rules by path, so that a request need not try thousands of them. */
interface RuleIndex {
  readonly byPath: Map<string, number>;
  readonly patterns: number[];
}

const indexes = new WeakMap<readonly Redirect[], RuleIndex>();

function indexRules(rules: readonly Redirect[]): RuleIndex {
  const index: RuleIndex = { byPath: new Map(), patterns: [] };
  for (const [place, { from }] of rules.entries()) {
    if (from.regex) index.patterns.push(place);
    else getOrInsert(index.byPath, from.path, () => place);
  }
  return index;
}

/** The topmost rule for a request's path, and where it leads. */
export function findRedirect(
  rules: readonly Redirect[],
  pathname: string,
  base: string,
): { rule: Redirect; location: string } | undefined {
  if (rules.length === 0) return undefined;
  const { byPath, patterns } = getOrInsert(indexes, rules, () => indexRules(rules));
  const spellings = [pathname, "/" + (belowBase(pathname, base) ?? "")];
  const literals = spellings.flatMap((path) => byPath.get(path) ?? []);
  for (const place of [...literals, ...patterns].sort((a, b) => a - b)) {
    const rule = rules[place];
    const match = matchPath(rule.from, pathname, base);
    if (!match) continue;
    const filled = fill(rule.to, match.captures);
    if (!isLocal(rule.to)) return { rule, location: filled };
    // A splat that starts with a slash must not turn a path into another host's address.
    return { rule, location: (match.hasBase ? "/" : base) + filled.replace(/^[/\\]+/, "") };
  }
  return undefined;
}
