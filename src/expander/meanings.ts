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
import type { Definitions, NameUse } from "./names.ts";
import { OPTION_NAMES, optionProblem } from "./option_names.ts";
import { alwaysPlacesInner } from "./outline.ts";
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
  /** The nearest loop over tags or years. */
  readonly groups?: Groups;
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

const JOINED_CONDITION = /[ \t]+(and|or|&&|\|\||[<>]=?)[ \t]+[\w.-]+(?:[ \t]*!?=.*)?[ \t]*\n/y;

function withLocals(inner: Tree | undefined, groups: Groups | undefined): Enclosure {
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
    word: written.word,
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
  if (token.sort && source.kind === "list") {
    linker.report(unclearDates(source.subject.name, caseFold(token.sort.name), where));
  }
  const ofItem = (name: string): ValueName => tested(name, WITH_LOCALS, linker);
  const loop: Loop = {
    source,
    count: token.count,
    isInclusion: false,
    where: token.where && conditionOf(token.where, WITH_LOCALS, linker),
    sort: token.sort &&
      { by: ofItem(token.sort.name), descending: token.sort.direction === "desc" },
  };
  const lateNames = [loop.where?.subject.name ?? [], loop.sort?.by.name ?? []].flat().filter((
    name,
  ) =>
    name === "is-current" ||
    selectionOf(loop) && linker.definitions.isLate(name)
  );
  return lateNames.length > 0 ? { ...loop, lateNames } : loop;
}

function* linkBlock(
  block: BlockSyntax,
  around: TreeSource,
  linker: PartLinker,
): Linking<Block | undefined> {
  const { opener } = block;
  if (opener.kind === "partial") return yield* linkPartial(opener, block.body, around, linker);
  const { template, enclosure } = around;
  JOINED_CONDITION.lastIndex = opener.at + opener.text.length;
  const joiner = JOINED_CONDITION.exec(template.text)?.[1];
  if (joiner) {
    linker.report(warning(`a condition cannot have ${quote(joiner)}, so that is shown as text`, {
      hint: 'put one "if" inside another, or follow it with "else if"',
    }));
  }

  const loop = opener.kind === "each" ? loopOf(opener, enclosure, linker) : undefined;
  const condition = opener.kind === "each"
    ? undefined
    : conditionOf(opener.condition!, enclosure, linker);
  const groups = loop?.source.kind === "groups" ? loop.source : enclosure.groups;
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
