// Importing from Eleventy.
import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

test("Eleventy's directories, data files, permalinks and shortcodes are followed", async () => {
  using project = await imported({
    "eleventy.config.js": `throw new Error("run");
      config.addPassthroughCopy({ "./public/": "/" }); // input: "wrong"
      export default { dir: { input: "src" }, pathPrefix: "/site/" };`,
    "public/a.svg": SVG,
    "src/_data/metadata.js": 'export default { title: "Eleven", url: "https://e.example/" };',
    "src/_data/keys.json": '{"key": "SECRET"}',
    "src/notes.txt": "SECRET",
    "src/posts/posts.json":
      '{"tags": "posts", "permalink": "/{{ page.date | date: \'%Y\' }}/{{ title | slugify }}/"}',
    "src/posts/2024-03-05-a.md": post(
      "title: Café & Co",
      '{% image "/a.svg", "A cat" %} {{ metadata.title }}',
    ),
    "src/posts/b.md": post("title: SECRET\npermalink: false"),
    "src/about/about.md": '---js\nconst title = "About";\n---\nMe.',
    "src/notes/notes.11tydata.js": "export default { permalink: (data) => urlOf(data) };",
    "src/notes/2023-01-02-n.md": post("title: Note", "[Here](/2023/01/n/)"),
    "src/feed.njk": post("permalink: /feed/feed.xml", "<feed></feed>"),
  });
  project.serves({ "2024/cafe-and-co/index.html": "Café &amp; Co", "about/index.html": "About" });
  match(
    project.read("2024/cafe-and-co/index.html"),
    /<img src="\/site\/a\.svg"[^]*A cat[^]*Eleven/,
  );
  project.serves({ "2023/01/n/index.html": "Note" });
  match(project.report, /notes\.11tydata\.js: warning: a function makes the permalinks/);
  match(project.read("feed/feed.xml"), /https:\/\/e\.example\/site\/2024\/cafe-and-co\//);
  project.keepsSecrets();
});

const CONFIG = 'export default { dir: { input: "src" } };';

test("what Eleventy ignored or did not copy stays behind", async () => {
  using project = await imported({
    "eleventy.config.js":
      `import "./config/copy.js";\nconfig.ignores.add("src/notes/**");\n${CONFIG}`,
    "config/copy.js": '["src/fonts"].forEach((path) => config.addPassthroughCopy(path));',
    "src/.eleventyignore": "diary",
    "src/diary/a.md": "SECRET",
    "src/notes/a.md": "SECRET",
    "src/fonts/a.woff2": "Font",
    "src/posts/trip/index.md": post("title: Trip", "![](map.svg)"),
    "src/posts/trip/map.svg": SVG,
    "src/posts/trip/notes.docx": "SECRET",
    "src/posts/later/later.json": '{"draft": true}',
    "src/posts/later/a.md": "SECRET",
  });
  equal(project.read("posts/trip/map.svg"), SVG);
  equal(project.read("fonts/a.woff2"), "Font");
  project.keepsSecrets();
});

test("Eleventy's slugs, tag lists and later pages keep their URLs, and a lost page is named", async () => {
  const dated = (title, day) => post(`title: ${title}\ndate: 2024-03-0${day}\ntags: [Web Dev]`);
  using project = await imported({
    "eleventy.config.js": CONFIG,
    "src/posts/posts.json": '{"tags": "posts", "permalink": "/{{ title | slugify }}/"}',
    "src/posts/a.md": dated("Why JavaScript", 1),
    "src/posts/b.md": dated("Grüße", 2),
    "src/posts/c.md": dated("Third", 3),
    "src/blog.njk": post("pagination: { data: collections.posts, size: 2 }", "{{ list }}"),
    "src/tags.njk": post(
      "pagination: { data: collections, size: 1, alias: tag }\npermalink: /topic/{{ tag | slugify }}/",
      "{{ tag }}",
    ),
    "src/now.njk": post("title: Now", "<p>Cooking.</p>"),
    "src/about.njk": post("title: About", '{% include "bio.njk" %}'),
  }, { lost: 1 });
  project.serves({
    "why-javascript/index.html": "Why JavaScript",
    "gruesse/index.html": "Grüße",
    "now/index.html": "Now",
  });
  match(project.read("topic/web-dev/index.html"), /Third/);
  equal(project.outputs().includes("blog/1/index.html"), true);
  match(project.report, /about\.njk: warning: the old URL "\/about\/"/);
  doesNotMatch(project.report, /guess/);
});

test("an Eleventy site keeps its languages and their feeds, and its own filter is a guess", async () => {
  const language = (lang) => ({
    [`src/${lang}/${lang}.json`]: JSON.stringify({ lang }),
    [`src/${lang}/posts/posts.json`]: '{"permalink": "/{{ lang }}/{{ title | slugify }}/"}',
    [`src/${lang}/json.njk`]: post("permalink: /{{ lang }}/feed.json", '{% include "json.njk" %}'),
    [`src/${lang}/atom.njk`]: post(
      "eleventyComputed:\n  permalink: /{{ lang }}/feed.xml",
      '{% include "atom.njk" %}',
    ),
  });
  using project = await imported({
    "eleventy.config.js": `import slugify from "slugify";
      config.addFilter("slugify", (text) => slugify(text, { lower: true, strict: true }));
      config.addPlugin(i18n, { defaultLanguage: "en" });\n${CONFIG}`,
    ...language("de"),
    ...language("en"),
    "src/en/posts/a.md": post("title: Greetings\ndate: 2024-03-05"),
    "src/de/posts/a.md": post("title: Grüße!\ndate: 2024-03-05"),
  });
  project.serves({ "en/greetings/index.html": "Greetings", "de/grusse/index.html": "Grüße!" });
  match(project.source("content/posts/a.de.md"), /Grüße/);
  const titlesIn = (feed) => JSON.parse(project.read(feed)).items.map(({ title }) => title).join();
  equal(titlesIn("de/feed.json"), "Grüße!");
  equal(titlesIn("en/feed.json"), "Greetings");
  match(project.read("de/feed.xml"), /<rss[^]*Grüße/);
  doesNotMatch(project.read("en/feed.xml"), /Grüße/);
  match(project.report, /own filter slugify, so the URLs are a guess/);
});

test("a Nunjucks include is worked out with the variables of its post", async () => {
  using project = await imported({
    "eleventy.config.js": CONFIG,
    "src/_includes/demo.njk": '{% set url = "https://demo.example/" + id %}' +
      '{% if not label %}{% set label = "Demo" %}{% endif %}<a href="{{ url }}">{{ label }}</a>',
    "src/posts/a.md": post(
      "title: A",
      '{% set id = "abc" %}See {% include "demo.njk" %}.{# SECRET #}',
    ),
  });
  match(project.body("posts/a.md"), /See <a href="https:\/\/demo\.example\/abc">Demo<\/a>\./);
  project.keepsSecrets();
});

test("Eleventy's templates of plain files are worked out, unless a value is unknown", async () => {
  const template = (url, body) => post(`permalink: ${url}`, body);
  using project = await imported({
    "eleventy.config.js": CONFIG,
    "src/_data/meta.js": `export const url = process.env.URL || "http://localhost:8080";
      export const author = { name: "Ada", website: "https://a.example" };
      export const host = lookUp();`,
    "src/posts/a.md": post("title: A\nwas: [/first/]"),
    "src/posts/b.md": post("title: B\ndraft: true\nwas: [/SECRET/]"),
    "src/humans.njk": template("/humans.txt", "By {{ meta.author.name }}"),
    "src/robots.njk": template("/robots.txt", "Disallow: /x\nSitemap: {{ meta.url }}/sitemap.xml"),
    "src/carbon.njk": template("/carbon.txt", "{% if meta.host %}Green{% endif %}"),
    "src/json.njk": template("/feed.json", '{% include "json.njk" %}'),
    "src/rules.njk": template(
      "/_redirects",
      "{% for page in collections.all %}{% for old in page.data.was %}\n" +
        "{{ old }} {{ page.url }}{% endfor %}{% endfor %}",
    ),
  }, { lost: 1 });
  equal(project.read("humans.txt").trim(), "By Ada");
  match(project.read("robots.txt"), /\/x\nSitemap: https:\/\/a\.example\/sitemap\.xml/);
  match(project.read("_redirects"), /^\/first\/ \/posts\/a\//m);
  equal(JSON.parse(project.read("feed.json")).items[0].title, "A");
  match(project.report, /"\/carbon\.txt" does not work/);
  project.keepsSecrets();
});

test("each language has its own menu, and one alone may have its own 404 page", async () => {
  using project = await imported({
    "eleventy.config.js": `config.addPlugin(i18n, { defaultLanguage: "en" });\n${CONFIG}`,
    "src/_data/navigation.json": JSON.stringify({
      en: { top: [{ text: "Mine", url: "/en/posts/a/" }] },
      de: { top: [{ text: "Meins", url: "/de/posts/a/" }] },
    }),
    "src/en/posts/a.md": post("title: A\nlang: en"),
    "src/de/posts/a.md": post("title: B\nlang: de"),
    "src/de/404.md": post("title: Weg\nlang: de\npermalink: /de/404.html", "Nichts."),
  });
  match(project.source("data/menu.yaml"), /Mine/);
  match(project.source("data/menu.de.yaml"), /Meins/);
  project.serves({ "de/404.html": "Weg" });
  doesNotMatch(project.read("404.html"), /Weg/);
});

test("a page in Nunjucks is worked out, and a link to a list's template leads to the list", async () => {
  using project = await imported({
    "eleventy.config.js": CONFIG,
    "src/_data/me.json": '{"name": "Ada"}',
    "src/index.njk": post("title: Home", "{% for post in collections.all %}{% endfor %}"),
    "src/about.njk": post(
      "title: About",
      '<div>\n\n    <p>*I* am {{ me.name }}.</p>\n<pre>a\n  b</pre>\n<a href="index.njk">Home</a></div>',
    ),
    "src/posts/a.md": post("title: A"),
  });
  match(
    project.body("about.md"),
    /<p>\*I\* am Ada\.<\/p>[^]*<pre>a\n {2}b<\/pre>[^]*<a href="\/">/,
  );
});
