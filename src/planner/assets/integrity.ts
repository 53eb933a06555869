// A browser blocks a script or a style sheet whose bytes differ from the hash in its tag's
// `integrity` attribute. With busting off an asset has one name only, so it must stay as it is.
import { ASSET, HTML, nameOf } from "../../base/paths.ts";
import { decodeLeniently } from "../../base/urls.ts";
import type { Cache } from "../../loader/cache.ts";
import { readBytes, readText } from "../../loader/read.ts";
import type { Site } from "../../loader/site.ts";

const INTEGRITY = /\sintegrity\s*=|\bsha(?:256|384|512)-/i;

/** A file name's last word, which is all that can be told from the text around it. */
function lastWord(name: string): string {
  return name.slice(name.lastIndexOf(" ") + 1);
}

function assetNamesIn(text: string): string[] {
  const words = text.split(/[\s"'`/=<>?#,()[\]]+/).filter((word) => ASSET.test(word));
  return words.map((word) => lastWord(decodeLeniently(word).normalize()));
}

/** The assets named in a text's tags that have a hash. What comes before any tag counts as one. */
function namesBesideHashes(text: string): string[] {
  return text.split(/<(?=[a-z/])/i).filter((tag) => INTEGRITY.test(tag)).flatMap(assetNamesIn);
}

/** Gives a test of whether a template, a post or a copied page has a hash for an asset. */
export async function findAssetsWithIntegrity(
  site: Site,
  cache: Cache,
): Promise<(output: string) => boolean> {
  const partials = [...site.partials].filter(([name]) => HTML.test(name)).map(([, read]) => read());
  const names = new Set(
    [...site.templates, ...partials].flatMap(({ text }) => namesBesideHashes(text)),
  );

  async function addNames(hash: string, read: () => string): Promise<void> {
    const find = () => Promise.resolve(namesBesideHashes(read()));
    for (const name of await cache.derive(`integrity ${hash}`, find)) names.add(name);
  }
  for (const { document: { source, cache: { hash } } } of site.posts) {
    await addNames(hash, () => readText(site.root, source, hash).text);
  }
  for (const file of site.files.filter(({ path }) => HTML.test(path))) {
    // A copied page need not be text, and is no fault if it is not.
    const hash = cache.hashOf(file);
    await addNames(hash, () => new TextDecoder().decode(readBytes(site.root, file.path, hash)));
  }
  return (output) => names.has(lastWord(nameOf(output)));
}
