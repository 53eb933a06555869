// Runs in each tab of the live server: reloads the page, swaps its style sheets, or shows errors.
// @ts-check
/// <reference lib="dom" />

/** @typedef {import("./preview.ts").View} View */
/** @typedef {import("../base/diagnostics.ts").Diagnostic} Diagnostic */

(() => {
  const RECONNECT_MS = 500;
  const SCROLL_KEY = `tino-scroll ${location.pathname}`;
  const SHEETS = "link[rel~=stylesheet i]";
  const OVERLAY_CSS = `
    dialog { box-sizing: border-box; width: min(58rem, 100vw - 32px); max-width: none;
      max-height: 88vh; margin: 6vh auto auto; padding: 24px 28px; border: 0; border-radius: 12px;
      border-top: 4px solid #ff7b72; background: #1b1d23; color: #e8e6e3; outline: 0;
      font: 16px/1.5 system-ui, sans-serif; box-shadow: 0 24px 64px #0008 }
    dialog::backdrop { background: #0b0c1099; backdrop-filter: blur(2px) }
    h1 { margin: 0; color: #ff9d96; font-size: 14px; letter-spacing: .04em; text-transform: uppercase }
    h2 { margin: 2px 0 0; font-size: 19px; font-weight: 600; overflow-wrap: anywhere }
    section { margin-top: 20px }
    section + section { padding-top: 20px; border-top: 1px solid #343842 }
    p { margin: 8px 0 0; overflow-wrap: anywhere }
    pre, .place, .chain { font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace }
    pre { margin: 12px 0; padding: 12px 16px; border-radius: 8px; background: #101216; overflow: auto }
    mark { background: none; color: inherit; text-decoration: underline wavy #ff7b72; text-underline-offset: 5px }
    .place { margin: 0; color: #8ec7ff }
    .chain, .number, footer { color: #a3a9b5 }
    .chain { margin: 0 }
    .number { margin-right: 16px; user-select: none }
    .hint { color: #9fe0a8 }
    footer { margin-top: 24px; font-size: 14px }`;

  /** @type {View} */
  let shown = JSON.parse(document.currentScript?.dataset.view ?? "{}");
  const pagePath = location.pathname;
  const overlay = document.createElement("tino-overlay");
  const shadow = overlay.attachShadow({ mode: "open" });
  // A constructed sheet, unlike a <style>, is allowed under any Content-Security-Policy.
  shadow.adoptedStyleSheets = [new CSSStyleSheet()];
  shadow.adoptedStyleSheets[0].replaceSync(OVERLAY_CSS);

  /**
   * Strings become text nodes, so nothing from a source file is ever read as HTML.
   * @param {string} selector A tag name, perhaps with a class.
   * @param {(Node | string | undefined)[]} children
   */
  function element(selector, ...children) {
    const [name, className = ""] = selector.split(".");
    const node = Object.assign(document.createElement(name), { className });
    node.append(...children.map((child) => child ?? ""));
    return node;
  }

  /** @param {Partial<Diagnostic>} place */
  const placeName = ({ file, line, column }) => [file, line, column].filter(Boolean).join(":");

  /** @param {Diagnostic} error */
  function describe(error) {
    const { message, excerpt, line, related, chain = [], hint } = error;
    return element(
      "section",
      element("p.place", placeName(error)),
      element("h2", message),
      excerpt && element(
        "pre",
        element("span.number", String(line)),
        excerpt.text.slice(0, excerpt.caret),
        element("mark", excerpt.text.slice(excerpt.caret)),
      ),
      related && element("p.chain", `${placeName(related)}: ${related.note}`),
      ...chain.slice(0, 10).map((place) => element("p.chain", `included from ${placeName(place)}`)),
      hint && element("p.hint", `Hint: ${hint}`),
    );
  }

  /** @param {Diagnostic[]} errors */
  function showErrors(errors) {
    if (errors.length === 0) return overlay.remove();
    const dialog = /** @type {HTMLDialogElement} */ (element(
      "dialog",
      element("h1", `Build failed: ${errors.length} ${errors.length > 1 ? "errors" : "error"}`),
      ...errors.map(describe),
      element("footer", "Save a fix and this goes away. Press Esc to see the last good page."),
    ));
    shadow.replaceChildren(dialog);
    document.documentElement.append(overlay);
    dialog.showModal();
  }

  /** `_headers` may have told the browser to keep files that have changed since. */
  function refreshCache() {
    const urls = performance.getEntriesByType("resource").map((entry) => entry.name);
    const ours = new Set(urls.filter((url) => url.startsWith(location.origin + "/")));
    return Promise.allSettled(Array.from(ours, (url) => fetch(url, { cache: "no-cache" })));
  }

  /** @param {(storage: Storage) => void} use A sandboxed page has no storage. */
  function withStorage(use) {
    try {
      use(sessionStorage);
    } catch {
      // The browser's own restoring of the position will have to do.
    }
  }

  function reload() {
    withStorage((storage) => {
      storage.setItem(SCROLL_KEY, JSON.stringify([scrollX, scrollY]));
      history.scrollRestoration = "manual";
    });
    location.reload();
  }

  /** Each old sheet stays until its successor has loaded, so that the page never flashes. */
  async function swapSheets() {
    const html = await (await fetch(pagePath, { cache: "no-store" })).text();
    const fresh = new DOMParser().parseFromString(html, "text/html").querySelectorAll(SHEETS);
    /** @param {Element} link */
    const urlOf = (link) => new URL(link.getAttribute("href") ?? "", document.baseURI);
    /** @param {Element} link */
    const isOurs = (link) => urlOf(link).origin === location.origin && !link.closest("noscript");
    const [old, next] = [document.querySelectorAll(SHEETS), fresh].map((all) =>
      [...all].filter(isOurs)
    );
    // A script has added or removed a sheet, or one is imported from a <style>.
    if (old.length !== next.length || /<style[^>]*>[^<]*@import/i.test(html)) return reload();
    await Promise.all(old.map((link, index) =>
      new Promise((resolve) => {
        const url = urlOf(next[index]);
        if (url.pathname === urlOf(link).pathname) url.searchParams.set("tino", String(Date.now()));
        const successor = /** @type {HTMLLinkElement} */ (link.cloneNode());
        successor.href = url.href;
        successor.onload = successor.onerror = () => resolve(link.remove());
        link.after(successor);
      })
    ));
  }

  /** @param {{ view: View, errors: Diagnostic[] }} message */
  async function update({ view, errors }) {
    showErrors(errors);
    const last = shown;
    if (errors.length > 0) return;
    shown = view;
    if (view.assets !== last.assets || view.styles !== last.styles) await refreshCache();
    if (view.page !== last.page || view.assets !== last.assets) reload();
    else if (view.styles !== last.styles) await swapSheets();
  }

  let queue = Promise.resolve();
  function connect() {
    const address = `${location.origin.replace("http", "ws")}/.tino/live`;
    const socket = new WebSocket(`${address}?page=${encodeURIComponent(pagePath)}`);
    socket.onmessage = ({ data }) =>
      queue = queue.then(() => update(JSON.parse(data))).catch(reload);
    socket.onclose = () => setTimeout(connect, RECONNECT_MS);
  }

  withStorage((storage) => {
    const [left, top] = JSON.parse(storage.getItem(SCROLL_KEY) ?? "[]");
    if (top === undefined) return;
    const restore = () => scrollTo({ left, top, behavior: "instant" });
    // At once, so that the top of the page never shows, and again when its images have a size.
    restore();
    addEventListener("load", () => {
      restore();
      storage.removeItem(SCROLL_KEY);
    });
    // Any sooner, and the browser would still move the page to where it thinks the reader was.
    addEventListener("pagehide", () => {
      if (!storage.getItem(SCROLL_KEY)) history.scrollRestoration = "auto";
    });
  });
  connect();
})();
