// Which of an old page's rules styled an element, and when.
import type { Element, Root } from "hast";
import { selectAll } from "hast-util-select";
import { getOrInsert } from "../../../base/collections.ts";
import { attributeOf, classesOf, element } from "../../html/tree.ts";
import { type Declaration, declarationsOf, type Rule, splitOutsideBrackets } from "./rules.ts";

/** An element after its ancestors, from `<html>` down. The last few may be made up. */
export type Path = readonly Element[];

/** What must hold, besides the markup, for a rule to apply. */
export interface Condition {
  readonly atRules: readonly string[];
  /** The start of a selector that asks for a colour scheme, such as `body.dark`. */
  readonly scheme: string;
  /** The file of a sheet that a script turns on and off. */
  readonly sheet: string;
  /** The end of a selector, such as `:hover` or `::before`. */
  readonly pseudo: string;
}

/** The condition of a rule that always applies. */
export const ALWAYS: Condition = { atRules: [], scheme: "", sheet: "", pseudo: "" };

/** A rule that is ready to be tried on elements. */
export interface PageRule {
  /** Less what is in the condition. */
  readonly selector: string;
  /** Tags, classes, ids and attributes that a path must have, for the selector to be worth trying. */
  readonly needs: readonly string[];
  readonly condition: Condition;
  /** Its specificity, as one number. */
  readonly weight: number;
  readonly declarations: readonly Declaration[];
  /** The same rule with no scheme, for a path in which `.dark` or the like is an ordinary class. */
  readonly plain?: PageRule;
}

const SCHEME = /(?<![a-z])(?:dark|light|night|theme|scheme|mode)(?![a-z])|darkmode/i;
const ROOT = /^(?:html|body|:root)(?![\w-])/;
const PSEUDO = /(?::hover|:target)?(?:::?(?:before|after|marker))?$/;
const OTHER_BOX = /::(?!before|after|marker)|:-/;
const NAME = /\*|[.#]?(?:[\w-]|[^\0-\x7f]|\\.)+/g;
const BRACKETS = /\[[^\]]*\]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g;

function specificityOf(selector: string): number {
  const plain = selector.replace(new RegExp(`:where(?:${BRACKETS.source})`, "g"), "")
    .replace(/\[[^\]]*\]|\\./g, (it) => it[0] === "[" ? ".a" : "a")
    .replace(/:(?:is|not|has)\(([^,()]*)[^()]*\)/g, " $1 ").replace(BRACKETS, "");
  const count = (pattern: RegExp): number => plain.match(pattern)?.length ?? 0;
  return count(/#/g) * 1e4 + count(/\.|(?<!:):(?!:)/g) * 100 + count(/(?:^|[\s>+~])[a-z]/gi);
}

/** Parts a selector's start from its rest, if that start asks for a colour scheme. */
function splitScheme(selector: string): [scheme: string, rest: string] {
  if (!SCHEME.test(selector)) return ["", selector];
  // Tailwind puts it at the end.
  const suffix = /:(?:is|where)\((?<scheme>[^(),]+?)(?:, ?\k<scheme>)? \*\)/.exec(selector);
  const asked = suffix?.groups?.scheme ?? "";
  if (SCHEME.test(asked)) return [asked, selector.replace(suffix![0], "")];
  const parts = splitOutsideBrackets(selector.replace(/\s*>\s*/g, ">"), /^(?:\s+|>)$/);
  const at = ROOT.test(parts[0]) && !SCHEME.test(parts[0]) ? 2 : 0;
  if (parts.length < at + 3 || !SCHEME.test(parts[at])) return ["", selector];
  return [parts.slice(0, at + 1).join(""), parts.slice(at + 2).join("")];
}

/**
 * The tags, classes, ids and attributes that a selector asks for in any case. The last is one of the
 * styled element itself, or else `*`.
 */
