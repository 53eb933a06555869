import { brotliCompressSync, crc32, deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { readFacts } from "../src/features/photos/facts.ts";
import { withoutLocation } from "../src/features/photos/location.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import {
  GPS,
  holdsLatitude,
  locatedPhoto,
  photo,
  picture,
  sharp,
  WIDTHS,
  xmp,
  XMP_LATITUDE,
} from "./support/images.js";
import { post, site } from "./support/site.js";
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

/** A box of an MP4 or JPEG XL file. */
function box(type, ...parts) {
  const whole = bytesOf("0000", type, ...parts);
  whole.writeUInt32BE(whole.length);
  return whole;
}

const PLACE = "+48.8584+002.2945/";
const textItem = (type, text) => box("ilst", box(type, box("data", "\0\0\0\x01\0\0\0\0", text)));
/** The ways in which a video's `moov` box gives a location. */
const VIDEO_LOCATIONS = {
  android: box("udta", box("\xa9xyz", "\0\x12\x15\xc7", PLACE)),
  apple: box(
    "meta",
    box("keys", "\0\0\0\0\0\0\0\x01", box("mdta", "com.apple.quicktime.location.ISO6709")),
    textItem("\0\0\0\x01", "+48.8584+002.2945+035.000/"),
  ),
  item: box("udta", box("meta", "\0\0\0\0", textItem("\xa9xyz", "+48.8584+2.2945/"))),
  loci: box(
    "udta",
    box("loci", "\0\0\0\0\x15\xc7\0\0", "\0\x02\x4b\x64\0\x04\xa9\x0b\0\0\0\0\0\0"),
  ),
};
const MP4_START = box("ftyp", "isom\0\0\0\0isom");
const video = (metadata) => bytesOf(MP4_START, box("mdat", "frames"), box("moov", metadata));
const holdsPlace = (bytes) => holdsLatitude(bytes) || Buffer.from(bytes).includes("48.8584");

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
    ...Object.fromEntries(
      Object.entries(VIDEO_LOCATIONS).map(([name, it]) => [name, bytesOf(jpeg, video(it))]),
    ),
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
    ok(after && !holdsPlace(after), name);
    if (readFacts(before).format === "png") deepEqual(bytesOf(after), png, name);
    else equal(after.length, before.length, name);
    deepEqual(await pixelsOf(after), await pixelsOf(before), name);
  }
});

/** Files of each kind that is not resized, with a location, under names that say nothing of it. */
async function otherLocatedFiles() {
  const jpeg = await locatedPhoto(16, 16);
  const exif = (await sharp(jpeg).metadata()).exif.subarray(6);
  const gif = await picture(16, 16).gif().toBuffer();
  const inGif = (...data) =>
    bytesOf(gif.subarray(0, -1), "\x21\xff\x0bXMP DataXMP", ...data, "\0;");
  const countdown = Array.from({ length: 256 }, (_, at) => 255 - at);
  const inJxl = (metadata) => bytesOf(box("JXL ", "\r\n\x87\n"), metadata, box("jxlc", "\xff\x0a"));
  const long = (number) => String.fromCharCode(number).padStart(8, "\0");
  const latitude = "\0\x04\xa9\x0b\0\0\x27\x10";
  const gpsAlone = "MM\0*\0\0\0\x08\0\x01\0\x02\0\x05\0\0\0\x01\0\0\0\x1a\0\0\0\0" + latitude;
  return {
    "a.jpg_original": jpeg,
    "no-extension": jpeg,
    "a.HIF": bytesOf(box("ftyp", "heix\0\0\0\0mif1"), box("mdat", exif)),
    "a.dng": exif,
    "a.orf": bytesOf("IIRO", exif.subarray(4)),
    "a.rw2": bytesOf("IIU\0", exif.subarray(4)),
    "a.raf": bytesOf("FUJIFILMCCD-RAW ", jpeg),
    "a.cr3": bytesOf(box("ftyp", "crx \0\0\0\x01"), box("moov", box("CMT4", gpsAlone))),
    "a.btf": bytesOf(
      ...["MM\0+\0\x08\0\0", long(16), long(1), "\x88\x25\0\x12", long(1), long(52), long(0)],
      ...[long(1), "\0\x02\0\x05", long(1), latitude, long(0)],
    ),
    "a.psd": bytesOf("8BPS\0\x01", exif),
    "a.jxl": inJxl(box("Exif", "\0\0\0\0", exif)),
    "compressed.jxl": inJxl(box("brob", "xml ", brotliCompressSync(LOCATED_XMP))),
    "a.xmp": bytesOf('<?xml version="1.0"?>\n', LOCATED_XMP),
    "wide.xmp": Buffer.from(`\ufeff${LOCATED_XMP}`, "utf16le"),
    "a.gif": inGif(LOCATED_XMP, [1], countdown),
    "blocks.gif": inGif(...LOCATED_XMP.match(/.{1,50}/g).flatMap((it) => [[it.length], it])),
    "a.svg": bytesOf(`<svg><metadata>${LOCATED_XMP}</metadata></svg>`),
    "photo.svg": bytesOf(
      '<svg><image href="data:image/jpeg;base64,',
      jpeg.toString("base64").replace(/.{76}/g, "$&&#10;"),
      '"/></svg>',
    ),
  };
}

