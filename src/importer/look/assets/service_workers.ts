// A browser keeps a service worker until the file at its URL changes, and a missing file is no
// change. So the old site's worker could go on showing the old pages for good.
import type { Tree } from "../../old/tree.ts";

const NAME = /(?:^|[/._-])(?:sw|service-?_?worker|worker|offline|pwa)(?:[._-][^/]*)?\.js$/i;
const ANSWERS = /addEventListener\(\s*["'`]fetch|\bonfetch\s*=|precacheAndRoute|importScripts\(/;
const STORES =
  /\.(?:put|add|addAll|match)\b(?<!(?:name|url|href|path)\.match)|precache|workbox|importScripts/i;

/** What takes an old worker's place. It reloads open pages once, if they came from its caches. */
export const LAST_WORKER =
  `// The old site had a service worker here. This one removes it from visitors' browsers.
self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => {
  event.waitUntil((async () => {
    const names = await caches.keys();
    await Promise.all(names.map((name) => caches.delete(name)));
    await self.registration.unregister();
    if (names.length === 0) return;
    for (const page of await self.clients.matchAll({ type: "window" })) page.navigate(page.url);
  })());
});
`;

function workersIn(tree: Tree): string[] {
  // A worker can serve only the pages of its own folder.
  return tree.below("").filter((path) =>
    NAME.test(path) && tree.has(path.replace(/[^/]+$/, "index.html")) &&
    ANSWERS.test(tree.text(path))
  );
}

/** The paths of a published site's service workers that could show an old page. */
export function serviceWorkersIn(tree: Tree): string[] {
  return workersIn(tree).filter((path) => STORES.test(tree.text(path)));
}

/** The paths of those that store nothing, and only pass requests on. Pages may depend on them. */
export function forwardingWorkersIn(tree: Tree): string[] {
  return workersIn(tree).filter((path) => !STORES.test(tree.text(path)));
}
