// The third step: each part of a template gets its meaning, and its partials are found.
import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, error, locationAt, type SourceLocation } from "../base/diagnostics.ts";
import { MAX_NESTING } from "../base/limits.ts";
import { HTML } from "../base/paths.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { templateRole } from "../loader/template_names.ts";
import { nestBlocks, type Part } from "./blocks.ts";
import type { Catalogue } from "./catalogue.ts";
import { parseDirectives } from "./directives.ts";
import { pageTooLarge, tooDeep, TreeBuilder } from "./flatten.ts";
import { syntaxOf } from "./inclusions.ts";
import {
  type Enclosure,
  type Linking,
  linkPart,
  type PartLinker,
  type TreeSource,
} from "./meanings.ts";
import { argumentRequest, Definitions, type NameUse, valueName } from "./names.ts";
import { namesIn } from "./outline.ts";
import type { ValueTables } from "./site_values.ts";
import type { Surroundings } from "./sources.ts";
import type { Directive, Tree, ValueName } from "./tree.ts";

/** A body that is being linked. */
interface Level {
  readonly body: TreeSource;
  readonly linking: Linking<Tree>;
  /** The offset of the part in hand. */
  at: number;
}

/** Of a longer chain of inclusions, a diagnostic keeps only the two ends. */
const MAX_CHAIN = 40;

/**
 * A wrapping partial is linked anew for each call. Partials that each call the next twice would
 * double the work at every level, so the total is limited.
 */
const MAX_BODIES = 200_000;

/** A name that nothing was known to define when it was met, and where it stands. */
interface UnknownName {
  readonly subject: ValueName;
  readonly use: NameUse;
  readonly where: Partial<Diagnostic>;
}

/** Links the tree of one page. */
class PageLinker implements PartLinker {
  readonly unknown: UnknownName[] = [];
  private readonly levels: Level[] = [];
  private readonly directives: Directive[] = [];
  private readonly openFiles = new Set<Template>();
  private readonly linkedFiles = new Map<Enclosure, Map<Template, Tree>>();
  private bodies = 0;

  constructor(
    readonly where: Surroundings,
    readonly definitions: Definitions,
    private readonly passed: Set<string>,
    private readonly partsOf: (template: Template) => readonly Part[],
    private readonly diagnostics: Diagnostic[],
  ) {}

  /**
   * Each level yields the bodies that it needs and is resumed with their trees, so that thousands
   * of levels need no call stack.
   */
  link(root: Template, enclosure: Enclosure, isPartial: boolean): Tree {
    const { levels } = this;
    this.start({ template: root, enclosure }, isPartial);
    for (let answer: Tree | undefined;;) {
      const next = levels.at(-1)!.linking.next(answer);
      if (!next.done) {
        answer = this.start(next.value, true);
        continue;
      }
      const { template, parts, enclosure } = levels.pop()!.body;
      if (!parts) {
        this.openFiles.delete(template);
        getOrInsert(this.linkedFiles, enclosure, () => new Map()).set(template, next.value);
      }
      answer = next.value;
      if (levels.length === 0) return answer;
    }
  }

  /** Gives a body's tree if it is known, and else begins to link it, or reports why not. */
  private start(body: TreeSource, isPartial: boolean): Tree | undefined {
    const { template, parts, enclosure } = body;
    const known = parts ? undefined : this.linkedFiles.get(enclosure)?.get(template);
    if (known) return known;
    if (!parts && this.openFiles.has(template)) return this.report(this.cycleError(template));
    if (this.levels.length > MAX_NESTING.partials) return this.report(tooDeep("partials"));
    if (++this.bodies > MAX_BODIES) {
      return this.bodies === MAX_BODIES + 1 ? this.report(pageTooLarge()) : undefined;
    }
    if (!parts) this.openFiles.add(template);
    this.levels.push({ body, linking: this.linkBody(body, isPartial && !parts), at: 0 });
    return undefined;
  }

  private *linkBody(body: TreeSource, isPartialFile: boolean): Linking<Tree> {
    const { template, parts = this.partsOf(template) } = body;
    const level = this.levels.at(-1)!;
    const last = parts.at(-1);
    const hasSeparator = isPartialFile && last?.kind === "text" && last.text.endsWith("\n");
    const tree = new TreeBuilder(template, this.directives, hasSeparator ? "\n" : "");
    for (const part of parts) {
      level.at = part.at;
      const content = part.kind === "text"
        ? part.text.slice(0, part === last && hasSeparator ? -1 : undefined)
        : yield* linkPart(part, body, this);
      if (typeof content === "object") this.reportDataFaults(content);
      const fault = tree.add(part.at, content ?? "");
      if (!fault) continue;
      this.report(fault);
      return new TreeBuilder(template, this.directives).finish();
    }
    return tree.finish();
  }

  /** Where the part in hand stands, and the inclusions that lead there. */
  private here(): SourceLocation & { chain: SourceLocation[] } {
    // Each block adds a level, but the chain should name only one place in each file.
    const files = this.levels.filter((_, index) => !this.levels[index + 1]?.body.parts);
    if (files.length > MAX_CHAIN) files.splice(MAX_CHAIN / 2, files.length - MAX_CHAIN);
    const [location, ...chain] = files.map(({ body, at }) => locationAt(body.template, at))
      .reverse();
    return { ...location, chain: chain.map(({ file, line, column }) => ({ file, line, column })) };
  }

