import { type Diagnostic, error, reasonOf, warning } from "../base/diagnostics.ts";
import { entryAt, isMissing, type Stamp, stampOf, targetOf } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";

/** The directories that every site is made from. */
export const SOURCE_DIRECTORIES = ["static", "content", "partials"] as const;

/** The directory of data files. It is a source only for a site whose templates ask for data. */
export const DATA_DIRECTORY = "data";

/** A file of the project, not yet read. */
export interface SourceFile {
  /** Relative to the project, spelt as on disk. */
  readonly path: string;
  readonly size: number;
  readonly stamp: Stamp;
  readonly isExecutable: boolean;
}

/** What one source directory holds, in a fixed order. */
export interface Listing {
  readonly files: SourceFile[];
  readonly directories: string[];
  /** The path of each symlink, whether or not it was followed. */
  readonly symlinks: string[];
  /** The real paths that the followed symlinks lead to. */
  readonly linked: string[];
  readonly diagnostics: Diagnostic[];
}

/** What each of the `SOURCE_DIRECTORIES` holds. */
export type Listings = Readonly<Record<typeof SOURCE_DIRECTORIES[number], Listing>>;

const HIDDEN_BUT_PUBLISHED = /^static\/(?:.*\/)?\.(?:well-known|htaccess|nojekyll)$/;

/** The names of hidden files, and of what programs leave beside an author's files. */
const LITTER = new RegExp(
  [
    /^\./,
    // Backups, and the working copies of Emacs, Vim, JetBrains, Chromium and macOS.
    /~$|^#.*#$|\.\w+\.sw[op]$|___jb_\w+___$|\.crswap$|\.sb-[\da-f]{8}-\w{6}$/,
    // The lock files of Microsoft Office, and its temporary files and Syncthing's.
    /^~\$|^~.*\.tmp$/,
    // Windows. A file's hidden streams become files of their own on other disks.
    /^(?:(?:eh)?Thumbs(?:_vista)?\.db|desktop\.ini|\$RECYCLE\.BIN)$/,
    /[:\uf03a\uf022](?:Zone\.Identifier|encryptable)$/,
    // A folder's icon on macOS, also as a network share spells it, and what its zip files hold.
    /^(?:Icon[\r\uf00d]|__MACOSX)$/,
    // The thumbnails of a Synology drive.
    /^@eaDir$/,
  ].map(({ source }) => source).join("|"),
  "i",
);

/** The listing of a directory with nothing in it. */
export function emptyListing(): Listing {
  return { files: [], directories: [], symlinks: [], linked: [], diagnostics: [] };
}

function sourceFile(path: string, info: Deno.FileInfo, now: number): SourceFile {
  const isExecutable = ((info.mode ?? 0) & 0o100) !== 0;
  return { path, size: info.size, stamp: stampOf(info, now), isExecutable };
}

/** Whether a file is hidden, or was left by an editor or a file manager. */
export function isIgnored(path: string, name: string): boolean {
  return LITTER.test(name) && !HIDDEN_BUT_PUBLISHED.test(path);
}

/**
 * A listing brought up to date from the paths that are said to have changed, if all that happened
 * is that files were edited. For anything more it gives nothing, and a new scan is needed.
 */
export function amendListing(
  root: string,
  listing: Listing,
  changed: readonly string[],
): Listing | undefined {
  if (listing.symlinks.length > 0 || listing.diagnostics.length > 0) return undefined;
  const files = [...listing.files];
  const now = Date.now();
  for (const path of changed) {
    const info = entryAt(`${root}/${path}`);
    const index = files.findIndex((file) => file.path === path);
    const cameAndWent = !info && index < 0 && !listing.directories.includes(path);
    if (cameAndWent) continue;
    if (index < 0 || !info?.isFile) return undefined;
    files[index] = sourceFile(path, info, now);
  }
  return { ...listing, files };
}

/**
 * Warnings for a directory such as `Content/`. A disk that ignores case takes it for the source
 * directory `top`, and any other disk does not, so the site would depend on where it is built.
 */
function misspellingsOf(root: string, top: string): Diagnostic[] {
  return [...Deno.readDirSync(root)]
    .filter(({ name, isFile }) => !isFile && name !== top && name.toLowerCase() === top)
    .map(({ name }) => name).sort()
    .map((name) =>
      warning(`only a disk that ignores case takes this for ${top}/, so Linux skips it`, {
        file: name,
        hint: `rename it to ${top}`,
      })
    );
}

/** Lists a source directory of the project at the real path `root`. A missing one is empty. */
export function scan(root: string, top: string): Listing {
  const listing = emptyListing();
  const now = Date.now();
  const skip = (file: string, why: string): undefined => {
    listing.diagnostics.push(warning(`skipped, because ${why}`, { file }));
  };

  // Any other `top` may be one file, such as one that a post includes.
  const isDirectoryName = [...SOURCE_DIRECTORIES, DATA_DIRECTORY].includes(top);

  function follow(path: string, above: readonly string[]): string | undefined {
    listing.symlinks.push(path);
    const real = targetOf(`${root}/${path}`);
    if (!real) return skip(path, "this symlink dangles or loops");
    if (!isWithin(real, root)) return skip(path, "this symlink leaves the project");
    if (above.some((directory) => isWithin(directory, real))) {
      return skip(path, "this symlink loops");
    }
    listing.linked.push(real);
    return real;
  }

  function visit(path: string, name: string, above: readonly string[]): void {
    let info = entryAt(`${root}/${path}`);
    const real = info?.isSymlink ? follow(path, above) : `${above.at(-1)}/${name}`;
    if (!info && name.includes("\ufffd")) return skip(path, "its name is not valid Unicode");
    if (!info || !real) return;
    if (info.isSymlink) info = Deno.statSync(real);
    if (info.isFile && path === top && isDirectoryName) {
      skip(path, "it is a file, where tino expects a directory");
    } else if (info.isFile) {
      listing.files.push(sourceFile(path, info, now));
    } else if (info.isDirectory) {
      listing.directories.push(path);
      const inside = [...above, real];
      const names = Array.from(Deno.readDirSync(real), (entry) => entry.name).sort();
      for (const child of names) {
        const childPath = `${path}/${child}`;
        if (!isIgnored(childPath, child)) tryVisit(childPath, child, inside);
      }
    } else skip(path, "it is neither a file nor a directory");
  }

  function tryVisit(path: string, name: string, above: readonly string[]): void {
    try {
      visit(path, name, above);
    } catch (thrown) {
      // An editor may remove a file after its directory has been listed.
      if (isMissing(thrown)) return;
      listing.diagnostics.push(error(`cannot read it: ${reasonOf(thrown)}`, { file: path }));
    }
  }

  listing.diagnostics.push(...misspellingsOf(root, top));
  tryVisit(top, top, [root]);
  return listing;
}
