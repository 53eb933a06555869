import { postHtml } from "../../expander/post_html.ts";
import type { RenderContext } from "../../expander/scope.ts";
import { withPhotoAttributes } from "./img_tags.ts";
import { PagePhotos } from "./page_photos.ts";
import type { Photos } from "./photo.ts";
import { sizedImage } from "./sized.ts";

/** The parts of a render context that differ on a site with photos. */
export function withPhotos(photos: Photos): Pick<RenderContext, "postHtml" | "sizedImage"> {
  return {
    postHtml(fragment, placement) {
      const { page, context: { site, log } } = placement;
      const onPage = new PagePhotos(photos, site, page.path, log);
      return withPhotoAttributes(postHtml(fragment, placement), onPage);
    },
    sizedImage(url, wanted, page, { site, log }) {
      return sizedImage(url, wanted, new PagePhotos(photos, site, page.path, log));
    },
  };
}
