// Finds the files that a setting or a style sheet names, which may be in any folder of the project.
// They come from the build's listings, so a later build notices when one changes, comes or goes.
import { resolve } from "node:path";
import { getOrInsert } from "../base/collections.ts";
import { targetOf } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { toNfc } from "../base/paths.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { FeatureInputs } from "../planner/feature.ts";

/** The folder that is listed for a path. In `node_modules/`, which is vast, it is one package. */
const LISTED_FOLDER = /^(?:node_modules\/(?:@[^/]+\/)?[^/@][^/]*|(?!node_modules\/)[^/]+)(?=\/)/;

/** The files of a project, by their paths from its root, with `/` between the names. */
export class ProjectFiles {
  private readonly byFolder = new Map<string, Map<string, SourceFile>>();

  constructor(private readonly inputs: Pick<FeatureInputs, "site" | "sources">) {}

  /** Why nothing may be read at a path, if that is so. It completes "cannot use it, because". */
  refusal(path: string): string | undefined {
    const { root, options, settings } = this.inputs.site;
    if (/^(?:\.\.(?:\/|$)|\/|[a-z]:)|\\/i.test(path)) return "it is outside the project";
    if (/(?:^|\/)\./.test(path)) return "it is hidden";
    const folder = LISTED_FOLDER.exec(path)?.[0];
    if (!folder) return undefined;
    const listed = resolve(root, folder);
    if (!isWithin(targetOf(listed) ?? root, root)) return "a symlink leads out of the project";
    // A build would change its own sources, and live mode would never come to rest.
    const holdsOutput = isWithin(resolve(root, options.out ?? settings.out), listed);
    return holdsOutput ? `the site is written to ${folder}/` : undefined;
  }

  /** The file at a path, if there is one that may be read. */
  find(path: string): SourceFile | undefined {
    const folder = LISTED_FOLDER.exec(path)?.[0];
    if (!folder) return undefined;
    return getOrInsert(this.byFolder, folder, () => {
      const files = this.refusal(`${folder}/`) ? [] : this.inputs.sources.list(folder).files;
      return new Map(files.map((file) => [toNfc(file.path), file]));
    }).get(toNfc(path));
  }
}
