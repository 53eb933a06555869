import type { Feature } from "../../planner/feature.ts";

const loadPage = (): Promise<typeof import("./page.ts")> =>
  import(import.meta.resolve("./page.ts"));
const loadFiles = (): Promise<typeof import("./files.ts")> =>
  import(import.meta.resolve("./files.ts"));

/** What a page that shows maths requests. */
const REQUEST = "maths";

/** The styles and fonts for formulas. The formulas themselves are part of the Markdown. */
export const maths: Feature = {
  isOn: ({ site }) => site.settings.markdown.some((extra) => extra === "math" || extra === "tex"),
  start: ({ site, site: { settings } }) => ({
    immutableDirectories: [`${settings["assets-dir"]}/maths`],
    async finishPage(html, _page, log) {
      if (!settings.markdown.includes("math") || !html.includes("<math")) return html;
      const linked = await (await loadPage()).linkMathsStyles(html, site);
      if (linked !== undefined) log.requests.add(REQUEST);
      return linked ?? html;
    },
    async derive(requests) {
      if (!requests.has(REQUEST)) return { files: [] };
      return { files: await (await loadFiles()).mathsFiles(settings) };
    },
  }),
};
