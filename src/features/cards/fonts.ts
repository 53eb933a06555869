// The fonts that come with tino, and what a font can draw. No font of the system is ever used, so
// a card has the same bytes on every machine.
import { create, type Font } from "fontkit";
import { once } from "../../base/collections.ts";

/** Runs of code points, each with its first and its last. */
export type Ranges = readonly (readonly [from: number, to: number])[];

/** The files of Noto Sans, in the order in which they are tried. */
export const builtInFonts: () => Promise<Uint8Array[]> = once(async () => {
  // These imports fetch the packages on their first use, so the fonts can be read after them.
  await import("@fontsource-variable/noto-sans/LICENSE", { with: { type: "text" } });
  await import("@fontsource/noto-sans-arabic/LICENSE", { with: { type: "text" } });
  await import("@fontsource/noto-sans-hebrew/LICENSE", { with: { type: "text" } });
  const urls = [
    import.meta.resolve("@fontsource-variable/noto-sans/files/noto-sans-latin-wght-normal.woff2"),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-vietnamese-wght-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-latin-ext-wght-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-cyrillic-wght-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-cyrillic-ext-wght-normal.woff2",
    ),
    import.meta.resolve("@fontsource-variable/noto-sans/files/noto-sans-greek-wght-normal.woff2"),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-greek-ext-wght-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource-variable/noto-sans/files/noto-sans-devanagari-wght-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource/noto-sans-arabic/files/noto-sans-arabic-arabic-700-normal.woff2",
    ),
    import.meta.resolve(
      "@fontsource/noto-sans-hebrew/files/noto-sans-hebrew-hebrew-700-normal.woff2",
    ),
  ];
  return await Promise.all(urls.map((url) => Deno.readFile(new URL(url))));
});

/** Throws if the bytes are not those of one font. */
function parse(bytes: Uint8Array): Font {
  const font = create(bytes);
  if (!("characterSet" in font)) throw new Error("it is a collection of fonts");
  return font;
}

/** Such a font has wide spaces and digits too, so it must be tried after all fonts for text. */
export function isEmojiFont(bytes: Uint8Array): boolean {
  const font = parse(bytes);
  const has = (character: string): boolean => font.hasGlyphForCodePoint(character.codePointAt(0)!);
  return has("😀") && !has("a");
}

/** The characters that a font has a glyph for. */
export function rangesOf(bytes: Uint8Array): Ranges {
  const font = parse(bytes);
  const ranges: [number, number][] = [];
  // A font may list a character and still give it the glyph that means "missing".
  for (const point of font.characterSet.filter((it) => font.hasGlyphForCodePoint(it))) {
    const last = ranges.at(-1);
    if (last?.[1] === point - 1) last[1] = point;
    else ranges.push([point, point]);
  }
  return ranges;
}
