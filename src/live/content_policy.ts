// A page's Content-Security-Policy may forbid the script and the socket that reload it. The preview
// lets those two through and nothing else, so the author still sees what the policy blocks.
import { escapeHtml } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";

/** The full URLs of the live script and of its socket. */
export interface LiveUrls {
  readonly script: string;
  readonly socket: string;
}

/** The nonce of the live script's tag, for the policies that trust no URL. */
export const NONCE = "tino-live";

const HEADERS = ["content-security-policy", "content-security-policy-report-only"];
const META_TAG = /<meta\s(?:"[^"]*"|'[^']*'|[^"'<>])*>/gi;
const ATTRIBUTE = /(?<name>[^\s"'<>/=]+)\s*=\s*(?:"(?<double>[^"]*)"|'(?<single>[^']*)'|[^\s>]*)/g;
const SETS_POLICY = /\shttp-equiv\s*=\s*["']?content-security-policy["'\s/>]/i;

/** A policy's lists of words, by directive. Of two directives with one name, the first counts. */
function parsePolicy(policy: string): Map<string, string[]> {
  const directives = new Map<string, string[]>();
  for (const directive of policy.split(";")) {
    const [name, ...words] = directive.trim().split(/\s+/);
    if (name && !directives.has(name.toLowerCase())) directives.set(name.toLowerCase(), words);
  }
  return directives;
}

/** A list of sources with a URL added to it. */
function withUrl(sources: readonly string[], url: string): string[] {
  const kept = sources.filter((source) => source.toLowerCase() !== "'none'");
  // A policy has no way to write an IPv6 address.
  return [...kept, url.includes("[") ? "'self'" : url];
}

/**
 * A policy that also allows live reload.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(
 *   allowInPolicy("default-src 'none'", { script: "http://a/live.js", socket: "ws://a/live" }),
 *   "default-src 'none'; script-src-elem http://a/live.js; connect-src ws://a/live",
 * );
 * ```
 */
export function allowInPolicy(policy: string, { script, socket }: LiveUrls): string {
  const directives = parsePolicy(policy);
  const sandbox = directives.get("sandbox");
  if (sandbox && !sandbox.includes("allow-scripts")) {
    // The sandbox must let scripts run, so other directives take over stopping the page's own.
    sandbox.push("allow-scripts");
    for (const name of ["script-src", "script-src-elem", "script-src-attr"]) {
      directives.set(name, ["'none'"]);
    }
  }
  // Without its origin, the page could not open the socket.
  if (sandbox && !sandbox.includes("allow-same-origin")) sandbox.push("allow-same-origin");

  const fallback = directives.get("default-src");
  const scripts = directives.get("script-src-elem") ?? directives.get("script-src") ?? fallback;
  if (scripts) {
    // Only where URLs are ignored is a nonce used, since one would turn off 'unsafe-inline'.
    const ignoresUrls = scripts.some((source) => source.toLowerCase() === "'strict-dynamic'");
    const allowed = ignoresUrls ? [...scripts, `'nonce-${NONCE}'`] : withUrl(scripts, script);
    directives.set("script-src-elem", allowed);
  }
  const connections = directives.get("connect-src") ?? fallback;
  if (connections) directives.set("connect-src", withUrl(connections, socket));
  return Array.from(directives, ([name, words]) => [name, ...words].join(" ")).join("; ");
}

/** Makes each policy among a response's headers allow live reload. */
export function allowInHeaders(headers: Headers, urls: LiveUrls): void {
  for (const name of HEADERS) {
    const policies = headers.get(name)?.split(",");
    if (policies) headers.set(name, policies.map((it) => allowInPolicy(it, urls)).join(", "));
  }
}

function allowInMetaTag(tag: string, urls: LiveUrls): string {
  return tag.replace(ATTRIBUTE, (attribute, name: string, double?: string, single?: string) => {
    const policy = double ?? single;
    if (name.toLowerCase() !== "content" || policy === undefined) return attribute;
    return `content="${escapeHtml(allowInPolicy(unescapeAttribute(policy), urls))}"`;
  });
}

/** A page whose `<meta>` policies allow live reload. One that has none keeps its bytes. */
export function allowInPage(page: Uint8Array, urls: LiveUrls): Uint8Array {
  const html = new TextDecoder().decode(page);
  if (!SETS_POLICY.test(html)) return page;
  return new TextEncoder().encode(
    html.replace(META_TAG, (tag) => SETS_POLICY.test(tag) ? allowInMetaTag(tag, urls) : tag),
  );
}
