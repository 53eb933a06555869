import unidecode from "unidecode";
import { getOwn } from "../../base/collections.ts";
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { counted } from "../../base/text.ts";
import type { Body, Call } from "../bodies/body.ts";
import { EMBED_PARTIALS, hasMarkup } from "../bodies/embeds.ts";
import { hasText, marginOf } from "../bodies/tags.ts";
import type { NoteDetail } from "../findings.ts";
import { LOST_SCRIPT } from "../old/site.ts";
import { ifTranslatable, type OldTemplate, stepsOf } from "./dialects.ts";
import { standIn } from "./stand_in.ts";
import { argumentName, type NewPartial, printedBy, translate } from "./translate.ts";

/** Where the partials come from, and what they must keep clear of. */
export interface PartialSources {
  readonly templateOf: (name: string) => OldTemplate | undefined;
  /** The starter's partials, such as `layout.html`. */
  readonly taken: ReadonlySet<string>;
  /** Files of the project that did not build at the first try. */
  readonly troubled: ReadonlySet<string>;
  /** A path of the old site as the user would type it. */
  readonly shown: (path: string) => string;
}

/** Where a call stands. */
export interface CallSite {
  readonly body: Body;
  /** The text of its line before it. */
  readonly before: string;
  /** Respells an argument that is a link. */
  readonly relink: (url: string) => string;
  /** If not, its inner text follows it, and it has no closer. */
  readonly isWrapping: boolean;
}

/** Values that a partial would find in the post or the site, were its call not to pass them. */
const ALWAYS_DEFINED =
  /^(?:title|description|author|date|url|href|image|language|intro|excerpt|toc|index|slug)$/;

const keyOf = (call: Call): string => `${call.isBuiltIn ? "tino" : "old"} ${call.name}`;

/** The name of the partial for a shortcode or include, in the letters that a call may have. */
function fileNameFor(name: string): string {
  const stem = unidecode(name.replace(/\.\w+$/, "")).trim().replace(/[^\w/-]+/g, "-");
  return `${stem.replace(/^[_/-]+/, "") || "partial"}.html`;
}

/** The partials that a site's shortcodes and includes become. */
export class Partials {
  /** The text of each, by its path in the project. */
  readonly files = new Map<string, string>();
  readonly notes: (Diagnostic & NoteDetail)[] = [];
  private readonly made = new Map<string, NewPartial & { readonly file: string }>();

  constructor(calls: readonly Call[], private readonly sources: PartialSources) {
    // An old `figure` may take the place of the starter's. Some disks ignore case.
    const taken = new Set([...sources.taken].filter((file) => file !== "figure.html"));
    for (const { name, isBuiltIn } of calls) if (isBuiltIn) taken.add(`${name}.html`);
    for (const [key, group] of Map.groupBy(calls, keyOf)) {
      const { name, isBuiltIn } = group[0];
      let file = fileNameFor(name);
      while (!isBuiltIn && taken.has(file.toLowerCase())) file = `old-${file}`;
      taken.add(file.toLowerCase());
      const partial = isBuiltIn ? builtIn(name) : this.fromTemplate(name, group, file);
      this.made.set(key, { ...partial, file });
      if (partial.text) this.files.set(`partials/${file}`, partial.text);
    }
  }

  private fromTemplate(name: string, calls: readonly Call[], file: string): NewPartial {
    const { templateOf, shown, troubled } = this.sources;
    const template = templateOf(name);
    const uses = counted(calls.length, "call");
    const place = { file: `partials/${file}`, line: 1, fold: file };
    const partial = template && !troubled.has(place.file) &&
      ifTranslatable(() => translated(template, calls));
    if (partial) {
      if (/<canvas\b|<[a-z]+-[a-z]/i.test(partial.text) && !partial.text.includes("<script")) {
        const note = warning(`this partial (${uses}) ${LOST_SCRIPT}`, place);
        this.notes.push({ ...note, isMendedByLook: true });
      }
      return partial;
    }
    this.notes.push(warning(`finish this partial (${uses}): it only shows what it is given`, {
      ...place,
      hint: template
        ? `it stands in for ${shown(template.source)}`
        : "it stands in for a part of a theme or plugin that is not in the old site's files",
    }));
    return standIn(name, calls);
  }

  /** A call as a post spells it. */
  write(call: Call, { body, before, relink, isWrapping }: CallSite): string {
    const { file, reads, links, markdown, defaults = [], argumentsOf } = this.made.get(
      keyOf(call),
    )!;
    const args = argumentsOf?.(call) ?? new Map(call.args);
    for (const [name, text] of defaults) if (!args.get(name) && text) args.set(name, text);
    const captions = [];
    for (const name of markdown) {
      const value = args.get(name);
      if (!value || !hasMarkup(value) && reads.has(name)) continue;
      captions.push(value.replace(/\s*\n\s*/g, " ").trim());
      args.delete(name);
    }
    const keys = new Set(Object.keys(body.page.data).map((key) => key.toLowerCase()));
    for (const name of reads) {
      if (!args.has(name) && (ALWAYS_DEFINED.test(name) || keys.has(name))) args.set(name, "");
    }
    const written = Array.from(args, ([name, value]) => {
      const given = body.restore(value).replace(/\s*\n\s*/g, " ");
      const text = links.has(name) && given ? relink(given) : given;
      return `${argumentName(name)}="${text.replace(/["\\]/g, "\\$&")}"`;
    });
    const opener = `<== ${file}(${written.join(" ")})`;
    if (call.inner === undefined && captions.length === 0) return opener;
    if (!isWrapping) return [opener, call.inner, ...captions].join(" ");
    return wrapped(opener, call.inner ?? "", captions, `<== /${file}`, { body, before });
  }
}

/** A call and its closer must share a phrase, or else each have a line to itself. */
function wrapped(
  opener: string,
  inner: string,
  captions: readonly string[],
  closer: string,
  { body, before }: Pick<CallSite, "body" | "before">,
): string {
  const text = body.restore(inner);
  const isPhrase = hasText(before)
    ? !/\n[\s>]*\n|\n\s*(?:```|[-*#] )/.test(text)
    : !text.includes("\n");
  if (isPhrase) {
    const words = [inner.trim(), ...captions].filter(Boolean).join(" ");
    // A bare URL would take the closer for more of itself.
    return opener + words + (/:\/\/[^\s)]*$/.test(words) ? " " : "") + closer;
  }
  const margin = marginOf(before);
  const lines = inner.replace(/^[ \t]*(?=[^\s])/, `\n${margin}`).replace(/\n[\s>]*$/, "");
  const after = captions.map((caption) => `\n${margin.trimEnd()}\n${margin}${caption}`).join("");
  const call = `${opener}${lines}${after}\n${margin}${closer}`;
  return hasText(before) ? `\n${margin}${call}\n${margin}` : call;
}

function builtIn(name: string): NewPartial {
  const text = getOwn(EMBED_PARTIALS, name) ?? "";
  const reads = name === "figure" ? ["alt", "caption"] : ["start", "file"];
  return { text, reads: new Set(reads), links: new Set(["src"]), markdown: new Set() };
}

function translated(template: OldTemplate, calls: readonly Call[]): NewPartial {
  const steps = stepsOf(template);
  const { markdown, hasInner } = printedBy(steps);
  const [needsMarkdown] = markdown
    .filter((name) => calls.some((call) => hasMarkup(call.args.get(name) ?? "")));
  const partial = translate(steps, hasInner ? undefined : needsMarkdown);
  if (hasInner) return partial;
  return { ...partial, markdown: new Set(needsMarkdown ? [needsMarkdown] : []) };
}
