// Turns a file into an HTTP response: media type, validators and ranges.
import { lookup } from "mrmime";
import { getOwn } from "../base/collections.ts";

/** What is to be sent: bytes in hand, or a file to stream. */
export type Payload =
  | { readonly bytes: Uint8Array<ArrayBuffer>; readonly etag: string }
  | { readonly file: string; readonly size: number; readonly etag: string };

const MORE_TYPES: Readonly<Record<string, string>> = {
  ico: "image/x-icon",
  eot: "application/vnd.ms-fontobject",
};
const SINGLE_RANGE = /^bytes=(?:(?<first>\d+)-(?<last>\d*)|-(?<suffixLength>\d+))$/;
const CHUNK_BYTES = 256 * 1024;

/** The `Content-Type` for a file's name. */
export function contentType(path: string): string {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "";
  const known = getOwn(MORE_TYPES, extension) ?? lookup(extension);
  const type = typeof known === "string" ? known : "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}

/** The bytes from `start` up to, but without, `end`. */
interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/**
 * Reads a `Range` header for a file of some size. Anything but one well-formed range gives
 * nothing, and is answered with the whole file.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(parseRange("bytes=2-4", 10), { start: 2, end: 5 });
 * deepStrictEqual(parseRange("bytes=-3", 10), { start: 7, end: 10 });
 * deepStrictEqual(parseRange("bytes=0-1,4-5", 10), undefined);
 * ```
 */
export function parseRange(header: string, size: number): ByteRange | undefined {
  const groups = SINGLE_RANGE.exec(header.trim())?.groups;
  if (!groups) return undefined;
  if (groups.suffixLength) {
    return { start: Math.max(0, size - Number(groups.suffixLength)), end: size };
  }
  const start = Number(groups.first);
  if (!groups.last) return { start, end: size };
  const last = Number(groups.last);
  if (last < start) return undefined;
  return { start, end: Math.min(size, last + 1) };
}

/** Whether the browser says that it has this version already. */
function isCached(request: Request, etag: string): boolean {
  const tags = request.headers.get("if-none-match")?.split(",") ?? [];
  return tags.map((tag) => tag.trim().replace(/^W\//, "")).some((tag) =>
    tag === etag || tag === "*"
  );
}

async function* chunksOf(path: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  using file = await Deno.open(path);
  await file.seek(start, Deno.SeekMode.Start);
  for (let left = end - start; left > 0;) {
    const chunk = new Uint8Array(Math.min(left, CHUNK_BYTES));
    const read = await file.read(chunk);
    if (read === null) return;
    left -= read;
    yield chunk.subarray(0, read);
  }
}

function bodyOf(payload: Payload, { start, end }: ByteRange): BodyInit {
  if ("bytes" in payload) return payload.bytes.subarray(start, end);
  return ReadableStream.from(chunksOf(payload.file, start, end));
}

/** Answers a `GET` or a `HEAD`. Only a response with status 200 may become a 304 or a range. */
export function respond(
  request: Request,
  payload: Payload,
  headers: Headers,
  status = 200,
): Response {
  const size = "bytes" in payload ? payload.bytes.length : payload.size;
  let range: ByteRange | undefined;
  if (status === 200) {
    const etag = `"${payload.etag}"`;
    headers.set("etag", etag);
    headers.set("accept-ranges", "bytes");
    if (isCached(request, etag)) return new Response(null, { status: 304, headers });
    const isSameFile = (request.headers.get("if-range") ?? etag) === etag;
    if (isSameFile) range = parseRange(request.headers.get("range") ?? "", size);
  }
  if (range && range.start >= size) {
    headers.set("content-range", `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  const { start, end } = range ?? { start: 0, end: size };
  if (range) headers.set("content-range", `bytes ${start}-${end - 1}/${size}`);
  headers.set("content-length", String(end - start));
  const body = request.method === "HEAD" ? null : bodyOf(payload, { start, end });
  return new Response(body, { status: range ? 206 : status, headers });
}
