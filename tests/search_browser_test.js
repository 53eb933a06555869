import { deepEqual, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { post, posts, site, until } from "./support/site.js";

const page = (element) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Find</title>
  <script type="module" src="/search/search.js"></script><textarea></textarea>${element}`;

const FILES = {
  "static/index.html": '<tino-meta name="url" content="https://example.com/my site/">' +
    '<tino-meta name="tino:search" content="true">',
  "static/search.html": page("<tino-search>Needs JavaScript</tino-search>"),
  "static/deep/box.html": page(
    '<tino-search param="" limit="2" label="Suche" results="{count} Treffer"></tino-search>',
  ),
  "static/blog.page.html": "<h1><== title</h1><== body",
  ...posts(7),
  "content/blog/html.md": post(
    'title: "<img src=x> Crèmes"',
    "Some `<script>alert(1)</script>` crème. 北京大学",
  ),
};

/** Serves an output directory below a path, with a strict policy, and notes what is asked for. */
function serve(directory, base) {
  const requests = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const path = decodeURIComponent(new URL(url).pathname.replace(base, ""));
    if (!path.includes("favicon")) requests.push(path);
    const type = { js: "text/javascript", html: "text/html" }[path.split(".").at(-1)];
    const headers = {
      "content-type": type ?? "application/json",
      "content-security-policy": "default-src 'self'",
      "cache-control": "max-age=600",
    };
    const bytes = await Deno.readFile(`${directory}/${path}`).catch(() => null);
    return new Response(bytes, { status: bytes ? 200 : 404, headers });
  });
  const url = `http://127.0.0.1:${server.addr.port}${base}`;
  return { url, requests, [Symbol.asyncDispose]: () => server.shutdown() };
}

const says = (tab, text) =>
  until(async () => await tab.getByRole("status").textContent() === text, `the status "${text}"`);

browserTest("the search element, under a base path and a strict policy", async (context) => {
  using project = site(FILES);
  await project.build();
  await using host = serve(project.path("public"), "/my%20site/");
  const tab = await context.newPage();
  const errors = [];
  tab.on("pageerror", (error) => errors.push(error));
  tab.on("console", (it) => /Content Security/.test(it.text()) && errors.push(it.text()));
  const field = tab.getByRole("search").getByRole("searchbox", { name: "Search" });
  const links = tab.getByRole("listitem").getByRole("link");
  const hasFocus = (it) => until(() => it.evaluate((node) => node === document.activeElement));
  const { keyboard } = tab;

  await tab.goto(`${host.url}search.html`);
  await tab.locator("textarea").press("/");
  equal(await tab.locator("textarea").inputValue(), "/");
  await tab.locator("textarea").blur();
  await keyboard.press("/");
  await hasFocus(field);
  deepEqual(host.requests, ["search.html", "search/search.js"]);

  await keyboard.type("tex");
  await says(tab, "7 results");
  equal(await links.count(), 5);
  equal(tab.url(), `${host.url}search.html?q=tex`);
  for (const key of ["ArrowDown", "ArrowDown", "ArrowUp"]) await keyboard.press(key);
  await hasFocus(links.first());
  for (const key of [...Array(5).fill("ArrowDown"), "Enter"]) await keyboard.press(key);
  await hasFocus(links.nth(5));
  equal(await tab.getByRole("button").count(), 0);
  await keyboard.type("tz");
  await says(tab, "No results for “textz”");
  await keyboard.press("Escape");
  await says(tab, "");
  equal(tab.url(), `${host.url}search.html`);

  await keyboard.type("creme alert 北京大");
  await keyboard.press("Enter");
  await hasFocus(links.first());
  equal(
    await tab.getByRole("listitem").innerHTML(),
    '<a href="/my%20site/blog/html.html">&lt;img src=x&gt; <mark>Crèmes</mark></a>' +
      "<p>Some &lt;script&gt;<mark>alert</mark>(1)&lt;/script&gt; <mark>crème</mark>. " +
      "<mark>北京大</mark>学</p>",
  );
  await keyboard.press("Enter");
  await tab.waitForURL(`${host.url}blog/html.html`);
  await tab.goBack();
  await says(tab, "1 result");
  equal(await field.inputValue(), "creme alert 北京大");

  // A deploy, with the tab open and a host that lets it cache everything.
  await project.write({ "content/blog/html.md": post("title: New", "crème fraîche") }).build();
  await field.fill("fraiche");
  await until(async () => await links.allTextContents() + "" === "New");
  equal(await tab.locator("li p").textContent(), "crème fraîche");

  await context.setOffline(true);
  await field.fill("text");
  await until(async () => /not available/.test(await tab.getByRole("status").textContent()));
  await context.setOffline(false);
  await field.press("Enter");
  await says(tab, "7 results");
  deepEqual(errors, []);
});

browserTest("search in a beta build, with other words, and from a script", async (context) => {
  using project = site(FILES);
  await project.build(["-B"]);
  await using host = serve(project.path("beta/public"), "/my%20site/beta/");
  const tab = await context.newPage();
  await tab.goto(`${host.url}deep/box.html?q=other`);
  await tab.getByLabel("Suche").fill("text");
  await says(tab, "7 Treffer");
  equal(await tab.getByRole("link").count(), 2);
  match(await tab.getByRole("link").first().getAttribute("href"), /^\/my%20site\/beta\/blog\/p/);
  ok(tab.url().endsWith("?q=other"));
  deepEqual(
    await tab.evaluate(
      async (url) => (await import(url)).search("p3"),
      `${host.url}search/search.js`,
    ),
    [{ url: "/my%20site/beta/blog/p3.html", title: "P3", excerpt: "Text 3." }],
  );
});

browserTest("the shortcut key can be changed, or turned off", async (context) => {
  using project = site({
    ...FILES,
    "static/off.html": page('<tino-search shortcut=""></tino-search>'),
    "static/other.html": page('<tino-search shortcut="s"></tino-search>'),
    "content/blog/mail.md": post("title: An e-mail", "By email."),
  });
  await project.build();
  await using host = serve(project.path("public"), "/my%20site/");
  const tab = await context.newPage();
  const field = tab.getByRole("searchbox");
  async function leadsToField(key) {
    await tab.keyboard.press(key);
    return await field.evaluate((node) => node === document.activeElement);
  }
  await tab.goto(`${host.url}off.html`);
  deepEqual([await field.getAttribute("aria-keyshortcuts"), await leadsToField("/")], [
    null,
    false,
  ]);
  await tab.goto(`${host.url}other.html`);
  equal(await field.getAttribute("aria-keyshortcuts"), "s");
  deepEqual([await leadsToField("/"), await leadsToField("s")], [false, true]);

  for (const query of ["email", "e-mail"]) {
    await tab.goto(`${host.url}off.html?q=${query}`);
    await says(tab, "1 result");
    deepEqual(await tab.locator("mark").allTextContents(), ["e-mail", "email"]);
  }
});
