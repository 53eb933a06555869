// What the arguments of a tag are for, told by their names and their shapes. Themes order and name
// them in many ways, but an address, a picture and a colour look alike in all.

/** Matches the name or URL of a picture. */
export const PICTURE = /\.(?:a?png|avif|bmp|gif|ico|jpe?g|svg|tiff?|webp)(?:[?#].*)?$/i;
/** Matches the name or URL of a film. */
export const VIDEO = /\.(?:mp4|webm|mov|m4v|mkv|ogv)(?:[?#].*)?$/i;
/** Matches the name or URL of a sound. */
export const AUDIO = /\.(?:mp3|m4a|aac|ogg|opus|wav|flac)(?:[?#].*)?$/i;
/** Matches a URL, a path or the name of a file. */
export const ADDRESS =
  /^(?:(?:https?:)?\/\/|mailto:|\.{0,2}\/)\S*$|^[\w./-]*[a-z_-]\.[a-z][a-z\d]{0,4}$/i;
/** Matches the name of an argument that holds words for the reader. */
export const WORDS =
  /caption|title|text|label|content|desc|quote|author|cite|source|credit|attr|summary|head|message|note|name|legend/;
/** Matches the name of an argument that only says how a thing looks. */
export const LOOKS =
  /class|style|width|height|size|align|colou?r|position|float|margin|border|type|lang|icon|^id$|command|option|target|^rel$|loading|^bg$|theme/;

/** The kinds of callout, by the words that themes have for them. */
export const CALLOUT_KINDS: Readonly<Record<string, string>> = Object.fromEntries(
  [
    "note default primary secondary light dark",
    "info information",
    "tip hint idea",
    "success done check",
    "warning warn attention",
    "danger ban",
    ..."error failure bug caution important question example abstract quote todo".split(" "),
  ].flatMap((line) => line.split(" ").map((word) => [word, line.split(" ")[0]])),
);

const STYLE_WORD = new RegExp(
  "^(?:(?:bright|light|dark)?(?:red|orange|yellow|green|cyan|teal|blue|purple|pink|gr[ae]y)|white|black|#[\\da-f]{3,8}|" +
    "left|right|cent(?:er|re)|top|bottom|small|medium|large|larger|huge|ultra|wide|full|h[1-6]|" +
    "open|closed?|checked|true|false|inline|block|outline|round(?:ed)?|circle|grid\\d|logo|" +
    "simple|modern|flat|disabled|no-?icon|minus|plus|times|animated\\S*|" +
    `fa[bsr]?|faa?-\\S+|icon-\\S+|[\\d.]+(?:px|%|r?em)|${Object.keys(CALLOUT_KINDS).join("|")})$`,
);

/** Whether a value has only words such as `cyan open` or `fas fa-bell`. */
export function isStyle(value: string): boolean {
  return value.trim().split(/\s+/).every((word) => STYLE_WORD.test(word));
}

/** Whether an argument was given without a name. */
export function isUnnamed(key: string): boolean {
  return /^arg\d+$/.test(key);
}

/** The keys of the unnamed arguments that only style. In a run of words, those stand at its ends. */
export function styleKeys(args: ReadonlyMap<string, string>): string[] {
  const unnamed = [...args].filter(([key]) => isUnnamed(key));
  const isWords = ([, value]: [string, string]): boolean => !isStyle(value) && !ADDRESS.test(value);
  const [first, last] = [unnamed.findIndex(isWords), unnamed.findLastIndex(isWords)];
  return unnamed.filter(([, value], at) => isStyle(value) && (at < first || at > last))
    .map(([key]) => key);
}

/** The arguments and the inner text of one call. `isListed` says that each value is a whole phrase. */
export class Given {
  /** The values without names, all of them and by what they are for. */
  readonly unnamed: readonly string[];
  readonly styles: readonly string[];
  readonly words: readonly string[];
  readonly addresses: readonly string[];

  constructor(
    readonly args: ReadonlyMap<string, string>,
    readonly inner?: string,
    private readonly isListed = false,
  ) {
    const styling = styleKeys(args);
    const keys = [...args.keys()].filter((key) => isUnnamed(key) && args.get(key) !== "");
    const others = keys.filter((key) => !styling.includes(key)).map((key) => args.get(key)!);
    // In a title, `Node.js` is a word.
    const isAddress = (value: string): boolean =>
      value[0] === "#" || ADDRESS.test(value) && /\/|:|\.(?:html|md|pdf)$/.test(value) ||
      [PICTURE, VIDEO, AUDIO].some((kind) => kind.test(value));
    this.unnamed = keys.map((key) => args.get(key)!);
    this.styles = styling.flatMap((key) => args.get(key)!.split(/\s+/));
    this.addresses = others.filter(isAddress);
    this.words = others.filter((value) => !isAddress(value));
  }

  /** The first of these arguments that is not empty. */
  named(...keys: string[]): string | undefined {
    return keys.map((key) => this.args.get(key)).find(Boolean);
  }

  /** What it links to. */
  get link(): string | undefined {
    return this.named("href", "link", "url", "cta_link", "to", "relref") ??
      this.addresses.find((address) => !PICTURE.test(address));
  }

  /** The file that it shows. */
  get file(): string | undefined {
    return this.named("src", "path", "image_path", "image", "img", "file", "filename", "url") ??
      this.addresses[0];
  }

  /** A picture among its arguments. */
  get picture(): string | undefined {
    return [...this.args.values()].find((value) => PICTURE.test(value));
  }

  /** Its title or label, which may be empty. */
  get title(): string {
    const keys = ["title", "summary", "header", "heading", "label", "text", "cta_text", "name"];
    return this.named(...keys, "tabname") ??
      this.words.slice(0, this.isListed ? 1 : undefined).join(" ");
  }

  /** The text that it shows. A styling word is that text if it is all there is. */
  get text(): string {
    return this.inner?.trim() || this.named("content") || this.title || this.unnamed.at(-1) || "";
  }
}
