// The lookups and requests that links leave in a `RenderLog`, and the answers to those lookups.
import { memoise } from "../base/collections.ts";
import { directoryOf } from "../base/paths.ts";
import type { Language } from "../loader/languages.ts";
import type { Site } from "../loader/site.ts";
import type { LinkTarget, RouteTable } from "./route_table.ts";

/** The kinds of lookup that links make. */
export type LinkLookupKind = "path" | "path-in" | "links" | "wikilink";

type Lookup = `${LinkLookupKind} ${string}`;

/** Asks whether every link must be looked up. While none need be, a page records only this. */
export const FOLLOWS_ALL_LINKS: Lookup = "links all";

/** Asks where a path leads on a page in some language. */
export function pathLookup(path: string, { prefix }: Language): Lookup {
  return prefix === "" ? `path ${path}` : `path-in ${prefix} ${path}`;
}

/** Asks which file a name means in the wikilinks of a post. No path or name holds a NUL. */
export function wikilinkLookup(name: string, source: string): Lookup {
  // Only the post's directory matters, so its neighbours ask the same question.
  return `wikilink ${directoryOf(source)}/\0${name}`;
}

function describe(target: LinkTarget | undefined): string {
  return target ? `${target.output} ${target.url} ${!!target.isHeld}` : "";
}

/** Gives today's answer to a lookup of each kind, from its subject. */
export function linkAnswers(
  site: Site,
  routes: RouteTable,
): Record<LinkLookupKind, (subject: string) => string> {
  // Most lookups are made by every page.
  return {
    "links": () => String(routes.followsAllLinks),
    "wikilink": memoise((subject: string) => {
      const [source, name] = subject.split("\0");
      return routes.wikilinkPath(name, source) ?? "";
    }),
    "path": memoise((path: string) => describe(routes.find(path))),
    "path-in": memoise((subject: string) => {
      const [prefix] = subject.split(" ", 1);
      const edition = site.editions.find(({ language }) => language.prefix === prefix);
      return describe(edition && routes.find(subject.slice(prefix.length + 1), edition.language));
    }),
  };
}

/** Asks that a file of a held-back post be published, since the output links to it. */
export function heldFileRequest(output: string): string {
  return `held-file ${output}`;
}
