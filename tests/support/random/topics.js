// What random sites are made of. A site has `CORE` and a few of the `TOPICS`, so that it is small
// and its templates, sources and edits often concern the same thing. To test something new, add it
// to a topic or add a topic. Each field is optional:
//
// - `files` gives the paths that a site may have, by their kind in `files.js`.
// - `values` gives names, with any options, by the scope in which they mean something. `PLACES` in
//   `templates.js` says which scopes each place in a template sees.
// - `loops` gives what follows `each` or is an inclusion, the scope that it needs, and the place
//   that its body is.
// - `markup` gives whole lines for any template, and `paragraphs` gives them for Markdown.
// - `postKeys` and `indexKeys` give front matter: each key with the values that it may have.
// - `settings` gives values other than the default. A site starts with the first of each.
// - `flags` gives arguments for the command line.

/** Windows forbids a colon in a name. */
const GROUPED = Deno.build.os === "windows" ? "notes" : "feed:notes";

const words = (text) => text.trim().split(/\s+/);
const below = (directory, names) => words(names).map((name) => `${directory}/${name}`);

export const CORE = {
  files: {
    "project file": ["static/index.html"],
    "page": below("static", "one.html two.html three.html sub/four.html"),
    "page template": below("static", "blog.page.html content.page.html"),
    "list template": ["static/blog.list.html"],
    "post": below("content", "blog/a.md blog/b.md blog/c/index.md blog/k.md top.md"),
    "partial": ["partials/nav.html"],
    "innermost partial": ["partials/deep.html"],
    "item partial": ["partials/item.html"],
    "called partial": below("partials", "box.html card.html badge.svg"),
  },
  values: {
    site: words(`
      site.title description page-url canonical-url page-url(absolute) page.title page.description
      blog.total blog.available blog.extra blog.total-attr blog.extra-attr nosuch
    `),
    head: [
      ...words(`
        title href date updated date-iso date-expanded-uk datetime-rfc822 description author rank
        date(long) date(short) date(year) date(month) date(iso) href(absolute) title(url)
        datetime-iso updated-datetime-iso is-noindex authors
      `),
      'date(format="D MMM")',
      'date(long language="de")',
    ],
    summary: words("intro intro-text reading-time intro(text) intro(max=9)"),
    headings: words("toc needs-toc"),
    body: words("body excerpt excerpt body(word-count)"),
    neighbours: words("prev-url prev-title next-url next-title"),
    list: words(`
      list-title this-list first-url prev-url this-url next-url last-url prev-n this-n next-n last-n
      prev-extra next-extra prev-extra-attr next-extra-attr page-numbers
    `),
    pass: words("index is-first is-even is-last is-current is-current"),
    arguments: words("content content inner"),
  },
  loops: {
    "posts of a type": { each: "blog", body: "item" },
    "an item inclusion": { include: "blog:item.html" },
  },
  markup: ['<a href="/blog/a.html"></a><a href="/blog/"></a><a href="==>top.html"></a>'],
  postKeys: {
    title: ["One", "Two", "Three & four"],
    date: ["2000-01-01", "2000-02-01", "1999-01-01 10:00"],
    updated: ["2000-03-01", "2000-04-01"],
    description: ["Dish", "Drink"],
    author: ["Ann", "Bo"],
    authors: ["[Ann, Bo]"],
    noindex: ["true"],
    rank: ["1", "2"],
    toc: ["true"],
  },
  paragraphs: [
    "# Head",
    "## Head\n\n## Other head",
    'First "one". Second.',
    "Other *words* here.",
    "See [b](b.md), [c](c/index.md#head), [top](/top.html) and [a list](/blog/).",
  ],
  flags: [["-B"], ["-B"], ["-E"]],
};

