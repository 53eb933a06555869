// The disks of most laptops ignore case, and Apple's ignore Unicode form too. There `blog/a.html`
// opens a file that is stored as `Blog/A.html`, while a web host tells the two apart.
import { getOrInsert, once } from "./collections.ts";
import { entryAt, settledStampOf } from "./disk.ts";
import { directoryOf, diskFold, isAscii, joinPath, nameOf } from "./paths.ts";

/** The names in one directory. */
interface Names {
  readonly exact: ReadonlySet<string>;
  readonly byFold: () => Map<string, string[]>;
}

function namesIn(directory: string): Names {
  const exact = new Set<string>();
  try {
    for (const { name } of Deno.readDirSync(directory)) exact.add(name);
  } catch {
    // It is missing, or is a file. Whoever goes on to use the path reports that.
  }
  return { exact, byFold: once(() => Map.groupBy(exact, diskFold)) };
}

/**
 * Finds how the paths below a directory are spelt on the disk. It lists each directory at most
 * once, so a new one is needed after the disk has changed.
 */
export class Spellings {
  private readonly names = new Map<string, Names>();
  private readonly directories = new Map<string, string>();

  /** Whether the disk is known to tell cases apart. Nearly every site has this file to try. */
  private readonly heedsCase = once(() =>
    !!entryAt(`${this.root}/index.html`) && !entryAt(`${this.root}/INDEX.HTML`)
  );

  constructor(private readonly root: string) {}

  /** False if a path is sure to be stored as it is spelt. It lists nothing. */
  mayDiffer(path: string): boolean {
    return !isAscii(path) || !this.heedsCase();
  }

  /** A path as the disk spells it, as far as it exists. Two paths of one file give the same. */
  storedPath(path: string): string {
    if (path === "" || !this.mayDiffer(path)) return path;
    const directory = getOrInsert(this.directories, directoryOf(path), (it) => this.storedPath(it));
    return joinPath(directory, this.storedName(directory, nameOf(path)));
  }

  private storedName(directory: string, name: string): string {
    const { exact, byFold } = getOrInsert(
      this.names,
      directory,
      () => namesIn(`${this.root}/${directory}`),
    );
    if (exact.size === 0 || exact.has(name)) return name;
    const entryOf = (name: string) => entryAt(`${this.root}/${joinPath(directory, name)}`);
    const found = entryOf(name);
    if (!found) return name;
    const alike = byFold().get(diskFold(name));
    if (alike?.length === 1) return alike[0];
    // The disk has rules of its own, such as the short names of Windows.
    return (alike ?? [...exact]).find((other) => {
      const info = entryOf(other);
      return info && settledStampOf(info) === settledStampOf(found);
    }) ?? name;
  }
}
