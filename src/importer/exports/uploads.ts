// Finds, among the files beside an export, those that its posts name. No other file is taken.
import { basename, dirname, join } from "node:path";
import { getOrInsert } from "../../base/collections.ts";
import { isMissing } from "../../base/disk.ts";
import { caseFold, nameOf } from "../../base/paths.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { isUpload, type OldHost, originalOf, PICTURE, plainName } from "../fetch/old_host.ts";
import type { OldFile } from "../old/site.ts";
import { Tree } from "../old/tree.ts";
import { freePath } from "../urls.ts";

/** Matches the name of a folder that holds a site's pictures, whatever their paths once were. */
const PICTURES_FOLDER = /^(?:(?:wp-)?uploads|media|images?|img|assets|static)$/i;

/** Matches the other folders in which the services keep uploads, at their old paths. */
const UPLOADS_FOLDER = /^(?:(?:wp-)?content|media-export.*|files|\d{4})$/i;

/** Matches names that so many pictures have that they tell nothing. */
const COMMON_NAME =
  /^(?:image|img|photo|picture|pic|untitled|screenshot|unnamed|download|scan|)[-_]?\d{0,2}\.\w+$/;

const DATED_END = /\/\d{4}\/\d\d\/[^/]+$/;
const PICTURE_IN_TEXT =
  /(?<=["'\s=(])(?:https?:|__GHOST_URL__)?\/[^\s"'<>\\?]+\.(?:png|gif|jpe?g|webp)\b/gi;

/** A file that may be an upload. */
export interface LocalFile {
  /** Where it is on the disk. */
  readonly path: string;
  /** Its path from the export's folder. */
  readonly source: string;
  /** Whether it lies where only uploads do, so that its name may be enough to know it by. */
  readonly isAmongUploads: boolean;
}

/** The files that may be uploads, of those at some paths from the folder `root`. */
export function localFiles(root: string, paths: readonly string[]): LocalFile[] {
  return paths.filter(isUpload).map((path) => ({
    path: join(root, path),
    source: path,
    isAmongUploads: path.split("/").slice(0, -1).some((name) => PICTURES_FOLDER.test(name)),
  }));
}

/** The files below a folder, by their paths from the one above. An unreadable folder has none. */
function filesIn(folder: string): LocalFile[] {
  const name = basename(folder);
  try {
    return localFiles(
      dirname(folder),
      new Tree(folder, name).below("").map((it) => `${name}/${it}`),
    );
  } catch (thrown) {
    if (isMissing(thrown) || thrown instanceof Deno.errors.PermissionDenied) return [];
    throw thrown;
  }
}

/** The files in a folder that holds only uploads. */
export function uploadsIn(folder: string): LocalFile[] {
  return filesIn(folder).map((file) => ({ ...file, isAmongUploads: true }));
}

/** A lone export may lie among all a person's downloads, so only folders of uploads are opened. */
export function uploadsBeside(folder: string): LocalFile[] {
  return [...Deno.readDirSync(folder)].filter(({ isDirectory }) => isDirectory)
    .map(({ name }) => name).filter((name) =>
      PICTURES_FOLDER.test(name) || UPLOADS_FOLDER.test(name)
    )
    .sort().flatMap((name) => filesIn(join(folder, name)));
}

/** The form in which an address's name and a file's are equal. Takeout numbers equal names. */
function keyOf(path: string): string {
  const name = caseFold(decodeLeniently(decodeLeniently(nameOf(path))));
  return name.replace(/[+ ]/g, " ").replace(/\(\d+\)(?=\.\w+$)/, "");
}

/** The uploads of one blog. */
export class Uploads {
  /** The files for `static/`, by their paths there in folded case. */
  readonly published = new Map<string, OldFile>();
  /** The files that were known by their names alone. */
  readonly guessed = new Set<LocalFile>();
  private readonly byName: Map<string, LocalFile[]>;
  /** The addresses that end in each name. Where there are two, no file is taken by name. */
  private readonly addressesByName = new Map<string, Set<string>>();
  private readonly originals: ReadonlySet<string>;

  /** An address among the `attachments` is an original, even if its name ends as a copy's does. */
  constructor(
    files: readonly LocalFile[],
    private readonly host: OldHost,
    attachments: readonly string[],
  ) {
    // Ghost keeps its smaller copies at the same paths, in deeper folders.
    const shortestFirst = files.toSorted((a, b) => a.source.length - b.source.length);
    this.byName = Map.groupBy(shortestFirst, ({ source }) => keyOf(source));
    this.originals = new Set(attachments.map((url) => URL.parse(url)?.pathname ?? ""));
  }

  /** Notes the pictures in a post. It must see every post before any file is looked for. */
  survey(text: () => string): void {
    if (this.byName.size === 0) return;
    for (const [address] of text().matchAll(PICTURE_IN_TEXT)) {
      const url = URL.parse(address.replace("__GHOST_URL__/", ""), this.host.address);
      const path = url && originalOf(url).pathname;
      if (!path || !this.byName.has(keyOf(path))) continue;
      getOrInsert(this.addressesByName, keyOf(path), () => new Set()).add(path);
    }
  }

  private byPath({ pathname }: URL): LocalFile | undefined {
    const path = decodeLeniently(pathname);
    const end = (DATED_END.exec(path) ?? /\/[^/]+\/[^/]+$/.exec(path))?.[0];
    const all = this.byName.get(keyOf(path))
      ?.filter(({ source }) => end && caseFold(`/${source}`).endsWith(caseFold(end)));
    return all?.find(({ source }) => `/${source}`.endsWith(path)) ??
      all?.find(({ source }) => `/${source}`.endsWith(end!)) ?? all?.[0];
  }

  private byNameAlone({ pathname }: URL): LocalFile | undefined {
    const key = keyOf(pathname);
    const all = this.byName.get(key)?.filter(({ source, isAmongUploads }) =>
      isAmongUploads && !DATED_END.test(`/${source}`)
    );
    const isClear = all?.length === 1 && PICTURE.test(key) && !COMMON_NAME.test(key) &&
      (this.addressesByName.get(key)?.size ?? 0) <= 1;
    if (isClear) this.guessed.add(all[0]);
    return isClear ? all[0] : undefined;
  }

  /** The file for an address, with the address that it had. The original is preferred. */
  find(url: URL): { file: LocalFile; url: URL } | undefined {
    const domainOf = ({ hostname }: URL): string => hostname.split(".").slice(-2).join(".");
    const isBlogs = this.host.serves(url) || domainOf(url) === domainOf(this.host.address) ||
      this.originals.has(originalOf(url).pathname);
    if (!isBlogs && (!DATED_END.test(url.pathname) || COMMON_NAME.test(keyOf(url.pathname)))) {
      return undefined;
    }
    const forms = this.originals.has(url.pathname) ? [url] : [originalOf(url), url];
    for (const search of isBlogs ? [this.byPath, this.byNameAlone] : [this.byPath]) {
      for (const form of forms) {
        const file = search.call(this, form);
        if (file) return { file, url: form };
      }
    }
    return undefined;
  }

  /** Takes the file for an address into `static/`, and gives its path there. */
  publish(url: URL): string | undefined {
    const found = this.find(url);
    if (!found) return undefined;
    const wanted = this.host.keptPathOf(found.url) ?? `images/${plainName(found.url)}`;
    return take(found.file, wanted, this.published);
  }

  /** Takes an upload that no post shows, if it is surely here and can keep its address. */
  publishUnshown(address: string): void {
    const url = URL.parse(address);
    const [file, path] = url ? [this.byPath(url), this.host.keptPathOf(url)] : [];
    if (file && path) take(file, path, this.published);
  }
}

/** Adds a file to some others, under a numbered name if another has its own. Gives that name. */
export function take(file: LocalFile, wanted: string, files: Map<string, OldFile>): string {
  const isTaken = (path: string): boolean =>
    (files.get(caseFold(path))?.source ?? file.source) !== file.source;
  const path = freePath(wanted, isTaken);
  const bytes = (): Uint8Array => Deno.readFileSync(file.path);
  return getOrInsert(files, caseFold(path), () => ({ source: file.source, path, bytes })).path;
}
