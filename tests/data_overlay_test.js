import { equal } from "./support/assert.js";
import { site } from "./support/site.js";
import { test } from "./support/test.js";

test("a translated page follows an edit to either of the data files that it is made from", async () => {
  using project = site({
    "static/words.html": "<== data.words.older, <== data.words.feed",
    "data/words.yaml": "older: Older\nfeed: RSS",
    "data/words.de.yaml": "older: Älter",
  });
  async function pageAfter(change) {
    await project.write(change).build(["--set", "languages=en de"]);
    return project.read("de/words.html");
  }
  equal(await pageAfter({}), "Älter, RSS");
  equal(await pageAfter({ "data/words.yaml": "older: Older\nfeed: Atom" }), "Älter, Atom");
  equal(await pageAfter({ "data/words.de.yaml": "older: Früher" }), "Früher, Atom");
  equal(await pageAfter({ "data/words.de.yaml": null }), "Older, Atom");
});
