// GitHub's alerts and Obsidian's callouts: a quotation that opens with `[!kind]`, then perhaps `-`
// or `+` to make it fold, then perhaps a title.
import { type Lexer, Marked } from "marked";
import markedAlert from "marked-alert";
import { getOrInsert } from "../../../base/collections.ts";
import type { Extension } from "../extension.ts";
import type { BodyRenderer } from "../renderer.ts";
import type { AnyToken } from "../tree.ts";

const FIRST_LINE =
  /^ *>[ \t]{0,4}\[!(?<kind>[\p{L}\p{N}_-]+)(?:\|[^\]\n]*)?\](?![(\[])(?<fold>[+-]?)[: \t]*(?<title>[^\n]*)/u;

/** The kinds that share the icon of one of GitHub's. Any other kind has that of a note. */
const KINDS_BY_ICON = {
  tip: ["tip", "hint", "success", "check", "done"],
  important: ["important", "example", "question", "help", "faq"],
  warning: ["warning", "attention"],
  caution: ["caution", "danger", "error", "bug", "failure", "fail", "missing"],
};

const icons = new Map<string, string>();

/** marked-alert has GitHub's icons, and gives them out only as part of an alert. */
function iconOf(kind: string): string {
  const [name] = Object.entries(KINDS_BY_ICON).find(([, kinds]) => kinds.includes(kind)) ??
    ["note"];
  return getOrInsert(icons, name, () => {
    const alert = new Marked(markedAlert()).parse(`> [!${name.toUpperCase()}]`, { async: false });
    return /<svg.*<\/svg>/.exec(alert)![0];
  });
}

function readCallout(source: string, lexer: Lexer): AnyToken | undefined {
  const first = FIRST_LINE.exec(source);
  if (!first) return undefined;
  const { kind, fold, title } = first.groups!;
  const name = kind[0].toUpperCase() + kind.slice(1).toLowerCase();
  const text = title.replace(/\\$/, "").trim();
  const titleTokens = text === "" ? [{ type: "text", raw: "", text: name }] : lexer.inline(text);

  // The rest is a quotation of its own. As in any quotation, its first line may lack the `>`.
  const rest = source.slice(first[0].length + 1);
  const { paragraph } = lexer.options.tokenizer!.rules.block;
  const isLazy = !/^ {0,3}>/.test(rest) && paragraph.exec(`a\n${rest}`)![0].length > "a\n".length;
  const addedMark = isLazy ? "> " : "";
  const quote = lexer.options.tokenizer!.blockquote(addedMark + rest);
  return {
    type: "callout",
    raw: quote ? `${first[0]}\n${quote.raw.slice(addedMark.length)}` : first[0],
    kind: kind.toLowerCase(),
    fold,
    tokens: [{ type: "callout-title", raw: "", tokens: titleTokens }, ...quote?.tokens ?? []],
  };
}

function calloutHtml({ kind, fold, tokens }: AnyToken, { parser }: BodyRenderer): string {
  const [title, ...blocks] = tokens as AnyToken[];
  const [outer, inner] = fold === "" ? ["div", "p"] : ["details", "summary"];
  const words = parser.parseInline(title.tokens!);
  // Style sheets lay a title out as a row, of which each element would be a column.
  const heading = iconOf(kind) + (words.includes("<") ? `<span>${words}</span>` : words);
  return `<${outer} class="markdown-alert markdown-alert-${kind}"${
    fold === "+" ? " open" : ""
  }>\n` +
    `<${inner} class="markdown-alert-title">${heading}</${inner}>\n` +
    `${parser.parse(blocks)}</${outer}>\n`;
}

/** Callouts, in the markup of GitHub's alerts. One that folds is a `<details>`. */
export function extension(): Extension {
  return {
    blocks: [{ start: />[ \t]*\[!/, read: readCallout }],
    renderers: { callout: calloutHtml },
  };
}
