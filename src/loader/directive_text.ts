// Some work is done only for a site whose templates ask for it, such as reading a data file. This
// finds the text to look in for that, before any template is parsed. It may hold too much, but it
// never misses a directive.
import { type Diagnostic, Failure, locationAt, warning } from "../base/diagnostics.ts";
import { LIMITS } from "../base/limits.ts";
import { nameOf } from "../base/paths.ts";
import type { Cache } from "./cache.ts";
import { decode } from "./decode.ts";
import { readLimited } from "./read.ts";
import type { SourceFile } from "./scan.ts";
import type { Template } from "./site.ts";
import { formatOf, TEMPLATE_MARK } from "./template_names.ts";

/** What the search for directives draws on. */
export interface ScanInputs {
  readonly root: string;
  readonly flowTag: string;
  readonly cache: Cache;
}

/** The arguments of a call may run over several lines. */
const CALL = /^[ \t]*[^\s(]+\(/;

function directivesIn(text: string, flowTag: string): string {
  return text.split(flowTag).slice(1)
    .map((after) => CALL.test(after) ? after : after.split("\n", 1)[0]).join("\n");
}

/** A file's text, or nothing if it is not text. Its faults are reported where it is used. */
function textIfAny(root: string, file: SourceFile): string {
  try {
    return decode(file.path, readLimited(root, file)).text;
  } catch (thrown) {
    if (thrown instanceof Failure) return "";
    throw thrown;
  }
}

/** The directives of a site's templates and partials. A partial of any name may have some. */
export async function directiveTextOf(
  templates: readonly Template[],
  partials: readonly SourceFile[],
  { root, flowTag, cache }: ScanInputs,
): Promise<string> {
  const texts = templates.map(({ text }) => directivesIn(text, flowTag));
  for (const file of partials) {
    const find = (): Promise<string> =>
      Promise.resolve(directivesIn(textIfAny(root, file), flowTag));
    texts.push(await cache.derive(`directives ${cache.hashOf(file)} ${flowTag}`, find));
  }
  return texts.join("\n");
}

/** Whether a file of `static/` is a template for a format other than HTML. */
export function isOtherTemplate(
  file: SourceFile,
  { root, flowTag }: ScanInputs,
  pathTag: string,
): boolean {
  if (!TEMPLATE_MARK.test(file.path)) return false;
  const text = textIfAny(root, file);
  return text.includes(flowTag) || text.includes(pathTag);
}

/** Warns of a file such as `feed.xml` that has a block in it, and so was meant as a template. */
export async function strayTemplate(
  file: SourceFile,
  { root, flowTag, cache }: ScanInputs,
): Promise<Diagnostic[]> {
  // A text file may well describe tino's syntax.
  if (["html", "txt"].includes(formatOf(file.path)) || file.size > LIMITS.source) return [];
  return await cache.derive(`stray template ${file.path} ${cache.hashOf(file)} ${flowTag}`, () => {
    const text = textIfAny(root, file);
    const tag = RegExp.escape(flowTag);
    const isClosed = new RegExp(`${tag}[ \\t]*/(?:each|if|unless)\\b`).test(text);
    const at = isClosed ? text.search(new RegExp(`${tag}[ \\t]*(?:each|if|unless)[ \\t]`)) : -1;
    if (at < 0) return Promise.resolve([]);
    return Promise.resolve([
      warning("this file is published as it is, so its directives do not work", {
        ...locationAt({ path: file.path, text }, at),
        hint: `to make it a template, name it ${
          nameOf(file.path).replace(/\.\w+$/, ".template$&")
        }`,
      }),
    ]);
  });
}
