// Cloudflare Pages serves each page at one URL only, `/about` for `about.html` and `/blog/` for
// `blog/index.html`, and redirects the other spellings there. So some rules that work in the live
// server and on other hosts fail on it. This file finds them.
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { nameOf, toNfc } from "../../base/paths.ts";
import {
  belowBase,
  decodeLeniently,
  isLocal,
  NO_ORIGIN,
  parseUrl,
  splitSuffix,
} from "../../base/urls.ts";
import type { HeaderRule } from "./headers.ts";
import { matchPath, placeholdersIn, withBase } from "./pattern.ts";
import { findRedirect, type Redirect } from "./redirects.ts";
import { follow, type Host, type Route, route } from "./route.ts";

/**
 * The path at which Cloudflare serves what a URL's path names. It redirects there if they differ.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const files = new Set(["about.html", "blog/index.html"]);
 * const host = { base: "/", has: (path: string) => files.has(path) };
 * const served = ["/about.html", "/about/", "/blog"].map((path) => servedPath(path, host));
 * deepStrictEqual(served, ["/about", "/about", "/blog/"]);
 * ```
 */
export function servedPath(pathname: string, { base, has }: Pick<Host, "base" | "has">): string {
  const rest = belowBase(pathname, base);
  if (!rest) return pathname;
  const path = toNfc(decodeLeniently(rest));
  if (path.endsWith("/")) {
    const isFile = !has(`${path}index.html`) && has(`${path.slice(0, -1)}.html`);
    return isFile ? pathname.slice(0, -1) : pathname;
  }
  if (has(path)) {
    // The extension stays if another file has the name without it.
    const isShortened = path.endsWith(".html") && !has(path.slice(0, -".html".length));
    return isShortened ? withoutHtml(pathname) : pathname;
  }
  if (nameOf(path) === "index") return withoutHtml(pathname);
  return !has(`${path}.html`) && has(`${path}/index.html`) ? `${pathname}/` : pathname;
}

function withoutHtml(path: string): string {
  return path.replace(/\.html$/, "").replace(/\/index$/, "/");
}

/** Like `servedPath`, for a path as a rule spells it: perhaps a pattern, perhaps with no base. */
function servedSpelling(written: string, host: Host): string {
  if (placeholdersIn(written).length > 0) return withoutHtml(written);
  const whole = withBase(written, host.base);
  return servedPath(whole, host).slice(whole.length - written.length);
}

function routeOnCloudflare(url: URL, host: Host): Route {
  const match = findRedirect(host.rules.redirects, url.pathname, host.base);
  if (match && match.rule.status !== 200) return route(url, host);
  const [path] = splitSuffix(match?.location ?? url.pathname);
  const location = servedPath(path, host);
  if (location === path) return route(url, host);
  return { kind: "redirect", location, status: 308, rule: match?.rule };
}

/** A path that a rule matches, to try it with. For a pattern, a page of the site is best. */
function samplePath({ from }: Redirect, host: Host, pages: () => readonly string[]): string {
  const page = from.regex && pages().find((path) => matchPath(from, path, host.base));
  return page ?? withBase(from.path.replace(/\*|:[A-Za-z]\w*/g, "x"), host.base);
}

/** Whether a visitor who starts at a path meets a rule again and again. */
function loopsThrough(rule: Redirect, path: string, host: Host, answer: typeof route): boolean {
  const start = parseUrl(path, NO_ORIGIN);
  if (!start) return false;
  const { routes, loops } = follow(start, host, answer);
  return loops && routes.filter((step) => step.rule === rule).length > 1;
}

function indexHint({ from, to, status }: Redirect): string {
  const directory = withoutHtml(to);
  if (from.path === directory) return `remove it: ${directory} serves that file already`;
  // `/* / 200` would hide every other file of the site.
  if (from.path === "/*" && directory === "/") {
    return "remove it, and 404.html: Cloudflare then serves index.html for every missing path";
  }
  return `write it as: ${from.path} ${directory} ${status}`;
}

function redirectWarning(rule: Redirect, sample: string, host: Host): Diagnostic | undefined {
  const { from, to, status, location } = rule;
  const [target, suffix] = splitSuffix(to);
  const served = servedSpelling(target, host);
  if (loopsThrough(rule, sample, host, route)) {
    const hint = "remove it, or give it a destination that no rule leads back from";
    return warning("this rule redirects in a loop", { ...location, hint });
  }
  if (loopsThrough(rule, sample, host, routeOnCloudflare)) {
    return warning("this rule redirects in a loop on Cloudflare", {
      ...location,
      hint: `remove it: Cloudflare itself redirects ${target} to ${served}, and serves it there`,
    });
  }
  if (/\/\*?$/.test(from.path) && /\/index(?:\.html)?$/.test(to)) {
    const message = "Cloudflare ignores this rule, since it leads to an index";
    return warning(message, { ...location, hint: indexHint(rule) });
  }
  if (status === 200 && served !== target) {
    const message = `Cloudflare does not serve ${target} here, but redirects to ${served}`;
    return warning(message, {
      ...location,
      hint: `write it as: ${from.path} ${served}${suffix} 200`,
    });
  }
  return undefined;
}

function headerWarnings(rules: readonly HeaderRule[], host: Host): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const earlier = new Map<string, HeaderRule>();
  for (const rule of rules) {
    const { path } = rule.path;
    const target = (rule.host?.path ?? "") + path;
    const replaced = earlier.get(target)?.location.line;
    earlier.set(target, rule);
    if (replaced) {
      const message =
        `on Cloudflare this rule replaces that of line ${replaced}, for the same path`;
      warnings.push(warning(message, { ...rule.location, hint: "put all their headers in one" }));
    }
    const served = servedSpelling(path, host);
    if (served !== path) {
      warnings.push(warning(`Cloudflare serves no page at ${path}, so none gets these headers`, {
        ...rule.location,
        hint: `write the path as ${served}`,
        fold: "headers for no page",
      }));
    }
  }
  return warnings;
}

/**
 * Warns of each rule of the author's that fails on Cloudflare. `pages` gives their served paths.
 */
export function cloudflareWarnings(host: Host, pages: () => readonly string[]): Diagnostic[] {
  const { redirects, headers } = host.rules;
  const ofRedirects = redirects
    .filter((rule) => rule.location && isLocal(rule.to))
    .flatMap((rule) => redirectWarning(rule, samplePath(rule, host, pages), host) ?? []);
  return [...ofRedirects, ...headerWarnings(headers, host)];
}
