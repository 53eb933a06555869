import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { live } from "./support/live.js";
import { bareSite, example, filesBelow, site } from "./support/site.js";
import { test } from "./support/test.js";

async function starter() {
  const project = bareSite();
  equal((await project.run(["--init"])).code, 0);
  return project;
}

test("the starter builds and passes --check without a warning", async () => {
  using project = await starter();
  for (const args of [["--check"], []]) {
    const { code, stderr } = await project.run(args);
    deepEqual([code, stderr], [0, ""]);
  }
  match(
    project.outputs().join(" "),
    /404.html .*blog\/index.xml .*blog\/tags\/tino\/page-1.html .*css\/site_[\da-f]{12}.css/,
  );
});

test("every page of the starter and of the example is valid, accessible HTML", async () => {
  // Loaded late, since it reads the environment as it loads.
  const { HtmlValidate } = await import("html-validate");
  const validator = new HtmlValidate({ extends: ["html-validate:standard", "html-validate:a11y"] });
  for (const make of [starter, example]) {
    using project = await make();
    await project.build();
    for (const name of project.outputs().filter((name) => name.endsWith(".html"))) {
      const { results } = await validator.validateString(project.read(name));
      deepEqual(
        results.flatMap(({ messages }) => messages.map(({ message }) => `${name}: ${message}`)),
        [],
      );
    }
  }
});

browserTest(
  "the starter fits a phone, has a dark form, and asks nothing of other sites",
  async (context) => {
    using project = await starter();
    await using server = await live(project);
    const page = await context.newPage();
    const origins = new Set();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    await page.setViewportSize({ width: 320, height: 640 });
    for (const path of ["/", "/blog/", "/blog/writing.html", "/gone"]) {
      await page.goto(server.origin + path);
      equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, path);
    }
    await page.emulateMedia({ colorScheme: "dark" });
    equal(
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      "rgb(24, 23, 22)",
    );
    deepEqual([...origins], [server.origin]);
  },
);

test("--init writes nothing where it would replace a file", async () => {
  using project = bareSite({ "partials/head.html": "mine" });
  const { code, stderr } = await project.run(["--init"]);
  equal(code, 1);
  match(stderr, /partials\/head.html: error: this exists already/);
  deepEqual(project.snapshot("."), { "partials/head.html": "mine" });
});

test("--new writes a draft dated today, in the category's own directory, and never over a post", async () => {
  using project = site({ "content/feed:blog/Taken.markdown": "mine" });
  const env = {
    TZ: "Pacific/Auckland",
    SOURCE_DATE_EPOCH: String(Date.UTC(2024, 2, 4, 20) / 1000),
  };
  equal((await project.run(["--new", "blog/my-post"], env)).code, 0);
  equal(
    project.read("feed:blog/my-post.md", "content"),
    "---\ntitle: My post\ndate: 2024-03-05\ntags: []\ndraft: true\n---\n\n",
  );
  const before = filesBelow(project.root);
  for (
    const [name, code] of [
      ["blog/my-post.md", 1],
      ["blog/taken", 1],
      ["../out", 2],
      ["/abs/x", 2],
      ["blog/", 2],
      ["blog/why?", 2],
    ]
  ) {
    const result = await project.run(["--new", name]);
    equal(result.code, code, name);
    doesNotMatch(result.stderr, /\.ts:/);
  }
  deepEqual(filesBelow(project.root), before);
  ok((await project.build()).site.held.length === 1);
});
