import { Generator } from "../src/generator/generator.ts";
import { parseFlags } from "../src/cli/flags.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "./support/assert.js";
import { holdsLatitude, locatedPhoto, photo, picture, sharp, WIDTHS } from "./support/images.js";
import { live } from "./support/live.js";
import { WASM_SHARP } from "./support/needs.js";
import { filesBelow, post, runCommand, site, TINO } from "./support/site.js";
import { test } from "./support/test.js";

/** A site whose one post has this body, with these files in content/images/. */
function siteWith(body, images, more = {}) {
  const files = Object.entries(images).map(([name, bytes]) => [`content/images/${name}`, bytes]);
  return site({
    "static/blog.page.html": "<== body",
    "content/blog/a.md": post("title: A", body),
    ...Object.fromEntries(files),
    ...more,
  });
}

/** The `<img>` tags of a page, with each variant's name cut down to its size and format. */
const tagsOf = (html) => html.replace(/resized\/\w{16}-/g, "").match(/<img\b.*?>/g);
const bytesOf = (project, path) => Deno.readFileSync(project.path(`public/${path}`));
const variantsOf = (project) => project.outputs().filter((path) => path.startsWith("resized/"));
const cacheOf = (project) => filesBelow(project.path(".tino/images"));
const runWith = (project, denoFlags, args) =>
  runCommand(Deno.execPath(), [...TINO.toSpliced(2, 0, ...denoFlags), ...args], {
    cwd: project.root,
  });

/** The pages name exactly the variants that were written. */
function assertNamesMatch(project) {
  const named = project.read("blog/a.html").match(/resized\/[\w.-]+/g) ?? [];
  deepEqual([...new Set(named)].sort(), variantsOf(project));
}

test("a post's images get variants, dimensions and lazy loading, and the author's words win", async () => {
  const frames = [await photo(40, 30, 1), await photo(40, 30, 2)];
  const animated = () => sharp(frames, { join: { animated: true } });
  using project = siteWith(
    [
      "![](<a, b.jpg>)",
      "![](small.jpg?v=2)",
      '<img src="small.jpg" width="30" sizes="9em" loading="eager" />',
      '<img height=50 srcset="small.jpg 2x" src=small.jpg>',
      '<img src="small.jpg" srcset="" style="max-height: 2em">',
      "![](moving.webp) ![](moving.gif) ![](drawing.svg) ![](https://example.org/small.jpg)",
      '`<img src="small.jpg">`',
      '![](percent.svg) ![](fixed.svg) <img src="drawing.svg" width="48">',
      '<img src="small.jpg" style="max-height:300px">',
    ].join("\n\n"),
    {
      "a, b.jpg": await photo(),
      "small.jpg": await photo(150, 100),
      "moving.webp": await animated().webp().toBuffer(),
      "moving.gif": await animated().gif().toBuffer(),
      "drawing.svg": `<!-- ${"long ".repeat(300)} --><svg viewBox="0 0 24 12"></svg>`,
      "percent.svg": '<svg width="100%" height="100%" stroke-width="2" viewBox="0 0 24 12"/>',
      "fixed.svg": '<svg width="48px" viewBox="0 0 24 12"/>',
    },
  );
  equal((await project.build([...WIDTHS, "--set", "image-sizes=40rem"])).stderr, "");
  const small = 'srcset="/100x67.webp 100w, /150x100.webp 150w"';
  deepEqual(tagsOf(project.read("blog/a.html")), [
    '<img src="/images/a%2C%20b.jpg" alt="" srcset="/100x67.webp 100w, /200x133.webp 200w, ' +
    '/400x267.webp 400w" sizes="40rem" width="600" height="400">',
    `<img src="/images/small.jpg?v=2" alt="" ${small} sizes="40rem" width="150" height="100" ` +
    'loading="lazy">',
    `<img src="/images/small.jpg" width="30" sizes="9em" loading="eager" ${small} height="20" />`,
    '<img height=50 srcset="/images/small.jpg 2x" src=/images/small.jpg width="75" loading="lazy">',
    '<img src="/images/small.jpg" srcset="" style="max-height: 2em" loading="lazy">',
    '<img src="/images/moving.webp" alt="" width="40" height="30">',
    '<img src="/images/moving.gif" alt="" width="40" height="30">',
    '<img src="/images/drawing.svg" alt="">',
    '<img src="https://example.org/small.jpg" alt="">',
    '<img src="/images/percent.svg" alt="">',
    '<img src="/images/fixed.svg" alt="" width="48" height="24">',
    '<img src="/images/drawing.svg" width="48" height="24">',
    `<img src="/images/small.jpg" style="max-height:300px" ${small} ` +
    'sizes="(max-width: 150px) 100vw, 150px" loading="lazy">',
  ]);
  assertNamesMatch(project);

  project.write({ "static/index.html": '<tino-meta name="url" content="https://example.com/é/">' });
  await project.build([...WIDTHS, "-B", "--set", "image-format=avif"]);
  match(
    project.read("blog/a.html", "beta/public"),
    /srcset="\/%C3%A9\/beta\/resized\/\w+-100x67.avif/,
  );
});

