// `--publish`: check the site, build it, and push it as one commit.
import { type Diagnostic, error, fail, Failure, type OnProgress } from "../base/diagnostics.ts";
import { type BuildOptions, metaTagExample } from "../base/settings.ts";
import { counted } from "../base/text.ts";
import { publicUrlOf } from "../base/urls.ts";
import { checkLinks } from "../check/check.ts";
import { Generator } from "../generator/generator.ts";
import { loadAndPlan } from "../generator/load_and_plan.ts";
import { findProject } from "../loader/load.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import { lockProject } from "../state/state_files.ts";
import { Branch, type Difference, openRepository } from "./branch.ts";

/** How to publish. */
export interface PublishRequest {
  readonly options: BuildOptions;
  readonly allowDeadLinks: boolean;
  /** Asks whether to replace the files of a branch that tino did not make. */
  readonly mayReplace: (branch: Branch) => boolean;
  readonly onWait?: () => void;
  readonly onProgress?: OnProgress;
}

/** What was published. */
export interface Published extends Difference {
  /** The branch as it was before. */
  readonly branch: Branch;
  /** The site's address, if it has one. */
  readonly url?: string;
  readonly warnings: readonly Diagnostic[];
}

function refuseExampleAddress({ address, settings }: Site): void {
  if (URL.parse(address.origin)?.hostname !== "example.com") return;
  fail("the site's url is still the example's, so its feed and sitemap would lead there", {
    file: PROJECT_FILE,
    hint: `give its own, as in ${metaTagExample(settings, "url", "https://name.github.io/blog/")}`,
  });
}

/** Publishes a project on a branch of its git remote. */
export async function publish(request: PublishRequest): Promise<Published> {
  const { options, onProgress } = request;
  const root = findProject(options.root);
  const git = await openRepository(root);
  const planned = await loadAndPlan(options);
  refuseExampleAddress(planned.site);
  const branch = await Branch.find(git, planned.site.settings);

  const { dead } = await checkLinks(planned, onProgress);
  if (dead.length > 0 && !request.allowDeadLinks) {
    const message = `published nothing, because of ${counted(dead.length, "dead link")}`;
    throw new Failure([...dead, error(message, { hint: "mend each, or add --allow-dead-links" })]);
  }
  if (await branch.isForeign() && !request.mayReplace(branch)) {
    fail(`published nothing, because tino did not make ${branch.name} of ${branch.remote}`, {
      hint: "add --yes to replace its files, which stay in its history, or set publish-branch",
    });
  }

  // The lock is held until git has the files, so that a live server cannot put drafts among them.
  let build, tree;
  {
    using lock = await lockProject(root, request.onWait);
    build = await new Generator(options, { lock }).build({ onProgress });
    tree = await branch.treeOf(build.directory.path, build.records.map(({ path }) => path));
  }
  const difference = await branch.compare(tree);
  if (Object.values(difference).some((count) => count > 0)) await branch.push(tree);
  const { address } = build.site;
  return {
    ...difference,
    branch,
    url: address.origin ? publicUrlOf(address, "") : undefined,
    warnings: [...build.warnings, ...dead.map((it) => ({ ...it, severity: "warning" as const }))],
  };
}
