import { equal, match, ok } from "./support/assert.js";
import { chain, EXCESSES, SMALL_HEAP } from "../bench/excesses.ts";
import { output, runCommand, site, TINO } from "./support/site.js";
import { test } from "./support/test.js";

for (const [name, { files, message }] of Object.entries(EXCESSES)) {
  test(`a site with ${name} is refused briefly, within a 512 MB heap`, async () => {
    using project = site(files());
    const args = TINO.toSpliced(1, 0, SMALL_HEAP);
    const { code, stderr } = await runCommand(Deno.execPath(), args, {
      cwd: project.root,
      signal: AbortSignal.timeout(60_000),
    });
    equal(code, 1, stderr.slice(0, 500));
    match(stderr, message);
    ok(stderr.split("\n").length < 30, stderr);
  });
}

test("partials nest 5,000 deep, plainly or under conditions", async () => {
  for (const suffix of ["", " unless title"]) {
    equal(
      await output("a.html", chain(5000, (next) => `[${next}${suffix}]`)),
      "[".repeat(4999) + "end" + "]".repeat(4999),
    );
  }
});

test("partials nest as deep inside a URL, and under -E", async () => {
  const inUrl = {
    ...chain(5000, (next) => `${next} unless title`),
    "static/a.html": '<a href="<== 0.html">',
  };
  equal(await output("a.html", inUrl), '<a href="end">');
  const asTemplate = {
    ...chain(5000, (next) => next),
    "static/a.page.html": "<== 0.html <== title",
  };
  equal(await output("a.page.html", asTemplate, ["-E"]), "end <== title");
});

test("a page just under the limit is built", async () => {
  const page = await output("a.html", {
    "static/a.html": "<== b.html 60000",
    "partials/b.html": "x".repeat(1000),
  });
  equal(page.length, 60_000_000);
});
