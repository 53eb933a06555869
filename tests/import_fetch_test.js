// `--fetch` and its downloader, against servers on this computer.
import { Downloader } from "../src/importer/fetch/downloader.ts";
import { originalOf } from "../src/importer/fetch/old_host.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { comment, importedExport, item, picture, wxr } from "./support/exports.js";
import { bareSite, pause } from "./support/site.js";
import { test } from "./support/test.js";

const SOUP = "content/blog/2024-03-05-soup.md";

/** A server that notes the paths that it is asked for. */
function server(answer) {
  const asked = [];
  const running = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    asked.push(pathname);
    return answer(pathname, asked.filter((it) => it === pathname).length, request);
  });
  const address = `http://127.0.0.1:${running.addr.port}`;
  return { asked, address, [Symbol.asyncDispose]: () => running.shutdown() };
}

const svg = (word) => new Response(picture(word), { headers: { "content-type": "image/svg+xml" } });
const status = (code, headers) => new Response("", { status: code, headers });
const shown = (url) => `<p><img src="${url}" alt="x"></p>`;

function downloaderFor({ address }, limits) {
  const allows = (url) => url.origin === address;
  const downloader = new Downloader({ allows, limits: { retrySeconds: 0, ...limits } });
  return (path) => downloader.get(new URL(path, address));
}

test("--fetch takes only what posts show or link to, and only from the blog's host", async () => {
  await using other = server(() => svg("HIDDEN"));
  await using old = server((path) => {
    if (path === "/uploads/away.svg") return status(302, { location: `${other.address}/a.svg` });
    if (path === "/uploads/page.svg") {
      return new Response("<p>", { headers: { "content-type": "text/html" } });
    }
    return path === "/uploads/small.svg" ? status(404) : svg(path);
  });
  const content = [
    ...["cat-300x200", "small-150x150", "away", "page"].map((it) =>
      shown(`{address}/uploads/${it}.svg`)
    ),
    shown("/uploads/cat.svg"),
    shown("{address}/plain"),
    shown(`${other.address}/b.svg`),
    '<p><a href="{address}/uploads/my (1).pdf#page=2">menu</a> <a href="{address}/gone/">page</a></p>',
    '<pre>&lt;img src="{address}/uploads/code.svg"&gt;</pre>',
  ].join("\n");
  const items = [
    item(1, "soup", { content, more: comment(1, "![x]({address}/uploads/comment.svg)") }),
    item(2, "plans", { status: "draft", content: shown("{address}/uploads/secret.svg") }),
  ];
  using site = await importedExport({ "a.xml": wxr(items, old) }, "a.xml", { fetch: true });

  deepEqual(other.asked, []);
  deepEqual(old.asked.map((path) => path.replace("/uploads/", "")).sort(), [
    "/plain",
    "away.svg",
    "cat.svg",
    "my%20(1).pdf",
    "page.svg",
    "secret.svg",
    "small-150x150.svg",
    "small.svg",
  ]);
  deepEqual(site.sources("static/uploads"), ["cat.svg", "my (1).pdf", "small.svg"]);
  const page = site.read("2024/03/soup/index.html");
  equal(page.match(/<img[^>]* src="\/uploads\/cat\.svg"/g).length, 2);
  match(
    page,
    /src="\/images\/plain\.svg"[^]*href="\/uploads\/my%20(?:%28|\()1(?:%29|\))\.pdf#page=2"/,
  );
  match(
    site.source("content/blog/2024-03-05-plans.md"),
    /\]\(2024-03-05-plans\.assets\/secret\.svg\)/,
  );
  match(site.report, /Downloaded 5 files[^]*2 pictures still depend on the old host/);
  match(
    site.report,
    /soup\.md:\d+: warning: cannot download .*away\.svg": it redirects to another host/,
  );
  match(site.report, /Posts show 1 picture from other sites/);
  site.keepsSecrets();
});

