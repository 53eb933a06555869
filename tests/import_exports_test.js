// Exports of Ghost, Substack, Medium and Blogger, and how any export is known, unpacked or refused.
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { importedExport, item, picture, refuses, wxr, zipOf } from "./support/exports.js";
import { test } from "./support/test.js";

const SOUP = wxr([item(1, "soup")]);

function ghost(posts, tables = {}, settings = {}) {
  const usual = { status: "published", visibility: "public", published_at: "2024-03-06T02:00:00Z" };
  const data = {
    posts: posts.map((post) => (
      {
        id: `id-${post.slug}`,
        title: post.slug,
        html: `<p>{[ "${post.slug}\\</p>`,
        ...usual,
        ...post,
      }
    )),
    users: [{
      id: "u",
      name: "Ann",
      slug: "ann",
      email: "hidden@mail.example",
      password: "HIDDEN",
    }],
    settings: Object.entries({ title: "Soups", mailgun_api_key: "HIDDEN", ...settings })
      .map(([key, value]) => ({ key, value })),
    ...tables,
  };
  return JSON.stringify({ db: [{ meta: { exported_on: 1, version: "5.0.0" }, data }] }, null, 1);
}

test("Ghost: posts, pages, tags, the menu and pictures come along, and nothing for members", async () => {
  const cover = "__GHOST_URL__/content/images/size/w600/2024/03/bowl.svg";
  const posts = [
    { slug: "soup", featured: 1, feature_image: cover, custom_excerpt: "Leeks." },
    { slug: "long", html: `<p>${"é ".repeat(200_000)}<a href="__GHOST_URL__/soup/">end</a></p>` },
    { slug: "about", type: "page" },
    { slug: "secret-draft", status: "draft" },
    { slug: "secret-paid", visibility: "paid" },
    { slug: "secret-letter", status: "sent" },
  ];
  const tables = {
    tags: [{ id: "a", name: "Hot Food", slug: "hot" }, {
      id: "b",
      name: "#HIDDEN",
      slug: "hash-x",
    }],
    posts_tags: ["a", "b"].map((tag_id) => ({ post_id: "id-soup", tag_id })),
    posts_authors: [{ post_id: "id-soup", author_id: "u" }],
    posts_meta: [{
      post_id: "id-soup",
      feature_image_caption: 'By <a href="https://a.example/">Bo</a>',
    }],
    members: [{ email: "hidden@mail.example" }],
  };
  const navigation = JSON.stringify([{ label: "Hot", url: "/tag/hot/" }]);
  using site = await importedExport({
    "blog.json": ghost(posts, tables, { timezone: "America/Lima", navigation }),
    "content/images/2024/03/bowl.svg": picture("bowl"),
    "content/images/size/w600/2024/03/bowl.svg": picture("HIDDEN copy"),
  });
  site.serves({ "soup/index.html": "soup", "about/index.html": "about" });
  const soup = site.source("content/blog/2024-03-05-soup.md");
  match(soup, /date: 2024-03-05T21:00:00-05:00\ntags: \[Hot Food\]\ndescription: Leeks\./);
  match(soup, /image: \/content\/images\/2024\/03\/bowl\.svg\n.*\npinned: true/);
  match(site.read("soup/index.html"), /By <a href="https:\/\/a\.example\/">Bo<\/a>/);
  match(site.source("content/blog/2024-03-05-long.md"), /\n(?:é ){200000}\[end\]\(\/soup\/\)/);
  match(site.read("tag/hot/index.html"), /href="\/soup\/"/);
  match(site.read("rss/index.xml"), /<guid[^>]*>id-soup</);
  match(site.source("data/menu.yaml"), /title: Hot\n {2}href: \/tag\/hot\//);
  site.keepsSecrets();
});

test("Ghost: an old export's permalinks are followed, and a private blog stays private", async () => {
  const old = { id: 1, uuid: "u-1", slug: "soup", published_at: 1709600000000, author_id: "u" };
  const permalinks = "/:year/:month/:day/:slug/";
  const files = { "a.json": ghost([old, { id: 2, slug: "me", page: 1 }], {}, { permalinks }) };
  using site = await importedExport(files, "a.json");
  site.serves({ "2024/03/05/soup/index.html": "soup", "me/index.html": "me" });
  match(site.read("index.xml"), /<guid[^>]*>u-1</);

  const settings = { is_private: "true", password: "HIDDEN" };
  using locked = await importedExport({ "a.json": ghost([{ slug: "secret" }], {}, settings) });
  locked.keepsSecrets();
});

const SUBSTACK = {
  "posts.csv": `post_id,post_date,is_published,type,audience,title,subtitle,podcast_url
1.soup,2024-03-05T10:00:00.000Z,true,newsletter,everyone,"Soup, hot",With leeks,
2.secret-paid,2024-03-06T10:00:00.000Z,true,newsletter,only_paid,SECRET,,
3.secret-draft,,false,newsletter,everyone,,,
`,
  "posts/1.soup.html": '<p>See <a href="https://soups.substack.com/p/soup">this</a>.</p>',
  "posts/2.secret-paid.html": "<p>SECRET</p>",
  "posts/3.secret-draft.html": "<p>SECRET</p>",
  "posts/1.opens.csv": "email\nhidden@mail.example\n",
  "email_list.soups.csv": "email\nhidden@mail.example\n",
};

test("Substack: a zip and its folder give the same posts, without readers or paid posts", async () => {
  using packed = await importedExport({ "export": await zipOf(SUBSTACK) }, "export");
  using unpacked = await importedExport(SUBSTACK);
  packed.serves({ "p/soup.html": "Soup, hot" });
  match(packed.read("p/soup.html"), /<\/h1>[^]*With leeks[^]*href="\/p\/soup">this/);
  match(packed.report, /soups\.substack\.com, .* only if Substack redirects/);
  equal(packed.result.held, 2);
  packed.keepsSecrets();
  deepEqual(packed.snapshot(), unpacked.snapshot());
});

function story(id, title, body, { slug, isDraft } = {}) {
  const canonical = `<a href="https://medium.com/@ann/${slug}-${id}" class="p-canonical">Link</a>`;
  const footer = `<a href="https://medium.com/@ann" class="p-author h-card">Ann</a>
    <a href="https://medium.com/p/${id}">
    <time class="dt-published" datetime="2024-03-05T10:00:00.000Z">Then</time></a>`;
  return `<!DOCTYPE html><html><body><article class="h-entry">
    <header><h1 class="p-name">${title}</h1></header>
    <section data-field="body" class="e-content">${body}</section>
    <footer>${isDraft ? "" : footer}${slug ? canonical : ""}</footer></article></body></html>`;
}

test("Medium: stories live at /slug-hash, and replies and drafts are held back", async () => {
  const heading = (text) => `<h3 class="graf graf--h3 graf--title">${text}</h3>`;
  const text = (html) => `<p class="graf graf--p">${html}</p>`;
  const link = '<a href="https://pub.example/other-name-0123456789ab?source=x">soup</a>';
  const zip = await zipOf({
    "posts/a.html": story("0123456789ab", "Soup", heading("Soup") + text("Hot."), { slug: "hot" }),
    "posts/b.html": story("ba9876543210", "Rye: Part 2", heading("Rye: Part 2") + text(link)),
    "posts/c.html": story("cccccccccccc", "Untitled in its body", text("A story all the same.")),
    "posts/d.html": story("dddddddddddd", "SECRET thanks!", text("SECRET thanks! I agree.")),
    "posts/draft_e.html": story("eeeeeeeeeeee", "SECRET", heading("SECRET"), { isDraft: true }),
    "ips/ips-0001.html": "<html><body>192.0.2.7</body></html>",
  });
  using site = await importedExport({ "medium.zip": zip });
  site.serves({
    "hot-0123456789ab.html": "Soup",
    "rye-part-2-ba9876543210.html": "Rye: Part 2",
    "untitled-in-its-body-cccccccccccc.html": "Untitled in its body",
  });
  match(site.read("rye-part-2-ba9876543210.html"), /href="\/hot-0123456789ab">soup/);
  match(site.read("index.xml"), /<guid[^>]*>https:\/\/medium\.com\/p\/0123456789ab</);
  match(site.report, /1 in reply to another story/);
  site.keepsSecrets();
});

const BLOG = "tag:blogger.com,1999:blog-1";
const atom = (entries, head = "") =>
  `<?xml version='1.0'?><feed xmlns='http://www.w3.org/2005/Atom'><id>${BLOG}</id>${head}` +
  `${entries.join("\n")}</feed>`;
const entry = (id, title, content, more) =>
  `<entry><id>${BLOG}.${id}</id><published>2024-04-01T02:00:00.000Z</published>
  <title>${title}</title><content type='html'>${content}</content>
  <author><name>Ann</name><email>hidden@mail.example</email></author>${more}</entry>`;
const takeout = (type, status, more = "") =>
  `<blogger:type>${type}</blogger:type><blogger:status>${status}</blogger:status>${more}`;

test("Blogger: the old backup gives posts, labels and threads, and no settings", async () => {
  const kind = (name) =>
    `<category scheme='http://schemas.google.com/g/2005#kind' term='http://b/2008/kind#${name}'/>`;
  const at = (path) => `<link rel='alternate' href='http://soup.example${path}'/>`;
  const answers = `${kind("comment")}<thr:in-reply-to ref='${BLOG}.post-1'/>`;
  const label = "<category scheme='http://www.blogger.com/atom/ns#' term='Hot Food'/>";
  const draft = "<app:control><app:draft>yes</app:draft></app:control>";
  const backup = atom([
    entry("layout", "Template", "HIDDEN", kind("template")),
    entry("settings.BLOG_COMMENT_EMAIL", "", "hidden@mail.example", kind("settings")),
    entry("settings.BLOG_TIME_ZONE", "", "America/Lima", kind("settings")),
    entry("post-1", "Soup", "Hot.", kind("post") + label + at("/2024/03/my-soup.html")),
    entry("post-2", "SECRET", "SECRET", kind("post") + draft),
    entry("page-3", "Me", "Ann.", kind("page") + at("/p/me.html")),
    entry("post-4", "", "Nice", answers),
    entry("post-5", "", "Thanks", `${answers}<link rel='related' href='http://b/default/4'/>`),
  ], at("/"));
  using site = await importedExport({ "blog.xml": backup }, "blog.xml");
  site.serves({ "2024/03/my-soup.html": "Soup", "p/me.html": "Me" });
  match(site.read("2024/03/my-soup.html"), /March 31, 2024[^]*Nice[^]*id="c5" style="--depth: 1"/);
  ok(site.outputs().some((path) => path.startsWith("search/label/Hot Food")));
  match(site.read("atom.xml"), /<guid[^>]*>tag:blogger\.com,1999:blog-1\.post-1</);
  site.keepsSecrets();
});

test("Takeout: one of several blogs is named inside the zip, and has its album", async () => {
  const shown = "&lt;img src='https://1.bp.blogspot.com/-a/b/s400/my%2Bbowl.svg'&gt;";
  const answers = `<blogger:parent>${BLOG}.post-1</blogger:parent>`;
  const stated = "<blogger:filename>/2024/03/chosen.html</blogger:filename>";
  const settings =
    "blog_name,blog_subdomain,blog_time_zone,blog_read_access_mode,blog_comment_email";
  const files = {
    "takeout.zip": await zipOf({
      "Takeout/Blogger/Blogs/Soups/feed.atom": atom([
        entry("post-1", "Soup", shown, takeout("POST", "LIVE", stated)),
        entry(
          "post-2",
          "How to make a soup of the leeks that are left",
          "&lt;a href='https://soups.blogspot.com/2024/03/rye-with-seeds.html'&gt;rye&lt;/a&gt;",
          takeout("POST", "LIVE"),
        ),
        entry("post-7", "Rye with many seeds", "Renamed since.", takeout("POST", "LIVE")),
        entry("post-3", "SECRET", "SECRET", takeout("POST", "DRAFT")),
        entry("post-4", "HIDDEN", "HIDDEN", takeout("POST", "SOFT_TRASHED")),
        entry("post-5", "", "Nice", takeout("COMMENT", "LIVE", answers)),
        entry("post-6", "", "HIDDEN", takeout("COMMENT", "SPAM_COMMENT", answers)),
      ]),
      "Takeout/Blogger/Blogs/Soups/settings.csv":
        `${settings}\nSoups,soups,America/Lima,PUBLIC,hidden@mail.example\n`,
      "Takeout/Blogger/Albums/Soups/my bowl.svg": picture("bowl"),
      "Takeout/Blogger/Blogs/Rye/feed.atom": atom([
        entry("post-9", "HIDDEN", "", takeout("POST", "LIVE")),
      ]),
      "Takeout/Blogger/Albums/Rye/my bowl.svg": picture("HIDDEN"),
      "Takeout/Blogger/Blogs/Diary/feed.atom": atom([
        entry("post-8", "SECRET", "", takeout("POST", "LIVE")),
      ]),
      "Takeout/Blogger/Blogs/Diary/settings.csv": `${settings}\nDiary,diary,UTC,PRIVATE,\n`,
    }),
  };
  await refuses(files, "takeout.zip", /holds 2 blogs[^]*Soups\/feed\.atom" \(Soups, 3 posts\)/);
  using site = await importedExport(files, "takeout.zip/Takeout/Blogger/Blogs/Soups/feed.atom");
  site.serves({ "2024/03/chosen.html": "Soup" });
  ok(site.outputs().includes("2024/03/how-to-make-soup-of-leeks-that-are-left.html"));
  match(site.read("2024/03/chosen.html"), /src="\/images\/my-bowl\.svg"[^]*Nice/);
  site.serves({ "2024/03/rye-with-seeds.html": "Rye with many seeds" });
  match(site.report, /no URL for 2 posts/);
  site.keepsSecrets();
  using diary = await importedExport(files, "takeout.zip/Takeout/Blogger/Blogs/Diary");
  diary.keepsSecrets();
});

test("a generator's site that holds an old export stays that generator's, also in a zip", async () => {
  const files = { "_posts/2024-01-02-rye.md": "---\ntitle: Rye\n---\n", "_import/old.xml": SOUP };
  using site = await importedExport(files);
  deepEqual([site.result.generator, site.result.posts], ["Jekyll", 1]);
  const inside = Object.entries(files).map(([path, text]) => [`blog-main/${path}`, text]);
  using zipped = await importedExport(
    { "a.zip": await zipOf(Object.fromEntries(inside)) },
    "a.zip",
  );
  deepEqual(zipped.outputs(), site.outputs());
});

test("a zip of wordpress.com is read with the uploads that lie beside it", async () => {
  const content = '<img src="https://soups.files.wordpress.com/2024/03/cat.svg?w=300">';
  const address = "https://soups.wordpress.com";
  using site = await importedExport({
    "export.zip": await zipOf({
      "soups/soups.000.xml": wxr([item(1, "soup", { content })], { address }),
    }),
    "2024/03/cat.svg": picture("cat"),
    "README.md": "# My export",
  });
  match(site.read("2024/03/soup/index.html"), /src="\/wp-content\/uploads\/2024\/03\/cat\.svg"/);
  doesNotMatch(site.report, /old host/);
});

test("an export that is truncated or corrupt is an error that says so", async () => {
  const json = ghost([{ slug: "soup" }, { slug: "rye" }]);
  const two = wxr([item(1, "soup"), item(2, "rye")]);
  const cases = [
    [SOUP.slice(0, SOUP.indexOf("</channel>")), /x:\d\d: error: the export is truncated/],
    [SOUP.slice(0, SOUP.indexOf("Text of")), /truncated/],
    [SOUP.slice(0, 45), /truncated/],
    [two.replace(/<wp:status>[^]*?<\/item>/, ""), /x:\d\d: error: the export is corrupt/],
    [two.replace("Text of", "\0".repeat(4096)), /corrupt/],
    [atom([entry("post-1", "Soup", "Hot.", "")]).slice(0, -7), /truncated/],
    [json.slice(0, -4), /truncated/],
    [json.slice(0, json.indexOf("rye")), /truncated/],
    [
      json.replace('"slug": "rye"', '"slug": HIDDEN'),
      /x:\d\d: error: the export is corrupt(?!.*HID)/,
    ],
    [story("0123456789ab", "Soup", "Hot.").split("<footer>")[0], /truncated/],
    [SUBSTACK["posts.csv"].split(" hot")[0], /truncated/],
    [SUBSTACK["posts.csv"], /incomplete: it lacks posts\/1\.soup\.html/],
    ["", /empty/],
    [wxr([]), /no post or page/],
    ["<rss><channel></channel></rss>", /no export of WordPress[^]*it is a feed/],
  ];
  for (const [text, message] of cases) await refuses({ x: text }, "x", message);
});

test("an export without posts is never taken for a published site", async () => {
  const files = { "README.html": "<h1>Medium</h1>", "ips/ips-0001.html": "<p>192.0.2.7</p>" };
  await refuses(files, "", /this export has no post or page/);
});

test("a zip that is damaged, or unpacks past the limit, is refused", async () => {
  const zip = await zipOf({ "a.xml": SOUP });
  const changed = (change) => {
    const bytes = zip.slice();
    const directory = bytes.findLastIndex((_, at) =>
      bytes.subarray(at, at + 4).join() === "80,75,1,2"
    );
    change(new DataView(bytes.buffer), directory);
    return { "a.zip": bytes };
  };
  const declaring = (size) =>
    changed((view, directory) => view.setUint32(directory + 24, size, true));
  await refuses({ "a.zip": zip.slice(0, -40) }, "a.zip", /the zip is truncated or corrupt/);
  await refuses(changed((view) => view.setUint8(400, 0x21)), "a.zip", /the zip is corrupt/);
  await refuses(declaring(3e9), "a.zip", /unpacks to 3\.0 GB, and the limit is 2 GB/);
  await refuses(declaring(10), "a.zip", /the zip is corrupt/);
});

test("no name in a zip leads outside it", async () => {
  const zip = await zipOf({ "a.xml": SOUP, "AA/AA/out.txt": "HIDDEN", "BB_BB_out.txt": "HIDDEN" });
  const text = Array.from(zip, (byte) => String.fromCharCode(byte)).join("")
    .replaceAll("AA/AA/", "../../").replaceAll("BB_BB_", "..\\..\\");
  const files = { "a.zip": Uint8Array.from(text, (it) => it.charCodeAt(0)) };
  using site = await importedExport(files, "a.zip");
  match(site.report, /Left out 2 files of the zip that would lie outside it/);
  site.keepsSecrets();
});
