// Importing from a site's published pages, alone or beside its sources.
import { diagnosticsOf } from "../src/base/diagnostics.ts";
import { readStarter } from "../src/cli/init.ts";
import { formatDiagnostics } from "../src/cli/report.ts";
import { importSite } from "../src/importer/import_site.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { item, wxr } from "./support/exports.js";
import { besideOldSite, SVG } from "./support/old_site.js";
import { filesBelow, post } from "./support/site.js";
import { test } from "./support/test.js";

/** A paragraph whose words no other has. */
const prose = (word) =>
  `The ${word} is first washed, then the ${word} is cut, and after an hour the ${word} is ready, ` +
  `though some cooks leave the ${word} out overnight, since they say that ${word} needs rest.`;

const POSTS = ["leek", "rye", "plum", "kale", "fig"].map((name, at) => ({
  name,
  title: `On ${name}`,
  day: `2024-03-0${5 - at}`,
  url: `/2024/${name}-${at}/`,
  tags: at % 2 ? ["Baking"] : ["Slow Food"],
  html: `<p>${prose(name)}</p>`,
}));

const refresh = (url) => `<!doctype html><meta http-equiv="refresh" content="0; url=${url}">`;

/** The files of a published blog, with two posts to a page. */
function published({ posts = POSTS, base = "", origin = "https://cook.test", more = {} } = {}) {
  const tagUrl = (tag) => `/tags/${tag.toLowerCase().replace(" ", "-")}/`;
  const page = (url, title, main, head = "") => [
    `${url.slice(1)}index.html`,
    `<!doctype html><html lang="en"><head><title>${title} | Kitchen</title>${head}
    <link rel="canonical" href="${origin}${base}${url}">
    <link rel="stylesheet" href="${base}/site.css"></head><body>
    <nav><a href="${base}/">Kitchen</a> <a href="${base}/about/">About me</a></nav>
    <main>${main}</main><div class="side"><ul><li><a href="${base}${posts[0].url}">${
      posts[0].title
    }</a></ul></div>
    <footer><p>Cooked with care.</p></footer></body></html>`,
  ];
  const list = (url, title, some, rest = "") =>
    page(
      url,
      title,
      rest +
        some.map((it) =>
          `<div class="card"><h2><a href="${base}${it.url}">${it.title}</a></h2><p>${it.day}</p></div>`
        ).join(""),
    );
  const article = ({ url, title, day, tags, html, head }) =>
    page(
      url,
      title,
      `<article><h1>${title}</h1><p class="date">${day}</p>
      <div class="text">${html}</div>
      <ul>${tags.map((it) => `<li><a href="${base}${tagUrl(it)}">#${it}</a>`)}</ul>
      </article>`,
      head,
    );
  const listed = posts.filter((it) => !it.isHidden);
  const entries = listed.map(({ url, title, name }) =>
    `<item><title>${title}</title><link>${origin}${base}${url}</link><guid>urn:${name}</guid></item>`
  );
  return {
    ...Object.fromEntries([
      ...posts.map(article),
      list(
        "/",
        "Home",
        listed.slice(0, 2),
        `<p>Welcome to a small blog about what we have been eating through the long northern winter.</p><a href="page/2/">Older</a>`,
      ),
      list("/page/2/", "Home", listed.slice(2, 4), '<a href="../3/">Older</a>'),
      list("/page/3/", "Home", listed.slice(4)),
      ...["Baking", "Slow Food"].map((tag) =>
        list(tagUrl(tag), tag, listed.filter((it) => it.tags.includes(tag)))
      ),
      page(
        "/about/",
        "About me",
        `<article><h1>About me</h1><div class="text"><p>${prose("cook")}</p></div></article>`,
      ),
    ]),
    "feed.xml": `<rss><channel><title>Kitchen</title>${entries.join("")}</channel></rss>`,
    "site.css": "body { background: url(paper.svg) }",
    "paper.svg": SVG,
    ...more,
  };
}

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

/** The posts, with other fields for some of them by name. */
const postsWith = (changes) => POSTS.map((it) => ({ ...it, ...changes[it.name] }));

/** The sources of the posts, in a folder. */
function sources(folder, nameOf = (it) => it.name) {
  return Object.fromEntries(POSTS.map((it) => [
    `${folder}/${nameOf(it)}.md`,
    post(`title: ${it.title}\ndate: ${it.day}`, `${prose(it.name)}\n`),
  ]));
}

const jekyll = (more) => ({
  "_config.yml": "title: Kitchen\nurl: https://cook.test\n",
  ...sources("_posts", (it) => `${it.day}-${it.name}`),
  ...more,
});

function requestFor({ root }, from, built) {
  return { from, built, to: root, root, starter: readStarter(), now: Date.now() };
}

/** Imports and builds. `from` and `built` are addresses, or paths below the old site's folder. */
async function imported(files, { from = "", built } = {}) {
  const project = besideOldSite(files);
  const typed = (path) => path.startsWith("http") ? path : `${project.outside}/old/${path}`;
  const result = await importSite(requestFor(project, typed(from), built && typed(built)));
  await project.build(["--set", "image-widths="]);
  const source = (name) => {
    const path = filesBelow(project.path("content")).find((it) => it.endsWith(name));
    return Deno.readTextFileSync(project.path(`content/${path}`));
  };
  const findings = result.findings.map((it) => `${it.blocksDeploy ? "FIRST " : ""}${it.text}\n`);
  return Object.assign(project, {
    result,
    source,
    report: findings.join("") + formatDiagnostics(result.diagnostics),
  });
}

function keepsSecrets(project) {
  deepEqual(project.outputs().filter((it) => /secret/i.test(it + project.read(it))), []);
}

test("a folder of pages becomes posts, lists and a feed that take in a new post", async () => {
  const head =
    '<meta name="description" content="A winter dish."><meta property="og:image" content="https://cook.test/paper.svg">';
  const demo = "<!doctype html><title>Demo</title><canvas></canvas><p>Drag the pot.</p>";
  const project = await imported(published({
    posts: [
      ...postsWith({
        leek: {
          head,
          html: `<p>${prose("leek")}</p><p>See <a href="../rye-1/"><b>rye</b></a>.</p>`,
        },
      }),
      {
        ...POSTS[0],
        name: "nut",
        title: "On nut",
        url: "/2024/nut/",
        html: `<p>${prose("nut")}</p>`,
        isHidden: true,
      },
    ],
    more: {
      "demo/index.html": demo,
      "feed.json": '{"version": "https://jsonfeed.org/version/1.1", "items": []}',
      "old-leek.html": refresh("/2024/leek-0/"),
      "page/1/index.html": refresh("/"),
      "shop/index.html": refresh("https://shop.test/"),
    },
  }));
  equal(
    project.source("2024-03-05-leek-0.md"),
    post(
      'title: On leek\ntags: [Slow Food]\naliases: ["/old-leek.html"]\n' +
        "description: A winter dish.\nimage: /paper.svg\nguid: urn:leek",
      `${prose("leek")}\n\nSee [**rye**](/2024/rye-1/).\n`,
    ),
  );
  match(project.source("nut.md"), /^unlisted: true$/m);
  equal(project.source("about.md"), post("title: About me", `${prose("cook")}\n`));
  match(project.read("index.html"), /Welcome to a small blog/);
  match(project.read("demo/index.html"), /<canvas><\/canvas>/);
  match(project.read("shop/index.html"), /url=https:\/\/shop.test\//);
  match(project.read("feed.xml"), /<guid[^>]*>urn:rye</);
  match(project.report, /^20 of the 20 URLs of the published site work$/m);
  match(project.report, /^7 of 7 posts and pages have all the words/m);
  doesNotMatch(project.report, /FIRST/);

  project.write({ "content/blog/new.md": post("title: Newest\ndate: 2024-04-01\ntags: [Baking]") });
  await project.build();
  for (const output of ["index.html", "tags/baking/index.html", "feed.xml", "feed.json"]) {
    match(project.read(output), /Newest/);
  }
  match(project.read("page/2/index.html"), /On rye[^]*On plum/);
});

test("a base path is found in the pages, and is not doubled in links", async () => {
  const html = `<p>${
    prose("leek")
  }</p><p><img src="/notes/paper.svg" alt="Paper"> <a href="/other/">Other</a></p>`;
  const project = await imported(
    published({ base: "/notes", posts: postsWith({ leek: { html } }) }),
  );
  const page = project.read("2024/leek-0/index.html");
  match(page, /rel="canonical" href="https:\/\/cook.test\/notes\/2024\/leek-0\/"/);
  match(page, /src="\/notes\/paper.svg"/);
  match(page, /href="https:\/\/cook.test\/other\/"/);
});

test("sources of an unknown generator take the URLs of their pages, or are drafts", async () => {
  const { "writing/fig.md": _lost, ...rest } = sources("writing");
  const project = await imported({
    ...within("source", {
      ...rest,
      "writing/rye.md": post("title: A title since changed", `${prose("rye")}\n`),
      "writing/unsent.md": post("title: On leek", `${prose("SECRET")}\n`),
      "notes.txt": "SECRET",
    }),
    ...within("pages", published()),
  }, { from: "source", built: "pages" });
  match(project.read("2024/leek-0/index.html"), /The leek is first washed/);
  match(project.read("2024/rye-1/index.html"), /<h1>A title since changed<\/h1>/);
  match(project.source("rye.md"), /^date: 2024-03-04$/m);
  match(project.source("unsent.md"), /^draft: true$/m);
  match(project.report, /Now drafts.*writing\/unsent.md/);
  match(project.report, /Converted from their pages.*\/2024\/fig-4\//);
  keepsSecrets(project);
});

test("a known generator's rules publish a newer post, but never a text that was locked", async () => {
  const locked = {
    html: "<p>This post is locked. Type the password to read all of it here and now.</p>",
  };
  const project = await imported(
    jekyll({
      "_posts/2024-04-01-newer.md": post("title: Newer", prose("pear")),
      "_posts/2024-03-04-rye.md": post("title: On rye\npermalink: /2024/rye-1/", prose("SECRET")),
      "_posts/2024-03-03-plum.md": post(
        "title: On plum\npublished: false",
        `${prose("plum")}\n\n${prose("SECRET")}`,
      ),
      ...within("_site", published({ posts: postsWith({ rye: locked }) })),
    }),
    { built: "_site" },
  );
  match(project.read("2024/04/01/newer.html"), /The pear/);
  match(project.read("2024/rye-1/index.html"), /This post is locked/);
  match(project.read("2024/plum-2/index.html"), /The plum/);
  keepsSecrets(project);
});

test("a post takes from its page only what it lacks, and keeps what was changed since", async () => {
  const mark = '<sup><a href="#fn1" id="r1">1</a></sup>';
  const html = `<p>${prose("leek")}</p><figure><img src="/chart.svg" alt="Chart"></figure>
    <h2>Method</h2><p>It serves four hungry guests${mark} at any table [2].</p><p>${
    prose("pot")
  }</p>
    <div class="footnotes"><ol><li id="fn1">Or two cooks. <a href="#r1">↩</a></li></ol></div>`;
  const body = (chart, serves) =>
    [
      prose("leek"),
      chart,
      "Method\n------",
      `It serves ${serves}.`,
      prose("*pot*"),
      "[^n]: Or two cooks.",
      "[2]: https://pots.test/\n",
    ].join("\n\n");
  const leek = body("{% chart leeks %}", "{% servings %} guests[^n] at any table");
  const pages = published({ posts: postsWith({ leek: { html } }), more: { "chart.svg": SVG } });
  const files = jekyll({
    "_posts/2024-03-05-leek.md": post("title: On leek", leek),
    "_posts/2024-03-04-rye.md": post("title: On rye", prose("rye").replace("overnight", "briefly")),
    ...within("_site", pages),
  });
  const project = await imported(files, { built: "_site" });
  equal(
    project.source("leek.md").replace(/^---\n[^]*?\n---\n/, ""),
    body("![Chart](/chart.svg)", "four hungry guests[^n] at any table [2\\]"),
  );
  match(project.source("rye.md"), /briefly/);
  match(project.report, /^5 of 6 posts and pages have all/m);
  match(
    project.report,
    /rye.md: warning: of its old page, it lacks 1 word \("overnight"\)\n.*may be newer/,
  );
  doesNotMatch(project.report, /leek.md:\d+|finish this partial/);
  deepEqual(filesBelow(project.path("partials")).filter((name) => /chart|servings/.test(name)), []);
});

test("assets are named by the time only if a hashed name could clash with a copy", async () => {
  const styleFor = async (name) => {
    const project = await imported(published({ more: { [name]: "p { margin: 0 }" } }));
    return /bust-style" content="(\w+)/.exec(project.read("index.html", "static"))[1];
  };
  equal(await styleFor("site_0123456789ab.css"), "time");
  equal(await styleFor("other_0123456789ab.css"), "hash");
});

test("a lost caption is noticed although the text has the same words", async () => {
  const html = `<p>${prose("leek")}</p><p>First washed</p>`;
  const pages = within("_site", published({ posts: postsWith({ leek: { html } }) }));
  const project = await imported(jekyll(pages), { built: "_site" });
  match(project.source("leek.md"), /needs rest\.\n\nFirst washed\n$/);
});

test("a picture that was embedded in a page becomes a file", async () => {
  const bytes = `GIF89a\x01\0\x01\0${"\0".repeat(600)}`;
  const html = `<p>${prose("leek")}</p><p><img src="data:image/gif;base64,${btoa(bytes)}"></p>`;
  const project = await imported(published({ posts: postsWith({ leek: { html } }) }));
  const [, path] = /!\[\]\(\/(images\/embedded\/\w+\.gif)\)/.exec(project.source("leek-0.md"));
  equal(project.read(path), bytes);
  match(project.report, /^6 of 6 posts and pages have all/m);
});

test("an export takes its URLs and files from the pages too", async () => {
  const items = POSTS.map(({ name, title, html }, at) =>
    item(at + 1, name, { title, content: html })
  );
  const project = await imported({ "export.xml": wxr(items), ...within("pages", published()) }, {
    from: "export.xml",
    built: "pages",
  });
  match(project.read("2024/kale-3/index.html"), /The kale/);
  equal(project.result.posts, 5);
  match(project.report, /^14 of the 14 URLs/m);
});

test("pages without metadata, in another language and with stray bytes, are read", async () => {
  const days = ["3. März 2024", "9. Mai 2024", "1. Oktober 2024"];
  const page = (title, main) =>
    `<html lang="de"><title>${title}</title><table><tr><td><a href="index.html">Start</a>
    <td><h1>${title}</h1>${main}</table>`;
  const project = await imported({
    "index.html": page(
      "Küche",
      `<ul>${
        days.map((day, at) => `<li>${day}: <a href="${POSTS[at].name}.html">${POSTS[at].title}</a>`)
          .join("")
      }</ul>`,
    ),
    ...Object.fromEntries(
      POSTS.slice(0, 3).map((
        { name, title, html },
      ) => [`${name}.html`, page(title, `${html}\0${html}`)]),
    ),
  });
  equal(
    project.source("2024-10-01-plum.md"),
    post("title: On plum", `${prose("plum")}\n\n${prose("plum")}\n`),
  );
  match(project.report, /FIRST Give the site's address/);
});

test("a site that a script draws is not called ready", async () => {
  const page = '<!doctype html><div id="app"></div><script src="app.js"></script>';
  const { report } = await imported({ "index.html": page, "app.js": "draw();" });
  match(report, /^FIRST No post or page was found/m);
});

/** Serves files on this computer, as a static host does, and notes the paths asked for. */
function host(filesFor, answer = () => undefined) {
  const asked = [];
  const types = {
    html: "text/html",
    xml: "application/xml",
    css: "text/css",
    svg: "image/svg+xml",
  };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    asked.push(pathname);
    const path = pathname.slice(1).replace(/(?<=^|\/)$/, "index.html");
    const text = filesFor(address)[path];
    const headers = { "content-type": types[path.split(".").at(-1)] };
    return answer(pathname) ??
      (text ? new Response(text, { headers }) : new Response("", { status: 404 }));
  });
  const address = `http://127.0.0.1:${server.addr.port}`;
  return { asked, address, [Symbol.asyncDispose]: () => server.shutdown() };
}

test("an address is copied by its links, feed and sitemap, from that host and path alone", async () => {
  await using other = host(() => ({}));
  const html = `<p>${
    prose("leek")
  }</p><p><a href="/notes/moved">a</a> <a href="/notes/away">b</a> <a href="/notes/shut.pdf">c</a>
    <a href="/outside/">d</a> <a href="/notes/a%2F..%2F..%2Fup.svg">e</a> <img src="${other.address}/a.svg" alt="f"></p>`;
  const answers = {
    "/notes": () => new Response("", { status: 301, headers: { location: "/notes/" } }),
    "/notes/moved": () =>
      new Response("", { status: 301, headers: { location: "/notes/2024/rye-1/" } }),
    "/notes/away": () => Response.redirect(`${other.address}/`),
    "/notes/shut.pdf": () => new Response("", { status: 403 }),
  };
  await using old = host((origin) =>
    within(
      "notes",
      published({
        origin,
        base: "/notes",
        posts: postsWith({ leek: { html }, fig: { isHidden: true } }),
        more: {
          "sitemap.xml": `<urlset><url><loc>${origin}/notes/2024/fig-4/</loc></url></urlset>`,
        },
      }),
    ), (path) => answers[path]?.());
  const project = await imported({}, { from: `${old.address}/notes` });
  match(project.read("2024/fig-4/index.html"), /The fig/);
  ok(project.outputs().includes("paper.svg"));
  match(project.read("moved.html"), /url=\/notes\/2024\/rye-1\//);
  match(project.report, /^FIRST Could not be copied: \/shut.pdf \(the host answered 403\)$/m);
  deepEqual(other.asked, []);
  deepEqual(old.asked.filter((path) => !path.startsWith("/notes") || path.includes("up.svg")), []);
});

test("a host that answers every path with its home page does not give endless pages", async () => {
  const files = published();
  const home = files["index.html"].replace("<main>", '<main><a href="deeper/">Deeper</a>');
  const isHome = (path) =>
    !(`${path.slice(1)}index.html` in files || path.slice(1) in files) || path === "/";
  await using old = host(
    () => files,
    (path) =>
      isHome(path) ? new Response(home, { headers: { "content-type": "text/html" } }) : undefined,
  );
  const project = await imported(sources("posts"), { built: old.address });
  equal(project.result.posts, 5);
  deepEqual(old.asked.filter((path) => path.includes("deeper")), ["/deeper/"]);
  match(project.read("2024/leek-0/index.html"), /href="https:\/\/cook.test\/2024\/leek-0\/"/);
});

test("the report suggests an output folder that lies beside the sources", async () => {
  const { report } = await imported(jekyll(within("_site", published())));
  match(report, /pages seem to be in _site\/\. Import again with --built \S+_site /);
});

test("wrong options are errors that say what to give, and nothing is written", async () => {
  await using gone = host(() => ({}));
  const project = besideOldSite(jekyll(within("_site", published())));
  const old = `${project.outside}/old`;
  const { code, stderr } = await project.run(["--import", old, "--keep-look"]);
  equal(code, 1);
  match(stderr, /--keep-look takes the design from the published pages[^]*add --built \S+_site/);
  const messages = {
    [`${old}/nowhere`]: /nowhere: error: there is no such directory/,
    [old]: /not the pages of a published site[^]*did you mean --built \S+_site/,
    [gone.address]: /cannot copy the site: the host answered 404/,
  };
  for (const [built, message] of Object.entries(messages)) {
    const thrown = await importSite(requestFor(project, old, built)).catch((error) => error);
    match(formatDiagnostics(diagnosticsOf(thrown)), message);
  }
  deepEqual(filesBelow(project.root), []);
});

test("the parts of tino's own search index are neither copied nor counted as lost", async () => {
  const more = { "search/terms/en/11e33a1c70.json": "[]", "search/text/en/21-0.json": "[]" };
  const project = await imported(published({ more }));
  doesNotMatch(project.report, /does not work/);
  deepEqual(filesBelow(project.path("static")).filter((path) => /^search.*json$/.test(path)), []);
});
