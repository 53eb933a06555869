// Puts the templates into the project, in place of the starter's.
import { encodePath } from "../../../base/urls.ts";
import { PROJECT_FILE } from "../../../loader/project.ts";
import type { NewFile } from "../../project/project.ts";
import { LAYOUT, withFrontPageScript } from "../../project/starter.ts";
import { namesShown } from "../infer/guards.ts";
import type { Known } from "../known.ts";
import {
  block,
  descendants,
  directive,
  isLoop,
  type Node,
  node,
  replaced,
  ROOT,
  slot,
} from "../nodes.ts";
import { BODY } from "../samples.ts";
import { PAGE, type Template } from "../templates.ts";
import { KIND, splitLayout } from "./layout.ts";
import { Partials } from "./partials.ts";
import { print } from "./print.ts";

const TERM_TEXT = "term-text.html";
const STARTER_PAGE = /^<== layout\.html\((?:heading=(.*))?\)\n(<h1>.*\n)?([^]*)<== \/layout\.html/m;

/** The value that names a page of each kind in link previews. */
function headingOf({ path }: Template): string {
  if (path.endsWith("page.html")) return " heading=title";
  return path.endsWith(".list.html") ? " heading=list-title" : "";
}

/** The layout with what tino tells search engines in its head. */
function withMeta(layout: readonly Node[]): Node[] {
  const attributes = new Map([
    ["rel", "alternate"],
    ["type", "application/rss+xml"],
    ["title", directive("site.title")],
    ["href", `${ROOT}index.xml`],
  ]);
  const added = [node("link", { attributes }), slot("meta.html")];
  const add = (head: Node): Node[] => [{ ...head, children: [...head.children, ...added] }];
  return replaced(layout, (it) => it.name === "head" ? add(it) : undefined);
}

/** A page's own part, with the partials for comments, a term's text and structured data. */
function completed(
  kind: string,
  inner: readonly Node[],
  { postsAndPages, terms, project }: Known,
): Node[] {
  const isPost = /(?:^|-)post$/.test(kind);
  const hasComments = postsAndPages.some(({ document }) => document.lists?.comments);
  const text = [
    slot(kind === "page" ? "inner" : BODY),
    ...hasComments && isPost ? [slot("comments.html")] : [],
  ];
  const hasTermText = project.files.has(`partials/${TERM_TEXT}`) &&
    terms.some(({ key }) => key === kind);
  const isOwnLoop = (it: Node): boolean => isLoop(it) && it.text.startsWith("each items ");
  const nodes = replaced(inner, (it) => {
    const isList = isOwnLoop(it) || /^[ou]l$/.test(it.name) && it.children.some(isOwnLoop);
    if (isList && hasTermText) return [slot(TERM_TEXT), it];
    if (it.name === "#slot" && it.text === BODY) return text;
    return isLoop(it) ? [it] : undefined;
  });
  return isPost ? [...nodes, slot("structured-data.html")] : nodes;
}

/** Removes the starter's partials, data, styles and scripts that nothing names any more. */
function prune(files: Map<string, NewFile>, starterFiles: ReadonlySet<string>): void {
  const isUnused = (path: string): boolean => {
    // The manual teaches authors to call `figure.html` from their posts.
    if (!starterFiles.has(path) || /^static\/.*\.(?:html|txt|json)$|figure\.html$/.test(path)) {
      return false;
    }
    const name = path.replace(/^(?:partials|static)\//, "").replace(/^data\/(\w+).*/, "data.$1");
    return !files.values().some((text) =>
      typeof text === "string" &&
      [` ${name}`, `=${name}`, `>${name}`].some((it) => text.includes(it))
    );
  };
  for (let paths; (paths = [...files.keys()].filter(isUnused)).length > 0;) {
    for (const path of paths) files.delete(path);
  }
}

/** The front page of a site whose root only led to another page. */
function redirectTo(url: string): string {
  const href = url.startsWith("/") ? `==>${encodePath(url.slice(1))}` : url;
  return `<!doctype html>\n<meta charset="utf-8">\n<title><== site.title</title>\n` +
    `<meta http-equiv="refresh" content="0; url=${href}">\n<a href="${href}"><== site.title</a>\n`;
}

/** The project's files with the old design's templates. */
export function withTemplates(
  templates: ReadonlyMap<string, Template>,
  known: Known,
): Map<string, NewFile> {
  const { site, project: { files: planned, starterFiles } } = known;
  const files = new Map(planned);
  const partials = new Partials((path) => planned.has(path) || path === PAGE);
  const { layout, inner, classes } = splitLayout(
    new Map(Array.from(templates, ([kind, { root }]) => [kind, [root]])),
  );
  const asksForKind = print(layout).includes(KIND);
  files.set(
    LAYOUT,
    `<!doctype html>\n${print(partials.withoutIcons(partials.fromLayout(withMeta(layout))))}`,
  );

  // The values that are left empty for the author, such as a logo, serve the starter's design.
  const settings = String(planned.get(PROJECT_FILE)).split(/^<== layout\.html/m)[0]
    .replace(/^<tino-meta name="(?!description)[\w-]+" content="">\n|^<!-- Fill in .*\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");
  const parts = partials.fromTemplates(
    [...inner].map(([kind, nodes]) => completed(kind, nodes, known)),
  );
  for (const [at, [kind, template]] of [...templates].entries()) {
    const texts = [
      ...asksForKind ? [[KIND, kind]] : [],
      ...Array.from(classes, ([name, own]) => [name, own.get(kind)]),
    ];
    const pairs = texts.map(([name, text]) => `${name}=${JSON.stringify(text)}`);
    const given = (pairs.join(" ") + headingOf(template)).trim();
    const text = print([block(`layout.html(${given})`, partials.withoutIcons(parts[at]))]);
    files.set(template.path, kind === "home" ? settings + withFrontPageScript(text, site) : text);
  }
  for (const [path, text] of partials.files) files.set(path, text);

  const showsTitle = namesShown(
    descendants(templates.get("page")!.root.children).filter(({ name }) => name === "body"),
  ).includes("title");
  const inOldLook = (_all: string, title = "site.title", heading = "", rest: string): string =>
    `<== page.html(title=${title})\n${showsTitle ? "" : heading}${rest}<== /page.html`;
  for (const path of starterFiles) {
    const text = files.get(path);
    const isLeft = typeof text === "string" && text === planned.get(path);
    if (isLeft) files.set(path, text.replace(STARTER_PAGE, inOldLook));
  }
  const comments = known.pages.some(({ document }) => document.lists?.comments)
    ? "<== comments.html\n"
    : "";
  files.set(
    "static/content.page.html",
    `<== page.html()\n<== ${showsTitle ? BODY : "body"}\n${comments}<== /page.html\n`,
  );
  if (known.frontPageTarget) files.set(PROJECT_FILE, settings + redirectTo(known.frontPageTarget));
  prune(files, starterFiles);
  return files;
}
