import { createHash } from "node:crypto";

/** Random choices that are the same on every machine for the same seed, which may be any text. */
export class Random {
  #drawn = 0;

  constructor(seed) {
    this.seed = seed;
  }

  /** A whole number from 0 up to, but not including, a limit. */
  below(limit) {
    const digest = createHash("sha256").update(`${this.seed} ${this.#drawn++}`).digest();
    return digest.readUInt32BE() % limit;
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  pick(list) {
    return list.length === 0 ? undefined : list[this.below(list.length)];
  }

  /** One of some objects, each as often as its `weight` says. */
  weighted(list) {
    return this.pick(list.flatMap((it) => Array(it.weight).fill(it)));
  }

  /** So many different entries of a list, or all of them if it has fewer. */
  some(list, count) {
    const left = [...list];
    const length = Math.min(count, left.length);
    return Array.from({ length }, () => left.splice(this.below(left.length), 1)[0]);
  }
}
