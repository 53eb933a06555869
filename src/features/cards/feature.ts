import type { Feature } from "../../planner/feature.ts";
import { cacheFolder } from "../../state/cache_folder.ts";

const loadHooks = (): Promise<typeof import("./hooks.ts")> =>
  import(import.meta.resolve("./hooks.ts"));

const CACHE_FOLDER = "cards";

/** Draws a picture of a post's title, for other sites to show with a link to the post. */
export const cards: Feature = {
  values: { post: { "card-url": () => undefined } },
  // The cards of a site that has turned them off must still be cleared out of the cache.
  isOn: ({ site }) => site.settings.cards || cacheFolder(site.root, CACHE_FOLDER).names().size > 0,
  async start(inputs) {
    const { cardHooks } = await loadHooks();
    return cardHooks(inputs, cacheFolder(inputs.site.root, CACHE_FOLDER));
  },
};
