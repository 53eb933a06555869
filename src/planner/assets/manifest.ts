import { rewriteReferences } from "../../formats/html/reference.ts";
import { readText } from "../../loader/read.ts";
import type { Site } from "../../loader/site.ts";
import type { Output } from "../output.ts";

const MANIFEST = /(?:\.webmanifest|(?:^|[/.-])manifest\.json)$/i;

/** A copied file's output. Under a base path, a web app manifest's URLs get the base. */
export function withManifestUrls(copy: Output, site: Site): Output {
  const { base, publicBase } = site.address;
  if (base === "/" || !MANIFEST.test(copy.path)) return copy;
  const make: Output["make"] = async ({ rewriter, log }) => {
    const { manifestReferences } = await import("../../formats/manifest.ts");
    const { text } = readText(site.root, copy.sources()[0], copy.copyHash);
    return rewriteReferences(text, manifestReferences(text), (written, { role }) => {
      const url = written.replaceAll("\\/", "/");
      const based = rewriter.inFile(url, copy.path, role, log);
      return based === url ? written : based;
    });
  };
  return { ...copy, cacheKey: `${copy.cacheKey} ${base} ${publicBase}`, make };
}
