// `each files` and `each images`: the files that lie with a post in a folder of its own.
import { compareText, getOrInsert } from "../base/collections.ts";
import { ancestorsOf, caseFold, directoryOf, IMAGE, toNfc } from "../base/paths.ts";
import { urlOf } from "../base/urls.ts";
import type { CopiedFile, Post, Site } from "../loader/site.ts";
import { Items, url } from "./item.ts";

const filesBelow = new WeakMap<readonly CopiedFile[], Map<string, CopiedFile[]>>();

/** With its numbers padded, a name sorts as people expect on every machine: 2 before 10. */
function naturalKey(name: string): string {
  return caseFold(name).replace(/\.\w+$/, "\0$&").replace(
    /\d+/g,
    (digits) => digits.padStart(20, "0"),
  );
}

/** The published files of a post's bundle, in natural order. A post without a bundle has none. */
export function bundleFiles(post: Post, kind: "images" | "files", { files, address }: Site): Items {
  if (!post.isBundled) return new Items([]);
  const byDirectory = getOrInsert(filesBelow, files, () => {
    const all = new Map<string, CopiedFile[]>();
    for (const file of files) {
      for (const above of ancestorsOf(directoryOf(file.path))) {
        getOrInsert(all, above, () => []).push(file);
      }
    }
    return all;
  });
  const directory = directoryOf(post.document.source);
  const found = (byDirectory.get(directory) ?? [])
    .filter(({ path }) => kind === "files" || IMAGE.test(path))
    .map(({ path, output }) => ({ output, name: toNfc(path.slice(directory.length + 1)) }))
    .sort((a, b) => compareText(naturalKey(a.name), naturalKey(b.name)));
  return new Items(found.map(({ output, name }) => {
    const href = url(urlOf(address, output));
    return { values: { href, name, image: IMAGE.test(name) ? href : "", value: href } };
  }));
}
