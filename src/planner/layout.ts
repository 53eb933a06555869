import { once } from "../base/collections.ts";
import type { CompileOptions } from "../expander/compile.ts";
import { type Reads, readsOf } from "../expander/reads.ts";
import type { Page, RenderContext } from "../expander/scope.ts";
import type { Tree } from "../expander/tree.ts";
import { hash } from "../base/hash.ts";
import type { Site } from "../loader/site.ts";

const engine = once(() =>
  Promise.all([import("../expander/compile.ts"), import("../expander/expand.ts")])
);

/** Covers all that any page may read of the project as a whole. */
export function siteCacheKey({ settings, values, address }: Site): string {
  const { out: _out, port: _port, poll: _poll, ...shaping } = settings;
  return hash(JSON.stringify([shaping, [...values], address]));
}

/** A linked template, ready to make pages. It is compiled when the first of them is needed. */
export class Layout {
  readonly reads: Reads;
  /** The template and its partials. */
  readonly files: string[];
  /** Covers all that its pages have in common. */
  readonly cacheKey: string;
  private readonly maker: () => Promise<(page: Page, context: RenderContext) => string>;

  constructor(tree: Tree, site: Site, spacedSelectors: readonly string[], noindex = false) {
    const options: CompileOptions = {
      minify: site.settings.minify,
      spacedSelectors,
      noindex: noindex || !!site.options.beta,
    };
    this.reads = readsOf(tree);
    this.files = this.reads.templates.map(({ path }) => path);
    const { templates, tallies } = this.reads;
    // Which partial a directive names can change with the groups, while every file stays the same.
    const wiring = tree.directives.map((it) =>
      it.kind === "include" ? it.body.template.path : it.kind === "value" && !!it.tally
    );
    const counted = tallies.map(({ set, of }) =>
      of === "total" ? set.posts.length : set.posts.map((post) => post.output)
    );
    const texts = templates.map(({ path, hash }) => path + hash);
    this.cacheKey = hash(JSON.stringify([siteCacheKey(site), options, texts, wiring, counted]));
    this.maker = once(async () => {
      const [{ compile }, { expandPage }] = await engine();
      const program = compile(tree, options);
      return (page: Page, context: RenderContext) => expandPage(tree, program, page, context);
    });
  }

  /** The text of one page. */
  async make(page: Page, context: RenderContext): Promise<string> {
    const html = (await this.maker())(page, context);
    const { site, log } = context;
    if (!site.settings.markdown.includes("math") || !html.includes("<math")) return html;
    return await (await import("../maths/page.ts")).linkMathsStyles(html, site, log);
  }
}
