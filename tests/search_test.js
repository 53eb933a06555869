import * as fc from "fast-check";
import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { seededPost } from "../bench/search/posts.ts";
import { Generator } from "../src/generator/generator.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { Preview } from "../src/live/preview.ts";
import { formsOf } from "../src/features/search/browser/plurals.js";
import { compoundsIn, termsOf, wordsIn } from "../src/features/search/browser/words.js";
import { entryOf } from "../src/features/search/entry.ts";
import { TermCounter } from "../src/features/search/term_counter.ts";
import { textOf } from "../src/features/search/text.ts";
import { Vocabulary } from "../src/features/search/vocabulary.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { SYMLINKS } from "./support/needs.js";
import { bareSite, post, site, URL_META } from "./support/site.js";
import { laterClock, noteReads } from "./support/stub.js";
import { test } from "./support/test.js";

const SEARCH_META = '<tino-meta name="tino:search" content="true">';

/** A site with search, and these posts of `content/blog/` by name. */
function searchSite(posts, files = {}) {
  return site({
    "static/index.html": URL_META + SEARCH_META,
    "static/blog.page.html": "<== body",
    ...blog(posts),
    ...files,
  });
}

function blog(posts) {
  return Object.fromEntries(
    Object.entries(posts).map(([name, text]) => [`content/blog/${name}.md`, text]),
  );
}

const seeded = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`s${at}`, seededPost(at)]));

/** The built script, which reads the index beside it. `find` gives the names of the posts. */
async function clientOf(project) {
  const { search } = await import(pathToFileURL(project.path("public/search/search.js")));
  const find = async (query, options) =>
    (await search(query, options)).map(({ url }) => /([^/]+)\.html$/.exec(url)[1]);
  return { search, find };
}

