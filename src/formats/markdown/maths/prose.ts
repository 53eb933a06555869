// Signs that what stands between two delimiters is ordinary writing, and no formula.

const TWO_WORDS = /\p{L}{2}[,:]?\s+\p{L}{3}|\p{L}{3}[,:]?\s+\p{L}{2}/u;
const THREE_WORDS = /\p{L}{4},?\s+\p{L}{2,},?\s+\p{L}{2}/u;
const CHINESE_CLAUSE = /[，。、]\p{Script=Han}|\p{Script=Han}[，。、]/u;
const ELLIPSIS = /^\s*(?:\.\.\.|…)\s*$/;
/** What stands between the dollars of `$HOME/bin:$PATH`. */
const SHELL_VARIABLE = /^\{?[A-Za-z_]\w+\}?(?:[/:][\w/.:-]*|[.-])$/;
/** A paragraph that starts with a word of several letters, or with a heading. */
const PROSE_PARAGRAPH = /\n[ \t>]*\n[ \t>]*(?:#+ )?(?:\p{L}{4}|\p{L}+ \p{L}+ \p{L}{2})/u;

/** Whether a text has a character that TeX uses much, and prose little. */
export function hasTexSign(text: string): boolean {
  return /[\\^_=&]/.test(text);
}

/** Whether a text is words, with no sign of TeX. */
export function isProse(text: string): boolean {
  return !hasTexSign(text) && (TWO_WORDS.test(text) || ELLIPSIS.test(text));
}

/** Whether a text holds part of a sentence. */
export function isSentence(text: string): boolean {
  return THREE_WORDS.test(text) || CHINESE_CLAUSE.test(text);
}

/** Whether a paragraph of a text, after the first, starts as prose does. */
export function hasProseParagraph(text: string): boolean {
  return PROSE_PARAGRAPH.test(text);
}

/** No formula starts with a stop, ends by opening something, or holds a URL, an end tag or code. */
export function cannotBeTex(text: string): boolean {
  if (text.includes("\\")) return false;
  return /^[),;，。、）]|^[.:!?]\s|\s(?:\*\*|\()$|:\/\/|<\/\w+>|`/.test(text);
}

/** What Pandoc's rule would still take for a formula. `after` follows the second dollar. */
export function isWritingBetweenDollars(text: string, after: string): boolean {
  if (text.includes("\\")) return false;
  if (cannotBeTex(text) || isSentence(text)) return true;
  // `$5 for one and 6$`, `$5 or US$ 6`
  if (/^\d/.test(text)) return isProse(text) || /\s[A-Z]{1,2}$/.test(text) && /^ \d/.test(after);
  return SHELL_VARIABLE.test(text) && /^[A-Za-z_{]/.test(after);
}
