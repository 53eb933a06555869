// Importing blogs that are applications: Astro, Gatsby, Next.js and the like.
import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const FENCE = "```";
const dated = (title, more = "", body = "Text") =>
  post(`title: ${title}\ndate: 2024-03-05\n${more}`, body);
const findings = (project) => project.result.findings.map(({ text }) => text).join("\n");

test("Astro gives its posts, the files that they show and its public folder, and no more", async () => {
  using project = await imported({
    "astro.config.mjs":
      'export default defineConfig({ site: "https://a.example", redirects: { "/old": "/writing/trip/" } });',
    "src/consts.ts": "export const SITE_TITLE = 'Ada\\'s notes'; export const TOKEN = 'SECRET';",
    "src/layouts/Base.astro": '<html lang="de">SECRET',
    "src/pages/writing/[...slug].astro":
      'const posts = await getCollection("blog"); getCollection("clients");',
    "src/pages/topics/[tag].astro": "const params = { tag: tag.toLowerCase() };",
    "src/pages/rss.xml.js": "SECRET",
    "src/pages/cv.astro": "SECRET",
    "src/pages/about.md": post("title: About", "Me."),
    "src/pages/_notes.md": "SECRET",
    "src/content/blog/Hot Soup.md": dated("Soup", "tags: [Food]\nheroImage: ../../assets/pot.svg"),
    "src/content/blog/trip/index.mdx": dated(
      "Trip",
      "",
      'import a from "@/assets/a.svg";\n\n![](map.svg) <Image src={a} alt="" />',
    ),
    "src/content/blog/trip/map.svg": SVG,
    "src/content/blog/trip/ticket.svg": "SECRET",
    "src/content/blog/plan.md": dated("SECRET", "visible: false", "![](../../assets/plan.svg)"),
    "src/content/clients/acme.md": dated("SECRET"),
    "src/assets/pot.svg": SVG,
    "src/assets/a.svg": SVG,
    "src/assets/plan.svg": "SECRET",
    "public/files/cv.pdf": "CV",
    "server/deploy.sh": "SECRET",
    "docs/servers.md": "SECRET",
    "TODO.md": dated("SECRET"),
  }, { lost: 1 });
  project.serves({
    "writing/hot-soup/index.html": "Soup",
    "writing/trip/index.html": "Trip",
    "about/index.html": "About",
  });
  match(
    project.read("writing/hot-soup/index.html"),
    /lang="de"[^]*Ada(?:'|&#39;)s notes[^]*assets\/pot\.svg/,
  );
  match(project.read("topics/food/index.html"), /Soup/);
  match(project.read("rss.xml"), /https:\/\/a\.example\/writing\/trip\//);
  match(project.read(project.outputs().find((it) => it.startsWith("old"))), /writing\/trip/);
  for (const path of ["writing/trip/map.svg", "assets/a.svg"]) equal(project.read(path), SVG);
  equal(project.read("files/cv.pdf"), "CV");
  match(findings(project), /visible: false[^]*no route seems to show src\/content\/clients\//);
  match(project.report, /cv\.astro: warning: the old URL "\/cv\/"/);
  project.keepsSecrets();
});

test("Gatsby's URLs come from its slugs and from the strings in its code", async () => {
  using project = await imported({
    "gatsby-config.js":
      'module.exports = { siteMetadata: { title: "G", siteUrl: "https://g.example" },' +
      'plugins: [{ options: { path: `${__dirname}/content/posts` } }, "gatsby-plugin-feed"] };',
    "gatsby-node.js": "const postsPerPage = 1; filter({ published: { eq: true } });" +
      "createPage({ path: `/tag/${kebabCase(tag)}/` }); createPage({ path: `/page/${i + 1}` });",
    "content/posts/soup/index.md": dated(
      "Soup",
      "published: true\ntags: [JavaScript]",
      `${FENCE}js\na\nb // highlight-line\n${FENCE}`,
    ),
    "content/posts/b.md": dated("Bread", "published: true\nslug: /2024/03/bread"),
    "content/posts/c.md": dated("SECRET"),
    "content/mail/welcome.md": dated("SECRET", "published: true"),
    "static/a.svg": SVG,
    "public/old.html": "SECRET",
  });
  project.serves({ "soup/index.html": "Soup", "2024/03/bread/index.html": "Bread" });
  equal(project.body("posts/soup/index.md").trim(), `${FENCE}js {2}\na\nb\n${FENCE}`);
  for (const path of ["tag/java-script/index.html", "page/2/index.html", "rss.xml"]) {
    match(project.read(path), /Soup|Bread/);
  }
  project.keepsSecrets();
});

test("Next.js is not taken for Jekyll, and the site's own links overrule a convention", async () => {
  using project = await imported({
    "package.json": '{"dependencies": {"next": "15"}}',
    "app/posts/[slug]/page.tsx": "SECRET",
    "app/(site)/uses/page.mdx": "export const metadata = { title: 'Uses' };\n\nA pen.",
    "_posts/2024-03-05-soup.md": dated("Soup"),
    "_posts/2024-03-06-bread.md": dated("Bread", "", "With [soup](/posts/soup)."),
  });
  project.serves({ "posts/soup.html": "Soup", "posts/bread.html": "Bread", "uses.html": "Uses" });
  project.keepsSecrets();
});

test("Docusaurus's blog, docs and callouts are followed", async () => {
  using project = await imported({
    "docusaurus.config.js":
      'module.exports = { url: "https://d.example", baseUrl: "/site/", presets: [["classic", { blog: { routeBasePath: "news" } }]] };',
    "blog/2024-03-05-soup.md": post(
      "title: Soup\ntags: [Hot Food]",
      ":::tip[Serve]\n\nHot\n\n:::\n\n<!-- SECRET -->",
    ),
    "blog/b.md": dated("Bread", "slug: loaf"),
    "blog/_part.md": "SECRET",
    "docs/01-start/02-install.md": "# Install",
    "notes/plan.md": dated("SECRET"),
  });
  project.serves({
    "news/2024/03/05/soup/index.html": "Soup",
    "news/loaf/index.html": "Bread",
    "docs/start/install/index.html": "Install",
  });
  match(project.read("news/tags/hot-food/index.html"), /href="\/site\/news\/2024\/03\/05\/soup\/"/);
  match(project.read("news/2024/03/05/soup/index.html"), /alert-tip[^]*Serve[^]*Hot/);
  match(project.read("news/rss.xml"), /Bread/);
  project.keepsSecrets();
});

test("Lume serves each file at its path, with the data of its directory", async () => {
  using project = await imported({
    "_config.ts":
      'const site = lume({ src: "./src" }); site.copy("static", "."); site.ignore("a.md", "notes"); // SECRET',
    "src/posts/2024-03-05_soup.md": post("title: Soup"),
    "src/posts/b.md": dated("Bread", "url: /loaf/"),
    "src/ideas/_data.yml": "draft: true",
    "src/ideas/a.md": "SECRET",
    "src/notes/a.md": "SECRET",
    "src/keys.json": "SECRET",
    "src/static/a.svg": SVG,
  });
  project.serves({ "posts/soup/index.html": "Soup", "loaf/index.html": "Bread" });
  equal(project.read("a.svg"), SVG);
  project.keepsSecrets();
});

test("VitePress, SvelteKit, Nuxt and an unknown framework each give a post at its URL", async () => {
  const body = "<script setup>\nimport A from './SECRET.vue'\n</script>\n\nA List<T> {x}.";
  const sites = [
    ["posts/soup.html", "docs/posts/soup.md", { "docs/.vitepress/config.ts": "SECRET" }],
    ["blog/soup.html", "src/lib/posts/soup.md", {
      "svelte.config.js": "",
      "src/routes/blog/[post]/+page.svelte": "SECRET",
    }],
    ["food/soup/index.html", "content/food/1.soup.md", {
      "nuxt.config.ts": "",
      "pages/[...slug].vue": "SECRET",
    }],
    ["p/soup.html", "posts/soup.md", {
      "package.json": '{"dependencies": {"react": "19"}}',
      "app/routes/p.$slug.tsx": "SECRET",
    }],
  ];
  for (const [output, source, files] of sites) {
    using project = await imported({
      ...files,
      [source]: dated("Soup", "", body),
      "run.sh": "SECRET",
    });
    project.serves({ [output]: "Soup" });
    match(project.read(output), /\{x\}/);
    doesNotMatch(findings(project), /draft/);
    project.keepsSecrets();
  }
});

test("a page of code keeps the text that it names, and one with numbered pages is a list", async () => {
  using project = await imported({
    "astro.config.mjs": 'export default { site: "https://a.example" };',
    "src/pages/blog/[slug].astro": 'getCollection("blog");',
    "src/pages/top/[...page].astro": "paginate(posts, { pageSize: 5 });",
    "src/pages/about.astro": 'const text = await getEntry("spec", "me");',
    "src/pages/blog/index.astro": 'getEntry("spec", "intro");',
    "src/content/spec/intro.md": "Welcome.",
    "src/content/spec/me.md": "I cook.",
    "src/content/spec/plans.md": "SECRET",
    "src/content/blog/a.md": dated("A", "img: https://a.example/pot.svg"),
    "public/pot.svg": SVG,
  });
  match(project.read("about/index.html"), /<h1>About<[^]*I cook/);
  match(project.read("blog/index.html"), />A<\/a>/);
  match(project.read("top/index.html"), /http-equiv="refresh"/);
  match(project.source("content/blog/a.md"), /^image: \/pot\.svg$/m);
  project.keepsSecrets();
});

test("braces that never close in MDX are text, and those after them still count", async () => {
  using project = await imported({
    "astro.config.mjs": "export default {};",
    "src/pages/blog/[slug].astro": 'getCollection("blog");',
    "src/content/blog/a.mdx": dated("A", "", `${"a { b\n\n".repeat(5000)}Two is {"2"}.`),
  });
  match(project.body("blog/a.md"), /a \{ b\n\nTwo is 2\./);
});
