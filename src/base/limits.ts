const MB = 1024 * 1024;

/** Sizes in bytes beyond which input is refused, so that a mistake cannot exhaust the machine. */
export const LIMITS = { source: 32 * MB, page: 64 * MB, frontMatter: MB } as const;

/**
 * How deep partials may nest, and how deep counts and loops may. The second limit is lower because
 * each of those levels takes a call on the stack.
 */
export const MAX_NESTING = { partials: 10_000, repeats: 500 } as const;

/**
 * How many items the loops of one page may go through in all. The limit on a page's size would not
 * stop nested loops that print nothing.
 */
export const MAX_LOOP_PASSES = 5_000_000;

/** The words for a limit that has been passed: `over the limit of 32 MB`. */
export function overLimit(limit: keyof typeof LIMITS): string {
  return `over the limit of ${LIMITS[limit] / MB} MB`;
}
