// Decoders such as sharp's skip a chunk of metadata whose checksum is wrong, but strict ones refuse
// the whole file. So this test reads the chunks itself.
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { deepEqual, ok } from "./support/assert.js";
import { GPS, holdsLatitude, picture, WIDTHS } from "./support/images.js";
import { site } from "./support/site.js";
import { test } from "./support/test.js";

const SIGNATURE_BYTES = 8;

/** Each chunk is its length, its type, its data, and a checksum of the type and the data. */
function* chunksOf(png) {
  for (let start = SIGNATURE_BYTES, end; start < png.length; start = end + 4) {
    end = start + 8 + png.readUInt32BE(start);
    const isIntact = crc32(png.subarray(start + 4, end)) === png.readUInt32BE(end);
    yield { type: png.toString("latin1", start + 4, start + 8), isIntact };
  }
}

test("a PNG that has lost its location has the right checksum in every chunk", async () => {
  const located = await picture(48, 32).withExif({ IFD3: GPS }).png().toBuffer();
  using project = site({ "static/a.png": located });
  await project.build(WIDTHS);
  const published = Buffer.from(Deno.readFileSync(project.path("public/a.png")));
  ok(holdsLatitude(located) && !holdsLatitude(published));
  const chunks = [...chunksOf(published)];
  ok(chunks.some(({ type }) => type === "eXIf"));
  deepEqual(chunks.filter(({ isIntact }) => !isIntact), []);
});
