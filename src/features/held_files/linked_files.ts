import { ASSET, HTML } from "../../base/paths.ts";
import { belowBase, isLocal, resolvePath, splitSuffix } from "../../base/urls.ts";
import { heldFileRequest } from "../../links/lookups.ts";
import type { Cache } from "../../loader/cache.ts";
import { readBytes } from "../../loader/read.ts";
import type { CopiedFile, Site } from "../../loader/site.ts";
import type { DerivedFile } from "../../planner/feature.ts";

async function findUrls(text: string, path: string): Promise<string[]> {
  const slice = ({ start, end }: { start: number; end: number }): string => text.slice(start, end);
  if (/\.css$/i.test(path)) {
    return (await import("../../formats/css.ts")).cssReferences(text).map(slice);
  }
  if (ASSET.test(path)) {
    return (await import("../../formats/js/imports.ts")).jsReferences(text, () => false).map(slice);
  }
  const { scanHtml } = await import("../../formats/html/scan.ts");
  const { tokenReferences } = await import("../../formats/html/references.ts");
  const { unescapeAttribute } = await import("../../formats/html/text.ts");
  return scanHtml(text).flatMap((token) => tokenReferences(text, token)).map(slice)
    .map(unescapeAttribute);
}

/** The paths that a copied file links to. It is not rendered, so it makes no requests. */
async function pathsLinkedBy(file: CopiedFile, site: Site, cache: Cache): Promise<string[]> {
  if (!HTML.test(file.path) && !ASSET.test(file.path)) return [];
  const hash = cache.hashOf(file);
  const urls = await cache.derive(
    `links ${file.path} ${hash}`,
    () => findUrls(new TextDecoder().decode(readBytes(site.root, file.path, hash)), file.path),
  );
  return urls.map((url) => splitSuffix(url)[0]).filter(isLocal).map((path) => {
    const rest = belowBase(path, site.address.publicBase);
    return resolvePath(rest === undefined ? path : `/${rest}`, file.output);
  });
}

/** Those files of held-back posts that a page has requested or a published file links to. */
export async function linkedHeldFiles(
  site: Site,
  cache: Cache,
  requests: ReadonlySet<string>,
): Promise<DerivedFile[]> {
  const held = new Map(site.heldFiles.map((file) => [file.output, file]));
  const linked = new Set(
    site.heldFiles.filter(({ output }) => requests.has(heldFileRequest(output))),
  );
  // A set visits what is added while it is walked, so links are followed to any depth.
  const published = new Set([...site.files, ...linked]);
  for (const file of published) {
    for (const path of await pathsLinkedBy(file, site, cache)) {
      const target = held.get(path);
      if (!target) continue;
      linked.add(target);
      published.add(target);
    }
  }
  return Array.from(linked, (file) => {
    const hash = cache.hashOf(file);
    const make = (): Uint8Array => readBytes(site.root, file.path, hash);
    return { path: file.output, sources: [file.path], cacheKey: `copy ${file.path} ${hash}`, make };
  });
}
