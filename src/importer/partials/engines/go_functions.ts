// The functions of Hugo's templates that need nothing but their arguments.
import { escapeHtml } from "../../../formats/html/escape.ts";
import { withoutMarkup } from "../../../formats/html/text.ts";
import { fenced } from "../../bodies/code.ts";
import { isMap, merged } from "../../old/data.ts";
import { clockOf } from "../../old/dates.ts";
import { markdownPart, withoutParts } from "../../bodies/body.ts";
import type { Functions } from "./go.ts";
import {
  compare,
  fieldOf,
  Fields,
  Float,
  holds,
  Html,
  isTrue,
  itemsOf,
  type TemplateFunction,
  textOf,
  unknown,
} from "./values.ts";

const ofTexts = (work: (...texts: string[]) => unknown): TemplateFunction => (...args) =>
  work(...args.map(textOf));
const ofNumbers = (work: (a: number, b: number) => number): TemplateFunction => (...args) => {
  const result = args.map((arg) => Number(textOf(arg))).reduce((a, b) => work(a, b));
  const isFloat = args.some((arg) => arg instanceof Float || textOf(arg).includes("."));
  return isFloat ? new Float(result) : Math.trunc(result);
};
const same: TemplateFunction = (value) => value;
const safe = ofTexts((text) => new Html(text));
const slug = ofTexts((text) => text.trim().toLowerCase().replace(/[^\p{L}\p{N}_./-]+/gu, "-"));
const pairs = (args: readonly unknown[]): [string, unknown][] =>
  args.flatMap((key, at) => at % 2 ? [] : [[textOf(key), args[at + 1]]]);
const atPath = (item: unknown, path: unknown): unknown =>
  textOf(path).split(".").filter(Boolean).reduce((value, key) => fieldOf(value, key), item);

function trimmed(text: string, signs: string, ends: "^" | "$" | "^$"): string {
  const run = `[${RegExp.escape(signs)}]+`;
  return text.replace(
    new RegExp({ "^": `^${run}`, $: `${run}$`, "^$": `^${run}|${run}$` }[ends], "g"),
    "",
  );
}

/** Go writes a pattern's flags at its start. */
function pattern(source: string): RegExp {
  const [, flags = "", rest] = /^(?:\(\?([ims]+)\))?([^]*)$/.exec(source)!;
  return new RegExp(rest.replaceAll("(?P<", "(?<"), `g${flags}`);
}

function printf(format: unknown, ...args: unknown[]): string {
  const verbs = /%([+0]?)(\d*)(?:\.(\d+))?([a-z%])/g;
  return textOf(format).replace(verbs, (_all, flag, width, digits, verb) => {
    if (verb === "%") return "%";
    const text = textOf(args.shift());
    if (verb === "q") return JSON.stringify(text);
    const sign = flag === "+" && Number(text) >= 0 ? "+" : "";
    const shown = verb === "f" ? Number(text).toFixed(digits ?? 6) : text;
    return sign + shown.padStart(width, flag === "0" ? "0" : " ");
  });
}

