// Draws cards with Takumi, which lays out boxes and text as a browser does, in WebAssembly.
import { type MeasuredNode, type Node, Renderer, type RenderOptions } from "@takumi-rs/wasm/node";
import { imageSize } from "image-size";
import { readFacts } from "../photos/facts.ts";

/** What a card says, in text that the fonts can draw. */
export interface Wording {
  readonly heading: string;
  readonly footer: string;
  /** A language's code, or empty. Some letters have another shape in another language. */
  readonly language: string;
  readonly direction: "ltr" | "rtl";
}

// A change to what is drawn must go with a new DRAWING_VERSION in design.ts.
const SIZE = { width: 1200, height: 630 };
const MARGIN = 80;
const TEXT_WIDTH = SIZE.width - 2 * MARGIN;
const HEADING_HEIGHT = 390;
const LINE_HEIGHT = 1.25;
/** A heading gets the first size in which it fits. In the last, it is cut short if it must be. */
const FONT_SIZES = [96, 76, 62, 52, 44];
/** More characters than the smallest size has room for. Laying out the rest would only take time. */
const MOST_CHARACTERS = 1000;

/** What turns a photo upright, for each EXIF orientation from 1 to 8. Takumi ignores those. */
const UPRIGHT = [
  "none",
  "scaleX(-1)",
  "rotate(180deg)",
  "scaleY(-1)",
  "scaleX(-1) rotate(90deg)",
  "rotate(90deg)",
  "scaleY(-1) rotate(90deg)",
  "rotate(270deg)",
];

/** CSS allows these for a colour, but they name none. */
const REFERS_ELSEWHERE = /var\(|^(?:inherit|initial|unset|revert|currentcolor)/i;

/** A block of text. With `lines`, it is kept within its box even if a word must be broken. */
function textNode(text: string, fontSize: number, lines?: number): Node {
  const cut = { lineClamp: lines, textOverflow: "ellipsis", overflowWrap: "anywhere" } as const;
  return {
    type: "text",
    text: Array.from(text).slice(0, MOST_CHARACTERS).join(""),
    style: { width: TEXT_WIDTH, fontSize, lineHeight: LINE_HEIGHT, ...lines ? cut : {} },
  };
}

/** Whether a heading stays in its box. The space at the end of a line may hang over. */
function fits({ height, runs }: MeasuredNode): boolean {
  return height <= HEADING_HEIGHT && runs.every(({ text, x, width }) => {
    const slack = text.endsWith(" ") ? MARGIN / 2 : 1;
    return x >= -slack && x + width <= TEXT_WIDTH + slack;
  });
}

/** Draws the cards of one design. It holds memory that only disposing of it gives back. */
export class Painter implements Disposable {
  private readonly renderer = new Renderer();
  private readonly fontFamilies: string[] = [];
  private picture?: Uint8Array;

  constructor(private readonly color: string, private readonly backgroundColor: string) {}

  /** Whether a text is a colour that can be drawn. */
  async isColor(color: string): Promise<boolean> {
    if (REFERS_ELSEWHERE.test(color)) return false;
    const node: Node = { type: "container", style: { color } };
    return await this.renderer.measure(node, SIZE).then(() => true, () => false);
  }

  /** Adds a font, for the characters that the earlier ones lack. It throws if it is no font. */
  async addFont(data: Uint8Array): Promise<void> {
    const name = `font${this.fontFamilies.length}`;
    const families = await this.renderer.registerFont({ name, data });
    if (families.length === 0) throw new Error("it holds no font");
    this.fontFamilies.push(name);
  }

  /** Crops a picture to fill the card, once for all cards. It throws if it cannot be decoded. */
  async setPicture(data: Uint8Array): Promise<void> {
    const { format, isCutShort } = readFacts(data);
    if (isCutShort) throw new Error("it is cut short");
    const orientation = format === "jpeg" && imageSize(data).orientation || 1;
    const { width, height } = orientation > 4 ? { width: SIZE.height, height: SIZE.width } : SIZE;
    const [left, top] = [(SIZE.width - width) / 2, (SIZE.height - height) / 2];
    const transform = UPRIGHT[orientation - 1] ?? "none";
    const node: Node = {
      type: "container",
      style: SIZE,
      children: [{
        type: "image",
        src: "original",
        style: { position: "absolute", left, top, width, height, transform, objectFit: "cover" },
      }],
    };
    const images = [{ src: "original", data, cache: "none" as const }];
    this.picture = await this.renderer.render(node, { ...SIZE, images, format: "png" });
  }

  /** A card as a PNG, or as a JPEG if it has a picture, which as a PNG would be ten times as heavy. */
  async draw({ heading, footer, language, direction }: Wording): Promise<Uint8Array> {
    const { color, backgroundColor, picture, fontFamilies } = this;
    const options = { ...SIZE, fontFamilies, lang: language || undefined };
    const box = (style: Node["style"], ...children: Node[]): Node => ({
      type: "container",
      style: {
        display: "flex",
        flexDirection: "column",
        direction,
        fontWeight: 700,
        fontSynthesis: "none",
        ...style,
      },
      children,
    });

    let fontSize = FONT_SIZES.at(-1)!;
    for (const size of FONT_SIZES.slice(0, -1)) {
      const { children } = await this.renderer.measure(box({}, textNode(heading, size)), options);
      if (!children.every(fits)) continue;
      fontSize = size;
      break;
    }
    const lines = Math.floor(HEADING_HEIGHT / (fontSize * LINE_HEIGHT));
    const card = box(
      {
        ...SIZE,
        color,
        backgroundColor,
        backgroundImage: picture ? "url(picture)" : "none",
        padding: `64px ${MARGIN}px`,
        justifyContent: "space-between",
      },
      box({ height: HEADING_HEIGHT, justifyContent: "center" }, textNode(heading, fontSize, lines)),
      textNode(footer, 38, 1),
    );
    const encoding: RenderOptions = picture
      ? { format: "jpeg", quality: 85, images: [{ src: "picture", data: picture }] }
      : { format: "png" };
    // Other sites would show their own colour through a background that is not opaque.
    const onWhite = box({ ...SIZE, backgroundColor: "white" }, card);
    return await this.renderer.render(onWhite, { ...options, ...encoding });
  }

  [Symbol.dispose](): void {
    this.renderer.free();
  }
}
