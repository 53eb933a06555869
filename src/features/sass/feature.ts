import type { Feature } from "../../planner/feature.ts";

const loadSheets = (): Promise<typeof import("./sheets.ts")> =>
  import(import.meta.resolve("./sheets.ts"));

const SASS = /\.s[ac]ss$/i;

/** Compiles the Sass of `static/`. Without the setting, it only tells the author of that. */
export const sass: Feature = {
  isOn: ({ site }) => site.staticFiles.some(({ path }) => SASS.test(path)),
  async start(inputs) {
    const { site, report } = inputs;
    const files = site.staticFiles.filter(({ path }) => SASS.test(path));
    const { compileSheets, linkWarnings } = await loadSheets();
    report.push(...linkWarnings(files, site));
    if (!site.settings.sass) return {};
    const compiledAssets = await compileSheets(files, inputs);
    const imported = compiledAssets.flatMap(({ sources }) => sources).filter((it) => SASS.test(it));
    return {
      compiledAssets,
      unpublished: new Set([...files.map(({ path }) => path), ...imported]),
    };
  },
};
