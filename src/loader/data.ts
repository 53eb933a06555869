// The files of `data/`. Each is read only if a template names it.
import { getOwn } from "../base/collections.ts";
import {
  type Diagnostic,
  diagnosticsOf,
  error,
  locationAt,
  type Source,
} from "../base/diagnostics.ts";
import { caseFold, nameOf } from "../base/paths.ts";
import { NAME } from "../formats/call.ts";
import { type Data, DataError, nameForKey, overlay } from "../formats/data/data.ts";
import type { Cache } from "./cache.ts";
import { decodeGuessing } from "./decode.ts";
import { BlockError } from "./fields.ts";
import { type Language, splitLanguage } from "./languages.ts";
import { readLimited } from "./read.ts";
import type { Listing, SourceFile } from "./scan.ts";
import type { DataFile, DataFiles, Template } from "./site.ts";

const loadCsv = (): Promise<typeof import("../formats/data/csv.ts")> =>
  import(import.meta.resolve("../formats/data/csv.ts"));

/** What reading `data/` draws on. */
export interface DataOptions {
  readonly root: string;
  readonly templates: readonly Template[];
  readonly directiveText: string;
  readonly languages: readonly Language[];
  readonly listData: () => Listing;
  readonly cache: Cache;
}

const readYaml = async (text: string): Promise<Data> =>
  (await import("../formats/data/yaml.ts")).readYamlData(text);

const READERS: Readonly<Record<string, (text: string) => Promise<Data>>> = {
  yaml: readYaml,
  yml: readYaml,
  json: async (text) => (await import("../formats/data/json.ts")).readJsonData(text),
  toml: async (text) => (await import("./toml_block.ts")).readTomlData(text),
  csv: async (text) => (await loadCsv()).readCsvData(text),
  tsv: async (text) => (await loadCsv()).readCsvData(text),
};

const MENTION = new RegExp(`(?<![\\w.-])data\\.${NAME}`, "giu");

const extensionOf = (path: string): string => path.slice(path.lastIndexOf(".") + 1).toLowerCase();

/** The names such as `data.links.home` that stand in a directive, or in a template's own name. */
function allMentions({ templates, directiveText }: DataOptions): string[] {
  const ownNames = templates.map(({ name }) => nameOf(name));
  return [
    ...ownNames.filter((name) => /^data\..+\.(?:page|list)\.html$/i.test(name)),
    .../data\./i.test(directiveText) ? directiveText.match(MENTION) ?? [] : [],
  ].map(caseFold);
}

function faultIn(
  source: Source,
  line: number | undefined,
  message: string,
  hint?: string,
): Diagnostic {
  const offset = source.text.split("\n", (line ?? 1) - 1).reduce(
    (sum, it) => sum + it.length + 1,
    0,
  );
  const location = line
    ? locationAt(source, Math.min(offset, source.text.length))
    : { file: source.path };
  return error(`cannot read the data: ${message}`, { ...location, hint });
}

async function parse(
  file: SourceFile,
  root: string,
  language: string,
): Promise<Pick<DataFile, "value" | "diagnostics">> {
  const source = await decodeGuessing(file.path, readLimited(root, file), language);
  try {
    return {
      value: await READERS[extensionOf(file.path)](source.text),
      diagnostics: source.warnings,
    };
  } catch (thrown) {
    if (!(thrown instanceof DataError || thrown instanceof BlockError)) throw thrown;
    const line = thrown instanceof BlockError ? thrown.line + 1 : thrown.line;
    return { value: "", diagnostics: [faultIn(source, line, thrown.message, thrown.hint)] };
  }
}

async function read(
  name: string,
  file: SourceFile,
  { root, cache, languages: [{ code }] }: DataOptions,
): Promise<DataFile> {
  const known = { name, path: file.path, sources: [file.path] };
  try {
    const hash = cache.hashOf(file);
    return {
      ...known,
      hash,
      ...await cache.derive(`data ${file.path} ${hash} ${code}`, () => parse(file, root, code)),
    };
  } catch (thrown) {
    return { ...known, hash: "", value: "", diagnostics: diagnosticsOf(thrown) };
  }
}

function combine(under: DataFile | undefined, over: DataFile, isSameLanguage: boolean): DataFile {
  if (!under) return over;
  const clash = error(`${under.path} is ${over.name} too`, {
    file: over.path,
    hint: "rename one of them",
  });
  return {
    ...over,
    sources: [...over.sources, ...under.sources],
    hash: under.hash + over.hash,
    value: overlay(under.value, over.value),
    diagnostics: [...under.diagnostics, ...over.diagnostics, ...isSameLanguage ? [clash] : []],
  };
}

/**
 * Reads the data that templates name, for each language. A file's faults are kept with it, and are
 * reported only where a directive turns out to use it.
 */
export async function loadData(options: DataOptions): Promise<DataFiles[]> {
  const mentions = allMentions(options);
  const listing = mentions.length > 0 ? options.listData() : undefined;
  const available = (listing?.files ?? [])
    .filter(({ path }) => getOwn(READERS, extensionOf(path)))
    .map((file) => {
      const { path, language, suffix } = splitLanguage(file.path, options.languages);
      const name = nameForKey(path.slice(0, path.lastIndexOf("."))).replaceAll("/", ".");
      return { file, name, language: suffix ? language : undefined };
    });
  const isNamed = (name: string): boolean =>
    mentions.some((mention) =>
      mention.startsWith(name) && /^(?:$|[.:])/.test(mention.slice(name.length))
    );

  const editions: DataFiles[] = [];
  for (const language of options.languages) {
    const files = new Map<string, DataFile>();
    // The file for all languages comes first, and that for this one is laid over it.
    for (const layer of [undefined, language]) {
      const seen = new Set<string>();
      for (
        const { file, name } of available.filter((it) => it.language === layer && isNamed(it.name))
      ) {
        files.set(name, combine(files.get(name), await read(name, file, options), seen.has(name)));
        seen.add(name);
      }
    }
    editions.push({
      files,
      names: available.map(({ name }) => name),
      diagnostics: listing?.diagnostics ?? [],
    });
  }
  return editions;
}
