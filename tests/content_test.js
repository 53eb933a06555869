import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { ANY_NAME, has, SYMLINKS } from "./support/needs.js";
import { failure, grouped, output, pageOf, post, site } from "./support/site.js";
import { test } from "./support/test.js";

const LISTING = { "static/a.html": "<== blog:item.html all", "partials/item.html": "<== title;" };
const order = (heads, sort = "") =>
  output("a.html", {
    ...LISTING,
    "content/blog/_index.md": post(sort),
    ...Object.fromEntries(
      Object.entries(heads).map(([name, head]) => [`content/blog/${name}.md`, post(head)]),
    ),
  });

test("posts go newest first, by time within a day, ties by path and undated ones last", async () => {
  const day = "date: 2024-03-05";
  equal(
    await order({
      none: "",
      b: day,
      Z: day,
      late: `${day} 9:30`,
      old: "date: 2020-01-01",
      abroad: `${day}T12:00+09:00`,
    }),
    "late;abroad;Z;b;old;none;",
  );
});

test("_index.md sorts by any key, numbers as numbers", async () => {
  const heads = { a: "n: 10", b: "n: 9", c: "", d: "n: -1.5" };
  equal(await order(heads, "sort: n asc"), "d;b;a;c;");
  equal(await order(heads, "sort: n desc"), "a;b;d;c;");
  equal(await order({ x: "title: b", y: "title: A", z: "title: C" }, "sort: title"), "A;b;C;");
  await failure(/_index.md:2:7: error: cannot sort by/, {
    "content/blog/_index.md": post("sort: by date please"),
  });
});

test("a directory with only index.md is one post, unless a template names it", async () => {
  using project = site({
    ...LISTING,
    "static/blog.page.html": "<== href",
    "static/blog.named.page.html": "named",
    "content/blog/trip/index.md": "",
    "content/blog/trip/img/a.png": "",
    "content/blog/named/index.md": "",
    "content/blog/two/index.md": "",
    "content/blog/two/other.md": "",
  });
  await project.build();
  equal(project.read("a.html"), "trip;");
  deepEqual([project.read("blog/trip/index.html"), project.read("blog/named/index.html")], [
    "/blog/trip/index.html",
    "named",
  ]);
  deepEqual(project.outputs().filter((name) => name.includes("trip")), [
    "blog/trip/img/a.png",
    "blog/trip/index.html",
  ]);
});

test("images and other files are copied, and hidden files and litter are not", async () => {
  const copied = [
    "static/.well-known/x",
    "static/.htaccess",
    "static/.nojekyll",
    "content/images/a/b.png",
    `content/${grouped("g", "blog")}/c.pdf`,
  ];
  const skipped = [
    "static/.env",
    "static/.git/x",
    "content/blog/.a.md",
    "content/blog/a.md~",
    "content/blog/#a.md#",
    "content/blog/a.md.bak",
  ];
  using project = site(Object.fromEntries([...copied, ...skipped].map((name) => [name, ""])));
  await project.build();
  deepEqual(project.outputs(), [
    ".htaccess",
    ".nojekyll",
    ".well-known/x",
    "blog/c.pdf",
    "images/a/b.png",
    "index.html",
    "sitemap.xml",
  ]);
});

test("a symlink is followed inside the project, and otherwise skipped with a warning", async () => {
  using project = site({ "shared/a.txt": "A", "../secret.txt": "S" });
  const links = {
    in: "../shared",
    out: "../../secret.txt",
    gone: "nowhere",
    up: "..",
    self: "self",
  };
  for (const [name, target] of Object.entries(links)) {
    project.link(`static/${name}`, target);
  }
  const { stderr } = await project.build();
  deepEqual(project.outputs(), ["in/a.txt", "index.html", "sitemap.xml"]);
  for (const name of ["out", "gone", "up", "self"]) match(stderr, new RegExp(`static/${name}\\b`));
}, SYMLINKS);

test("a file named content is skipped with a warning", async () => {
  using project = site({ "content": "" });
  match((await project.build()).stderr, /^content: warning: skipped/);
});

