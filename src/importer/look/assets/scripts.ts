// Takes out of the old pages the scripts that must go. None is run: each is judged by its text.
import type { Element, Root } from "hast";
import { getOrInsert, memoise } from "../../../base/collections.ts";
import type { PublishedSite } from "../../built/published.ts";
import { attributeOf, find, findAll, replaceElements, textOf } from "../../html/tree.ts";
import { macrosIn } from "./macros.ts";
import { forwardingWorkersIn } from "./service_workers.ts";

/** A job that the new site must not do. */
interface Job {
  /** The end of a sentence of the report. */
  readonly reason: string;
  /** Matches the address of a script that has only this job. */
  readonly address: RegExp;
  /** Matches code that starts the job. */
  readonly call?: RegExp;
}

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"));

const FRAMEWORK: Job = {
  reason: "would draw the old pages again",
  address: /\/_(?:next|nuxt|app)\//,
};
const WORKER: Job = {
  reason: "installed a service worker",
  address: /register-?sw|sw-?register|service-?worker/i,
  call: /serviceWorker\b[^]{0,200}\.register\(/,
};
const MATHS = "typeset maths, which tino does as it builds";
const JOBS: readonly Job[] = [
  { reason: "came from polyfill.io, which has served malware", address: /[/.]polyfill\.io\// },
  WORKER,
  {
    reason: MATHS,
    address: /mathjax/i,
    call: /\bMathJax\s*=(?!=)|MathJax\.(?:Hub|typeset|startup)|mathjax[^"'\s]*\.js/i,
  },
  { reason: MATHS, address: /katex/i, call: /renderMathInElement\(|katex\.render/ },
  {
    reason: "would swap pages without loading their styles and scripts",
    address: /pjax|instantclick|swup|barba/i,
    call: /new (?:Pjax|Swup)\(|\)\.pjax\(|InstantClick\.init\(|barba\.init\(/,
  },
  {
    reason: "searched the old posts",
    address: /(?<!re)search|lunr|\bfuse\b|algolia|pagefind|\bstork\b/i,
    call: /SimpleJekyllSearch\(|docsearch\(|lunr\(|new (?:Fuse|LocalSearch|PagefindUI)\(/,
  },
];

/** Longer code that starts one of the jobs probably has others too, so it stays. */
const LONGEST_FOR_ONE_JOB = 3000;

/** The data and the start-up code that frameworks put in a page which they mean to take over. */
const PAGE_DATA = anyOf(
  /__NEXT_DATA__|__next_f\b|___chunkMapping|window\.pagePath|___webpackCompilationHash/,
  /__NUXT(?:_DATA)?__|__sveltekit|__SAPPER__|__(?:remix|reactRouter)Context|_\$HY\b/,
  /__VP_(?:HASH_MAP|SITE_DATA)__|__(?:INITIAL|PRELOADED|APOLLO)_STATE__|qwik\/json|ng-state/,
);
/** The ids and the attributes by which a framework finds the markup that it takes over. */
const ROOT_ID = /^_{2,3}(?:gatsby|next|nuxt|docusaurus)$/;
const ROOT_ATTRIBUTES = ["dataServerRendered", "dataReactroot", "ng-version"];
const HYDRATES = /\.hydrate(?:Root)?\)?\(|\bcreateSSRApp\b/;
const BUNDLE = /webpack(?:Jsonp|Chunk)|__LOADABLE_LOADED_CHUNKS__|TURBOPACK|__vite__|core-js/;
const HASHED = /[-.~/](?=[\w-]*\d)[\w-]{8,}\.m?js$/;
const IMPORTS = /\bimport\s*\(?["'{*]/;
const OUTSIDE_SCRIPT = /(?<=\/\/|["']\.)(?:[a-z\d-]+\.)+[a-z]{2,}\/[\w./@-]*\.m?js\b/gi;

/** What a script's address and text show. */
interface Script {
  readonly name: string;
  /** Empty if the script is on another host. */
  readonly code: string;
  /** The one job that it has, if that is among `JOBS`. */
  readonly job?: Job;
  /** All the `JOBS` that it starts. */
  readonly starts: readonly Job[];
  readonly hydrates: boolean;
  /** Whether it would be the framework's, on a page that has one. */
  readonly isBundled: boolean;
  /** The scripts of other hosts that it is or loads, less their schemes. */
  readonly outside: readonly string[];
}

function judge(src: string, code: string, isData: boolean): Script {
  const address = src.replace(/\?.*/, "");
  const starts = isData ? [] : JOBS.filter(({ call }) => call?.test(code));
  const hasOneJob = code.length < LONGEST_FOR_ONE_JOB || /^\W*(?:window\.)?MathJax\b/.test(code);
  // A site's own folders may have any names, so of its own script only the last two count.
  const names = code === "" ? address : address.split("/").slice(-2).join("/");
  const hydrates = src ? HYDRATES.test(code) : PAGE_DATA.test(code);
  const ofOtherHost = code === "" ? [address.replace(/^\w*:?\/\//, "")] : [];
  const isChunk = FRAMEWORK.address.test(src) ||
    code !== "" && (HASHED.test(address) || BUNDLE.test(code));
  return {
    name: address.split("/").at(-1) || "inline code",
    code,
    job: JOBS.find((job) => job.address.test(names)) ?? (hasOneJob ? starts[0] : undefined),
    starts,
    hydrates,
    isBundled: hydrates || (src ? isChunk : !isData && IMPORTS.test(code)),
    outside: src ? ofOtherHost : code.match(OUTSIDE_SCRIPT) ?? [],
  };
}

function isFrameworkRoot(element: Element): boolean {
  return ROOT_ID.test(attributeOf(element, "id")) ||
    ROOT_ATTRIBUTES.some((name) => name in element.properties);
}

/** The scripts of the pages that have been cleaned so far. */
export class Scripts {
  /** The names of those that were dropped, by the reason. */
  readonly dropped = new Map<string, Set<string>>();
  readonly kept = new Set<Script>();
  /** The macros that the old site gave to MathJax or KaTeX. */
  readonly macros = new Map<string, string>();
  /** Service workers that stay. They may supply files that the site lacks. */
  readonly workers: readonly string[];

  constructor(private readonly published: PublishedSite) {
    this.workers = forwardingWorkersIn(published.tree);
  }

  /** Whether a script that typeset maths was dropped. */
  get hadMaths(): boolean {
    return this.dropped.has(MATHS);
  }

  /** Whether the code of any script that stays matches. */
  mentions(pattern: RegExp): boolean {
    return this.kept.values().some(({ code }) => pattern.test(code));
  }

  readonly #scriptAt = memoise((src: string): Script => {
    const url = this.published.localUrl(src, "/");
    return judge(src, this.published.tree.text(url && this.published.fileAt(url)), false);
  });

  #read(element: Element): Script {
    const src = attributeOf(element, "src");
    if (src) return this.#scriptAt(src);
    const type = attributeOf(element, "type");
    const code = `${textOf(element)} ${attributeOf(element, "id")} ${type}`;
    return judge("", code, /json|template|^math\//.test(type));
  }

  /** Takes a page's unwanted scripts out. Says whether a framework had taken the page over. */
  dropFrom(page: Root): boolean {
    const tags = findAll(page, "script");
    const scripts = tags.map((tag) => this.#read(tag));
    const isHydrated = scripts.some((it) => it.hydrates) || !!find(page, isFrameworkRoot);
    const jobs = scripts.map((it) => isHydrated && it.isBundled ? FRAMEWORK : it.job);
    // A script that stays would fail if a library that it calls were gone.
    const needed = new Set(scripts.flatMap(({ starts }, at) => jobs[at] ? [] : starts));
    if (this.workers.length > 0) needed.add(WORKER);

    const gone = tags.filter((_, at) => {
      const [script, job] = [scripts[at], jobs[at]];
      if (job?.reason === MATHS) {
        for (const entry of macrosIn(script.code)) this.macros.set(...entry);
      }
      const stays = !job || needed.has(job);
      if (stays) this.kept.add(script);
      else getOrInsert(this.dropped, job.reason, () => new Set()).add(script.name);
      return !stays;
    });
    const sources = gone.map((tag) => attributeOf(tag, "src"));
    const isHint = (it: Element): boolean =>
      it.tagName === "link" && /^(?:module)?pre(?:load|fetch)$/.test(attributeOf(it, "rel")) &&
      (sources.includes(attributeOf(it, "href")) ||
        isHydrated && !/^(?:font|style|image)$/.test(attributeOf(it, "as")));
    replaceElements(page, (it) => gone.includes(it) || isHint(it) ? [] : undefined);
    return isHydrated;
  }
}