test("variants are upright, in sRGB and transparent, with no metadata", async () => {
  const turned = () => picture(300, 200).withMetadata({ orientation: 6 }).withIccProfile("p3");
  const images = {
    "a.jpg": await turned().jpeg({ quality: 95 }).toBuffer(),
    "a.png": await turned().ensureAlpha(0.5).png().toBuffer(),
    "a.webp": await turned().webp({ quality: 95 }).toBuffer(),
    "a.avif": await turned().avif({ quality: 90, effort: 0 }).toBuffer(),
  };
  using project = siteWith(Object.keys(images).map((name) => `![](${name})`).join(""), images);
  await project.build(["--set", "image-widths=100"]);
  const tags = project.read("blog/a.html").match(/<img.*?>/g);
  equal(tags.length, 4);
  for (const tag of tags) {
    match(tag, /width="200" height="300"/);
    const variant = sharp(bytesOf(project, /resized\S+/.exec(tag)[0]));
    const { format, width, height, hasAlpha, exif, icc } = await variant.metadata();
    deepEqual(
      [format, width, height, hasAlpha, exif, icc],
      ["webp", 100, 150, tag.includes("a.png"), undefined, undefined],
    );
    // The red half is now on top. Read without its profile, it would be far duller.
    const topRight = variant.extract({ left: 60, top: 10, width: 30, height: 30 });
    const [red, green] = (await sharp(await topRight.png().toBuffer()).stats()).channels;
    ok(Math.abs(red.mean - 215) < 6 && Math.abs(green.mean - 45) < 6, `${red.mean} ${tag}`);
  }
});

