import { doesNotMatch, equal, match } from "./support/assert.js";
import { ANY_NAME, has } from "./support/needs.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const FENCE = "```";
const dated = (title, more = "", body = "") =>
  post(`title: ${title}\ndate: 2024-03-05\n${more}`, body);

test("Hugo's URLs are kept, and what it left out stays out", async () => {
  using project = await imported({
    "config/_default/hugo.toml": `baseURL = "https://old.example/"
title = "Old"
ignoreFiles = ['\\.Rmd$', 'content/posts/scratch/']
[frontmatter]
date = [":filename", ":default"]`,
    "config/_default/permalinks.toml": '[page]\nposts = "/:year/:title/"',
    "config/_default/menus.toml": '[[main]]\nname = "Writing"\nurl = "/posts/"',
    "config/production/hugo.toml": '[taxonomies]\ntag = "tags"\nseries = "series"',
    "content/posts/a.md": dated(
      "C'est l'été, C++!",
      "aliases: [old]\nseries: [Sun]\ntags: [Hot Days]",
    ),
    ...has(ANY_NAME) && { "content/posts/dots.md": dated("Wait for it...") },
    "content/posts/2023-01-02-trip/index.md":
      '+++\ntitle = "Trip"\n[cover]\nimage = "map.svg"\n+++\n[Tag](/tags/hot-days/)',
    "content/posts/2023-01-02-trip/map.svg": SVG,
    "content/posts/2023-01-02-trip/index.Rmd": "SECRET",
    "content/posts/2023-01-02-trip/notes.md": "SECRET",
    "content/posts/own.md":
      '{\n"title": "Own",\n"url": "/Own.html",\n"publishDate": "2020-01-01"\n}\nText',
    "content/posts/draft/index.md": dated("SECRET", "draft: true"),
    "content/posts/draft/plan.svg": "SECRET",
    "content/posts/gone.md": dated("SECRET 1", "expiryDate: 2024-04-01"),
    "content/posts/soon.md": dated("SECRET 2", "publishDate: 2999-01-01"),
    "content/posts/scratch/a.md": dated("SECRET 3"),
    "content/My Notes/_index.md": post(
      "title: Notes\ncascade:\n- draft: true\n  _target: {path: /*/p**}",
      "Short ones.",
    ),
    "content/My Notes/deep/One Two.md": dated("One"),
    "content/My Notes/private.md": dated("SECRET"),
    "content/about/_index.md": post("title: About", "Me."),
    "static/favicon.svg": SVG,
    "themes/t/static/secret.css": "",
  });
  project.serves({
    "2024/cest-lété-c/index.html": "C&#39;est l&#39;été, C++!",
    ...has(ANY_NAME) && { "2024/wait-for-it.../index.html": "Wait for it..." },
    "2023/trip/index.html": "Trip",
    "Own.html": "Own",
    "my-notes/deep/one-two/index.html": "One",
    "about/index.html": "About",
  });
  equal(project.read("2023/trip/map.svg"), SVG);
  match(
    project.source("content/posts/2023-01-02-trip/index.md"),
    /^\+\+\+\ntitle = "Trip"\nimage = "map.svg"\n\[cover\]/,
  );
  match(project.read("2023/trip/index.html"), /href="\/tags\/hot-days\/">Tag/);
  match(project.source("content/posts/own.md"), /^date: 2020-01-01$/m);
  match(project.read("2024/old/index.html"), /refresh/);
  match(project.read("series/sun/index.html"), /C\+\+/);
  match(project.read("index.xml"), /<title>One<\/title>/);
  match(project.read("my-notes/index.xml"), /<title>One<\/title>/);
  match(project.read("index.html"), /favicon\.svg[^]*>Writing<[^]*>Notes</);
  doesNotMatch(project.report, /dead/);
  project.keepsSecrets();
});

test("Hugo's languages keep their URLs, by suffix or by directory", async () => {
  using project = await imported({
    "config.yaml": `baseURL: https://old.example/base
