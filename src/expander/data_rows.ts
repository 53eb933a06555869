// The rows of a list in a data file, and the pages that a template makes of them.
import { getOrInsert, getOwn } from "../base/collections.ts";
import { joinPath, portableName, toNfc } from "../base/paths.ts";
import { decodeLeniently } from "../base/urls.ts";
import { pageRoute, pageUrl } from "../links/routes.ts";
import type { Site } from "../loader/site.ts";
import { templateRole } from "../loader/template_names.ts";
import type { DataPlace } from "./catalogue.ts";
import { type Item, itemsIn, textOf, url, valueAt } from "./item.ts";

/** A row of data. If it has a page, `pageName` is that page's path before any URL style. */
export interface Row extends Item {
  readonly pageName?: string;
  /** The same with the percent escapes of its slug left in, if it has any. */
  readonly formerName?: string;
}

const known = new WeakMap<Site, Map<string, Row[]>>();

/** Where the pages and lists of `data.people` go: `people`. */
export function rowsDirectory(name: string): string {
  return name.split(".").slice(1).map(portableName).join("/");
}

/**
 * The name of a row's page: its `slug`, else its `title` or `name` in lower case with hyphens.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(slugOf({ values: { name: "Zoë O'Neill, Jr." } }), "zoë-oneill-jr");
 * ```
 */
export function slugOf({ values = {} }: Item): string {
  const text = (name: string): string => toNfc(textOf(getOwn(values, name) ?? "")).trim();
  const given = text("slug").replace(/^[./]+|\/+$/g, "").replaceAll("/", "-");
  const words = (text("title") || text("name")).toLowerCase().replace(/['’]/g, "");
  return given || (words.match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-") ?? "");
}

function withPage(row: Item, directory: string, site: Site): Row {
  const slug = slugOf(row);
  if (!slug) return row;
  const pageName = joinPath(
    directory,
    portableName(`${decodeLeniently(slug).replace(/^\.+/, "")}.html`),
  );
  const formerName = slug.includes("%")
    ? joinPath(directory, portableName(`${slug}.html`))
    : undefined;
  const href = url(pageUrl(site, { path: pageRoute(site, pageName).output }));
  const own = getOwn(row.values!, "href");
  return { ...row, pageName, formerName, values: { ...row.values, href: own || href } };
}

/** The rows that a name such as `data.people` leads to. Those with a page have its `href`. */
export function rowsOf(name: string, { file, path }: DataPlace, site: Site): Row[] {
  const byName = getOrInsert(known, site, () => new Map());
  return getOrInsert(byName, name, () => {
    const rows = itemsIn(valueAt(file.value, path) ?? "", (_, written) => {
      return { file: file.path, written };
    }).map((row) => ({ ...row, isData: true }));
    const hasPages = site.templates.some((template) => {
      const { type, role } = templateRole(template.name) ?? {};
      return role === "page" && type?.toLowerCase() === name;
    });
    return hasPages ? rows.map((row) => withPage(row, rowsDirectory(name), site)) : rows;
  });
}
