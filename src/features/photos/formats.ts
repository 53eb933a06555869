// Tells photos and videos from other files by their first bytes, since a name proves nothing. This
// is all that a site without any loads of this folder.
import type { Cache } from "../../loader/cache.ts";
import { readStart } from "../../loader/read.ts";
import type { CopiedFile, Site } from "../../loader/site.ts";

/**
 * The kinds of file that can hold a location. `tiff` includes DNG and most other raw files. `other`
 * is an image of which tino reads only the metadata, and `xmp` is an editor's sidecar file.
 */
export type Format =
  | "jpeg"
  | "png"
  | "webp"
  | "avif"
  | "heic"
  | "tiff"
  | "gif"
  | "svg"
  | "jxl"
  | "other"
  | "xmp"
  | "video";

/** How much of a file `formatOf` looks at. */
export const SIGNATURE_BYTES = 1024;

/** The first that matches the start of a file, read as Latin-1, gives its format. */
const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  ["jpeg", /^\xff\xd8\xff/],
  ["png", /^\x89PNG\r\n\x1a\n/],
  ["webp", /^RIFF[^]{4}WEBP/],
  ["gif", /^GIF8[79]a/],
  ["tiff", /^(?:II[*+]\0|MM\0[*+])/],
  ["jxl", /^\0\0\0\x0cJXL /],
  // The raw files of Olympus, Panasonic, Fujifilm, Minolta, Sigma and Canon.
  ["other", /^(?:IIR[OS]\x08|MMOR\0|IIU\0|FUJIFILMCCD|\0MR[MI]|FOVb|II[^]{4}HEAP|[^]{4}ftypcrx )/],
  // JPEG 2000, JPEG XR, Photoshop, and EXIF data that was saved by itself.
  ["other", /^(?:\0\0\0\x0cjP {2}|II\xbc[\0\x01]|8BPS\0|Exif\0\0|\xff\x01Exiv2)/],
  // MP4 and QuickTime, Matroska and WebM, and AVI.
  ["video", /^(?:[^]{4}(?:ftyp|moov|mdat)|\0[^]{3}(?:wide|free|skip|pnot))/],
  ["video", /^(?:\x1a\x45\xdf\xa3|RIFF[^]{4}AVI )/],
];

/** Matches the name of an XML file's first element, or the `<?xpacket` that may come before it. */
const XML_ROOT = /^[\s\xbb\xbf\xef\xfe\xff]*(?:<(?:\?xml|!)[^>]*>\s*)*<(?<root>\??[\w:]+)/;

const textOf = (bytes: Uint8Array): string => String.fromCharCode.apply(null, [...bytes]);

/** The brands that an MP4, AVIF or HEIC file lists in its first box, as one text. */
export function brandsOf(bytes: Uint8Array): string {
  if (textOf(bytes.subarray(4, 8)) !== "ftyp") return "";
  return textOf(bytes.subarray(8, Math.min(bytes[2] << 8 | bytes[3], 256)));
}

function isSidecar(start: string): boolean {
  // Without its zero bytes, UTF-16 reads as ASCII.
  const text = start.replaceAll("\0", "");
  const root = XML_ROOT.exec(text)?.groups?.root ?? "";
  // Feeds and other RDF may name places on purpose.
  if (root === "rdf:RDF") return text.includes("ns.adobe.com");
  return /^(?:\?xpacket|\w+:x[am]pmeta)$/.test(root);
}

/**
 * The format that a file's first bytes show. SVG has no such bytes.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const formatOfText = (text: string) => formatOf(new TextEncoder().encode(text));
 * deepStrictEqual(formatOfText("GIF89a"), "gif");
 * deepStrictEqual(formatOfText('<?xml version="1.0"?>\n<x:xmpmeta>'), "xmp");
 * deepStrictEqual(formatOfText("The free press"), undefined);
 * ```
 */
export function formatOf(bytes: Uint8Array): Format | undefined {
  const brands = brandsOf(bytes);
  if (/avi[fs]/.test(brands)) return "avif";
  if (/hei[cxms]|hev[cx]|m[is]f1/.test(brands)) return "heic";
  const start = textOf(bytes.subarray(0, SIGNATURE_BYTES));
  const signed = SIGNATURES.find(([, signature]) => signature.test(start));
  return signed?.[0] ?? (isSidecar(start) ? "xmp" : undefined);
}

/** A file with such a name is taken whatever its bytes, so that a damaged one is reported. */
const PHOTO_NAME = /\.(?:jpe?g|jpe|jfif|a?png|webp|avif|hei[cf]|tiff?)$/i;

/**
 * The images, videos and sidecars among a site's files. Those of drafts count, since a published
 * page may link to one. A file is opened only if its bytes have changed.
 */
export async function findMedia(site: Site, cache: Cache): Promise<CopiedFile[]> {
  const isResizing = site.settings["image-widths"].length > 0;
  const media: CopiedFile[] = [];
  for (const file of [...site.heldFiles, ...site.staticFiles, ...site.files]) {
    const hasSignature = (): Promise<boolean> =>
      Promise.resolve(formatOf(readStart(site.root, file, SIGNATURE_BYTES)) !== undefined);
    const isMedia = PHOTO_NAME.test(file.path) || isResizing && /\.(?:svg|gif)$/i.test(file.path) ||
      await cache.derive(`is media ${cache.hashOf(file)}`, hasSignature);
    if (isMedia) media.push(file);
  }
  return media;
}
