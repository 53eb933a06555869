// EXIF data has the layout of a TIFF file: a header, then directories. A directory is a count, that
// many entries, and the offset of the next directory. An entry is a tag, a type, a count and a
// value, or the value's offset if it does not fit. BigTIFF has the same with 8-byte numbers.
import { viewOf } from "./containers.ts";

const ORIENTATION = 0x0112;
const GPS_DIRECTORY = 0x8825;
/** The GPS tags that give a place: latitude, longitude, altitude, and those of the subject. */
const COORDINATES = [2, 4, 6, 20, 22];
/** The bytes in one value of each type, by the type's number. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** No GPS value is this long. An entry that says so is damaged, and may point at anything. */
const MOST_VALUE_BYTES = 1024;

/**
 * Matches the start of EXIF data, in bytes that were read as Latin-1. The raw files of Olympus and
 * Panasonic have their own letters in place of TIFF's `*`.
 */
export const EXIF_HEADER = /II[*U]\0|MM\0\*|II\+\0\x08\0|MM\0\+\0\x08|^IIR[OS]|^MMOR/g;

/** EXIF data, read and changed in place. What lies beyond its end reads as zero. */
export class Exif {
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;
  /** The length of an offset, and of the count and the value in an entry. */
  private readonly offsetBytes: 4 | 8;
  /** The length of the count that starts a directory. */
  private readonly countBytes: 2 | 8;
  private readonly entryBytes: number;
  private readonly firstDirectory: number;

  /** `bytes` starts at the header. */
  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.isLittleEndian = bytes[0] === "I".charCodeAt(0);
    const isBigTiff = this.number(2, 2) === "+".charCodeAt(0);
    this.offsetBytes = isBigTiff ? 8 : 4;
    this.countBytes = isBigTiff ? 8 : 2;
    this.entryBytes = 4 + 2 * this.offsetBytes;
    this.firstDirectory = this.number(this.offsetBytes);
  }

  /** How the pixels must be turned, from 1 (not at all) to 8. */
  orientation(): number {
    const entry = this.find(this.firstDirectory, ORIENTATION);
    return entry === undefined ? 1 : this.number(this.valueField(entry), 2);
  }

  /** Erases each GPS directory that holds coordinates, and says whether there was one. */
  eraseGps(): boolean {
    let hasErased = false;
    // In a damaged file, the directories can point at each other in a ring.
    const seen = new Set([0]);
    for (let directory = this.firstDirectory; !seen.has(directory);) {
      seen.add(directory);
      const pointer = this.find(directory, GPS_DIRECTORY);
      if (pointer !== undefined && this.eraseGpsDirectory(this.directoryIn(pointer))) {
        this.removeEntry(directory, pointer);
        hasErased = true;
      }
      directory = this.number(this.endOfEntries(directory));
    }
    return hasErased;
  }

  /** Erases one GPS directory if it holds coordinates, and says whether it did. */
  eraseGpsDirectory(directory: number = this.firstDirectory): boolean {
    const entries = this.entries(directory);
    if (!entries.some((entry) => this.isCoordinate(entry))) return false;
    const end = this.endOfEntries(directory);
    for (const value of entries.map((entry) => this.value(entry))) value.fill(0);
    this.bytes.fill(0, directory, end);
    return true;
  }

  /** A camera that has found no satellites still writes the tags, with zeros in them. */
  private isCoordinate(entry: number): boolean {
    // Each value is a fraction, whose first four bytes are its numerator.
    return COORDINATES.includes(this.number(entry, 2)) &&
      this.value(entry).some((byte, index) => byte !== 0 && index % 8 < 4);
  }

  /** Moves up the later entries, and the offset of the next directory that follows them. */
  private removeEntry(directory: number, entry: number): void {
    const { entryBytes, countBytes, isLittleEndian } = this;
    const count = Math.max(0, this.number(directory, countBytes) - 1);
    const end = this.endOfEntries(directory) + this.offsetBytes;
    this.bytes.copyWithin(entry, entry + entryBytes, end).fill(0, end - entryBytes, end);
    if (countBytes === 2) this.view.setUint16(directory, count, isLittleEndian);
    else this.view.setBigUint64(directory, BigInt(count), isLittleEndian);
  }

  private find(directory: number, tag: number): number | undefined {
    return this.entries(directory).find((entry) => this.number(entry, 2) === tag);
  }

  /** The offsets of a directory's entries, as far as they are whole. */
  private entries(directory: number): number[] {
    if (directory === 0) return [];
    const last = Math.min(this.endOfEntries(directory), this.bytes.length) - this.entryBytes;
    const offsets = [];
    for (let at = directory + this.countBytes; at <= last; at += this.entryBytes) offsets.push(at);
    return offsets;
  }

  private endOfEntries(directory: number): number {
    return directory + this.countBytes + this.number(directory, this.countBytes) * this.entryBytes;
  }

  private valueField(entry: number): number {
    return entry + 4 + this.offsetBytes;
  }

  /** The offset of the directory that an entry points at. BigTIFF allows both lengths of it. */
  private directoryIn(entry: number): number {
    const isShort = TYPE_BYTES[this.number(entry + 2, 2)] === 4;
    return this.number(this.valueField(entry), isShort ? 4 : this.offsetBytes);
  }

  private value(entry: number): Uint8Array {
    const length = (TYPE_BYTES[this.number(entry + 2, 2)] ?? 0) * this.number(entry + 4);
    const field = this.valueField(entry);
    const start = length <= this.offsetBytes ? field : this.number(field);
    return this.bytes.subarray(start, length > MOST_VALUE_BYTES ? start : start + length);
  }

  private number(at: number, length: 2 | 4 | 8 = this.offsetBytes): number {
    if (at + length > this.bytes.length) return 0;
    if (length === 2) return this.view.getUint16(at, this.isLittleEndian);
    if (length === 4) return this.view.getUint32(at, this.isLittleEndian);
    return Number(this.view.getBigUint64(at, this.isLittleEndian));
  }
}
