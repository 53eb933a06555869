// The life of one random site: it is built, changed and built again, several times over.
import { OPTIONS, SETTINGS, VALUES } from "./built_ins.js";
import { Comparison } from "./compare.js";
import { CALL_LABELS, KINDS } from "./files.js";
import { CHANGE_NAMES, RandomSite } from "./site.js";
import { labelsOf, marksIn, TEMPLATE_LABELS } from "./templates.js";
import { CORE, TOPICS } from "./topics.js";

const BUILDS = 8;

const topics = [CORE, ...Object.values(TOPICS)];

/** All that a run must reach: what the source defines, and what the generator is meant to make. */
export const GOALS = new Set([
  ...VALUES.map((name) => `value ${name}`),
  ...OPTIONS.map((name) => `option ${name}`),
  ...SETTINGS.map((name) => `setting ${name}`),
  ...topics.flatMap(({ values = {} }) => Object.values(values).flat().flatMap(labelsOf))
    .filter((label) => label !== "value nosuch"),
  ...topics.flatMap(({ loops = {} }) => Object.keys(loops).map((name) => `loop ${name}`)),
  ...topics.flatMap(({ flags = [] }) => flags.map(([flag]) => `flag ${flag}`)),
  ...Object.keys(KINDS).map((name) => `source ${name}`),
  ...CHANGE_NAMES.map((name) => `change ${name}`),
  ...TEMPLATE_LABELS,
  ...CALL_LABELS,
]);

const labelsOfFlags = (flags) =>
  flags.map((it) => it.includes("=") ? `setting ${it.split("=")[0]}` : `flag ${it}`);

/** What a clean build reached. A value or a loop counts only if a page shows something for it. */
function reachedBy({ bytes, sources }, site, changes) {
  const pages = Object.keys(bytes).filter((path) => path.endsWith(".html"));
  // This flag leaves directives in the pages as they are written.
  const isExpanded = !site.flags.includes("-E");
  const settings = site.state().files["static/index.html"].match(/(?<="tino:)[\w-]+/g) ?? [];
  return [
    ...isExpanded ? pages.flatMap((path) => marksIn(new TextDecoder().decode(bytes[path]))) : [],
    ...labelsOfFlags(site.flags),
    ...settings.map((name) => `setting ${name}`),
    ...Object.values(sources).flat().map((path) => `source ${site.kinds.get(path)}`),
    ...changes.map((name) => `change ${name}`),
  ];
}

/** The site that has a number under a seed, as it starts out. */
function siteOf(seed, run) {
  const site = new RandomSite(seed, run);
  site.start();
  return site;
}

/** How many builds of a site may reach one of some goals: 0 if it has none of them to start with. */
export function buildsToReach(seed, run, goals) {
  const site = siteOf(seed, run);
  if (goals.has(`setting ${site.setting.name}`)) return BUILDS;
  const texts = Object.values(site.state().files).filter((it) => typeof it === "string");
  const labels = [...texts.flatMap(marksIn), ...labelsOfFlags(site.flags)];
  return labels.some((label) => goals.has(label)) ? 2 : 0;
}

/**
 * Tries the site that has a number under a seed, and adds to `totals`. If a build crashes or differs
 * from a clean one, it gives the case: `{ isLive, states, difference }`.
 */
export async function trySite(seed, run, totals, builds = BUILDS) {
  const site = siteOf(seed, run);
  const { random } = site;
  const isLive = random.chance(40);
  using comparison = new Comparison(isLive);
  const states = [];
  let lastGood;
  for (let built = 0; built < builds && states.length < 3 * builds;) {
    // As an author would, it takes back a change that the build refused.
    if (lastGood) Object.assign(site, lastGood, { files: new Map(lastGood.files) });
    else if (states.length > 0) site.start();
    const changes = lastGood ? site.change() : [];
    if (built === BUILDS - 1) site.setOneSetting();
    const spoil = random.chance(5) &&
      { index: random.below(99), text: random.pick([null, "Mine"]) };
    states.push({ ...site.state(), spoil });

    const { clean, difference } = await comparison.next(states.at(-1));
    if (difference) return { isLive, states, difference };
    if (clean.errors) {
      totals.refused++;
      continue;
    }
    built++;
    totals.built++;
    lastGood = site.save();
    for (const label of reachedBy(clean, site, changes)) totals.reached.add(label);
  }
}
