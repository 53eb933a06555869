// Random projects, and random changes to them. A file is a row of slots, and an edit changes one
// slot. Templates are short, so that an output which misses a dependency is not saved by another.
import * as fc from "fast-check";

const pick = (...values) => fc.constantFrom(...values);
/** A slot that holds one of some lines, or as often as `blanks` says, nothing. */
const line = (blanks, ...lines) => pick(...lines.map((it) => `${it}\n`), ...Array(blanks).fill(""));
const paragraph = (blanks, ...lines) => line(blanks, ...lines.map((it) => `${it}\n`));
const meta = (blanks, name, ...values) =>
  line(blanks, ...values.map((value) => `<tino-meta name="${name}" content="${value}">`));

const BODY = [
  "# Head",
  "## Other head\n\n[TOC]",
  'First "one" :bread:.',
  "Teaser<!--more--> rest.",
  "![](i.png)",
  "![A cat](cat.png)",
  "Last <!-- c --> ![](==>assets/i.png).",
  "See [b](b.md), [c](c/index.md), [d](/blog/news/d.html) and [js](==>a.js).",
  "[A draft's file](/blog/c/i.png) and [a list](/blog/).",
  "[[b]], [[e#Head|there]] and ![[cat.png|50]].",
  "```js\nlet a\n```",
  "So $x^2$ and $\\nosuch$.",
  "A note[^1].\n\n[^1]: Here.",
  '<== figure.html(src="i.png" caption=title)',
  "<== note.html()\nInside *it*.\n<== /note.html",
];
const POST = [
  "---\n",
  line(1, "title: One", "title: Two", "\n# A comment\ntitle: One"),
  line(1, "date: 2000-01-01", "date: 2001-01-01", "date: 2001-02-01", "date: 2130-01-01"),
  line(1, "tags: x", "tags: X, y", "tags: y, z"),
  line(6, "draft: true", "unlisted: true", "expiryDate: 2125-01-01", "noindex: true"),
  line(2, "description: D", "image: i.png", "image: cat.png", "updated: 2002-01-01", "math: false"),
  line(2, "rank: 1", "rank: 2", "series: [s, t]", "series: s", "steps:\n  - name: A\n  - name: B"),
  line(20, "slug: other", "aliases: [old]", "permalink: /fixed/"),
  "---\n",
  paragraph(2, ...BODY),
  paragraph(2, ...BODY),
];
const CATEGORY = [
  "---\n",
  line(1, "title: T", "description: D"),
  line(2, "groups: feed", "sort: title asc", "sort: rank"),
  line(3, "nested: true", "tag-keys: [series]", "feed: false", "cascade:\n  draft: true"),
  line(4, "permalink: /:year/:name/", "permalink: /:category/:slug.html", "aliases: [was.xml]"),
  "---\n",
  paragraph(4, ...BODY),
];

