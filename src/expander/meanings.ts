// What each kind of part means. The linker drives these, and links the bodies that they ask for.
import {
  type Diagnostic,
  didYouMean,
  error,
  locationAt,
  quote,
  type SourceLocation,
  warning,
} from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import type { Argument } from "../formats/call.ts";
import { doubtAboutDates } from "../loader/order.ts";
import type { Template } from "../loader/site.ts";
import type { BlockSyntax, Part } from "./blocks.ts";
import { rowsOf } from "./data_rows.ts";
import type {
  EachToken,
  PartialToken,
  TextToken,
  ValueToken,
  WrittenCondition,
} from "./directives.ts";
import { interpret, noPosts } from "./inclusions.ts";
import { textOf, valueAt } from "./item.ts";
import { type Definitions, type NameUse, sectionsOfNested } from "./names.ts";
import { OPTION_NAMES, optionProblem } from "./option_names.ts";
import { alwaysPlacesInner } from "./outline.ts";
import { hasYielded } from "./site_values.ts";
import { eachSource, type Surroundings } from "./sources.ts";
import {
  type Block,
  type CallArgument,
  type Condition,
  type Directive,
  type Groups,
  type Loop,
  selectionOf,
  type Tree,
  type ValueName,
} from "./tree.ts";

/** What the blocks and calls around a part add to its meaning. */
export interface Enclosure {
  /** What the nearest call wraps. */
  readonly inner?: Tree;
  /**
   * The nearest loop whose items have `items` of their own. Those of tags and years are looked up,
   * while sections and the runs of `by` hold them among their values.
   */
  readonly groups?: Groups | "in values";
  readonly seesLocals: boolean;
}

/** Something to link: the parts of a block, or without them a whole file. */
export interface TreeSource {
  readonly template: Template;
  readonly parts?: readonly Part[];
  readonly enclosure: Enclosure;
}

/** Work that yields each body that it needs, and is resumed with its tree unless that failed. */
export type Linking<Result> = Generator<TreeSource, Result, Tree | undefined>;

/** What the linker offers for the part that is being linked. */
export interface PartLinker {
  readonly where: Surroundings;
  readonly definitions: Definitions;
  report(fault: Diagnostic | undefined): undefined;
  name(use: NameUse): ValueName;
  /** Notes that a call passes an argument, which defines that name. */
  addArgument(name: string): void;
}

/** The enclosure in most loops and calls. It is one object, so that their partials link once. */
const WITH_LOCALS: Enclosure = { seesLocals: true };

/**
 * After a condition, more that plainly belongs to it: a joiner, or a comparison that was not read.
 */
const MORE_CONDITION = new RegExp(
  String
    .raw`[ \t]+(and|or|&&|\|\||[<>]=?)[ \t]+[\w.-]+(?:[ \t]*[!<>]?=.*|[ \t]+[<>][ \t].*)?[ \t]*\n` +
    String.raw`|[ \t]+(and|or)[ \t]+[\w.-]+[ \t]*(?:!?=|[<>]=?[ \t])`,
  "y",
);
/** After `where`, a sign or a word that an author would take for one. */
const UNREAD_WHERE =
  /[ \t]*((?:[<>]=?(?=[ \t\d(])|[!=~^$*]=+|=[>~]?|~|<>)(?![=>])|(?<=[ \t])(?:contains|includes|has|in|is|not|like|matches|where)(?=[ \t]))/y;
/** Words that run to the end of a line, with no markup and no directive among them. */
const LOOSE_WORDS = /[ \t]+([\p{L}\p{N}][^<>\n]*)\n/uy;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.slice(1).find(Boolean);
}

/** What to say of text after an opener that was meant as part of it, but would only be shown. */
function unreadRest(opener: BlockSyntax["opener"], { text }: Template): Diagnostic | undefined {
  const end = opener.at + opener.text.length;
  const hasWhere = opener.kind === "each" && opener.where !== undefined;
  const sign = hasWhere && matchAt(UNREAD_WHERE, text, end);
  if (sign) {
    return error(`cannot read this condition from ${quote(sign)} on`, {
      hint:
        "= and != take a word or a quoted text, and <, <=, > and >= take a number, a date or today. " +
        "Each takes a value in brackets: (page.author)",
    });
  }
  const joiner = matchAt(MORE_CONDITION, text, end);
  if (joiner && /[<>]/.test(joiner)) {
    return warning(
      `${quote(joiner)} needs a number, a date or today after it, so this is shown as text`,
      {
        hint: "to compare with a value, put its name in brackets",
      },
    );
  }
  if (joiner) {
    return warning(`a condition cannot have ${quote(joiner)}, so that is shown as text`, {
      hint: 'put one "if" inside another, or follow it with "else if"',
    });
  }
  const words = hasWhere && matchAt(LOOSE_WORDS, text, end);
  if (!words) return undefined;
  return warning(`${quote(words.trim())} is no part of the condition, so it is shown as text`, {
    hint: "put quotes round a text that has spaces",
  });
}

