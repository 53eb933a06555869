import { ASSET, HTML } from "../base/paths.ts";
import { type Diagnostic, fail, locationAt, type Source, warning } from "../base/diagnostics.ts";

const loadDetector = (): Promise<typeof import("./detect_encoding.ts")> =>
  import(import.meta.resolve("./detect_encoding.ts"));

/** The encoding that was chosen for a file that is not UTF-8, and the hint that it was given. */
export interface Guess {
  readonly encoding: string;
  readonly language: string;
}

/** A decoded file, with a warning if it is not in Unicode. */
export interface Decoded extends Source {
  readonly warnings: readonly Diagnostic[];
  readonly guess?: Guess;
}

const WESTERN = "windows-1252";
const LENIENT_UTF8 = new TextDecoder();
const SAVE_AS_UTF8 = "save the file as UTF-8";

// One well-formed UTF-8 sequence, else one stray byte, in a string with a character for each byte.
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

const DECLARED_ENCODING = /(?:^@charset\s+|<meta\s[^<>]*charset\s*=\s*)["']?(?<label>[\w-]+)/i;
/** A `lang` or `language` in front matter, or on the `<html>` tag. */
const DECLARED_LANGUAGE =
  /(?:^lang(?:uage)?[ \t]*[:=]|<html\s[^<>]*lang\s*=)[ \t]*["']?(?<tag>[a-z]{2,3}\b[\w-]*)/im;

/** The start of a file in an unknown encoding. Only its ASCII characters are sure to be right. */
function headOf(bytes: Uint8Array): string {
  return new TextDecoder(WESTERN).decode(bytes.subarray(0, 2048));
}

/** The legacy encoding that a template or a style sheet says that it is in. */
function declaredEncoding(path: string, bytes: Uint8Array): string | undefined {
  if (!HTML.test(path) && !ASSET.test(path)) return undefined;
  const label = DECLARED_ENCODING.exec(headOf(bytes))?.groups?.label;
  try {
    const encoding = label && new TextDecoder(label).encoding;
    return encoding?.startsWith("utf") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** An encoding's name as editors list it. */
function displayName(encoding: string): string {
  if (encoding === "gb18030") return "GBK (GB18030)";
  if (encoding === "shift_jis") return "Shift_JIS";
  if (/^(?:windows|big5)/.test(encoding)) return encoding[0].toUpperCase() + encoding.slice(1);
  return encoding.toUpperCase();
}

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

/** A text that is not all UTF-8, and the offset in it of the first character that was not. */
interface LegacyText {
  readonly text: string;
  readonly firstStray: number;
}

/** Reads stray bytes as Windows-1252, and keeps the UTF-8 that may be mixed with them. */
function decodeMixed(bytes: Uint8Array): LegacyText & { isMostlyUtf8: boolean } {
  const western = new TextDecoder(WESTERN);
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
  let raw = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    raw += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  let firstStray = -1;
  const counts = { utf8: 0, stray: 0 };
  const text = raw.replace(SEQUENCE_OR_STRAY, (match: string, at: number) => {
    const piece = bytes.subarray(at, at + match.length);
    const character = match.length > 1 ? lenient.decode(piece) : "\ufffd";
    const isUtf8 = !character.includes("\ufffd");
    counts[isUtf8 ? "utf8" : "stray"] += piece.length;
    if (isUtf8) return character;
    if (firstStray < 0) firstStray = at;
    return western.decode(piece);
  });
  const before = lenient.decode(bytes.subarray(0, Math.max(0, firstStray)));
  // Up to half of a Chinese or Japanese text passes for UTF-8 by chance.
  const isMostlyUtf8 = counts.utf8 >= 3 * counts.stray;
  return { text: normalise(text), firstStray: normalise(before).length, isMostlyUtf8 };
}

function decodeLegacy(bytes: Uint8Array, encoding: string): LegacyText {
  if (encoding === WESTERN) return decodeMixed(bytes);
  const text = normalise(new TextDecoder(encoding).decode(bytes));
  return { text, firstStray: text.search(/[^\0-\x7f]/) };
}

/** Decodes bytes, and throws if they are not valid in the encoding. */
function decodeStrictly(bytes: Uint8Array, encoding = "utf-8"): string {
  // Deno's lenient decoder is twice as fast, and leaves a mark wherever the strict one would throw.
  const text = encoding === "utf-8" ? LENIENT_UTF8.decode(bytes) : undefined;
  if (text !== undefined && !text.includes("\ufffd")) return text;
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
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
 * A file that is not in Unicode is read as `guess` says, else as it declares, else as Windows-1252.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const saved = new TextEncoder().encode("\ufeffOne\r\nTwo");
 * deepStrictEqual(decode("a.md", saved), { path: "a.md", text: "One\nTwo", warnings: [] });
 * ```
 */
export function decode(path: string, bytes: Uint8Array, guess?: Guess): Decoded {
  const utf16 = detectUtf16(bytes);
  let text: string;
  const warnings: Diagnostic[] = [];
  try {
    text = normalise(decodeStrictly(bytes, utf16));
  } catch {
    if (utf16) fail("cannot read it as text", { file: path, hint: SAVE_AS_UTF8 });
    const encoding = guess?.encoding ?? declaredEncoding(path, bytes) ?? WESTERN;
    const legacy = decodeLegacy(bytes, encoding);
    text = legacy.text;
    const mayHelp = guess && /^(?:en\b|$)/i.test(guess.language);
    warnings.push(warning(`the file is not UTF-8, so it was read as ${displayName(encoding)}`, {
      ...locationAt({ path, text }, legacy.firstStray),
      hint: mayHelp
        ? `${SAVE_AS_UTF8}, or if it reads wrongly, set the site's language`
        : SAVE_AS_UTF8,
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

/**
 * Like `decode`, but it works out the encoding of a file that is not in Unicode. The site's
 * `language` is a hint, unless the file names its own. Pass the result's `guess` to later readings.
 */
export async function decodeGuessing(
  path: string,
  bytes: Uint8Array,
  language: string,
): Promise<Decoded> {
  const decoded = decode(path, bytes);
  if (decoded.warnings.length === 0 || declaredEncoding(path, bytes)) return decoded;
  if (decodeMixed(bytes).isMostlyUtf8) return decoded;
  // The caller's buffer may be used again while the detector loads.
  const kept = bytes.slice();
  const { detectEncoding } = await loadDetector();
  const hint = DECLARED_LANGUAGE.exec(headOf(kept))?.groups?.tag ?? language;
  const guess = { encoding: detectEncoding(kept, hint), language };
  return { ...decode(path, kept, guess), guess };
}
