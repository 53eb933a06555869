import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { live } from "./support/live.js";
import { has, SYMLINKS } from "./support/needs.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/about.html": "About",
  "static/docs/index.html": "Docs",
  "static/404.html": "Lost",
  "static/data.bin": "0123456789",
  "static/blog.page.html": "<== title",
  "content/blog/my notes #2.md": post("title: Notes"),
  "content/blog/x%2Fy.md": post("title: Percent"),
};

test("the server answers as a static host does", async () => {
  using project = site({
    ...FILES,
    "static/a.mjs": "",
    "static/a.css": "",
    "static/a.svg": "",
    "static/a.wasm": "",
    "static/favicon.ico": "",
  });
  await using server = await live(project);
  for (
    const [path, status, start] of [
      ["/about.html?x", 200, "About"],
      ["/about", 200, "About"],
      ["/docs//index.html", 200, "Docs"],
      ["/docs/", 200, "Docs"],
      ["/blog/my%20notes%20%232.html", 200, "Notes"],
      ["/blog/x%252Fy.html", 200, "Percent"],
      ["/gone/deep", 404, "Lost"],
      ["/about/", 404, "Lost"],
    ]
  ) {
    const response = await server.fetch(path);
    deepEqual(
      [response.status, (await response.text()).split("<script")[0]],
      [status, start],
      path,
    );
  }
  equal((await server.head("/docs?a=1&b")).headers.get("location"), "/docs/?a=1&b");
  for (
    const [path, type] of Object.entries({
      "/about": "text/html; charset=utf-8",
      "/a.mjs": "text/javascript; charset=utf-8",
      "/a.css": "text/css; charset=utf-8",
      "/a.svg": "image/svg+xml",
      "/a.wasm": "application/wasm",
      "/favicon.ico": "image/x-icon",
      "/data.bin": "application/octet-stream",
    })
  ) {
    equal((await server.head(path)).headers.get("content-type"), type);
  }
  equal((await server.head("/about", { method: "POST" })).status, 405);
  match(await server.text("/about"), /<script src="\/.tino\/live.js"/);
  equal(project.read("about.html"), "About");
});

test("the server supports HEAD, ETag and Range", async () => {
  using project = site(FILES);
  await using server = await live(project);
  for (const path of ["/about", "/data.bin"]) {
    const { headers } = await server.head(path, { method: "HEAD" });
    equal(+headers.get("content-length"), (await server.text(path)).length);
    equal(
      (await server.head(path, { headers: { "if-none-match": headers.get("etag") } })).status,
      304,
    );
    equal((await server.head(path, { headers: { "if-none-match": '"other"' } })).status, 200);
  }
  for (
    const [range, status, text, covered] of [
      ["2-4", 206, "234", "2-4"],
      ["7-", 206, "789", "7-9"],
      ["-2", 206, "89", "8-9"],
      ["8-99", 206, "89", "8-9"],
      ["10-", 416, "", "*"],
      ["4-2", 200, "0123456789"],
    ]
  ) {
    const response = await server.fetch("/data.bin", { headers: { range: `bytes=${range}` } });
    deepEqual([response.status, await response.text(), response.headers.get("content-range")], [
      status,
      text,
      covered ? `bytes ${covered}/10` : null,
    ]);
  }
});

test("the server gives nothing from outside the output, and nothing to other sites", async () => {
  using project = site({ ...FILES, "secret.txt": "", "public/.git/config": "" });
  if (has(SYMLINKS)) project.link("public/link.txt", "../secret.txt");
  await using server = await live(project);
  for (
    const [path, status] of Object.entries({
      "/../secret.txt": 404,
      "/%2e%2e/secret.txt": 404,
      "/..%5csecret.txt": 404,
      "/link.txt": 404,
      "/.git/config": 404,
      "//docs": 404,
      "/..%2fsecret.txt": 400,
      "/%zz": 400,
      "/%C3": 400,
      "/a%00": 400,
    })
  ) {
    equal(await server.raw(path), status, path);
  }
  for (
    const [host, status] of Object.entries({
      "foreign.example": 403,
      "localhost.foreign.example": 403,
      "127.0.0.1": 200,
      "[::1]": 200,
    })
  ) {
    equal(await server.raw("/about", [`Host: ${host}:${server.port}`]), status, host);
  }
  const upgrade = [
    `Host: localhost:${server.port}`,
    "Connection: Upgrade",
    "Upgrade: websocket",
    "Sec-WebSocket-Version: 13",
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
  ];
  for (
    const [origin, status] of [["https://foreign.example", 403], ["http://localhost:1", 403], [
      "null",
      403,
    ], [server.origin, 101]]
  ) {
    equal(await server.raw("/.tino/live", [...upgrade, `Origin: ${origin}`]), status, origin);
  }
});

test("the server listens on loopback in both families, or where --host says", async () => {
  using project = site(FILES);
  const reaches = (hostname, port) =>
    Deno.connect({ hostname, port }).then((socket) => (socket.close(), true), () => false);
  let hasIpv6 = true;
  try {
    Deno.listen({ hostname: "::1", port: 0 }).close();
  } catch {
    hasIpv6 = false;
  }
  await using server = await live(project);
  deepEqual(
    await Promise.all(["127.0.0.1", "::1", "127.0.0.2"].map((host) => reaches(host, server.port))),
    [true, hasIpv6, false],
  );
  await using other = await live(project, ["--host", "127.0.0.1"]);
  equal(other.origin, `http://127.0.0.1:${other.port}`);
  match(await other.text("/about"), /^About/);
});

test("a site with a path or a beta build is served under its base", async () => {
  using project = site({
    ...FILES,
    "static/index.html": '<tino-meta name="url" content="https://example.com/sub/">',
    "content/blog/d.md": post("draft: true\ndate: 2999-01-01"),
  });
  await using server = await live(project, ["-BDF"]);
  equal(server.base, "/sub/beta/");
  equal((await server.head("/?q")).headers.get("location"), "/sub/beta/?q");
  equal((await server.head("/sub/beta")).headers.get("location"), "/sub/beta/");
  deepEqual(
    [(await server.head("/sub/beta/blog/d")).status, (await server.head("/about")).status],
    [200, 404],
  );
});

test("a busy port is a one-line error, and nothing is built", async () => {
  using project = site();
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  project.write({
    "static/index.html": `<tino-meta name="tino:port" content="${taken.addr.port}">`,
  });
  const { code, stdout, stderr } = await project.run(["-l"]);
  deepEqual([code, stdout], [1, ""]);
  match(stderr, new RegExp(`^tino: error: port ${taken.addr.port} is in use.*\\n$`));
  doesNotMatch(project.outputs(".").join(), /public/);
});
