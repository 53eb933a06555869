// Markdown has one syntax for all that is shown in place, so `![](clip.mp4)` must be told from an
// image by the name of its file.

/** The element that plays a sound or a film. */
export type Player = "audio" | "video";

const EXTENSION =
  /\.(?:(?<audio>aac|flac|m4a|mp3|oga|ogg|opus|wav|weba)|m4v|mkv|mov|mp4|ogv|webm)$/i;
const HOST_AND_SUFFIX = /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]*|[?#][^]*/gi;

/** The element that plays the file of some name, if one does. */
export function playerOfFile(name: string): Player | undefined {
  const match = EXTENSION.exec(name);
  return match ? match.groups!.audio ? "audio" : "video" : undefined;
}

/**
 * The element that plays what a URL leads to, if one does.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const urls = ["a.MP3", "https://a.example/b.mp4?c=d#t=5", "a.png?of=b.mp4", "https://a.mov"];
 * deepStrictEqual(urls.map(playerOfUrl), ["audio", "video", undefined, undefined]);
 * ```
 */
export function playerOfUrl(url: string): Player | undefined {
  return playerOfFile(url.replace(HOST_AND_SUFFIX, ""));
}

/** The HTML of a player that follows its URL. Both texts are escaped. */
export function playerEnd(player: Player, description: string, attributes: string): string {
  const label = description && ` aria-label="${description}"`;
  return `" controls${label}${attributes}></${player}>`;
}
