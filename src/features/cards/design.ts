// Reads the settings that say how cards look. The painter is loaded to check them when they change.
import { memoise, once } from "../../base/collections.ts";
import { fail, locationAt, quote, reasonOf } from "../../base/diagnostics.ts";
import { hash } from "../../base/hash.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import { readBytes } from "../../loader/read.ts";
import type { SourceFile } from "../../loader/scan.ts";
import type { Site } from "../../loader/site.ts";
import type { FeatureInputs } from "../../planner/feature.ts";
import { ProjectFiles } from "../project_files.ts";
import type { Ranges } from "./fonts.ts";
import type { Painter } from "./painter.ts";

/** How all the cards of a site look. */
export interface Design {
  /** Changes whenever the look could. */
  readonly id: string;
  readonly extension: "png" | "jpg";
  /** The fonts and the picture. */
  readonly sources: readonly string[];
  /** Whether one of the fonts has a character with all its marks. */
  readonly canDraw: (cluster: string) => boolean;
  /** Gives a new painter, which the caller disposes of. */
  readonly painter: () => Promise<Painter>;
}

type CardSetting = "card-color" | "card-background" | "card-font";

/** Goes into each card's name. Raise it when the layout, Takumi or a built-in font changes. */
const DRAWING_VERSION = 1;

/** No colour ends like a file name, and none has a slash outside brackets. */
const PATH = /\.[a-z]\w*$|^[^(]*[/\\]/i;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

const fontReader = once(() => import("./fonts.ts"));

/** Stops with an error at the meta tag that has a setting, unless a flag has set it. */
function refuse(site: Site, setting: CardSetting, value: string, why: string, hint: string): never {
  const index = site.templates.find(({ path }) => path === PROJECT_FILE);
  const tag = index?.omitted.findLast((span) =>
    index.text.slice(...span).toLowerCase().includes(`tino:${setting}`)
  );
  const place = tag && !site.options.settings?.[setting] ? locationAt(index!, tag[0]) : {};
  return fail(`cannot use ${quote(value)} as ${setting}, because ${why}`, { ...place, hint });
}

/** The file that a setting names by its path in the project, or by its path in `static/`. */
function fileOf(
  written: string,
  setting: CardSetting,
  project: ProjectFiles,
  site: Site,
): SourceFile {
  const path = written.replace(/^\.?\//, "").replaceAll("\\", "/");
  const refusal = project.refusal(path);
  const file = refusal ? undefined : project.find(`static/${path}`) ?? project.find(path);
  const hint = "put the file in a folder of the project, and give its path from the project";
  return file ?? refuse(site, setting, written, refusal ?? "no folder has that file", hint);
}

function covers(ranges: Ranges, character: string): boolean {
  const point = character.codePointAt(0)!;
  return INVISIBLE.test(character) || ranges.some(([from, to]) => from <= point && point <= to);
}

/** The design of a site's cards. It fails if a setting is no good. */
export async function loadDesign(inputs: FeatureInputs): Promise<Design> {
  const { site, cache } = inputs;
  const { "card-color": color, "card-background": background, "card-font": fontList } =
    site.settings;
  const project = new ProjectFiles(inputs);
  const fonts = fontList.split(",").map((path) => path.trim()).filter((path) => path !== "")
    .map((path) => fileOf(path, "card-font", project, site));
  const picture = PATH.test(background)
    ? fileOf(background, "card-background", project, site)
    : undefined;
  const files = picture ? [...fonts, picture] : fonts;
  const hashes = files.map((file) => cache.hashOf(file));
  const id = hash(JSON.stringify([DRAWING_VERSION, color, picture ? "" : background, hashes]));
  const read = (file: SourceFile): Uint8Array =>
    readBytes(site.root, file.path, cache.hashOf(file));

  /** Gives a step of the painter's its file, and reports a failure as the fault of a setting. */
  async function withFile<T>(
    file: SourceFile,
    step: (bytes: Uint8Array) => T | Promise<T>,
  ): Promise<T> {
    const bytes = read(file);
    try {
      return await step(bytes);
    } catch (thrown) {
      const why = `it cannot be read (${reasonOf(thrown).replace(/^Error: /, "")})`;
      return file === picture
        ? refuse(site, "card-background", file.path, why, "give a JPEG, PNG, WebP or SVG file")
        : refuse(site, "card-font", file.path, why, "give a WOFF2, TTF or OTF file");
    }
  }

  async function painter(): Promise<Painter> {
    const { Painter } = await import("./painter.ts");
    const made = new Painter(color, picture ? "#ffffff" : background);
    for (
      const setting of picture
        ? ["card-color"] as const
        : ["card-color", "card-background"] as const
    ) {
      if (await made.isColor(site.settings[setting])) continue;
      const hint = "write it as in CSS, such as #1f2937, navy or rgb(31 41 55)";
      refuse(site, setting, site.settings[setting], "it is not a colour", hint);
    }
    const { builtInFonts, isEmojiFont } = await fontReader();
    const emojiFonts: SourceFile[] = [];
    for (const font of fonts) {
      if (await withFile(font, isEmojiFont)) emojiFonts.push(font);
      else await withFile(font, (bytes) => made.addFont(bytes));
    }
    for (const bytes of await builtInFonts()) await made.addFont(bytes);
    for (const font of emojiFonts) await withFile(font, (bytes) => made.addFont(bytes));
    if (picture) await withFile(picture, (bytes) => made.setPicture(bytes));
    return made;
  }

  const coverage = await cache.derive(`card design ${id}`, async () => {
    using _checked = await painter();
    const { builtInFonts, rangesOf } = await fontReader();
    const all = (await builtInFonts()).map(rangesOf);
    for (const font of fonts) all.push(await withFile(font, rangesOf));
    return all;
  });
  return {
    id,
    extension: picture ? "jpg" : "png",
    sources: files.map(({ path }) => path),
    canDraw: memoise((cluster: string) =>
      coverage.some((ranges) => [...cluster].every((character) => covers(ranges, character)))
    ),
    painter,
  };
}
