// A photo's own file is published too, at the URL that it would have without resizing.
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { metaTagExample } from "../../base/settings.ts";
import { readBytes } from "../../loader/read.ts";
import type { Site } from "../../loader/site.ts";
import type { Replacement } from "../../planner/feature.ts";
import { faultOf, type Photo } from "./photo.ts";

function locationWarning(file: string, { settings }: Site): Diagnostic {
  const setting = metaTagExample(settings, "tino:image-widths", "480 960 1600");
  return warning("this photo is published with the GPS location where it was taken", {
    file,
    hint: `to publish photos without it, add ${setting} to static/index.html`,
  });
}

/**
 * Decides how a photo is published: without its location, or, if it gives nothing, as it is. What
 * the author should know of that goes to `report`.
 */
export function publishOriginal(
  photo: Photo,
  site: Site,
  report: Diagnostic[],
): Replacement | undefined {
  const { source, hash } = photo;
  // One in static/ may be there to be downloaded, so it is reported only if a page shows it.
  if (photo.format === "heic" && source.startsWith("content/")) report.push(faultOf(photo)!);
  if (!photo.hasLocation) return undefined;
  if (site.settings["image-widths"].length === 0) {
    report.push(locationWarning(source, site));
    return undefined;
  }
  return {
    cacheKey: `without location ${source} ${hash}`,
    async make() {
      const { withoutLocation } = await import("./location.ts");
      return withoutLocation(readBytes(site.root, source, hash))!;
    },
  };
}
