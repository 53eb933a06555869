// EXIF data has the layout of a TIFF file: a header, then directories of 12-byte entries. Whatever
// does not fit in an entry lies elsewhere, at an offset from the header.
import { viewOf } from "./containers.ts";

const ENTRY_BYTES = 12;
const ORIENTATION = 0x0112;
const GPS_DIRECTORY = 0x8825;
/** The GPS tags that tell a place: latitude, longitude, altitude, and those of the subject. */
const COORDINATES = [2, 4, 6, 20, 22];
/** The bytes in one value of each type, by the type's number. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** Few files have more than two, and a damaged one can list its directories in a ring. */
const MOST_DIRECTORIES = 16;
/** No GPS value is this long. An entry that says so is damaged, and may point at anything. */
const MOST_VALUE_BYTES = 1024;

/** Matches the start of EXIF data, in bytes that were read as Latin-1. */
export const EXIF_HEADER = /II\*\0|MM\0\*/g;

/** EXIF data, read and changed in place. What lies beyond its end reads as zero. */
export class Exif {
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;

  /** `bytes` starts at the header. */
  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.isLittleEndian = bytes[0] === "I".charCodeAt(0);
  }

  /** How the pixels must be turned, from 1 (not at all) to 8. */
  orientation(): number {
    const entry = this.find(this.long(4), ORIENTATION);
    return entry === undefined ? 1 : this.short(entry + 8);
  }

  /** Erases each GPS directory that tells a place, and says whether there was one. */
  eraseGps(): boolean {
    let hasErased = false;
    let directory = this.long(4);
    for (let seen = 0; directory !== 0 && seen < MOST_DIRECTORIES; seen++) {
      const pointer = this.find(directory, GPS_DIRECTORY);
      const gps = pointer === undefined ? 0 : this.long(pointer + 8);
      if (this.entries(gps).some((entry) => this.isCoordinate(entry))) {
        this.eraseDirectory(gps);
        this.removeEntry(directory, pointer!);
        hasErased = true;
      }
      directory = this.long(this.endOfEntries(directory));
    }
    return hasErased;
  }

  /** A camera with no fix still writes the tags, with zeros in them. */
  private isCoordinate(entry: number): boolean {
    return COORDINATES.includes(this.short(entry)) &&
      this.value(entry).some((byte, index) => byte !== 0 && index % 8 < 4);
  }

  private eraseDirectory(directory: number): void {
    const end = this.endOfEntries(directory);
    for (const value of this.entries(directory).map((entry) => this.value(entry))) value.fill(0);
    this.bytes.fill(0, directory, end);
  }

  /** Moves up the later entries, and the offset of the next directory that follows them. */
  private removeEntry(directory: number, entry: number): void {
    const end = this.endOfEntries(directory) + 4;
    this.bytes.copyWithin(entry, entry + ENTRY_BYTES, end).fill(0, end - ENTRY_BYTES, end);
    this.view.setUint16(directory, Math.max(0, this.short(directory) - 1), this.isLittleEndian);
  }

  private find(directory: number, tag: number): number | undefined {
    return this.entries(directory).find((entry) => this.short(entry) === tag);
  }

  /** The offsets of a directory's entries, as far as they are whole. */
  private entries(directory: number): number[] {
    if (directory === 0) return [];
    const end = Math.min(this.endOfEntries(directory), this.bytes.length);
    const offsets = [];
    for (let at = directory + 2; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) offsets.push(at);
    return offsets;
  }

  private endOfEntries(directory: number): number {
    return directory + 2 + this.short(directory) * ENTRY_BYTES;
  }

  private value(entry: number): Uint8Array {
    const length = (TYPE_BYTES[this.short(entry + 2)] ?? 0) * this.long(entry + 4);
    const start = length <= 4 ? entry + 8 : this.long(entry + 8);
    return this.bytes.subarray(start, length > MOST_VALUE_BYTES ? start : start + length);
  }

  private short(at: number): number {
    return at + 2 > this.bytes.length ? 0 : this.view.getUint16(at, this.isLittleEndian);
  }

  private long(at: number): number {
    return at + 4 > this.bytes.length ? 0 : this.view.getUint32(at, this.isLittleEndian);
  }
}
