// The same post of pictures for tino and for Hugo, each as WebP in up to three widths.
import { measure, median, type Sample, TINO } from "./measure.ts";
import { writeFiles } from "./sites.ts";
import { filesIn } from "./posts.ts";

const PHOTOS = 40;
const [WIDTH, HEIGHT] = [4032, 3024];
const WIDTHS = [480, 960, 1600];
const POST = "content/blog/trip";
const HUGO = ["hugo", "--quiet"];

const TINO_FILES = {
  "static/index.html": `<tino-meta name="url" content="https://example.com/">
    <tino-meta name="tino:image-widths" content="${WIDTHS.join(" ")}">`,
  "static/blog.page.html": "<== body",
};

const HUGO_FILES = {
  // It gives up on a page after 30 seconds otherwise.
  "config.toml": 'timeout = "20m"\ndisableKinds = ["home", "section", "taxonomy", "term"]',
  "layouts/_default/single.html": "{{ .Content }}",
  "layouts/_default/_markup/render-image.html": `
    {{- $photo := .Page.Resources.Get .Destination -}}
    <img src="{{ $photo.RelPermalink }}" srcset="{{ range slice ${WIDTHS.join(" ")} }}
      {{- $width := cond (lt . $photo.Width) . $photo.Width }}
      {{- ($photo.Resize (printf "%dx webp q78" $width)).RelPermalink }} {{ $width }}w, {{ end }}">`,
};

/** The same bytes on every run. */
function noise(length: number, seed: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0, state = seed; index < length; index++) {
    state = Math.imul(state, 1664525) + 1013904223;
    bytes[index] = state >>> 24;
  }
  return bytes;
}

/** Makes photos with shapes, texture and grain, which weigh about 4 MB each, as a phone's do. */
export async function* cameraPhotos(count: number): AsyncGenerator<Uint8Array> {
  const { default: sharp } = await import("sharp");
  const layer = (scale: number, seed: number, channels: 1 | 3) => {
    const raw = { width: WIDTH / scale, height: HEIGHT / scale, channels };
    return sharp(noise(raw.width * raw.height * channels, seed), { raw }).resize(WIDTH, HEIGHT);
  };
  const raw = { width: WIDTH, height: HEIGHT, channels: 3 } as const;
  const detail = async (scale: number, strength: number) => {
    const grey = layer(scale, scale, 1).linear(strength, 128 * (1 - strength));
    return {
      input: await grey.toColourspace("srgb").raw().toBuffer(),
      raw,
      blend: "overlay",
    } as const;
  };
  const { input, blend } = await detail(1, 0.1);
  const texture = await sharp(input, { raw }).composite([
    await detail(6, 0.15),
    await detail(36, 0.3),
  ])
    .removeAlpha().raw().toBuffer();
  const place = { GPSLatitudeRef: "N", GPSLatitude: "48/1 51/1 30/1" };
  for (let seed = 1; seed <= count; seed++) {
    yield await layer(336, seed, 3).composite([{ input: texture, raw, blend }])
      .withExif({ IFD3: place }).jpeg({ quality: 92 }).toBuffer();
  }
}

/** The sizes in bytes of the variants in a directory of a project's output. */
function variantSizes(root: string, directory: string): number[] {
  return filesIn(`${root}/public/${directory}`, /\.webp$/).map((path) => Deno.statSync(path).size);
}

/** Builds from nothing. */
function cold(root: string, command: readonly string[]): Sample {
  for (const { name } of [...Deno.readDirSync(root)]) {
    if (["public", ".tino", "resources"].includes(name)) {
      Deno.removeSync(`${root}/${name}`, { recursive: true });
    }
  }
  return measure(command, root);
}

/** Builds again, and makes sure that the decoder was not even loaded. */
function unchanged(root: string): Sample {
  // Neither build of sharp can start under these flags, and pages would then lose their variants.
  const sample = measure(TINO.toSpliced(3, 0, "--deny-ffi", "--deny-sys=cpus"), root);
  if (!sample.stdout.includes(" 0 written")) throw new Error(`unexpected: ${sample.stdout}`);
  return sample;
}

/** Prints the table for the pictures of a folder, or without one for photos that it makes. */
export async function photos(scratch: string, folder?: string, rounds = 3): Promise<void> {
  const real = folder ? filesIn(folder, /\.(?:png|jpe?g)$/i) : undefined;
  if (real?.length === 0) return;
  const [tino, hugo] = [0, 1].map(() => Deno.makeTempDirSync({ dir: scratch }));
  const names = (real ?? Array<string>(PHOTOS).fill(".jpg"))
    .map((path, index) => `photo-${index}${path.slice(path.lastIndexOf("."))}`);
  const count = names.length;
  const text = `---\ntitle: Trip\n---\n${names.map((name) => `![](${name})`).join("\n\n")}`;
  writeFiles(tino, { ...TINO_FILES, [`${POST}/index.md`]: text });
  writeFiles(hugo, { ...HUGO_FILES, [`${POST}/index.md`]: text });
  for await (
    const photo of real?.values().map((it) => Deno.readFileSync(it)) ?? cameraPhotos(count)
  ) {
    const name = names.shift();
    for (const root of [tino, hugo]) Deno.writeFileSync(`${root}/${POST}/${name}`, photo);
  }

  const runs: Record<string, Sample[]> = { hugo: [], cold: [], same: [] };
  for (let round = 0; round < rounds; round++) {
    runs.hugo.push(cold(hugo, HUGO));
    runs.cold.push(cold(tino, TINO));
    runs.same.push(unchanged(tino));
  }
  function row(title: string, work: string, measured: "seconds" | "megabytes"): void {
    const [ours, theirs] = [work, "hugo"].map((it) => median(runs[it].map((run) => run[measured])));
    const show = (value: number): string =>
      measured === "seconds" ? `${value.toFixed(2)} s` : `${value.toFixed(0)} MB`;
    console.log(`| ${title} | ${show(ours)} | ${show(theirs)} | ${(ours / theirs).toFixed(3)} × |`);
  }
  console.log(`\n| ${count} pictures | tino | Hugo, cold | Ratio |\n| --- | --: | --: | --: |`);
  row("Cold", "cold", "seconds");
  row("Peak memory, cold", "cold", "megabytes");
  row("No change", "same", "seconds");
  const made = [variantSizes(tino, "resized"), variantSizes(hugo, "blog/trip")]
    .map((sizes) => `${sizes.length}, ${(sizes.reduce((a, b) => a + b, 0) / 1e6).toFixed(1)} MB`);
  console.log(`| Variants | ${made.join(" | ")} | |`);
}
