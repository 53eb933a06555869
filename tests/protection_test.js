// tino never destroys a file that it did not write.
import { normalize } from "node:path";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { SYMLINKS } from "./support/needs.js";
import { filesBelow, site } from "./support/site.js";
import { test } from "./support/test.js";

const OVERLAPS = /cannot write the site to .*: it (is|holds|lies in) the project's/;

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
  project.link("link", "static");
  project.link("static/shared", "../shared");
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
    await project.fails(OVERLAPS, [
      "--clean",
      "--set",
      `out=${out}`,
    ]);
  }
  deepEqual(filesBelow(project.root).filter((name) => !name.startsWith(".tino")), before);
}, SYMLINKS);

test("no write or deletion follows a symlink out of the output", async () => {
  using project = site({
    "static/a.html": "a",
    "static/d/b.html": "b",
    "../away/a.html": "theirs",
    "../away/b.html": "b",
  });
  await project.build();
  project.write({ "public/a.html": null, "public/d": null });
  project.link("public/a.html", "../../away/a.html");
  project.link("public/d", "../../away");
  await project.fails(/public\/d: error: .*in the way/);
  await project.write({ "static/d": null }).build();
  await project.build(["--clean"]);
  deepEqual(project.snapshot("../away"), { "a.html": "theirs", "b.html": "b" });
  equal(project.read("a.html"), "a");
}, SYMLINKS);

test("a symlink at an output's path is set aside, and still leads where it did", async () => {
  using project = site({
    "static/a.html": "a",
    "static/b": "b",
    "static/c": "c",
    "mine/a": "mine",
  });
  await project.build();
  project.write({ "public/a.html": null, "public/b": null, "public/c": null });
  project.link("public/a.html", "../mine/a");
  project.link("public/b", "../mine");
  project.link("public/c", "nowhere");
  const { warnings } = await project.build();
  deepEqual(warnings.map(({ file }) => file), ["public/a.html", "public/b", "public/c"]);
  deepEqual([project.read("a.html"), project.read("b"), project.read("c")], ["a", "b", "c"]);
  equal(project.read("a.html", ".tino/replaced"), "mine");
  equal(
    Deno.readLinkSync(project.path(".tino/replaced/c")),
    normalize(project.path("public/nowhere")),
  );

  // The link that was kept has the name that this copy's directory would take.
  await project.write({ "static/b": null }).write({ "static/b/a": "new" }).build();
  await project.write({ "public/b/a": "edited" }).build();
  deepEqual([project.read("b_a", ".tino/replaced"), project.read("a", "mine")], ["edited", "mine"]);
  ok(Deno.lstatSync(project.path(".tino/replaced/b")).isSymlink);
}, SYMLINKS);

test("a kept copy never takes the place of an earlier one, nor leaves the state", async () => {
  using project = site({ "static/x": "", "public/x": "first", "../away/x": "safe", ".tino/a": "" });
  project.link(".tino/replaced", "../../away");
  await project.build();
  project.write({ "static/x": null, "public/x": null });
  await project.write({ "static/x/y": "", "public/x/y": "second" }).build();
  await project.write({ "public/x/y": "third" }).build();
  deepEqual(project.snapshot(".tino/replaced"), {
    "x": "first",
    "x_y": "second",
    "x_y.2": "third",
  });
  deepEqual(project.snapshot("../away"), { x: "safe" });
}, SYMLINKS);

test("where the sources' symlinks lead is protected, even when they are not read", async () => {
  using project = site({ "vault/a.md": "", "notes/b.md": "", "../far/c.md": "" });
  project.link("content", "vault");
  project.link("vault/notes", "../notes");
  project.link("static/far", "../../far");
  project.link("static/up", "..");
  for (const out of ["vault", "notes", "notes/out", "../far"]) {
    await project.fails(OVERLAPS, ["-E", "--clean", "--set", `out=${out}`]);
  }
  await project.build(["--clean"]);
  await project.build(["--set", "out=../far"]);
  Deno.removeSync(project.path("content"));
  project.link("content", "../far");
  await project.fails(OVERLAPS, ["--set", "out=../far"]);
  ok(project.outputs("../far").includes("c.md"));
}, SYMLINKS);

test("data/ may be the output, unless it has data files that are read or would be deleted", async () => {
  using project = site({ "static/a.json": "{}" });
  for (const flags of [[], ["--clean"]]) await project.build([...flags, "--set", "out=data"]);
  project.write({ "data/links.yaml": "a: b" });
  await project.fails(OVERLAPS, ["--clean", "--set", "out=data"]);
  await project.build(["--clean", "--set", "out=data/site"]);
  await project.build(["--set", "out=data"]);
  project.write({ "static/a.html": "<== data.links.a" });
  for (const out of ["data", "data/site"]) await project.fails(OVERLAPS, ["--set", `out=${out}`]);
  equal(project.read("links.yaml", "data"), "a: b");
});

test("an output directory that is a file or a broken symlink is refused", async () => {
  using project = site({ "file": "mine" });
  project.link("dangling", "nowhere");
  await project.fails(/"file": it is a file/, ["--set", "out=file"]);
  await project.fails(/dangles or loops/, ["--set", "out=dangling/site"]);
  await project.build(["-B", "--set", "out=../www"]);
  ok(project.outputs("../beta/www").includes("index.html"));
}, SYMLINKS);

test(
  "the journal is never written through a symlink, and odd entries in it do no harm",
  async () => {
    using project = site({ "../victim": "safe", "public/mine": "mine", ".tino/a": "" });
    project.link(".tino/journal", "../../victim");
    await project.build();
    const lines = [
      "3",
      "null",
      "[]",
      '[3, "mine"]',
      '["public", 3, "../victim", "/mine"]',
      '["pub',
    ];
    await project.write({ ".tino/journal": lines.join("\n") }).build();
    deepEqual([project.read("victim", ".."), project.read("mine")], ["safe", "mine"]);
    ok(!project.outputs(".tino").includes("journal"));
  },
  SYMLINKS,
);

test("a .tino that is not a directory is left alone", async () => {
  using project = site({ ".tino": "mine" });
  await project.fails(/.tino: error: .*not a directory/);
  equal(project.read(".tino", "."), "mine");
});
