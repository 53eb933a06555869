import type { Feature } from "../../planner/feature.ts";

const loadLinkedFiles = (): Promise<typeof import("./linked_files.ts")> =>
  import(import.meta.resolve("./linked_files.ts"));

/** The files of held-back posts are published only where something published links to them. */
export const heldFiles: Feature = {
  isOn: ({ site }) => site.heldFiles.length > 0,
  start: ({ site, cache }) => ({
    sourcesOfDerived(path) {
      const file = site.heldFiles.find(({ output }) => output === path);
      return file && [file.path];
    },
    async derive(requests, { replaceCopy, report }) {
      const { linkedHeldFiles } = await loadLinkedFiles();
      const linked = await linkedHeldFiles(site, cache, requests);
      return { files: linked.map((file) => ({ ...file, ...replaceCopy(file.path, report) })) };
    },
  }),
};
