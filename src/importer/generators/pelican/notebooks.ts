// A Jupyter notebook as Markdown, with its pictures and large outputs as files beside the post.
import { Buffer } from "node:buffer";
import { fenced } from "../../bodies/code.ts";
import { type Data, mapAt, mapsAt, textAt, valueAt } from "../../old/data.ts";
import type { OldFile } from "../../old/site.ts";

/** HTML that is longer than this would bury the post's own text. */
const LONGEST_HTML = 20_000;
const PICTURES = new Map([["image/png", "png"], ["image/jpeg", "jpg"], ["image/gif", "gif"], [
  "image/svg+xml",
  "svg",
]]);

const joined = (lines: unknown): string => [lines ?? ""].flat().join("");

/** The cells of a notebook, in format 3 or 4. */
export function cellsOf(notebook: unknown): { cell: Data; text: string }[] {
  return [...mapsAt(notebook, "cells"), ...mapsAt(notebook, "worksheets.0.cells")]
    .map((cell) => ({ cell, text: joined(cell.source ?? cell.input).replaceAll("\r\n", "\n") }));
}

/** Makes a file of the post's, and gives its name. */
type Save = (extension: string, bytes: () => Uint8Array) => string;

/** Format 3 has `png` where format 4 has `image/png`. */
function contentOf(output: Data, type: string): string {
  const short = type === "text/plain" ? "text" : type.replace(/^\w+\/|\+xml$/g, "");
  return joined(mapAt(output, "data")[type] ?? output[short]);
}

function pictureOf(output: Data, save: Save): string | undefined {
  const [type, extension] = [...PICTURES].find(([it]) => contentOf(output, it)) ?? [];
  const content = contentOf(output, type ?? "");
  const bytes = (): Uint8Array =>
    extension === "svg" ? new TextEncoder().encode(content) : Buffer.from(content, "base64");
  return extension && save(extension, bytes);
}

function outputOf(output: Data, save: Save): string {
  const html = contentOf(output, "text/html").trim();
  if (html.length > LONGEST_HTML || /<script\b/i.test(html)) {
    const page = `<!doctype html>\n<meta charset="utf-8">\n<title>Output</title>\n${html}\n`;
    const name = save("html", () => new TextEncoder().encode(page));
    return `<iframe src="${name}" title="Output" width="100%" height="520" loading="lazy"></iframe>`;
  }
  // The border that pandas gives its tables was always undone by the notebook's styles.
  const tidy = html.replace(/\n\s*\n/g, "\n").replaceAll('<table border="1"', "<table");
  if (html) return `<div>\n${tidy}\n</div>`;
  const picture = pictureOf(output, save);
  if (picture) return `![](${picture})`;
  const markdown = contentOf(output, "text/markdown") || contentOf(output, "text/latex");
  if (markdown) return markdown;
  const text = contentOf(output, "text/plain") || [output.traceback ?? []].flat().join("\n");
  const plain = text.replace(/\x1b\[[\d;]*m|^.*\r(?!\n)/gm, "").trimEnd();
  return plain && fenced(plain, { language: "text" });
}

/** Some of a notebook's cells as Markdown. The files that it shows are added to `files`. */
export function notebookAsMarkdown(
  notebook: unknown,
  [from, to]: readonly (number | undefined)[],
  source: string,
  files: OldFile[],
): string {
  const language =
    textAt(notebook, "metadata.language_info.name", "metadata.kernelspec.language") ?? "python";
  const save: Save = (extension, bytes) => {
    const path = `output-${files.length + 1}.${extension}`;
    files.push({ source: `${source}#${path}`, path, bytes });
    return path;
  };
  const blocks = cellsOf(notebook).slice(from, to).flatMap(({ cell, text }) => {
    const tags = `${valueAt(cell, "metadata.tags")}`;
    if (
      /(?:remove|hide)[-_]cell/.test(tags) || cell.cell_type === "code" && /^#ignore\b/.test(text)
    ) return [];
    if (cell.cell_type === "heading") return `${"#".repeat(Number(cell.level) || 1)} ${text}`;
    if (cell.cell_type !== "code") {
      return text.replace(/(?<=[("])attachment:([^)"]+)/g, (all, name) => {
        return pictureOf({ data: mapAt(cell, "attachments")[name] }, save) ?? all;
      });
    }
    const code = text.trim() && !/(?:remove|hide)[-_]input/.test(tags)
      ? fenced(text, { language })
      : "";
    const outputs = /(?:remove|hide)[-_]output/.test(tags) ? [] : mapsAt(cell, "outputs");
    return [code, ...outputs.map((output) => outputOf(output, save))];
  });
  return blocks.filter((block) => block.trim() !== "").map((block) => block.trimEnd()).join("\n\n");
}
