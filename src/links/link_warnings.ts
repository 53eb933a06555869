import {
  type Diagnostic,
  quote,
  type Source,
  type SourceLocation,
  warning,
} from "../base/diagnostics.ts";
import { decodeLeniently } from "../base/urls.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { playerOfUrl } from "../formats/markdown/players.ts";
import type { Site } from "../loader/site.ts";
import { locateUrl, readAgain } from "./locate.ts";

/** Matches `file:///a.png`, `C:\a.png` and `\\server\a.png`, also with encoded backslashes. */
export const ON_OWN_COMPUTER = /^(?:file:|[a-z]:(?:[\\/]|%5c)|(?:\\|%5c){2})/i;

/** Makes the warnings about a URL, each at the place in a file where the URL is written. */
export class LinkWarnings {
  /** Warnings come a post at a time, and one post may have thousands. */
  private lastRead?: Source;

  constructor(private readonly site: Site) {}

  /** For a URL that matches `ON_OWN_COMPUTER`. */
  localFile(written: string, file: string): Diagnostic {
    const path = decodeLeniently(unescapeAttribute(written));
    return warning(`${quote(path)} is on your own computer, where no reader can get it`, {
      ...this.locate(written, file),
      hint: "copy the file to beside the post, and write just its name",
      fold: "local file",
    });
  }

  /** For a sound or a film under the key `image`. */
  notAnImage(written: string, file: string): Diagnostic {
    return warning(`${quote(written)} is no picture, so it cannot be a cover or a preview`, {
      ...this.locate(written, file),
      hint: "name a picture here, and put this in the text as ![](…) to get a player",
      fold: "player as image",
    });
  }

  /** For an image, a sound or a film, or else a post, that is not there. */
  missing(written: string, file: string, isImage: boolean): Diagnostic {
    const { "images-dir": images, "assets-dir": assets } = this.site.settings;
    const what = isImage ? playerOfUrl(written) ?? "image" : "published post";
    const hint = isImage
      ? `put it beside the post, in content/${images}/ or in static/${assets}/`
      : "check the path, and that the post is no draft";
    return warning(`cannot find the ${what} ${quote(unescapeAttribute(written))}`, {
      ...this.locate(written, file),
      hint,
      fold: `missing ${what}`,
    });
  }

  /** The first place where a file has a URL, or failing that the same text. */
  locate(written: string, file: string): SourceLocation {
    if (this.lastRead?.path !== file) this.lastRead = readAgain(this.site, file);
    return locateUrl(this.lastRead, written)[0];
  }
}