test("without --fetch nothing is asked, and each later --fetch gets what is left", async () => {
  await using old = server((path, nth) => path === "/b.svg" && nth === 1 ? status(404) : svg(path));
  const items = [
    item(1, "soup", { content: shown("{address}/b.svg"), meta: { _thumbnail_id: 2 } }),
    item(2, "a", { post_type: "attachment", status: "inherit", attachment_url: "{address}/a.svg" }),
  ];
  using site = await importedExport({ "a.xml": wxr(items, old) }, "a.xml");
  deepEqual(old.asked, []);
  match(site.report, /2 pictures still depend on the old host/);

  const first = await site.run(["--fetch"]);
  equal(first.code, 1);
  match(first.stderr, /b\.svg": the host answered 404/);
  match(site.source(SOUP), /^image: \/a\.svg$/m);
  const second = await site.run(["--fetch"]);
  deepEqual(second, { code: 0, stdout: "Downloaded 1 file from the old host\n", stderr: "" });
  deepEqual(old.asked.sort(), ["/a.svg", "/b.svg", "/b.svg"]);
  doesNotMatch(site.source(SOUP).replace(/^guid.*/m, ""), /127\.0\.0\.1/);
});

test("--fetch follows old-host.yaml, and gives two files of one name a name each", async () => {
  await using media = server((path) => svg(path));
  const text = `![](${media.address}/a/x.svg)\r\n\r\n<${media.address}/b/x.svg> ![](/up/y.svg)\r\n`;
  using site = bareSite({ "content/a.md": text });
  match((await site.run(["--fetch"])).stderr, /old-host\.yaml: warning: nothing was downloaded/);

  site.write({ "old-host.yaml": `media-hosts: ["${new URL(media.address).host}"]\n` });
  match((await site.run(["--fetch"])).stderr, /y\.svg": old-host\.yaml has no address/);
  const paths = site.read("a.md", "content").match(/(?<=\]\()\/images[^)]*/g);
  deepEqual(paths.map((path) => site.read(path, "static")), ["/a/x.svg", "/b/x.svg"].map(picture));

  site.write({ "old-host.yaml": `address: ${media.address}\n` });
  equal((await site.run(["--fetch"])).code, 0);
  equal(site.read("up/y.svg", "static"), picture("/up/y.svg"));
});

test("the downloader makes a few requests at a time", async () => {
  let [open, most] = [0, 0];
  await using old = server(async () => {
    most = Math.max(most, ++open);
    await pause(10);
    open--;
    return svg("");
  });
  const get = downloaderFor(old);
  const all = await Promise.all(Array.from({ length: 20 }, (_, n) => get(`/${n}`)));
  ok(all.every(({ type }) => type === "image/svg+xml"));
  ok(most <= 4, `${most} at once`);
});

test("the downloader retries a passing fault, not before Retry-After, and gives up in time", async () => {
  let opensAt;
  await using old = server((path) => {
    if (path === "/broken") return status(500);
    if (path === "/gone") return status(404);
    if (path === "/tomorrow") {
      return status(503, { "retry-after": "Fri, 01 Jan 2999 00:00:00 GMT" });
    }
    opensAt ??= Date.now() + 1000;
    return Date.now() < opensAt ? status(429, { "retry-after": "1" }) : svg("");
  });
  const get = downloaderFor(old);
  ok((await get("/busy")).bytes);
  equal((await get("/broken")).status, 500);
  equal((await get("/gone")).status, 404);
  match((await get("/tomorrow")).failure, /the host asks to wait/);
  match((await get("/next")).failure, /the host asks to wait/);
  deepEqual(old.asked, ["/busy", "/busy", "/broken", "/broken", "/broken", "/gone", "/tomorrow"]);
});

test("the downloader keeps to its limits on size, time and redirects", async () => {
  await using old = server((path) => {
    if (path === "/loop") return status(301, { location: "/loop" });
    if (path === "/file") return status(301, { location: "file:///nothing" });
    if (path === "/large") return new Response(new Uint8Array(2e6));
    const pull = (stream) => path === "/endless" && stream.enqueue(new Uint8Array(1e5));
    return new Response(new ReadableStream({ pull }));
  });
  const get = downloaderFor(old, { megabytes: 1 });
  match((await get("/loop")).failure, /redirects too often/);
  match((await get("/file")).failure, /redirects to another host/);
  match((await get("/large")).failure, /larger than 1 MB/);
  match((await get("/endless")).failure, /larger than 1 MB/);
  match((await downloaderFor(old, { silentSeconds: 0.05 })("/silent")).failure, /took too long/);
});

Deno.test("each service's smaller copies lead to their originals, and nothing else changes", () => {
  const cases = {
    "https://a.files.wordpress.com/2024/03/a-300x200.jpg?w=1":
      "https://a.files.wordpress.com/2024/03/a.jpg",
    "https://i0.wp.com/a.example/uploads/a.png?resize=3": "https://a.example/uploads/a.png",
    "https://a.example/content/images/size/w600/format/webp/a.png":
      "https://a.example/content/images/a.png",
    "https://cdn-images-1.medium.com/max/800/1*a.png": "https://cdn-images-1.medium.com/1*a.png",
    "https://1.bp.blogspot.com/a/w277-h320/a.png": "https://1.bp.blogspot.com/a/s0/a.png",
    "https://blogger.googleusercontent.com/img/a/X=s320":
      "https://blogger.googleusercontent.com/img/a/X=s0",
    "https://substackcdn.com/image/fetch/w_4,f_auto/https%3A%2F%2Fa.example%2Fa.png":
      "https://a.example/a.png",
    "https://a.example/s400/ad-728x90.png": "https://a.example/s400/ad-728x90.png",
  };
  for (const [copy, original] of Object.entries(cases)) {
    equal(originalOf(new URL(copy)).href, original);
  }
});
