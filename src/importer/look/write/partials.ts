// Moves the large parts of the layout, and what several templates repeat, into partials.
import { freePath } from "../../urls.ts";
import {
  descendants,
  directive,
  holds,
  identityOf,
  isElement,
  isLoop,
  type Node,
  replaced,
  slot,
} from "../nodes.ts";
import { print } from "./print.ts";

/** A part with fewer lines is easier to read where it stands. */
const FEWEST_LINES = 6;

/** Words that say what a part is. A partial must not have `item` in its name. */
const PARTS =
  /sidebar|header|footer|menu|nav|search|pagination|pager|comment|social|share|banner|hero|modal|tag|toc/;

const isLarge = (nodes: readonly Node[]): boolean => print(nodes).split("\n").length > FEWEST_LINES;

function nameOf(node: Node, isInEntry = false): string {
  if (
    node.name !== "head" && descendants([node]).length < 30 &&
    /\x01(?:prev|next)-url/.test(identityOf(node))
  ) return "pagination";
  if (isInEntry) return "summary-details";
  if (/^(?:head|header|footer|nav)$/.test(node.name)) return node.name;
  if (node.name === "aside") return "sidebar";
  const names = descendants([node]).slice(0, 4)
    .map(({ name, attributes }) => `${attributes.get("id")} ${attributes.get("class")} ${name}`);
  const word = PARTS.exec(names.join(" ").toLowerCase())?.[0];
  return word?.replace(/^tag$/, "tags").replace("comment", "comment-box") ?? "part";
}

/** The partials of the new templates. */
export class Partials {
  /** Their texts, by their paths in the project. */
  readonly files = new Map<string, string>();
  private readonly calls = new Map<string, string>();

  constructor(private readonly isTaken: (path: string) => boolean) {}

  private call(wanted: string, nodes: readonly Node[], ending = ".html"): Node {
    const identity = nodes.map(identityOf).join("");
    if (!this.calls.has(identity)) {
      const isTaken = (path: string): boolean => this.files.has(path) || this.isTaken(path);
      const path = freePath(`partials/${wanted}${ending}`, isTaken);
      this.files.set(path, print(ending === ".svg" ? nodes : this.withoutIcons(nodes)));
      this.calls.set(identity, path.slice("partials/".length));
    }
    return slot(this.calls.get(identity)!, ending === ".html");
  }

  /** The nodes with each long drawing in a file of its own. */
  withoutIcons(nodes: readonly Node[]): Node[] {
    const inside = (all: readonly Node[], label: string): Node[] =>
      replaced(all, (it) => {
        const own = ["title", "aria-label", "class", "id"].map((name) => it.attributes.get(name))
          .find((text) => text && /^[a-z][\w -]*$/i.test(text));
        const words = own?.toLowerCase().split(/[^a-z]+/).filter((word) =>
          !/^(?:icons?|svg|item|)$/.test(word)
        );
        const name = words?.at(-1) ?? label;
        if (it.name !== "svg") {
          return isElement(it) ? [{ ...it, children: inside(it.children, name) }] : undefined;
        }
        if (identityOf(it).length < 200) return [it];
        const call = this.call(`icons/${name}`, [it], ".svg");
        return [{ ...call, name: "#text", text: directive(call.text), isSpaced: it.isSpaced }];
      });
    return inside(nodes, "icon");
  }

  /** The layout with its head, header, footer and the like in partials. */
  fromLayout(nodes: readonly Node[]): Node[] {
    const isScript = (it: Node | undefined): boolean =>
      !!it &&
      (it.name === "#block"
        ? it.children.every(isScript)
        : /^(?:script|noscript|link|style)$/.test(it.name));
    const parts: Node[][] = [];
    for (const [at, it] of nodes.entries()) {
      if (isScript(it) && isScript(nodes[at - 1])) parts.at(-1)!.push(it);
      else parts.push([it]);
    }
    return parts.flatMap((part) => {
      const [it] = part;
      if (holds(part, "#slot", /^inner$/)) {
        return { ...it, children: this.fromLayout(it.children) };
      }
      const isNamed = /^(?:head|header|footer)$/.test(it.name);
      return isNamed || isLarge(part)
        ? this.call(isScript(it) ? "scripts" : nameOf(it), part)
        : part;
    });
  }

  /** The templates with each large part that occurs more than once in a partial. */
  fromTemplates(templates: readonly (readonly Node[])[]): Node[][] {
    const uses = Map.groupBy(descendants(templates.flat()), identityOf);
    const inside = (nodes: readonly Node[], isEntry = false): Node[] =>
      replaced(nodes, (it) => {
        if (isLoop(it)) {
          return [{ ...it, children: inside(it.children, !/ by |\.tags|each tags/.test(it.text)) }];
        }
        const isRepeated = isElement(it) && it.name !== "svg" &&
          uses.get(identityOf(it))!.length > 1;
        const hasText = holds([it], "#slot", /^(?:inner|body)\b/);
        if (!isRepeated || hasText || !isLarge([it])) return undefined;
        return [this.call(isEntry && nodes.includes(it) ? "summary" : nameOf(it, isEntry), [it])];
      });
    return templates.map((it) => inside(it));
  }
}
