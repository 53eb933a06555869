// Gives an element of tino's markup the look that an old element had.
import {
  ALWAYS,
  type Cascade,
  type Condition,
  type PageRule,
  type Path,
  type Winner,
  winnersOf,
} from "./cascade.ts";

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

/** A rule for the new style sheet. */
export interface NewRule {
  readonly selector: string;
  readonly condition: Condition;
  /** As in `color: red`. */
  readonly declarations: readonly string[];
}

/** What tied an old element to its old neighbours or scripts, or could hide it. */
const NOT_CARRIED = /^(?:-(?!-)|--tw-|(?:max-)?height|animation|transition|all$|grid|table-layout)/;
const HIDES = /^(?:display: none|visibility: hidden|opacity: 0|position: (?:absolute|fixed))$/;
/** What a wrapper hands on. Of these the outermost value counts, and of the rest the innermost. */
const OF_THE_BOX = /^(?:margin|padding|border|radius|box|width|max)$/;
const OF_THE_CONTENT = /^(?:background|color|font|line|tab|text|white|word|--)/;
const NOTHING = /^(?:(?:0[a-z%]*\s*)+|none|transparent|inherit|initial|unset|auto|100%|1em)$/;

/** Properties of one family can override one another, as `margin` and `margin-top` do. */
function familyOf(name: string): string {
  return name.endsWith("-radius") ? "radius" : name.replace(/(?<=^[a-z]+)-.*/, "");
}

/** The look of nested boxes as that of one. `layers` has the outermost first. */
function merged(layers: readonly Winner[][]): Winner[] {
  const own = layers.at(-1)!;
  const keyOf = ({ name }: Winner): string => name.startsWith("font-") ? name : familyOf(name);
  return [...new Set(layers.flat().map(keyOf))].flatMap((key) => {
    const ofKey = (layer: Winner[]): Winner[] => layer.filter((it) => keyOf(it) === key);
    const showing = layers.map(ofKey).filter((it) => it.some(({ value }) => !NOTHING.test(value)));
    if (OF_THE_BOX.test(key)) return showing[0] ?? ofKey(own);
    return OF_THE_CONTENT.test(key) && showing.at(-1) || ofKey(own);
  });
}

const textOf = ({ name, value }: Winner): string => `${name}: ${value}`;

/** The rules that tino's element needs, one for each condition under which the old look differed. */
export function carryOver(part: Counterpart, cascade: Cascade): NewRule[] {
  const { selector, old, wrappers = 0, only } = part;
  const layers = Array.from(
    { length: wrappers + 1 },
    (_, at) => cascade.rulesFor(old.slice(0, old.length - wrappers + at)),
  );
  const applying = cascade.rulesFor(part.now);
  const conditions = new Map(
    [ALWAYS, ...layers.flat().map((it) => it.condition).filter((it) => !it.pseudo)]
      .concat(only ? [] : layers.at(-1)!.map((it) => it.condition))
      .map((it) => [JSON.stringify(it), it]),
  );

  function lookOf(given: Condition): Winner[] {
    const winners = (rules: PageRule[]): Winner[] => winnersOf(rules, given);
    if (given.pseudo.includes("::")) return winners(layers.at(-1)!);
    return merged(layers.map(winners)).filter((it) =>
      !NOT_CARRIED.test(it.name) && !HIDES.test(textOf(it)) && (only?.test(it.name) ?? true)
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

/** A rule that always applies. Its declarations are parted by semicolons. */
export function plainRule(selector: string, declarations: string): NewRule {
  return { selector, condition: ALWAYS, declarations: declarations.split("; ") };
}

/** Rules as CSS. Those that differ only in their selectors are joined. */
export function sheetText(rules: readonly NewRule[]): string {
  const groups = Map.groupBy(rules, ({ condition }) => JSON.stringify(condition.atRules));
  return [...groups.values()].sort((a, b) =>
    a[0].condition.atRules.length - b[0].condition.atRules.length
  )
    .map((group) => {
      const alike = Map.groupBy(group, (it) => `${it.condition.scheme}{${it.declarations}`);
      const lines = Array.from(alike.values(), (same) => {
        // `:root` lets a sheet that is switched on outweigh the new one, which is linked after it.
        const selectors = same.map(({ selector, condition: { scheme, sheet, pseudo } }) =>
          `${scheme || sheet && ":root"} ${selector}${pseudo}`.trim()
        );
        return ruleText([...new Set(selectors)], same[0].declarations);
      });
      return group[0].condition.atRules.reduceRight(
        (text, atRule) => `${atRule} {\n${text.replace(/^(?=.)/gm, "  ")}}\n`,
        lines.join(""),
      );
    }).join("");
}

function ruleText(selectors: readonly string[], declarations: readonly string[]): string {
  const line = `${selectors.join(", ")} { ${declarations.join("; ")}; }\n`;
  if (line.length <= 100) return line;
  return `${selectors.join(",\n")} {\n${declarations.map((it) => `  ${it};\n`).join("")}}\n`;
}
