// What the engines for Go's and Tera's templates share: their values, and how those print.
import { escapeKeepingEntities } from "../../../formats/html/escape.ts";
import { isMap } from "../../old/data.ts";
import { Untranslatable } from "../dialects.ts";
import { MARKDOWN_PART } from "../../bodies/body.ts";

/** Text that is printed without escaping. */
export class Html {
  constructor(readonly text: string) {}
}

/** A number that Go would not cut down to a whole one, even if it happens to be one. */
export class Float {
  constructor(readonly value: number) {}
}

/**
 * An object of the generator, such as a page. To read a field that it lacks ends the attempt, since
 * the generator may well have had it.
 */
export class Fields {
  constructor(readonly fields: Readonly<Record<string, unknown>>, readonly text = "") {}
}

/** A function that a template can call. */
export type TemplateFunction = (...args: unknown[]) => unknown;

/** Gives up on a template that does something unknown. */
export function unknown(what: string): never {
  throw new Untranslatable(what);
}

/** A value as text. */
export function textOf(value: unknown): string {
  if (value instanceof Html || value instanceof Fields) return value.text;
  if (value instanceof Float) return textOf(value.value);
  if (Array.isArray(value)) return `[${value.map(textOf).join(" ")}]`;
  return isMap(value) || Number.isNaN(value) ? "" : String(value ?? "");
}

/** A value as a template of HTML prints it. */
export function printed(value: unknown): string {
  if (value instanceof Html) return value.text;
  return textOf(value).split(MARKDOWN_PART)
    .map((part, index) => index % 2 ? part : escapeKeepingEntities(part)).join("");
}

/** Whether a value counts as true. Both languages take anything empty for false. */
export function isTrue(value: unknown): boolean {
  if (value instanceof Fields) return true;
  if (value instanceof Float) return value.value !== 0;
  if (value instanceof Html) return value.text !== "";
  return typeof value === "object" && value !== null ? Object.keys(value).length > 0 : !!value;
}

/** The keys and values of a list, a map, or the numbers below a number. */
export function entriesOf(value: unknown): [unknown, unknown][] {
  if (typeof value === "number") return entriesOf([...Array(Math.min(value, MAX_STEPS)).keys()]);
  if (Array.isArray(value)) return [...value.entries()];
  if (value instanceof Fields || value instanceof Html) unknown("a loop over an object");
  return isMap(value) ? Object.entries(value).sort(([a], [b]) => compare(a, b)) : [];
}

/** The values of a list or a map. */
export function itemsOf(value: unknown): unknown[] {
  return entriesOf(value).map(([, item]) => item);
}

/** The field of a value, whatever the case of its name. A method is called with `args`. */
export function fieldOf(value: unknown, name: string, args: readonly unknown[] = []): unknown {
  const all = value instanceof Fields ? value.fields : value;
  if (all === undefined || all === null) return undefined;
  if (typeof all !== "object" || all instanceof Html) unknown(name);
  const key = Object.hasOwn(all, name)
    ? name
    : Object.keys(all).find((it) => it.toLowerCase() === name.toLowerCase());
  if (key === undefined) return value instanceof Fields || args.length ? unknown(name) : undefined;
  const field = (all as Record<string, unknown>)[key];
  return typeof field === "function" ? field(...args) : field ?? undefined;
}

/** Orders two values. Numbers in configs are text here, so text that spells one counts as one. */
export function compare(a: unknown, b: unknown): number {
  const [left, right] = [textOf(a), textOf(b)];
  const areNumbers = [left, right].every((text) => /^-?\d+(?:\.\d+)?$/.test(text));
  return areNumbers ? Number(left) - Number(right) : left < right ? -1 : Number(left > right);
}

/** Whether a list, a map or a text holds a value. */
export function holds(whole: unknown, part: unknown): boolean {
  if (Array.isArray(whole)) return whole.some((item) => compare(item, part) === 0);
  const isText = whole instanceof Html || !isMap(whole);
  return isText ? textOf(whole).includes(textOf(part)) : Object.hasOwn(whole, textOf(part));
}

const MAX_STEPS = 200_000;
const MAX_LENGTH = 5_000_000;

/** What one call prints. It stops a template that would never end. */
export class Output {
  text = "";
  private steps = 0;

  add(text: string): void {
    this.text += text;
    if (++this.steps > MAX_STEPS || this.text.length > MAX_LENGTH) unknown("an endless loop");
  }
}
