import { once } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, type Source } from "../base/diagnostics.ts";
import { HTML } from "../base/paths.ts";
import { urlOf } from "../base/urls.ts";
import { cloudflareWarnings, servedPath } from "../formats/hosts/cloudflare.ts";
import { readHeaders } from "../formats/hosts/headers.ts";
import { readRedirects } from "../formats/hosts/redirects.ts";
import type { Host } from "../formats/hosts/route.ts";
import type { HostRules } from "../formats/hosts/rules.ts";
import { readText } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";
import { addAliasRules, addCachingRules, type RuleInputs } from "./host_rules.ts";
import { type Output, textOutput } from "./output.ts";

/**
 * The author's rules file, from `static/` or the top of `content/`. It is empty if there is none.
 */
function readRuleFile(site: Site, copy: Output | undefined, name: string, report: Diagnostic[]) {
  const empty: Source = { path: copy?.sources()[0] ?? `static/${name}`, text: "" };
  if (!copy) return empty;
  try {
    const source = readText(site.root, empty.path, copy.copyHash);
    report.push(...source.warnings);
    return source;
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
    return empty;
  }
}

/** Reads `_redirects` and `_headers`, and adds to them what the `host-rules` setting asks for. */
export function planHostFiles(inputs: RuleInputs): { rules: HostRules; outputs: Output[] } {
  const { site, planned, report } = inputs;
  const [redirectsSource, headersSource] = ["_redirects", "_headers"]
    .map((name) => readRuleFile(site, planned.get(name), name, report));
  const ownRedirects = readRedirects(redirectsSource, report);
  const ownHeaders = readHeaders(headersSource, report);
  const { base } = site.address;
  const has = (path: string): boolean => planned.has(path);

  let redirects = { text: redirectsSource.text, rules: ownRedirects.rules };
  let headers = { text: headersSource.text, rules: ownHeaders };
  if (site.settings["host-rules"]) {
    redirects = addAliasRules(redirectsSource, ownRedirects, inputs);
    headers = addCachingRules(headersSource, ownHeaders, inputs);
  }

  const host: Host = { base, has, rules: { redirects: redirects.rules, headers: ownHeaders } };
  const pages = once(() =>
    [...planned.keys()]
      .filter((path) => HTML.test(path))
      .map((path) => servedPath(urlOf(site.address, path), host))
  );
  report.push(...cloudflareWarnings(host, pages));

  const outputs: Output[] = [];
  for (const [name, { text }] of Object.entries({ _redirects: redirects, _headers: headers })) {
    const sources = planned.get(name)?.sources();
    if (sources || text) outputs.push(textOutput(name, sources ?? [], text));
  }
  return { rules: { redirects: redirects.rules, headers: headers.rules }, outputs };
}
