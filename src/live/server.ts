import type { Diagnostic } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { applyHeaders } from "../formats/hosts/headers.ts";
import { route } from "../formats/hosts/route.ts";
import { HTML } from "../base/paths.ts";
import { parseUrl } from "../base/urls.ts";
import client from "./client.js" with { type: "text" };
import { allowInHeaders, allowInPage, NONCE } from "./content_policy.ts";
import { isOwnRequest } from "./listen.ts";
import { Preview } from "./preview.ts";
import { contentType, respond } from "./respond.ts";

// No output path starts with a dot but `.well-known`, so these can clash with none.
const CLIENT_PATH = "/.tino/live.js";
const SOCKET_PATH = "/.tino/live";

const NOT_FOUND = '<!doctype html><meta charset="utf-8"><title>Not found</title>' +
  '<meta name="color-scheme" content="light dark"><h1>Not found</h1>' +
  "<p>The site has nothing at this address. The page will appear here when it does.</p>";

const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
const redirect = (location: string, status: number): Response =>
  // Browsers remember a 301 for good, which a preview must not let them.
  new Response(null, { status, headers: { location, "cache-control": "no-store" } });

/**
 * Answers the browser: with the site's files, and over one socket for each tab with what changed.
 */
export class LiveServer {
  preview = new Preview(undefined, "/");
  errors: readonly Diagnostic[] = [];
  private readonly tabs = new Map<WebSocket, URL>();

  constructor(private readonly host: string | undefined) {}

  /** Answers one request. */
  readonly handle = (request: Request): Response => {
    if (!isOwnRequest(request, this.host)) {
      return new Response("Foreign host or origin\n", { status: 403 });
    }
    const url = parseUrl(request.url);
    if (!url) return new Response("Malformed URL\n", { status: 400 });
    if (request.method !== "GET" && request.method !== "HEAD") {
      return new Response("Only GET and HEAD\n", { status: 405, headers: { allow: "GET, HEAD" } });
    }
    if (url.pathname === SOCKET_PATH) return this.connect(request, url);
    if (url.pathname !== CLIENT_PATH) return this.serve(request, url);
    const headers = new Headers({
      "content-type": contentType(CLIENT_PATH),
      "cache-control": "no-cache",
    });
    return respond(request, { bytes: encode(client), etag: hash(client) }, headers);
  };

  /** Tells each tab what it should be showing. */
  broadcast(): void {
    for (const socket of this.tabs.keys()) this.sendState(socket);
  }

  /** Closes the sockets. The tabs keep trying to reconnect. */
  disconnect(): void {
    for (const socket of this.tabs.keys()) socket.close(1001);
  }

  private sendState(socket: WebSocket): void {
    if (socket.readyState !== WebSocket.OPEN) return;
    const view = this.preview.viewAt(this.tabs.get(socket)!);
    socket.send(JSON.stringify({ view, errors: this.errors }));
  }

  private connect(request: Request, url: URL): Response {
    const page = parseUrl(url.searchParams.get("page") ?? "/", url);
    if (!page || request.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      return new Response("Expected a WebSocket\n", { status: 400 });
    }
    const { socket, response } = Deno.upgradeWebSocket(request);
    this.tabs.set(socket, page);
    socket.onopen = () => this.sendState(socket);
    socket.onclose = () => this.tabs.delete(socket);
    return response;
  }

  private serve(request: Request, url: URL): Response {
    const { preview } = this;
    const answer = route(url, preview);
    if (answer.kind === "malformed") return new Response("Malformed % escape\n", { status: 400 });
    if (answer.kind === "redirect") return redirect(answer.location, answer.status);
    if (answer.kind === "outside" && url.pathname === "/") {
      return redirect(preview.base + url.search, 302);
    }

    const status = answer.kind === "file" ? 200 : 404;
    const path = answer.kind === "file" ? answer.path : preview.notFoundPage(url);
    const type = contentType(path ?? "404.html");
    const headers = new Headers({ "content-type": type, "cache-control": "no-cache" });
    applyHeaders(preview.rules.headers, url, preview.base, headers);
    const found = path && !HTML.test(path) && preview.locate(path);
    if (found) {
      const { size, mtime, ino } = found.info;
      return respond(request, {
        file: found.file,
        size,
        etag: `${size}-${mtime?.getTime()}-${ino}`,
      }, headers);
    }
    const page = preview.read(path);
    const view = preview.viewOf(page);
    const urls = {
      script: url.origin + CLIENT_PATH,
      socket: url.origin.replace("http", "ws") + SOCKET_PATH,
    };
    allowInHeaders(headers, urls);
    const script = encode(
      `<script src="${CLIENT_PATH}" nonce="${NONCE}" data-view='${JSON.stringify(view)}'></script>`,
    );
    const start = path ? allowInPage(page, urls) : encode(NOT_FOUND);
    const bytes = new Uint8Array(start.length + script.length);
    bytes.set(start);
    bytes.set(script, start.length);
    return respond(request, { bytes, etag: hash(bytes) }, headers, status);
  }
}
