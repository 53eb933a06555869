import { deepEqual, equal, match, ok } from "./support/assert.js";
import { existsSync } from "node:fs";
import {
  failure,
  filesBelow,
  pause,
  post,
  posts,
  runCommand,
  site,
  TINO,
  until,
} from "./support/site.js";
import { test } from "./support/test.js";

const BLOG = {
  "static/blog.page.html": "<== title <== body",
  "static/blog.list.html": "<== item.html 2",
  "partials/item.html": "<== title",
};
const stateOf = (project) => JSON.parse(project.read("site.json", ".tino"));

async function cleanSnapshot(project, flags = []) {
  await project.build([...flags, "--clean"], { out: project.path("clean") });
  return project.snapshot("clean");
}

test("site.json describes the site, with a record for each output directory", async () => {
  using project = site({
    ...BLOG,
    ...posts(1, "g:blog", () => "tags: t\nMood: ok"),
    "content/g:blog/d.md": post("draft: true"),
  });
  await project.build();
  await project.build(["-B"]);
  const { version, project: values, categories, posts: records, outputs } = stateOf(project);
  deepEqual([version, values], [1, { url: "https://example.com/" }]);
  deepEqual(categories[1], {
    type: "blog",
    source: "content/g:blog",
    directory: "blog",
    groups: ["g"],
    tags: ["t"],
  });
  const { cache: _, ...first } = records[0];
  deepEqual(first, {
    source: "content/g:blog/p1.md",
    category: "blog",
    output: "blog/p1.html",
    heldBack: false,
    title: "P1",
    date: { day: "2020-01-01" },
    draft: false,
    tags: ["t"],
    values: { title: "P1", date: "2020-01-01", tags: "t", mood: "ok" },
  });
  equal(records[1].heldBack, "draft");
  deepEqual(Object.keys(outputs), ["public", "beta/public"]);
  deepEqual(outputs.public.map(({ path }) => path).sort(), project.outputs());
  const page = outputs.public.find(({ path }) => path === "blog/p1.html");
  deepEqual(page.sources, ["content/g:blog/p1.md", "static/blog.page.html"]);
  match(page.fingerprint, /^[\da-f]+$/);
  equal(project.read(".gitignore", ".tino"), "*\n");
});

test("leftovers go, with the directories that they empty, and foreign files stay", async () => {
  const foreign = {
    "public/.git/HEAD": "",
    "public/CNAME": "",
    "public/notes.txt": "",
    "public/blog/mine.html": "",
  };
  using project = site({
    ...BLOG,
    ...foreign,
    ...posts(3, "blog", (n) => `tags: t${n}`),
    "content/blog/d.md": post("draft: true"),
    "static/a.css": "",
  });
  await project.build(["-D", "-b", "_1"]);
  await project.write({ "content/blog/p3.md": null }).build(["-b", "_2"]);
  const expected = Object.keys(await cleanSnapshot(project, ["-b", "_2"]));
  deepEqual(
    project.outputs(),
    [...expected, ...Object.keys(foreign).map((name) => name.slice(7))].sort(),
  );
  ok(!existsSync(project.path("public/blog/tags/t3")));
  await project.build(["--clean", "-b", "_2"]);
  deepEqual(project.outputs(), [...expected, ".git/HEAD", "CNAME"].sort());
});

test("a file that tino did not write is never lost, even where an output goes", async () => {
  using project = site({ "static/a.html": "new", "static/b.html": "b", "public/a.html": "theirs" });
  match((await project.build()).stderr, /public\/a.html: warning: tino did not write this/);
  await project.write({
    "static/b.html": null,
    "public/b.html": "edited",
    "public/a.html": "again",
  }).build();
  deepEqual(project.snapshot(".tino/replaced"), {
    "a.html": "theirs",
    "a.html.2": "again",
    "b.html": "edited",
  });
  deepEqual([project.read("a.html"), project.outputs().includes("b.html")], ["new", false]);
});

test("a file may become a directory and back, but a foreign one in the way is refused", async () => {
  using project = site({ "static/x": "file" });
  await project.build();
  await project.write({ "static/x": null }).write({ "static/x/y/z": "" }).build();
  await project.write({ "static/x": null }).write({ "static/x": "file again" }).build();
  equal(project.read("x"), "file again");
  project.write({ "public/d": "theirs", "static/d/e": "", "public/f/g": "theirs", "static/f": "" });
  await project.fails(/public\/d: error: .*in the way[^]*public\/f\/g: error/);
});

