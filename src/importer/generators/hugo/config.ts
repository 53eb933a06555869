// Hugo's config, from one file or from the `config/` directory.
import { nameOf } from "../../../base/paths.ts";
import {
  type Data,
  formatOf,
  listAt,
  mapAt,
  mapsAt,
  merged,
  switchAt,
  textAt,
} from "../../old/data.ts";
import { cleanDirectory, type Tree } from "../../old/tree.ts";

const ROOT_FILES = ["hugo", "config"].flatMap((name) =>
  ["toml", "yaml", "yml", "json"].map((extension) => `${name}.${extension}`)
);

/** A file such as `params.toml` or `menus.de.toml` holds one key, perhaps of one language. */
function layerOf(tree: Tree, path: string): Data {
  const data = tree.config(path);
  const [key, language] = nameOf(path).split(".").slice(0, -1);
  const isWhole = key === "hugo" || key === "config" || key === "languages" && language;
  const isWrapped = Object.keys(data).join().toLowerCase() === key;
  const layer = isWhole || isWrapped ? data : { [key]: data };
  return language ? { languages: { [language]: layer } } : layer;
}

/** The config for a production build; `undefined` if there is no file that Hugo would read. */
export function readConfig(tree: Tree): Data | undefined {
  const inDirectory = ["config/_default", "config/production"].flatMap((directory) =>
    tree.below(directory).filter(formatOf).map((path) => `${directory}/${path}`)
  );
  const root = tree.first(...ROOT_FILES);
  if (!root && inDirectory.length === 0) return undefined;
  return merged(tree.config(root), ...inDirectory.map((path) => layerOf(tree, path)));
}

/** One language of a site. */
export interface Language {
  readonly code: string;
  /** The site's config, under this language's own. */
  readonly config: Data;
  /** What its URLs start with: `/de`, or nothing. */
  readonly prefix: string;
  readonly isDisabled: boolean;
}

/** A site's languages, the default one first. */
export function languagesOf(config: Data): Language[] {
  const all = mapAt(config, "languages");
  const byWeight = Object.keys(all).map((code) => code.toLowerCase()).sort((a, b) =>
    Number(textAt(all, `${a}.weight`) ?? 0) - Number(textAt(all, `${b}.weight`) ?? 0)
  );
  const named = textAt(config, "defaultContentLanguage")?.toLowerCase() ?? "en";
  const first = byWeight.includes(named) ? named : byWeight[0] ?? named;
  const disabled = listAt(config, "disableLanguages").map((code) => code.toLowerCase());
  const isInSubdirectory = byWeight.length > 0 &&
    switchAt(config, "defaultContentLanguageInSubdir");
  return [...new Set([first, ...byWeight])].map((code) => ({
    code,
    config: merged(config, mapAt(all, code)),
    prefix: code !== first || isInSubdirectory ? `/${code}` : "",
    isDisabled: disabled.includes(code) || switchAt(all, `${code}.disabled`) === true,
  }));
}

/** A directory of the site, and the place below `content/` or `static/` that it fills. */
export interface Mount {
  readonly source: string;
  readonly target: string;
  readonly language?: string;
}

/** The directories that fill `content` or `static`. */
export function mountsOf(
  component: "content" | "static",
  config: Data,
  languages: readonly Language[],
): Mount[] {
  const mounts = mapsAt(config, "module.mounts").flatMap((mount) => {
    const [top, ...below] = cleanDirectory(textAt(mount, "target") ?? "").split("/");
    const source = cleanDirectory(textAt(mount, "source") ?? "");
    const language = textAt(mount, "lang", "sites.matrix.languages.0")?.toLowerCase();
    return top === component && source ? [{ source, target: below.join("/"), language }] : [];
  });
  if (mounts.length > 0) return mounts;
  const all = languages.flatMap(({ code, config }) => {
    const given = listAt(config, `${component}Dir`).map(cleanDirectory);
    const sources = given.length > 0 ? given : [component];
    return sources.map((source) => ({ source, target: "", language: code }));
  });
  return all.filter((mount, at) => all.findIndex((it) => it.source === mount.source) === at);
}

/** A test for the files that `ignoreFiles` names, by Go's regular expressions. */
export function ignoredBy(tree: Tree, config: Data): (source: string) => boolean {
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
