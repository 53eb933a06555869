import { getOrInsert, once } from "../base/collections.ts";
import { type Diagnostic, didYouMean, isError, quote, warning } from "../base/diagnostics.ts";
import { caseFold, directoryOf } from "../base/paths.ts";
import { metaTagExample } from "../base/settings.ts";
import { ALL, ROOT_TYPE } from "../loader/categories.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Category, DataFile, Post, Site } from "../loader/site.ts";
import { builtInNames, HEAD_VALUES, ITEM_NAMES, LOCAL_NAMES, OPTIONAL_KEYS } from "./built_ins.ts";
import type { Catalogue } from "./catalogue.ts";
import { hintForType, missingPartial } from "./inclusions.ts";
import { isList, isMap, type Value } from "./item.ts";
import { categoryId, SECTIONS_OF_NAMED } from "./lookups.ts";
import { keysOf } from "./own_names.ts";
import { hasYielded, type ValueTables } from "./site_values.ts";
import type { Surroundings } from "./sources.ts";
import type { Tally, ValueName } from "./tree.ts";

const TALLY = /^(.+)\.(total|available|extra)(-attr)?$/;
const FILE_NAME = /\/|\.(?:svg|css|js|json|txt|md|xml)$/i;

function tallyOf(name: string, { catalogue, category }: Surroundings): Tally | undefined {
  const [, type, word, attribute] = TALLY.exec(name) ?? [];
  if (!type) return undefined;
  const what = { of: word === "extra" ? word : "total", asAttribute: !!attribute } as const;
  const selection = catalogue.select(type, category);
  if (selection) {
    return selection.tagIndex === undefined ? { members: selection, ...what } : undefined;
  }
  const data = catalogue.data(caseFold(type));
  if (!data || pathsIn(data.file).has(caseFold(name).slice(data.file.name.length + 1))) {
    return undefined;
  }
  return { members: caseFold(type), ...what };
}

/** What a name means. */
export function valueName(written: string, where: Surroundings): ValueName {
  const name = caseFold(written);
  const tally = tallyOf(written, where);
  const isData = !!where.catalogue.data(name);
  const parent = isData ? undefined : parentOfSections(written, where);
  const ofCategory = parent && `${SECTIONS_OF_NAMED} ${categoryId(parent)}`;
  return { name, tally, isData, ofCategory };
}

/** The category that `docs.sections` names. Front matter with a nested key of that name wins. */
function parentOfSections(
  written: string,
  { site, catalogue, category }: Surroundings,
): Category | undefined {
  const type = /^(.+)\.sections$/i.exec(written)?.[1];
  const selection = type && catalogue.select(type === ALL ? ROOT_TYPE : type, category);
  if (!selection || keysOf(site).has(caseFold(written))) return undefined;
  return catalogue.categoriesOf(selection)[0];
}

/** The warning for a loop over the sections of a category whose folders are not categories. */
export function sectionsOfNested(written: string, where: Surroundings): Diagnostic | undefined {
  const parent = parentOfSections(written, where);
  if (!parent || where.site.categories.some((it) => it.parent === parent)) return undefined;
  const isInFolder = ({ document, isBundled }: Post): boolean =>
    !isBundled && directoryOf(document.source).startsWith(`${parent.source}/`);
  if (!parent.posts.some(isInFolder)) return undefined;
  return warning(`${quote(written)} is empty, since "nested" makes its folders one category`, {
    hint: `write "nested: false" in ${parent.source}/_index.md`,
  });
}

/** Adds the dotted name of everything inside a value. */
function addPaths(value: Value, prefix: string, paths: Set<string>): Set<string> {
  if (isList(value)) { for (const entry of value) addPaths(entry, prefix, paths); }
  if (!isMap(value)) return paths;
  for (const [name, inner] of Object.entries(value)) {
    paths.add(prefix + name);
    addPaths(inner, `${prefix}${name}.`, paths);
  }
  return paths;
}

const dataPaths = new WeakMap<DataFile, Set<string>>();

function pathsIn(file: DataFile): Set<string> {
  return getOrInsert(dataPaths, file, () => addPaths(file.value, "", new Set()));
}

/** `a.b.c`, `b.c` and `c`: inside a loop or a call, a nested name loses its start. */
function tailsOf(name: string): string[] {
  const parts = name.split(".");
  return parts.map((_, index) => parts.slice(index).join("."));
}

/** How a template uses a name. */
export interface NameUse {
  /** As written. */
  readonly written: string;
  /** It is printed. Any other use, such as a condition or a loop, can take a whole map too. */
  readonly isShown: boolean;
  /** It stands in an `each`, a call or a page made from data, which bring names of their own. */
  readonly seesLocals: boolean;
  /** What to say if nothing defines it, where that is not the usual. */
  readonly fault?: () => Diagnostic;
}

/**
 * What a page requests when a post on it passes an argument, so that the name counts as defined.
 */
