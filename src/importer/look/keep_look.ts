// `--keep-look`: templates that give the old site's design, in place of the starter's.
import { counted } from "../../base/text.ts";
import type { PublishedSite } from "../built/published.ts";
import { findingsFrom, someOf } from "../findings.ts";
import type { Finding, OldSite } from "../old/site.ts";
import type { Project } from "../project/project.ts";
import { OldAssets } from "./assets/assets.ts";
import { Keys, textWithKeys } from "./keys.ts";
import { Known } from "./known.ts";
import { Samples, spread } from "./samples.ts";
import { Design } from "./templates.ts";
import { withTemplates } from "./write/files.ts";

const MOST_NAMED = 8;
const MOST_FOR_STYLES = 30;

function findingsOf({ models, leftOut, unmatched }: Design, { names }: Keys): Finding[] {
  const naming = (what: string, all: readonly string[]): string | false =>
    all.length > 0 && `${what}: ${someOf(all, MOST_NAMED)}.`;
  return findingsFrom(
    `The templates have the old design, as ${counted(models.size, "post")} showed it.`,
    naming(
      "The old pages showed more of a post than its front matter had. That is now there, as",
      names,
    ),
    naming(
      "These parts of the old pages varied in a way that tino cannot explain, and are left out",
      leftOut,
    ),
    naming("These pages had a design of their own, and now have the usual one", unmatched),
  );
}

/** The project with the old site's look. */
export async function keepLook(
  project: Project,
  site: OldSite,
  published: PublishedSite,
): Promise<Project> {
  const known = await Known.read(site, project, published);
  const assets = new OldAssets(published, site);
  const keys = new Keys(known);
  const design = new Design(known, new Samples(published, known, assets), keys);
  if (design.templates.size === 0) {
    const text = "The old look is not kept, because no published page shows a post's text in a " +
      "design of its own. The project has the starter's templates.";
    return { ...project, findings: [...project.findings, { text }] };
  }

  const files = withTemplates(design.templates, known);
  for (const post of known.postsAndPages) {
    const text = await textWithKeys(post);
    if (text !== post.text) files.set(post.path, text);
  }
  const models = spread([...design.models.values()], MOST_FOR_STYLES).map(({ url }) => {
    const { root, body } = published.read(url)!;
    assets.clean(root, url);
    return { page: root, body: body!.element };
  });
  const finished = await assets.finish(files, models);
  return {
    ...project,
    files: finished.files,
    // The theme's scripts have come along, and the findings name any that did not.
    notes: project.notes.filter((note) => !note.isMendedByLook),
    findings: [...project.findings, ...findingsOf(design, keys), ...finished.findings],
  };
}