test("an output directory that overlaps a source is refused, after symlinks", async () => {
  using project = site({ "content/blog/a.md": "", "shared/x": "" });
  Deno.symlinkSync("static", project.path("link"));
  Deno.symlinkSync("../shared", project.path("static/shared"));
  const before = filesBelow(project.root);
  for (
    const out of [
      ".",
      "..",
      "static",
      "content/blog/out",
      "partials",
      "link/out",
      "shared/out",
      ".tino",
      ".git",
    ]
  ) {
    await project.fails(/cannot write the site to .*: it (is|holds|lies in) the project's/, [
      "--clean",
      "--set",
      `out=${out}`,
    ]);
  }
  deepEqual(filesBelow(project.root).filter((name) => !name.startsWith(".tino")), before);
});

test("no write or deletion follows a symlink out of the output", async () => {
  using project = site({
    "static/a.html": "a",
    "static/d/b.html": "b",
    "../away/a.html": "theirs",
    "../away/b.html": "b",
  });
  await project.build();
  project.write({ "public/a.html": null, "public/d": null });
  Deno.symlinkSync("../../away/a.html", project.path("public/a.html"));
  Deno.symlinkSync("../../away", project.path("public/d"));
  await project.fails(/public\/d: error: .*in the way/);
  await project.write({ "static/d": null }).build();
  await project.build(["--clean"]);
  deepEqual(project.snapshot("../away"), { "a.html": "theirs", "b.html": "b" });
  equal(project.read("a.html"), "a");
});

test("state that is missing, damaged, foreign or tampered with means a full build", async () => {
  using project = site({ ...BLOG, ...posts(3), "../victim": "safe" });
  await project.build();
  const good = project.snapshot();
  const state = stateOf(project);
  const escapes = ["../../victim", project.path("../victim"), "blog/../../../victim"].map((
    path,
  ) => ({ ...state.outputs.public[0], path }));
  const retitled = project.read("site.json", ".tino").replaceAll("P1", "Q1");
  for (
    const text of [
      null,
      "",
      "{",
      "null",
      "[]",
      '{"version":1,"outputs":{"public":[null,3]}}',
      retitled,
      JSON.stringify({ ...state, version: 99 }),
      JSON.stringify({ ...state, outputs: { public: escapes } }),
    ]
  ) {
    const journal = text === null
      ? {}
      : { ".tino/journal": JSON.stringify(["public", "../../victim"]) + '\n["torn' };
    const { rendered, stderr } = await project.write({ ".tino/site.json": text, ...journal })
      .build();
    deepEqual([rendered, stderr, project.snapshot()], [Object.keys(good).length, "", good]);
  }
  equal(project.read("victim", ".."), "safe");
});

test("a draft's page is still removed after the state has changed version", async () => {
  using project = site({ ...BLOG, "content/blog/d.md": post("draft: true") });
  await project.build(["-D"]);
  await project.write({ ".tino/site.json": JSON.stringify({ ...stateOf(project), version: 0 }) })
    .build();
  ok(!project.outputs().includes("blog/d.html"));
});

test("a draft's page that tino has no record of is pointed out", async () => {
  using project = site({ ...BLOG, "content/blog/d.md": post("draft: true") });
  await project.build(["-D"]);
  match(
    (await project.write({ ".tino": null }).build()).stderr,
    /public\/blog\/d.html: warning: .*content\/blog\/d.md[^]*--clean/,
  );
});

test("two sources for one output path is an error that names both", async () => {
  await failure(/static\/blog.list.html and content\/blog\/page-1.md would both/, {
    ...BLOG,
    "content/blog/page-1.md": "",
  });
  await failure(/content\/blog\/a.md and static\/blog\/a.html would both/, {
    ...BLOG,
    "content/blog/a.md": "",
    "static/blog/a.html": "",
  });
  await failure(/a.md and content\/blog\/A.md .*differ only in case/, {
    ...BLOG,
    "content/blog/a.md": "",
    "content/blog/A.md": "",
  });
  await failure(/static\/blog and content\/blog\/a.md .*as file and as directory/, {
    ...BLOG,
    "content/blog/a.md": "",
    "static/blog": "",
  });
});

