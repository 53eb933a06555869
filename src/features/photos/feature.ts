import { HTML } from "../../base/paths.ts";
import type { CopiedFile, Site } from "../../loader/site.ts";
import type { Feature } from "../../planner/feature.ts";
import { cacheFolder } from "../../state/cache_folder.ts";

const PHOTO = /\.(?:jpe?g|jpe|jfif|a?png|webp|avif|hei[cf]|tiff?)$/i;
/** These hold no location and are never resized. They only have dimensions to give. */
const DRAWING = /\.(?:gif|svg)$/i;
const ASKS_FOR_SIZE = /\([\w\s,=]*\b(?:(?:width|height)\s*=\s*\d|attributes\b)/i;
const CACHE_FOLDER = "images";

const resizesAll = ({ settings }: Site): boolean => settings["image-widths"].length > 0;

/** Whether pages can have resized photos: the setting is on, or a template asks for a size. */
function mayHaveVariants(site: Site): boolean {
  if (resizesAll(site)) return true;
  const partials = [...site.partials].filter(([name]) => HTML.test(name)).map(([, read]) => read());
  return [...site.templates, ...partials].some(({ text }) => ASKS_FOR_SIZE.test(text));
}

/** The images among a site's files. A draft's count, since a published page may show one. */
function imagesOf(site: Site): CopiedFile[] {
  return [...site.heldFiles, ...site.staticFiles, ...site.files]
    .filter(({ path }) => PHOTO.test(path) || resizesAll(site) && DRAWING.test(path));
}

/** Resizes photos, and takes the location out of them. */
export const photos: Feature = {
  // The variants of photos that are gone must still be cleared out of the cache.
  isOn: ({ site }) =>
    mayHaveVariants(site) || imagesOf(site).length > 0 ||
    cacheFolder(site.root, CACHE_FOLDER).names().size > 0,
  async start(inputs) {
    const { site } = inputs;
    const { photoHooks } = await import("./hooks.ts");
    const hooks = await photoHooks(imagesOf(site), cacheFolder(site.root, CACHE_FOLDER), inputs);
    return mayHaveVariants(site) ? hooks : { ...hooks, immutableDirectories: [] };
  },
};
