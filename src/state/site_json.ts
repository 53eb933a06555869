// Reads `.tino/site.json`. Each post and each output has a line of its own, and the private cache
// knows where each line is, so a build need not parse those of the outputs:
//
//   {"version":1,…,"posts":[
//   {"source":"content/a.md",…},
//   {"source":"content/b.md",…}
//   ],"outputs":{"public":[
//   {"path":"a.html",…}
//   ]},"checksum":"…"}
//
// The file runs to megabytes, so it passes through one small buffer and is never held whole.
import { HASH_LENGTH, hashPieces } from "../base/hash.ts";
import { readStateBytes, statePath } from "./state_files.ts";

/** The file's name in the state directory. */
export const SITE_JSON = "site.json";

/** What stands between two items of a list. */
export const SEPARATOR = ",\n";

/** The offset of each item of a list, and last the one that a further item would have. */
export type Offsets = readonly number[];

/** Where things are in one version of the file. */
export interface FileOffsets {
  /** The hash of all that comes before the field `checksum`, which repeats it. */
  readonly checksum: string;
  /** The hash of the fields before `posts`. */
  readonly headHash: string;
  readonly posts: Offsets;
  /** For each output directory in turn. */
  readonly outputs: readonly Offsets[];
}

const buffer = new Uint8Array(64 * 1024);

/** The end of the file with some checksum. */
export function endingOf(checksum: string): string {
  return `,"checksum":"${checksum}"}\n`;
}

/** Opens a project's file, to read parts of it. */
export function openSiteJson(root: string): Deno.FsFile {
  return Deno.openSync(statePath(root, SITE_JSON));
}

/** The bytes from `start` up to `end`, in pieces. Each is valid until the next is read. */
export function* bytesBetween(
  file: Deno.FsFile,
  start: number,
  end: number,
): Generator<Uint8Array> {
  file.seekSync(start, Deno.SeekMode.Start);
  for (let left = end - start; left > 0;) {
    const read = file.readSync(buffer.subarray(0, Math.min(left, buffer.length)));
    if (read === null) throw new Deno.errors.UnexpectedEof(`${SITE_JSON} has been cut short`);
    left -= read;
    yield buffer.subarray(0, read);
  }
}

function textBetween(file: Deno.FsFile, start: number, end: number): string {
  const decoder = new TextDecoder();
  // Decoding in one go is much faster, and is all that most parts need.
  const stream = end - start > buffer.length;
  let text = "";
  for (const piece of bytesBetween(file, start, end)) text += decoder.decode(piece, { stream });
  return text;
}

/** The checksum of a project's file; `undefined` if it is missing, or has been edited. */
export function checksumOfSiteJson(root: string): string | undefined {
  try {
    using file = openSiteJson(root);
    const { size } = file.statSync();
    const end = Math.max(0, size - endingOf("").length - HASH_LENGTH);
    const checksum = hashPieces(bytesBetween(file, 0, end));
    return textBetween(file, end, size) === endingOf(checksum) ? checksum : undefined;
  } catch {
    return undefined;
  }
}

/** All the data of a project's file; `undefined` if it is not JSON. */
export function parseSiteJson(root: string): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(readStateBytes(root, SITE_JSON)));
  } catch {
    return undefined;
  }
}

/** The data of a project's file, whose layout is known, but for the outputs. */
export function parseWithoutOutputs(root: string, { posts: offsets }: FileOffsets): unknown {
  using file = openSiteJson(root);
  const data = JSON.parse(textBetween(file, 0, offsets[0]) + "]}");
  const count = offsets.length - 1;
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && offsets[end + 1] - offsets[start] <= buffer.length) end++;
    const items = textBetween(file, offsets[start], offsets[end] - SEPARATOR.length);
    data.posts.push(...JSON.parse(`[${items}]`));
  }
  return data;
}
