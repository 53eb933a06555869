import { type Diagnostic, Failure } from "../../base/diagnostics.ts";
import type { Body } from "../../formats/markdown/body.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import { SourceChanged } from "../../loader/read.ts";
import type { Post, Site } from "../../loader/site.ts";
import type { PostView } from "../../loader/views.ts";
import type { Derived, DerivedFile, RunningBuild } from "../../planner/feature.ts";
import { cacheKeyOf, jobOf } from "../../renderer/job.ts";
import { FORMAT, type Root } from "./browser/format.js";
import { printedNames } from "./calls.ts";
import { type IndexContext, LanguageIndex } from "./language_index.ts";
import { languagesOf, type SearchedPost, searchedPosts } from "./posts.ts";
import { type BodyText, bodyTextOf } from "./text.ts";
import { cacheFolder } from "../../state/cache_folder.ts";
import { engineId } from "../../state/engine.ts";

/** The search index of a site, during one build. Posts are known to it by their sources. */
export class SearchIndex {
  private readonly context: IndexContext;
  private readonly byLanguage = new Map<string, LanguageIndex>();
  private readonly bySource: ReadonlyMap<string, SearchedPost>;
  private readonly warnings: Diagnostic[] = [];

  constructor(private readonly site: Site, { outputs, isPublished }: RunningBuild) {
    this.context = {
      cache: cacheFolder(site.root, "search", engineId()),
      startEmpty: !!site.options.clean,
      printedBy: printedNames(site),
      isPublished,
      render: (searched) => this.render(searched),
    };
    const hasPage = (post: Post): boolean =>
      outputs.get(post.output)?.sources()[0] === post.document.source;
    const cacheKeyOfPost = (post: Post): string =>
      `${post.document.source} ${post.url} ${cacheKeyOf(jobOf(post, site))}`;
    const posts = searchedPosts(site, hasPage, cacheKeyOfPost, this.warnings);
    this.bySource = new Map(posts.map((searched) => [searched.source, searched]));
    for (const language of languagesOf(site)) {
      // A site's `language` is free text.
      const directory = language.toLowerCase().replace(/[^a-z\d]+/g, "-");
      const own = posts.filter((post) => post.language === language);
      this.byLanguage.set(language, new LanguageIndex(directory, own, this.context));
    }
  }

  /** Takes the text of a body that has been rendered, if the index needs it. */
  offer({ document }: PostView, { html }: Body): void {
    const searched = this.bySource.get(document.source);
    const index = searched && this.byLanguage.get(searched.language);
    if (index?.needs(searched!)) index.take(searched!, bodyTextOf(html, this.context.printedBy));
  }

  /** Lists every file of the index, and drops from the cache what it no longer needs. */
  async files(report: Diagnostic[]): Promise<Derived> {
    for (const warning of this.warnings) report.push(warning);
    const root: Root = { format: FORMAT, languages: [] };
    const groups: DerivedFile[][] = [];
    const cacheNames: string[] = [];
    for (const [language, index] of this.byLanguage) {
      const listed = await index.files();
      root.languages.push([language, listed.manifest]);
      groups.push(listed.files);
      cacheNames.push(...listed.cacheNames);
    }
    this.context.cache.keepOnly(new Set(cacheNames));
    const json = JSON.stringify(root);
    const path = "search/index.json";
    groups.push([{ path, sources: [PROJECT_FILE], cacheKey: json, make: () => json }]);
    return { files: groups.flat() };
  }

  /** Renders a post for its text alone: its page was made earlier, as in a live reload. */
  private async render({ post, source }: SearchedPost): Promise<BodyText> {
    const { runJobs } = await import("../../renderer/run_job.ts");
    const [outcome] = await runJobs([jobOf(post, this.site)]);
    if ("changed" in outcome) throw new SourceChanged(source);
    if (!outcome.body) throw new Failure([...outcome.diagnostics]);
    return bodyTextOf(outcome.body.html, this.context.printedBy);
  }
}
