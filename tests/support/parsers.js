// Outputs are read back by parsers that follow the standards to the letter.
import { parseXml } from "@rgrove/parse-xml";
import { parse } from "parse5";

function* descendants(node) {
  for (const child of node.childNodes ?? node.children ?? []) {
    yield child;
    yield* descendants(child);
  }
}

/** The elements of an HTML text with a name, or all, each as its text and its attributes. */
export function elements(html, name) {
  return [...descendants(parse(html))]
    .filter((node) => node.tagName && (!name || node.tagName === name))
    .map((node) => ({
      ...Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
      text: [...descendants(node)].map((child) => child.value ?? "").join(""),
    }));
}

/** The elements of an XML text with a name. It throws unless the text is well-formed. */
export function xmlElements(xml, name) {
  const root = typeof xml === "string" ? parseXml(xml) : xml;
  return [...descendants(root)].filter((node) => node.name === name);
}

/** The texts of those elements. */
export function xmlTexts(xml, name) {
  return xmlElements(xml, name).map((element) => element.text);
}
