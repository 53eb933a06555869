import { readStarter } from "../src/cli/init.ts";
import { importSite } from "../src/importer/import_site.ts";
import { deepEqual, doesNotMatch, equal, match, notEqual, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { besideOldSite, SVG } from "./support/old_site.js";
import { test } from "./support/test.js";

const HOST = "https://kitchen.example";
const DISHES = ["soup", "bread", "salad", "stew"];
const CSS = "body { color: #111; }\n";

/** A published blog. Each part is the same on all pages, or a function of the page's name. */
function blog({ head = "", top = "", body = "", end = "", css = CSS, base = "/", files = {} }) {
  const at = (part, name) => typeof part === "function" ? part(name) : part;
  const page = (name, url, main) =>
    `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>${name} | Kitchen</title>
    <link rel="canonical" href="${HOST}${base}${url}">
    <link rel="stylesheet" href="${base}site.css">${at(head, name)}</head>
    <body><header><a href="${base}">Kitchen</a>${at(top, name)}</header><main>${main}</main>
    <footer>Made at home</footer>${at(end, name)}</body></html>`;
  const time = (index) => `<time datetime="2024-03-0${index + 1}">2024-03-0${index + 1}</time>`;
  const posts = DISHES.map((name, index) => [
    `posts/${name}/index.html`,
    page(
      `Good ${name}`,
      `posts/${name}/`,
      `<article><h1>Good ${name}</h1>${time(index)}<div class="text">
      <p>${`This is how ${name} is made, and ${name} takes its time. `.repeat(8)}</p>
      ${at(body, name)}<p>That is all there is to ${name}.</p></div></article>`,
    ),
  ]);
  const entries = DISHES.map((name, index) =>
    `<li><a href="${base}posts/${name}/">Good ${name}</a> ${time(index)}</li>`
  );
  const home = page("Home", "", `<ul>${entries.reverse().join("")}</ul>`);
  return { ...Object.fromEntries(posts), "index.html": home, "site.css": css, ...files };
}

/** Imports a blog with its look. The project must build without a warning. */
async function withLook(parts, newPost) {
  const project = besideOldSite(blog(parts));
  const { root, outside } = project;
  const result = await importSite({
    from: `${outside}/old`,
    to: root,
    root,
    keepLook: true,
    starter: readStarter(),
    now: Date.now(),
  });
  if (newPost) {
    const head = "---\ntitle: New\ndate: 2024-04-01\n---\n";
    project.write({ "content/posts/new.md": head + newPost });
  }
  equal((await project.attempt(["-b", "_v"])).stderr, "");
  const report = JSON.stringify(result);
  return Object.assign(project, { report, post: project.read("posts/soup/index.html") });
}

/** Opens a page of the built project. No request leaves the browser. */
async function open(context, project, url) {
  await context.route("**/*", (route) => {
    const { origin, pathname } = new URL(route.request().url());
    const output = pathname.slice(1).replace(/(?<=^|\/)$/, "index.html");
    if (origin !== HOST || !project.outputs().includes(output)) return route.abort();
    return route.fulfill({ path: project.path(`public/${output}`) });
  });
  const page = await context.newPage();
  await page.goto(HOST + url);
  const style = (selector, name, pseudo) =>
    page.locator(selector).first().evaluate(
      (element, [name, pseudo]) => getComputedStyle(element, pseudo).getPropertyValue(name),
      [name, pseudo],
    );
  return Object.assign(page, { style });
}

const RED = "rgb(255, 0, 0)";
const BLUE = "rgb(0, 0, 255)";
const GREEN = "rgb(0, 128, 0)";
const FENCE = '```js\nconst a = "b"; // c\n```\n';
const spans = (attribute, [keyword, string, comment]) =>
  `<span ${attribute}="${keyword}">const</span> a = <span ${attribute}="${string}">"b"</span>; ` +
  `<span ${attribute}="${comment}">// c</span>`;
const ROUGE = `<div class="language-js highlighter-rouge"><div class="highlight"><pre><code>${
  spans("class", ["k", "s2", "c1"])
}</code></pre></div></div>`;

const HIGHLIGHTERS = {
  "Rouge": {
    body: ROUGE,
    css: `.highlight { background: green } .highlight .k { color: red }
      body.dark .highlight .k { color: blue }`,
  },
  "highlight.js in a table": {
    body: `<figure class="highlight js"><table><tr><td class="gutter"><pre>1</pre></td>
      <td class="code"><pre>${spans("class", ["keyword", "string", "comment"])}</pre></td>
      </tr></table></figure>`,
    css: `main pre { background: white } figure.highlight { background: green;
      pre { background: none } .keyword { color: red } } .dark figure .keyword { color: blue }`,
  },
  "highlight.js in the browser": {
    body: '<pre><code class="language-js">const a = "b"; // c</code></pre>',
    css: `pre { background: green } .hljs-keyword { color: red } .hljs-string { color: gray }
      .dark .hljs-keyword { color: blue }`,
  },
  "a highlighter that links to its sheet from the body": {
    body: `<div class="highlight"><link rel="stylesheet" href="/code.css">${ROUGE}</div>`,
    files: {
      "code.css": `:root { --ground: green } .highlight { background: var(--ground) }
        .highlight .k { color: red } .dark .highlight .k { color: blue }`,
    },
  },
  "Shiki": {
    body: `<pre class="shiki" data-language="js" style="background-color:green"><code>${
      spans("style", ["color:#f00;--shiki-dark:#00f", "color:#111", "color:#222"])
    }</code></pre>`,
    css: ".dark .shiki span { color: var(--shiki-dark) !important }",
  },
};

for (const [name, parts] of Object.entries(HIGHLIGHTERS)) {
  browserTest(`a new post's code has the colours of ${name}, light and dark`, async (context) => {
    const page = await open(context, await withLook(parts, FENCE), "/posts/new/");
    equal(await page.style("pre", "background-color"), GREEN);
    equal(await page.style(".token.keyword", "color"), RED);
    await page.evaluate(() => document.body.classList.add("dark"));
    equal(await page.style(".token.keyword", "color"), BLUE);
  });
}

test("a new post's lines are numbered if the old ones were", async () => {
  const project = await withLook(HIGHLIGHTERS["highlight.js in a table"], FENCE);
  match(project.read("posts/new/index.html"), /data-line="1"/);
});

browserTest("code gets plain colours if the old ones were on another host", async (context) => {
  const project = await withLook({ body: ROUGE, css: "span { color: red }" });
  match(project.report, /colours of code are in no style sheet/);
  const page = await open(context, project, "/posts/soup/");
  notEqual(await page.style(".token.keyword", "color"), await page.style(".token.string", "color"));
});

browserTest("colours of code follow a sheet that is switched on and off", async (context) => {
  const project = await withLook({
    body: ROUGE,
    css: ".highlight .k { color: red }",
    head: '<link rel="stylesheet" href="/dark.css" media="(prefers-color-scheme: dark)">',
    files: { "dark.css": ".highlight .k { color: blue }" },
  });
  const page = await open(context, project, "/posts/soup/");
  equal(await page.style(".token.keyword", "color"), RED);
  await page.evaluate(() => document.querySelector("[media]").media = "all");
  equal(await page.style(".token.keyword", "color"), BLUE);
});

browserTest("footnotes, callouts, tables and headings keep their look", async (context) => {
  const project = await withLook(
    {
      body: (name) =>
        `<h2 id="how">How<a class="anchor" href="#how">¶</a></h2>
        <p>Salt the ${name}.<sup><a class="mark" id="fnref1" href="#fn1">1</a></sup></p>
        <div class="admonition tip"><p class="admonition-title">Tip</p><p>Taste it.</p></div>
        <table class="grid"><thead><tr><th>A</th></tr></thead><tr><td>1</td></tr><tr><td>2</td></tr></table>
        <div class="footnotes"><ol class="notes"><li id="fn1"><p>A pinch.</p></li></ol></div>`,
      css: `.anchor { display: none } .mark { color: red } .notes { color: blue }
        .admonition { padding: 7px } .admonition.tip { color: green } .admonition.danger { color: red }
        .admonition-title { color: blue } .grid tr:nth-child(even) { color: red }`,
    },
    "## Why\n\nSo.[^a]\n\n> [!tip]\n> A\n\n> [!danger]\n> B\n\n| A |\n| - |\n| 1 |\n| 2 |\n\n[^a]: C",
  );
  const page = await open(context, project, "/posts/new/");
  ok(await page.getByText("Why").isVisible());
  equal(await page.style("[data-footnote-ref]", "color"), RED);
  equal(await page.style("[data-footnotes] li", "color"), BLUE);
  equal(await page.style("#footnote-label", "width"), "1px");
  equal(await page.style(".markdown-alert-tip", "color"), GREEN);
  equal(await page.style(".markdown-alert-danger", "color"), RED);
  equal(await page.style(".markdown-alert-danger", "padding-top"), "7px");
  equal(await page.style(".markdown-alert-title", "color"), BLUE);
  equal(await page.style("tbody tr:last-child", "color"), RED);
  equal(await page.style("tbody tr", "color"), "rgb(0, 0, 0)");
});

browserTest(
  "the contents keep their look, and the classes that a script seeks",
  async (context) => {
    const ids = (name) => [`buy-${name}`, `cook-${name}`];
    const item = (id) => `<li class="toc-item"><a class="toc-link" href="#${id}">${id}</a></li>`;
    const project = await withLook({
      top: (name) =>
        name === "Home"
          ? ""
          : `<nav id="contents"><ol>${ids(name.slice(5)).map(item).join("")}</ol></nav>`,
      body: (name) => ids(name).map((id) => `<h2 id="${id}">${id}</h2><p>Do so.</p>`).join(""),
      end: '<script>document.querySelector(".toc-link")?.classList.add("on")</script>',
      css: "#contents ol { padding: 3px } .toc-link { color: red } .toc-link.on { color: blue }",
    }, "## One\n\nA\n\n## Two\n\nB");
    const page = await open(context, project, "/posts/new/");
    equal(await page.style("#contents ul", "padding-left"), "3px");
    equal(await page.style('#contents [href="#one"]', "color"), BLUE);
    equal(await page.style('#contents [href="#two"]', "color"), RED);
  },
);

test("old sheets work under a base path, less their hashes, queries and missing files", async () => {
  const project = await withLook({
    base: "/food/",
    head: `<link rel="stylesheet" href="${HOST}/food/more.css?v=3" integrity="sha256-a" crossorigin>
      <link rel="stylesheet" href="/food/gone.css">`,
    files: {
      "dot.svg": SVG,
      "more.css": `p { background: url(${HOST}/food/dot.svg) } }
        @font-face { font-family: A; src: url(a.eot), url("dot.svg") } b { color: red`,
    },
  });
  match(project.post, /<link rel="stylesheet" href="..\/..\/more_v\.css">/);
  doesNotMatch(project.post, /gone\.css/);
  equal(
    project.read("more_v.css"),
    'p{background:url(/food/dot.svg)}@font-face{font-family:A;src:url("dot.svg")}b{color:red}',
  );
  match(project.report, /does without: \/gone\.css, \/a\.eot/);
});

test("styles that each page held for itself become one file", async () => {
  const project = await withLook({
    head: (name) =>
      `<style data-styled="${name}">.all{color:red}.${name.slice(-4).trim()}{top:0}</style>`,
  });
  doesNotMatch(project.post, /<style/);
  match(project.post, /css\/styles_v\.css/);
  const rules = project.read("css/styles_v.css").match(/\.\w+/g).sort();
  deepEqual(rules, [".Home", ".alad", ".all", ".read", ".soup", ".stew"]);
});

test("plain scripts stay, and the report names those on other hosts", async () => {
  const project = await withLook({
    end: `<script src="/menu.js"></script><script src="https://stats.example/count.js"></script>
      <script src="/js/pjax.min.js"></script><script>new Pjax({})</script>
      <script>navigator.serviceWorker.register("/sw.js")</script>`,
    files: {
      "menu.js": "let open;",
      "js/pjax.min.js": "function Pjax() {}",
      "sw.js": 'addEventListener("fetch", (e) => e.respondWith(caches.match(e.request)));',
    },
  });
  const scripts = project.post.match(/<script(?! type="application)[^>]*>/g);
  deepEqual(scripts, [
    '<script src="../../menu_v.js">',
    '<script src="https://stats.example/count.js">',
  ]);
  match(project.report, /other hosts: stats\.example\/count\.js/);
  match(project.report, /pjax\.min\.js/);
  match(project.read("sw.js"), /unregister/);
});

browserTest("a visitor who has the old service worker gets the new site", async (context) => {
  const worker =
    `addEventListener("install", (e) => e.waitUntil(caches.open("a").then((c) => c.add("/"))));
    addEventListener("fetch", (e) => e.respondWith(caches.match(e.request)));`;
  const project = await withLook({ files: { "sw.js": worker } });
  let files = { "/": "<p>Old</p>", "/sw.js": worker };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    return new Response(files[new URL(url).pathname], { headers: { "content-type": type } });
  });
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  await page.evaluate(() =>
    navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready)
  );
  files = { "/": project.read("index.html"), "/sw.js": project.read("sw.js") };
  await page.reload();
  await page.getByText("Good soup").waitFor();
  equal(
    await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length),
    0,
  );
  await context.close();
});

