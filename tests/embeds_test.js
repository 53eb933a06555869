import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const setting = (name, value) => `<tino-meta name="tino:${name}" content="${value}">`;

function vault(files, settings = "") {
  return site({
    "static/index.html": URL_META + setting("markdown", "wikilinks embeds") + settings,
    "static/content.page.html": "<== body",
    ...files,
  });
}

const wordsOf = (html) => html.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ").trim();

const NOTE = `Top.[^1]

## Use

General.

### Linux

Penguin.[^1]

## Install {#setup}

### Linux

- First
- Second ^item1

A block. ^block

| Cell |
| ---- |

^table

[^1]: Remark.`;

test("an embed shows a note, a section or a block, and links to it", async () => {
  const expected = {
    "n#Use": ["Use General. Linux Penguin. 1", "#use"],
    "n#Install#Linux": ["Linux First Second A block. Cell", "#linux-1"],
    "n#install": ["Install Linux First Second A block. Cell", "#setup"],
    "n#^block": ["A block.", "#block"],
    "n#^item1": ["Second", "#item1"],
    "n#^table": ["Cell", "#table"],
  };
  const hosts = Object.keys(expected).map((name, at) => [`content/${at}.md`, `![[${name}|S]]`]);
  using project = vault({ "content/n.md": NOTE, ...Object.fromEntries(hosts) });
  equal((await project.build()).stderr, "");
  for (const [at, [words, fragment]] of Object.values(expected).entries()) {
    equal(wordsOf(project.read(`${at}.html`)), `${words} S`);
    ok(project.read(`${at}.html`).includes(`<a href="/n.html${fragment}">S</a>`), fragment);
  }
  match(project.read("0.html"), /href="\/n.html#footnote-1" data-footnote-ref>/);
  equal((await project.run(["--check"])).code, 0);
});

test("an embed finds a block by an id in raw HTML, and a heading in a partial call", async () => {
  using project = vault({
    "content/n.md": 'One <span id="first"></span>\n\n> Two\n\n<a id="second"></a>\n\n' +
      "<== box.html()\n## Boxed\n\nThree\n<== /box.html\n\nFour",
    "partials/box.html": "<aside><== inner</aside>",
    "content/a.md": "![[n#^first|.]]\n![[n#^second|.]]\n![[n#Boxed|.]]",
  });
  await project.build();
  equal(wordsOf(project.read("a.html")), "One . Two . Boxed Three .");
});

test("an embed cuts its paragraph, and is a link where no block can stand", async () => {
  using project = vault({
    "content/n.md": "Note.",
    "content/a.md": "One\n![[n]]\ntwo\n\n- ![[n]]\n\n# ![[n]]\n\n*![[n]]* <b>![[n]]</b>",
  });
  await project.build();
  const html = project.read("a.html").replace(/<div class="embed">[^]*?<\/div>/g, "E");
  const link = '<a href="/n.html">n</a>';
  equal(
    html.replaceAll("\n", ""),
    `<p>One</p>E<p>two</p><ul><li>E</li></ul><h1 id="n">${link}</h1>` +
      `<p><em>${link}</em> <b>${link}</b></p>`,
  );
});

test("embedded ids clash with none, and embedded links work in pages and feeds", async () => {
  using project = vault({
    "content/notes/n.md": `${NOTE}\n\n![](i.svg) [next](m.md) [up](#use) <== box.html()`,
    "content/notes/m.md": "",
    "content/notes/i.svg": "<svg></svg>",
    "partials/box.html": "<b><== title</b>",
    "content/blog/a.md": post("date: 2020-01-01", `${NOTE}\n\n![[n]]\n\n![[n]]`),
  }, setting("feed-content", "full"));
  equal((await project.build()).stderr, "");
  const html = project.read("blog/a.html");
  const ids = html.match(/ id="[^"]*"/g);
  deepEqual(ids, [...new Set(ids)]);
  match(html, /src="\/notes\/i.svg".*href="\/notes\/m.html".*href="#use--embed-2".*<b>Use<\/b>/);
  match(project.read("blog/index.xml"), /https:\/\/example.com\/notes\/i.svg/);
  equal((await project.run(["--check"])).code, 0);
});

