// An old site, written inline, and the project that importing it gives.
import { deepEqual, doesNotMatch, equal, match, ok } from "./assert.js";
import { readStarter } from "../../src/cli/init.ts";
import { formatDiagnostics } from "../../src/cli/report.ts";
import { importSite } from "../../src/importer/import_site.ts";
import { bareSite, filesBelow } from "./site.js";

/** The smallest file that is a picture. */
export const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';

/** Writes an old site beside an empty project. */
export function besideOldSite(files) {
  const project = bareSite();
  const beside = Object.entries(files).map(([path, text]) => [`../old/${path}`, text]);
  return project.write(Object.fromEntries(beside));
}

/** Imports and builds an old site. All its URLs must work, but for the number `lost`. */
export async function imported(files, { lost = 0 } = {}) {
  const project = besideOldSite(files);
  const { root, outside } = project;
  const request = {
    from: `${outside}/old`,
    to: root,
    root,
    starter: readStarter(),
    now: Date.now(),
  };
  const result = await importSite(request);
  const report = formatDiagnostics(result.diagnostics);
  equal(result.urls - result.working, lost, report);
  await project.build(["--set", "image-widths="]);
  const source = (path) => Deno.readTextFileSync(project.path(path));

  return Object.assign(project, {
    result,
    report,
    source,
    /** The body of a file of `content/`. */
    body: (path) => source(`content/${path}`).replace(/^(---|\+\+\+)\n[^]*?^\1\n/m, ""),
    /** Asserts that each output is the page with that title, and no redirect. */
    serves(titles) {
      for (const [output, title] of Object.entries(titles)) {
        ok(project.outputs().includes(output), `no ${output} among ${project.outputs()}`);
        match(project.read(output), new RegExp(`<h1>${RegExp.escape(title)}</h1>`));
        doesNotMatch(project.read(output), /http-equiv="refresh"/);
      }
    },
    /** Asserts that the word SECRET is in no output's name or bytes. */
    keepsSecrets() {
      const leaks = filesBelow(project.path("public"))
        .filter((output) => /secret/i.test(output + project.read(output)));
      deepEqual(leaks, []);
    },
  });
}
