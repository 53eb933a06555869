// @ts-check
// The index holds words as they were written, so that a half-typed one is a prefix of them. It is
// the query that tries a word's other forms. A form that is no word finds nothing and does no harm.
import { fold } from "./words.js";

const SCANDINAVIAN = "- e en et er ar or r n na ne ene erna arna orna, a or an orna, e ar en arna";

/**
 * By language, groups of endings that one noun can take in turn. `-` is no ending.
 * @type {Record<string, string>}
 */
const ENDINGS = {
  ca: "- s, a es",
  cs: "- a e i o u y ů ové",
  da: SCANDINAVIAN,
  de: "- e en er ern es n s, in innen, um en",
  el: "ος οι ο α ου ων, α ες η ης εις ας, ι ια, μα ματα",
  en: "- s, s ses, x xes, z zes, ch ches, sh shes, o oes, y ies, f ves, fe ves, sis ses, " +
    "ex ices, ix ices",
  es: "- s es, z ces",
  fi: "- t",
  fr: "- s x, al aux, ail aux",
  hu: "- k ak ek ok",
  it: "o i, a e, e i, a i, io i, co chi, ca che, go ghi, ga ghe",
  nb: SCANDINAVIAN,
  nl: "- s en n eren, f ven, s zen",
  nn: SCANDINAVIAN,
  no: SCANDINAVIAN,
  pl: "- a e i o y ów owie",
  pt: "- s es, ão ões ães, l is, m ns",
  ro: "- a e i u uri",
  ru: "- а я ы и о е у ю ь й ов ев ей ам ами ах ом ям ями ях",
  sv: SCANDINAVIAN,
  tr: "- lar ler",
  uk: "- а я и і о е у ю ь ів ей ам ами ах",
};

const ENGLISH_IRREGULAR = ("child children, man men, woman women, person people, mouse mice, " +
  "foot feet, tooth teeth, goose geese, criterion criteria, quiz quizzes").split(", ");
/** These only look like plurals. */
const ENGLISH_SINGULAR = "news has was his its yes this does gas bus ios lens https".split(" ");

/**
 * Arabic and Hebrew write words such as "the", "and" and "in" as the start of the next word.
 * - `articles` have "the" in them. What follows one is the word itself, and takes any prefix.
 * - `particles` can also be a word's own first letters, so what follows one is only tried bare.
 * - `others` start too many words to be taken off at all.
 * - `except` lists the languages that share the script but not its grammar.
 */
const PREFIXES = [{
  script: /^\p{sc=Arabic}+$/u,
  articles: ["ال", "وال", "بال", "فال", "كال", "لل", "ولل", "وبال"],
  particles: ["و"],
  others: ["ب", "ل", "ف", "ك", "وب", "ول"],
  except: ["fa", "ur", "ps", "ckb", "ku", "ug", "sd"],
}, {
  script: /^\p{sc=Hebrew}+$/u,
  articles: ["ה", "וה"],
  particles: ["ו", "ב", "כ", "ל", "מ", "ש"],
  others: ["וב", "ול", "ומ", "וש", "שה", "שב", "של", "מה", "כש"],
  except: ["yi"],
}];
/** Fewer letters than this after a prefix are more likely the rest of the same word. */
const SHORTEST_STEM = 3;

/**
 * An Arabic or Hebrew term with and without prefixes. Any other term has only itself.
 * @param {string} term
 * @param {string} code Of the language, without a region.
 */
function prefixedForms(term, code) {
  const rules = PREFIXES.find(({ script, except }) => script.test(term) && !except.includes(code));
  if (!rules || term.length < 2) return [term];
  const { articles, particles, others } = rules;
  /** @param {string[]} prefixes */
  const stemsAfter = (prefixes) =>
    prefixes.filter((it) => term.startsWith(it) && term.length - it.length >= SHORTEST_STEM)
      .map((it) => term.slice(it.length));
  const prefixed = [term, ...stemsAfter(articles)].flatMap((stem) =>
    ["", ...articles, ...particles, ...others].map((prefix) => prefix + stem)
  );
  return [...new Set([...prefixed, ...stemsAfter(particles)])];
}

/**
 * A term, then what may be its plurals, its singular, or the same word with another prefix.
 *
 * ```ts
 * import { ok } from "node:assert";
 * ok(formsOf("berries", "en").includes("berry"));
 * ok(formsOf("hauser", "de-AT").includes("haus"));
 * ok(!formsOf("news", "en").includes("new"));
 * ```
 * @param {string} term
 * @param {string} language
 * @returns {string[]}
 */
export function formsOf(term, language) {
  const code = language.toLowerCase().split(/[-_]/)[0];
  const isEnglish = !Object.keys(ENDINGS).includes(code) || code === "en";
  const shortestSingular = isEnglish ? 2 : 3;
  const forms = new Set([term]);
  if (!/^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}_]+$/u.test(term)) {
    return prefixedForms(term, code);
  }
  for (const group of fold(ENDINGS[isEnglish ? "en" : code]).split(", ")) {
    const endings = group.split(" ").map((ending) => ending.replace("-", ""));
    for (const ending of endings.filter((it) => term.endsWith(it))) {
      const root = term.slice(0, term.length - ending.length);
      if (root.length < shortestSingular) continue;
      for (const other of endings) forms.add(root + other);
    }
  }
  if (!isEnglish) return [...forms];
  for (const pair of ENGLISH_IRREGULAR.map((it) => it.split(" "))) {
    if (pair.includes(term)) pair.forEach((form) => forms.add(form));
  }
  return [...forms].filter((form) => {
    const [shorter, longer] = form.length < term.length ? [form, term] : [term, form];
    return longer !== shorter + "s" || !(ENGLISH_SINGULAR.includes(longer) || /ss$/.test(longer));
  });
}
