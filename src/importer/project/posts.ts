// The text of every page in the new site, and the partials that they call.
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { HTML } from "../../base/paths.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { findMarks } from "../../formats/markdown/calls/find.ts";
import { Body, withoutParts } from "../bodies/body.ts";
import {
  htmlAsMarkdown,
  openMarkdownBlocks,
  withFencesApart,
  withHtmlUnindented,
  withScriptsNoted,
} from "../bodies/html.ts";
import {
  asPlainTex,
  countBare,
  countInBackticks,
  MATHS_SCRIPT,
  seemsToHaveMaths,
  surelyHasMaths,
  withoutBackticks,
} from "../bodies/maths.ts";
import { withTablesMended } from "../bodies/tables.ts";
import type { Reading } from "../generators/generator.ts";
import type { Tree } from "../old/tree.ts";
import { Partials, type PartialSources } from "../partials/partials.ts";
import { idsIn } from "./headings.ts";
import type { ProjectLayout } from "./layout.ts";
import { Links } from "./links.ts";
import type { Placed } from "./routes.ts";

/** A page with its body converted. The text still holds marks. */
export interface Converted {
  readonly placed: Placed;
  readonly body: Body;
  readonly text: string;
}

const TEMPLATE_OR_CONFIG = /\.(?:html|ya?ml|toml|ejs|njk|liquid|pug|swig)$|^package\.json$/;

/** Whether the old site typeset formulas. Its theme may be absent, so its posts count too. */
function usesMaths(all: readonly Converted[], tree: Tree): boolean {
  if (all.some(({ text, body }) => surelyHasMaths(text, body))) return true;
  const hasTag = ({ body }: Converted): boolean =>
    /^[^`\n]*\{[{%][<%]?\s*(?:katex|math(?:jax)?)\b/m.test(body.page.document.body);
  if (all.some(hasTag)) return true;
  const seeming = all.filter(({ text, body }) => seemsToHaveMaths(text, body));
  if (seeming.length === 0) return false;
  return seeming.some(({ placed }) => /math|katex/i.test(placed.page.document.block)) ||
    tree.below("").some((path) =>
      TEMPLATE_OR_CONFIG.test(path) && MATHS_SCRIPT.test(tree.text(path))
    );
}

/** Whether formulas in backticks were typeset, and were not examples of TeX. */
function typesetsCode(all: readonly Converted[], tree: Tree): boolean {
  const lead = all.reduce(
    (sum, { text, body }) => sum + countInBackticks(text, body) - countBare(text),
    0,
  );
  return lead >= 0 || tree.below("").some((path) => path.endsWith("/math-code.js"));
}

/** Text in which nothing that an author wrote, such as `x <== y.html(z)`, is read as a call. */
function withoutFalseCalls(text: string): string {
  const found = findMarks(text, "<==").filter(({ kind }) => kind !== "escaped");
  return found.reduceRight((all, { start }) => `${all.slice(0, start)}\\${all.slice(start)}`, text);
}

/** The bodies of a site, converted. */
export interface Bodies {
  readonly pages: readonly Converted[];
  readonly extras: readonly MarkdownExtra[];
  readonly partials: Partials;
  readonly links: Links;
  readonly notes: readonly Diagnostic[];
}

/** Converts every body. */
export async function convertBodies(
  site: Reading,
  layout: ProjectLayout,
  tree: Tree,
  { taken, troubled }: Pick<PartialSources, "taken" | "troubled">,
): Promise<Bodies> {
  const all = layout.placed.map((placed) => {
    const body = new Body(placed.page);
    const text = site.convert(body);
    return { placed, body, text: body.isTinoMarkdown ? text : openMarkdownBlocks(text) };
  });
  const searched = all.map((it) => ({ ...it, text: it.body.withInner(it.text) }));
  const foreign = searched.filter(({ body }) => !body.isTinoMarkdown);
  const hasFormulas = site.extras.includes("math") || usesMaths(foreign, tree);
  const extras = [
    ...new Set<MarkdownExtra>([...site.extras, ...hasFormulas ? ["math" as const] : []]),
  ];
  const hasFormulasInCode = hasFormulas && typesetsCode(foreign, tree);
  const ids = new Map<Placed, string[]>();
  for (const { placed, body, text } of searched) ids.set(placed, await idsIn(text, body, extras));
  const links = new Links(site, layout, (placed) => ids.get(placed)!);
  const partials = new Partials(all.flatMap(({ body }) => body.calls), {
    templateOf: site.templateOf ?? (() => undefined),
    taken,
    troubled,
    shown: (path) => tree.shown(path),
  });

  const pages = all.map(({ placed, body, text }) => {
    const relink = (url: string): string => links.relink(url, placed);
    const isWrapping = !troubled.has(placed.path);
    text = body.writeCalls(
      body.isTinoMarkdown ? text : withoutFalseCalls(text),
      (call, before, isHidden) =>
        partials.write(call, {
          body,
          before,
          relink: isHidden ? (url) => url : relink,
          isWrapping,
        }),
    );
    text = links.inText(text, placed);
    if (!isWrapping) {
      text = body.note("the partial calls here could not wrap their text, which now follows them") +
        text;
    }
    if (body.isTinoMarkdown) return { placed, body, text };
    text = withFencesApart(withTablesMended(text, body), body);
    text = withScriptsNoted(withHtmlUnindented(text), body);
    if (hasFormulas) text = asPlainTex(text, site.escapedMaths ?? "none");
    if (hasFormulasInCode) text = withoutBackticks(text, body);
    if (HTML.test(placed.page.document.source)) text = htmlAsMarkdown(text, body);
    return { placed, body, text: withoutParts(text) };
  });
  const notes = layout.placed.filter(({ page }) => page.document.isUnreadable).map(({ path }) =>
    warning("cannot read the old front matter, so this is now a draft", {
      file: path,
      line: 2,
      hint: "mend the lines below, and take out this one",
    })
  );
  return { pages, extras, partials, links, notes: [...notes, ...partials.notes] };
}
