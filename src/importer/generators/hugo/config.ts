// Hugo's config, from one file or from the `config/` directory.
import { nameOf } from "../../../base/paths.ts";
import { type Data, formatOf, listAt, mapAt, merged, switchAt, textAt } from "../../old/data.ts";
import type { Tree } from "../../old/tree.ts";

const ROOT_FILES = ["hugo", "config"].flatMap((name) =>
  ["toml", "yaml", "yml", "json"].map((extension) => `${name}.${extension}`)
);

/** Matches the files that may say which version of Hugo builds a site. */
const BUILD_CONFIG =
  /^(?:netlify\.toml|vercel\.json|\.gitlab-ci\.yml|\.tool-versions|\.(?:github\/workflows|circleci)\/.*)$/;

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
  const isInSubdirectory = byWeight.length > 0 &&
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
  const text = tree.below("").filter((path) => BUILD_CONFIG.test(path))
    .map((path) => tree.text(path)).join("\n");
  const version = /hugo(?:[-_]version|[-_]extended)?["']?[ :=]+["'v]*(0\.\d+|latest)/i.exec(text)
    ?.[1];
  return version === "latest" ? Infinity : version ? Number(version.slice(2)) : undefined;
}