test("a title falls back on the first heading, then on the file's name", async () => {
  equal(
    await pageOf("<== title", "```\n# no\n```\n\n## The *real* one &amp; only"),
    "The real one &amp; only",
  );
  equal(await pageOf("<== title", "Text"), "a");
});

test("a date falls back on the file's name, and has its other forms", async () => {
  const files = {
    "static/blog.page.html": "<== date|<== date-iso|<== date-expanded-uk|<== datetime-rfc822",
  };
  equal(
    await output("blog/1970-01-01-a.html", { ...files, "content/blog/1970-01-01-a.md": "" }),
    "1970-01-01|1970-01-01|1 January 1970|Thu, 01 Jan 1970 00:00:00 -0000",
  );
  equal(await output("blog/a.html", { ...files, "content/blog/a.md": "" }), "|||");
});

test("a held-back post leaves no trace, however it is marked", async () => {
  const marks = [
    "draft: true",
    "draft: True",
    'draft: "true"',
    "Draft: YES",
    "draft: on",
    "draft: 1",
    "draft: true # later",
    "draft: “true”",
    "draft:true",
    "published: false",
    "draft: maybe",
    "draft:\n  until: Friday",
    "\u200bdraft: true",
    "draft:",
    "date: 2999-01-01",
  ];
  const secret = "title: Secret\ntags: [secret, OPEN]\naliases: [/secret.html]";
  using project = site({
    ...LISTING,
    "static/blog.page.html": "<== tags <== prev-title <== next-url <== blog.total",
    "static/blog.list.html": "<== item.html",
    "content/blog/open.md": post("draft: false\npublished: yes\ntags: open"),
    ...Object.fromEntries(
      marks.map((mark, n) => [`content/blog/secret${n}.md`, post(`${secret}\n${mark}`)]),
    ),
    "content/blog/secret-toml.md": "+++\ndraft = true\n+++",
    "content/blog/secret-json.md": '{\n"draft": true\n}\n',
    "content/blog/secret-trip/index.md": post("draft: true"),
    "content/blog/secret-trip/deep/photo.png": "",
    "content/secret-page/index.md": post("draft: true"),
    "content/secret-page/photo.png": "",
    "content/blog/_drafts/secret.md": "",
    "content/blog/_drafts/secret.png": "",
  });
  const { stderr } = await project.build();
  doesNotMatch(
    JSON.stringify(
      Object.entries(project.snapshot()).filter(([name]) => !name.includes("_drafts")),
    ),
    /[Ss]ecret|OPEN/,
  );
  deepEqual(project.outputs().filter((name) => name.includes("_drafts")), []);
  equal(project.read("blog/open.html"), "open   1");
  match(stderr, /"maybe" is neither true nor false/);
});

test("a draft whose front matter cannot be trusted stops the build", async () => {
  for (
    const text of [
      "draft: true\n---\nText",
      "<!-- note -->\n\n---\ndraft: true\n---\n",
      "---\n---\ndraft: true\n---\n",
      "--\ndraft: true\n--\nText",
      "—\ndraft: true\n—",
      post("title: A\n draft: true"),
      post("draft: true\nDraft: false"),
    ]
  ) {
    await failure(/content\/blog\/a.md:\d:\d: error/, {
      "static/blog.page.html": "",
      "content/blog/a.md": text,
    });
  }
});

test("tags that differ in case or normal form are one, spelt as in the oldest post", async () => {
  using project = site({
    "static/blog.list.html": "<== item.html",
    "partials/item.html": "<== title:<== tags;",
    "content/blog/old.md": post("date: 2020-01-01\ntags: [Soup, cafe\u0301]"),
    "content/blog/new.md": post("date: 2021-01-01\ntags: [soup, SOUP, CAFÉ]"),
  });
  await project.build();
  deepEqual(project.outputs().filter((name) => /tags.*page/.test(name)), [
    "blog/tags/Soup/page-1.html",
    "blog/tags/café/page-1.html",
  ]);
  equal(project.read("blog/tags/Soup/page-1.html"), "new:Soup, café;old:Soup, café;");
});

