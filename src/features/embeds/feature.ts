import type { Feature } from "../../planner/feature.ts";

const loadFill = (): Promise<typeof import("./fill.ts")> =>
  import(import.meta.resolve("./fill.ts"));

/** `![[note]]` shows the text of another note. */
export const embeds: Feature = {
  isOn: ({ site }) => site.settings.markdown.includes("embeds"),
  async start() {
    const { EmbedFiller } = await loadFill();
    const filler = new EmbedFiller();
    return {
      fillHole: (hole, placement) => "embed" in hole ? filler.html(hole, placement) : undefined,
    };
  },
};
