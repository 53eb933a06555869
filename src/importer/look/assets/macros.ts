// Macros that the old site gave to MathJax or KaTeX. tino knows a macro only within one post.

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const MAP = new RegExp(String.raw`\bmacros["']?\s*:\s*\{(?<entries>(?:${STRING}|[^{}"'])*)\}`, "i");
const ENTRY = new RegExp(
  String.raw`(?<name>[a-z]+)["']?\s*:\s*\[?\s*(?<tex>${STRING})`,
  "gi",
);

/** The TeX of each macro that a script sets up, by its name. */
export function macrosIn(code: string): [name: string, tex: string][] {
  const entries = MAP.exec(code)?.groups?.entries ?? "";
  return Array.from(
    entries.matchAll(ENTRY),
    ({ groups }) => [groups!.name, groups!.tex.slice(1, -1).replace(/\\([\\"'])/g, "$1")],
  );
}

/** The TeX that defines the macros which a post uses. It is empty if the post uses none. */
export function definitionsFor(text: string, macros: ReadonlyMap<string, string>): string {
  const usedIn = (tex: string): string[] =>
    tex.match(/(?<=\\)[a-z]+/gi)?.filter((name) => macros.has(name)) ?? [];
  const used = new Set(/\$|\\[([]|\\begin/.test(text) ? usedIn(text) : []);
  for (const name of used) for (const inner of usedIn(macros.get(name)!)) used.add(inner);
  return Array.from(used, (name) => {
    const tex = macros.get(name)!;
    const count = Math.max(0, ...(tex.match(/(?<=#)\d/g) ?? []).map(Number));
    return `\\newcommand{\\${name}}${count > 0 ? `[${count}]` : ""}{${tex}}`;
  }).join(" ");
}
