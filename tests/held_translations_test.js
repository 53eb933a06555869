import { deepEqual, equal, match } from "./support/assert.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const FLAGS = ["--set", "languages=en de", "--set", "markdown=wikilinks"];
const PAGE = { "static/content.page.html": "<== body" };
const MOVED = { "content/_index.md": post("permalink: /at/:slug/") };
const textFiles = (project) => project.outputs().filter((name) => /\.(?:svg|txt)$/.test(name));

for (const head of ["draft: true", "date: 2999-01-01", "expiryDate: 2001-01-01"]) {
  test(`what only a translation with "${head}" shows is held back, in each folder`, async () => {
    const files = { ...PAGE };
    const expected = [];
    for (
      const [stem, folder] of [
        ["trip/index", ""],
        ["walk/index", "img/"],
        ["sail/index", "index.assets/"],
        ["soup", "soup/"],
        ["stew", "stew.assets/"],
        ["cake", "cake_files/"],
      ]
    ) {
      const directory = `blog/${stem.replace(/[^/]*$/, "")}${folder}`;
      files[`content/blog/${stem}.md`] = `![](${folder}both.svg)`;
      files[`content/blog/${stem}.de.md`] = post(
        head,
        `![](${folder}both.svg) ![](${folder}plan.svg)`,
      );
      for (const name of ["both.svg", "plan.svg", "unlinked.txt"]) {
        files[`content/${directory}${name}`] = "<svg/>";
      }
      expected.push(`${directory}both.svg`, `${directory}unlinked.txt`);
    }
    for (const folder of ["soup.de", "soup.de.assets", "soup.de_files", "trip/index.de.assets"]) {
      files[`content/blog/${folder}/unlinked.txt`] = "Geheim";
    }
    using project = site(files);
    equal((await project.build(FLAGS)).stderr, "");
    deepEqual(textFiles(project), expected.sort());
  });
}

test("a draft translation's file is held back however the draft names it", async () => {
  const names = ["a b.svg", "é.svg", "c_d.svg", "E.svg", "cover.svg", "deep.svg", "f&g.svg"];
  using project = site({
    ...PAGE,
    "content/blog/trip/index.md": "Out.",
    "content/blog/trip/index.de.md": post(
      "draft: true\nimage: cover.svg",
      '![](a%20b.svg) ![](e\u0301.svg) ![](c\\_d.svg) ![[e.svg]] <img src="f&amp;g.svg"> [x](demo.html)',
    ),
    "content/blog/trip/demo.html": '<img src="deep.svg">',
    "content/blog/trip/over.svg": "<svg/>",
    ...Object.fromEntries(names.map((name) => [`content/blog/trip/${name}`, "<svg/>"])),
  });
  await project.build(FLAGS);
  deepEqual(project.outputs().filter((name) => name.startsWith("blog/trip/")), [
    "blog/trip/index.html",
    "blog/trip/over.svg",
  ]);
});

for (
  const [published, draft, page] of [
    ["index.md", "index.de.md", "at/trip/index.html"],
    ["index.de.md", "index.md", "de/at/trip/index.html"],
  ]
) {
  test(`a bundle that a permalink moved holds back the files of its draft ${draft}`, async () => {
    const directory = page.replace("index.html", "");
    const body = "![](both.svg) ![](plan.svg) [notes](notes.txt)";
    using project = site({
      ...PAGE,
      ...MOVED,
      [`content/blog/trip/${published}`]: "![](both.svg) [[notes.txt]]",
      "content/blog/trip/both.svg": "<svg/>",
      "content/blog/trip/notes.txt": "Notes",
    });
    await project.build(FLAGS);
    const before = project.snapshot();
    match(before[page], new RegExp(`src="/${directory}both.svg"`));

    project.write({
      [`content/blog/trip/${draft}`]: post("draft: true", body),
      "content/blog/trip/plan.svg": "<svg/>",
    });
    await project.build(FLAGS);
    deepEqual(project.snapshot(), before);
    equal((await project.run(["--check", ...FLAGS])).code, 0);

    await project.build([...FLAGS, "-D"]);
    equal(textFiles(project).filter((name) => name.endsWith("plan.svg")).length, 1);
    await project.build(FLAGS);
    deepEqual(project.snapshot(), before);
  });
}

test("a draft translation's file is held back where the site does not list its language", async () => {
  using project = site({
    ...PAGE,
    "content/blog/trip/index.md": "Out.",
    "content/blog/trip/index.de.md": post("draft: true", "![](plan.svg)"),
    "content/blog/trip/plan.svg": "<svg/>",
  });
  await project.build();
  deepEqual(textFiles(project), []);
});
