import config from "../deno.json" with { type: "json" };
import { deepEqual, equal, ok } from "./support/assert.js";
import { importsOfSource } from "./support/imports.js";
import { bareSite, filesBelow, REPO, runCommand, site, TINO } from "./support/site.js";
import { test } from "./support/test.js";
import { REGISTRY } from "./support/needs.js";

/**
 * The paths in the tree that `deno compile` prints. A directory that is wholly there ends in `*`.
 */
function pathsIn(tree) {
  const above = [];
  return Array.from(tree.matchAll(/^([│ ]*)[├└]─[─┬] (.+) \(.*\)$/gm), ([, indent, name]) => {
    above.splice(indent.length / 2, Infinity, name);
    return above.join("/");
  });
}

test("deno compile embeds all that tino loads late, and no test dependency", async () => {
  const imports = importsOfSource();
  using scratch = bareSite();
  // Deno stands in for the runtime that compile would download. The result is listed, never run.
  const args = config.tasks.compile.replace("dist/tino", "OUT").split(" ").slice(1).map((it) =>
    it === "OUT" ? scratch.path("never-run") : it
  );
  const { code, stdout, stderr } = await runCommand(Deno.execPath(), args, {
    cwd: REPO,
    env: { DENORT_BIN: Deno.execPath() },
  });
  equal(code, 0, stderr);
  const listed = pathsIn(stdout + stderr);
  const hasFile = (file) =>
    listed.some((path) =>
      path === file || path.endsWith("/*") && file.startsWith(path.slice(0, -1))
    );
  const hasPackage = (name) =>
    listed.some((path) =>
      path.includes("node_modules") && path.includes(`/${name}/`) && path.endsWith("/*")
    );

  const needed = new Set(["main.ts"]);
  for (const file of needed) {
    // A module that only gives types is no part of the program.
    const text = Deno.readTextFileSync(REPO + file).replace(/import type [^;]*;|@typedef.*/g, "");
    for (const next of imports.get(file).files) {
      if (text.includes(`/${next.split("/").at(-1)}"`)) needed.add(next);
    }
  }
  ok(
    needed.has("src/generator/workers/worker.ts") && needed.has("src/live/client.js") &&
      needed.has("src/formats/js/minify.ts"),
  );
  deepEqual(
    [...needed, ...filesBelow(`${REPO}starter`).map((name) => `starter/${name}`)].filter((file) =>
      !hasFile(file)
    ),
    [],
  );
  const used = new Set([...imports.values()].flatMap(({ packages }) => packages));
  ok(used.has("prismjs") && used.has("xxhash-wasm") && !used.has("playwright-core"));
  deepEqual(
    Object.keys(config.imports).filter(hasPackage),
    Object.keys(config.imports).filter((name) => used.has(name)),
  );
});

test("any first run downloads all that tino uses, and no test package", async () => {
  const used = new Set([...importsOfSource().values()].flatMap(({ packages }) => packages));
  const wanted = Object.keys(config.imports).filter((name) => used.has(name));
  ok(wanted.includes("marked") && !wanted.includes("playwright-core"));
  for (const args of [TINO, [...TINO, "--version"], ["cache", `${REPO}main.ts`]]) {
    using project = site();
    const env = { DENO_DIR: project.path("../deno") };
    const { code, stderr } = await runCommand(Deno.execPath(), args, { cwd: project.root, env });
    equal(code, 0, stderr);
    // Deno warns of a package with an install script, unless deno.json denies that script.
    ok(!stderr.includes("Warning"), stderr);
    const fetched = filesBelow(env.DENO_DIR, "npm/");
    const isFetched = (name) => fetched.some((path) => path.includes(`/${name}/`));
    deepEqual(Object.keys(config.imports).filter(isFetched), wanted, args.join(" "));
  }
}, REGISTRY);
