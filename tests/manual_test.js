// Builds the examples of the manual. Each section of a page is one site:
// - A block after a paragraph that ends in `static/a.html`: is that file.
// - A JPEG that a post names is put beside it.
// - After `public/a.html`: it is what that output must hold, white space apart. `…` skips text.
// - An `sh` block's `tino` lines are run, in place of a plain build.
// - After a paragraph that ends in "prints:", it is what the last command must have printed.
import { dirname } from "node:path";
import { equal, ok } from "./support/assert.js";
import { filesBelow, REPO, site } from "./support/site.js";
import { test } from "./support/test.js";

const BLOCK = /^(?<lead>.*)\n\n(?<fence>`{3,})(?<language>\w*)\n(?<code>[^]*?)^\k<fence>$/gm;
const NAMED_FILE = /`((?:static|content|partials|data|public)\/[^`]+)`:$/;

/** The blocks of a page, grouped by the heading above them. */
function sectionsOf(page) {
  const withoutCode = page.replace(BLOCK, (block) => block.replace(/(?<=\n)#/g, " "));
  const headings = [...withoutCode.matchAll(/^#+ .*/gm)];
  return Map.groupBy(
    page.matchAll(BLOCK),
    (block) => headings.findLast((heading) => heading.index <= block.index)[0],
  );
}

function assertHolds(actual, expected, what) {
  const squeezed = actual.replace(/\s+/g, "");
  let from = 0;
  for (const part of expected.replace(/\s+/g, "").split("…")) {
    const at = squeezed.indexOf(part, from);
    ok(at >= 0, `${what} lacks:\n${expected}\nIt has:\n${actual}`);
    from = at + part.length;
  }
}

async function tryExample(blocks) {
  using project = site({ "static/content.page.html": "<== body" });
  let printed;
  for (const { lead, language, code } of blocks) {
    const path = NAMED_FILE.exec(lead)?.[1];
    if (path && !path.startsWith("public/")) {
      project.write({ [path]: code });
      for (const [name] of path.endsWith(".md") ? code.matchAll(/[\w-]+\.jpg/g) : []) {
        const { photo } = await import("./support/images.js");
        project.write({ [`${dirname(path)}/${name}`]: await photo(1700, 1275) });
      }
      printed = undefined;
    } else if (language === "sh") {
      for (const [, args] of code.matchAll(/^tino\b(.*)/gm)) {
        const { stdout, stderr } = await project.run(args.match(/\S+/g) ?? []);
        printed = stderr + stdout;
      }
    } else if (lead.endsWith("prints:")) {
      assertHolds(printed ??= (await project.attempt()).stderr, code, "what tino printed");
    } else if (path) {
      printed ??= (await project.build()).stderr;
      assertHolds(project.read(path, "."), code, path);
    }
  }
  if (printed === undefined) equal((await project.build()).stderr, "");
}

test("each example of the manual builds, and gives what the manual says", async (context) => {
  const pages = filesBelow(`${REPO}docs`).filter((name) => /(?<!^tutorial)\.md$/.test(name));
  for (const name of pages) {
    for (const [heading, matches] of sectionsOf(Deno.readTextFileSync(`${REPO}docs/${name}`))) {
      const blocks = matches.map((match) => match.groups);
      if (!blocks.some(({ lead }) => NAMED_FILE.test(lead))) continue;
      await context.step(`${name} ${heading}`, () => tryExample(blocks));
    }
  }
});
