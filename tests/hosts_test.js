import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { elements } from "./support/parsers.js";
import { output, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const PAGE = { "static/blog.page.html": "" };

test("each line that a host would ignore gets a warning with its number", async () => {
  const redirects = {
    "/a": "needs a source and a destination",
    "a /b": "must start with one /",
    "https://x.example/a /b": "must start with one /",
    "/a b": "destination must",
    "/a /b 404": '"404" is not one of',
    "/a /b 301!": "only Netlify",
    "/a id=:id /b": "only a source",
    "/a /b 302 Country=nz": "only a source",
    "/a https://x.example 200": "cannot serve another site",
    "/*/* /b": "only one \\*",
    "/:x/:x /b": ":x appears twice",
    "/ok /again": "line 1 has the same source",
    "/p/* /:name": "in place of :name",
    [`/${"x".repeat(1000)} /b`]: "limit of 1000",
  };
  const stderr = await warnings({
    "static/_redirects": ["/ok /b 301 # fine", "# comment", "", ...Object.keys(redirects)].join(
      "\r\n",
    ),
  });
  const lines = stderr.match(/^static.*|and \d+ more.*/gm).join("\n");
  for (const [index, why] of Object.values(redirects).entries()) {
    match(
      lines,
      new RegExp(
        `_redirects:${index + 4}:1: warning: .*${why}|${why}.*\\nand .*_redirects:${index + 4}:`,
      ),
    );
  }
  const headers = "  X: 1\n/a\n  no colon\nhttp://x.example/*\n  X: 1\n/empty\n/b\n  X: 1\n  ! Y\n";
  deepEqual(
    (await warnings({ "static/_headers": headers })).match(/(?<=^static\/_headers:)\d+/gm),
    ["1", "3", "4", "6"],
  );
});

test("rules past Cloudflare's limits get a warning", async () => {
  const many = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
  match(
    await warnings({ "static/_redirects": many(2001, (n) => `/${n} /`) }),
    /:2001:1: .*2000 static/,
  );
  match(
    await warnings({ "static/_redirects": many(101, (n) => `/${n}/* /`) }),
    /:101:1: .*100 dynamic/,
  );
  match(
    await warnings({ "static/_headers": many(101, (n) => `/${n}\n X: 1`) }),
    /:201:1: .*100 rules/,
  );
});

test("the live server obeys _redirects and _headers", async () => {
  using project = site({
    "static/a.html": "A",
    "static/shadowed.html": "",
    "static/_redirects":
      "/shadowed.html /a.html\n/old/* /:splat 301\n/old/never /x\n/m/:year/:slug /a?y=:year#:slug 308\n" +
      "/away https://elsewhere.example/x 303\n/app/* /a.html 200\n/chain /app/x 200\n/café /a.html",
    "static/_headers":
      "/*\n  X-All: 1\n  X-Gone: 1\n  Cache-Control: max-age=5\n/:name.html\n  X-All: :name\n  ! X-Gone\nhttps://other.example/*\n  X-Other: 1",
  });
  await using server = await live(project);
  for (
    const [path, status, location] of [
      ["/shadowed.html", 302, "/a.html"],
      ["/old/never?q=1", 301, "/never?q=1"],
      ["/old//evil.example", 301, "/evil.example"],
      ["/m/2024/hi?q=1", 308, "/a?y=2024#hi"],
      ["/away", 303, "https://elsewhere.example/x"],
      ["/caf%C3%A9", 302, "/a.html"],
      ["/app/x/y", 200, null],
      ["/chain", 404, null],
      ["/_redirects", 404, null],
    ]
  ) {
    const response = await server.head(path);
    deepEqual([response.status, response.headers.get("location")], [status, location], path);
  }
  match(await server.text("/app/x"), /^A</);
  const { headers } = await server.head("/a.html");
  deepEqual(["x-all", "x-gone", "x-other", "cache-control"].map((name) => headers.get(name)), [
    "1, a",
    null,
    null,
    "max-age=5",
  ]);
  ok(project.outputs().includes("_redirects"));
});

test("under a base, a rule may spell the base out or leave it off", async () => {
  using project = site({ "static/_redirects": "/a /x\n/beta/b /beta/y" });
  await using server = await live(project, ["-B"]);
  equal((await server.head("/beta/a")).headers.get("location"), "/beta/x");
  equal((await server.head("/beta/b")).headers.get("location"), "/beta/y");
});

test("an alias is a page that redirects, unless its place is taken or unfit", async () => {
  using project = site({
    ...PAGE,
    "static/taken.html": "mine",
    "content/blog/a b.md": post(
      "aliases: [/old/path.html, dir/, v1.2, /TAKEN.html, ../up, https://x.example/]",
    ),
  });
  const { stderr } = await project.build(["-B"]);
  for (const path of ["old/path.html", "dir/index.html", "v1.2/index.html"]) {
    equal(
      elements(project.read(path, "beta/public"), "meta").at(-1).content,
      "0; url=/beta/blog/a%20b.html",
    );
  }
  match(
    stderr,
    /a b.md:2:10: warning: skipped the alias "\/TAKEN.html", because static\/taken.html[^]*"..\/up"[^]*1 more/,
  );
});

test("host-rules appends aliases and caching, within the limits", async () => {
  const flags = ["--set", "host-rules=true", "-b", "_1"];
  const files = {
    ...PAGE,
    "static/a.css": "",
    "static/_redirects": "/x /y",
    "content/blog/a.md": post("aliases: [/old/, /x]"),
  };
  equal(await output("_redirects", files, flags), "/x /y\n/old/ /blog/a.html 301\n");
  equal(
    await output("_headers", files, flags),
    "/a_1.css\n  Cache-Control: public, max-age=31536000, immutable\n",
  );
  equal(await output("_redirects", files), "/x /y");

  const aliases = Array.from({ length: 2005 }, (_, n) => `${n}.html`);
  using project = site({
    ...files,
    ...Object.fromEntries(aliases.slice(0, 101).map((name) => [`static/${name}.css`, ""])),
    "content/blog/a.md": post(`aliases: [${aliases}]`),
  });
  match((await project.build(flags)).stderr, /left out 6 of its 2005[^]*left out 2 of its 102/);
  deepEqual([
    project.read("_redirects").match(/^\//gm).length,
    project.read("_headers").match(/^\//gm).length,
  ], [2000, 100]);
});
