// The kinds of source file. A file is a row of slots, and an edit draws one slot again. Each kind has:
//
// - `slots(site)`, which gives a function to draw each slot;
// - `write(slots, path)`, which gives the text or bytes, unless the slots are simply its lines;
// - `present`, the percentage of such files that a new site has. At 100, none is ever removed;
// - `changes`, in how many steps of a hundred one of them changes;
// - `rivals`, which matches the end of a path, where files that differ only in that would clash.
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import { eachLoop, fragment, marked, valueName } from "./templates.js";

const INNER = marked(["value inner"], "<== inner");

/** A slot that is filled so many times in a hundred. */
const maybe = ({ random }, percent, draw) => () => random.chance(percent) ? draw() : "";
const oneOf = ({ random }, ...choices) => () => random.pick(choices);

/** `lines` says how often each of its lines is there. */
function template(place, depth, { lines = [100, 35], ...more } = {}) {
  const slots = (site) =>
    lines.map((percent) => maybe(site, percent, () => fragment(site, place, depth)));
  return { slots, present: 100, changes: 6, ...more };
}

/** A list's first loop cuts it into pages. */
function listTemplate(label, body, each = "items", word = "") {
  const loop = { each, body, cutsPages: true };
  const slots = (site) => [
    () => eachLoop(site, label, loop, 0, site.random.pick([" 1", " 2"]) + word),
    ...[0, 1, 2].map((depth) => maybe(site, 70, () => fragment(site, "list page", depth))),
  ];
  return { slots, present: 70, changes: 6 };
}

function projectSlots(site) {
  const meta = (percent, name, values, more = "") =>
    maybe(site, percent, () => {
      return `<tino-meta name="${name}"${more} content="${site.random.pick(values)}">`;
    });
  const settings = site.topics.flatMap(({ settings = {} }) => Object.entries(settings));
  return [
    meta(90, "url", ["https://example.com/", "https://example.com/x/"]),
    meta(90, "title", ["Site", "Place"]),
    meta(70, "description", ["All of it", "Most of it"]),
    meta(70, "image", ["cat.png"]),
    meta(20, "language", ["en", "de"]),
    ...site.topics.some((it) => it.settings?.languages)
      ? [meta(50, "title", ["Seite"], ' lang="de"')]
      : [],
    ...settings.map(([name, values]) => meta(80, `tino:${name}`, values)),
    () => fragment(site, "page"),
  ];
}

/** The labels of the calls in Markdown. */
export const CALL_LABELS = ["call from a post", "call from _index.md", "wrapping call", "svg call"];

function call(site, label) {
  const { random } = site;
  const ofCategories = label.includes("_index") ? site.pathsOf("category partial") : [];
  const paths = ofCategories.length > 0 && random.chance(60)
    ? ofCategories
    : site.pathsOf("called partial");
  const partial = random.pick(paths).replace("partials/", "");
  const argument = random.chance(50) ? `content=${valueName(site, "argument")}` : 'content="Text"';
  const opener = `<== ${partial}(${argument})`;
  const labels = partial.endsWith(".svg") ? [label, "svg call"] : [label];
  return random.pick([
    opener,
    `Beside ${opener} it. ${marked(labels)}`,
    `${opener}\n${marked([...labels, "wrapping call"])} Inside *it*.\n<== /${partial}`,
  ]);
}

/** Front matter with the keys that the site's topics have under `field`, and then a body. */
function markdown(field, label, calls) {
  return (site) => {
    const entries = site.topics.flatMap((topic) => Object.entries(topic[field] ?? {}));
    const keys = [...Map.groupBy(entries, ([key]) => key)].map(([key, found]) => {
      const values = found.flatMap(([, values]) => values);
      // A key with more values to choose from is one that more files have.
      const percent = Math.min(85, 22 * values.length);
      return maybe(site, percent, () => `${key}: ${site.random.pick(values)}`);
    });
    const paragraph = () =>
      `${site.random.chance(calls) ? call(site, label) : site.fromTopics("paragraphs")}\n`;
    const more = maybe(site, 50, () => "<!--more-->\n");
    return ["---", ...keys, "---", paragraph, maybe(site, 50, paragraph), more, paragraph];
  };
}

const yaml = (map, indent = "") =>
  Object.entries(map).map(([key, value]) =>
    typeof value === "string"
      ? `${indent}${key}: ${value}\n`
      : `${indent}${key}:\n${yaml(value, `${indent}  `)}`
  ).join("");

const toml = (map, prefix = "") =>
  Object.entries(map).map(([key, value]) =>
    typeof value === "string" ? `${prefix}${key} = "${value}"\n` : toml(value, `${key}.`)
  ).join("");

const filled = (map) => Object.fromEntries(Object.entries(map).filter(([, value]) => value));

function writeMap([mon, tue, image, innerMon, innerTue], path) {
  const hours = (innerMon || innerTue) && filled({ mon: innerMon, tue: innerTue });
  const map = filled({ mon, tue, image, hours });
  return path.endsWith(".toml") ? toml(map) : yaml(map);
}

