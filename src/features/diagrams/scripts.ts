// Whether one of the site's own scripts loads Mermaid. No script is run, so one that has the word
// in it, or that names a script which has, is taken to.
import { getOrInsert } from "../../base/collections.ts";
import { belowBase, isLocal, resolvePath } from "../../base/urls.ts";
import { readBytes } from "../../loader/read.ts";
import type { CopiedFile, Site } from "../../loader/site.ts";

/** Matches a text that speaks of Mermaid. */
export const MERMAID = /mermaid/i;

const SCRIPT_FILE = /\.m?js$/i;
const QUOTED_SCRIPT = /["'`]([^"'`\s?#]{1,300}\.m?js)(?=["'`?#])/gi;

/** The scripts of a site, each read when it is first asked about. */
export class MermaidScripts {
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly site: Site) {}

  /** The path from the site's root for a URL in the file `from`, unless it is another site's. */
  pathOf(url: string, from: string): string | undefined {
    const { origin, base } = this.site.address;
    const local = origin && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
    if (!isLocal(local)) return undefined;
    const rest = belowBase(local, base);
    return resolvePath(rest === undefined ? local : `/${rest}`, from);
  }

  /** The paths of the site's scripts that some code in the file `from` names. */
  pathsIn(code: string, from: string): string[] {
    return [...code.matchAll(QUOTED_SCRIPT)].flatMap(([, url]) => this.pathOf(url, from) ?? []);
  }

  /** Whether the script at a path from the site's root loads Mermaid, itself or through others. */
  loadsMermaid(path: string): boolean {
    return getOrInsert(this.answers, path, () => {
      // A set visits what is added while it is walked.
      const files = new Set(this.filesAt(path));
      for (const file of files) {
        const code = new TextDecoder().decode(readBytes(this.site.root, file.path));
        if (MERMAID.test(code)) return true;
        for (const named of this.pathsIn(code, file.output)) {
          for (const other of this.filesAt(named)) files.add(other);
        }
      }
      return false;
    });
  }

  /** The script at a path. A busted name has more between the stem and the extension. */
  private filesAt(path: string): CopiedFile[] {
    const { staticFiles, files, heldFiles } = this.site;
    const stemOf = ({ output }: CopiedFile): string => output.replace(SCRIPT_FILE, "");
    return [...staticFiles, ...files, ...heldFiles]
      .filter((file) => SCRIPT_FILE.test(file.output) && path.startsWith(stemOf(file)))
      .filter((file) => !path.includes("/", stemOf(file).length))
      .sort((a, b) => stemOf(b).length - stemOf(a).length).slice(0, 1);
  }
}
