// The work on a CSS or JS file that needs a parser. It is loaded only when a file has changed.
import {
  type Diagnostic,
  Failure,
  locationAt,
  type Source,
  warning,
} from "../../base/diagnostics.ts";
import { hash } from "../../base/hash.ts";
import { type Reference, rewriteReferences } from "../../formats/html/reference.ts";
import { expandPathTag } from "../../links/path_tag.ts";
import { decode, type Decoded } from "../../loader/decode.ts";
import { readBytes, readText } from "../../loader/read.ts";
import type { SiteView } from "../../loader/views.ts";
import type { RenderContext } from "../../expander/scope.ts";
import type { Asset, AssetFacts, AssetSource } from "./asset.ts";
import { cssReferences, minifyCss, spacedSelectors } from "../../formats/css.ts";
import { jsReferences } from "../../formats/js/imports.ts";

const loadJsMinifier = (): Promise<typeof import("../../formats/js/minify.ts")> =>
  import(import.meta.resolve("../../formats/js/minify.ts"));

const isCss = (path: string): boolean => /\.css$/i.test(path);

function referencesIn(code: string, path: string, site: SiteView): Reference[] {
  const pathTag = site.settings["path-tag"];
  return isCss(path)
    ? cssReferences(code)
    : jsReferences(code, (start) => code.startsWith(pathTag, start));
}

const [CR, LF] = [0x0d, 0x0a];

/** The hash of a text's bytes with each CRLF as LF. Nothing if it has no CR, or is UTF-16. */
function hashWithLf(bytes: Uint8Array): string | undefined {
  if (!bytes.includes(CR) || bytes.includes(0)) return undefined;
  return hash(bytes.filter((byte, at) => byte !== CR || bytes[at + 1] !== LF));
}

/** Reads what the plan must know of an asset. */
export function readFacts({ file, hash, compiled }: AssetSource, site: SiteView): AssetFacts {
  const { path, output } = file;
  const bytes = compiled
    ? new TextEncoder().encode(compiled.text)
    : readBytes(site.root, path, hash);
  let source: Decoded;
  try {
    source = decode(path, bytes);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    const problem = warning("passed through as it is, because it is not text", { file: path });
    return { urls: [], spacedSelectors: [], isText: false, warnings: [problem] };
  }
  const { text, warnings } = source;
  return {
    urls: referencesIn(text, output, site).map(({ start, end }) => text.slice(start, end)),
    spacedSelectors: isCss(output) ? spacedSelectors(text) : [],
    isText: true,
    hashWithLf: hashWithLf(bytes),
    warnings,
  };
}

/** An asset's text. It will be written as UTF-8, so its `@charset` must say so. */
function textOf({ file, hash, compiled }: Asset, site: SiteView): Source {
  if (compiled) return { path: file.output, text: compiled.text };
  const source = readText(site.root, file.path, hash);
  const text = source.text.replace(/^@charset "(?!utf-8)[^"]*"/i, '@charset "utf-8"');
  return { ...source, text };
}

async function minified(source: Source): Promise<{ code: string; warning?: Diagnostic }> {
  const result = isCss(source.path)
    ? minifyCss(source.text)
    : await (await loadJsMinifier()).minifyJs(source.text);
  if ("code" in result) return result;
  const message = `passed through without minifying: ${result.problem}`;
  return { code: source.text, warning: warning(message, locationAt(source, result.at)) };
}

/** An asset under its plain name: only its path tags change. */
export function plainText(asset: Asset, { site }: RenderContext): string {
  const { text } = textOf(asset, site);
  return rewriteReferences(
    text,
    referencesIn(text, asset.file.output, site),
    (url, { role }) => expandPathTag(url, asset.file.output, role, site.settings),
  );
}

/** The source in which a URL of an asset was written. */
function fileWith(url: string, { file, compiled }: Asset, site: SiteView): string {
  return compiled?.sources.find((path) => readText(site.root, path).text.includes(url)) ??
    file.path;
}

/** An asset under its busted name: minified, and pointing at busted names. */
export async function bustedText(asset: Asset, context: RenderContext): Promise<string> {
  const { site, rewriter, log } = context;
  const { path, output } = asset.file;
  const source = textOf(asset, site);
  const { code, warning } = site.settings.minify && !/\.min\.\w+$/i.test(output)
    ? await context.keepMinified(asset.minifiedCacheKey, () => minified(source))
    : { code: source.text, warning: undefined };
  if (warning) log.warnings.push({ ...warning, file: path });
  return rewriteReferences(code, referencesIn(code, output, site), (written, { role }) => {
    const url = rewriter.inFile(
      expandPathTag(written, output, role, site.settings),
      output,
      role,
      log,
    );
    log.links?.push({ url, role, origin: { file: fileWith(written, asset, site), written } });
    return url;
  });
}
