// Where a hosted blog kept its pictures and other uploads, and where they go in the new site.
import { unescape } from "node:querystring";
import picomatch from "picomatch";
import { nameOf, portableName } from "../../base/paths.ts";
import { belowBase, decodeLeniently, hostOf } from "../../base/urls.ts";
import { encodeParameter } from "../../formats/html/escape.ts";
import { listAt, parse, textAt } from "../old/data.ts";
import { decoded, isWebUrl } from "../urls.ts";

/** The file of a project that tells `--fetch` where it may download from. */
export const OLD_HOST_FILE = "old-host.yaml";

/** Matches the names of pictures. */
export const PICTURE = /\.(?:a?png|avif|bmp|gif|heic|ico|jpe?g|jfif|svg|tiff?|webp)$/i;

/** Matches the names of uploads. None of them is a page, a script or a host's config. */
const UPLOAD = new RegExp(
  PICTURE.source + String.raw`|\.(?:mp[34]|m4[av]|aac|flac|og[agv]|opus|wav|wm[av]|mov|avi|mpe?g|` +
    String.raw`3gp|webm|vtt|pdf|epub|mobi|docx?|pp[st]x?|xlsx?|od[gpst]|key|rtf|txt|csv|gpx|psd|` +
    String.raw`zip|t?gz|bz2|7z|rar|tar)$`,
  "i",
);

/** Whether a path names a kind of file that is taken from the old host. */
export function isUpload(path: string): boolean {
  return UPLOAD.test(path);
}

/** Each service's way to name a smaller copy of a picture, and what gives the original. */
const SMALLER_COPIES: readonly (readonly [RegExp, string])[] = [
  [/^https?:\/\/i\d\.wp\.com\/(?=[\w-]+\.)/, "https://"],
  [/-\d{2,4}x\d{2,4}(?=\.\w{3,4}$)(?<=(?:\/uploads|\/files|\.files\.wordpress\.com)\/.*)/, ""],
  [/(?<=\/content\/images\/)size\/\w+\/(?:format\/\w+\/)?/, ""],
  [/(?<=\.medium\.com\/)(?:max\/\d+|fit\/\w\/\d+\/\d+|v2\/resize:[^/]+)\//, ""],
  [/\/[swh]\d+(?:-\w+)*\/(?=[^/]*$)(?<=\.(?:blogspot|googleusercontent|ggpht)\.com\/.*)/, "/s0/"],
  [/=[swh]\d+(?:-\w+)*$(?<=\.googleusercontent\.com\/.*)/, "=s0"],
];

/**
 * The address of the picture that a smaller copy was made from.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const copy = new URL("https://example.com/wp-content/uploads/cat-300x200.jpg?w=150");
 * deepStrictEqual(originalOf(copy).pathname, "/wp-content/uploads/cat.jpg");
 * ```
 */
export function originalOf(url: URL): URL {
  const wrapped = /\/image\/fetch\/[^/]*\/(https?%3A.*)/i.exec(url.pathname)?.[1];
  if (wrapped) return URL.parse(unescape(wrapped)) ?? url;
  const query = isUpload(url.pathname) ? "" : url.search;
  const original = SMALLER_COPIES.reduce(
    (address, [copy, replacement]) => address.replace(copy, replacement),
    url.origin + url.pathname,
  );
  return URL.parse(original + query) ?? url;
}

/** A name for a file that can have none of its old path. It needs no escapes in a link. */
export function plainName(url: URL): string {
  // Blogger escapes its names twice, and writes a plus for a space.
  const name = decoded(decodeLeniently(nameOf(url.pathname)));
  const plain = name.replace(/[^\p{L}\p{N}._]+/gu, "-").slice(-60).replace(/^[._-]+/, "");
  return portableName(plain || "file");
}

/** A path as it can stand in Markdown, HTML and front matter alike. Letters stay readable. */
export function linkTo(path: string): string {
  return path.replace(/[^\p{L}\p{N}\p{M}/._~-]/gu, encodeParameter);
}

/** A blog's own address, and the hosts from which its service served media. */
export class OldHost {
  /** If the export does not tell, it is a made-up one against which paths can be resolved. */
  readonly address: URL;
  readonly isKnown: boolean;
  private readonly isMediaHost: (host: string) => boolean;

  /** In `mediaHosts`, a `*` stands for any text. */
  constructor(address: string, private readonly mediaHosts: readonly string[]) {
    const withScheme = address.replace(/^(?!\w+:\/\/)(?=.)/, "https://");
    const parsed = URL.parse(withScheme.replace(/\/?$/, "/"));
    this.isKnown = isWebUrl(parsed);
    this.address = this.isKnown ? parsed! : new URL("https://unknown.invalid/");
    this.isMediaHost = picomatch([...mediaHosts], { nocase: true, nonegate: true });
  }

  /** Reads the text of `OLD_HOST_FILE`, and throws if it is not YAML. */
  static parse(text: string): OldHost {
    const data = parse(text, "yaml");
    return new OldHost(textAt(data, "address") ?? "", listAt(data, "media-hosts"));
  }

  /** The text of `OLD_HOST_FILE`. */
  toString(): string {
    return [
      '# "tino --fetch" downloads from these hosts, and from no other.',
      "# Delete this file once the blog has all its pictures.",
      `address: ${this.isKnown ? this.address.href : '""'}`,
      "media-hosts:",
      ...this.mediaHosts.map((host) => `  - "${host}"`),
      "",
    ].join("\n");
  }

  /** Whether an address is on the blog's own host. */
  isOwn(url: URL): boolean {
    return hostOf(url) === hostOf(this.address);
  }

  /** Whether an address is on the blog's own host or one of its service's. */
  serves(url: URL): boolean {
    return isWebUrl(url) && (this.isOwn(url) || this.isMediaHost(url.host));
  }

  /** The decoded path from the blog's base, with a slash at its start, of one of its addresses. */
  pathOf(url: URL): string | undefined {
    if (!this.isOwn(url)) return undefined;
    const below = belowBase(url.pathname, this.address.pathname) ??
      belowBase(`${url.pathname}/`, this.address.pathname);
    return below === undefined ? undefined : `/${decoded(below)}`;
  }

  /** The path in the new site at which an upload keeps its address, if it can. */
  keptPathOf(url: URL): string | undefined {
    // wordpress.com serves each upload both from a host of its own and below the blog's address.
    const path = url.host.endsWith(".files.wordpress.com")
      ? `/wp-content/uploads${decodeLeniently(url.pathname)}`
      : this.pathOf(url);
    return path === undefined ? undefined : storablePath(path);
  }
}

/** An upload's path without its first slash, unless a name in it is hidden or unfit for a disk. */
function storablePath(path: string): string | undefined {
  const names = path.split("/").filter(Boolean);
  const isFit = names.every((name) => !name.startsWith(".") && portableName(name) === name);
  return isFit && isUpload(path) ? names.join("/") : undefined;
}
