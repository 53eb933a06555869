// Keeps a body's HTML from changing the page round it. Browsers recover from badly nested tags by
// intricate rules, so a parser that follows them says what is still open at the end.
import {
  defaultTreeAdapter,
  type DefaultTreeAdapterTypes as Dom,
  html as spec,
  parseFragment,
} from "parse5";
import { scanHtml } from "../../html/scan.ts";
import { isElement, SELF_ENDING, WRAPPERS } from "./elements.ts";
import type { Report } from "./unclosed.ts";

/**
 * Closing one element, such as a table, may show that another is open, so closing takes several
 * rounds.
 */
const MAX_ROUNDS = 20;

interface Parsed {
  /** The elements round whatever comes next, from the inside out. */
  readonly open: readonly Dom.Element[];
  /** The offsets of the closing tags that closed an element. */
  readonly usedClosers: ReadonlySet<number | undefined>;
}

function parse(html: string): Parsed {
  const elements: Dom.Element[] = [];
  let lastComment: Dom.CommentNode | undefined;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...args) {
      elements.push(defaultTreeAdapter.createElement(...args));
      return elements.at(-1)!;
    },
    createCommentNode: (text) => lastComment = defaultTreeAdapter.createCommentNode(text),
  };
  // The comment at the end shows which elements are still open. The word before it makes the parser
  // reopen any formatting element, such as <b>, that the end of a paragraph interrupted.
  const probe = html.replace(/\0\d+\0/g, (placeholder) => " ".repeat(placeholder.length)) +
    "word<!---->";
  const context = defaultTreeAdapter.createElement("div", spec.NS.HTML, []);
  parseFragment(context, probe, { treeAdapter, sourceCodeLocationInfo: true });
  const open = [];
  for (let node = lastComment?.parentNode; node && "tagName" in node; node = node.parentNode) {
    open.push(node);
  }
  const usedClosers = new Set(elements.map((it) => it.sourceCodeLocation?.endTag?.startOffset));
  return { open, usedClosers };
}

function withoutStrayClosers(html: string, { usedClosers }: Parsed, report: Report): string {
  return scanHtml(html).map((token) => {
    const text = html.slice(token.start, token.end);
    const isWrapper = token.kind === "close" && WRAPPERS.has(token.name);
    if (!isWrapper || usedClosers.has(token.start)) return text;
    report(html, token.start, `</${token.name}`);
    return "";
  }).join("");
}

/** Drops the closing tags that would close the template's elements, and closes what is open. */
export function balance(html: string, report: Report): string {
  const parsed = parse(html);
  for (const { tagName, sourceCodeLocation: location } of parsed.open) {
    const needsCloser = isElement(tagName) && !SELF_ENDING.has(tagName);
    if (location && needsCloser) report(html, location.startOffset, `<${tagName}`);
  }
  let balanced = withoutStrayClosers(html, parsed, report);
  let { open } = parsed;
  for (let round = 0; round < MAX_ROUNDS && open.length > 0; round++) {
    const names = open.map(({ tagName }) => tagName);
    // A parser heeds only the first </form>, so everything inside the form must be closed before
    // it.
    const form = names.indexOf("form", 1);
    balanced += names.slice(0, form < 0 ? undefined : form).map((name) => `</${name}>`).join("");
    open = parse(balanced).open;
  }
  return balanced;
}
