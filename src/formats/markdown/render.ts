// A body goes through these steps: extensions.ts picks the syntax that it may hold, parse.ts reads
// it into tokens, renderer.ts makes HTML with placeholders of them, raw/tidy.ts mends the author's
// own HTML, and holes.ts turns the result into a fragment.
import { deepCopy, once } from "../../base/collections.ts";
import type { Body, Fragment, MarkdownOptions, Summary } from "./body.ts";
import { extensionsFor } from "./extensions.ts";
import { Holes } from "./holes.ts";
import { beforeMore, introHtml } from "./intro.ts";
import { firstImage } from "./lines.ts";
import type { PostMaths } from "./maths/post.ts";
import { parse } from "./parse.ts";
import type { ParsedBody } from "./parsed.ts";
import { readingMinutes } from "./reading_time.ts";
import { BodyRenderer } from "./renderer.ts";
import { tableOfContents } from "./toc.ts";
import type { AnyToken } from "./tree.ts";
import { wordsOf } from "./words.ts";

const loadMaths = (): Promise<typeof import("./maths/post.ts")> =>
  import(import.meta.resolve("./maths/post.ts"));

const loadCalls = once((): Promise<typeof import("./calls/parse.ts")> =>
  import(import.meta.resolve("./calls/parse.ts"))
);
const loadTidy = once(() => import("./raw/tidy.ts"));

/**
 * Patterns that suggest maths. Each is tried only if its key is in the text, which is far faster to
 * check.
 */
const MATHS_SIGNS = {
  "$": /\$(?:\S| [^$\n]*\\)/,
  "\\": /\\(?:[([]|begin\{|(?:eq)?ref\{|(?:re)?newcommand|Declare)/,
  "math": /(?:```|~~~) *\{?\.?math/,
};

/**
 * Stricter patterns for a site with maths off, so that prices and shell prompts do not load the
 * scanner.
 */
const MATHS_SIGNS_FOR_HINT = {
  ...MATHS_SIGNS,
  "$": /\$\$|\$(?!\s)(?=[^$\n]*(?:[\\^]|_\{|\b\w_\w\b))[^$\n]+\$/,
};

/** The maths of a post. For most posts there is none, and nothing is loaded to find that out. */
async function findMaths(
  markdown: string,
  { extras, flowTag, refusesMaths }: MarkdownOptions,
): Promise<PostMaths | undefined> {
  const mode = extras.includes("math") ? "math" : extras.includes("tex") ? "tex" : "hint";
  const mayHoldMaths = Object.entries(mode === "hint" ? MATHS_SIGNS_FOR_HINT : MATHS_SIGNS)
    .some(([text, pattern]) => markdown.includes(text) && pattern.test(markdown));
  if (refusesMaths || !mayHoldMaths) return undefined;
  return await (await loadMaths()).readMaths(markdown, mode, flowTag);
}

async function read(
  markdown: string,
  options: MarkdownOptions,
  withTex = (text: string): string => text,
): Promise<{ parsed: ParsedBody; renderer: BodyRenderer }> {
  const holes = new Holes();
  const extensions = await extensionsFor(markdown, options);
  const parsed = markdown.includes(options.flowTag)
    ? (await loadCalls()).parseWithCalls(markdown, extensions, options.flowTag, holes)
    : parse(markdown, extensions);
  for (const extension of extensions) extension.transform?.(parsed);
  const renderers = extensions.length > 0
    ? Object.assign({}, ...extensions.map((extension) => extension.renderers))
    : undefined;
  const hasAnchors = options.extras.includes("anchors");
  const hasLineNumbers = options.extras.includes("line-numbers");
  const setup = { renderers, hasAnchors, hasLineNumbers, withTex };
  return { parsed, renderer: new BodyRenderer(holes, setup) };
}

/** The start of a body, with no comment in it and no element left open. */
async function standalone(html: string, holes: Holes): Promise<string> {
  return (await loadTidy()).tidyHtml(html, { holes, keep: "none" });
}

async function introOf(parsed: ParsedBody, renderer: BodyRenderer): Promise<Fragment> {
  renderer.inIntro = true;
  renderer.sawRawHtml = false;
  let html = introHtml(parsed.tokens, renderer);
  if (renderer.sawRawHtml) html = await standalone(html, renderer.holes);
  return html === "" ? [] : renderer.holes.fragmentOf(`<p>${html}</p>`, "summary");
}

async function excerptOf(rendered: string, holes: Holes): Promise<Fragment | undefined> {
  const opening = beforeMore(rendered);
  if (opening === undefined) return undefined;
  return holes.fragmentOf(await standalone(opening, holes), "summary");
}

/**
 * Renders GitHub-flavoured Markdown. It throws a `RangeError` if that is nested too deep.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const options = { minify: true, extras: [], language: "en", flowTag: "<==" };
 * const { html } = await renderMarkdown("See [soup](soup.md).", options);
 * deepStrictEqual(html, ['<p>See <a href="', { url: "soup.md", role: "link" }, '">soup</a>.</p>']);
 * ```
 */
export async function renderMarkdown(markdown: string, options: MarkdownOptions): Promise<Body> {
  const maths = await findMaths(markdown, options);
  const { parsed, renderer } = await read(maths?.markdown ?? markdown, options, maths?.asTyped);
  const { holes } = renderer;
  const parts = renderer.partsOf(parsed.tokens);
  const rendered = parts.map(({ html }) => html).join("").trimEnd();
  const keep = options.minify ? "meaningful" : "all";
  const hasRawHtml = parts.some(({ hasRawHtml }) => hasRawHtml);
  const html = hasRawHtml
    ? await (await loadTidy()).tidyBody(parts, { holes, keep, parsed })
    : rendered;
  const summary: Summary = {
    intro: await introOf(parsed, renderer),
    excerpt: hasRawHtml ? await excerptOf(rendered, holes) : undefined,
    image: holes.hasImage() ? firstImage(parsed.tokens) : undefined,
    minutes: readingMinutes(html, holes.codeTexts(), hasRawHtml),
  };
  const body: Body = {
    html: await holes.fragmentOf(html, "body"),
    toc: await holes.fragmentOf(tableOfContents(renderer.headings), "summary"),
    summary: deepCopy(summary),
    faults: parsed.faults.sort((a, b) => a.at - b.at),
  };
  return maths ? maths.finish(body) : body;
}

const PLAIN: MarkdownOptions = { minify: true, extras: [], language: "", flowTag: "<==" };

/** The words of a body's first heading, if it has one. */
export async function firstHeading(markdown: string): Promise<string | undefined> {
  try {
    const { parsed } = await read(markdown, PLAIN);
    const heading: AnyToken | undefined = parsed.tokens.find((token) => token.type === "heading");
    return heading && wordsOf(heading.tokens!);
  } catch {
    // Rendering the body reports it, with the post's name.
    return undefined;
  }
}
