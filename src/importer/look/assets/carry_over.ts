// Gives an element of tino's markup the look that an old element had.
import type { Element } from "hast";
import { select } from "hast-util-select";
import { element } from "../../html/tree.ts";
import {
  ALWAYS,
  type Cascade,
  type Condition,
  type PageRule,
  type Path,
  type Winner,
  winnersOf,
} from "./cascade.ts";
import type { NewRule } from "./new_rules.ts";
import type { Declaration } from "./rules.ts";
import { pathsIn, type Sample, wrappersOf } from "./samples.ts";

/** An element of tino's markup, and the old one whose place it takes. */
export interface Counterpart {
  /** Selects tino's element. */
  readonly selector: string;
  /** Tino's element as it would stand in the old page. Rules that reach it need no copy. */
  readonly now: Path;
  readonly old: Path;
  /** How many of the old element's ancestors only wrapped it. Their look is merged with its own. */
  readonly wrappers?: number;
  /** Matches the only properties to carry over. */
  readonly only?: RegExp;
}

/** Matches properties that depend on the old neighbours or scripts, or could hide an element. */
const NOT_CARRIED =
  /^(?:-(?!-)|--tw-|(?:max-)?height|animation|transition|all$|grid|table-layout|box-sizing|border-(?:collapse|spacing))/;
const HIDES = /^(?:display: none|visibility: hidden|opacity: 0)$/;
/** Wrappers pass these on. For the box the outermost value wins, and for content the innermost. */
const OF_THE_BOX = /^(?:margin|padding|border|radius|box|width|max|position)$/;
const OF_THE_CONTENT = /^(?:background|color|font|line|tab|text|white|word|--)/;
const NOTHING = /^(?:(?:0[a-z%]*\s*)+|none|transparent|inherit|initial|unset|auto|100%|1em)$/;

/** Properties of one family can override one another, as `margin` and `margin-top` do. */
function familyOf(name: string): string {
  return name.endsWith("-radius") ? "radius" : name.replace(/(?<=^[a-z]+)-.*/, "");
}

/** Whether the declarations of a family have any effect. A shorthand undoes those before it. */
function shows(family: readonly Winner[]): boolean {
  const start = family.findLastIndex(({ name }) => /^(?:[a-z]+|background-color)$/.test(name));
  return family.slice(Math.max(start, 0)).some(({ value }) => !NOTHING.test(value));
}

/** The look of nested boxes as that of one. `layers` has the outermost first. */
function merged(layers: readonly Winner[][]): Winner[] {
  const own = layers.at(-1)!;
  const keyOf = ({ name }: Winner): string => name.startsWith("font-") ? name : familyOf(name);
  return [...new Set(layers.flat().map(keyOf))].flatMap((key) => {
    const ofKey = (layer: Winner[]): Winner[] => layer.filter((it) => keyOf(it) === key);
    const showing = layers.map(ofKey).filter(shows);
    if (OF_THE_BOX.test(key)) return showing[0] ?? ofKey(own);
    return OF_THE_CONTENT.test(key) && showing.at(-1) || ofKey(own);
  });
}

/**
 * Puts in the values of the variables that an element sets in its own `style`, as highlighters do
 * to give it a colour for each scheme, and the fallbacks of those that nothing sets.
 */
function withOwnVariables(look: readonly Winner[], { names }: Cascade): Winner[] {
  const isOwn = ({ name, rule }: Winner): boolean => name.startsWith("--") && rule.selector === "";
  const own = new Map(look.filter(isOwn).map(({ name, value }) => [name, value]));
  const resolve = (all: string, name: string, fallback = all): string =>
    own.get(name) ?? (names.has(name) ? all : fallback);
  return look.filter((it) => !isOwn(it))
    .map((it) => ({ ...it, value: it.value.replace(/var\((--[\w-]+)(?:,\s*(\w+))?\)/g, resolve) }));
}

/** Whether the old rules hid the last element of a path, until a script or the pointer came. */
export function isHidden(cascade: Cascade, path: Path): boolean {
  return winnersOf(cascade.rulesFor(path), ALWAYS).some((it) => HIDES.test(textOf(it)));
}

const textOf = ({ name, value }: Winner): string => `${name}: ${value}`;

