import { type Diagnostic, error, quote, warning } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import type { Catalogue } from "../expander/catalogue.ts";
import { hintForType } from "../expander/inclusions.ts";
import { ALL, ROOT_TYPE } from "../loader/categories.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { templateRole } from "../loader/template_names.ts";

/** Whether a list template serves only tags, as `blog.tags.soup.list.html` does. */
function isForTags(type: string, site: Site, catalogue: Catalogue): boolean {
  return site.tagFields.values().some((field) => {
    const at = `${type}.`.indexOf(`.${field}.`);
    return at > 0 && catalogue.has(type.slice(0, at));
  });
}

/** Checks the names of the templates, and chooses each category's page template. */
export class TemplateChoice {
  /** The names of the HTML files of `static/` that are pages in their own right. */
  readonly plain = new Set<string>();
  private readonly byRole = {
    page: new Map<string, Template>(),
    list: new Map<string, Template>(),
  };

  constructor(site: Site, catalogue: Catalogue, report: Diagnostic[]) {
    for (const template of site.templates) {
      const { type, role } = templateRole(template.name) ?? {};
      if (!type || !role) {
        this.plain.add(template.name);
        continue;
      }
      const file = template.path;
      const twin = this.byRole[role].get(type);
      if (twin) {
        report.push(error(`${twin.path} is the ${role} template for ${type} too`, { file }));
      }
      this.byRole[role].set(type, template);
      if (catalogue.has(type) || type === ROOT_TYPE || site.options.excludeContent) continue;
      if (catalogue.data(caseFold(type))) continue;
      if (role === "list" && isForTags(type, site, catalogue)) continue;
      report.push(warning(`no category or group is named ${quote(type)}, so it makes no pages`, {
        file,
        hint: hintForType(type, site, catalogue),
      }));
    }
  }

  /** A category's own, its group's, its nearest ancestor's, that of `all`, or that of `content`. */
  page(category: Category): Template | undefined {
    const { type, groups, parent, isInAll } = category;
    const names = isInAll && !parent!.parent ? [type, ...groups, ALL] : [type, ...groups];
    const own = names.map((name) => this.byRole.page.get(name)).find(Boolean);
    return own ?? (parent && this.page(parent));
  }
}