const TESTS: Readonly<Record<string, (a: unknown, b: unknown) => boolean>> = {
  eq: (a, b) => compare(a, b) === 0,
  ne: (a, b) => compare(a, b) !== 0,
  lt: (a, b) => compare(a, b) < 0,
  le: (a, b) => compare(a, b) <= 0,
  gt: (a, b) => compare(a, b) > 0,
  ge: (a, b) => compare(a, b) >= 0,
  intersect: (a, b) => itemsOf(a).some((item) => holds(b, item)),
  in: (a, b) => holds(b, a),
};
const SIGNS = { "=": "eq", "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };

function where(list: unknown, path: unknown, ...rest: unknown[]): unknown[] {
  const sign = rest.length > 1 ? textOf(rest[0]) : "eq";
  const name = textOf(fieldOf(SIGNS, sign) ?? sign);
  const test = Object.hasOwn(TESTS, name) ? TESTS[name] : unknown(sign);
  return itemsOf(list).filter((item) => test(atPath(item, path), rest.at(-1)));
}

/** A date, which prints by Go's layouts, such as `Jan 2, 2006`. */
export function goDate(written: unknown): Fields | undefined {
  const date = clockOf(textOf(written));
  if (!date) return undefined;
  const named = (options: Intl.DateTimeFormatOptions) => date.toLocaleString("en", options);
  const format = (layout: string): string =>
    layout.replace(/January|Jan|Monday|Mon|2006|15|0[12456]|[12]/g, (part) => {
      const length = part.length > 3 ? "long" : "short";
      if (/^[JM]/.test(part)) {
        return named(part[0] === "J" ? { month: length } : { weekday: length });
      }
      const { year, month, day, hour, minute, second } = date;
      const number =
        { 1: month, 2: day, 15: hour, 4: minute, 5: second, 6: year, 2006: year }[+part];
      return String(number).padStart(part.length, "0").slice(part === "06" ? -2 : 0);
    });
  const AddDate = ofTexts((years, months, days) =>
    goDate(date.add({ years: +years }).add({ months: +months }).add({ days: +days }).toString())
  );
  return new Fields(
    { Format: ofTexts(format), AddDate, Year: date.year, IsZero: false },
    date.toString(),
  );
}

/** Hugo's place for a template's working values. */
export function newScratch(): Fields {
  const values = new Map<unknown, unknown>();
  return new Fields({
    Get: (key: unknown) => values.get(key),
    Set: (key: unknown, value: unknown) => void values.set(key, value),
    Add(key: unknown, value: unknown) {
      const old = values.get(key);
      values.set(key, Array.isArray(old) ? old.concat(value) : old ? add(old, value) : value);
    },
    Delete: (key: unknown) => void values.delete(key),
  });
}

function add(...args: unknown[]): unknown {
  const areNumbers = args.every((arg) => /^-?[\d.]+$/.test(textOf(arg)));
  return areNumbers ? ofNumbers((a, b) => a + b)(...args) : args.map(textOf).join("");
}

/** By their names in lower case, and without their package where that makes no difference. */
export const GO_FUNCTIONS: Functions = {
  ...TESTS,
  eq: (first, ...others) => others.some((other) => TESTS.eq(first, other)),
  in: holds,
  intersect: (a, b) => itemsOf(a).filter((item) => holds(b, item)),
  and: (...args) => args.find((arg, at) => !isTrue(arg) || at === args.length - 1),
  or: (...args) => args.find(isTrue) ?? args.at(-1),
  not: (value) => !isTrue(value),
  cond: (test, yes, no) => isTrue(test) ? yes : no,
  default: (fallback, value) => isTrue(value) || value === false ? value : fallback,
  isset: (map, key) => fieldOf(map, textOf(key)) !== undefined,
  index: (value, ...keys) => keys.reduce((item, key) => fieldOf(item, textOf(key)), value),
  len: (value) => (Array.isArray(value) ? value : textOf(value) || itemsOf(value)).length,

  add,
  sub: ofNumbers((a, b) => a - b),
  mul: ofNumbers((a, b) => a * b),
  div: ofNumbers((a, b) => a / b),
  mod: ofNumbers((a, b) => a % b),
  int: ofTexts((text) => Math.trunc(Number(text))),
  float: ofTexts((text) => new Float(Number(text))),
  formatnumber: ofTexts((digits, number) =>
    Number(number).toLocaleString("en", {
      minimumFractionDigits: +digits,
      maximumFractionDigits: +digits,
    })
  ),
  string: textOf,
  time: goDate,
  dateformat: (layout, date) => fieldOf(goDate(date), "Format", [layout]),
  "time.format": (layout, date) => fieldOf(goDate(date), "Format", [layout]),

  slice: (...items) => items,
  dict: (...args) => Object.fromEntries(pairs(args)),
  merge: (...maps) => merged(...maps.filter(isMap)),
  append: (...args) => itemsOf(args.pop()).concat(...args),
  first: (count, list) => itemsOf(list).slice(0, Number(count)),
  last: (count, list) => itemsOf(list).slice(-Number(count)),
  after: (count, list) => itemsOf(list).slice(Number(count)),
  seq: (last, ...more) =>
    more.length ? unknown("seq") : itemsOf(Number(last)).map((_, at) => at + 1),
  delimit: (list, glue) => itemsOf(list).map(textOf).join(textOf(glue)),
  where,
  sort(list, key = "value", order) {
    const keyOf = (item: unknown): unknown => key === "value" ? item : atPath(item, key);
    return itemsOf(list).sort((a, b) => compare(keyOf(a), keyOf(b)) * (order === "desc" ? -1 : 1));
  },
  newscratch: newScratch,

  printf,
  print: ofTexts((...texts) => texts.join("")),
  lower: ofTexts((text) => text.toLowerCase()),
  upper: ofTexts((text) => text.toUpperCase()),
  title: ofTexts((text) => text.replace(/(?<!\S)\S/g, (first) => first.toUpperCase())),
  humanize: ofTexts((text) => text.replace(/[-_]/g, " ").replace(/^./, (it) => it.toUpperCase())),
  urlize: slug,
  anchorize: slug,
  trim: (value, signs) =>
    (value instanceof Html ? safe : same)(trimmed(textOf(value), textOf(signs), "^$")),
  trimspace: ofTexts((text) => text.trim()),
  trimleft: ofTexts((signs, text) => trimmed(text, signs, "^")),
  trimright: ofTexts((signs, text) => trimmed(text, signs, "$")),
  trimprefix: ofTexts((start, text) => text.slice(text.startsWith(start) ? start.length : 0)),
  trimsuffix: ofTexts((end, text) => end && text.endsWith(end) ? text.slice(0, -end.length) : text),
  chomp: same,
  hasprefix: ofTexts((text, start) => text.startsWith(start)),
  hassuffix: ofTexts((text, end) => text.endsWith(end)),
  contains: holds,
  split: ofTexts((text, separator) => text.split(separator)),
  substr: ofTexts((text, start, length) => text.slice(+start).slice(0, +(length ?? Infinity))),
  replace: ofTexts((text, old, by) => text.split(old).join(by)),
  replacere: ofTexts((old, by, text) =>
    text.replace(pattern(old), by.replace(/\$\{(\d+)\}/g, "$$$1"))
  ),
  findre: ofTexts((source, text) => [...text.match(pattern(source)) ?? []]),
  jsonify: (...args) =>
    JSON.stringify(
      args.at(-1),
      (_key, it) => it instanceof Html ? it.text : it instanceof Float ? it.value : it,
    ),
  querify: (...args) =>
    new URLSearchParams(pairs(args).map(([key, value]) => [key, textOf(value)])).toString(),
  urlquery: ofTexts(encodeURIComponent),
  "path.join": (...parts) =>
    parts.flat().map(textOf).filter(Boolean).join("/").replace(/\/+/g, "/"),
  "path.base": ofTexts((path) => path.split("/").at(-1)),
  "path.ext": ofTexts((path) => /\.[^./]*$/.exec(path)?.[0] ?? ""),
  "urls.parse": ofTexts((url) => {
    const { protocol = "", host = "", pathname = url } = URL.parse(url) ?? {};
    const fields = { Scheme: protocol.slice(0, -1), Host: host, Path: pathname, IsAbs: !!protocol };
    return new Fields({ ...fields, String: url }, url);
  }),

  safehtml: safe,
  safehtmlattr: safe,
  safeurl: same,
  safecss: same,
  safejs: safe,
  emojify: same,
  htmlescape: ofTexts(escapeHtml),
  htmlunescape: safe,
  plainify: ofTexts((text) => withoutMarkup(withoutParts(text))),
  markdownify: ofTexts((text) => new Html(markdownPart(text))),
  highlight: ofTexts((code, language) => new Html(markdownPart(fenced(code, { language })))),
  warnf: () => "",
  errorf: (...args) => unknown(`the error "${printf(args[0], ...args.slice(1))}"`),
};
