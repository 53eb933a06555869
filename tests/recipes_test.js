// Reads the recipes' feeds and calendar back with parsers that others wrote.
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from "feedsmith";
import ICAL from "ical.js";
import { deepEqual, equal, match, ok } from "./support/assert.js";
import { exampleSite, sectionsOf, tryExample } from "./support/manual.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const AWKWARD =
  'Q&A <b> "1", ]]> \\ ; é 🍞 and a good deal more, so that the line is too long for a calendar';

/** A recipe's site, built with one more post, whose title and body are hard to escape. */
async function recipe(heading, path, head, flags = []) {
  const project = exampleSite();
  await tryExample(sectionsOf("recipes.md").get(`## ${heading}`), project);
  const body = "First [link](#x).\n\nSecond ![](/cover.jpg).";
  project.write({
    [path]: post(`title: ${AWKWARD}\ndate: 2020-01-02 03:04 +01:00\n${head}`, body),
  });
  await project.write({ "content/blog/hidden.md": post("draft: true", "SECRET") }).build(flags);
  return project;
}

test("the podcast has every tag that Apple requires", async () => {
  using project = await recipe("A podcast", "content/episodes/b.md", "enclosure: rye.mp3");
  const { title, description, language, itunes, items } = parseRssFeed(project.read("podcast.xml"));
  deepEqual([title, description, language], ["Crumb Radio", "Bread, out loud.", "en"]);
  deepEqual([itunes.image, itunes.explicit, itunes.categories[0].text], [
    "https://example.com/cover.jpg",
    false,
    "Arts",
  ]);
  deepEqual(items.map((item) => item.title), ["Rye & why", AWKWARD]);
  const enclosures = [{
    url: "https://example.com/episodes/rye.mp3",
    length: 13,
    type: "audio/mpeg",
  }];
  for (const item of [...items, ...parseRssFeed(project.read("episodes/index.xml")).items]) {
    deepEqual(item.enclosures, enclosures);
    ok(item.guid.value && !isNaN(Date.parse(item.pubDate)));
  }
});

test("the Atom feed reads back, with absolute links", async () => {
  using project = await recipe("An Atom feed", "content/blog/b.md", "");
  const { id, updated, entries } = parseAtomFeed(project.read("atom.xml"));
  deepEqual([id, updated, entries.length], ["https://example.com/", "2024-03-05T00:00:00Z", 2]);
  const textOf = (field) => field.value ?? field;
  deepEqual([textOf(entries[1].title), entries[1].updated], [AWKWARD, "2020-01-02T03:04:00+01:00"]);
  match(
    textOf(entries[1].content),
    /href="https:\/\/example.com\/blog\/b.html#x"[^]*src="https:\/\/example.com\/cover.jpg"/,
  );
});

test("the JSON Feed reads back, in a beta build too", async () => {
  using project = await recipe("A JSON Feed", "content/blog/b.md", "", ["-B"]);
  const { home_page_url, items } = parseJsonFeed(project.read("feed.json", "beta/public"));
  equal(home_page_url, "https://example.com/beta/");
  deepEqual(items.map(({ title, tags }) => [title, tags]), [
    ['The "good" soup', ["leek", "potato"]],
    [AWKWARD, undefined],
  ]);
  match(items[1].content_html, /href="https:\/\/example.com\/beta\/blog\/b.html#x"/);
});

test("the calendar reads back, and keeps to the length of a line", async () => {
  using project = await recipe("A calendar", "content/events/b.md", "start: 2024-07-01");
  const text = project.read("events.ics");
  for (const line of text.split("\r\n")) {
    ok(new TextEncoder().encode(line).length <= 75 && !line.includes("\n"), line);
  }
  const [timed, wholeDay] = new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent")
    .map((it) => new ICAL.Event(it));
  deepEqual([timed.summary, timed.location, timed.startDate.toJSDate().toISOString()], [
    "Bread, cake; and more",
    "The old mill",
    "2024-06-01T08:00:00.000Z",
  ]);
  deepEqual([wholeDay.summary, wholeDay.description, wholeDay.startDate.isDate], [
    AWKWARD,
    "First link.\n\nSecond .",
    true,
  ]);
});
