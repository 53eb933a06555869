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
const CHUNK_BYTES = 256 * 1024;

/** The `Content-Type` for a file's name. */
export function contentType(path: string): string {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "";
  const known = getOwn(MORE_TYPES, extension) ?? lookup(extension);
  const type = typeof known === "string" ? known : "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}

/**
 * The bytes from `start` up to `end` that a `Range` asks for. Forms other than one range get all.
 */
function rangeOf(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header.trim()) ?? [];
  if (!first && !last || first && last && +last < +first) return undefined;
  if (!first) return { start: Math.max(0, size - +last), end: size };
  return { start: +first, end: last ? Math.min(size, +last + 1) : size };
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

/** Answers a `GET` or a `HEAD`. Only a 200 is cached or cut into ranges. */
export function respond(
  request: Request,
  payload: Payload,
  headers: Headers,
  status = 200,
): Response {
  const size = "bytes" in payload ? payload.bytes.length : payload.size;
  let range: ReturnType<typeof rangeOf>;
  if (status === 200) {
    const etag = `"${payload.etag}"`;
    headers.set("etag", etag);
    headers.set("accept-ranges", "bytes");
    const held = request.headers.get("if-none-match")?.split(",").map((tag) =>
      tag.trim().replace(/^W\//, "")
    );
    if (held?.includes(etag) || held?.includes("*")) {
      return new Response(null, { status: 304, headers });
    }
    const isSameFile = (request.headers.get("if-range") ?? etag) === etag;
    range = isSameFile ? rangeOf(request.headers.get("range") ?? "", size) : undefined;
  }
  if (range && range.start >= size) {
    headers.set("content-range", `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  const { start, end } = range ?? { start: 0, end: size };
  if (range) headers.set("content-range", `bytes ${start}-${end - 1}/${size}`);
  headers.set("content-length", String(end - start));
  const body = request.method === "HEAD"
    ? null
    : "bytes" in payload
    ? payload.bytes.subarray(start, end)
    : ReadableStream.from(chunksOf(payload.file, start, end));
  return new Response(body, { status: range ? 206 : status, headers });
}
