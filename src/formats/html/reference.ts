/**
 * What a URL is for, where that changes how it is treated:
 * - `link`: any URL that has no other role.
 * - `image`: in a post, it is looked for in the image directories.
 * - `import`: a JS import, which may not start with a bare name.
 * - `mapped`: an entry of an import map: like an import, but it may name a whole directory.
 * - `map-key`: a key of an import map. It changes as the imports of it do, and need name no file.
 * - `plain`: a file whose bytes an `integrity` attribute fixes, so the unminified copy is used.
 * - `endpoint`: a form's target or a `<base>`, which need not be a file.
 * - `absolute`: read by other sites, as `og:image` is, so it must name the site's origin.
 * - `optional`: perhaps no URL at all, as in `data-src`. It changes only if it names a site's file.
 */
export type Role =
  | "link"
  | "image"
  | "import"
  | "mapped"
  | "map-key"
  | "plain"
  | "endpoint"
  | "absolute"
  | "optional";

/** Whether a URL names a JS module, so that a relative one must start with `./` or `../`. */
export function isModule(role: Role): boolean {
  return role === "import" || role === "mapped" || role === "map-key";
}

/** Where a URL stands in HTML, CSS or JS. */
export interface Reference {
  readonly start: number;
  readonly end: number;
  readonly role: Role;
}

/**
 * Replaces each reference of a text with what `rewrite` gives. They must be in order.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const references = [{ start: 4, end: 10, role: "link" }] as const;
 * const css = rewriteReferences("url(/a.png)", references, (url) => "/notes" + url);
 * deepStrictEqual(css, "url(/notes/a.png)");
 * ```
 */
export function rewriteReferences(
  text: string,
  references: readonly Reference[],
  rewrite: (url: string, reference: Reference) => string,
): string {
  let result = "";
  let done = 0;
  for (const reference of references) {
    const url = text.slice(reference.start, reference.end);
    result += text.slice(done, reference.start) + rewrite(url, reference);
    done = reference.end;
  }
  return result + text.slice(done);
}

/** The same references in a text that starts `by` characters earlier. */
export function shifted(references: readonly Reference[], by: number): Reference[] {
  return references.map(({ start, end, role }) => ({ start: start + by, end: end + by, role }));
}
