// Tags, and the other fields that `tag-keys` makes work as tags do.
import { getOrInsert, getOwn } from "../base/collections.ts";
import { caseFold, tagDirectory } from "../base/paths.ts";
import type { Document } from "./document.ts";
import { listOf } from "./fields.ts";
import { isOlder, sorted } from "./order.ts";
import type { Post, PostSet, Tag } from "./site.ts";

const OLDEST_FIRST = { field: "date", descending: false };

/** A post's values of `tags`, or of a field that `tag-keys` names. */
export function tagsOf(post: Post, field: string): readonly Tag[] {
  return field === "tags" ? post.tags : post.otherTags.filter((tag) => tag.field === field);
}

/** The posts of a set under each value of `tags`, or of a field that `tag-keys` names. */
export function postsByTag(set: PostSet, field: string): ReadonlyMap<Tag, Post[]> {
  if (field === "tags") return set.byTag;
  return new Map([...set.byOtherTag ?? []].filter(([tag]) => tag.field === field));
}

/** The posts of a set that have a tag of any field. */
export function postsWithTag(set: PostSet, tag: Tag): readonly Post[] {
  return set.byTag.get(tag) ?? set.byOtherTag?.get(tag) ?? [];
}

/** The values of a field as a post spells them. */
function spellingsIn(document: Document, field: string): readonly string[] {
  if (field === "tags") return document.tags;
  return [field, `taxonomies.${field}`].flatMap((name) => {
    const items = document.lists && getOwn(document.lists, name);
    if (!items) return listOf(getOwn(document.values, name));
    // A map, such as an author with an address, goes by its name.
    const names = items.map((item) => typeof item === "string" ? item : Object(item).name);
    return listOf(names.filter((it) => typeof it === "string"));
  });
}

function withoutRepeats(tags: Tag[]): Tag[] {
  return tags.every((tag, index) => tags.indexOf(tag) === index) ? tags : [...new Set(tags)];
}

/**
 * Gives each post its tags of one field, and returns all those tags by case-folded name. Spellings
 * that differ only in case or Unicode form are one tag, spelt as in its oldest post.
 */
export function assignTags(posts: readonly Post[], field: string): Map<string, Tag> {
  const oldest = new Map<string, Post>();
  posts.forEach((post) =>
    spellingsIn(post.document, field).forEach((name) => {
      const earlier = oldest.get(name);
      if (!earlier || isOlder(post, earlier)) oldest.set(name, post);
    })
  );
  const tags = new Map<string, Tag>();
  const bySpelling = new Map<string, Tag>();
  for (const { document } of sorted([...new Set(oldest.values())], OLDEST_FIRST)) {
    for (const name of spellingsIn(document, field)) {
      const newTag = (): Tag => ({ field, name, directory: tagDirectory(name) });
      bySpelling.set(name, getOrInsert(tags, caseFold(name), newTag));
    }
  }
  posts.forEach((post) => {
    const own = withoutRepeats(spellingsIn(post.document, field).map((it) => bySpelling.get(it)!));
    if (field === "tags") post.tags = own;
    else post.otherTags = [...post.otherTags, ...own];
  });
  return tags;
}
