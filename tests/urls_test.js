import { deepEqual, equal, match, ok } from "./support/assert.js";
import { kindOf } from "../src/base/urls.ts";
import { elements } from "./support/parsers.js";
import { grouped, output, pageOf, post, site } from "./support/site.js";
import { test } from "./support/test.js";

const UNDER_PATH = {
  "static/index.html": '<tino-meta name="url" content="https://example.com/my site">',
};
const urlsIn = (html) =>
  elements(html).flatMap((it) => it.href ?? it.src ?? it.srcset ?? it.action ?? it.style ?? []);

Deno.test("each kind of URL is told apart as a browser would", () => {
  for (
    const [kind, urls] of Object.entries({
      "absolute": ["https://a.example", "mailto:a@b", "data:,x", " HTTP://a", "c:\\x", "http:a"],
      "scheme-relative": ["//a.example", "\\\\a.example", "/\t/a.example", "//here.invalid"],
      "root-relative": ["/", "/a?b", " /a", "\\a"],
      "relative": ["", "a", "../../a", "?a", "#a", "a/b:c"],
      "invalid": ["http://", "//", "https://a b/", "http://a:99999", "https:"],
    })
  ) for (const url of urls) equal(kindOf(url), kind, url);
});

test("URLs of other origins keep every byte, in templates, bodies and CSS", async () => {
  const urls = [
    "HTTPS://Other.example:443/a/../é.css?a=1&b=%zz#x",
    "//cdn.example/a.css",
    "data:image/png;base64,AA/a.css",
    "mailto:a@b.example",
    "#frag",
  ];
  const links = urls.map((url) => `<a href="${url}"></a>`).join("");
  const css = urls.map((url) => `a{b:url(${url})}`).join("");
  using project = site({
    ...UNDER_PATH,
    "static/a.css": css,
    "static/blog.page.html": `${links}<== body`,
    "content/blog/a.md": `<div>${links}</div>`,
  });
  await project.build(["-b", "_1"]);
  equal(project.read("blog/a.html"), `${links}<div>${links}</div>`);
  equal(project.read("a_1.css"), css);
  deepEqual(
    urlsIn(await pageOf("<== body", urls.map((url) => `[](${url})`).join(""), UNDER_PATH)),
    urls,
  );
});

test("a root-relative URL gets the base once, and keeps its query and fragment", async () => {
  const template =
    '<a href="/x?a=1&b=/2#/3"></a><img srcset="/a.png 1x, /b,c.png 2x"><form action="/s"></form>' +
    '<i style="background:url(&quot;/a.png&quot;)"></i><a href="<== href"></a><a href="<== link"></a><a href="<== link.html"></a>' +
    '<a href="/my%20site/index.html"></a><== body';
  const files = { ...UNDER_PATH, "partials/link.html": "<== href" };
  const html = await pageOf(template, post("link: /l", '[](/m#n) <a href="/raw"></a>'), files);
  deepEqual(urlsIn(html).map((url) => url.replaceAll("/my%20site/", "~")), [
    "~x?a=1&b=/2#/3",
    "~a.png 1x, ~b,c.png 2x",
    "~s",
    'background:url("~a.png")',
    "~blog/a.html",
    "~l",
    "~blog/a.html",
    "~index.html",
    "~m#n",
    "~raw",
  ]);
});

test("a partial that gives a URL gets the base once, whatever the site's path", async () => {
  const files = {
    "static/index.html": '<tino-meta name="url" content="https://example.com/blog/">',
    "partials/own.html": "<== href",
    "partials/typed.html": "/blog/a.html",
  };
  const template = ["own.html", "own.html if title", "typed.html", "typed.html if title"].map((
    it,
  ) => `<a href="<== ${it}"></a>`).join("");
  deepEqual(urlsIn(await pageOf(template, "", files)), Array(4).fill("/blog/blog/a.html"));
});

