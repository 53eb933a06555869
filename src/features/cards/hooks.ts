// Every post has the name of a card, but only the cards that some page names are drawn.
import { diagnosticsOf, type OnProgress } from "../../base/diagnostics.ts";
import { nextTurn } from "../../base/next_turn.ts";
import { nameOf } from "../../base/paths.ts";
import { urlOf } from "../../base/urls.ts";
import { url } from "../../expander/item.ts";
import type { FeatureHooks, FeatureInputs } from "../../planner/feature.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { BackgroundWork, cachedFile, mayPrune } from "../slow_files.ts";
import { type Card, cardsOf } from "./card.ts";
import { type Design, loadDesign } from "./design.ts";

/** The directory of the output that holds every card. */
const DIRECTORY = "share-cards";

/** Matches a card's URL in a page, also where it is escaped for a query or a script. */
const CARD_URL = /share-cards(?:\\?\/|%2F)(?<name>[\da-f]+\.(?:png|jpg))/g;

const background = new BackgroundWork();

const pathOf = ({ name }: Card): string => `${DIRECTORY}/${name}`;

async function draw(
  cards: readonly Card[],
  design: Design,
  folder: CacheFolder,
  onProgress?: OnProgress,
): Promise<void> {
  using painter = await design.painter();
  for (const [index, { name, wording }] of cards.entries()) {
    folder.write(name, await painter.draw(wording));
    onProgress?.("Drawing cards", index + 1, cards.length);
    // Drawing never waits, so without this live mode could neither serve nor build meanwhile.
    await nextTurn();
  }
}

function hooksFor(design: Design, inputs: FeatureInputs, folder: CacheFolder): FeatureHooks {
  const cards = inputs.site.editions.flatMap((edition) => cardsOf(edition, design));
  const byName = new Map(cards.map((card) => [card.name, card]));
  const byPost = new Map(cards.map((card) => [card.sources[0], card]));
  return {
    immutableDirectories: [DIRECTORY],
    values: {
      post: {
        "card-url": ({ document }, { address }) => {
          const card = byPost.get(document.source);
          return card && url(urlOf(address, pathOf(card)));
        },
      },
    },
    lookups: { card: (name) => byName.get(name)?.warnings },
    sourcesOfDerived(path) {
      const card = byName.get(nameOf(path));
      return card && pathOf(card) === path ? card.sources : undefined;
    },
    finishPage(html, _page, log) {
      for (const { groups } of html.matchAll(CARD_URL)) {
        const card = byName.get(groups!.name);
        log.lookups.add(`card ${groups!.name}`);
        if (!card) continue;
        log.requests.add(`card ${card.name}`);
        log.warnings.push(...card.warnings);
      }
      return html;
    },
    async derive(requests, { isPublished, onProgress }) {
      const fileOf = (card: Card) =>
        cachedFile(pathOf(card), card.sources, folder, () => draw([card], design, folder));
      const wanted = cards.filter(({ name }) => requests.has(`card ${name}`));
      const cached = folder.names();
      const missing = new Set(
        wanted.filter((it) => !cached.has(it.name) && !isPublished(fileOf(it))),
      );
      if (mayPrune(inputs)) folder.keepOnly(new Set(wanted.map(({ name }) => name)));
      if (missing.size > 0 && inputs.onBackgroundWork) {
        background.start(inputs, () => draw([...missing], design, folder));
        return {
          files: wanted.filter((card) => !missing.has(card)).map(fileOf),
          isIncomplete: true,
        };
      }
      if (missing.size > 0) await draw([...missing], design, folder, onProgress);
      return { files: wanted.map(fileOf) };
    },
  };
}

/** The hooks for a site's share cards. `folder` is where the drawn ones are kept. */
export async function cardHooks(inputs: FeatureInputs, folder: CacheFolder): Promise<FeatureHooks> {
  if (!inputs.site.settings.cards) {
    return {
      derive() {
        if (mayPrune(inputs)) folder.keepOnly(new Set());
        return { files: [] };
      },
    };
  }
  try {
    return hooksFor(await loadDesign(inputs), inputs, folder);
  } catch (thrown) {
    inputs.report.push(...diagnosticsOf(thrown));
    return {};
  }
}
