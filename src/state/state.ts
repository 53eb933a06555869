// What a build knows of the last one. It is kept in `site.json`, which is documented and which any
// version of tino can read, and in private caches, which are used only if they were saved together
// with that same `site.json`.
import { resolve } from "node:path";
import { once } from "../base/collections.ts";
import { entryAt, isGone } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { VERSION } from "../base/version.ts";
import type { CacheData } from "../loader/cache.ts";
import type { Category, HeldPost, Post, Site } from "../loader/site.ts";
import type { Suffixes } from "../planner/assets/suffixes.ts";
import type { EarlierPost } from "../planner/moves.ts";
import { readStamps, type StampsFile, stampsOf, writeStamps } from "./output_stamps.ts";
import { outputRecordsOf, readPrivateRecords, writePrivateRecords } from "./private_records.ts";
import {
  bareRecord,
  isSafePath,
  type OutputRecord,
  type OutputRecords,
  type Placement,
  type PostRecord,
} from "./records.ts";
import { checksumOfSiteJson, parseSiteJson, parseWithoutOutputs, SITE_JSON } from "./site_json.ts";
import { statePath } from "./state_files.ts";
import { type SavedLists, writeSiteJson } from "./write_site_json.ts";

const FORMAT_VERSION = 1;

/** What a build can use of the state. */
export interface State {
  /** The posts of the last build, whichever version of tino ran it. */
  readonly lastPosts: readonly EarlierPost[];
  readonly outputs: OutputRecords;
  /** By output directory. */
  readonly suffixes: Readonly<Record<string, Suffixes>>;
  /** Present if this copy of tino saved the state, and all of it is intact. */
  readonly saved?: SavedLists & { readonly cache: CacheData };
}

/** The fields of `site.json` that a build reads. */
interface Data {
  readonly version: number;
  readonly suffixes: State["suffixes"];
  readonly posts: Omit<PostRecord, "cache">[];
  readonly outputs: Record<string, Partial<OutputRecord>[]>;
}

/** Which files a `site.json` says were written, so that they can be replaced or tidied away. */
function writtenFiles(data: Data | undefined): OutputRecords {
  const outputs = new Map<string, OutputRecord[]>();
  for (const [directory, listed] of Object.entries(data?.outputs ?? {})) {
    const records: OutputRecord[] = [];
    for (const record of Array.isArray(listed) ? listed : []) {
      const { path, hash, sources } = record ?? {};
      if (!isSafePath(path) || typeof hash !== "string") continue;
      records.push(bareRecord(path, hash, sources));
    }
    outputs.set(directory, records);
  }
  return outputs;
}

/**
 * The state from `site.json` alone. If the file has been edited, only its list of outputs is used.
 */
function withoutCaches(root: string, isIntact: boolean): State {
  const data = parseSiteJson(root) as Data | undefined;
  const outputs = writtenFiles(data);
  if (data?.version === FORMAT_VERSION && isIntact) {
    return { lastPosts: data.posts, outputs, suffixes: data.suffixes };
  }
  // A record without a hash would let any file at its path be deleted.
  const hashed = Array.from(
    outputs,
    ([name, records]) => [name, records.filter((record) => record.hash !== "")] as const,
  );
  return { lastPosts: [], outputs: new Map(hashed), suffixes: {} };
}

/** Reads the state. Whatever is missing, damaged or foreign in it only means more work. */
export function loadState(root: string, stamps: StampsFile | undefined = readStamps(root)): State {
  const checksum = checksumOfSiteJson(root);
  const records = stamps && stamps.checksum === checksum ? readPrivateRecords(root) : undefined;
  if (!stamps || records?.layout.checksum !== stamps.checksum) {
    return withoutCaches(root, checksum !== undefined);
  }
  const { layout, cache } = records;
  const data = parseWithoutOutputs(root, layout) as Data;
  const posts = data.posts.map((post, index) =>
    Object.assign(post, { cache: records.posts[index] })
  );
  const outputs = outputRecordsOf(stamps, records);
  const saved = { layout, posts, outputs, cache };
  return { lastPosts: posts, outputs, suffixes: data.suffixes, saved };
}