test("-B builds into beta/public/ with beta/ in its URLs and noindex on its pages", async () => {
  using project = site({
    "static/blog.page.html": '<!doctype html><head></head><a href="/x"><== href</a>',
    "content/blog/a.md": "",
  });
  await project.build();
  const before = project.snapshot();
  await project.build(["-B"]);
  equal(
    project.read("blog/a.html", "beta/public"),
    '<!doctype html><head><meta name="robots" content="noindex"></head><a href="/beta/x">/beta/blog/a.html</a>',
  );
  match(project.read("index.html", "beta/public"), /noindex/);
  deepEqual(project.snapshot(), before);
  equal((await project.build()).rendered, 0);
});

test("a relative URL in a post works wherever its body is shown", async () => {
  const docs = grouped("g", "docs");
  using project = site({
    "static/a.html": "<== blog:item.html all",
    "static/content.page.html": "<== body",
    "partials/item.html": "<== body",
    "content/blog/a.md":
      `[](f.pdf?p=2) [](b.md#x) [](../${docs}/c%20d.markdown) [](/docs/c%20d.markdown) [](trip/) [](==>x.html) [](../../static/t.txt)`,
    "content/blog/b.md": "",
    [`content/${docs}/c d.markdown`]: "",
    "static/t.txt": "",
  });
  await project.build();
  for (const page of ["a.html", "blog/a.html"]) {
    deepEqual(
      urlsIn(project.read(page)).map((url) => new URL(url, `http://h/${page}`).href.slice(8)),
      [
        "/blog/f.pdf?p=2",
        "/blog/b.html#x",
        "/docs/c%20d.html",
        "/docs/c%20d.html",
        "/blog/trip/",
        "/x.html",
        "/t.txt",
      ],
    );
  }
});

test("an image is looked for beside the post, in content/images/, then in static/assets/", async () => {
  const files = Object.fromEntries(
    [
      "content/blog/1.png",
      "content/images/1.png",
      "content/images/2.png",
      "static/assets/2.png",
      "static/assets/3.png",
      "content/images/cafe\u0301.png",
      "content/images/50% #1.png",
    ].map((name) => [name, ""]),
  );
  for (
    const [written, url] of Object.entries({
      "1.png": "/blog/1.png",
      "2.png": "/images/2.png",
      "images/2.png": "/images/2.png",
      "3.png": "/assets/3.png",
      "assets/3.png": "/assets/3.png",
      "images/3.png": "/assets/3.png",
      "/assets/2.png": "/assets/2.png",
      "café.png": "/images/caf%C3%A9.png",
    })
  ) {
    equal(
      await pageOf(
        "<== hero-image <== image <== body",
        post(`hero-image: ${written}`, `![](${written})`),
        files,
      ),
      `${url} ${url} <p><img src="${url}" alt=""></p>`,
    );
  }
  equal(
    await pageOf(
      "<== image|<== image-alt|<== og.image",
      post("image: 50% #1.png\nimage-alt: A cat\nog:\n  image: https://a.example/b.png"),
      files,
    ),
    "/images/50%25%20%231.png|A cat|https://a.example/b.png",
  );
});

test("image is the first image on a line of its own", async () => {
  const text =
    "In ![](https://a.example/1.png) a line\n[![](https://a.example/2.png?a&b)](/x)\n\n![](https://a.example/3.png)";
  equal(await pageOf("<== image", text), "https://a.example/2.png?a&amp;b");
  equal(await pageOf("<== image", "None"), "");
  equal(
    await pageOf("<== image", '<div>\n<img alt="a > b" src="==>i.png">\n</div>', {
      "static/i.png": "",
    }),
    "/i.png",
  );
});

test("an empty title in an inline SVG does not hide the URLs after it", async () => {
  const html = await output("a.html", {
    ...UNDER_PATH,
    "static/a.html": '<svg><title/></svg><a href="/x"></a>',
  });
  deepEqual(urlsIn(html), ["/my%20site/x"]);
});

test("a link written decomposed reaches the composed file", async () => {
  const html = await output("a.html", {
    "static/a.html": '<img src="cafe\u0301.png">',
    "static/cafe\u0301.png": "",
  });
  ok(html.includes("caf%C3%A9.png"), html);
});
