import { Watcher } from "../src/live/watcher.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { has, SIGNALS, SYMLINKS } from "./support/needs.js";
import { post, REPO, site, TINO, until } from "./support/site.js";
import { test } from "./support/test.js";

const BLOG = { "static/content.page.html": "<== body", "content/blog/a.md": "first" };
const rebuilds = (server) => server.stdout.match(/^\d\d:\d\d:\d\d .*/gm);
const withPreload = (script) => ({
  command: [Deno.execPath(), ...TINO.toSpliced(1, 0, "--preload", script)],
});

test("atomic saves, new, renamed and replaced directories and linked files all rebuild", async () => {
  using project = site({ ...BLOG, "notes/linked.md": "linked" });
  if (has(SYMLINKS)) project.link("content/blog/linked.md", "../../notes/linked.md");
  await using server = await live(project);
  const move = (from, to) => Deno.renameSync(project.path(from), project.path(to));

  project.write({ "content/blog/a.md.tmp123": "atomic" });
  move("content/blog/a.md.tmp123", "content/blog/a.md");
  await server.shows("/blog/a", "atomic");
  project.write({ "notes/linked.md": "through the link" });
  if (has(SYMLINKS)) await server.shows("/blog/linked", "through the link");
  project.write({ "content/x/y/z/b.md": "deep" });
  await server.shows("/x/y/z/b", "deep");
  move("content/x", "content/w");
  await server.shows("/w/y/z/b", "deep");
  project.write({ "content/w/y/z/b.md": "after the move" });
  await server.shows("/w/y/z/b", "after the move");
  move("content", "old");
  project.write({
    "content/blog/a.md": "replaced",
    "partials/p.html": "one",
    "static/p.html": "<== p.html",
  });
  await server.shows("/blog/a", "replaced");
  await server.shows("/p", "one");
  project.write({ "content/blog/a.md": "still watched", "partials/p.html": "two" });
  await server.shows("/blog/a", "still watched");
  await server.shows("/p", "two");
  equal((await server.head("/w/y/z/b")).status, 404);
});

test("edits show however often content/ is replaced, or a linked post is put back", async () => {
  using project = site({ ...BLOG, "notes/deep/linked.md": "linked" });
  if (has(SYMLINKS)) project.link("static/linked.txt", "../notes/deep/linked.md");
  await using server = await live(project);
  const move = (from, to) => Deno.renameSync(project.path(from), project.path(to));
  const replacements = [
    () => project.write({ "content": null }).write({ "content/blog/a.md": "checked out" }),
    () => {
      project.write({ "next/blog/a.md": "swapped" });
      move("content", "old");
      move("next", "content");
      project.write({ "old": null });
    },
    () => {
      move("content", "away");
      move("away", "content");
    },
  ];
  for (const [round, replace] of [...replacements, ...replacements].entries()) {
    replace();
    for (const text of [`first ${round}`, `second ${round}`]) {
      project.write({ "content/blog/a.md": text });
      await server.shows("/blog/a", text);
    }
  }
  for (const removed of has(SYMLINKS) ? ["notes/deep/linked.md", "notes"] : []) {
    project.write({ [removed]: null });
    await until(async () => (await server.head("/linked.txt")).status === 404);
    for (const text of [`${removed} is back`, `${removed} is edited`]) {
      project.write({ "notes/deep/linked.md": text });
      await server.shows("/linked.txt", text);
    }
  }
});

test("the watcher tells of edits after a directory is replaced, and not of tino's writes", async () => {
  using project = site(BLOG);
  const list = { directories: ["static", "content"], symlinks: [], linked: [] };
  const told = new Set();
  await using watcher = new Watcher(project.root, (paths) => paths.forEach((it) => told.add(it)));
  await watcher.refresh(list);
  await project.build();
  project.write({ "content/blog/.a.md.swp": "" });
  // Events come in order, so any from before this one would be here by the time that it is.
  project.write({ "content/blog/a.md": "second" });
  await until(() => told.size > 0);
  deepEqual([...told], ["content/blog/a.md"]);

  for (let round = 0; round < 10; round++) {
    Deno.renameSync(project.path("content"), project.path(`old${round}`));
    project.write({ "content/blog/a.md": "" });
    ok(await watcher.refresh(list));
    project.write({ [`content/blog/${round}.md`]: "" });
    await until(() => told.has(`content/blog/${round}.md`));
  }
});

