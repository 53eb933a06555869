// What can be learnt of an Eleventy site without running its config, which is a program.
import { ancestorsOf, joinPath, nameOf } from "../../../base/paths.ts";
import { type Data, isMap, listAt, merged, parse } from "../../old/data.ts";
import { literalsOf, stringAt, withoutComments } from "../../old/scripts.ts";
import { type OldFile, withoutExtension } from "../../old/site.ts";
import { cleanDirectory, globTest, type Tree } from "../../old/tree.ts";

const CONFIG_NAMES = [".eleventy", "eleventy.config"]
  .flatMap((name) => ["js", "cjs", "mjs", "ts"].map((extension) => `${name}.${extension}`));

/** The settings of an Eleventy site. Its directories are from the top of the old site. */
export interface Eleventy {
  readonly input: string;
  readonly includes: string;
  /** The directories that hold no pages. */
  readonly reserved: readonly string[];
  readonly pathPrefix: string;
  /** Whether its Markdown goes through a template language first. */
  readonly hasTemplates: boolean;
  readonly feedPath?: string;
  /** The files of `_data`. */
  readonly data: Data;
  /** The files that `addPassthroughCopy` names. */
  readonly copied: readonly OldFile[];
}

function copiedFiles(tree: Tree, script: string, input: string): OldFile[] {
  const calls = script.matchAll(/addPassthroughCopy\(\s*(\{[^}]*\}|(["'`]).*?\2)/g);
  const pairs = [...calls].flatMap(([, given]): [string, string?][] =>
    given.startsWith("{")
      ? Array.from(
        given.matchAll(/["'`]?([^\s"'`{,][^"'`]*?)["'`]?\s*:\s*["'`](.*?)["'`]/g),
        (it) => [it[1], it[2]],
      )
      : [[given.slice(1, -1)]]
  );
  return pairs.flatMap(([glob, target]) => {
    const from = cleanDirectory(glob);
    return tree.below("").filter(globTest([from])).map((source) => {
      const inInput = input && source.startsWith(`${input}/`)
        ? source.slice(input.length + 1)
        : source;
      const below = source.startsWith(from) ? source.slice(from.length) : `/${nameOf(source)}`;
      const path = target === undefined
        ? inInput
        : cleanDirectory(target + below) || nameOf(source);
      return { source, path };
    });
  });
}

/** Whether a site has Eleventy's config, or has it among its packages. */
export function isEleventy(tree: Tree): boolean {
  return tree.first(...CONFIG_NAMES) !== undefined ||
    tree.text("package.json").includes("@11ty/eleventy");
}

/** The settings of an Eleventy site; `undefined` for any other folder. */
export function readEleventy(tree: Tree): Eleventy | undefined {
  if (!isEleventy(tree)) return undefined;
  const packages = tree.text("package.json");
  const file = tree.first(...CONFIG_NAMES);
  const script = withoutComments(tree.text(file));
  const input = cleanDirectory(
    stringAt(script, "input") ?? /setInputDirectory\(["'](.*?)["']/.exec(script)?.[1] ??
      /--input[= ]([\w./-]+)/.exec(packages)?.[1] ?? "",
  );
  const inInput = (key: string, usual: string): string =>
    cleanDirectory(joinPath(input, stringAt(script, key) ?? usual).replace(/[^/]+\/\.\.\//, ""));
  const [includes, dataDirectory] = [inInput("includes", "_includes"), inInput("data", "_data")];
  const scripts = tree.below(dataDirectory).filter((path) => /\.[cm]?js$/.test(path))
    .map((path) => [withoutExtension(path), literalsOf(tree.text(`${dataDirectory}/${path}`))]);
  return {
    input,
    includes,
    reserved: [
      includes,
      dataDirectory,
      inInput("layouts", "_includes"),
      stringAt(script, "output") ?? "_site",
    ],
    pathPrefix: stringAt(script, "pathPrefix") ?? "/",
    hasTemplates: !/markdownTemplateEngine\s*:\s*false/.test(script),
    feedPath: stringAt(script, "outputPath"),
    data: { ...Object.fromEntries(scripts), ...tree.dataBelow(dataDirectory) },
    copied: copiedFiles(tree, script, input),
  };
}

function dataScript(tree: Tree, stem: string): string | undefined {
  return tree.first(...["js", "cjs", "mjs", "ts"].map((it) => `${stem}.11tydata.${it}`));
}

/** The names, less extension, of the data files that a page draws on, the nearest last. */
function dataStems(source: string): string[] {
  const above = ancestorsOf(source).slice(1).reverse().map((it) => `${it}/${nameOf(it)}`);
  return [...above, withoutExtension(source)];
}

/** The data script whose function gives a page its URL, if one does. */
export function permalinkScript(tree: Tree, source: string): string | undefined {
  return dataStems(source).map((stem) => dataScript(tree, stem)).findLast((script) => {
    const code = withoutComments(tree.text(script));
    return /\bpermalink\b/.test(code) && stringAt(code, "permalink") === undefined;
  });
}

function dataFile(tree: Tree, stem: string): Data {
  const script = dataScript(tree, stem);
  const files = [`${stem}.json`, `${stem}.11tydata.json`].filter((path) => tree.has(path));
  const parsed = files.map((path) => {
    try {
      return parse(tree.text(path), "json");
    } catch {
      return undefined;
    }
  });
  return merged(...parsed.filter(isMap), literalsOf(tree.text(script)));
}

/** The data that the files beside a page and above it hand down. Tags add up. */
export function inheritedBy(tree: Tree, source: string): Data {
  const layers = dataStems(source).map((stem) => dataFile(tree, stem));
  return { ...merged(...layers), tags: layers.flatMap((layer) => listAt(layer, "tags")) };
}
