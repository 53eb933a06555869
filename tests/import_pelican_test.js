// Importing from Pelican. The URLs and ids are those that Pelican 4 gives for the same files.
import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { test } from "./support/test.js";

const FENCE = "```";
const article = (title, more = "", body = "Text") =>
  `Title: ${title}\nDate: 2024-03-05 10:20\n${more}\n${body}`;

const SITE = {
  "pelicanconf.py": `AUTHOR = u'Ada Lö'
SITENAME = "Kitchen # 1"  # A comment
PATH = 'content'
"""
ARTICLE_SAVE_AS = 'wrong.html'
"""
ARTICLE_URL = '{category}/{date:%Y}/{slug}/'
ARTICLE_SAVE_AS = ARTICLE_URL + 'index.html'
STATIC_PATHS = [
    'images',
]
STATIC_PATHS += ['extra']
EXTRA_PATH_METADATA = {'extra/key.txt': {'path': 'key.txt'}}
ARTICLE_EXCLUDES = ['old']
IGNORE_FILES = ['*.psd']
DEFAULT_PAGINATION = 2
TAG_FEED_ATOM = 'feeds/tag-{slug}.xml'
TIMEZONE = 'UTC'
`,
  "publishconf.py": "from pelicanconf import *\nSITEURL = 'https://p.example'\n",
  "content/food/soup.md": article(
    "Crème & soup: why?",
    "Tags: Hot food, b\nModified: 2024-04-01\n",
    "#Heading\n\n[Bread]({filename}bread.md#top) [tag]({tag}Hot food) ![]({static}/files/a.svg) ![]({attach}pics/b.svg)\n\n    :::python\n    x = 1\n",
  ),
  "content/food/bread.md": article("Bread", "Slug: loaf\nCategory: Baking\nAuthors: Bo; Cy\n"),
  "content/food/brot.md": article("Brot", "Slug: loaf\nLang: de\n"),
  "content/2023-01-02-tea.md": "title: Tea\n\nText",
  "content/quiet.md": article("Quiet", "Status: hidden\n"),
  "content/plan.md": article("SECRET", "Status: Draft\n", "![]({static}/files/plan.svg)"),
  "content/old/a.md": article("SECRET"),
  "content/notes.md": "SECRET",
  "content/pages/about.md": "Title: About me\n\nMe.",
  "content/food/pics/b.svg": SVG,
  "content/files/a.svg": SVG,
  "content/files/plan.svg": "SECRET",
  "content/images/logo.svg": SVG,
  "content/images/logo.psd": "SECRET",
  "content/extra/key.txt": "Key",
};

test("Pelican's URLs, lists, feeds and files are kept, and its drafts are not published", async () => {
  using project = await imported(SITE);
  project.serves({
    "food/2024/creme-soup-why/index.html": "Crème &amp; soup: why?",
    "baking/2024/loaf/index.html": "Bread",
    "loaf-de.html": "Brot",
    "misc/2023/tea/index.html": "Tea",
    "misc/2024/quiet/index.html": "Quiet",
    "pages/about-me.html": "About me",
  });
  const lists = {
    "tag/hot-food.html": /soup/,
    "category/baking.html": /Bread/,
    "author/ada-lo.html": /Tea/,
    "author/cy.html": /Bread/,
    "index2.html": /Tea/,
    "feeds/tag-hot-food.xml": /soup/,
    "feeds/all.atom.xml": /tag:p\.example,2024-03-05:\/baking\/2024\/loaf\//,
  };
  for (const [output, pattern] of Object.entries(lists)) match(project.read(output), pattern);
  doesNotMatch(project.read("feeds/all.atom.xml"), /Quiet/);
  equal(
    project.body("blog/soup.md").trim(),
    "# Heading\n\n[Bread](/baking/2024/loaf/#top) [tag](/tag/hot-food.html) ![](/files/a.svg) " +
      `![](/food/2024/creme-soup-why/pics/b.svg)\n\n${FENCE}python\nx = 1\n${FENCE}`,
  );
  for (const path of ["files/a.svg", "food/2024/creme-soup-why/pics/b.svg", "images/logo.svg"]) {
    equal(project.read(path), SVG);
  }
  equal(project.read("key.txt"), "Key");
  doesNotMatch(project.report, /dead/);
  project.keepsSecrets();
});

test("a notebook comes along as Markdown, and a post in reStructuredText is named as lost", async () => {
  const cells = [
    { cell_type: "markdown", source: ["SECRET"] },
    { cell_type: "markdown", source: ["Some ", "*words*."] },
    {
      cell_type: "code",
      source: "plot()",
      outputs: [{ text: ["\x1b[1mdone\n"] }, { data: { "image/svg+xml": [SVG] } }, {
        data: { "text/html": "<script>play()</script>" },
      }],
    },
  ];
  using project = await imported({
    "pelicanconf.py": "PLUGINS = ['liquid_tags.notebook']\nDEFAULT_METADATA = {'status': 'draft'}",
    "content/notebooks/a.ipynb": JSON.stringify({ cells }),
    "content/code/a.py": "one\ntwo\n",
    "content/a.md": article(
      "Plot",
      "Status: published\n",
      "{% notebook a.ipynb cells[1:] %}\n\n{% include_code a.py lines:2-2 %}\n\n`{% literal img a %}` {% notebook gone.ipynb %}",
    ),
    "content/b.md": article("SECRET"),
    "content/c.rst": "Old post\n########\n\n:date: 2020-01-01\n:status: published\n\nText",
    "content/d.rst": "Old draft\n#########\n\n:date: 2020-01-01\n\nText",
  }, { lost: 1 });
  const body = project.body("blog/a/index.md");
  match(
    body,
    /^Some \*words\*\.\n\n```python\nplot\(\)\n```\n\n```text\ndone\n```\n\n!\[\]\(output-1\.svg\)\n\n<iframe src="output-2\.html"/,
  );
  match(body, /```py title="a\.py"\ntwo\n```[^]*`\{% img a %\}`/);
  equal(project.read("plot/output-1.svg"), SVG);
  match(project.report, /left out the notebook "gone\.ipynb"/);
  match(project.report, /c\.rst: warning: the old URL "\/old-post\.html"/);
  doesNotMatch(project.report, /dead/);
  project.keepsSecrets();
});

test("a setting that is computed makes the URLs a guess", async () => {
  using project = await imported({
    "pelicanconf.py": "ARTICLE_SAVE_AS = pattern_for('a')",
    "content/a.md": article("Soup"),
  });
  match(
    project.result.findings.map(({ text }) => text).join(),
    /ARTICLE_SAVE_AS in .* is no plain value/,
  );
});
