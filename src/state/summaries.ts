// `.tino/summaries`: the summary of each post, so that a list can be made without rendering its
// posts again. An edit needs only a few of them, so each has a line that is parsed when it is asked
// for, and new ones are appended. A line is an id, a checksum and JSON, with nothing between them.
import { once } from "../base/collections.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import type { Summary } from "../formats/markdown/body.ts";
import { engineId } from "./engine.ts";
import { appendToStateFile, lineStartsOf, readStateBytes, writeStateFile } from "./state_files.ts";

const FILE = "summaries";
const ID_LENGTH = 2 * HASH_LENGTH;
const JSON_START = ID_LENGTH + HASH_LENGTH;
/** With more lines than this for each post, the file is written anew without the old ones. */
const MOST_LINES_PER_POST = 1.25;
const DECODER = new TextDecoder();

const fileHashOf = (keyOrId: string): string => keyOrId.slice(0, HASH_LENGTH);
const idOf = (key: string): string => fileHashOf(key) + hash(key);
const lineOf = (id: string, json: string): string => id + hash(engineId() + id + json) + json;

/** The lines of a file. */
class Lines {
  /** The number of the last line with each id. */
  readonly numbers = new Map<string, number>();
  private readonly starts: number[];

  constructor(private readonly bytes: Uint8Array) {
    this.starts = lineStartsOf(bytes);
    for (const [number, start] of this.starts.entries()) {
      this.numbers.set(DECODER.decode(bytes.subarray(start, start + ID_LENGTH)), number);
    }
  }

  get count(): number {
    return this.starts.length;
  }

  /** The JSON under an id, if this copy of tino wrote it and it is intact. */
  json(id: string): string | undefined {
    const number = this.numbers.get(id);
    if (number === undefined) return undefined;
    const end = (this.starts[number + 1] ?? Infinity) - 1;
    const line = DECODER.decode(this.bytes.subarray(this.starts[number], end));
    const json = line.slice(JSON_START);
    return line === lineOf(id, json) ? json : undefined;
  }
}

/** Summaries, by keys that each start with the hash of a post's file. */
export class Summaries {
  private lines: () => Lines;
  /** Those that have been parsed or added since the file was read. */
  private readonly known = new Map<string, Summary>();
  private readonly unsaved = new Set<string>();
  private appended = 0;

  /** With `startEmpty`, it ignores what earlier runs have kept, and replaces it. */
  constructor(private readonly root: string, private startEmpty: boolean) {
    this.lines = once(() => new Lines(startEmpty ? new Uint8Array() : readStateBytes(root, FILE)));
  }

  /** The summary under a key, if there is one. */
  get(key: string): Summary | undefined {
    if (!this.known.has(key)) {
      const json = this.lines().json(idOf(key));
      if (json) this.known.set(key, JSON.parse(json));
    }
    return this.known.get(key);
  }

  /** Keeps a summary. */
  add(key: string, summary: Summary): void {
    if (this.get(key)) return;
    this.known.set(key, summary);
    this.unsaved.add(key);
  }

  /** Writes what is new. `fileHashes` are those of all the site's posts. */
  save(fileHashes: readonly string[]): void {
    if (this.unsaved.size === 0) return;
    this.appended += this.unsaved.size;
    const isBloated = this.lines().count + this.appended > fileHashes.length * MOST_LINES_PER_POST;
    if (isBloated || this.startEmpty) this.rewrite(new Set(fileHashes));
    else appendToStateFile(this.root, FILE, Array.from(this.unsaved, (key) => this.lineFor(key)));
    this.unsaved.clear();
  }

  private lineFor(key: string): string {
    return lineOf(idOf(key), JSON.stringify(this.known.get(key)));
  }

  /** Leaves one line for each wanted file: the latest. */
  private rewrite(wanted: ReadonlySet<string>): void {
    const kept = new Map<string, string>();
    for (const id of this.lines().numbers.keys()) {
      const json = wanted.has(fileHashOf(id)) && this.lines().json(id);
      if (json) kept.set(fileHashOf(id), lineOf(id, json));
    }
    for (const key of this.known.keys()) {
      if (wanted.has(fileHashOf(key))) kept.set(fileHashOf(key), this.lineFor(key));
    }
    writeStateFile(this.root, FILE, [...kept.values()].join("\n"));
    this.lines = once(() => new Lines(readStateBytes(this.root, FILE)));
    this.known.clear();
    this.appended = 0;
    this.startEmpty = false;
  }
}
