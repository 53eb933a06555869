import type { Feature } from "../../planner/feature.ts";

/** `![[note]]` shows the text of another note. */
export const embeds: Feature = {
  isOn: ({ site }) => site.settings.markdown.includes("embeds"),
  async start() {
    const { EmbedFiller } = await import("./fill.ts");
    const filler = new EmbedFiller();
    return {
      fillHole: (hole, placement) => "embed" in hole ? filler.html(hole, placement) : undefined,
    };
  },
};
