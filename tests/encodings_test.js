import { deepEqual, equal, match } from "./support/assert.js";
import { Buffer } from "node:buffer";
import { failure, post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/index.html": `${URL_META}\n<p>é</p>\n`,
  "static/blog.page.html": "<pre>é\n<== nav.html 2\n</pre><== title<== body",
  "partials/nav.html": "“nav”\n",
  "content/blog/a.md": post("title: Café\ntags:\n  - thé", "Un café…\n\n```\na\nb\n```\n"),
  "content/blog/draft.md": post("draft: true"),
};
const utf16 = (text) => Buffer.from(text, "utf16le");
const windows1252 = (text) =>
  Buffer.from(text.replace("“", "\x93").replace("”", "\x94").replace("…", "\x85"), "latin1");

async function build(save) {
  using project = site(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])),
  );
  const { stderr } = await project.build();
  return { stderr, outputs: project.snapshot() };
}

for (
  const [name, save] of Object.entries({
    "with a byte-order mark": (text) => "\ufeff" + text,
    "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
    "with CR": (text) => text.replaceAll("\n", "\r"),
    "in UTF-16LE": (text) => utf16("\ufeff" + text.replaceAll("\n", "\r\n")),
    "in UTF-16BE": (text) => utf16("\ufeff" + text).swap16(),
    "in UTF-16 without a mark": utf16,
  })
) {
  test(`posts, templates and partials saved ${name} build as the clean files do`, async () => {
    deepEqual(await build(save), await build((text) => text));
  });
}

test("Windows-1252 is read rightly, with a warning that names the place", async () => {
  const { stderr, outputs } = await build(windows1252);
  deepEqual(outputs, (await build((text) => text)).outputs);
  match(stderr, /static\/blog.page.html:1:6: warning: .*Windows-1252[^]*content\/blog\/a.md:2:11/);
});

test("one stray byte does not spoil the UTF-8 around it, and the page says UTF-8", async () => {
  using project = site({
    "static/a.html": Buffer.concat([
      Buffer.from('<meta charset="latin1">料理 caf'),
      Buffer.of(0xe9),
    ]),
  });
  await project.build();
  equal(project.read("a.html"), '<meta charset="utf-8">料理 café');
});

test("a binary file named .md is an error", async () => {
  await failure(/a.md.*error: cannot read it as text/, {
    "content/blog/a.md": Buffer.from("PK\x03\x04\x14\0\0\0\x08", "latin1"),
  });
});
