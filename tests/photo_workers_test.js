import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { photo, picture, WIDTHS } from "./support/images.js";
import { filesBelow, posts, site } from "./support/site.js";
import { test } from "./support/test.js";

/** Any file that is written again gets another time. */
function timesIn(directory) {
  return filesBelow(directory).map((name) => [name, Deno.statSync(`${directory}/${name}`).mtime]);
}

function bytesOf(project) {
  return project.outputs().map((name) => [name, Deno.readFileSync(project.path(`public/${name}`))]);
}

test("with or without workers, pages leave out the variants that failed, which are not tried again", async () => {
  const withPhotos = (
    [path, text],
  ) => [path, `${text} ![](good.jpg) ![](light.webp) ![](scrambled.png)`];
  const scrambled = (await picture(300, 200, 2).png().toBuffer()).fill(0, 200, 2000);
  const files = {
    ...Object.fromEntries(Object.entries(posts(60)).map(withPhotos)),
    "content/images/good.jpg": await photo(300, 200),
    // Its larger variants come out heavier than it is.
    "content/images/light.webp": await picture(420, 280).webp({ quality: 1 }).toBuffer(),
    "content/images/scrambled.png": scrambled,
  };

  const results = [];
  for (const workers of ["0", "3"]) {
    using project = site(files);
    const build = async (template) => {
      project.write({ "static/blog.page.html": template });
      const { code, stderr } = await project.run(WIDTHS, { TINO_WORKERS: workers });
      equal(code, 0, stderr);
      const named = new Set(project.read("blog/p1.html").match(/resized\/[\w.-]+/g));
      deepEqual([...named].sort(), project.outputs().filter((it) => it.startsWith("resized/")));
      doesNotMatch(project.read("blog/p1.html"), /400x267/);
      return { stderr, bytes: bytesOf(project) };
    };
    const first = await build("<== body");
    const cache = project.path(".tino/images");
    match(filesBelow(cache).join(), /\.heavier/);
    match(filesBelow(cache).join(), /\.undecodable/);
    for (const name of filesBelow(cache)) Deno.utimeSync(`${cache}/${name}`, 1, 1);
    const times = timesIn(cache);

    // Every page is made again, this time with the marks in the cache from the start.
    const second = await build("Edited <== body");
    deepEqual(timesIn(cache), times);
    results.push({ first, second });
  }
  deepEqual(results[1], results[0]);
});