test("a file is known by its content, and loses its location under any name", async () => {
  const files = await otherLocatedFiles();
  const untouched = {
    "notes.txt": bytesOf(`The free press quotes ${LOCATED_XMP} and ${PLACE}`),
    "map.svg": bytesOf('<svg><g geo:latitude="48.8584"/><rdf:RDF></rdf:RDF></svg>'),
  };
  const inStatic = ([name, bytes]) => [`static/${name}`, bytes];
  using project = site({
    ...Object.fromEntries(Object.entries({ ...files, ...untouched }).map(inStatic)),
    "static/blog.page.html": "<== body",
    "content/blog/a.md": post("title: A", "[Raw](draft/b.dng) ![](/a.jxl)"),
    "content/blog/draft/index.md": post("draft: true"),
    "content/blog/draft/b.dng": files["a.dng"],
  });
  const published = (name) => Buffer.from(Deno.readFileSync(project.path(`public/${name}`)));
  const { warnings } = await project.build();
  const unwarned = Object.keys(files).filter((name) =>
    !warnings.some(({ file, message }) => file === `static/${name}` && /GPS/.test(message))
  );
  deepEqual(unwarned, ["a.svg", "photo.svg"]);

  equal((await project.build(WIDTHS)).stderr, "");
  for (const [name, before] of Object.entries(files)) {
    const after = published(name);
    deepEqual([after.length, after.equals(before)], [before.length, false], name);
    ok(!holdsLatitude(after.filter((byte) => name !== "wide.xmp" || byte)), name);
    if (name.endsWith(".gif")) deepEqual(await pixelsOf(after), await pixelsOf(before), name);
  }
  ok(!published("compressed.jxl").includes("brob"));
  const embedded = /base64,(.*)"/.exec(published("photo.svg"))[1].replaceAll("&#10;", "");
  deepEqual(Buffer.from(embedded, "base64"), published("no-extension"));
  ok(!holdsLatitude(published("blog/draft/b.dng")));
  for (const [name, bytes] of Object.entries(untouched)) deepEqual(published(name), bytes);
});

test("a video with a location is published as it is, with a warning", async () => {
  const located = {
    ...Object.fromEntries(
      Object.entries(VIDEO_LOCATIONS).map(([name, it]) => [`static/${name}.mov`, video(it)]),
    ),
    "static/old": box("moov", VIDEO_LOCATIONS.android),
    "static/xmp.mp4": bytesOf(MP4_START, box("uuid", "0".repeat(16), LOCATED_XMP)),
    "static/a.webm": bytesOf("\x1a\x45\xdf\xa3\x9f\x42\x86\x81LOCATION\x44\x87\x92", PLACE),
  };
  using project = site({
    ...located,
    "static/nowhere.mp4": video(box("\xa9xyz", "\0\x12\x15\xc7+00.0000+000.0000/")),
    "static/frames.mp4": bytesOf(MP4_START, box("mdat", PLACE)),
    "content/blog/draft/index.md": post("draft: true"),
    "content/blog/draft/a.mov": video(VIDEO_LOCATIONS.apple),
  });
  for (const flags of [[], WIDTHS]) {
    const { warnings, stderr } = await project.build(flags);
    deepEqual(warnings.map(({ file }) => file).sort(), Object.keys(located).sort());
    match(stderr, /this video is published with the GPS location/);
  }
  deepEqual(Buffer.from(Deno.readFileSync(project.path("public/old"))), located["static/old"]);
});

test("a video too large to hold in memory is still searched, past its frames", async () => {
  const frames = 257 * 1024 * 1024;
  const header = bytesOf("\0\0\0\x01mdat", "0".repeat(8));
  header.writeBigUInt64BE(BigInt(frames), 8);
  using project = site({ "static/a.mov": bytesOf(MP4_START, header) });
  const path = project.path("static/a.mov");
  Deno.truncateSync(path, MP4_START.length + frames);
  Deno.writeFileSync(path, box("moov", VIDEO_LOCATIONS.apple), { append: true });
  match((await project.run(["--check"])).stderr, /a.mov: warning: this video .* GPS location/);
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
  const files = [
    ...await Promise.all(FORMATS.map(located)),
    ...Object.entries(await otherLocatedFiles()).flatMap(([name, it]) =>
      name.endsWith(".svg") ? [] : [it]
    ),
    ...Object.values(VIDEO_LOCATIONS).map(video),
  ];
  const changes = fc.array(fc.tuple(fc.nat(2000), fc.constantFrom(0, 1, 0x7f, 0xff)));
  fc.assert(
    fc.property(fc.constantFrom(...files), changes, fc.nat(3000), (file, changes, length) => {
      const bytes = Uint8Array.from(file.subarray(0, length));
      for (const [at, value] of changes) bytes[at] = value;
      equal(!!stripped(bytes), !!readFacts(bytes).hasLocation);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
