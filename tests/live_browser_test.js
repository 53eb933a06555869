import { deepEqual, equal, match, notEqual } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { live } from "./support/live.js";
import { site } from "./support/site.js";

const FILES = {
  "static/blog.page.html":
    '<!doctype html><link rel="stylesheet" href="/a.css"><== outer.html<== body<== blog:item.html all<div class="tall"></div>',
  "static/a.css": '@import "b.css"; .tall { height: 5000px }',
  "static/b.css": "body { color: rgb(1, 1, 1) }",
  "static/other.html": "other",
  "static/_headers":
    "/*\n  Content-Security-Policy: default-src 'self'\n  Cache-Control: max-age=3600",
  "partials/outer.html": "<== inner.html",
  "partials/inner.html": "inner",
  "partials/item.html": "<p><== title</p>",
  "content/blog/a.md": "first",
};

async function open(context, server, path = "/blog/a.html") {
  const page = await context.newPage();
  await page.goto(server.origin + path);
  // A reload wipes this out.
  await page.evaluate(() => globalThis.loadedOnce = true);
  return page;
}
const shows = (page, text) => page.getByText(text).first().waitFor({ state: "attached" });
const wasReloaded = (page) => page.evaluate(() => !globalThis.loadedOnce);
async function eventually(page, read, expected) {
  for (
    let tries = 0;
    tries < 500 && await page.evaluate(read).catch(() => {}) !== expected;
    tries++
  ) await page.waitForTimeout(20);
  equal(await page.evaluate(read), expected);
}

browserTest(
  "an edited post, a deep partial and a new directory reach the tab, which keeps its place",
  async (context) => {
    using project = site(FILES);
    await using server = await live(project);
    const bystander = await open(context, server, "/other.html");
    const page = await open(context, server);
    await page.evaluate(() => scrollTo(0, 1234));
    for (
      const [path, text] of [["content/blog/a.md", "edited"], ["partials/inner.html", "deeper"], [
        "content/blog/new/index.md",
        "# Arrived",
      ]]
    ) {
      project.write({ [path]: text });
      await shows(page, text.replace("# ", ""));
      await page.waitForLoadState("load");
      await eventually(page, () => scrollY, 1234);
    }
    equal(await wasReloaded(bystander), false);
  },
);

for (const flags of [[], ["-b", ""]]) {
  browserTest(
    `a CSS edit applies without a reload, with busting ${flags.length ? "off" : "on"}`,
    async (context) => {
      using project = site(FILES);
      await using server = await live(project, flags);
      const page = await open(context, server);
      const before = await page.getAttribute("link", "href");
      for (const n of [2, 3]) {
        project.write({ "static/b.css": `body { color: rgb(${n}, 1, 1) }` });
        await eventually(page, () => getComputedStyle(document.body).color, `rgb(${n}, 1, 1)`);
        await eventually(page, () => document.querySelectorAll("link").length, 1);
      }
      notEqual(await page.getAttribute("link", "href"), before);
      equal(await wasReloaded(page), false);
    },
  );
}

browserTest(
  "an error shows as an escaped overlay on the last good page, and the fix clears it",
  async (context) => {
    using project = site(FILES);
    await using server = await live(project);
    const page = await open(context, server);
    project.write({ "partials/inner.html": '\n<img src="x"> <== gone.html' });
    const overlay = page.getByRole("dialog");
    match(
      await overlay.innerText(),
      /partials\/inner.html:2:15[^]*"gone.html"[^]*<img src="x">[^]*included from partials\/outer.html:1:1/,
    );
    deepEqual([await page.locator("img").count(), await page.getByText("first").count()], [0, 1]);
    project.write({ "partials/inner.html": "inner" });
    await overlay.waitFor({ state: "detached" });
    equal(await wasReloaded(page), false);
  },
);

browserTest(
  "a tab opened while the first build is broken gets its page once that is fixed",
  async (context) => {
    using project = site({ ...FILES, "partials/inner.html": "<== gone.html" });
    await using server = await live(project);
    const page = await open(context, server);
    await page.getByRole("dialog").waitFor();
    project.write({ "partials/inner.html": "mended" });
    await shows(page, "mended");
  },
);

browserTest(
  "eight tabs all reload, and catch up after a restart of the server",
  async (context) => {
    using project = site(FILES);
    await using server = await live(project);
    const pages = await Promise.all(Array.from({ length: 8 }, () => open(context, server)));
    const allShow = (text) => Promise.all(pages.map((page) => shows(page, text)));
    project.write({ "content/blog/a.md": "eightfold" });
    await allShow("eightfold");
    equal(await server.stop(), 0);
    project.write({ "content/blog/a.md": "while away" });
    await using _restarted = await live(project, ["-p", String(server.port)]);
    await allShow("while away");
    project.write({ "content/blog/a.md": "and after" });
    await allShow("and after");
  },
);

browserTest("a page reloads under any policy, which still blocks what it did", async (context) => {
  const policies = {
    none: "default-src 'none'",
    strict: "script-src 'nonce-abc' 'strict-dynamic'; connect-src 'none'",
    sandbox: "sandbox",
    two: "script-src 'none', default-src 'none'",
    inline: "default-src 'unsafe-inline'",
  };
  const body = '<== inner.html<script>self.inline = true</script><script src="/own.js"></script>';
  const metas = {
    meta: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`,
    escaped: "<META content='default-src &#39;none&#39;' http-equiv=content-security-policy>",
  };
  const names = Object.keys({ ...policies, ...metas });
  using project = site({
    ...Object.fromEntries(names.map((name) => [`static/${name}.html`, (metas[name] ?? "") + body])),
    "static/_headers": Object.entries(policies)
      .map(([name, policy]) => `/${name}\n  Content-Security-Policy: ${policy}`).join("\n"),
    "static/own.js": "self.own = true",
    "partials/inner.html": "before",
  });
  await using server = await live(project);
  const pages = await Promise.all(names.map((name) => open(context, server, `/${name}`)));
  project.write({ "partials/inner.html": "after" });
  for (const [index, page] of pages.entries()) {
    await shows(page, "after");
    await page.waitForLoadState("load");
    const ran = await page.evaluate(() => [!!self.inline, !!self.own]);
    deepEqual(ran, [names[index] === "inline", false], names[index]);
  }
});
