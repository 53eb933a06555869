// Sites that pass a limit. The tests check each refusal's words, and the benchmark times it.

/** Files by path, and what the refusal must say. */
export interface Excess {
  readonly files: () => Record<string, string>;
  readonly message: RegExp;
}

const MB = 1024 * 1024;
const PAGE = { "static/blog.page.html": "<== body" };

function numbered(count: number, file: (n: number) => [string, string]): Record<string, string> {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => file(n)));
}

/** Partials that each include the next, so many deep. */
export function chain(depth: number, link: (next: string) => string): Record<string, string> {
  return {
    "static/a.html": "<== 0.html",
    ...numbered(
      depth,
      (n) => [`partials/${n}.html`, n + 1 < depth ? link(`<== ${n + 1}.html`) : "end"],
    ),
  };
}

const laughs = Array.from(
  { length: 30 },
  (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : "ha").join(", ")}]`,
).join("\n");

/** Each way to pass a limit, by name. */
export const EXCESSES: Readonly<Record<string, Excess>> = {
  "a post of 33 MB": {
    files: () => ({ ...PAGE, "content/blog/a.md": "x".repeat(33 * MB) }),
    message: /a.md: error: .*limit of 32 MB/,
  },
  "a partial of 33 MB": {
    files: () => ({ "static/a.html": "<== b.html", "partials/b.html": "x".repeat(33 * MB) }),
    message: /b.html: error: .*limit of 32 MB/,
  },
  "front matter of 2 MB": {
    files: () => ({ ...PAGE, "content/blog/a.md": `---\na: ${"x".repeat(2 * MB)}\n---\n` }),
    message: /a.md:2:1: error: .*limit of 1 MB/,
  },
  "aliases nested 30 deep": {
    files: () => ({ ...PAGE, "content/blog/a.md": `---\n${laughs}\n---\n` }),
    message: /a.md:2:1: error: .*limit of 1 MB/,
  },
  "a count of a billion": {
    files: () => ({ "static/a.html": "<== b.html 1000000000", "partials/b.html": "x" }),
    message: /a.html:1:1: error: .*limit of 64 MB/,
  },
  "partials that double 60 times": {
    files: () => chain(60, (next) => `${next} ${next}`),
    message: /\d+.html:1:\d+: error: .*limit of 64 MB/,
  },
  "a body repeated to 10 GB": {
    files: () => ({
      "static/blog.page.html": "<== b.html 100000",
      "partials/b.html": "<== body",
      "content/blog/a.md": "word ".repeat(20_000),
    }),
    message: /blog.page.html:1:1: error: .*limit of 64 MB/,
  },
  "items of items, five deep": {
    files: () => ({
      ...numbered(100, (n) => [`content/blog/${n}.md`, ""]),
      ...chain(6, (next) => `${next.replace(" ", " blog:")} all`),
    }),
    message: /\d.html:1:1: error: .*limit of 64 MB/,
  },
  "empty loops, five deep": {
    files: () => ({
      ...numbered(100, (n) => [`content/blog/${n}.md`, ""]),
      "static/a.html": "<== each blog".repeat(5) + "<== is-current" + "<== /each".repeat(5),
    }),
    message: /a.html:1:\d+: error: .*limit of 5000000 items/,
  },
  "layouts that double 60 times": {
    files: () => chain(60, (next) => `${next}()x${next.replace(" ", " /")}`.repeat(2)),
    message: /\d+.html:1:\d+: error: .*limit of 64 MB/,
  },
  "blocks 10,001 deep": {
    files: () => ({ "static/a.html": "<== if title ".repeat(10_001) + "<== /if".repeat(10_001) }),
    message: /a.html:1:\d+: error: .*nest deeper than the limit/,
  },
  "partials 10,001 deep": {
    files: () => chain(10_001, (next) => next),
    message: /error: partials nest deeper than the limit/,
  },
  "repeats 600 deep": {
    files: () => chain(600, (next) => `${next} tags`),
    message: /error: repeats nest deeper than the limit/,
  },
  "quotations 100,000 deep": {
    files: () => ({ ...PAGE, "content/blog/a.md": ">".repeat(100_000) + " x" }),
    message: /a.md: error: the Markdown is nested too deep/,
  },
  "lists 3,000 deep": {
    files: () => ({
      ...PAGE,
      "content/blog/a.md": Array.from({ length: 3000 }, (_, n) => "  ".repeat(n) + "- x").join(
        "\n",
      ),
    }),
    message: /a.md: error: the Markdown is nested too deep/,
  },
  "emphasis 20,000 deep": {
    files: () => ({ ...PAGE, "content/blog/a.md": "*a ".repeat(20_000) + "b* ".repeat(20_000) }),
    message: /a.md: error: the Markdown is nested too deep/,
  },
};

/** The Deno flag under which every refusal must still arrive. */
export const SMALL_HEAP = "--v8-flags=--max-old-space-size=512";
