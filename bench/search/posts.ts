// Posts with a vocabulary like a real blog's. Those of the other benchmarks share some sixty words,
// which would make any index tiny and any ranking a toss of a coin.

/** Gives whole numbers below a limit, the same ones for the same seed. */
export function seededNumbers(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    // A counter, mixed by the last step of MurmurHash3.
    let bits = state = (state + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
    return ((bits ^ bits >>> 16) >>> 0) % limit;
  };
}

const COMMONEST = ("the to and of a in is that for we this it with on be as are you can have " +
  "will not an by from or at which but if more all new has was our when there about").split(" ");
const STARTS = "s t c p re d m b co f l in r w h g n st pr e a tr v ch de ex un k sh j".split(" ");
const MIDDLES = "er an in or al en ar on it el at om ul ic ol est ur am ec ut ip ov ag".split(" ");
const ENDS = ["", "", "", "e", "s", "ed", "ing", "y", "ion", "ly", "ent"];
const VOCABULARY = 200_000;
const OWN_WORDS = 25;

/** The word of a rank. Rarer ones are longer. */
function wordOf(rank: number): string {
  if (rank < COMMONEST.length) return COMMONEST[rank];
  const below = seededNumbers(Math.imul(rank, 0x2545f491));
  const pick = (parts: string[]): string => parts[below(parts.length)];
  const syllables = 1 + (rank > 500 ? below(2) : 0) + (rank > 5000 ? 1 : 0);
  const middle = Array.from({ length: syllables }, () => pick(MIDDLES)).join("");
  return pick(STARTS) + middle + pick(ENDS);
}

/** A rank by Zipf's law: its chance is about in inverse proportion to it, and less in the tail. */
function zipfRank(below: (limit: number) => number): number {
  const ranks = below(4) === 0 ? VOCABULARY : 3000;
  return Math.floor(2 * (ranks / 2) ** (below(1e6) / 1e6)) - 2;
}

/** A post of 200 to 1,600 words. One word in six is of the few that are its subject. */
export function seededPost(index: number): string {
  const below = seededNumbers(Math.imul(index + 1, 0x632be5ab));
  const subject = Array.from({ length: OWN_WORDS }, () => wordOf(100 + zipfRank(below) * 3));
  const word = (oneIn: number): string =>
    below(oneIn) === 0 ? subject[below(1 + below(OWN_WORDS))] : wordOf(zipfRank(below));
  function phrase(length: number, oneIn: number): string {
    const text = Array.from({ length }, () => word(oneIn)).join(" ");
    return text[0].toUpperCase() + text.slice(1);
  }
  const sentence = (): string => `${phrase(8 + below(15), 6)}.`;
  const paragraphs = Math.round(3 * 2 ** (below(300) / 100));
  const blocks = Array.from({ length: paragraphs }, (_, at) => {
    const heading = at % 4 === 2 ? `## ${phrase(2 + below(3), 2)}\n\n` : "";
    return heading + Array.from({ length: 3 + below(4) }, sentence).join(" ");
  });
  const date = new Date(Date.UTC(2024, 0, 1) - index * 3_600_000).toISOString().slice(0, 10);
  return `---\ntitle: ${phrase(3 + below(6), 2)}\ndate: ${date}\n---\n\n${blocks.join("\n\n")}\n`;
}
