// `<== image(width=600 height=315)` and `<img <== image(width=600 attributes)>`.
import { attributesText } from "../formats/html/attributes.ts";
import { html, isList, isMarked, textOf, url, type Value } from "./item.ts";
import { hostPage, type Scope, type WantedSize } from "./scope.ts";

/** The URL of an image. A path is looked for as a post's images are, whatever its key is called. */
function imageUrl(value: Value, scope: Scope): string | undefined {
  const text = textOf(value);
  if (isMarked(value, "url")) return text;
  const { postLinks, log } = scope.context;
  return postLinks.imageValue(text, scope.post, hostPage(scope).path, log, !scope.inItem);
}

/** An image value in the size that a template wants: its URL, or the attributes of an `<img>`. */
export function inSize(given: Value, wanted: WantedSize, scope: Scope): Value {
  // `images: [a.jpg, b.jpg]` is a common way to give a cover, which is then the first.
  const value = isList(given) ? given[0] : given;
  const { context } = scope;
  const found = imageUrl(value, scope);
  const sized = found ? context.sizedImage?.(found, wanted, hostPage(scope), context) : undefined;
  const src = sized?.src ?? found;
  if (!wanted.asAttributes) return src ? url(src) : value;
  // Of an image whose shape is not known, one side can be fixed without squashing it.
  const side = wanted.width ? { width: wanted.width } : { height: wanted.height };
  return html(attributesText(sized ?? { src: src ?? textOf(value), ...side }).trimStart());
}
