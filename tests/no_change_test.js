// A build that finds nothing changed loads nothing. All that could matter must stop it doing that.
import { buildOnce } from "../src/generator/build_once.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { FILE_MODES, has, SYMLINKS, TIME_ZONES } from "./support/needs.js";
import { post, posts, site } from "./support/site.js";
import { laterClock, noteReads, stub } from "./support/stub.js";
import { test } from "./support/test.js";

const BLOG = {
  "static/blog.page.html": '<link href="/a.css"><== head.html <== body',
  "static/a.css": "",
  "static/a.txt": "one",
  "partials/head.html": "one",
  "content/blog/a.md": "one ![](gone.png)",
  "content/blog/draft.md": post("draft: true"),
  "content/blog/later.md": post("date: 2130-01-01"),
};

/** Builds as the command does, and also gives whether it had to load the site. */
async function build(project, flags = []) {
  let wasLoaded = false;
  const { options } = parseFlags(flags, project.root);
  const summary = await buildOnce(options, { onLoaded: () => wasLoaded = true });
  return { ...summary, wasLoaded };
}

/** Gives a file other bytes, with the size and the modification time that it had. */
function sneak(project, path) {
  const { atime, mtime } = Deno.statSync(project.path(path));
  project.write({ [path]: project.read(path, ".").replace(/one|two/, "six") });
  Deno.utimeSync(project.path(path), atime, mtime);
}

test("a build with no change says what the last did, writes nothing and loads little", async () => {
  using project = site(BLOG);
  const first = await project.run();
  match(first.stderr, /gone.png/);
  const times = () =>
    ["public", ".tino/site.json", ...project.outputs().map((name) => `public/${name}`)]
      .map((path) => +Deno.statSync(project.path(path)).mtime);
  const before = times();
  // Coverage lists each module that ran.
  const second = await project.run([], { DENO_COVERAGE_DIR: project.path("../coverage") });
  deepEqual([second.stderr, times()], [first.stderr, before]);
  const count = project.outputs().length;
  match(
    second.stdout,
    RegExp(`^public: 0 written, ${count} unchanged, 0 removed in .*; 1 draft and 1 fu`),
  );
  const loaded = Object.values(project.snapshot("../coverage"))
    .map((json) => /"url":\s*"(.*?)"/.exec(json)?.[1]).join("\n");
  match(loaded, /build_once.ts/);
  deepEqual(loaded.match(/generator.ts|src\/(?:formats|planner|expander|renderer)\/.*/g), null);
});

test("an edit in the same second as the build is seen, though size and time stay", async () => {
  using project = site(BLOG);
  // With the clock stopped, no stamp ever settles.
  const now = Date.now();
  using _clock = stub(Date, "now", () => () => now);
  await build(project);
  for (
    const path of [
      "public/a.txt",
      "public/blog/a.html",
      "content/blog/a.md",
      "static/a.txt",
      "partials/head.html",
    ]
  ) {
    equal((await build(project)).wasLoaded, false, path);
    sneak(project, path);
    ok((await build(project)).written > 0, path);
  }
  deepEqual([project.read("a.txt"), project.read("blog/a.html").match(/six/g).length], ["six", 2]);
});

test("stamps that have settled are kept, so that no file is read again", async () => {
  using project = site({ ...BLOG, ...posts(3) });
  await build(project);
  using _clock = laterClock();
  equal((await build(project)).wasLoaded, false);
  const read = [];
  using _reads = noteReads(read);
  equal((await build(project)).wasLoaded, false);
  deepEqual(read.filter((path) => !path.includes("/.tino/")), []);
  project.write({ "content/blog/p1.md": post("title: P1\ndate: 2020-01-01", "Text 1.\n\nMore.") });
  equal((await build(project)).written, 1);
  deepEqual(read.filter((path) => /public\/.*(?:p2|a.txt)/.test(path)), []);
});