function withLocals(inner: Tree | undefined, groups: Enclosure["groups"]): Enclosure {
  return inner || groups ? { inner, groups, seesLocals: true } : WITH_LOCALS;
}

function tested(written: string, { seesLocals }: Enclosure, linker: PartLinker): ValueName {
  return linker.name({ written, isShown: false, seesLocals });
}

function conditionOf(
  written: WrittenCondition,
  enclosure: Enclosure,
  linker: PartLinker,
): Condition {
  return {
    subject: tested(written.name, enclosure, linker),
    sign: written.sign,
    words: written.word === undefined ? undefined : [written.word],
    reference: written.reference ? tested(written.reference, enclosure, linker) : undefined,
    wanted: written.wanted,
  };
}

function linkValue(
  token: ValueToken,
  { template, enclosure }: TreeSource,
  linker: PartLinker,
): Directive {
  const { name: written, options, notOptions = [] } = token;
  const location = (): SourceLocation => locationAt(template, token.at);
  if (written === "inner" && enclosure.inner && !options) {
    return { kind: "block", location, body: enclosure.inner, isInner: true };
  }
  for (const problem of options?.map(optionProblem) ?? []) {
    linker.report(problem ? error(problem) : undefined);
  }
  for (const { name, text } of notOptions) {
    const hint = didYouMean(name, OPTION_NAMES);
    const isTypo = !OPTION_NAMES.includes(name) &&
      (hint || text !== undefined || written === "date");
    if (!isTypo) continue;
    linker.report(warning(`${quote(name)} is not an option, so the brackets are shown as text`, {
      hint: hint ?? `the options are ${OPTION_NAMES.join(", ")}`,
    }));
  }
  const subject = linker.name({ written, isShown: true, seesLocals: enclosure.seesLocals });
  return { kind: "value", location, subject, options };
}

function argumentsOf(
  args: readonly Argument[],
  enclosure: Enclosure,
  linker: PartLinker,
): CallArgument[] {
  return args.map(({ name, text, reference }) => {
    linker.addArgument(name);
    return { name, value: reference ? tested(reference, enclosure, linker) : text ?? "true" };
  });
}

function* linkPartial(
  token: PartialToken,
  wrappedParts: readonly Part[] | undefined,
  { template, enclosure }: TreeSource,
  linker: PartLinker,
): Linking<Block | undefined> {
  if (token.fault) {
    const message = `cannot read the arguments of ${quote(token.name)}: ${token.fault.problem}`;
    return linker.report(error(message, locationAt(template, token.fault.at)));
  }
  const meaning = interpret(token, linker.where);
  const condition = token.condition && conditionOf(token.condition, enclosure, linker);
  const isCall = !!(token.args ?? wrappedParts);
  const args = isCall ? argumentsOf(token.args ?? [], enclosure, linker) : undefined;
  const wrapped = wrappedParts && (yield { template, parts: wrappedParts, enclosure });
  if (!meaning.partial) return linker.report(meaning.fault);

  const { partial, times, loop } = meaning;
  const isOfRows = loop?.source.kind === "list" && loop.source.subject.isData;
  const inside = isCall || isOfRows
    ? withLocals(isCall ? wrapped : enclosure.inner, enclosure.groups)
    : enclosure;
  const body = yield { template: partial, enclosure: inside };
  if (!body) return undefined;
  if (args && !args.some(({ name }) => name === "inner")) {
    // As a value, `inner` only says whether there is any, for `<== if inner`.
    args.push({ name: "inner", value: wrapped?.flat.trim() ? "true" : "" });
    if (!wrapped && alwaysPlacesInner(body)) {
      linker.report(unclosedCall(token.name, linker.where.site.settings["flow-tag"]));
    }
  }
  const location = (): SourceLocation => locationAt(template, token.at);
  return { kind: "block", location, body, condition, times, loop, args, wrapped };
}

