import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { parseFlags } from "../src/cli/flags.ts";
import * as fc from "fast-check";
import { Generator } from "../src/generator/generator.ts";
import { post, posts, site, URL_META } from "./support/site.js";
import { laterClock, noteReads } from "./support/stub.js";
import { test } from "./support/test.js";

const BLOG = {
  "static/blog.page.html": '<link href="/a.css"><== body <== prev-title <== blog.tag0:item.html 3',
  "static/blog.list.html": "<== item.html 5",
  "static/a.css": "",
  "partials/item.html": "<== title <== intro",
  ...posts(30, "blog", (n) => `tags: t${n % 3}`),
};

test("a body edit that no list shows rewrites exactly one file", async () => {
  using project = site(BLOG);
  await project.build();
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 30 }), fc.uuid(), async (n, words) => {
      const path = `content/blog/p${n}.md`;
      const { written, removed } = await project.write({ [path]: `${BLOG[path]}\n\n${words}` })
        .build();
      deepEqual([written, removed], [[`blog/p${n}.html`], []]);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test("only what a change can reach is rendered", async () => {
  using project = site({
    ...BLOG,
    "static/blog.page.html": "<== body",
    "partials/item.html": "<== title",
    ...posts(30, "blog", () => "description: D"),
  });
  await project.build();
  equal((await project.build()).rendered, 0);
  equal(
    (await project.write({
      "content/blog/p9.md": post("title: P9\ndate: 2020-01-09\ndescription: D", "New"),
    }).build()).rendered,
    1,
  );
  equal((await project.write({ "static/a.css": "a{}" }).build()).rendered, 2);
  equal((await project.write({ "partials/item.html": "<b><== title" }).build()).rendered, 7);
});

test("a generator that is told what changed reads that, and nothing else", async () => {
  using project = site(BLOG);
  using _clock = laterClock();
  const generator = new Generator({ root: project.root });
  await generator.build();
  const edit = (n) =>
    project.write({ [`content/blog/p${n}.md`]: `${BLOG[`content/blog/p${n}.md`]}\n\nMore.` });
  edit(1);
  edit(2);
  deepEqual((await generator.build({}, new Set(["content/blog/p1.md"]))).written, ["blog/p1.html"]);
  deepEqual((await generator.build()).written, ["blog/p2.html"]);
});

test("a warning that is kept from an earlier build follows its line", async () => {
  using project = site({
    "static/blog.page.html": '<img src="<== image">',
    "content/blog/a.md": post("image: gone.png"),
  });
  match((await project.build()).stderr, /a.md:2:8: warning: .*gone.png/);
  project.write({ "content/blog/a.md": post("\n# A comment\nimage: gone.png") });
  const { stderr, written } = await project.build();
  match(stderr, /a.md:4:8: warning: .*gone.png/);
  deepEqual(written, []);
  equal((await project.build()).rendered, 0);
});

test("an edit to one post of a feed of whole posts renders that post alone", async () => {
  using project = site({
    ...BLOG,
    "static/index.html": URL_META,
    "content/blog/p30.md": post("date: 2021-01-01", "A <b>warning, and [a link](p29.md)."),
  });
  const flags = ["--set", "feed-content=full"];
  using _clock = laterClock();
  const first = await project.build(flags);
  match(first.stderr, /p30.md:4:3: warning/);
  async function postsRead(words) {
    const read = [];
    using _reads = noteReads(read);
    project.write({ "content/blog/p29.md": `${BLOG["content/blog/p29.md"]}\n\n${words}` });
    equal((await project.build(flags)).stderr, first.stderr);
    return new Set(read.filter((path) => path.endsWith(".md"))).size;
  }
  equal(await postsRead("Pears."), 1);
  project.write({ ".tino/cache/bodies": "damaged" });
  ok(await postsRead("Plums.") > 10);
  equal(await postsRead("Figs."), 1);
  doesNotMatch(project.read("bodies", ".tino/cache"), /Plums/);
  const incremental = project.snapshot();
  await project.build([...flags, "--clean"]);
  deepEqual(incremental, project.snapshot());
});

test("a list is made again from kept summaries, whatever has become of their file", async () => {
  using project = site(BLOG);
  await project.build();
  const summaries = () => project.read("shard", ".tino/summaries");
  async function postsRead(round) {
    const read = [];
    using _reads = noteReads(read);
    await project.write({ "static/blog.list.html": `${round} <== item.html 5` }).build();
    match(project.read("blog/page-6.html"), /Text 4.*Text 2\./);
    return read.filter((path) => path.endsWith(".md")).length;
  }
  using _clock = laterClock();
  await project.build();
  equal(await postsRead(1), 0);
  project.write({ ".tino/summaries/shard": summaries().replace("Text 2.", "Wrong 2.") });
  deepEqual([await postsRead(2), await postsRead(3)], [30, 0]);
  await project.write({ "content/blog/p9.md": "Edited." }).build();
  ok(!summaries().includes("Text 9."), "an old summary is still there");
  // A larger site keeps them in more files.
  await project.write(posts(210, "notes", () => "kind: note")).write({
    "static/notes.page.html": "<== body",
  }).build();
  equal(project.outputs(".tino/summaries").length, 16);
  equal(await postsRead(4), 0);
});

test("workers give the same bytes and the same diagnostics as one thread", async () => {
  const languages = ["js", "html", "markdown", "css", "php"];
  const bodies = Object.keys(posts(120)).map((
    path,
    n,
  ) => [
    path,
    `Post ${n}[^a] ![](gone${n % 7}.png) <b>raw</b>\n\n~~~${
      languages[n % 5]
    }\n<style>a{b:c}</style>\n\`\`\`js\nlet a\n\`\`\`\n~~~\n\n[^a]: Note.`,
  ]);
  const results = [];
  for (const TINO_WORKERS of ["0", "2"]) {
    using project = site({ ...BLOG, ...Object.fromEntries(bodies) });
    const good = await project.run(["-q", "-b", "_1"], { TINO_WORKERS });
    const bad = await project.write({
      "content/blog/p7.md": ">".repeat(9999),
      "content/blog/p100.md": ">".repeat(9999),
    }).run(["--clean"], { TINO_WORKERS });
    results.push([good, bad, project.snapshot()]);
  }
  deepEqual(results[1], results[0]);
  deepEqual([results[0][0].code, results[0][1].stderr.match(/too deep/g).length], [0, 2]);
});

test("a save in live mode renders one post for a feed of whole posts, and gives the same feed", async () => {
  using project = site({ ...BLOG, "content/blog/p1.md": post("title: P1", "[a](p2.md)") });
  const flags = ["--set", "feed-content=full"];
  const generator = new Generator(parseFlags(flags, project.root).options);
  using _clock = laterClock();
  await generator.build();
  const read = [];
  using _reads = noteReads(read);
  for (const text of ["First.", "Second edit."]) {
    project.write({ "content/blog/p3.md": post("title: P3", text) });
    read.length = 0;
    await generator.build({}, new Set(["content/blog/p3.md"]));
  }
  const postsRead = new Set(read.filter((path) => path.endsWith(".md")));
  deepEqual([...postsRead], [project.path("content/blog/p3.md")]);
  const feed = project.read("blog/index.xml");
  match(feed, /Second edit/);
  await project.build([...flags, "--clean"]);
  equal(project.read("blog/index.xml"), feed);
});
