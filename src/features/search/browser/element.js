// @ts-check
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// `<tino-search>`. It has no shadow root and no styles, so the site's CSS reaches all of it. Its
// results are plain links that take the real focus, so screen readers follow them without ARIA.
import { runQuery } from "./search.js";

/** @import { Match } from "./excerpt.js" */
/** @import { Answer } from "./search.js" */

/** The element's words. An attribute of the same name replaces each. */
const WORDS = {
  "label": "Search",
  "placeholder": "",
  "no-results": "No results for “{query}”",
  "one-result": "1 result",
  "results": "{count} results",
  "more": "More results",
  "error": "Search is not available. Check your connection, or reload the page.",
};
const RESULTS_AT_A_TIME = 5;
/** How many milliseconds to wait after a keystroke before searching, to save requests. */
const TYPING_PAUSE = 120;

/**
 * Makes an element. Strings among its children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function create(name, attributes, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

/**
 * A text as strings and `<mark>` elements. Matches that touch share one mark.
 * @param {string} text
 * @param {Match[]} matches
 */
function withMarks(text, matches) {
  const nodes = [];
  let mark;
  let done = 0;
  for (const { start, end } of matches) {
    if (!mark || start > done) {
      mark = create("mark", {});
      nodes.push(text.slice(done, start), mark);
    }
    mark.append(text.slice(Math.max(start, done), end));
    done = Math.max(done, end);
  }
  return [...nodes, text.slice(done)];
}

/**
 * Whether a key pressed in an element would write in it.
 * @param {EventTarget} target
 */
function takesText(target) {
  return target instanceof HTMLElement &&
    (target.isContentEditable || target.matches("input, textarea, select"));
}