/** Changes whenever `site.json` is replaced, by this process or another. */
export function stateRevision(root: string): string {
  const info = entryAt(statePath(root, SITE_JSON));
  return `${info?.ino} ${info?.size} ${info?.mtime?.getTime()}`;
}

/** The records of one output directory, by path. */
export function recordsOf(state: State, directory: string): Map<string, OutputRecord> {
  const records = new Map<string, OutputRecord>();
  for (const record of state.outputs.get(directory) ?? []) records.set(record.path, record);
  return records;
}

/** A category's language, on a site that lists its languages. */
function codeOf({ language }: Category): string | undefined {
  return language.isListed ? language.code : undefined;
}

function placementOf(post: Post | HeldPost): Placement {
  return {
    category: post.category.type,
    language: codeOf(post.category),
    output: post.output,
    url: post.url,
    heldBack: "reason" in post && post.reason,
  };
}

function isPlacedAt(record: PostRecord, placement: Placement): boolean {
  for (const field in placement) {
    if (record[field as keyof Placement] !== placement[field as keyof Placement]) return false;
  }
  return true;
}

/** The records of a site's posts. A post that is as it was keeps the very same record. */
function postRecords(site: Site, previous: readonly PostRecord[]): PostRecord[] {
  const bySource = once(() => new Map(previous.map((record) => [record.source, record])));
  return [...site.posts, ...site.held].map((post, index) => {
    const { document } = post;
    const isInPlace = previous[index]?.source === document.source;
    const old = isInPlace ? previous[index] : bySource().get(document.source);
    const placement = placementOf(post);
    const isAsBefore = old?.cache === document.cache && isPlacedAt(old, placement);
    return isAsBefore ? old : { ...document, ...placement };
  });
}

/** The fields of `site.json` that describe the site as a whole. */
function describe(site: Site): object {
  return {
    version: FORMAT_VERSION,
    generator: `tino ${VERSION}`,
    project: Object.fromEntries(site.values),
    categories: site.categories.map((category) => {
      const { type, source, directory, groups, info: { title, description } } = category;
      const tags = Array.from(category.byTag.keys(), (tag) => tag.name);
      return {
        type,
        source,
        directory,
        language: codeOf(category),
        groups,
        title,
        description,
        tags,
      };
    }),
  };
}

function haveSameItems<T>(a: readonly T[], b: readonly T[] | undefined): boolean {
  return a.length === b?.length && a.every((item, index) => item === b[index]);
}

/** What one build has to add to the state. */
export interface BuildRecord {
  readonly site: Site;
  readonly cache: CacheData;
  /** The name of its output directory. */
  readonly directory: string;
  readonly outputs: readonly OutputRecord[];
  readonly suffixes: Suffixes;
}

/**
 * Saves the state after a build, and gives it. Files that would come out the same are not written.
 */
export function saveState(previous: State, build: BuildRecord): Required<State> {
  const { site, directory, cache } = build;
  const old = site.options.clean ? undefined : previous.saved;
  const exists = ([name]: [string, unknown]): boolean => !isGone(resolve(site.root, name));
  const outputs = new Map([...previous.outputs].filter(exists)).set(directory, build.outputs);
  const suffixes = {
    ...Object.fromEntries(Object.entries(previous.suffixes).filter(exists)),
    [directory]: build.suffixes,
  };
  const posts = postRecords(site, old?.posts ?? []);
  const head = JSON.stringify({ ...describe(site), suffixes });
  const isAsSaved = old?.layout.headHash === hash(head) && haveSameItems(posts, old.posts) &&
    outputs.size === old.outputs.size &&
    [...outputs].every(([name, records]) => haveSameItems(records, old.outputs.get(name)));
  const layout = isAsSaved
    ? old.layout
    : writeSiteJson(site.root, head, { posts, outputs }, previous.saved);
  const saved = { layout, posts, outputs, cache };

  if (!isAsSaved) {
    const directories = Array.from(outputs, ([name, records]) => stampsOf(name, records));
    writeStamps(site.root, { checksum: layout.checksum, directories });
  }
  if (!isAsSaved || JSON.stringify(cache) !== JSON.stringify(old.cache)) {
    writePrivateRecords(site.root, saved, cache);
  }
  return { lastPosts: posts, outputs, suffixes, saved };
}