function namesIn(selector: string): string[] {
  const opened = selector.replace(/(?<=^|[\s>+~])(?=[:[])/g, "*")
    .replace(/:(?:is|where)\(([^(),]*)\)/g, " $1 ");
  const attributes = opened.match(BRACKETS)?.flatMap((it) => /^\[[\w-]+/.exec(it) ?? []) ?? [];
  const names = opened.replace(BRACKETS, "").replace(/(?<!\\):+[\w-]+/g, "").match(NAME) ?? [];
  return [...attributes.map(attributeKey), ...names.map((name) => name.replaceAll("\\", ""))];
}

/** A text that is equal for an attribute's name in a selector and its name in hast. */
function attributeKey(name: string): string {
  return `[${name.replace(/\W/g, "").toLowerCase().replace("classname", "class")}`;
}

/** A rule of a page's sheet, or nothing if it is for paper, a scroll bar or the like. */
export function pageRule({ selector, declarations, atRules }: Rule, sheet: string): PageRule[] {
  const isForPaper = atRules.some((it) => /^@media\s+(?:only )?print/i.test(it));
  if (declarations.length === 0 || isForPaper || OTHER_BOX.test(selector)) return [];
  function read(scheme: string, rest: string): PageRule {
    const pseudo = PSEUDO.exec(rest)![0];
    const subject = rest.slice(0, rest.length - pseudo.length).replace(/(?<=^|[\s>+~])$/, "*");
    const isInLayer = atRules.some((it) => it.startsWith("@layer"));
    return {
      selector: subject.replaceAll(":where(", ":is("),
      needs: namesIn(subject),
      condition: {
        atRules: atRules.filter((it) => !/^@layer|^@media\s+(?:all|screen)$/i.test(it)),
        scheme,
        sheet,
        pseudo: pseudo.replace(/:+(?=before|after|marker)/, "::"),
      },
      weight: specificityOf(selector) - (isInLayer ? 1e6 : 0),
      declarations,
      plain: scheme ? read("", selector) : undefined,
    };
  }
  return [read(...splitScheme(selector))];
}

function namesOf(path: Path): Set<string> {
  return new Set(path.flatMap((it) => [
    "*",
    it.tagName,
    `#${attributeOf(it, "id")}`,
    ...classesOf(it).map((name) => `.${name}`),
    ...Object.keys(it.properties).map(attributeKey),
  ]));
}

/**
 * A tree of only a path's elements. Each stands between two blank ones, so that rules for a first
 * or a last child do not match. A table's row keeps its parity.
 */
function treeOf(path: Path): { root: Root; last: Element } {
  const copies = path.map((it) => element(it.tagName, it.properties));
  for (const [at, copy] of copies.slice(1).entries()) {
    const siblings = path[at].children.filter((it) => it.type === "element");
    const isEvenRow = copy.tagName === "tr" && siblings.indexOf(path[at + 1]) % 2 === 1;
    const blank = (): Element => element(copy.tagName === "tr" ? "tr" : "blank");
    const before = Array.from({ length: isEvenRow ? 3 : 2 }, blank);
    copies[at].children = path[at].tagName === "pre" ? [copy] : [...before, copy, blank()];
  }
  return { root: { type: "root", children: [copies[0]] }, last: copies.at(-1)! };
}

/** The rules of all the sheets of a page. */
export class Cascade {
  readonly #matches = new Map<string, PageRule[]>();

  /** The tags, classes, ids and custom properties that the rules name or set. */
  readonly names: ReadonlySet<string>;

  constructor(private readonly rules: readonly PageRule[]) {
    this.names = new Set(
      rules.flatMap(({ needs, declarations }) => needs.concat(declarations.map((it) => it.name))),
    );
  }

  /** The rules for the last element of a path, weakest first. Its `style` is the strongest. */
  rulesFor(path: Path): PageRule[] {
    const { root, last } = treeOf(path);
    return getOrInsert(this.#matches, JSON.stringify(root), () => {
      const names = namesOf(path);
      const ofLast = namesOf([last]);
      const inBody = namesOf(path.slice(2));
      const isOwn = (name: string, { needs }: PageRule): boolean =>
        name.startsWith(".") && inBody.has(name) && !needs.includes(name);
      const rules = this.rules.filter(({ needs }) =>
        ofLast.has(needs.at(-1)!) && needs.every((it) => names.has(it))
      )
        .map((rule) => rule.plain?.needs.some((it) => isOwn(it, rule)) ? rule.plain : rule);
      const matching = rules.filter(({ selector }) => {
        try {
          return selectAll(selector, root).includes(last);
        } catch {
          // It asks for what only a browser knows, such as `:focus`.
          return false;
        }
      });
      const declarations = declarationsOf(attributeOf(last, "style"));
      const inline = { selector: "", needs: [], condition: ALWAYS, weight: 1e6, declarations };
      return matching.sort((a, b) => a.weight - b.weight)
        .concat(declarations.length > 0 ? [inline] : []);
    });
  }
}

/** Whether a rule with one condition applies whenever another condition holds. */
function follows(rule: Condition, given: Condition): boolean {
  const box = (it: Condition): string => it.pseudo.replace(/^:\w+/, "");
  return rule.atRules.every((it) => given.atRules.includes(it)) &&
    [given.scheme, ""].includes(rule.scheme) && [given.sheet, ""].includes(rule.sheet) &&
    [given.pseudo, box(given)].includes(rule.pseudo);
}

/** A declaration that won, and its rule. */
export interface Winner extends Declaration {
  readonly rule: PageRule;
}

/** The declarations that win under a condition. A later one overrides an earlier shorthand. */
export function winnersOf(rules: readonly PageRule[], given: Condition): Winner[] {
  const all = rules.filter((rule) => follows(rule.condition, given))
    .flatMap((rule) => rule.declarations.map((it) => ({ ...it, rule })))
    .sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
  const last = new Map(all.map((it) => [it.name, it]));
  return all.filter((it) => last.get(it.name) === it);
}
