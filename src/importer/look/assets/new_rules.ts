// The rules of the new style sheet, and their text.
import { ALWAYS, type Condition } from "./cascade.ts";

/** A rule for the new style sheet. */
export interface NewRule {
  readonly selector: string;
  readonly condition: Condition;
  /** As in `color: red`. */
  readonly declarations: readonly string[];
}

/** A rule that always applies. Its declarations are parted by semicolons. */
export function plainRule(selector: string, declarations: string): NewRule {
  return { selector, condition: ALWAYS, declarations: declarations.split("; ") };
}

/** Rules less the custom properties that none of them reads. */
function withoutUnread(rules: readonly NewRule[]): NewRule[] {
  const read = new Set(rules.flatMap((it) => it.declarations.join().match(/(?<=var\()[\w-]+/g)));
  const isRead = (text: string): boolean => !text.startsWith("--") || read.has(text.split(":")[0]);
  if (rules.every(({ declarations }) => declarations.every(isRead))) return [...rules];
  return withoutUnread(
    rules.map((it) => ({ ...it, declarations: it.declarations.filter(isRead) }))
      .filter(({ declarations }) => declarations.length > 0),
  );
}

/** Rules as CSS. Those that differ only in their selectors are joined. */
export function sheetText(rules: readonly NewRule[]): string {
  const groups = Map.groupBy(
    withoutUnread(rules),
    ({ condition }) => JSON.stringify(condition.atRules),
  );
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
