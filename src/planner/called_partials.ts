// Which partials a post calls is known only once it is rendered, so they are linked when asked for.
import { getOrInsert } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { missingPartial } from "../expander/inclusions.ts";
import type { Linker } from "../expander/linker.ts";
import type { CalledPartial } from "../expander/scope.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { cacheKeyOfShown, dependOn, postDependencies } from "./dependencies.ts";
import { Layout } from "./layout.ts";
import type { PostDependencies } from "./output.ts";

/** A partial that a post calls, and what an output that shows the call depends on. */
export interface PlannedCall extends CalledPartial {
  readonly files: readonly string[];
  readonly dependsOn: PostDependencies;
  readonly cacheKey: string;
}

/** Links the partials that the posts of one edition call. */
export class CalledPartials {
  private readonly linked = new Map<
    Category,
    Map<string, { layout?: Layout; diagnostics: Diagnostic[] }>
  >();

  constructor(
    private readonly site: Site,
    private readonly linker: Linker,
    private readonly spacedSelectors: readonly string[],
  ) {}

  /** The partial of a name, for a post. */
  find(name: string, post: Post): PlannedCall {
    const { site, spacedSelectors } = this;
    const byName = getOrInsert(this.linked, post.category, () => new Map());
    const { layout, diagnostics } = getOrInsert(byName, name, () => {
      const partial = site.partials.get(name)?.();
      if (!partial) return { diagnostics: [missingPartial(name, site)] };
      const diagnostics: Diagnostic[] = [];
      const tree = this.linker.linkCalled(partial, post.category, diagnostics);
      return { layout: new Layout(tree, site, spacedSelectors), diagnostics };
    });
    const dependsOn = layout ? postDependencies(layout.reads, post, site) : dependOn([], "head");
    return {
      tree: layout?.tree,
      options: { minify: site.settings.minify, spacedSelectors, noindex: false, isFragment: true },
      diagnostics,
      files: layout?.files ?? [],
      dependsOn,
      cacheKey: `${layout?.cacheKey} ${diagnostics.length} ${cacheKeyOfShown(dependsOn)}`,
    };
  }
}
