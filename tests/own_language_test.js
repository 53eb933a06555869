import { equal, match } from "./support/assert.js";
import { pageOf, post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const inLanguage = (code) => ({
  "static/index.html": `${URL_META}<tino-meta name="language" content="${code}">`,
});
const TEMPLATE = "<== language <== direction <== site.language";

test("the site's language may be spelt as a locale", async () => {
  for (const code of ["ar-EG", "ar_EG", "ar_EG.UTF-8"]) {
    using project = site({
      ...inLanguage(code),
      "static/blog.page.html": TEMPLATE,
      "content/blog/a.md": "Text",
    });
    await project.build();
    equal(project.read("blog/a.html"), "ar-EG rtl ar-EG");
    match(project.read("blog/index.xml"), /<language>ar-EG</);
  }
});

test("a post's own language gives its code and direction, and other text stays a value", async () => {
  const expected = {
    "language: ar": "ar rtl en",
    "lang: ar": "ar rtl en",
    "Lang: fa_IR": "fa-IR rtl en",
    "language: ckb": "ckb rtl en",
    "lang: az-Arab": "az-Arab rtl en",
    "lang: he\ndirection: ltr": "he ltr en",
    "language: Rust": "Rust ltr en",
    "language: Rust\nlang: ar": "Rust rtl en",
    "lang: Rust": "en ltr en",
    "lang: js": "en ltr en",
  };
  for (const [head, text] of Object.entries(expected)) {
    equal(await pageOf(TEMPLATE, post(head), inLanguage("en")), text, head);
  }
  equal(await pageOf(TEMPLATE, post("lang: en"), inLanguage("ar")), "en ltr ar");
  equal(await pageOf(TEMPLATE, post("language: Rust"), inLanguage("ar")), "Rust rtl ar");
});

test("a post's own language shows in lists and quotation marks, and after an edit", async () => {
  using project = site({
    ...inLanguage("en"),
    "static/blog.page.html": "<== body",
    "static/all.html": "<== each blog <== direction <== /each",
    "content/blog/a.md": post("lang: de", '"So"'),
  });
  const flags = ["--set", "markdown=smart-quotes"];
  await project.build(flags);
  equal(project.read("blog/a.html"), "<p>„So“</p>");
  equal(project.read("all.html").trim(), "ltr");
  project.write({ "content/blog/a.md": post("lang: ar") });
  await project.build(flags);
  equal(project.read("all.html").trim(), "rtl");
});

test("a code in a file's name wins over its front matter", async () => {
  using project = site({
    "static/blog.page.html": TEMPLATE,
    "content/blog/a.md": post("lang: ar"),
    "content/blog/a.de.md": post("lang: ar"),
  });
  await project.build(["--set", "languages=en de"]);
  equal(project.read("blog/a.html"), "ar rtl en");
  equal(project.read("de/blog/a.html"), "de ltr de");
});
