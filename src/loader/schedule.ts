import type { BuildOptions } from "../base/settings.ts";
import { dueAt, type PostDate } from "./dates.ts";
import type { Visibility } from "./visibility.ts";

/** Why a build leaves a file out. */
export type HoldReason = "draft" | "future" | "expired";

const DAY = 24 * 60 * 60 * 1000;

/** Decides what is held back at one moment, and records when that will next change. */
export class Schedule {
  /** The first moment at which the day changes, or something falls due or expires. */
  nextDue: number;
  private readonly surelyPast: string;

  constructor(private readonly options: BuildOptions, private readonly now: number) {
    // Converting to local time is slow. A day before `surelyPast` is over in every time zone, so it
    // needs no converting.
    this.surelyPast = new Date(now - 2 * DAY).toISOString().slice(0, 10);
    // A page may show the day. Those that do not are left as they are by the build that follows.
    this.nextDue = new Date(now).setHours(24, 0, 0, 0);
  }

  /** Why a file is left out of this build, if it is. */
  reasonToHold(file: Partial<Visibility>): HoldReason | undefined {
    const { drafts, future } = this.options;
    if (!drafts && file.draft) return "draft";
    if (!drafts && file.expiryDate && !this.isAhead(file.expiryDate)) return "expired";
    if (!future && (this.isAhead(file.date) || this.isAhead(file.publishDate))) return "future";
    return undefined;
  }

  private isAhead(date: PostDate | undefined): boolean {
    if (!date || date.day < this.surelyPast) return false;
    const due = dueAt(date);
    if (due <= this.now) return false;
    this.nextDue = Math.min(due, this.nextDue);
    return true;
  }
}
