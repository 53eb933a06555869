// The same blog as a tino project and as a Hugo project.
import { dirname } from "node:path";
import { CATEGORIES, postName } from "./posts.ts";

/** The generators under comparison. */
export type Tool = "tino" | "hugo";

const CSS = Deno.readTextFileSync(new URL("../starter/static/css/site.css", import.meta.url));

const page = (title: string, sheet: string, main: string): string =>
  `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <title>${title}</title>
  ${sheet}
</head>
<body>
  <nav>${CATEGORIES.map((name) => `<a href="/${name}/">${name}</a>`).join(" ")}</nav>
  <main>
    ${main}
  </main>
  <footer><a href="/">Home</a></footer>
</body>
</html>
`;

const TINO_SHEET = "<== sheet.html";
const TINO: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    CATEGORIES.map((name) => [`content/${name}/_index.md`, "---\ngroups: [posts]\n---\n"]),
  ),
  "static/site.css": CSS,
  "static/index.html": page(
    "<== title",
    `<tino-meta name="title" content="Bench">
  <tino-meta name="url" content="https://example.com/">
  <tino-meta name="tino:feed-limit" content="20">
  <tino-meta name="tino:bust-style" content="hash">
  ${TINO_SHEET}`,
    "<== posts.item.html 10",
  ),
  "static/posts.page.html": page(
    "<== title",
    TINO_SHEET,
    "<h1><== title</h1>\n<time><== date-expanded-uk</time>\n<== tag.html tags\n<== body",
  ),
  "static/posts.list.html": page(
    "<== this-list",
    TINO_SHEET,
    "<== posts.item.html 10\n<== newer.html if prev-url\n<== older.html if next-url",
  ),
  "partials/sheet.html": '<link rel="stylesheet" href="/site.css">\n',
  "partials/posts.item.html":
    '<article><h2><a href="<== href"><== title</a></h2><time><== date-expanded-uk</time><== intro</article>\n',
  "partials/tag.html": '<a href="<== tag-url"><== tag-name</a>\n',
  "partials/newer.html": '<a href="<== prev-url">Newer</a>\n',
  "partials/older.html": '<a href="<== next-url">Older</a>\n',
};

const HUGO_SHEET = '{{ partialCached "sheet.html" . }}';
const HUGO_DATE = '<time>{{ .Date.Format "2 January 2006" }}</time>';
const HUGO_ITEM =
  `<article><h2><a href="{{ .RelPermalink }}">{{ .Title }}</a></h2>${HUGO_DATE}<p>{{ .Summary }}</p></article>`;
const HUGO: Readonly<Record<string, string>> = {
  // tino makes no feed for the home page or a tag, and no page of all tags, so Hugo is spared them.
  "config.toml": `baseURL = "https://example.com/"
title = "Bench"
uglyURLs = true
paginate = 10
rssLimit = 20
summaryLength = 10
disableKinds = ["taxonomy"]
ignoreErrors = ["error-disable-taxonomy"]
[taxonomies]
tag = "tags"
[outputs]
home = ["html"]
section = ["html", "rss"]
term = ["html"]
[markup.highlight]
noClasses = false
[markup.goldmark.renderer]
unsafe = true
`,
  "assets/site.css": CSS,
  "layouts/partials/sheet.html":
    '<link rel="stylesheet" href="{{ (resources.Get "site.css" | minify | fingerprint).RelPermalink }}">',
  "layouts/index.html": page(
    "{{ .Title }}",
    HUGO_SHEET,
    `{{ range first 10 site.RegularPages }}${HUGO_ITEM}{{ end }}`,
  ),
  "layouts/_default/single.html": page(
    "{{ .Title }}",
    HUGO_SHEET,
    `<h1>{{ .Title }}</h1>\n${HUGO_DATE}\n` +
      '{{ range .Params.tags }}<a href="/tags/{{ . }}.html">{{ . }}</a>\n{{ end }}{{ .Content }}',
  ),
  "layouts/_default/list.html": page(
    "{{ .Title }}",
    HUGO_SHEET,
    `{{ range .Paginator.Pages }}${HUGO_ITEM}\n{{ end }}` +
      '{{ with .Paginator.Prev }}<a href="{{ .URL }}">Newer</a>{{ end }}\n' +
      '{{ with .Paginator.Next }}<a href="{{ .URL }}">Older</a>{{ end }}',
  ),
};

/** Writes texts by path. */
export function writeFiles(root: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    Deno.mkdirSync(dirname(`${root}/${path}`), { recursive: true });
    Deno.writeTextFileSync(`${root}/${path}`, text);
  }
}

/** Writes a project with some posts for one of the tools. */
export function writeSite(root: string, tool: Tool, texts: readonly string[]): void {
  writeFiles(root, tool === "tino" ? TINO : HUGO);
  for (const [index, text] of texts.entries()) {
    writeFiles(root, { [`content/${postName(index)}.md`]: text });
  }
}

/** Throws unless a build really wrote every post, its lists, its feeds and its sitemap. */
export function verifyOutput(root: string, tool: Tool, texts: readonly string[]): void {
  const posts = texts.length;
  const isTino = tool === "tino";
  const expect = (path: string, pattern: RegExp, count = 1): void => {
    const found = Deno.readTextFileSync(`${root}/public/${path}`).match(new RegExp(pattern, "g"));
    if ((found?.length ?? 0) !== count) {
      throw new Error(
        `${tool} wrote ${pattern} ${found?.length ?? 0} times in ${path}, not ${count}`,
      );
    }
  };
  for (let index = 0; index < posts; index++) {
    const { size } = Deno.statSync(`${root}/public/${postName(index)}.html`);
    if (size < texts[index].length / 4) throw new Error(`${tool} cut ${postName(index)} short`);
  }
  const first = `${postName(0)}.html`;
  const withCode = texts.findIndex((text) => /^```(?:js|python|go|rust)$/m.test(text));
  const page = withCode < 0
    ? ""
    : Deno.readTextFileSync(`${root}/public/${postName(withCode)}.html`);
  if (page && !page.includes(isTino ? "token " : "chroma")) {
    throw new Error(`${tool} coloured no code`);
  }
  expect(first, /site[._][\w.]{12,}\.css/);
  for (const [at, name] of CATEGORIES.entries()) {
    const inCategory = Math.ceil((posts - at) / CATEGORIES.length);
    const lastPage = Math.ceil(inCategory / 10);
    expect(isTino ? `${name}/index.html` : `${name}.html`, /<article>/, Math.min(10, inCategory));
    if (lastPage > 1) {
      expect(`${name}/${isTino ? `page-${lastPage}.html` : `page/${lastPage}.html`}`, /Newer/);
    }
    expect(`${name}/index.xml`, /<item>/, Math.min(20, inCategory));
  }
  const tag = /"(topic\d+)"/.exec(texts[0])![1];
  expect(isTino ? `${CATEGORIES[0]}/tags/${tag}/index.html` : `tags/${tag}.html`, /post-0\b/);
  if (posts <= 10_000) expect("sitemap.xml", /post-\d+/, posts);
}
