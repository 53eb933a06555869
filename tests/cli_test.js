import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { OPTIONS } from "../src/cli/flags.ts";
import { DEFAULTS } from "../src/base/settings.ts";
import {
  bareSite,
  failure,
  output,
  post,
  posts,
  REPO,
  runCommand,
  site,
  TINO,
  URL_META,
} from "./support/site.js";
import { test } from "./support/test.js";

const BLOG = {
  "static/blog.page.html": "<== title",
  "content/blog/now.md": post("date: 2020-01-01"),
  "content/blog/draft.md": post("draft: true"),
  "content/blog/later.md": post("date: 2999-01-01"),
};
const pages = (project) => project.outputs().filter((name) => /^blog.*html/.test(name));

test("a build ends with one line that counts files and held-back posts", async () => {
  using project = site(BLOG);
  const { code, stdout, stderr } = await project.run();
  deepEqual([code, stderr], [0, ""]);
  match(
    stdout,
    /^public: 4 written, 0 unchanged, 0 removed in [\d.]+ m?s; 1 draft and 1 future post held back\n$/,
  );
  equal((await project.run(["-q"])).stdout, "");
});

test("-D and -F include drafts and future posts, alone or combined", async () => {
  using project = site(BLOG);
  for (
    const [flags, names] of [
      [[], ["now"]],
      [["--incl-draft"], ["draft", "now"]],
      [["--incl-future"], ["later", "now"]],
      [["-DF"], ["draft", "later", "now"]],
    ]
  ) {
    await project.build(flags);
    deepEqual(pages(project), names.map((name) => `blog/${name}.html`));
  }
});

test("the project may be named, and -o is taken from the working directory", async () => {
  using project = site();
  const { code } = await runCommand(Deno.execPath(), [...TINO, "site", "-o", "out"], {
    cwd: project.outside,
  });
  equal(code, 0);
  deepEqual(project.outputs("../out"), ["index.html", "sitemap.xml"]);
});

test("the manual names every option and setting, and help all but the rare settings", async () => {
  using project = bareSite();
  const { code, stdout } = await project.run(["-h"]);
  equal(code, 0);
  const manual = Deno.readTextFileSync(`${REPO}docs/command-line.md`);
  for (
    const name of [...Object.keys(OPTIONS).map((name) => `--${name}`), ...Object.keys(DEFAULTS)]
  ) {
    const isRare = /^(?:poll|attr-prefix|meta-.*|.*-dir|.*-tag)$/.test(name);
    ok(stdout.includes(isRare ? `${name}=` : name) !== isRare && manual.includes("`" + name), name);
  }
  match(stdout, /Rare ones.* docs\/command-line.md/);
});

test("the version is that of the package", async () => {
  using project = bareSite();
  const { version } = JSON.parse(Deno.readTextFileSync(`${REPO}package.json`));
  equal((await project.run(["-V"])).stdout, `tino ${version}\n`);
});

test("wrong usage exits with 2 and says what was meant", async () => {
  using project = site();
  for (
    const [args, pattern] of [
      [["--lvie"], /unknown option --lvie\n.*did you mean "--live"/],
      [["serve"], /did you mean "--live"/],
      [["new", "blog/a"], /did you mean "--new"/],
      [["-p"], /-p needs a value/],
      [["-o", "-D"], /-o needs a value/],
      [["-p", "http"], /port from 0 to 65535/],
      [["--set", "minfy=false"], /did you mean "minify"/],
      [["--set", "minify"], /needs a name and a value/],
      [["--set", "tags-dir=../x"], /one directory/],
      [["--live", "--check"], /cannot be used together/],
      [["--beta=no"], /takes no value/],
      [["-b", "/x"], /cannot be part of a file name/],
    ]
  ) {
    const { code, stdout, stderr } = await project.run(args);
    deepEqual([code, stdout], [2, ""], args.join(" "));
    match(stderr, pattern);
  }
});

test("every error comes in one run, with its line, its excerpt and its chain", async () => {
  using project = site({
    "static/a.html": "one\n  <== outer.html",
    "partials/outer.html": "\n\n<p><== nva.html</p>",
    "partials/nav.html": "",
    "static/blog.page.html": "",
    "content/blog/b.md": post("title: B\ndate: soon"),
  });
  const { code, stdout, stderr } = await project.run();
  deepEqual([code, stdout], [1, ""]);
  match(stderr, /^content\/blog\/b.md:3:7: error: cannot read the date "soon"/);
  ok(
    stderr.endsWith(`partials/outer.html:3:4: error: cannot find the partial "nva.html"
  3 | <p><== nva.html</p>
    |    ^
  included from static/a.html:2:3
  hint: did you mean "nav.html"?
`),
    stderr,
  );
  doesNotMatch(stderr, /\x1b|\.ts:/);
});