  report(fault: Diagnostic | undefined): undefined {
    if (fault) this.diagnostics.push({ ...this.here(), ...fault });
  }

  name(use: NameUse): ValueName {
    const subject = valueName(use.written, this.where);
    if (!this.definitions.defines(subject, use, this.passed)) {
      this.unknown.push({ subject, use, where: this.here() });
    }
    return subject;
  }

  addArgument(name: string): void {
    this.passed.add(name);
  }

  /** A data file's faults count only once a directive uses it. */
  private reportDataFaults(directive: Directive): void {
    for (const { name } of namesIn(directive)) {
      this.diagnostics.push(...this.where.catalogue.data(name)?.file.diagnostics ?? []);
    }
  }

  private cycleError(again: Template): Diagnostic {
    const files = [...this.openFiles];
    const names = [...files.slice(files.indexOf(again)), again].map((file) => file.name);
    if (names.length > 12) names.splice(6, names.length - 11, "…");
    return error(`partials include each other in a cycle: ${names.join(" -> ")}`);
  }
}

/** Finds the partials and the values of a site's templates, and reports what is wrong with them. */
export class Linker {
  private readonly definitions: Definitions;
  private readonly parsed = new Map<Template, { parts: Part[]; faults: Diagnostic[] }>();
  private readonly unknown: UnknownName[][] = [];
  /** The names of the arguments that the templates' calls pass. */
  private readonly passed = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly catalogue: Catalogue,
    tables: ValueTables,
    private readonly report: Diagnostic[],
  ) {
    this.definitions = new Definitions(site, catalogue, tables);
  }

  /** A file's parts, parsed once. */
  private partsOf(template: Template, report = this.report): Part[] {
    const { parts, faults } = getOrInsert(this.parsed, template, () => {
      const syntax = syntaxOf(this.site);
      const faults: Diagnostic[] = [];
      const parts = nestBlocks(parseDirectives(template.text, syntax, template.omitted), {
        source: template,
        flowTag: syntax.flowTag,
        isKey: (word) => this.definitions.isKey(word),
        report: faults,
      });
      return { parts, faults };
    });
    for (const fault of faults) report.push(fault);
    return parts;
  }

  /** The tree of a file of `static/`, as made for a category, for rows of data or for neither. */
  link(root: Template, category?: Category, rows?: string): Tree {
    const { site, catalogue, definitions, report } = this;
    const role = templateRole(root.name)?.role;
    const canBePaged = role !== "page" && HTML.test(root.name);
    const where: Surroundings = {
      site,
      catalogue,
      category,
      rows,
      isList: role === "list",
      canBePaged,
    };
    const page = new PageLinker(
      where,
      definitions,
      this.passed,
      (file) => this.partsOf(file),
      report,
    );
    this.unknown.push(page.unknown);
    return page.link(root, { seesLocals: !!rows }, false);
  }

  /**
   * The tree of a partial that a post calls. A name in it that nothing defines may be an argument
   * of some post's call, so its warning is withdrawn if any page turns out to pass that.
   */
  linkCalled(partial: Template, category: Category, report: Diagnostic[]): Tree {
    const { site, catalogue, definitions } = this;
    const where: Surroundings = { site, catalogue, category, isList: false };
    // With a copy, the result does not depend on which other partials have been linked.
    const passed = new Set(this.passed);
    const page = new PageLinker(
      where,
      definitions,
      passed,
      (it) => this.partsOf(it, report),
      report,
    );
    const tree = page.link(partial, { seesLocals: true }, true);
    // A partial that tests a plain name takes it for an argument that calls may leave out.
    const optional = new Set(
      page.unknown.filter(({ use }) => !use.isShown && !use.fault && !use.written.includes("."))
        .map(({ subject }) => subject.name),
    );
    for (const unknown of page.unknown) {
      const [argument] = unknown.subject.name.split(".", 1);
      if (optional.has(argument)) continue;
      for (const fault of this.faultsOf(unknown, passed)) {
        report.push({ ...fault, severity: "warning", unlessRequested: argumentRequest(argument) });
      }
    }
    return tree;
  }

  /** Reports the names that nothing defines. It must wait until every call has been linked. */
  reportUnknownNames(): void {
    for (const unknown of this.unknown.splice(0).flat()) {
      this.report.push(...this.faultsOf(unknown, this.passed));
    }
  }

  private faultsOf(
    { subject, use, where }: UnknownName,
    passed: ReadonlySet<string>,
  ): Diagnostic[] {
    if (this.definitions.defines(subject, use, passed)) return [];
    const fault = use.fault?.() ?? this.definitions.faultOf(subject, use.written, passed);
    // The file may have been skipped, which its listing explains.
    const skipped = subject.name.startsWith("data.") ? this.site.data.diagnostics : [];
    return [...skipped, { ...fault, ...where }];
  }
}
