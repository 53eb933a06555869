import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { pause, post, REPO, site, TINO, until } from "./support/site.js";
import { test } from "./support/test.js";

const BLOG = { "static/content.page.html": "<== body", "content/blog/a.md": "first" };
const rebuilds = (server) => server.stdout.match(/^\d\d:\d\d:\d\d .*/gm);

test("atomic saves, new, renamed and replaced directories and linked files all rebuild", async () => {
  using project = site({ ...BLOG, "notes/linked.md": "linked" });
  Deno.symlinkSync("../../notes/linked.md", project.path("content/blog/linked.md"));
  await using server = await live(project);
  const move = (from, to) => Deno.renameSync(project.path(from), project.path(to));

  project.write({ "content/blog/a.md.tmp123": "atomic" });
  move("content/blog/a.md.tmp123", "content/blog/a.md");
  await server.shows("/blog/a", "atomic");
  project.write({ "notes/linked.md": "through the link" });
  await server.shows("/blog/linked", "through the link");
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

test("one save prints one line, and tino's own writes trigger nothing", async () => {
  using project = site(BLOG);
  await using server = await live(project);
  project.write({ "content/blog/.a.md.swp": "second" });
  Deno.renameSync(project.path("content/blog/.a.md.swp"), project.path("content/blog/a.md"));
  await server.shows("/blog/a", "second");
  await pause(1500);
  equal(rebuilds(server).length, 2);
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
    if (save % 10 === 0) await pause(3);
  }
  for (const [index, name] of [..."bcdea"].entries()) {
    await server.shows(`/blog/${name}`, `save ${496 + index}`);
  }
  equal(await server.stop(), 0);
  const { written, removed, stderr } = await project.build();
  deepEqual([written, removed, stderr], [[], [], ""]);
  ok(!project.outputs(".tino").includes("journal"));
});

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
  using project = site(BLOG);
  await using server = await live(project);
  project.write({
    "content/blog/soon.md": post(`date: ${new Date(Date.now() + 4000).toISOString()}`, "due"),
  });
  await server.shows("/blog/soon", "due");
  match(server.stdout, /1 future post held/);
});

test("where file events are unavailable, the project is polled", async () => {
  using project = site({
    ...BLOG,
    "../blind.js": 'Deno.watchFs = () => { throw new Error("no watches left (os error 28)"); };',
  });
  await using server = await live(project, [], {
    command: [Deno.execPath(), ...TINO.toSpliced(1, 0, "--preload", project.path("../blind.js"))],
  });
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
