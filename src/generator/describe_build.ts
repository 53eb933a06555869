import { resolve } from "node:path";
import { once } from "../base/collections.ts";
import { isGone } from "../base/disk.ts";
import { HTML } from "../base/paths.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { SavedLists } from "../state/write_site_json.ts";
import { JOURNAL, statePath } from "../state/state_files.ts";
import { requestedPath } from "../writer/output_directory.ts";
import { SET_ASIDE } from "../writer/set_aside.ts";
import { STAGING } from "../writer/staging.ts";
import type { Changes } from "../writer/update.ts";
import { digestSources, invocationOf, type LastBuild } from "./last_build.ts";
import type { PlannedSite } from "./load_and_plan.ts";
import { summarise } from "./summary.ts";

/** Gives the hash of the bytes that a build read from a file, which may have changed since. */
function hashesAsRead({ site, cache }: PlannedSite): (file: SourceFile) => string | undefined {
  const hashes = once(() => {
    const all = new Map<string, string>();
    for (const [path, [, hash]] of Object.entries(cache.data.hashes)) all.set(path, hash);
    for (const { document } of [...site.posts, ...site.held]) {
      all.set(document.source, document.cache.hash);
    }
    // A template's hash is that of its decoded text. If its bytes differ from that text, as they do
    // with CRLF, the next build sees a mismatch and loads the site, which is safe.
    for (const { path, hash } of site.templates) all.set(path, hash);
    for (const [name, read] of site.partials) {
      if (HTML.test(name)) all.set(read().path, read().hash);
    }
    return all;
  });
  return (file) => hashes().get(file.path);
}

/**
 * Describes a finished build, so that the next one can tell that it has nothing to do. It gives
 * nothing if a source was saved too recently to be sure of.
 */
export function describeBuild(
  planned: PlannedSite,
  changes: Changes,
  saved: SavedLists,
): LastBuild | undefined {
  const { site, directory } = planned;
  const { root } = site;
  const sources = digestSources(
    planned.sources,
    [...planned.sources.scanned.keys()],
    hashesAsRead(planned),
  );
  if (!sources) return undefined;
  const others = [...saved.outputs.keys()].filter((name) => name !== directory.name);
  // A file at the path of a held-back post gets a warning for as long as it is there.
  const heldPages = site.held.map((post) => `${directory.path}/${post.output}`);
  const moves = new Set(planned.moves);
  const warnings = changes.warnings.filter((it) => it.fold !== SET_ASIDE && !moves.has(it));
  return {
    invocation: invocationOf(root, site.options),
    period: { from: site.now, until: site.nextDue },
    sources,
    checksum: saved.layout.checksum,
    output: { name: directory.name, requested: requestedPath(site) },
    present: [
      ...heldPages.filter((path) => !isGone(path)),
      ...others.map((name) => resolve(root, name)),
    ],
    absent: [...heldPages.filter(isGone), statePath(root, JOURNAL), `${directory.path}/${STAGING}`],
    summary: summarise({ ...changes, written: [], removed: [], warnings, site, directory }),
  };
}
