// Where the plan meets src/images/. A site with no image loads none of that.
import type { Diagnostic } from "../base/diagnostics.ts";
import { HTML } from "../base/paths.ts";
import { findMedia } from "../features/photos/formats.ts";
import type { VariantCache } from "../features/photos/list.ts";
import type { Replacement } from "../features/photos/originals.ts";
import type { Photos } from "../features/photos/photo.ts";
import type { Cache } from "../loader/cache.ts";
import type { Site } from "../loader/site.ts";

/** What the plan has of a site's images. */
export interface PhotoPlan {
  /** Absent if there is nothing to do for any image. */
  readonly photos?: Photos;
  /** To be called with the path of each copied file that is published. Most get no replacement. */
  readonly publish: (output: string, report: Diagnostic[]) => Replacement | undefined;
  /** Whether a path is that of a variant that a page may name. */
  readonly isVariant: (path: string) => boolean;
  /** The answers to the lookups of these kinds. */
  readonly answers: Record<"image" | "variant", (subject: string) => string>;
}

const ASKS_FOR_SIZE = /\([\w\s,=]*\b(?:(?:width|height)\s*=\s*\d|attributes\b)/i;

const NO_PHOTOS: PhotoPlan = {
  publish: () => undefined,
  isVariant: () => false,
  answers: { image: () => "", variant: () => "" },
};

/** Whether pages can have resized photos: the setting is on, or a template asks for a size. */
export function mayHaveVariants({ settings, templates, partials }: Site): boolean {
  if (settings["image-widths"].length > 0) return true;
  const calledFor = [...partials].filter(([name]) => HTML.test(name)).map(([, read]) => read());
  return [...templates, ...calledFor].some(({ text }) => ASKS_FOR_SIZE.test(text));
}

/** Plans the images among a site's files. A draft's count, since a published page may show one. */
export async function planPhotos(
  site: Site,
  cache: Cache,
  variants: VariantCache,
): Promise<PhotoPlan> {
  const isOn = site.settings["image-widths"].length > 0;
  const files = await findMedia(site, cache);
  if (!isOn && files.length === 0 && variants.names.size === 0) return NO_PHOTOS;
  const [{ listPhotos }, { publishOriginal }, { isAvailable, isVariantPath }] = await Promise.all([
    import("../features/photos/list.ts"),
    import("../features/photos/originals.ts"),
    import("../features/photos/variants.ts"),
  ]);
  const photos = await listPhotos(site.root, files, cache, variants);
  return {
    photos,
    publish(output, report) {
      const photo = photos.byPath.get(output);
      return photo && publishOriginal(photo, site, report);
    },
    isVariant: (path) => isVariantPath(path, photos),
    answers: {
      image(path) {
        const photo = photos.byPath.get(path);
        return photo ? `${photo.source} ${photo.id} ${photo.isUndecodable}` : "";
      },
      variant: (name) => String(isAvailable(name, photos)),
    },
  };
}
