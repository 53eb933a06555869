// Each page records what it reads, and is made again when any of that changes, and only then.
import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { output, pageOf, post, posts, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

/** Builds after a change, checks the result against a clean build's, and gives the build. */
async function rebuild(project, change) {
  const build = await project.write(change).build();
  const incremental = project.snapshot();
  const clean = await project.build(["--clean"]);
  deepEqual([incremental, build.stderr], [project.snapshot(), clean.stderr]);
  return build;
}

for (const [value, shown] of [["toc", /href="#part"/], ["category-body", /Of the blog/]]) {
  test(`a call in an excerpt may pass ${value}, though no template names it`, async () => {
    using project = site({
      "static/blog.list.html": "<== each items <== excerpt <== /each",
      "partials/box.html": "<aside><== content</aside>",
      "content/blog/_index.md": "Of the blog.",
      "content/blog/a.md": `<== box.html(content=${value})\n\n<!--more-->\n\n## Part`,
      "content/blog/b.md": "One.",
    });
    await project.build();
    await rebuild(project, { "content/blog/b.md": "Two." });
    match(project.read("blog/index.html"), shown);
    match(project.read("blog/index.html"), /Two/);
  });
}

test("a page follows its data into another file, and names that as its source", async () => {
  using project = site({
    "static/a.html": "<== data.shop.hours.mon",
    "data/shop.yaml": "mon: 9-5",
  });
  await project.build();
  equal(project.read("a.html"), "");
  await rebuild(project, { "data/shop.yaml": null, "data/shop/hours.yaml": "mon: 9-5" });
  equal(project.read("a.html"), "9-5");
  await project.write({ "data/shop/hours.yaml": null, "data/shop.yaml": "hours: {mon: 9-5}" })
    .build();
  const { outputs } = JSON.parse(project.read("site.json", ".tino"));
  deepEqual(outputs.public.find(({ path }) => path === "a.html").sources, [
    "static/a.html",
    "data/shop.yaml",
  ]);
});

test("a row's page follows the keys that other rows gain", async () => {
  using project = site({
    "static/index.html": '<tino-meta name="description" content="Site">',
    "static/data.people.page.html": "<== description",
    "data/people.yaml": "- name: Ann\n- name: Bo",
  });
  await project.build();
  await rebuild(project, { "data/people.yaml": "- name: Ann\n- name: Bo\n  description: Baker" });
  deepEqual([project.read("people/ann.html"), project.read("people/bo.html")], ["", "Baker"]);
});

test("a partial that _index.md calls follows its category", async () => {
  using project = site({
    "static/a.html": "<== category-body",
    "static/content.page.html": "",
    "partials/feed.html": '<a href="<== feed-url">Feed</a>',
    "content/_index.md": "<== feed.html()",
  });
  await project.build();
  await rebuild(project, { "content/first.md": "Hello." });
  match(project.read("a.html"), /href="\/index.xml"/);
});

test("a partial of any kind that only a post calls can read data", async () => {
  const data = { "data/a.yaml": "b: 42", "partials/photo.png": new Uint8Array([0, 255, 0]) };
  const partials = [
    { "partials/badge.svg": "<text><== data.a.b</text>" },
    { "partials/badge.svg": "<== inner.part", "partials/inner.part": "<text><== data.a.b</text>" },
  ];
  for (const files of partials) {
    match(await pageOf("<== body", "<== badge.svg()", { ...data, ...files }), /<text>42</);
  }
});

test("an unknown name in a partial that a post calls gets a warning, until some post passes it", async () => {
  using project = site({
    "static/blog.page.html": "<== body",
    "partials/note.html": "<== nosuch <== if optional <== optional <== /if",
    "content/blog/a.md": "<== note.html()",
  });
  const expected = /note.html:1:1: warning: nothing defines "nosuch"[^]*content\/blog\/a.md:1:1/;
  const { stderr } = await project.build();
  match(stderr, expected);
  doesNotMatch(stderr, /defines "optional"/);
  match((await project.run(["--check"])).stderr, expected);
  equal((await rebuild(project, { "content/blog/b.md": '<== note.html(nosuch="x")' })).stderr, "");
  equal((await project.run(["--check"])).stderr, "");
  match((await rebuild(project, { "content/blog/b.md": null })).stderr, expected);
});

test("a called partial is warned of data and loops that are not there", async () => {
  const stderr = await warnings({
    "static/blog.page.html": "<== body",
    "partials/note.html": "<== if data.gone.a <== /if <== each blgo <== /each",
    "content/blog/a.md": "<== note.html()",
  });
  match(stderr, /nothing defines "data.gone.a"/);
  match(stderr, /no category or group is named "blgo"/);
});

test("a page is not made again for what its template has in a branch that did not run", async () => {
  using project = site({
    "static/a.html": "<== if data.a.open <== each blog <== intro <== /each <== /if",
    "static/blog.page.html": "<== body",
    "data/a.yaml": "open: false\nother: 1",
    ...posts(3, "blog", () => "description: D"),
  });
  await project.build();
  const edited = post("title: P1\ndate: 2020-01-01\ndescription: D", "Edited.");
  equal((await rebuild(project, { "content/blog/p1.md": edited })).rendered, 1);
  equal((await rebuild(project, { "data/a.yaml": "open: false\nother: 2" })).rendered, 0);
  await rebuild(project, { "data/a.yaml": "open: true" });
  match(project.read("a.html"), /Edited/);
});

test("a sidebar is shared between pages only if it reads nothing of them", async () => {
  const files = {
    "static/blog.page.html": "<== each blog 2 <== title:<== if is-current here<== /if;<== /each|" +
      "<== each blog 1 <== page.title <== prev-title<== /each|<== each blog 1 <== intro<== /each",
    ...posts(3),
  };
  equal(await output("blog/p2.html", files), " P3:; P2: here;| P2 P3| <p>Text 3.</p>");
  using project = site(files);
  await project.build();
  await rebuild(project, { "content/blog/p3.md": post("title: P3\ndate: 2020-01-03", "New.") });
  match(project.read("blog/p1.html"), /New/);
});