test("an error, found early or while rendering, leaves the last output as it was", async () => {
  using project = site({ ...BLOG, ...posts(40) });
  await project.build();
  const good = project.snapshot();
  project.write({ "static/blog.page.html": "changed <== body", "content/blog/p2.md": null });
  for (const text of [post("date: never"), "> ".repeat(50_000)]) {
    await project.write({ "content/blog/zz.md": text }).fails(/content\/blog\/zz.md.*error/);
    deepEqual(project.snapshot(), good);
  }
});

test("an edit is seen though it keeps the size and the modification time", async () => {
  using project = site({ ...BLOG, "content/blog/a.md": "one", "static/f.txt": "one" });
  const sneak = (name, text) => {
    const { atime, mtime } = Deno.statSync(project.path(name));
    project.write({ [name]: text });
    Deno.utimeSync(project.path(name), atime, mtime);
  };
  // Once in the same instant as the build, and once when its stamps have settled.
  for (const [word, wait] of [["two", 0], ["six", 2200]]) {
    await pause(wait);
    await project.build();
    sneak("content/blog/a.md", word);
    sneak("static/f.txt", word);
    sneak("public/blog/page-1.html", "X");
    await project.write({ "public/index.html": null }).build();
    deepEqual(project.snapshot(), await cleanSnapshot(project));
    equal(project.read("blog/a.html"), `a <p>${word}</p>`);
  }
});

/** Runs tino with one of Deno's file calls made to go wrong from its nth use on. */
function sabotaged(project, call, nth, fault) {
  project.write({
    "../sabotage.js": `const real = Deno.${call}; let calls = 0;
    Deno.${call} = (...args) => { if (++calls >= ${nth}) { ${fault} } return real(...args); };`,
  });
  const args = ["run", "-A", "--preload", project.path("../sabotage.js"), TINO.at(-1), "-D"];
  return runCommand(Deno.execPath(), args, { cwd: project.root });
}

for (
  const [what, fault] of Object.entries({
    "a kill": 'Deno.kill(Deno.pid, "SIGKILL");',
    "a full disk": 'throw new Error("No space left on device (os error 28)");',
  })
) {
  test(`after ${what} at any step, the next build repairs everything`, async () => {
    for (const call of ["writeFileSync", "writeTextFileSync", "renameSync", "removeSync"]) {
      for (let nth = 1;; nth++) {
        using project = site({ "static/blog.page.html": "<== title", ...posts(2) });
        await project.build();
        project.write({
          "content/blog/p1.md": null,
          "content/blog/secret/draft.md": post("draft: true"),
          "content/blog/p2.md": "# New",
        });
        const { code, stderr } = await sabotaged(project, call, nth, fault);
        if (code === 0) {
          ok(nth > 1, `${call} was never reached`);
          break;
        }
        ok(!stderr.includes("    at "), stderr);
        equal((await project.build()).stderr, "");
        deepEqual(project.snapshot(), await cleanSnapshot(project), `${call} ${nth}`);
      }
    }
  });
}

test("a build waits for another of the same project", async () => {
  using project = site();
  await project.build();
  const lock = Deno.openSync(project.path(".tino/lock"), { write: true });
  lock.lockSync(true);
  project.write({ "static/a.html": "" });
  const child = new Deno.Command(Deno.execPath(), {
    args: TINO,
    cwd: project.root,
    stdout: "null",
    stderr: "piped",
  }).spawn();
  const reader = child.stderr.getReader();
  match(new TextDecoder().decode((await reader.read()).value), /Waiting for another build/);
  ok(!project.outputs().includes("a.html"));
  lock.close();
  await until(() => project.outputs().includes("a.html"));
  await reader.cancel();
  equal((await child.status).code, 0);
});

test("builds that start together leave the output of one of them", async () => {
  using project = site({ ...BLOG, ...posts(30, "blog", (n) => `draft: ${n % 2}`) });
  const results = await Promise.all([["-D"], [], ["-D"], []].map((flags) => project.run(flags)));
  deepEqual(results.map(({ code }) => code), [0, 0, 0, 0]);
  const hasDrafts = project.outputs().includes("blog/p1.html");
  deepEqual(project.snapshot(), await cleanSnapshot(project, hasDrafts ? ["-D"] : []));
});
