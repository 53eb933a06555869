// `deno task smoke <command...>`: tries any `tino` command from end to end, in an empty directory.
// It reaches everything that tino loads late, which is what packaging could lose.
import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { deepEqual, equal, match } from "./support/assert.js";
import { item, wxr, zipOf } from "./support/exports.js";
import { holdsLatitude, locatedPhoto, sharp } from "./support/images.js";
import { live } from "./support/live.js";
import { bareSite, post, posts, runCommand } from "./support/site.js";

const command = Deno.args;
if (command.length === 0) throw new Error("give the command to try, such as: tino");
using project = bareSite();

function tino(...args) {
  // Forced, so that a machine with one core tries a worker too.
  return runCommand(command[0], [...command.slice(1), ...args], {
    cwd: project.root,
    env: { TINO_WORKERS: "2" },
  });
}

async function succeeds(...args) {
  const { code, stderr } = await tino(...args);
  deepEqual([code, stderr], [0, ""], `tino ${args.join(" ")}: ${stderr}`);
}

// A first run may download packages, and say so.
match((await tino("--version")).stdout, /^tino \d/);
await succeeds("--init");
await succeeds("--new", "blog/first");
project.write({
  ...posts(700),
  "content/blog/toml.md": '+++\ntitle = "TOML"\n+++\n<b>Raw</b>\n\n```cpp\nint main() {}\n```\n',
  "content/blog/yaml.md": post("tags:\n  - nested", "# Heading"),
  "content/blog/maths.md": "Half is $\\frac{1}{2}$.",
  "content/blog/more.md": "> [!NOTE]\n> :bread: **「重要」**です[^a] [[toml]]\n\n[^a]: Note.",
  "data/a.csv": "x\n1",
  "data/b.toml": 'x = "2"',
  "data/c.json": '{"x": 3}',
  "static/data.html": "<== data.a.x<== data.b.x<== data.c.x",
  "static/app.js": "export function double(number) { return number * 2; }\n",
});
await succeeds("-b", "_1");
match(project.read("blog/p700/index.html"), /Text 700/);
match(project.read("blog/toml/index.html"), /class="token keyword">int/);
match(project.read("blog/maths/index.html"), /assets\/maths\/maths_\w+\.css[^]*<mfrac>/);
equal(project.outputs().filter((name) => name.endsWith(".woff2")).length, 2);
match(project.read("tags/nested/index.html"), /Heading/);
match(project.read("app_1.js"), /^export function double\((\w)\)\{return \1\*2\}$/);
match(project.read("css/site_1.css"), /^:root\{color-scheme:light dark;/);
match(project.read("blog/more/index.html"), /🍞 <strong>「重要」/);
equal(project.read("data.html"), "123");
const { search } = await import(pathToFileURL(project.path("public/search/search.js")));
deepEqual((await search("texts 700")).map(({ title }) => title), ["P700"]);
await succeeds("--check");
await succeeds("--explain", "/about/");
equal((await tino("--no-such-option")).code, 2);

project.write({
  "content/blog/photo.md": "![](a.jpg)",
  "content/blog/a.jpg": await locatedPhoto(),
});
await succeeds("--set", "image-widths=480");
const published = (path) => Deno.readFileSync(project.path(`public/${path}`));
const [variant] = /resized\/\w+-480x320.webp/.exec(project.read("blog/photo/index.html"));
equal((await sharp(published(variant)).metadata()).width, 480);
equal(holdsLatitude(published("blog/a.jpg")), false);

project.write({ "static/s.scss": '@use "c"; a { b: c.$d }', "static/_c.scss": "$d: 1px + 2px;" });
project.write(Object.fromEntries(Object.keys(posts(700)).map((path) => [path, null])));
await succeeds("--set", "sass=true", "--set", "cards=true", "-b", "_1");
equal(project.read("s_1.css"), "a{b:3px}");
const [card] = /share-cards\/\w+.png/.exec(project.read("blog/toml/index.html"));
equal((await sharp(published(card)).metadata()).width, 1200);

project.write({
  "../old/_config.yml": "title: Old\npermalink: /:year/:title/\nexclude: ['*.psd']",
  "../old/_posts/2020-01-02-soup.md": post(
    "title: Soup",
    "{% raw %}{{ x }}{% endraw %} {{ page.title }}",
  ),
});

/** Imports an old site, builds the project, and gives one of its pages. */
async function pageAfterImport(name, page, ...args) {
  for (const more of [["--import", ...args], []]) {
    const { code, stderr } = await tino(`../${name}`, ...more);
    equal(code, 0, stderr);
  }
  return project.read(page, `../${name}/public`);
}

match(await pageAfterImport("new", "2020/soup/index.html", "../old"), /\{\{ x \}\} Soup/);
project.write({
  "../export.zip": await zipOf({ "export.xml": wxr([item(1, "stew")]) }),
  "../astro/package.json": '{"dependencies": {"astro": "5"}, "name": "blog"}',
  "../astro/src/pages/blog/[slug].astro": "",
  "../astro/src/content/blog/pie.mdx": post("title: Pie\ndate: 2020-01-02", "Bake it."),
  "../pelican/pelicanconf.py": "SITENAME = 'Old'\nDEFAULT_LANG = 'de'",
  "../pelican/content/tea.md": "Title: Tea\nDate: 2020-01-02\n\nSteep it.",
});
match(await pageAfterImport("wp", "2024/03/stew/index.html", "../export.zip"), /Text of stew/);
match(await pageAfterImport("app", "blog/pie/index.html", "../astro"), /Bake it/);
match(await pageAfterImport("bird", "tea.html", "../pelican"), /Archiv<[^]*Steep it/);
const kept = await pageAfterImport("look", "blog/welcome/index.html", "public", "--keep-look");
match(kept, /class="masthead"[^]*Everything here comes from/);

for (
  const args of [["init", "--bare", "../remote"], ["init"], [
    "remote",
    "add",
    "origin",
    "../remote",
  ]]
) {
  await runCommand("git", args, { cwd: project.root });
}
await runCommand("git", ["config", "user.name", "Smoke"], { cwd: project.root });
await runCommand("git", ["config", "user.email", "smoke@blog.test"], { cwd: project.root });
const front = project.read("index.html", "static").replace("example.com", "blog.test");
project.write({ "static/index.html": front });
match((await tino("--publish")).stdout, /^Published on gh-pages/);

project.write({
  "content/blog/old.md": Buffer.from("cff0e8e2e5f220ece8f0", "hex"),
  "content/blog/open.md": "<div>Never closed",
});
match((await tino()).stderr, /not UTF-8[^]*never closed/);

await using server = await live(project, ["-D"], { command });
match(await server.text("/blog/first/"), /<h1>First<\/h1>[^]*live.js/);
match(await server.text("/.tino/live.js"), /WebSocket/);
const code = await server.stop();
if (Deno.build.os !== "windows") equal(code, 0);
console.log(`smoke test passed: ${command.join(" ")}`);
