import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { elements } from "./support/parsers.js";
import { pageOf, post, site } from "./support/site.js";
import { test } from "./support/test.js";

const FLAGS = ["--set", "markdown=wikilinks"];
const PAGE = { "static/blog.page.html": "<== body" };
const SVG = "<svg/>";
const hrefs = (html) => elements(html, "a").map((it) => it.href);
const sources = (html) => elements(html, "img").map((it) => it.src);

const GUIDE = `
## Install
### Linux
\`\`\`sh
# Linux
\`\`\`
<!--
# Linux
-->

_Use_
-----
### [Linux](https://e.example/) ##
### Deep
#### \`Linux\`
### Mac {#apple}
## Remove
### Linux
`;

test("a path of headings leads to the one under the others, in a post or from another", async () => {
  const expected = {
    "Install#Linux": "linux",
    "use#linux": "linux-1",
    "Use#Deep#Linux": "linux-2",
    "Remove#Linux": "linux-3",
    "Use#Mac": "apple",
    "Nowhere#Linux": "linux",
  };
  const links = (name) => Object.keys(expected).map((path) => `[[${name}#${path}]]`).join(" ");
  using project = site({
    ...PAGE,
    "content/blog/guide.md": `${links("")}\n${GUIDE}`,
    "content/blog/a.md": links("guide"),
  });
  await project.build(FLAGS);
  const ids = Object.values(expected);
  const guide = project.read("blog/guide.html");
  deepEqual(hrefs(guide).slice(0, -1).map((url) => url.split("#")[1]), ids);
  deepEqual(hrefs(project.read("blog/a.html")), ids.map((id) => `/blog/guide.html#${id}`));
  equal((await project.run(["--check", ...FLAGS])).code, 0);

  project.write({ "content/blog/guide.md": `# Linux\n${GUIDE}` });
  await project.build(FLAGS);
  equal(hrefs(project.read("blog/a.html"))[1], "/blog/guide.html#linux-2");
});

test("a path of headings is followed in the translation that the link leads to", async () => {
  using project = site({
    ...PAGE,
    "content/blog/guide.md": GUIDE,
    "content/blog/guide.de.md": `# Linux\n${GUIDE}`,
    "content/blog/a.de.md": "[[guide#Use#Linux]]",
  });
  await project.build([...FLAGS, "--set", "languages=en de"]);
  deepEqual(hrefs(project.read("de/blog/a.html")), ["/de/blog/guide.html#linux-2"]);
});

test("a wikilink under an image's key is that image", async () => {
  const template = '<meta property="og:image" content="<== image(absolute)">';
  const files = { "content/files/My cat.svg": SVG };
  for (
    const value of [
      '"[[my cat.svg]]"',
      "![[My cat.svg]]",
      '"[[files/My cat.svg|60]]"',
      "[[My cat.svg]]",
    ]
  ) {
    const html = await pageOf(template, post(`image: ${value}`), files, FLAGS);
    match(html, /content="https:\/\/example.com\/files\/My%20cat.svg"/, value);
  }
  match(await pageOf(template, post('image: "[[My cat.svg]]"'), files), /files\/My%20cat.svg/);
});

test("a dead wikilink under an image's key is a warning, and an error of --check", async () => {
  using project = site({
    "static/blog.page.html": '<meta property="og:image" content="<== image(absolute)">',
    "content/blog/a.md": post('title: A\nimage: "[[cat.svg]]"'),
  });
  match((await project.build(FLAGS)).stderr, /a\.md:3:\d+: warning: cannot find the image/);
  const { code, stderr } = await project.run(["--check", ...FLAGS]);
  equal(code, 1);
  match(stderr, /a\.md:3:\d+: error: dead image "cat.svg"/);

  project.write({ "content/files/cat.svg": SVG });
  equal((await project.build(FLAGS)).stderr, "");
  match(project.read("blog/a.html"), /files\/cat.svg/);
});

test("with wikilinks, a size after a bar in a description is the image's size", async () => {
  const text =
    `![A cat|60](cat.svg) ![A *fat* cat | 60x40](cat.svg) ![|60][c] ![A cat|60](my cat.svg)
[![A cat|60](cat.svg)](cat.svg) ![2024](cat.svg) ![a|b](cat.svg)

| x |
| - |
| ![A cat\\|60](cat.svg) |

[c]: cat.svg`;
  const files = { "content/blog/cat.svg": SVG, "content/blog/my cat.svg": SVG };
  const images = elements(await pageOf("<== body", text, files, FLAGS), "img");
  deepEqual(images.map(({ alt, width = "", height = "" }) => `${alt};${width};${height}`), [
    "A cat;60;",
    "A fat cat;60;40",
    ";60;",
    "A cat;60;",
    "A cat;60;",
    "2024;;",
    "a|b;;",
    "A cat;60;",
  ]);
  doesNotMatch(await pageOf("<== body", text, files), /width/);
});

test("an image is never the page of a note that is named after it", async () => {
  const text = "![[dog.svg]] ![](dog.svg) [[dog.svg]] [[dog.svg.md]]";
  for (const urls of ["files", "clean"]) {
    for (
      const path of [
        "content/files/deep/dog.svg",
        "content/images/dog.svg",
        "static/assets/dog.svg",
      ]
    ) {
      const files = { "content/blog/dog.svg.md": "A note.", [path]: SVG };
      const html = await pageOf("<== body", text, files, [...FLAGS, "--set", `urls=${urls}`]);
      const url = path.replace(/^\w+/, "");
      deepEqual(sources(html), [url, url], `${urls} ${path}`);
      match(hrefs(html)[1], /^\/blog\/dog.svg/);
      if (path.startsWith("content")) equal(hrefs(html)[0], url);
    }
  }
  const beside = { "content/blog/dog.svg.md": "", "content/blog/dog.svg": SVG };
  deepEqual(sources(await pageOf("<== body", "![[dog.svg]]", beside, FLAGS)), ["/blog/dog.svg"]);
  const notes = { "content/blog/dog.svg.md": "", "content/blog/song.mp3.md": "" };
  doesNotMatch(await pageOf("<== body", "![[dog.svg]] ![[song.mp3]]", notes, FLAGS), /src=/);
});
