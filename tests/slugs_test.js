import { deepEqual, equal, match, ok } from "./support/assert.js";
import { post, site } from "./support/site.js";
import { test } from "./support/test.js";

const BLOG = {
  "static/blog.page.html": "<== href",
  "content/blog/_index.md": post("permalink: /:slug/"),
};
const forwardsTo = (html) => /content="0; url=([^"]*)"/.exec(html)?.[1];

test("a slug's escapes are decoded, and the path that has them redirects", async () => {
  using project = site({
    ...BLOG,
    "content/blog/a.md": post("slug: caf%c3%a9"),
    "content/blog/b.md": post("slug: %E6%97%A5\npermalink: /own/:slug.html"),
    "content/blog/2020-01-02-th%c3%a9.md": "Tea",
    "content/blog/c.md": post("permalink: /cr%c3%a8me/"),
    "content/blog/d.md": post("slug: 100%-a%2Fb"),
    "content/blog/e.md": post("slug: null"),
    "content/blog/f.md": post("slug: g%c3%a9heim\ndraft: true"),
  });
  equal((await project.build()).stderr, "");
  equal(project.read("café/index.html"), "/caf%C3%A9/");
  equal(project.read("crème/index.html"), "/cr%C3%A8me/");
  equal(project.read("100%-a%2Fb/index.html"), "/100%25-a%252Fb/");
  const redirects = Object.entries(project.snapshot())
    .map(([path, html]) => [path, forwardsTo(html)]).filter(([, to]) => to);
  deepEqual(Object.fromEntries(redirects), {
    "caf%c3%a9/index.html": "/caf%C3%A9/",
    "own/%E6%97%A5.html": "/own/%E6%97%A5.html",
    "th%c3%a9/index.html": "/th%C3%A9/",
    "null/index.html": "/e/",
  });
  ok(!project.read("sitemap.xml").includes("caf%25"));
  equal((await project.run(["--check"])).code, 0);
});

test("a host's rules redirect the escaped path of a bundle and of its files", async () => {
  using project = site({
    ...BLOG,
    "content/blog/a/index.md": post("slug: caf%c3%a9"),
    "content/blog/a/menu.pdf": "Menu",
  });
  await project.build(["--set", "host-rules=true"]);
  match(project.read("_redirects"), /^\/caf%25c3%25a9\/ \/caf%C3%A9\/ 301$/m);
  match(project.read("_redirects"), /^\/caf%25c3%25a9\/menu.pdf \/caf%C3%A9\/menu.pdf 301$/m);
});

test("an escaped slug cannot leave the output", async () => {
  using project = site({ ...BLOG, "content/blog/a.md": post("slug: %2e%2e") });
  await project.fails(/a\.md:2:7: error: .*may start with a dot/);
});

test("the escapes in a row's slug are decoded too", async () => {
  using project = site({
    "data/places.csv": "name,slug\nCafé,caf%c3%a9\nAll,100%",
    "static/data.places.page.html": "<== href",
  });
  equal((await project.build(["--set", "urls=directories"])).stderr, "");
  equal(project.read("places/café/index.html"), "/places/caf%C3%A9/");
  equal(forwardsTo(project.read("places/caf%c3%a9/index.html")), "/places/caf%C3%A9/");
  equal(project.read("places/100%/index.html"), "/places/100%25/");
});
