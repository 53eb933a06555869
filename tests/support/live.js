import { TINO, until } from "./site.js";

/** Starts `tino --live` in a project, on a free port unless the flags name one. */
export async function live(
  project,
  flags = [],
  { command = [Deno.execPath(), ...TINO], env = {} } = {},
) {
  const child = new Deno.Command(command[0], {
    args: [...command.slice(1), "--live", "-p", "0", ...flags],
    cwd: project.root,
    env: { NO_COLOR: "1", ...env },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const server = {
    stdout: "",
    stderr: "",
    ended: false,
    /**
     * Sends Ctrl-C and gives the exit code. Windows can only kill a child, so there a server that
     * was still running counts as having ended well.
     */
    async stop() {
      const mustKill = !server.ended && Deno.build.os === "windows";
      if (!server.ended) child.kill(mustKill ? "SIGKILL" : "SIGINT");
      await drained;
      const { code } = await status;
      return mustKill ? 0 : code;
    },
    fetch: (path, init) => fetch(server.origin + path, { redirect: "manual", ...init }),
    text: async (path) => await (await server.fetch(path)).text(),
    /** The status and the headers of a response. */
    async head(path, init) {
      const response = await server.fetch(path, init);
      await response.body?.cancel();
      return response;
    },
    /** Sends a request exactly as written, which `fetch` would not, and gives its status. */
    async raw(target, headers = [`Host: localhost:${server.port}`]) {
      using socket = await Deno.connect({ hostname: "127.0.0.1", port: server.port });
      await socket.write(
        new TextEncoder().encode([`GET ${target} HTTP/1.1`, ...headers, "", ""].join("\r\n")),
      );
      const start = new Uint8Array(12);
      await socket.read(start);
      return +new TextDecoder().decode(start).slice(9);
    },
    shows: (path, text) =>
      until(async () => (await server.text(path)).includes(text), `${text} at ${path}`),
    [Symbol.asyncDispose]: () => server.stop(),
  };
  const status = child.status.finally(() => server.ended = true);
  const drained = Promise.all(["stdout", "stderr"].map(async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) server[name] += text;
  }));
  await until(() => server.ended || /Serving \S+ /.test(server.stdout), "the server to start")
    .catch(async (thrown) => {
      await server.stop();
      throw thrown;
    });
  const address = /Serving (\S+)/.exec(server.stdout)?.[1];
  if (!address) throw new Error(`the server did not start:\n${server.stderr}`);
  const { origin, port, pathname: base } = new URL(address);
  return Object.assign(server, { origin, port: +port, base });
}