export function argumentRequest(name: string): string {
  return `argument ${name.split(".", 1)[0]}`;
}

/** Knows which names are defined anywhere, and what to say of one that is not. */
export class Definitions {
  private readonly builtIn: ReadonlySet<string>;
  private readonly faults = new Map<string, Diagnostic>();

  /** The names that the project and its posts define. */
  private readonly fields = once(() => {
    const ofSite = [...this.site.values.keys(), "language", "language-name", "direction"];
    return new Set([...keysOf(this.site), ...ofSite.map((name) => `site.${name}`)]);
  });

  /**
   * The names of maps and of lists of maps. Front matter is stored flat, so `author` is found only
   * as the start of `author.name`.
   */
  private readonly containers = once(() =>
    new Set(
      [...this.fields()].flatMap((name) =>
        Array.from(name.matchAll(/\./g), (dot) => name.slice(0, dot.index))
      ),
    )
  );

  private readonly rowNames = once(() => {
    const inData = [...this.site.data.files.values()].flatMap((file) => [...pathsIn(file)]);
    return new Set([...this.fields(), ...inData].flatMap(tailsOf));
  });

  constructor(
    private readonly site: Site,
    private readonly catalogue: Catalogue,
    private readonly tables: ValueTables,
  ) {
    this.builtIn = builtInNames(tables);
  }

  /** Whether some post or the project has a key. Under `-E`, any might. */
  isKey(name: string): boolean {
    return !!this.site.options.excludeContent || this.fields().has(name);
  }

  /** Whether a post has a name only once its page is being made, and not from its front matter. */
  isLate(name: string): boolean {
    const isLookedUp = Object.values(this.tables).some((table) => Object.hasOwn(table, name));
    if (isLookedUp) return !hasYielded(name, this.site);
    return this.builtIn.has(name) && !HEAD_VALUES.has(name);
  }

  /** Whether a name has a meaning, given the names of the arguments that calls pass. */
  defines(
    { name, tally, ofCategory }: ValueName,
    use: NameUse,
    passed: ReadonlySet<string>,
  ): boolean {
    const { isShown, seesLocals } = use;
    const data = this.catalogue.data(name);
    if (
      tally || ofCategory || this.builtIn.has(name) || LOCAL_NAMES.has(name) ||
      OPTIONAL_KEYS.has(name) || this.site.tagFields.has(name) ||
      this.isKey(name)
    ) return true;
    if (data) {
      return data.path === "" || data.file.diagnostics.some(isError) ||
        pathsIn(data.file).has(data.path);
    }
    if (!isShown && this.containers().has(name)) return true;
    if (name.startsWith("page.")) {
      const own = name.slice("page.".length);
      return this.defines({ name: own }, use, passed);
    }
    if (passed.has(name.split(".", 1)[0]) || passed.has(name)) return true;
    return seesLocals && (ITEM_NAMES.has(name) || this.rowNames().has(name));
  }

  /** What to say of a name that nothing defines. */
  faultOf(subject: ValueName, written: string, passed: ReadonlySet<string>): Diagnostic {
    // Looking for a close name is slow, and each category's templates meet the same names again.
    return getOrInsert(this.faults, written, () => {
      if (FILE_NAME.test(written) && !written.startsWith("data.")) {
        return missingPartial(written, this.site);
      }
      const message = `nothing defines ${quote(written)}, so it is empty`;
      return warning(message, { hint: this.hintFor(subject, written, passed) });
    });
  }

  private hintFor({ name }: ValueName, written: string, passed: ReadonlySet<string>): string {
    const { site: { partials, settings, data: { files } }, catalogue } = this;
    const data = catalogue.data(name);
    if (data) {
      const names = Array.from(pathsIn(data.file), (path) => `${data.file.name}.${path}`);
      return didYouMean(written, names) ?? `add ${data.path} to ${data.file.path}`;
    }
    if (written.startsWith("data.")) {
      return hintForType(written.split(".", 2).join("."), this.site, catalogue);
    }
    const define = `add "${written}: …" to a post`;
    if (partials.has(`${written}.html`)) return `did you mean "${written}.html"? If not, ${define}`;
    if (written === "not") return 'write "unless" in place of "if not"';
    const close = didYouMean(written, [
      ...this.builtIn,
      ...LOCAL_NAMES,
      ...this.fields(),
      ...passed,
      ...files.size > 0 ? this.rowNames() : [],
      ...catalogue.names().flatMap((type) => [`${type}.total`, `${type}.extra`]),
      ...partials.keys(),
    ]);
    if (close) return close;
    if (written === "content") return 'did you mean "body"?';
    return written.startsWith("site.")
      ? `add ${metaTagExample(settings, written.slice("site.".length), "…")} to ${PROJECT_FILE}`
      : `${define}, or write \\${settings["flow-tag"]} to show the tag itself`;
  }
}