test("an embed shows nothing of a held-back note, and follows every edit", async () => {
  const note = (head, text = "Secret") =>
    post(`title: Secret\naliases: [Other]\n${head}`, `# H\n\n${text} ![](secret.svg)`);
  using project = vault({
    "content/a.md": "![[n]]\n\n![[n#H]]\n\n![[other]]",
    "content/b.md": "![[a]]",
    "content/n/secret.svg": "<svg></svg>",
  });
  for (const head of ["draft: true", "date: 2999-01-01", "expiryDate: 2001-01-01"]) {
    project.write({ "content/n/index.md": note("", "Plain") });
    await project.build();
    match(project.read("b.html"), /Plain/);
    project.write({ "content/n/index.md": note("", "Edited") });
    await project.build();
    match(project.read("b.html"), /Edited/);
    project.write({ "content/n/index.md": note(head) });
    match((await project.build()).stderr, /a.md:1:1: .* because that note is held back/);
    doesNotMatch(JSON.stringify(project.snapshot()), /secret/i);
  }
});

test("embeds stop at a cycle and at a limit, and say what they cannot show", async () => {
  const chain = Array.from({ length: 12 }, (_, n) => [
    `content/n${n}.md`,
    n === 11 ? "End" : `![[n${n + 1}]]\n\n`.repeat(8),
  ]);
  using project = vault({
    "content/a.md": "A\n\n![[b]]",
    "content/b.md": "B\n\n![[a]]",
    "content/self.md": "![[#Part]]\n\n![[self]]\n\n![[a#Gone]]\n\n![[gone]]\n\n# Part\n\nP",
    ...Object.fromEntries(chain),
  });
  const { stderr } = await project.build();
  equal(wordsOf(project.read("a.html")), "A B a b");
  equal(wordsOf(project.read("self.html")), "Part P Part self a &gt; Gone gone Part P");
  ok(project.read("n0.html").match(/class="embed"/g).length <= 800);
  match(stderr, /a.md:3:1: warning: "!\[\[b\]\]" leads to a note that would show itself/);
  match(stderr, /leads to over 100 embeds/);
  match(stderr, /self.md:5:1: .* no such heading or block/);
  match(stderr, /self.md:7:1: .* no note has that name/);
});

test("an embed is in the page's language where the note has that", async () => {
  using project = vault({
    "content/a.md": "![[n]]",
    "content/a.de.md": "![[n]]\n\n![[only]]",
    "content/n.md": "Soup",
    "content/n.de.md": "Suppe",
    "content/only.md": "Stew <== box.html()",
    "partials/box.html": "box",
  }, setting("languages", "en de"));
  await project.build();
  equal(wordsOf(project.read("a.html")), "Soup n");
  match(project.read("de/a.html"), /lang="en"/);
  project.write({ "content/only.md": "Broth <== box.html()" });
  await project.build();
  equal(wordsOf(project.read("de/a.html")), "Suppe n Broth box only");
});

test("an alias is a name for wikilinks, and a page only where it may be an old URL", async () => {
  using project = vault({
    "content/n.md": post('aliases: [Rye bread, "C#?", old-rye, /was/, 2020/Rye, m]'),
    "content/m.md": "",
    "content/m/index.md": "",
    "content/a.md": "[[rye BREAD]] [[m]]",
  });
  const redirects = () => project.outputs().filter((path) => /^[^m].*\/index.html$/.test(path));
  equal((await project.build()).stderr, "");
  equal(project.read("a.html"), '<p><a href="/n.html">rye BREAD</a> <a href="/m.html">m</a></p>');
  const paths = ["2020/Rye/index.html", "old-rye/index.html", "was/index.html"];
  deepEqual(redirects(), paths);
  equal((await project.build(["--set", "markdown=wikilinks"])).stderr, "");
  deepEqual(redirects(), [...paths, "Rye bread/index.html"].sort());
  project.write({ "content/n.md": "" });
  await project.build();
  match(project.read("a.html"), /^<p>rye BREAD/);
});
