// Reads the XML of an export as a stream of records. Old exports are often not well-formed.
import { decodeHTMLStrict } from "entities/decode";
import { Parser } from "htmlparser2";
import { deepCopy } from "../../base/collections.ts";
import type { OnProgress } from "../../base/diagnostics.ts";
import { attributesText } from "../../formats/html/attributes.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { type ExportFile, failDamaged, oneLine, piecesOf } from "./text.ts";

const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f]/g;

/** An element, with its text or its fields. */
export class XmlElement {
  text = "";
  readonly children: XmlElement[] = [];

  constructor(readonly name: string, readonly attributes: Readonly<Record<string, string>> = {}) {}

  /** The fields of this name. */
  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** The trimmed text of the first field of this name, which is empty if there is none. */
  get(name: string): string {
    return this.children.find((child) => child.name === name)?.text.trim() ?? "";
  }
}

/** The elements that give a kind of file its structure. */
export interface XmlShape {
  /** It must be closed, or the file was cut short. */
  readonly root: string;
  /** Each of these is handed over as soon as it is whole. */
  readonly record: string;
  /** The others that have fields. A field that was left open then hides none of those after it. */
  readonly groups: readonly string[];
  /** The fields that hold HTML, which some programs write without escaping it. */
  readonly html: readonly string[];
}

/** Calls `onRecord` for each record, and gives the root with all its other fields. */
export function readXml(
  file: ExportFile,
  shape: XmlShape,
  onRecord: (record: XmlElement) => void,
  onProgress?: OnProgress,
): XmlElement {
  const root = new XmlElement(shape.root);
  /** The open elements. For each open tag of unescaped HTML, its field is here once more. */
  const open = [root];
  const hasFields = ({ name }: XmlElement): boolean =>
    name === shape.record || shape.groups.includes(name);
  let [isWhole, isInCdata] = [false, false];
  let [piece, pieceStart, pieceLine] = ["", 0, 1];
  const linesIn = (text: string): number => text.split("\n").length - 1;

  function failInRecord(): never {
    const line = pieceLine + linesIn(piece.slice(0, Math.max(0, parser.startIndex - pieceStart)));
    failDamaged(file, `the export is corrupt: an <${shape.record}> before this has no end`, line);
  }

  const parser: Parser = new Parser({
    onopentag(name, attributes) {
      const above = open.at(-1)!;
      if (name === shape.root) isWhole = false;
      if (shape.html.includes(above.name) && !/^\w+:\w\w/.test(name)) {
        above.text += `<${name}${attributesText(attributes)}>`;
        return void open.push(above);
      }
      if (name === shape.record && open.some((it) => it.name === name)) failInRecord();
      for (const key in attributes) attributes[key] = deepCopy(attributes[key]);
      const element = new XmlElement(name, attributes);
      if (name !== shape.record) (open.findLast(hasFields) ?? root).children.push(element);
      open.push(element);
    },
    oncdatastart: () => void (isInCdata = true),
    oncdataend: () => void (isInCdata = false),
    ontext(text) {
      const element = open.at(-1)!;
      const isInTag = element === open.at(-2);
      if (!hasFields(element)) element.text += isInTag && !isInCdata ? escapeHtml(text) : text;
    },
    onclosetag(name, isImplied) {
      const element = open.pop()!;
      if (element === open.at(-1)) {
        if (!isImplied) element.text += `</${name}>`;
        return;
      }
      element.text = deepCopy(element.text.replace(/\r\n?/g, "\n").replace(CONTROLS, ""));
      if (name === shape.root && !isImplied) isWhole = true;
      if (name !== shape.record) return;
      if (isImplied) failInRecord();
      onRecord(element);
    },
  }, { xmlMode: true });

  for (const next of piecesOf(file, onProgress)) {
    [piece, pieceStart, pieceLine] = [next, pieceStart + piece.length, pieceLine + linesIn(piece)];
    parser.write(piece);
  }
  if (!isWhole) {
    const line = pieceLine + linesIn(piece);
    failDamaged(file, `the export is truncated: it ends before its </${shape.root}>`, line);
  }
  return root;
}

/** A name or title that was stored with HTML's entities, as one line of text. */
export function unescaped(text: string): string {
  return oneLine(decodeHTMLStrict(text));
}
