// What search keeps in `.tino/search/`: the catalogue and the lists of each language.
import type { Lists } from "./lists.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";

/** What is remembered of a post that is in the lists. */
export interface Indexed {
  /** Changes whenever its entry could. */
  readonly cacheKey: string;
  readonly partials: readonly string[];
  readonly id: number;
  readonly length: number;
  /** The hash of each passage's file. */
  readonly passages: readonly string[];
}

/** Enough to list the files of an index without reading its lists. */
export interface Catalogue {
  readonly posts: readonly Indexed[];
  /** The names of the shards, and last that of the manifest. */
  readonly names: readonly string[];
}

/** The cached index of one language. A file that is missing or damaged reads as `undefined`. */
export class KeptIndex {
  constructor(private readonly folder: CacheFolder, private readonly directory: string) {}

  /**
   * The names of its two files. That of the lists includes the manifest's hash, so that lists
   * from another build are never read with this catalogue.
   */
  namesFor({ names }: Catalogue): [catalogue: string, lists: string] {
    return [this.catalogueName, `lists-${this.directory}-${names.at(-1)}`];
  }

  /** The last catalogue. */
  catalogue(): Catalogue | undefined {
    const json = this.read(this.catalogueName);
    return json === undefined ? undefined : JSON.parse(json);
  }

  /** The lists that go with a catalogue. */
  lists(catalogue: Catalogue): Lists | undefined {
    const lines = this.read(this.namesFor(catalogue)[1])?.split("\n");
    if (!lines) return undefined;
    const [terms, lists, prefixes, unions] = lines.map((line) =>
      line === "" ? [] : line.split(" ")
    );
    return { terms, lists, unions: new Map(prefixes.map((prefix, at) => [prefix, unions[at]])) };
  }

  /**
   * Saves an index. Spaces and line breaks can separate its parts, since no term or list has any.
   */
  save(catalogue: Catalogue, { terms, lists, unions }: Required<Lists>): void {
    const [catalogueName, listsName] = this.namesFor(catalogue);
    const encoder = new TextEncoder();
    const lines = [terms, lists, [...unions.keys()], [...unions.values()]];
    this.folder.write(listsName, encoder.encode(lines.map((line) => line.join(" ")).join("\n")));
    this.folder.write(catalogueName, encoder.encode(JSON.stringify(catalogue)));
  }

  private get catalogueName(): string {
    return `catalogue-${this.directory}`;
  }

  private read(name: string): string | undefined {
    const bytes = this.folder.read(name);
    return bytes && new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }
}
