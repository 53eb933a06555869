// Deno does not follow a URL that is worked out while the program runs, so `deno check` accepts any
// path in one, and believes whatever type is written beside it.
import { existsSync } from "node:fs";
import { deepEqual, ok } from "./support/assert.js";
import { filesBelow, REPO } from "./support/site.js";
import { test } from "./support/test.js";

const COMMENT = /^\s*(?:\/\/|\/?\*).*/gm;
const USE = /import\.meta\.resolve\b|import\.meta\.url\s*,?\s*\)|new Worker\(/g;
const RESOLVED = /import\.meta\.resolve\(\s*"(?<path>[^"]+)",?\s*\)/g;
const BESIDE = /new URL\(\s*"(?<path>[^"]+)",\s*import\.meta\.url,?\s*\)/g;
const IN_A_PACKAGE = /new URL\(\s*"(?<path>[^"]+)",\s*import\.meta\.resolve\("(?<name>[^"]+)"\)/g;
const WORKER = /new Worker\(\s*(?:import\.meta\.resolve|new URL)\(/g;
const ANNOTATION = /typeof import\(\s*"([^"]+)",?\s*\)/g;

const count = (text, pattern) => text.match(pattern)?.length ?? 0;

/** What is wrong with the imports by URL in the text of a module that has a URL. */
function faultsIn(source, url) {
  const text = source.replace(COMMENT, "");
  const faults = [];
  function mustExist(path, resolve) {
    try {
      if (existsSync(new URL(resolve()))) return;
    } catch {
      // A package that is not in deno.json does not resolve.
    }
    faults.push(`${path} does not exist`);
  }

  const uses = [RESOLVED, BESIDE].flatMap((pattern) => [...text.matchAll(pattern)]);
  for (const { 0: use, groups: { path }, index } of uses) {
    const isPackage = use.startsWith("import") && !path.startsWith(".");
    mustExist(path, () => isPackage ? import.meta.resolve(path) : new URL(path, url));

    const before = text.slice(0, index);
    if (!/import\(\s*$/.test(before)) continue;
    // The annotation is the last one since the statement began, or since the import before it.
    const statement = before.split(/;|import\.meta\./).at(-1);
    const annotated = [...statement.matchAll(ANNOTATION)].at(-1)?.[1];
    const isForItsEffect = /(?:^\s*|[{)]\s+)await import\(\s*$/.test(statement);
    if (annotated ? annotated !== path : !isForItsEffect) {
      faults.push(`${path} has the type of ${annotated ?? "nothing"}`);
    }
  }
  for (const { groups: { path, name } } of text.matchAll(IN_A_PACKAGE)) {
    mustExist(path, () => new URL(path, import.meta.resolve(name)));
  }
  if (count(text, USE) > uses.length + count(text, WORKER)) {
    faults.push("a path is not written out in place, so it cannot be checked");
  }
  return faults;
}

test("every import by URL names a file that exists, and has that file's type", () => {
  // The URLs in a browser's script are those of the built site.
  const files = ["main.ts", ...filesBelow(REPO, "src/").filter((path) => path.endsWith(".ts"))];
  const texts = files.map((path) => [path, Deno.readTextFileSync(REPO + path)]);
  ok(texts.some(([, text]) => count(text, RESOLVED) > 0));
  const faults = texts.flatMap(([path, text]) =>
    faultsIn(text, new URL(`../${path}`, import.meta.url)).map((fault) => `${path}: ${fault}`)
  );
  deepEqual(faults, []);
});

test("that check sees each way to get such an import wrong", () => {
  const typed = (type, path) =>
    `const load = (): Promise<typeof import("${type}")> => import(import.meta.resolve("${path}"));`;
  const unchecked = "a path is not written out in place, so it cannot be checked";
  const cases = [
    [typed("./smoke.js", "./smoke.js")],
    ['await import(import.meta.resolve("./smoke.js"));'],
    [typed("./no.js", "./no.js"), "./no.js does not exist"],
    [typed("./a.js", "./smoke.js"), "./smoke.js has the type of ./a.js"],
    [
      'const it = await import(import.meta.resolve("./smoke.js"));',
      "./smoke.js has the type of nothing",
    ],
    ['new Worker(new URL("no.js", import.meta.url));', "no.js does not exist"],
    ['import.meta.resolve("temml/dist/no.woff2");', "temml/dist/no.woff2 does not exist"],
    ['new URL("no.js", import.meta.resolve("htmlparser2"));', "no.js does not exist"],
    ["import(import.meta.resolve(path));", unchecked],
    ["new URL(`./${name}.js`, import.meta.url);", unchecked],
    ["new Worker(path);", unchecked],
  ];
  for (const [text, ...faults] of cases) deepEqual(faultsIn(text, import.meta.url), faults, text);
});