/** The warning for a call that has no closer, though its partial is made to wrap something. */
export function unclosedCall(partial: string, flowTag: string): Diagnostic {
  return warning(`${quote(partial)} places what it wraps, but this call is never closed`, {
    hint: `end what it should wrap with "${flowTag} /${partial}"`,
  });
}

/** The warning for sorting data by a column of dates that can be read in two ways. */
function unclearDates(
  name: string,
  key: string,
  { site, catalogue }: Surroundings,
): Diagnostic | undefined {
  const data = catalogue.data(name);
  const cells = data &&
    rowsOf(name, data, site).map(({ values = {} }) => textOf(valueAt(values, key) ?? ""));
  const doubt = cells && doubtAboutDates(cells);
  if (!doubt) return undefined;
  return warning(`cannot be sure of the order of ${quote(key)}: ${doubt}`, {
    hint: `write the dates in ${data.file.path} as YYYY-MM-DD`,
  });
}

function loopOf(token: EachToken, enclosure: Enclosure, linker: PartLinker): Loop {
  const { where } = linker;
  const source = eachSource(token.source, where, enclosure.groups) ?? {
    kind: "list",
    subject: linker.name({
      written: token.source,
      isShown: false,
      seesLocals: enclosure.seesLocals,
      fault: token.source.startsWith("data.") ? undefined : () => noPosts(token.source, where),
    }),
  };
  linker.report(sectionsOfNested(token.source, where));
  if (token.sort && source.kind === "list") {
    linker.report(unclearDates(source.subject.name, caseFold(token.sort.name), where));
  }
  if (token.isPaged && !where.canBePaged) {
    linker.report(error('only a list template or a page of static/ can be "paged"'));
  }
  const ofItem = (name: string): ValueName => tested(name, WITH_LOCALS, linker);
  const loop: Loop = {
    source,
    count: token.count,
    isInclusion: false,
    isPaged: token.isPaged,
    by: token.by,
    where: token.where && conditionOf(token.where, WITH_LOCALS, linker),
    sort: token.sort &&
      { by: ofItem(token.sort.name), descending: token.sort.direction === "desc" },
  };
  const isLate = (name: string): boolean =>
    name === "is-current" || !!selectionOf(loop) && linker.definitions.isLate(name);
  const lateNames = [loop.where?.subject.name ?? [], loop.sort?.by.name ?? []].flat().filter(
    isLate,
  );
  return lateNames.length > 0 ? { ...loop, lateNames } : loop;
}

function groupsOf({ source, by }: Loop, { site }: Surroundings): Enclosure["groups"] {
  if (by) return "in values";
  if (source.kind !== "list") return source.kind === "groups" ? source : undefined;
  const { name, ofCategory } = source.subject;
  return ofCategory || name === "sections" && !hasYielded(name, site) ? "in values" : undefined;
}

function* linkBlock(
  block: BlockSyntax,
  around: TreeSource,
  linker: PartLinker,
): Linking<Block | undefined> {
  const { opener } = block;
  if (opener.kind === "partial") return yield* linkPartial(opener, block.body, around, linker);
  const { template, enclosure } = around;
  linker.report(unreadRest(opener, template));

  const loop = opener.kind === "each" ? loopOf(opener, enclosure, linker) : undefined;
  const condition = opener.kind === "each"
    ? undefined
    : conditionOf(opener.condition!, enclosure, linker);
  const groups = loop && groupsOf(loop, linker.where) || enclosure.groups;
  const inside = loop ? withLocals(enclosure.inner, groups) : enclosure;
  const body = yield { template, parts: block.body, enclosure: inside };
  const otherwise = block.otherwise && (yield { template, parts: block.otherwise, enclosure });
  const location = (): SourceLocation => locationAt(template, block.at);
  return body && { kind: "block", location, body, otherwise, condition, loop };
}

/** The meaning of a part other than text. A faulty one has none. */
export function* linkPart(
  part: Exclude<Part, TextToken>,
  around: TreeSource,
  linker: PartLinker,
): Linking<Directive | undefined> {
  switch (part.kind) {
    case "root":
      return { kind: "root" };
    case "value":
      return linkValue(part, around, linker);
    case "partial":
      return yield* linkPartial(part, undefined, around, linker);
    case "block":
      return yield* linkBlock(part, around, linker);
  }
}
