// Reduces a screenshot to a palette. sharp's own way looks at every pixel, and took half of all the
// time for a variant. A screenshot is mostly runs of one colour, so this works run by run.

/** WebP allows 256, but its encoder takes nearly half as long again if it gets all the greys. */
const PALETTE_SIZE = 250;
/** A picture with more colours than this is no screenshot, and a palette would spoil it. */
const MOST_COLOURS = 150_000;
/** A colour that has this share of the pixels is a flat area, and is never grouped with another. */
const FLAT_SHARE = 0.0005;
/** Other colours are grouped by these bits of their four channels. */
const GROUP_BITS = 0xfcfcfcfc;

/** Colours that will be shown as one. `colour` is the commonest of them. */
interface Group {
  readonly colour: number;
  pixels: number;
  /** The nearest colour of the palette so far, and the square of its distance. */
  nearest: number;
  distance: number;
}

function squaredDistance(a: number, b: number): number {
  const red = (a & 255) - (b & 255);
  const green = (a >> 8 & 255) - (b >> 8 & 255);
  const blue = (a >> 16 & 255) - (b >> 16 & 255);
  const alpha = (a >>> 24) - (b >>> 24);
  return red * red + green * green + blue * blue + alpha * alpha;
}

/** Where the run of one colour that starts at a pixel ends. */
function endOfRun(pixels: Int32Array, start: number): number {
  let end = start + 1;
  while (end < pixels.length && pixels[end] === pixels[start]) end++;
  return end;
}

/** How many pixels have each colour. It stops counting once there are too many colours. */
function countColours(pixels: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end; start < pixels.length && counts.size <= MOST_COLOURS; start = end) {
    end = endOfRun(pixels, start);
    counts.set(pixels[start], (counts.get(pixels[start]) ?? 0) + end - start);
  }
  return counts;
}

/** The group of each colour, the commonest colours first. */
function groupColours(counts: ReadonlyMap<number, number>, total: number): Map<number, Group> {
  const byColour = new Map<number, Group>();
  const byBits = new Map<number, Group>();
  for (const [colour, pixels] of [...counts].sort((a, b) => b[1] - a[1])) {
    const standsAlone = pixels >= total * FLAT_SHARE;
    let group = standsAlone ? undefined : byBits.get(colour & GROUP_BITS);
    if (!group) {
      group = { colour, pixels: 0, nearest: colour, distance: 1 << 20 };
      if (!byBits.has(colour & GROUP_BITS)) byBits.set(colour & GROUP_BITS, group);
    }
    group.pixels += pixels;
    byColour.set(colour, group);
  }
  return byColour;
}

/** Starts with the first group, and keeps adding the one that the palette so far shows worst. */
function choosePalette(groups: readonly Group[]): void {
  let worst = groups[0];
  for (let size = 0; size < PALETTE_SIZE; size++) {
    const { colour } = worst;
    let mostError = 0;
    for (const group of groups) {
      const distance = squaredDistance(group.colour, colour);
      if (distance < group.distance) {
        group.distance = distance;
        group.nearest = colour;
      }
      const error = group.distance * group.pixels;
      if (error <= mostError) continue;
      mostError = error;
      worst = group;
    }
  }
}

/**
 * Gives each RGBA pixel the nearest colour of a palette, in place. It changes nothing, and gives
 * false, if that would move the pixels by more than some distance on average.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const reds = Int32Array.from({ length: 512 }, (_, at) => at);
 * deepStrictEqual(reduceColours(reds, 0), false);
 * deepStrictEqual([reduceColours(reds, 3), new Set(reds).size <= 250], [true, true]);
 * ```
 */
export function reduceColours(pixels: Int32Array, mostDistance: number): boolean {
  const counts = countColours(pixels);
  if (counts.size <= PALETTE_SIZE) return true;
  if (counts.size > MOST_COLOURS) return false;
  const groups = groupColours(counts, pixels.length);
  choosePalette([...new Set(groups.values())]);

  let moved = 0;
  for (const [colour, { nearest }] of groups) {
    moved += Math.sqrt(squaredDistance(colour, nearest)) * counts.get(colour)!;
  }
  if (moved > mostDistance * pixels.length) return false;
  for (let start = 0, end; start < pixels.length; start = end) {
    end = endOfRun(pixels, start);
    const { nearest } = groups.get(pixels[start])!;
    if (nearest !== pixels[start]) pixels.fill(nearest, start, end);
  }
  return true;
}
