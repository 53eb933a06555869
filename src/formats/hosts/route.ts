// How a static host answers a URL. The live server, the link check and `--explain` share this.
import { toNfc } from "../../base/paths.ts";
import { belowBase, decodePath, encodeLeniently, parseUrl, splitSuffix } from "../../base/urls.ts";
import { type HostRules, RULE_FILES } from "./rules.ts";
import { findRedirect, type Redirect } from "./redirects.ts";

/** What a host needs to know of a site to answer requests. */
export interface Host {
  readonly base: string;
  readonly rules: HostRules;
  /** Whether the output has a file at a path. */
  readonly has: (path: string) => boolean;
}

/** A host's answer to a request. `rule` is the line of `_redirects` that matched, if any. */
export type Route =
  & { readonly rule?: Redirect }
  & (
    | { readonly kind: "file"; readonly path: string }
    | { readonly kind: "redirect"; readonly location: string; readonly status: number }
    | { readonly kind: "missing" | "outside" | "malformed" }
  );

/** More than any browser follows. */
const MAX_REDIRECTS = 20;

function findFile(url: URL, { base, has }: Host): Route {
  const { pathname, search } = url;
  const withSlash: Route = { kind: "redirect", location: `${pathname}/${search}`, status: 301 };
  const rest = belowBase(pathname, base);
  if (rest === undefined) {
    return belowBase(pathname + "/", base) === "" ? withSlash : { kind: "outside" };
  }
  const decoded = decodePath(rest);
  if (decoded === undefined || decoded.includes("\0")) return { kind: "malformed" };
  const path = toNfc(decoded).replace(/\/{2,}/g, "/");
  if (/(?:^|\/)\.(?!well-known\/)|^\/|\\/.test(path) || RULE_FILES.includes(path)) {
    return { kind: "missing" };
  }
  const isDirectory = path === "" || path.endsWith("/");
  const found = (isDirectory ? [`${path}index.html`] : [path, `${path}.html`]).find(has);
  if (found) return { kind: "file", path: found };
  return !isDirectory && has(`${path}/index.html`) ? withSlash : { kind: "missing" };
}

/** Answers one request. Redirect rules come first, even where there is a file. */
export function route(url: URL, host: Host): Route {
  const match = findRedirect(host.rules.redirects, url.pathname, host.base);
  if (!match) return findFile(url, host);
  const { rule } = match;
  if (rule.status === 200) {
    const target = parseUrl(match.location, url)!;
    let served = findFile(target, host);
    // The visitor stays at the address they asked for, with a slash or without.
    if (served.kind === "redirect") served = findFile(parseUrl(served.location, url)!, host);
    return { ...served, rule };
  }
  const [path, suffix] = splitSuffix(encodeLeniently(match.location));
  const location = path + (suffix.startsWith("?") ? "" : url.search) + suffix;
  return { kind: "redirect", location, status: rule.status, rule };
}

/**
 * Follows redirects as a browser does, as far as they stay on the URL's origin. It gives each
 * answer on the way, and the URL of the last. If that is a redirect, it leaves the origin or loops.
 */
export function follow(
  start: URL,
  host: Host,
  ask = route,
): { routes: Route[]; url: URL; loops: boolean } {
  const routes: Route[] = [];
  let url = start;
  while (routes.length < MAX_REDIRECTS) {
    const answer = ask(url, host);
    routes.push(answer);
    const next = answer.kind === "redirect" ? parseUrl(answer.location, url) : undefined;
    if (next?.origin !== start.origin) return { routes, url, loops: false };
    next.hash ||= url.hash;
    url = next;
  }
  return { routes, url, loops: true };
}
