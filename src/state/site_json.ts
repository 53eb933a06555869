// The text of `.tino/site.json`. Each post and each output has a line of its own, so that a build
// can copy the lines that have not changed, and need not even parse those of the outputs:
//
//   {"version":1,…,"posts":[
//   {"source":"content/a.md",…},
//   {"source":"content/b.md",…}
//   ],"outputs":{"public":[
//   {"path":"a.html",…}
//   ]},"checksum":"…"}
import { once } from "../base/collections.ts";
import { hash, HASH_LENGTH, hashPieces } from "../base/hash.ts";
import type { OutputRecord, OutputRecords, PostRecord } from "./records.ts";
import { lineStartsOf, readStateBytes } from "./state_files.ts";

/** The file's name in the state directory. */
export const SITE_JSON = "site.json";

const ENCODER = new TextEncoder();
const DECODER = new TextDecoder();
/** New lines are encoded in batches, so that a huge site needs no huge string. */
const LINES_IN_A_BATCH = 1000;

const endingOf = (checksum: string): string => `,"checksum":"${checksum}"}\n`;
const ENDING_LENGTH = endingOf("").length + HASH_LENGTH;

/** The bytes of a `site.json`. */
export class SiteJson {
  /** The hash of all but its last field. If that field says otherwise, it has been edited. */
  readonly checksum: string;
  private readonly lineStarts = once(() => lineStartsOf(this.bytes));

  constructor(readonly bytes: Uint8Array, checksum?: string) {
    this.checksum = checksum ?? hash(bytes.subarray(0, -ENDING_LENGTH));
  }

  /** The file of a project. One that is missing has no bytes. */
  static read(root: string): SiteJson {
    return new SiteJson(readStateBytes(root, SITE_JSON));
  }

  /** Whether it is, byte for byte, the file that was written with some checksum. */
  is(checksum: string): boolean {
    const ending = DECODER.decode(this.bytes.subarray(-ENDING_LENGTH));
    return this.checksum === checksum && ending === endingOf(checksum);
  }

  /** All of its data; `undefined` if it is not JSON. */
  parse(): unknown {
    try {
      return JSON.parse(DECODER.decode(this.bytes));
    } catch {
      return undefined;
    }
  }

  /** Its data as far as the end of `posts`, given how many there are. */
  parseThroughPosts(count: number): unknown {
    return JSON.parse(DECODER.decode(this.lines(0, count + 1)) + "]}");
  }

  /** The lines from `start` up to `end`, without the comma or the line end of the last. */
  lines(start: number, end: number): Uint8Array {
    const starts = this.lineStarts();
    const bytes = this.bytes.subarray(starts[start], starts[end] - 1);
    return bytes.at(-1) === ",".charCodeAt(0) ? bytes.subarray(0, -1) : bytes;
  }
}

/** The two kinds of list that take a line for each item. */
export interface Lists {
  readonly posts: readonly PostRecord[];
  readonly outputs: OutputRecords;
}

/** A file, and the lists that were written to it. */
export interface SavedLists extends Lists {
  readonly file: SiteJson;
}

/** How one kind of item is written. */
interface LineFormat<T> {
  nameOf(item: T): string;
  /** Whether two items of one name would have the same line. */
  isSame(a: T, b: T): boolean;
  dataOf(item: T): unknown;
}

const POST_LINE: LineFormat<PostRecord> = {
  nameOf: (post) => post.source,
  isSame: (a, b) => a === b,
  dataOf: ({ cache: _, ...documented }) => documented,
};

const OUTPUT_LINE: LineFormat<OutputRecord> = {
  nameOf: (output) => output.path,
  isSame: (a, b) => a.fingerprint === b.fingerprint && a.hash === b.hash,
  dataOf: ({ path, sources = [], fingerprint, hash }) => ({ path, sources, fingerprint, hash }),
};

/** One list of an earlier file. */
interface OldList<T> {
  readonly file: SiteJson;
  readonly items: readonly T[];
  readonly firstLine: number;
}

/** For each item, the number of the line in the old file that still holds it, if there is one. */
function oldLinesOf<T>(
  items: readonly T[],
  format: LineFormat<T>,
  old: OldList<T>,
): (number | undefined)[] {
  const indexes = once(() => new Map(old.items.map((item, index) => [format.nameOf(item), index])));
  return items.map((item, position) => {
    const name = format.nameOf(item);
    const isInPlace = position < old.items.length && format.nameOf(old.items[position]) === name;
    const index = isInPlace ? position : indexes().get(name);
    if (index === undefined || !format.isSame(item, old.items[index])) return undefined;
    return old.firstLine + index;
  });
}

/** The lines of a list, in runs: each is either copied from the old file or written anew. */
function* listPieces<T>(
  items: readonly T[],
  format: LineFormat<T>,
  old?: OldList<T>,
): Generator<string | Uint8Array> {
  const oldLines = old ? oldLinesOf(items, format, old) : [];
  for (let start = 0, end = 1; start < items.length; start = end++) {
    yield start === 0 ? "\n" : ",\n";
    const firstLine = oldLines[start];
    if (firstLine === undefined) {
      const limit = Math.min(items.length, start + LINES_IN_A_BATCH);
      while (end < limit && oldLines[end] === undefined) end++;
      yield items.slice(start, end).map((item) => JSON.stringify(format.dataOf(item))).join(",\n");
    } else {
      while (oldLines[end] === firstLine + end - start) end++;
      yield old!.file.lines(firstLine, firstLine + end - start);
    }
  }
}

function oldOutputs(saved: SavedLists, directory: string): OldList<OutputRecord> | undefined {
  // Each list comes after one line that opens it.
  let firstLine = 1 + saved.posts.length + 1;
  for (const [name, items] of saved.outputs) {
    if (name === directory) return { file: saved.file, items, firstLine };
    firstLine += items.length + 1;
  }
  return undefined;
}

function* filePieces(
  head: object,
  lists: Lists,
  saved?: SavedLists,
): Generator<string | Uint8Array> {
  yield JSON.stringify(head).slice(0, -"}".length) + ',"posts":[';
  const oldPosts = saved && { file: saved.file, items: saved.posts, firstLine: 1 };
  yield* listPieces(lists.posts, POST_LINE, oldPosts);
  let opening = '\n],"outputs":{';
  for (const [directory, records] of lists.outputs) {
    yield `${opening}${JSON.stringify(directory)}:[`;
    yield* listPieces(records, OUTPUT_LINE, saved && oldOutputs(saved, directory));
    opening = "\n],";
  }
  yield "\n]}";
}

/**
 * The file for some small fields, the posts, and the outputs of at least one directory. It takes
 * what lines it can from the one that was `saved` before.
 */
export function formatSiteJson(head: object, lists: Lists, saved?: SavedLists): SiteJson {
  const pieces = Array.from(
    filePieces(head, lists, saved),
    (piece) => typeof piece === "string" ? ENCODER.encode(piece) : piece,
  );
  const checksum = hashPieces(pieces);
  if (saved?.file.checksum === checksum) return saved.file;
  pieces.push(ENCODER.encode(endingOf(checksum)));
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return new SiteJson(bytes, checksum);
}
