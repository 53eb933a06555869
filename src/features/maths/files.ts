// MathML needs a font that can stretch brackets, which few systems have, and rules that even out
// the browsers. Both come from the site itself. Their names change only when their content does.
import { once } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import type { Settings } from "../../base/settings.ts";
import { minifyCss } from "../../formats/css.ts";
import { classRules } from "../../formats/markdown/maths/styles.ts";
import type { DerivedFile } from "../../planner/feature.ts";

/** A file to publish. */
interface MathsFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

const NOTICE = "/*! Rules and script font from Temml, (c) Ron Kok, MIT License. " +
  "For STIX Two Math, see OFL.txt. */";

/** Padding keeps what a letter overhangs from being cut off where a formula scrolls. */
const LAYOUT = `
.maths-display { display: block; margin: .6em 0; padding: .2em .1em; overflow: auto hidden; }
.maths-display > math { display: block; display: block math; width: max-content; min-width: 100%; }
math > mrow { padding: 0; }
math.maths-long { max-width: 100%; margin: -.3em -.1em; padding: .3em .1em; overflow: auto hidden; }
.tml-tag { padding-left: 1em; }
mtd:has(> .tml-tag) { text-align: right; text-align: -webkit-right; }
`;

/**
 * This build of STIX lacks its own forms of primes and script letters. Temml's small font has them.
 */
function scriptFontRules({ name }: MathsFile): string {
  return `
@font-face { font-family: Temml; src: url(${name}); font-display: swap; }
math .mathscr { font-family: Temml, STIX2, math; }
@supports not (-moz-appearance: none) { mo.tml-prime { font-family: Temml, STIX2, math; } }
`;
}

function styleSheetOf(temmlCss: string, font: MathsFile, scriptFont: MathsFile): MathsFile {
  const temmlRules = temmlCss
    .replace(/src:[^;]*;/, `src: url(${font.name}); font-display: swap;`)
    // The numbers of equations are in the page, and this would undo the site's own counters.
    .replace(/body \{\s*counter-reset:[^}]*\}/, "");
  const css = temmlRules + scriptFontRules(scriptFont) + LAYOUT + classRules();
  const minified = minifyCss(css);
  const content = NOTICE + ("code" in minified ? minified.code : css);
  return { name: `maths_${hash(content)}.css`, content };
}

async function readFont(stem: string, url: string): Promise<MathsFile> {
  const content = await Deno.readFile(new URL(url));
  return { name: `${stem}_${hash(content)}.woff2`, content };
}

const contents = once(async () => {
  // These imports also fetch the packages on their first use, so the fonts can be read after them.
  const temmlCss = await import("temml/dist/Temml-STIX2.css", { with: { type: "text" } });
  const licence = await import("@fontsource/stix-two-math/LICENSE", { with: { type: "text" } });
  const font = await readFont(
    "stix-two-math",
    import.meta.resolve("@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2"),
  );
  const scriptFont = await readFont("temml", import.meta.resolve("temml/dist/Temml.woff2"));
  const styleSheet = styleSheetOf(temmlCss.default, font, scriptFont);
  return { styleSheet, font, scriptFont, licence: { name: "OFL.txt", content: licence.default } };
});

const pathOf = (name: string, settings: Settings): string =>
  `${settings["assets-dir"]}/maths/${name}`;

/** The output path of the style sheet for maths. */
export async function styleSheetPath(settings: Settings): Promise<string> {
  return pathOf((await contents()).styleSheet.name, settings);
}

/** The files of a site that shows maths: the style sheet, the fonts and a licence. */
export async function mathsFiles(settings: Settings): Promise<DerivedFile[]> {
  return Object.values(await contents()).map(({ name, content }) => (
    { path: pathOf(name, settings), sources: [], cacheKey: hash(content), make: () => content }
  ));
}
