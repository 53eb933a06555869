import { type Diagnostic, didYouMean, error, quote, warning } from "../base/diagnostics.ts";
import { ALL } from "../loader/categories.ts";
import type { Site, Template } from "../loader/site.ts";
import { itemName } from "../loader/template_names.ts";
import { caseFold, HTML, nameOf } from "../base/paths.ts";
import { type Catalogue, isFiltered } from "./catalogue.ts";
import type { PartialToken, Syntax } from "./directives.ts";
import { namedSource, type Surroundings } from "./sources.ts";
import type { Loop, LoopSource } from "./tree.ts";

/** What an inclusion means. Without a `partial` it gives nothing. */
export type Meaning =
  | { readonly partial: Template; readonly times?: number; readonly loop?: Loop }
  | { readonly partial?: undefined; readonly fault?: Diagnostic };

const EACH_TAG: Loop = {
  source: { kind: "list", subject: { name: "tags" } },
  count: Infinity,
  isInclusion: true,
};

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
function candidates(file: string, source: LoopSource | undefined, catalogue: Catalogue): string[] {
  const item = itemName(file);
  if (!item || !source) return [file];
  const named = (type: string): string => `${item.directory}${type}.${item.rest}`;
  if (source.kind !== "posts") {
    return source.kind === "list" ? [file, named(source.subject.name)] : [file];
  }
  const { selection } = source;
  const categories = catalogue.categoriesOf(selection);
  const only = categories.length === 1 ? categories[0] : undefined;
  return [
    ...selection.asMember && item.type ? [named(only!.type)] : [],
    file,
    named(selection.type || only!.type),
    ...only?.groups.map(named) ?? [],
    ...isFiltered(selection) ? [item.directory + item.rest] : [],
  ];
}

/** What to do about a type that names no category, no group and no data. */
export function hintForType(type: string, site: Site, catalogue: Catalogue): string {
  const path = type.replaceAll(".", "/");
  return didYouMean(type, [...catalogue.names(), ...site.data.names]) ??
    (type.startsWith("data.")
      ? `create ${path}.yaml, .json, .toml or .csv`
      : `put posts in content/${path}/`);
}

/** The loops that tino gives, each with the words that other generators use for it. */
const BUILT_IN_LOOPS: Readonly<Record<string, readonly string[]>> = {
  "images": ["photos", "pictures", "gallery"],
  "files": ["attachments", "resources", "downloads"],
  "backlinks": ["mentions", "linked-from", "inbound"],
  "breadcrumbs": ["crumbs", "ancestors", "parents"],
  "sections": ["children", "subsections", "subcategories", "categories", "folders"],
  "translations": ["languages"],
  "page-numbers": [],
  "tags": [],
  "years": [],
  "items": ["pages", "entries"],
};

/** The hint for a loop whose last word is close to that of a built-in one. */
function hintForLoop(name: string, { catalogue }: Surroundings): string | undefined {
  const dot = name.lastIndexOf(".");
  const [type, word] = [name.slice(0, Math.max(0, dot)), caseFold(name.slice(dot + 1))];
  const names = Object.keys(BUILT_IN_LOOPS);
  const meant = names.find((it) =>
    it === word || BUILT_IN_LOOPS[it].includes(word) || didYouMean(word, [it])
  );
  if (!meant) return undefined;
  if (meant === "items") {
    return '"each items" works in a list template, and in a loop over tags, years or sections';
  }
  if (!["sections", "tags", "years"].includes(meant)) return `did you mean "${meant}"?`;
  if (type === "") return `did you mean "${meant === "tags" ? "" : `${ALL}.`}${meant}"?`;
  if (catalogue.has(type)) return `did you mean "${type}.${meant}"?`;
  return didYouMean(name, catalogue.names().map((it) => `${it}.${meant}`)) ??
    `put posts in content/${type.replaceAll(".", "/")}/`;
}

/** The warning for a loop over a name that stands for nothing. */
export function noPosts(type: string, where: Surroundings): Diagnostic {
  const { site, catalogue } = where;
  const hint = didYouMean(type, catalogue.names()) ?? hintForLoop(type, where) ??
    hintForType(type, site, catalogue);
  return warning(`no category or group is named ${quote(type)}, so this shows nothing`, { hint });
}

function noSource(type: string, file: string, where: Surroundings): Meaning {
  if (where.site.options.excludeContent) return {};
  if (type !== "") return { fault: noPosts(type, where) };
  const hint = `name the category: ${where.catalogue.names().at(-1) ?? "blog"}:${file}`;
  return { fault: error(`${quote(file)} does not say which posts to show`, { hint }) };
}

/** Works out which partial an inclusion names and how it repeats. */
export function interpret({ name, count }: PartialToken, where: Surroundings): Meaning {
  const { site } = where;
  const colon = site.partials.has(name) ? -1 : name.indexOf(":");
  const file = name.slice(colon + 1);
  const type = colon < 0 ? itemName(file)?.type : name.slice(0, colon);
  const source = type === undefined ? undefined : namedSource(type, where);
  const found = candidates(file, source, where.catalogue).find((candidate) =>
    site.partials.has(candidate)
  );
  if (!found) {
    // If the category is missing, a group's item template may have been meant, and then the fault
    // to report is the category and not the partial.
    const rest = type && !source && itemName(file)?.rest;
    const hasOtherTypes = rest &&
      site.partials.keys().some((other) => itemName(other)?.rest === rest);
    const isTypo = didYouMean(file, site.partials.keys()) && !site.options.excludeContent;
    return hasOtherTypes && !isTypo
      ? noSource(type, file, where)
      : { fault: missingPartial(file, site) };
  }
  const partial = site.partials.get(found)!();

  if (count === "tags") return { partial, loop: EACH_TAG };
  // On a post's page, an item template with no type and no count shows that post.
  const isPlain = type === undefined || type === "" && count === undefined && !where.isList;
  if (isPlain && count !== "all") return { partial, times: count };
  if (!source) return noSource(type ?? "", file, where);
  return {
    partial,
    loop: { source, count: count === "all" ? Infinity : count, isInclusion: true },
  };
}
