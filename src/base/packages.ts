// Deno downloads only the packages that are imported by the modules that it reads, and a run reads
// only the modules of its own command. So every command also imports this list. The first run then
// downloads all the packages, and no later run needs the network.

/** Names every package that tino uses. It is never called. */
export const allPackages = (): Promise<unknown>[] => [
  import("@csstools/css-tokenizer"),
  import("@fontsource/stix-two-math/LICENSE", { with: { type: "text" } }),
  import("@img/sharp-wasm32/versions", { with: { type: "json" } }),
  import("chardet"),
  import("csv-parse/sync"),
  import("entities/decode"),
  import("es-module-lexer"),
  import("gemoji"),
  import("github-slugger"),
  import("htmlparser2"),
  import("image-size"),
  import("js-yaml"),
  import("leven"),
  import("liquidjs"),
  import("marked"),
  import("marked-alert"),
  import("marked-cjk-friendly"),
  import("mrmime"),
  import("parse5"),
  import("picomatch"),
  import("prismjs/components.json", { with: { type: "json" } }),
  import("sass"),
  import("sharp"),
  import("smol-toml"),
  import("temml"),
  import("terser"),
  import("unidecode"),
  import("xxhash-wasm"),
];
