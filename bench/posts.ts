// The benchmark's posts. Both generators get the same files, byte for byte.

/** The categories that the posts are dealt into. */
export const CATEGORIES = ["notes", "essays", "guides", "news"] as const;

/** Each category has tags of its own, since tino's tag lists are a category's and Hugo's the site's. */
const TAGS_IN_A_CATEGORY = 10;
const POST_BYTES = 3800;
const WORDS = ("the a of and to in is that for with on as it by from at this we can will build " +
  "page site reader author garden river window simple careful quickly between change measure " +
  "system language pattern morning letter number question answer journey method result small " +
  "large early later together without because although however example library network").split(" ");

const CODE: Readonly<Record<string, (name: string) => string>> = {
  js: (name) =>
    `// Sums the ${name} of each entry.\nexport function total(entries, limit = 100) {\n` +
    `  let sum = 0;\n  for (const entry of entries) {\n    if (entry.${name}s > limit) continue;\n` +
    `    sum += entry.${name}s * 1.5;\n  }\n  console.log("total", sum);\n  return sum;\n}`,
  python: (name) =>
    `def total(entries, limit=100):\n    """Sums the ${name} of each entry."""\n    result = 0\n` +
    `    for entry in entries:\n        if entry["${name}"] > limit:\n            continue\n` +
    `        result += entry["${name}"] * 1.5\n    print("total", result)\n    return result`,
  go: (name) =>
    `// Total sums the ${name} of each entry.\nfunc Total(entries []Entry, limit int) int {\n` +
    `\tsum := 0\n\tfor _, entry := range entries {\n\t\tif entry.${name}s <= limit {\n` +
    `\t\t\tsum += entry.${name}s * 2\n\t\t}\n\t}\n\tfmt.Println("total", sum)\n\treturn sum\n}`,
};

/** The path of a post below `content/`, without its extension. */
export function postName(index: number): string {
  return `${CATEGORIES[index % CATEGORIES.length]}/post-${index}`;
}

/** A post of about 4 KB with three of forty tags. Every other one has a code block. */
export function postText(index: number): string {
  let state = index + 1;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % limit;
  };
  const times = (count: number, make: () => string): string[] =>
    Array.from({ length: count }, make);
  const words = (count: number): string => times(count, () => WORDS[below(WORDS.length)]).join(" ");
  const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
  const marks = [
    () => `*${words(2)}*`,
    () => `**${words(2)}**`,
    () => `\`${words(1)}\``,
    () => `[${words(2)}](https://example.net/${words(1)})`,
  ];
  const sentence = (): string =>
    `${capital(words(5 + below(6)))} ${marks[below(10)]?.() ?? words(2)} ${words(3 + below(6))}.`;
  const paragraph = (): string => times(3 + below(3), sentence).join(" ");

  const blocks = [paragraph(), `## ${capital(words(3))}`, paragraph()];
  blocks.push(times(4, () => `- ${words(6)}`).join("\n"));
  if (Math.floor(index / CATEGORIES.length) % 2 === 0) {
    const language = Object.keys(CODE)[below(3)];
    blocks.push(`\`\`\`${language}\n${CODE[language](words(1))}\n\`\`\``);
  }
  blocks.push(`> ${sentence()}`, `## ${capital(words(4))}`);
  while (blocks.join("\n\n").length < POST_BYTES) blocks.push(paragraph());

  const tags = new Set<string>();
  while (tags.size < 3) tags.add(`"topic${index % CATEGORIES.length}${below(TAGS_IN_A_CATEGORY)}"`);
  const date = new Date(Date.UTC(2024, 0, 1) - index * 3_600_000).toISOString().replace(".000", "");
  return `---\ntitle: "${capital(words(5))}"\ndate: ${date}\ntags: [${
    [...tags].join(", ")
  }]\n---\n\n` +
    blocks.join("\n\n") + "\n";
}
