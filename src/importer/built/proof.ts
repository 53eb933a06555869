// Compares the new site with the old pages, and mends the posts that lack something.
import { type Diagnostic, type OnProgress, quote, warning } from "../../base/diagnostics.ts";
import { HTML } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import type { Build } from "../../generator/generator.ts";
import { readFrontMatter } from "../../loader/front_matter.ts";
import { withoutIndex } from "../../loader/placement.ts";
import { namedAs } from "../findings.ts";
import { type Finding, type OldSite, wasPublic } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { answerTo, type Fate, fateOf } from "../old_urls.ts";
import type { Project } from "../project/project.ts";
import { compare, isLacking, type Lack, lackOf, type NewPage, type Part } from "./compare.ts";
import { Converter } from "./converter.ts";
import { type Edit, editsFor } from "./mend.ts";
import { isArticle, type PublishedPage, type PublishedSite, SEARCH_PART } from "./published.ts";

/** Matches the files that a host reads or hides, and does not serve. */
const NOT_SERVED = /(?:^|\/)\.(?!well-known\/)|^(?:CNAME|_redirects|_headers)$/;

/** A post that lacks this many words, or any picture, is not ready to deploy. */
const MANY_WORDS = 20;

/** How much of a post's text to take from its old page. */
type Extent = "parts" | "whole";

/** What a post or page lacks of its old page. */
interface Comparison {
  readonly page: PublishedPage;
  readonly fresh: NewPage;
  readonly lack: Lack;
}

function describe({ words, images, links }: Lack): string {
  const sample = (items: readonly string[]): string => quote(items[0].slice(0, 80));
  return [
    words.length > 0 && `${counted(words.length, "word")} (${quote(words.slice(0, 6).join(" "))})`,
    images.length > 0 && `${counted(images.length, "image")} (${sample(images)})`,
    links.length > 0 && `${counted(links.length, "link")} (${sample(links)})`,
  ].filter(Boolean).join(", ");
}

/** Compares each build of an imported project with the published site. */
export class Proof {
  /** The keys of these maps are the paths of the project's posts and pages. */
  private pages = new Map<string, PublishedPage>();
  private comparisons = new Map<string, Comparison>();
  private readonly mended = new Map<string, Extent>();
  /** The paths of those whose sources say something else than their pages did. */
  private readonly newer = new Set<string>();
  private readonly converter: Converter;

  constructor(
    private readonly published: PublishedSite,
    { extras }: OldSite,
    private readonly tree: Tree,
    private readonly onProgress?: OnProgress,
  ) {
    this.converter = new Converter(published, extras);
  }

  private proveUrls(build: Build): { findings: Finding[]; diagnostics: Diagnostic[] } {
    const { published } = this;
    const isVisited = (path: string): boolean => !NOT_SERVED.test(path) && !SEARCH_PART.test(path);
    const urls = published.tree.below("").filter(isVisited).map((path) => {
      const page = published.pages.get(path);
      const isFeed = published.feeds.has(path);
      const url = page?.url ?? `/${isFeed ? withoutIndex(path) : path}`;
      const fate: Fate = fateOf({ url, kind: isFeed ? "feed" : "list", file: "" }, build);
      const isAsBefore = fate === "redirected" &&
        (page?.kind === "redirect" || page?.kind === "file");
      return { url, path, fate: isAsBefore ? "kept" : fate };
    });
    const { lost = [], redirected = [] } = Object.groupBy(urls, ({ fate }) => fate);
    const text =
      `${urls.length - lost.length} of the ${urls.length} URLs of the published site work` +
      (redirected.length > 0 ? `, ${redirected.length} of them by a new redirect` : "");
    return {
      findings: [{
        text,
        blocksDeploy: lost.some(({ path }) => HTML.test(path) || published.feeds.has(path)),
      }],
      diagnostics: lost.map(({ url, path }) =>
        warning(`the old URL ${quote(url)} does not work`, {
          file: published.tree.shown(path),
          fold: "lost URL",
        })
      ),
    };
  }

  private provePosts(project: Project, out: string, build: Build): Finding[] {
    const fileAt = (url: string): string | undefined => {
      const last = answerTo(url, build).routes.at(-1)!;
      return last.kind === "file" ? last.path : undefined;
    };
    const hasMaths = build.site.settings.markdown.some((extra) => /^(?:math|tex)$/.test(extra));
    const last = this.comparisons;
    this.comparisons = new Map();
    for (const [path, page] of this.pair(project)) {
      this.onProgress?.("Comparing with the old pages", this.comparisons.size, this.pages.size);
      const file = fileAt(page.url);
      const html = file ? Deno.readTextFileSync(`${out}/${file}`) : "";
      const fresh = { html, hasMaths, has: (url: string) => fileAt(url) !== undefined };
      const known = last.get(path);
      const lack = known?.fresh.html === html
        ? known.lack
        : lackOf(compare(this.published, page, fresh));
      this.comparisons.set(path, { page, fresh, lack });
    }
    const { shortfalls, pages: { size } } = this;
    if (size === 0) {
      const text = "No post or page was found. Text that a script puts in the pages cannot be read";
      return [{ text, blocksDeploy: true }];
    }
    const whole = `${size - shortfalls.size} of ${size} posts and pages`;
    const findings: Finding[] = [{
      text: `${whole} have all the words, images and links of their old pages`,
      blocksDeploy: shortfalls.keys().some((path) => this.lacksMuch(path)),
    }];
    for (const [extent, mended] of Map.groupBy(this.mended, ([, extent]) => extent)) {
      const what = extent === "parts" ? "what their sources lack" : "their whole text";
      findings.push(...namedAs(`Took ${what} from their old pages`, mended.map(([path]) => path)));
    }
    return findings;
  }

