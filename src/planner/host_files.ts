import { type Diagnostic, diagnosticsOf, type Source, warning } from "../base/diagnostics.ts";
import { readText } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";
import type { Alias } from "./aliases.ts";
import { type Output, textOutput } from "./output.ts";
import { urlOf } from "../base/urls.ts";
import { HEADER_LIMITS, readHeaders } from "../formats/hosts/headers.ts";
import { readRedirects, REDIRECT_LIMITS } from "../formats/hosts/redirects.ts";
import type { HostRules } from "../formats/hosts/rules.ts";

const IMMUTABLE = "Cache-Control: public, max-age=31536000, immutable";

interface RuleFile<Rule> {
  readonly name: string;
  readonly read: (source: Source, report: Diagnostic[]) => Rule[];
  /** What `host-rules` would append to the author's rules, and how many there is room for. */
  readonly additions: (own: readonly Rule[]) => { rules: string[]; room: number };
}

function planFile<Rule>(
  { name, read, additions }: RuleFile<Rule>,
  site: Site,
  report: Diagnostic[],
): { rules: Rule[]; outputs: Output[] } {
  const path = `static/${name}`;
  const exists = site.staticFiles.some((file) => file.path === path);
  let text = "";
  try {
    const source = exists ? readText(site.root, path) : undefined;
    report.push(...source?.warnings ?? []);
    text = source?.text ?? "";
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
  }
  let rules = read({ path, text }, report);
  const { rules: wanted, room } = site.settings["host-rules"]
    ? additions(rules)
    : { rules: [], room: 0 };
  if (wanted.length > room) {
    const message = `host-rules left out ${wanted.length - room} of its ${wanted.length} rules, ` +
      "to stay within Cloudflare's limit";
    report.push(warning(message, { file: path }));
  }
  if (wanted.length > 0) {
    text = text.replace(/[^\n]$/, "$&\n") + wanted.slice(0, room).join("");
    rules = read({ path, text }, []);
  }
  return { rules, outputs: exists || text ? [textOutput(name, exists ? [path] : [], text)] : [] };
}

/** Reads `_redirects` and `_headers`, and adds to them what the `host-rules` setting asks for. */
export function planHostFiles(
  site: Site,
  aliases: readonly Alias[],
  busted: readonly string[],
  report: Diagnostic[],
): { rules: HostRules; outputs: Output[] } {
  // `*` and `:` would make a pattern of a path. Encoding takes care of the colon.
  const url = (path: string): string => urlOf(site.address, path).replaceAll("*", "%2A");
  const redirects = planFile(
    {
      name: "_redirects",
      read: readRedirects,
      additions(own) {
        const taken = new Set(own.map((rule) => rule.from.path));
        const rules = aliases.filter(({ from }) => !taken.has(url(from)))
          .map(({ from, to }) => `${url(from)} ${url(to)} 301\n`)
          .filter((line) => line.length <= REDIRECT_LIMITS.line);
        // Cloudflare wants static rules first, so any that follow a dynamic one count as dynamic here.
        const firstDynamic = own.findIndex((rule) => rule.from.regex);
        const room = firstDynamic < 0
          ? REDIRECT_LIMITS.static - own.length
          : REDIRECT_LIMITS.dynamic - (own.length - firstDynamic);
        return { rules, room: Math.max(0, room) };
      },
    },
    site,
    report,
  );
  const headers = planFile(
    {
      name: "_headers",
      read: readHeaders,
      additions(own) {
        // Values join, so an author's own Cache-Control for these paths has to be removed first.
        const sets = own.some((rule) =>
          rule.headers.some(({ name }) => /^cache-control$/i.test(name))
        );
        const lines = `${sets ? "  ! Cache-Control\n" : ""}  ${IMMUTABLE}\n`;
        const rules = busted.map((path) => `${url(path)}\n${lines}`);
        return { rules, room: HEADER_LIMITS.rules - own.length };
      },
    },
    site,
    report,
  );
  return {
    rules: { redirects: redirects.rules, headers: headers.rules },
    outputs: [...redirects.outputs, ...headers.outputs],
  };
}
