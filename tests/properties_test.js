import { deepEqual, doesNotMatch, equal, ok } from "./support/assert.js";
import { isPortablePath } from "../src/base/paths.ts";
import * as fc from "fast-check";
import { parseDirectives } from "../src/expander/directives.ts";
import { decode } from "../src/loader/decode.ts";
import { readDocument } from "../src/loader/document.ts";
import { AWKWARD_TEXTS } from "../bench/awkward.ts";
import { ANY_NAME, has } from "./support/needs.js";
import { elements, xmlTexts } from "./support/parsers.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const SYNTAX = { flowTag: "<==", pathTag: "==>", isPartial: (name) => name.endsWith(".html") };
const anyCharacter = fc.string({ unit: "binary", minLength: 1, maxLength: 1 });
const textOf = (pieces, maxLength = 30) =>
  fc.array(fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...pieces) }, anyCharacter), {
    maxLength,
    size: "max",
  }).map((parts) => parts.join(""));

const TEMPLATE_PIECES = [
  "<==",
  "==>",
  "\\",
  " ",
  "\n",
  "a",
  ".html",
  "x.html",
  ":",
  "/",
  "3",
  " all",
  " tags",
  " if ",
  "title",
  "<a href=",
  "<script>",
  "</script>",
  "<style>",
  "url(",
  '"',
  ">",
  "<",
  "<!--",
  "-->",
  "<pre>",
  "</",
  "<tino-meta ",
  "<![CDATA[",
  "import ",
  "<== if title ",
  "<== each blog ",
  "<== else ",
  "<== /if",
  "<== /each",
  "<== x.html(a=title)",
  "<== /x.html",
  "<== inner ",
  "(",
  ")",
  "=",
];