test("any tag gets a list inside tags/, and a URL that leads to it", async () => {
  const directories = {
    "C": "C",
    "C++": "C++",
    "C#": "C~23",
    "TCP/IP": "TCP~2FIP",
    "..": "~2E~2E",
    "料理": "料理",
    "🍞": "🍞",
    "con": "~63on",
    "constructor": "constructor",
    ["__proto__"]: "__proto__",
    "50%~": "50~25~7E",
  };
  using project = site({
    "static/blog.page.html": "<== t.html tags",
    "static/blog.list.html": "<== tag-name",
    "partials/t.html": "<== tag-url\n",
    "content/blog/a.md": post(`tags: ${JSON.stringify(Object.keys(directories))}`),
  });
  await project.build();
  const paths = project.read("blog/a.html").split(" ").map((url) =>
    decodeURIComponent(url.slice(1))
  );
  deepEqual(paths, Object.values(directories).map((name) => `blog/tags/${name}/page-1.html`));
  deepEqual(paths.map((path) => project.read(path)), Object.keys(directories));
});

test("a post keeps its file's name, and its URL is encoded once", async () => {
  const urls = {
    "my notes #2.md": "my%20notes%20%232",
    "50% off.md": "50%25%20off",
    "x%2Fy.md": "x%252Fy",
    "v1.2.md": "v1.2",
    "POST.MD": "POST",
    "b.markdown": "b",
    "cafe\u0301.md": "caf%C3%A9",
    ...has(ANY_NAME) && { "why?.md": "why~3F" },
  };
  using project = site({
    "static/blog.page.html": "<== href",
    ...Object.fromEntries(Object.keys(urls).map((name) => [`content/blog/${name}`, ""])),
  });
  await project.build();
  for (const url of Object.values(urls)) {
    equal(project.read(`blog/${decodeURIComponent(url)}.html`), `/blog/${url}.html`);
  }
});

test("hashtags are tags, and a date in a name may be loosely written", async () => {
  const dates = {
    "2011-10-3-a": "2011-10-03",
    "2011_10_03 b": "2011-10-03",
    "2011-1-99-ways": "",
  };
  using project = site({
    "static/blog.page.html": "<== date|<== tags",
    ...Object.fromEntries(
      Object.keys(dates).map((name) => [`content/blog/${name}.md`, post("tags: #soup #bread # x")]),
    ),
  });
  await project.build();
  for (const [name, day] of Object.entries(dates)) {
    equal(project.read(`blog/${name}.html`), `${day}|#soup, #bread`);
  }
});

test("an image that no reader could get is a warning at its line", async () => {
  const bodies = ["C:\\Users\\a.png", "file:///a.png", "/img/a.png", "==>img/a.png"];
  using project = site({ "static/blog.page.html": "<== body", "static/there.png": "" });
  for (const url of bodies) {
    project.write({ "content/blog/a.md": `![](/there.png)\n\n![](${url})` });
    match((await project.build()).stderr, /^content\/blog\/a.md:3:5: warning: .*a\.png/, url);
  }
});

test("an image's name may hold a space, where that file exists", async () => {
  equal(
    await pageOf("<== image <== body", "![a](Screen Shot.png)\n\n![b](no such.png)", {
      "content/images/Screen Shot.png": "",
    }),
    '/images/Screen%20Shot.png <p><img src="/images/Screen%20Shot.png" alt="a"></p>\n' +
      "<p>![b](no such.png)</p>",
  );
});

test("a category may be in a great many groups", async () => {
  const groups = Array.from({ length: 200_000 }, (_, n) => n.toString(36));
  const files = {
    "static/zz.list.html": "<== item.html",
    "partials/item.html": "<== title",
    "content/blog/_index.md": post(`groups: [${groups}]`),
    "content/blog/a.md": post("tags: x"),
  };
  equal(await output("blog/tags/x/page-1.html", files), "a");
});
