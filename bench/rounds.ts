// What the comparisons share: timed builds, and the rows of their table.
import { measure, median, type Sample, TINO } from "./measure.ts";

const PRODUCTS = ["public", ".tino", "resources"];

/** The head of the table that `row` adds to. */
export const TABLE_HEAD =
  "\n| Posts | Work | tino | Hugo's full build | Ratio |\n| --: | --- | --- | --- | --- |";

/** Times a command once the disk has finished the last one's writing. */
function afterSync(command: readonly string[], root: string): Sample {
  new Deno.Command("sync").outputSync();
  return measure(command, root);
}

/** Times a build from no output and no state. */
export function cold(command: readonly string[], root: string, scratch: string): Sample {
  // Moved, not deleted, so that the disk is not still busy with removals during the timed run.
  for (const { name } of [...Deno.readDirSync(root)]) {
    if (!PRODUCTS.includes(name)) continue;
    Deno.renameSync(`${root}/${name}`, `${Deno.makeTempDirSync({ dir: scratch })}/${name}`);
  }
  return afterSync(command, root);
}

/** Times a later build of tino's, and checks how many files it wrote. */
export function warm(root: string, isExpected: (written: number) => boolean): Sample {
  const sample = afterSync(TINO, root);
  const written = Number(/(\d+) written/.exec(sample.stdout)?.[1]);
  if (!isExpected(written)) throw new Error(`unexpected: ${sample.stdout}`);
  return sample;
}

/** Prints the median and the range of some figures, and how they compare with Hugo's. */
export function row(
  posts: number,
  work: string,
  values: number[],
  unit: "s" | "MB" | "%",
  hugo?: number[],
): void {
  const show = (value: number): string => value.toFixed(unit !== "s" ? 0 : value < 1 ? 3 : 2);
  const spread = (all: number[]): string =>
    `${show(median(all))} ${unit} (${show(Math.min(...all))}–${show(Math.max(...all))})`;
  const against = hugo?.length
    ? [spread(hugo), `${(median(values) / median(hugo)).toFixed(3)} ×`]
    : ["", ""];
  console.log(`| ${[posts.toLocaleString("en"), work, spread(values), ...against].join(" | ")} |`);
}
