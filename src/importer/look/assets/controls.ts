// An old page's search box and buttons, whose scripts have gone or would show old posts.
import type { Element, Root } from "hast";
import { matches, select, selectAll } from "hast-util-select";
import { attributeOf, element, isElement, textOf } from "../../html/tree.ts";
import type { Path } from "./cascade.ts";
import { pathsIn } from "./samples.ts";

const SEARCH = /(?<!re)search|搜索|検索|검색|suche|recherche|buscar/i;
const NOT_FOR_OPENING = /close|cancel|clear|reset|result|mask|overlay/i;
const TEXT_FIELD = 'input:is(:not([type]), [type="text"], [type="search"])';
const BUTTON = 'button, [role="button"], a:is(:not([href]), [href^="#"], [href^="javascript:"])';
const OLD_HANDLER = /^(?:on[A-Z]|data(?:Bs)?(?:Toggle|Target)$|disabled$|readOnly$)/;

/** Stops the search box's events before they reach the old scripts that stay. */
export const SEARCH_SCRIPT =
  `// The search box leads to the search page, and no older script answers it.
for (const type of ["click", "focus", "input", "keydown", "keyup", "submit"]) {
  addEventListener(type, (event) => {
    if (event.target.closest?.("[data-search]")) event.stopPropagation();
  }, true);
}
`;

/** All that names an element, short of its text. */
function namesOf(it: Element): string {
  const names = "id className name type role title ariaLabel placeholder dataTarget onClick";
  return names.split(" ").map((name) => attributeOf(it, name)).join(" ");
}

function takeOver(control: Element, properties: Element["properties"]): void {
  const kept = Object.entries(control.properties).filter(([name]) => !OLD_HANDLER.test(name));
  control.properties = { ...Object.fromEntries(kept), ...properties, dataSearch: "" };
}

/** Makes each search field, and each button that opened one, lead to the page at `url`. */
export function leadToSearch(page: Root, url: string): boolean {
  const body = select("body", page);
  if (!body) return false;
  const isNamed = (path: Path, depth: number): boolean =>
    path.slice(2).slice(-depth).some((it) => SEARCH.test(namesOf(it)));
  let forms = 0;
  // A form round the control could break the old selectors, so the control refers to one by its id.
  function newForm(): string {
    const id = `search-form-${++forms}`;
    body!.children.push(element("form", { id, action: url, hidden: true, dataSearch: "" }));
    return id;
  }

  let found = false;
  for (const path of [...pathsIn(page)]) {
    const control = path.at(-1)!;
    if (!/^(?:input|button|a|div|span|li|i)$/.test(control.tagName)) continue;
    const form = path.find((it) => it.tagName === "form");
    if (control.tagName === "input") {
      if (!matches(TEXT_FIELD, control) || !isNamed(path, 3)) continue;
      takeOver(control, { name: "q", form: form ? undefined : newForm() });
      if (form) takeOver(form, { action: url, method: undefined, target: undefined });
      for (const hidden of form ? selectAll('[type="hidden"]', form) : []) {
        hidden.properties.disabled = true;
      }
    } else {
      if (form || !isNamed(path, 2) || NOT_FOR_OPENING.test(namesOf(control))) continue;
      if (path.some((it) => "dataSearch" in it.properties) || !isOpener(path)) continue;
      if (control.tagName === "button") takeOver(control, { type: "submit", form: newForm() });
      else {
        // A link within it leaves the element's own look as it is.
        if (control.tagName !== "a") wrapContent(control);
        takeOver(control.tagName === "a" ? control : control.children[0] as Element, { href: url });
      }
    }
    found = true;
  }
  return found;
}

function isOpener(path: Path): boolean {
  const control = path.at(-1)!;
  // A button beside a field sends the search, unless its name says that it opens the field.
  const isBesideField = path.at(-2)!.children.some((it) => isElement(it, "input"));
  if (isBesideField && !/toggle|trigger|open/i.test(namesOf(control))) return false;
  if (matches(BUTTON, control)) return textOf(control).length < 60;
  return SEARCH.test(namesOf(control)) && /button|btn|trigger|toggle/i.test(namesOf(control)) &&
    control.children.length > 0 && !select("a, button, input", control) &&
    !path.some((it) => it.tagName === "a");
}

function wrapContent(box: Element): void {
  const link = element("a", { style: "color: inherit; text-decoration: none" });
  link.children = box.children;
  box.children = [link];
  takeOver(box, {});
}

const MENU_SCRIPT = `// A menu button shows those links of the header that are out of sight.
addEventListener("click", ({ target }) => {
  if (!target.closest?.("[data-menu-button]")) return;
  const links = [...document.querySelectorAll("header a[href], nav a[href]")].filter((link) => {
    const { left, right } = link.getBoundingClientRect();
    return link.textContent.trim() && (right <= 0 || left >= innerWidth);
  });
  const menu = Object.assign(document.createElement("div"), { popover: "auto" });
  menu.style = "inset: 0 auto 0 0; height: 100%; min-width: 16rem; padding: 1.5rem; border: 0";
  menu.style.boxShadow = "0 0 0 100vmax #0006";
  for (const [href, textContent] of new Map(links.map((it) => [it.href, it.textContent]))) {
    const link = Object.assign(document.createElement("a"), { href, textContent });
    link.style = "display: block; padding: .6rem 0; color: inherit; text-decoration: none";
    menu.append(link);
  }
  menu.ontoggle = ({ newState }) => newState === "closed" && menu.remove();
  document.body.appendChild(menu).showPopover();
});
`;

const SCHEME_SCRIPT =
  `// A button switches between the light and the dark colours, and the choice is remembered.
function showScheme(scheme) {
  const root = document.documentElement;
  const holder = document.body?.matches(".light, .dark") ? document.body : root;
  for (const name of ["light", "dark"]) holder.classList.toggle(name, name === scheme);
  root.dataset.theme = root.style.colorScheme = scheme;
}
if (/^(light|dark)$/.test(localStorage.theme)) showScheme(localStorage.theme);
addEventListener("click", ({ target }) => {
  if (!target.closest?.("[data-scheme-button]")) return;
  const isDark = document.querySelector(":is(html, body):is(.dark, [data-theme=dark])");
  showScheme(localStorage.theme = isDark ? "light" : "dark");
});
`;

/** For each kind of button: what it is called, the attribute that marks it, and its script. */
const BUTTONS = [
  [/(?<![a-z])(?:dark|theme|colou?r.?mode)|darkmode/i, "dataSchemeButton", SCHEME_SCRIPT],
  [/menu|burger|navigation/i, "dataMenuButton", MENU_SCRIPT],
] as const;

/** Marks the buttons that a framework used to answer. Returns the scripts that now do. */
export function reviveButtons(page: Root): string[] {
  return pathsIn(page).toArray().flatMap((path) => {
    const button = path.at(-1)!;
    const isButton = button.tagName === "button" || button.properties.role === "button";
    if (!isButton || "dataSearch" in button.properties) return [];
    // A label may be in any language, but the class of what holds only the button is not.
    const holder = path.at(-2)!.children.length === 1 ? namesOf(path.at(-2)!) : "";
    const names = `${holder} ${namesOf(button)} ${textOf(button).slice(0, 40)}`;
    const kind = BUTTONS.find(([name]) => name.test(names));
    if (!kind || NOT_FOR_OPENING.test(names)) return [];
    button.properties[kind[1]] = "";
    delete button.properties.disabled;
    return [kind[2]];
  });
}
