// Two promises to the users of a release: their site builds as before, and its state opens.
import { cpSync, existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parse } from "parse5";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { bareSite, filesBelow, REPO } from "./support/site.js";
import { test } from "./support/test.js";

const RELEASED = `${REPO}fixtures/released`;
const WITH_FEATURES = `${REPO}fixtures/released-features`;
/** A day after the release built the site, so that a new suffix would differ. */
const NEXT_DAY = { TZ: "UTC", SOURCE_DATE_EPOCH: "1767312000" };

/** The project as the release left it. */
function releasedSite(fixture = RELEASED) {
  const project = bareSite({ ".tino/site.json": Deno.readFileSync(`${fixture}/site.json`) });
  for (const name of ["static", "content", "partials", "data"]) {
    if (!existsSync(`${fixture}/${name}`)) continue;
    cpSync(`${fixture}/${name}`, project.path(name), { recursive: true });
  }
  cpSync(`${fixture}/output`, project.path("public"), { recursive: true });
  return project;
}

function textOf(node) {
  if (node.nodeName === "script" || node.nodeName === "style") return "";
  return node.value ?? node.childNodes?.map(textOf).join("") ?? "";
}

const visibleText = (html) => textOf(parse(html)).replace(/\s+/g, " ").trim();

test("a released site keeps its paths, its suffixes and its visible text", async () => {
  using project = releasedSite();
  const { code, stderr } = await project.run([], NEXT_DAY);
  deepEqual([code, stderr], [0, ""]);
  const paths = filesBelow(`${RELEASED}/output`);
  ok(paths.includes("css/site_000000010126.css"));
  deepEqual(project.outputs(), paths);
  for (const path of paths.filter((name) => name.endsWith(".html"))) {
    const before = Deno.readTextFileSync(`${RELEASED}/output/${path}`);
    equal(visibleText(project.read(path)), visibleText(before), path);
  }
});

test("the files that a release wrote go when their sources do, and no others", async () => {
  using project = releasedSite();
  project.write({
    "content/blog/gummy-rye.md": null,
    "static/css/code.css": "pre { color: red }",
    "public/blog/mine.html": "not tino's",
  });
  const { code, stdout } = await project.run([], NEXT_DAY);
  equal(code, 0);
  match(stdout, / [1-9]\d* removed/);
  const has = (path) => existsSync(project.path(path));
  const gone = ["public/blog/gummy-rye.html", "public/css/code_000000010126.css", ".tino/replaced"];
  deepEqual(gone.filter(has), []);
  const kept = ["css/code_000000020126.css", "js/scale_000000010126.js", "blog/mine.html"];
  deepEqual(kept.filter((path) => has(`public/${path}`)), kept);
});

/** The inner files of the search index and of maths are tino's own, and no site names them. */
const isPromised = (path) => !/(?:^|\/)(?:search\/(?:terms|text)|assets\/maths)\//.test(path);

/** A variant's name starts with a hash, which changes whenever its encoding does. */
const withoutHash = (text) => text.replace(/(?<=resized\/)[\da-f]+-/g, "");

const URL_IN_HTML = /(?<= (?:href|src|srcset)=")[^"]*/g;
const LINK_IN_XML = /(?<=<(?:link|guid|loc)\b[^>]*>)[^<]+/g;
const TEXT_IN_XML = /(?<=<(?:title|pubDate)>)[^<]+/g;

/** What visitors, feed readers and hosts rely on in an output. */
function promisedOf(path, text) {
  const found = (pattern) => (withoutHash(text).match(pattern) ?? []).filter(isPromised);
  if (path.endsWith(".html")) return [visibleText(text), found(URL_IN_HTML)];
  if (path.endsWith(".xml")) return [found(LINK_IN_XML), found(TEXT_IN_XML)];
  return path === "_redirects" || path.endsWith(".css") ? text : undefined;
}

test("a released site with data, languages, calls, photos and more keeps its paths, text and links", async () => {
  using project = releasedSite(WITH_FEATURES);
  const { code, stderr } = await project.run([], NEXT_DAY);
  deepEqual([code, stderr], [0, ""]);
  const { outputs } = JSON.parse(Deno.readTextFileSync(`${WITH_FEATURES}/site.json`));
  const paths = outputs.public.map(({ path }) => path).filter(isPromised).sort();
  ok(paths.includes("site_000000010126.css") && paths.includes("de/people/ann-lee/index.html"));
  deepEqual(project.outputs().filter(isPromised).map(withoutHash), paths.map(withoutHash));
  for (const path of paths.filter((it) => !/^(?:resized|search)\//.test(it))) {
    const before = Deno.readTextFileSync(`${WITH_FEATURES}/output/${path}`);
    deepEqual({ [path]: promisedOf(path, project.read(path)) }, {
      [path]: promisedOf(path, before),
    });
  }
  const photo = "2024/soup/bowl.jpg";
  deepEqual(
    Deno.readFileSync(project.path(`public/${photo}`)),
    Deno.readFileSync(`${WITH_FEATURES}/output/${photo}`),
  );
  match(project.read("2023/ratios/index.html"), /assets\/maths\/[^"]+\.css[^]*<mfrac>/);
  equal((await project.run(["--check"], NEXT_DAY)).code, 0);
  equal(existsSync(project.path(".tino/replaced")), false);

  const { search } = await import(pathToFileURL(project.path("public/search/search.js")));
  deepEqual((await search("flour", { language: "en" })).map(({ title }) => title), ["Ratios"]);
});

/** A value cut down to the keys that an older one has, since a release may add fields. */
function withKeysOf(old, value) {
  if (typeof old !== "object" || !value) return value;
  if (Array.isArray(old)) return value.map((entry, index) => withKeysOf(old[index], entry));
  return Object.fromEntries(Object.keys(old).map((key) => [key, withKeysOf(old[key], value[key])]));
}

test("site.json keeps every field that a release gave to a site's own programs", async () => {
  using project = releasedSite(WITH_FEATURES);
  const read = () => JSON.parse(project.read("site.json", ".tino"));
  const { version, project: values, categories, posts } = read();
  const before = { version, project: values, categories, posts };
  equal((await project.run([], NEXT_DAY)).code, 0);
  deepEqual(withKeysOf(before, read()), before);
});

test("a release's state still tells which posts moved, and which derived files to remove", async () => {
  using project = releasedSite(WITH_FEATURES);
  const rye = project.read("blog/rye.md", "content");
  project.write({
    "content/blog/rye.md": rye.replace("black-bread", "dark-bread").replace(
      /^image:.*\n|Mind.*/gm,
      "",
    ),
    "content/blog/2023": null,
    "content/blog/soup": null,
    "data/people.csv": "Name\nBo",
    "public/resized/mine.webp": "not tino's",
  });
  const { code, stderr } = await project.run(["--set", "search=false"], NEXT_DAY);
  equal(code, 0, stderr);
  match(stderr, /rye\.md.*has moved[^]*black-bread/);
  const stale = /^(?:resized|search|assets)\/|ann-lee|soup|ratios|black-bread/;
  deepEqual(project.outputs().filter((path) => stale.test(path)), ["resized/mine.webp"]);
  equal(existsSync(project.path(".tino/replaced")), false);
});
