// tino beside Hugo, on the same blog.
import { fileURLToPath } from "node:url";
import { type EditedPost, editPost, LiveTab } from "./live.ts";
import { measure, type Sample, TINO } from "./measure.ts";
import { postName, postText } from "./posts.ts";
import { cold, row, warm } from "./rounds.ts";
import { verifyOutput, writeSite } from "./sites.ts";

const HUGO = ["hugo", "--minify", "--quiet"];
/** Above this, Hugo is not run, and the figures show how tino itself scales. */
const MOST_POSTS_FOR_HUGO = 10_000;
const SOAK_REBUILDS = 1000;

/** The post that the benchmark edits. */
function editedOf(texts: readonly string[]): EditedPost {
  const index = Math.min(42, texts.length - 1);
  return {
    path: `content/${postName(index)}.md`,
    text: texts[index],
    url: `/${postName(index)}.html`,
  };
}

function countFiles(directory: string): number {
  return [...Deno.readDirSync(directory)].reduce(
    (sum, { name, isDirectory }) => sum + (isDirectory ? countFiles(`${directory}/${name}`) : 1),
    0,
  );
}

/** The main thread's share of the CPU time of a cold build with four workers, in percent. */
function mainThreadShare(root: string, scratch: string): number {
  const probe = fileURLToPath(import.meta.resolve("./main_thread_share.ts"));
  const command = ["env", "TINO_WORKERS=4", ...TINO.toSpliced(2, 0, "--preload", probe)];
  return Number(/main thread: ([\d.]+)/.exec(cold(command, root, scratch).stdout)![1]);
}

/** Prints the rows for a blog with these posts. */
export async function compare(texts: readonly string[], scratch: string): Promise<void> {
  const [posts, edited] = [texts.length, editedOf(texts)];
  const withHugo = posts <= MOST_POSTS_FOR_HUGO;
  const [tino, hugo] = [0, 1].map(() => Deno.makeTempDirSync({ dir: scratch }));
  writeSite(tino, "tino", texts);
  if (withHugo) writeSite(hugo, "hugo", texts);
  const runs: Record<string, Sample[]> = { hugo: [], cold: [], same: [], again: [], edit: [] };
  for (let round = 0; round < (withHugo ? 5 : 3); round++) {
    if (withHugo) {
      runs.hugo.push(cold(HUGO, hugo, scratch));
      verifyOutput(hugo, "hugo", texts);
    }
    runs.cold.push(cold(TINO, tino, scratch));
    verifyOutput(tino, "tino", texts);
    runs.same.push(warm(tino, (written) => written === 0));
    // The first had to read the outputs of the cold build's last second. This one has their stamps.
    runs.again.push(warm(tino, (written) => written === 0));
    editPost(tino, edited, String(round));
    runs.edit.push(warm(tino, (written) => written === 1));
  }
  const seconds = (work: string): number[] => runs[work].map((sample) => sample.seconds);
  const memory = (work: string): number[] => runs[work].map((sample) => sample.megabytes);
  const files = (withHugo ? [tino, hugo] : [tino]).map((root) => countFiles(`${root}/public`));
  row(posts, `Cold, ${files.join(" and ")} files`, seconds("cold"), "s", seconds("hugo"));
  row(posts, "No change", seconds("same"), "s", seconds("hugo"));
  row(posts, "No change, again", seconds("again"), "s", seconds("hugo"));
  row(posts, "One post edited", seconds("edit"), "s", seconds("hugo"));
  row(posts, "Peak memory, cold", memory("cold"), "MB", memory("hugo"));
  if (posts !== MOST_POSTS_FOR_HUGO) return;
  row(posts, "`--check`", [measure([...TINO, "--check"], tino).seconds], "s");
  row(posts, "Main thread's share of CPU, 4 workers", [mainThreadShare(tino, scratch)], "%");
  await using tab = await LiveTab.open(tino, edited);
  row(posts, "Live, save to reload", await tab.timeSaves(), "s", seconds("hugo"));
}

/** Shows whether a live server's memory grows with the number of rebuilds. */
export async function soak(scratch: string): Promise<void> {
  const texts = Array.from({ length: 100 }, (_, index) => postText(index));
  writeSite(`${scratch}/soak`, "tino", texts);
  await using tab = await LiveTab.open(`${scratch}/soak`, editedOf(texts));
  const readings = [];
  for (let rebuild = 1; rebuild <= SOAK_REBUILDS; rebuild++) {
    await tab.save();
    if (rebuild % 100 === 0) readings.push(tab.megabytes().toFixed(0));
  }
  console.log(`\nLive server, MB after each 100 rebuilds of 100 posts: ${readings.join(", ")}`);
}
