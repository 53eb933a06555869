// Importing from Zola, Hexo, Obsidian and Quartz.
import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const FENCE = "```";
const toml = (head, body = "") => `+++\n${head}\n+++\n${body}`;

test("Zola's URLs, links and shortcodes are followed", async () => {
  using project = await imported({
    "config.toml": `base_url = "https://old.example"
generate_feeds = true
ignored_content = ["*.psd"]
[languages.de]
title = "Alt"`,
    "templates/shortcodes/note.html":
      '<aside class="{{ kind | default(value="tip") }}">{{ body | markdown | safe }}</aside>',
    "templates/shortcodes/strong.md": "**{{ text }}**",
    "content/blog/_index.md": toml('title = "Blog"\ngenerate_feeds = true'),
    "content/blog/2024-03-05_Crème brûlée.md": toml(
      'title = "Crème"\naliases = ["old.html"]\n[taxonomies]\ntags = ["a"]\ncategories = ["b"]',
      '[Trip](@/blog/trip/index.md#what-s-new) {{ strong(text="Yes, (so)") }}\n\n' +
        '{% note() %}\n*Hot*\n{% end %}\n\n{{ youtube(id="abc") }} `{{/* a() */}}`',
    ),
    "content/blog/trip/index.md": toml(
      'title = "Trip"\npath = "2023/01/02/Trip"',
      "## What's new\n\n![](map.svg)",
    ),
    "content/blog/trip/index.de.md": toml('title = "Reise"\ndate = 2023-01-02'),
    "content/blog/trip/map.svg": SVG,
    "content/blog/trip/map.psd": "SECRET",
    "content/plans/_index.md": toml("draft = true"),
    "content/plans/a.md": toml('title = "SECRET"'),
    "content/plans/a.svg": "SECRET",
  });
  project.serves({
    "blog/creme-brulee/index.html": "Crème",
    "2023/01/02/Trip/index.html": "Trip",
    "de/blog/trip/index.html": "Reise",
  });
  const page = project.read("blog/creme-brulee/index.html");
  match(page, /href="\/2023\/01\/02\/Trip\/#whats-new">Trip<\/a> <strong>Yes, \(so\)<\/strong>/);
  match(page, /<aside class="tip">\s*<p><em>Hot<\/em>[^]*embed\/abc[^]*<code>\{\{ a\(\) \}\}/);
  match(page, /"\/categories\/b\//);
  match(project.source("content/blog/trip/index.md"), /^date = "2023-01-02"$/m);
  match(project.read("atom.xml"), /Crème[^]*Trip/);
  match(project.read("blog/atom.xml"), /Crème/);
  match(project.read("old.html"), /refresh/);
  doesNotMatch(project.report, /dead/);
  project.keepsSecrets();
});

test("Hexo's URLs, asset folders and tags are followed", async () => {
  const cases = [
    ["{% post_link soup %}", "[Soup](/food/hot/2024/soup/)"],
    ["{% asset_img map.svg A map %}", "![A map](map.svg)"],
    ["![](trip/map.svg)", "![](map.svg)"],
    ["{% img wide /a.svg 300 %}", '![](/a.svg){: width="300"}'],
    ["{% link Our site https://a.example %}", "[Our site](https://a.example)"],
    [
      "{% codeblock a.js mark:1 %}\n{{ x }}\n{% endcodeblock %}",
      `${FENCE}js title="a.js" {1}\n{{ x }}\n${FENCE}`,
    ],
    ["{% include_code a.py from:2 %}", `${FENCE}py title="a.py"\ntwo\n${FENCE}`],
    ["{% blockquote Ada, Notes %}\nWords\n{% endblockquote %}", "> Words\n>\n> — Ada, Notes"],
    ["{% note warning %}\nHot\n{% endnote %}", "> [!warning]\n> Hot"],
    ["{% raw %}<b>a</b>{% endraw %}", "<b>a</b>"],
    [`${FENCE}\n{% raw %}\n${FENCE}`, `${FENCE}\n{% raw %}\n${FENCE}`],
  ];
  using project = await imported({
    "package.json": '{"hexo": {}, "dependencies": {"hexo-generator-feed": "3"}}',
    "_config.yml": `url: https://old.example
permalink: :category/:year/:title/
new_post_name: :year-:month-:day-:title.md
post_asset_folder: true
category_map: {食: food}
skip_render: raw/**`,
    "source/_posts/2024-03-05-soup.md": "title: Soup\ncategories: [食, hot]\n---\nText",
    "source/_posts/trip.md": post(
      "title: Trip\ndate: 2023/1/2 9:00",
      cases.map(([old]) => old).join("\n\n***\n\n"),
    ),
    "source/_posts/trip/map.svg": SVG,
    "source/_posts/pinned.md": post("title: Pinned\ndate: 2999-01-01\npermalink: top.html"),
    "source/_posts/locked.md": post("title: SECRET\ndate: 2024-01-01\npassword: a"),
    "source/_posts/_aside.md": post("title: SECRET"),
    "source/_drafts/idea.md": post("title: SECRET"),
    "source/_drafts/idea/a.svg": "SECRET",
    "source/about/index.md": post("title: About", "Me."),
    "source/tags/index.md": post("title: Labels\ntype: tags"),
    "source/raw/a.md": "As it is",
    "source/downloads/code/a.py": "one\ntwo\n",
    "source/a.svg": SVG,
  });
  project.serves({
    "food/hot/2024/soup/index.html": "Soup",
    "uncategorized/2023/trip/index.html": "Trip",
    "top.html": "Pinned",
    "about/index.html": "About",
    "tags/index.html": "Tags",
    "archives/index.html": "Archive",
  });
  const converted = project.body("blog/trip/index.md").split("\n\n***\n\n");
  for (const [index, [, expected]] of cases.entries()) equal(converted[index], expected);
  equal(project.read("uncategorized/2023/trip/map.svg"), SVG);
  equal(project.read("raw/a.md"), "As it is");
  match(project.read("atom.xml"), /Soup/);
  project.keepsSecrets();
});

test("Quartz's URLs, links and private folders are followed", async () => {
  using project = await imported({
    "quartz.config.ts": `export default {
      configuration: { pageTitle: "Garden", baseUrl: "old.example/g", ignorePatterns: ["private"] },
      plugins: [Plugin.Latex(), /* Plugin.ExplicitPublish() */ ] };`,
    "content/index.md": post("title: Home", "Start at [[notes/Q & A]]."),
    "content/notes/Q & A.md": post(
      "aliases: [Old name]\ncreated: 2024-03-05",
      "# Heading\n\n[[Web 3.0]] [b](notes/Web%203.0.md) ![[a b.svg]] ==hot== %% SECRET `a` %% `%% code %%` ^id",
    ),
    "content/notes/Web 3.0.md": "[[Old name]] $a^2$",
    "content/notes/Plan.md": post("draft: true", "SECRET"),
    "content/files/a b.svg": SVG,
    "content/private/a.md": "SECRET",
  });
  project.serves({ "notes/Q--and--A.html": "Q &amp; A", "notes/Web-3.0.html": "Web 3.0" });
  const page = project.read("notes/Q--and--A.html");
  match(page, /href="\/g\/notes\/Web-3\.0">Web 3\.0<\/a> <a href="\/g\/notes\/Web-3\.0">b</);
  match(page, /<img src="\/g\/files\/a-b\.svg"[^]*<mark>hot<\/mark> +<code>%% code %%<\/code>/);
  match(project.read("notes/Web-3.0.html"), /href="\/g\/notes\/Q--and--A">Old name<[^]*<math/);
  match(project.read("index.html"), /Start at <a [^>]*>Q &amp; A</);
  match(project.read("Old-name/index.html"), /refresh/);
  project.keepsSecrets();
});

test("a vault that marks notes for publishing gives only those, and the files that they show", async () => {
  using project = await imported({
    ".obsidian/templates.json": '{"folder": "Forms"}',
    "Forms/Day.md": post("publish: true", "SECRET"),
    "Soup.md": post("publish: true\npermalink: food/soup", "![[pot.svg]] %% ![[scan.svg]] %%"),
    "Diary.md": "SECRET ![[scan.svg]]",
    "pot.svg": SVG,
    "scan.svg": "SECRET",
  });
  project.serves({ "food/soup.html": "Soup" });
  match(project.read("index.html"), /Soup/);
  equal(project.read("pot.svg"), SVG);
  project.keepsSecrets();
});

test("a star in what Zola ignores stands for folders too", async () => {
  using project = await imported({
    "config.toml": 'base_url = "https://old.example"\nignored_content = ["*/notes/*.md", "*.psd"]',
    "content/blog/_index.md": toml('title = "Blog"'),
    "content/blog/a.md": toml('title = "A"\ndate = 2024-03-05'),
    "content/notes/2024/b.md": toml('title = "SECRET"'),
    "content/blog/c.psd": "SECRET",
  });
  project.serves({ "blog/a/index.html": "A" });
  project.keepsSecrets();
});
