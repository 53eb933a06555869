// What comes along from a WordPress export, and what must not.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { comment, fields, importedExport, item, picture, wxr } from "./support/exports.js";
import { test } from "./support/test.js";

const SOUP = "content/blog/2024-03-05-soup.md";
const SOUP_PAGE = "2024/03/soup/index.html";
const UPLOADS = "{address}/wp-content/uploads/2024/03";

const fromItems = (items, options, beside = {}) =>
  importedExport({ "export.xml": wxr(items, options), ...beside }, "export.xml");
const term = (domain, slug, name) =>
  `<category domain="${domain}" nicename="${slug}"><![CDATA[${name}]]></category>`;
const attachment = (id, name, details) =>
  item(id, name, {
    post_type: "attachment",
    status: "inherit",
    attachment_url: `${UPLOADS}/${name}.svg`,
    link: `/${name}/`,
    ...details,
  });

test("a post keeps its URL, its day in the blog's zone, its feed id and what describes it", async () => {
  using site = await fromItems([
    item(7, "soup", {
      title: "Soup &amp; <em>salt</em>",
      excerpt: "<p>Leeks,\nmostly.</p>",
      is_sticky: 1,
      meta: { _thumbnail_id: 9, _wp_old_slug: "broth" },
      content: "One<!--nextpage-->Two",
    }),
    item(8, "caf%c3%a9", { title: "" }),
    attachment(9, "bowl", { meta: { _wp_attachment_image_alt: "A bowl" } }),
  ]);
  site.serves({ [SOUP_PAGE]: "Soup &amp; salt" });
  equal(
    site.source(SOUP).split("---\n")[1],
    `title: Soup & salt
date: 2024-03-05T23:30:00-05:00
description: Leeks, mostly.
image: https://soup.example/wp-content/uploads/2024/03/bowl.svg
image-alt: A bowl
pinned: true
guid: https://soup.example/?p=7
aliases: ["/2024/03/broth/", "/2024/03/soup/2/"]
`,
  );
  doesNotMatch(site.read("2024/03/café/index.html"), /<h1>/);
  match(site.read("index.html"), /<title>Soup &amp; Bread</);
  match(site.read("feed/index.xml"), /<guid[^>]*>https:\/\/soup\.example\/\?p=7</);
  match(site.read("_redirects"), /^\/feed\/ \/index\.xml 301$/m);
  match(site.report, /Cloudflare Pages and Netlify send readers of \/feed\/ on/);
  match(site.report, /1 picture still depends on the old host/);
});

test("tags, nested categories, authors, later pages and archives keep their URLs", async () => {
  const category = (slug, name, parent) =>
    `<wp:category>${
      fields({ category_nicename: slug, cat_name: name, category_parent: parent }, "wp:")
    }</wp:category>`;
  const head = category("food", "Food", "") + category("hot", "Hot things", "food") +
    `<wp:author>${fields({ login: "bo", display_name: "Bo Berg" }, "wp:author_")}</wp:author>`;
  const more = term("category", "hot", "Hot things") + term("post_tag", "c-sharp", "C#");
  using site = await fromItems(
    Array.from(
      { length: 11 },
      (_, n) =>
        item(n + 1, `p${n}`, { more, author: n ? "bo" : "ann", link: `/blog/2024/03/p${n}/` }),
    ),
    { head },
  );
  for (const list of ["tag/c-sharp", "category/food", "category/food/hot", "author/bo"]) {
    match(site.read(`blog/${list}/index.html`), /href="\/blog\/2024\/03\/p\d+\/"/);
  }
  match(site.read("blog/tag/c-sharp/page/2/index.html"), /href="\/blog\/2024\/03\/p\d+\/"/);
  match(site.read("blog/2024/03/p1/index.html"), /Bo Berg/);
  ok(site.outputs().includes("blog/2024/03/index.html"));
  equal(site.result.working, site.result.urls, site.report);
});

