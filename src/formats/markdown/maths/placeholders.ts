// While the Markdown is parsed, a placeholder stands for each formula: its index as two private-use
// characters, then padding to the formula's length, so that every offset in the post still holds.
// The padding is a code point that Unicode sets aside for use inside programs.
const FIRST_DIGIT = 0xe000;
const BASE = 0x1000;
const PADDING = { inline: "\ufdd0", display: "\ufdd1" };

/** The pattern of a placeholder. */
export const PLACEHOLDER = "[\ue000-\uefff]{2}[\ufdd0\ufdd1]+";

/** The placeholder for a formula, which is at least three characters long. */
export function placeholder(index: number, length: number, isDisplay: boolean): string {
  const digits = [Math.floor(index / BASE), index % BASE].map((digit) => FIRST_DIGIT + digit);
  return String.fromCharCode(...digits).padEnd(length, PADDING[isDisplay ? "display" : "inline"]);
}

/** The index of the formula that a placeholder stands for. */
export function indexOf(placeholder: string): number {
  const digit = (at: number): number => placeholder.charCodeAt(at) - FIRST_DIGIT;
  return digit(0) * BASE + digit(1);
}

/** Whether a text is display maths and nothing else. */
export function isDisplayPlaceholder(text: string): boolean {
  return /^\s*[\ue000-\uefff]{2}\ufdd1+[.,;]?\s*$/.test(text);
}
