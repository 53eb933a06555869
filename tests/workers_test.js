import { deepEqual, equal, match } from "./support/assert.js";
import { post, posts, runCommand, site, TINO } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/blog.page.html": '<link href="/a.css"><== body <== each blog.tag0 2 <== intro<== /each',
  "static/blog.list.html": "<== each items <== title <== intro<== /each",
  "static/a.css": "a { b: c }",
  "partials/latest.html": "<== each blog 1 <== intro<== /each <== data.a.b",
  "data/a.yaml": "b: c",
  ...posts(150, "blog", (n) => `tags: t${n % 3}`),
  "content/blog/call.md": "<== latest.html()",
};

/** Builds with a worker for each core, and gives the pages that the main thread wrote itself. */
async function pagesWrittenByMainThread(project) {
  project.write({
    "../spy.js": `const { writeFileSync: write, openSync: open } = Deno;
      if (!("postMessage" in globalThis)) {
        Deno.writeFileSync = (path, ...rest) => (console.log(path), write(path, ...rest));
        Deno.openSync = (path, options) => (options?.write && console.log(path), open(path, options));
      }`,
  });
  const args = [...TINO.toSpliced(1, 0, "--preload", project.path("../spy.js")), "-b", "_1"];
  const env = { TINO_WORKERS: String(Math.max(2, navigator.hardwareConcurrency)) };
  const { code, stdout, stderr } = await runCommand(Deno.execPath(), args, {
    cwd: project.root,
    env,
  });
  deepEqual([code, stderr], [0, ""]);
  match(stdout, /site.json|writing/);
  return stdout.match(/blog\/\S+\.html$/gm) ?? [];
}

// Work that fails on a worker is quietly done again, so equal bytes alone would prove nothing.
test("workers make and write the pages, and leave a state that the next build trusts", async () => {
  using project = site(FILES);
  using alone = site(FILES);
  for (
    const change of [{}, { "static/blog.page.html": "New <== body" }, {
      "content/blog/p150.md": post("date: 2021-01-01", "Edited."),
    }]
  ) {
    const isLarge = !("content/blog/p150.md" in change);
    const written = await pagesWrittenByMainThread(project.write(change));
    if (isLarge) deepEqual(written, []);
    await alone.write(change).build(["-b", "_1"]);
    deepEqual(project.snapshot(), alone.snapshot());
    equal((await project.build(["-b", "_1"])).rendered, 0);
  }
});

test("a lone worker renders the posts, and the main thread makes their pages", async () => {
  using project = site(FILES);
  using alone = site(FILES);
  // With no core to spare, the main thread takes no share of what the worker can do.
  project.write({
    "../spy.js": `Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });
      for (const name of ["openSync", "writeFileSync"]) {
        const real = Deno[name];
        Deno[name] = (path, ...rest) => (console.log(name, path), real(path, ...rest));
      }`,
  });
  const args = [...TINO.toSpliced(1, 0, "--preload", project.path("../spy.js")), "-b", "_1"];
  for (const change of [{}, { "content/blog/p150.md": post("date: 2021-01-01", "Edited.") }]) {
    const options = { cwd: project.write(change).root, env: { TINO_WORKERS: "1" } };
    const { code, stdout, stderr } = await runCommand(Deno.execPath(), args, options);
    deepEqual([code, stderr], [0, ""]);
    // Workers do not run the spy.
    equal(stdout.match(/openSync .*p150\.md/), null);
    match(stdout, /writeFileSync .*p150\.html/);
    await alone.write(change).build(["-b", "_1"]);
    deepEqual(project.snapshot(), alone.snapshot());
  }
});
