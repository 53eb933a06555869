// Which of an old page's scripts must go, and why. None is run: each is judged by its text.
import type { Element, Root } from "hast";
import { attributeOf, find } from "../../html/tree.ts";

/** A script of a page. The `code` of one on another host is empty. */
export interface Script {
  readonly element: Element;
  readonly src: string;
  readonly code: string;
}

/** Why scripts go, as the end of a sentence of the report. */
export const REASONS = {
  framework: "would draw the old pages again",
  router: "would swap pages without loading their styles and scripts",
  worker: "installed a service worker",
  search: "searched the old posts",
  maths: "typeset maths, which tino does as it builds",
  unsafe: "came from polyfill.io, which has served malware",
} as const;

/** A key of `REASONS`. */
export type Reason = keyof typeof REASONS;

/** The data and the start-up code that frameworks put in a page which they mean to take over. */
const PAGE_DATA = new RegExp(
  [
    /__NEXT_DATA__|__next_f\b|___chunkMapping|window\.pagePath|___webpackCompilationHash/,
    /__NUXT(?:_DATA)?__|__sveltekit|__SAPPER__|__(?:remix|reactRouter)Context|_\$HY\b/,
    /__VP_(?:HASH_MAP|SITE_DATA)__|__(?:INITIAL|PRELOADED|APOLLO)_STATE__|qwik\/json|ng-state/,
  ].map(({ source }) => source).join("|"),
);
/** The ids and the attributes by which a framework finds the markup that it takes over. */
const ROOT_ID = /^_{2,3}(?:gatsby|next|nuxt|docusaurus)$/;
const ROOT_ATTRIBUTES = ["dataServerRendered", "dataReactroot", "ng-version"];
const HYDRATES = /\.hydrate(?:Root)?\)?\(|\bcreateSSRApp\b|__VUE_SSR_SETTERS__/;
const BUNDLE = /webpack(?:Jsonp|Chunk)|__LOADABLE_LOADED_CHUNKS__|TURBOPACK|__vite__|core-js/;

/** For each reason, the address of a script that has that one job, and code that starts it. */
const SIGNS: readonly (readonly [Reason, RegExp, RegExp])[] = [
  ["unsafe", /\/\/(?:cdn\.)?polyfill\.io\//, /(?!)/],
  ["worker", /register-?sw|sw-?register|service-?worker/i, /serviceWorker\b[^]*\.register\(/],
  [
    "router",
    /pjax|instantclick|swup|barba/i,
    /new (?:Pjax|Swup)\(|\)\.pjax\(|InstantClick\.init\(|barba\.init\(/,
  ],
  [
    "search",
    /(?<!re)search|lunr|\bfuse\b|algolia|pagefind|\bstork\b/i,
    /SimpleJekyllSearch\(|PagefindUI|docsearch\(|lunr\(|new (?:Fuse|LocalSearch)\(|stork\.register|\b(?:searchFunc|loadInsight)\(/,
  ],
  [
    "maths",
    /mathjax|katex/i,
    /\bMathJax\s*=|MathJax\.(?:Hub|typeset|startup)|renderMathInElement\(|katex\.render|mathjax[^"'\s]*\.js/i,
  ],
];

/** Longer code that shows one of the signs probably has other jobs too, so it stays. */
const LONGEST_FOR_ONE_JOB = 3000;

/** Whether a framework took a page over. */
export function hydrates(page: Root, scripts: readonly Script[]): boolean {
  const isRoot = (it: Element): boolean =>
    ROOT_ID.test(attributeOf(it, "id")) || ROOT_ATTRIBUTES.some((name) => name in it.properties);
  return find(page, isRoot) !== undefined ||
    scripts.some(({ element, src, code }) =>
      src ? HYDRATES.test(code) : PAGE_DATA.test(code + JSON.stringify(element.properties))
    );
}

function isOfFramework({ element, src, code }: Script): boolean {
  if (src === "") {
    return PAGE_DATA.test(code + JSON.stringify(element.properties)) ||
      /\bimport\s*\(?["'{*]|^\s*\$R[A-Z]\b/.test(code);
  }
  const isHashed = /[-.~/](?=[\w-]*\d)[\w-]{8,}\.m?js(?:\?|$)/.test(src);
  return /\/_(?:next|nuxt|app)\//.test(src) ||
    code !== "" && (isHashed || BUNDLE.test(code) || HYDRATES.test(code));
}

/** Why a script must go. Nothing if it may stay. */
export function reasonToDrop(script: Script, isHydrated: boolean): Reason | undefined {
  const { element, src, code } = script;
  if (isHydrated && isOfFramework(script)) return "framework";
  if (/json|template|^math\//.test(attributeOf(element, "type"))) return undefined;
  const hasOneJob = code.length < LONGEST_FOR_ONE_JOB || /^\W*(?:window\.)?MathJax\b/.test(code);
  const short = attributeOf(element, "onLoad") + (hasOneJob ? code : "");
  // A site's own host or folder may have any name, so only the end of the address counts.
  const name = code === "" ? src.replace(/\?.*/, "") : src.split("/").slice(-2).join("/");
  return SIGNS.find(([, address, call]) => address.test(name) || call.test(short))?.[0];
}

/** The scripts on other hosts that inline code loads. */
export function loadedBy(code: string): string[] {
  const addresses = /(?:\/\/|["']\.)(?<address>(?:[a-z\d-]+\.)+[a-z]{2,}\/[\w./@-]*\.m?js)\b/gi;
  return Array.from(code.matchAll(addresses), ({ groups }) => groups!.address);
}
