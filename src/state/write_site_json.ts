// Writes `.tino/site.json`, with each line that has not changed copied from the last version.
import { once } from "../base/collections.ts";
import { hash, hashPieces } from "../base/hash.ts";
import { encodeIntoSharedBuffer } from "../base/text.ts";
import type { OutputRecord, OutputRecords, PostRecord } from "./records.ts";
import {
  bytesBetween,
  endingOf,
  type FileOffsets,
  type Offsets,
  openSiteJson,
  SEPARATOR,
  SITE_JSON,
} from "./site_json.ts";
import { AtomicStateFile } from "./state_files.ts";

/** The lists of the file that take a line for each item. */
export interface Lists {
  readonly posts: readonly PostRecord[];
  readonly outputs: OutputRecords;
}

/** The lists that are in a project's file now. */
export interface SavedLists extends Lists {
  readonly layout: FileOffsets;
}

/** How one kind of item is written. */
interface LineFormat<T> {
  nameOf(item: T): string;
  /** Whether two items of one name would have the same line. */
  isSame(a: T, b: T): boolean;
  dataOf(item: T): unknown;
}

/** One list of the last version. */
interface OldList<T> {
  readonly file: Deno.FsFile;
  readonly items: readonly T[];
  readonly offsets: Offsets;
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

/** V8 takes fresh memory from the system for each string above 128 KB, which is slow. */
const NEW_LINES_AT_A_TIME = 100;
const LINE_FEED = 0x0a;

/** For each item, its index in the old list, if the line there is still right. */
function oldIndexesOf<T>(
  items: readonly T[],
  format: LineFormat<T>,
  old: readonly T[],
): (number | undefined)[] {
  const byName = once(() => new Map(old.map((item, index) => [format.nameOf(item), index])));
  return items.map((item, position) => {
    const name = format.nameOf(item);
    const isInPlace = position < old.length && format.nameOf(old[position]) === name;
    const index = isInPlace ? position : byName().get(name);
    return index !== undefined && format.isSame(item, old[index]) ? index : undefined;
  });
}

/** Gives the bytes of the file in pieces, each valid until the next, and notes where items come. */
class Formatter {
  readonly offsetsOfLists: Offsets[] = [];
  private offset = 0;

  /** All but the ending. */
  *file(
    head: string,
    lists: Lists,
    old?: SavedLists & { file: Deno.FsFile },
  ): Generator<Uint8Array> {
    yield this.text(head.slice(0, -"}".length) + ',"posts":[\n');
    const oldPosts = old && { file: old.file, items: old.posts, offsets: old.layout.posts };
    yield* this.list(lists.posts, POST_LINE, oldPosts);

    const oldNames = [...old?.outputs.keys() ?? []];
    let opening = '\n],"outputs":{';
    for (const [name, records] of lists.outputs) {
      yield this.text(`${opening}${JSON.stringify(name)}:[\n`);
      const items = old?.outputs.get(name);
      const offsets = old?.layout.outputs[oldNames.indexOf(name)];
      yield* this.list(
        records,
        OUTPUT_LINE,
        items && offsets && { file: old!.file, items, offsets },
      );
      opening = "\n],";
    }
    yield this.text("\n]}");
  }

  private text(text: string): Uint8Array {
    const bytes = encodeIntoSharedBuffer(text);
    this.offset += bytes.length;
    return bytes;
  }

  /** The lines of a list, in runs: each is either copied or written anew. */
  private *list<T>(
    items: readonly T[],
    format: LineFormat<T>,
    old: OldList<T> | undefined,
  ): Generator<Uint8Array> {
    const offsets: number[] = [];
    const oldIndexes = old ? oldIndexesOf(items, format, old.items) : [];
    for (let start = 0, end = 1; start < items.length; start = end++) {
      if (start > 0) yield this.text(SEPARATOR);
      const first = oldIndexes[start];
      if (first === undefined) {
        const limit = Math.min(items.length, start + NEW_LINES_AT_A_TIME);
        while (end < limit && oldIndexes[end] === undefined) end++;
        yield this.newLines(items.slice(start, end).map(format.dataOf), offsets);
      } else {
        while (oldIndexes[end] === first + end - start) end++;
        yield* this.oldLines(old!, first, first + end - start, offsets);
      }
    }
    offsets.push(this.offset + (items.length > 0 ? SEPARATOR.length : 0));
    this.offsetsOfLists.push(offsets);
  }

  private newLines(data: readonly unknown[], offsets: number[]): Uint8Array {
    const base = this.offset;
    const bytes = this.text(data.map((item) => JSON.stringify(item)).join(SEPARATOR));
    for (let line = 0, at = 0; line < data.length; line++) {
      offsets.push(base + at);
      at = bytes.indexOf(LINE_FEED, at) + 1;
    }
    return bytes;
  }

  private oldLines<T>(
    old: OldList<T>,
    start: number,
    end: number,
    offsets: number[],
  ): Generator<Uint8Array> {
    const [from, to] = [old.offsets[start], old.offsets[end] - SEPARATOR.length];
    const shift = this.offset - from;
    for (let index = start; index < end; index++) offsets.push(old.offsets[index] + shift);
    this.offset += to - from;
    return bytesBetween(old.file, from, to);
  }
}

/**
 * Writes a project's file from the JSON of its small fields, the posts, and the outputs of at least
 * one directory. If it comes out as the one that was `saved`, that stays in place.
 */
export function writeSiteJson(
  root: string,
  head: string,
  lists: Lists,
  saved?: SavedLists,
): FileOffsets {
  using draft = new AtomicStateFile(root);
  const formatter = new Formatter();
  function* written(): Generator<Uint8Array> {
    using file = saved && openSiteJson(root);
    for (const piece of formatter.file(head, lists, file && { ...saved!, file })) {
      draft.append(piece);
      yield piece;
    }
  }
  const checksum = hashPieces(written());
  if (checksum === saved?.layout.checksum) return saved.layout;
  draft.append(endingOf(checksum));
  draft.moveTo(SITE_JSON);
  const [posts, ...outputs] = formatter.offsetsOfLists;
  return { checksum, headHash: hash(head), posts, outputs };
}
