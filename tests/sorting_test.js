import { deepEqual, equal, match } from "./support/assert.js";
import { readCsvData } from "../src/formats/data/csv.ts";
import { post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const itemsOf = (html) => html.split(";").map((item) => item.trim()).filter(Boolean);

test("posts, tags and rows sort in the order of the site's language", async () => {
  for (
    const [language, words] of Object.entries({
      fr: ["Éclair", "fraise", "Zèbre"],
      sv_SE: ["Zon", "Åsna", "Ägg"],
      tr: ["ılık", "Irmak", "İnce"],
      "": ["fraise", "Zèbre", "Éclair"],
    })
  ) {
    const shuffled = [words[2], words[0], words[1]];
    using project = site({
      "static/index.html": `${URL_META}<tino-meta name="language" content="${language}">`,
      "content/blog/_index.md": post("sort: title"),
      ...Object.fromEntries(
        shuffled.map((word, n) => [`content/blog/${n}.md`, post(`title: ${word}\ntags: ${word}`)]),
      ),
      "data/words.csv": ["word", ...shuffled].join("\n"),
      "static/posts.html": "<== each blog <== title; <== /each",
      "static/tags.html": "<== each blog.tags <== tag-name; <== /each",
      "static/rows.html": "<== each data.words sort word <== word; <== /each",
    });
    await project.build();
    for (const page of ["posts", "tags", "rows"]) {
      deepEqual(itemsOf(project.read(`${page}.html`)), words, `${language} ${page}`);
    }
  }
});

async function sortCells(cells, where = "") {
  using project = site({
    "data/days.csv": ["n,When", ...cells.map((cell, n) => `${n},${cell}`)].join("\n"),
    "static/a.html": `<== each data.days ${where} sort when <== when; <== /each`,
  });
  const { stderr } = await project.build();
  return { cells: itemsOf(project.read("a.html")), stderr };
}

test("the cells of a column of dates are read together", async () => {
  for (
    const cells of [
      ["01/12/2023", "14/01/2024", "02/03/2024", "25/03/2024"],
      ["01/12/2023", "02/03/2023", "03/25/2024"],
      ["2-1-2024 9:00", "2-1-2024 10:00", "1-2-2024", "2024-02-10", "13-2-2024", "soon"],
      ["2004-3", "2004-10", "2005"],
      ["1969", "11/2003", "2004", "March 2004", "2004-03-05", "2004/10", "Apr 2005"],
      ["1999-00", "2009-10", "2019-20"],
      ["9", "10", "2005"],
    ]
  ) {
    deepEqual(await sortCells(cells.toReversed()), { cells, stderr: "" });
  }
  const { cells } = await sortCells(["25/03/2024", "01/12/2023", "02/03/2023"], 'where n != "0"');
  deepEqual(cells, ["02/03/2023", "01/12/2023"]);
});

test("sorting by dates that no cell settles is a warning", async () => {
  const warningOf = async (...cells) => (await sortCells(cells)).stderr;
  match(
    await warningOf("01/12/2023", "02/03/2024"),
    /a\.html:1:1: warning: .*"01\/12\/2023".*ambiguous/,
  );
  match(await warningOf("25/03/2024", "03/25/2024"), /"25\/03\/2024" has its day first, but/);
  match(await warningOf("25/03/24", "01/12/23"), /four-digit year[^]*data\/days\.csv/);
});

test("a category sorts by a key that holds dates", async () => {
  using project = site({
    "content/blog/_index.md": post("sort: held"),
    "content/blog/a.md": post("held: 02/03/2024"),
    "content/blog/b.md": post("held: 14/01/2024"),
    "static/a.html": "<== each blog <== title; <== /each",
  });
  await project.build();
  deepEqual(itemsOf(project.read("a.html")), ["b", "a"]);
});

Deno.test("the spaces around a cell are dropped, unless they are in quotes", () => {
  for (const gap of [", ", " , ", "; ", " \t ", ",\u00a0"]) {
    const rows = [["a", '"b"', "c", "d"], [
      '"x, y"',
      '" kept ""\n so "',
      '"Dune" again',
      '5" nail ',
    ]];
    deepEqual(readCsvData(rows.map((row) => row.join(gap)).join("\n")), [
      { a: "x, y", b: ' kept "\n so ', c: '"Dune" again', d: '5" nail' },
    ]);
  }
  equal(readCsvData("a\tb\tc\n\t x \t\n")[0].b, "x");
});
