import { deepEqual, equal, match } from "./support/assert.js";
import { expandedUk, readDate, rfc822 } from "../src/loader/dates.ts";
import { readFrontMatter } from "../src/loader/front_matter.ts";
import { TIME_ZONES } from "./support/needs.js";
import { failure, pageOf, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

async function fieldsOf(text) {
  const { fields, diagnostics } = await readFrontMatter({ path: "a.md", text });
  deepEqual(diagnostics, [], text);
  return Object.fromEntries(fields);
}

Deno.test("a plain value is the text as typed, at the top and nested", async () => {
  for (
    const value of [
      "Bread: a history",
      "1.10",
      "no",
      "null and void",
      "~5 minutes",
      "Issue #3",
      "#1 hit",
      "C# in 5 #tips",
      "[WIP] Notes",
      "[a] or [b]",
      '"Dune" again',
      "'Tis the season",
      "*Wow*",
      "*Wow",
      "&more",
      "&c and so on",
      "{{ x }}",
      "- a",
      "> quoted",
      "! bang",
      "@me",
      "`code`",
      "50% off",
      "Win $$ or $& or $'",
      'a "b" \\n',
      "https://example.com/?a=1#b",
    ]
  ) {
    deepEqual(await fieldsOf(post(`title: ${value}\nmap:\n  key: ${value}`)), {
      title: value,
      "map.key": value,
    });
  }
});

Deno.test("quoted strings, lists, block scalars, maps and aliases read as YAML", async () => {
  deepEqual(
    await fieldsOf(post(`# a comment
quoted: "a \\"b\\"" # gone
single: 'it''s'
wrapped: one
  two: three
flow: [a, "b, c", 1.10]
open: [
  x,
]
block:
- x
- y #1
literal: |
  one: 1
  # two
folded: >-
  one
  two
Author: &who
\tName: Me
\tlinks: {web: w}
editor: *who
people:
  - name: A
    age: 1
  - name: B
og:image: a.png`)),
    {
      quoted: 'a "b"',
      single: "it's",
      wrapped: "one two: three",
      flow: ["a", "b, c", "1.10"],
      open: ["x"],
      block: ["x", "y #1"],
      literal: "one: 1\n# two\n",
      folded: "one two",
      "author.name": "Me",
      "author.links.web": "w",
      "editor.name": "Me",
      "editor.links.web": "w",
      people: [],
      "people.name": ["A", "B"],
      "people.age": ["1"],
      "og:image": "a.png",
    },
  );
});

Deno.test("TOML reads alike, with numbers and dates as typed", async () => {
  const text =
    '+++\nTitle = "A = 1"\nv\u00a0=\u00a01.10\ndate = 2024-03-05 23:30:00-08:00 # c\nn = [3.20, 1]\ns = """\nx = 1\n"""\n[extra]\nok = true\n+++\n';
  deepEqual(await fieldsOf(text), {
    title: "A = 1",
    v: "1.10",
    date: "2024-03-05 23:30:00-08:00",
    n: ["3.20", "1"],
    s: "x = 1\n",
    "extra.ok": "true",
  });
});

Deno.test("a title that looks like a map is text", async () => {
  for (const title of ["{WIP}", "[Note: x]"]) {
    deepEqual(await fieldsOf(post(`title: ${title}`)), { title });
  }
});

test("a draft key that has slipped into a table gets a warning", async () => {
  match(
    await warnings({ "content/blog/a.md": "+++\n[extra]\ndraft = true\n+++" }),
    /a.md:3:9: warning: .*extra.draft/,
  );
});

Deno.test("fences and keys may be typed loosely", async () => {
  for (
    const text of [
      "\n---\ntitle: Soup\n---\n",
      "--- \ntitle: Soup\n---\t\n",
      "---\ntitle: Soup\n---",
      "---\ntitle: Soup\n...\n",
      ...[
        "Title: Soup",
        "title : Soup",
        "title:Soup",
        "title:\tSoup ",
        "  title: Soup",
        '"title": Soup',
        "title:\u00a0Soup",
        "title:\n  Soup",
      ].map((line) => post(line)),
    ]
  ) {
    deepEqual(await fieldsOf(text), { title: "Soup" }, text);
  }
  deepEqual(await fieldsOf("---\n---\nText"), {});
});

test("a template prints nested keys with dots and lists with commas", async () => {
  equal(
    await pageOf(
      "<== author.name|<== by|<== constructor",
      post("author:\n  name: Me\nby: [A, B]\nconstructor: c"),
    ),
    "Me|A, B|c",
  );
});

test("front matter that cannot be read is an error at its line", async () => {
  for (
    const [text, line] of [[post("a: 1\njust words"), 3], [post("a: 1\nb:\n  - c\n  d: e"), 5], [
      "+++\na = 1\nb: 2\n+++",
      3,
    ], ["+++\na = 1", 1]]
  ) {
    await failure(new RegExp(`a.md:${line}:\\d+: error: .*front matter`), {
      "content/blog/a.md": text,
    });
  }
});

test("tags may be one word, words with commas, or a list of either kind", async () => {
  await failure(/a.md:2:7: error: the list of tags is never closed/, {
    "content/blog/a.md": post("tags: [a, b"),
  });
  for (
    const [head, tags] of [
      ["tags: soup", "soup"],
      ["tags:", ""],
      ["tags: []", ""],
      ["tags: a, b # later", "a|b"],
      ["tags: [a: b, c]", "a: b|c"],
      ["tags: C#, F#", "C#|F#"],
      ["tags: [1999, 3.20, no]", "1999|3.20|no"],
      ["tags: [“a”, “b”]", "a|b"],
      ["tags: [a, b] # c", "a|b"],
      ['tags: ["a, b"]', "a, b"],
      ['tags: "a", "b"', "a|b"],
      ["tags: [a, , b,]", "a|b"],
      ["tags: [#a, #b]", "#a|#b"],
      ["tags: # none yet", ""],
      ["tags:\n- a: b\n- c # d", "a: b|c"],
      ["taxonomies:\n  tags: [a]", "a"],
    ]
  ) {
    equal(
      (await pageOf("<== t.html tags", post(head), { "partials/t.html": "|<== tag-name" })).slice(
        1,
      ),
      tags,
      head,
    );
  }
});

const SPELLINGS = [
  "2024-03-05",
  "2024-3-5",
  "2024/03/05",
  "05.03.2024",
  "5 March 2024",
  "Mar 5, 2024",
  "March 5th, 2024",
  "5-Mar-2024",
  "20240305",
  "2024-03-05 9:30",
  "2024-03-05 11:30 pm",
  "2024-03-05T23:30:00.000-08:00",
  "2024-03-05 23:30:00 -0800",
  "2024-03-05T00:10:00+14:00",
  "Tue, 05 Mar 2024 10:00:00 GMT",
];

test("every spelling of a date shows the day that was written, in any time zone", async () => {
  const heads = [...SPELLINGS, "'2024-03-05'", "2024-03-05 # moved"];
  using project = site({
    "static/a.html": "<== blog:item.html all",
    "partials/item.html": "<== date-expanded-uk;",
    ...Object.fromEntries(heads.map((date, n) => [`content/blog/${n}.md`, post(`date: ${date}`)])),
  });
  for (const TZ of ["Pacific/Kiritimati", "Pacific/Pago_Pago"]) {
    equal((await project.run(["--clean"], { TZ })).stderr, "");
    equal(project.read("a.html"), "5 March 2024;".repeat(heads.length));
  }
});

Deno.test("a date with slashes is read only if it has one meaning", () => {
  for (const text of ["25/03/2024", "03/25/2024"]) {
    equal(expandedUk(readDate(text).date), "25 March 2024");
  }
  equal(expandedUk(readDate("3/3/2024").date), "3 March 2024");
  equal(rfc822(readDate("2024-03-05T23:30:00-08:00").date), "Tue, 05 Mar 2024 23:30:00 -0800");
});

test("an impossible or ambiguous date is an error that says why", async () => {
  for (
    const [date, why] of [
      ["03/04/2024", "ambiguous"],
      ["2024-02-30", "February 2024 has no day 30"],
      ["2024-13-01", "no month 13"],
      ["2024-03-05 25:00", "no time 25:00"],
      ["soon", "not a day"],
      ["5/3/24", "four-digit year"],
    ]
  ) {
    await failure(new RegExp(`a.md:3:7: error: .*${why}`), {
      "content/blog/a.md": post(`title: A\ndate: ${date}`),
    });
  }
  await failure(/a.md:2:8: error: .*no day 30/, {
    "content/blog/a.md": "+++\ndate = 2024-02-30\n+++",
  });
});

test("what follows a whole date is ignored with a warning", async () => {
  const text = post("date: 2023-01-29 18:30:22 2023 -0800");
  equal(await pageOf("<== date-expanded-uk", text), "29 January 2023");
  match(await warnings({ "content/blog/a.md": text }), /a.md:2:7: warning: ignored "2023 -0800"/);
});

test("a date without a zone arrives by the local clock", async () => {
  using project = site({
    "static/blog.page.html": "",
    "content/blog/today.md": post("date: 2024-03-05"),
    "content/blog/tonight.md": post("date: 2024-03-05 20:00"),
  });
  const SOURCE_DATE_EPOCH = String(Date.parse("2024-03-05T09:00+13:00") / 1000);
  match(
    (await project.run([], { TZ: "Pacific/Auckland", SOURCE_DATE_EPOCH })).stdout,
    /1 future post held/,
  );
  equal(project.read("blog/today.html"), "");
  match((await project.run([], { TZ: "UTC", SOURCE_DATE_EPOCH })).stdout, /2 future posts held/);
}, TIME_ZONES);
