// What each generator did not publish must not be published after an import.
import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const toml = (head, body = "") => `+++\n${head}\n+++\n${body}`;
const dated = (title, more = "", body = "") =>
  post(`title: ${title}\ndate: 2024-03-05\n${more}`, body);

test("Hugo's mounts let through only the files that they name", async () => {
  using project = await imported({
    "hugo.yaml": `baseURL: https://old.example/
module:
  mounts:
    - {source: content, target: content, excludeFiles: ["private/**", "posts/old"]}
    - {source: vault, target: content/notes, includeFiles: "open/*.md"}
    - {source: static, target: static, files: ["! **.psd", "img/**"]}
    - {source: README.md, target: content/about.md}`,
    "README.md": post("title: About", "Text."),
    "content/posts/a.md": dated("A"),
    "content/posts/old/a.md": dated("SECRET"),
    "content/private/a.md": dated("SECRET"),
    "content/private/a.txt": "SECRET",
    "vault/open/b.md": dated("B"),
    "vault/open/deep/c.md": dated("SECRET"),
    "vault/c.md": dated("SECRET"),
    "static/img/a.svg": SVG,
    "static/img/a.psd": "SECRET",
    "static/keys.txt": "SECRET",
  });
  project.serves({
    "posts/a/index.html": "A",
    "notes/open/b/index.html": "B",
    "about/index.html": "About",
  });
  equal(project.read("img/a.svg"), SVG);
  project.keepsSecrets();
});

test("without publishResources, a Hugo page brings only the files that it uses", async () => {
  using project = await imported({
    "hugo.toml": 'baseURL = "https://old.example/"',
    "content/posts/_index.md": post("cascade: {build: {publishResources: false}}"),
    "content/posts/plan.txt": "SECRET",
    "content/posts/a/index.md": dated(
      "A",
      "",
      "![](old-map.svg) <!-- ![](raw.svg) --> ![](/art/b.svg)",
    ),
    "content/posts/a/old-map.svg": SVG,
    "content/posts/a/cover.svg": SVG,
    "content/posts/a/map.svg": "SECRET",
    "content/posts/a/raw.svg": "SECRET",
    "content/art/index.md": post("headless: true"),
    "content/art/b.svg": SVG,
    "content/art/c.svg": "SECRET",
    "content/posts/b.md": dated("SECRET", "password: a\ntags: [secret]"),
    "content/posts/c.md": dated(
      "SECRET 2",
      "",
      '{{% hugo-encryptor "a" %}}b{{% /hugo-encryptor %}}',
    ),
    "content/posts/d.md": dated("D", "", "Write `{{% encrypt %}}`."),
  });
  for (const output of ["posts/a/old-map.svg", "posts/a/cover.svg", "art/b.svg"]) {
    equal(project.read(output), SVG);
  }
  project.serves({ "posts/d/index.html": "D" });
  match(project.report, /b\.md: warning: it has a password, so it is now a draft/);
  project.keepsSecrets();
});

test("Zola copies a file only from beside an index", async () => {
  using project = await imported({
    "config.toml": 'base_url = "https://old.example"',
    "content/loose.txt": "SECRET",
    "content/blog/_index.md": toml(""),
    "content/blog/menu.txt": "Soup",
    "content/blog/raw/secret.txt": "SECRET",
    "content/blog/a/index.md": toml('title = "A"\ndate = 2024-03-05'),
    "content/blog/a/deep/map.svg": SVG,
    "content/blog/a/index.md.bak": "SECRET",
  });
  equal(project.read("blog/menu.txt"), "Soup");
  equal(project.read("blog/a/deep/map.svg"), SVG);
  project.keepsSecrets();
});

test("Hexo's posts stay back by a tag's password, or until their date", async () => {
  using project = await imported({
    "_config.yml": `url: https://old.example
source_dir: source
future: false
encrypt: {tags: [{name: diary, password: a}]}`,
    "source/_posts/a.md": dated("A", 'tags: diary\npassword: ""'),
    "source/_posts/b.md": dated("SECRET", "tags: diary"),
    "source/_posts/c.md": post("title: SECRET\ndate: 2999-01-01\ncategories: secret"),
    "source/locked/index.md": post("title: SECRET\npassword: 1234"),
  });
  project.serves({ "2024/03/05/a/index.html": "A" });
  match(project.report, /b\.md: warning: one of its tags has a password/);
  project.keepsSecrets();
});

test("a Quartz note with a password is a draft, with the files that only it shows", async () => {
  using project = await imported({
    "quartz.config.yaml": `configuration: {baseUrl: old.example}
plugins: [{source: "github:quartz-community/encrypted-pages", options: {passwordField: key}}]`,
    "content/notes/Open.md": "![[Locked]] ![[both.svg]]",
    "content/notes/Locked.md": post("key: a\ntags: [secret]", "SECRET ![[scan.svg]] ![[both.svg]]"),
    "content/notes/Other.md": post("password: a", "SECRET"),
    "content/notes/notes.md": post("key: a", "SECRET"),
    "content/scan.svg": "SECRET",
    "content/both.svg": SVG,
  });
  equal(project.read("both.svg"), SVG);
  match(project.source("content/pages/notes/notes.md"), /draft: true/);
  match(project.report, /Locked\.md: warning: it has a password, so it is now a draft/);
  project.keepsSecrets();
});

test("a vault is published by its chosen folders, or else whole and with a warning", async () => {
  const notes = { "Open/a.md": "Text", "Open/Mine/b.md": "SECRET", "c.md": "SECRET" };
  const findings = ({ result }) => result.findings.map(({ text }) => text).join("\n");
  using chosen = await imported({
    ".obsidian/publish.json": '{"included": ["Open"], "excluded": ["Open/Mine"]}',
    ...notes,
  });
  chosen.serves({ "Open/a.html": "a" });
  chosen.keepsSecrets();
  doesNotMatch(findings(chosen), /all are published/);
  using whole = await imported({ ".obsidian/app.json": "{}", ...notes });
  match(findings(whole), /URLs are a guess[^]*all are published/);
});

test("GitHub Pages never saw what git ignores, unless it was added all the same", async () => {
  using project = await imported({
    "_config.yml": "url: https://old.example",
    ".gitignore": "*.txt\n*-wip.md\n*.svg",
    ".git/index": "DIRC\0\0\0\x02 _posts/2024-03-05-a.md\0 added.txt\0",
    "_posts/2024-03-05-a.md": post("title: A", "![](/made.svg)"),
    "_posts/2024-03-06-b-wip.md": post("title: SECRET"),
    "added.txt": "Text",
    "keys.txt": "SECRET",
    "made.svg": SVG,
  });
  equal(project.read("added.txt"), "Text");
  equal(project.read("made.svg"), SVG);
  match(project.report, /b-wip\.md: warning: git ignores it, so it is now a draft/);
  project.keepsSecrets();
});

test("what a Hugo shortcode showed only to its author stays out", async () => {
  const conditions = [
    ".Site.BuildDrafts",
    "hugo.IsDevelopment",
    'ne hugo.Environment "production"',
  ];
  using project = await imported({
    "hugo.toml": 'baseURL = "https://old.example/"',
    ...Object.fromEntries(conditions.map((condition, at) => [
      `layouts/shortcodes/todo${at}.html`,
      `{{ if ${condition} }}{{ .Inner }}{{ end }}`,
    ])),
    "content/posts/a.md": dated(
      "A",
      "",
      conditions.map((_, at) => `Text {{< todo${at} >}}SECRET{{< /todo${at} >}}`).join("\n\n"),
    ),
  });
  project.keepsSecrets();
});
