import { Buffer } from "node:buffer";
import { deepEqual, doesNotMatch, equal, match, notEqual, ok } from "./support/assert.js";
import { sharp } from "./support/images.js";
import { live } from "./support/live.js";
import { bareSite, failure, filesBelow, post, site, until, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const meta = (name, value) => `<tino-meta name="${name}" content="${value}">\n`;
const HEAD = URL_META + meta("title", "Notes") + meta("tino:cards", "true");
const titled = (title, more = "") => post(`title: "${title}"\n${more}`);
const withCards = (files, head = "") => ({
  "static/index.html": HEAD + head,
  "static/content.page.html": '<meta property="og:image" content="<== card-url(absolute)">',
  "content/a.md": titled("Soup"),
  ...files,
});

const cardOf = (project, page = "a.html") => /share-cards\/[\w.]+/.exec(project.read(page))?.[0];
const bytesOf = (project, page) =>
  Deno.readFileSync(project.path(`public/${cardOf(project, page)}`));
const cardsIn = (project) => project.outputs().filter((path) => path.startsWith("share-cards/"));
const cacheOf = (project) => filesBelow(project.path(".tino/cards"));

/** The box around all that is drawn above the site's name. */
async function headingBox(bytes) {
  const top = await sharp(bytes).extract({ left: 0, top: 0, width: 1200, height: 490 }).toBuffer();
  const { info } = await sharp(top).trim().toBuffer({ resolveWithObject: true });
  const left = -info.trimOffsetLeft;
  return { left, right: left + info.width, height: info.height };
}

/** The colour of a pixel, with each channel rounded to 0 or 1. */
async function colourAt(bytes, left, top) {
  const pixel = await sharp(bytes).extract({ left, top, width: 1, height: 1 }).raw().toBuffer();
  return Array.from(pixel.subarray(0, 3), (channel) => Math.round(channel / 255)).join("");
}

test("the starter gives a card to a post without a picture, and only with the setting", async () => {
  using project = bareSite();
  await project.run(["--init"]);
  project.write({
    "content/blog/plain.md": titled("Plain"),
    "content/blog/shown.md": titled("Shown", "image: https://example.com/a.png"),
  });
  equal((await project.build()).stderr, "");
  deepEqual(cardsIn(project), []);
  doesNotMatch(project.read("blog/plain/index.html"), /og:image|twitter:card/);

  project.write({
    "static/index.html": meta("image", "https://example.com/site.png") +
      project.read("static/index.html", "."),
  });
  await project.build(["--set", "cards=true"]);
  const { format, width, height } = await sharp(bytesOf(project, "blog/plain/index.html"))
    .metadata();
  deepEqual([format, width, height], ["png", 1200, 630]);
  match(project.read("blog/plain/index.html"), /twitter:card/);
  match(project.read("blog/shown/index.html"), /og:image" content="https:\/\/example.com\/a.png/);
  match(project.read("index.html"), /og:image" content="https:\/\/example.com\/site.png/);
  const named = project.outputs().flatMap((path) =>
    path.endsWith(".html") && cardOf(project, path) || []
  );
  deepEqual(cardsIn(project), named.sort());
});

test("a card has the same name and bytes on every machine", async () => {
  using project = site(withCards({ "content/a.md": titled("Soup Суп حساء") }));
  await project.build();
  const digest = await crypto.subtle.digest("SHA-256", bytesOf(project));
  // If the bytes change, DRAWING_VERSION must too, and with it the name.
  deepEqual([cardOf(project), new Uint8Array(digest).toHex().slice(0, 16)], [
    "share-cards/3cd9ed4fac066383.png",
    "4e4f411f7a1e3a62",
  ]);
});

test("titles wrap, shrink and keep within the margins, on the side where they start", async () => {
  const titles = {
    a: "Soup",
    long: "Soup and bread ".repeat(90),
    word: "W".repeat(18),
    ar: "حساء",
  };
  using project = site(withCards(Object.fromEntries(
    Object.entries(titles).map(([name, title]) => [`content/${name}.md`, titled(title)]),
  )));
  equal((await project.build()).stderr, "");
  const box = {};
  for (const name in titles) {
    box[name] = await headingBox(bytesOf(project, `${name}.html`));
    ok(box[name].left >= 75 && box[name].right <= 1125 && box[name].height <= 400, name);
  }
  ok(box.a.right < 600 && box.ar.left > 600);
  ok(box.long.height > 300 && box.word.height < box.a.height);
});

test("a Latin phrase in an Arabic title stays on one line", async () => {
  const around = (phrase) => titled(`كيف تعلمت استخدام مكتبة جديدة ${phrase} في أسبوع`);
  using project = site(withCards({
    "content/a.md": around("React Native Web"),
    "content/b.md": around("React\u00a0Native\u00a0Web"),
  }));
  await project.build();
  ok(Buffer.from(bytesOf(project)).equals(bytesOf(project, "b.html")));
});

test("what no font has is left out, with a warning for the cards that are used", async () => {
  using project = site(withCards({
    "static/quiet.page.html": "No card",
    "content/quiet/q.md": titled("静"),
    "content/emoji.md": titled("👨‍👩‍👧 Soup 🇩🇪"),
    "content/han.md": titled("Soup 汤"),
    "content/notes.md": titled("汤"),
  }));
  const { stderr } = await project.build();
  match(stderr, /emoji.md: warning: .*leaves "👨‍👩‍👧🇩🇪" out of the title/);
  match(stderr, /han.md: warning: .*leaves out the title, because no font has "汤"/);
  doesNotMatch(stderr, /q.md/);
  deepEqual(bytesOf(project, "emoji.html"), bytesOf(project));
  deepEqual(bytesOf(project, "han.html"), bytesOf(project, "notes.html"));
  equal((await project.build()).stderr, stderr);
});

test("the author's font comes first, and an edit to it gives new cards", async () => {
  await import("@fontsource/stix-two-math/LICENSE", { with: { type: "text" } });
  await import("temml");
  const font = (file) => Deno.readFileSync(new URL(import.meta.resolve(file)));
  const stix = font("@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2");
  using project = site(withCards({ "content/b.md": titled("∮ Суп"), "my fonts/a.woff2": stix }));
  match((await project.build()).stderr, /no font has "∮"/);
  const builtIn = bytesOf(project);
  const flags = ["--set", "card-font=my fonts/a.woff2"];
  equal((await project.run(flags)).stderr, "");
  ok(!Buffer.from(bytesOf(project)).equals(builtIn));
  const first = cardOf(project);
  project.write({ "my fonts/a.woff2": font("temml/dist/Temml.woff2") });
  match((await project.run(flags)).stderr, /no font has "∮"/);
  notEqual(cardOf(project), first);
});

test("the background is a colour, or a picture that is turned upright", async () => {
  using project = site(withCards({}, meta("tino:card-background", "rgb(255 0 0 / 90%)")));
  await project.build();
  equal(await colourAt(bytesOf(project), 5, 5), "100");
  ok((await sharp(bytesOf(project)).stats()).isOpaque);

  const quarters = new TextEncoder().encode(
    '<svg width="99" height="99"><path d="M0 0h99v99H0" fill="blue"/>' +
      '<path d="M0 0h50v50H0" fill="red"/><path d="M50 0h50v50H50" fill="lime"/></svg>',
  );
  for (let orientation = 1; orientation <= 8; orientation++) {
    const photo = await sharp(quarters).jpeg().withMetadata({ orientation }).toBuffer();
    project.write({ "static/b.jpg": photo });
    await project.build(["--set", "card-background=/b.jpg"]);
    match(cardOf(project), /\.jpg$/);
    const upright = await sharp(photo).autoOrient().resize(1200, 630).toBuffer();
    for (const corner of [[5, 5], [1195, 5], [5, 625], [1195, 625]]) {
      equal(
        await colourAt(bytesOf(project), ...corner),
        await colourAt(upright, ...corner),
        `${orientation}`,
      );
    }
  }
});

test("a bad setting is an error at its tag", async () => {
  const faults = [
    ["color", "redd", "not a colour"],
    ["color", "var(--ink)", "not a colour"],
    ["background", "#12", "not a colour"],
    ["background", "gone.png", "no folder has that file"],
    ["background", "a.txt", "cannot be read"],
    ["font", "Arial", "no folder has that file"],
    ["font", "../a.ttf", "outside the project"],
    ["font", ".fonts/a.ttf", "hidden"],
    ["font", "static/a.txt", "cannot be read"],
  ];
  for (const [name, value, why] of faults) {
    const files = withCards({ "static/a.txt": "text" }, meta(`tino:card-${name}`, value));
    await failure(new RegExp(`^static/index.html:3:1: error: .* as card-${name}, .*${why}`), files);
  }
});

test("cards are kept, renamed when they change, and pruned", async () => {
  using project = site(withCards({
    "content/draft.md": titled("Secret", "draft: true"),
    "content/quiet.md": titled("Quiet", "unlisted: true"),
  }));
  await project.build(["-D"]);
  equal(cardsIn(project).length, 3);
  await project.build();
  deepEqual([cardsIn(project).length, cacheOf(project).length], [2, 2]);

  const first = cardOf(project);
  const kept = project.path(`.tino/${first.slice("share-".length)}`);
  Deno.utimeSync(kept, 1000, 1000);
  project.write({ "public": null, "content/a.md": titled("Soup") + "More text" });
  await project.build(["--clean"]);
  deepEqual([cardOf(project), +Deno.statSync(kept).mtime], [first, 1_000_000]);

  const bytes = bytesOf(project);
  Deno.writeTextFileSync(kept, "damaged");
  await project.write({ "public": null }).build();
  deepEqual(bytesOf(project), bytes);

  await project.write({ "content/a.md": titled("Stew") }).build();
  ok(!cardsIn(project).includes(first));
  equal(cacheOf(project).length, 2);
  await project.build(["--set", "cards=false"]);
  deepEqual([cardsIn(project), cacheOf(project)], [[], []]);
});

test("each language has its card, which --check, --explain and the host know", async () => {
  const head = meta("url", "https://example.com/x/") + meta("tino:languages", "en de") +
    meta("tino:host-rules", "true") + '<tino-meta name="title" lang="de" content="Notizen">';
  using project = site(withCards({ "content/a.de.md": titled("Soup") }, head));
  equal((await project.run(["--check"])).code, 0);
  await project.build();
  ok(!Buffer.from(bytesOf(project)).equals(bytesOf(project, "de/a.html")));
  match(project.read("_headers"), /\/x\/share-cards\/\*\n.*immutable/);
  match((await project.run(["--explain", `/${cardOf(project)}`])).stdout, /content\/a.md/);
  await project.build(["-B"]);
  const inBeta = /"https:\/\/example.com\/x\/beta\/(share-cards\/[\w.]+)"/;
  ok(
    project.outputs("beta/public").includes(inBeta.exec(project.read("a.html", "beta/public"))[1]),
  );
});

test("an odd language, and a card with nothing to say, are no fault", async () => {
  using project = site(withCards({
    "static/index.html": meta("tino:cards", "true"),
    "content/a.md": titled("Soup", "language: en-a1"),
    "content/b.md": titled("Soup", "language: python"),
    "content/c.md": titled("🍞"),
  }));
  await project.build();
  equal(cardsIn(project).length, 3);
});

test("a site's own card-url keeps its meaning", async () => {
  using project = site(
    withCards({ "content/a.md": titled("Soup", "card-url: https://a.example/") }),
  );
  await project.build();
  match(project.read("a.html"), /"https:\/\/a.example\/"/);
  deepEqual(cardsIn(project), []);
});

test("live mode publishes a page first, and its card afterwards", async () => {
  using project = site(withCards({}));
  await using server = await live(project);
  const isServed = async () => (await server.head(`/${cardOf(project)}`)).ok;
  await until(isServed);
  await until(() => /Serving[^]* 1 written/.test(server.stdout));
  const first = cardOf(project);
  project.write({ "content/a.md": titled("Stew") });
  await until(async () => cardOf(project) !== first && await isServed());
});
