import { Buffer } from "node:buffer";
import { deepEqual, doesNotMatch, equal, match, notEqual, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { live } from "./support/live.js";
import { failure, site, URL_META, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const ON = '<tino-meta name="tino:sass" content="true">';
const LINK = '<link rel="stylesheet" href="==>s.css">';
const PLAIN = ["-b", ""];
const withSass = (files) => ({ "static/index.html": URL_META + ON + LINK, ...files });

test("sheets are compiled, minified and busted, and no Sass is published", async () => {
  using project = site(withSass({
    "static/s.scss": '@use "a"; @use "b"; @import "../styles/c"; p { q { r: a.$x } }',
    "static/_a.scss": "$x: 1px + 2px;",
    "static/b/_index.sass": "b\n  c: d",
    "styles/c.css": "c { d: e }",
    "static/t.sass": "t\n  u: v",
    "static/_vendor/whole.scss": "not Sass {",
  }));
  equal((await project.build(["-b", "_1"])).stderr, "");
  deepEqual(project.outputs().filter((it) => it.endsWith("ss")), [
    "s.css",
    "s_1.css",
    "t.css",
    "t_1.css",
  ]);
  equal(project.read("s_1.css"), "b{c:d}c{d:e}p q{r:3px}");
  match(project.read("index.html"), /href="s_1.css"/);
  const { stdout } = await project.run(["--explain", "/s.css"]);
  match(stdout, /static\/s.scss[^]*static\/_a.scss[^]*b\/_index.sass[^]*styles\/c.css/);
  match(project.read(".tino/site.json", "."), /styles\/c.css/);
});

test("a package is found in each spelling, and its deprecations are not reported", async () => {
  for (const url of ["kit", "pkg:kit", "~kit/scss/main", "../node_modules/kit/scss/main"]) {
    using project = site(withSass({
      "static/s.scss": `$c: red; @import "${url}";`,
      "node_modules/kit/package.json": '{"sass": "scss/main.scss"}',
      "node_modules/kit/scss/main.scss": "a { b: darken($c, 100%) }",
    }));
    equal((await project.build(PLAIN)).stderr, "");
    equal(project.read("s.css"), "a{b:black}");
  }
});

test("URLs get the base, and --check finds a dead one in its partial", async () => {
  using project = site({
    "static/index.html": '<tino-meta name="url" content="https://example.com/x/">' + ON,
    "static/css/s.scss": '@use "p"; a { b: url(==>i.svg); c: url("/i.svg") }',
    "static/css/_p.scss": "\np { q: url(gone.png) }",
    "static/i.svg": "<svg/>",
  });
  await project.build(PLAIN);
  equal(project.read("css/s.css"), 'p{q:url(gone.png)}a{b:url(../i.svg);c:url("/x/i.svg")}');
  match((await project.run(["--check"])).stderr, /static\/css\/_p.scss:2:.*gone.png/);
});

test("a busted name depends on neither the project's place nor its line ends", async () => {
  const names = [];
  for (const end of ["\n", "\r\n"]) {
    using project = site(withSass({ "static/s.scss": `/*! a${end}b */${end}a { b: c }` }));
    await project.build(["--set", "bust-style=hash"]);
    names.push(project.outputs());
  }
  deepEqual(names[0], names[1]);
});

test("a sheet is compiled again only if a file that it tried has changed, come or gone", async () => {
  using project = site(withSass({
    "static/s.scss": '@use "../styles/p"; a { b: random(1000000000) }',
    "styles/p/_index.scss": "p { from: index }",
  }));
  async function cssAfter(files) {
    project.write(files);
    equal((await project.run(PLAIN)).code, 0);
    return project.read("s.css");
  }
  const first = await cssAfter({});
  equal(await cssAfter({ "static/a.html": "a", "styles/_other.scss": "a { b: c }" }), first);
  equal(await cssAfter({}), first);
  match(await cssAfter({ "styles/p/_index.scss": "p { from: edited }" }), /from:edited/);
  match(await cssAfter({ "styles/_p.scss": "p { from: file }" }), /from:file/);
  const last = await cssAfter({ "styles/_p.scss": null });
  match(last, /from:edited/);
  await project.build([...PLAIN, "--clean"]);
  notEqual(project.read("s.css"), last);
});

test("a sheet in another encoding is read, with a warning if that is a guess", async () => {
  const text = 'a { b: "é" }';
  using project = site(withSass({ "static/s.scss": Buffer.from("\ufeff" + text, "utf16le") }));
  equal((await project.build(PLAIN)).stderr, "");
  equal(project.read("s.css"), '@charset "UTF-8";a{b:"é"}');
  project.write({ "static/s.scss": Buffer.from(text, "latin1") });
  match((await project.build(PLAIN)).stderr, /s.scss.*not UTF-8/);
  equal(project.read("s.css"), '@charset "UTF-8";a{b:"é"}');
});

test("an error has its file, line and chain", async () => {
  const files = {
    "static/s.scss": '\n@use "é p" as p;',
    "static/_é p.scss": "a {\n\n  b: $nope }",
  };
  await failure(/_é p.scss:3:6: error: Undefined variable[^]*static\/s.scss:2:1/, withSass(files));
  const faults = [
    ['@use "nope";', /s.scss:1:1: error: cannot find "nope"\n[^]*hint: give the path/],
    ['@use "../../secret";', /s.scss:1:1: .*outside the project/],
    ['@use "file:///secret";', /s.scss:1:1: .*outside the project/],
    ['@use ".hidden/a";', /s.scss:1:1: .*it is hidden/],
    ['@use "../public/a";', /s.scss:1:1: .*the site is written to public/],
    ['@use "two";', /could mean static\/two.scss or static\/_two.scss/],
    ['@use "kit";', /node_modules\/kit\/package.json is not valid JSON/],
    ["---\n---\na { b: c }", /s.scss:1: error: .*no front matter/],
    ["@mixin m { @include m } a { @include m }", /s.scss.*error: .*without end/],
  ];
  for (const [text, pattern] of faults) {
    await failure(
      pattern,
      withSass({
        "static/s.scss": text,
        "../secret.scss": "a { b: c }",
        "static/.hidden/a.scss": "a { b: c }",
        "static/two.scss": "",
        "static/_two.scss": "",
        "node_modules/kit/package.json": "{",
      }),
    );
  }
});

test("two sources for one style sheet are an error", async () => {
  for (const rival of ["static/s.css", "static/s.sass"]) {
    await failure(/would both be written to s.css/, withSass({ "static/s.scss": "", [rival]: "" }));
  }
});

test("all that Sass warns of is one warning, which an unchanged sheet repeats", async () => {
  using project = site(withSass({
    "static/s.scss": '@for $i from 1 through 50 { a { b: darken(red, $i) } }\n@warn "Mind";',
    "static/t.scss": "@debug 1;",
  }));
  const { stderr } = await project.build();
  match(stderr, /^static\/s.scss:2:1: warning: Mind \(and \d+ more from Sass\)/);
  equal(stderr.match(/warning/g).length, 1);
  equal((await project.build()).stderr, stderr);
});

test("a link to Sass gets a hint, and without the setting the file is a copy", async () => {
  const files = (head) => ({ "static/index.html": URL_META + head, "static/s.scss": "a { b: c }" });
  const toSass = '\n<link rel="stylesheet" href="==>s.scss">';
  match(await warnings(files(toSass)), /html:2:.*cannot read Sass[^]*tino:sass.*link to s.css/);
  match(await warnings(files(LINK)), /there is no s.css[^]*tino:sass/);
  const whenOn = await warnings(files(ON + toSass));
  match(whenOn, /hint: link to s.css/);
  doesNotMatch(whenOn, /hint.*tino:sass/);

  using project = site({
    ...files(`${LINK}<a href="s.scss"></a><!-- ${toSass} -->`),
    "static/s.css": "",
  });
  equal((await project.build()).stderr, "");
  ok(project.outputs().includes("s.scss"));
});

browserTest("live mode swaps the style when a used file changes", async (context) => {
  using project = site(withSass({
    "static/s.scss": '@use "../styles/c"; @use "kit"; body { color: c.$ink; z-index: kit.$z }',
    "styles/_c.scss": "$ink: rgb(1, 1, 1);",
    "node_modules/kit/_index.scss": "$z: 1;",
  }));
  await using server = await live(project);
  const page = await context.newPage();
  await page.goto(server.origin);
  await page.evaluate(() => globalThis.loadedOnce = true);
  const has = (name, value) =>
    page.waitForFunction(([name, value]) => getComputedStyle(document.body)[name] === value, [
      name,
      value,
    ]);
  project.write({ "styles/_c.scss": "$ink: rgb(2, 2, 2);" });
  await has("color", "rgb(2, 2, 2)");
  project.write({ "styles/_c.scss": "$ink: $nope;" });
  await page.getByText("Undefined variable").waitFor();
  project.write({ "styles/_c.scss": "$ink: red;" });
  await has("color", "rgb(255, 0, 0)");
  project.write({ "node_modules/kit/_index.scss": "$z: 2;" });
  await has("zIndex", "2");
  ok(await page.evaluate(() => globalThis.loadedOnce));
});