const indexOf = (project, out) =>
  Object.fromEntries(Object.entries(project.snapshot(out)).filter(([it]) => /^search\//.test(it)));

test("queries find words as readers type them", async () => {
  const texts = {
    soup: "Crème brûlée after tomato soup, with berries and knives for the children.",
    cpp: "I write C++ by day.",
    csharp: "I write C# by night.",
    c: "I write C at weekends.",
    ten: "Go 1.10 is out, and v2.30.1 too.",
    one: "Go 1.1 came 10 times.",
    code: "```js\nconst max_retry_count = new Map().constructor;\nattempts++;\n```",
    fresh: "A new day",
    german: "Die Straße nach Łódź, İstanbul, ΟΔΟΣ und Ёлка",
    chinese: "我们明天去北京大学吃烤鸭。",
    japanese: "東京のラーメン屋でDenoの話をした。ｶﾞｲﾄﾞ",
    korean: "서울에서 김치를 먹었습니다".normalize("NFD"),
    thai: "วันนี้เราไปกินต้มยำกุ้งที่กรุงเทพ",
    hindi: "यह किताब अच्छी है",
    arabic: "هَذَا كِتَابٌ",
    markup: "un*believ*able hy&shy;phen\n\n| left | right |\n| - | - |\n| up | down |",
  };
  using project = searchSite({
    ...Object.fromEntries(Object.entries(texts).map(([name, it]) => [name, post("title: T", it)])),
    tagged: post("title: Only a title\ntags: [Gardening]"),
  });
  await project.build();
  const { find } = await clientOf(project);
  const queries = {
    soup: ["CREME brulee", "brû", "tomatoes", "berry soup", "knife child", "soup soup"],
    cpp: ["C++", "c++ write"],
    csharp: ["c#"],
    c: ["C write"],
    ten: ["1.10", "2.30 go", "2.30.1", "v2.30"],
    one: ["1.1 go"],
    code: ["max_retry_count", "max_re", "retry count", "constructor", "attempts map"],
    german: ["strasse lodz istanbul οδος елка"],
    chinese: ["北京", "北京大学", "鸭", "烤鸭 明天"],
    japanese: ["東京ラーメン", "ラーメン屋", "denoの話", "ガイド", "Ｄｅｎｏ"],
    korean: ["서울", "김치 서울"],
    thai: ["ต้มยำ", "กุ้ง", "ไป", "เทพ"],
    hindi: ["किताब"],
    arabic: ["كتاب"],
    markup: ["unbelievable hyphen", "right up"],
    tagged: ["garden", "only title"],
  };
  for (const [name, list] of Object.entries(queries)) {
    for (const query of list) deepEqual([query, await find(query)], [query, [name]]);
  }
  const misses = [
    "",
    " ?! ",
    "tom soup",
    "soup zebra",
    "news",
    "京北",
    "कताब",
    "leftright",
    "__proto__",
  ];
  for (const query of misses) deepEqual([query, await find(query)], [query, []]);
});

test("each spelling of a word finds the others, and its own first", async () => {
  const groups = [
    ["e-mail", "email", "E\u2011Mail"],
    ["O'Brien", "obrien", "O’Brien", "OʼBrien"],
    ["UTF-8", "utf8"],
    ["mother-in-law", "motherinlaw"],
    ["Donau\u00addampf\u00adschiff", "Donaudampfschiff"],
    ["ශ්\u200dරී", "ශ්රී"],
    ["shelf\u200dful", "shelfful", "shelf\u200cful"],
    ["می\u200cخواهم", "میخواهم"],
    ["كتاب", "الكتاب", "والكتاب", "للكتاب"],
    ["ספר", "הספר", "והספר"],
    ["בית", "בבית"],
  ];
  const named = groups.map((group, at) => group.map((text, n) => [`g${at}-${n}`, text]));
  using project = searchSite({
    ...Object.fromEntries(named.flat().map(([name, it]) => [name, post("title: T", `A ${it} zz`)])),
    chain: post("title: A Wi-Fi-ready kettle", `${"Other words. ".repeat(40)}A co-op, 10-20.`),
  });
  await project.build();
  const { find, search } = await clientOf(project);
  for (const group of named) {
    for (const query of group.flatMap(([, text]) => [text, `${text} zz`])) {
      deepEqual([query, (await find(query)).sort()], [query, group.map(([name]) => name)]);
    }
  }
  equal((await find("الكتاب"))[0], "g8-1");
  equal((await find("ספר"))[0], "g9-0");
  equal((await find("utf-8"))[0], "g2-0");
  deepEqual((await find("e-ma")).length, 3);
  deepEqual((await find("mail")).sort(), ["g0-0", "g0-2"]);
  deepEqual([await find("wifi kettle"), await find("1020")], [["chain"], []]);
  match((await search("coop"))[0].excerpt, /co-op/);
});

test("titles rank first, then tags, headings and text, and an excerpt shows the match", async () => {
  const filler = "Some other words here.\n\n";
  using project = searchSite({
    text: post("title: A", `${filler.repeat(5)}A kettle.`),
    heading: post("title: B", `${filler.repeat(5)}## A kettle`),
    tag: post("title: C\ntags: [kettle]", filler.repeat(5)),
    title: post("title: Of a kettle, and of many other things in the kitchen", filler.repeat(5)),
    repeated: post("title: D", "teapot ".repeat(200)),
    teapots: post("title: Teapot care, as my aunt taught it to me long ago", filler),
    "long ü": post("title: <b>Long</b> & co", `${filler.repeat(2000)}The \`<needle>\` & thread.`),
  });
  await project.build();
  const { search, find } = await clientOf(project);
  deepEqual(await find("kettle"), ["title", "tag", "heading", "text"]);
  deepEqual(await find("kettle", { limit: 1 }), ["title"]);
  deepEqual(await find("teapot"), ["teapots", "repeated"]);
  const [{ url, ...shown }] = await search("needle");
  match(url, /\/public\/blog\/long%20%C3%BC\.html$/);
  deepEqual(shown, { title: "<b>Long</b> & co", excerpt: "The <needle> & thread." });
});

test("what is held back, hidden or has no page leaves no trace in the index", async () => {
  const hidden = [
    "<!-- secret -->",
    "a <!-- secret > secret --> b",
    "<script>secret()</script>",
    "<style>.secret {}</style>",
    "<div hidden><div>secret</div>secret</div>",
    "<template><p>secret</p></template>",
    '<a href="/secret" title="a > secret">link</a>',
    "[link](https://example.com/secret)",
    "[unused]: /secret",
  ];
  using project = searchSite({
    shown: post("title: Shown\nnote: secret", `${hidden.join("\n\n")}\n\nVisible`),
    "secret-draft": post("draft: true", "secret"),
    "secret-future": post("date: 2999-01-01", "secret"),
    "secret-off": post("search: false", "secret"),
    "secret-unlisted": post("unlisted: true", "secret"),
    "secret-no": post("Search: No", "secret"),
    "secret-unclear": post("search: flase", "secret"),
  }, { "content/notes/secret.md": "secret" });
  await project.build(["-D", "-F"]);
  const { find } = await clientOf(project);
  deepEqual((await find("secret")).sort(), ["secret-draft", "secret-future"]);
  const { stderr } = await project.build();
  match(stderr, /secret-unclear.md.*"flase", neither true nor false/);
  ok(!/secret/i.test(JSON.stringify(indexOf(project))));
  deepEqual(await find("visible"), ["shown"]);
});

test("a post has the words that its page shows, from partial calls and wikilinks too", async () => {
  const body = [
    "[TOC]",
    "## Heading",
    "See [[b|alias]][^1] ![[secret.png]]",
    '<== figure.html(src="secret.jpg" label="Day <three>" unused="secret")',
    "<== note.html()\nInner *words*\n<== /note.html",
    "[^1]: Footnote",
  ];
  using project = searchSite({ a: post("title: A", body.join("\n\n")), b: "" }, {
    "partials/figure.html": '<img src="==>/<== src"><== caption.html(text=label)',
    "partials/caption.html": "<figcaption><== text</figcaption>",
    "partials/note.html": "<aside><== inner</aside>",
  });
  const flags = ["--set", "markdown=wikilinks"];
  await project.build(flags);
  const { search } = await clientOf(project);
  const excerpt = async () => (await search("heading"))[0].excerpt;
  equal(await excerpt(), "Heading See alias Day <three> Inner words Footnote");
  await project.write({ "partials/note.html": "<!-- <== inner -->" }).build(flags);
  equal(await excerpt(), "Heading See alias Day <three> Footnote");
  deepEqual(await search("inner"), []);
});

test("each language has its own index and its own plurals, at the posts' own URLs", async () => {
  using project = searchSite({ "a": "Hand and house", "a.de": "Hand und Haus", "b.de": "Häuser" });
  await project.build(["--set", "languages=en de ja", "--set", "urls=directories"]);
  const { search } = await clientOf(project);
  const find = async (query, language) =>
    (await search(query, { language })).map(({ url }) => url.split("/public")[1]);
  deepEqual(await find("hands", "en"), ["/blog/a/"]);
  deepEqual(await find("hands", "fr"), ["/blog/a/"]);
  deepEqual(await find("Hände", "de-AT"), ["/de/blog/a/"]);
  deepEqual(await find("häuser", "DE"), ["/de/blog/b/", "/de/blog/a/"]);
  deepEqual([await find("hand", "ja"), await find("haus", "en")], [[], []]);
});

test("every prefix finds just the posts that have it, across many shards", async () => {
  using project = searchSite(seeded(60));
  await project.build();
  ok(Object.values(indexOf(project)).some((text) => text.includes('*":')), "no prefix is spread");
  const { find } = await clientOf(project);
  const words = Object.entries(seeded(60)).map((
    [name, text],
  ) => [name, text.replace(/title:|date:.*/g, "").toLowerCase().match(/[a-z]+/g)]);
  const prefixes = words[0][1].slice(0, 12).flatMap((it) =>
    [1, 2, 3, 5].map((n) => it.slice(0, n))
  );
  for (const prefix of new Set(prefixes)) {
    const forms = formsOf(prefix, "en");
    const matches = (word) => word.startsWith(prefix) || forms.includes(word);
    const having = words.filter(([, all]) => all.some(matches));
    deepEqual((await find(prefix, { limit: Infinity })).sort(), having.map(([it]) => it).sort());
  }

  // The lists of those prefixes are kept, and must follow an edit.
  await project.write(blog({ s3: "Gone.", s4: seededPost(99) })).build();
  const amended = indexOf(project);
  await project.build(["--clean"]);
  deepEqual(amended, indexOf(project));
});

test("an edit rewrites few files, and every change equals a clean build", async () => {
  using project = searchSite(seeded(40));
  await project.build();
  const { find } = await clientOf(project);
  async function change(files) {
    const { written, removed } = await project.write(files).build();
    using clean = bareSite();
    for (const name of ["static", "content"]) {
      cpSync(project.path(name), clean.path(name), { recursive: true });
    }
    await clean.build();
    deepEqual(indexOf(project), indexOf(clean));
    const count = (paths) => paths.filter((path) => path.startsWith("search/")).length;
    return { written: count(written), removed: count(removed) };
  }

  // One passage and one shard, then the manifest and the root that name them.
  const edited = await change(blog({ s3: `${seededPost(3)}\nZyzzyva` }));
  deepEqual(edited, { written: 4, removed: 2 });
  deepEqual(await find("zyzzyva"), ["s3"]);
  equal((await change(blog({ old: post("title: Zygote\ndate: 1999-01-01") }))).written, 4);
  equal(
    (await change(blog({ old: post("title: Zygote\ndate: 1999-01-01", "<!-- -->") }))).written,
    0,
  );
  await change(blog({ s3: null, s4: null, moved: seededPost(4) }));
  deepEqual(await find("zyzzyva"), []);
  // So many more posts that every id is drawn again.
  await change(blog(seeded(48)));
  const shard = project.outputs().find((path) => /^search\/terms\//.test(path));
  equal((await change({ [`public/${shard}`]: null })).written, 1);
  await change({ "public/search/text": null, ".tino/search": null });
  await change({ "content/blog": null });
  deepEqual(await find("the"), []);

  await project.build(["--set", "search=false"]);
  deepEqual(indexOf(project), {});
});

test("the index has no post rendered a second time, or one that has not changed", async () => {
  using project = searchSite(seeded(10));
  using _clock = laterClock();
  await project.build();
  async function postsRead(files, flags) {
    const read = [];
    using _reads = noteReads(read);
    await project.write(files).build(flags);
    return read.filter((path) => path.endsWith(".md")).map((path) => path.split("/").at(-1));
  }
  deepEqual(await postsRead(blog({ s3: "Edited" })), ["s3.md"]);
  const index = indexOf(project);
  equal((await postsRead({ public: null })).length, 10);
  equal((await postsRead({}, ["-o", project.path("other")])).length, 10);
  deepEqual([indexOf(project), indexOf(project, "other")], [index, index]);
});

test("a symlink in the place of a kept index is not read", async () => {
  using project = searchSite(seeded(3));
  using _clock = laterClock();
  await project.build();
  const folder = project.path(".tino/search");
  for (const { name } of [...Deno.readDirSync(folder)]) {
    Deno.renameSync(`${folder}/${name}`, project.path(`../${name}`));
    Deno.symlinkSync(project.path(`../${name}`), `${folder}/${name}`, { type: "file" });
  }
  const index = indexOf(project);
  await project.build();
  deepEqual([...Deno.readDirSync(folder)].map((entry) => entry.isFile), [true, true]);
  deepEqual(indexOf(project), index);
}, SYMLINKS);

test("a live reload leaves the index for the build that follows it", async () => {
  using project = searchSite({ a: "apple" });
  const generator = new Generator(parseFlags([], project.root).options);
  await generator.build();
  const { find } = await clientOf(project);
  project.write(blog({ a: "banana" }));
  const urgent = await generator.build({}, new Set([project.path("content/blog/a.md")]));
  const { written, removed } = urgent;
  ok(written.includes("blog/a.html"));
  deepEqual([...written, ...removed].filter((path) => path.startsWith("search/")), []);
  deepEqual(await find("apple"), ["a"]);
  const full = await generator.build();
  deepEqual([await find("apple"), await find("banana")], [[], ["a"]]);
  const view = (build) => new Preview(undefined, "/", build).viewOf(new Uint8Array());
  deepEqual(view(full), view(urgent), "tabs would reload a second time");
});

test("workers give the same index, and --check knows the script", async () => {
  using project = searchSite(seeded(40), {
    "static/find.html": '<script type="module" src="/search/search.js"></script>',
  });
  equal((await project.run([], { TINO_WORKERS: "2" })).code, 0);
  await project.write({ ".tino/search": null }).build(["-o", project.path("other")]);
  deepEqual(indexOf(project), indexOf(project, "other"));
  equal((await project.run(["--check"])).code, 0);
  doesNotMatch(project.read("search/search.js"), /\/\*|^ *\/\/|@(?:type|param|import|ts-)/m);
  await project.write({ "static/search/index.json": "{}" }).fails(/static\/search\/index.json/);
});

Deno.test("an entry has just the terms that the browser finds in its passages", () => {
  const unit = fc.oneof(
    fc.constantFrom(...'aAΣİ1._+#" \n-é⑴ﷺ東ラก\u0301😀', ..."'’\u200c\u200d", "C++", "1.10"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (text) => {
      const vocabulary = new Vocabulary();
      const head = { url: "", title: "", tags: [] };
      const { passages, uses } = entryOf(head, textOf(text), new TermCounter(vocabulary));
      const passage = JSON.parse(new TextDecoder().decode(passages[0]));
      const terms = [...uses].filter((_, at) => at % 2 === 0).map((it) => vocabulary.texts[it]);
      const compounds = compoundsIn(passage.text).map(({ term }) => term);
      deepEqual(new Set(terms), new Set([...wordsIn(passage.text).flatMap(termsOf), ...compounds]));
      // Shards and the cache hold terms as they are.
      for (const term of terms) {
        deepEqual([JSON.stringify(term), /\s/.test(term)], [`"${term}"`, false]);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
