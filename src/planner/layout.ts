import { once } from "../base/collections.ts";
import { hash } from "../base/hash.ts";
import { rowsOf } from "../expander/data_rows.ts";
import { namesIn, type Reads, readsOf } from "../expander/reads.ts";
import type { CompileOptions, Page, RenderContext } from "../expander/scope.ts";
import type { Directive, Tree, ValueName } from "../expander/tree.ts";
import type { Post, Site } from "../loader/site.ts";

const NEIGHBOUR_VALUES = new Set(["prev-url", "prev-title", "next-url", "next-title"]);

const loadExpander = once(() =>
  Promise.all([import("../expander/compile.ts"), import("../expander/expand.ts")])
);

/** Changes whenever anything does that a page may read of the project as a whole. */
export function siteCacheKey({ settings, values, address, tagFields }: Site): string {
  const { out: _out, port: _port, poll: _poll, ...shaping } = settings;
  return hash(JSON.stringify([shaping, [...values], address, [...tagFields]]));
}

function meaningOfName({ tally, data }: ValueName): unknown {
  if (data) return [data.file.hash, !!tally];
  if (tally?.of !== "extra") return tally?.members.length;
  return tally.members.map((member) => (member as Post).name);
}

/** What a directive was found to mean. That can change while every template stays the same. */
function meaningOf(directive: Directive, site: Site): unknown {
  const names = namesIn(directive).map(meaningOfName);
  if (directive.kind !== "block") return names;
  const source = directive.loop?.source;
  const meaning: unknown[] = [names, directive.body.template.path, source?.kind];
  if (source?.kind === "groups") {
    meaning.push(source.groups.map(({ values, posts }) => [values, posts!.length]));
  } else if (source?.kind === "list" && source.subject.data) {
    meaning.push(rowsOf(source.subject, site).find((row) => row.pageName)?.values?.href);
  }
  return meaning;
}

/** A linked template, ready to make pages. It is compiled when the first of them is needed. */
export class Layout {
  readonly reads: Reads;
  /** Whether it shows anything of the posts before and after the page's own. */
  readonly readsNeighbours: boolean;
  /** The template, its partials and its data. */
  readonly files: string[];
  /** Changes whenever anything does that its pages have in common. */
  readonly cacheKey: string;
  private readonly maker: () => Promise<(page: Page, context: RenderContext) => string>;

  constructor(
    readonly tree: Tree,
    readonly site: Site,
    spacedSelectors: readonly string[],
    noindex = false,
  ) {
    const options: CompileOptions = {
      minify: site.settings.minify,
      spacedSelectors,
      noindex: noindex || !!site.options.beta,
    };
    this.reads = readsOf(tree);
    this.readsNeighbours = !this.reads.namesAnywhere.isDisjointFrom(NEIGHBOUR_VALUES);
    const { templates, dataFiles } = this.reads;
    this.files = [...templates.map(({ path }) => path), ...dataFiles];
    const texts = templates.map(({ path, hash }) => path + hash);
    const meanings = tree.directives.map((directive) => meaningOf(directive, site));
    this.cacheKey = hash(JSON.stringify([siteCacheKey(site), options, texts, meanings]));
    this.maker = once(async () => {
      const [{ compile }, { expandPage }] = await loadExpander();
      const program = compile(tree, options);
      return (page: Page, context: RenderContext) => expandPage(program, page, context);
    });
  }

  /** The text of one page. */
  async make(page: Page, context: RenderContext): Promise<string> {
    const html = (await this.maker())(page, context);
    const { site, log } = context;
    if (!site.settings.markdown.includes("math") || !html.includes("<math")) return html;
    return await (await import("../features/maths/page.ts")).linkMathsStyles(html, site, log);
  }
}
