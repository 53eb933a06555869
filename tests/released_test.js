// Two promises to the users of a release: their site builds as before, and its state opens.
import { cpSync, existsSync } from "node:fs";
import { parse } from "parse5";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { bareSite, filesBelow, REPO } from "./support/site.js";
import { test } from "./support/test.js";

const RELEASED = `${REPO}fixtures/released`;
/** A day after the release built the site, so that a new suffix would differ. */
const NEXT_DAY = { TZ: "UTC", SOURCE_DATE_EPOCH: "1767312000" };

/** The project as the release left it. */
function releasedSite() {
  const project = bareSite({ ".tino/site.json": Deno.readFileSync(`${RELEASED}/site.json`) });
  for (const name of ["static", "content", "partials"]) {
    cpSync(`${RELEASED}/${name}`, project.path(name), { recursive: true });
  }
  cpSync(`${RELEASED}/output`, project.path("public"), { recursive: true });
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
