import { parse as parseCsv } from "csv-parse/sync";
import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { xmlTexts } from "./support/parsers.js";
import { failure, output, post, site, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const TEXT = 'a, "b"; ]]> <c> & \\ d\ne';
const DATA = { "data/d.json": JSON.stringify({ text: TEXT, n: 3, yes: true, list: ["x", "y,z"] }) };
const made = (name, template, more = {}) =>
  output(name, { [`static/${name.replace(".", ".template.")}`]: template, ...DATA, ...more });

test("a value reads back as it was written, in every format and place", async () => {
  const xml = await made(
    "a.xml",
    '\n<r a="<== data.d.text"><t><== data.d.text</t><t><![CDATA[<== data.d.text]]></t></r>',
  );
  deepEqual(xmlTexts(xml, "t"), [TEXT, TEXT]);
  for (const name of ["a.json", "a.webmanifest"]) {
    const json = await made(
      name,
      '["\\"<== data.d.text", <== data.d.text, <== data.d.n, <== data.d.yes, <== data.d.list, <== description]',
    );
    deepEqual(JSON.parse(json), [`"${TEXT}`, TEXT, 3, true, ["x", "y,z"], null]);
  }
  for (const delimiter of [",", ";"]) {
    const line = ["<== data.d.text", '"<== data.d.text"', "x <== data.d.text !", "<== data.d.n"]
      .join(delimiter);
    const csv = await made("a.csv", `${[1, 2, 3, 4].join(delimiter)}\n${line}\n`);
    deepEqual(parseCsv(csv, { delimiter })[1], [TEXT, TEXT, `x ${TEXT} !`, "3"]);
  }
  equal(await made("a.txt", "<== data.d.text"), TEXT);
  equal(
    await made(
      "a.ics",
      "  CATEGORIES:<== data.d.list\n\nRRULE:<== data.d.list\nX;CN=<== data.d.list:<== data.d.list\n",
    ),
    'CATEGORIES:x,y\\,z\r\nRRULE:x, y,z\r\nX;CN="x, y,z":x\\, y\\,z\r\n',
  );
});

test("malformed XML or JSON is an error at the template's line", async () => {
  await failure(/static\/a.template.xml:3:1: error: a.xml would be malformed.*Fish & chips/, {
    "static/a.template.xml": "<r>\n<t><== title</t>\n<t>Fish & chips</t>\n</r>",
  });
  await failure(/a.template.json:\d+:\d+: error: a.json would be malformed[^]*is-last/, {
    "static/a.template.json": '[\n<== each data.d.list\n"<== value",\n<== /each\n]',
    ...DATA,
  });
});

test("a file without the mark, or without a directive, is published as it is", async () => {
  using project = site({
    "static/a.xml": "<r>\n<== each blog <== /each</r>",
    "static/b.template.json": "{}",
    "static/c.json": '"x <== y"',
  });
  const { stderr } = await project.build();
  match(stderr, /static\/a.xml:2:1: warning: [^]*name it a.template.xml/);
  doesNotMatch(stderr, /json/);
  deepEqual([project.read("b.template.json"), project.read("c.json")], ["{}", '"x <== y"']);
});

test("such a file follows edits and languages, and is not in the sitemap", async () => {
  using project = site({
    "static/index.html":
      '<tino-meta name="url" content="https://example.com/x/"><tino-meta name="tino:languages" content="en de">',
    "static/content.page.html": "",
    "static/a.template.txt": "<== each content ==><== href <== body<== /each",
    "content/p.md": "[Home](==>) One.",
    "content/p.de.md": "Eins.",
  });
  await project.build();
  await project.write({ "content/p.de.md": "Zwei." }).build();
  match(
    project.read("a.txt"),
    /https:\/\/example.com\/x\/p.html <p><a href="https:\/\/example.com\/x\/">/,
  );
  match(project.read("de/a.txt"), /x\/de\/p.html <p>Zwei/);
  doesNotMatch(project.read("sitemap.xml"), /txt/);
});

test("a file's size follows the file, in templates and in the feed", async () => {
  using project = site({
    "static/content.page.html": "<== enclosure(size) <== enclosure(type)",
    "content/a.md": post("enclosure: my ep.M4A"),
    "content/my ep.M4A": "123",
    "content/b.md": post("enclosure: https://cdn.example/b.mp3?x=1&y=2\nenclosure-length: 99"),
  });
  match((await project.build()).stderr, /cannot give the size of "https:.* in content\/b.md/);
  await project.write({ "content/my ep.M4A": "12345" }).build();
  equal(project.read("a.html"), "5 audio/mp4");
  match(
    project.read("index.xml"),
    /url="https:\/\/example.com\/my%20ep.M4A" length="5" type="audio\/mp4"/,
  );
  match(
    project.read("index.xml"),
    /url="https:\/\/cdn.example\/b.mp3\?x=1&amp;y=2" length="99" type="audio\/mpeg"/,
  );
  const files = { "static/content.page.html": "", "content/a.md": post("enclosure: gone.mp3") };
  match(await warnings(files), /a.md:2:\d+: warning: cannot find the enclosure "gone.mp3"/);
});
