// What can be learnt of an Eleventy site without running its config, which is a program.
import { joinPath, nameOf } from "../../../base/paths.ts";
import { resolvePath } from "../../../base/urls.ts";
import { type Data, isMap, textAt } from "../../old/data.ts";
import { literalAt, literalsOf, stringAt, stringsAt, withoutComments } from "../../old/scripts.ts";
import { type OldFile, withoutExtension } from "../../old/site.ts";
import { cleanPath, globTest, ignoreTest, type Tree } from "../../old/tree.ts";
import { isHidden } from "../common.ts";

const CONFIG_NAMES = [".eleventy", "eleventy.config"]
  .flatMap((name) => ["js", "cjs", "mjs", "ts"].map((extension) => `${name}.${extension}`));

/** Matches the files that Eleventy makes pages of. */
export const TEMPLATE =
  /\.(?:md|markdown|mdx|html|njk|liquid|webc|hbs|mustache|ejs|pug|haml|vto|11ty\.[cm]?[jt]sx?)$/i;

/** The settings of an Eleventy site. Its directories are from the top of the old site. */
export interface Config {
  /** Its code and that of the files which it imports, less comments. */
  readonly script: string;
  readonly input: string;
  readonly includes: string;
  readonly layouts: string;
  readonly pathPrefix: string;
  /** The script that gives a permalink to every page which has none. */
  readonly globalPermalink?: string;
  /** The files of `_data`. */
  readonly data: Data;
  /** Whether a file is ignored, or lies in a directory that holds no pages. */
  readonly isLeftOut: (source: string) => boolean;
  /** The files that it copies as they are. */
  readonly copied: readonly OldFile[];
}

/** Whether a site has Eleventy's config, or has it among its packages. */
export function isEleventy(tree: Tree): boolean {
  return tree.first(...CONFIG_NAMES) !== undefined ||
    tree.text("package.json").includes('"@11ty/eleventy"');
}

function withImports(tree: Tree, first: string | undefined): string {
  const sources = new Set(first ? [first] : []);
  // The set grows while it is gone through.
  return Array.from(sources, (source) => {
    const code = withoutComments(tree.text(source));
    for (const [, path] of code.matchAll(/(?:from|import|require\()\s*["'](\.[^"']+)/g)) {
      const stem = resolvePath(path, source);
      const found = tree.first(stem, `${stem}.js`, `${stem}/index.js`);
      if (found && !found.includes("_data/")) sources.add(found);
    }
    return code;
  }).join("\n");
}

/** The first argument of each call of a method, also where a loop over a list makes the calls. */
function argumentsOf(script: string, method: string): unknown[] {
  const name = RegExp.escape(method);
  const calls = new RegExp(
    String.raw`${name}\(|(?=\[[^\[\]]*\]\.forEach\([^;]{0,80}?${name}\()`,
    "g",
  );
  const known = literalsOf(script);
  return Array.from(
    script.matchAll(calls),
    (call) => literalAt(script, call.index + call[0].length, known).value,
  ).flat();
}

function copiedFiles(tree: Tree, script: string, input: string): OldFile[] {
  const pairs = argumentsOf(script, "addPassthroughCopy").flatMap((given): [string, unknown][] =>
    isMap(given) ? Object.entries(given) : typeof given === "string" ? [[given, true]] : []
  );
  return pairs.flatMap(([glob, target]) => {
    const from = cleanPath(glob);
    return tree.below("").filter(globTest([from])).flatMap((source) => {
      const inInput = input && source.startsWith(`${input}/`)
        ? source.slice(input.length + 1)
        : source;
      const below = source.startsWith(from) ? source.slice(from.length) : `/${nameOf(source)}`;
      // A glob matches no hidden name, unless it spells the dot.
      if (!source.startsWith(from) && isHidden(source) && !isHidden(from)) return [];
      const path = typeof target === "string"
        ? cleanPath(target + below) || nameOf(source)
        : inInput;
      return { source, path };
    });
  });
}

/** Reads the settings of an Eleventy site. */
export function readConfig(tree: Tree): Config {
  const flag = (name: string): string | undefined =>
    new RegExp(`eleventy\\b[^"&|;]*--${name}[= ]([\\w./-]+)`).exec(tree.text("package.json"))?.[1];
  const source = tree.first(cleanPath(flag("config") ?? ""), ...CONFIG_NAMES);
  const script = withImports(tree, source);
  const written = /\bdir["']?\s*:\s*(\{[^{}]*\})/.exec(script)?.[1];
  const directories = written && literalAt(written, 0, literalsOf(script)).value;
  const directory = (key: string): string | undefined =>
    (written ? textAt(directories, key) : stringAt(script, key)) ??
      new RegExp(`set${key}Directory\\(["'](.*?)["']`, "i").exec(script)?.[1] ?? flag(key);
  const input = cleanPath(directory("input") ?? "");
  const inInput = (key: string, usual: string): string =>
    cleanPath(joinPath(input, directory(key) ?? usual));
  const [includes, dataDirectory] = [inInput("includes", "_includes"), inInput("data", "_data")];
  const layouts = directory("layouts") ? inInput("layouts", "") : includes;
  const scripts = tree.below(dataDirectory).filter((path) => /\.[cm]?js$/.test(path))
    .map((path) => [withoutExtension(path), literalsOf(tree.text(`${dataDirectory}/${path}`))]);

  const isReserved = globTest([
    ...[includes, dataDirectory, layouts].filter((it) => it !== input),
    directory("output") ?? "_site",
    ...argumentsOf(script, "ignores.add").filter((glob) => typeof glob === "string"),
  ]);
  const isUntracked = ignoreTest(tree, ".gitignore");
  const isIgnored = ignoreTest(tree, ".eleventyignore");
  const formats = stringsAt(script, "templateFormats") ??
    argumentsOf(script, "setTemplateFormats").flatMap((it) => `${it}`.split(","));
  const hasFormat = (source: string): boolean =>
    formats.some((it) => source.endsWith(`.${it.trim()}`));
  const isLeftOut = (source: string): boolean =>
    isHidden(source) || isReserved(source) || isUntracked(source) || isIgnored(source) ||
    /\.(?:md|html|njk|liquid)$/.test(source) && formats.length > 0 && !hasFormat(source);
  // A format that is no template language is copied.
  const byFormat = tree.below(input).map((path) => ({ source: joinPath(input, path), path }))
    .filter(({ source }) => hasFormat(source) && !TEMPLATE.test(source) && !isLeftOut(source));
  return {
    script,
    input,
    includes,
    layouts,
    pathPrefix: stringAt(script, "pathPrefix") ?? "/",
    globalPermalink: /addGlobalData\(\s*["']permalink["']/.test(script)
      ? source
      : tree.first(...["js", "cjs", "mjs"].map((it) => `${dataDirectory}/permalink.${it}`)),
    data: { ...Object.fromEntries(scripts), ...tree.dataBelow(dataDirectory) },
    isLeftOut,
    copied: [...copiedFiles(tree, script, input), ...byFormat].filter(({ source }) =>
      !isUntracked(source)
    ),
  };
}
