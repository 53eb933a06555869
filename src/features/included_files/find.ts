// Which file a fence means, and whether a page may show it.
import { posix, relative, resolve } from "node:path";
import { once } from "../../base/collections.ts";
import { entryAt, targetOf } from "../../base/disk.ts";
import { isWithin } from "../../base/is_within.ts";
import { LIMITS, overLimit } from "../../base/limits.ts";
import { directoryOf, diskFold, nameOf, toNfc } from "../../base/paths.ts";
import { isIgnored, SOURCE_DIRECTORIES, type SourceFile } from "../../loader/scan.ts";
import { IN_DRAFTS_DIRECTORY } from "../../loader/visibility.ts";
import type { FeatureInputs } from "../../planner/feature.ts";

/** Why a file is not shown, and what to do about it. */
export interface Refusal {
  readonly reason: string;
  readonly hint: string;
}

/** A file that may be shown, by its path in the project and the hash of its bytes. */
export interface FoundFile {
  readonly path: string;
  readonly hash: string;
}

const COPY_IT = "put a copy of it beside the post";
const MISSING: Refusal = {
  reason: "there is no such file",
  hint: "write its path from the post, or with a / from the top of the project",
};
const OUTSIDE: Refusal = { reason: "it is outside the project", hint: COPY_IT };
const HIDDEN: Refusal = { reason: "it is hidden", hint: `${COPY_IT}, under a plain name` };
const HELD_BACK: Refusal = { reason: "it is held back", hint: `publish it, or ${COPY_IT}` };
const BUILT: Refusal = { reason: "it is in the built site", hint: "name its source" };
const TOO_LARGE: Refusal = { reason: `it is ${overLimit("source")}`, hint: "link to it instead" };

/** The folder of a post's own files: that of `soup/index.de.md`, or `soup` for `soup.md`. */
function folderOf(source: string): string {
  return /^index\./i.test(nameOf(source))
    ? directoryOf(source)
    : source.replace(/(?:\.[a-z]{2,3}(?:-\w+)*)?\.\w+$/i, "");
}

/** Finds the files that fences name, during one build. */
export class FileFinder {
  /** The files of the directories that every build lists, by their composed paths. */
  private readonly listed = once(() => {
    const files = SOURCE_DIRECTORIES.flatMap((it) => this.inputs.sources.list(it).files);
    return new Map(files.map((file) => [toNfc(file.path), file]));
  });

  /** All in `content/` that the site publishes. Whatever else is there is held back. */
  private readonly published = once(() => {
    const { posts, categories, files } = this.inputs.site;
    const pages = [...posts, ...categories.flatMap(({ index }) => index ?? [])];
    const paths = [...pages.map(({ document }) => document.source), ...files.map((it) => it.path)];
    return new Set(paths.map(toNfc));
  });

  constructor(private readonly inputs: FeatureInputs) {}

  /** The file that a name means in the post `source`: from the post, else from the project's top. */
  find(name: string, source: string): FoundFile | Refusal {
    const written = name.replaceAll("\\", "/").replace(/^<rootDir>/, "");
    const fromPost = written.startsWith("/") ? [] : [posix.join(directoryOf(source), written)];
    const fromTop = /^\.\.?\//.test(written) ? [] : [posix.join(".", written)];
    for (const path of [...fromPost, ...fromTop]) {
      const found = this.at(path, source);
      if (found !== MISSING) return found;
    }
    return MISSING;
  }

  private at(path: string, source: string): FoundFile | Refusal {
    const { site: { root }, cache } = this.inputs;
    if (path.endsWith("/") || path === ".") return MISSING;
    const refusal = this.refusalByName(path);
    if (refusal) return refusal;
    const file = this.sourceFile(path);
    const real = targetOf(`${root}/${file?.path ?? path}`);
    if (real && !isWithin(real, root)) return OUTSIDE;
    if (!file || !real) return MISSING;
    for (const other of [file.path, ...this.otherPathsTo(real)]) {
      const refusal = this.refusalByName(other) ?? this.refusalAsContent(other, source);
      if (refusal) return refusal;
    }
    return file.size > LIMITS.source ? TOO_LARGE : { path: file.path, hash: cache.hashOf(file) };
  }

  /**
   * A file elsewhere is listed by itself, even if it is missing. That makes it a source, which live
   * mode watches and the next build looks at.
   */
  private sourceFile(path: string): SourceFile | undefined {
    const isListed = SOURCE_DIRECTORIES.some((it) => `${path}/`.startsWith(`${it}/`));
    if (isListed) return this.listed().get(toNfc(path));
    const { site: { root }, sources } = this.inputs;
    const real = targetOf(`${root}/${path}`);
    if (real && entryAt(real)?.isDirectory) return undefined;
    return sources.list(path).files.find((file) => file.path === path);
  }

  /** A file's real path in the project, and those by which symlinks bring it into `content/`. */
  private otherPathsTo(real: string): string[] {
    const { site: { root }, sources } = this.inputs;
    const below = (directory: string): string => relative(directory, real).replaceAll("\\", "/");
    const linked = sources.list("content").symlinks.flatMap((link) => {
      const target = targetOf(`${root}/${link}`);
      return target && isWithin(real, target) ? [posix.join(link, below(target))] : [];
    });
    return [below(root), ...linked];
  }

  private refusalByName(path: string): Refusal | undefined {
    const { root, settings, options } = this.inputs.site;
    if (`${path}/`.startsWith("../")) return OUTSIDE;
    if (path.split("/").some((name) => isIgnored("", name))) return HIDDEN;
    if (!options.drafts && IN_DRAFTS_DIRECTORY.test(`/${path}`)) return HELD_BACK;
    // A site that was built with -D has drafts in it.
    const outputs = [settings.out, `beta/${settings.out}`, options.out ?? settings.out];
    const isBuilt = (output: string): boolean =>
      isWithin(diskFold(resolve(root, path)), diskFold(resolve(root, output)));
    return outputs.some(isBuilt) ? BUILT : undefined;
  }

  private refusalAsContent(path: string, source: string): Refusal | undefined {
    if (!diskFold(path).startsWith("content/") || this.published().has(toNfc(path))) return;
    // A draft translation that names one of a post's own files must not take it off that post.
    const isOwn = directoryOf(path) === folderOf(source) &&
      this.inputs.site.heldFiles.some((file) => file.path === path);
    return isOwn ? undefined : HELD_BACK;
  }
}
