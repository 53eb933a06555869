// "Put it in the <title> element" would hide the rest of the page. Such a tag is shown as text.
import { getOrInsert } from "../../../base/collections.ts";
import { type HtmlToken, type OpenTag, RAW_TEXT, scanHtml } from "../../html/scan.ts";
import { FOREIGN, HIDING } from "./elements.ts";

/** Reports a tag, given the HTML, its offset there and the start of the tag as it was typed. */
export type Report = (html: string, at: number, typed: string) => void;

/** HTML, and its tokens. */
export interface Scanned {
  readonly html: string;
  readonly tokens: readonly HtmlToken[];
}

/** Text to put in the place of so many characters. */
interface Edit {
  readonly at: number;
  readonly length: number;
  readonly text: string;
}

/**
 * An unclosed tag with attributes is taken for real markup, and is closed at the end of the body.
 * These two are shown as text even then.
 */
const ALWAYS_SHOWN_AS_TEXT = new Set(["noscript", "template"]);
const SHARED_WITH_SVG = new Set(["script", "style", "title"]);

const asText = (at: number): Edit => ({ at, length: 1, text: "&lt;" });

/** Whether a tag is written `<name/>`. */
export function closesItself(html: string, tag: OpenTag): boolean {
  return html[tag.end - 2] === "/";
}

/** The starts of the other opening tags of the same name, in what a raw text element took. */
function swallowedOpeners(html: string, tag: OpenTag, end: number): number[] {
  // A placeholder is before each tag that Markdown saw, and before none in a real script.
  const opener = new RegExp(`(?<=\\0 {0,3})<${tag.name}[\\s/>]`, "gi");
  return Array.from(html.slice(tag.end, end).matchAll(opener), (match) => tag.end + match.index);
}

/** A `<script>` or the like is unclosed if the only closing tag belongs to a later one. */
function rawTextEdits({ html, tokens }: Scanned, index: number): Edit[] {
  const tag = tokens[index] as OpenTag;
  const closer = tokens.slice(index + 1, index + 3).find((token) => token.kind === "close");
  const later = swallowedOpeners(html, tag, closer?.start ?? html.length);
  const unclosed = [tag.start, ...later];
  if (closer) unclosed.pop();
  return unclosed.map(asText);
}

/** The end of the body may cut a comment or a tag short. */
function cutShortEdits({ html, tokens }: Scanned): Edit[] {
  const last = tokens.at(-1);
  if (!last || last.kind === "open" || last.kind === "text" && last.rawIn) return [];
  const text = html.slice(last.start);
  if (text.startsWith("<!--")) {
    const starts = /--!?>$/.test(text) ? [] : [...text.matchAll(/<!--/g)];
    return starts.map(({ index }) => asText(last.start + index));
  }
  const isTag = /^<[a-z]/i.test(text) || /^<[/!?]/.test(text) && !text.endsWith(">");
  return isTag ? [asText(last.start)] : [];
}

/** HTML ignores the slash of `<iframe />`, but its author did mean it to end there. */
function selfClosingEdits({ tokens }: Scanned, index: number): Edit[] {
  const { name, end } = tokens[index] as OpenTag;
  const next = tokens.slice(index + 1, index + 3).find(({ kind }) => kind !== "text");
  if (next?.kind === "close" && next.name === name) return [];
  return [{ at: end - "/>".length, length: "/>".length, text: `></${name}>` }];
}

/** Only SVG and MathML have CDATA. Elsewhere, a browser ends it at the first `>`. */
function isBrokenCdata(html: string, { start, end }: HtmlToken, elements: OpenElements): boolean {
  if (!html.startsWith("<![CDATA[", start)) return false;
  const text = html.slice(start, end);
  const hidesTags = /<[a-z/!?]/i.test(text.slice(text.indexOf(">"))) && !elements.inForeign();
  return hidesTags || !text.endsWith("]]>");
}

/** Follows which of the elements that hide their content are open. */
class OpenElements {
  private readonly byName = new Map<string, OpenTag[]>();

  open(tag: OpenTag): void {
    getOrInsert(this.byName, tag.name, () => []).push(tag);
  }

  close(name: string): void {
    this.byName.get(name)?.pop();
  }

  inForeign(): boolean {
    return [...FOREIGN].some((name) => this.byName.get(name)?.length);
  }

  /** The tags that were never closed and seem to be mentions in prose, not markup. */
  onlyMentioned(): OpenTag[] {
    const tags = [...this.byName.values()].flat();
    return tags.filter(({ name, attributes }) =>
      attributes.length === 0 || ALWAYS_SHOWN_AS_TEXT.has(name)
    );
  }
}

function editsFor(scanned: Scanned): Edit[] {
  const { html, tokens } = scanned;
  const elements = new OpenElements();
  const closings: Edit[] = [];
  const swallowing: Edit[] = [];
  tokens.forEach((token, index) => {
    if (token.kind === "close") elements.close(token.name);
    if (token.kind === "other" && isBrokenCdata(html, token, elements)) {
      swallowing.push(asText(token.start));
    }
    if (token.kind !== "open" || !RAW_TEXT.has(token.name) && !HIDING.has(token.name)) return;
    if (closesItself(html, token)) {
      const isForeign = FOREIGN.has(token.name) ||
        SHARED_WITH_SVG.has(token.name) && elements.inForeign();
      if (!isForeign) closings.push(...selfClosingEdits(scanned, index));
    } else if (HIDING.has(token.name)) elements.open(token);
    else for (const edit of rawTextEdits(scanned, index)) swallowing.push(edit);
  });
  // Text that an unclosed tag swallowed may hold closing tags. So only one kind of edit is made at
  // a time, and the HTML is scanned again before the next.
  const inTurn = [swallowing, cutShortEdits(scanned), closings];
  return inTurn.find((edits) => edits.length > 0) ??
    elements.onlyMentioned().map((tag) => asText(tag.start));
}

/** Scans HTML. It gives nothing if any of it would swallow, or join up with, what comes after. */
export function scanIfClosed(html: string): Scanned | undefined {
  const scanned = { html, tokens: scanHtml(html) };
  return html.trimEnd().endsWith("<") || editsFor(scanned).length > 0 ? undefined : scanned;
}

/** Scans HTML, in which each tag and comment that would swallow the rest is made text. */
export function showUnclosed(rendered: string, report: Report): Scanned {
  // A last `<` would make a tag of what follows it.
  let html = rendered.endsWith("<") ? rendered.slice(0, -1) + "&lt;" : rendered;
  while (true) {
    const scanned = { html, tokens: scanHtml(html) };
    const edits = editsFor(scanned).sort((a, b) => a.at - b.at);
    if (edits.length === 0) return scanned;
    let edited = "";
    let done = 0;
    for (const { at, length, text } of edits) {
      if (html[at] === "<") {
        report(html, at, /^<(?:!--|[^\s>\0]*)/.exec(html.slice(at, at + 40))![0]);
      }
      edited += html.slice(done, at) + text;
      done = at + length;
    }
    html = edited + html.slice(done);
  }
}