export const TOPICS = {
  categories: {
    files: {
      "category file": below("content", "_index.md blog/_index.md docs/_index.md"),
      "post": below("content", `top.md docs/e.md blog/news/d.md ${GROUPED}/f.md`),
      "page template": below("static", "feed.page.html docs.page.html"),
      "list template": below("static", "feed.list.html content.list.html"),
      "page": below("static", "docs.html five.html"),
      "item partial": ["partials/docs.item.html"],
      "category partial": ["partials/section.html"],
    },
    values: {
      site: words("feed.total docs.extra content.total"),
      category: words("category-title category-description feed-url"),
      categoryBody: ["category-body"],
    },
    loops: {
      "posts of a group of categories": { each: "feed", body: "item" },
      "posts of a small category": { each: "docs", body: "item" },
      "posts of the page's category": { include: "item.html", needs: "list" },
    },
    indexKeys: {
      title: ["Section", "Part"],
      description: ["About it", "On this", "Of that"],
      groups: ["feed"],
      sort: ["title asc", "rank"],
      nested: ["true"],
      feed: ["false", "[blog]"],
    },
    settings: { "feed-content": ["full"], "feed-limit": ["1"] },
  },

  lists: {
    files: {
      "category file": ["content/blog/_index.md"],
      "post": below("content", "blog/g.md blog/h.md blog/news/d.md"),
      "list template": below("static", "blog.list.html blog.tags.x.list.html"),
      "page": ["static/blog.html"],
      "tag partial": ["partials/tag.html"],
    },
    values: {
      head: words("tags series steps.name"),
      list: words("tag-name tag-url tag-key items.total"),
      tag: words("tag-name tag-url value"),
      tagGroup: words("tag-name tag-url tag-count"),
      year: words("year items.total"),
      pageNumber: words("page-n href"),
      step: words("name value"),
    },
    loops: {
      "posts with a tag": { each: "blog.tags.x", body: "item" },
      "posts with this post's tag": { each: "blog.tag0", needs: "head", body: "item" },
      "a post's tags": { each: "tags", needs: "head", body: "tag" },
      "a post's series": { each: "series", needs: "head", body: "tag" },
      "a tag inclusion": { include: "tag.html tags", needs: "head" },
      "a category's tags": { each: "blog.tags", body: "tag group" },
      "a category's series": { each: "blog.series", body: "tag group" },
      "years": { each: "blog.years", body: "year" },
      "runs of months": { each: "blog by month", body: "year" },
      "posts of a tag": { each: "items", needs: "tagGroup", body: "item" },
      "posts of a year": { each: "items", needs: "year", body: "item" },
      "page numbers": { each: "page-numbers", needs: "list", body: "page number" },
      "a list in front matter": { each: "steps", needs: "head", body: "step" },
    },
    postKeys: {
      tags: ["x", "X, y", "y, z", "x, z"],
      series: ["[s, t]", "s"],
      steps: ["\n  - name: A\n  - name: B", "[cut, boil]"],
    },
    indexKeys: { "tag-keys": ["[series]", "[series, author]"], "nested": ["true"] },
    settings: { "tags-dir": ["t"], "attr-prefix": ["x-"] },
  },

  "manuals and gardens": {
    files: {
      "category file": below("content", "_index.md blog/_index.md blog/news/_index.md"),
      "post": below("content", "blog/news/d.md blog/news/old/l.md blog/tips/m.md"),
      "page template": ["static/all.page.html"],
      "list template": ["static/all.list.html"],
      "other file": below("content", "blog/c/i.svg blog/c/10.svg blog/c/notes.txt"),
    },
    values: {
      site: ["all.total"],
      head: ["backlinks", "images", "files", "description(markdown)"],
      category: ["sections", "breadcrumbs"],
      section: words("title description href is-current"),
      file: words("href name href(size) href(type)"),
    },
    loops: {
      "posts of all categories": { each: "all", body: "item" },
      "backlinks": { each: "backlinks", needs: "head", body: "item" },
      "a bundle's images": { each: "images", needs: "head", body: "file" },
      "a bundle's files": { each: "files", needs: "head", body: "file" },
      "sections": { each: "blog.sections", body: "section" },
      "posts of a section": { each: "items", needs: "section", body: "item" },
      "breadcrumbs": { each: "breadcrumbs", needs: "category", body: "section" },
    },
    postKeys: { title: ['""'], description: ["A [link](b.md)", "So *good*"] },
    paragraphs: ["Back to [a](/blog/a.html).", "On to [k](/blog/k.html)."],
    indexKeys: { "title": ["Section", "Part"], "weight": ["1", "2"], "reading-order": ["true"] },
  },

  "other formats and events": {
    files: {
      "text template": below("static", "all.template.txt all.template.csv"),
      "xml template": ["static/all.template.xml"],
      "other file": ["content/blog/i.svg"],
    },
    values: {
      site: words("today today(year)"),
      head: words(`
        date(rfc3339) date(rfc822) date(ical) start enclosure enclosure(size) enclosure(type)
      `),
    },
    loops: {
      "events to come": { each: "blog", only: "start >= today", body: "item" },
      "posts by this author": { each: "blog", only: "author = (page.author)", body: "item" },
    },
    markup: ["<== if today > 2110-01-01 Late <== /if"],
    postKeys: { start: ["2100-01-01", "2121-01-01 19:00"], enclosure: ["i.svg", "i.svg"] },
  },

  "lists at chosen URLs": {
    files: {
      "category file": below("content", "_index.md blog/_index.md docs/_index.md"),
      "post": below("content", "blog/g.md docs/e.md"),
      "list template": below("static", "all.list.html docs.list.html"),
      "paged page": below("static", "six.html seven/index.html"),
    },
    values: {
      head: ["tags"],
      list: words("tag-name tag-url tag-key items.total"),
      tag: words("tag-name tag-url"),
    },
    loops: { "a post's tags": { each: "tags", needs: "head", body: "tag" } },
    postKeys: { tags: ["x", "X, y", "y, Z z"] },
    indexKeys: {
      "tag-permalink": [
        "/topics/:slug/",
        "/topics/:slug/",
        "/:key/:slug.html",
        "{tags: /t/:slug/, tags/x: /the-x/}",
      ],
      "redirect-page-1": ["true"],
      "redirects": ['["/blog/page/2/ /blog/", "/old/ /top.html"]'],
      "page-permalink": ["page/:n/"],
      "tag-feeds": ["true", "true", "[atom.xml, rss.xml]"],
    },
  },

  "data values": {
    files: {
      "data map": below("data", "shop.yaml shop/hours.yaml shop/hours.toml"),
    },
    values: {
      site: words("data.shop.mon data.shop.hours.mon data.shop.hours.tue data.shop.image"),
      entry: words("key value"),
    },
    loops: {
      "entries of a map": { each: "data.shop", body: "entry" },
      "entries of an inner map": { each: "data.shop.hours", body: "entry" },
    },
  },

  "data rows": {
    files: {
      "data rows": below("data", "people.yaml people.csv people.json"),
      "row template": ["static/data.people.page.html"],
      "row list template": ["static/data.people.list.html"],
    },
    values: {
      site: words("data.people.total data.people.extra data.people.name"),
      // The site has a title and a description too, which a row's own hide.
      row: words("name href rank title title description description"),
    },
    loops: { "rows": { each: "data.people", body: "row" } },
  },

  languages: {
    files: {
      "post": below("content", "blog/a.de.md blog/c/index.de.md blog/i.de.md top.de.md"),
      "category file": below("content", "_index.de.md blog/_index.de.md"),
      "page": ["static/one.de.html"],
      "data map": below("data", "shop.yaml shop.de.yaml"),
      "data rows": ["data/people.de.json"],
    },
    values: {
      site: words("language language-name direction site.language translations data.shop.mon"),
      translation: words("href title language language-name direction"),
    },
    loops: { "translations": { each: "translations", body: "translation" } },
    postKeys: { language: ["ar"] },
    settings: { languages: ["en de", "de en", "en de ar"] },
  },

  photos: {
    files: {
      "photo": [
        ...below("content", "images/cat.png blog/cat.png blog/c/cat.png images/dog.png"),
        "static/assets/cat.png",
      ],
    },
    values: {
      summary: words("image cover-image image(width=20) image(height=10) image(attributes)"),
      head: ["image-alt"],
      site: ["site.image", "site.image(width=20 height=20 attributes)"],
    },
    markup: ['<img src="/images/cat.png">', "<img <== image(width=20 height=20 attributes)>"],
    postKeys: { "image": ["cat.png", "dog.png"], "image-alt": ["A pet"] },
    paragraphs: ["![A cat](cat.png)", "![](dog.png)", "In ![](==>assets/cat.png) a line."],
    settings: { "image-widths": ["20", "20 50"], "image-sizes": ["50vw"] },
  },

  "markdown and search": {
    markup: ["<tino-search></tino-search>"],
    postKeys: { math: ["false"], noindex: ["true"], search: ["false"] },
    paragraphs: [
      "[[b]], [[a#Head|there]], [[e]] and ![[cat.png|30]].",
      "So $x^2$ and $\\nosuch$.",
      "```js\nlet a\n```",
      "A note[^1] on :bread:.\n\n[^1]: Here.",
      "[TOC]",
    ],
    settings: {
      markdown: ["math wikilinks", "wikilinks emoji smart-quotes anchors", "tex"],
      search: ["true"],
    },
  },

  "embeds and included files": {
    files: {
      "other file": ["content/blog/i.svg", "content/blog/c/i.svg"],
      "script": below("static", "a.js b.js"),
    },
    values: { body: ["body(untitled)"], headings: ["toc(untitled)"] },
    markup: ['<script src="/a.js"></script>'],
    postKeys: { aliases: ["[Other name]"], draft: ["true"] },
    paragraphs: [
      "![[a]]\n![[b#Head]]",
      "![[c]] and ![[other name]], or [[Other name]].",
      "![[k#^block]]\n\nA ==marked==\nblock. ^block",
      "```file=i.svg\n```\n\n```file=/static/a.js lines=1\n```",
      "```text file=/content/blog/b.md\n```",
      "Term\n: ![A clip](https://example.org/a.mp4)",
      "```mermaid\ngraph LR\n```",
    ],
    settings: {
      markdown: ["wikilinks embeds mark definitions", "embeds breaks line-numbers", "wikilinks"],
    },
  },

  assets: {
    files: {
      "style sheet": below("static", "a.css b.css"),
      "script": below("static", "a.js b.js"),
      "other file": ["static/assets/i.svg", "content/images/i.svg", "content/blog/i.svg"],
      "host rules": ["static/_redirects"],
    },
    markup: [
      '<link rel="stylesheet" href="==>a.css">',
      '<script src="/a.js"></script><a href="/x/b.js"></a>',
      "<p class=p>a   b</p>",
    ],
    paragraphs: ["![](i.svg)", "A [script](==>a.js)."],
    settings: { "host-rules": ["true"] },
    flags: [["-b", ""], ["-b", "_1", "--set", "bust-style=time"], ["--set", "minify=false"]],
  },

  sass: {
    files: {
      "sass sheet": below("static", "s.scss t.scss"),
      "sass partial": ["static/_p.scss", "static/p/_index.scss", "styles/_q.scss"],
    },
    markup: ['<link rel="stylesheet" href="==>s.css">', '<link rel="stylesheet" href="/t.scss">'],
    settings: { sass: ["true"] },
  },

  cards: {
    values: { head: words("card-url card-url card-url(absolute)") },
    postKeys: { title: ["Tea 🍵", "茶"] },
    settings: { "cards": ["true"], "card-color": ["gold"], "card-background": ["#345"] },
  },

  "drafts and time": {
    files: {
      "post": below("content", "blog/_drafts/j.md blog/g.md"),
      "category file": ["content/blog/_index.md"],
      "other file": below("content", "blog/c/i.svg blog/a/i.svg"),
    },
    markup: ['<img src="/blog/a/i.svg">'],
    postKeys: {
      date: ["2110-01-01", "2130-01-01"],
      draft: ["true", "false"],
      unlisted: ["true", "false"],
      expiryDate: ["2125-01-01"],
    },
    indexKeys: { cascade: ["\n  draft: true", "\n  expiryDate: 2135-01-01"] },
    paragraphs: ["![](i.svg)", "[A draft's file](/blog/c/i.svg)"],
    flags: [["-D"], ["-F"], ["-D", "-F"]],
  },

  urls: {
    files: {
      "category file": below("content", "_index.md blog/_index.md"),
      "post": ["content/404.md"],
      "other file": ["content/blog/c/i.svg"],
    },
    postKeys: { slug: ["other", "else"], aliases: ["[old]", "[/was/]"], permalink: ["/fixed/"] },
    indexKeys: {
      permalink: ["/:year/:name/", "/:category/:slug.html", "/:folder/:slug", "false"],
      aliases: ["[was.xml]", "[/former/]"],
    },
    paragraphs: ["[Next door](../b/) and [a file](i.svg)."],
    settings: { urls: ["directories", "clean"] },
  },
};

/** Settings that no topic has, because a site would make little sense with them from the start. */
export const OTHER_SETTINGS = {
  "flow-tag": ["@@"],
  "path-tag": ["~>"],
  "out": ["elsewhere"],
  "images-dir": ["blog"],
  "assets-dir": ["sub"],
  "image-format": ["avif"],
  "card-font": ["missing.ttf"],
  "meta-tag": ["x-meta"],
  "meta-key-attr": ["key"],
  "meta-value-attr": ["value"],
  "port": ["0"],
  "poll": ["2"],
  "publish-remote": ["host"],
  "publish-branch": ["pages"],
  "minify": ["false"],
  "bust-style": ["hash"],
};
