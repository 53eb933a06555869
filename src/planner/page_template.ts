import { once } from "../base/collections.ts";
import { digestOf } from "../base/digest.ts";
import { hash } from "../base/hash.ts";
import { POST_SUMMARY } from "../expander/built_ins.ts";
import { outlineOf } from "../expander/outline.ts";
import type { CompileOptions, Page, RenderContext } from "../expander/scope.ts";
import type { Tree } from "../expander/tree.ts";
import type { Site } from "../loader/site.ts";
import type { Prefetch } from "./output.ts";

const loadOtherFormats = (): Promise<typeof import("../expander/other_formats.ts")> =>
  import(import.meta.resolve("../expander/other_formats.ts"));

const FROM_BODY = new Set(["body", "toc", "needs-toc"]);
const FROM_SUMMARY = new Set(Object.keys(POST_SUMMARY));

const loadExpander = once(() =>
  Promise.all([import("../expander/compile.ts"), import("../expander/expand.ts")])
);

/** How much of its post a tree is likely to show, if that is more than the front matter. */
export function likelyPart(tree: Tree): Prefetch["part"] | undefined {
  const { names } = outlineOf(tree);
  if (!names.isDisjointFrom(FROM_BODY)) return "body";
  return names.isDisjointFrom(FROM_SUMMARY) ? undefined : "summary";
}

/** A linked template, ready to make pages. It is compiled when the first of them is needed. */
export class PageTemplate {
  /** The template and its partials. */
  readonly files: string[];
  /** Covers the files, and what each directive in them was found to mean. */
  readonly cacheKey: string;
  /** How much of the page's own post it is likely to show. */
  readonly likelyPart: Prefetch["part"] | undefined;

  private readonly maker = once(
    async (): Promise<(page: Page, context: RenderContext) => string | Promise<string>> => {
      const { tree, options } = this;
      if (options.format !== "html") {
        return (await loadOtherFormats()).makerOf(tree, options.format);
      }
      const [{ compile }, { expandPage }] = await loadExpander();
      const program = compile(tree, options);
      return (page: Page, context: RenderContext) => expandPage(program, page, context);
    },
  );

  constructor(readonly tree: Tree, readonly site: Site, readonly options: CompileOptions) {
    const { templates } = outlineOf(tree);
    this.files = templates.map(({ path }) => path);
    this.likelyPart = likelyPart(tree);
    // The list has the directives inside each block too, so a block's trees need only be named.
    const directives = tree.directives.map((it) =>
      it.kind === "block" ? { ...it, body: it.body.template.path, otherwise: 0, wrapped: 0 } : it
    );
    const hashes = templates.map((template) => template.hash);
    this.cacheKey = hash(digestOf([options, this.files, hashes, directives]));
  }

  /** The text of one page. */
  async make(page: Page, context: RenderContext): Promise<string> {
    return await (await this.maker())(page, context);
  }
}
