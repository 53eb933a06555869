import { createHash } from "node:crypto";
import { deepEqual, equal } from "./support/assert.js";
import { browserTest } from "./support/browser.js";
import { live } from "./support/live.js";
import { site } from "./support/site.js";

const GUARDED = "// Any change to this file would block it.\nvar guarded  =  'ran';\n";
const FILES = {
  "static/a.html": `<!doctype html>
<html>
  <head>
    <link rel="stylesheet" href="css/main.css">
    <script src="js/one.js"></script>
    <script src="js/two.js"></script>
    <script src="js/guarded.js" integrity="sha256-${
    createHash("sha256").update(GUARDED).digest("base64")
  }"></script>
    <script type="module" src="js/main.js"></script>
    <script type="module">
      import { state } from "./js/ping.js";
      state.importers++;
    </script>
  </head>
  <body>
    <ul class="a">
      <li>one</li>
      <li>two <b>nested</b></li>
    </ul>
    <p><code>a</code> <x-y>b</x-y>
       <!-- gone -->  c</p>
    <pre>  kept
      so</pre>
    <textarea>  and
  this</textarea>
    <div class="poem">a   verse
      or two</div>
  </body>
</html>`,
  "static/css/main.css": `@layer base , theme;
@import "theme.css" layer(theme);
@layer base { li { color: red } }
.a {
  --pad: 1em  +  2%;
  & li { display: inline-block; padding-left: calc(1em + 2%); b { color: green } }
  @media (width > 1px) { margin: calc( var(--pad) ) }
}
.a :first-child { font-style: italic }
.poem { white-space: pre-wrap }`,
  "static/css/theme.css": "li { color: blue }",
  "static/js/one.js":
    "var shared = 1; let lexical = 2; function helper(argument) { return argument + lexical }",
  "static/js/two.js": "var sum = helper(shared) + helper.name;",
  "static/js/guarded.js": GUARDED,
  "static/js/ping.js":
    'import { pong } from "./pong.js";\nexport const state = { importers: 0 };\nexport const ping = (n) => n ? pong(n - 1) : "ping";',
  "static/js/pong.js":
    'import { ping } from "./ping.js";\nexport const pong = (n) => n ? ping(n - 1) : "pong";',
  "static/js/lazy.js": 'export default await Promise.resolve("lazy");',
  "static/js/main.js": `import { ping, state } from "./ping.js";
state.importers++;
const name = "lazy";
await navigator.serviceWorker.register("/worker.js");
await navigator.serviceWorker.ready;
if (!navigator.serviceWorker.controller) await new Promise((done) => navigator.serviceWorker.oncontrollerchange = done);
globalThis.result = [ping(3), (await import("./lazy.js")).default, (await import(\`./\${name}.js\`)).default,
  await (await fetch("/from-worker")).text(), state.importers, sum, guarded];`,
  "static/worker.js": `onactivate = (event) => event.waitUntil(clients.claim());
onfetch = (event) => { if (event.request.url.endsWith("/from-worker")) event.respondWith(new Response("worker")) };`,
};

browserTest(
  "a page behaves the same with minifying and busting on as with both off",
  async (context) => {
    const seen = [];
    for (const flags of [["-b", "", "--set", "minify=false"], [], ["-b", ""]]) {
      using project = site(FILES);
      await using server = await live(project, flags);
      const page = await context.newPage();
      await page.goto(`${server.origin}/a.html`);
      await page.waitForFunction(() => globalThis.result);
      seen.push(
        await page.evaluate(() => ({
          result: globalThis.result,
          text: [document.body.innerText, document.querySelector("textarea").value],
          elements: Array.from(document.querySelectorAll("body :not(script)"), (element) => {
            const { color, fontStyle, padding, margin } = getComputedStyle(element);
            return [color, fontStyle, padding, margin, element.getBoundingClientRect().toJSON()];
          }),
        })),
      );
      await page.close();
    }
    deepEqual(seen[0].result, ["pong", "lazy", "lazy", "worker", 2, "3helper", "ran"]);
    equal(seen[0].elements[1][0], "rgb(0, 0, 255)");
    deepEqual(seen.slice(1), [seen[0], seen[0]]);
  },
);
