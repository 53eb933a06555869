// The lists, later pages, feeds and menus of each generator. The URLs expected of Hugo, Jekyll and
// Hexo are those that Hugo 0.111 and 0.162, Jekyll 4.3 and Hexo 8 write for such sites.
import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const toml = (head, body = "") => `+++\n${head}\n+++\n${body}`;
const dated = (title, day, more = "") => post(`title: ${title}\ndate: ${day}\n${more}`, "Text.");
const findings = (project) => project.result.findings.map(({ text }) => text).join("\n");
const menu = (project) => project.source("data/menu.yaml").match(/(?<=title: ).*/g);
const guids = (project, feed) => project.read(feed).match(/(?<=<guid[^>]*>)[^<]+/g);

/** Asserts that each list or feed is no redirect, and shows the posts with these titles. */
function lists(project, expected) {
  for (const [output, titles] of Object.entries(expected)) {
    doesNotMatch(project.read(output), /http-equiv="refresh"/, output);
    deepEqual([...new Set(project.read(output).match(/Post \w\b/g))].sort(), titles, output);
  }
}

/** Asserts that each output is a page that leads to that URL. */
function redirects(project, expected) {
  for (const [output, url] of Object.entries(expected)) {
    equal(/url=([^"]*)/.exec(project.read(output))?.[1], url, output);
  }
}

test("Hugo's taxonomies keep their lists, feeds and later pages, in each language", async () => {
  using project = await imported({
    "hugo.toml": `baseURL = "https://old.example/"
theme = "absent"
pagination = { pagerSize = 1, path = "p" }
taxonomies = { tag = "tags", category = "categories", series = "series" }
permalinks = { categories = "/in/:slug/" }
languages = { en = { weight = 1 }, de = { weight = 2 } }`,
    "content/posts/a.md": dated("Post A", "2024-01-01", "tags: [Hot Days, cs]\nseries: Sun"),
    "content/posts/b.md": dated("Post B", "2024-01-02", "tags: [hot days]\ncategories: [Big Day]"),
    "content/posts/a.de.md": dated("Post D", "2024-01-01", "tags: [Heiß]"),
    "content/tags/cs/_index.md": post("title: C Sharp", "A language."),
  });
  lists(project, {
    "tags/hot-days/index.html": ["Post B"],
    "tags/hot-days/p/2/index.html": ["Post A"],
    "tags/hot-days/index.xml": ["Post A", "Post B"],
    "in/big-day/index.html": ["Post B"],
    "series/sun/index.xml": ["Post A"],
    "de/tags/heiß/index.html": ["Post D"],
    "posts/p/2/index.html": ["Post A"],
    "p/2/index.html": ["Post A"],
  });
  redirects(project, { "tags/hot-days/p/1/index.html": "/tags/hot-days/", "en/index.html": "/" });
  match(project.read("posts/a/index.html"), /href="\/tags\/cs\/">C Sharp</);
  match(project.read("tags/cs/index.html"), /A language[^]*Post A/);
  match(project.read("categories/index.html"), /Big Day/);
  match(findings(project), /by Hugo's rules[^]*may have published.*absent/);
});

test("a Hugo site whose templates use no paginator has no later pages", async () => {
  using project = await imported({
    "config.toml": `baseURL = "https://old.example/"
languageCode = "en-us"
defaultContentLanguage = "es"
paginate = 1
disableKinds = ["RSS"]`,
    "layouts/index.html": '{{ partial "all.html" . }}',
    "layouts/partials/all.html": "{{ range .Paginator.Pages }}{{ end }}",
    "layouts/_default/list.html": "{{ range .Pages }}{{ end }}",
    "layouts/partials/top.html":
      '<nav><a href="/">Casa</a><a href="{{ "cv/" | relURL }}">CV</a></nav>',
    "content/posts/a.md": dated("Post A", "2024-01-01", "tags: [x]"),
    "content/posts/b.md": dated("Post B", "2024-01-02", "tags: [x]"),
    "content/cv.md": post("title: Vida", "Text."),
  });
  // Three pages, the lists of posts, tags, categories and x, and three numbered front pages.
  equal(project.result.urls, 10);
  match(project.read("index.html"), /<html lang="es"[^]*href="\/cv\/">CV</);
  doesNotMatch(findings(project), /may have published/);
});

test("Hugo's permalink rules, aliases and slugs follow its version", async () => {
  const site = (version) => ({
    "netlify.toml": `[build.environment]\nHUGO_VERSION = "${version}"`,
    "hugo.yaml": `baseURL: https://old.example/
languages: {en: {weight: 1}, de: {weight: 2}}
permalinks:
  - pattern: /artikel/:slug/
    target: {path: "{/articles/**}", sites: {matrix: {languages: [de]}}}
  - pattern: /:sectionslug/:slug/
    target: {path: "{/articles/**}", kind: page}`,
    "content/articles/_index.md": post("title: Long Reads"),
    "content/articles/a.md": dated("Soup", "2024-01-01", "aliases: /a /b"),
    "content/articles/a.de.md": dated("Suppe", "2024-01-01", "aliases: [/alt]"),
    "content/articles/o.md": dated("Word", "2024-01-01", "slug: '%c2%abord%c2%bb'"),
    "content/notes/this - that.md": dated("Note", "2024-01-01"),
  });
  using project = await imported(site("0.161.0"));
  project.serves({
    "long-reads/soup/index.html": "Soup",
    "long-reads/ord/index.html": "Word",
    "de/artikel/suppe/index.html": "Suppe",
    "notes/this---that/index.html": "Note",
  });
  redirects(project, {
    "a/index.html": "/long-reads/soup/",
    "b/index.html": "/long-reads/soup/",
    "de/alt/index.html": "/de/artikel/suppe/",
  });
  using older = await imported(site("0.111.3"));
  older.serves({ "notes/this-that/index.html": "Note" });
  redirects(older, { "alt/index.html": "/de/artikel/suppe/" });
});

test("a Hugo bundle gives its cover, and the section page/ holds no posts", async () => {
  using project = await imported({
    "hugo.toml": `baseURL = "https://old.example/"
permalinks = { page = "/:slug/" }
taxonomies = { author = "authors" }
menus.main = [{ name = "Blog", url = "#posts" }, { name = "Me", pageRef = "/page/about" }]
markup.goldmark.renderer.hardWraps = true`,
    "content/post/a/index.md": post(
      "title: A\ndate: 2024-01-01",
      "One\ntwo\n\nCrumb\n: Inside\n\n![](../assets/a.svg)",
    ),
    "assets/a.svg": SVG,
    "content/post/a/featured.svg": SVG,
    "content/post/b/index.md": dated("B", "2024-01-02", "image: map.svg\nauthors: [admin]"),
    "content/authors/_index.md": post("cascade: {_build: {render: never}}"),
    "content/authors/admin/_index.md": post("title: Ada Byron"),
    "content/post/b/map.svg": SVG,
    "content/post/b/cover.svg": SVG,
    "content/post/c/index.md": dated(
      "C",
      "2024-01-03",
      "resources: [{name: featured-image, src: x.svg}]",
    ),
    "content/post/c/x.svg": SVG,
    "content/page/about/index.md": dated("About me", "2020-01-01"),
  });
  const covers = ["a", "b", "c"]
    .map((name) => /^image: (.*)/m.exec(project.source(`content/post/${name}/index.md`))[1]);
  deepEqual(covers, ["featured.svg", "map.svg", "x.svg"]);
  deepEqual(menu(project).slice(0, 2), ["Blog", "Me"]);
  equal(project.read("assets/a.svg"), SVG);
  project.serves({ "about-me/index.html": "About me" });
  doesNotMatch(project.read("index.xml"), /About me/);
  match(project.read("post/b/index.html"), /Ada Byron/);
  match(project.read("post/a/index.html"), /One<br>[^]*<dt>Crumb/);
});

const JEKYLL_POSTS = {
  "_posts/2024-01-01-a.md": post("title: Post A\ntags: [Big Day, x]\ncategories: [News]"),
  "_posts/2024-02-01-b.md": post("title: Post B\ntags: x\nauthor: ada"),
};

test("Jekyll's archives, numbered pages and feed ids are kept", async () => {
  using project = await imported({
    ...JEKYLL_POSTS,
    "_config.yml": `url: https://old.example
plugins: [jekyll-archives, jekyll-paginate, jekyll-feed, jekyll-scholar]
paginate: 1
feed: {categories: [News]}
jekyll-archives: {enabled: [tags, categories, month], permalinks: {tag: /t/:name.html}}
collections: {docs: {output: true, permalink: /d/:path/}}`,
    "_data/authors.yml": "ada: {name: Ada Byron}",
    "_docs/a/pic.txt": "Text",
    "index.html": post("", "{% for post in paginator.posts %}{% endfor %}"),
    "old.htm": post("title: Old", "<p>Text</p>"),
    "shop.md": post("redirect_to: https://shop.example/"),
    "manual/a.md": post("layout: moved"),
    "_layouts/moved.html":
      '<meta http-equiv="refresh" content="0; url=https://a.example{{ page.url }}">',
  });
  lists(project, {
    "t/big-day.html": ["Post A"],
    "category/news/index.html": ["Post A"],
    "feed/News.xml": ["Post A"],
    "page2/index.html": ["Post A"],
  });
  redirects(project, {
    "2024/02/index.html": "/archive/",
    "shop.html": "https://shop.example/",
    "manual/a.html": "https://a.example/manual/a.html",
  });
  deepEqual(guids(project, "feed.xml"), [
    "https://old.example/2024/02/01/b",
    "https://old.example/news/2024/01/01/a",
  ]);
  project.serves({ "old.htm": "Old" });
  equal(project.read("d/a/pic.txt"), "Text");
  match(project.read("2024/02/01/b.html"), /Ada Byron/);
  match(findings(project), /A plugin may have published.*: jekyll-scholar\./);
});

test("jekyll-paginate-v2, tag pages made by hand and a site's own feed are followed", async () => {
  using project = await imported({
    ...JEKYLL_POSTS,
    "_config.yml": `url: https://old.example
pagination: {enabled: true, per_page: 1, permalink: /p/:num/}
autopages: {enabled: true, tags: {enabled: false}}
navbar-links: {Me: me, More: [{Shop: "https://shop.example/"}]}`,
    "index.html": post("pagination: {enabled: true}", "{{ paginator.page }}"),
    "about/big-day.md": post("layout: tag_page\ntag: Big Day\npermalink: /on/big/"),
    "tags/x.html": post("title: x", "{% for post in site.tags.x %}<li>Read</li>{% endfor %}"),
    "big.xml": post("", '<rss>{% if post.tags contains "Big Day" %}{% endif %}</rss>'),
    "me.md": post("title: Me", "Text."),
    "atom.xml": post(
      "",
      "<feed>{% for p in site.posts %}<entry><id>tag:old,2020:{{ p.id }}</id></entry>{% endfor %}</feed>",
    ),
  });
  lists(project, {
    "p/2/index.html": ["Post A"],
    "category/news/index.html": ["Post A"],
    "on/big/index.html": ["Post A"],
    "tags/x.html": ["Post B"],
    "big.xml": ["Post A"],
  });
  deepEqual(guids(project, "atom.xml"), [
    "tag:old,2020:/2024/02/01/b",
    "tag:old,2020:/news/2024/01/01/a",
  ]);
  deepEqual(menu(project).slice(0, 3), ["Posts", "Me", "Shop"]);
});

test("Chirpy's tabs are pages, lists and the menu, and its feed's ids need no key", async () => {
  using project = await imported({
    ...JEKYLL_POSTS,
    "_config.yml": `url: https://old.example
theme: jekyll-theme-chirpy
collections: {tabs: {output: true}}
defaults: [{scope: {path: "", type: tabs}, values: {layout: page, permalink: /:title/}}]
jekyll-archives: {enabled: [categories, tags], permalinks: {category: /categories/:name/}}`,
    "_tabs/about.md": post("order: 3", "Text."),
    "_tabs/archives.md": post("layout: archives\norder: 2"),
    "_tabs/categories.md": post("layout: categories\norder: 1"),
  });
  project.serves({ "about/index.html": "About", "archives/index.html": "Archive" });
  deepEqual(menu(project).slice(0, 4), ["Posts", "Categories", "Archives", "About"]);
  match(project.read("categories/index.html"), /href="\/categories\/news\/"/);
  doesNotMatch(project.read("feed.xml"), /About/);
  doesNotMatch(project.source("content/blog/2024-01-01-a.md"), /guid/);
});

test("Zola's folders of years are one list, and its taxonomies keep theirs", async () => {
  const page = (title, day) =>
    toml(`title = "${title}"\ndate = ${day}\ntaxonomies.tags = ["Été chaud"]`);
  using project = await imported({
    "config.toml": `base_url = "https://old.example"
generate_feeds = true
taxonomies = [{ name = "tags", feed = true, paginate_by = 1 }]
extra.even_menu = [{ name = "Me", url = "$BASE_URL/about" }]`,
    "content/_index.md": toml("paginate_by = 1"),
    "content/2023/_index.md": toml("transparent = true"),
    "content/2023/a.md": page("Post A", "2023-01-01"),
    "content/2024/_index.md": toml("transparent = true"),
    "content/2024/b/index.md": page("Post B", "2024-01-01"),
    "content/other/_index.md": toml("render = false"),
    "content/other/about.md": toml('title = "About"\npath = "about"', "Text."),
    "content/gone/_index.md": toml('redirect_to = "about"'),
  });
  project.serves({ "2023/a/index.html": "Post A", "2024/b/index.html": "Post B" });
  lists(project, {
    "page/2/index.html": ["Post A"],
    "tags/ete-chaud/page/2/index.html": ["Post A"],
    "tags/ete-chaud/atom.xml": ["Post A", "Post B"],
  });
  redirects(project, { "2023/index.html": "/blog/", "gone/index.html": "/about/" });
  deepEqual(menu(project).slice(0, 3), ["Posts", "Me", "Archive"]);
});

test("Hexo's generators keep their URLs, and its theme gives the menu", async () => {
  using project = await imported({
    "package.json": '{"hexo": {}, "dependencies": {"hexo-generator-feed": "3"}}',
    "_config.yml": `url: https://old.example
per_page: 1
permalink: :title.html
pretty_urls: {trailing_html: false}
tag_map: {C++: cpp}
theme: next
alias: {old/index.html: about/index.html}`,
    "_config.next.yml":
      "menu:\n  about: /about/ || fa fa-user\n  More || fa:\n    - Web || /categories/Web/ || fa",
    "source/_posts/a.md": dated(
      "Post A",
      "2023-01-01",
      "tags: [C++, Big Day]\ncategories: [Web, CSS]",
    ),
    "source/_posts/b.md": post("title: Post B\ndate: 2024-02-01\ncategories: Web", "One\ntwo"),
    "source/about/index.md": post("title: Me", "Text."),
    "source/categories/index.md": post("title: Kinds\ntype: categories"),
  });
  lists(project, {
    "page/2/index.html": ["Post A"],
    "tags/cpp/index.html": ["Post A"],
    "tags/Big-Day/index.html": ["Post A"],
    "categories/Web/CSS/index.html": ["Post A"],
    "categories/Web/page/2/index.html": ["Post A"],
  });
  redirects(project, {
    "archives/2023/index.html": "/archives/",
    "archives/2024/02/index.html": "/archives/",
    "archives/page/2/index.html": "/archives/",
    "old/index.html": "/about/",
  });
  match(project.read("categories/index.html"), /CSS/);
  match(project.read("b.html"), /One<br>/);
  deepEqual(guids(project, "atom.xml"), ["https://old.example/b", "https://old.example/a"]);
  deepEqual(menu(project).slice(0, 3), ["Posts", "About", "Web"]);
});

test("Quartz 5 has URLs in lower case, folder notes and a page for each tag", async () => {
  using project = await imported({
    "quartz.config.yaml": `configuration: {baseUrl: old.example}
plugins: [{source: "@quartz-community/tag-page"}]`,
    "content/index.md": post("title: Home", "See [[Trips]] and [[Old Notes/My Note]]."),
    "content/Old Notes/My Note.md": post(
      "title: Post A\ntags: [Food/Hot]",
      "![[My Map.svg]] ![[Rome#^ruin]]",
    ),
    "content/Trips/Trips.md": "Where I went.",
    "content/Trips/Rome.md": post("title: Post B", "Old stones. ^ruin\n\n#food and `#code`"),
    "content/Files/My Map.svg": SVG,
    "content/tags/food.md": post("description: What I eat."),
  });
  project.serves({ "old-notes/my-note.html": "Post A", "trips/index.html": "Trips" });
  match(project.read("trips/index.html"), /Where I went/);
  match(
    project.read("index.html"),
    /See <a href="\/trips\/">Trips.*"\/old-notes\/my-note">My Note/,
  );
  match(project.read("old-notes/my-note.html"), /<img src="\/files\/my-map\.svg"[^]*Old stones/);
  lists(project, { "tags/food.html": ["Post A", "Post B"], "tags/food/hot.html": ["Post A"] });
  match(project.read("tags/food.html"), /What I eat/);
  doesNotMatch(project.read("tags/index.html"), /code/);
});

test("the numbered pages that an absent theme may have had are served, but not counted", async () => {
  using project = await imported({
    "hugo.toml": 'baseURL = "https://old.example/"\ntheme = "gone"\n' +
      'disableKinds = ["taxonomy", "term", "rss"]',
    "content/posts/a.md": dated("Post A", "2024-01-01"),
  });
  match(findings(project), /^2 of 2 old URLs kept[^]*in case the theme had them: 2 numbered pages/);
  match(project.read("posts/page/1/index.html"), /http-equiv="refresh"/);
});

test("Hexo's indexes for searching are named as gone, and its theme's loose pages are kept", async () => {
  using project = await imported({
    "_config.yml": "url: https://old.example\ntheme: t",
    "package.json":
      '{"hexo": {}, "hexo-generator-baidu-sitemap": "1", "hexo-generator-search": "1"}',
    "source/_posts/a.md": dated("Post A", "2024-01-01"),
    "themes/t/source/proof.html": "Mine",
    "themes/t/source/_notes.txt": "SECRET",
    "themes/t/source/js/SECRET.js": "",
  });
  match(project.read("proof.html"), /Mine/);
  match(findings(project), /Not kept, .*: baidusitemap\.xml, search\.xml/);
  project.keepsSecrets();
});

test("a description shows no markup, and the site's long one is no headline", async () => {
  using project = await imported({
    "hugo.toml": `title = "Old"\n[params]\ndescription = "${"Many words. ".repeat(20)}"`,
    "content/posts/a.md": dated(
      "A",
      "2024-01-01",
      'summary: "An _idea_ "\ndescription: "An _idea_ "',
    ),
    "content/posts/b.md": dated("B", "2024-01-02", "description: A <i>plan</i>"),
    "content/posts/c.md": dated("C", "2024-01-03", "description: On <body> and _exit_"),
  });
  match(
    project.read("index.html"),
    /<h1[^>]*>Old<[^]*&lt;body&gt; and _exit_[^]*A plan[^]*An idea/,
  );
});
