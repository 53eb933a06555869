// Shows that the work grows in line with the size of the input: four times the input should take
// at most four times as long.
import { AWKWARD_TEXTS, READERS } from "./awkward.ts";
import { TINO } from "./measure.ts";
import { writeFiles } from "./sites.ts";

type Files = Record<string, string>;

/** A site that can be made in any size, and the run of it that is timed. */
interface GrowingSite {
  readonly size: number;
  readonly files: (size: number) => Files;
  readonly run: "cold" | "one edit" | "--check";
}

const range = (count: number): number[] => Array.from({ length: count }, (_, n) => n);
const lines = (count: number, line: (n: number) => string): string =>
  range(count).map(line).join("\n\n");
const each = (count: number, file: (n: number) => [string, string]): Files =>
  Object.fromEntries(range(count).map(file));
const onePost = (text: string): Files => ({ "content/blog/a.md": text });

const GROWING_SITES: Readonly<Record<string, GrowingSite>> = {
  "Categories, with an undefined value": {
    size: 400,
    run: "one edit",
    files: (size) => ({
      "static/content.page.html": "<== nothing",
      ...each(size, (n) => [`content/c${n}/a.md`, `---\nkey${n}: a\n---\n`]),
    }),
  },
  "Missing images in one post": {
    size: 1000,
    run: "cold",
    files: (size) => onePost(lines(size, (n) => `![](gone${n}.png)`)),
  },
  "CSS and JS files": {
    size: 500,
    run: "one edit",
    files: (size) => each(size, (n) => [`static/${n}.${n % 2 ? "js" : "css"}`, ""]),
  },
  "JS files that each import the last": {
    size: 500,
    run: "one edit",
    files: (size) => each(size, (n) => [`static/${n}.js`, n ? `import "./${n - 1}.js"` : ""]),
  },
  "Footnotes in one post": {
    size: 2000,
    run: "cold",
    files: (size) => onePost(lines(size, (n) => `Text[^${n}].\n\n[^${n}]: Note.`)),
  },
  "Blocks with no blank line between them": {
    size: 5000,
    run: "cold",
    files: (size) => onePost("1 text\n# A heading\n".repeat(size)),
  },
  "Dead links in one post": {
    size: 2000,
    run: "--check",
    files: (size) => onePost(lines(size, (n) => `[a](gone${n}) [b](/gone)`)),
  },
  "Links to the headings of one post": {
    size: 4000,
    run: "--check",
    files: (size) => onePost(lines(size, (n) => `## Part ${n}\n\n[a](#part-${n})`)),
  },
  "Links, and as many redirects": {
    size: 500,
    run: "--check",
    files: (size) => ({
      "static/_redirects": lines(size, (n) => `/old/${n} /`),
      ...onePost(lines(size, (n) => `[a](/old/${n})`)),
    }),
  },
};

/** The CPU time of one run of tino, which other work on the machine disturbs least. */
function cpuSeconds(root: string, flags: string[]): number {
  const args = ["-f", "%U %S", ...TINO, ...flags];
  const { code, stderr } = new Deno.Command("/usr/bin/time", { args, cwd: root }).outputSync();
  const messages = new TextDecoder().decode(stderr).trim();
  const mayFail = flags.includes("--check") && messages.includes("error: dead");
  if (code !== 0 && !mayFail) throw new Error(`tino failed:\n${messages}`);
  const [user, system] = messages.split("\n").at(-1)!.split(" ").map(Number);
  return user + system;
}

function timeSite({ files, run }: GrowingSite, size: number): number {
  const root = Deno.makeTempDirSync({ prefix: "tino-growth-" });
  try {
    writeFiles(root, {
      "static/index.html": "",
      "static/content.page.html": "<== body",
      ...files(size),
    });
    if (run === "one edit") {
      cpuSeconds(root, []);
      // With no change at all, the build would end before it planned anything.
      writeFiles(root, { "static/index.html": "Edited" });
    }
    return cpuSeconds(root, run === "--check" ? [run] : []);
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

function growSites(only: string): void {
  console.log("\n| Input | Run | Sizes | CPU seconds |\n| --- | --- | --- | --- |");
  for (const [name, site] of Object.entries(GROWING_SITES)) {
    if (!name.includes(only)) continue;
    const sizes = [1, 2, 4].map((times) => site.size * times);
    const seconds = sizes.map((size) => timeSite(site, size).toFixed(2));
    console.log(`| ${name} | ${site.run} | ${sizes.join(", ")} | ${seconds.join(", ")} |`);
  }
}

async function growTexts(): Promise<void> {
  console.log("\n| Reader | Slowest text | ms at 250 KB | ms at 1 MB |\n| --- | --- | --: | --: |");
  for (const [reader, read] of Object.entries(READERS)) {
    const rows = [];
    for (const [name, text] of Object.entries(AWKWARD_TEXTS)) {
      const times = [];
      for (const input of [text(250_000), text(1_000_000)]) {
        const start = performance.now();
        await read(input);
        times.push(Math.round(performance.now() - start));
      }
      rows.push({ name, times });
    }
    const [{ name, times }] = rows.sort((a, b) => b.times[1] - a.times[1]);
    console.log(`| ${reader} | ${name} | ${times.join(" | ")} |`);
  }
}

/** Prints the tables for the readers of text, and for whole sites. */
export async function growth(): Promise<void> {
  await growTexts();
  growSites("");
}

// `deno run -A bench/growth.ts Footnotes` times only the sites with that word in their name.
if (import.meta.main) growSites(Deno.args[0] ?? "");
