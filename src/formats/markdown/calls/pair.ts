import type { BodyFault } from "../body.ts";
import type { Mark } from "./find.ts";

/** Which closer ends which call. */
export interface Pairing {
  /** The closer of each call that has one, and the call of each closer. */
  readonly partners: ReadonlyMap<Mark, Mark>;
  readonly faults: readonly BodyFault[];
}

/** Two errors, so that the author sees both places. */
export function errorsAtBoth(call: Mark, closer: Mark, message: string, hint: string): BodyFault[] {
  return [
    {
      severity: "error",
      at: call.start,
      message: `this call of ${call.partial} is closed in the wrong place`,
    },
    { severity: "error", at: closer.start, message, hint },
  ];
}

/** A closer ends the nearest call of its name. A call that none ends wraps nothing. */
export function pairMarks(marks: readonly Mark[]): Pairing {
  const partners = new Map<Mark, Mark>();
  const faults: BodyFault[] = [];
  const open: Mark[] = [];
  /** By name, the last call that was still open at another's closer, and that closer. */
  const passedOver = new Map<string, { call: Mark; closer: Mark }>();
  for (const mark of marks) {
    if (mark.kind === "call") open.push(mark);
    if (mark.kind !== "closer") continue;
    const index = open.findLastIndex((call) => call.partial === mark.partial);
    const crossed = passedOver.get(mark.partial);
    if (index >= 0) {
      const [call, ...inside] = open.splice(index);
      partners.set(call, mark).set(mark, call);
      for (const call of inside) passedOver.set(call.partial, { call, closer: mark });
    } else if (crossed) {
      const outer = crossed.closer.partial;
      const message = `/${mark.partial} comes after /${outer}, but its call is inside that one`;
      faults.push(...errorsAtBoth(crossed.call, mark, message, `move it before /${outer}`));
    } else faults.push(...strayErrors(mark, open.at(-1)));
  }
  return { partners, faults };
}

function strayErrors(closer: Mark, nearest: Mark | undefined): BodyFault[] {
  const message = `/${closer.partial} closes no call`;
  const hint = `call ${closer.partial}() above it, with its brackets, or put a backslash before it`;
  const error: BodyFault = { severity: "error", at: closer.start, message, hint };
  if (!nearest) return [error];
  const other = `the last call before /${closer.partial} is this one, of ${nearest.partial}`;
  return [{ severity: "error", at: nearest.start, message: other }, error];
}
