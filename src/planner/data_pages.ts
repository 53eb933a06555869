// `data.people.page.html` and `data.people.list.html`: pages and lists made from rows of data.
import { type Diagnostic, error, locationAt, type SourceLocation } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import { type Row, rowsDirectory, rowsOf } from "../expander/data_rows.ts";
import { textOf } from "../expander/item.ts";
import type { ValueName } from "../expander/tree.ts";
import { pageRoute } from "../links/routes.ts";
import { readText } from "../loader/read.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { pageDependencies } from "./dependencies.ts";
import type { Layout } from "./layout.ts";
import type { PagePlan } from "./page_plan.ts";

/** Where each row starts. The parsers keep no positions, so its texts are looked for again. */
function locateRows(rows: readonly Row[], path: string, site: Site): SourceLocation[] {
  const source = readText(site.root, path);
  let from = 0;
  return rows.map(({ values = {} }) => {
    const offsets = Object.values(values).filter((value) =>
      typeof value === "string" && value !== ""
    )
      .map((value) => source.text.indexOf(textOf(value), from)).filter((offset) => offset >= 0);
    if (offsets.length === 0) return { file: path };
    from = offsets[0] + 1;
    return locationAt(source, offsets[0]);
  });
}

function faultsOf(rows: readonly Row[], path: string, site: Site): Diagnostic[] {
  const firstWith = new Map<string, number>();
  const faults = rows.flatMap(({ pageName }, index) => {
    const twin = pageName && firstWith.get(caseFold(pageName));
    if (pageName && twin === undefined) firstWith.set(caseFold(pageName), index);
    return pageName && twin === undefined ? [] : [{ index, pageName, twin }];
  });
  const locations = faults.length > 0 ? locateRows(rows, path, site) : [];
  return faults.map(({ index, pageName, twin }) =>
    error(
      pageName
        ? `this row and another would both have the page ${pageName}`
        : "this row has no slug, title or name to name its page by",
      {
        ...locations[index],
        related: typeof twin === "number"
          ? { ...locations[twin], note: "the other row" }
          : undefined,
        hint: "give it a slug of its own",
      },
    )
  );
}

/** Plans a page for each row that a name such as `data.people` leads to. */
export function rowPages(
  subject: ValueName,
  layout: Layout,
  site: Site,
  report: Diagnostic[],
): PagePlan[] {
  const { file } = subject.data!;
  const rows = rowsOf(subject, site);
  const faults = faultsOf(rows, file.path, site);
  for (const fault of faults) report.push(fault);
  const dependsOn = pageDependencies(layout.reads, site);
  return (faults.length > 0 ? [] : rows).map((row) => {
    const route = pageRoute(site, row.pageName!);
    return {
      route: row.formerName ? { ...route, former: pageRoute(site, row.formerName) } : route,
      page: { path: route.output, row },
      title: textOf(row.values!.title || row.values!.name || ""),
      sources: () => [...new Set([...file.sources, ...layout.files])],
      cacheKey: JSON.stringify(row.values),
      dependsOn,
      sitemap: {},
    };
  });
}

/** Lists of rows are placed and numbered as a category's are, so the rows get one to stand for them. */
export function categoryOfRows(
  { name, data }: ValueName,
  template: Template,
  site: Site,
): Category {
  const directory = rowsDirectory(name);
  const isIndexTaken = site.templates.some((other) => other.name === `${directory}/index.html`);
  const startsAtIndex = site.settings.urls !== "files" && !isIndexTaken;
  return {
    directory,
    source: data!.file.path,
    type: name,
    groups: [],
    language: site.language,
    info: {},
    isHeld: false,
    posts: [],
    unlisted: [],
    byTag: new Map(),
    lists: new Map([[undefined, { directory, template, startsAtIndex }]]),
    cacheKey: name,
  };
}