test("data/ is watched from when a template names it, even before it exists", async () => {
  using project = site({ "static/a.html": "plain" });
  await using server = await live(project);
  project.write({ "static/a.html": "[<== data.words.hello]" });
  await server.shows("/a", "[]");
  for (const word of ["made", "edited"]) {
    project.write({ "data/words.yaml": `hello: ${word}` });
    await server.shows("/a", `[${word}]`);
  }
});

test("a new source folder in the wrong case gets its warning", async () => {
  using project = site();
  await using server = await live(project);
  project.write({ "Partials/a.html": "" });
  await until(() => /^Partials: warning: only a disk that ignores case/m.test(server.stderr));
});

test("one save prints one line", async () => {
  using project = site(BLOG);
  await using server = await live(project);
  for (const text of ["second", "third"]) {
    project.write({ "content/blog/.a.md.swp": text });
    Deno.renameSync(project.path("content/blog/.a.md.swp"), project.path("content/blog/a.md"));
    await server.shows("/blog/a", text);
  }
  await server.stop();
  equal(rebuilds(server).length, 3);
  match(rebuilds(server)[1], /public: 2 written, 2 unchanged, 0 removed/);
});

test("an output that is deleted while the server runs comes back after the next save", async () => {
  using project = site({ ...BLOG, "static/b.html": "kept" });
  await using server = await live(project);
  project.write({ "public/b.html": null, "content/blog/a.md": "second" });
  await server.shows("/b", "kept");
});

test("500 saves in a burst end in the right output, and Ctrl-C leaves it sound", async () => {
  using project = site(BLOG);
  await using server = await live(project);
  for (let save = 1; save <= 500; save++) {
    project.write({ [`content/blog/${"abcde"[save % 5]}.md`]: `save ${save}` });
    // A request lets the server start a build, so that the next saves come in the middle of it.
    if (save % 10 === 0) await server.head("/blog/a");
  }
  for (const [index, name] of [..."bcdea"].entries()) {
    await server.shows(`/blog/${name}`, `save ${496 + index}`);
  }
  equal(await server.stop(), 0);
  const { written, removed, stderr } = await project.build();
  deepEqual([written, removed, stderr], [[], [], ""]);
  ok(!project.outputs(".tino").includes("journal"));
}, SIGNALS);

test("the server stays up through errors, even in the very first build", async () => {
  using project = site({ ...BLOG, "content/blog/a.md": post("date: soon") });
  await using server = await live(project);
  await until(() => server.stderr.includes("a.md:2:7: error"));
  match(await server.text("/blog/a"), /live.js/);
  project.write({ "content/blog/a.md": "fixed" });
  await server.shows("/blog/a", "fixed");
  project.write({ "static/content.page.html": "<== gone.html" });
  await until(() => server.stderr.includes("gone.html"));
  match(await server.text("/blog/a"), /fixed/);
});

test("a future post appears when it falls due", async () => {
  using project = site({
    ...BLOG,
    "content/blog/soon.md": post("date: 2130-01-01", "due"),
    "../today": "2129-01-01",
    "../clock.js": 'Date.now = () => Date.parse(Deno.readTextFileSync("../today"));',
  });
  await using server = await live(project, [], withPreload(project.path("../clock.js")));
  match(server.stdout, /1 future post held/);
  project.write({ "../tomorrow": "2130-01-03" });
  Deno.renameSync(project.path("../tomorrow"), project.path("../today"));
  await server.shows("/blog/soon", "due");
});

test("where file events are unavailable, the project is polled", async () => {
  using project = site({
    ...BLOG,
    "../blind.js": 'Deno.watchFs = () => { throw new Error("no watches left (os error 28)"); };',
  });
  await using server = await live(project, [], withPreload(project.path("../blind.js")));
  for (const word of ["polled", "again"]) {
    project.write({ "content/blog/a.md": word });
    await server.shows("/blog/a", word);
  }
});

test("deno task live takes its directory from where it was typed", async () => {
  using project = site(BLOG);
  const command = [Deno.execPath(), "task", "--config", `${REPO}deno.json`, "live", "site"];
  await using server = await live({ root: project.outside }, [], {
    command,
    env: { INIT_CWD: project.outside },
  });
  match(await server.text("/blog/a"), /first/);
});
