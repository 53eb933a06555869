// Hugo's config, from one file or from the `config/` directory.
import { nameOf } from "../../../base/paths.ts";
import { type Data, formatOf, listAt, mapAt, merged, switchAt, textAt } from "../../old/data.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { hostConfigsIn } from "../common.ts";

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

const USUAL_DIRECTORIES = { asset: "assets", data: "data", layout: "layouts", themes: "themes" };

/** The directory that a setting such as `layoutDir` names, or the usual one. */
export function directoryFor(kind: keyof typeof USUAL_DIRECTORIES, config: Data): string {
  return cleanPath(textAt(config, `${kind}Dir`) ?? USUAL_DIRECTORIES[kind]);
}

/** One language of a site. */
export interface Language {
  readonly code: string;
  /** The site's config, under this language's own. */
  readonly config: Data;
  /** What its URLs start with: `/de`, or nothing. */
  readonly prefix: string;
  readonly isDisabled: boolean;
  /** Hugo's minor version, where it is known. A few rules have changed over time. */
  readonly version?: number;
}

/** A site's languages, the default one first. */
export function languagesOf(config: Data, version: number | undefined): Language[] {
  const all = mapAt(config, "languages");
  const byWeight = Object.keys(all).map((code) => code.toLowerCase()).sort((a, b) =>
    Number(textAt(all, `${a}.weight`) ?? 0) - Number(textAt(all, `${b}.weight`) ?? 0)
  );
  const named = textAt(config, "defaultContentLanguage")?.toLowerCase() ?? "en";
  const first = byWeight.includes(named) ? named : byWeight[0] ?? named;
  const disabled = listAt(config, "disableLanguages").map((code) => code.toLowerCase());
  // Old versions of Hugo heed this setting only on a site that lists its languages.
  const isInSubdirectory = (byWeight.length > 0 || (version ?? Infinity) >= 112) &&
    switchAt(config, "defaultContentLanguageInSubdir");
  return [...new Set([first, ...byWeight])].map((code) => ({
    code,
    config: merged(config, mapAt(all, code)),
    prefix: code !== first || isInSubdirectory ? `/${code}` : "",
    isDisabled: disabled.includes(code) || switchAt(all, `${code}.disabled`) === true,
    version,
  }));
}

/**
 * The minor version of the Hugo that built the site, such as 140, where its build files say.
 * `latest` is infinity.
 */
export function versionOf(tree: Tree): number | undefined {
  const text = [...hostConfigsIn(tree), ".tool-versions"].map((path) => tree.text(path)).join("\n");
  const version = /hugo(?:[-_]version|[-_]extended)?["']?[ :=]+["'v]*(0\.\d+|latest)/i.exec(text)
    ?.[1];
  return version === "latest" ? Infinity : version ? Number(version.slice(2)) : undefined;
}
