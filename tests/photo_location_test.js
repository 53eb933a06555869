import { crc32, deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { readFacts } from "../src/features/photos/facts.ts";
import { withoutLocation } from "../src/features/photos/location.ts";
import { deepEqual, equal, ok } from "./support/assert.js";
import {
  GPS,
  holdsLatitude,
  locatedPhoto,
  photo,
  picture,
  sharp,
  xmp,
  XMP_LATITUDE,
} from "./support/images.js";
import { test } from "./support/test.js";

const FORMATS = ["jpeg", "png", "webp", "avif"];
const LOCATED_XMP = xmp(
  `exif:GPSLatitude="${XMP_LATITUDE}" dc:creator="Ann"`,
  `<drone-dji:Latitude>${XMP_LATITUDE}</drone-dji:Latitude>`,
);

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const stripped = (bytes) => withoutLocation(Uint8Array.from(bytes));
const pixelsOf = (bytes) => sharp(bytes).raw().toBuffer();

function withSegment(jpeg, marker, data) {
  const header = [0xff, marker, (data.length + 2) >> 8, (data.length + 2) & 0xff];
  return bytesOf(jpeg.subarray(0, 2), header, data, jpeg.subarray(2));
}

function withChunk(png, typeAndData) {
  const chunk = bytesOf("0000", typeAndData, "0000");
  chunk.writeUInt32BE(typeAndData.length - 4);
  chunk.writeUInt32BE(crc32(typeAndData), chunk.length - 4);
  return bytesOf(png.subarray(0, -12), chunk, png.subarray(-12));
}

/** A file in each format, turned on its side, with a colour profile and a location twice. */
function located(format) {
  return picture(48, 32).withMetadata({ orientation: 6 }).withIccProfile("p3")
    .withExifMerge({ IFD0: { Artist: "Ann" }, IFD3: GPS }).withXmp(LOCATED_XMP)
    .toFormat(format).toBuffer();
}

test("each format loses its location, and keeps its pixels and its other data", async () => {
  for (const format of FORMATS) {
    const before = await located(format);
    const after = stripped(before);
    ok(holdsLatitude(before) && !holdsLatitude(after), format);
    equal(stripped(after), undefined);
    deepEqual(await pixelsOf(after), await pixelsOf(before));
    const [old, now] = await Promise.all([before, after].map((it) => sharp(it).metadata()));
    deepEqual([now.icc, now.orientation, now.autoOrient], [
      old.icc,
      old.orientation,
      old.autoOrient,
    ]);
    ok(now.icc && now.exif.includes("Ann"), format);
    ok(!now.xmp?.includes(XMP_LATITUDE), format);
    deepEqual(readFacts(before).size, { width: 32, height: 48 }, format);
  }
});

test("a location goes from wherever a file hides it", async () => {
  const [jpeg, inner] = [await photo(48, 32), await locatedPhoto(16, 16)];
  const png = await picture(48, 32).png().toBuffer();
  const { exif } = await sharp(inner).metadata();
  const extension = `http://ns.adobe.com/xmp/extension/\0${"0".repeat(40)}`;
  const cut = LOCATED_XMP.indexOf("GPSLat");
  const [start, rest] = [LOCATED_XMP.slice(0, cut), LOCATED_XMP.slice(cut)];
  const bigEndian = "MM\0*\0\0\0\x08\0\x01\x88\x25\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0" +
    "\0\x01\0\x02\0\x05\0\0\0\x01\0\0\0\x2c\0\0\0\0\0\x04\xa9\x0b\0\0\x27\x10";
  const hex = `\nexif\n${exif.length}\n${exif.toString("hex").replace(/.{72}/g, "$&\n")}`;
  const files = {
    "a second image": bytesOf(jpeg, inner),
    "a thumbnail": withSegment(jpeg, 0xe2, inner),
    "big-endian EXIF": withSegment(jpeg, 0xe1, bytesOf("Exif\0\0", bigEndian)),
    "Photoshop's copy": withSegment(jpeg, 0xed, bytesOf("Photoshop 3.0\0", exif.subarray(6))),
    "XMP in two segments": [rest, start]
      .reduce((file, part) => withSegment(file, 0xe1, bytesOf(extension, part)), jpeg),
    "a motion photo": bytesOf(jpeg, "\0\0\0\x1e\xa9xyz\0\x12\x15\xc7+48.8584+002.2945/"),
    "compressed XMP": withChunk(
      png,
      bytesOf("iTXtXML:com.adobe.xmp\0\x01\0\0\0", deflateSync(LOCATED_XMP)),
    ),
    "EXIF as hex": withChunk(png, bytesOf("zTXtRaw profile type exif\0\0", deflateSync(hex))),
    "XMP as text": withChunk(png, bytesOf("tEXtxmp:GPSLatitude\0", XMP_LATITUDE)),
    "EXIF as text": withChunk(png, bytesOf("tEXtexif:GPSLatitude\0", XMP_LATITUDE)),
  };
  for (const [name, before] of Object.entries(files)) {
    const after = stripped(before);
    ok(after && !holdsLatitude(after) && !bytesOf(after).includes("48.8584"), name);
    if (readFacts(before).format === "png") deepEqual(bytesOf(after), png, name);
    else equal(after.length, before.length, name);
    deepEqual(await pixelsOf(after), await pixelsOf(before), name);
  }
});

test("an orientation that follows a PNG's pixels does not count, as in decoders", async () => {
  const { exif } = await sharp(await located("jpeg")).metadata();
  const png = withChunk(await picture(48, 32).png().toBuffer(), bytesOf("eXIf", exif.subarray(6)));
  const { autoOrient } = await sharp(png).metadata();
  deepEqual([readFacts(Uint8Array.from(png)).size, holdsLatitude(stripped(png))], [
    autoOrient,
    false,
  ]);
});

test("GPS tags that tell no place are no location", async () => {
  const noFix = { GPSVersionID: "2 3 0 0", GPSLatitude: "0/1 0/1 0/1" };
  const image = picture(16, 16).withExif({ IFD3: noFix }).withXmp(xmp('exif:GPSVersionID="2.3"'));
  equal(stripped(await image.jpeg().toBuffer()), undefined);
});

test("no damage to a file makes its reading throw", async () => {
  const files = await Promise.all(FORMATS.map(located));
  const changes = fc.array(fc.tuple(fc.nat(2000), fc.constantFrom(0, 1, 0x7f, 0xff)));
  fc.assert(
    fc.property(fc.constantFrom(...files), changes, fc.nat(3000), (file, changes, length) => {
      const bytes = Uint8Array.from(file.subarray(0, length));
      for (const [at, value] of changes) bytes[at] = value;
      equal(!!stripped(bytes), !!readFacts(bytes).hasLocation);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
