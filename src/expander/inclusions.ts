import { type Diagnostic, didYouMean, error, quote, warning } from "../base/diagnostics.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { itemName } from "../loader/template_names.ts";
import { HTML, nameOf } from "../base/paths.ts";
import type { Catalogue, Selection } from "./catalogue.ts";
import type { PartialToken, Syntax } from "./directives.ts";
import type { Repeat } from "./tree.ts";

/** Where an inclusion stands. */
export interface Surroundings {
  readonly site: Site;
  readonly catalogue: Catalogue;
  /** The category that the page is made for. */
  readonly category?: Category;
  readonly isList: boolean;
}

/** What an inclusion means. Without a `partial` it gives nothing. */
export type Meaning =
  | { readonly partial: Template; readonly repeat: Repeat }
  | { readonly partial?: undefined; readonly fault?: Diagnostic };

/** The directive syntax of a site. */
export function syntaxOf({ settings, partials }: Site): Syntax {
  return {
    flowTag: settings["flow-tag"],
    pathTag: settings["path-tag"],
    isPartial: (name) => HTML.test(name) || partials.has(name.slice(name.indexOf(":") + 1)),
  };
}

/** The error for a partial that is not there. */
export function missingPartial(file: string, site: Site): Diagnostic {
  if (file.split("/").includes("..") || file.startsWith("/")) {
    return error(`cannot include ${quote(file)}: a partial's name is a path below partials/`);
  }
  const names = [...site.partials.keys()];
  const elsewhere = names.find((name) => nameOf(name) === nameOf(file));
  const inStatic = site.templates.find(({ name }) => name === file);
  return error(`cannot find the partial ${quote(file)}`, {
    hint: elsewhere
      ? `did you mean ${quote(elsewhere)}?`
      : inStatic
      ? `move ${inStatic.path} into partials/`
      : didYouMean(file, names) ?? `create partials/${file}`,
  });
}

/** The files that may serve an item inclusion, best first. */
function candidates(file: string, selection: Selection | undefined): string[] {
  const item = itemName(file);
  if (!item || !selection) return [file];
  const named = (type: string): string => `${item.directory}${type}.${item.rest}`;
  const only = selection.categories.length === 1 ? selection.categories[0] : undefined;
  return [
    ...selection.asMember && item.type ? [named(only!.type)] : [],
    file,
    named(selection.type || only!.type),
    ...only?.groups.map(named) ?? [],
    ...selection.filtered ? [item.directory + item.rest] : [],
  ];
}

function noPosts(type: string, file: string, { site, catalogue }: Surroundings): Meaning {
  if (site.options.excludeContent) return {};
  if (type === "") {
    const hint = `name the category: ${catalogue.names().at(-1) ?? "blog"}:${file}`;
    return { fault: error(`${quote(file)} does not say which posts to show`, { hint }) };
  }
  return {
    fault: warning(`no category or group is named ${quote(type)}, so this shows nothing`, {
      hint: didYouMean(type, catalogue.names()) ?? `put posts in content/${type.split(".")[0]}/`,
    }),
  };
}

/** Works out which partial an inclusion names and how it repeats. */
export function interpret({ name, count }: PartialToken, where: Surroundings): Meaning {
  const { site, catalogue, category } = where;
  const colon = site.partials.has(name) ? -1 : name.indexOf(":");
  const file = name.slice(colon + 1);
  const type = colon < 0 ? itemName(file)?.type : name.slice(0, colon);
  const selection = type === undefined ? undefined : catalogue.select(type, category);
  const found = candidates(file, selection).find((candidate) => site.partials.has(candidate));
  if (!found) {
    // Without its category, nothing says which group's template would have served.
    const rest = type && !selection && itemName(file)?.rest;
    const hasKin = rest && site.partials.keys().some((other) => itemName(other)?.rest === rest);
    const isSlip = didYouMean(file, site.partials.keys()) && !site.options.excludeContent;
    return hasKin && !isSlip ? noPosts(type, file, where) : { fault: missingPartial(file, site) };
  }
  const partial = site.partials.get(found)!();

  if (count === "tags") return { partial, repeat: { by: "tags" } };
  // On a page, a lone item of no type is about the page's own post.
  const isPlain = type === undefined || type === "" && count === undefined && !where.isList;
  if (isPlain && count !== "all") return { partial, repeat: { by: "count", count: count ?? 1 } };
  if (!selection) return noPosts(type ?? "", file, where);
  return { partial, repeat: { by: "items", selection, count: count === "all" ? Infinity : count } };
}
