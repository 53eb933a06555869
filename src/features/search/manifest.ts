import { hash } from "../../base/hash.ts";
import { encodeList, lengthLevel, type Manifest } from "./browser/format.js";
import type { Indexed } from "./cache.ts";
import type { Lists } from "./lists.ts";
import { shardsOf } from "./shards.ts";

/**
 * The hex digits in a file's name. The manifest lists every shard, so longer names would enlarge
 * it.
 */
const NAME_LENGTH = 10;

/** The shards of a language and last their manifest, by name, and the unions that they hold. */
export function termFilesOf(
  directory: string,
  posts: readonly Indexed[],
  lists: Lists,
): { contents: Map<string, string>; unions: Map<string, string> } {
  const nameOf = (json: string): string => hash(json).slice(0, NAME_LENGTH);
  const byId = posts.toSorted((a, b) => a.id - b.id);
  const { shards: files, unions } = shardsOf(lists, (byId.at(-1)?.id ?? 0) + 1);
  const shards = files.map((shard) => ({ ...shard, name: nameOf(shard.json) }));
  const manifest: Manifest = {
    passages: `../../text/${directory}/`,
    version: hash(byId.flatMap((post) => post.passages).join()),
    lengths: encodeList(byId.flatMap((post) => [post.id, lengthLevel(post.length)])),
    starts: shards.map((shard) => shard.start),
    shards: shards.map((shard) => shard.name),
  };
  const json = JSON.stringify(manifest);
  const contents = new Map(shards.map((shard) => [shard.name, shard.json]));
  return { contents: contents.set(nameOf(json), json), unions };
}
