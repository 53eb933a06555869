// The look of the old callouts, for tino's `.markdown-alert`.
import type { Element } from "hast";
import { attributeOf, classesOf, element } from "../../html/tree.ts";
import { withParts } from "./carry_over.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { isInBody, type Sample, typicalOf } from "./samples.ts";

const CALLOUT = /admonition|alert|callout|notice|prompt|custom-block|\b(?:note|hint|aside)\b/;
const KINDS = "tip important warning caution danger error success info note".split(" ");
const TITLE = "> .markdown-alert-title";
const OLD_TITLE = ':is(summary, [class*="title" i], [class*="head" i])';
const PARTS = { [TITLE]: OLD_TITLE, [`${TITLE} svg`]: `${OLD_TITLE} svg` };

const selectorFor = (kinds: readonly string[]): string =>
  kinds.map((kind) => `.markdown-alert-${kind}`).join(", ");

const FOR_ALL = [
  plainRule(".markdown-alert > :last-child", "margin-bottom: 0"),
  plainRule(".markdown-alert-title", "margin-top: 0; font-weight: bold"),
  plainRule(
    ".markdown-alert-title svg",
    "display: inline; margin-inline-end: .5em; fill: currentColor; vertical-align: -.125em",
  ),
];

/** Rules for the kinds that the old sheets do not know. */
function ownRules(known: readonly string[]): NewRule[] {
  const tones = {
    "#2da44e": ["tip", "success"],
    "#d29922": ["warning", "important"],
    "#e5484d": ["caution", "danger", "error"],
  };
  return [
    plainRule(
      `.markdown-alert${known.length > 0 ? `:not(${selectorFor(known)})` : ""}`,
      "margin: 1em 0; padding: .75em 1em; border-inline-start: 4px solid var(--tone, #3b82f6); " +
        "background: color-mix(in srgb, var(--tone, #3b82f6) 8%, transparent)",
    ),
    ...Object.entries(tones).map(([tone, kinds]) =>
      plainRule(selectorFor(kinds), `--tone: ${tone}`)
    ),
  ];
}

/** The kind of callout that an element was, if it was one. */
export function kindOfCallout(box: Element): string | undefined {
  if (!/^(?:div|aside|blockquote|details|p)$/.test(box.tagName)) return undefined;
  const names = `${classesOf(box).join(" ")} ${attributeOf(box, "dataCallout")}`.toLowerCase();
  return CALLOUT.test(names) ? KINDS.find((it) => names.split(/[^a-z]+/).includes(it)) : undefined;
}

/** A callout as it would have been of another kind, if the old sheets know that kind. */
function asKind(sample: Sample, kind: string): Sample | undefined {
  const { element: box, path, cascade } = sample;
  const className = classesOf(box).map((name) => name.replace(kindOfCallout(box)!, kind));
  if (!className.some((it) => it.includes(kind) && cascade.names.has(`.${it}`))) return undefined;
  const other = element(box.tagName, { ...box.properties, className }, box.children);
  return { ...sample, element: other, path: path.with(-1, other) };
}

/** Rules for each kind of callout that the old site had, and plain ones for the other kinds. */
export function calloutRules(samples: readonly Sample[]): NewRule[] {
  const boxes = samples.filter((it) =>
    isInBody(it) && kindOfCallout(it.element) &&
    !it.path.slice(it.body.length, -1).some(kindOfCallout)
  );
  const typical = typicalOf(boxes);
  const byKind = new Map(KINDS.flatMap((kind) => {
    const sample = typicalOf(boxes.filter((it) => kindOfCallout(it.element) === kind)) ??
      (typical && asKind(typical, kind));
    const now = element("div", { className: ["markdown-alert", `markdown-alert-${kind}`] });
    return sample ? [[kind, withParts(sample, "", now, PARTS).map(asBlock)] as const] : [];
  }));
  const kinds = [...byKind.keys()];

  // What all the kinds share is written once.
  const keyOf = ({ selector, condition }: NewRule, declaration: string): string =>
    JSON.stringify([selector, condition, declaration]);
  const keys = [...byKind.values()].map((rules) =>
    new Set(rules.flatMap((rule) => rule.declarations.map((it) => keyOf(rule, it))))
  );
  const written = (rules: readonly NewRule[], owners: string, isShared: boolean): NewRule[] =>
    rules.map((rule) => ({
      ...rule,
      selector: owners + rule.selector,
      declarations: rule.declarations
        .filter((it) => keys.every((set) => set.has(keyOf(rule, it))) === isShared),
    })).filter(({ declarations }) => declarations.length > 0);
  const first = byKind.get(kinds[0]) ?? [];
  const all = `:is(${selectorFor(kinds)})`;
  const isUnpadded = first[0]?.declarations.some((it) => /^padding: 0\b(?!\.)/.test(it));
  const hadIcon = first.some(({ condition }) => condition.pseudo === "::before");
  return [
    ...ownRules(kinds),
    ...FOR_ALL,
    ...written(first, all, true),
    ...isUnpadded ? [plainRule(`${all} > :last-child`, "margin-bottom: .75em")] : [],
    ...hadIcon ? [plainRule(`${all} ${TITLE} svg`, "display: none")] : [],
    ...byKind.entries().flatMap(([kind, rules]) => written(rules, selectorFor([kind]), false)),
  ];
}

/** Drops a callout's `display`. As a flex box, it would set tino's title beside the paragraphs. */
function asBlock(rule: NewRule): NewRule {
  if (rule.selector !== "" || rule.condition.pseudo !== "") return rule;
  return { ...rule, declarations: rule.declarations.filter((it) => !it.startsWith("display")) };
}
