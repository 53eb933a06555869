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

/** The front matter of a post, with its date and three of forty tags. */
function frontMatter(index: number, title: () => string, below: (limit: number) => number): string {
  const tags = new Set<string>();
  while (tags.size < 3) tags.add(`"topic${index % CATEGORIES.length}${below(TAGS_IN_A_CATEGORY)}"`);
  const date = new Date(Date.UTC(2024, 0, 1) - index * 3_600_000).toISOString().replace(".000", "");
  return `---\ntitle: ${JSON.stringify(title())}\ndate: ${date}\ntags: [${
    [...tags].join(", ")
  }]\n---\n\n`;
}

/** Gives whole numbers below a limit, the same ones on every run. */
function randomFrom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % limit;
  };
}

/** The files below a folder whose names match, in a fixed order. */
export function filesIn(folder: string, pattern: RegExp): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    if (isDirectory) return filesIn(`${folder}/${name}`, pattern);
    return pattern.test(name) ? [`${folder}/${name}`] : [];
  }).sort();
}

/**
 * The bodies of a folder's Markdown files, under the benchmark's own front matter, so that both
 * generators make the same lists of them. Hugo would stop at a shortcode that it does not know.
 */
export function realPosts(folder: string): string[] {
  return filesIn(folder, /\.(?:md|markdown)$/).map((path, index) => {
    const body = Deno.readTextFileSync(path).replace(/^(---|\+\+\+)\r?\n[^]*?^\1\r?\n/m, "")
      .replace(/\{\{(?=[<%])/g, "{ {");
    return frontMatter(index, () => `Post ${index}`, randomFrom(index + 1)) + body;
  });
}

/**
 * A post of about 4 KB. Every other one has a code block. Unless it `isPlain`, it also has what real
 * posts do: nested lists, links by reference and to other posts, raw HTML and long code.
 */
export function postText(index: number, isPlain = false): string {
  const below = randomFrom(index + 1);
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
  if (!isPlain) {
    const reference = (number: number): string => `[${words(3)}][ref-${number}]`;
    blocks.push(
      times(3, () => `1. ${reference(below(4))} ${words(4)}\n   - ${sentence()}`).join("\n"),
      `See [${words(2)}](/${postName(below(index + 1))}.html), or press <kbd>${words(1)}</kbd>.`,
      `<figure class="note">\n<figcaption>${words(6)}</figcaption>\n</figure>`,
      [0, 1, 2, 3].map((it) => `[ref-${it}]: https://example.net/${words(1)}/${it}`).join("\n"),
    );
    if (index % 5 === 0) {
      blocks.push(`\`\`\`js\n${times(8, () => CODE.js(words(1))).join("\n\n")}\n\`\`\``);
    }
  }
  blocks.push(`> ${sentence()}`, `## ${capital(words(4))}`);
  while (blocks.join("\n\n").length < POST_BYTES) blocks.push(paragraph());

  return frontMatter(index, () => capital(words(5)), below) + blocks.join("\n\n") + "\n";
}
