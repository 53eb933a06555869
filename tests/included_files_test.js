import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { SYMLINKS } from "./support/needs.js";
import { pause, post, site, until } from "./support/site.js";
import { test } from "./support/test.js";
import { LiveSession } from "../src/live/session.ts";

const PAGE = { "static/content.page.html": "<== body" };
const fences = (...infos) => infos.map((info) => `\`\`\`${info}\n\`\`\`\n\n`).join("");
const codeOf = (html) =>
  Array.from(html.matchAll(/<pre>([^]*?)<\/pre>/g), ([, code]) => code.replace(/<[^>]*>/g, ""));

test("an empty fence shows a file, or some of its lines", async () => {
  const expected = {
    "file=demo.py": "a = 1\nb = 2\nc = 3\n",
    "py file=./demo.py lines=2-3": "b = 2\nc = 3\n",
    "lines=2 file=demo.py": "b = 2\n",
    "file=demo.py#L1-L2": "a = 1\nb = 2\n",
    "file=demo.py:3-": "c = 3\n",
    'file="../../examples/my file.txt"': "x &lt; y\n",
    "file=/Makefile": "all:\n",
    "file=examples/utf16.txt": "é\n",
  };
  using project = site({
    ...PAGE,
    "content/blog/a.md": fences(...Object.keys(expected)) + "```file=demo.py\nOwn\n```",
    "content/blog/b.md": fences('file=demo.py lines=2-3 title="Demo" {2} showLineNumbers'),
    "content/blog/demo.py": "\ufeffa = 1\r\nb = 2\r\nc = 3",
    "examples/my file.txt": "x < y\n",
    "examples/utf16.txt": new Uint8Array([0xff, 0xfe, 0xe9, 0]),
    "Makefile": "all:\n",
  });
  equal((await project.build()).stderr, "");
  const html = project.read("blog/a.html");
  deepEqual(codeOf(html), [...Object.values(expected), "Own\n"]);
  match(html, /^<figure class="code"><figcaption>demo.py<.*"language-py">a <span class="token/);
  match(project.read("blog/b.html"), />Demo<.*data-line="2"[^]*<mark class="line" data-line="3"/);
});

test("a fence says why it cannot show a file, and shows nothing private", async () => {
  const expected = {
    "gone.py": "there is no such file",
    "two.txt/x": "there is no such file",
    "/examples": "there is no such file",
    ["x".repeat(300)]: "there is no such file",
    "../../outside.txt": "it is outside the project",
    "/../outside.txt": "it is outside the project",
    "../.env": "it is hidden",
    "/examples/.git/config": "it is hidden",
    "draft/index.md": "it is held back",
    "draft/code.py": "it is held back",
    "later.md": "it is held back",
    "_drafts/code.py": "it is held back",
    "/examples/_drafts/code.py": "it is held back",
    "/public/old.txt": "it is in the built site",
    "binary.bin": "it is not text",
    "huge.txt": "it has over a million characters",
    "two.txt#L3": "it has no line 3",
    "two.txt#L2-L1": '"L2-L1" is no range of lines',
  };
  const secrets = [
    ...["../outside.txt", ".env", "examples/.git/config", "examples/_drafts/code.py"],
    ...["content/draft/code.py", "content/_drafts/code.py"],
  ];
  const names = Object.keys(expected);
  using project = site({
    ...PAGE,
    ...Object.fromEntries(secrets.map((path) => [path, "Secret"])),
    "content/a.md": fences(...names.map((name) => `file=${name}`), "file=two.txt lines=2-9"),
    "content/draft/index.md": post("draft: true", "Secret"),
    "content/later.md": post("date: 2999-01-01", "Secret"),
    "content/binary.bin": new Uint8Array([137, 80, 78, 71, 0, 0, 1, 2, 3]),
    "content/huge.txt": "x\n".repeat(600_000),
    "content/two.txt": "1\n2\n",
  });
  const { warnings } = await project.build();
  deepEqual(warnings.map(({ message }) => message.replace(/^cannot show ".*?": /, "")), [
    ...Object.values(expected),
    "the file has no line 9, so it is shown to its end",
  ]);
  deepEqual([warnings[1].file, warnings[1].line], ["content/a.md", 4]);
  doesNotMatch(JSON.stringify(project.snapshot()), /Secret/);
  const { code, stderr } = await project.run(["--check"]);
  equal(code, 1);
  match(stderr, /a.md:1:\d+: error: .*gone.py/);
});

test("a symlink leads a fence to nothing that its own path could not", async () => {
  using project = site({
    ...PAGE,
    "../outside/a.txt": "Secret",
    ".env": "Secret",
    "vault/draft.md": post("draft: true", "Secret"),
    "examples/real.txt": "Public",
    "content/a.md": fences(
      ...["out/a.txt", "env", "draft", "../vault/draft.md", "fine"].map((it) =>
        `file=/examples/${it}`
      ),
    ),
  });
  project.link("content/notes", "../vault");
  project.link("examples/out", "../../outside");
  project.link("examples/env", "../.env");
  project.link("examples/draft", "../content/notes/draft.md");
  project.link("examples/fine", "real.txt");
  await project.build();
  deepEqual(codeOf(project.read("a.html")), ["", "", "", "", "Public\n"]);
}, SYMLINKS);

test("a draft translation takes no included file off its original", async () => {
  using project = site({
    ...PAGE,
    "content/a/index.md": fences("file=demo.txt"),
    "content/a/index.de.md": post("draft: true", fences("file=demo.txt")),
    "content/a/demo.txt": "Shown",
  });
  await project.build(["--set", "languages=en de"]);
  deepEqual(codeOf(project.read("a/index.html")), ["Shown\n"]);
});

test("a build follows an included file that lies outside the source directories", async () => {
  using project = site({ ...PAGE, "content/a.md": fences("file=/examples/a.txt") });
  // A build takes its shortcut only for files whose stamps have settled.
  await pause(1100);
  for (const text of [undefined, "One", "Two", null]) {
    if (text !== undefined) project.write({ "examples/a.txt": text });
    for (const _ of ["changed", "unchanged"]) equal((await project.run()).code, 0);
    deepEqual(codeOf(project.read("a.html")), [text ? `${text}\n` : ""]);
  }
});

test("live mode follows such a file too", async () => {
  using project = site({ ...PAGE, "content/a.md": fences("file=/examples/a.txt", "file=/b.txt") });
  const options = { root: project.root, settings: { port: 0 } };
  await using session = new LiveSession(options, "127.0.0.1", { onOutcome() {} });
  await session.start();
  for (
    const [path, text] of [
      ["examples/a.txt", "One"],
      ["examples/a.txt", "Two"],
      ["b.txt", "Three"],
      ["b.txt", "Four"],
    ]
  ) {
    project.write({ [path]: text });
    await until(() => project.read("a.html").includes(text));
  }
});
