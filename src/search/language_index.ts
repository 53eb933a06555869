// The index of one language. Its lists are kept between builds and amended, so that an edit reads
// the entry of one post. What is published depends only on the posts, never on that history.
import { once } from "../base/collections.ts";
import type { CacheFolder, DerivedFile } from "../base/derived.ts";
import { hash } from "../base/hash.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { encodeList, lengthLevel, type Manifest } from "./browser/format.js";
import { readJson, writeJson } from "./cache.ts";
import type { PrintedNames } from "./calls.ts";
import type { Entry } from "./entry.ts";
import { idsOf } from "./ids.ts";
import { ListChanges, type Lists } from "./lists.ts";
import type { SearchedPost } from "./posts.ts";
import { shardsOf } from "./shards.ts";

/** What indexing draws on. */
export interface IndexContext {
  readonly cache: CacheFolder;
  /** The entry of a post, and the partials that the post calls. */
  readonly read: (post: SearchedPost) => Promise<{ entry: Entry; partials: readonly string[] }>;
  readonly printedBy: PrintedNames;
  /** Whether to ignore the index that is kept. */
  readonly startEmpty: boolean;
}

/** The files of an index. */
export interface LanguageIndex {
  readonly files: DerivedFile[];
  /** The path of its manifest, below `search/`. */
  readonly manifest: string;
  /** Whether it differs from the one that was kept. */
  readonly hasChanged: boolean;
}

/** What is remembered of a post that is in the lists. */
interface Indexed {
  /** Changes whenever its entry could. */
  readonly cacheKey: string;
  readonly partials: readonly string[];
  readonly id: number;
  readonly length: number;
  /** The hash of each passage's file. */
  readonly passages: readonly string[];
}

/** Enough to list the files of an index without reading its lists. */
interface Catalogue {
  /** In the order in which they were given. */
  readonly posts: readonly Indexed[];
  /** The names of the shards, and last that of the manifest. */
  readonly names: readonly string[];
}

interface KeptLists {
  readonly posts: readonly Indexed[];
  readonly lists: readonly (readonly [term: string, list: string])[];
}

interface Updated {
  readonly catalogue: Catalogue;
  /** The shards and the manifest, by name. */
  readonly contents: ReadonlyMap<string, string>;
}

/** Hex digits in a name. The manifest has one for each shard, so they add to the first query. */
const NAME_LENGTH = 10;

/** The names under which the index of a language is kept. */
export function cacheNamesOf(directory: string): [catalogue: string, lists: string] {
  return [`catalogue-${directory}`, `lists-${directory}`];
}

function cacheKeyOf(
  post: SearchedPost,
  partials: readonly string[],
  { printedBy }: IndexContext,
): string {
  const printed = partials.map((partial) => [...printedBy(partial)]);
  return hash(`${post.entryName} ${printed.join(";")}`);
}

/** The shards and the manifest, by name. */
function contentsOf(
  directory: string,
  posts: readonly Indexed[],
  lists: Lists,
): Map<string, string> {
  const nameOf = (json: string): string => hash(json).slice(0, NAME_LENGTH);
  const byId = posts.toSorted((a, b) => a.id - b.id);
  const shards = shardsOf(lists, (byId.at(-1)?.id ?? 0) + 1).map((shard) => ({
    ...shard,
    name: nameOf(shard.json),
  }));
  const manifest: Manifest = {
    passages: `../../text/${directory}/`,
    version: hash(byId.flatMap((post) => post.passages).join()),
    lengths: encodeList(byId.flatMap((post) => [post.id, lengthLevel(post.length)])),
    starts: shards.map((shard) => shard.start),
    shards: shards.map((shard) => shard.name),
  };
  const json = JSON.stringify(manifest);
  return new Map(shards.map((shard) => [shard.name, shard.json])).set(nameOf(json), json);
}

/** Brings the kept lists up to date with the posts, and keeps the result. */
async function update(
  directory: string,
  posts: readonly SearchedPost[],
  context: IndexContext,
): Promise<Updated> {
  const { cache, read, startEmpty } = context;
  const [catalogueName, listsName] = cacheNamesOf(directory);
  const earlier = startEmpty ? undefined : readJson<KeptLists>(cache, listsName);
  const earlierById = new Map(earlier?.posts.map((post) => [post.id, post]));
  const ids = idsOf(posts.map((post) => post.url));
  const indexed = new Array<Indexed>(posts.length);
  const kept = new Set<number>();
  const changes = new ListChanges();
  for (const position of [...posts.keys()].sort((a, b) => ids[a] - ids[b])) {
    const [post, id] = [posts[position], ids[position]];
    const known = earlierById.get(id);
    if (known && known.cacheKey === cacheKeyOf(post, known.partials, context)) {
      kept.add(id);
      indexed[position] = known;
      continue;
    }
    const { entry, partials } = await read(post);
    changes.add(id, entry);
    const cacheKey = cacheKeyOf(post, partials, context);
    const passages = entry.passages.map((bytes) => hash(bytes));
    indexed[position] = { cacheKey, partials, id, length: entry.length, passages };
  }

  const lists = changes.applyTo(kept.size > 0 ? earlier!.lists : [], kept);
  const contents = contentsOf(directory, indexed, lists);
  const catalogue = { posts: indexed, names: [...contents.keys()] };
  writeJson(cache, listsName, { posts: indexed, lists: [...lists] } satisfies KeptLists);
  writeJson(cache, catalogueName, catalogue);
  return { catalogue, contents };
}

/** Lists the files of the index of some posts, oldest first. `directory` names the language. */
export async function indexLanguage(
  directory: string,
  posts: readonly SearchedPost[],
  context: IndexContext,
): Promise<LanguageIndex> {
  const updated = once(() => update(directory, posts, context));
  const kept = readJson<Catalogue>(context.cache, cacheNamesOf(directory)[0]);
  // With no post, nothing shows that the catalogue is from this version of tino.
  const isCurrent = !context.startEmpty && posts.length > 0 &&
    kept?.posts.length === posts.length &&
    kept.posts.every((it, at) => it.cacheKey === cacheKeyOf(posts[at], it.partials, context));
  const catalogue = isCurrent ? kept : (await updated()).catalogue;

  const files: DerivedFile[] = catalogue.names.map((name) => ({
    path: `search/terms/${directory}/${name}.json`,
    sources: [PROJECT_FILE],
    cacheKey: name,
    make: async () => (await updated()).contents.get(name)!,
  }));
  const manifest = `terms/${directory}/${catalogue.names.at(-1)}.json`;
  // Files are made in order, so the passages of a post share one reading of its entry.
  let last: { post: SearchedPost; entry: Entry } | undefined;
  async function makePassage(post: SearchedPost, number: number): Promise<Uint8Array> {
    if (last?.post !== post) last = { post, entry: (await context.read(post)).entry };
    return last.entry.passages[number];
  }
  for (const [position, { id, passages }] of catalogue.posts.entries()) {
    const post = posts[position];
    const sources = [post.source];
    for (const [number, cacheKey] of passages.entries()) {
      const path = `search/text/${directory}/${id}-${number}.json`;
      files.push({ path, sources, cacheKey, make: () => makePassage(post, number) });
    }
  }
  return { files, manifest, hasChanged: !isCurrent };
}
