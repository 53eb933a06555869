// Works out how each value must be escaped in XML, JSON, CSV or a calendar, by following the text
// of the template up to it.
import { escapeXml } from "../formats/html/escape.ts";
import { plainText } from "../formats/html/text.ts";
import { escapeCalendarText } from "../formats/icalendar.ts";
import type { TemplateFormat } from "../loader/template_names.ts";
import type { EscapingReader, FormatEscaping } from "./instructions.ts";
import { isList, isMarked, textOf, type Value } from "./item.ts";

function ofText(name: string, escape: (text: string) => string): FormatEscaping {
  return { name, escape: (value) => escape(textOf(value)) };
}

const AS_IT_IS = ofText("plain", (text) => text);
const IN_XML = ofText("xml", escapeXml);
const IN_CDATA = ofText(
  "cdata",
  (text) =>
    text.toWellFormed().replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "").replaceAll(
      "]]>",
      "]]]]><![CDATA[>",
    ),
);

function inXml(): EscapingReader {
  let isInCdata = false;
  return (text) => {
    for (const [mark] of text.matchAll(/<!\[CDATA\[|\]\]>/g)) isInCdata = mark !== "]]>";
    return isInCdata ? IN_CDATA : IN_XML;
  };
}

const JSON_LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false)$/;
const IN_JSON_STRING = ofText("json string", (text) => JSON.stringify(text).slice(1, -1));

/** Outside quotes a value is whole JSON: a number, `true`, `false`, a list of texts or a text. */
const IN_JSON: FormatEscaping = {
  name: "json",
  escape(value) {
    if (isList(value)) return JSON.stringify(value.map(textOf));
    const text = textOf(value);
    return text === "" ? "null" : JSON_LITERAL.test(text) ? text : JSON.stringify(text);
  },
};

/** Follows the quotes of a text. `pattern` matches a quote, and also whatever escapes one. */
function byQuotes(
  pattern: RegExp,
  inside: FormatEscaping,
  outside: FormatEscaping,
): EscapingReader {
  let isQuoted = false;
  return (text) => {
    for (const [mark] of text.matchAll(pattern)) if (mark === '"') isQuoted = !isQuoted;
    return isQuoted ? inside : outside;
  };
}

const IN_CSV_QUOTES = ofText(
  "csv quotes",
  (text) => text.replaceAll("\0", "").replaceAll('"', '""'),
);
/**
 * A value may be only part of its field, so `quoteFields` adds the quotes once the field is whole.
 */
const IN_CSV = ofText(
  "csv",
  (text) =>
    text.replaceAll("\0", "").replace(/[",;\t\r\n]/g, (sign) => `\0${sign.charCodeAt(0)}\0`),
);

/**
 * Puts quotes round each field of a CSV text in which a value had a comma, a quote or a line end.
 */
export function quoteFields(csv: string): string {
  // As in a spreadsheet's export, the first line shows what stands between the fields.
  const [separator] = /[,;\t]/.exec(csv.split("\n", 1)[0].replace(/"[^"]*"/g, "")) ?? [","];
  return csv.replace(new RegExp(`"[^"]*"|[^${separator}\n]+`, "g"), (field) => {
    if (!field.includes("\0")) return field;
    const text = field.replace(/\0(\d+)\0/g, (_, code) => String.fromCharCode(+code));
    return `"${text.replaceAll('"', '""')}"`;
  });
}

/** A calendar cannot show markup, so it gets the words of some HTML, with its paragraphs. */
function wordsOf(value: Value): string {
  if (!isMarked(value, "html")) return textOf(value);
  return plainText(textOf(value).replace(/<br\b[^>]*>\n?/gi, "\n").replace(/<\/p>\s*/gi, "\n\n"));
}

const IN_CALENDAR_TEXT: FormatEscaping = {
  name: "calendar text",
  escape: (value) => escapeCalendarText(wordsOf(value)),
};
const IN_CALENDAR_HTML = ofText("calendar html", escapeCalendarText);
const IN_CALENDAR_LIST: FormatEscaping = {
  name: "calendar list",
  escape: (value) => (isList(value) ? value : [value]).map(IN_CALENDAR_TEXT.escape).join(","),
};
/** In a rule, a place or a URL, commas and semicolons have a meaning. */
const IN_CALENDAR_CODE = ofText("calendar code", (text) => text.replace(/[\0-\x1f]/g, ""));
const IN_QUOTED_PARAMETER = ofText("quoted parameter", (text) => text.replace(/["\0-\x1f]/g, ""));
const IN_PARAMETER = ofText("parameter", (text) => {
  const plain = text.replace(/["\0-\x1f]/g, "");
  return /[;:,]/.test(plain) ? `"${plain}"` : plain;
});

function inCalendar(): EscapingReader {
  let line = "";
  return (text) => {
    line = (line + text).replace(/^[^]*\n(?![ \t]+[^A-Z\s])/, "").trimStart();
    const unquoted = line.replace(/"[^"]*"/g, "");
    if (line !== "" && !unquoted.split('"')[0].includes(":")) {
      return unquoted.includes('"') ? IN_QUOTED_PARAMETER : IN_PARAMETER;
    }
    if (/^(?:CATEGORIES|RESOURCES)\b/i.test(line)) return IN_CALENDAR_LIST;
    if (/^X-ALT-DESC\b/i.test(line)) return IN_CALENDAR_HTML;
    const isCode = /^(?:RRULE|EXDATE|RDATE|GEO|URL|ATTACH|IMAGE|ORGANIZER|ATTENDEE|CONFERENCE)\b/i
      .test(line);
    return isCode ? IN_CALENDAR_CODE : IN_CALENDAR_TEXT;
  };
}

/** A reader for the whole text of a template in some format. */
export function escapingIn(format: Exclude<TemplateFormat, "html">): EscapingReader {
  switch (format) {
    case "xml":
      return inXml();
    case "json":
    case "webmanifest":
      return byQuotes(/\\[^]|"/g, IN_JSON_STRING, IN_JSON);
    case "csv":
      return byQuotes(/"/g, IN_CSV_QUOTES, IN_CSV);
    case "ics":
      return inCalendar();
    case "txt":
      return () => AS_IT_IS;
  }
}
