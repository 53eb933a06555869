// Random lines of templates. Each line reads one thing or two, because a page that reads everything
// is made again after any edit, and so hides a missing dependency.
import { VALUES } from "./built_ins.js";

/** The scopes of `topics.js` that each place in a template sees. One named twice comes up more. */
const PLACES = {
  "page": ["site", "site", "categoryBody"],
  "post page": ["head", "summary", "headings", "body", "neighbours", "category", "categoryBody"],
  "list page": ["list", "list", "category", "categoryBody"],
  "row page": ["row"],
  "item": ["head", "summary", "headings", "body", "body", "category", "categoryBody", "pass"],
  "row": ["row", "row", "pass"],
  "call": ["arguments", "head", "headings", "category", "category", "site"],
  "category call": ["category"],
  "argument": ["head", "summary", "headings", "category", "categoryBody"],
  "tag": ["tag", "tag", "pass"],
  "tag group": ["tagGroup", "tagGroup", "pass"],
  "year": ["year"],
  "page number": ["pageNumber", "pageNumber", "pass"],
  "section": ["section"],
  "file": ["file"],
  "step": ["step"],
  "entry": ["entry"],
  "translation": ["translation"],
};

/** What `where` and `sort` go by. A late name has its value only once the page is being made. */
const EARLY_NAMES = ["title", "rank", "date", "description", "tags"];
const LATE_NAMES = ["reading-time", "intro-text", "needs-toc", "href", "is-current", "feed-url"];

const MARK = /«([^|«»]+)\|\s*[^\s»]/g;

/** Wraps part of a template, so that `marksIn` can tell whether a page showed anything there. */
export const marked = (labels, text = ".") => `«${labels.join(";")}|${text}»`;

/** The labels of the marked parts of a page that are not empty. */
export const marksIn = (page) => [...page.matchAll(MARK)].flatMap((found) => found[1].split(";"));

/** A source as it would be without its marks. */
export const unmarked = (text) => text.replace(/ ?«[^|«»]+\|\.»/g, "").replace(/«[^|«»]+\||»/g, "");

/** The labels of a value and of its options: `date(long)` has `value date` and `option long`. */
export function labelsOf(value) {
  const [name, options = ""] = value.replace(/=(?:"[^"]*"|\w+)/g, "").split(/[()]/);
  return [`value ${name}`, ...options.match(/[\w-]+/g)?.map((it) => `option ${it}`) ?? []];
}

/** The labels that this file gives by itself. */
export const TEMPLATE_LABELS = ["if", "else", "where", "sort", "late name", "call from a template"];

/** A value that means something in a place, or now and then any value at all. */
function value(site, place) {
  const { random, topics } = site;
  if (random.chance(4)) return random.pick(VALUES);
  const scopes = random.chance(10) ? ["site"] : PLACES[place];
  // Every site has the core, so the values of its own topics get more turns.
  const favoured = [...topics, ...topics.slice(1)];
  const lists = scopes.flatMap((scope) => favoured.map(({ values }) => values?.[scope] ?? []));
  return random.pick(random.pick(lists.filter((list) => list.length > 0)) ?? VALUES);
}

/** The same without options, as conditions and arguments take it. */
export const valueName = (site, place) => value(site, place).replace(/\(.*/, "");

function shownValue(site, place) {
  const written = value(site, place);
  const isUrl = /url|href|image/.test(written) && site.random.chance(25);
  return isUrl ? `<a href="<== ${written}"></a>` : marked(labelsOf(written), `<== ${written}`);
}

function condition(site, place) {
  const test = valueName(site, place) + site.random.pick(["", "", "", " = 1", " != One"]);
  return `<== if ${test} ${marked(["if"], "yes")} <== else ${marked(["else"], "no")} <== /if`;
}

/** The `where` or `sort` of a loop, if it gets one, with its labels. */
function arrangement({ random }, cutsPages) {
  if (random.chance(60)) return { text: "", labels: [] };
  const isLate = !cutsPages && random.chance(40);
  const name = random.pick(isLate ? LATE_NAMES : EARLY_NAMES);
  const word = random.pick(["where", "sort"]);
  const end = random.pick(word === "sort" ? ["", " desc"] : ["", " = 1", " != x"]);
  return { text: ` ${word} ${name}${end}`, labels: isLate ? [word, "late name"] : [word] };
}

/** A loop over `each`, with a body for the place `body`. `only` is a condition that it always has. */
export function eachLoop(site, label, { each, only, body, cutsPages }, depth, count) {
  const { text, labels } = only
    ? { text: ` where ${only}`, labels: [] }
    : arrangement(site, cutsPages);
  const inside = `${marked([`loop ${label}`, ...labels])} ${fragment(site, body, depth + 1)}`;
  const otherwise = site.random.chance(20) ? " <== else None" : "";
  return `<== each ${each}${count}${text} ${inside}${otherwise} <== /each`;
}

function loop(site, place, depth, isItem) {
  const { random, topics } = site;
  const fitting = topics.flatMap(({ loops = {} }) => Object.entries(loops))
    .filter(([, { needs, include }]) =>
      (!needs || PLACES[place].includes(needs)) && !(include && isItem)
    );
  // A loop that fits only here would otherwise be rare.
  const special = fitting.filter(([, { needs }]) => needs);
  const [label, kind] = random.pick(special.length > 0 && random.chance(60) ? special : fitting);
  const count = random.pick(["", " 1", " 2"]);
  if (!kind.include) return eachLoop(site, label, kind, depth, count);
  const takesCount = !kind.include.includes(" ");
  return marked([`loop ${label}`], `<== ${kind.include}${takesCount ? count || " all" : ""}`);
}

function call(site, place, depth) {
  const partial = site.random.pick(site.pathsOf("called partial")).replace("partials/", "");
  const opener = `<== ${partial}(content=${valueName(site, place)})`;
  const wrapped = site.random.chance(40) && ` ${fragment(site, place, depth + 1)} <== /${partial}`;
  return marked(["call from a template"], opener + (wrapped || ""));
}

/**
 * A line for a place. The deeper it stands in loops and partials, the simpler it is. Only a page
 * itself, at depth 0, brings in any partial but the innermost, so that none includes itself.
 */
export function fragment(site, place, depth = 0) {
  const isPage = depth === 0;
  return site.random.weighted([
    { weight: 12, make: () => shownValue(site, place) },
    { weight: 1, make: () => condition(site, place) },
    { weight: [9, 4][depth] ?? 0, make: () => loop(site, place, depth, !isPage) },
    { weight: depth < 2 ? 1 : 0, make: () => site.fromTopics("markup") },
    { weight: depth < 2 ? 1 : 0, make: () => `<== ${isPage ? "nav" : "deep"}.html` },
    { weight: isPage ? 1 : 0, make: () => call(site, place, depth) },
  ]).make();
}
