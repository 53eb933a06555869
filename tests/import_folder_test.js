// Importing a folder of Markdown, and the MDX that any folder may hold.
import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const FENCE = "```";

test("a folder of Markdown is served by its paths and permalinks", async () => {
  using project = await imported({
    "README.md": "SECRET",
    ".gitignore": "secret/\n",
    "secret/a.md": "SECRET",
    "about.md": "# About\n\nMe, and {{ braces }}.",
    "posts/2024-03-05-soup.md": "# Soup\n\n[Trip](trip/index.md), ![](../pictures/a.svg)",
    "posts/trip/index.md": post("title: Trip\npermalink: /away.html", "![](map.svg)"),
    "posts/trip/map.svg": SVG,
    "posts/plan/index.md": post("draft: true", "SECRET"),
    "posts/plan/plan.svg": "SECRET",
    "pictures/a.svg": SVG,
  });
  project.serves({
    "about/index.html": "About",
    "posts/2024-03-05-soup/index.html": "Soup",
    "away.html": "Trip",
  });
  match(project.read("about/index.html"), /\{\{ braces \}\}/);
  doesNotMatch(project.report, /dead/);
  project.keepsSecrets();
});

test("a folder's files come along only for a reason", async () => {
  using project = await imported({
    "posts/soup.md":
      "# Soup\n\n[Card](../files/card.pdf) `[a](../deploy.sh)` <!-- ![](scan.svg) -->",
    "posts/scan.svg": "SECRET",
    "me.md": post("avatar: me.svg", "Me."),
    "me.svg": SVG,
    "posts/trip/index.md": "# Trip\n\n![](map.svg)",
    "posts/trip/map.svg": SVG,
    "posts/trip/costs.xlsx": "SECRET",
    "posts/plan.md": post("draft: true", "![](../images/plan.svg)"),
    "posts/old.rst": "Old\n===",
    "files/card.pdf": "Card",
    "files/taxes.pdf": "SECRET",
    "images/logo.svg": SVG,
    "images/plan.svg": "SECRET",
    "demo.html": '<script src="demo.js"></script>',
    "demo.js": "alert(1)",
    "deploy.sh": "SECRET",
  });
  for (
    const path of ["files/card.pdf", "posts/trip/map.svg", "images/logo.svg", "demo.js", "me.svg"]
  ) {
    equal(project.outputs().includes(path), true, path);
  }
  match(project.report, /old\.rst: warning: left behind/);
  project.keepsSecrets();
});

test("any sign that a page was held back makes it a draft", async () => {
  const held = [
    "visible: false",
    "isPublished: no",
    "is_draft: true",
    "hidden: true",
    "wip: yes",
    "status: In review",
    "visibility: private",
    "password: a",
    "Public: 'false'",
    "draft: maybe",
    "date: 2024-03-05\nenabled: false",
  ];
  const shown = [
    "visible: true",
    "draft: false",
    "status: evergreen",
    "share: false",
    "hide: [toc]",
  ];
  using project = await imported(Object.fromEntries([
    ...held.map((head, at) => [`posts/held-${at}.md`, post(head, "SECRET")]),
    ...shown.map((head, at) => [`posts/shown-${at}.md`, post(head, "Text")]),
    ["drafts/idea.md", "SECRET"],
  ]));
  deepEqual([project.result.posts, project.result.held], [shown.length, held.length + 1]);
  project.keepsSecrets();
});

test("MDX becomes Markdown, HTML and partial calls", async () => {
  const cases = [
    ['<Image src={map} alt="A map" />', "![A map](./map.svg)"],
    ['See <img src={map.src} alt="" />', 'See <img src="./map.svg" alt="">'],
    ['<Link to="/posts/exported/">*Next*</Link>', "[*Next*](/posts/exported/)"],
    [
      '<b className="a" style={{ marginTop: 4, zIndex: 2 }}>b</b>',
      '<b class="a" style="margin-top: 4px; z-index: 2">b</b>',
    ],
    [
      "<div>\n    <div>\n        **Deep**\n    </div>\n</div>",
      "<div>\n\n<div>\n\n**Deep**\n\n</div>\n\n</div>",
    ],
    ["{frontmatter.title} {price}{' '}{/* SECRET */}each", "Trip 3 each"],
    ["<code>{`a{b}*`}</code>", "<code>a{b}&#42;</code>"],
    [`${FENCE}js\nimport a from "a";\n<A b={c} />\n${FENCE}`],
    ["`{a}` and $\\frac{a}{b}$ and \\{c\\}"],
    ['<Callout type="warning">\n  Hot\n\n  - a\n</Callout>', "> [!warning]\n> Hot\n>\n> - a"],
    ["<PriceTag name='A > B' client:load />", '<== price-tag.html(name="A > B")'],
    ["<Intro />", "Shared *words*."],
  ];
  const top = `import map from "./map.svg";
import {
  Callout,
  PriceTag,
} from "../SECRET.jsx";
import Intro from "../../_includes/intro.mdx";
export const price = 3;

export function secret() {
  const a = "SECRET";

  return a;
}

`;
  using project = await imported({
    "posts/trip/index.mdx": post(
      "title: Trip",
      top + cases.map(([old]) => old).join("\n\n***\n\n"),
    ),
    "posts/trip/map.svg": SVG,
    "_includes/intro.mdx": "Shared *words*.\n",
    "posts/exported.mdx":
      "export const meta = { title: 'Exported', date: '2024-03-05' };\n\n{rows.map((row) => <Row />)}",
    "posts/plan.mdx": "export const meta = { title: 'SECRET', draft: true };\n\nSECRET",
  });
  const converted = project.body("posts/trip/index.md").trim().split("\n\n***\n\n");
  deepEqual(converted, cases.map(([old, expected = old]) => expected));
  project.serves({ "posts/trip/index.html": "Trip", "posts/exported/index.html": "Exported" });
  equal(project.read("posts/trip/map.svg"), SVG);
  match(project.report, /exported\.md:\d+: warning: left out "\{rows\.map/);
  project.keepsSecrets();
});
