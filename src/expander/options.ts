// `<== date(long)`, `<== description(max=160)` and the other options of a value.
import { quote, warning } from "../base/diagnostics.ts";
import { isLocal, parseUrl } from "../base/urls.ts";
import type { Argument } from "../formats/call.ts";
import { type DateStyle, formatDate, knowsDatesOf } from "../formats/date_format.ts";
import { attributesText } from "../formats/html/attributes.ts";
import { encodeParameter } from "../formats/html/escape.ts";
import type { Role } from "../formats/html/reference.ts";
import { plainText } from "../formats/html/text.ts";
import { wordCount } from "../formats/markdown/reading_time.ts";
import { tocWithoutTitle, withoutTitle } from "../formats/markdown/title.ts";
import { rootPathTag } from "../links/path_tag.ts";
import { pageUrl } from "../links/routes.ts";
import { orderOf, type PostDate, readDate, rfc822 } from "../loader/dates.ts";
import { metaTagExample } from "../base/settings.ts";
import type { PostView } from "../loader/views.ts";
import { findFile, mediaTypeOf } from "./file_options.ts";
import { html, isList, isMarked, Marked, textOf, url, type Value } from "./item.ts";
import { DATE_STYLES } from "./option_names.ts";
import { hostPage, type Scope, type WantedSize } from "./scope.ts";
import type { ValueDirective } from "./tree.ts";
import { isFromData } from "./values.ts";

function wordsOf(value: Value): string {
  return isMarked(value, "html") ? plainText(textOf(value)).replace(/\s+/g, " ") : textOf(value);
}

/**
 * A text of at most so many characters, its `…` included. It is cut between words if it has any.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(shorten("Leeks, potatoes and stock", 12), "Leeks…");
 * deepStrictEqual(shorten("Leeks", 12), "Leeks");
 * ```
 */
export function shorten(text: string, most: number): string {
  if (text.length <= most || Array.from(text).length <= most) return text;
  const characters = Array.from(text.slice(0, 2 * most));
  const room = characters.slice(0, most - 1).join("");
  const atWord = /\s/.test(characters[most - 1]) ? room : room.replace(/\S+$/, "");
  // Chinese and Japanese have no spaces, so the last of them may be far back.
  const isUnspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]$/u.test(room);
  const kept = atWord.trim() === "" || isUnspaced ? room : atWord;
  return kept.replace(/[\s,;:–—-]+$/, "") + "…";
}

/** The forms of a date that are for programs to read, by the option that gives each. */
const STANDARD_FORMS = {
  "iso": ({ day }: PostDate) => day,
  // Atom and JSON Feed need a time and a zone, so a date without them counts as midnight in UTC.
  "rfc3339": ({ day, time = "00:00:00", zone = "Z" }: PostDate) => `${day}T${time}${zone}`,
  rfc822,
  "ical": icalendarDate,
};

/** A calendar has no offsets, so a time with a zone is given in UTC, and one without as it is. */
function icalendarDate(date: PostDate): string {
  const { day, time, zone } = date;
  const iso = zone ? new Date(orderOf(date)).toISOString() : time ? `${day}T${time}` : day;
  return iso.replace(/[-:]|\.\d+/g, "");
}

type DateOption = DateStyle | keyof typeof STANDARD_FORMS;

const isStandard = (style: DateOption): style is keyof typeof STANDARD_FORMS =>
  typeof style === "string" && style in STANDARD_FORMS;

function asDate(value: Value, style: DateOption, directive: ValueDirective, scope: Scope): Value {
  const { site, log } = scope.context;
  const text = textOf(value);
  const reading = readDate(text);
  if ("problem" in reading) {
    const whose = scope.post ? ` in ${scope.post.document.source}` : "";
    log.warnings.push(warning(`cannot show ${quote(text)}${whose} as a date: ${reading.problem}`, {
      ...directive.location(),
      hint: "write it as YYYY-MM-DD",
      fold: "not a date",
    }));
    return text;
  }
  if (isStandard(style)) return STANDARD_FORMS[style](reading.date);
  const chosen = directive.options!.find(({ name }) => name === "language")?.text;
  const language = chosen ?? (site.values.get("language") || "en");
  const months = chosen
    ? undefined
    : site.values.get("months")?.split(",").map((name) => name.trim());
  if (months?.length !== 12 && !knowsDatesOf(language)) {
    log.warnings.push(
      warning(`tino does not know the months in ${quote(language)}, so they are in English`, {
        ...directive.location(),
        hint: `name all twelve: ${metaTagExample(site.settings, "months", "January, February, …")}`,
      }),
    );
  }
  return formatDate(reading.date, style, {
    language,
    months: months?.length === 12 ? months : undefined,
  });
}

/** The URL in full. A path that an author wrote is first read as a link would be. */
function absolute(value: Value, { context, page, post }: Scope): Value {
  const { site, rewriter, postLinks, log } = context;
  let path = textOf(value);
  if (!isMarked(value, "url")) {
    path = rootPathTag(path, site.settings);
    if (!isLocal(path)) return value;
    path = post
      ? postLinks.bodyLink({ url: path, role: "link" }, post, page.path, {
        ...log,
        links: undefined,
      })
      : rewriter.inFile(path, page.path, "link", log);
  }
  const { origin } = site.address;
  if (!origin || !isLocal(path)) return url(path);
  return url(
    path.startsWith("/") ? origin + path : parseUrl(path, origin + pageUrl(site, page))!.href,
  );
}

