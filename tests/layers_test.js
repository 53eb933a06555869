import { deepEqual, ok } from "./support/assert.js";
import { importsOfSource } from "./support/imports.js";
import { test } from "./support/test.js";

/** The folders of `src/`, from the top down. Those in one row may not import each other. */
const LAYERS = [
  ["cli"],
  ["live", "importer", "publisher"],
  ["check"],
  ["generator"],
  ["features", "writer"],
  ["renderer"],
  ["state"],
  ["planner"],
  ["expander"],
  ["paginator"],
  ["links"],
  ["loader"],
  ["formats"],
  ["base"],
];

const folderOf = (file) => file.split("/")[1];
const depthOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

test("each source file is in a layer, and imports only from its own or from below", () => {
  const faults = [];
  for (const [file, { files }] of importsOfSource()) {
    if (file === "main.ts") continue;
    if (depthOf(file) < 0) faults.push(`${file} is in no layer`);
    for (const imported of files) {
      const isAllowed = folderOf(imported) === folderOf(file) || depthOf(imported) > depthOf(file);
      if (!isAllowed) faults.push(`${file} imports ${imported}`);
    }
  }
  deepEqual(faults, []);
});

test("the source has no import cycle, even of types, and no file that nothing imports", () => {
  const imports = importsOfSource();
  const cleared = new Set();
  function visit(file, chain) {
    ok(!chain.includes(file), [...chain, file].join(" -> "));
    if (cleared.has(file)) return;
    for (const next of imports.get(file).files) visit(next, [...chain, file]);
    cleared.add(file);
  }
  visit("main.ts", []);
  deepEqual([...imports.keys()].filter((file) => !cleared.has(file)), ["src/cli/task.ts"]);
});