const ANYWHERE = [
  "<== nav.html",
  '<link href="==>a.css"><a href="/x/a.js"></a>',
  '<a href="/blog/a.html"></a><a href="/blog/"></a><img src="/images/cat.png">',
  "<== feed:item.html 2",
  "<== blog:item.html all",
  "<== docs.item.html all",
  "<== blog.extra <== feed.total",
  "<p class=p>a   b</p>",
  "<== each blog 2 where rank = 1 sort title <== title <== else None <== /each",
  "<== each blog 1 <== if intro Yes <== /if <== /each",
  "<== each blog.tags <== tag-name <== tag-count <== tag-url <== /each",
  "<== each blog.series <== tag-name <== tag-url <== /each",
  "<== each blog.years <== year <== each items <== href <== /each <== /each",
  "<== each translations <== href <== title <== language <== /each",
  "<== each data.people <== name <== href <== is-current <== /each",
  "<== data.words.hello <== data.people.total",
  '<== note.html(kind="tip") <== site.title <== /note.html',
  "<== canonical-url <== language <== category-body",
  "<== nosuch",
  "<tino-search></tino-search>",
];
const OF_A_POST = [
  "<== title <== href(absolute) <== date(long) <== updated",
  "<== intro",
  "<== intro-text <== reading-time",
  "<== excerpt",
  "<== image",
  "<img <== image(width=20 height=20 attributes)>",
  "<== cover-image <== needs-toc",
  "<== body",
  "<== toc",
  "<== tag.html tags",
  "<== each series <== tag-url <== /each",
  "<== each steps <== name <== /each",
  "<== each translations <== href <== title <== /each",
  "<== category-title <== feed-url <== category-body",
  "<== page.title <== this-n <== next-title",
  "<== blog.tag0:tag.html 2",
  "<== figure.html(src=image caption=intro-text)",
];
const OF_A_LIST = [
  "<== item.html 1",
  "<== each items 2 <== title <== /each",
  "<== each page-numbers <== href <== /each",
  "<== this-list <== list-title <== last-n <== feed-url <== category-description",
];
const PLAIN = [line(1, ...ANYWHERE)];
const ITEM = [line(1, ...OF_A_POST), line(9, ...OF_A_POST)];
const PAGE = [line(9, ...ANYWHERE, "<== prev-url", "<== next-title"), line(4, "<== body"), ...ITEM];
const LIST = [line(0, ...OF_A_LIST), line(9, ...OF_A_LIST, ...ANYWHERE)];
const IN_A_CALL = [
  line(0, '<img src="<== src"> <== caption', "<== inner <== kind", "<== title", "<== deep.html"),
  line(3, "<== data.words.hello", "<== each blog 1 <== title <== /each", "<== nosuch"),
];

/** A PNG of one colour, 40 by 30 pixels or else 60 by 30. */
const CATS = [
  "iVBORw0KGgoAAAANSUhEUgAAACgAAAAeCAMAAABpA6zvAAAAA1BMVEX/AAAZ4gk3AAAAEklEQVQ4y2NgGAWjYBSMguEAAATOAAHHK9RWAAAAAElFTkSuQmCC",
  "iVBORw0KGgoAAAANSUhEUgAAADwAAAAeCAMAAABHRo19AAAAA1BMVEX/AAAZ4gk3AAAAF0lEQVQ4y2NgGAWjYBSMglEwCkYBdgAAByYAAeJU89IAAAAASUVORK5CYII=",
].map((base64) => Uint8Array.fromBase64(base64));

const POST_PATHS = [
  "blog/a",
  "blog/a.de",
  "blog/b",
  "blog/c/index",
  "blog/news/d",
  "feed:docs/e",
  "feed:docs/f.de",
  "top",
].map((name) => `content/${name}.md`);

