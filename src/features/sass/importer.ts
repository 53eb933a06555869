// Sass reads every file through this importer. It keeps Sass within the project, and records each
// path that was tried, since a file that appears there could change what an import means.
import { posix } from "node:path";
import type { CanonicalizeContext, Importer, ImporterResult } from "sass";
import { quote } from "../../base/diagnostics.ts";
import { directoryOf, joinPath, nameOf } from "../../base/paths.ts";
import { decodeLeniently, encodePath } from "../../base/urls.ts";
import type { Decoded } from "../../loader/decode.ts";
import { readText } from "../../loader/read.ts";
import type { FeatureInputs } from "../../planner/feature.ts";
import type { ProjectFiles } from "../project_files.ts";

/** Stands for the project in URLs, so that no result depends on where the project is. */
const ROOT = "tino:/(project)/";
const PACKAGE = /^(?:pkg:|~)?(?<name>(?:@[\w.-]+\/)?\w[\w.-]*)(?:\/(?<rest>.+))?$/;

/** The URL by which Sass knows a project file. */
export const urlOfFile = (path: string): URL => new URL(ROOT + encodePath(path));

/** The project file that Sass knows by a URL. */
export const fileOfUrl = (url: URL | string): string =>
  decodeLeniently(String(url).slice(ROOT.length));

/** The groups of files that an import may mean, in the order in which Sass tries them. */
function candidatesFor(path: string, fromImport: boolean): string[][] {
  const spellings = (
    file: string,
  ): string[] => [file, joinPath(directoryOf(file), `_${nameOf(file)}`)];
  if (/\.(?:s[ac]|c)ss$/.test(path)) return [spellings(path)];
  return [path, `${path}/index`].flatMap((stem) => fromImport ? [`${stem}.import`, stem] : stem)
    .flatMap((stem) => [[`${stem}.sass`, `${stem}.scss`], [`${stem}.css`]])
    .map((group) => group.flatMap(spellings));
}

/** Serves the compiling of one sheet. Sass shows a text that is thrown here at the import. */
export class ProjectImporter implements Importer<"sync"> {
  /** Each path that was tried, with the hash of its file, or null if it had none. */
  readonly reads = new Map<string, string | null>();
  /** The files that were read, in order. */
  readonly sources = new Map<string, Decoded>();
  /** Why a file could not be read. Sass would keep only the message. */
  failure?: unknown;

  constructor(private readonly project: ProjectFiles, private readonly inputs: FeatureInputs) {}

  /** Sass asks with the URL as read from the importing file, and then with the URL as written. */
  readonly canonicalize = (url: string, { fromImport }: CanonicalizeContext): URL | null => {
    if (url.startsWith(ROOT)) return this.resolve(fileOfUrl(url), fromImport);
    if (/^(?!pkg:)[a-z]+:/i.test(url)) {
      throw "cannot import this, because it is outside the project";
    }
    const found = this.resolveInPackage(decodeLeniently(url), fromImport);
    if (found) return found;
    // Were it told nothing, Sass would go on to the folders that this machine's SASS_PATH names.
    throw `cannot find ${quote(decodeLeniently(url))}\n` +
      "give the path from this file to one in a folder of the project, or install the npm package";
  };

  readonly load = (url: URL): ImporterResult => {
    const path = fileOfUrl(url);
    const syntax = /\.sass$/i.test(path) ? "indented" : /\.css$/i.test(path) ? "css" : "scss";
    return { contents: this.read(path), syntax };
  };

  private has(path: string): boolean {
    const file = this.project.find(path);
    this.reads.set(path, file ? this.inputs.cache.hashOf(file) : null);
    return !!file;
  }

  private read(path: string): string {
    try {
      const file = this.project.find(path)!;
      const hash = this.inputs.cache.hashOf(file);
      this.reads.set(path, hash);
      const source = readText(this.inputs.site.root, file.path, hash);
      this.sources.set(path, source);
      return source.text;
    } catch (thrown) {
      throw this.failure = thrown;
    }
  }

  private resolve(written: string, fromImport: boolean): URL | null {
    const path = posix.normalize(written).replace(/\/$/, "");
    const refusal = this.project.refusal(path);
    if (refusal) throw `cannot import this, because ${refusal}`;
    for (const group of candidatesFor(path, fromImport)) {
      const found = group.filter((file) => this.has(file));
      if (found.length > 1) throw `this could mean ${found.join(" or ")}\nrename one of them`;
      if (found.length === 1) return urlOfFile(found[0]);
    }
    return null;
  }

  private resolveInPackage(url: string, fromImport: boolean): URL | null {
    const { name, rest } = PACKAGE.exec(url)?.groups ?? {};
    if (!name) return null;
    const folder = `node_modules/${name}`;
    return this.resolve(`${folder}/${rest ?? this.mainSheetOf(folder)}`, fromImport);
  }

  /** The sheet that a package's `package.json` names. */
  private mainSheetOf(folder: string): string {
    const manifest = `${folder}/package.json`;
    if (!this.has(manifest)) return "index";
    try {
      const { sass, style } = JSON.parse(this.read(manifest)) ?? {};
      return sass ?? style ?? "index";
    } catch (thrown) {
      throw thrown instanceof SyntaxError ? `${manifest} is not valid JSON` : thrown;
    }
  }
}
