import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { elements, xmlElements, xmlTexts } from "./support/parsers.js";
import { output, post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const LANGUAGES = `${URL_META}<tino-meta name="tino:languages" content="en de ar">`;
const hrefs = (html) => elements(html).flatMap((it) => it.href ?? it.src ?? []);

const BLOG = {
  "static/index.html": `${LANGUAGES}<tino-meta name="title" content="Site">` +
    '<tino-meta name="title" lang="DE" content="Seite"><== site.title',
  "static/about.html": "About",
  "static/about.de.html": "Über",
  "static/a.css": "",
  "static/blog.page.html": "<== body",
  "static/blog.list.html": "<== category-title:<== item.html",
  "partials/item.html": "<== title;",
  "content/blog/_index.md": post("title: Posts\nsort: title"),
  "content/blog/_index.de.md": post("title: Beiträge"),
  "content/blog/soup.md": post("title: Soup\ntags: food"),
  "content/blog/soup.de.md": post("title: Suppe\ntags: Essen"),
  "content/blog/only.md": post("title: Only"),
  "content/blog/Äpfel.de.md": "",
  "content/blog/trip/index.md": "![](a.png)",
  "content/blog/trip/index.de.md": "![](a.png)",
  "content/blog/trip/a.png": "",
};

test("each language gets every page, list and feed, from its own posts", async () => {
  using project = site(BLOG);
  equal((await project.build(["-b", "", "--set", "urls=clean"])).stderr, "");
  deepEqual(project.outputs().filter((name) => /^(?:de|ar)\//.test(name)), [
    ...["about.html", "blog/index.html", "index.html"].map((name) => `ar/${name}`),
    "de/about.html",
    ...["index.html", "index.xml", "soup.html", "tags/Essen/index.html", "trip/index.html"]
      .map((name) => `de/blog/${name}`),
    "de/blog/Äpfel.html",
    "de/index.html",
  ]);
  const inEach = (name) => ["", "de/", "ar/"].map((prefix) => project.read(prefix + name));
  deepEqual(inEach("index.html"), ["Site", "Seite", "Site"]);
  deepEqual(inEach("about.html"), ["About", "Über", "About"]);
  deepEqual(inEach("blog/index.html"), [
    "Posts:Only;Soup;trip;",
    "Beiträge:Äpfel;Suppe;trip;",
    "Posts:",
  ]);
  deepEqual(hrefs(project.read("de/blog/trip/index.html")), ["/blog/trip/a.png"]);
  const feed = project.read("de/blog/index.xml");
  deepEqual(
    ["title", "language", "link"].map((name) => xmlTexts(feed, name)[0]),
    ["Beiträge · Seite", "de", "https://example.com/de/"],
  );
});

test("a link leads to the page's own language, else to the version that exists", async () => {
  const expected = {
    "/": "/de/",
    "==>blog/": "/de/blog/",
    "/about.html#a": "/de/about.html#a",
    "/blog/index.xml": "/de/blog/index.xml",
    "blog/soup.html": "/de/blog/soup.html",
    "/blog/soup.md": "/de/blog/soup.html",
    "/blog/soup.en.md": "/blog/soup.html",
    "/blog/only.md": "/blog/only.html",
    "/blog/tags/food/": "/blog/tags/food/",
    "/ar/about.html": "/ar/about.html",
    "a.css": "/a_x.css",
  };
  const links = Object.keys(expected).map((url) => `<a href="${url}"></a>`).join("");
  using project = site({
    ...BLOG,
    "static/links.de.html": links,
    "static/content.page.html": "<== body",
    "content/post.de.md": links,
    "content/english.md": "[](blog/Äpfel.md) [](blog/soup.de.md) [](/blog/)",
  });
  await project.build(["-b", "_x"]);
  deepEqual(hrefs(project.read("de/links.html")), Object.values(expected));
  deepEqual(hrefs(project.read("de/post.html")), Object.values(expected));
  deepEqual(hrefs(project.read("english.html")), [
    "/de/blog/%C3%84pfel.html",
    "/de/blog/soup.html",
    "/blog/",
  ]);
});

test("a pattern goes under the language, and a post's own permalink does not", async () => {
  using project = site({
    ...BLOG,
    "content/_index.md": post("permalink: /p/:slug/"),
    "content/blog/soup.de.md": post("permalink: /suppe/"),
    "content/blog/trip/index.de.md": post("slug: reise", "![](a.png) [](../soup.md)"),
  });
  await project.build();
  deepEqual(hrefs(project.read("de/p/reise/index.html")), ["/p/trip/a.png", "/suppe/"]);
  deepEqual(project.outputs().filter((name) => name.endsWith(".png")), ["p/trip/a.png"]);
});

const SWITCHER = "<== language <== direction|" +
  "<== each translations <== href <== title <== language <== language-name;<== /each";

test("pages and the sitemap name the translations, but for drafts and unlisted ones", async () => {
  using project = site({
    ...BLOG,
    "static/blog.page.html": SWITCHER,
    "static/blog.list.html": SWITCHER,
    "content/blog/soup.ar.md": post("title: Secret\ndraft: true"),
    "content/blog/only.ar.md": post("unlisted: true"),
    "content/blog/_index.ar.md": post("title: Secret\ndraft: true"),
  });
  equal((await project.build(["--set", "urls=directories"])).stderr, "");
  const text = (name) => project.read(`${name}/index.html`).replace(/\| /, "|");
  equal(text("blog/soup"), "en ltr|/de/blog/soup/ Suppe de Deutsch;");
  equal(text("blog/only"), "en ltr|");
  match(text("ar/blog"), /^ar rtl\|\/blog\/ Posts en English; ?\/de\/blog\/ Beiträge de Deutsch;$/);
  doesNotMatch(JSON.stringify(project.snapshot()), /Secret|ar\/blog\/soup/);
  const alternates = (path) => {
    const entry = xmlElements(project.read("sitemap.xml"), "url")
      .find((url) => xmlTexts(url, "loc")[0] === `https://example.com${path}`);
    return xmlElements(entry, "xhtml:link").map(({ attributes }) => attributes.hreflang);
  };
  deepEqual(["/de/blog/soup/", "/blog/only/", "/"].map(alternates), [
    ["en", "de"],
    [],
    ["en", "de", "ar"],
  ]);
});

test("editing one translation remakes only what shows it", async () => {
  using project = site({ ...BLOG, "static/blog.page.html": `<== body ${SWITCHER}` });
  await project.build();
  const edit = (head, body) =>
    project.write({ "content/blog/soup.de.md": post(`${head}\ntags: Essen`, body) }).build();
  const { rendered, written } = await edit("title: Suppe", "Neu.");
  deepEqual([rendered, written], [2, ["de/blog/soup.html", "de/blog/index.xml"]]);
  const retitled = await edit("title: Brühe", "Neu.");
  deepEqual(retitled.written.filter((name) => !name.startsWith("de/")), ["blog/soup.html"]);
});

test("a suffix is a language only where the site lists it", async () => {
  using project = site({
    "static/content.page.html": "<== title",
    "content/a.de.md": "",
    "content/b.fr.md": "",
    "content/c.pt_br.md": "",
    "content/node.js.md": "",
  });
  equal((await project.build()).stderr, "");
  equal(project.read("a.de.html"), "a.de");
  const { stderr } = await project.build(["--set", "languages=en de pt-BR"]);
  deepEqual(["de/a.html", "pt-BR/c.html"].map((name) => project.read(name)), ["a", "c"]);
  match(stderr, /b.fr.md: warning: "fr" is not one of .*\n.*the French version/);
  ok(!stderr.includes("node.js"));
});

test("text sorts by code unit on a site that lists no languages", async () => {
  const files = {
    "static/a.html": "<== blog:item.html all",
    "partials/item.html": "<== title",
    "content/blog/_index.md": post("sort: title"),
    ...Object.fromEntries([..."zäb"].map((name) => [`content/blog/${name}.md`, ""])),
  };
  const order = (languages) => output("a.html", files, ["--set", `languages=${languages}`]);
  deepEqual([await order(""), await order("de"), await order("sv")], ["bzä", "äbz", "bzä"]);
});

test("--new starts a translation, beside its post or in its bundle", async () => {
  using project = site(BLOG);
  const codes = [];
  for (const name of ["soup.ar", "trip.ar", "soup.en"]) {
    codes.push((await project.run(["--new", `blog/${name}`])).code);
  }
  deepEqual(codes, [0, 0, 1]);
  match(project.read("blog/soup.ar.md", "content"), /^title: Soup$/m);
  match(project.read("blog/trip/index.ar.md", "content"), /^title: Trip$/m);
});
