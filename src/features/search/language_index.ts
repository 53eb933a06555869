// The index of one language. Its lists are kept between builds and amended, so that an edit needs
// the text of one post. What is published depends only on the posts, never on that history.
import { once } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import type { DerivedFile } from "../../planner/feature.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { type Catalogue, type Indexed, KeptIndex } from "./cache.ts";
import type { PrintedNames } from "./calls.ts";
import { entryOf, type IndexEntry } from "./entry.ts";
import { idsOf } from "./ids.ts";
import { amendLists, listsOf, type NewPost } from "./lists.ts";
import { termFilesOf } from "./manifest.ts";
import type { SearchedPost } from "./posts.ts";
import { TermCounter } from "./term_counter.ts";
import type { BodyText } from "./text.ts";
import { Vocabulary } from "./vocabulary.ts";

/** What indexing draws on. */
export interface IndexContext {
  readonly cache: CacheFolder;
  /** Whether to ignore the index that is kept. */
  readonly startEmpty: boolean;
  readonly printedBy: PrintedNames;
  /** Whether the output has a file already. */
  readonly isPublished: (file: DerivedFile) => boolean;
  /** Renders a post whose text was not handed in as its page was made. */
  readonly render: (post: SearchedPost) => Promise<BodyText>;
}

/** The files of an index. */
export interface IndexFiles {
  readonly files: DerivedFile[];
  /** The path of its manifest, below `search/`. */
  readonly manifest: string;
  /** The files of the cache that it needs. */
  readonly cacheNames: readonly string[];
}

/** The index of one language, during one build. */
export class LanguageIndex {
  private readonly kept: KeptIndex;
  private readonly earlier?: Catalogue;
  private readonly ids: Map<SearchedPost, number>;
  /** The posts that are in the kept index as they should be. */
  private readonly unchanged = new Map<SearchedPost, Indexed>();
  private readonly entries = new Map<SearchedPost, IndexEntry>();
  private readonly vocabulary = new Vocabulary();
  private readonly counter = new TermCounter(this.vocabulary);

  /** `directory` names the language. The posts come oldest first. */
  constructor(
    private readonly directory: string,
    private readonly posts: readonly SearchedPost[],
    private readonly context: IndexContext,
  ) {
    this.kept = new KeptIndex(context.cache, directory);
    this.earlier = context.startEmpty ? undefined : this.kept.catalogue();
    const ids = idsOf(posts.map((post) => post.url));
    this.ids = new Map(posts.map((post, position) => [post, ids[position]]));
    const byId = new Map(this.earlier?.posts.map((indexed) => [indexed.id, indexed]));
    for (const [post, id] of this.ids) {
      const known = byId.get(id);
      const isCurrent = known && known.cacheKey === this.cacheKeyOf(post, known.partials);
      if (isCurrent) this.unchanged.set(post, known);
    }
  }

  /** Whether it will need a post's text, for the lists or for the passages. */
  needs(post: SearchedPost): boolean {
    if (this.entries.has(post)) return false;
    const known = this.unchanged.get(post);
    return !known || !this.passageFiles(post, known).every(this.context.isPublished);
  }

  /** Takes in a post's text. */
  take(post: SearchedPost, text: BodyText): IndexEntry {
    const entry = entryOf(post, text, this.counter);
    this.entries.set(post, entry);
    return entry;
  }

  /** Brings the index up to date, and lists its files. */
  async files(): Promise<IndexFiles> {
    const { directory, posts, earlier, unchanged } = this;
    const isCurrent = unchanged.size === posts.length && earlier?.posts.length === posts.length;
    const catalogue = isCurrent ? earlier : (await this.update()).catalogue;
    const termFiles = catalogue.names.map((name): DerivedFile => ({
      path: `search/terms/${directory}/${name}.json`,
      sources: [PROJECT_FILE],
      cacheKey: name,
      make: async () => (await this.update()).contents.get(name)!,
    }));
    const passageFiles = posts.flatMap((post, position) =>
      this.passageFiles(post, isCurrent ? unchanged.get(post)! : catalogue.posts[position])
    );
    return {
      files: [...termFiles, ...passageFiles],
      manifest: `terms/${directory}/${catalogue.names.at(-1)}.json`,
      cacheNames: this.kept.namesFor(catalogue),
    };
  }

  private cacheKeyOf(post: SearchedPost, partials: readonly string[]): string {
    const printed = partials.map((partial) => [...this.context.printedBy(partial)]);
    return hash(`${post.cacheKey} ${printed.join(";")}`);
  }

  private async entryOf(post: SearchedPost): Promise<IndexEntry> {
    return this.entries.get(post) ?? this.take(post, await this.context.render(post));
  }

  private passageFiles(post: SearchedPost, { id, passages }: Indexed): DerivedFile[] {
    return passages.map((cacheKey, number) => ({
      path: `search/text/${this.directory}/${id}-${number}.json`,
      sources: [post.source],
      cacheKey,
      make: async () => (await this.entryOf(post)).passages[number],
    }));
  }

  /** Amends the kept lists and keeps the result. It gives the shards and the manifest by name. */
  private readonly update = once(async () => {
    const earlier = this.unchanged.size > 0 ? this.kept.lists(this.earlier!) : undefined;
    const indexed: Indexed[] = [];
    const added: NewPost[] = [];
    const keptIds = new Set<number>();
    for (const [post, id] of this.ids) {
      const known = earlier && this.unchanged.get(post);
      if (known) {
        keptIds.add(id);
        indexed.push(known);
        continue;
      }
      const { uses, partials, length, passages } = await this.entryOf(post);
      const cacheKey = this.cacheKeyOf(post, partials);
      added.push({ id, uses });
      indexed.push({ cacheKey, partials, id, length, passages: passages.map((it) => hash(it)) });
    }
    const fresh = listsOf(added, this.vocabulary);
    const lists = earlier ? amendLists(earlier, keptIds, fresh) : fresh;
    const { contents, unions } = termFilesOf(this.directory, indexed, lists);
    const catalogue: Catalogue = { posts: indexed, names: [...contents.keys()] };
    this.kept.save(catalogue, { ...lists, unions });
    return { catalogue, contents };
  });
}
