import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { elements } from "./support/parsers.js";
import { output, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const PAGE = { "static/blog.page.html": "" };

test("each line that a host would ignore gets a warning with its number", async () => {
  const redirects = {
    "/a": "needs a source and a destination",
    "https://x.example/a /b": "must be a path",
    "/a b": "destination must",
    "/q?id=1 /b": "takes every request for /q",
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

/** Asserts that each line of a rules file gets the warning beside it, or none. */
async function assertWarnings(name, expected, files = {}, flags = []) {
  using project = site({ ...files, [`static/${name}`]: Object.keys(expected).join("\n") });
  const build = await project.build(flags);
  let line = 1;
  for (const [text, pattern] of Object.entries(expected)) {
    const said = build.warnings.filter((it) => it.file === `static/${name}` && it.line === line)
      .map(({ message, hint }) => `${message}; ${hint}`).join("\n");
    match(said, pattern ?? /^$/, `${text}: ${said}`);
    line += text.split("\n").length;
  }
}

const PAGES = Object.fromEntries(
  ["about", "app", "team", "spa/index", "docs/index", "p/a"].map((name) => [
    `static/${name}.html`,
    "",
  ]),
);

for (const flags of [[], ["-B"]]) {
  test(`redirects that fail on Cloudflare get the form that works ${flags}`, async () => {
    const expected = {
      "/about /about.html 301": /loop on Cloudflare; .*redirects \/about.html to \/about/,
      "/team /team/": /loop on Cloudflare/,
      "/docs/ /docs": /in a loop;/,
      "/old /app.html 301": null,
      "/app/ /app.html 301": null,
      "no-slash /app": null,
      "/plain http://x.example/": /ignored: its destination must start with \/ or https/,
      "/app/* /app.html?x 200": /write it as: \/app\/\* \/app\?x 200/,
      "/spa/ /spa/index.html 200": /Cloudflare ignores .* remove it|loop on Cloudflare/,
      "/one/* /spa/index.html 200": /Cloudflare ignores .* write it as: \/one\/\* \/spa\/ 200/,
      "/two/* /spa 200": /write it as: \/two\/\* \/spa\/ 200/,
      "/q/:name /p/:name.html 200": /write it as: \/q\/:name \/p\/:name 200/,
      "/fine/* /app 200": null,
      "/p/:name /p/:name/ 301": /loop on Cloudflare/,
    };
    await assertWarnings("_redirects", expected, PAGES, flags);
  });

  test(`headers that Cloudflare would lose get a warning ${flags}`, async () => {
    const expected = {
      "/*\n A: 1": null,
      "/about\n A: 1": null,
      "/*\n B: 1": /replaces that of line 1/,
      "https://x.example/*\n B: 1": null,
      "/app.html\n A: 1": /write the path as \/app$/,
      "/*.html\n A: 1": /write the path as \/\*$/,
      "/spa/index.html\n A: 1": /write the path as \/spa\/$/,
      "/docs\n A: 1": /write the path as \/docs\/$/,
      "/a\u2028b": /ignored/,
      " A: x\u2028y": /plain Latin/,
    };
    await assertWarnings("_headers", expected, PAGES, flags);
  });
}

test("plain rules below a splat count as dynamic, and host-rules puts its own above", async () => {
  const plain = Array.from({ length: 150 }, (_, n) => `/${n} /\n`).join("");
  using project = site({
    ...PAGE,
    "static/_redirects": `/x /\n# Splats\n/old/* /\n${plain}`,
    "content/blog/a.md": post("aliases: [/old/a]"),
  });
  const { stderr, plan } = await project.build(["--set", "host-rules=true"]);
  match(stderr, /_redirects:103:1: .*all below it are ignored[^]*from line 3 on/);
  equal(stderr.match(/warning:/g).length, 1);
  ok(project.read("_redirects").startsWith("/x /\n/old/a /blog/a.html 301\n# Splats\n/old/* /\n"));
  deepEqual(plan.host.rules.redirects.slice(0, 3).map(({ to }) => to), ["/", "/blog/a.html", "/"]);
});

test("host-rules writes no rule for the path at which a page is served", async () => {
  const files = {
    ...PAGE,
    "static/about.html": "",
    "content/blog/stew.md": post("aliases: [/blog/stew, /about, /old, /old.html]"),
  };
  equal(
    await output("_redirects", files, ["--set", "host-rules=true"]),
    "/old /blog/stew.html 301\n/old.html /blog/stew.html 301\n",
  );
});

test("rules files in content/ are read, checked and added to", async () => {
  using project = site({
    ...PAGE,
    "static/a.css": "",
    "content/_redirects": "/x /y\n/bad",
    "content/_headers": "/a_1.css\n  X: 1\n",
    "content/blog/a.md": post("aliases: [/old/]"),
  });
  const { stderr } = await project.build(["--set", "host-rules=true", "-b", "_1"]);
  match(stderr, /^content\/_redirects:2:1: warning/);
  equal(project.read("_redirects"), "/x /y\n/bad\n/old/ /blog/a.html 301\n");
  match(project.read("_headers"), /^\/a_1.css\n +Cache-Control: .*immutable\n +X: 1\n$/);
  project.write({ "static/_redirects": "" });
  await project.fails(/content\/_redirects and static\/_redirects would both be written/);
});

test("host-rules caches a directory of derived files, unless the author has files in it", async () => {
  using project = site();
  const flags = ["host-rules=true", "image-widths=400", "search=true", "markdown=math"]
    .flatMap((setting) => ["--set", setting]);
  const cached = () => project.read("_headers").match(/^\S+(?=\n +Cache-Control: .*immutable)/gm);
  await project.build(flags);
  deepEqual(cached(), ["/resized/*", "/search/terms/*", "/assets/maths/*"]);
  await project.write({ "static/resized/mine.txt": "", "static/search/terms/b.html": "" }).build(
    flags,
  );
  deepEqual(cached(), ["/assets/maths/*"]);
});

test("the live server obeys _redirects and _headers", async () => {
  using project = site({
    "static/a.html": "A",
    "static/shadowed.html": "",
    "static/_redirects":
      "/shadowed.html /a.html\n/old/* /:splat 301\n/old/never /x\n/m/:year/:slug /a?y=:year#:slug 308\n" +
      "/away https://elsewhere.example/x 303\n/app/* /a.html 200\nchain /app/x 200\nbare /a\n/café /a.html",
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
      ["/bare", 302, "/a"],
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
