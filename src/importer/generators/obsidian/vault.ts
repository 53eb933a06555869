// The settings of an Obsidian vault, or of the Quartz that publishes it. Up to its version 4,
// Quartz's config is a program, so it is only searched.
import { nameOf } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, listAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import { stringAt, stringsAt, withoutComments } from "../../old/scripts.ts";
import type { Tree } from "../../old/tree.ts";
import { extrasAmong } from "../common.ts";

/** What decides how a vault is published. */
export interface Vault {
  readonly home: string;
  /** The major version of Quartz. Absent for a vault without it. */
  readonly quartz?: number;
  /** Early versions of Quartz put an alias into its note's folder. */
  readonly hasRelativeAliases?: boolean;
  readonly ignored: readonly string[];
  /** The folders that Obsidian Publish was told to take, and to pass over. */
  readonly included?: readonly string[];
  readonly excluded?: readonly string[];
  readonly extras: readonly MarkdownExtra[];
  /** A setting of Quartz, or an option of one of its plugins. */
  readonly setting: (name: string) => string | undefined;
  /** Whether a plugin of Quartz is on. */
  readonly uses: (plugin: string) => boolean;
}

type QuartzConfig = Pick<Vault, "quartz" | "ignored" | "setting" | "uses">;

function yamlConfig(config: Data): QuartzConfig {
  const plugins = mapsAt(config, "plugins").filter((it) => switchAt(it, "enabled") !== false);
  const names = plugins.map((it) => textAt(it, "source", "source.repo", "source.name")).join()
    .replaceAll("-", "").toLowerCase();
  return {
    quartz: 5,
    ignored: listAt(config, "configuration.ignorePatterns"),
    setting: (name) =>
      textAt(config, `configuration.${name}`) ??
        plugins.map((plugin) => textAt(plugin, `options.${name}`)).find(Boolean),
    uses: (plugin) => names.includes(plugin.toLowerCase()),
  };
}

function scriptConfig(script: string): QuartzConfig {
  const text = withoutComments(script);
  return {
    quartz: 4,
    ignored: stringsAt(text, "ignorePatterns") ?? [],
    setting: (name) =>
      stringAt(text, name) ?? new RegExp(`\\b${name}: *(true|false)`).exec(text)?.[1],
    uses: (plugin) => new RegExp(`Plugin\\.${plugin}\\w*\\(`).test(text),
  };
}

function quartzVault(tree: Tree): Vault | undefined {
  const file = tree.first("quartz.config.yaml", "quartz.config.default.yaml", "quartz.config.ts");
  if (!file) return undefined;
  const config = file.endsWith(".ts")
    ? scriptConfig(tree.text(file))
    : yamlConfig(tree.config(file));
  const { uses, setting } = config;
  return {
    ...config,
    home: "content",
    hasRelativeAliases: tree.text("quartz/plugins/emitters/aliases.ts").includes("join(dir"),
    extras: extrasAmong({
      "wikilinks": true,
      "embeds": true,
      "mark": setting("highlight") !== "false",
      "math": uses("Latex"),
      "smart-quotes": uses("GitHubFlavoredMarkdown"),
      "anchors": uses("GitHubFlavoredMarkdown"),
      "breaks": uses("HardLineBreaks"),
    }),
  };
}

function plainVault(tree: Tree): Vault | undefined {
  if (tree.below(".obsidian").length === 0 && !hasWikilinks(tree)) {
    return undefined;
  }
  const ignored = [
    ...listAt(tree.config(".obsidian/app.json"), "userIgnoreFilters"),
    ...listAt(tree.config(".obsidian/templates.json"), "folder"),
    ...listAt(tree.config(".obsidian/plugins/templater-obsidian/data.json"), "templates_folder"),
    "{P,p}rivate",
    "{T,t}emplates",
  ];
  const extras = extrasAmong({
    wikilinks: true,
    embeds: true,
    mark: true,
    math: true,
    breaks: !switchAt(tree.config(".obsidian/app.json"), "strictLineBreaks"),
  });
  const [included, excluded] = ["included", "excluded"]
    .map((key) => listAt(tree.config(".obsidian/publish.json"), key));
  return {
    home: "",
    ignored,
    included,
    excluded,
    extras,
    setting: () => undefined,
    uses: () => false,
  };
}

/** Vaults are often shared without their `.obsidian` folder. */
function hasWikilinks(tree: Tree): boolean {
  const notes = tree.below("").filter((path) => path.endsWith(".md"));
  const names = new Set(
    tree.below("").flatMap((path) => [nameOf(path), nameOf(path).slice(0, -3)]),
  );
  return notes.some((path) =>
    tree.text(path).matchAll(/\[\[([^\]|#\n]+)/g).some((match) => names.has(nameOf(match[1])))
  );
}

/** The vault that a directory is, if it has Quartz's config or looks like one. */
export function vaultOf(tree: Tree): Vault | undefined {
  return quartzVault(tree) ?? plainVault(tree);
}

/** A path or a tag as Quartz puts it into a URL. */
export function slugOf(path: string, { quartz = 4 }: Pick<Vault, "quartz"> = {}): string {
  const slug = path.replace(/\s/g, "-").replaceAll("&", "-and-").replaceAll("%", "-percent")
    .replace(/[?#]/g, "");
  return quartz < 5 ? slug : slug.replace(/[<>:"|*]/g, "").toLowerCase();
}