test("thin coloured lines stay crisp, and no variant is heavier than its source", async () => {
  const lines = Array.from({ length: 40 }, (_, n) => `<path d="M${n * n % 397}.5 0v${n * 5}"/>`);
  const drawing = `<svg width="400" height="200"><path fill="blue" d="M0 0h400v200H0"/>` +
    `<g stroke="red">${lines.join("")}</g></svg>`;
  const images = {
    "screen.png": await sharp(Buffer.from(drawing)).png().toBuffer(),
    "light.webp": await picture(420, 280).webp({ quality: 1 }).toBuffer(),
  };
  using project = siteWith("![](screen.png) ![](light.webp)", images);
  const { records, stderr } = await project.build(WIDTHS);
  equal(stderr, "");
  assertNamesMatch(project);
  for (const { path, sources } of records.filter(({ path }) => path.startsWith("resized/"))) {
    ok(bytesOf(project, path).length <= Deno.statSync(project.path(sources[0])).size, path);
  }
  match(project.read("blog/a.html"), /100w, [^"]*\/images\/light.webp 420w"/);
  const full = bytesOf(project, variantsOf(project).find((path) => path.includes("400x200")));
  const [made, source] = await Promise.all(
    [full, images["screen.png"]].map((it) => sharp(it).removeAlpha().raw().toBuffer()),
  );
  ok(made.every((value, index) => Math.abs(value - source[index]) <= 8));
  equal((await project.build(WIDTHS)).rendered, 0);
});

test("a location is warned of without the setting, and removed with it", async () => {
  const located = await locatedPhoto(60, 40);
  using project = siteWith("![](a.jpg)", { "a.jpg": located, "plain.jpg": await photo(60, 40) }, {
    "static/B.JPEG": located,
    "content/blog/draft/index.md": post("draft: true"),
    "content/blog/draft/c.jpg": located,
  });
  for (const _build of ["first", "unchanged"]) {
    const { stderr } = await project.build();
    match(
      stderr,
      /^static\/B.JPEG: warning: .*GPS location.*\n.*image-widths.*\n.*1 more place: \S+a.jpg\n$/,
    );
  }
  deepEqual(tagsOf(project.read("blog/a.html")), ['<img src="/images/a.jpg" alt="">']);
  ok(holdsLatitude(bytesOf(project, "images/a.jpg")));

  equal((await project.build(WIDTHS)).stderr, "");
  deepEqual(project.outputs().filter((path) => holdsLatitude(bytesOf(project, path))), []);
  equal(bytesOf(project, "B.JPEG").length, located.length);
  ok(holdsLatitude(Deno.readFileSync(project.path("content/images/a.jpg"))));
});

test("a draft's photo that a published post shows is treated like any other, in feeds too", async () => {
  using project = siteWith("![](draft/c.jpg)", {}, {
    "content/blog/draft/index.md": post("draft: true"),
    "content/blog/draft/c.jpg": await locatedPhoto(60, 40),
  });
  match((await project.build()).stderr, /c.jpg: warning: .*GPS location/);
  equal((await project.build([...WIDTHS, "--set", "feed-content=full"])).stderr, "");
  ok(!holdsLatitude(bytesOf(project, "blog/draft/c.jpg")));
  match(project.read("blog/index.xml"), /srcset=\S+https:\/\/example.com\/resized\/\w+-60x40.webp/);
});

test("an image that cannot be resized is published as it is, with a warning", async () => {
  const whole = await photo();
  const vast = Buffer.from(whole);
  vast.writeUInt32BE(0x4e204e20, vast.indexOf("\xff\xc0", 0, "latin1") + 5);
  const images = {
    "cut.jpg": whole.subarray(0, 5000),
    "scrambled.png": (await picture().png().toBuffer()).fill(7, 3000, 4000),
    "empty.webp": new Uint8Array(),
    "vast.jpg": vast,
    "phone.HEIC": Buffer.from("\0\0\0\x10ftypheic\0\0\0\0"),
  };
  using project = siteWith(Object.keys(images).map((name) => `![](${name})`).join(""), images);
  for (const rendered of [true, false]) {
    const build = await project.build(WIDTHS);
    equal(build.rendered > 0, rendered);
    match(build.stderr, /cut.jpg: warning: .*damaged.*\n.*\n.*scrambled.png, \S+empty.webp\n/);
    match(build.stderr, /vast.jpg: warning: .*120 megapixels/);
    match(build.stderr, /phone.HEIC: warning: most browsers cannot show a HEIC image/);
  }
  doesNotMatch(project.read("blog/a.html"), /srcset/);
  deepEqual(variantsOf(project), []);
  for (const [name, bytes] of Object.entries(images)) {
    deepEqual(bytesOf(project, `images/${name}`), Uint8Array.from(bytes));
  }
});

test("a file too large to hold in memory is not read", async () => {
  using project = siteWith("![](scan.png)", { "scan.png": "" });
  Deno.truncateSync(project.path("content/images/scan.png"), 257 * 1024 * 1024);
  const { stderr } = await project.run(["--check", ...WIDTHS]);
  match(stderr, /scan.png: warning: this image is over the limit of 256 MB/);
  match(stderr, /scan.png: warning: .*published with any location that it has/);
});

test("a template gets one size of an image, whatever the setting", async () => {
  const lines = {
    "<== image(width=300)": "/300x200.webp",
    "<== image(height=100)": "/150x100.webp",
    "<== image(width=9000)": "/600x400.webp",
    "<== image(width=1200 height=630)": "/600x315.webp",
    "<== image(width=100 height=200 absolute)": "https://example.com/100x200.jpg",
    '<meta property="og:image" content="<== cover(width=90)">':
      '<meta property="og:image" content="https://example.com/90x60.jpg">',
    '<img <== cover(width=400 attributes) alt="">':
      '<img src="/400x267.webp" width="400" height="267" srcset="/600x400.webp 1.5x" alt="">',
    '<img src="<== images(width=60)">': '<img src="/60x40.webp">',
    "<img <== far(width=60 height=60 attributes)>":
      '<img src="https://example.org/a.jpg" width="60">',
    "<== far(width=60)<== none-image(width=60)": "https://example.org/a.jpg",
  };
  const head = "image: a.jpg\ncover: a.jpg\nimages: [a.jpg, b.jpg]\nfar: https://example.org/a.jpg";
  using project = siteWith("", { "a.jpg": await photo(), "b.jpg": await photo(9, 9) }, {
    "static/blog.page.html": Object.keys(lines).join("|"),
    "content/blog/a.md": post(`${head}\nnone-image:`),
  });
  equal((await project.build(["--set", "host-rules=true"])).stderr, "");
  const page = project.read("blog/a.html");
  deepEqual(page.replace(/resized\/\w{16}-/g, "").split("|"), Object.values(lines));
  assertNamesMatch(project);
  match(project.read("_headers"), /^\/resized\/\*\n.*immutable/m);
  const crop = await sharp(bytesOf(project, /resized\/\w+-100x200.jpg/.exec(page)[0])).metadata();
  deepEqual([crop.format, crop.width, crop.height], ["jpeg", 100, 200]);
  project.write({ ".tino": null });
  equal((await project.run(["--check"])).stderr, "");
});

test("an image in a partial that a post calls is one of the post's", async () => {
  using project = siteWith('![](a.jpg)\n\n<== figure.html(src="a.jpg")', {
    "a.jpg": await photo(90, 60),
  }, {
    "partials/figure.html": '<figure><img src="<== src"></figure>',
  });
  await project.build(WIDTHS);
  match(tagsOf(project.read("blog/a.html"))[1], /srcset="\/90x60.webp 90w".*loading="lazy"/);
});

test("variants are kept until nothing shows them, and a draft's leave no trace", async () => {
  using project = siteWith("![](a.jpg)", { "a.jpg": await photo(), "b.jpg": await photo(99, 66) }, {
    "content/blog/draft.md": post("draft: true", "![](b.jpg)"),
  });
  equal((await project.run(["--check", ...WIDTHS])).code, 0);
  ok(!filesBelow(project.root).some((path) => path.endsWith(".webp")));
  await project.build([...WIDTHS, "-D"]);
  equal(variantsOf(project).length, 4);
  await project.build(WIDTHS);
  const first = variantsOf(project);
  deepEqual([first.length, cacheOf(project).length], [3, 3]);

  // Nothing is encoded again: not for --clean, a build without content, or a new name.
  const stamps = () =>
    cacheOf(project).map((name) => Deno.statSync(project.path(`.tino/images/${name}`)).mtime);
  const before = stamps();
  await project.build([...WIDTHS, "-E"]);
  await project.build([...WIDTHS, "--clean"]);
  Deno.renameSync(project.path("content/images/a.jpg"), project.path("content/blog/a.jpg"));
  await project.build(WIDTHS);
  deepEqual([variantsOf(project), stamps()], [first, before]);

  const sound = bytesOf(project, first[0]);
  project.write({ "public": null, [`.tino/images/${cacheOf(project)[0]}`]: "damaged" });
  await project.build(WIDTHS);
  deepEqual(bytesOf(project, first[0]), sound);

  project.write({ "content/blog/a.jpg": await photo(600, 300) });
  await project.build(WIDTHS);
  match(project.read("blog/a.html"), /height="300"/);
  assertNamesMatch(project);
  ok(!cacheOf(project).some((name) => first.includes(`resized/${name}`)));
  project.write({ "content/blog/a.jpg": null, "content/images": null });
  await project.build();
  deepEqual([variantsOf(project), cacheOf(project)], [[], []]);
});

test(
  "without the native sharp its WebAssembly build works, and without both the originals serve",
  async () => {
    using project = siteWith("![](a.jpg)", { "a.jpg": await locatedPhoto() });
    const neither = await runWith(project, ["--deny-ffi", "--deny-sys=cpus"], WIDTHS);
    equal(neither.code, 0, neither.stderr);
    match(neither.stderr, /a.jpg: warning: photos are published at full size only/);
    deepEqual(tagsOf(project.read("blog/a.html")), [
      '<img src="/images/a.jpg" alt="" width="600" height="400">',
    ]);
    ok(!holdsLatitude(bytesOf(project, "images/a.jpg")));

    const fallback = await runWith(project, ["--deny-ffi"], WIDTHS);
    deepEqual([fallback.code, fallback.stderr], [0, ""]);
    assertNamesMatch(project);
    equal((await sharp(bytesOf(project, variantsOf(project)[2])).metadata()).width, 400);

    // With every variant at hand, sharp is not even loaded.
    equal(
      (await runWith(project, ["--deny-ffi", "--deny-sys=cpus"], [...WIDTHS, "--clean"])).stderr,
      "",
    );
  },
  WASM_SHARP,
);

test("whatever the WebAssembly build throws as it starts, the originals serve", async () => {
  using project = siteWith("![](a.jpg)", { "a.jpg": await photo(60, 40) });
  for (const thrown of ['{ name: "ErrnoError", errno: 28 }', 'new RangeError("no memory")']) {
    // That build reads the number of cores once it is running, and holds no promise of that step.
    project.write({
      "fail.js": `import os from "node:os"; os.cpus = () => { throw ${thrown}; };`,
    });
    const { code, stderr } = await runWith(project, ["--deny-ffi", "--preload=./fail.js"], WIDTHS);
    equal(code, 0, stderr);
    match(stderr, /a.jpg: warning: photos are published at full size only/);
  }
});

test("live mode shows a page before its variants, and names only those that it can serve", async () => {
  using project = siteWith("![](a.jpg)", { "a.jpg": await photo() });
  const generator = new Generator(parseFlags(WIDTHS, project.root).options);
  const started = [];
  await generator.build({ onBackgroundWork: (work) => started.push(work) });
  deepEqual(tagsOf(project.read("blog/a.html")), [
    '<img src="/images/a.jpg" alt="" width="600" height="400">',
  ]);
  await Promise.all(started);
  equal(cacheOf(project).length, 3);

  await using server = await live(project, WIDTHS);
  project.write({
    "content/images/b.jpg": await photo(300, 100),
    "content/blog/a.md": post("title: A", "![](a.jpg) ![](b.jpg)"),
  });
  await server.shows("/blog/a.html", "300x100.webp");
  for (const url of (await server.text("/blog/a.html")).match(/\/resized\/[\w.-]+/g)) {
    equal((await server.head(url)).headers.get("content-type"), "image/webp");
  }
  equal(await server.stop(), 0);
});

test("a screenshot keeps its coloured strokes, and no variant saves next to nothing", async () => {
  const [width, height] = [420, 200];
  const drawn = (colourAt) => {
    const pixels = Array.from({ length: width * height }, (_, at) => colourAt(at % width, at));
    return sharp(new Uint8Array(pixels.flat()), { raw: { width, height, channels: 3 } });
  };
  // Thin red and blue strokes, which a format that halves the colour resolution would run together.
  const strokes = (x, at) => [[255, 0, 0], [0, 0, 255], [255, 255, 255]][(x + at * at % 7) % 3];
  using project = siteWith("![](code.png)", {
    "code.png": await drawn(strokes).png({ compressionLevel: 1 }).toBuffer(),
  });
  await project.build(["--set", "image-widths=400,800"]);
  const variants = variantsOf(project);
  deepEqual(variants.map((path) => path.replace(/.*-/, "")), ["420x200.webp"]);
  const shown = await sharp(bytesOf(project, variants[0])).removeAlpha().raw().toBuffer();
  ok(shown.equals(await drawn(strokes).raw().toBuffer()));
});

test("a variant that saves nothing has only the pages that named it made again", async () => {
  const flat = { create: { width: 900, height: 600, channels: 3, background: "white" } };
  const noisy = await picture(420, 280).webp({ quality: 1 }).toBuffer();
  using project = siteWith("![](a.webp)", { "a.webp": noisy }, {
    "content/images/b.png": await sharp(flat).png({ compressionLevel: 0 }).toBuffer(),
    "content/blog/b.md": post("title: B", "![](b.png)"),
    "static/one.html": "<== blog:item.html all",
    "static/two.html": "<== blog:item.html all",
    "partials/item.html": "<== body",
  });
  const cold = await project.build(WIDTHS);
  ok(cacheOf(project).some((name) => name.endsWith(".heavier")));
  const made = project.snapshot();
  // A clean build keeps the marks, so it makes each output once.
  const clean = await project.build([...WIDTHS, "--clean"]);
  deepEqual(made, project.snapshot());
  equal(cold.rendered - clean.rendered, ["blog/a.html", "one.html", "two.html"].length);
  equal(new Set(cold.written).size, cold.written.length);

  // Without the marks, the pages are first made wrongly, and then as they were.
  const again = await project.write({ ".tino/images": null }).build(WIDTHS);
  deepEqual([again.written, project.snapshot()], [[], made]);
});

test("a screenshot of any depth keeps its flat colours, its transparency and its rare colours", async () => {
  const shades = Array.from(
    { length: 390 },
    (_, n) => `<path stroke="rgb(${n % 256},${n >> 1},99)" d="M${n}.5 0v9"/>`,
  );
  const drawing = `<svg width="400" height="200"><path fill="#fdfdfd" d="M0 0h400v100H0"/>
    <path fill="#fff" d="M0 50h400v50H0"/><path fill="#0f0" d="M9 70h2v1H9"/>${
    shades.join("")
  }</svg>`;
  const forms = {
    "rgba": (it) => it,
    "deep": (it) => it.toColourspace("rgb16"),
    "grey": (it) => it.toColourspace("b-w"),
    "opaque-grey": (it) => it.flatten().toColourspace("b-w"),
  };
  const pixelsOf = (bytes) => sharp(bytes).toColourspace("srgb").ensureAlpha().raw().toBuffer();
  for (const [name, form] of Object.entries(forms)) {
    const source = await form(sharp(Buffer.from(drawing))).png({ compressionLevel: 1 }).toBuffer();
    using project = siteWith("![](a.png)", { "a.png": source });
    await project.build(["--set", "image-widths=400"]);
    const made = await pixelsOf(bytesOf(project, variantsOf(project)[0]));
    const wanted = await pixelsOf(source);
    const opaque = 400 * 100 * 4;
    const belowShades = 400 * 9 * 4;
    ok(made.subarray(belowShades, opaque).equals(wanted.subarray(belowShades, opaque)), name);
    equal(made.at(-1), wanted.at(-1), name);
    ok(made.subarray(0, belowShades).every((it, at) => Math.abs(it - wanted[at]) <= 8), name);
  }
});
