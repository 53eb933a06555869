// Fills the cache with variants, on several cores and in bounded memory.
import type { OnProgress } from "../../base/diagnostics.ts";
import { readBytes } from "../../loader/read.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { encode } from "./encode.ts";
import { loadSharp, type Sharp } from "./load_sharp.ts";
import type { Photo } from "./photo.ts";
import { canReplaceVariant, heavierMark, undecodableMark, type Variant } from "./variants.ts";

/** A variant that some page has asked for. */
export interface Job {
  readonly name: string;
  readonly photo: Photo;
  readonly variant: Variant;
}

/** What the jobs share: the project, its cache of variants, and how many may run at once. */
export interface Workplace {
  readonly root: string;
  readonly cache: CacheFolder;
  readonly cores: number;
  readonly onProgress?: OnProgress;
}

/** How many source pixels may be worked on at once: six camera photos, or one vast panorama. */
const PIXELS_AT_ONCE = 75_000_000;

const pixelsOf = ({ photo: { size } }: Job): number => size!.width * size!.height;

/** Puts the variant in the cache, or else an empty file whose name says why there is none. */
async function run(job: Job, sharp: Sharp, { root, cache }: Workplace): Promise<void> {
  const { name, photo, variant } = job;
  if (cache.has(undecodableMark(photo.id)) || cache.read(name)) return;
  const source = readBytes(root, photo.source, photo.hash);
  const bytes = await encode(sharp, source, photo, variant).catch(() => undefined);
  if (!bytes) cache.write(undecodableMark(photo.id), new Uint8Array());
  else if (bytes.length <= source.length || !canReplaceVariant(photo, variant)) {
    cache.write(name, bytes);
  } else cache.write(heavierMark(name), new Uint8Array());
  // This frees the source's memory at once. The garbage collector would let a hundred megabytes of
  // photos pile up.
  (source.buffer as ArrayBuffer).transfer(0);
}

/** Runs the jobs, unless sharp does not load. If one fails, those under way finish first. */
export async function makeVariants(jobs: readonly Job[], workplace: Workplace): Promise<void> {
  const { cores, onProgress } = workplace;
  const sharp = await loadSharp();
  if (!sharp) return;
  const running = new Set<Promise<void>>();
  const failures: unknown[] = [];
  let pixels = 0;
  let done = 0;
  for (const job of jobs) {
    const hasRoom = (): boolean => running.size < cores && pixels + pixelsOf(job) <= PIXELS_AT_ONCE;
    while (running.size > 0 && !hasRoom()) await Promise.race(running);
    if (failures.length > 0) break;
    pixels += pixelsOf(job);
    const work = run(job, sharp, workplace).catch((thrown) => void failures.push(thrown)).then(
      () => {
        running.delete(work);
        pixels -= pixelsOf(job);
        onProgress?.("Resizing photos", ++done, jobs.length);
      },
    );
    running.add(work);
  }
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
