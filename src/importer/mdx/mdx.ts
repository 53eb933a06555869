// MDX as Markdown. Imports and exports go, JSX becomes HTML, and a component a partial call.
import { quote } from "../../base/diagnostics.ts";
import { resolvePath } from "../../base/urls.ts";
import type { Body } from "../bodies/body.ts";
import { keepCode } from "../bodies/code.ts";
import { dedented, hasText, marginOf, type Tag } from "../bodies/tags.ts";
import { type Data, isMap, merged } from "../old/data.ts";
import { type OldDocument, readDocument } from "../old/document.ts";
import { literalsOf } from "../old/scripts.ts";
import type { Tree } from "../old/tree.ts";
import { convertElement, isComponent } from "./elements.ts";
import { type Token, tokensOf, valueOf } from "./tokens.ts";

/** Matches the name of an MDX file. */
export const MDX = /\.mdx$/i;

/** Svelte and Vue have a page's imports in a script, which is not sent to the browser. */
const SETUP_SCRIPT =
  /^<script\b(?=[^>]*\b(?:setup|module)\b|(?:\s+lang=\S+)?>\s*import\s)[^]*?<\/script>\n*/gm;
const DEEPEST = 40;

function withoutSetup(text: string): { text: string; scripts: string[] } {
  const code = tokensOf(text).filter(({ kind }) => kind === "code");
  const scripts: string[] = [];
  const rest = text.replace(SETUP_SCRIPT, (script, at: number) => {
    if (code.some(({ start, end }) => start < at && at < end)) return script;
    scripts.push(script);
    return "";
  });
  return { text: rest, scripts };
}

