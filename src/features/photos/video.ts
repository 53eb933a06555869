// Looks for a location in a video file. It reads only the metadata, since a video can be very
// large.
import { latin1, readBoxHeader } from "./containers.ts";
import { eraseIn } from "./location.ts";

/** The boxes of an MP4 or QuickTime file that hold its pictures and sound, or index a fragment. */
const MEDIA_BOXES = ["mdat", "moof", "sidx"];
/** The metadata of a video that lasts for hours takes some tens of megabytes. */
const MOST_BOX_BYTES = 128 * 1024 * 1024;
/** Matroska and AVI keep their tags before or after the pictures. So much of each end is read. */
const END_BYTES = 1024 * 1024;

/** Whether the metadata of the video at a path says where it was taken. */
export function videoHasLocation(path: string): boolean {
  using file = Deno.openSync(path);
  const { size } = file.statSync();
  function read(start: number, most: number): Uint8Array {
    const bytes = new Uint8Array(Math.min(most, size - start));
    file.seekSync(start, Deno.SeekMode.Start);
    let done = 0;
    for (let count; done < bytes.length && (count = file.readSync(bytes.subarray(done)));) {
      done += count;
    }
    return bytes;
  }

  // The first bytes of an AVI file could be taken for the header of a box.
  const isAvi = latin1(read(0, 4)) === "RIFF";
  let at = 0;
  while (!isAvi && at < size) {
    const header = readBoxHeader(read(at, 16));
    if (!header || !/^[a-z\d_ ]{4}$/i.test(header.type)) break;
    const isMetadata = !MEDIA_BOXES.includes(header.type);
    if (isMetadata && eraseIn(read(at, Math.min(header.boxBytes, MOST_BOX_BYTES)))) return true;
    at += header.boxBytes;
  }
  if (at >= size) return false;
  // The rest of the file is not made of boxes.
  return [at, Math.max(at, size - END_BYTES)].some((start) => eraseIn(read(start, END_BYTES)));
}
