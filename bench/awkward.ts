// Texts made to trip a careless pattern into quadratic time, and the readers that must not trip.
import { parseDirectives } from "../src/expander/directives.ts";
import { readDocument } from "../src/loader/document.ts";

const repeated = (start: string, unit: string, end = "") => (size: number): string =>
  start + unit.repeat(size / unit.length) + end;
const lines = (line: (n: number) => string) => (size: number): string =>
  Array.from({ length: size / 25 }, (_, n) => line(n)).join("\n");

/** Each gives a text of about so many characters. */
export const AWKWARD_TEXTS: Readonly<Record<string, (size: number) => string>> = {
  "flow tags": repeated("", "<=="),
  "directives": repeated("", "<== a.html 1 if b "),
  "open calls": repeated("", '<== a.html(b="c" '),
  "open quotes": repeated("", "<== if a = “"),
  "open options": repeated("", "<== a(b "),
  "a name of dots": repeated("<== ", "."),
  "spaces after a tag": repeated("<== a.html", " ", "!"),
  "digits after a partial": repeated("<== a.html ", "1", "x"),
  "backslashes": repeated('a = """', "\\"),
  "spaces in a key": repeated("a", " ", "b"),
  "spaces in a value": repeated("tags: a", " ", "b"),
  "spaces in a list": repeated("a = [", " ", "b"),
  "spaces in a date": repeated("date: 2024-01-01", " ", "b"),
  "closed quotes": repeated('a: "', '" '),
  "brackets": repeated("a: ", "["),
  "dashes": repeated("a:\n", "- "),
  "blank lines": repeated("a: b", "\n", "c"),
  "commas": repeated("tags: [", "a,", "]"),
  "digits": repeated("a = ", "1", " x"),
  "keys": lines((n) => `key${n}: value`),
  "nested keys": lines((n) => `key${n}:\n  - a: b`),
  "anchors": lines((n) => `k${n}: &a${n} *a${n - 1}`),
};

async function readBetween(fence: string, text: string): Promise<number> {
  const source = { path: "a.md", text: `${fence}\n${text}\n${fence}\n`, warnings: [] };
  return Object.keys((await readDocument(source, { stamp: 0, hash: "" })).values).length;
}

/** Each reads a text and says how many things it found. */
export const READERS: Readonly<Record<string, (text: string) => number | Promise<number>>> = {
  directives: (text) =>
    parseDirectives(text, { flowTag: "<==", pathTag: "==>", isPartial: () => true }).length,
  YAML: (text) => readBetween("---", text),
  TOML: (text) => readBetween("+++", text),
};
