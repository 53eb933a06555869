import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { bareSite, post, site } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/index.html": '<tino-meta name="url" content="https://example.com/sub/">',
  "static/blog.page.html": "<== nav.html",
  "static/_redirects": "/old /blog/a%20b 301",
  "static/_headers": "/blog/*\n  X-Blog: yes",
  "partials/nav.html": "<== deep.html",
  "partials/deep.html": "",
  "content/blog/a b.md": post("title: A"),
};
const explain = async (project, url) =>
  JSON.parse((await project.run(["--explain", url, "--json"])).stdout);

test("--explain gives a URL's parts, its query with repeats, and its sources", async () => {
  using project = site(FILES);
  deepEqual(await explain(project, "blog/a b.html?x=1&y=a+b%21&x=2#f"), {
    kind: "relative",
    href: "https://example.com/sub/blog/a%20b.html?x=1&y=a+b%21&x=2#f",
    origin: "https://example.com",
    protocol: "https:",
    username: "",
    password: "",
    host: "example.com",
    hostname: "example.com",
    port: "",
    pathname: "/sub/blog/a%20b.html",
    search: "?x=1&y=a+b%21&x=2",
    hash: "#f",
    query: [["x", "1"], ["y", "a b!"], ["x", "2"]],
    data: null,
    internal: true,
    redirects: [],
    headers: [["x-blog", "yes"]],
    output: "blog/a b.html",
    sources: [
      "content/blog/a b.md",
      "static/blog.page.html",
      "partials/nav.html",
      "partials/deep.html",
    ],
  });
  for (
    const [url, kind, output] of [
      ["/sub/", "root-relative", "index.html"],
      ["/index.html", "root-relative", "index.html"],
      ["//example.com/sub/old", "scheme-relative", "blog/a b.html"],
      ["https://example.com/other/", "absolute", null],
      ["https://elsewhere.example/sub/", "absolute", null],
      ["gone", "relative", null],
    ]
  ) {
    const found = await explain(project, url);
    deepEqual([found.kind, found.output], [kind, output], url);
  }
  match(
    (await project.run(["--explain", "old"])).stdout,
    /redirect +301 to \/sub\/blog\/a%20b \(static\/_redirects:1\)\nheader +x-blog: yes\noutput +blog\/a b.html/,
  );
});

test("--explain works outside a project, and hides a password from people", async () => {
  using nowhere = bareSite();
  const url = "https://me:hunter2@a.example:8443/";
  const { stdout } = await nowhere.run(["--explain", url]);
  match(stdout, /username +me\npassword +\*+\n/);
  doesNotMatch(stdout, /hunter2/);
  equal((await explain(nowhere, url)).password, "hunter2");
  deepEqual((await explain(nowhere, "data:image/png;base64,AAECAw==")).data, {
    mediaType: "image/png",
    size: 4,
  });
});

test("an invalid URL exits with 1", async () => {
  using project = site();
  const { code, stdout, stderr } = await project.run([
    "--explain",
    "https://me:hunter2@a b/",
    "--json",
  ]);
  deepEqual([code, JSON.parse(stdout).kind, JSON.parse(stdout).href], [1, "invalid", null]);
  doesNotMatch(stdout + stderr, /hunter2/);
});
