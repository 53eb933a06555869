import { deepEqual, equal } from "./support/assert.js";
import { readFrontMatter } from "../src/loader/front_matter.ts";
import { output, pageOf, post } from "./support/site.js";
import { test } from "./support/test.js";

async function fieldsOf(text) {
  const { fields, diagnostics } = await readFrontMatter({ path: "a.md", text });
  deepEqual(diagnostics, [], text);
  return Object.fromEntries(fields);
}

Deno.test("null is empty wherever it stands in front matter, and is text in quotes", async () => {
  for (const word of ["null", "Null", "NULL", "~"]) {
    for (const [typed, value] of [[word, ""], [`"${word}"`, word], [`'${word}'`, word]]) {
      deepEqual(await fieldsOf(post(`a: ${typed}`)), { a: value });
      deepEqual(await fieldsOf(post(`a: ${typed} # none yet`)), { a: value });
      deepEqual(await fieldsOf(post(`a:\n  ${typed}`)), { a: value });
      deepEqual(await fieldsOf(post(`a:\n  b: ${typed}`)), { "a.b": value });
      deepEqual(await fieldsOf(post(`a: {b: ${typed}}`)), { "a.b": value });
      deepEqual(await fieldsOf(post(`{a: ${typed}}`)), { a: value });
      deepEqual(await fieldsOf(post(`a: [x, ${typed}]`)), { a: ["x", value] });
      deepEqual(await fieldsOf(post(`a:\n- x\n- ${typed}`)), { a: ["x", value] });
    }
  }
  deepEqual(await fieldsOf(post("null: nUll\nb: |-\n  null")), { null: "nUll", b: "null" });
  deepEqual(await fieldsOf('{\n"a": null, "b": "null"}'), { a: "", b: "null" });
});

test("a post whose keys are null is as one without them", async () => {
  const template = "<== title|<== description|<== image|<== tags|<== date";
  const head = "title: ~\ndescription: null\nimage: ~\ntags: [null]\ndate: null\naliases: null";
  equal(await pageOf(template, post(head, "Text")), await pageOf(template, "Text"));
});

test("null is empty in data", async () => {
  const files = {
    "data/y.yaml": 'a: null\nb: ~\nc: "null"\nd: [NULL, x]\nnull: key',
    "data/j.json": '{"a": null, "c": "null"}',
    "static/a.html": ["y.a", "y.b", "y.c", "y.d", "y.null", "j.a", "j.c"]
      .map((name) => `<== data.${name}`).join("|"),
  };
  equal(await output("a.html", files), "||null|x|key||null");
});
