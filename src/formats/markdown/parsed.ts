import type { Token } from "marked";
import { once } from "../../base/collections.ts";
import { quote } from "../../base/diagnostics.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import type { BodyFault } from "./body.ts";
import { Positions } from "./positions.ts";

/** The text of a warning, without its position. */
export type Warning = Pick<BodyFault, "message" | "hint" | "fold">;

/** The warning for syntax whose extra is off. Those of all posts are shown as one. */
export function extraIsOff(
  extra: MarkdownExtra,
  typed: string,
  outcome: string,
  otherwise: string,
): Warning {
  return {
    message: `${
      quote(typed.replace(/\0\d+\0/g, "…").replace(/\s+/g, " "))
    } ${outcome}, because the extra ${extra} is off`,
    hint: `add "${extra}" to the setting markdown, or ${otherwise}`,
    fold: `${extra} is off`,
  };
}

/** A body that has been read into tokens. */
export class ParsedBody {
  /**
   * Where each token is in `source`. This is worked out on first use, since most bodies never need
   * it.
   */
  readonly positions: () => Positions = once(() => new Positions(this.source, this.tokens));
  /** The errors and warnings so far. Their offsets are in the Markdown as it was typed. */
  readonly faults: BodyFault[] = [];

  /** `typedOffset` undoes the edits, if any, that made `source` of the Markdown as typed. */
  constructor(
    readonly source: string,
    readonly tokens: Token[],
    private readonly typedOffset: (offset: number) => number,
  ) {}

  /** Warns of something at an offset in `source`. */
  warn(offset: number, warning: Warning): void {
    this.faults.push({ severity: "warning", at: this.typedOffset(offset), ...warning });
  }
}
