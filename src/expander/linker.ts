import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, error, locationAt, type SourceLocation } from "../base/diagnostics.ts";
import { MARK, marker } from "../formats/html/markers.ts";
import { LIMITS, MAX_NESTING, overLimit } from "../base/limits.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { templateRole } from "../loader/template_names.ts";
import type { Catalogue } from "./catalogue.ts";
import { parseDirectives, type PartialToken, type Token } from "./directives.ts";
import { interpret, type Surroundings, syntaxOf } from "./inclusions.ts";
import { Names } from "./names.ts";
import {
  type Directive,
  type Inclusion,
  isInline,
  isOnce,
  type Node,
  type Tree,
  type ValueName,
} from "./tree.ts";

/**
 * Linking one file. It yields each partial that it needs and is resumed with that one's tree, so
 * that thousands of levels need no call stack.
 */
type Linking<T> = Generator<Template, T, Tree | undefined>;

interface Frame {
  readonly template: Template;
  readonly linking: Linking<Tree>;
  /** The offset of the piece in hand. */
  at: number;
}

/** Of a longer chain of inclusions, a diagnostic keeps only the two ends. */
const MAX_CHAIN = 40;

/** The state of linking one page's template. */
interface Run {
  readonly where: Surroundings;
  readonly frames: Frame[];
  readonly directives: Directive[];
}

/** Finds the partials and the values of templates, and reports what is wrong with them. */
export class Linker {
  private readonly names: Names;
  private readonly tokens = new Map<Template, Token[]>();

  constructor(
    private readonly site: Site,
    private readonly catalogue: Catalogue,
    private readonly report: Diagnostic[],
  ) {
    this.names = new Names(site);
  }

  /** A file's pieces, parsed once. */
  tokensOf(template: Template): Token[] {
    return getOrInsert(
      this.tokens,
      template,
      () => parseDirectives(template.text, syntaxOf(this.site), template.omitted),
    );
  }

  /** The tree of a file of `static/`, as made for a category or for none. */
  link(root: Template, category?: Category): Tree {
    const { site, catalogue } = this;
    const isList = templateRole(root.name)?.role === "list";
    const run: Run = { where: { site, catalogue, category, isList }, frames: [], directives: [] };
    const { frames } = run;
    const trees = new Map<Template, Tree | "open">();
    const enter = (template: Template): undefined => {
      trees.set(template, "open");
      frames.push({ template, linking: this.linkFile(template, run), at: 0 });
    };
    for (let answer: Tree | undefined = enter(root);;) {
      const { done, value } = frames.at(-1)!.linking.next(answer);
      if (done) {
        trees.set(frames.pop()!.template, answer = value);
        if (frames.length === 0) return value;
        continue;
      }
      const known = trees.get(value);
      if (known === "open") answer = this.tell(run, cycleError(frames, value));
      else if (known) answer = known;
      else if (frames.length <= MAX_NESTING.partials) answer = enter(value);
      else answer = this.tell(run, tooDeep("partials"));
    }
  }

  /** Reports a fault at the piece in hand. */
  private tell({ frames }: Run, fault: Diagnostic | undefined): undefined {
    if (!fault) return;
    const ends = frames.length > MAX_CHAIN
      ? frames.toSpliced(MAX_CHAIN / 2, frames.length - MAX_CHAIN)
      : frames;
    const [place, ...chain] = ends.map(({ template, at }) => locationAt(template, at)).reverse();
    const bare = ({ file, line, column }: SourceLocation): SourceLocation => ({
      file,
      line,
      column,
    });
    this.report.push({ ...fault, ...place, chain: chain.map(bare) });
  }

  private name(written: string, run: Run): ValueName {
    const { name, fault } = this.names.read(written, run.where);
    this.tell(run, fault);
    return name;
  }

  private *inclusion(
    token: PartialToken,
    host: Template,
    run: Run,
  ): Linking<Inclusion | undefined> {
    const meaning = interpret(token, run.where);
    if (!meaning.partial) return this.tell(run, meaning.fault);
    const body = yield meaning.partial;
    const condition = token.condition &&
      { ...this.name(token.condition.name, run), wanted: token.condition.wanted };
    const location = (): SourceLocation => locationAt(host, token.at);
    return body && { kind: "include", location, body, repeat: meaning.repeat, condition };
  }

  private *linkFile(template: Template, run: Run): Linking<Tree> {
    const { directives, frames } = run;
    const frame = frames.at(-1)!;
    const tokens = this.tokensOf(template);
    const last = tokens.at(-1);
    const separator = frames.length > 1 && last?.text.endsWith("\n") ? "\n" : "";
    const nodes: Node[] = [];
    let [flat, size, repeatDepth] = ["", 0, 0];
    for (const token of tokens) {
      frame.at = token.at;
      let directive: Directive | undefined;
      if (token.kind === "include") directive = yield* this.inclusion(token, template, run);
      else if (token.kind === "value") directive = { kind: "value", ...this.name(token.name, run) };
      else if (token.kind === "root") directive = { kind: "root" };

      const literal = token.kind !== "text" ? "" : token.text;
      const text = directive
        ? flatten(directive, directives.push(directive) - 1)
        : literal.slice(0, token === last && separator ? -1 : undefined);
      size += directive?.kind === "include" ? sizeOf(directive) : text.length;
      if (directive?.kind === "include") {
        repeatDepth = Math.max(repeatDepth, directive.body.repeatDepth + +!isOnce(directive));
      }
      const isTooLarge = size > LIMITS.page || flat.length + text.length > 2 * LIMITS.page;
      if (isTooLarge || repeatDepth > MAX_NESTING.repeats) {
        this.tell(run, isTooLarge ? pageTooLarge() : tooDeep("repeats"));
        return {
          template,
          nodes: [],
          flat: "",
          directives,
          separator,
          size: 0,
          repeatDepth: 0,
        };
      }
      flat += text;
      nodes.push({ at: token.at, length: text.length, directive });
    }
    return { template, nodes, flat, directives, separator, size, repeatDepth };
  }
}

/** The error for a page that would be too large. */
export function pageTooLarge(place?: SourceLocation): Diagnostic {
  const hint = "lower the count, or include less";
  return error(`this would take the page ${overLimit("page")}`, { ...place, hint });
}

function tooDeep(what: keyof typeof MAX_NESTING): Diagnostic {
  return error(`${what} nest deeper than the limit of ${MAX_NESTING[what]}`);
}

function cycleError(frames: readonly Frame[], again: Template): Diagnostic {
  const loop = frames.slice(frames.findIndex((frame) => frame.template === again));
  const names = [...loop.map((frame) => frame.template.name), again.name];
  if (names.length > 12) names.splice(6, names.length - 11, "…");
  return error(`partials include each other in a cycle: ${names.join(" -> ")}`);
}

function flatten(directive: Directive, index: number): string {
  if (directive.kind !== "include") return marker(MARK.value, index);
  const { body, repeat } = directive;
  if (isInline(directive)) return body.flat;
  const repeats = repeat.by !== "count" || repeat.count > 1;
  const between = repeats ? marker(MARK.separator, index) + body.separator : "";
  return marker(MARK.open, index) + body.flat + between + marker(MARK.close, index);
}

function sizeOf({ body, repeat }: Inclusion): number {
  const count = repeat.by === "count" ? repeat.count : 1;
  return count * Math.max(1, body.size) + Math.max(0, count - 1) * body.separator.length;
}
