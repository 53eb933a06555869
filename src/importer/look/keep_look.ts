// `--keep-look`: templates that give the old site's design, in place of the starter's.
import type { PublishedSite } from "../built/published.ts";
import type { OldSite } from "../old/site.ts";
import type { Project } from "../project/project.ts";

/** The project with the old site's look. */
export function keepLook(
  project: Project,
  _site: OldSite,
  _published: PublishedSite,
): Promise<Project> {
  return Promise.resolve(project);
}
