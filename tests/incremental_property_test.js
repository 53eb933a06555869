// After any changes, a build must equal a clean one. `support/random/topics.js` says what the sites
// are made of, and how to add to them.
//
// To search further:  SEED=7 RUNS=1000 deno test -A tests/incremental_property_test.js
// To see one site:    SEED=7 RUN=123 deno test -A tests/incremental_property_test.js
import { deepEqual, ok } from "./support/assert.js";
import { GOALS, trySite } from "./support/random/history.js";
import { describe, shrink } from "./support/random/shrink.js";
import { test } from "./support/test.js";

const USUAL_RUNS = 60;

test("random sites", async ({ step }) => {
  const [seed = "1", runs, only] = ["SEED", "RUNS", "RUN"].map((name) => Deno.env.get(name));
  const isUsual = !runs && !only;
  const totals = { built: 0, refused: 0, reached: new Set() };
  const missed = () => [...GOALS.difference(totals.reached)];

  await step("after any changes, a build equals a clean one", async () => {
    const first = Number(only ?? 0);
    const end = only ? first + 1 : Number(runs ?? USUAL_RUNS);
    // Any addition to the generator changes every site, so the usual run goes on for a while if it
    // has missed something by chance.
    const goesOn = (run) => run < end || isUsual && run < 4 * end && missed().length > 0;
    const failures = new Map();
    for (let run = first; goesOn(run); run++) {
      const failure = await trySite(seed, run, totals);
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

  if (!isUsual) return;
  await step("they reach every built-in value, option, setting, loop and kind of source", () => {
    deepEqual(missed(), [], `add these to support/random/topics.js: ${missed().join(", ")}`);
    // Builds that were mostly refused would prove little.
    ok(totals.built > 2 * totals.refused, `${totals.refused} refused, ${totals.built} built`);
  });
});
