// A photo's own file is published too, at the URL that it would have without resizing.
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import { metaTagExample } from "../../base/settings.ts";
import { readBytes } from "../../loader/read.ts";
import type { Site } from "../../loader/site.ts";
import type { Replacement } from "../../planner/feature.ts";
import { faultOf, MOST_BYTES, type Photo } from "./photo.ts";

function locationWarning(file: string, { settings }: Site): Diagnostic {
  const setting = metaTagExample(settings, "tino:image-widths", "480 960 1600");
  return warning("this photo is published with the GPS location where it was taken", {
    file,
    hint: `to publish photos without it, add ${setting} to static/index.html`,
  });
}

function videoWarning(file: string): Diagnostic {
  return warning("this video is published with the GPS location where it was taken", {
    file,
    hint: "tino does not change videos. Export it without its location, and use that copy",
  });
}

function unreadWarning(file: string): Diagnostic {
  const limit = `${MOST_BYTES / 1024 / 1024} MB`;
  return warning(`this image is over ${limit}, so it is published with any location that it has`, {
    file,
    hint: "scale it down in an editor",
  });
}

/**
 * Gives the replacement for a file whose location must be removed, or nothing if the file is to be
 * copied as it is. Warnings, such as for a location that stays, go to `report`.
 */
export function publishOriginal(
  photo: Photo,
  site: Site,
  report: Diagnostic[],
): Replacement | undefined {
  const { source, hash } = photo;
  // One in static/ may be there to be downloaded, so it is reported only if a page shows it.
  if (photo.format === "heic" && source.startsWith("content/")) report.push(faultOf(photo)!);
  if (photo.format === "video") {
    if (photo.hasLocation) report.push(videoWarning(source));
    return undefined;
  }
  const removesLocations = site.settings["image-widths"].length > 0;
  if (photo.isTooLong && removesLocations) report.push(unreadWarning(source));
  if (!photo.hasLocation) return undefined;
  if (!removesLocations) {
    report.push(locationWarning(source, site));
    return undefined;
  }
  return {
    cacheKey: `without location ${source} ${hash}`,
    async make() {
      const { withoutLocation } = await import("./location.ts");
      return withoutLocation(readBytes(site.root, source, hash), photo.format)!;
    },
  };
}
