// The two search clients as a reader's browser would run them, and a host that counts their bytes.
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

/** The paths of the best results for a query. Each comes with its excerpt, as on a page. */
export type Search = (query: string, limit: number) => Promise<string[]>;

/** Serves a built site on loopback. */
export class Host implements AsyncDisposable {
  /** The bytes of the bodies sent, had each been compressed with gzip where that helps. */
  sent = 0;
  private readonly sizes = new Map<string, number>();
  private readonly server: Deno.HttpServer<Deno.NetAddr>;
  private visits = 0;

  constructor(private readonly directory: string) {
    const options = { hostname: "127.0.0.1", port: 0, onListen: () => {} };
    this.server = Deno.serve(options, ({ url }) => new Response(this.read(new URL(url).pathname)));
  }

  private read(path: string): Uint8Array<ArrayBuffer> {
    const bytes = Deno.readFileSync(this.directory + path);
    if (!this.sizes.has(path)) this.sizes.set(path, Math.min(gzipSync(bytes).length, bytes.length));
    this.sent += this.sizes.get(path)!;
    return bytes;
  }

  /** Loads a script afresh, as a new visitor does. It is given its URL on this host. */
  private load(path: string): Promise<Record<string, CallableFunction>> {
    const url = `http://127.0.0.1:${this.server.addr.port}${path}`;
    // Deno would keep a module from a URL in its cache for good.
    const copy = `${this.directory}/../visit-${this.visits++}.js`;
    const code = new TextDecoder().decode(this.read(path));
    Deno.writeTextFileSync(copy, code.replaceAll("import.meta.url", JSON.stringify(url)));
    return import(pathToFileURL(copy).href);
  }

  /** A first visit to tino's search. */
  async tino(): Promise<Search> {
    const { search } = await this.load("/search/search.js");
    return async (query, limit) =>
      (await search(query, { limit })).map(({ url }: { url: string }) => url);
  }

  /** A first visit to Pagefind's, without the worker or the interface that a page would add. */
  async pagefind(): Promise<Search> {
    const pagefind = await this.load("/pagefind/pagefind.js");
    const basePath = `http://127.0.0.1:${this.server.addr.port}/pagefind/`;
    await pagefind.options({ basePath, baseUrl: "/", noWorker: true });
    return async (query, limit) => {
      const found: { data(): Promise<{ url: string }> }[] = (await pagefind.search(query)).results;
      return await Promise.all(found.slice(0, limit).map(async (it) => (await it.data()).url));
    };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.server.shutdown();
  }
}
