// Random projects and random changes to them, few enough in kind that they often meet.
import * as fc from "fast-check";
import { post } from "./site.js";

const pick = (...values) => fc.constantFrom(...values);
const some = (...pieces) => fc.subarray(pieces).map((chosen) => chosen.join("\n\n"));

const POST_PATHS = [
  "blog/a",
  "blog/b",
  "blog/c/index",
  "blog/c/other",
  "blog/news/d",
  "feed:docs/e",
  "feed:docs/f",
  "top",
].map((name) => `content/${name}.md`);
const postText = fc.tuple(
  pick("", "title: One", "title: Two"),
  pick("", "date: 2000-01-01", "date: 2001-01-01", "date: 2130-01-01"),
  pick("", "tags: x", "tags: X, y", "tags: y, z"),
  pick("", "", "draft: true", "description: D", "image: i.png", "rank: 1", "aliases: [old]"),
  some(
    "# Head",
    "First.",
    "![](i.png)",
    "See [b](b.md) and [js](==>a.js).",
    "```js\nlet a\n```",
    "Last <!-- c --> ![](==>assets/i.png).",
  ),
).map((parts) => post(parts.slice(0, -1).join("\n"), parts.at(-1)));

const SHARED = [
  "<== nav.html",
  '<link href="==>a.css">',
  "<== feed:item.html 2",
  "<== blog.item.html all",
  "<== blog.extra <== feed.total",
  "<p class=p>a   b</p>",
  '<a href="/x/a.js"></a>',
];
const ITEM = [
  "<== title <== href",
  "<== intro",
  "<== image",
  "<== body",
  "<== tag.html tags",
  "<== category-title",
  "<== this-n <== next-title",
];
const PAGE = [
  ...SHARED,
  ...ITEM,
  "<== toc",
  "<== prev-url",
  "<== blog.tag0:item.html 1",
  "<== nav.html if rank",
];
const LIST = [
  ...SHARED,
  "<== item.html 1",
  "<== this-list <== last-n <== feed-url <== category-description",
];
/** The texts that each file of the project may have. */
export const FILES = {
  "static/index.html": fc.tuple(
    pick("", "https://example.com/", "https://example.com/x/"),
    pick("A", "B"),
    some(...SHARED),
  )
    .map(([url, title, rest]) =>
      `<tino-meta name="url" content="${url}"><tino-meta name="title" content="${title}">${rest}`
    ),
  "static/blog.page.html": some(...PAGE),
  "static/content.page.html": some(...PAGE),
  "static/blog.list.html": some(...LIST),
  "static/feed.list.html": some(...LIST),
  "static/blog.html": some(...SHARED),
  "static/a.css": some('@import "b.css";', ".p { white-space: pre }", "a { b: url(/i.png) }"),
  "static/b.css": pick("a{}", "b{}", "{"),
  "static/a.js": pick('import "./b.js"', "f( 1 )"),
  "static/b.js": pick('import "==>a.js"', "g( 2 )"),
  "static/assets/i.png": pick("1", "2"),
  "static/_redirects": pick("/a /b", "/a"),
  "content/images/i.png": pick("3"),
  "content/blog/i.png": pick("4"),
  "content/blog/c/i.png": pick("5"),
  "content/blog/_index.md": some("title: T", "description: D", "groups: feed", "sort: title asc")
    .map((head) => post(head)),
  "partials/nav.html": some("<== site.title", "<== deep.html", '<script src="/a.js"></script>'),
  "partials/deep.html": pick("1", "2", "<== page-url"),
  "partials/item.html": some(...ITEM, "<== blog.tag0:tag.html 2"),
  "partials/blog.item.html": some(...ITEM),
  "partials/feed.item.html": some(...ITEM),
  "partials/tag.html": pick("<== tag-name", "<== tag-url <== title"),
  ...Object.fromEntries(POST_PATHS.map((path) => [path, postText])),
};
const PATHS = Object.keys(FILES);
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

/** A time of day. At the first, no file's stamp has settled; at the others, every one has. */
export const clock = pick(Date.UTC(2000, 5), Date.UTC(2120, 0), Date.UTC(2140, 0));

/** One thing that an author may do between two builds. */
export const change = fc.oneof(
  {
    weight: 8,
    arbitrary: pick(...PATHS, ...POST_PATHS).chain((path) =>
      FILES[path].map((text) => ({ write: path, text }))
    ),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      remove: pick(...PATHS.filter((path) => !/partials\/(?!blog)/.test(path))),
    }),
  },
  fc.record({ rename: pick(...POST_PATHS), to: pick(...POST_PATHS) }),
  fc.record({
    rename: pick("partials/blog.item.html", "static/b.css", "static/blog.page.html"),
    to: pick("partials/docs.item.html", "static/docs.page.html"),
  }),
  { weight: 2, arbitrary: fc.record({ flags: fc.subarray(FLAGS, { maxLength: 2 }) }) },
  fc.record({ now: clock }),
  fc.constant({}),
  fc.record({ spoil: fc.nat(), text: pick(null, "edited") }),
);
