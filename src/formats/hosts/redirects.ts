// `_redirects`, as Cloudflare Pages documents it.
import { type Diagnostic, quote, type Source } from "../../base/diagnostics.ts";
import { isLocal, kindOf, splitSuffix } from "../../base/urls.ts";
import {
  fill,
  matchPath,
  type Pattern,
  placeholdersIn,
  readPattern,
  ruleLines,
} from "./pattern.ts";

/** Cloudflare's limits for one file. */
export const REDIRECT_LIMITS = { static: 2000, dynamic: 100, line: 1000 } as const;

const STATUSES = [200, 301, 302, 303, 307, 308];
const DEFAULT_STATUS = 302;

/** One line of `_redirects`. Status 200 serves the destination without redirecting. */
export interface Redirect {
  readonly line: number;
  readonly from: Pattern;
  readonly to: string;
  readonly status: number;
}

function readRule(text: string): Omit<Redirect, "line"> | { problem: string } {
  const [source, to, code, ...extra] = text.replace(/\s#.*/, "").split(/\s+/);
  if (!to) return { problem: "it needs a source and a destination" };
  if (extra.length > 0 || /^[\w-]+=/.test(to) || code?.includes("=")) {
    return { problem: "it may have only a source, a destination and a status" };
  }
  if (kindOf(source) !== "root-relative") return { problem: "its source must start with one /" };
  if (source.includes("?")) return { problem: "its source cannot match a query" };
  if (kindOf(to) !== "root-relative" && !(/^https?:\/\//i.test(to) && kindOf(to) === "absolute")) {
    return { problem: "its destination must start with / or https://" };
  }
  if (code?.endsWith("!")) return { problem: "only Netlify reads a ! after the status" };
  const status = code === undefined ? DEFAULT_STATUS : +code;
  if (!STATUSES.includes(status)) {
    return { problem: `its status ${quote(code)} is not one of ${STATUSES.join(", ")}` };
  }
  if (status === 200 && !isLocal(to)) return { problem: "status 200 cannot serve another site" };
  const from = readPattern(splitSuffix(source)[0]);
  return "problem" in from ? from : { from, to, status };
}

/** Reads the rules that a host would obey, and warns of each line that it would not. */
export function readRedirects(source: Source, report: Diagnostic[]): Redirect[] {
  const rules = new Map<string, Redirect>();
  const counts = { static: 0, dynamic: 0 };
  for (const { text, number, warn } of ruleLines(source, report)) {
    const ignore = (why: string): void => warn(`this rule is ignored: ${why}`);
    const rule = text.length > REDIRECT_LIMITS.line
      ? { problem: `it is over the limit of ${REDIRECT_LIMITS.line} characters` }
      : readRule(text);
    if ("problem" in rule) {
      ignore(rule.problem);
      continue;
    }
    const kind = rule.from.regex ? "dynamic" : "static";
    const earlier = rules.get(rule.from.path);
    if (earlier) ignore(`line ${earlier.line} has the same source`);
    else if (++counts[kind] > REDIRECT_LIMITS[kind]) {
      ignore(`it is past the limit of ${REDIRECT_LIMITS[kind]} ${kind} rules`);
    } else {
      rules.set(rule.from.path, { ...rule, line: number });
      const captured = placeholdersIn(rule.from.path);
      const unknown = placeholdersIn(rule.to.replaceAll("*", "")).find((it) =>
        !captured.includes(it)
      );
      if (unknown) warn(`the source has nothing to put in place of :${unknown}`);
    }
  }
  return [...rules.values()];
}

/** The topmost rule for a request's path, and where it leads. */
export function findRedirect(
  rules: readonly Redirect[],
  pathname: string,
  base: string,
): { rule: Redirect; location: string } | undefined {
  for (const rule of rules) {
    const match = matchPath(rule.from, pathname, base);
    if (!match) continue;
    const filled = fill(rule.to, match.captures);
    if (!isLocal(rule.to)) return { rule, location: filled };
    // A splat that starts with a slash must not turn a path into another host's address.
    return { rule, location: (match.hasBase ? "/" : base) + filled.replace(/^[/\\]+/, "") };
  }
  return undefined;
}
