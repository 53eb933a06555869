import { deepEqual, equal, match, notEqual, ok } from "./support/assert.js";
import { minifyCss } from "../src/formats/css.ts";
import { output, site } from "./support/site.js";
import { test } from "./support/test.js";

const busted = (project, stem) => project.outputs().find((name) => name.startsWith(`${stem}_`));

test("CSS and JS are written busted and minified, and plain and unchanged", async () => {
  const css =
    '@import "b.css";\na {\n  background: url(==>i.png), url("/i.png?v#f"); /* note */\n}\n';
  const js =
    'import "==>js/b.mjs";\nexport const f = (longName) => import("./b.mjs").then(() => import(`./${longName}.js`));\n';
  using project = site({
    "static/a.html":
      '<link rel=stylesheet href=css/a.css?v=1><script src="/js/a.js"></script><script src="js/a.js" integrity="x"></script>' +
      '<script type="module">import "==>js/b.mjs"; fetch("/js/a.js")</script><style>@import url(css/b.css);</style>' +
      '<script type="importmap">{"imports": {"b": "./js/b.mjs"}}</script>',
    "static/css/a.css": css,
    "static/css/b.css": "b { }",
    "static/js/a.js": js,
    "static/js/b.mjs": "",
  });
  await project.build(["-B", "--bust", "-v2"]);
  const read = (name) => project.read(name, "beta/public");
  equal(
    read("css/a-v2.css"),
    '@import "b-v2.css";a{background:url(../i.png),url("/beta/i.png?v#f")}',
  );
  match(
    read("js/a-v2.js"),
    /^import"..\/js\/b-v2.mjs";export const f=(\w)=>import\(".\/b-v2.mjs"\).then\(\(\)=>import\(`.\/\$\{\1\}.js`\)\);$/,
  );
  deepEqual(
    [read("css/a.css"), read("js/a.js")],
    [css, js].map((text) => text.replace("==>", "../")),
  );
  equal(
    read("a.html").replace(/^<meta.*?>/, ""),
    '<link rel=stylesheet href=css/a-v2.css?v=1><script src="/beta/js/a-v2.js"></script><script src="js/a.js" integrity="x"></script>' +
      '<script type="module">import "./js/b-v2.mjs"; fetch("/js/a.js")</script><style>@import url(css/b-v2.css);</style>' +
      '<script type="importmap">{"imports": {"b": "./js/b-v2.mjs"}}</script>',
  );
});

test("a file keeps its suffix until it or an import changes, even within one second", async () => {
  using project = site({
    "static/main.css": '@import "b.css";',
    "static/b.css": "a{}",
    "static/x.js": 'import "./y.js"',
    "static/y.js": 'import "./x.js"',
    "static/other.js": "",
  });
  const names = () => ["main", "b", "x", "y", "other"].map((stem) => busted(project, stem));
  const now = Date.now();
  await project.build([], { now });
  const before = names();
  match(before[0], /^main_\d{12}.css$/);
  await project.build([], { now: now + 1e8 });
  deepEqual(names(), before);
  await project.write({ "static/b.css": "b{}", "static/y.js": 'import "./x.js"; f()' }).build([], {
    now,
  });
  const after = names();
  deepEqual(after.map((name, index) => name === before[index]), [false, false, false, false, true]);
  ok(
    project.read(after[0]).includes(after[1]) && project.read(after[2]).includes(after[3]) &&
      project.read(after[3]).includes(after[2]),
  );
});

test("in a long chain of imports too, an edit renames just the files that reach it", async () => {
  // Each imports the next, and 100 also imports 20, so that 20 to 100 import each other.
  const code = (n) => `import "./${n + 1}.js";` + (n === 100 ? 'import "./20.js";' : "");
  const numbers = Array.from({ length: 320 }, (_, n) => n);
  using project = site(Object.fromEntries(numbers.map((n) => [`static/${n}.js`, code(n)])));
  const flags = ["--set", "bust-style=hash", "--set", "minify=false"];
  const names = async () => (await project.build(flags)).plan.assets.busted;
  let before = await names();
  for (const [edited, lastRenamed] of [[5, 5], [50, 100], [110, 110], [300, 300]]) {
    project.write({ [`static/${edited}.js`]: code(edited) + "0" });
    const after = await names();
    const renamed = numbers.filter((n) => after.get(`${n}.js`) !== before.get(`${n}.js`));
    deepEqual(renamed, numbers.slice(0, lastRenamed + 1));
    before = after;
  }
});

test("bust-style=hash gives the same names anywhere, at any time", async () => {
  const name = async (css, now) => {
    using project = site({ "static/a.css": css });
    await project.build(["--set", "bust-style=hash"], { now });
    return busted(project, "a");
  };
  match(await name("a{}", 0), /^a_[\da-f]{12}.css$/);
  equal(await name("a{}", 0), await name("a{}", 1e12));
  notEqual(await name("a{}", 0), await name("b{}", 0));
});

