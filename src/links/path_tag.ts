// The path tag outside templates: at the start of a URL in Markdown, CSS or JS.
import { escapeHtml } from "../formats/html/escape.ts";
import { isModule, type Role } from "../formats/html/reference.ts";
import type { Settings } from "../base/settings.ts";
import { wayToRoot } from "../base/urls.ts";

/** What follows the path tag at the start of a URL; `undefined` if there is none. */
function afterPathTag(url: string, settings: Settings): string | undefined {
  const tag = settings["path-tag"];
  if (url[0] !== tag[0] && url[0] !== "&") return undefined;
  const typed = [tag, escapeHtml(tag)].find((spelling) => url.startsWith(spelling));
  return typed && url.slice(typed.length).replace(/^\//, "");
}

/** The URL in root-relative form if it starts with the path tag, else as it is. */
export function rootPathTag(url: string, settings: Settings): string {
  const rest = afterPathTag(url, settings);
  return rest === undefined ? url : "/" + rest;
}

/** The URL as it must be in the file `from` if it starts with the path tag, else as it is. */
export function expandPathTag(url: string, from: string, role: Role, settings: Settings): string {
  const rest = afterPathTag(url, settings);
  if (rest === undefined) return url;
  const needsDot = isModule(role) || /^(?:$|[#?])/.test(rest);
  return (wayToRoot(from) || (needsDot ? "./" : "")) + rest;
}
