// Finds the addresses in a post of a written project, and changes them in place.
import { join } from "node:path";
import { decodeHTMLAttribute } from "entities/decode";
import { deepCopy } from "../../base/collections.ts";
import { locationAt } from "../../base/diagnostics.ts";
import { UNSETTLED } from "../../base/disk.ts";
import { dueAt } from "../../loader/dates.ts";
import { readDocument } from "../../loader/document.ts";
import { keepCode } from "../bodies/code.ts";

const FRONT_MATTER = /^\ufeff?(---|\+\+\+)\r?\n[^]*?\n\1[ \t]*(?=\r?\n|$)/;

/** Only these keys are read. Others, such as readers' comments, decide no download. */
const IN_FRONT_MATTER = /^(?:(?<shown>image)|enclosure) *[:=] *["']?(?<url>[^\s"']+)/dgm;

const DESTINATION = String.raw`(?:(?<=<)[^<>\n]+|(?:\\.|[^\s()<\\]|\([^\s()]*\))+)`;
const IN_BODY = new RegExp(
  [
    String.raw`(?:(?<shown>!)\[(?:\\.|[^[\]\\])*)?\]\(<?(?<url>${DESTINATION})`,
    String.raw`(?<embed><(?:embed|iframe|script)\s[^<>]*>)`,
    String.raw`(?<=[\s(])(?:(?<shown>src|poster)|href|data)="(?<url>[^"\n]+)"`,
    String.raw`<(?<url>https?://[^\s<>]+)>`,
  ].join("|"),
  "dg",
);

/** An address in a post. */
export interface Reference {
  readonly post: PostFile;
  /** As it stands in the file, at the offset `start`. */
  readonly written: string;
  readonly start: number;
  readonly line: number | undefined;
  /** The same without the escapes of Markdown and HTML. */
  readonly address: string;
  /** Whether the post shows the file, and does not only link to it. */
  readonly isShown: boolean;
}

/** A post whose addresses may change. It does not hold the text, since a blog may be large. */
class PostFile {
  private readonly edits: { reference: Reference; address: string }[] = [];

  /** `path` is from the project's `root`. A post that `isHeld` is a draft, or not yet due. */
  constructor(private readonly root: string, readonly path: string, readonly isHeld: boolean) {}

  /** Notes that an address is to change. */
  replace(reference: Reference, address: string): void {
    this.edits.push({ reference, address });
  }

  /** Writes the changes, and skips any place that was edited meanwhile. */
  save(): void {
    if (this.edits.length === 0) return;
    const file = join(this.root, this.path);
    const text = Deno.readTextFileSync(file);
    let [result, from] = ["", 0];
    this.edits.sort((a, b) => a.reference.start - b.reference.start);
    for (const { reference: { written, start }, address } of this.edits) {
      if (!text.startsWith(written, start)) continue;
      // Angle brackets make a link only of a whole address.
      const isAutolink = text[start - 1] === "<" && text[start - 2] !== "(";
      const rim = Number(isAutolink);
      result += text.slice(from, start - rim);
      result += isAutolink ? `[${written.replace(/[_*[\]]/g, "\\$&")}](${address})` : address;
      from = start + written.length + rim;
    }
    Deno.writeTextFileSync(`${file}~`, result + text.slice(from));
    Deno.renameSync(`${file}~`, file);
  }
}

/** The addresses in a post's body, outside its code, and those of its cover and enclosure. */
export async function referencesIn(root: string, path: string): Promise<Reference[]> {
  const text = Deno.readTextFileSync(join(root, path));
  const head = FRONT_MATTER.exec(text)?.[0] ?? "";
  const blank = (part: string): string => part.replace(/[^\n]/g, "\0");
  const body = blank(head) + keepCode(text.slice(head.length), { keep: blank });
  const matches = [...head.matchAll(IN_FRONT_MATTER), ...body.matchAll(IN_BODY)]
    .filter((match) => match.groups!.url !== undefined);
  if (matches.length === 0) return [];

  const { draft, date } = await readDocument(
    { path, text: head.replace("\ufeff", "").replaceAll("\r", "") + "\n", warnings: [] },
    { stamp: UNSETTLED, hash: "" },
  );
  const post = new PostFile(root, path, !!draft || !!date && dueAt(date) > Date.now());
  const source = { path, text };
  return matches.map(({ groups, indices }) => {
    const written = deepCopy(groups!.url);
    const [start] = indices!.groups!.url!;
    const address = decodeHTMLAttribute(written.replace(/\\(?=[^\w\s])/g, ""));
    const { line } = locationAt(source, start);
    return { post, written, start, line, address, isShown: groups!.shown !== undefined };
  });
}
