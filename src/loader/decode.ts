import { type Diagnostic, fail, locationAt, type Source, warning } from "../base/diagnostics.ts";

/** A decoded file, with a warning if its encoding had to be guessed. */
export interface Decoded extends Source {
  readonly warnings: readonly Diagnostic[];
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });
const SAVE_AS_UTF8 = "save the file as UTF-8";

// One well-formed UTF-8 sequence, else one stray byte, in a string with a character for each byte.
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Names UTF-16 by its byte-order mark, or by the zero bytes that ASCII has in it. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 512);
  if (!start.includes(0)) return undefined;
  const zerosAt = (parity: number): number =>
    start.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(odd - even) * 8 < start.length) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Reads stray bytes as Windows-1252, and keeps the UTF-8 that may be mixed with them. */
function decodeLegacy(bytes: Uint8Array): { text: string; firstStray: number } {
  const legacy = new TextDecoder("windows-1252");
  let raw = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    raw += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  let firstStray = -1;
  const text = raw.replace(SEQUENCE_OR_STRAY, (match: string, at: number) => {
    const piece = bytes.subarray(at, at + match.length);
    const character = match.length > 1 ? new TextDecoder().decode(piece) : "\ufffd";
    if (!character.includes("\ufffd")) return character;
    if (firstStray < 0) firstStray = at;
    return legacy.decode(piece);
  });
  const before = new TextDecoder().decode(bytes.subarray(0, Math.max(0, firstStray)));
  return { text, firstStray: normalise(before).length };
}

/** Drops the byte-order mark, and makes every line end `\n`. */
function normalise(text: string): string {
  const unmarked = text.startsWith("\ufeff") ? text.replace(/^\ufeff+/, "") : text;
  return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
}

/**
 * Turns a saved file into text with `\n` line ends and no byte-order mark. The text holds no NUL,
 * which leaves that character free for later stages to mark places with.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const saved = new TextEncoder().encode("\ufeffOne\r\nTwo");
 * deepStrictEqual(decode("a.md", saved), { path: "a.md", text: "One\nTwo", warnings: [] });
 * ```
 */
export function decode(path: string, bytes: Uint8Array): Decoded {
  const utf16 = detectUtf16(bytes);
  let text: string;
  const warnings: Diagnostic[] = [];
  try {
    text = normalise((utf16 ? new TextDecoder(utf16, { fatal: true }) : UTF8).decode(bytes));
  } catch {
    if (utf16) fail("cannot read it as text", { file: path, hint: SAVE_AS_UTF8 });
    const legacy = decodeLegacy(bytes);
    text = normalise(legacy.text);
    warnings.push(warning("the file is not UTF-8, so it was read as Windows-1252", {
      ...locationAt({ path, text }, legacy.firstStray),
      hint: SAVE_AS_UTF8,
    }));
  }
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    fail("cannot read it as text: it holds a zero byte", {
      ...locationAt({ path, text }, zero),
      hint: SAVE_AS_UTF8,
    });
  }
  return { path, text, warnings };
}
