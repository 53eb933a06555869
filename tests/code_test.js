import * as fc from "fast-check";
import { codeBlock, codeHtml } from "../src/formats/markdown/code/block.ts";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { elements } from "./support/parsers.js";
import { pageOf, REPO, warnings } from "./support/site.js";
import { test } from "./support/test.js";

const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;
const body = (text) => pageOf("<== body", text);

async function blockHtml(info, code) {
  const { open, content, close } = codeBlock(code, info);
  return open + (typeof content === "string" ? content : await codeHtml(content)) + close;
}

/** What a reader sees of a block of the lines `a` to `e`: `language|title|marked|first number`. */
async function seen(info) {
  const html = await blockHtml(info, "a\nb\nc\nd\ne");
  const [code] = elements(html, "code");
  equal(code.text, "a\nb\nc\nd\ne\n", info);
  return [
    code.class?.replace("language-", ""),
    elements(html, "figcaption")[0]?.text,
    elements(html, "mark").map(({ text }) => text.trim()).join(""),
    elements(html).find((element) => "data-line" in element)?.["data-line"],
  ].join("|");
}

Deno.test("titles, marked lines and numbers are read as each generator spells them", async () => {
  const spellings = {
    'js title="a.js" {2,4-5} showLineNumbers': "js|a.js|bde|1",
    "js title='a {1} b' showLineNumbers=7": "js|a {1} b||7",
    "js showLineNumbers{7} /a b/ {1}#id": "js||a|7",
    "js{1, 3..4}": "js||acd|",
    "js title=a.js ins={1} mark={2} startLineNumber=3": "js|a.js|b|3",
    "js {hl_lines=[2] linenos=true}": "js||b|1",
    'go {linenos=table,hl_lines=[1,"3-4"],lineNoStart=199}': "go||acd|199",
    'go {hl_Lines="2 4" linenos=false linenostart=5}': "go||bd|",
    "go {linenos = inline}": "go|||1",
    "js,hl_lines=2,linenos": "js||b|1",
    "rust,hl_lines=1 3-4,linenos,linenostart=0,name=src/a.rs": "rust|src/a.rs|acd|0",
    "linenos,hl_lines=2": "||b|1",
    'py title="A b" linenums="10" hl_lines="2 3"': "py|A b|bc|10",
    '{ .py title="a.py" linenums="1" }': "py|a.py||1",
    '{#id .haskell .numberLines startFrom="100"}': "haskell|||100",
    "{.number-lines .c}": "c|||1",
    "c {.numberLines}": "c|||1",
    "js:a.js": "js|a.js||",
    "js:src/a.js {2}": "js|src/a.js|b|",
    ":メモ": "|メモ||",
    "js:title=a.js": "js|a.js||",
    "js{numberLines: 5}{2}": "js||b|5",
    "ts:line-numbers=2 {1}": "ts||a|2",
    "ts:no-line-numbers": "ts|||",
    "js[server.js]": "js|server.js||",
    "vue [pages/[id].vue]{2,4} meta=x": "vue|pages/[id].vue|bd|",
    "js a.js": "js|a.js||",
    "js Is it prime? https://example.com/?a=1 Source": "js|Is it prime?||",
    "html 指定语言": "html|指定语言||",
    "js=10": "js|||10",
    "js=": "js|||1",
    "ruby first_line:51 mark:52,54-55": "ruby||bde|51",
    'title="a.txt" {1}': "|a.txt|a|",
    "{2}": "||b|",
    "js {2-99999999999}": "js||bcde|",
    "f&ouml;&ouml; title=&lt;b&gt;": "föö|<b>||",
    "c&#43;&#43;": "c++|||",
  };
  for (const [info, expected] of Object.entries(spellings)) equal(await seen(info), expected, info);
});

Deno.test("what is meant for other tools changes nothing", async () => {
  const others = {
    rust: ["Rust,ignore", "rust no_run", "rust,edition2018,should_panic", "rust ignore no_run"],
    r: ["{r}", "{r setup, echo = FALSE}", "{.r}", "r startline=3 $%@#$"],
  };
  for (const [language, infos] of Object.entries(others)) {
    for (const info of infos) equal(await blockHtml(info, "a"), await blockHtml(language, "a"));
  }
});

Deno.test("each line is whole HTML, and the code's text is as typed", async () => {
  const html = await blockHtml("js {2}", "/* a\nb */ c");
  deepEqual(elements(html, "mark").map(({ text }) => text), ["b */ c\n"]);
  match(html, /<mark class="line"><span class="token comment">b \*\/<\/span> c/);

  const piece = fc.constantFrom(
    ..."\n|\n|/*|*/|`|${|}|<a b='|'>|&lt;|\u00a0|\t|x|<?php ".split("|"),
  );
  const language = fc.constantFrom("js", "html", "php", "diff", "");
  await fc.assert(
    fc.asyncProperty(fc.array(piece), language, async (pieces, language) => {
      const code = `${pieces.join("")};`;
      const html = await blockHtml(`${language} {2-3} linenos`, code);
      const lines = elements(html).filter((element) => element.class === "line");
      deepEqual(lines.map(({ text }) => text), code.split("\n").map((line) => `${line}\n`));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("a post keeps no-break spaces and diagrams, and highlights a titled block", async () => {
  const html = await body(
    fence("js[server.js]", "let a = '\u00a0';") + fence("Mermaid", "graph TD\n  A --> B<br>") +
      fence("js Source https://example.com/a?b&c", "1"),
  );
  match(html, /<figcaption>server.js<.*"token keyword">let<.*'\u00a0'/);
  ok(html.includes('<pre class="mermaid">graph TD\n  A --&gt; B&lt;br&gt;\n</pre>'));
  equal(elements(html, "a")[0].href, "https://example.com/a?b&c");
});

test("an option that can do nothing gets a warning at its line", async () => {
  const text = fence("js {1-9}", "a") + fence("js {1,3}", "a\nb") + fence("js,hide_lines=1", "a");
  const stderr = await warnings({ "static/content.page.html": "<== body", "content/a.md": text });
  deepEqual(stderr.match(/a\.md:.*/g), [
    "a.md:4:1: warning: this block has no line 3 to mark",
    "a.md:8:1: warning: hide_lines hides nothing, so every line of this block is shown",
  ]);
});

browserTest("copying a block in the starter's styles gives only the code", async (context) => {
  const code = "/* a\n\n  b */\n\n\tlet c;\nd";
  const page = await context.newPage();
  for (const info of ["js:a.js {2,3,5} linenos", "js {1,4-5}"]) {
    await page.setContent(`<textarea></textarea><main>${await body(fence(info, code))}</main>`);
    await page.addStyleTag({ path: `${REPO}starter/static/css/site.css` });
    await page.evaluate('getSelection().selectAllChildren(document.querySelector("main"))');
    await page.keyboard.press("ControlOrMeta+C");
    await page.focus("textarea");
    await page.keyboard.press("ControlOrMeta+V");
    equal((await page.inputValue("textarea")).trim(), code, info);
  }
});
