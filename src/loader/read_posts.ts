// Reading a post's head needs nothing but its file, so any thread can do it.
import { type Diagnostic, diagnosticsOf } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { type Decoded, decodeGuessing } from "./decode.ts";
import { type Document, readDocument } from "./document.ts";
import { readLimited } from "./read.ts";
import type { SourceFile } from "./scan.ts";

/** A post that must be read, because it is new or may have changed since the last build. */
export interface PostFile {
  readonly root: string;
  readonly file: SourceFile;
  /** The code of its language, and that language's suffix in its name if it has one. */
  readonly language: string;
  readonly languageSuffix: string | undefined;
  /** The hash of the file that the last build read. */
  readonly knownHash: string | undefined;
}

/**
 * The result of reading a post: its document, `unchanged` if it has the known hash, or its errors.
 */
export type PostReading = Document | "unchanged" | { readonly faults: readonly Diagnostic[] };

const texts = new WeakMap<Document, Decoded>();

/** The text that a document was read from, if that was kept. It is given only once. */
export function takeText(document: Document): Decoded | undefined {
  const text = texts.get(document);
  texts.delete(document);
  return text;
}

async function readPost(
  { root, file, language, languageSuffix, knownHash }: PostFile,
  keepsText: boolean,
): Promise<PostReading> {
  try {
    const bytes = readLimited(root, file);
    const facts = { stamp: file.stamp, hash: hash(bytes), languageSuffix };
    if (facts.hash === knownHash) return "unchanged";
    const text = await decodeGuessing(file.path, bytes, language);
    const document = await readDocument(text, facts);
    if (keepsText) texts.set(document, text);
    return document;
  } catch (thrown) {
    return { faults: diagnosticsOf(thrown) };
  }
}

/** Reads posts in turn on this thread. With `keepsTexts`, rendering need not read them again. */
export async function readPosts(
  files: readonly PostFile[],
  keepsTexts = false,
): Promise<PostReading[]> {
  const readings: PostReading[] = [];
  for (const file of files) readings.push(await readPost(file, keepsTexts));
  return readings;
}

/** Reads some of a site's posts, perhaps on other threads. */
export type PostReader = (files: readonly PostFile[]) => Promise<PostReading[]>;
