// `deno run -A bench/search.ts [posts | folder ...]`: tino's search beside Pagefind, on the same
// pages. A number makes so many seeded posts. A folder gives its Markdown files, at any depth.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { median, TINO } from "./measure.ts";
import { Host, type Search } from "./search/engines.ts";
import { seededPost } from "./search/posts.ts";
import { drawQueries, type Query, RULES } from "./search/queries.ts";
import { writeFiles } from "./sites.ts";

const ENGINES = ["tino", "pagefind"] as const;
const QUERIES_FOR_RANK = 100;
const QUERIES_FOR_BYTES = 10;
const RESULTS_FOR_RANK = 10;
const RESULTS_FOR_BYTES = 5;

const TEMPLATES = {
  "static/index.html": '<tino-meta name="url" content="https://example.com/">',
  "static/blog.page.html":
    '<!doctype html><html lang="en"><body><main data-pagefind-body><h1><== title</h1><== body',
};

function postsOf(source: string): string[] {
  if (/^\d+$/.test(source)) return Array.from({ length: +source }, (_, at) => seededPost(at));
  return readdirSync(source, { recursive: true, encoding: "utf8" })
    .filter((path) => /(?<!_index)\.md$/.test(path)).sort()
    .map((path) => Deno.readTextFileSync(`${source}/${path}`));
}

/** The program itself, so that the start of its npm wrapper is not held against it. */
async function pagefindProgram(): Promise<string> {
  await import("pagefind");
  const resolver = new URL("resolveBinary.js", import.meta.resolve("pagefind"));
  return (await import(fileURLToPath(resolver))).resolveBinaryPath(["pagefind_extended"]);
}

/** Seconds by the clock, and of work on all cores together. */
type Times = Record<"wall" | "CPU", number>;

function timesOf(command: readonly string[], cwd: string): Times {
  // The disk should not still be busy with what the last run wrote.
  new Deno.Command("sync").outputSync();
  const args = ["-f", "%e %U %S", ...command];
  const { success, stderr } = new Deno.Command("/usr/bin/time", { args, cwd }).outputSync();
  const printed = new TextDecoder().decode(stderr).trim();
  if (!success) throw new Error(`${command.join(" ")} failed:\n${printed}`);
  const [wall, user, system] = printed.split("\n").at(-1)!.split(" ");
  return { wall: +wall, CPU: +user + +system };
}

/** What each index adds to a build from nothing. It leaves a site that has both. */
async function indexingTimes(root: string, rounds: number): Promise<Times[]> {
  const pagefind = [await pagefindProgram(), "--site", "public"];
  function coldBuild(search: boolean): Times {
    // Moved, not deleted, so that the disk is not still busy with removals during the timed run.
    const aside = Deno.makeTempDirSync({ dir: `${root}/..` });
    for (const { name } of [...Deno.readDirSync(root)]) {
      if (name === "public" || name === ".tino") {
        Deno.renameSync(`${root}/${name}`, `${aside}/${name}`);
      }
    }
    return timesOf([...TINO, "--set", `search=${search}`], root);
  }
  const runs = Array.from({ length: rounds }, () => ({
    without: coldBuild(false),
    tino: coldBuild(true),
    pagefind: timesOf(pagefind, root),
  }));
  const medians = (of: (run: typeof runs[0], kind: keyof Times) => number): Times => ({
    wall: median(runs.map((run) => of(run, "wall"))),
    CPU: median(runs.map((run) => of(run, "CPU"))),
  });
  return [
    medians((run, kind) => run.tino[kind] - run.without[kind]),
    medians((run, kind) => run.pagefind[kind]),
  ];
}

async function meanReciprocalRank(search: Search, queries: readonly Query[]): Promise<number> {
  let sum = 0;
  for (const { text, path } of queries) {
    const rank = (await search(text, RESULTS_FOR_RANK)).indexOf(path) + 1;
    if (rank > 0) sum += 1 / rank;
  }
  return sum / queries.length;
}

async function firstQueryKilobytes(
  host: Host,
  engine: typeof ENGINES[number],
  queries: readonly Query[],
): Promise<string> {
  const sizes = [];
  for (const { text } of queries) {
    host.sent = 0;
    await (await host[engine]())(text, RESULTS_FOR_BYTES);
    sizes.push(Math.round(host.sent / 1000));
  }
  return `${median(sizes)} (${Math.min(...sizes)}–${Math.max(...sizes)})`;
}

async function compare(source: string, root: string): Promise<void> {
  const posts = postsOf(source);
  writeFiles(root, TEMPLATES);
  writeFiles(root, Object.fromEntries(posts.map((text, at) => [`content/blog/${at}.md`, text])));
  const row = (what: string, cells: string[]): void =>
    console.log(`| ${[posts.length.toLocaleString("en"), what, ...cells].join(" | ")} |`);

  const times = await indexingTimes(root, posts.length > 2000 ? 3 : 9);
  for (const kind of ["wall", "CPU"] as const) {
    row(`Indexing, ${kind} seconds`, times.map((it) => it[kind].toFixed(2)));
  }

  const site = `${root}/public`;
  const paths = readdirSync(`${site}/blog`).filter((name) => /^\d+\.html$/.test(name)).sort()
    .map((name) => `/blog/${name}`);
  await using host = new Host(site);
  const clients = [await host.tino(), await host.pagefind()];
  for (const [name, rule] of Object.entries(RULES)) {
    const queries = drawQueries(site, paths, rule, QUERIES_FOR_RANK);
    const [sizes, ranks]: string[][] = [[], []];
    for (const [at, engine] of ENGINES.entries()) {
      sizes.push(await firstQueryKilobytes(host, engine, queries.slice(0, QUERIES_FOR_BYTES)));
      ranks.push((await meanReciprocalRank(clients[at], queries)).toFixed(3));
    }
    row(`First query, kB: ${name}`, sizes);
    row(`Mean reciprocal rank: ${name}`, ranks);
  }
}

/** Prints the comparison for each number of seeded posts or folder of real ones. */
export async function search(sources: readonly string[] = ["750", "10000"]): Promise<void> {
  console.log("\n| Posts | Search | tino | Pagefind |\n| --: | --- | --: | --: |");
  for (const source of sources) {
    const scratch = Deno.makeTempDirSync({ prefix: "tino-bench-" });
    try {
      await compare(source, `${scratch}/site`);
    } finally {
      Deno.removeSync(scratch, { recursive: true });
    }
  }
}

if (import.meta.main) await search(Deno.args.length > 0 ? Deno.args : undefined);
