// Fills the holes of a rendered post: its links, and its calls such as
// `<== figure.html(src="jar.jpg")`.
import { getOrInsert } from "../base/collections.ts";
import {
  type Diagnostic,
  didYouMean,
  error,
  Failure,
  isError,
  locationAt,
  quote,
  type SourceLocation,
  warning,
} from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { plainText } from "../formats/html/text.ts";
import type { Fragment, PartialCall } from "../formats/markdown/body.ts";
import { readText } from "../loader/read.ts";
import { builtInNames } from "./built_ins.ts";
import { compile } from "./compile.ts";
import { expandPage } from "./expand.ts";
import type { Program } from "./instructions.ts";
import { html, type Item } from "./item.ts";
import { unclosedCall } from "./meanings.ts";
import { argumentRequest } from "./names.ts";
import { alwaysPlacesInner, outlineOf } from "./outline.ts";
import { type BodyPlacement, enter, type PostPlacement, type Scope } from "./scope.ts";
import type { Tree } from "./tree.ts";
import { structuredValueOf } from "./values.ts";

const programs = new WeakMap<Tree, Program>();

/** The calls being expanded, as a post's source and an offset. */
const runningCalls = new Set<string>();

function locate({ at }: PartialCall, { post, context }: BodyPlacement): SourceLocation {
  const { source, cache: { hash, bodyStart } } = post.document;
  return locationAt(readText(context.site.root, source, hash), bodyStart + at);
}

/** A fault of the call itself stands in the post. One inside the partial is reached from there. */
function fromCall(fault: Diagnostic, location: SourceLocation): Diagnostic {
  if (!fault.file) return { ...fault, ...location };
  const { file, line, column } = location;
  return { ...fault, chain: [...fault.chain ?? [], { file, line, column }] };
}

/** What the author may have got wrong in a call that still works. */
function likelyMistakesIn(
  call: PartialCall,
  tree: Tree,
  { post, context }: BodyPlacement,
): Diagnostic[] {
  const read = outlineOf(tree).namesAnywhere;
  const given = new Set(call.args.map(({ name }) => name));
  const mistakes = [...given.difference(read)].flatMap((name) => {
    const hint = didYouMean(name, read.difference(given));
    return hint ? warning(`${quote(call.partial)} does not use ${quote(name)}`, { hint }) : [];
  });
  const fields = [...Object.keys(post.document.values), ...context.site.values.keys()];
  for (const { reference } of call.args) {
    const name = caseFold(reference ?? "").replace(/^(?:site|page)\./, "");
    if (
      !name || builtInNames(context.tables).has(name) ||
      fields.some((it) => `${it}.`.startsWith(`${name}.`))
    ) {
      continue;
    }
    mistakes.push(warning(`this post has no value ${quote(reference!)}, so it passes nothing`, {
      hint: name.startsWith("data.") ? "name the data in the partial" : "put quotes round a text",
    }));
  }
  const isUnclosed = !call.inner && !given.has("inner") && read.has("inner") &&
    alwaysPlacesInner(tree);
  return isUnclosed
    ? [...mistakes, unclosedCall(call.partial, context.site.settings["flow-tag"])]
    : mistakes;
}

/** The scope of the partial: the post's values, and in front of them the call's arguments. */
function callScope(call: PartialCall, inner: string, placement: BodyPlacement, top: Scope): Scope {
  const scope: Scope = { ...top, inPost: placement };
  const args = call.args.map(({ name, text, reference }) => {
    return [
      name,
      reference ? structuredValueOf({ name: caseFold(reference) }, scope) : text ?? "true",
    ];
  });
  const item: Item = {
    values: Object.fromEntries([["inner", inner && html(inner)], ...args]),
    originOf: (_, written) => ({ file: placement.post.document.source, written }),
  };
  return enter(scope, item);
}

/** The HTML that a call gives. `inner` is that of what it wraps. */
function expandCall(call: PartialCall, inner: string, placement: BodyPlacement): string {
  const { context, post, isOwnBody } = placement;
  const { template, diagnostics } = context.calledPartial(call.partial, post, context.log);
  const mistakes = template && isOwnBody ? likelyMistakesIn(call, template.tree, placement) : [];
  const faults = [...diagnostics, ...mistakes].map((it) => fromCall(it, locate(call, placement)));
  if (!template || faults.some(isError)) throw new Failure(faults);
  context.log.warnings.push(...faults);
  for (const { name } of call.args) context.log.requests.add(argumentRequest(name));

  const id = `${post.document.source} ${call.at}`;
  if (runningCalls.has(id)) {
    throw new Failure([error(`${quote(call.partial)} shows the part of the post that calls it`, {
      ...locate(call, placement),
      hint: "to place what the call wraps, write inner in the partial in place of body",
    })]);
  }
  runningCalls.add(id);
  try {
    const { tree, options } = template;
    const program = getOrInsert(programs, tree, () => compile(tree, options));
    const page = { path: post.output, post };
    const result = expandPage(
      program,
      page,
      context,
      (top) => callScope(call, inner, placement, top),
    );
    return call.asText ? escapeHtml(plainText(result)) : result;
  } finally {
    runningCalls.delete(id);
  }
}

/** Part of a post as HTML for one output: its holes are filled, so that its links work there. */
export function postHtml(fragment: Fragment, placement: PostPlacement): string {
  const { post, page, context: { postLinks, log }, isOwnBody } = placement;
  let html = "";
  for (const part of fragment) {
    if (typeof part === "string") html += part;
    else if (post && ("embed" in part || "fence" in part)) {
      html += placement.context.fillHole(part, { ...placement, post });
    } else if ("lookup" in part) html += postLinks.optionalLink(part, post, log, isOwnBody);
    else if ("url" in part) html += postLinks.bodyLink(part, post, page.path, log, isOwnBody);
    else if (post && "partial" in part) {
      html += expandCall(part, postHtml(part.inner ?? [], placement), { ...placement, post });
    }
  }
  return html;
}