// A worker or a test can import `search` too, and has no `HTMLElement`.
class SearchElement extends (globalThis.HTMLElement ?? Object) {
  /** Counts the searches, so that a slow answer cannot replace a later one. */
  #searches = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} Set from a keystroke until its answer. */
  #timer;
  #input = create("input", {
    type: "search",
    dir: "auto",
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: "false",
  });
  #status = create("p", { role: "status" });
  #list = create("ol", { hidden: "" });
  #more = create("button", { type: "button", hidden: "" });

  connectedCallback() {
    if (!this.#input.form) this.#render();
    document.addEventListener("keydown", this.#onShortcut);
  }

  disconnectedCallback() {
    document.removeEventListener("keydown", this.#onShortcut);
    clearTimeout(this.#timer);
  }

  /**
   * @param {keyof typeof WORDS} name
   * @param {Record<string, string>} values What to put for `{count}` and `{query}`.
   */
  #word(name, values = {}) {
    const text = this.getAttribute(name) || WORDS[name];
    return text.replace(/\{(count|query)\}/g, (whole, key) => values[key] ?? whole);
  }

  /** The parameter of the page's URL that holds the query. Empty for none. */
  get #parameter() {
    return this.getAttribute("param") ?? "q";
  }

  /** The key that leads to the field from anywhere. Any value but one character turns that off. */
  get #shortcut() {
    const key = this.getAttribute("shortcut") ?? "/";
    return key.length === 1 ? key : undefined;
  }

  get #pageSize() {
    const limit = parseInt(this.getAttribute("limit") ?? "");
    return limit > 0 ? limit : RESULTS_AT_A_TIME;
  }

  get #links() {
    return [...this.#list.querySelectorAll("a")];
  }

  #render() {
    this.#input.name = this.#parameter || "q";
    this.#input.placeholder = this.#word("placeholder");
    if (this.#shortcut) this.#input.setAttribute("aria-keyshortcuts", this.#shortcut);
    this.#more.textContent = this.#word("more");
    const label = create("label", {}, create("span", {}, this.#word("label")), " ", this.#input);
    const form = create("form", { role: "search" }, label);
    this.replaceChildren(form, this.#status, this.#list, this.#more);

    this.#input.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#search(), TYPING_PAUSE);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#searchAndFocus(0);
    });
    this.#more.addEventListener("click", () => this.#searchAndFocus(this.#links.length));
    this.addEventListener("keydown", (event) => this.#onKey(event));

    const query = this.#parameter && new URLSearchParams(location.search).get(this.#parameter);
    if (query) {
      this.#input.value = query;
      this.#search();
    } else if (this.hasAttribute("autofocus")) this.#input.focus();
  }

  /** @param {KeyboardEvent} event */
  #onShortcut = (event) => {
    // AltGr, which some keyboards need for a slash, shows as Ctrl and Alt together.
    const isCommand = event.metaKey || event.ctrlKey !== event.altKey;
    if (!this.#shortcut || event.key !== this.#shortcut) return;
    if (isCommand || event.defaultPrevented) return;
    if (takesText(event.composedPath()[0])) return;
    this.#input.focus();
    this.#input.select();
    // A hidden element takes no focus, and leaves the key to the next one.
    if (this.#input.matches(":focus")) event.preventDefault();
  };

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    // While an input method composes a word, it needs the arrows and Escape itself.
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    const stops = [this.#input, ...this.#links, ...this.#more.hidden ? [] : [this.#more]];
    const at = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (event.key === "ArrowUp") stops[at - 1]?.focus();
      else if (at === 0 && this.#timer) this.#searchAndFocus(0);
      else stops[at + 1]?.focus();
    } else if (event.key === "Escape" && this.#input.value !== "") {
      event.preventDefault();
      this.#input.value = "";
      this.#input.focus();
      this.#search();
    } else if (at > 0 && event.key !== this.#shortcut && /^(?:[^ ]|Backspace)$/u.test(event.key)) {
      // A key typed while a result has the focus goes into the field.
      this.#input.focus();
    }
  }

  /** @param {number} position Of the result that gets the focus, from 0. */
  async #searchAndFocus(position) {
    if (await this.#search(position + this.#pageSize)) this.#links[position]?.focus();
  }

  /** Shows the results for what is in the field. Gives false if the query changed meanwhile. */
  async #search(limit = this.#pageSize) {
    clearTimeout(this.#timer);
    const turn = ++this.#searches;
    const typed = this.#input.value;
    const query = typed.trim();
    const language = this.closest("[lang]")?.getAttribute("lang") ?? undefined;
    this.#keepInUrl(query);
    this.#list.setAttribute("aria-busy", "true");
    const answer = await runQuery(query, { limit, language }).catch(console.error);
    if (turn !== this.#searches || typed !== this.#input.value) return false;
    this.#timer = undefined;
    this.#list.removeAttribute("aria-busy");
    this.#show(query, answer ?? undefined);
    return true;
  }

  /** @param {string} query */
  #keepInUrl(query) {
    if (!this.#parameter) return;
    const url = new URL(location.href);
    if (query) url.searchParams.set(this.#parameter, query);
    else url.searchParams.delete(this.#parameter);
    history.replaceState(history.state, "", url);
  }

  /**
   * Shows an answer, or without one that the search failed.
   * @param {string} query
   * @param {Answer | undefined} answer
   */
  #show(query, answer) {
    const { results = [], total = 0 } = answer ?? {};
    /** @param {string} text */
    const marked = (text) => withMarks(text, answer?.findMatches(text) ?? []);
    const hadFocus = this.#list.matches(":focus-within");
    this.#list.replaceChildren(...results.map(({ url, title, excerpt }) =>
      create(
        "li",
        { dir: "auto" },
        create("a", { href: url }, ...marked(title || url)),
        create("p", {}, ...marked(excerpt)),
      )
    ));
    if (hadFocus) (this.#links[0] ?? this.#input).focus();
    this.#list.hidden = results.length === 0;
    this.#more.hidden = results.length === total;
    const counted = total === 0 ? "no-results" : total === 1 ? "one-result" : "results";
    const message = this.#word(answer ? counted : "error", { count: String(total), query });
    this.#status.textContent = query ? message : "";
  }
}

if (globalThis.customElements && !customElements.get("tino-search")) {
  customElements.define("tino-search", SearchElement);
}
