import { posix } from "node:path";
import { parse as parseCsv } from "csv-parse/sync";
import picomatch from "picomatch";
import { compareText } from "../../base/collections.ts";
import { type Detail, type Diagnostic, fail, reasonOf, warning } from "../../base/diagnostics.ts";
import { targetOf } from "../../base/disk.ts";
import { isWithin } from "../../base/is_within.ts";
import { directoryOf, joinPath, nameOf } from "../../base/paths.ts";
import { decode } from "../../loader/decode.ts";
import { type Data, formatOf, isMap, parse } from "./data.ts";

const NEVER_READ = /^(?:\.git|\.hg|\.svn|node_modules)$/;
const TABLE = /\.[ct]sv$/i;

/**
 * The old site's files. Every read goes through its listing, so nothing that a config or a post
 * names can lead outside the site.
 */
export class Tree {
  /** What the author should hear of the old site's files. */
  readonly notes: Diagnostic[] = [];
  private readonly paths = new Set<string>();
  /** The files at any depth below each directory, by its path with a final slash. */
  private readonly listings = new Map<string, readonly string[]>();

  /** `root` is a real path, and `label` the same as the user typed it. */
  constructor(readonly root: string, private readonly label: string) {
    this.visit("", [root]);
  }

  private visit(directory: string, above: readonly string[]): readonly string[] {
    const listing: string[] = [];
    const entries = [...Deno.readDirSync(`${this.root}/${directory}`)];
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      if (NEVER_READ.test(entry.name)) continue;
      const path = directory + entry.name;
      if (entry.name.includes("\ufffd")) {
        this.note(path, "left behind, because its name is not valid Unicode");
        continue;
      }
      const real = entry.isSymlink ? this.follow(path, above) : `${above.at(-1)}/${entry.name}`;
      if (!real) continue;
      const { isFile, isDirectory } = entry.isSymlink ? Deno.statSync(real) : entry;
      if (isFile) this.paths.add(path);
      const files = isDirectory ? this.visit(`${path}/`, [...above, real]) : isFile ? [path] : [];
      for (const file of files) listing.push(file);
    }
    this.listings.set(directory, listing);
    return listing;
  }

  private follow(path: string, above: readonly string[]): string | undefined {
    const real = targetOf(`${this.root}/${path}`);
    const leaves = real !== undefined && !isWithin(real, this.root);
    if (real && !leaves && !above.some((directory) => isWithin(directory, real))) return real;
    const fault = leaves ? "leaves the old site" : "dangles or loops";
    this.note(path, `left behind, because this symlink ${fault}`);
    return undefined;
  }

  /** Tells the author something about a file of the old site. */
  note(path: string, message: string, detail: Detail = {}): void {
    this.notes.push(warning(message, { file: this.shown(path), ...detail }));
  }

  /** A path as the user would type it. */
  shown(path: string): string {
    return `${this.label.replace(/[\\/]+$/, "")}/${path}`;
  }

  /** Whether there is such a file. */
  has(path: string): boolean {
    return this.paths.has(path);
  }

  /** The first of these files that exists. */
  first(...paths: string[]): string | undefined {
    return paths.find((path) => this.has(path));
  }

  /** The files at any depth below a directory, as paths from it. */
  below(directory: string): string[] {
    const start = directory && `${directory}/`;
    return this.listings.get(start)?.map((path) => path.slice(start.length)) ?? [];
  }

  /** A file's bytes. */
  bytes(path: string): Uint8Array {
    if (!this.has(path)) fail("there is no such file", { file: this.shown(path) });
    return Deno.readFileSync(`${this.root}/${path}`);
  }

  /** A file's text with `\n` line ends. It is empty if there is no such file, or it is no text. */
  text(path: string | undefined): string {
    if (path === undefined || !this.has(path)) return "";
    const bytes = this.bytes(path);
    try {
      return decode(path, bytes).text;
    } catch {
      return "";
    }
  }

  /** Whether a file opens with `---` or `+++`. It reads no more than that. */
  hasFrontMatter(path: string): boolean {
    using file = Deno.openSync(`${this.root}/${path}`);
    const start = new Uint8Array(32);
    file.readSync(start);
    return /^(?:---[a-z]*|\+\+\+)[ \t]*\r?\n/.test(new TextDecoder().decode(start));
  }

  /** When a file was last changed. */
  modified(path: string): Date {
    return Deno.statSync(`${this.root}/${path}`).mtime ?? new Date();
  }

  /** A config file, which is empty if absent. One that does not parse stops the import. */
  config(path: string | undefined): Data {
    if (path === undefined || !this.has(path)) return {};
    try {
      const data = parse(this.text(path), formatOf(path) ?? "yaml");
      return isMap(data) ? data : {};
    } catch (thrown) {
      const { mark, line } = thrown as { mark?: { line: number }; line?: number };
      fail(`cannot read it: ${reasonOf(thrown).split("\n")[0]}`, {
        file: this.shown(path),
        line: mark ? mark.line + 1 : line,
        hint: "it decides the URLs and what is private, so mend it and import again",
      });
    }
  }

  /** What a data file holds. It is `undefined` if there is no such file, or it does not parse. */
  data(path: string): unknown {
    if (!this.has(path)) return undefined;
    const text = this.text(path);
    try {
      if (!TABLE.test(path)) return parse(text, formatOf(path) ?? "json") ?? null;
      const delimiter = /tsv$/i.test(path) ? "\t" : ",";
      const leniently = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true };
      const cast = (cell: string): string | null => cell || null;
      return parseCsv(text, { ...leniently, delimiter, cast, columns: true });
    } catch {
      return undefined;
    }
  }

  /** The data files below a directory, as one map by their names. A broken one gets a note. */
  dataBelow(directory: string): Data {
    const all: Record<string, unknown> = Object.create(null);
    for (const path of this.below(directory).filter((it) => formatOf(it) || TABLE.test(it))) {
      const source = joinPath(directory, path);
      const folders = path.replace(/\.\w+$/, "").split("/");
      const name = folders.pop()!;
      let map = all;
      for (const folder of folders) map = (map[folder] ??= Object.create(null)) as typeof all;
      map[name] = this.data(source);
      if (map[name] === undefined) this.note(source, "cannot read it, so pages lack its data");
    }
    return all;
  }
}

