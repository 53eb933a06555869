// The footnotes and citations of Distill, which al-folio uses. A script drew them, so they become
// Markdown's footnotes.
import { getOwn } from "../../base/collections.ts";
import { quote } from "../../base/diagnostics.ts";
import { type Body, outsideComments } from "./body.ts";
import { linkTarget, linkText } from "./embeds.ts";

const ACCENTS = {
  '"': "\u0308",
  "'": "\u0301",
  "`": "\u0300",
  "^": "\u0302",
  "~": "\u0303",
  c: "\u0327",
  v: "\u030c",
};
const LETTERS = { ss: "ß", o: "ø", O: "Ø", l: "ł", L: "Ł", i: "i", ae: "æ", aa: "å" };
const BRACED = [1, 2, 3].reduce(
  (inner) => String.raw`\{(?:[^{}]|${inner})*\}`,
  String.raw`\{[^{}]*\}`,
);
const FIELD = new RegExp(String.raw`(\w+)\s*=\s*(${BRACED}|"(?:\\.|[^"\\])*"|\w+)`, "g");

function withoutTex(tex: string): string {
  return tex.replace(/^"|"$/g, "")
    .replace(/\\(ss|ae|aa|[oOlLi])\b/g, (_all, name) => getOwn(LETTERS, name)!)
    .replace(/\\(["'`^~]|[cv]\b)\s*\{?(\p{L})/gu, (_all, sign, it) => it + getOwn(ACCENTS, sign))
    .replace(/\\[a-z]+(?=\{)|[{}]|\\(?=\W)/g, "").replace(/\s+/g, " ").trim().normalize();
}

/** The entries of BibTeX files, each as a line of Markdown, by their keys. */
export function readBibliography(bibtex: string): Map<string, string> {
  const entries = bibtex.split(/^\s*@\w+\s*\{\s*/m).slice(1).map((entry) => {
    const fields = Array.from(
      entry.matchAll(FIELD),
      (it) => [it[1].toLowerCase(), withoutTex(it[2])],
    );
    const { author, title, year, url, doi, journal, booktitle, publisher } = Object.fromEntries(
      fields,
    );
    const authors = author?.split(/ and /).map((name: string) =>
      name.split(/, */).reverse().join(" ")
    );
    const address = url ?? (doi && `https://doi.org/${doi}`) ??
      /arXiv:(\d+\.\d+)/.exec(entry)?.[1].replace(/^/, "https://arxiv.org/abs/");
    const plain = (text = ""): string => linkText(text).replaceAll("$", "\\$");
    const parts = [
      plain(authors?.join(", ")),
      address ? `[${plain(title ?? address)}](${linkTarget(address)})` : plain(title),
      plain([journal ?? booktitle ?? publisher, year].filter(Boolean).join(", ")),
    ];
    return [entry.split(",")[0].trim(), `${parts.filter(Boolean).join(". ")}.`] as const;
  });
  return new Map(entries);
}

const CITATION =
  /<d-cite\s+(?:bibtex-)?key\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)\s*\/?>(?:\s*<\/?d-cite>)?/g;
const FOOTNOTE = /<d-footnote\b[^>]*>([^]*?)<\/d-footnote>/g;
const HOLDER =
  /<(?<closes>\/?)(?:div|p|figcaption|t[dh]|li|center|caption|summary|aside|blockquote)\b[^<>]*>|\[\^|\n[ \t]*\n/g;

/** A footnote's mark counts only in Markdown, so an element that holds one must ask for that. */
function withHoldersOpened(text: string): string {
  const open: RegExpExecArray[] = [];
  const holders = new Set<number>();
  for (const match of text.matchAll(HOLDER)) {
    const last = open.at(-1);
    if (match[0] === "[^") {
      if (last && !/\smarkdown=/.test(last[0])) holders.add(last.index + last[0].length - 1);
    } else if (match[0][0] === "\n") open.length = 0;
    else if (match.groups!.closes) open.pop();
    else open.push(match);
  }
  return text.replace(/>/g, (sign, at) => holders.has(at) ? ' markdown="1">' : sign);
}

/** Text, whose code is marked, with footnotes for Distill's. `entryOf` describes a cited work. */
export function withCitations(
  text: string,
  body: Body,
  entryOf: (key: string) => string | undefined,
): string {
  if (!text.includes("<d-")) return text;
  const notes = new Map<string, string>();
  let count = 0;
  function cited(key: string): string {
    const label = key.replace(/[^\w-]+/g, "-").toLowerCase();
    const missing = `found no work ${quote(key)} in the bibliography`;
    notes.set(label, entryOf(key) ?? linkText(key) + body.note(missing, { fold: "no such work" }));
    return `[^${label}]`;
  }
  const marked = outsideComments(text, (part) =>
    part
      .replace(/<d-math( block)?[^>]*>([^]*?)<\/d-math>/g, (_all, block, tex) =>
        block ? `\n\n$$${tex}$$\n\n` : `$${tex.trim()}$`)
      .replace(CITATION, (_all, keys: string) =>
        (keys.replace(/^["']|["']$/g, "").match(/[^,\s]+/g) ?? []).map(cited).join("<sup>,</sup>"))
      .replace(FOOTNOTE, (_all, words: string) => {
        notes.set(`note-${++count}`, words.trim().replace(/\n[ \t]*/g, "\n    "));
        return `[^note-${count}]`;
      })
      // A bracket or a colon straight after a mark would make a link or a definition of it.
      .replace(/(?<=\[\^[\w-]+\])\(|(?<=\S\[\^[\w-]+\]):/g, "\\$&"));
  const definitions = Array.from(notes, ([label, words]) => `\n[^${label}]: ${words}\n`);
  return `${withHoldersOpened(marked).trimEnd()}\n${definitions.join("")}`;
}
