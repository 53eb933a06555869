// URLs outside the usual attributes: link previews, lazy loaders, manifests and import maps.
import { deepEqual, equal, match } from "./support/assert.js";
import { elements } from "./support/parsers.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const UNDER_PATH = {
  "static/index.html": '<tino-meta name="url" content="https://example.com/sub/">',
  "static/a.png": "",
  "content/images/cat.png": "",
  "content/blog/beside.png": "",
};

/** Each element of a name on the page of a post, with the same HTML in its template and its body. */
async function inTemplateAndPost(html, name, files = {}) {
  using project = site({
    ...UNDER_PATH,
    ...files,
    "static/blog.page.html": `${html}<== body`,
    "content/blog/a.md": `<div>${html}</div>`,
  });
  await project.build(["-b", "_1"]);
  const found = elements(project.read("blog/a.html"), name);
  return [found.slice(0, found.length / 2), found.slice(found.length / 2)];
}

test("a literal URL for a link preview is absolute, with the base once", async () => {
  const cases = [
    ['property="og:image" content="/a.png"', "https://example.com/sub/a.png"],
    [
      'content="/sub/a.png?v=1&amp;w=2" name="twitter:image"',
      "https://example.com/sub/a.png?v=1&w=2",
    ],
    ['property="OG:IMAGE:secure_url" content="==>a.png"', "https://example.com/sub/a.png"],
    ['name="og:image" content=beside.png', "https://example.com/sub/blog/beside.png"],
    ['itemprop="image" content="../a.png"', "https://example.com/sub/a.png"],
    ['property="og:url" content="/"', "https://example.com/sub/"],
    ['property="og:video" content="https://x.example/a b"', "https://x.example/a b"],
    ['property="og:image:alt" content="a.png"', "a.png"],
    ['property="og:image" content=""', ""],
  ];
  const html = cases.map(([attributes]) => `<meta ${attributes}>`).join("");
  for (const found of await inTemplateAndPost(html, "meta")) {
    deepEqual(found.map(({ content }) => content), cases.map(([, url]) => url));
  }
});

test("a value for a link preview is absolute, and --check sees it", async () => {
  using project = site({
    ...UNDER_PATH,
    "static/blog.page.html": ["<== image", "<== href", "<== canonical-url", "==><== image"]
      .map((value) => `<meta property="og:image" content="${value}">\n`).join("") +
      '<meta name="twitter:image" content="/gone.png"><== body',
    "content/blog/a.md": post("image: cat.png", '<meta property="og:image" content="lost.png">'),
    "content/blog/b.md": "",
  });
  await project.build(["-B"]);
  const urlsOf = (name) =>
    elements(project.read(name, "beta/public"), "meta").filter((it) => it.property)
      .map(({ content }) => content.replace("https://example.com/sub/beta/", "@"));
  deepEqual(urlsOf("blog/a.html").slice(0, 4), [
    "@images/cat.png",
    "@blog/a.html",
    "@blog/a.html",
    "@images/cat.png",
  ]);
  equal(urlsOf("blog/b.html")[0], "");
  const { stderr } = await project.run(["--check"]);
  deepEqual(stderr.match(/^\S+(?=: error: dead)/gm), [
    "content/blog/a.md:4:36",
    "static/blog.page.html:5:37",
  ]);
});

test("an attribute that may hold a URL gets the base only if it names a file", async () => {
  const html =
    '<img data-src="/a.png" data-lazy-srcset="/a.png 1x, /gone.png 2x" data-href="/a.js"' +
    ' data-url="/api" data-key="/a.png" cite="Smith 2020" background="red" action="/send">';
  for (const [image] of await inTemplateAndPost(html, "img", { "static/a.js": "" })) {
    deepEqual(image, {
      "data-src": "/sub/a.png",
      "data-lazy-srcset": "/sub/a.png 1x, /gone.png 2x",
      "data-href": "/sub/a.js",
      "data-url": "/api",
      "data-key": "/a.png",
      "cite": "Smith 2020",
      "background": "red",
      "action": "/sub/send",
      "text": "",
    });
  }
  const [, [inPost]] = await inTemplateAndPost('<img data-src="cat.png">', "img");
  equal(inPost["data-src"], "/sub/images/cat.png");
});

test("each spelling of a refresh gets the base", async () => {
  const written = ["0; /x", "0,/x", "0 /x", "5;URL = '/x'", "0; url=&quot;/x&quot;", "30", "30; "];
  const html = written.map((value) => `<meta http-equiv="Refresh" content="${value}">`).join("");
  for (const found of await inTemplateAndPost(html, "meta")) {
    deepEqual(
      found.map(({ content }) => content),
      written.map((value) => value.replace("/x", "/sub/x").replaceAll("&quot;", '"')),
    );
  }
});

test("a web app manifest's URLs get the base, as the files that they name come and go", async () => {
  const manifest = '{"name": "/", "start_url": "/?app", "scope": "/", ' +
    '"icons": [{"src": "\\/a.png"}, {"src": "a.png"}, {"src": "/b.png"}]}';
  using project = site({ ...UNDER_PATH, "static/site.webmanifest": manifest });
  await project.build();
  deepEqual(JSON.parse(project.read("site.webmanifest")), {
    name: "/",
    start_url: "/sub/?app",
    scope: "/sub/",
    icons: [{ src: "/sub/a.png" }, { src: "a.png" }, { src: "/b.png" }],
  });
  await project.write({ "static/b.png": "" }).build();
  match(project.read("site.webmanifest"), /"\/sub\/b.png"/);
  await project.write({ "static/index.html": "" }).build();
  equal(project.read("site.webmanifest"), manifest);
});

test("--check takes neither an import map's keys nor a custom attribute for a link", async () => {
  using project = site({
    ...UNDER_PATH,
    "static/a.js": "",
    "static/a.html": `<my-card cite="Smith 2020" poster="Ann"></my-card><img data-src="gone.png">
      <meta property="og:url" content="/"><a href="#own" id="own"></a>
      <script type="importmap">{"imports": {"/old.js" : "/a.js"}, "scopes": {"/v2": {}}}</script>
      <q cite="gone"></q><script type="importmap">{"imports": {"b": "/gone.js"}}</script>`,
  });
  const { stderr } = await project.run(["--check"]);
  deepEqual(stderr.match(/(?<=dead link )"[^"]*"/g), ['"gone"', '"/sub/gone.js"']);
  await project.build(["-b", "_1"]);
  match(project.read("a.html"), /"\/sub\/old.js" : "\/sub\/a_1.js"/);
});

test("an image is found by a path with a doubled slash", async () => {
  using project = site({
    "static/content.page.html": "<== body",
    "static/figs/a.svg": "<svg/>",
    "content/a.md": "![](/figs//a.svg)",
  });
  equal((await project.build()).stderr, "");
  equal(project.read("a.html").trim(), '<p><img src="/figs/a.svg" alt=""></p>');
});
