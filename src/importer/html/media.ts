// The true addresses of pictures, and the players that tino has partials for.
import type { Element } from "hast";
import { attributeOf, find, hasClass, styleOf } from "./tree.ts";

/** Where scripts that load pictures late keep the address until then. */
const LAZY_SOURCES = "dataLazySrc dataSrc dataOriginal dataLazy dataActualsrc dataEcho".split(" ");

function widestIn(srcset: unknown): string {
  const list = Array.isArray(srcset) ? srcset.join(", ") : String(srcset ?? "");
  const candidates = Array.from(list.matchAll(/([^\s,]\S*?)(?:\s+([\d.]+)[wx]\s*)?(?:,\s|,?$)/g));
  return candidates.sort((a, b) => Number(b[2] ?? 1) - Number(a[2] ?? 1))[0]?.[1] ?? "";
}

/** The address of what an image, a frame or a player shows once it has loaded. */
export function sourceOf(node: Element): string {
  const sources = [...LAZY_SOURCES, "src"].map((name) => attributeOf(node, name).trim());
  const real = sources.find((url) => /[./]/.test(url) && !url.startsWith("data:"));
  if (real) return real;
  const { dataSrcset, dataLazySrcset, srcSet } = node.properties;
  const inner = find(node, "source");
  return widestIn(dataSrcset ?? dataLazySrcset ?? srcSet) || sources.at(-1)! ||
    (inner ? sourceOf(inner) : "");
}

/** The width in pixels that an element asks for, if it does. */
export function widthOf(node: Element): number | undefined {
  const width = /^\d+(?=(?:\.\d+)?(?:px)?$)/.exec(
    styleOf(node, "width") || attributeOf(node, "width"),
  );
  return width ? Number(width[0]) : undefined;
}

/** Whether an image only counts visitors, or holds the place of another. */
export function isBlankImage(image: Element): boolean {
  const source = sourceOf(image);
  const isPixel = widthOf(image) === 1 && attributeOf(image, "height") === "1";
  const isHidden = attributeOf(image, "ariaHidden") === "true" ||
    attributeOf(image, "role") === "presentation";
  return source === "" || isPixel ||
    source.startsWith("data:") && (isHidden || source.length < 100);
}

/** The starter's class for the side that an element floats to, if it floats. */
export function floatOf(node: Element): string | undefined {
  if (hasClass(node, /^alignleft$/)) return "alignleft";
  if (hasClass(node, /^alignright$/)) return "alignright";
  const side = styleOf(node, "float") || (node.tagName === "img" ? attributeOf(node, "align") : "");
  return /^(?:left|right)$/i.test(side) ? `align${side.toLowerCase()}` : undefined;
}

const WIDGET = /^(?:twitter-(?:tweet|video|timeline)|instagram-media|codepen|.*-embed(?:-pub)?)$/;

/** Whether an element is one that a service's script replaces with a frame, such as a tweet. */
export function isWidget(node: Element): boolean {
  return /^(?:blockquote|p|a)$/.test(node.tagName) && hasClass(node, WIDGET) ||
    node.tagName === "blockquote" && "className" in node.properties &&
      "dataAuthor" in node.properties;
}

/** A call to one of the partials that the importer writes. */
export interface Player {
  readonly name: "youtube" | "vimeo" | "gist";
  readonly id: string;
  readonly start?: string;
  readonly file?: string;
  /** Whether the address asks for more than the partial can do, such as a list of videos. */
  readonly isSpecial: boolean;
}

const PLAYERS = {
  youtube: /^(?:www\.)?youtube(?:-nocookie)?\.com\/(?:embed|v)\/(?!videoseries)([\w-]+)(?:&.*)?$/,
  vimeo: /^player\.vimeo\.com\/video\/(\d+)$/,
  gist: /^gist\.github\.com\/([\w/-]+)\.js$/,
};

/** The address that a frame, a script or a plugin's element shows. */
export function embeddedAddress(node: Element): string {
  const inner = node.tagName === "object" ? find(node, "embed") : undefined;
  return attributeOf(node, "data") || sourceOf(inner ?? node);
}

/** The well-known player at an address, if it is one. */
export function playerAt(address: string): Player | undefined {
  const url = URL.parse(address, "https://example.com/");
  if (!url) return undefined;
  for (const name of ["youtube", "vimeo", "gist"] as const) {
    const id = PLAYERS[name].exec(url.host + url.pathname)?.[1];
    if (!id) continue;
    const { start, file, list, end, h: key } = Object.fromEntries(url.searchParams);
    return { name, id, start, file, isSpecial: Boolean(list || end || key) };
  }
  return undefined;
}
