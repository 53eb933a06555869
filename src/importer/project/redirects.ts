// The rules for hosts that an imported site needs: `_redirects`, `_headers` and `netlify.toml`.
import { stringify } from "smol-toml";
import { FEED_FILE } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { encodePath } from "../../base/urls.ts";
import { type Data, listAt, mapAt, mapsAt, switchAt, textAt } from "../old/data.ts";
import { feedFileOf, type OldSite, rootedUrl } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import type { ProjectLayout } from "./layout.ts";

/** Lines for the feeds at URLs such as `/feed/`, where no XML file can be served. */
function feedRedirects({ feeds }: OldSite, layout: ProjectLayout): string[] {
  return feeds.filter(({ url }) => !FEED_FILE.test(url) && !/\?|\.json$/.test(url))
    .map(({ url, section, language = "" }) => {
      const feed = rootedUrl(`${language}/${layout.directoryOfSection(section) ?? ""}/index.xml`);
      return `${encodePath(url)} ${encodePath(feed)} 301`;
    });
}

/** The same for the feeds of tags. One rule with a placeholder serves all those of a key. */
function termFeedRedirects({ termLists = [] }: OldSite): string[] {
  return termLists.flatMap(({ url: list, feeds = [] }) =>
    feeds.filter((url) => !FEED_FILE.test(url) && feedFileOf(url)).map((url) => {
      const start = list.replace(/[^/]+\/?$/, "");
      const from = url.startsWith(list) && start !== "/"
        ? `${encodePath(start)}:term${url.slice(list.replace(/\/$/, "").length)}`
        : encodePath(url);
      return `${from} ${feedFileOf(from)} 301`;
    })
  );
}

/** Whether a redirect of `netlify.toml` means the same on other hosts. */
function isPortable(rule: Data): boolean {
  const [to, status] = [textAt(rule, "to") ?? "", textAt(rule, "status") ?? "301"];
  const canLeadThere = status === "200" ? /^\//.test(to) : /^(?:\/|https:)/.test(to);
  return /^\//.test(textAt(rule, "from") ?? "") && canLeadThere &&
    /^(?:200|30[12378])$/.test(status) &&
    Object.keys(rule).every((key) => ["from", "to", "status", "force"].includes(key));
}

/** Only Netlify reads a forced rule. The line below it is for Cloudflare, which forces every one. */
function redirectLines(rule: Data): string[] {
  const line = `${textAt(rule, "from")} ${textAt(rule, "to")} ${textAt(rule, "status") ?? 301}`;
  return switchAt(rule, "force") ? [`${line}!`, line] : [line];
}

function headerLines(rule: Data): string[] {
  const values = mapAt(rule, "values");
  const lines = Object.entries(values).map(([name, value]) =>
    `  ${name}: ${listAt({ value }, "value").join(", ").replace(/\s+/g, " ").trim()}`
  );
  return textAt(rule, "for") && lines.length > 0 ? [textAt(rule, "for")!, ...lines] : [];
}

/** The files of rules, by their paths in the project. `own` gives the text that one has already. */
export function hostFiles(
  site: OldSite,
  layout: ProjectLayout,
  tree: Tree,
  own: (path: string) => string,
): Map<string, string> {
  const netlify = tree.config("netlify.toml");
  const rules = mapsAt(netlify, "redirects");
  // Netlify reads `_redirects` first, so a rule there would hide the others for the same URL.
  const unportable = new Set(rules.filter((it) => !isPortable(it)).map((it) => textAt(it, "from")));
  const { portable = [], others } = Object.groupBy(
    rules,
    (rule) => unportable.has(textAt(rule, "from")) ? "others" : "portable",
  );
  // Other hosts would publish the password of such a rule, as a header or with the file.
  const { locks, plain = [] } = Object.groupBy(
    mapsAt(netlify, "headers"),
    (rule) => textAt(rule, "values.Basic-Auth") ? "locks" : "plain",
  );
  const added = {
    "static/_redirects": [
      ...new Set(feedRedirects(site, layout)),
      ...portable.flatMap(redirectLines),
      ...new Set(termFeedRedirects(site)),
    ],
    "static/_headers": plain.flatMap(headerLines),
  };
  const files = new Map<string, string>();
  for (const [path, lines] of Object.entries(added).filter(([, lines]) => lines.length > 0)) {
    files.set(path, `${own(path).replace(/[^\n]$/, "$&\n")}${lines.join("\n")}\n`);
  }
  if (others || locks) {
    files.set("netlify.toml", stringify({ redirects: others, headers: locks }));
    const what = [
      others && counted(others.length, "redirect"),
      locks && counted(locks.length, "password rule"),
    ].filter(Boolean).join(" and ");
    tree.note("netlify.toml", `the new netlify.toml keeps ${what} that only Netlify can follow`);
  }
  return files;
}
