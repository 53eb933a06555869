// Which files Hugo reads, and the globs by which its config picks files and pages.
import { ancestorsOf, directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, mapsAt, merged, textAt } from "../../old/data.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import type { Language } from "./config.ts";

/**
 * Whether a path matches a glob of Hugo's, in which `**` crosses slashes wherever it stands.
 *
 * ```ts
 * import { ok } from "node:assert";
 * ok(matches("{/articles/**}", "/Articles/2024/soup") && !matches("/*", "/a/b"));
 * ```
 */
export function matches(glob: string, path: string): boolean {
  let depth = 0;
  const source = glob.replace(/\*\*|\[!?[\w-]+\]|[^]/gu, (piece) => {
    if (piece === "," && depth > 0) return "|";
    if (piece === "{" || piece === "}" && depth > 0) {
      depth += piece === "{" ? 1 : -1;
      return piece === "{" ? "(?:" : ")";
    }
    if (/^\[./.test(piece)) return piece.replace("!", "^");
    return { "**": ".*", "*": "[^/]*", "?": "[^/]" }[piece] ?? RegExp.escape(piece);
  });
  return new RegExp(`^(?:${source}${")".repeat(depth)})$`, "i").test(path);
}

/** Whether the `target` of a cascade or of a permalink rule covers a page. */
export function isTargeted(
  rule: Data,
  page: { kind: string; paths: readonly string[]; language: string },
): boolean {
  const target = merged(mapAt(rule, "_target"), mapAt(rule, "target"));
  const fits = (globs: readonly string[], values: readonly string[]): boolean =>
    globs.length === 0 || values.some((value) => passes(globs, value));
  const languages = [...listAt(target, "lang"), ...listAt(target, "sites.matrix.languages")];
  return fits(listAt(target, "path"), page.paths) && fits(listAt(target, "kind"), [page.kind]) &&
    fits(languages, [page.language]) && fits(listAt(target, "environment"), ["production"]);
}

/** In a list of globs the first that matches decides, and `! ` before one makes it exclude. */
function passes(globs: readonly string[], value: string): boolean {
  const first = globs.find((glob) => matches(glob.replace(/^! /, ""), value));
  return first ? !first.startsWith("! ") : globs.every((glob) => glob.startsWith("! "));
}

/** A test for the paths within a mount that its `files`, or the older keys, let through. */
function filterOf(mount: Data): (path: string) => boolean {
  const globs = [
    ...listAt(mount, "files"),
    ...listAt(mount, "includeFiles"),
    ...listAt(mount, "excludeFiles").map((glob) => `! ${glob}`),
  ].map((glob) => glob.replace(/^(! )?\/?/, "$1/"));
  const isEntered = (directory: string): boolean =>
    globs.some((glob) => glob.startsWith(`/${directory}/`)) ||
    passes([...globs, "**"], `/${directory}`);
  return (path) => passes(globs, `/${path}`) && ancestorsOf(directoryOf(path)).every(isEntered);
}

/** A file that a mount puts below `content/` or `static/`. */
export interface MountedFile {
  readonly source: string;
  readonly path: string;
  readonly language?: string;
}

/** The files that fill `content` or `static`. */
export function mountedFiles(
  tree: Tree,
  component: "content" | "static",
  config: Data,
  languages: readonly Language[],
): MountedFile[] {
  const given = mapsAt(config, "module.mounts")
    .filter((mount) => cleanPath(textAt(mount, "target") ?? "").split("/")[0] === component);
  const usual = languages.flatMap(({ code, config }) => {
    const sources = listAt(config, `${component}Dir`);
    return (sources.length > 0 ? sources : [component])
      .map((source) => ({ source, target: component, lang: code }));
  });
  const sourceOf = (mount: Data): string => cleanPath(textAt(mount, "source") ?? "");
  const mounts = given.length > 0
    ? given
    : usual.filter((mount, at) => usual.findIndex((it) => sourceOf(it) === sourceOf(mount)) === at);

  return mounts.filter(sourceOf).flatMap((mount) => {
    const top = sourceOf(mount);
    const target = cleanPath(textAt(mount, "target")!).slice(component.length + 1);
    const language = [...listAt(mount, "lang"), ...listAt(mount, "sites.matrix.languages")][0]
      ?.toLowerCase();
    if (tree.has(top)) return [{ source: top, path: target || nameOf(top), language }];
    if (top.startsWith("../")) tree.note(top, "left behind, because it is outside the old site");
    const inner = mounts.map(sourceOf).filter((other) => other.startsWith(`${top}/`));
    return tree.below(top).filter(filterOf(mount))
      .map((path) => ({ source: `${top}/${path}`, path: joinPath(target, path), language }))
      .filter(({ source }) => !inner.some((other) => source.startsWith(`${other}/`)));
  });
}

/** A test for the files that `ignoreFiles` names, by Go's regular expressions. */
export function ignoreFilesTest(tree: Tree, config: Data): (source: string) => boolean {
  const patterns = listAt(config, "ignoreFiles").flatMap((pattern) => {
    try {
      return new RegExp(pattern.replace("(?i)", ""), pattern.includes("(?i)") ? "i" : "");
    } catch {
      tree.note("", `cannot read the pattern ${pattern} of ignoreFiles, so it ignores nothing`);
      return [];
    }
  });
  return (source) => {
    const names = source.split("/");
    const paths = names.map((_name, at) => `/${names.slice(0, at + 1).join("/")}`);
    return names.some((name) => /^[.#]|~$/.test(name)) ||
      patterns.some((pattern) => paths.some((path) => pattern.test(path)));
  };
}
