import { readStarter } from "../src/cli/init.ts";
import { importSite } from "../src/importer/import_site.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { comment, item, wxr } from "./support/exports.js";
import { besideOldSite, SVG } from "./support/old_site.js";
import { test } from "./support/test.js";

const DISHES = ["soup", "bread", "salad", "stew", "curry", "pie", "jam", "rice", "tart", "broth"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const PER_PAGE = 3;

const usualTags = (index) => [index % 2 ? "quick" : "slow", ...index % 3 ? [] : ["winter"]];

/** Posts, newest first, a few months apart. */
function postsOf(count, tagsOf = usualTags) {
  return Array.from({ length: count }, (_, index) => {
    const name = DISHES[index % 10] + "s".repeat(index / 10);
    const date = new Date(Date.UTC(2024, 10 - index * 3, 3 + index * 2 % 25));
    const tags = tagsOf(index);
    const shown = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
    return {
      name,
      index,
      title: `Good ${name}`,
      day: date.toISOString().slice(0, 10),
      shown,
      tags,
    };
  });
}

/** A published blog. `extra(post)` is more HTML for a post's page, and `order` that of its front. */
function blog({ base = "/", count = 8, extra = () => "", order = (posts) => posts, tagsOf } = {}) {
  const posts = postsOf(count, tagsOf);
  const tags = [...new Set(posts.flatMap((post) => post.tags))].sort();
  const tagged = (tag) => posts.filter((post) => post.tags.includes(tag));
  const link = (post) => `<a href="${base}posts/${post.name}/">${post.title}</a>`;
  const tagLink = (tag, more = "") => `<a class="tag" href="${base}tags/${tag}/">${tag}${more}</a>`;
  const time = (post) => `<time datetime="${post.day}">${post.shown}</time>`;
  const opening = ({ name }) => `This is how ${name} is made, and ${name} takes its time.`;
  const entry = (post) =>
    `<li class="entry"><h2>${link(post)}</h2>${time(post)}<p class="lead">${
      opening(post)
    } Wait…</p></li>`;
  const byYear = [...Map.groupBy(posts, (post) => post.day.slice(0, 4))];
  const yearLinks = byYear.map(([year, all]) =>
    `<a href="${base}archive/#${year}">${year} (${all.length})</a>`
  ).join(" ");
  const page = (url, title, main) => [
    `${url}index.html`,
    `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>${title} | Kitchen</title>
    <link rel="canonical" href="https://kitchen.example${base}${url}">
    <link rel="stylesheet" href="${base}site.css"></head>
    <body><header class="top"><a href="${base}">Kitchen</a><nav><a href="${base}about/"${
      url === "about/" ? ' class="here"' : ""
    }>About</a><a href="${base}archive/">Archive</a></nav></header>
    <div class="years">${yearLinks}</div>
    <main>${main}</main>
    <aside><ul class="recent">${posts.slice(0, 3).map((it) => `<li>${link(it)}</li>`).join("")}</ul>
    <p class="cloud">${
      tags.map((tag) => tagLink(tag, ` (${tagged(tag).length})`)).join(" ")
    }</p></aside>
    <footer>Made at home &lt;== by hand</footer></body></html>`,
  ];
  const neighbour = (side, post) => post ? `<span class="${side}">${link(post)}</span>` : "";
  const postPage = (post, at) =>
    page(
      `posts/${post.name}/`,
      post.title,
      `<article><h1>${post.title}</h1>
      <p class="meta">${time(post)} in ${post.tags.map((tag) => tagLink(tag)).join(", ")}</p>
      <nav class="contents"><b>Inside</b><ol><li><a href="#on-${post.name}">On ${post.name}</a></li></ol></nav>
      <div class="text"><p>${opening(post)} Wait. ${`Stir the ${post.name} well. `.repeat(12)}</p>
      <h2 id="on-${post.name}">On ${post.name}</h2><p>That is all there is to ${post.name}.</p></div>
      </article>${extra(post)}
      <nav class="around">${neighbour("newer", posts[at - 1])}${
        neighbour("older", posts[at + 1])
      }</nav>`,
    );
  const urls = Array.from(
    { length: Math.ceil(count / PER_PAGE) },
    (_, n) => n ? `page/${n + 1}/` : "",
  );
  const frontPage = (url, at) =>
    page(
      url,
      "Home",
      `${at === 0 ? '<div class="hello">Welcome to the kitchen</div>' : ""}
      ${at === 0 ? `<section class="latest">Just in: ${link(posts[0])}</section>` : ""}
      <ul class="entries">${
        order(posts).slice(at * PER_PAGE).slice(0, PER_PAGE).map(entry).join("")
      }</ul>
      <nav class="pages">${
        urls.map((to, n) => n === at ? `<b>${n + 1}</b>` : `<a href="${base}${to}">${n + 1}</a>`)
          .join(" ")
      } ${urls[at + 1] ? `<a class="more" href="${base}${urls[at + 1]}">Older</a>` : ""}</nav>`,
    );
  const years = byYear.map(([year, all]) =>
    `<section><h2>${year}</h2>${
      all.map((post) => `<p class="row">${link(post)}</p>`).join("")
    }</section>`
  );
  return {
    "site.css": "body { color: #111; }\n",
    ...Object.fromEntries(posts.map(({ name }) => [`pictures/${name}.svg`, SVG])),
    ...Object.fromEntries([
      ...posts.map(postPage),
      ...urls.map(frontPage),
      ...tags.map((tag) =>
        page(
          `tags/${tag}/`,
          tag,
          `<h1>${tagged(tag).length} on ${tag}</h1><ul class="entries">${
            tagged(tag).map(entry).join("")
          }</ul>`,
        )
      ),
      page("archive/", "Archive", `<h1>Archive</h1>${years.join("")}`),
      page(
        "about/",
        "About",
        `<article class="plain"><h1>About</h1><div class="text"><p>${
          "We cook, and we write it down. ".repeat(9)
        }</p></div></article>`,
      ),
    ]),
  };
}

const NEW_POST = `---
title: Fresh figs
date: 2025-02-07
tags: [winter, fruit]
---
Figs need no cooking at all.

## Picking
`;

/**
 * Imports a site with its look, adds a post, and builds it without a warning. The site's pages are
 * compared with its `sources`, if it has any.
 */
async function withLook(files, sources) {
  const project = besideOldSite(files);
  const { root, outside } = project;
  const old = `${outside}/old`;
  const from = sources
    ? { from: `${besideOldSite(sources).outside}/old`, built: old }
    : { from: old };
  const request = { to: root, root, keepLook: true, starter: readStarter(), now: Date.now() };
  const report = JSON.stringify(await importSite({ ...request, ...from }));
  project.write({ [`content/${sources ? "blog" : "posts"}/figs.md`]: NEW_POST });
  equal((await project.attempt(["-b", "_v"])).stderr, "");
  const source = (path) => Deno.readTextFileSync(project.path(path));
  const page = (url) =>
    project.read(`${url}index.html`).replace(/\s+/g, " ").replace(/ ?(<[^>]*>) ?/g, "$1");
  return { report, source, page, read: (path) => project.read(path) };
}

/** The texts of the links in the element that has a class. */
function linksIn(html, name) {
  const [inside] = new RegExp(`<(\\w+) class="${name}">.*?</\\1>`).exec(html);
  return Array.from(inside.matchAll(/<a [^>]*>([^<]*)/g), ([, text]) => text);
}

test("a new post gets the old look, and is on the front page, in lists and in the feed", async () => {
  const { page, read, source } = await withLook(blog());
  const figs = page("posts/figs/");
  match(figs, /<title>Fresh figs \| Kitchen<\/title>/);
  match(
    figs,
    /<h1>Fresh figs<\/h1><p class="meta"><time datetime="2025-02-07">7 Feb 2025<\/time>in</,
  );
  match(figs, /winter<\/a>,<a class="tag" href="\/tags\/fruit\/">fruit<\/a><\/p>/);
  deepEqual(linksIn(figs, "contents"), ["Picking"]);
  match(
    figs,
    /<nav class="around"><span class="older"><a href="\/posts\/soup\/">Good soup<\/a><\/span><\/nav>/,
  );
  match(figs, /<footer>Made at home &lt;== by hand<\/footer>/);
  deepEqual(linksIn(page("posts/soup/"), "around"), ["Fresh figs", "Good bread"]);

  deepEqual(linksIn(page(""), "entries"), ["Fresh figs", "Good soup", "Good bread"]);
  deepEqual(linksIn(page(""), "latest"), ["Fresh figs"]);
  match(page(""), /<p class="lead">Figs need no cooking at all\./);
  match(page("tags/winter/"), /<h1>4 on winter<\/h1>/);
  deepEqual(linksIn(page("tags/fruit/"), "entries"), ["Fresh figs"]);
  match(
    page("archive/"),
    /<section><h2>2025<\/h2><p class="row"><a[^>]*>Fresh figs<\/a><\/p><\/section><section><h2>2024</,
  );
  match(read("index.xml"), /<title>Fresh figs<\/title>/);

  deepEqual(linksIn(page("tags/fruit/"), "years"), ["2025 (1)", "2024 (4)", "2023 (4)"]);
  deepEqual(linksIn(page("about/"), "recent"), ["Fresh figs", "Good soup", "Good bread"]);
  deepEqual(linksIn(page("about/"), "cloud"), ["fruit (1)", "quick (4)", "slow (4)", "winter (4)"]);
  match(page("about/"), /class=" ?here"[^]*<article class="plain"><h1>About<\/h1>/);
  doesNotMatch(figs + page("search/"), /class=" ?here"/);
  match(page("search/"), /<nav><a href="..\/about\/"[^>]*>About</);
  match(page("search/"), /<h1>Search<\/h1><div class="text"><tino-search/);

  match(source("partials/layout.html"), /^ {2}<== header\.html\n[^]*^ {2}<main>\n {4}<== inner\n/m);
  doesNotMatch(source("static/blog.page.html"), /soup|Kitchen|2024/);
});

test("the front page keeps its pages, its welcome and its pinned post, also under a base path", async () => {
  const order = (posts) => [posts[5], ...posts.toSpliced(5, 1)];
  const { page, source } = await withLook(blog({ base: "/food/", order }));
  match(source("content/posts/2023-08-13-pie.md"), /^pinned: true$/m);
  deepEqual(linksIn(page(""), "entries"), ["Good pie", "Fresh figs", "Good soup"]);
  match(page(""), /Welcome to the kitchen/);
  doesNotMatch(page("page/2/"), /Welcome/);
  match(
    page("page/2/"),
    /<nav class="pages"><a href="\/food\/">1<\/a><b>2<\/b><a href="\/food\/page\/3\/">3<\/a><a class="more" href="\/food\/page\/3\/">/,
  );
  doesNotMatch(page("page/3/"), /Older/);
  match(page("posts/figs/"), /href="(?:\/food\/|\.\.\/\.\.\/)site_v\.css/);
});

test("what only a post's page showed becomes a key, also for posts that were no samples", async () => {
  const extra = ({ name, index, title }) =>
    `<h3>$ ${title}</h3><div class="box"><p class="wine">Drink a ${name} wine number ${index} with it</p>
    <div class="banner" style="background:url(/pictures/${name}.svg)"></div></div>`;
  const { page, report, source } = await withLook(blog({ count: 50, extra }));
  match(report, /now there, as: wine, banner-image\./);
  for (const { name, index } of postsOf(50)) {
    ok(page(`posts/${name}/`).includes(`Drink a ${name} wine number ${index} with it`), name);
    match(page(`posts/${name}/`), new RegExp(`url\\([./]*pictures/${name}\\.svg`));
  }
  match(source("content/posts/2023-05-15-jam.md"), /^wine: jam wine number 6$/m);
  doesNotMatch(page("posts/figs/"), /Drink|pictures/);
  match(page("posts/figs/"), /<h3>\$ Fresh figs<\/h3>/);
});

test("what cannot be explained is left out and reported, and never frozen", async () => {
  const comment = (post, at) =>
    `<div class="remark"><b>Guest ${at}</b><p>I liked ${post.name} ${at} times</p></div>`;
  const extra = (post) =>
    `<section><h2>Remarks</h2>${
      Array.from({ length: post.index }, (_, at) => comment(post, at)).join("")
    }</section>
    <script>var thread = { id: "t${post.index}x", theme: "dark" };</script>`;
  const { page, report } = await withLook(blog({ extra }));
  match(report, /are left out: div\.remark/);
  match(
    page("posts/figs/"),
    /<section><h2>Remarks<\/h2><\/section><script>var thread ?= ?\{ ?id: ?"", ?theme: ?"dark"/,
  );
});

test("comments that an export brings along are shown once", async () => {
  const remarksOf = ({ name, index }) =>
    Array.from({ length: index % 3 }, (_, at) => [index * 10 + at, `I liked ${name} ${at} times`]);
  const extra = (post) => {
    const all = remarksOf(post).map(([id, text]) =>
      `<li id="comment-${id}"><b>Reader ${id}</b><p>${text}</p></li>`
    );
    const list = all.length > 0 ? `<h2>${all.length} thoughts</h2><ol>${all.join("")}</ol>` : "";
    return `<div id="comments">${list}<p>Comments are closed.</p></div>`;
  };
  const files = blog({ extra });
  const items = postsOf(8).map((post) =>
    item(post.index + 1, post.name, {
      title: post.title,
      link: `/posts/${post.name}/`,
      content: /<div class="text">([^]*?)<\/div>/.exec(files[`posts/${post.name}/index.html`])[1],
      post_date: `${post.day} 12:00:00`,
      post_date_gmt: `${post.day} 12:00:00`,
      more: remarksOf(post).map(([id, text]) => comment(id, text)).join(""),
    })
  );
  const exported = { "export.xml": wxr(items, { address: "https://kitchen.example" }) };
  const { page, report } = await withLook(files, exported);
  deepEqual(page("posts/salad/").match(/salad \d times/g), ["salad 0 times", "salad 1 times"]);
  match(page("posts/salad/"), /Comments are closed/);
  doesNotMatch(page("posts/salad/") + page("posts/soup/"), /thoughts/);
  doesNotMatch(report, /left out|now there/);
});

test("a page that had a design of its own is reported", async () => {
  const files = blog();
  files["posts/stew/index.html"] = files["posts/stew/index.html"]
    .replace(/<main>([^]*)<\/main>/, '<div class="stage"><section>$1</section></div>');
  match((await withLook(files)).report, /design of their own[^"]*: \/posts\/stew\/\."/);
  doesNotMatch((await withLook(blog())).report, /design of their own/);
});

test("tags that each have one post keep their own design", async () => {
  const tagsOf = (index) => index === 2 ? ["green", "raw", "summer"] : [];
  const { page } = await withLook(blog({ tagsOf }));
  match(page("tags/fruit/"), /<h1>1 on fruit<\/h1><ul class="entries">/);
  deepEqual(linksIn(page("tags/fruit/"), "entries"), ["Fresh figs"]);
  deepEqual(linksIn(page("tags/raw/"), "entries"), ["Good salad"]);
});

test("without a post's page to learn from, the project has the starter's templates", async () => {
  const project = besideOldSite({
    "_config.yml": "title: Kitchen\n",
    "_posts/2024-03-05-soup.md": "---\ntitle: Soup\n---\nLeeks, mostly.\n",
    "_site/index.html": '<!doctype html><title>Kitchen</title><div id="app"></div>',
  });
  const { root, outside } = project;
  const request = { to: root, root, keepLook: true, starter: readStarter(), now: Date.now() };
  const result = await importSite({
    ...request,
    from: `${outside}/old`,
    built: `${outside}/old/_site`,
  });
  match(JSON.stringify(result), /The old look is not kept/);
  await project.build();
  match(project.read("2024/03/05/soup.html"), /<article class="prose">/);
});
