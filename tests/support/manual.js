// Builds the examples of the manual. Each section of a page is one site:
// - A block after a paragraph that ends in `static/a.html`: is that file.
// - A JPEG or an MP3 that a post names is put beside it, as is one that a paragraph names in full.
// - After `public/a.html`: it is what that output must hold, white space apart. `…` skips text.
// - An `sh` block's `tino` lines are run, in place of a plain build.
// - After a paragraph that ends in "prints:", it is what the last command must have printed.
import { dirname } from "node:path";
import { equal, ok } from "./assert.js";
import { REPO, site } from "./site.js";

const BLOCK = /^(?<lead>.*)\n\n(?<fence>`{3,})(?<language>\w*)\n(?<code>[^]*?)^\k<fence>$/gm;
export const NAMED_FILE = /`((?:static|content|partials|data|public)\/[^`]+)`:$/;

/** The blocks of a page of the manual, grouped by the heading above them. */
export function sectionsOf(name) {
  const page = Deno.readTextFileSync(`${REPO}docs/${name}`);
  const withoutCode = page.replace(BLOCK, (block) => block.replace(/(?<=\n)#/g, " "));
  const headings = [...withoutCode.matchAll(/^#+ .*/gm)];
  return Map.groupBy(
    Array.from(page.matchAll(BLOCK), ({ groups, index }) => ({ ...groups, index })),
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

/** A site to try an example in. */
export const exampleSite = () => site({ "static/content.page.html": "<== body" });

/** Builds an example in a site, and checks all that the manual says of it. */
export async function tryExample(blocks, project) {
  let printed;
  for (const { lead, language, code } of blocks) {
    const path = NAMED_FILE.exec(lead)?.[1];
    if (path && !path.startsWith("public/")) {
      project.write({ [path]: code });
      const besidePost = path.endsWith(".md") ? code.match(/[\w-]+\.(?:jpg|mp3)/g) ?? [] : [];
      const inFull = lead.match(/(?<=`)(?:content|static)\/[^`]+\.jpg(?=`)/g) ?? [];
      for (const name of [...besidePost.map((it) => `${dirname(path)}/${it}`), ...inFull]) {
        const { photo } = await import("./images.js");
        project.write({
          [name]: name.endsWith(".mp3") ? "ID3 and sound" : await photo(1700, 1275),
        });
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
