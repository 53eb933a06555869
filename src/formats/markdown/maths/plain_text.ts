// Turns MathML into a line of text for descriptions and search. Dropping the tags is not enough: a
// half would read "12".
import type { MathNode } from "./tree.ts";

function alphabet(plain: string, small: string): ReadonlyMap<string, string> {
  return new Map(Array.from(plain, (character, index) => [character, small[index]]));
}

const SCRIPTS = {
  "^": alphabet("0123456789+−=()ni′″∗*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ′″**"),
  "_": alphabet("0123456789+−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎"),
};
const SPACED_OPERATOR = /^[=≠<>≤≥≈≡∼∝∈∉⊂⊆→⇒⇔⟹⟺↦]$/;
const COMBINING: Readonly<Record<string, string>> = {
  "^": "\u0302",
  "ˆ": "\u0302",
  "~": "\u0303",
  "˜": "\u0303",
  "‾": "\u0304",
  "¯": "\u0304",
  "˙": "\u0307",
  "→": "\u20d7",
};

function grouped(text: string): string {
  return /^(?:[\d.]*|\p{L}[\p{M}\p{No}]*|.|\([^()]*\))$/u.test(text) ? text : `(${text})`;
}

function script(sign: "^" | "_", text: string): string {
  if (text === "⏞" || text === "⏟") return "";
  const tight = text.replaceAll(" = ", "=");
  const small = Array.from(tight, (character) => SCRIPTS[sign].get(character));
  return small.every(Boolean) ? small.join("") : sign + grouped(tight);
}

function textOf(node: MathNode): string {
  if (node.text !== undefined) return node.text;
  const parts = (node.children ?? []).map(textOf);
  const [first, second, third] = parts.map((part) => part.trim());
  switch (node.type) {
    case "mphantom":
      return "";
    case "mspace":
      return " ";
    case "mo":
      return SPACED_OPERATOR.test(first) ? ` ${first} ` : parts.join("").replace(",", ", ");
    case "msub":
    case "munder":
      return first + script("_", second);
    case "msup":
      return first + script("^", second);
    case "mover":
      return first + (COMBINING[second] ?? script("^", second));
    case "msubsup":
    case "munderover":
      return first + script("_", second) + script("^", third);
    case "mfrac":
      // A binomial is a fraction without a bar.
      if (node.attributes?.linethickness === "0px") return `${first}, ${second}`;
      return `${grouped(first)}/${grouped(second)}`;
    case "menclose":
      return node.attributes?.notation === "top" ? grouped(first) + COMBINING["‾"] : parts.join("");
    case "msqrt":
      return `√${grouped(parts.join("").trim())}`;
    case "mroot":
      return `${script("^", second)}√${grouped(first)}`;
    case "mtr":
      return parts.join(" ").trim();
    case "mtable":
      return parts.join("; ");
    default:
      return parts.join("");
  }
}

/** A formula on one line of ordinary text, such as `x² = (a+b)/2`. */
export function plainTextOf(math: MathNode): string {
  // The invisible characters tell a reader of MathML that a function is applied, and the like.
  return textOf(math).replace(/[\u200b\u2061-\u2064\ufe00\ufe01]/g, "").replace(/\s+/g, " ").trim();
}
