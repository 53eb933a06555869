// Prism's grammars alter one another as they load. With one shared Prism, a block's colours would
// depend on which posts a thread had met before it, so each language gets a Prism of its own.
import { getOrInsert, getOwn, once } from "../../../base/collections.ts";

/** Turns code into HTML with Prism's `token` classes. */
export type Highlighter = (code: string) => string;

interface PrismToken {
  readonly type: string;
  readonly alias?: string | string[];
  content: TokenStream;
}

type TokenStream = string | PrismToken | TokenStream[];

interface Prism {
  readonly hooks: { readonly all: Readonly<Record<string, unknown>> };
  readonly util: { encode(tokens: TokenStream): TokenStream };
  readonly languages: Record<string, object | undefined>;
  highlight(code: string, grammar: object, language: string): string;
}

interface CatalogueEntry {
  readonly alias?: string | string[];
  readonly require?: string | string[];
}

/** Names in common use that Prism's catalogue lacks, by language. */
const MORE_ALIASES: Readonly<Record<string, string>> = {
  "bash": "zsh ksh fish",
  "batch": "bat cmd",
  "c": "h",
  "clojure": "clj cljs edn",
  "cpp": "c++ cc cxx hpp",
  "csharp": "c#",
  "diff": "patch",
  "elixir": "ex exs",
  "erlang": "erl",
  "fsharp": "f# fs",
  "go": "golang",
  "graphql": "gql",
  "hcl": "terraform tf",
  "ini": "cfg conf",
  "javascript": "mjs cjs node",
  "json": "jsonc jsonl",
  "julia": "jl",
  "makefile": "make mk",
  "markup": "htm xhtml vue svelte",
  "nasm": "asm assembly",
  "objectivec": "objective-c obj-c",
  "ocaml": "ml",
  "pascal": "delphi",
  "perl": "pl",
  "powershell": "ps1 ps pwsh",
  "protobuf": "proto",
  "python": "python3 py3",
  "rust": "rs",
  "shell-session": "console terminal",
  "sql": "mysql postgres postgresql sqlite",
  "typescript": "mts cts",
  "vim": "viml vimscript",
  "wasm": "wat",
};

/** Languages that are commonly embedded in another. */
const EMBEDDED: Readonly<Record<string, readonly string[]>> = { markup: ["css", "javascript"] };

/** `diff-js` and the like name a diff of code in some language. */
const DIFF_OF_LANGUAGE = /^diff[-_+]|[-_+]diff$/;

/** Some grammars take quadratic time, and nobody reads this much in colour. */
const MAX_CODE_LENGTH = 200_000;

async function prismFile(path: string): Promise<string> {
  return (await import(`prismjs/${path}`, { with: { type: "text" } })).default;
}

const catalogue = once(async () => {
  const json = await import("prismjs/components.json", { with: { type: "json" } });
  const { meta: _, ...languages } = json.default.languages;
  const entries = languages as Record<string, CatalogueEntry>;
  const ids = new Map<string, string>();
  for (const [id, { alias = [] }] of Object.entries(entries)) {
    for (const name of [id, alias, getOwn(MORE_ALIASES, id)?.split(" ") ?? []].flat()) {
      ids.set(name, id);
    }
  }
  return { entries, ids };
});

// The parameters hide the globals that would make Prism act as a page or a worker.
const newPrism = once(async () => {
  const core = await prismFile("components/prism-core.min.js");
  return new Function("window", "WorkerGlobalScope", "global", `${core};return Prism`);
});

function escapeCode(text: string): string {
  return /[&<]/.test(text) ? text.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : text;
}

/** The HTML that Prism would make of tokens if no grammar had a hook, in half the time. */
function htmlOf(tokens: TokenStream): string {
  if (typeof tokens === "string") return escapeCode(tokens);
  if (Array.isArray(tokens)) {
    let html = "";
    for (const token of tokens) html += htmlOf(token);
    return html;
  }
  const { type, alias = [], content } = tokens;
  const aliases = typeof alias === "string" ? alias : alias.join(" ");
  return `<span class="token ${type}${aliases && " " + aliases}">${htmlOf(content)}</span>`;
}

/** Escapes the text of tokens. Prism's own way also turns each no-break space into a space. */
function encode(tokens: TokenStream): TokenStream {
  if (typeof tokens === "string") return escapeCode(tokens);
  if (Array.isArray(tokens)) return tokens.map(encode);
  return { ...tokens, content: encode(tokens.content) };
}

async function load(id: string): Promise<Highlighter | null> {
  const { entries } = await catalogue();
  const prism: Prism = (await newPrism())();
  const loaded = new Set<string>();
  async function add(language: string): Promise<void> {
    if (loaded.has(language)) return;
    loaded.add(language);
    for (const needed of [entries[language].require ?? []].flat()) await add(needed);
    new Function("Prism", await prismFile(`components/prism-${language}.min.js`))(prism);
  }
  for (const language of [id, ...getOwn(EMBEDDED, id) ?? []]) await add(language);
  prism.util.encode = prism.hooks.all.wrap ? encode : htmlOf;
  const grammar = prism.languages[id];
  if (!grammar) return null;
  const highlighter: Highlighter = (code) => prism.highlight(code, grammar, id);
  if (id !== "diff") return highlighter;
  // Style sheets make `.line` a block, for numbered lines. That would part a line from its sign.
  return (code) =>
    highlighter(code).replaceAll('<span class="token line">', '<span class="token diff-line">');
}

const highlighters = new Map<string, Promise<Highlighter | null>>();

/** Highlights code in a language named in lower case; `undefined` if it is to stay plain. */
export async function highlight(code: string, language: string): Promise<string | undefined> {
  const id = (await catalogue()).ids.get(DIFF_OF_LANGUAGE.test(language) ? "diff" : language);
  if (id === undefined || code.length > MAX_CODE_LENGTH) return undefined;
  return (await getOrInsert(highlighters, id, () => load(id)))?.(code);
}
