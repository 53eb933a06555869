// A site comes out the same on the disks of Windows and macOS, and a build there loses nothing.
import * as fc from "fast-check";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { parseFlags, UsageError } from "../src/cli/flags.ts";
import { run as newPost } from "../src/cli/new.ts";
import { buildOnce } from "../src/generator/build_once.ts";
import { Preview } from "../src/live/preview.ts";
import { LiveServer } from "../src/live/server.ts";
import { macDisk } from "./support/mac_disk.js";
import { ANY_NAME, COMPOSED_NAMES, DISTINCT_CASES, has } from "./support/needs.js";
import { post, site, warnings } from "./support/site.js";
import { laterClock, stub } from "./support/stub.js";
import { test } from "./support/test.js";

const BLOG = { "static/blog.page.html": "<== title", "static/blog.list.html": "list" };
const tagged = (tag) => ({ "content/blog/p.md": post(`date: 2020-01-01\ntags: ${tag}`) });
const onWindows = () => stub(Deno, "build", (build) => ({ ...build, os: "windows" }));

/** The outputs that match a pattern, in the Unicode form of their URLs. */
const outputsLike = (project, pattern) =>
  project.outputs().map((path) => path.normalize()).filter((path) => pattern.test(path));

/** Runs a test on an empty project, for each of a Mac's two kinds of disk. */
function macTest(name, fn) {
  for (const storesNfd of [false, true]) {
    test(`${name}, on ${storesNfd ? "HFS+" : "APFS"}`, async () => {
      using project = site();
      using _disk = macDisk(project, { storesNfd });
      await fn(project, storesNfd);
    });
  }
}

macTest("--clean keeps the outputs that the disk spells in another way", async (project) => {
  project.write({
    ...BLOG,
    ...tagged("Été"),
    "static/Blog/x.txt": "x",
    "static/crème.txt": "c",
    "static/Straße/a.txt": "a",
    "content/strasse/b.txt": "b",
  });
  await project.build();
  const built = project.snapshot();
  project.write({ "public/BLOG/stray.txt": "", "public/é.txt": "" });
  const { removed, written } = await project.build(["--clean"]);
  deepEqual([project.snapshot(), removed.length, written], [built, 2, []]);
  await project.write({ ".tino": null }).build(["--clean"]);
  deepEqual(project.snapshot(), built);
});

macTest("a folder with two spellings has its pages', and then the one left", async (project) => {
  await project.write({ "static/blog.page.html": "", "static/Blog/x.txt": "" }).build();
  await project.write(tagged("a")).build();
  deepEqual(outputsLike(project, /^blog/i), ["blog/index.xml", "blog/p.html", "blog/x.txt"]);
  await project.write({ "content/blog": null }).build();
  deepEqual(outputsLike(project, /^blog/i), ["Blog/x.txt"]);
});

test("two names that most laptops hold as one get one warning", async () => {
  const stderr = await warnings({
    ...BLOG,
    "content/blog/deep/p.txt": "",
    "content/blog/q.md": "",
    "static/Blog/deep/x.txt": "",
    "static/Blog/y.txt": "",
  });
  match(stderr, /^static\/Blog\/deep\/x.txt: warning: Blog\/ and blog\/ differ only in case: most/);
  equal(stderr.match(/warning/g).length, 1);
  match(
    await warnings({ "static/Straße.txt": "", "content/strasse.txt": "" }),
    /strasse.txt and Straße.txt differ only in case or Unicode form/,
  );
  match(
    await warnings({ ...BLOG, ...tagged("a"), "static/blog/é/x": "" }, ["--set=tags-dir=e\u0301"]),
    /differ only in case or Unicode form/,
  );
  // Both are written in NFC, and no disk takes the dotless ı for an i.
  const apart = ["static/e\u0301/a", "content/é/b", "static/ılık/a", "content/ilik/b"];
  equal(await warnings(Object.fromEntries(apart.map((path) => [path, ""]))), "");
});

