import { type Diagnostic, didYouMean, error, quote, warning } from "../base/diagnostics.ts";
import type { Catalogue } from "../expander/catalogue.ts";
import { ROOT_TYPE } from "../loader/categories.ts";
import type { Category, Site, Tag, Template } from "../loader/site.ts";
import { templateRole } from "../loader/template_names.ts";
import { ancestorsOf } from "../base/paths.ts";

const FOR_ONE_TAG = /^(.+?)\.tags\.(.+)$/;

/** Chooses the page and list templates of each category. */
export class TemplateChoice {
  /** The names of the HTML files of `static/` that are pages in their own right. */
  readonly plain = new Set<string>();
  private readonly byRole = {
    page: new Map<string, Template>(),
    list: new Map<string, Template>(),
  };
  private readonly forTags = new Map<Tag | undefined, Map<string, Template>>();
  private readonly byDirectory: Map<string, Category>;

  constructor(site: Site, catalogue: Catalogue, report: Diagnostic[]) {
    this.byDirectory = new Map(site.categories.map((category) => [category.directory, category]));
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

      const [, owner, tagName] = role === "list" && FOR_ONE_TAG.exec(type) || [];
      if (owner && catalogue.has(owner)) {
        const tag = catalogue.tag(tagName);
        this.forTags.set(tag, (this.forTags.get(tag) ?? new Map()).set(owner, template));
      } else {
        report.push(warning(`no category or group is named ${quote(type)}, so it makes no pages`, {
          file,
          hint: didYouMean(type, catalogue.names()) ??
            `put posts in content/${type.replaceAll(".", "/")}/`,
        }));
      }
    }
  }

  /** A category's own, its group's, its nearest ancestor's, or that of `content`. */
  page(category: Category): Template | undefined {
    for (const directory of [category.directory, ...ancestorsOf(category.directory), ""]) {
      const holder = this.byDirectory.get(directory);
      const template = holder && pick(this.byRole.page, holder);
      if (template) return template;
    }
    return undefined;
  }

  /** The template for a category's list, or for its list of one tag. */
  list(category: Category, tag?: Tag): Template | undefined {
    const special = tag && this.forTags.get(tag);
    return (special && pick(special, category)) ?? pick(this.byRole.list, category);
  }
}

function pick(templates: Map<string, Template>, { type, groups }: Category): Template | undefined {
  return [type, ...groups].map((name) => templates.get(name)).find(Boolean);
}
