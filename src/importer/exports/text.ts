// Reads an export piece by piece, since it may be far larger than a post.
import { fail, type OnProgress } from "../../base/diagnostics.ts";
import { chunksOf } from "../../base/disk.ts";
import { decode } from "../../loader/decode.ts";

/** A file of an export. */
export interface ExportFile {
  /** Where it is on the disk. */
  readonly path: string;
  /** The same as the user would type it, which may lead into a zip. */
  readonly label: string;
}

const PIECE_BYTES = 256 * 1024;

/** A text on one line, without control characters. */
export function oneLine(text: string): string {
  return text.replace(/[\0- \x7f\u2028\u2029]+/g, " ").trim();
}

/** Stops the import, because an export is damaged. */
export function failDamaged({ label }: ExportFile, fault: string, line?: number): never {
  fail(fault, { file: label, line, hint: "export the blog again, and let the download finish" });
}

/** The encoding that a file's first bytes name, if that is not UTF-8. */
function otherEncoding(start: Uint8Array): string | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  const text = new TextDecoder().decode(start.subarray(0, 200));
  const label = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(text)?.[1] ?? "utf-8";
  try {
    const { encoding } = new TextDecoder(label);
    // UTF-8 with stray Western bytes is read anyway, and is often what such a label hides.
    return /^(?:utf|windows-1252)/.test(encoding) ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** The first few thousand characters of a file, to tell what it is. */
export function startOf(path: string): string {
  const [start = new Uint8Array()] = chunksOf(path, 16 * 1024).take(1);
  return new TextDecoder(otherEncoding(start)).decode(start);
}

/** A file's text in pieces. Old databases mix encodings, so a stray byte is taken as Western. */
export function* piecesOf(file: ExportFile, onProgress?: OnProgress): Generator<string> {
  const megabytes = (bytes: number): number => Math.ceil(bytes / 1e6);
  const { size } = Deno.statSync(file.path);
  let decoder: TextDecoder | undefined;
  let rest = new Uint8Array();
  let read = 0;
  for (const chunk of chunksOf(file.path, PIECE_BYTES)) {
    const encoding = read === 0 && otherEncoding(chunk);
    if (encoding) decoder = new TextDecoder(encoding);
    read += chunk.length;
    onProgress?.("Reading megabyte", megabytes(read), megabytes(size));
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    let bytes = new Uint8Array(rest.length + chunk.length);
    bytes.set(rest);
    bytes.set(chunk, rest.length);
    if (bytes.includes(0)) {
      const { length } = bytes;
      bytes = bytes.filter((byte) => byte !== 0);
      // A stray one may come from a post. A failed disk or download leaves whole blocks of them.
      if (length - bytes.length >= 256) failDamaged(file, "the export is corrupt: a part is blank");
    }
    // The last character may go on in the next chunk, and so may a line end of Windows.
    const last = bytes.findLastIndex((byte) => byte !== 0x0a && (byte & 0xc0) !== 0x80);
    const end = read === size || last <= 0 ? bytes.length : last;
    rest = bytes.slice(end);
    yield decode(file.label, bytes.subarray(0, end)).text;
  }
}

/** The whole text of a small file. */
export function textOf(file: ExportFile): string {
  return [...piecesOf(file)].join("");
}
