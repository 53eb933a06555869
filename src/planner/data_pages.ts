// `data.people.page.html` and `data.people.list.html`: pages and lists made from rows of data.
import { type Diagnostic, error, locationAt, type SourceLocation } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import { type Row, rowsDirectory } from "../expander/data_rows.ts";
import { textOf } from "../expander/item.ts";
import { pageRoute } from "../links/routes.ts";
import { numberedRoute } from "../loader/lists.ts";
import { readText } from "../loader/read.ts";
import type { Category, DataFile, Site, Template } from "../loader/site.ts";
import { standInCategory } from "./list_pages.ts";
import type { PagePlan } from "./page_output.ts";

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

/** Plans a page for each of a file's rows. */
export function rowPages(
  rows: readonly Row[],
  file: DataFile,
  site: Site,
  report: Diagnostic[],
): PagePlan[] {
  const faults = faultsOf(rows, file.path, site);
  for (const fault of faults) report.push(fault);
  return (faults.length > 0 ? [] : rows).map((row) => {
    const former = row.formerName === undefined ? undefined : pageRoute(site, row.formerName);
    return {
      route: { ...pageRoute(site, row.pageName!), former },
      data: { row, sources: file.sources },
    };
  });
}

/** The category that stands for some rows, so that they can have a list. */
export function categoryOfRows(
  name: string,
  file: DataFile,
  template: Template,
  site: Site,
): Category {
  const { templates, settings: { urls }, language } = site;
  const place = { directory: rowsDirectory(name), pagePattern: site.categories[0]?.pagePattern };
  const index = `${place.directory}/index.html`;
  const startsAtIndex = (urls !== "files" || place.pagePattern) &&
    !templates.some((it) => it.name === index);
  const first = startsAtIndex ? pageRoute(site, index) : numberedRoute(place, 1, urls, language);
  return standInCategory(
    { type: name, source: file.path, info: {} },
    { ...place, template, first },
    site,
  );
}
