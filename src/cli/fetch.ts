import { fetchPictures } from "../importer/fetch/pictures.ts";
import type { Invocation } from "./flags.ts";

/** Downloads the pictures that an imported project still takes from its old host. */
export async function run({ options }: Invocation): Promise<number> {
  await fetchPictures(options.root, { fetch: true });
  return 0;
}
