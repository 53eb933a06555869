import { deepEqual, equal, match, ok } from "./support/assert.js";
import { existsSync } from "node:fs";
import { ANY_NAME, FILE_MODES } from "./support/needs.js";
import { failure, post, posts, runCommand, site, TINO, until } from "./support/site.js";
import { laterClock, stub } from "./support/stub.js";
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
  deepEqual(records[0], {
    source: "content/g:blog/p1.md",
    category: "blog",
    output: "blog/p1.html",
    url: "blog/p1.html",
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
}, ANY_NAME);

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
    const { rendered, plan, stderr } = await project.write({ ".tino/site.json": text, ...journal })
      .build();
    deepEqual([rendered, stderr, project.snapshot()], [plan.outputs.size, "", good]);
  }
  equal(project.read("victim", ".."), "safe");
});

test("site.json after a series of builds is the same as after one", async () => {
  using project = site({ ...BLOG, ...posts(9), "content/blog/é.md": "# ü" });
  const flags = ["--set", "bust-style=hash"];
  await project.build(["-B"]);
  await project.build(flags);
  const changes = [
    { "content/blog/p4.md": post("title: Moved\ndate: 2021-01-01") },
    { "content/blog/p1.md": null, "content/blog/p9.md": post("draft: true") },
    { "content/blog/é.md": "# ü\n\nMore", "static/new.txt": "" },
    { ".tino/cache/records": "damaged" },
  ];
  for (const files of changes) {
    await project.write(files).build(flags);
    const amended = stateOf(project);
    ok(amended.outputs["beta/public"].every(({ sources }) => sources.length > 0));
    await project.write({ ".tino/cache": null }).build(flags);
    const whole = stateOf(project);
    deepEqual([amended.posts, amended.outputs.public], [whole.posts, whole.outputs.public]);
  }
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
  await failure(/content\/blog\/a.md and static\/blog\/A.html .*differ only in case/, {
    ...BLOG,
    "content/blog/a.md": "",
    "static/blog/A.html": "",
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
  const isSettled = () => Date.now() > +Deno.statSync(project.path("clean")).mtime + 1100;
  // Once in the same instant as the build, and once when its stamps have settled.
  for (const word of ["two", "six"]) {
    if (word === "six") await until(isSettled);
    await project.build();
    sneak("content/blog/a.md", word);
    sneak("static/f.txt", word);
    sneak("public/blog/page-1.html", "X");
    await project.write({ "public/index.html": null }).build();
    deepEqual(project.snapshot(), await cleanSnapshot(project));
    equal(project.read("blog/a.html"), `a <p>${word}</p>`);
  }
});

const WRITES = ["writeFileSync", "writeTextFileSync", "mkdirSync", "renameSync"];
const INTERRUPTED = {
  "content/blog/p1.md": null,
  "content/blog/secret/draft.md": post("draft: true"),
  "content/blog/p2.md": "# New",
};

/** Builds with drafts, while some of Deno's file calls fail from the nth of them on. */
async function buildUntilCall(project, calls, nth) {
  using stubs = new DisposableStack();
  let count = 0;
  for (const name of calls) {
    stubs.use(stub(Deno, name, (real) => (...args) => {
      if (++count >= nth) throw new Error("No space left on device (os error 28)");
      return real(...args);
    }));
  }
  await project.attempt(["-D"]);
  return { wasInterrupted: count >= nth };
}

// To the disk, a killed build is one that can no longer change anything, even to tidy up.
for (const [what, calls] of [["a kill", [...WRITES, "removeSync"]], ["a full disk", WRITES]]) {
  test(`after ${what} at any step, the next build repairs everything`, async () => {
    for (let nth = 1, wasInterrupted = true; wasInterrupted; nth++) {
      using project = site({ "static/blog.page.html": "<== title", ...posts(2) });
      await project.build();
      ({ wasInterrupted } = await buildUntilCall(project.write(INTERRUPTED), calls, nth));
      ok(wasInterrupted || nth > 10, "hardly any step was tried");
      equal((await project.build()).stderr, "");
      deepEqual(project.snapshot(), await cleanSnapshot(project), `call ${nth}`);
    }
  });
}

test("a process that is killed while it publishes leaves no lock and no draft behind", async () => {
  using project = site({ "static/blog.page.html": "<== title", ...posts(2) });
  await project.build();
  project.write({
    ...INTERRUPTED,
    "../kill.js": `const real = Deno.renameSync;
      Deno.renameSync = (from, to) => {
        real(from, to);
        if (to.endsWith("/secret")) Deno.kill(Deno.pid, "SIGKILL");
      };`,
  });
  const args = ["run", "-A", "--preload", project.path("../kill.js"), TINO.at(-1), "-D"];
  await runCommand(Deno.execPath(), args, { cwd: project.root });
  ok(project.outputs().includes("blog/secret/draft.html"));
  equal((await project.run()).stderr, "");
  deepEqual(project.snapshot(), await cleanSnapshot(project));
});

test("a file that another program holds open for a moment is still replaced", async () => {
  using project = site({ "static/a.html": "one", "static/b.html": "b" });
  await project.build();
  const refused = new Set();
  const refuseOnce = (real) => (...args) => {
    if (refused.has(args[0])) return real(...args);
    refused.add(args[0]);
    throw new Deno.errors.PermissionDenied("Access is denied. (os error 5)");
  };
  project.write({ "static/a.html": "two", "static/b.html": null });
  using _rename = stub(Deno, "renameSync", refuseOnce);
  using _remove = stub(Deno, "removeSync", refuseOnce);
  const { written, removed } = await project.build();
  deepEqual([written.includes("a.html"), removed, project.read("a.html")], [
    true,
    ["b.html"],
    "two",
  ]);
});

test("a copy has the permissions of a new file, and keeps an executable bit", async () => {
  using project = site({ "static/a.txt": "", "static/a.css": "", "content/run.sh": "" });
  const modeOf = (path) => Deno.statSync(project.path(path)).mode & 0o777;
  const modes = () => ["a.txt", "a.css", "run.sh"].map((name) => modeOf(`public/${name}`));
  const [plain, executable] = [0o666, 0o777].map((mode) => mode & ~Deno.umask());
  const chmod = (path, mode) => Deno.chmodSync(project.path(path), mode);
  chmod("static/a.txt", 0o600);
  chmod("static/a.css", 0o400);
  chmod("content/run.sh", 0o700);
  using _clock = laterClock();
  await project.build();
  deepEqual(modes(), [plain, plain, executable]);
  chmod("static/a.txt", 0o755);
  chmod("content/run.sh", 0o644);
  await project.build();
  deepEqual(modes(), [executable, plain, plain]);
  chmod("public/a.css", 0o600);
  await project.build(["--clean"]);
  deepEqual(modes(), [executable, plain, plain]);
}, FILE_MODES);

test("the record of an output directory goes when the directory does", async () => {
  using project = site({ "static/a.css": "" });
  for (const out of ["a", "b", "../c"]) await project.build(["--set", `out=${out}`]);
  await project.write({ "a": null }).build(["--set", "out=b"]);
  const { outputs, suffixes } = stateOf(project);
  deepEqual([outputs, suffixes].map((it) => Object.keys(it).sort()), [["../c", "b"], [
    "../c",
    "b",
  ]]);
});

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