test("pages keep their parents, and the main menu leads to what is published", async () => {
  const entry = (id, menu, title, type, target) =>
    item(id, `m${id}`, {
      title,
      post_type: "nav_menu_item",
      menu_order: id,
      more: term("nav_menu", menu, menu),
      meta: { _menu_item_type: type, _menu_item_object_id: target, _menu_item_url: target },
    });
  using site = await fromItems([
    item(1, "soup"),
    item(2, "about", { post_type: "page", link: "/about/" }),
    item(3, "team", { post_type: "page", link: "/about/team/", post_parent: 2 }),
    item(4, "secret", { post_type: "page", status: "private" }),
    entry(10, "social", "Elsewhere", "custom", "https://social.example/"),
    entry(11, "primary", "", "post_type", 3),
    entry(12, "primary", "", "post_type", 4),
    entry(13, "primary", "Best", "custom", "{address}/?p=1"),
  ]);
  site.serves({ "about/index.html": "about", "about/team/index.html": "team" });
  const menu = site.source("data/menu.yaml");
  match(
    menu,
    /title: team\n {2}href: \/about\/team\/\n- title: Best\n {2}href: \/2024\/03\/soup\//,
  );
  doesNotMatch(menu, /Elsewhere/);
  site.keepsSecrets();
});

test("what was not for everyone is a draft, and trash and plugins' items stay behind", async () => {
  const more = term("post_tag", "secret-tag", "SECRET tag");
  const head = `<wp:tag>${fields({ tag_slug: "secret-tag", tag_name: "SECRET" }, "wp:")}</wp:tag>
    <wp:author>${fields({ login: "ann", email: "hidden@mail.example" }, "wp:author_")}</wp:author>`;
  using site = await fromItems([
    item(1, "soup", { author: "hidden@mail.example", meta: { _billing: "HIDDEN" } }),
    item(2, "secret-draft", { status: "draft", link: "/?p=2", post_date: "0000-00-00 00:00:00" }),
    item(3, "secret-pending", { status: "pending", more }),
    item(4, "secret-private", { status: "private" }),
    item(5, "secret-locked", { post_password: "HIDDEN" }),
    item(6, "secret-paid", { meta: { _jetpack_newsletter_access: "paid_subscribers" } }),
    item(12, "secret-part", { content: "Open. [restrict]SECRET[/restrict]" }),
    item(7, "secret-overdue", { status: "future" }),
    item(8, "secret-future", { status: "future", post_date: "2999-01-01 00:00:00" }),
    item(9, "HIDDEN-trash", { status: "trash" }),
    item(10, "HIDDEN-form", { post_type: "feedback" }),
    item(11, "HIDDEN-revision", { post_type: "revision", status: "inherit" }),
  ], { head });
  site.keepsSecrets();
  deepEqual([site.result.posts, site.result.held], [1, 8]);
  doesNotMatch(site.source("content/blog/2999-01-01-secret-future.md"), /draft/);
  match(site.report, /2 never published, 2 for members.*, 1 private, 1 with a password/);
  match(site.report, /stayed behind: 1 "feedback"/);
});