Deno.test("any text parses into directives and text that cover it exactly", async () => {
  await fc.assert(
    fc.property(textOf(TEMPLATE_PIECES), (text) => {
      const pieces = parseDirectives(text, SYNTAX);
      equal(pieces.map((piece) => (piece.escaped ? "\\" : "") + piece.text).join(""), text);
      for (const piece of pieces) ok(text.startsWith(piece.text, piece.at));
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test("any template builds or gets a diagnostic, and no marker reaches a page", async () => {
  using project = site();
  const template = textOf([
    ...TEMPLATE_PIECES,
    "<== x.html 2 ",
    "<== x.html unless title ",
    "<== title ",
  ], 14);
  const withBlock = fc.tuple(template, template, template, template)
    .map(([a, b, c, d]) => `${a}<== unless title ${b}<== else ${c}<== /unless ${d}`);
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(template, withBlock),
      textOf(TEMPLATE_PIECES, 6),
      async (page, partial) => {
        const { build, stderr } = await project.write({
          "static/a.html": page,
          "partials/x.html": partial,
        }).attempt();
        if (build) doesNotMatch(project.read("a.html"), /\0/);
        else ok(/\.html(:\d+:\d+)?: error: /.test(stderr), stderr);
      },
    ),
    { seed: 1, numRuns: 600 },
  );
});

Deno.test("any front matter gives a document or a diagnostic with a line", async () => {
  const pieces = [
    "\n",
    "\n  ",
    "\n- ",
    "\t",
    "a",
    "b: ",
    "date: ",
    "tags: ",
    "draft: ",
    " = ",
    ":",
    " ",
    "#",
    '"',
    "'",
    '"""',
    "[",
    "]",
    "{",
    "}",
    ",",
    "&a ",
    "*a",
    "|",
    ">",
    "!!",
    "? ",
    "<<: ",
    "__proto__: ",
    "2024-1-1",
    "\\",
    "%",
    "\u2028",
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom("---", "+++"), textOf(pieces, 16), async (fence, text) => {
      const source = decode(
        "a.md",
        new TextEncoder().encode(`${fence}\n${text.replaceAll("\0", "")}\n${fence}\n`),
      );
      const document = await readDocument(source, { stamp: 0, hash: "" });
      equal(typeof document.title, "string");
      for (const diagnostic of document.cache.diagnostics ?? []) {
        ok(diagnostic.file === "a.md" && diagnostic.message);
      }
    }),
    { seed: 1, numRuns: 8000 },
  );
});

// Nothing is timed here, but a reader that took quadratic time would need hours for these.
Deno.test("the readers get through a megabyte of each awkward text", async () => {
  for (const [name, text] of Object.entries(AWKWARD_TEXTS)) {
    const awkward = text(1_000_000);
    const tokens = parseDirectives(awkward, SYNTAX);
    ok(tokens.map((token) => token.text).join("") === awkward, `${name} lost text`);
    for (const fence of ["---", "+++"]) {
      const source = { path: "a.md", text: `${fence}\n${awkward}\n${fence}\n`, warnings: [] };
      const { values, cache } = await readDocument(source, { stamp: 0, hash: "" });
      const isRead = Object.keys(values).length > 0;
      const isRefused = cache.diagnostics?.some(({ severity, line }) =>
        severity === "error" && line
      );
      ok(isRead || isRefused, `${name} between ${fence} gave neither a value nor an error`);
    }
  }
});

test("any title comes back unchanged from an element, an attribute, JSON-LD and the feed", async () => {
  using project = site({
    "static/blog.page.html":
      '<title><== title</title><h1 id="<== title"><== title</h1><script type="application/ld+json">"<== title"</script>',
  });
  const titles = textOf([
    "<",
    ">",
    "&",
    '"',
    "'",
    "</script>",
    "</title>",
    "<!--",
    "]]>",
    "&amp;",
    "\\",
    "$&",
    "<== a",
    "==>",
    "  ",
    "\n",
    "\r",
    "\t",
    "\x1b",
    "\u2028",
    "\uffff",
  ], 8)
    .map((title) => title.replaceAll("\0", "")).filter(Boolean);
  await fc.assert(
    fc.asyncProperty(titles, async (title) => {
      await project.write({ "content/blog/a.md": post(`title: ${JSON.stringify(title)}`) }).build();
      const html = project.read("blog/a.html");
      const [heading] = elements(html, "h1");
      deepEqual([
        elements(html, "title")[0].text,
        heading.text,
        heading.id,
        JSON.parse(elements(html, "script")[0].text),
      ], Array(4).fill(title));
      equal(
        xmlTexts(project.read("blog/index.xml"), "title")[1],
        title.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, ""),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("any tags and file names give distinct, portable paths, and URLs that lead to them", async () => {
  const word = textOf([
    ..."./\\:*?\"<>|#%~ &'+aA\t",
    "..",
    "con",
    "NUL",
    "com1",
    "%2F",
    "é",
    "e\u0301",
    "ß",
    "İ",
    "x".repeat(50),
  ], 4);
  const fold = (text) => text.normalize().toLowerCase();
  const names = fc.uniqueArray(
    word.map((name) => name.replace(/[/\0]|^[.#]+/g, "_")).filter(Boolean)
      .filter((name) => has(ANY_NAME) || isPortablePath(`${name.normalize()}.md`)),
    { selector: fold, minLength: 1, maxLength: 4 },
  );
  const tags = fc.array(
    fc.oneof(word, word.map((tag) => tag.repeat(40))).map((tag) => tag.replaceAll("\0", "").trim()),
    { maxLength: 5 },
  );
  await fc.assert(
    fc.asyncProperty(names, tags, async (names, tags) => {
      using project = site({
        "static/a.html": "<== blog:item.html all",
        "static/blog.page.html": "<h1><== title</h1>",
        "static/blog.list.html": "<h1><== tag-name</h1>",
        "partials/item.html": '<a href="<== href"><== title</a><== tag.html tags',
        "partials/tag.html": '<a href="<== tag-url"><== tag-name</a>',
        ...Object.fromEntries(
          names.map((
            name,
            n,
          ) => [
            `content/blog/${name}.md`,
            post(`title: post ${n}\ntags: ${JSON.stringify(tags)}`),
          ]),
        ),
      });
      await project.build();
      const outputs = project.outputs();
      equal(new Set(outputs.map(fold)).size, outputs.length);
      for (const part of outputs.flatMap((path) => path.split("/"))) {
        doesNotMatch(part, /[\\:*?"<>|\0-\x1f]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i);
      }
      const links = elements(project.read("a.html"), "a");
      equal(links.length, names.length * (1 + new Set(tags.filter(Boolean).map(fold)).size));
      for (const { href, text } of links) {
        const path = decodeURIComponent(new URL(href, "http://host").pathname).slice(1);
        equal(elements(project.read(path), "h1")[0].text, text);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});
