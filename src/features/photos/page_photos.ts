import { belowBase, decodeLeniently, isLocal, resolvePath, urlOf } from "../../base/urls.ts";
import type { RenderLog } from "../../links/render_log.ts";
import type { SiteView } from "../../loader/views.ts";
import { faultOf, type Photo, type Photos } from "./photo.ts";
import {
  isAvailable,
  LONGEST_SIDE,
  REQUEST,
  type Variant,
  variantName,
  VARIANTS_DIRECTORY,
} from "./variants.ts";

/**
 * The site's photos as one output sees them. It reads no file, and records all that it is asked.
 */
export class PagePhotos {
  constructor(
    private readonly photos: Photos,
    readonly site: SiteView,
    private readonly page: string,
    private readonly log: RenderLog,
  ) {}

  /** The photo at a URL of this output, if the site has one there. */
  find(url: string): Photo | undefined {
    if (!isLocal(url)) return undefined;
    const { base } = this.site.address;
    const fromHost = resolvePath(url, decodeLeniently(base.slice(1)) + this.page);
    const path = belowBase(`/${fromHost}`, base);
    if (path === undefined) return undefined;
    this.log.lookups.add(`image ${path}`);
    return this.photos.byPath.get(path);
  }

  /** Whether a photo has no fault. If it has one, the author is told. */
  check(photo: Photo): boolean {
    const fault = faultOf(photo);
    if (fault) this.log.warnings.push(fault);
    return !fault;
  }

  /** Asks for a variant, and gives its URL; nothing if the output must do without it. */
  request(photo: Photo, variant: Variant): string | undefined {
    if (Math.max(variant.width, variant.height) > LONGEST_SIDE) return undefined;
    const name = variantName(photo.id, variant);
    this.log.requests.add(REQUEST + name);
    this.log.lookups.add(`variant ${name}`);
    if (!isAvailable(name, this.photos)) return undefined;
    return urlOf(this.site.address, `${VARIANTS_DIRECTORY}/${name}`);
  }
}
