// `deno task bench [posts | soak | refusals | growth | photos | search ...]`: measures tino, and
// prints Markdown tables.
import { EXCESSES, SMALL_HEAP } from "./excesses.ts";
import { growth } from "./growth.ts";
import { editPost, LiveTab } from "./live.ts";
import { photos } from "./photos.ts";
import { measure, median, pause, type Sample, TINO } from "./measure.ts";
import { search } from "./search.ts";
import { type Tool, verifyOutput, writeFiles, writeSite } from "./sites.ts";

const HUGO = ["hugo", "--minify", "--quiet"];
const PRODUCTS = ["public", ".tino", "resources"];
/** Above this, Hugo is not run: the target there is tino's own scaling. */
const MOST_POSTS_FOR_HUGO = 10_000;
const LIVE_SAVES = 15;
const SOAK_REBUILDS = 1000;

const scratch = Deno.makeTempDirSync({ prefix: "tino-bench-" });
let discarded = 0;

function cold(root: string, tool: Tool, posts: number): Sample {
  // Moved, not deleted, so that the disk is not still busy with removals during the timed run.
  for (const name of PRODUCTS) {
    const exists = [...Deno.readDirSync(root)].some((entry) => entry.name === name);
    if (exists) Deno.renameSync(`${root}/${name}`, `${scratch}/discarded-${discarded++}`);
  }
  new Deno.Command("sync").outputSync();
  const sample = measure(tool === "tino" ? TINO : HUGO, root);
  verifyOutput(root, tool, posts);
  return sample;
}

function warm(root: string, written: number): Sample {
  const sample = measure(TINO, root);
  if (!sample.stdout.includes(` ${written} written`)) {
    throw new Error(`unexpected: ${sample.stdout}`);
  }
  return sample;
}

function row(
  posts: number,
  work: string,
  values: number[],
  unit: "s" | "MB",
  hugo?: number[],
): void {
  const show = (value: number): string => value.toFixed(unit === "MB" ? 0 : value < 1 ? 3 : 2);
  const spread = (all: number[]): string =>
    `${show(median(all))} ${unit} (${show(Math.min(...all))}–${show(Math.max(...all))})`;
  const against = hugo?.length
    ? [spread(hugo), `${(median(values) / median(hugo)).toFixed(3)} ×`]
    : ["", ""];
  console.log(`| ${[posts.toLocaleString("en"), work, spread(values), ...against].join(" | ")} |`);
}

async function compare(posts: number): Promise<void> {
  const withHugo = posts <= MOST_POSTS_FOR_HUGO;
  const [tino, hugo] = [`${scratch}/tino-${posts}`, `${scratch}/hugo-${posts}`];
  writeSite(tino, "tino", posts);
  if (withHugo) writeSite(hugo, "hugo", posts);
  const runs: Record<string, Sample[]> = { hugo: [], cold: [], same: [], edit: [], check: [] };
  for (let round = 0; round < (withHugo ? 5 : 3); round++) {
    if (withHugo) runs.hugo.push(cold(hugo, "hugo", posts));
    runs.cold.push(cold(tino, "tino", posts));
    runs.same.push(warm(tino, 0));
    editPost(tino, String(round));
    runs.edit.push(warm(tino, 1));
    if (withHugo) runs.check.push(measure([...TINO, "--check"], tino));
  }
  const seconds = (work: string): number[] => runs[work].map((sample) => sample.seconds);
  const memory = (work: string): number[] => runs[work].map((sample) => sample.megabytes);
  row(posts, "Cold", seconds("cold"), "s", seconds("hugo"));
  row(posts, "No change", seconds("same"), "s", seconds("hugo"));
  row(posts, "One post edited", seconds("edit"), "s", seconds("hugo"));
  row(posts, "Peak memory, cold", memory("cold"), "MB", memory("hugo"));
  if (!withHugo) return;
  row(posts, "`--check`", seconds("check"), "s");

  await using tab = await LiveTab.open(tino);
  const saves = [];
  while (saves.length < LIVE_SAVES) {
    saves.push(await tab.save());
    await pause(700);
  }
  row(posts, "Live, save to reload", saves, "s", seconds("hugo"));
}

/** Shows whether a live server's memory grows with the number of rebuilds. */
async function soak(): Promise<void> {
  writeSite(`${scratch}/soak`, "tino", 100);
  await using tab = await LiveTab.open(`${scratch}/soak`);
  const readings = [];
  for (let rebuild = 1; rebuild <= SOAK_REBUILDS; rebuild++) {
    await tab.save();
    if (rebuild % 100 === 0) readings.push(tab.megabytes().toFixed(0));
  }
  console.log(`\nLive server, MB after each 100 rebuilds of 100 posts: ${readings.join(", ")}`);
}

/** Times each refusal as a whole process, under a small heap. */
function refusals(): void {
  console.log("\n| Refused | Seconds |\n| --- | --: |");
  for (const [name, { files }] of Object.entries(EXCESSES)) {
    const root = Deno.makeTempDirSync({ dir: scratch });
    writeFiles(root, { "static/index.html": "", ...files() });
    console.log(
      `| ${name} | ${measure(TINO.toSpliced(2, 0, SMALL_HEAP), root, 1).seconds.toFixed(2)} |`,
    );
  }
}

const EXTRAS: Readonly<Record<string, () => void | Promise<void>>> = {
  photos: () => photos(scratch),
  search,
  soak,
  refusals,
  growth,
};
const EVERYTHING = ["100", "1000", "10000", "100000", ...Object.keys(EXTRAS)];

try {
  console.log(`${measure(["hugo", "version"], scratch).stdout.trim()}`);
  console.log(`Deno ${Deno.version.deno}, ${navigator.hardwareConcurrency} cores\n`);
  console.log(
    "| Posts | Work | tino | Hugo's full build | Ratio |\n| --: | --- | --- | --- | --- |",
  );
  for (const word of Deno.args.length > 0 ? Deno.args : EVERYTHING) {
    await (word in EXTRAS ? EXTRAS[word]() : compare(+word));
  }
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
