// The look of the old contents list, which tino writes as a bare `<ul>` within the old wrappers.
import type { Element } from "hast";
import { memoise } from "../../../base/collections.ts";
import {
  attributeOf,
  classesOf,
  element,
  find,
  findAll,
  fragmentOf,
  isHeading,
  textOf,
} from "../../html/tree.ts";
import { isHidden, withParts } from "./carry_over.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { isInBody, pathsIn, type Sample, selectorOf } from "./samples.ts";
import type { Scripts } from "./scripts.ts";

const PARTS = { "ul": "li > :is(ul, ol)", "li": "li", "li li": "li li", "a": "a" };

const isList = ({ tagName }: Element): boolean => /^[uo]l$/.test(tagName);

/** A list of links to the headings for each place that had one, by a selector for that place. */
function listsIn(samples: readonly Sample[]): [string, Sample][] {
  const idsIn = memoise((body: Element) =>
    findAll(body, isHeading).flatMap((it) => [it, ...findAll(it)]).map((it) =>
      attributeOf(it, "id")
    )
  );
  const lists = samples.filter(({ element, path, body }) => {
    if (!isList(element) || path.slice(0, -1).some(isList)) return false;
    const links = findAll(element, "a").map(fragmentOf);
    return links.length > 1 && !links.includes("") &&
      links.some((it) => idsIn(body.at(-1)!).includes(it));
  });
  const places = Map.groupBy(
    lists,
    (it) => isInBody(it) ? `${selectorOf(it.body)} .toc` : selectorOf(it.path.slice(0, -1)),
  );
  return Array.from(
    places,
    ([place, all]) => [place, all.find((it) => find(it.element, isList)) ?? all[0]],
  );
}

/** The classes that all the elements of a tag had in a list. */
function sharedClasses(list: Element, tag: string): string[] {
  const [first, ...rest] = findAll(list, tag).map(classesOf);
  return first.filter((name) => /^[\w-]+$/.test(name) && rest.every((it) => it.includes(name)));
}

/** Rules that number the entries, if the old list did so: as an `<ol>`, or in its links' text. */
function numberRules(place: string, { element: list, path, cascade }: Sample): NewRule[] {
  const number = pathsIn(list, path)
    .find((it) => it.at(-1)!.tagName === "span" && /^1\.?$/.test(textOf(it.at(-1)!)));
  const inText = number && !isHidden(cascade, number)
    ? [
      plainRule(`${place} ul`, "counter-reset: entry"),
      plainRule(`${place} li`, "counter-increment: entry"),
      plainRule(`${place} li > a::before`, 'content: counters(entry, ".") ". "'),
    ]
    : [];
  if (list.tagName !== "ol") return inText;
  return [plainRule(`:where(${place}) ul`, "list-style: decimal"), ...inText];
}

/** A script that restores some classes while the page loads, before any old script runs. */
function scriptFor(classes: Record<string, string[]>): string {
  return `// The old scripts mark the reader's place in the contents, which they find by these classes.
const contentsClasses = ${
    JSON.stringify(classes, null, 2).replace(/\[[^\]]*\]/g, (list) => list.replace(/\s+/g, ""))
  };
const contentsWatcher = new MutationObserver(() => {
  for (const [selector, names] of Object.entries(contentsClasses)) {
    for (const element of document.querySelectorAll(selector)) element.classList.add(...names);
  }
});
contentsWatcher.observe(document, { childList: true, subtree: true });
addEventListener("DOMContentLoaded", () => contentsWatcher.disconnect());
`;
}

/** The rules for contents lists, and a script if the old scripts need one. */
export function contentsLook(
  samples: readonly Sample[],
  scripts: Scripts,
): { rules: NewRule[]; script?: string } {
  const restored: Record<string, string[]> = {};
  const rules = listsIn(samples).flatMap(([place, list]) => {
    const above = isInBody(list)
      ? [...list.body, element("div", { className: ["toc"] })]
      : list.path.slice(0, -1);
    const [li, a] = ["li", "a"].map((tag) => sharedClasses(list.element, tag));
    const isScripted = !isInBody(list) &&
      [...li, ...a].some((name) => scripts.mentions(new RegExp(`\\.${name}["'\`]`)));
    if (isScripted) {
      const own = classesOf(list.element);
      Object.assign(restored, {
        [`${place} > ul`]: own,
        [`${place} li`]: li,
        [`${place} li a`]: a,
      });
    }
    const now = element("ul", isScripted ? { className: [...classesOf(list.element)] } : {});
    const carried = withParts(list, `${place} > ul`, now, PARTS, above, isScripted);
    return isInBody(list) ? carried : [...numberRules(place, list), ...carried];
  });
  return { rules, script: Object.keys(restored).length > 0 ? scriptFor(restored) : undefined };
}
