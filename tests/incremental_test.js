import { deepEqual, equal, match, ok } from "./support/assert.js";
import { cpSync, existsSync } from "node:fs";
import * as fc from "fast-check";
import { bareSite, post, posts, site } from "./support/site.js";
import { test } from "./support/test.js";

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
  pick("", "date: 2020-01-01", "date: 2021-01-01", "date: 2030-01-01"),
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
).map((parts) => post(parts.slice(0, 4).join("\n"), parts[4]));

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
const FILES = {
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

const change = fc.oneof(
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
  fc.record({ now: pick(Date.UTC(2020, 5), Date.UTC(2025, 0), Date.UTC(2031, 0)) }),
  fc.record({ spoil: fc.nat(), text: pick(null, "edited") }),
);

test("after any sequence of changes, an incremental build equals a clean one", async () => {
  let [compared, spared] = [0, 0];
  await fc.assert(
    fc.asyncProperty(
      fc.record(FILES),
      fc.array(change, { minLength: 8, maxLength: 14 }),
      async (files, changes) => {
        using project = bareSite(files);
        let [flags, now] = [[], Date.UTC(2025, 0)];
        for (const step of [{}, ...changes]) {
          const has = (path) => path && existsSync(project.path(path));
          flags = step.flags?.flat() ?? flags;
          now = step.now ?? now;
          const out = flags.includes("-B") ? "beta/public" : "public";
          if (step.write) project.write({ [step.write]: step.text });
          if (has(step.remove)) {
            project.write({ [step.remove]: null });
          }
          if (has(step.rename)) Deno.renameSync(project.path(step.rename), project.path(step.to));
          const outputs = has(out) ? project.outputs(out) : [];
          if ("spoil" in step && outputs.length) {
            project.write({
              [`${out}/${outputs[step.spoil % outputs.length]}`]: step.text,
            });
          }

          using clean = bareSite();
          for (const name of ["static", "content", "partials"]) {
            cpSync(
              project.path(name),
              clean.path(name),
              { recursive: true },
            );
          }
          const [actual, expected] = await Promise.all(
            [project, clean].map((it) =>
              it.attempt([...flags, "--set", "bust-style=hash"], { now })
            ),
          );
          equal(!actual.build, !expected.build);
          if (!actual.build) continue;
          deepEqual(project.snapshot(out), clean.snapshot(out));
          deepEqual(
            JSON.stringify(actual.build.warnings.filter(({ fold }) => fold !== "set aside")),
            JSON.stringify(expected.build.warnings),
          );
          compared++;
          spared += actual.build.records.length - actual.build.rendered;
        }
      },
    ),
    {
      seed: +(Deno.env.get("SEED") ?? 1),
      numRuns: +(Deno.env.get("RUNS") ?? 40),
      endOnFailure: true,
    },
  );
  ok(
    compared > 300 && spared > 3000,
    `only ${compared} builds were compared, sparing ${spared} outputs`,
  );
});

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
    { seed: 1, numRuns: 25 },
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

test("a build with no change touches no output and loads no parser", async () => {
  using project = site({
    ...BLOG,
    "static/a.js": "f()",
    "content/blog/_index.md": "+++\n+++\n",
    "content/blog/y.md": post("a:\n  - b", "# Y"),
  });
  await project.run();
  const times = () =>
    ["", ...project.outputs()].map((name) => +Deno.statSync(project.path(`public/${name}`)).mtime);
  const before = times();
  // Coverage lists each module that ran.
  const { stdout } = await project.run([], { DENO_COVERAGE_DIR: project.path("../coverage") });
  match(stdout, / 0 written/);
  deepEqual(times(), before);
  const loaded = Object.values(project.snapshot("../coverage")).map((json) =>
    /"url":\s*"(.*?)"/.exec(json)?.[1]
  ).join("\n");
  match(loaded, /generator.ts/);
  deepEqual(
    loaded.match(/markdown\/render|html\/scan|yaml_structure|toml_block|formats\/(?:css|js\/)/g),
    null,
  );
});

test("workers give the same bytes and the same diagnostics as one thread", async () => {
  const languages = ["js", "html", "markdown", "css", "php"];
  const bodies = Object.keys(posts(400)).map((
    path,
    n,
  ) => [
    path,
    `Post ${n}[^a] ![](gone${n % 7}.png) <b>raw</b>\n\n~~~${
      languages[n % 5]
    }\n<style>a{b:c}</style>\n\`\`\`js\nlet a\n\`\`\`\n~~~\n\n[^a]: Note.`,
  ]);
  const results = [];
  for (const TINO_WORKERS of ["0", "3"]) {
    using project = site({ ...BLOG, ...Object.fromEntries(bodies) });
    const good = await project.run(["-q", "-b", "_1"], { TINO_WORKERS });
    const bad = await project.write({
      "content/blog/p7.md": ">".repeat(9999),
      "content/blog/p300.md": ">".repeat(9999),
    }).run(["--clean"], { TINO_WORKERS });
    results.push([good, bad, project.snapshot()]);
  }
  deepEqual(results[1], results[0]);
  deepEqual([results[0][0].code, results[0][1].stderr.match(/too deep/g).length], [0, 2]);
});
