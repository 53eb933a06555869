// Rules that several generators' sites share.
import { nameOf } from "../../base/paths.ts";
import { type Data, textAt } from "../old/data.ts";
import type { MenuEntry } from "../old/site.ts";

const BUILD_FILE = new RegExp(
  String.raw`^(?:(?:Gem|Rake|Make|Docker|Proc|Guard|Vagrant|Cake|Just)file|Gemfile\.lock|` +
    String.raw`(?:gulp|grunt)file.*|package(?:-lock)?\.json|yarn\.lock|pnpm-.*|bower\.json|` +
    String.raw`deno\.(?:json|lock)|[jt]sconfig\.json|netlify\.toml|vercel\.json|config\.ru|` +
    String.raw`docker-compose.*|flake\.(?:nix|lock)|[^/]*\.(?:gemspec|Rproj|config\.[cm]?[jt]s))$`,
  "i",
);
const STYLE_SOURCE = /\.(?:s[ac]ss|less|styl|coffee)$/i;

/** Matches the files about a repository that lie at its top, and are no part of its site. */
export const REPOSITORY_DOCUMENT =
  /^(?:readme|licen[cs]e|copying|changelog|code[_-]of[_-]conduct|contributing|security|issue_template|pull_request_template|agents|claude)(?:\.\w+)?$/i;

/** Whether a file only served to build the site, although the generator may have copied it. */
export function isBuildFile(path: string): boolean {
  return BUILD_FILE.test(path) || STYLE_SOURCE.test(nameOf(path));
}

/** Whether a path has a name in it that starts with a dot. */
export function isHidden(path: string): boolean {
  return /(?:^|\/)\./.test(path);
}

/** Menu entries under any of the keys that themes use for them. */
export function menuOf(entries: readonly Data[]): MenuEntry[] {
  return entries.flatMap((entry) => {
    const title = textAt(entry, "name", "title", "text", "label");
    const href = textAt(entry, "url", "href", "link", "path", "pageRef");
    return title && href ? [{ title, href }] : [];
  });
}

/** Takes a listed language off the end of a name, as in `soup.de`. */
export function splitLanguage(
  stem: string,
  languages: readonly string[],
): { stem: string; language?: string } {
  const language = languages.find((code) => stem.toLowerCase().endsWith(`.${code.toLowerCase()}`));
  return language ? { stem: stem.slice(0, -language.length - 1), language } : { stem };
}

/** A path below `content/` as its section and the rest. A bundle at the top has no section. */
export function splitSection(stem: string): { section: string; name: string } {
  const [first, ...rest] = stem.split("/");
  const isAtTop = rest.length === 0 || rest.join("/") === "index";
  return isAtTop ? { section: "", name: stem } : { section: first, name: rest.join("/") };
}

/** Text without the accents on its letters. */
export function withoutAccents(text: string): string {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").normalize();
}
