// Makes the code block for a fence that names a file.
import { type Diagnostic, Failure, quote, warning } from "../../base/diagnostics.ts";
import { nameOf } from "../../base/paths.ts";
import { codeHtml, layOut } from "../../formats/markdown/code/block.ts";
import { type FenceInfo, readInfo } from "../../formats/markdown/code/info.ts";
import { missedMark } from "../../formats/markdown/code/warnings.ts";
import { type Decoded, decodeGuessing } from "../../loader/decode.ts";
import { readBytes } from "../../loader/read.ts";
import type { Site } from "../../loader/site.ts";
import type { FoundFile, Refusal } from "./find.ts";

/** A fence's HTML, and what its author should hear of. */
export interface ShownFile {
  /** The name that was looked for, and the path in the project that it led to. */
  readonly name: string;
  readonly path?: string;
  readonly html: string;
  /** Present if the block is empty. */
  readonly failure?: Refusal & { readonly name: string };
  /** Those without a file are about the fence. */
  readonly warnings: readonly Diagnostic[];
}

/** The most characters in a block. A range of lines may come from a larger file. */
const MOST_SHOWN = 1_000_000;
/** `demo.py#L3-L9`, as GitHub and remark write it, or `demo.py:3-9`. */
const NAME_AND_RANGE = /^(?<name>.+?)(?:(?:#(?=L?-?\d)|:(?=\d))(?<range>[^/]*))?$/;
const RANGE = /^L?(?<first>\d*)\s*(?:(?<dash>-|–|\.\.|:)\s*L?(?<last>\d*))?$/i;
/** Some binary files have no zero byte, but few lack all the other control characters. */
// deno-lint-ignore no-control-regex
const CONTROL = /[\x01-\x06\x0e-\x19]/;

const NOT_TEXT: Refusal = { reason: "it is not text", hint: "link to it instead" };

/** The code to show, and the number of its first line in the file. */
interface Lines {
  readonly code: string;
  readonly first: number;
  readonly warnings: readonly Diagnostic[];
}

function linesOf(text: string, range: string | undefined): Lines | Refusal {
  if (range === undefined) return { code: text, first: 1, warnings: [] };
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
  const parts = /\d/.test(range) ? RANGE.exec(range.trim())?.groups : undefined;
  const first = Number(parts?.first || 1);
  const last = parts?.dash ? Number(parts.last || Infinity) : first;
  if (!parts || first < 1 || last < first) {
    const hint = "write lines=3-9, lines=3- or lines=3";
    return { reason: `${quote(range)} is no range of lines`, hint };
  }
  const hint = lines.length === 0 ? "it is empty" : `its lines count from 1 to ${lines.length}`;
  if (first > lines.length) return { reason: `it has no line ${first}`, hint };
  const isCut = last > lines.length && last !== Infinity;
  const message = `the file has no line ${last}, so it is shown to its end`;
  return {
    code: lines.slice(first - 1, last).join("\n") + "\n",
    first,
    warnings: isCut ? [warning(message, { hint, fold: "line past the end" })] : [],
  };
}

async function textOf({ path, hash }: FoundFile, site: Site): Promise<Decoded | undefined> {
  const bytes = readBytes(site.root, path, hash);
  try {
    const decoded = await decodeGuessing(path, bytes, site.language.code);
    return decoded.warnings.length > 0 && CONTROL.test(decoded.text) ? undefined : decoded;
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
}

/** A file's extension names its language, as does a whole name such as `Makefile`. */
function languageOf(name: string): string {
  const language = nameOf(name).split(".").at(-1)!.toLowerCase();
  return language === "mmd" ? "mermaid" : /^[\w+#-]+$/.test(language) ? language : "";
}

async function htmlOf(code: string, info: FenceInfo): Promise<string> {
  const { open, content, close } = layOut(code, info);
  return open + (typeof content === "string" ? content : await codeHtml(content)) + close;
}

/** The block for a fence, given its info string. If the file cannot be shown, it is empty. */
export async function showFile(
  fence: string,
  find: (name: string) => FoundFile | Refusal,
  site: Site,
): Promise<ShownFile> {
  const asked = readInfo(fence);
  const { name, range = asked.lines } = NAME_AND_RANGE.exec(asked.file!)!.groups!;
  const refuse = async (refusal: Refusal): Promise<ShownFile> => {
    // An empty diagram would only draw Mermaid's error.
    const html = await htmlOf(
      "",
      asked.language === "mermaid" ? { ...asked, language: "" } : asked,
    );
    return { name, html, failure: { ...refusal, name }, warnings: [] };
  };
  const file = find(name);
  if ("reason" in file) return refuse(file);
  const decoded = await textOf(file, site);
  if (!decoded) return refuse(NOT_TEXT);
  const lines = linesOf(decoded.text, range);
  if ("reason" in lines) return refuse(lines);
  if (lines.code.length > MOST_SHOWN) {
    const reason = "it has over a million characters";
    return refuse({ reason, hint: "show a part of it, as with lines=1-50" });
  }

  const info: FenceInfo = {
    ...asked,
    language: asked.language || languageOf(name),
    title: asked.titles!.find((title) => title !== asked.file) ?? nameOf(file.path),
    firstNumber: asked.firstNumber === undefined ? undefined : asked.start ?? lines.first,
  };
  const missed = missedMark(lines.code.replace(/\n$/, ""), info);
  const warnings = [...decoded.warnings, ...lines.warnings];
  if (missed) warnings.push({ severity: "warning", ...missed });
  return { name, path: file.path, html: await htmlOf(lines.code, info), warnings };
}
