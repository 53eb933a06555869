// The mistakes of a first hour. Each message must be enough to act on without the manual.
import { equal, match } from "./support/assert.js";
import { bareSite, failure, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const PAGE = { "static/blog.page.html": "<== body" };

test("running tino where there is no project suggests --init", async () => {
  using project = bareSite();
  const { code, stderr } = await project.run();
  equal(code, 1);
  match(stderr, /has no static\/ directory\n.*run "tino --init"/);
});

test("running tino from inside content/ points at the project", async () => {
  using project = site({ "content/blog/a.md": "" });
  match((await project.run(["content/blog"])).stderr, /run "tino .*\.\.\/\.\."/);
});

test("posts without a page template name the file to create", async () => {
  match(
    await warnings({ "content/blog/a.md": "" }),
    /create static\/blog.page.html, with <== body in it/,
  );
});

test("a template named for no category suggests the category", async () => {
  const stderr = await warnings({ "static/blogs.page.html": "", "content/blog/a.md": "" });
  match(stderr, /static\/blogs.page.html: warning: .*makes no pages\n.*did you mean "blog"/);
});

test("a page template among the partials is to be moved", async () => {
  const stderr = await warnings({ "partials/blog.page.html": "", "content/blog/a.md": "" });
  match(stderr, /move partials\/blog.page.html into static\//);
});

test("a partial in the wrong place or without its extension is found", async () => {
  await failure(/move static\/nav.html into partials\//, {
    "static/a.html": "<== nav.html",
    "static/nav.html": "",
  });
  await failure(/did you mean "nav.html"/, {
    "static/a.html": "<== partials/nav.html",
    "partials/nav.html": "",
  });
  match(
    await warnings({ "static/a.html": "<== nav", "partials/nav.html": "" }),
    /did you mean "nav.html"/,
  );
});

test("a misspelt value suggests the right one", async () => {
  const stderr = await warnings({
    "static/blog.page.html": "<== titel <== content",
    "content/blog/a.md": "",
  });
  match(
    stderr,
    /blog.page.html:1:1: warning: nothing defines "titel"[^]*"title"[^]*did you mean "body"/,
  );
});

test("front matter that is not closed, or not opened, says where the fences go", async () => {
  await failure(/a.md:1:1: error: .*never closed[^]*end it with a line of ---/, {
    "content/blog/a.md": "---\ntitle: A\n\nText",
  });
  match(
    await warnings({ ...PAGE, "content/blog/a.md": "title: A\n---\nText" }),
    /between two lines of exactly ---/,
  );
});

test("a date in a local order shows both readings and the form to use", async () => {
  await failure(/a.md:2:7: error: .*3 April or 4 March[^]*YYYY-MM-DD/, {
    "content/blog/a.md": post("date: 03/04/2024"),
  });
});

test("a missing image says where images go", async () => {
  const stderr = await warnings({ ...PAGE, "content/blog/a.md": "Text\n\n![](cat.png)" });
  match(stderr, /a.md:3:5: warning: cannot find the image "cat.png"[^]*content\/images\//);
});

test("a post saved as .md.txt, or put in static/, is to be renamed or moved", async () => {
  match(await warnings({ "content/blog/a.md.txt": "" }), /give it a name that ends in .md/);
  match(await warnings({ "static/a.md": "" }), /move it into content\//);
});

test("a missing, partial or misplaced address says how to set it", async () => {
  const blog = { ...PAGE, "content/blog/a.md": "" };
  match(
    await warnings({ ...blog, "static/index.html": "" }),
    /add <tino-meta name="url" content="https:/,
  );
  match(
    await warnings({ "static/index.html": '<tino-meta name="url" content="me.blog">' }),
    /write it in full/,
  );
  match(
    await warnings({ "partials/head.html": '<tino-meta name="a" content="b">' }),
    /only read in static\/index.html/,
  );
});

test("an edit made in public/ is kept, and the author is told where edits go", async () => {
  using project = site();
  await project.build();
  project.write({ "public/index.html": "an hour's work" });
  match(
    (await project.build()).stderr,
    /kept a copy as .tino\/replaced\/index.html\n.*make changes in static\//,
  );
  equal(project.read("index.html", ".tino/replaced"), "an hour's work");
});
