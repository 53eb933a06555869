// `deno task bench [<part> ...] [<folder>]` measures tino, and prints Markdown tables. A part is a
// number of generated posts, or a name in PARTS. The folder has real posts or pictures.
import { resolve } from "node:path";
import { EXCESSES, SMALL_HEAP } from "./excesses.ts";
import { growth } from "./growth.ts";
import { measure, TINO } from "./measure.ts";
import { photos } from "./photos.ts";
import { TABLE_HEAD } from "./rounds.ts";
import { search } from "./search.ts";
import { writeFiles } from "./sites.ts";
import { starter } from "./starter.ts";
import { compare, soak } from "./twins.ts";
import { postText, realPosts } from "./posts.ts";

const SIZES = ["100", "1000", "10000", "100000"];
const scratch = Deno.makeTempDirSync({ prefix: "tino-bench-" });

/** Times each refusal as a whole process, under a small heap. */
function refusals(): void {
  console.log("\n| Refused | Seconds |\n| --- | --: |");
  for (const [name, { files }] of Object.entries(EXCESSES)) {
    const root = Deno.makeTempDirSync({ dir: scratch });
    writeFiles(root, { "static/index.html": "", ...files() });
    const { seconds } = measure(TINO.toSpliced(2, 0, SMALL_HEAP), root, 1);
    console.log(`| ${name} | ${seconds.toFixed(2)} |`);
  }
}

const PARTS: Readonly<Record<string, (folder: string | undefined) => void | Promise<void>>> = {
  async posts(folder) {
    if (!folder) return;
    console.log(TABLE_HEAD);
    await compare(realPosts(folder), scratch);
  },
  pictures: (folder) => folder ? photos(scratch, folder) : undefined,
  starter: (folder) => starter(scratch, folder),
  photos: () => photos(scratch),
  search: (folder) => search([folder ?? "750", "10000"]),
  soak: () => soak(scratch),
  refusals,
  growth,
};

const isSize = (word: string): boolean => /^\d+$/.test(word);
const isPlain = Deno.args.includes("--plain");
const { wanted = [...Object.keys(PARTS), ...SIZES], folders = [] } = Object.groupBy(
  Deno.args.filter((word) => word !== "--plain"),
  (word) => isSize(word) || word in PARTS ? "wanted" : "folders",
);
const folder = folders[0] && resolve(Deno.env.get("INIT_CWD") ?? ".", folders[0]);

try {
  console.log(`${measure(["hugo", "version"], scratch).stdout.trim()}`);
  console.log(`Deno ${Deno.version.deno}, ${navigator.hardwareConcurrency} cores`);
  for (const part of wanted.filter((word) => !isSize(word))) await PARTS[part](folder);
  if (wanted.some(isSize)) console.log(TABLE_HEAD);
  for (const size of wanted.filter(isSize)) {
    await compare(Array.from({ length: +size }, (_, index) => postText(index, isPlain)), scratch);
  }
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
