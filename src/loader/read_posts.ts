// Reading a post's head needs nothing but its file, so any thread can do it.
import { type Diagnostic, diagnosticsOf } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { decodeGuessing } from "./decode.ts";
import { type Document, readDocument } from "./document.ts";
import { readLimited } from "./read.ts";
import type { SourceFile } from "./scan.ts";

/** A post whose stamp does not prove that it is as the last build found it. */
export interface PostFile {
  readonly root: string;
  readonly file: SourceFile;
  /** The code of its language, and that language's suffix in its name if it has one. */
  readonly language: string;
  readonly languageSuffix: string | undefined;
  /** The hash of the file that the last build read. */
  readonly knownHash: string | undefined;
}

/** A post's document, or that its bytes are the known ones, or why it cannot be read. */
export type PostReading = Document | "unchanged" | { readonly faults: readonly Diagnostic[] };

async function readPost(
  { root, file, language, languageSuffix, knownHash }: PostFile,
): Promise<PostReading> {
  try {
    const bytes = readLimited(root, file);
    const facts = { stamp: file.stamp, hash: hash(bytes), languageSuffix };
    if (facts.hash === knownHash) return "unchanged";
    return await readDocument(await decodeGuessing(file.path, bytes, language), facts);
  } catch (thrown) {
    return { faults: diagnosticsOf(thrown) };
  }
}

/** Reads posts in turn on the calling thread. */
export async function readPosts(files: readonly PostFile[]): Promise<PostReading[]> {
  const readings: PostReading[] = [];
  for (const file of files) readings.push(await readPost(file));
  return readings;
}

/** Reads some of a site's posts, perhaps on other threads. `allPosts` is how many it has. */
export type PostReader = (files: readonly PostFile[], allPosts: number) => Promise<PostReading[]>;
