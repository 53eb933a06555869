// The path tag outside templates: at the start of a URL in Markdown, CSS or JS.
import { escapeHtml } from "../html/escape.ts";
import type { Settings } from "../settings.ts";

/** What follows the path tag at the start of a URL; `undefined` if there is none. */
export function afterPathTag(url: string, settings: Settings): string | undefined {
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