test("-b '' turns busting off, and minifies all but what integrity guards", async () => {
  using project = site({
    "static/a.html": '<link href="==>b.css" integrity="x">',
    "static/a.css": "a { }",
    "static/b.css": "b { }",
  });
  await project.build(["-b", ""]);
  deepEqual(Object.entries(project.snapshot()).filter(([name]) => name.endsWith(".css")), [[
    "a.css",
    "a{}",
  ], ["b.css", "b { }"]]);
});

test("-b '' keeps the bytes of what a post or a copied page has a hash for", async () => {
  const script = "let  a = 1;";
  const names = ["tag.js", "two words.js", "head.js", "page.js", "free.js"];
  using project = site({
    "static/blog.page.html": '<== body<script src="<== script" integrity="<== hash"></script>',
    ...Object.fromEntries(names.map((name) => [`static/${name}`, script])),
    "content/blog/a.md": `<script\n src="/tag.js?v=1" INTEGRITY=x></script>
      <script integrity="x" src="/two%20words.js"></script><script src="/free.js"></script>`,
    "content/blog/b.md": "---\nscript: /head.js\nhash: sha384-x\n---\n",
    "content/blog/demo.html": '<script src="/page.js" integrity="x"></script>',
  });
  const kept = () => names.filter((name) => project.read(name) === script);
  await project.build(["-b", ""]);
  deepEqual(kept(), names.slice(0, -1));
  await project.write({ "content/blog/a.md": '<script src="/free.js" integrity="x"></script>' })
    .build(["-b", ""]);
  deepEqual(kept(), ["head.js", "page.js", "free.js"]);
});

test("a file that cannot be minified is passed through, with a warning on every build", async () => {
  using project = site({
    "static/a.css": "a {\n b { c: d }",
    "static/a.js": "\nlet = = 1",
    "static/raw.js": "'\0'",
  });
  for (const _ of [1, 2]) {
    const { stderr } = await project.build(["-b", "_1"]);
    for (
      const pattern of [
        /a.css:1:3: warning: passed through/,
        /a.js:2:\d+: warning: passed through/,
        /raw.js: warning: passed through/,
      ]
    ) match(stderr, pattern);
  }
  deepEqual(["a_1.css", "a_1.js", "raw_1.js"].map((name) => project.read(name)), [
    "a {\n b { c: d }",
    "\nlet = = 1",
    "'\0'",
  ]);
});

test("an old sloppy script is minified like any other", async () => {
  using project = site({ "static/a.js": "with (Math) { var await = PI }" });
  equal((await project.build(["-b", "_1"])).stderr, "");
  match(project.read("a_1.js"), /^with\(Math\)\{var await=PI\}$/);
});

Deno.test("minified CSS keeps each space that has a meaning", () => {
  for (
    const [css, expected] of Object.entries({
      ".a :hover , b > c { width : calc(1em + 2% * -1) !important ; }":
        ".a :hover,b>c{width :calc(1em + 2% * -1)!important}",
      "@layer a, b ; a { & b { c: d } e:hover { f: g } }": "@layer a,b;a{& b{c:d}e:hover{f:g}}",
      "@media screen and (width > 1px) { a [b] { content: ' ; ' } }":
        "@media screen and (width>1px){a [b]{content:' ; '}}",
      "a { --x: 1 ,  { b ; } ; --empty: ; c: d }": "a{--x:1 ,  { b ; };--empty: ;c:d}",
      "/*! licence */ a/**/b /* x */ c {}": "/*! licence */ a/**/b c{}",
      ".a\\( b, .c\\: d {}": ".a\\( b,.c\\: d{}",
    })
  ) deepEqual(minifyCss(css), { code: expected });
});

test("minified HTML keeps the white space that shows", async () => {
  const kept = [
    "<pre> a\n <b>  b </b>  </pre>",
    "<textarea>  a\n</textarea>",
    "<code>a</code> <x-y>b</x-y>",
    '<i title="a  b">\u00a0\u00a0</i>',
    '<p class="x poem">a\n  b</p>',
    '<p style="white-space: pre">a  b</p>',
    "<!--[if IE]> <![endif]-->",
    "<script>a  =  1</script>",
  ];
  const files = {
    "static/a.css": "main > .poem { white-space: pre-wrap }",
    "static/a.html": `<html>\n<head>\n</head>\n<body\n  id=a >${
      kept.join("\n\n  <!-- note -->  ")
    }</body>\n</html>\n`,
  };
  equal(
    await output("a.html", files),
    `<html><head></head><body id=a>${kept.join(" ")}</body></html>`,
  );
  equal(await output("a.html", files, ["--set", "minify=false"]), files["static/a.html"]);
});
