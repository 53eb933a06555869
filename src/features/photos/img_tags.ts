// Gives the `<img>` tags of a post what an author would otherwise have to write by hand.
import { urlOf } from "../../base/urls.ts";
import { type Attributes, attributesText } from "../../formats/html/attributes.ts";
import { attributeText, type OpenTag, scanHtml } from "../../formats/html/scan.ts";
import { unescapeAttribute } from "../../formats/html/text.ts";
import type { Size } from "./facts.ts";
import type { PagePhotos } from "./page_photos.ts";
import { isStill, type Photo } from "./photo.ts";
import { atHeight, atWidth } from "./variants.ts";

/** Gives the value of one of a tag's attributes, as the author wrote it. */
type AttributeReader = (name: string) => string | undefined;

/** A variant that has more than this share of the photo's own width would save next to nothing. */
const NEARLY = 0.9;
const PIXELS = /^\s*\d+(?:\.\d+)?(?:px)?\s*$/;
const HEIGHT_IN_STYLE = /(?:^|[\s;])(?:max-)?(?:height|block-size)\s*:(?!\s*auto)/i;
/** Matches a style that sets a `width` attribute aside, in favour of the image's own width. */
const OWN_WIDTH_IN_STYLE =
  /(?:^|[\s;])(?:width|inline-size)\s*:\s*(?:auto|initial|unset|revert|\w+-content)/i;

/** The dimensions that keep a photo's shape beside any that the author gave. */
function dimensions(size: Size, isFluid: boolean, written: AttributeReader): Partial<Size> {
  // With a fixed width as well, a height in the style would squash the photo.
  if (HEIGHT_IN_STYLE.test(written("style") ?? "")) return {};
  const [width, height] = [written("width"), written("height")];
  if (width !== undefined) return PIXELS.test(width) ? atWidth(size, parseFloat(width)) : {};
  if (height !== undefined) return PIXELS.test(height) ? atHeight(size, parseFloat(height)) : {};
  return isFluid ? {} : size;
}

/**
 * The `sizes` for a photo's variants. Where nothing sets an image's width, browsers take it from
 * `sizes`, so there the site's value would enlarge a small photo.
 */
function sizesOf(
  size: Size,
  hasWidth: boolean,
  written: AttributeReader,
  siteSizes: string,
): string {
  const isWidthSet = (hasWidth || /^\s*\d/.test(written("width") ?? "")) &&
    !OWN_WIDTH_IN_STYLE.test(written("style") ?? "");
  return isWidthSet ? siteSizes : `(max-width: ${size.width}px) 100vw, ${size.width}px`;
}

/**
 * The `srcset` for the site's widths, up to the photo's own. Nothing if no variant is available.
 */
function srcsetOf(photo: Photo, size: Size, photos: PagePhotos): string | undefined {
  const { address, settings } = photos.site;
  const { "image-widths": wanted, "image-format": format } = settings;
  const hasOwnWidth = wanted.some((width) => width >= size.width);
  const widths = new Set(
    wanted.map((width) => hasOwnWidth && width > size.width * NEARLY ? size.width : width),
  );
  const candidates = [...widths].sort((a, b) => a - b).map((width) => {
    return { width, url: photos.request(photo, { ...atWidth(size, width), format }) };
  });
  const usable = candidates.filter(({ url }) => url !== undefined);
  if (usable.length === 0) return undefined;
  // Where the widest variant would be the heavier file, the photo itself serves large screens.
  if (!candidates.at(-1)!.url) {
    usable.push({ width: size.width, url: urlOf(address, photo.output) });
  }
  return usable.map(({ width, url }) => `${url} ${width}w`).join(", ");
}

function attributesFor(written: AttributeReader, isFirst: boolean, photos: PagePhotos): Attributes {
  const photo = photos.find(unescapeAttribute(written("src") ?? ""));
  if (!photo || !photos.check(photo) || !photo.size) return {};
  const { width, height } = dimensions(photo.size, !!photo.isFluid, written);
  if (!isStill(photo)) return { width, height };
  const siteSizes = photos.site.settings["image-sizes"];
  const srcset = written("srcset") ?? srcsetOf(photo, photo.size, photos);
  let sizes;
  if (/\dw\s*(?:,|$)/.test(srcset ?? "")) {
    // An author's own `srcset` may have larger files than the one in `src`.
    sizes = written("srcset") ? siteSizes : sizesOf(photo.size, !!width, written, siteSizes);
  }
  return { srcset, sizes, width, height, loading: isFirst ? undefined : "lazy" };
}

/** Where to add attributes: before the `>` or `/>`, unless that slash ends an unquoted value. */
function endOfAttributes(html: string, tag: OpenTag): number {
  const afterLastValue = tag.attributes.at(-1)?.end ?? tag.start;
  return afterLastValue + html.slice(afterLastValue, tag.end).search(/\s*\/?\s*>$/);
}

/** A post's finished HTML, with `srcset`, `sizes`, dimensions and lazy loading for its images. */
export function withPhotoAttributes(html: string, photos: PagePhotos): string {
  if (photos.site.settings["image-widths"].length === 0 || !/<img\s/i.test(html)) return html;
  const tags = scanHtml(html).filter((it): it is OpenTag =>
    it.kind === "open" && it.name === "img"
  );
  let result = "";
  let done = 0;
  for (const tag of tags) {
    const written: AttributeReader = (name) => attributeText(html, tag, name);
    const attributes = attributesFor(written, tag === tags[0], photos);
    for (const { name } of tag.attributes) delete attributes[name];
    const end = endOfAttributes(html, tag);
    result += html.slice(done, end) + attributesText(attributes);
    done = end;
  }
  return result + html.slice(done);
}