/** The slots of each file. A plain text is a part that never changes. */
const SLOTS = {
  "static/index.html": [
    meta(1, "url", "https://example.com/", "https://example.com/x/"),
    meta(0, "title", "A", "B"),
    meta(1, "tino:urls", "clean", "directories"),
    meta(1, "tino:languages", "en de", "de en"),
    meta(1, "tino:markdown", "math wikilinks", "math wikilinks emoji smart-quotes anchors", "tex"),
    meta(1, "tino:feed-content", "full"),
    meta(2, "tino:search", "true"),
    meta(3, "tino:image-widths", "20 50"),
    ...PLAIN,
  ],
  "static/one.html": PLAIN,
  "static/one.de.html": PLAIN,
  "static/two.html": PLAIN,
  "static/docs.html": PLAIN,
  "static/blog.page.html": PAGE,
  "static/content.page.html": PAGE,
  "static/blog.list.html": LIST,
  "static/feed.list.html": LIST,
  "static/data.people.page.html": [line(0, "<== name", "<== role <== next-title"), ...PLAIN],
  "static/data.people.list.html": [line(0, "<== each items 1 <== name <== href <== /each")],
  "static/a.css": [
    line(1, '@import "b.css";'),
    line(1, ".p { white-space: pre }", "a { b: url(/i.png) }"),
  ],
  "static/b.css": [pick("a{}", "b{}", "{")],
  "static/a.js": [pick('import "./b.js"', "f( 1 )")],
  "static/b.js": [pick('import "==>a.js"', "g( 2 )")],
  "static/assets/i.png": [pick("1", "2")],
  "static/_redirects": [pick("/a /b", "/a")],
  "content/images/i.png": ["3"],
  "content/images/cat.png": [pick(...CATS)],
  "content/blog/i.png": ["4"],
  "content/blog/c/i.png": ["5"],
  "content/blog/c/cat.png": [pick(...CATS)],
  "content/blog/_index.md": CATEGORY,
  "content/feed:docs/_index.de.md": ["---\n", line(1, "title: De"), "---\n", line(1, "Da.")],
  "content/_index.md": [paragraph(4, ...BODY)],
  "data/words.yaml": [line(0, "hello: Hi", "hello: Hey", "other: No")],
  "data/words.de.yaml": [line(0, "hello: Hallo", "other: Nein")],
  "data/people.csv": ["name,role\n", line(1, "Ann,cook", "Ann,baker"), line(1, "Bo,", "Cy,")],
  "partials/nav.html": [
    line(0, "<== site.title", "<== deep.html", '<script src="/a.js"></script>'),
  ],
  "partials/deep.html": [pick("1", "2", "<== page-url")],
  "partials/item.html": ITEM,
  "partials/docs.item.html": ITEM,
  "partials/feed.item.html": ITEM,
  "partials/tag.html": [pick("<== tag-name", "<== tag-url <== title")],
  "partials/figure.html": IN_A_CALL,
  "partials/note.html": IN_A_CALL,
  ...Object.fromEntries(POST_PATHS.map((path) => [path, POST])),
};
const PATHS = Object.keys(SLOTS);
/** Without one of these, nearly every build would fail. */
const NEEDED = /^static\/index|^partials\/(?!docs)|^data\/people/;
const FLAGS = [
  ["-D"],
  ["-F"],
  ["-B"],
  ["-E"],
  ["-b", ""],
  ["--set", "minify=false"],
  ["--set", "feed-limit=1"],
  ["--set", "tags-dir=t"],
  ["--set", "host-rules=true"],
];

const arbitraryOf = (slot) => typeof slot === "string" ? fc.constant(slot) : slot;

/** A project: what is in each slot of each file. */
export const project = fc.record(
  Object.fromEntries(PATHS.map((path) => [path, fc.tuple(...SLOTS[path].map(arbitraryOf))])),
);

/** A file's text or bytes, given what is in its slots. */
export function contentOf(slots) {
  return slots.length === 1 ? slots[0] : slots.join("");
}

/** The time of a build. At the first, no file's stamp has settled; at the others, every one has. */
export const clock = pick(Date.UTC(2000, 5), Date.UTC(2120, 0), Date.UTC(2140, 0));

const edit = pick(
  ...PATHS.flatMap((path) => SLOTS[path].map((_, slot) => ({ path, slot })))
    .filter(({ path, slot }) => SLOTS[path][slot] !== "---\n"),
).chain(({ path, slot }) =>
  arbitraryOf(SLOTS[path][slot]).map((value) => ({ edit: path, slot, value }))
);

/** One thing that may happen between two builds. */
export const change = fc.oneof(
  { weight: 20, arbitrary: edit },
  { weight: 3, arbitrary: fc.record({ remove: pick(...PATHS.filter((it) => !NEEDED.test(it))) }) },
  fc.record({ rename: pick(...POST_PATHS), to: pick(...POST_PATHS, "content/blog/c/other.md") }),
  fc.record({
    rename: pick("partials/docs.item.html", "static/b.css", "static/blog.page.html"),
    to: pick("partials/blog.item.html", "static/docs.page.html"),
  }),
  fc.record({ flags: fc.subarray(FLAGS, { maxLength: 2 }) }),
  fc.record({ now: clock }),
  fc.record({ spoil: fc.nat(), text: pick(null, "edited") }),
  fc.constant({}),
);
