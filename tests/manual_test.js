import { exampleSite, NAMED_FILE, sectionsOf, tryExample } from "./support/manual.js";
import { filesBelow, REPO } from "./support/site.js";
import { test } from "./support/test.js";

test("each example of the manual builds, and gives what the manual says", async (context) => {
  const pages = filesBelow(`${REPO}docs`).filter((name) => /(?<!^tutorial)\.md$/.test(name));
  for (const name of pages) {
    for (const [heading, blocks] of sectionsOf(name)) {
      if (!blocks.some(({ lead }) => NAMED_FILE.test(lead))) continue;
      await context.step(`${name} ${heading}`, async () => {
        using project = exampleSite();
        await tryExample(blocks, project);
      });
    }
  }
});