test("a library stays if a script with other jobs calls it", async () => {
  const project = await withLook({
    end: '<script src="/fuse.js"></script><script src="/theme.js"></script>',
    files: { "fuse.js": "class Fuse {}", "theme.js": `new Fuse([]);${"openMenu();".repeat(400)}` },
  });
  match(project.post, /fuse_v\.js[^]*theme_v\.js/);
});

test("a service worker that stores nothing stays, with the files that it supplies", async () => {
  const project = await withLook({
    end:
      '<script src="/cdn/a.js"></script><script>navigator.serviceWorker.register("/sw.js")</script>',
    files: { "sw.js": "onfetch = (event) => event.respondWith(fetch(mirrorOf(event.request)));" },
  });
  match(project.post, /cdn\/a\.js[^]*serviceWorker\.register/);
  match(project.read("sw.js"), /mirrorOf/);
});

browserTest("without its framework, a page shows all and its buttons work", async (context) => {
  const project = await withLook({
    css: ".text { opacity: 0 } nav { display: none } .dark body { color: blue }",
    top: `<div class="preloader"></div><b style="opacity:0;transform:scale(0)">Hello</b>
      <img class="lazy" alt="" data-src="/dot.svg"><nav><a href="/posts/stew/">Best</a></nav>
      <button aria-label="Toggle menu">=</button><button aria-label="Toggle dark mode">o</button>`,
    end: (name) =>
      `<script id="__NEXT_DATA__" type="application/json">{"title":"${name}"}</script>
      <script src="/_next/app.js"></script>`,
    files: { "_next/app.js": "document.body.textContent = 'Old';", "dot.svg": SVG },
  });
  doesNotMatch(project.post, /_next|NEXT_DATA|preloader/);
  const page = await open(context, project, "/posts/soup/");
  deepEqual([await page.style(".text", "opacity"), await page.style("b", "opacity")], ["1", "1"]);
  equal(await page.$eval("header img", (image) => image.src), `${HOST}/dot.svg`);
  await page.getByLabel("Toggle dark mode").click();
  await page.reload();
  equal(await page.style("body", "color"), BLUE);
  await page.getByLabel("Toggle menu").click();
  await page.getByRole("link", { name: "Best" }).click();
  await page.waitForURL("**/posts/stew/");
});

