import type { Feature } from "../../planner/feature.ts";
import { MermaidScripts } from "./scripts.ts";

const loadPage = (): Promise<typeof import("./page.ts")> =>
  import(import.meta.resolve("./page.ts"));

/** Warns of a Mermaid diagram on a page that has no script to draw it. */
export const diagrams: Feature = {
  // Only a finished page tells whether it has a diagram.
  isOn: () => true,
  start({ site }) {
    const scripts = new MermaidScripts(site);
    return {
      lookups: { "mermaid-script": (path) => scripts.loadsMermaid(path) },
      finishPage(html, page, log) {
        if (!html.includes('<pre class="mermaid')) return html;
        return loadPage().then(({ warnIfUndrawn }) => {
          warnIfUndrawn(html, page, scripts, log);
          return html;
        });
      },
    };
  },
};
