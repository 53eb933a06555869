import { cpSync } from "node:fs";
import { deepEqual, equal, notEqual } from "./support/assert.js";
import { REPO, runCommand, site } from "./support/site.js";
import { test } from "./support/test.js";

test("a change to tino's code or to its libraries makes every output again", async () => {
  using project = site({ "static/a.html": "a" });
  for (const name of ["src", "main.ts", "deno.json", "deno.lock"]) {
    cpSync(REPO + name, project.path(`../tino/${name}`), { recursive: true });
  }
  async function fingerprint() {
    const args = ["run", "-A", project.path("../tino/main.ts")];
    const { code, stderr } = await runCommand(Deno.execPath(), args, { cwd: project.root });
    deepEqual([code, stderr], [0, ""]);
    return JSON.parse(project.read("site.json", ".tino")).outputs.public[0].fingerprint;
  }
  let last = await fingerprint();
  equal(await fingerprint(), last);
  for (const name of ["src/formats/html/escape.ts", "deno.json", "deno.lock"]) {
    Deno.writeTextFileSync(project.path(`../tino/${name}`), "\n", { append: true });
    const next = await fingerprint();
    notEqual(next, last, name);
    last = next;
  }
});
