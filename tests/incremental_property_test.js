// After any changes, a build must equal a clean one. `support/random/topics.js` says what the sites
// are made of, and how to add to them.
//
// To search further:  SEED=7 RUNS=1000 deno test -A tests/incremental_property_test.js
// To see one site:    SEED=7 RUN=123 deno test -A tests/incremental_property_test.js
import { ok } from "./support/assert.js";
import { buildsToReach, GOALS, trySite } from "./support/random/history.js";
import { describe, shrink } from "./support/random/shrink.js";
import { test } from "./support/test.js";

const USUAL_RUNS = 50;
const MOST_EXTRA_RUNS = 150;

/** The sites to try, by number. `missed` gives the goals that no site has reached so far. */
function* usualRuns(seed, missed) {
  let run = 0;
  while (run < USUAL_RUNS) yield { run: run++ };
  // Any addition to the generator changes every site, and chance then misses a few rare things. So
  // it looks further for sites that have those.
  for (let extra = 0; extra < MOST_EXTRA_RUNS && run < 2000 && missed().size > 0; run++) {
    const builds = buildsToReach(seed, run, missed());
    if (builds === 0) continue;
    extra++;
    yield { run, builds };
  }
}

test("random sites", async ({ step }) => {
  const [seed = "1", count, only] = ["SEED", "RUNS", "RUN"].map((name) => Deno.env.get(name));
  const chosen = only
    ? [{ run: +only }]
    : count && Array.from({ length: +count }, (_, run) => ({ run }));
  const totals = { built: 0, refused: 0, reached: new Set() };
  const missed = () => GOALS.difference(totals.reached);

  await step("after any changes, a build equals a clean one", async () => {
    const failures = new Map();
    for (const { run, builds } of chosen || usualRuns(seed, missed)) {
      const failure = await trySite(seed, run, totals, builds);
      if (failure) failures.set(run, failure);
    }
    if (failures.size === 0) return;
    const [[run, failure]] = failures;
    const all = Array.from(failures, ([run, { difference }]) => `${run} (${difference.kind})`);
    throw new Error(
      `SEED=${seed} RUN=${run} comes down to this:\n${describe(await shrink(failure))}\n\n` +
        `The runs that failed: ${all.join(", ")}`,
    );
  });

  if (chosen) return;
  await step("they reach every built-in value, option, setting, loop and kind of source", () => {
    ok(missed().size === 0, `support/random/topics.js must lead to: ${[...missed()].join(", ")}`);
    // Builds that were mostly refused would prove little.
    ok(totals.built > 2 * totals.refused, `${totals.refused} refused, ${totals.built} built`);
  });
});