macTest("a folder takes its URL's spelling, and keeps what is not tino's", async (project) => {
  await project.write({ ...BLOG, ...tagged("Rust") }).build();
  project.write({ "public/blog/tags/Rust/.DS_Store": "", "public/blog/tags/Rust/Mine.txt": "m" });
  equal((await project.write(tagged("rust")).build()).stderr, "");
  const names = [".DS_Store", "Mine.txt", "index.html", "page-1.html"];
  deepEqual(outputsLike(project, /tags\//), names.map((name) => `blog/tags/rust/${name}`));
});

test("a name takes its spelling even where renaming it directly does nothing", async () => {
  using project = site({ "static/a/b.txt": "", "public/A/B.txt": "", "public/A/.DS_Store": "" });
  using _disk = macDisk(project, { ignoresRespelling: true });
  await project.build();
  deepEqual(outputsLike(project, /\//), ["a/.DS_Store", "a/b.txt"]);
});

macTest("a rename that changes only case reaches the output", async (project) => {
  await project.write({ "static/Á/B/C.txt": "one" }).build();
  for (const [path, text] of [["Á/B/c.txt", "one"], ["á/b/c.txt", "two"], ["Á/b/C.TXT", "two"]]) {
    project.write({ "static/á": null }).write({ [`static/${path}`]: text });
    equal((await project.build()).stderr, "");
    deepEqual([outputsLike(project, /txt/i), project.read(path)], [[path], text]);
  }
});

macTest("a foreign file under another spelling is set aside, once", async (project, storesNfd) => {
  project.write({ "static/é/a.txt": "new", "public/E\u0301/A.txt": "theirs" });
  match((await project.build()).stderr, /é\/a.txt: warning: tino did not write this/);
  ok(
    project.outputs().includes(
      "é/a.txt".normalize(storesNfd && has(COMPOSED_NAMES) ? "NFD" : "NFC"),
    ),
  );
  project.write({ "public/é/a.txt": "edited", "static/é/a.txt": null, "static/é/A.txt": "new" });
  await project.build();
  deepEqual(Object.values(project.snapshot(".tino/replaced")).sort(), ["edited", "theirs"]);
});

macTest("a file may become a folder of another case, and back", async (project) => {
  await project.write({ "static/X": "file" }).build();
  await project.write({ "static/X": null }).write({ "static/x/y": "" }).build();
  deepEqual(outputsLike(project, /^x/i), ["x/y"]);
  await project.write({ "static/x": null }).write({ "static/X": "file" }).build();
  deepEqual(outputsLike(project, /^x/i), ["X"]);
});

macTest("a draft is not taken for a page whose path differs in case", async (project) => {
  const drafted = { "content/blog/É.markdown": post("draft: true"), "content/blog/é.md": "" };
  equal((await project.write({ ...BLOG, ...drafted }).build()).stderr, "");
});

macTest("a build with no change writes nothing and repeats its warning", async (project) => {
  project.write({ ...BLOG, ...tagged("Été"), "static/Blog/crème.txt": "" });
  using _clock = laterClock();
  const build = () => buildOnce(parseFlags([], project.root).options);
  const [first, second] = [await build(), await build()];
  deepEqual([second.written, second.removed, second.warnings.length], [0, 0, 1]);
  equal(second.warnings[0].message, first.warnings[0].message);
});

macTest("an output that was renamed by hand gets its spelling back", async (project) => {
  project.write({ "static/blog/é.txt": "" });
  const build = () => buildOnce(parseFlags([], project.root).options);
  await build();
  for (const [from, to] of [["blog", "Blog"], ["blog/é.txt", "blog/É.txt"]]) {
    Deno.renameSync(project.path(`public/${from}`), project.path(`public/${to}`));
    await build();
    deepEqual(outputsLike(project, /txt/), ["blog/é.txt"]);
  }
});

macTest("after any renames, each file has its source's spelling", async (project) => {
  // No two files of one step spell a name in different ways, so each path has one right spelling.
  const spellings = fc.tuple(fc.constantFrom("a", "A"), fc.constantFrom("é", "É", "e\u0301"));
  const shapes = fc.subarray(["0/0.txt", "0/1/0.txt", "0/1/1.txt", "1/0/1.txt", "1.txt"]);
  const step = fc.tuple(spellings, shapes, fc.constantFrom("one", "two"), fc.boolean());
  project.write({ "public/d/a/.DS_Store": "", "public/d/É/A/.DS_Store": "" });
  async function takeStep([names, files, text, isClean]) {
    const paths = files.map((shape) => "d/" + shape.replace(/\d/g, (index) => names[index]));
    project.write({ "static/d/x": "", "static/d": null });
    project.write(Object.fromEntries(paths.map((path) => [`static/${path}`, text])));
    equal((await project.build(isClean ? ["--clean"] : [])).stderr, "");
    deepEqual(outputsLike(project, /txt$/).sort(), paths.map((path) => path.normalize()).sort());
    for (const path of paths) equal(project.read(path), text);
  }
  // Each step starts from what the one before it left, so a failure cannot be shrunk.
  await fc.assert(fc.asyncProperty(step, takeStep), { seed: 1, numRuns: 30, endOnFailure: true });
  equal(outputsLike(project, /DS_Store/).length, 2);
});

test("after a kill in a rename of case, the next build repairs either spelling", async () => {
  const spelt = (name) => ({ [`static/${name}/${name}.txt`]: "same" });
  for (const next of ["Rust", "rust"]) {
    for (let nth = 1, count = nth; count >= nth - 1; nth++) {
      using project = site();
      using _disk = macDisk(project);
      await project.write({ ...spelt("Rust"), "public/Rust/.DS_Store": "" }).build();
      project.write({ "static/Rust": null }).write(spelt("rust"));
      {
        count = 0;
        using _kill = stub(Deno, "renameSync", (real) => (...args) => {
          if (++count >= nth) throw new Error("Input/output error (os error 5)");
          real(...args);
        });
        await project.attempt();
      }
      project.write({ "static/rust": null }).write(spelt(next));
      equal((await project.build()).stderr, "");
      deepEqual(outputsLike(project, /^rust/i), [`${next}/.DS_Store`, `${next}/${next}.txt`]);
    }
  }
});

macTest("the output may not be a source under another spelling", async (project) => {
  project.write({ "content/a.txt": "", "data/a.yaml": "a: b" });
  for (const out of ["STATIC", "Content/out", "Partials", "Data", ".Tino", "../SITE"]) {
    await project.fails(/cannot write the site to/, ["--clean", "--set", `out=${out}`]);
  }
});

macTest("the live server finds a file only as its URL spells it", async (project) => {
  project.write({ ...BLOG, "content/blog/é.md": "", "public/Mine/é.txt": "" });
  const build = await project.build();
  const server = new LiveServer();
  const statusOf = (path) =>
    server.handle(new Request(`http://localhost${path}`, { method: "HEAD" })).status;
  for (const known of [build, undefined]) {
    server.preview = new Preview(build.directory.path, "/", known);
    for (const path of ["/blog/é.html", "/blog/é", "/blog/", "/Mine/é.txt"]) {
      equal(statusOf(path), 200, path);
    }
    const wrong = ["/BLOG/É.html", "/blog/É", "/Blog/", "/Blog", "/INDEX.html", "/mine/é.txt"];
    for (const path of wrong) equal(statusOf(path), 404, path);
  }
});

const MISSPELT = {
  "static/a.html": "<== data.a.b",
  "Content/x.txt": "",
  "PARTIALS/p.html": "",
  "Data/a.yaml": "b: c",
};

function matchMisspelt(stderr, names) {
  for (const name of names) {
    match(stderr, new RegExp(`^${name}: warning: .*ignores case.* ${name.toLowerCase()}/`, "m"));
  }
}

macTest("a source folder in another case is built, with a warning", async (project) => {
  Deno.renameSync(project.path("static"), project.path("Static"));
  const { stderr } = await project.write(MISSPELT).build();
  matchMisspelt(stderr, ["Static", "Content", "PARTIALS", "Data"]);
  equal(project.read("a.html"), "c");
});

test("a source folder in another case is skipped, with a warning", async () => {
  using project = site(MISSPELT);
  matchMisspelt((await project.build()).stderr, ["Content", "PARTIALS", "Data"]);
  ok(!project.outputs().includes("x.txt"));
  // `data/` is no source until a template reads it, and a file is not a misspelt folder.
  equal(await warnings({ "Data/a.yaml": "", "CONTENT": "" }), "");
}, DISTINCT_CASES);

async function expectSkipped(names) {
  using project = site();
  await project.build();
  const before = project.outputs();
  for (const name of names) project.write({ [`static/${name}`]: "", [`content/${name}`]: "" });
  deepEqual([(await project.build()).stderr, project.outputs()], ["", before]);
}

test("what programs leave beside a file is skipped, and names like theirs are not", async () => {
  await expectSkipped([
    ...["~$cv.docx", "~$post.md", "~WRL0001.tmp", "ehthumbs.db", "$RECYCLE.BIN/a.md", "Icon\uf00d"],
    ...["__MACOSX/a.md", "@eaDir/a.jpg/b.jpg", "a.css.swp", "a.md___jb_tmp___", "a.css.crswap"],
    ...["a.txt.sb-1a2b3c4d-AbCdEf", "a.jpg\uf03aZone.Identifier"],
  ]);
  const kept = ["Icon", "Icon.png", "a.tmp", "a~$b.txt", "game.swp", "~ann/a.txt"];
  using project = site(Object.fromEntries(kept.map((name) => [`static/${name}`, ""])));
  await project.build();
  deepEqual(project.outputs().filter((path) => kept.includes(path)), kept);
});

test(
  "a Mac's folder icon and the hidden streams of Windows are skipped",
  () => expectSkipped(["Icon\r", "a/Icon\r", "a.jpg:Zone.Identifier", "Thumbs.db:encryptable"]),
  ANY_NAME,
);

test("a permalink that Windows cannot store gets its warning there too", async () => {
  const files = (slug) => ({
    ...BLOG,
    "content/blog/_index.md": post("permalink: /2020/:slug/"),
    "content/blog/a.md": post(`slug: "${slug}"`),
  });
  const slugs = ["aux", "COM1.txt", "wait...", "a*b"];
  const stderrOf = async (slug) => {
    using _system = onWindows();
    return await warnings(files(slug));
  };
  for (const slug of slugs) {
    const stderr = await stderrOf(slug);
    ok(stderr.includes(`Windows cannot store 2020/${slug}/index.html, so there it gets`), stderr);
  }
  equal(await stderrOf("a~41"), "");
});

test("any output that Windows cannot store gets one warning", async () => {
  const stderr = await warnings({
    ...BLOG,
    "static/what?.html": "",
    "static/nul.txt": "",
    "content/blog/_index.md": post("permalink: /2020/:name/"),
    "content/blog/a.md": post("permalink: /2020/aux/"),
    "content/blog/b.md": post("aliases: /con/"),
  });
  const places = ["static/what?.html", "static/nul.txt", "content/blog/a.md", "content/blog/b.md"];
  for (const place of places) equal(stderr.split(place).length, 2, stderr);

  // This name is escaped on every system, so its URL is the same everywhere.
  using project = site({
    ...BLOG,
    "content/blog/_index.md": post("permalink: /2020/:name/"),
    "content/blog/why?.md": "",
  });
  using _system = onWindows();
  doesNotMatch((await project.build()).stderr, /Windows/);
}, ANY_NAME);

/** What `--new` throws for a name, if anything. */
const refusalOf = (project, name) =>
  newPost(parseFlags(["-q", "--new", name], project.root)).then(() => undefined, (it) => it);

test("--new refuses a folder's name as it does a file's", async () => {
  using project = site({ "content/file": "" });
  for (const name of ["aux/x", "what?/x", "blog/NUL.txt/x", "dot./x", "a|b/x", "blog/aux"]) {
    const thrown = await refusalOf(project, name);
    ok(thrown instanceof UsageError, name);
    equal(thrown.message, `cannot name a post "${name}"`);
  }
  match((await refusalOf(project, "file/x")).message, /this is a file/);
  using _system = onWindows();
  ok(await refusalOf(project, "feed:blog/x") instanceof UsageError);
  deepEqual(project.outputs("content"), ["file"]);
});

test("--new still writes to a folder that exists, or has groups", async () => {
  using project = site({ "content/what?/a.md": "" });
  for (const name of ["what?/x", "feed:blog/x"]) equal(await refusalOf(project, name), undefined);
  deepEqual(project.outputs("content"), ["feed:blog/x.md", "what?/a.md", "what?/x.md"]);
}, ANY_NAME);

test("line ends change no busted name, and a plain copy keeps its own", async () => {
  const sources = {
    "a.css": '@import "b.css";\na { color: red }\n',
    "b.css": "b {\n  color: blue }\n",
    "c.min.js": "let c = `1\n2`;\n",
  };
  async function bustedFiles(lineEnd, flags) {
    using project = site({ "static/p.html": '<script src="/c.min.js" integrity="x"></script>' });
    for (const [name, text] of Object.entries(sources)) {
      project.write({ [`static/${name}`]: text.replaceAll("\n", lineEnd) });
    }
    await project.build(["--set", "bust-style=hash", ...flags]);
    // The hash in an `integrity` attribute is of the source's own bytes.
    match(project.read("p.html"), /src="\/c.min.js"/);
    equal(project.read("c.min.js"), sources["c.min.js"].replaceAll("\n", lineEnd));
    return Object.entries(project.snapshot()).filter(([path]) => /_[\da-f]{12}\./.test(path));
  }
  for (const flags of [[], ["--set", "minify=false"]]) {
    const withLf = await bustedFiles("\n", flags);
    equal(withLf.length, 3);
    deepEqual(await bustedFiles("\r\n", flags), withLf);
  }
});
