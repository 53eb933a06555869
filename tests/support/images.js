// Small images for tests, made on the spot.
import { HAS_PERMISSIONS } from "./test.js";

/** It reads the environment as it loads, so a run without permissions must do without it. */
export const sharp = HAS_PERMISSIONS ? (await import("sharp")).default : undefined;

export const WIDTHS = ["--set", "image-widths=100,200,400"];

/** Where the test photos were taken, as EXIF and as XMP have it. */
export const GPS = { GPSLatitudeRef: "N", GPSLatitude: "48/1 51/1 305419/10000" };
export const XMP_LATITUDE = "48,51.5090N";

/** An XMP packet whose description has these attributes and children. */
export function xmp(attributes, children = "") {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="urn:rdf">` +
    `<rdf:Description ${attributes}>${children}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

/** Grainy like a photo, red on the left and blue on the right. Each seed gives another. */
export function picture(width = 600, height = 400, seed = 1) {
  const pixels = new Uint8Array(width * height * 3);
  for (let index = 0, state = seed; index < pixels.length; index++) {
    state = Math.imul(state, 1664525) + 1013904223;
    const strongChannel = index / 3 % width < width / 2 ? 0 : 2;
    pixels[index] = (index % 3 === strongChannel ? 200 : 30) + (state >>> 27);
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

/** A JPEG of `picture`. */
export function photo(...args) {
  return picture(...args).jpeg({ quality: 95 }).toBuffer();
}

/** A JPEG that holds a location. */
export function locatedPhoto(...args) {
  return picture(...args).withExif({ IFD3: GPS }).jpeg({ quality: 95 }).toBuffer();
}

/** Whether a file has the latitude's seconds anywhere, in either byte order, or its XMP text. */
export function holdsLatitude(bytes) {
  return ["\x0b\xa9\x04\0", "\0\x04\xa9\x0b", XMP_LATITUDE].some((trace) =>
    Buffer.from(bytes).includes(trace, 0, "latin1")
  );
}
