import { fail, reasonOf } from "../base/diagnostics.ts";
import { parseUrl } from "../base/urls.ts";

/** A running server, on one socket or on two. */
export interface Listener extends AsyncDisposable {
  readonly origin: string;
}

const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;
const IP_ADDRESS = /^(?:[\d.]+|\[.*\])$/;
const EVERY_INTERFACE = ["0.0.0.0", "[::]"];
const TRIES_FOR_A_FREE_PORT = 10;

/** A host as a URL spells it: in lower case, or for an IPv6 address in brackets. */
function asUrlHost(host: string): string {
  const isBareIpv6 = host.includes(":") && !host.startsWith("[");
  return isBareIpv6 ? `[${host}]` : host.toLowerCase();
}

/**
 * Whether a request is meant for this server. Another site could point a name of its own at this
 * machine and read the drafts, or open the socket from its own page.
 */
export function isOwnRequest(request: Request, host: string | undefined): boolean {
  const asked = parseUrl(`http://${request.headers.get("host") ?? parseUrl(request.url)?.host}`);
  if (!asked || asked.username) return false;
  const origin = request.headers.has("upgrade") && request.headers.get("origin");
  if (origin && parseUrl(origin)?.host !== asked.host) return false;
  const name = asked.hostname;
  if (LOOPBACK.test(name) || host && name === asUrlHost(host)) return true;
  if (!host || !EVERY_INTERFACE.includes(asUrlHost(host))) return false;
  const machine = Deno.hostname().toLowerCase();
  return IP_ADDRESS.test(name) || name === machine || name === `${machine}.local`;
}

/** Listens on `host`, or without one on the loopback address of both IPv4 and IPv6. */
export function listen(
  host: string | undefined,
  port: number,
  handler: Deno.ServeHandler,
): Listener {
  const isLocal = host === undefined || host === "localhost";
  for (let tries = 1;; tries++) {
    const servers: Deno.HttpServer<Deno.NetAddr>[] = [];
    const open = (hostname: string, port: number): void => {
      servers.push(Deno.serve({ hostname, port, onListen() {} }, handler));
    };
    const stop = async (): Promise<void> => {
      // A tab may hold a connection open for ever, so this waits only briefly for the shutdown.
      const limit = new Promise((resolve) => Deno.unrefTimer(+setTimeout(resolve, 200)));
      await Promise.race([Promise.all(servers.map((server) => server.shutdown())), limit]);
    };
    try {
      open(isLocal ? "127.0.0.1" : host.replace(/^\[|\]$/g, ""), port);
      if (isLocal) open("::1", servers[0].addr.port);
    } catch (thrown) {
      const isBusy = thrown instanceof Deno.errors.AddrInUse;
      // Any other failure of the second socket means a machine without IPv6.
      if (isBusy || servers.length === 0) {
        stop();
        if (isBusy && port === 0 && tries < TRIES_FOR_A_FREE_PORT) continue;
        fail(
          isBusy
            ? `port ${port} is in use: choose another with -p, or any free one with -p 0`
            : `cannot listen on ${host ?? "localhost"}, port ${port}: ${reasonOf(thrown)}`,
        );
      }
    }
    const name = isLocal || EVERY_INTERFACE.includes(asUrlHost(host))
      ? "localhost"
      : asUrlHost(host);
    return { origin: `http://${name}:${servers[0].addr.port}`, [Symbol.asyncDispose]: stop };
  }
}
