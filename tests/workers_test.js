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

// Work that fails on a worker is quietly done again, so equal bytes alone would prove nothing.
for (const workers of ["1", "3"]) {
  test(`${workers} worker(s) read and render the posts, and leave a state that the next build trusts`, async () => {
    using project = site(FILES);
    using alone = site(FILES);
    // With no core to spare, the main thread takes no share of what the workers can do.
    project.write({
      "../spy.js": `Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });
        for (const name of ["openSync", "writeFileSync"]) {
          const real = Deno[name];
          Deno[name] = (path, ...rest) => (console.log(name, path), real(path, ...rest));
        }`,
    });
    const args = [...TINO.toSpliced(1, 0, "--preload", project.path("../spy.js")), "-b", "_1"];
    const changes = [
      {},
      { "static/blog.page.html": "New <== body" },
      { "content/blog/p150.md": post("date: 2021-01-01", "Edited.") },
    ];
    for (const change of changes) {
      const options = { cwd: project.write(change).root, env: { TINO_WORKERS: workers } };
      const { code, stdout, stderr } = await runCommand(Deno.execPath(), args, options);
      deepEqual([code, stderr], [0, ""]);
      // Workers do not run the spy.
      equal(stdout.match(/openSync .*p150\.md/), null);
      match(stdout, /writeFileSync .*p150\.html/);
      await alone.write(change).build(["-b", "_1"]);
      deepEqual(project.snapshot(), alone.snapshot());
      equal((await project.build(["-b", "_1"])).rendered, 0);
    }
  });
}
