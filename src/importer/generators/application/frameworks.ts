// The conventions of the frameworks in which a blog is a program.
import type { MarkdownExtra } from "../../../base/settings.ts";
import { mapAt } from "../../old/data.ts";
import type { Tree } from "../../old/tree.ts";

/** Where one framework looks for things. */
export interface Framework {
  readonly name: string;
  /** Matches the path of its config. */
  readonly config: RegExp;
  /** Matches its name among a site's packages. */
  readonly dependency: RegExp;
  /** The directories that it serves as they are. The first that exists counts. */
  readonly served: readonly string[];
  /** The directories in which a file's path is its route. */
  readonly routes: readonly string[];
  /** Whether each Markdown file is a page at its own path, with no route to show it. */
  readonly servesMarkdown?: boolean;
  /** What its URLs end with, unless its config says otherwise. */
  readonly ending: "/" | "" | ".html";
  /** Whether files that end in `.md` may hold components too. */
  readonly hasComponents?: boolean;
  readonly extras?: readonly MarkdownExtra[];
}

const FRAMEWORKS: readonly Framework[] = [{
  name: "Astro",
  config: /^astro\.config\.\w+$/,
  dependency: /^astro$/,
  served: ["public"],
  routes: ["src/pages"],
  ending: "/",
  extras: ["smart-quotes"],
}, {
  name: "Gatsby",
  config: /^gatsby-config\.\w+$/,
  dependency: /^gatsby$/,
  served: ["static"],
  routes: ["src/pages"],
  ending: "/",
}, {
  name: "Docusaurus",
  config: /^docusaurus\.config\.\w+$/,
  dependency: /^@docusaurus\/core$/,
  served: ["static"],
  routes: ["src/pages"],
  ending: "/",
  hasComponents: true,
  extras: ["emoji"],
}, {
  name: "Next.js",
  config: /^next\.config\.\w+$/,
  dependency: /^next$/,
  served: ["public"],
  routes: ["app", "src/app", "pages", "src/pages"],
  ending: "",
  hasComponents: true,
}, {
  name: "SvelteKit",
  config: /^svelte\.config\.\w+$/,
  dependency: /^(?:@sveltejs\/kit|sapper)$/,
  served: ["static"],
  routes: ["src/routes"],
  ending: "",
  hasComponents: true,
}, {
  name: "Nuxt",
  config: /^nuxt\.config\.\w+$/,
  dependency: /^nuxt3?$/,
  served: ["public", "static"],
  routes: ["pages", "app/pages"],
  ending: "/",
  hasComponents: true,
}, {
  name: "VitePress",
  config: /^(?:[^/]+\/)?\.vitepress\/config(?:\/index)?\.\w+$/,
  dependency: /^vitepress$/,
  served: ["public"],
  routes: [],
  servesMarkdown: true,
  ending: ".html",
  hasComponents: true,
  extras: ["emoji"],
}, {
  name: "VuePress",
  config: /^(?:[^/]+\/)?\.vuepress\/config\.\w+$/,
  dependency: /^vuepress$/,
  served: [".vuepress/public"],
  routes: [],
  servesMarkdown: true,
  ending: ".html",
  hasComponents: true,
  extras: ["emoji"],
}, {
  name: "Lume",
  config: /^_config\.[jt]s$/,
  dependency: /^lume\/?$/,
  served: [],
  routes: [],
  servesMarkdown: true,
  ending: "/",
}, {
  name: "Gridsome",
  config: /^gridsome\.config\.\w+$/,
  dependency: /^gridsome$/,
  served: ["static"],
  routes: ["src/pages"],
  ending: "/",
}];

/** Stands for any framework that is not in the list. */
const OTHER: Framework = {
  name: "an application",
  config: /^(?:remix|react-router|vite|app|fresh|iles)\.config\.\w+$/,
  dependency:
    /^(?:react|preact|vue|svelte|solid-js|@angular\/core|@builder\.io\/qwik|\$?fresh\/?)$/,
  served: ["public", "static"],
  routes: ["app/routes", "src/routes", "routes", "src/pages", "pages"],
  ending: "",
  hasComponents: true,
};

function dependenciesOf(tree: Tree): string[] {
  const keys = ["dependencies", "devDependencies", "imports"];
  return ["package.json", "deno.json", "import_map.json"].map((path) => tree.data(path))
    .flatMap((data) => keys.flatMap((key) => Object.keys(mapAt(data, key))));
}

/**
 * A site's framework, and the path of its config. With `isLastResort` it is any at all, whose
 * signs another generator's site might have too.
 */
export function frameworkOf(
  tree: Tree,
  isLastResort: boolean,
): { framework: Framework; config?: string } | undefined {
  const [paths, dependencies] = [tree.below(""), dependenciesOf(tree)];
  const found = (isLastResort ? [...FRAMEWORKS, OTHER] : FRAMEWORKS).map((framework) => {
    const config = paths.find((path) => framework.config.test(path));
    // Another generator's site may use the package for something else, but then has no routes.
    const isUsed = dependencies.some((name) => framework.dependency.test(name)) &&
      (config !== undefined || isLastResort ||
        framework.routes.some((it) => tree.below(it).length > 0));
    return { framework, config, signs: (config ? 2 : 0) + Number(isUsed) };
  });
  // A config may be left over from the framework that a site had before.
  return [3, 2, 1].flatMap((signs) => found.filter((it) => it.signs === signs))[0];
}
