import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { live } from "./support/live.js";
import { bareSite, filesBelow, REPO } from "./support/site.js";
import { test } from "./support/test.js";

const read = (name) => Deno.readTextFileSync(REPO + name);

/** Does what the words before a block tell the reader to do with it. */
function edit(project, prose, code) {
  const [, file] = prose.match(/`([\w/.-]+\.(?:html|md))`/);
  const lines = code.trimEnd().split("\n");
  let text = /change|add/.test(prose) ? project.read(file, ".") : code;
  if (prose.includes("change")) {
    for (const line of lines) {
      text = text.replace(new RegExp(`${line.split(" content")[0]}.*`), line);
    }
  } else if (prose.includes("add")) text = text.replace(lines[1], code);
  project.write({ [file]: text });
}

test("the tutorial's steps give the blog that it promises", async () => {
  using project = bareSite();
  await using servers = new AsyncDisposableStack();
  let server;
  for (
    const [, before, language, code] of read("docs/tutorial.md").matchAll(
      /([^]*?)```(\w+)\n([^]*?)```/g,
    )
  ) {
    const prose = before.trim().split("\n\n").at(-1);
    if (prose.includes("Ctrl-C")) {
      await server.shows("/blog/leek-soup/", "Serves four.");
      equal(await server.stop(), 0);
    }
    if (language !== "sh") edit(project, prose, code);
    for (const line of language === "sh" ? code.trim().split("\n") : []) {
      const [command, ...args] = line.split(" ");
      if (command === "cd") project.root = project.path(args[0]);
      else if (args.includes("--live")) server = servers.use(await live(project, args));
      else {
        const { code, stderr } = await project.run(args);
        deepEqual([command, code, stderr], ["tino", 0, ""], line);
      }
    }
  }
  match(
    project.read("blog/leek-soup/index.html"),
    /<title>Leek soup: the short version · Soup Days<[^]*Serves four\./,
  );
  match(project.read("index.xml"), /https:\/\/soup.example\/blog\/leek-soup\//);
  for (const page of ["index.html", "tags/winter/index.html"]) {
    match(project.read(page), /Leek soup/);
  }
  ok(!project.read("blog/welcome/index.html").includes("Serves"));
});

test("every link between the pages of the manual leads somewhere", () => {
  const pages = ["README.md", ...filesBelow(`${REPO}docs`).map((name) => `docs/${name}`)].filter((
    name,
  ) => name.endsWith(".md"));
  for (const page of pages) {
    const prose = read(page).replace(/^(`{3,})[^]*?^\1$/gm, "").replace(/`[^`\n]+`/g, "");
    for (const [, path, id] of prose.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? `${dirname(page)}/${path}` : page;
      ok(existsSync(REPO + target), `${page}: ${path}`);
      ok(
        !id || read(target).toLowerCase().includes(`# ${id.replaceAll("-", " ")}\n`),
        `${page}: ${path}#${id}`,
      );
    }
  }
});
