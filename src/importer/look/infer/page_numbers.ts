// The numbered links to a list's pages.
import type { Known } from "../known.ts";
import { block, directive, type Node, replaced } from "../nodes.ts";
import type { Lists, Loop } from "./fold.ts";
import { PAGE_NUMBERS } from "./loops.ts";
import { passScope, type Seen } from "./scope.ts";

/** A link of the loop over all pages, made into one to a certain page. */
function linkTo(link: readonly Node[], number: string, url: string): Node[] {
  const swap = (text: string): string =>
    text.replaceAll(directive("page-n"), number).replaceAll(directive("href"), directive(url));
  return replaced(link, (it) => {
    const attributes = new Map([...it.attributes].map(([name, value]) => [name, swap(value)]));
    return [{ ...it, text: swap(it.text), attributes, children: linkTo(it.children, number, url) }];
  });
}

/** All the numbers, or where the old site left some out, the ends and this page's neighbours. */
export function pageNumbers(
  seen: readonly Seen<Loop>[],
  known: Known,
  templateOf: (lists: Lists) => Node[],
): Node[] {
  const passes = seen.flatMap(({ it, scope }) => it.passes.map((pass) => ({ ...pass, scope })));
  const [current, link] = [true, false].map((isCurrent) =>
    templateOf(passes.flatMap(({ subject, nodes, scope }) => {
      if (!subject || !("number" in subject)) return [];
      if ((subject.number === scope.list!.number) !== isCurrent) return [];
      return [{
        it: nodes,
        scope: passScope(scope, subject, { index: 2, count: 9 }, known),
      }];
    }))
  );
  const isWhole = seen.every(({ it, scope }) =>
    it.passes.filter(({ subject }) => subject).length === scope.list!.urls.length
  );
  if (isWhole) return [block(PAGE_NUMBERS, [block("if is-current", current, link)])];
  const dots = passes.find(({ subject }) => !subject)?.nodes ?? [];
  const gap = (side: string): Node[] =>
    dots.length > 0 ? [block(`if ${side}-extra > 1`, dots)] : [];
  return [
    block("if prev-extra != 0", linkTo(link, "1", "first-url")),
    ...gap("prev"),
    block("if prev-url", linkTo(link, directive("prev-n"), "prev-url")),
    ...linkTo(current, directive("this-n"), "this-url"),
    block("if next-url", linkTo(link, directive("next-n"), "next-url")),
    ...gap("next"),
    block("if next-extra != 0", linkTo(link, directive("last-n"), "last-url")),
  ];
}