browserTest("the old search box leads to the new search", async (context) => {
  const project = await withLook({
    top: '<div class="search"><input id="words"></div><button id="open-search">Find</button>',
    end: '<script src="/js/lunr.js"></script><script src="/theme.js"></script>',
    files: {
      "js/lunr.js": "function lunr() {}",
      "theme.js": `function search(event) { event.preventDefault(); }
        document.querySelector("#words").onkeydown = search;
        document.querySelector("#open-search").onclick = search;`,
    },
  });
  doesNotMatch(project.post, /lunr/);
  const page = await open(context, project, "/posts/soup/");
  await page.click("#open-search");
  await page.waitForURL("**/search/*");
  await page.fill("#words", "salad");
  await page.press("#words", "Enter");
  await page.waitForURL("**/search/?q=salad");
  equal(await page.textContent("tino-search li a"), "Good salad");
});

const MATHJAX = '<script src="https://cdn.example/mathjax/tex-chtml.js"></script>';
const FORMULA = String.raw`<p>It takes \(t^2\) hours.</p>`;

test("tino typesets maths in place of the old script", async () => {
  const { post } = await withLook({ head: MATHJAX, body: FORMULA });
  match(post, /<math/);
  doesNotMatch(post, /mathjax|t\^2/);
});

test("MathJax goes although a script that stays knows of KaTeX", async () => {
  const { post } = await withLook({
    head: `${MATHJAX}<script src="/theme.js"></script>`,
    body: FORMULA,
    files: { "theme.js": `window.katex?.x && katex.render();${"openMenu();".repeat(400)}` },
  });
  match(post, /theme_v\.js/);
  doesNotMatch(post, /mathjax/);
});

test("posts define the macros that the old script had", async () => {
  const macros = String.raw`{ R: "\\mathbb{R}", within: ["#1 \\subset \\R", 1], unused: "u" }`;
  const project = await withLook({
    head: `<script>MathJax = { tex: { macros: ${macros} } };</script>${MATHJAX}`,
    body: String.raw`<p>Let \(\within{t}\) be the time.</p>`,
  });
  match(project.post, /<math alttext="t ⊂ ℝ"/);
  doesNotMatch(project.post, /mathjax|unused/i);
});
