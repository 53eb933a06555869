// The lookups and requests that links leave in a `RenderLog`, and the answers to those lookups.
import { directoryOf } from "../base/paths.ts";
import type { Language } from "../loader/languages.ts";
import type { Lookup } from "./render_log.ts";
import type { RouteTable } from "./route_table.ts";

/**
 * Asks whether every link must be looked up. On a site where no page has moved and no file is held
 * back, most links need no lookup, and a page records only this question.
 */
export const FOLLOWS_ALL_LINKS: Lookup = "links all";

/** Asks which file a name means in the wikilinks of a post. No path or name holds a NUL. */
export function wikilinkLookup(name: string, source: string): Lookup {
  // Only the post's directory matters, so its neighbours ask the same question.
  return `wikilink ${directoryOf(source)}/\0${name}`;
}

/** Asks which note a name means in the embeds of a post. */
export function noteLookup(name: string, source: string): Lookup {
  return `note ${directoryOf(source)}/\0${name}`;
}

/** Today's answer to a lookup of each kind, from its subject, for the pages in one language. */
export function linkAnswers(
  routes: RouteTable,
  language: Language,
): Record<string, (subject: string) => unknown> {
  return {
    links: () => routes.followsAllLinks,
    wikilink(subject) {
      const [source, name] = subject.split("\0");
      return routes.wikilinkPath(name, source);
    },
    note(subject) {
      const [source, name] = subject.split("\0");
      const note = routes.note(name, source, language);
      return typeof note === "object" ? [note.cacheKey, note.category.language.code] : note;
    },
    path(path) {
      // A post can be its own route, and a link must not depend on the post's front matter.
      const target = routes.find(path, language);
      return target && [target.output, target.url, target.isHeld];
    },
  };
}

/** Asks that a file of a held-back post be published, since the output links to it. */
export function heldFileRequest(output: string): string {
  return `held-file ${output}`;
}
