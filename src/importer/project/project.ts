// The whole new project, in memory.
import { dump } from "js-yaml";
import { getOrInsert } from "../../base/collections.ts";
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { ancestorsOf, caseFold, directoryOf, HTML } from "../../base/paths.ts";
import type { NoteDetail } from "../findings.ts";
import type { Reading } from "../generators/generator.ts";
import { type Finding, type OldFile, wasPublic } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { withoutDirectives } from "../partials/translate.ts";
import { Categories, type Types } from "./categories.ts";
import { mendedHead } from "./front_matter.ts";
import { ProjectLayout } from "./layout.ts";
import { convertBodies } from "./posts.ts";
import { hostFiles } from "./redirects.ts";
import { keysFor } from "./routes.ts";
import { adaptStarter, partialsOf, type Starter } from "./starter.ts";
import type { Data } from "../old/data.ts";
import { encodePath, NO_ORIGIN } from "../../base/urls.ts";

/** A file of the project: its text or bytes, or the file of the old site to copy. */
export type NewFile = string | Uint8Array | Pick<OldFile, "source" | "bytes">;

/** A project that is ready to be written. */
export interface Project {
  readonly files: ReadonlyMap<string, NewFile>;
  /** The paths of the files that come from the starter. */
  readonly starterFiles: ReadonlySet<string>;
  readonly layout: ProjectLayout;
  readonly types: Types;
  readonly findings: readonly Finding[];
  readonly notes: readonly (Diagnostic & NoteDetail)[];
}

/** Markdown whose relative links start at the root instead, given the URL that they were from. */
function rooted(markdown: string, url: string): string {
  const relative = /(?<=\]\(|\s(?:src|href)=")(?![/#<]|[a-z][a-z\d+.-]*:)[^\s"()]+/gi;
  return markdown.replace(relative, (path) => {
    const { pathname, search, hash } = new URL(path, NO_ORIGIN + encodePath(url));
    return pathname + search + hash;
  });
}

function textOf({ source, text, bytes }: Omit<OldFile, "path">, tree: Tree): string {
  return text ?? (bytes ? new TextDecoder().decode(bytes()) : tree.text(source));
}

/** A page's new text with the line ends of its old file, or that file if nothing changed. */
function saved(text: string, source: string, tree: Tree): NewFile {
  if (!tree.has(source)) return text;
  if (text === tree.text(source)) return { source };
  const old = new TextDecoder().decode(tree.bytes(source));
  return old.includes("\r\n") && !/(?<!\r)\n/.test(old) ? text.replaceAll("\n", "\r\n") : text;
}

/** The starter's 404 page would be made in every language, so it is kept to those that have none. */
function limitNotFoundPage(
  starter: Map<string, string | Uint8Array>,
  { values }: Reading,
  layout: ProjectLayout,
): void {
  const page = starter.get("static/404.html");
  const lacking = values.filter(({ language }, at) =>
    !at || !layout.isTaken(`${language}/404.html`)
  );
  if (!page || lacking.length === values.length) return;
  starter.delete("static/404.html");
  for (const { language } of lacking) starter.set(`static/404.${language}.html`, page);
}

/** The old files that stand where the starter has a directory, or below one of its files. */
function inTheWayOf(starterPaths: readonly string[], paths: readonly string[]): string[] {
  const above = (path: string): string[] => ancestorsOf(directoryOf(caseFold(path)));
  const files = new Set(starterPaths.map(caseFold));
  const directories = new Set(starterPaths.flatMap(above));
  return paths.filter((path) =>
    directories.has(caseFold(path)) || above(path).some((it) => files.has(it))
  );
}

/**
 * Works out every file of the new project. The `troubled` ones failed to build at the first try,
 * and are made in a plainer way.
 */
export async function planProject(
  site: Reading,
  tree: Tree,
  { starter, now }: { starter: Starter; now: number },
  troubled: ReadonlySet<string>,
): Promise<Project> {
  const layout = new ProjectLayout(site, tree);
  const categories = new Categories(site, layout);
  const bodies = await convertBodies(site, layout, tree, { taken: partialsOf(starter), troubled });
  const heads = categories.heads();
  const files = new Map<string, NewFile>(heads.entries().filter(([, head]) => head !== ""));
  const notes = [...bodies.notes];
  const termTexts = new Map<string | undefined, Data[]>();

  for (const { placed, body, text } of bodies.pages) {
    const { page, path } = placed;
    const head = heads.get(path) ?? await mendedHead(placed, {
      route: page.state === "draft" ? {} : keysFor(categories.patternFor(placed), placed),
      now,
      relink: (url) => bodies.links.relinkCover(url, placed),
      finds: (url) => bodies.links.finds(url, placed),
    });
    const finished = body.finish(path, head.replace(/[^\n]$/, "$&\n") + text);
    const term = layout.termPages.get(page.document.source);
    if (term) {
      const words = rooted(body.finish(path, text).text.trim(), term.url);
      getOrInsert(termTexts, page.language, () => []).push({
        key: term.key,
        name: term.term,
        text: words,
      });
      continue;
    }
    if (page.kind === "page" && wasPublic(page) && text.trim() === "") {
      notes.push(
        warning("this page is empty: its old layout made whatever it showed", { file: path }),
      );
    }
    const { complete, document: { source } } = page;
    const bytes = complete && (() => new TextEncoder().encode(complete(head)));
    files.set(path, bytes ? { source, bytes } : saved(finished.text, source, tree));
    if (wasPublic(page)) notes.push(...finished.notes);
  }

  for (const [language, rows] of termTexts) {
    files.set(`data/terms${language ? `.${language}` : ""}.yaml`, dump(rows, { lineWidth: -1 }));
  }
  // A template that names missing data gets a warning, so the first language needs the file too.
  if (termTexts.size > 0 && !termTexts.has(undefined)) {
    files.set("data/terms.yaml", '- { key: tags, name: "", text: "" }\n');
  }

  for (const [path, file] of layout.copies) {
    // tino reads directives in every HTML file of `static/`.
    const html = HTML.test(path) && path.startsWith("static/") ? textOf(file, tree) : "";
    const plain = withoutDirectives(html);
    files.set(path, plain === html ? file.text ?? file : plain);
  }
  for (const [path, file] of site.projectFiles ?? []) files.set(path, file);
  files.set(".gitignore", "public/\n");
  const ownRules = (path: string): string => {
    const file = files.get(path) ?? "";
    if (typeof file === "string") return file;
    return file instanceof Uint8Array ? new TextDecoder().decode(file) : textOf(file, tree);
  };
  for (const [path, text] of hostFiles(site, layout, tree, ownRules)) files.set(path, text);
  const domain = tree.first("CNAME");
  if (domain && !files.has("static/CNAME")) files.set("static/CNAME", { source: domain });

  const adapted = adaptStarter(starter, {
    site,
    layout,
    types: categories.types,
    extras: bodies.extras,
  });
  limitNotFoundPage(adapted, site, layout);
  for (const path of inTheWayOf([...adapted.keys()], [...layout.copies.keys()])) {
    notes.push(warning("left behind, because the starter needs that name for itself", {
      file: tree.shown(layout.copies.get(path)!.source),
    }));
    files.delete(path);
    layout.copies.delete(path);
  }
  return {
    files: new Map([...adapted, ...bodies.partials.files, ...files]),
    starterFiles: new Set(adapted.keys().filter((path) => !files.has(path))),
    layout,
    types: categories.types,
    findings: site.findings ?? [],
    notes,
  };
}