const ROW_NAMES = [["Ann", "Al"], ["Bo"], ["Cy", ""]];
const ROW_KEYS = { title: ["Cook", "Baker"], description: ["Kind", "Tall"], rank: ["1", "2"] };

function rowSlots(site) {
  return ROW_NAMES.flatMap((names) => [
    oneOf(site, ...names),
    ...Object.values(ROW_KEYS).map((values) => maybe(site, 15, oneOf(site, ...values))),
  ]);
}

function writeRows(slots, path) {
  const keys = ["name", ...Object.keys(ROW_KEYS)];
  const rows = ROW_NAMES.map((_, row) =>
    filled(Object.fromEntries(keys.map((key, index) => [key, slots[row * keys.length + index]])))
  ).filter((row) => row.name).map((row) => ({ ...row, slug: row.name }));
  if (path.endsWith(".json")) return JSON.stringify(rows);
  if (path.endsWith(".yaml")) return rows.map((row) => `-${yaml(row, "  ").slice(1)}`).join("");
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((key) => row[key]))].join("\n");
}

/** A grey PNG, 30 pixels high. A plain one is lighter than its variants, and a grainy one heavier. */
function writePhoto([width, look]) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const pixels = Buffer.alloc((width + 1) * 30).map((_, at) =>
    at % (width + 1) === 0 || look === "plain" ? 0 : crc32(String(at))
  );
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.from([0, 0, 0, width, 0, 0, 0, 30, 8, 0, 0, 0, 0])),
    chunk("IDAT", look === "damaged" ? Buffer.from("no pixels") : deflateSync(pixels)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

const oneLine = (...lines) => ({
  slots: (site) => [oneOf(site, ...lines)],
  present: 70,
  changes: 25,
});

export const KINDS = {
  "project file": { slots: projectSlots, present: 100, changes: 10 },
  "page": template("page", 0, { present: 85 }),
  "page template": template("post page", 0, { present: 80, lines: [100, 60] }),
  "list template": listTemplate("the posts of a list", "item"),
  "paged page": listTemplate("the posts of a paged page", "item", "blog", " paged"),
  "text template": template("page", 0, { present: 70 }),
  "xml template": {
    slots: (site) => [
      "<posts>",
      () => eachLoop(site, "posts of a type", { each: "blog", body: "item" }, 1, ""),
      "</posts>",
    ],
    present: 70,
    changes: 6,
  },
  "row template": {
    slots: (site) => [
      ...template("row page", 2, { lines: [100, 100, 60] }).slots(site),
      maybe(site, 30, () => fragment(site, "row page")),
    ],
    present: 95,
    changes: 6,
  },
  "row list template": listTemplate("the rows of a list", "row"),
  "partial": template("page", 1),
  "innermost partial": template("page", 2),
  "item partial": template("item", 1),
  "tag partial": template("tag", 1),
  "category partial": template("category call", 2, { lines: [100, 60] }),
  "called partial": {
    ...template("call", 1),
    slots: (site) => [...template("call", 1).slots(site), maybe(site, 40, () => INNER)],
  },
  "post": { slots: markdown("postKeys", "call from a post", 20), present: 65, changes: 65 },
  "category file": {
    slots: markdown("indexKeys", "call from _index.md", 50),
    present: 80,
    changes: 40,
  },
  "data map": {
    slots: (site) => [
      ...[80, 50].map((percent) => maybe(site, percent, oneOf(site, "9-5", "shut"))),
      maybe(site, 30, () => "cat.png"),
      ...[40, 40].map((percent) => maybe(site, percent, oneOf(site, "8-4", "open"))),
    ],
    write: writeMap,
    present: 40,
    changes: 85,
    rivals: /\.\w+$/,
  },
  "data rows": { slots: rowSlots, write: writeRows, present: 80, changes: 85, rivals: /\.\w+$/ },
  "photo": {
    slots: (site) => [oneOf(site, 40, 60), oneOf(site, "grainy", "grainy", "plain", "damaged")],
    write: writePhoto,
    present: 60,
    changes: 40,
  },
  "style sheet": oneLine(
    '@import "b.css";',
    ".p { white-space: pre }",
    "a { b: url(/assets/i.svg) }",
  ),
  "sass sheet": oneLine('@use "p";', '@use "../styles/q";', "a { b { c: url(==>i.svg) } }"),
  "sass partial": {
    ...oneLine(".p { white-space: pre }", "a { b: 1 + 2 }", '@warn "W";'),
    present: 90,
  },
  "script": oneLine('import "./b.js"', 'import "==>a.js"', "f( 1 )", "f("),
  "other file": oneLine('<svg width="1" height="1"/>', '<svg width="2" height="2"/>'),
  "host rules": oneLine("/a /b", "/a", "/old /blog/a.html"),
};