defaultContentLanguage: de
defaultContentLanguageInSubdir: true
disableLanguages: [it]
languages:
  de: {title: Alt}
  en: {title: Old}
  fr: {contentDir: french}
  it: {}`,
    "content/posts/a.md": dated("Suppe"),
    "content/posts/a.en.md": dated("Soup", "slug: soup"),
    "content/posts/a.it.md": dated("SECRET"),
    "french/posts/a.md": dated("Soupe", "", '[b]({{< relref "b" >}})'),
    "french/posts/b.md": dated("Seule"),
  });
  project.serves({
    "de/posts/a/index.html": "Suppe",
    "en/posts/soup/index.html": "Soup",
    "fr/posts/b/index.html": "Seule",
  });
  match(project.read("fr/posts/a/index.html"), /href="\/base\/fr\/posts\/b\/">b</);
  match(project.read("de/posts/a/index.html"), /href="\/base\/en\/posts\/soup\/" hreflang="en"/);
  match(project.read("de/index.xml"), /Suppe/);
  match(project.read("en/index.xml"), /<title>Old[^]*Soup/);
  match(project.read("de/index.html"), /url=\/base\/"/);
  project.keepsSecrets();
});

test("Hugo's shortcodes become Markdown or calls to partials of their names", async () => {
  const cases = [
    ['[a]({{< ref "a.md#x" >}})', "[a](/posts/a/#x)"],
    [
      '{{< highlight go "hl_lines=1 3-4" >}}\nx\n{{< /highlight >}}',
      `${FENCE}go {1,3-4}\nx\n${FENCE}`,
    ],
    [
      '{{< figure src="/a.svg" caption="A cat" >}}',
      '<== figure.html(src="/a.svg" caption="A cat")',
    ],
    ["{{<youtube abc>}}", '<== youtube.html(id="abc")'],
    ["{{< vimeo 12 >}}", '<== vimeo.html(id="12")'],
    ["{{< gist ada 12ab a.js >}}", '<== gist.html(id="ada/12ab" file="a.js")'],
    ["`{{</* ref a */>}}` `{{< ref a >}}`", "`{{< ref a >}}` `{{< ref a >}}`"],
    [
      "[a]({{< home >}}a.svg) `{{< home >}}`",
      "[a](/a.svg) `https://old.example/`",
    ],
    [
      "{{% box tip %}}\n*Hot*\n{{% /box %}}",
      '<== box.html(arg1="tip" title="")\n*Hot*\n<== /box.html',
    ],
    ["{{< hide >}}SECRET{{< /hide >}}", "<== hide.html()"],
    ["{{< mermaid >}}\na --> b\n{{< /mermaid >}}", `${FENCE}mermaid\na --> b\n${FENCE}`],
    ["`\\(a_1\\)` and `$$b$$`", "\\(a_1\\) and $$b$$"],
  ];
  using project = await imported({
    "hugo.toml": 'baseURL = "https://old.example/"',
    "layouts/shortcodes/home.html": "{{ .Site.BaseURL -}}\n",
    "layouts/shortcodes/hide.html": "{{ if .Inner }}{{ end }}",
    "layouts/shortcodes/box.html": `{{ $kind := .Get 0 | default "note" }}
<div class="{{ $kind }}-box">{{ with .Get "title" }}<b>{{ . }}</b>{{ end }}{{ .Inner }}</div>`,
    "layouts/shortcodes/layout.html": '<i>{{ .Get "text" | markdownify }}</i>',
    "layouts/_shortcodes/img.html":
      '{{ $image := resources.Get (.Get "src") }}{{ $image.Resize "9x" }}',
    "static/a.svg": SVG,
    "assets/pictures/b.svg": SVG,
    "assets/pictures/secret.svg": SVG,
    "content/posts/a.md": dated(
      "A",
      "",
      `## X

{{< img src="pictures/b.svg" alt="Bee" href="/posts/b/" caption="A *bee*" >}}

{{< figure src="/a.svg" link="/posts/b/" caption="By [me](/)" >}}

Some {{< layout text="**bold** \`words\`" >}} here.`,
    ),
    "content/posts/b.md": dated("B", "", cases.map(([old]) => old).join("\n\n---\n\n")),
    "content/posts/c.md": dated("C", "draft: true", "![](pictures/secret.svg)"),
  });
  const converted = project.body("posts/b.md").split("\n\n---\n\n");
  for (const [index, [, expected]] of cases.entries()) equal(converted[index], expected);
  match(project.read("posts/b/index.html"), /<div class="tip-box">\s*<p><em>Hot<\/em>/);
  match(
    project.read("posts/b/index.html"),
    /youtube-nocookie\.com\/embed\/abc"[^]*gist\.github\.com\/ada\/12ab\.js\?file=a\.js"/,
  );
  const page = project.read("posts/a/index.html");
  match(page, /<a href="\/posts\/b\/"><img src="\/pictures\/b\.svg" alt="Bee"[^]*A <em>bee<\/em>/);
  match(page, /<a href="\/posts\/b\/"><img src="\/a\.svg"[^]*By <a href="\/">me<\/a>/);
  match(page, /Some <i><strong>bold<\/strong> <code>words<\/code><\/i> here/);
  match(project.report, /partials\/img\.html:1: warning: finish this partial/);
  doesNotMatch(project.report, /box\.html|dead|syntax/);
  project.keepsSecrets();
});
