import { deepEqual, equal, match } from "./support/assert.js";
import { buildOnce } from "../src/generator/build_once.ts";
import { failure, output, pageOf, post, site, warnings } from "./support/site.js";
import { laterClock } from "./support/stub.js";
import { test } from "./support/test.js";

const ROWS = {
  "data/r.csv": "name,n,day\nAnn,3,25/03/2024\nBo,10,01/12/2023\nCy,,14/01/2024\nDi,-1.5,\n",
};
const loop = (rest) => ({
  "static/a.html": `<== each data.r ${rest}\n<== name,<== /each`,
  ...ROWS,
});

test("where compares numbers, dates and values", async () => {
  const cases = {
    "n > 3": "Bo,",
    "n>=3": "Ann,Bo,",
    "n < 0": "Di,",
    "n <= 3 sort n": "Di,Ann,",
    "day >= 2024-01-14": "Ann,Cy,",
    "day < 2024": "Bo,",
    'day > "1 Dec 2023"': "Ann,Cy,",
    "day < today 1": "Ann,",
    "n < (data.r.total)": "Ann,Di,",
  };
  for (const [condition, names] of Object.entries(cases)) {
    equal(await output("a.html", loop(`where ${condition}`)), names, condition);
  }
  const page =
    "<== each data.r where name = (page.author)\n<== n,<== /each|<== if n > (m) more<== /if";
  equal(await pageOf(page, post("author: [Bo, Ann]\nn: 10\nm: 9"), ROWS), "3,10,| more");
});

test("nothing after a condition is dropped in silence", async () => {
  for (
    const rest of ["n > m", "n => 3", "name ~ A", "name contains A", 'name = "Ann', "n = (a b)"]
  ) {
    await failure(/a.html:1:1: error: cannot read this condition/, loop(`where ${rest}`));
  }
  match(await warnings(loop("where n > 1 and name = Bo")), /cannot have "and"/);
  match(await warnings(loop("where name = Ann Lee")), /"Lee" is no part of the condition/);
  match(
    await warnings(loop("where name > 3")),
    /a.html:1:1: warning: cannot compare the name "Ann" with "3"/,
  );
  match(await warnings({ "static/a.html": "<== if title > other\nx<== /if" }), /in brackets/);
});

test("signs that are markup or text stay so", async () => {
  const page =
    "<== if a <b>1</b><== /if <== if a <3<== /if <p <== h.html if a>2</p> <== if k = today yes<== /if";
  const files = { "partials/h.html": "hidden" };
  equal(await pageOf(page, post("a: x\nk: today"), files), "<b>1</b>  <3 <p hidden>2</p>  yes");
});

test("only the pages that read today are made again when the day changes", async () => {
  using project = site({
    "static/content.page.html": "<== title",
    "static/a.html": "<== each content where start >= today <== title<== /each",
    "static/b.html": "<== today(year)",
    "content/fair.md": post("start: 2030-12-31 19:00"),
  });
  const at = (time) => project.build([], { now: new Date(time).getTime() });
  await at("2030-12-31T08:00");
  equal((await at("2030-12-31T23:00")).rendered, 0);
  deepEqual([project.read("a.html"), project.read("b.html")], [" fair", "2030"]);
  equal((await at("2031-01-01T00:00")).rendered, 2);
  deepEqual([project.read("a.html"), project.read("b.html")], ["", "2031"]);
});

test("the shortcut for a build with no change ends at midnight", async () => {
  using project = site({ "static/a.html": "<== today" });
  using _clock = laterClock();
  await buildOnce({ root: project.root });
  const [first, now] = [project.read("a.html"), Date.now];
  try {
    Date.now = () => now() + 2 * 86_400_000;
    equal((await buildOnce({ root: project.root })).written, 1);
  } finally {
    Date.now = now;
  }
  equal(project.read("a.html") > first, true);
});

test("the markdown option renders a value, with its links and without its directives", async () => {
  const files = { "content/blog/b.md": "", "data/d.yaml": 'long: "One.\\n\\n- [Two](/two.html)"' };
  const text = post("note: See *[b](b.md)* <== x.html()");
  equal(
    await pageOf(
      "<== note(markdown)|<== note(markdown text)|<== data.d.long(markdown)",
      text,
      files,
    ),
    'See <em><a href="/blog/b.html">b</a></em> &lt;== x.html()|See b &lt;== x.html()|' +
      '<p>One.</p>\n<ul>\n<li><a href="/two.html">Two</a></li>\n</ul>',
  );
});

test("only an empty title in quotes makes a post untitled", async () => {
  const files = { "static/index.html": '<tino-meta name="title" content="Site">' };
  const titles = [];
  for (
    const text of [post('title: ""'), "+++\ntitle = ''\n+++\n", post("title:"), post("title: null")]
  ) {
    titles.push(await pageOf("<== title", `${text}# Head`, files));
  }
  deepEqual(titles, ["", "", "Head", "Head"]);
});

test("a table of contents has the words that a call in a heading gives", async () => {
  const files = { "partials/abbr.html": "<abbr><== t<== inner</abbr>\n" };
  const text =
    '[TOC]\n\n## About <== abbr.html(t="R&D") now\n\n## A <== abbr.html()*b*<== /abbr.html';
  const html = await pageOf("<== toc <== body", text, files);
  equal(html.match(/">About R&amp;D now<\/a><\/li><li><a href="[^"]+">A b</g).length, 2);
});
