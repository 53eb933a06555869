import picomatch from "picomatch";
import { compareText } from "../../base/collections.ts";
import { type Detail, type Diagnostic, fail, reasonOf, warning } from "../../base/diagnostics.ts";
import { targetOf } from "../../base/disk.ts";
import { isWithin } from "../../base/is_within.ts";
import { decode } from "../../loader/decode.ts";
import { type Data, formatOf, isMap, parse } from "./data.ts";

const NEVER_READ = /^(?:\.git|\.hg|\.svn|node_modules)$/;

/**
 * The old site's files. Every read goes through its listing, so nothing that a config or a post
 * names can lead outside the site.
 */
export class Tree {
  /** What the author should hear of the old site's files. */
  readonly notes: Diagnostic[] = [];
  private readonly paths = new Set<string>();

  /** `root` is a real path, and `label` the same as the user typed it. */
  constructor(readonly root: string, private readonly label: string) {
    this.visit("", [root]);
  }

  private visit(directory: string, above: readonly string[]): void {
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
      else if (isDirectory) this.visit(`${path}/`, [...above, real]);
    }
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
    if (directory === "") return [...this.paths];
    return this.paths.values().filter((path) => path.startsWith(`${directory}/`))
      .map((path) => path.slice(directory.length + 1)).toArray();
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

  /** The data files below a directory, as one map by their names. Broken ones are left out. */
  dataBelow(directory: string): Data {
    const all: Record<string, unknown> = Object.create(null);
    for (const path of this.below(directory)) {
      const format = formatOf(path);
      const folders = path.replace(/\.\w+$/, "").split("/");
      const name = folders.pop()!;
      if (!format) continue;
      let map = all;
      for (const folder of folders) map = (map[folder] ??= Object.create(null)) as typeof all;
      try {
        map[name] = parse(this.text(`${directory}/${path}`), format);
      } catch {
        // A page that reads it gets a note of its own.
      }
    }
    return all;
  }
}

/** A directory as a config names it, in the form of a tree's paths: `./src/` is `src`. */
export function cleanDirectory(directory: string): string {
  return directory.split(/[\\/]/).filter((name) => name !== "" && name !== ".").join("/");
}

/** A test for paths that match one of the globs, or lie in a directory that does. */
export function globTest(globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.map(cleanDirectory).filter((glob) => glob !== "")
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(patterns, { dot: true, nonegate: true });
  return (path) => matches(path);
}

/** A test for the paths that a file in the format of `.gitignore` leaves out. */
export function ignoreTest(text: string): (path: string) => boolean {
  const rules = text.split("\n").map((line) => line.trim()).filter((line) => /^[^#]/.test(line))
    .map((line) => {
      const glob = line.replace(/^!/, "");
      const isAnchored = /\/./.test(glob);
      return { ignores: glob === line, matches: globTest([isAnchored ? glob : `**/${glob}`]) };
    });
  return (path) => rules.findLast((rule) => rule.matches(path))?.ignores ?? false;
}