/** The literals that a page exports, and the path of each thing that it imports. */
function namesIn(mdx: string): Data {
  const { text, scripts } = withoutSetup(mdx);
  const modules = tokensOf(text).filter(({ kind }) => kind === "module");
  const code = [...scripts, ...modules.map(({ start, end }) => text.slice(start, end))].join("\n");
  const imports = code.matchAll(/\bimport\s+([\w$]+)\s+from\s*["'](?:.*!)?([^"'?]+)/g);
  const paths = Object.fromEntries(Array.from(imports, ([, name, path]) => [name, path]));
  return { ...literalsOf(code.replace(/^export default.*/gm, "")), ...paths };
}

/** Reads a page. One in MDX may export its keys, in place of front matter. */
export async function readPage(tree: Tree, source: string): Promise<OldDocument | undefined> {
  const document = await readDocument(tree, source);
  if (!document || document.head || !MDX.test(source)) return document;
  const { title, date, draft, published, ...names } = namesIn(document.body);
  const maps = ["meta", "metadata", "frontmatter", "article", "post"].map((name) => names[name]);
  const data = merged({ title, date, draft, published }, ...maps.filter(isMap));
  const known = JSON.parse(JSON.stringify(data));
  if (Object.keys(known).length === 0) return document;
  return { ...document, format: "json", head: "\n", data: known };
}

class MdxReader {
  private readonly known: Data;
  /** Markdown files may hold components too, but their braces and comments are their own. */
  private readonly isStrict: boolean;

  constructor(
    private readonly body: Body,
    private readonly tree: Tree,
    private readonly source: string,
    text: string,
  ) {
    const { data } = body.page;
    this.isStrict = MDX.test(source);
    const keys = { frontmatter: data, props: { frontmatter: data } };
    this.known = { ...keys, ...namesIn(text) };
  }

  private expression(written: string, depth: number): string {
    // These are a heading's id and an attribute list.
    if (!this.isStrict || /^\{[#:.]/.test(written)) return written;
    const jsx = /^\{[\s(]*(<[^]*>)[\s)]*\}$/.exec(written)?.[1];
    if (jsx) return this.convert(jsx, depth + 1);
    const value = valueOf(written, this.known);
    if (typeof value === "string") return value.replace(/[<*_`[\\]/g, "\\$&");
    const shown = written.length > 40 ? `${written.slice(0, 36).replace(/\s+/g, " ")} …}` : written;
    return this.body.note(`left out ${quote(shown)}, which is a program`, { fold: "expression" });
  }

  private simple({ kind }: Token, written: string, depth: number): string {
    if (kind === "code") return this.body.keep(written);
    if (kind === "expression") return this.expression(written, depth);
    if (kind === "module") return "";
    if (kind !== "comment") return written;
    return /^\W+(?:truncate|more)\W+$/.test(written) ? "<!--more-->" : "";
  }

  /** The text of a Markdown file that is imported as a component. */
  private included(name: string, depth: number): string | undefined {
    const path = this.known[name];
    const source = typeof path === "string" && resolvePath(path, this.source);
    if (!source || !/\.mdx?$/.test(source) || !this.tree.has(source) || depth > 4) return undefined;
    const text = this.tree.text(source).replace(/^---\n[^]*?\n---\n/, "");
    return new MdxReader(this.body, this.tree, source, text).convert(text, depth + 1).trim();
  }

  private element(text: string, opener: Token, closer: Token | undefined, depth: number): string {
    const { name = "", start, attributes = new Map<string, string>() } = opener;
    const { end } = closer ?? opener;
    const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
    const after = /.*/y;
    after.lastIndex = end;
    let inner = closer && text.slice(opener.end, closer.start);
    const literal = /^\s*\{[^]*\}\s*$/.test(inner ?? "") && valueOf(inner!.trim(), this.known);
    const isRaw = /^(?:script|style)$/.test(name);
    if (typeof literal === "string" && (isRaw || /^(?:pre|code)$/.test(name))) {
      // Markdown is read inside `<code>` too.
      const asEntity = (sign: string): string => `&#${sign.charCodeAt(0)};`;
      inner = isRaw ? literal : literal.replace(/[&<*_`[\\~$]/g, asEntity);
    } else if (inner !== undefined && !isRaw) {
      // Indentation means nothing in MDX, where in Markdown it would make code.
      const margin = hasText(before) || /^ {4,}$/.test(before) ? "" : marginOf(before);
      if (/^[ \t]*\n/.test(inner) && !before.includes(">") && name !== "pre") {
        inner = `\n${dedented(inner).replace(/^(?=.)/gm, margin)}\n${margin}`;
      }
      inner = this.convert(inner, depth + 1);
    }
    const tag: Tag = { name, rest: "", inner, before, after: after.exec(text)![0] };
    const values = new Map(
      Array.from(attributes, ([key, written]) => [key, valueOf(written, this.known)]),
    );
    return this.included(name, depth) ?? convertElement(tag, values, this.body);
  }

  /** Whether a tag is JSX. In a Markdown file most are plain HTML, or words such as `List<T>`. */
  private isJsx({ name = "", kind, attributes }: Token, isClosed: boolean): boolean {
    if (isComponent(name) || name === "") return kind === "alone" || isClosed;
    const hasBraces = attributes!.values().some((value) => value.startsWith("{"));
    return this.isStrict || hasBraces || attributes!.has("className");
  }

  convert(text: string, depth = 0): string {
    if (depth > DEEPEST) return text;
    const tokens = tokensOf(text);
    const closers = new Map<Token, Token>();
    const open = new Map<string, Token[]>();
    for (const token of tokens) {
      const { kind, name = "" } = token;
      if (!open.has(name)) open.set(name, []);
      if (kind === "open") open.get(name)!.push(token);
      const opener = kind === "close" && open.get(name)!.pop();
      if (opener) closers.set(opener, token);
    }
    let result = "";
    let from = 0;
    for (const token of tokens) {
      const closer = closers.get(token);
      const isTag = token.name !== undefined;
      if (token.start < from || token.kind === "close") continue;
      if (isTag && !this.isJsx(token, closer !== undefined)) continue;
      result += text.slice(from, token.start);
      result += isTag
        ? this.element(text, token, closer, depth)
        : this.simple(token, text.slice(token.start, token.end), depth);
      from = (closer ?? token).end;
      // What took whole lines and left nothing takes its line ends too.
      if (/(?<![^\n])$/.test(result.slice(-1)) && /^(?:module|comment)$/.test(token.kind)) {
        const isAfterBlank = /^\n?$|\n\n$/.test(result.slice(-2));
        while (text[from] === "\n" && (isAfterBlank || from === token.end)) from++;
      }
    }
    return result + text.slice(from);
  }
}

/** A body in MDX, or in Markdown that may hold components, as Markdown with marks. */
export function convertMdx(body: Body, tree: Tree, mdx = body.page.document.body): string {
  const reader = new MdxReader(body, tree, body.page.document.source, mdx);
  return keepCode(reader.convert(withoutSetup(mdx).text), body);
}
