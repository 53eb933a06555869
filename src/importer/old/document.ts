import { diagnosticsOf } from "../../base/diagnostics.ts";
import { decodeGuessing } from "../../loader/decode.ts";
import { readFrontMatter } from "../../loader/front_matter.ts";
import { type Data, type Format, isMap, parse } from "./data.ts";
import { literalsOf } from "./scripts.ts";
import type { Tree } from "./tree.ts";

/** A Markdown or HTML file of the old site, cut into its front matter and its body. */
export interface OldDocument {
  readonly source: string;
  readonly format: Format;
  /** All before the body, fences included. Empty if there is no front matter. */
  readonly head: string;
  /** The lines between the fences. */
  readonly block: string;
  readonly data: Data;
  readonly body: string;
  /** Whether no parser could read the front matter, which may then have held the page back. */
  readonly isUnreadable: boolean;
}

const FORMS: readonly (readonly [Format, RegExp])[] = [
  ["yaml", /^\s*---(?:ya?ml)?[ \t]*\n(?<block>(?:.*\n)*?)(?:-{3,}|\.\.\.)[ \t]*(?:\n|$)/],
  ["toml", /^\s*(?:\+\+\+|---toml)[ \t]*\n(?<block>(?:.*\n)*?)(?:\+\+\+|---)[ \t]*(?:\n|$)/],
  ["json", /^\s*---(?:json|js|javascript|node)[ \t]*\n(?<block>(?:.*\n)*?)---[ \t]*(?:\n|$)/],
  ["json", /^\s*(?<block>\{\s*"[^]*?(?:\n\}|\}(?=[ \t]*\n(?![ \t]*["}\],]))))[ \t]*(?:\n|$)/],
];

/** Hexo needs no opening fence, and takes JSON without its braces before `;;;`. */
const HEXO_FORMS: typeof FORMS = [
  ["yaml", /^\s*(?:-{4,}\n)?(?<block>[\w-]+ *:.*\n(?:.*\n)*?)-{3,}[ \t]*(?:\n|$)/],
  ["json", /^(?:;;;\n)?(?<block>\s*".*\n(?:.*\n)*?);;;[ \t]*(?:\n|$)/],
];

/** An Org file has lines such as `#+title: Soup` in place of front matter. */
const ORG_FIELD = /^#\+(\w+): +(.*)/gm;

/** Matches front matter that is a script, as Eleventy's may be. */
export const SCRIPT_HEAD = /^\s*---(?:js|javascript|node)\s/;

/** The values in such a script. If it might hold the page back, it is unreadable. */
function scriptData(script: string): Data | undefined {
  return /draft|permalink\W+false/.test(script) ? undefined : literalsOf(script);
}

async function dataOf(source: string, block: string, format: Format): Promise<Data | undefined> {
  const lacksBraces = format === "json" && !block.trimStart().startsWith("{");
  try {
    const data = parse(lacksBraces ? `{${block}}` : block, format) ?? {};
    if (isMap(data)) return data;
  } catch {
    // Older parsers took much that is not YAML. So does tino's own reader, which is tried next.
  }
  const fence = format === "toml" ? "+++" : "---";
  const text = `${fence}\n${block}${fence}\n`;
  const { fields, diagnostics } = await readFrontMatter({ path: source, text });
  return diagnostics.length === 0 ? Object.fromEntries(fields) : undefined;
}

/** Reads a post or page. A file that is no text gets a note, and gives nothing. */
export async function readDocument(
  tree: Tree,
  source: string,
  { hexoForms = false } = {},
): Promise<OldDocument | undefined> {
  let text: string;
  try {
    const decoded = await decodeGuessing(source, tree.bytes(source), "");
    for (const { message, line } of decoded.warnings) tree.note(source, message, { line });
    text = decoded.text;
  } catch (thrown) {
    tree.note(source, `left behind: ${diagnosticsOf(thrown)[0].message}`);
    return undefined;
  }
  // To a regular expression, `.` also stops at these two.
  const plainLines = text.replace(/[\u2028\u2029]/g, " ");
  for (const [format, pattern] of hexoForms ? [...FORMS, ...HEXO_FORMS] : FORMS) {
    const match = pattern.exec(plainLines);
    if (!match) continue;
    const [head, block] = [match[0], match.groups!.block];
    const data = SCRIPT_HEAD.test(head) ? scriptData(block) : await dataOf(source, block, format);
    const isFenced = /^\s*(?:---|\+\+\+)/.test(head);
    if (!data && !isFenced) continue;
    const body = text.slice(head.length);
    return { source, format, head, block, data: data ?? {}, body, isUnreadable: !data };
  }
  const isUnreadable = /^\s*(?:---|\+\+\+)[ \t]*\n[\w-]+ *[:=]/.test(text);
  const fields = /\.org$/i.test(source) ? text.matchAll(ORG_FIELD) : [];
  const data = Object.fromEntries(Array.from(fields, ([, key, value]) => [key, value]));
  return { source, format: "yaml", head: "", block: "", data, body: text, isUnreadable };
}