test("approved comments are shown in threads, as text that never becomes live", async () => {
  const more = [
    comment(1, 'First &lt;script&gt;<script>alert(1)</script> <img src=x onerror="alert(1)">'),
    comment(2, "Second &lt;== layout.html() ==&gt;x\n\n---\ndraft: true", { author: "&lt;b&gt;" }),
    comment(3, "Write to hidden@mail.example", { parent: 1, author: "cy@mail.example" }),
    comment(4, "HIDDEN spam", { approved: "spam" }),
    comment(5, "HIDDEN waiting", { approved: 0 }),
    comment(6, "HIDDEN note", { type: "note" }),
    comment(7, "Answer to spam", { parent: 4 }),
  ].join("");
  using site = await fromItems([item(1, "soup", { more }), item(2, "bread")]);
  const shown = /<section class="comments"[^]*<\/section>/.exec(site.read(SOUP_PAGE))[0];
  deepEqual(shown.match(/(?<=id="comment-)\d/g), ["1", "3", "2", "7"]);
  match(shown, /--depth: 1">\s*<header>\s*<b>cy<\/b>\s*in reply to Reader 1[^]*April 4, 2024/);
  match(shown, /First &lt;script&gt;/);
  match(shown, /<b>&lt;b&gt;<\/b>[^]*Second &lt;== layout\.html\(\) ==&gt;x\n\n---\ndraft: true/);
  doesNotMatch(shown, /<script|<img|@/);
  doesNotMatch(site.read("2024/03/bread/index.html"), /class="comments"/);
  match(site.report, /4 comments came along/);
  site.keepsSecrets();
});

test("comments that do not fit in front matter are kept in a file, and reported", async () => {
  const more = [1, 2, 3].map((id) => comment(id, `No${id} ${"word ".repeat(80_000)}`)).join("");
  using site = await fromItems([item(1, "soup", { more })]);
  deepEqual(site.read(SOUP_PAGE).match(/No\d/g), ["No1", "No2"]);
  const path = /1 comment on \/2024\/03\/soup\/ .* (data\/\S+yaml)/.exec(site.report)[1];
  match(site.source(path), /No3/);
});

test("links between posts become local, however the old blog spelt them", async () => {
  const links = ["http://www.soup.example/2024/03/bread/", "{address}/?p=2#crust", "/?page_id=3"];
  const content = links.map((link) => `<a href="${link}">link</a>`).join(" ");
  using site = await fromItems([
    item(1, "soup", { content }),
    item(2, "bread"),
    item(3, "about", { post_type: "page", link: "/about/" }),
  ]);
  deepEqual(site.source(SOUP).match(/(?<=\[link\]\()[^)]*/g), [
    "/2024/03/bread/",
    "/2024/03/bread/#crust",
    "/about/",
  ]);
});

test("uploads beside the export keep their paths, and no other file there is taken", async () => {
  const shown = (name) => `<p><img src="${UPLOADS}/${name}.svg" alt=""></p>`;
  const content = shown("cat-300x200") + shown("small-150x150") + shown("gone") + shown("dog") +
    shown("ad-728x90") + shown("image") + shown("loose");
  using site = await fromItems(
    [
      item(1, "soup", { content }),
      item(2, "plans", { status: "draft", content: shown("secret-plan") }),
      attachment(3, "ad-728x90", { post_parent: 1 }),
      attachment(4, "unshown", { post_parent: 1 }),
      attachment(5, "secret-plan", { post_parent: 2 }),
    ],
    {},
    {
      "uploads/2024/03/cat.svg": picture("original"),
      "uploads/2024/03/cat-300x200.svg": picture("HIDDEN copy"),
      "uploads/2024/03/small-150x150.svg": picture("only copy"),
      "uploads/2024/03/ad-728x90.svg": picture("no copy"),
      "uploads/2024/03/ad.svg": picture("HIDDEN other"),
      "uploads/2024/03/unshown.svg": picture("unshown"),
      "uploads/2024/03/secret-plan.svg": picture("SECRET"),
      "uploads/2024/03/unused.svg": picture("HIDDEN"),
      "uploads/2019/01/gone.svg": picture("HIDDEN of another month"),
      "img/dog.svg": picture("dog"),
      "img/image.svg": picture("HIDDEN, with a common name"),
      "loose.svg": picture("HIDDEN download"),
      "taxes/2024/03/gone.svg": picture("HIDDEN"),
    },
  );
  deepEqual(site.sources("static/wp-content/uploads/2024/03"), [
    "ad-728x90.svg",
    "cat.svg",
    "dog.svg",
    "small-150x150.svg",
    "unshown.svg",
  ]);
  match(site.source(SOUP), /\]\(\/wp-content\/uploads\/2024\/03\/cat\.svg\)/);
  match(site.source("content/blog/2024-03-05-plans/index.md"), /\]\(secret-plan\.svg\)/);
  match(site.source("content/blog/2024-03-05-plans/secret-plan.svg"), /SECRET/);
  match(site.report, /1 picture in img\/ matched by name alone/);
  match(site.report, /3 pictures still depend on the old host/);
  site.keepsSecrets();
});

test("several files of one blog are read as one, and the later knows better", async () => {
  const at = (day) => ({ head: `<pubDate>${day} Mar 2024 10:00:00 +0000</pubDate>` });
  using site = await importedExport({
    "a.xml": wxr([item(2, "bread"), item(3, "secret", { status: "private" })], at(20)),
    "b.xml": wxr([item(1, "soup"), item(3, "secret")], at(10)),
  });
  site.serves({ [SOUP_PAGE]: "soup", "2024/03/bread/index.html": "bread" });
  site.keepsSecrets();
});

test("posts that do not fit in memory give the same project, which is not built on trial", async () => {
  const content = '<a href="{address}/2024/03/soup">soup</a> <img src="{address}/a/cat.svg">';
  const items = [
    item(1, "soup"),
    item(2, "rye", { content, link: "/rye/", more: comment(1, "Hi") }),
  ];
  const files = { "a.xml": wxr([...items, item(3, "leek")]), "images/a/cat.svg": picture("cat") };
  using small = await importedExport(files);
  using large = await importedExport(files, "", { room: 1 });
  deepEqual(large.snapshot(), small.snapshot());
  match(large.read("rye/index.html"), /href="\/2024\/03\/soup\/"[^]*src="\/a\/cat\.svg"[^]*Hi/);
  match(large.report, /too large to build on trial/);
});

test("one part of an export in several says that it is one", async () => {
  const files = { "s.000.xml": wxr([item(1, "soup")]), "s.001.xml": wxr([item(2, "bread")]) };
  using site = await importedExport(files, "s.000.xml");
  match(site.report, /This is one of 2 parts of an export/);
});

test("XML that is not well-formed loses no post and no word", async () => {
  const text = wxr([
    item(1, "soup", { content: "Salt\x0b & oil\r\n\r\nCaf\xe9 \0now" }),
    item(2, "bread", {
      more: "<wp:postmeta><wp:meta_value>a <br> b & c</wp:meta_value></wp:postmeta>",
    })
      .replace(/<title>.*/, "<title>Rye & spelt&nbsp;&hellip;</title>")
      .replace(
        /<content:encoded>.*/,
        "<content:encoded><p>A <b>bold</b> &lt;i&gt;</p></content:encoded>",
      ),
  ]);
  const latin1 = Uint8Array.from(`<br /><b>Warning</b>: in PHP\n${text}`, (it) => it.charCodeAt(0));
  using site = await importedExport({ "export": latin1 }, "export");
  match(site.source(SOUP), /Salt \\?& oil\n\nCafé now/);
  site.serves({ "2024/03/bread/index.html": "Rye &amp; spelt …" });
  match(site.read("2024/03/bread/index.html"), /A <strong>bold<\/strong> &lt;i&gt;/);
});

test("no name in an export leads outside the project", async () => {
  using site = await fromItems([
    item(1, "soup"),
    item(6, "a%00b"),
    item(2, "../../../out", { link: "/?p=2" }),
    item(3, "x", { link: "/a/%2e%2e%2f%2e%2e%2f%2e%2e%2fout/", post_type: "page" }),
    item(4, "..\\..\\..\\out", { status: "draft", link: "/?p=4", post_type: "page" }),
    item(5, "y", {
      meta: { _wp_old_slug: "../../../../../out" },
      more: term("post_tag", "../../../out", "t"),
    }),
  ]);
  deepEqual([...Deno.readDirSync(site.outside)].map(({ name }) => name).sort(), ["old", "site"]);
  equal(site.result.posts + site.result.pages + site.result.held, 6);
});

browserTest("/?p=123 leads to its post on a static host, also below a base", async (context) => {
  const items = [item(7, "soup", { link: "/?p=7" })];
  using site = await fromItems(items, { address: "https://soup.example/notes" });
  const outputs = site.outputs();
  await context.route("**/*", (route) => {
    const path = new URL(route.request().url()).pathname.replace(/\/$/, "/index.html");
    const output = path.slice("/notes/".length);
    return outputs.includes(output)
      ? route.fulfill({ path: site.path(`public/${output}`) })
      : route.abort();
  });
  const page = await context.newPage();
  await page.goto("http://127.0.0.1/notes/?utm_source=x&p=7#comment-1", { waitUntil: "commit" });
  await page.waitForURL("http://127.0.0.1/notes/soup/#comment-1");
  equal(await page.textContent("h1"), "soup");
  await context.unrouteAll({ behavior: "ignoreErrors" });
});
