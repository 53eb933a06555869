import { deepEqual, equal, match } from "./support/assert.js";
import { elements } from "./support/parsers.js";
import { grouped, post, site } from "./support/site.js";
import { test } from "./support/test.js";

const FLAGS = ["--set", "markdown=wikilinks"];
const PAGE = { "static/content.page.html": "<== body" };

/** The URL that each paragraph leads to, or its text. */
function targets(html) {
  return html.split("\n").map((line) => {
    const [link] = elements(line).filter((it) => it.href ?? it.src);
    return link ? link.href ?? link.src : elements(line, "p")[0].text;
  });
}

test("a wikilink finds its file as Obsidian does", async () => {
  const expected = {
    "[[RYE bread]]": "/baking/Rye%20bread.html",
    "[[Rye bread.md#The crust|crust]]": "/baking/Rye%20bread.html#the-crust",
    "[[top]]": "/top.html",
    "[[near]]": "/notes/deep/er/near.html",
    "[[far]]": "/z/far.html",
    "[[b/far]]": "/a/b/far.html",
    "[[./top]]": "/notes/top.html",
    "[[../baking/rye bread]]": "/baking/Rye%20bread.html",
    "[[/far]]": "/far",
    "[[ar]]": "ar",
    "[[v1.2]]": "/z/v1.2.html",
    "[[caf\u00e9]]": "/z/caf%C3%A9.html",
    "[[trip]]": "/z/trip/index.html",
    "[[plans]]": "plans",
    "[[menu.pdf]]": "/z/menu.pdf",
    "![[Cat.PNG|300]]": "/z/files/cat.png",
    "[a](baking/Rye%20bread.md#top)": "/baking/Rye%20bread.html#top",
    "![](cat.png)": "/z/files/cat.png",
    "![[logo.png]]": "/assets/logo.png",
  };
  const names = [
    `${grouped("all", "baking")}/Rye bread.md`,
    ...["top.md", "notes/top.md", "z/near.md", "notes/deep/er/near.md"],
    ...["a/b/far.md", "z/far.md", "z/v1.2.md", "z/cafe\u0301.md", "z/trip/index.md", "z/menu.pdf"],
    "z/files/cat.png",
  ];
  using project = site({
    ...PAGE,
    ...Object.fromEntries(names.map((name) => [`content/${name}`, ""])),
    "static/assets/logo.png": "",
    "content/z/plans.md": post("draft: true"),
    "content/notes/from.md": Object.keys(expected).join("\n\n"),
  });
  equal((await project.build(FLAGS)).stderr, "");
  deepEqual(targets(project.read("notes/from.html")), Object.values(expected));
});

test("a wikilink follows its file as that comes, moves, is translated and goes", async () => {
  using project = site({ ...PAGE, "content/from.de.md": "[[soup]]\n\n[[soup.de]]" });
  const after = async (files) => {
    await project.write(files).build([...FLAGS, "--set", "languages=en de"]);
    return targets(project.read("de/from.html")).join(" ");
  };
  equal(await after({}), "soup soup.de");
  equal(await after({ "content/a/soup.md": "" }), "/a/soup.html soup.de");
  equal(await after({ "content/a/_index.md": post("permalink: /:slug/") }), "/soup/ soup.de");
  equal(await after({ "content/a/soup.de.md": post("slug: suppe") }), "/de/suppe/ /de/suppe/");
  equal(await after({ "content/a/soup.de.md": post("draft: true") }), "/soup/ soup.de");
  equal(await after({ "content/a/soup.md": null }), "soup soup.de");
});

test("--check reports a wikilink to nothing, and not one to a draft", async () => {
  using project = site({
    ...PAGE,
    "content/a.md": "[[plans]] [[b#Part]]\n\n[[gone|text]]\n\n[[b#Gone]]\n\n![[gone.png]]",
    "content/b.md": "## Part",
    "content/plans.md": post("draft: true"),
  });
  match((await project.build(FLAGS)).stderr, /^content\/a.md:7:4: warning: cannot find the image/);
  const { code, stderr } = await project.run(["--check", ...FLAGS]);
  equal(code, 1);
  deepEqual(stderr.match(/(?<=a\.md:)\d(?=:\d+: error)/g), ["3", "5", "7"]);
  match(stderr, /dead link "\[\[gone\|text\]\]": no file in content\/ has that name/);
});
