import { deepEqual, equal, match, ok } from "./support/assert.js";
import { Buffer } from "node:buffer";
import { failure, output, posts, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const expand = async (text, more) =>
  (await output("a.html", { "static/a.html": text, ...more })).replace(/\s+/g, " ").trim();
const ROWS = "<== each data.t [<== name|<== unit-price]<== /each";

test("a data file of any format gives values and rows, as text", async () => {
  for (
    const [extension, text] of Object.entries({
      yaml: "Home: /h\nrows:\n  - { v: 1.10 }\n  - v: no",
      json: '{"Home": "/h", "rows": [{"v": 1.10}, {"v": "no"}]}',
      toml: 'Home = "/h"\n[[rows]]\nv = 1.10\n[[rows]]\nv = "no"',
    })
  ) {
    const template =
      "<== data.my.links.home<== each data.my.links.rows <== v<== /each <== data.my.links.rows.total";
    equal(
      await expand(template, { [`data/my/links.${extension}`]: text }),
      "/h 1.10 no 2",
      extension,
    );
  }
});

test("a list serves item inclusions, where and sort, and a map serves each", async () => {
  const files = {
    "data/t.yaml":
      "- { name: B, n: 10, on: true }\n- { name: A, n: 9, on: true }\n- { name: C, n: 1, on: false }",
    "data/m.yaml": "a: 1\nb: 2",
    "partials/item.html": "(<== name)",
    "partials/data.t.item.html": "[<== name]",
  };
  equal(
    await expand("<== data.t:item.html 2 <== data.t.item.html <== data.t.extra", files),
    "(B)(A) [B] 1",
  );
  equal(await expand("<== each data.t where on sort n <== name<== /each", files), "A B");
  equal(await expand("<== each data.m <== key=<== value<== /each", files), "a=1 b=2");
});

test("CSV is read as spreadsheets save it", async () => {
  const expected = "[Café, au lait|007] [5&quot; two lines|1,50]";
  const rows = (delimiter) =>
    [["Name", "Unit price"], ['"Café, au lait"', "007"], ["", ""], ['"5"" two\r\nlines"', '"1,50"']]
      .map((cells) => cells.join(delimiter)).join("\r\n") + "\r\n\r\n";
  for (
    const saved of [
      "\ufeff" + rows(","),
      rows(";"),
      "sep=;\r\n" + rows(";"),
      "Prices;\r\n" + rows(";"),
      "Prices;\r\nSpring;\r\n" + rows(";"),
      "# Exported, at last, today\r\n# Unit: euro\r\n#\r\n# By hand\r\n" + rows(","),
      Buffer.from("\ufeff" + rows("\t"), "utf16le"),
    ]
  ) equal(await expand(ROWS, { "data/t.csv": saved }), expected);
  equal(await expand(ROWS, { "data/t.csv": "name;unit price\na;1,5\nb;2,5" }), "[a|1,5] [b|2,5]");
});

test("a heading may start with #, and YAML's quotes and brackets may go on at the margin", async () => {
  equal(
    await expand(ROWS, { "data/t.csv": "# sold,name,unit price\n1,a,2\n3,b,4" }),
    "[a|2] [b|4]",
  );
  const yaml = '- name: "a\nb"\n  sizes: [\n1, 2\n]\n  unit price: 3';
  equal(await expand(ROWS, { "data/t.yaml": yaml }), "[a b|3]");
});

test("no character of a value is taken for a directive", async () => {
  const json = JSON.stringify([{ name: "\0v00000 <== title ==>a", "unit price": "\0" }]);
  equal(await expand(ROWS, { "data/t.json": json }), "[v00000 &lt;== title ==&gt;a|]");
});

test("a fault in data names the file and the line", async () => {
  const refusal = (name, text, pattern) =>
    failure(pattern, { "static/a.html": ROWS, [`data/${name}`]: text });
  await refusal("t.csv", 'name,x\n"a\nb",1\nc,2,3', /data\/t.csv:4:1: error: .*3 cells/);
  await refusal("t.csv", 'name,x\na,1\n"b,2\nc,3', /data\/t.csv:3:1: error: .*never closed/);
  await refusal("t.csv", "name,Name\na,b", /data\/t.csv:1:1: error: .*two columns/);
  await refusal("t.yaml", "- a: 1\n- a: b: c", /data\/t.yaml:2:1: error: /);
  await refusal("t.json", '[\n{"a": 1},\n]\n\n', /data\/t.json:3:1: error: /);
  await refusal("t.toml", 'a = "b"\nc d', /data\/t.toml:2:1: error: /);
  await failure(/t.json is data.t too/, {
    "static/a.html": ROWS,
    "data/t.json": "[]",
    "data/t.yaml": "",
  });
  match(
    await warnings({ "static/a.html": "<== data.links.hmoe", "data/links.yaml": "home: x" }),
    /did you mean "data.links.home"/,
  );
  match(
    await warnings({ "static/a.html": "<== each data.lnks <== /each", "data/links.yaml": "" }),
    /did you mean "data.links"/,
  );
});

test("data is read only when named, is never published, and yields to a category", async () => {
  using project = site({
    "static/a.html": "<== each data.t <== title<== /each<script>data.broken</script>",
    "data/broken.json": "{",
    "data/t.yaml": "- title: row",
    ...posts(1, "data/t"),
    "static/content.page.html": "",
  });
  equal((await project.build()).stderr, "");
  match(project.read("a.html"), /^ P1<script>/);
  ok(!project.outputs().some((path) => /json|yaml/.test(path)));
});

const PEOPLE = {
  "data/people.csv": "name,slug,role\nZoë O'Neill,,cook\nBo,robert,baker\nCy,,cook",
  "static/data.people.page.html": "<== name, <== role <== page-url <== page.role",
  "static/data.people.list.html": "<== each items 2 <== href<== /each <== next-url",
};

test("a page template makes a page of each row, and a list template makes lists", async () => {
  using project = site(PEOPLE);
  equal((await project.build()).stderr, "");
  equal(project.read("people/robert.html"), "Bo, baker /people/robert.html baker");
  equal(
    project.read("people/index.html"),
    " /people/zo%C3%AB-oneill.html /people/robert.html /people/page-2.html",
  );
  match(project.read("sitemap.xml"), /people\/cy.html/);
  await project.build(["--set", "urls=directories"]);
  equal(project.read("people/page-2/index.html").trim(), "/people/cy/");
  match((await project.run(["--explain", "/people/cy.html"])).stdout, /source +data\/people.csv/);

  const { removed } = await project.write({ "data/people.csv": "name,role\nCy,chef" }).build([
    "--set",
    "urls=directories",
  ]);
  deepEqual([removed.length, project.read("people/cy/index.html")], [
    3,
    "Cy, chef /people/cy/ chef",
  ]);
});

test("two rows for one page, and a row with no name, are errors", async () => {
  await failure(/people.csv:3:1: error: .*people\/bo.html[^]*people.csv:2:1/, {
    ...PEOPLE,
    "data/people.csv": "name,role\nBo,a\nBO,b",
  });
  await failure(/people.csv:3:\d+: error: .*no slug, title or name/, {
    ...PEOPLE,
    "data/people.csv": "name,role\nBo,a\n,baker",
  });
});

test("a menu from data has the base, marks the current page, and is checked in its file", async () => {
  using project = site({
    "static/index.html": '<tino-meta name="url" content="https://example.com/n/"><== menu.html',
    "static/blog.list.html": "<== menu.html",
    "partials/menu.html":
      '<nav><== each data.menu <a href="<== href"><== if is-current *<== /if</a><== /each',
    "data/menu.yaml": "- href: /\n- href: ==>blog/\n- href: /gone.html",
    "content/blog/_index.md": "",
  });
  await project.build();
  equal(
    project.read("index.html").trim(),
    '<nav> <a href="/n/"> *</a> <a href="/n/blog/"></a> <a href="/n/gone.html"></a>',
  );
  match(project.read("blog/index.html"), /^<nav> <a href="\/n\/"><\/a> <a href="\/n\/blog\/"> \*/);
  match(
    (await project.run(["--check"])).stderr,
    /data\/menu.yaml:3:9: error: dead link "\/gone.html"/,
  );
});
