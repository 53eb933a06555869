// An application's code, which is searched for plain strings and never run.
import { depthOf, directoryOf, joinPath } from "../../../base/paths.ts";
import { resolvePath } from "../../../base/urls.ts";
import { literalAt, stringAt, withoutComments } from "../../old/scripts.ts";
import { cleanPath, ignoreTest, type Tree } from "../../old/tree.ts";
import { isHidden } from "../common.ts";
import type { Framework } from "./frameworks.ts";

/** Matches the files that a framework runs. */
export const SCRIPT = /\.(?:[cm]?[jt]sx?|astro|svelte|vue|vto|njk)$/;

const OUTPUT = /^(?:dist|out|build|_site|coverage|storybook-static)\//;
const TEST = /(?:^|\/)(?:__\w+__|tests?|e2e|cypress|fixtures?)\/|\.(?:test|spec|stories|d)\.\w+$/;
const EXTENSIONS = ["", ".ts", ".js", ".tsx", ".jsx", ".mjs", "/index.ts", "/index.js"];

/** The files of one application. */
export class Application {
  /** Its config, less comments. */
  readonly config: string;
  /** The directory that its pages' paths start from. */
  readonly root: string;
  /** The directory that it serves as it is. */
  readonly served?: string;
  /** Its own files: neither hidden, ignored nor built. */
  readonly sources: readonly string[];
  /** Its scripts less their comments, by path. Those nearer the top come first. */
  readonly scripts: ReadonlyMap<string, string>;
  readonly isIgnored: (path: string) => boolean;

  constructor(readonly tree: Tree, readonly framework: Framework, readonly configPath = "") {
    this.config = withoutComments(tree.text(configPath));
    this.isIgnored = ignoreTest(tree, ".gitignore");
    const top = configPath.replace(/\/?\.v\w+press\/.*|^[^/]*$/, "");
    const named = framework.servesMarkdown &&
      this.setting(framework.name === "Lume" ? "src" : "srcDir");
    this.root = cleanPath(joinPath(top, named || ""));
    const own = framework.name === "Astro" ? this.setting("publicDir") : undefined;
    this.served = (own ? [own] : framework.served).map((it) => cleanPath(joinPath(this.root, it)))
      .find((it) => it !== "" && tree.below(it).length > 0);
    // Gatsby builds into the directory that the others serve.
    const isBuilt = (path: string): boolean =>
      OUTPUT.test(path) || path.startsWith("public/") && !framework.served.includes("public");
    this.sources = tree.below("").filter((path) =>
      !isHidden(path.replace(/\.v\w+press\/(?!dist\/|cache\/|\.)/, "")) && !isBuilt(path) &&
      !this.isIgnored(path)
    );
    const scripts = this.sources
      .filter((path) => SCRIPT.test(path) && !TEST.test(path) && !this.isServed(path))
      .sort((a, b) => depthOf(a) - depthOf(b));
    this.scripts = new Map(scripts.map((path) => [path, withoutComments(tree.text(path))]));
  }

  /** Whether a file lies in the directory that is served. */
  isServed(path: string): boolean {
    return this.served !== undefined && path.startsWith(`${this.served}/`);
  }

  /** The string that the config gives a key. */
  setting(key: string): string | undefined {
    return stringAt(this.config, key);
  }

  /** Whether any script has a match. */
  has(pattern: RegExp): boolean {
    return this.scripts.values().some((code) => pattern.test(code));
  }

  /** The literal after each match in any script. */
  literalsAfter(pattern: RegExp, scripts = [...this.scripts.values()]): unknown[] {
    return scripts.flatMap((code) =>
      Array.from(
        code.matchAll(new RegExp(pattern, `${pattern.flags}g`)),
        (match) => literalAt(code, match.index + match[0].length).value,
      )
    ).filter((value) => value !== undefined);
  }

  /** The file that a path names, as an import would: from a file, or by an alias such as `@/`. */
  find(path: string, from: string, endings = [""]): string | undefined {
    const bare = path.replace(/^(?:@site\/|[@~#$]\/?|\/)/, "");
    const stems = path.startsWith(".")
      ? [resolvePath(path, from)]
      : [this.root, "src", "src/assets", "src/lib", "app"].map((top) => joinPath(top, bare));
    return this.tree.first(...stems.flatMap((stem) => endings.map((ending) => stem + ending)));
  }

  /** A route's code, with that of the files which load its data. */
  codeOf(source: string): string {
    const isOneOfSet = /\/\+\w+[.\w]*$/.test(source);
    const own = [...this.scripts].filter(([path]) =>
      path === source || isOneOfSet && directoryOf(path) === directoryOf(source)
    ).map(([, code]) => code).join("\n");
    const imported = Array.from(own.matchAll(/\bfrom\s*["']([^"']+)/g), ([, path]) => path)
      .filter((path) => !/component|layout/i.test(path))
      .map((path) => this.scripts.get(this.find(path, source, EXTENSIONS) ?? "") ?? "");
    return [own, ...imported].join("\n");
  }
}
