// Unpacks a zip that may be damaged, or made to do harm.
import { dirname, join } from "node:path";
import { type Entry, Reader, ZipReader } from "@zip.js/zip.js";
import { sum } from "../../base/collections.ts";
import { fail, type OnProgress, reasonOf } from "../../base/diagnostics.ts";
import { writeAll } from "../../base/disk.ts";
import { storableName } from "../../base/paths.ts";
import { readRange } from "./scratch.ts";
import { type ExportFile, failDamaged } from "./text.ts";

/** A zip that unpacks to more than this is refused before anything is written. */
const MOST_GIGABYTES = 2;
const MOST_FILES = 100_000;

const UNPACK_IT = "if you trust it, unpack it yourself and import the folder";

/** Reads only the parts of a zip that are asked for. */
class FileReader extends Reader<Deno.FsFile> {
  constructor(private readonly file: Deno.FsFile) {
    super(file);
    this.size = file.statSync().size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const within = Math.max(0, Math.min(length, this.size - start));
    return Promise.resolve(readRange(this.file, start, within));
  }
}

function checkEntries(entries: readonly Entry[], { label: file }: ExportFile): void {
  const size = sum(entries.map((entry) => entry.uncompressedSize));
  if (size > MOST_GIGABYTES * 1e9) {
    const gigabytes = (size / 1e9).toFixed(1);
    fail(`this zip unpacks to ${gigabytes} GB, and the limit is ${MOST_GIGABYTES} GB`, {
      file,
      hint: UNPACK_IT,
    });
  }
  if (entries.some((entry) => entry.encrypted)) {
    fail("this zip has a password", { file, hint: "unpack it yourself, and import the folder" });
  }
}

/** Unpacks a zip into an empty folder. Gives the names that would lie outside it. */
export async function unpack(
  zip: ExportFile,
  folder: string,
  onProgress?: OnProgress,
): Promise<string[]> {
  using source = Deno.openSync(zip.path);
  const reader = new ZipReader(new FileReader(source), {
    useWebWorkers: false,
    checkSignature: true,
    checkOverlappingEntry: true,
    filenameValidation: "tolerant",
  });
  const entries: Entry[] = [];
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entries.push(entry) > MOST_FILES) break;
    }
  } catch (thrown) {
    failDamaged(zip, `the zip is truncated or corrupt (${reasonOf(thrown).toLowerCase()})`);
  }
  if (entries.length > MOST_FILES) {
    const limit = MOST_FILES.toLocaleString("en");
    fail(`this zip holds more than ${limit} files`, { file: zip.label, hint: UNPACK_IT });
  }
  checkEntries(entries, zip);

  const leftOut = [];
  for (const [at, entry] of entries.entries()) {
    onProgress?.("Unpacking", at + 1, entries.length);
    const names = entry.filename.split(/[\\/]/).filter((name) => name !== "" && name !== ".");
    if (entry.directory || /[\\/]$/.test(entry.filename) || names[0] === "__MACOSX") continue;
    if (names.length === 0 || names.includes("..") || entry.symlink) {
      leftOut.push(entry.filename);
      continue;
    }
    const path = join(folder, ...names.map(storableName));
    Deno.mkdirSync(dirname(path), { recursive: true });
    using target = Deno.createSync(path);
    let room = entry.uncompressedSize;
    let diskFault: unknown;
    const writable = new WritableStream<Uint8Array>({
      write(chunk) {
        if ((room -= chunk.length) < 0) throw new Error("larger than the zip says");
        try {
          writeAll(target, chunk);
        } catch (thrown) {
          throw diskFault = thrown;
        }
      },
    });
    await entry.getData(writable).catch((thrown) => {
      if (diskFault) throw diskFault;
      const reason = reasonOf(thrown).toLowerCase();
      failDamaged(zip, `the zip is corrupt: cannot unpack ${entry.filename} (${reason})`);
    });
  }
  return leftOut;
}