/** The URL of an image. A path is looked for as a post's images are, whatever its key is called. */
function imageUrl(value: Value, scope: Scope): string | undefined {
  const text = textOf(value);
  if (isMarked(value, "url")) return text;
  const { postLinks, log } = scope.context;
  return postLinks.imageValue(text, scope.post, hostPage(scope).path, log, !scope.inItem);
}

/** An image value in the size that a template wants: its URL, or the attributes of an `<img>`. */
function inSize(given: Value, wanted: WantedSize, scope: Scope): Value {
  // `images: [a.jpg, b.jpg]` is a common way to give a cover, which is then the first.
  const value = isList(given) ? given[0] : given;
  const { context } = scope;
  const found = imageUrl(value, scope);
  const sized = found ? context.sizedImage?.(found, wanted, hostPage(scope), context) : undefined;
  const src = sized?.src ?? found;
  if (!wanted.asAttributes) return src ? url(src) : value;
  // Of an image whose shape is not known, one side can be fixed without squashing it.
  const side = wanted.width ? { width: wanted.width } : { height: wanted.height };
  return html(attributesText(sized ?? { src: src ?? textOf(value), ...side }).trimStart());
}

/** The post from which a path in a value is read. A row of data belongs to none. */
function ownerOf({ subject }: ValueDirective, scope: Scope): PostView | undefined {
  return isFromData(subject, scope) ? undefined : scope.post;
}

/** A value's Markdown as HTML. A lone paragraph has no `<p>`, so that it can stand in a heading. */
function fromMarkdown(value: Value, directive: ValueDirective, scope: Scope): Value {
  if (isMarked(value, "html")) return value;
  const { context, state } = scope;
  const { html: fragment, faults } = context.renderedValue(textOf(value), context.log);
  const post = ownerOf(directive, scope);
  const hasFence = fragment.some((part) => typeof part === "object" && "fence" in part);
  const unshown = hasFence && !post ? [warning("only a post can show a file in a fence")] : [];
  for (const { message, hint } of [...faults, ...unshown]) {
    context.log.warnings.push(
      warning(`in ${directive.subject.name}: ${message}`, { ...directive.location(), hint }),
    );
  }
  const page = hostPage(scope);
  let text = context.postHtml(fragment, { context, page, post, isOwnBody: false });
  if (state.format !== "html") {
    text = context.forOtherSites(text, pageUrl(context.site, page), fragment);
  }
  const isOneParagraph = text.startsWith("<p>") &&
    text.indexOf("</p>") === text.length - "</p>".length;
  return html(isOneParagraph ? text.slice("<p>".length, -"</p>".length) : text);
}

function sizeOfFile(value: Value, directive: ValueDirective, scope: Scope): Value {
  const { size } = findFile(value, ownerOf(directive, scope), scope.context);
  if (size !== undefined) return String(size);
  const whose = scope.post ? ` in ${scope.post.document.source}` : "";
  scope.context.log.warnings.push(
    warning(`cannot give the size of ${quote(textOf(value))}${whose}: the site has no such file`, {
      ...directive.location(),
      hint: "check the path. For a file on another site, put its size in a key of its own",
      fold: "no size",
    }),
  );
  return "";
}

function dateStyleOf({ name, text }: Argument): DateOption | undefined {
  return name === "format" ? { pattern: text! } : DATE_STYLES.find((style) => style === name);
}

/** A value as a directive's options have it. They apply in one order, however they are written. */
export function withOptions(
  given: Value,
  directive: ValueDirective,
  scope: Scope,
  role?: Role,
): Value {
  if (textOf(given) === "") return "";
  const options = directive.options!;
  const option = (name: string): Argument | undefined => options.find((it) => it.name === name);
  const dateStyle = options.map(dateStyleOf).find((style) => style !== undefined);
  const max = option("max");

  if (option("size")) return sizeOfFile(given, directive, scope);
  if (option("type")) return mediaTypeOf(textOf(given));
  let value = dateStyle ? asDate(given, dateStyle, directive, scope) : given;
  if (option("markdown")) value = fromMarkdown(value, directive, scope);
  const [width, height] = ["width", "height"].map((name) =>
    Number(option(name)?.text) || undefined
  );
  const asAttributes = !!option("attributes");
  if (width || height || asAttributes) {
    const isForOtherSites = !!option("absolute") || role === "absolute";
    value = inSize(value, { width, height, isForOtherSites, asAttributes }, scope);
  }
  if (option("absolute") && !asAttributes) value = absolute(value, scope);
  if (option("untitled") && scope.post && isMarked(value, "html")) {
    const without = directive.subject.name === "toc" ? tocWithoutTitle : withoutTitle;
    value = html(without(textOf(value), scope.post.document.title));
  }
  if (option("text") && isMarked(value, "html")) value = wordsOf(value);
  if (option("word-count")) value = String(Math.round(wordCount(wordsOf(value), false)));
  if (max) value = shorten(wordsOf(value), +max.text!);
  if (option("url")) value = new Marked("encoded", encodeParameter(wordsOf(value)));
  return value;
}
