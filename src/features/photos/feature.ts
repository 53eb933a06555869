import type { Site } from "../../loader/site.ts";
import type { Feature } from "../../planner/feature.ts";
import { cacheFolder } from "../../state/cache_folder.ts";
import { findMedia } from "./formats.ts";

const loadHooks = (): Promise<typeof import("./hooks.ts")> =>
  import(import.meta.resolve("./hooks.ts"));

const ASKS_FOR_SIZE = /\([\w\s,=]*\b(?:(?:width|height)\s*=\s*\d|attributes\b)/i;
const CACHE_FOLDER = "images";

/** Whether pages can have resized photos: the setting is on, or a template asks for a size. */
function mayHaveVariants({ settings, directiveText }: Site): boolean {
  return settings["image-widths"].length > 0 || ASKS_FOR_SIZE.test(directiveText);
}

/** Resizes photos, and takes the location out of them. */
export const photos: Feature = {
  // The variants of photos that are gone must still be cleared out of the cache.
  isOn: async ({ site, cache }) =>
    mayHaveVariants(site) || (await findMedia(site, cache)).length > 0 ||
    cacheFolder(site.root, CACHE_FOLDER).names().size > 0,
  async start(inputs) {
    const { site, cache } = inputs;
    const { photoHooks } = await loadHooks();
    const files = await findMedia(site, cache);
    const hooks = await photoHooks(files, cacheFolder(site.root, CACHE_FOLDER), inputs);
    return mayHaveVariants(site) ? hooks : { ...hooks, immutableDirectories: [] };
  },
};
