import type { Feature } from "../planner/feature.ts";
import { backlinks } from "./backlinks/feature.ts";
import { cards } from "./cards/feature.ts";
import { diagrams } from "./diagrams/feature.ts";
import { embeds } from "./embeds/feature.ts";
import { feeds } from "./feeds/feature.ts";
import { heldFiles } from "./held_files/feature.ts";
import { includedFiles } from "./included_files/feature.ts";
import { maths } from "./maths/feature.ts";
import { photos } from "./photos/feature.ts";
import { sass } from "./sass/feature.ts";
import { search } from "./search/feature.ts";
import { sitemap } from "./sitemap/feature.ts";

/** Every feature. Their hooks are called in this order. */
export const FEATURES: readonly Feature[] = [
  feeds,
  sitemap,
  heldFiles,
  photos,
  search,
  maths,
  backlinks,
  embeds,
  includedFiles,
  diagrams,
  sass,
  cards,
];
