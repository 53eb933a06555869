// Fills the cache with variants, on several cores and in bounded memory.
import type { OnProgress } from "../../base/diagnostics.ts";
import { readBytes } from "../../loader/read.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { encoderOf } from "./encode.ts";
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

/** A variant must be this much lighter than the photo itself, or a reader gains nothing by it. */
const LEAST_SAVING = 0.1;

const pixelsOf = ({ size }: Photo): number => size!.width * size!.height;

/** Puts one photo's variants in the cache, or else empty files whose names say why there are none. */
async function run(
  photo: Photo,
  jobs: readonly Job[],
  sharp: Sharp,
  { root, cache }: Workplace,
): Promise<void> {
  const missing = jobs.filter(({ name }) => !cache.read(name));
  if (cache.has(undecodableMark(photo.id)) || missing.length === 0) return;
  const source = readBytes(root, photo.source, photo.hash);
  const encode = encoderOf(sharp, source, photo);
  for (const { name, variant } of missing) {
    const bytes = await encode(variant).catch(() => undefined);
    if (!bytes) {
      cache.write(undecodableMark(photo.id), new Uint8Array());
      break;
    }
    const isLighter = bytes.length <= source.length * (1 - LEAST_SAVING);
    if (isLighter || !canReplaceVariant(photo, variant)) cache.write(name, bytes);
    else cache.write(heavierMark(name), new Uint8Array());
  }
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
  for (const [photo, own] of Map.groupBy(jobs, (job) => job.photo)) {
    const hasRoom = (): boolean =>
      running.size < cores && pixels + pixelsOf(photo) <= PIXELS_AT_ONCE;
    while (running.size > 0 && !hasRoom()) await Promise.race(running);
    if (failures.length > 0) break;
    pixels += pixelsOf(photo);
    const work = run(photo, own, sharp, workplace).catch((thrown) => void failures.push(thrown))
      .then(
        () => {
          running.delete(work);
          pixels -= pixelsOf(photo);
          onProgress?.("Resizing photos", done += own.length, jobs.length);
        },
      );
    running.add(work);
  }
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
