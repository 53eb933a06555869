import { getOwn } from "../base/collections.ts";
import { type Diagnostic, error, type SourceLocation, warning } from "../base/diagnostics.ts";
import { beforeWindowsEscapes, isPortablePath } from "../base/paths.ts";
import { decodeLeniently } from "../base/urls.ts";
import { locateField } from "./front_matter.ts";
import type { Language } from "./languages.ts";
import { ownName, permalinkRoute, type PermalinkSubject, type Problem } from "./permalinks.ts";
import {
  bundleDirectory,
  fixedRoute,
  isNotFoundPage,
  type Route,
  styledRoute,
  type UrlStyle,
} from "./placement.ts";
import { readText } from "./read.ts";

/** Whether a post is a 404 page. A `blog/404.md` with a date is an ordinary post. */
export function isErrorPost(
  { name, document }: Pick<PermalinkSubject, "name" | "document">,
): boolean {
  return isNotFoundPage(name) && (name === "404.html" || !document.date);
}

/** Gives posts their routes, and says where one cannot have the route that it asks for. */
export class PostRouter {
  /** The directory of the output that each moved bundle's files go to, by where they would be. */
  readonly movedBundles = new Map<string, string>();
  private hasLocatedHint = false;

  constructor(
    private readonly root: string,
    private readonly style: UrlStyle,
    private readonly report: Diagnostic[],
  ) {}

  /**
   * The route of a post, by a permalink pattern if there is one. A held-back post gets no warnings.
   */
  routeOf(post: PermalinkSubject, pattern: string | undefined, isHeld: boolean): Route {
    const { name, language } = post;
    if (name === "index.html" || isErrorPost(post)) return fixedRoute(name, this.style, language);
    const result = pattern ? permalinkRoute(pattern, post, this.style) : undefined;
    if (!isHeld) this.reportOn(post, result);
    return result && "output" in result ? result : styledRoute(name, this.style, language);
  }

  /**
   * Makes a bundle's files follow its post. Of several translations, they follow the first
   * language's.
   */
  follow(bundle: string, route: Route, language: Language): void {
    if (this.movedBundles.has(bundle) && language.prefix !== "") return;
    this.movedBundles.set(bundle, bundleDirectory(route));
  }

  private reportOn(post: PermalinkSubject, result: Route | Problem | undefined): void {
    if (!result) this.warnOfUnusedSlug(post);
    else if ("message" in result) {
      const { message, field, hint, isMild } = result;
      const detail = { ...this.locate(post, field), hint };
      this.report.push(
        isMild ? warning(message, { ...detail, fold: "undated post" }) : error(message, detail),
      );
    } else {
      const path = beforeWindowsEscapes(result.output, post.name);
      if (isPortablePath(path)) return;
      this.report.push(
        warning(`Windows cannot store ${path}, so there it gets another URL`, {
          file: post.document.source,
          hint: "if you build on Windows too, give the post a plainer slug or permalink",
          fold: "unportable permalink",
        }),
      );
    }
  }

  private warnOfUnusedSlug(post: PermalinkSubject): void {
    const { values, source } = post.document;
    const slug = getOwn(values, "slug");
    const hasOwnSlug = slug && decodeLeniently(slug) !== decodeLeniently(ownName(post.name));
    const field = getOwn(values, "permalink") ? "permalink" : hasOwnSlug && "slug";
    if (!field) return;
    // Finding the line means reading the file, and only the first of folded warnings shows one.
    const location = this.hasLocatedHint ? { file: source } : this.locate(post, field);
    this.hasLocatedHint = true;
    this.report.push(warning(`${field} does not change the post's URL: no pattern is in force`, {
      ...location,
      hint: 'to use it, put a line such as "permalink: /:category/:slug/" in an _index.md above it',
      fold: "idle permalink",
    }));
  }

  private locate({ document }: PermalinkSubject, field: string): SourceLocation {
    return locateField(readText(this.root, document.source), field);
  }
}
