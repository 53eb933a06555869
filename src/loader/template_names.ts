import { nameOf } from "../base/paths.ts";

/** What a file of `static/` is a template for, if its name is `<type>.page.html` or the like. */
export function templateRole(path: string): { type: string; role: "page" | "list" } | undefined {
  const match = /^(.+)\.(page|list)\.html$/i.exec(nameOf(path));
  return match ? { type: match[1], role: match[2].toLowerCase() as "page" | "list" } : undefined;
}

/**
 * The parts of an item template's name: `cards/blog.item.li.html` has the directory `cards/`, the
 * type `blog` and the rest `item.li.html`. The type may be empty.
 */
export function itemName(
  name: string,
): { directory: string; type: string; rest: string } | undefined {
  const file = nameOf(name);
  const match = /(?:^|\.)(item\.(?:.*\.)?html)$/.exec(file);
  if (!match) return undefined;
  const directory = name.slice(0, -file.length);
  return { directory, type: file.slice(0, match.index), rest: match[1] };
}

const OTHER_FORMATS = ["xml", "json", "ics", "txt", "csv", "webmanifest"] as const;

/** The kinds of file that a template can make, by their extensions. */
export type TemplateFormat = "html" | typeof OTHER_FORMATS[number];

/** Matches the `.template` of `podcast.template.xml`, which a language's code may follow. */
export const TEMPLATE_MARK = new RegExp(
  String.raw`(?<=[^/])\.template(?=(?:\.[a-z]{2,3}(?:[-_][a-z\d]+)*)?\.(?:${
    OTHER_FORMATS.join("|")
  })$)`,
  "i",
);

/** The format of a file, by its name. It is HTML unless it is one of the others. */
export function formatOf(name: string): TemplateFormat {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  return OTHER_FORMATS.find((format) => format === extension) ?? "html";
}
