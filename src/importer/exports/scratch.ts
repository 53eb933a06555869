// A temporary directory for unpacked zips, and for bodies that wait to be converted.
import { join } from "node:path";
import { writeAll } from "../../base/disk.ts";

/** The directory is made when it is first needed, and removed on disposal. */
export class Scratch implements Disposable {
  private root: string | undefined;
  private texts: Deno.FsFile | undefined;

  /** Makes an empty folder, and gives its real path. */
  newFolder(): string {
    this.root ??= Deno.realPathSync(Deno.makeTempDirSync({ prefix: "tino-import-" }));
    return Deno.makeTempDirSync({ dir: this.root });
  }

  /** Puts a text on the disk, and gives the function that reads it back. */
  readonly store = (text: string): () => string => {
    const file = this.texts ??= Deno.createSync(join(this.newFolder(), "texts"));
    const start = file.seekSync(0, Deno.SeekMode.End);
    const bytes = new TextEncoder().encode(text);
    writeAll(file, bytes);
    return readerOf(file, start, bytes.length);
  };

  [Symbol.dispose](): void {
    this.texts?.close();
    if (this.root) Deno.removeSync(this.root, { recursive: true });
  }
}

/** This is outside `store`, so that the function it gives does not keep the text in memory. */
function readerOf(file: Deno.FsFile, start: number, length: number): () => string {
  return () => new TextDecoder().decode(readRange(file, start, length));
}

/** Reads a part of a file, which must lie within it. */
export function readRange(
  file: Deno.FsFile,
  start: number,
  length: number,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  file.seekSync(start, Deno.SeekMode.Start);
  for (let done = 0; done < length;) {
    const count = file.readSync(bytes.subarray(done));
    if (count === null) throw new Deno.errors.UnexpectedEof("the file became shorter");
    done += count;
  }
  return bytes;
}
