// `.tino/site.json`: the site's representation, and the memory of the last build.
import { resolve } from "node:path";
import type { Lookup } from "../links/render_log.ts";
import type { Suffixes } from "../planner/assets/suffixes.ts";
import type { EarlierPost } from "../planner/moves.ts";
import { getOwn } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { entryAt, isGone } from "../base/disk.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import type { CacheData } from "../loader/cache.ts";
import type { Document } from "../loader/document.ts";
import type { HeldPost, Site } from "../loader/site.ts";
import { VERSION } from "../base/version.ts";
import { engineId } from "./engine.ts";
import { statePath, writeStateFile } from "./state_files.ts";

const FORMAT_VERSION = 1;
const SHARE_OF_STAMPS_WORTH_SAVING = 0.25;
const FILE = "site.json";
const CHECKSUM_KEY = ',"checksum":"';
const CHECKSUM_LENGTH = CHECKSUM_KEY.length + HASH_LENGTH + '"}\n'.length;

/** A file that tino wrote. */
export interface OutputRecord {
  readonly path: string;
  readonly sources: readonly string[];
  /** Of all that it was made from. Empty if it must be made again. */
  readonly fingerprint: string;
  /** Of its bytes. Empty if a build was cut short around the time that it was written. */
  readonly hash: string;
  readonly stamp: string;
  readonly lookups?: readonly Lookup[];
  readonly requests?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** A post as the state has it. */
export interface PostRecord extends Document {
  readonly category: string;
  readonly output: string;
  readonly url: string;
  readonly heldBack: HeldPost["reason"] | false;
}

/** What a build can use of the state. */
export interface State {
  readonly posts: readonly PostRecord[];
  /** The posts as another copy of tino left them. They only show where each was published. */
  readonly foreignPosts?: readonly EarlierPost[];
  /** By output directory. */
  readonly outputs: Readonly<Record<string, readonly OutputRecord[]>>;
  /** By output directory. */
  readonly suffixes: Readonly<Record<string, Suffixes>>;
  readonly cache?: CacheData & { readonly engine: string };
  /** Of the file that holds this state. Absent if no file does. */
  readonly checksum?: string;
}

const EMPTY: State = { posts: [], outputs: {}, suffixes: {} };

/**
 * Whether a recorded path stays inside its directory. The state is only a file: anyone can edit it.
 */
export function isSafePath(path: unknown): path is string {
  const escapes = Deno.build.os === "windows" ? /[\\:\0]/ : /\0/;
  return typeof path === "string" && !escapes.test(path) && !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path);
}

/** The record of a file that tino wrote, when no more is known of it. It must be made again. */
export function bareRecord(path: string, hash = ""): OutputRecord {
  return { path, sources: [], fingerprint: "", hash, stamp: "" };
}

/** Of a state that cannot be trusted, keeps only which files were written, to tidy them away. */
function salvage(data: unknown): State {
  const outputs = Object.entries((data as State | null)?.outputs ?? {}).map(([name, records]) => [
    name,
    (Array.isArray(records) ? records as OutputRecord[] : [])
      .filter((record) =>
        isSafePath(record?.path) && record.hash && typeof record.hash === "string"
      )
      .map(({ path, hash }) => bareRecord(path, hash)),
  ]);
  return { ...EMPTY, outputs: Object.fromEntries(outputs) };
}

/** Reads the state. Whatever is missing, damaged or foreign in it only means more work. */
export async function loadState(root: string): Promise<State> {
  const bytes = await Deno.readFile(statePath(root, FILE)).catch(() => new Uint8Array());
  let data: State & { version: number };
  try {
    data = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return EMPTY;
  }
  const isSound = data?.version === FORMAT_VERSION &&
    data.checksum === hash(bytes.subarray(0, -CHECKSUM_LENGTH));
  if (!isSound) return salvage(data);
  return data.cache?.engine === engineId()
    ? data
    : { ...data, posts: [], foreignPosts: data.posts, cache: undefined };
}

/** Changes whenever the state is saved, by this process or another. */
export function stateRevision(root: string): string {
  const info = entryAt(statePath(root, FILE));
  return `${info?.ino} ${info?.size} ${info?.mtime?.getTime()}`;
}

function postRecords(site: Site): PostRecord[] {
  return [...site.posts, ...site.held].map((post) => {
    const { document, category, output, url } = post;
    const heldBack = "reason" in post && post.reason;
    return { ...document, category: category.type, output, url, heldBack };
  });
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

/** The records of one output directory, by path. */
export function recordsOf(state: State, directory: string): Map<string, OutputRecord> {
  const records = new Map<string, OutputRecord>();
  for (const record of getOwn(state.outputs, directory) ?? []) records.set(record.path, record);
  return records;
}

/**
 * Whether a state must be saved. A fresh stamp only spares the next build one read, so a few of
 * them do not repay the writing of it all.
 */
function isWorthSaving(state: State, previous: State, directory: string): boolean {
  const [outputs, oldOutputs] = [state.outputs[directory], getOwn(previous.outputs, directory)];
  const { posts } = state;
  if (!previous.checksum || outputs.length !== oldOutputs?.length) return true;
  if (posts.length !== previous.posts.length) return true;
  let restamped = 0;
  const isSameOutput = (now: OutputRecord, index: number): boolean => {
    const old = oldOutputs[index];
    if (now.stamp !== old.stamp) restamped++;
    return now.path === old.path && now.fingerprint === old.fingerprint && now.hash === old.hash;
  };
  const isSamePost = (now: PostRecord, index: number): boolean => {
    const old = previous.posts[index];
    if (now.cache.stamp !== old.cache.stamp) restamped++;
    return now.source === old.source && now.cache.hash === old.cache.hash &&
      now.heldBack === old.heldBack && now.category === old.category && now.url === old.url;
  };
  const rest = ({ posts: _, outputs: _outputs, checksum: _checksum, ...small }: State): string =>
    JSON.stringify(small);
  return !outputs.every(isSameOutput) || !posts.every(isSamePost) ||
    restamped > (outputs.length + posts.length) * SHARE_OF_STAMPS_WORTH_SAVING ||
    rest(state) !== rest(previous);
}

/** What is kept for each output directory, less what is kept for those that are gone. */
function ofExistingDirectories<T>(kept: Record<string, T>, root: string): Record<string, T> {
  return Object.fromEntries(Object.entries(kept).filter(([name]) => !isGone(resolve(root, name))));
}

/** Saves the state after a build, unless it is as it was, and gives the new state. */
export function saveState(previous: State, build: BuildRecord): State {
  const { site, directory } = build;
  const state = {
    version: FORMAT_VERSION,
    generator: `tino ${VERSION}`,
    project: Object.fromEntries(site.values),
    categories: site.categories.map(({ type, source, directory, groups, info, byTag }) => ({
      type,
      source,
      directory,
      groups,
      title: info.title,
      description: info.description,
      tags: Array.from(byTag.keys(), (tag) => tag.name),
    })),
    posts: postRecords(site),
    outputs: { ...ofExistingDirectories(previous.outputs, site.root), [directory]: build.outputs },
    suffixes: {
      ...ofExistingDirectories(previous.suffixes, site.root),
      [directory]: build.suffixes,
    },
    cache: { engine: engineId(), ...build.cache },
  };
  if (!isWorthSaving(state, previous, directory)) return { ...state, checksum: previous.checksum };
  const unclosed = new TextEncoder().encode(JSON.stringify(state)).subarray(0, -1);
  const checksum = hash(unclosed);
  writeStateFile(site.root, FILE, unclosed, `${CHECKSUM_KEY}${checksum}"}\n`);
  return { ...state, checksum };
}
