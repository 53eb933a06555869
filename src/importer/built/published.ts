// The old site's pages and files, as they were served.
import { fileOfUrl } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";

/** A published site. Its tree starts at the site's base. */
export class PublishedSite {
  constructor(readonly tree: Tree) {}

  /** The path of the file that was served for a decoded URL from the site's base. */
  fileAt(url: string): string | undefined {
    return this.tree.first(url.slice(1), fileOfUrl(url), fileOfUrl(`${url}/`));
  }
}