/** The rules that tino's element needs, one for each condition under which the old look differed. */
export function carryOver(part: Counterpart, cascade: Cascade): NewRule[] {
  const { selector, old, wrappers = 0, only } = part;
  const layers = Array.from(
    { length: wrappers + 1 },
    (_, at) => cascade.rulesFor(old.slice(0, old.length - wrappers + at)),
  );
  // A wrapper's `::before` comes along if it is only a shape, since words may name one language.
  const isShape = ({ name, value }: Declaration): boolean =>
    name === "content" && /^['"] ?['"]$/.test(value);
  const decorated = layers.find((rules) => rules.some((it) => it.declarations.some(isShape))) ??
    layers.at(-1)!;
  const applying = cascade.rulesFor(part.now);
  const conditions = new Map(
    [ALWAYS, ...layers.flat().map((it) => it.condition).filter((it) => !it.pseudo)]
      .concat(only ? [] : decorated.map((it) => it.condition))
      .map((it) => [JSON.stringify(it), it]),
  );

  function lookOf(given: Condition): Winner[] {
    const winners = (rules: PageRule[]): Winner[] => winnersOf(rules, given);
    if (given.pseudo.includes("::")) return winners(decorated);
    const look = withOwnVariables(merged(layers.map(winners)), cascade);
    return look.filter((it) =>
      !NOT_CARRIED.test(it.name) && !HIDES.test(textOf(it)) &&
      (!only || only.test(it.name) && !/^(?:inherit|transparent)$/.test(it.value))
    );
  }

  // A family is written under every condition if it must be under any, since the new rule would
  // otherwise override an old one that still applies.
  const keyOf = (given: Condition, name: string): string =>
    `${/::.*/.exec(given.pseudo)?.[0]} ${familyOf(name)}`;
  const lacking = new Set(
    conditions.values().flatMap((given) => {
      const has = new Set(winnersOf(applying, given).map(textOf));
      return lookOf(given).filter((it) => !has.has(textOf(it)))
        .map(({ name }) => keyOf(given, name));
    }),
  );
  const contested = new Set(
    applying.filter(({ weight, declarations }) =>
      weight > 1 || declarations.some((it) => it.isImportant)
    ).flatMap(({ condition, declarations }) =>
      declarations.map(({ name }) => keyOf(condition, name))
    ),
  );

  return conditions.values().map((condition) => {
    const usual = { ...ALWAYS, pseudo: /::.*/.exec(condition.pseudo)?.[0] ?? "" };
    const isUsual = JSON.stringify(usual) === JSON.stringify(condition);
    const known = new Set(isUsual ? [] : lookOf(usual).map(textOf));
    const look = lookOf(condition).filter(({ name }) => lacking.has(keyOf(condition, name)));
    const changed = new Set(
      look.filter((it) => !known.has(textOf(it))).map(({ name }) => familyOf(name)),
    );
    const declarations = look.filter(({ name }) => changed.has(familyOf(name)))
      .map((it) => textOf(it) + (contested.has(keyOf(condition, it.name)) ? " !important" : ""));
    return { selector, condition, declarations };
  }).filter(({ declarations }) => declarations.length > 0).toArray();
}

/** The parts of some markup of tino's: a selector for each, and one for the old part. */
export type Parts = Readonly<Record<string, string>>;

/** Carries over the look of an element and of its parts. `now` is tino's, and stands below `above`. */
export function withParts(
  sample: Sample | undefined,
  selector: string,
  now: Element,
  parts: Parts = {},
  above: Path | undefined = sample?.body,
  itemsKeepClasses = false,
): NewRule[] {
  if (!sample || !above) return [];
  const { path, cascade } = sample;
  // A table takes no padding, so it cannot stand in for its wrapper.
  const wrappers = above === sample.body && now.tagName !== "table" ? wrappersOf(sample) : 0;
  const paths = [...pathsIn(sample.element, path)];
  const own = carryOver({ selector, now: [...above, now], old: path, wrappers }, cascade);
  return own.concat(
    Object.entries(parts).flatMap(([part, oldPart]) => {
      const found = select(oldPart, sample.element);
      const old = paths.find((it) => it.at(-1) === found);
      if (!old) return [];
      const inner = old.slice(path.length).map(({ tagName, properties: { className } }) =>
        /^[uo]l$/.test(tagName) && now.tagName === "ul"
          ? element("ul")
          : element(tagName, itemsKeepClasses ? { className } : {})
      );
      const counterpart = { selector: `${selector} ${part}`, now: [...above, now, ...inner], old };
      return carryOver(counterpart, cascade);
    }),
  );
}
