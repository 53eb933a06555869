// The attributes of an element, from those that it has on each page.
import { classesOf, hrefOf, inBlock, linksOf, namesIn } from "../nodes.ts";
import type { Context } from "./context.ts";
import { conditionFor } from "./conditions.ts";
import { type Scope, type Seen, sideOf } from "./scope.ts";
import { marksOf, type SiteWide } from "./site_wide.ts";
import { explain } from "./texts.ts";

/** An attribute as it stands in a tag. Its quotes are marked, so that they stay unescaped. */
export function written(name: string, value: string): string {
  return value === "" ? ` ${name}` : ` ${name}=\x04${value}\x04`;
}

const urlOf = ({ list, url }: Scope): string => list?.urls[0] ?? url;

/** The condition for what a menu's entry has only on the page that it leads to. */
function whileCurrent(withIt: readonly Seen[], link: string | undefined): string | undefined {
  const { post, list, loop } = withIt[0].scope;
  if (loop || !withIt.every(({ scope }) => urlOf(scope) === link)) {
    return undefined;
  }
  const [name, value] = post
    ? ["page.title", post.document.title]
    : ["list-title", list?.term?.name ?? list?.title];
  return value && !/["\\]/.test(value) ? `if ${name} = "${value}"` : undefined;
}

/**
 * When an element has an attribute, or a class such as `.active`: always (an empty text), on a
 * condition, or as good as never.
 */
function whenOf(
  seen: readonly Seen[],
  mark: string,
  { link, siteWide }: { link?: string; siteWide: SiteWide },
  names: readonly string[] = [],
): string | undefined {
  const has = ({ it }: Seen): boolean => marksOf(it).includes(mark);
  const [withIt, without] = [seen.filter(has), seen.filter((it) => !has(it))];
  const target = linksOf(seen[0].it)[0] ?? link;
  if (without.length === 0) {
    // A mark that a menu's entry has on its own page, and lacks on a post's, means "current".
    const [{ it, scope: { list, isSiteWide } }] = seen;
    const isOwnEntry = isSiteWide && !list?.isStatic && new Set(linksOf(it)).size < 2 &&
      seen.every(({ scope }) => urlOf(scope) === target);
    return isOwnEntry && !siteWide.hasMark(it, mark) ? whileCurrent(withIt, target) : "";
  }
  const scopes = (all: readonly Seen[]): Scope[] => all.map(({ scope }) => scope);
  // On a list of two pages, to have a next one is the same as to have no previous one.
  const sides = seen.flatMap(({ it, scope }) => sideOf(it, scope) ?? []).map((it) => `${it}-url`);
  return whileCurrent(withIt, target) ??
    conditionFor(scopes(withIt), scopes(without), [...names, ...sides]) ??
    (withIt.length > without.length ? "" : undefined);
}

function classFor(seen: readonly Seen[], menu: Parameters<typeof whenOf>[2]): string {
  const names = new Set(seen.flatMap(({ it }) => classesOf(it)));
  const byCondition = Map.groupBy(
    names,
    (name) => whenOf(seen, `.${name}`, menu),
  );
  const optional = [...byCondition].filter(([when]) => when)
    .map(([when, some]) => inBlock(when!, ` ${some.join(" ")}`));
  return (byCondition.get("") ?? []).join(" ") + optional.join("");
}

/**
 * An element's attributes in the template, or nothing if it is of no use without one that cannot
 * be explained. `link` is where a link round it leads.
 */
export function attributesFor(
  seen: readonly Seen[],
  context: Context,
  link?: string,
): Map<string, string> | undefined {
  const element = seen[0].it;
  const menu = { link, siteWide: context.siteWide };
  const attributes = new Map<string, string>();
  for (const attribute of new Set(seen.flatMap(({ it }) => [...it.attributes.keys()]))) {
    if (attribute === "class") {
      const names = classFor(seen, menu);
      if (names) attributes.set("class", names);
      continue;
    }
    const values = seen.flatMap(({ it, scope }) => {
      const value = it.attributes.get(attribute);
      return value === undefined ? [] : [{ it: value, scope }];
    });
    const explained = explain(values, { element, attribute }, context);
    if (!explained) {
      if (/^(?:src|content)$/.test(attribute) || attribute === "href" && !seen[0].scope.post) {
        return undefined;
      }
      if (attribute === "alt") attributes.set("alt", "");
      continue;
    }
    const { when, otherwise = "" } = explained;
    // The new site has one archive, where the old one had a page for each year or month.
    const isOfPeriod = attribute === "href" &&
      /^\x03[^#?]*\x01date\([^.]*(?:\.html)?$/.test(explained.text);
    const text = isOfPeriod ? hrefOf(context.known.archiveUrl) : explained.text;
    const has = whenOf(seen, attribute, menu, namesIn(text));
    if (has === undefined) continue;
    if (!has && !when) attributes.set(attribute, text);
    else {
      const whole = written(attribute, text);
      const either = when ? inBlock(when, whole, written(attribute, otherwise)) : whole;
      attributes.set(`?${attribute}`, has && has !== when ? inBlock(has, either) : either);
    }
  }
  // The other sizes were those of one post's picture.
  const source = attributes.get("src") ?? attributes.get("?src");
  if (element.name === "img" && source?.includes("\x01")) {
    for (const name of ["srcset", "sizes", "data-src", "data-srcset"]) {
      attributes.delete(name);
      attributes.delete(`?${name}`);
    }
    for (const name of ["?width", "?height"]) attributes.delete(name);
  }
  return attributes;
}
