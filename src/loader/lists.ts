// Which lists each category has. Links to tags depend on that, so it is known before any page is.
import { caseFold, joinPath, tagDirectory } from "../base/paths.ts";
import type { Settings } from "../base/settings.ts";
import type { Category, Tag, Template } from "./site.ts";
import { templateRole } from "./template_names.ts";

/**
 * The category whose list a link to a tag leads to: this one, or the nearest above that has one.
 */
export function listerOf(category: Category, tag: Tag): Category | undefined {
  let lister: Category | undefined = category;
  while (lister && !lister.lists.has(tag)) lister = lister.parent;
  return lister;
}

/** The directory, in its category's, that holds the lists of a tag's field. */
export function fieldDirectory({ field }: Tag, settings: Settings): string {
  return field === "tags" ? settings["tags-dir"] : tagDirectory(field);
}

/** The names of the pages of `static/` that take the place of a category's list of all posts. */
export function overridesOf({ directory, type }: Category): string[] {
  return [`${directory}.html`, `${type}.html`];
}

/** The ways to spell a tag in a template's name, which cannot hold every character. */
function spellingsOf({ name, directory }: Tag): string[] {
  return [name, name.replaceAll(" ", "-"), directory];
}

/** Fills in the `lists` of categories. `isTaken` says whether another page or file has a name. */
export function assignLists(
  categories: readonly Category[],
  templates: readonly Template[],
  settings: Settings,
  isTaken: (name: string) => boolean,
): void {
  const names = new Set(templates.map((template) => template.name));
  const byType = new Map<string, Template>();
  for (const template of templates) {
    const role = templateRole(template.name);
    if (role?.role === "list") byType.set(role.type, template);
  }
  const byFoldedType = new Map(Array.from(byType, ([type, it]) => [caseFold(type), it]));

  for (const category of categories) {
    const add = (tag: Tag | undefined, directory: string, template: Template | undefined): void => {
      if (!template) return;
      const startsAtIndex = settings.urls !== "files" &&
        !isTaken(joinPath(directory, "index.html"));
      category.lists.set(tag, { directory, template, startsAtIndex });
    };
    const owners = [category.type, ...category.groups];
    const general = owners.values().map((owner) => byType.get(owner)).find(Boolean);
    const isOverridden = overridesOf(category).some((name) => names.has(name));
    const isHidden = category.isHeld && category.posts.length === 0;
    if (!isOverridden && !isHidden) add(undefined, category.directory, general);

    // `blog.tags.soup.list.html` serves just one tag.
    const types = [...byType.keys()];
    const withSpecials = owners.filter((owner) => types.some((it) => it.startsWith(`${owner}.`)));
    for (const tag of [...category.byTag.keys(), ...category.byOtherTag?.keys() ?? []]) {
      const special = withSpecials
        .flatMap((owner) => spellingsOf(tag).map((name) => `${owner}.${tag.field}.${name}`))
        .map((type) => byFoldedType.get(caseFold(type))).find(Boolean);
      const below = `${fieldDirectory(tag, settings)}/${tag.directory}`;
      add(tag, joinPath(category.directory, below), special ?? general);
    }
  }
}