test("a warning that repeats over many files is folded", async () => {
  const files = Object.keys(posts(30)).map((name, n) => [name, `![](gone${n}.png)`]);
  using project = site({ "static/blog.page.html": "<== body", ...Object.fromEntries(files) });
  const { stderr } = await project.build();
  equal(stderr.match(/warning/g).length, 1);
  match(stderr, /and 29 more places/);
});

test("SOURCE_DATE_EPOCH is the current time", async () => {
  using project = site({ ...BLOG, "static/a.css": "" });
  await project.run([], {
    SOURCE_DATE_EPOCH: String(Date.UTC(2019, 2, 4, 5, 6, 7) / 1000),
    TZ: "UTC",
  });
  deepEqual(project.outputs(), ["a.css", "a_050607040319.css", "index.html", "sitemap.xml"]);
  equal((await project.run([], { SOURCE_DATE_EPOCH: "yesterday" })).code, 2);
});

test("meta tags give values and settings, leave with their lines, and yield to flags", async () => {
  using project = site({
    "static/index.html": `<head>\n  <tino-meta name="Owner" content="A &amp; B">\n` +
      `  <tino-meta content='dist' name="tino:out"></tino-meta>\n` +
      `<b><tino-meta name="tino:minify" content="false"><== site.owner</b>\n</head>`,
  });
  await project.build();
  equal(project.read("index.html", "dist"), "<head>\n<b>A &amp; B</b>\n</head>");
  await project.build(["--set", "out=other", "--set", "minify=true"]);
  equal(project.read("index.html", "other"), "<head><b>A &amp; B</b> </head>");
});

test("a wrong meta tag is an error at its line", async () => {
  const index = (tag) => ({ "static/index.html": `\n${tag}` });
  await failure(
    /index.html:2:1: error: unknown setting "prot"[^]*"port"/,
    index('<tino-meta name="tino:prot" content="1">'),
  );
  await failure(/cannot be set here/, index('<tino-meta name="tino:meta-tag" content="x">'));
  await failure(/has no "content" attribute/, index('<tino-meta name="title" value="x">'));
});

test("each default of the syntax and the layout can be changed", async () => {
  const settings = [
    "flow-tag={{",
    "path-tag=~~",
    "tags-dir=topics",
    "attr-prefix=x-",
    "images-dir=pics",
    "assets-dir=media",
    "meta-tag=site-meta",
    "meta-key-attr=k",
    "meta-value-attr=v",
  ];
  using project = site({
    "static/index.html": '<site-meta k="title" v="T">{{ title <== a {{ blog.total-attr',
    "static/blog.page.html": "~~ {{ image {{ image2 {{ item.html tags",
    "static/blog.list.html": "",
    "partials/item.html": "{{ tag-url",
    "content/blog/a.md": post("tags: t\nimage: a.png\nimage2: b.png"),
    "content/pics/a.png": "",
    "static/media/b.png": "",
  });
  await project.build(settings.flatMap((setting) => ["--set", setting]));
  equal(project.read("index.html"), 'T <== a x-type-total="1"');
  equal(project.read("blog/a.html"), "../ /pics/a.png /media/b.png /blog/topics/t/page-1.html");
});

test("-E reads no content and writes templates with only their plain partials set in", async () => {
  const page =
    "<== nav.html 2 ==> <== title \\<== x <== item.t.html tags <== nav.html if a <== blog.item.html 3";
  const files = {
    "static/index.html": `${URL_META}<== nav.html|<== blog.item.html 2|<== blog.total`,
    "static/blog.page.html": page,
    "partials/nav.html": "N",
    "partials/item.t.html": "",
    "partials/blog.item.html": "I",
    "content/blog/bad.md": post("date: never"),
  };
  using project = site(files);
  equal((await project.build(["-E"])).stderr, "");
  deepEqual(project.outputs(), ["blog.page.html", "index.html", "sitemap.xml"]);
  equal(project.read("blog.page.html"), page.replace("<== nav.html 2", "NN"));
  equal(await output("index.html", files, ["--excl"]), "N||");
});

test("deno task build takes its directory from where it was typed", async () => {
  using project = site();
  const args = ["task", "--config", `${REPO}deno.json`, "build", "site"];
  equal(
    (await runCommand(Deno.execPath(), args, {
      cwd: project.outside,
      env: { INIT_CWD: project.outside },
    })).code,
    0,
  );
  ok(project.outputs().includes("index.html"));
});