test("whatever else could change the result leads to a full look, once", async () => {
  using project = site({ ...BLOG, "elsewhere/x": "" });
  using _clock = laterClock();
  const move = (from, to) => Deno.renameSync(project.path(from), project.path(to));
  await build(project, ["--set", "out=other"]);
  await build(project);
  const changes = {
    "a new file": () => project.write({ "static/b.txt": "" }),
    "a renamed file": () => move("static/b.txt", "static/c.txt"),
    "a moved post": () => move("content/blog/a.md", "content/blog/b.md"),
    "an empty category": () => Deno.mkdirSync(project.path("content/notes")),
    "a mode": has(FILE_MODES) && (() => Deno.chmodSync(project.path("static/a.txt"), 0o755)),
    "a dangling symlink": has(SYMLINKS) && (() => project.link("static/l.txt", "../linked.txt")),
    "its target": has(SYMLINKS) && (() => project.write({ "linked.txt": "" })),
    "a deleted output": () => project.write({ "public/a.txt": null }),
    "an edited output": () => project.write({ "public/a.txt": "mine" }),
    "a draft's page": () => project.write({ "public/blog/draft.html": "" }),
    "its removal": () => project.write({ "public/blog/draft.html": null }),
    "another output directory gone": () => project.write({ "other": null }),
    "an output directory that leads elsewhere": has(SYMLINKS) && (() => {
      move("public", "moved");
      project.link("public", "moved");
    }),
    "what a killed build staged": () => project.write({ "public/.tino-staging/a": "" }),
    "its journal": () => project.write({ ".tino/journal": '["moved", "x"]' }),
    "a lost site.json": () => project.write({ ".tino/site.json": null }),
    "an edited site.json": () =>
      project.write({ ".tino/site.json": project.read("site.json", ".tino").replace("a", "b") }),
    "damaged stamps": () => project.write({ ".tino/cache/stamps": "{}" }),
    "a build with other flags": () => project.build(["-D"]),
  };
  for (const [name, change] of Object.entries(changes)) {
    if (!change) continue;
    await change();
    const full = await build(project);
    const again = await build(project);
    deepEqual([full.wasLoaded, again.wasLoaded], [true, false], name);
    const repeated = full.warnings.filter(({ message }) => !/kept a copy|has moved/.test(message));
    equal(JSON.stringify(again.warnings), JSON.stringify(repeated), name);
  }
  for (const flags of [["-F"], ["-b", "_1"], ["--clean"], ["--clean"], ["--set", "minify=false"]]) {
    ok((await build(project, flags)).wasLoaded, String(flags));
  }
});

test("data/ counts only for a site that reads it", async () => {
  using project = site({ ...BLOG, "data/words.yaml": "hello: one" });
  using _clock = laterClock();
  await build(project);
  equal((await build(project.write({ "data/dump.bin": "" }))).wasLoaded, false);
  await build(project.write({ "static/b.html": "<== data.words.hello" }));
  await build(project.write({ "data/words.yaml": "hello: three" }));
  equal(project.read("b.html"), "three");
});

test("a post appears on its date", async () => {
  using project = site(BLOG);
  for (const [day, isOut] of [["2129-12-30", false], ["2130-01-02", true], ["2129-12-30", false]]) {
    using _clock = stub(Date, "now", () => () => Date.parse(day));
    await build(project);
    equal(project.outputs().includes("blog/later.html"), isOut, day);
  }
});

test("a post appears by the time zone of the build", async () => {
  using project = site(BLOG);
  const SOURCE_DATE_EPOCH = String(Date.parse("2129-12-31T20:00Z") / 1000);
  for (const [TZ, isOut] of [["UTC", false], ["Asia/Tokyo", true]]) {
    await project.run([], { TZ, SOURCE_DATE_EPOCH });
    equal(project.outputs().includes("blog/later.html"), isOut, TZ);
  }
}, TIME_ZONES);

test("a worker that checks the outputs finds the same as the main thread", async () => {
  using project = site({ ...BLOG, ...posts(200) });
  await build(project);
  const good = project.snapshot();
  project.write({ "public/blog/p1.html": "edited", "public/blog/p200.html": null });
  // The main thread is kept from taking any files itself.
  using _workers = stub(
    Deno.env,
    "get",
    (get) => (name) => name === "TINO_WORKERS" ? "1" : get(name),
  );
  using _share = stub(Atomics, "add", () => () => Infinity);
  equal((await build(project)).written, 2);
  deepEqual(project.snapshot(), good);
  equal((await build(project)).wasLoaded, false);
});