  /** Finds the old page of each post and page of a project. */
  private pair({ layout }: Project): ReadonlyMap<string, PublishedPage> {
    return this.pages = new Map(layout.placed.flatMap(({ page, path }) => {
      const old = wasPublic(page) && this.published.pageAt(page.url);
      return old && page.kind !== "list" && isArticle(old) ? [[path, old]] : [];
    }));
  }

  private lacksMuch(path: string): boolean {
    const { images, words } = this.comparisons.get(path)!.lack;
    return !this.newer.has(path) && (images.length > 0 || words.length >= MANY_WORDS);
  }

  private get shortfalls(): Map<string, Comparison> {
    return new Map(this.comparisons.entries().filter(([, { lack }]) => isLacking(lack)));
  }

  /** Compares the project, as it was built into `out`, with the old pages. */
  inspect(
    project: Project,
    out: string,
    build: Build,
  ): { findings: Finding[]; diagnostics: Diagnostic[] } {
    const urls = this.proveUrls(build);
    const findings = [...urls.findings, ...this.provePosts(project, out, build)];
    const differences = Array.from(
      this.shortfalls,
      ([path, { page, lack }]) =>
        warning(`of its old page, it lacks ${describe(lack)}`, {
          file: path,
          hint: this.newer.has(path)
            ? "its source has other words there, and may be newer than the page"
            : `compare it with ${this.published.tree.shown(page.path)}`,
        }),
    );
    return { findings, diagnostics: [...urls.diagnostics, ...differences] };
  }

  private textOf(project: Project, path: string): string {
    const file = project.files.get(path);
    const text = typeof file === "object" && "source" in file
      ? this.tree.text(file.source)
      : String(file);
    return text.replaceAll("\r\n", "\n");
  }

  /** The edits that give a body the `parts` that it lacks, or the `whole` of its old text. */
  private async editsOf(path: string, body: string, extent: Extent): Promise<Edit[]> {
    const { published } = this;
    const { page, fresh } = this.comparisons.get(path) ?? { page: this.pages.get(path)! };
    const convert = (nodes: Part["nodes"]): Promise<string> =>
      this.converter.markdownOf(nodes, page);
    if (extent === "whole" || !fresh) {
      const text = await convert(published.read(page.url)!.body?.nodes ?? []);
      return [{ start: 0, end: body.length, text: `\n${text}` }];
    }
    const { edits, newer } = await editsFor(body, compare(published, page, fresh), convert);
    if (newer.length > 0) this.newer.add(path);
    return edits;
  }

  /**
   * The project with what its posts lacked in the last build. The `broken` ones, which could not be
   * built at all, take the whole of their old text.
   */
  async mend(project: Project, wanted: Extent, broken: ReadonlySet<string>): Promise<Project> {
    this.pair(project);
    const extent = broken.size > 0 ? "whole" : wanted;
    const lacking = [...this.shortfalls.keys()].filter((path) =>
      extent === "parts" || this.lacksMuch(path)
    );
    const files = new Map(project.files);
    let { notes } = project;
    for (const path of broken.size > 0 ? broken : lacking) {
      if (!this.pages.get(path)?.hasSource) continue;
      let text = this.textOf(project, path);
      const { bodyStart } = await readFrontMatter({ path, text });
      const edits = await this.editsOf(path, text.slice(bodyStart), extent);
      for (const edit of edits.toReversed()) {
        const [start, end] = [bodyStart + edit.start, bodyStart + edit.end];
        notes = notes.flatMap((note) =>
          note.file === path ? afterEdit(note, text, { ...edit, start, end }) : note
        );
        text = text.slice(0, start) + edit.text + text.slice(end);
        files.set(path, text);
        this.mended.set(path, extent);
      }
    }
    for (const [path, file] of this.converter.files) if (!files.has(path)) files.set(path, file);
    // A partial that only stood in for a shortcode is of no use once its calls are gone.
    const texts = files.values().filter((file) => typeof file === "string").toArray();
    const isUnused = (path: string): boolean =>
      path.startsWith("partials/") && !project.starterFiles.has(path) &&
      !texts.some((text) => text.includes(`<== ${path.slice("partials/".length)}`));
    const noted = this.mended.size > 0 ? notes.flatMap(({ file }) => file ?? []) : [];
    const unused = new Set(noted.filter(isUnused));
    for (const path of unused) files.delete(path);
    return { ...project, files, notes: notes.filter(({ file = "" }) => !unused.has(file)) };
  }
}

/** A note at its line after an edit of the text. One about what the edit replaces is dropped. */
function afterEdit(note: Diagnostic, text: string, { start, end, text: put }: Edit): Diagnostic[] {
  const lines = (part: string): number => part.split("\n").length;
  const [first, last] = [lines(text.slice(0, start)), lines(text.slice(0, end))];
  const isAtLineStart = start === 0 || text[start - 1] === "\n";
  if (note.line === undefined || note.line < first || note.line === first && !isAtLineStart) {
    return [note];
  }
  const isReplaced = note.line < last || end === text.length;
  return isReplaced ? [] : [{ ...note, line: note.line + lines(put) - 1 - (last - first) }];
}