/**
 * A path as a config names it, in the form of a tree's paths.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(["./src/", "src\\..\\posts", "."].map(cleanPath), ["src", "posts", ""]);
 * ```
 */
export function cleanPath(path: string): string {
  return posix.normalize(`./${path.replaceAll("\\", "/")}/`).replace(/^\.\/$|\/$/, "");
}

/** A test for paths that match one of the globs, or lie in a directory that does. */
export function globTest(
  globs: readonly string[],
  { starsCrossSlashes = false } = {},
): (path: string) => boolean {
  const patterns = globs.map(cleanPath).filter((glob) => glob !== "")
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(patterns, { dot: true, nonegate: true, bash: starsCrossSlashes });
  return (path) => matches(path);
}

/**
 * A test for the paths that ignore files of a name, such as `.gitignore`, leave out. Each has its
 * say below its own directory, and the nearest has the last word. Those above `top` have none.
 */
export function ignoreTest(tree: Tree, name: string, top = ""): (path: string) => boolean {
  const files = tree.below(top).filter((path) => nameOf(path) === name)
    .sort((a, b) => a.length - b.length);
  const rules = files.flatMap((file) => {
    const start = joinPath(directoryOf(file), "");
    const lines = tree.text(joinPath(top, file)).split("\n").map((line) => line.trim());
    return lines.filter((line) => /^[^#]/.test(line)).map((line) => {
      const glob = line.replace(/^!/, "");
      const isAnchored = /\/./.test(glob);
      const matches = globTest([isAnchored ? glob : `**/${glob}`]);
      return { start, matches, ignores: glob === line };
    });
  });
  return (path) =>
    rules.findLast(({ start, matches }) =>
      path.startsWith(start) && matches(path.slice(start.length))
    )?.ignores ?? false;
}
