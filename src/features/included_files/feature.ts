import { once } from "../../base/collections.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import type { BodyPlacement } from "../../expander/scope.ts";
import { NotReady } from "../../links/render_log.ts";
import type { Feature } from "../../planner/feature.ts";
import type { ShownFile } from "./block.ts";
import { FileFinder } from "./find.ts";

const loadBlock = once((): Promise<typeof import("./block.ts")> =>
  import(import.meta.resolve("./block.ts"))
);

function report(fence: string, { failure, warnings }: ShownFile, placement: BodyPlacement): void {
  const { post, context: { postLinks, log } } = placement;
  const said = [...warnings];
  if (failure && log.links) {
    const origin = { file: post.document.source, written: failure.name };
    log.links.push({ url: "", role: "link", origin, problem: failure.reason });
  } else if (failure) {
    const { name, reason, hint } = failure;
    said.push(warning(`cannot show ${quote(name)}: ${reason}`, { hint, fold: reason }));
  }
  for (const it of said) {
    log.warnings.push(it.file ? it : { ...it, ...postLinks.locate(fence, post) });
  }
}

/** An empty fence with `file=` shows a file of the project. */
export const includedFiles: Feature = {
  // Only rendering tells whether a post has such a fence, and until one does this costs nothing.
  isOn: () => true,
  start(inputs) {
    const finder = new FileFinder(inputs);
    const made = new Map<string, ShownFile>();
    return {
      lookups: {
        "included-file"(subject) {
          const [source, name] = subject.split("\0");
          return finder.find(name, source);
        },
      },
      fillHole(hole, placement) {
        if (!("fence" in hole)) return undefined;
        const { post: { document: { source } }, context: { log }, isOwnBody } = placement;
        const key = `${source}\0${hole.fence}`;
        const shown = made.get(key);
        if (!shown) {
          const show = async (): Promise<void> => {
            const find = (name: string) => finder.find(name, source);
            made.set(key, await (await loadBlock()).showFile(hole.fence, find, inputs.site));
          };
          throw new NotReady(show());
        }
        log.lookups.add(`included-file ${source}\0${shown.name}`);
        if (shown.path) log.sources.add(shown.path);
        if (isOwnBody) report(hole.fence, shown, placement);
        return shown.html;
      },
    };
  },
};
