import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, error } from "../base/diagnostics.ts";
import { directoryOf } from "../base/paths.ts";
import type { CategoryInfo, IndexFile, Rules } from "./category_info.ts";
import type { Document } from "./document.ts";
import type { Language } from "./languages.ts";

/** The `_index.md` files of a site, by the published path of their directory and by language. */
export class IndexFiles {
  private readonly files = new Map<string, Map<Language, IndexFile>>();
  private readonly rules = new Map<Language, Map<string, Rules>>();

  constructor(
    private readonly firstLanguage: Language,
    private readonly withDrafts: boolean,
    private readonly report: Diagnostic[],
  ) {}

  /** Adds a file. All files must be added before any other method is called. */
  add(directory: string, language: Language, file: IndexFile): void {
    this.report.push(...file.diagnostics);
    const isHeld = file.isDraft && !this.withDrafts;
    if (isHeld && language !== this.firstLanguage && !file.rules.draft) return;
    const versions = getOrInsert(this.files, directory, () => new Map());
    const twin = versions.get(language)?.info.source;
    if (twin) {
      this.report.push(error(`${twin} describes this category too`, { file: file.info.source }));
    }
    versions.set(language, isHeld ? { ...file, document: undefined } : file);
  }

  /** The `_index.md` files of one directory, in every language. */
  in(directory: string): IndexFile[] {
    return [...this.files.get(directory)?.values() ?? []];
  }

  /** What a directory's own files say in a language. The first language's fills the gaps. */
  describe(directory: string, language: Language): { info: CategoryInfo; document?: Document } {
    const { first, own } = this.versions(directory, language);
    return {
      // A translation does not inherit aliases, since an old path can redirect to only one list.
      info: { ...first?.info, aliases: undefined, redirects: undefined, ...own?.info },
      document: own?.document ?? first?.document,
    };
  }

  /** The rules in force in a directory: for each, the nearest file that gives it wins. */
  rulesOf(directory: string, language: Language): Rules {
    return getOrInsert(getOrInsert(this.rules, language, () => new Map()), directory, () => {
      const above = directory === "" ? {} : this.rulesOf(directoryOf(directory), language);
      const { first, own } = this.versions(directory, language);
      return first || own ? { ...above, ...first?.rules, ...own?.rules } : above;
    });
  }

  private versions(directory: string, language: Language): { first?: IndexFile; own?: IndexFile } {
    const files = this.files.get(directory);
    return { first: files?.get(this.firstLanguage), own: files?.get(language) };
  }
}
