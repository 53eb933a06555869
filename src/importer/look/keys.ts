// What the old pages showed of a post and its front matter lacks becomes a key there.
import { shareOf } from "../../base/collections.ts";
import { LOCAL_NAMES, OF_THE_POST } from "../../expander/built_ins.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { headWith } from "../project/head.ts";
import { freeName } from "../urls.ts";
import { align } from "./infer/align.ts";
import { namesShown } from "./infer/guards.ts";
import type { Place, Scope, Seen } from "./infer/scope.ts";
import type { Known, Post } from "./known.ts";
import { classesOf, DIRECTIVE, lettersOf, type Node, ROOT, wordsOf } from "./nodes.ts";

const MOST_KEYS = 12;
const LONGEST_VALUE = 600;

/** Keys that tino or the importer reads, beside the values that it works out. */
const RESERVED =
  /^(?:slug|permalink|draft|publish(?:ed)?|unlisted|lang(?:uage)?|aliases|url|link|name|weight|comments|categories|series|robots|items|status|pinned)$/;

/** A name for what an element shows, from its class: `post-subtitle` gives `subtitle`. */
function nameFrom(element: Node, label = ""): string {
  const words = [element.attributes.get("id") ?? "", ...classesOf(element), label]
    .map((name) => name.replace(/-sc-.*/, "").replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase())
    .map((name) =>
      name.split(/[^a-z]+/).filter((it) =>
        it.length > 2 && !/^(?:post|article|entry|item|meta|text|page)$/.test(it)
      )
    )
    .find((it) => it.length > 0);
  return [...new Set(words)].slice(-2).join("-") || "detail";
}

const asValue = (text: string): string =>
  text.startsWith(ROOT) ? `/${decodeLeniently(text.slice(1))}` : text;

/** The keys that the templates need. */
export class Keys {
  /** For each key, the value that the template gives where a post has none. */
  private readonly usual = new Map<string, string | undefined>();
  private readonly flags = new Set<string>();

  constructor(private readonly known: Known) {}

  get names(): string[] {
    return [...this.usual.keys()];
  }

  /** Whether a template shows any of the keys. */
  areShownBy(template: Node): boolean {
    return namesShown([template]).some((name) => this.usual.has(name));
  }

  /** Takes back the keys that were made for a template which was then of no use. */
  dropUnused(templates: readonly Node[]): void {
    const shown = namesShown(templates);
    for (const name of this.names.filter((it) => !shown.includes(it))) {
      this.usual.delete(name);
      for (const post of this.known.postsAndPages) post.keys.delete(name);
    }
  }

  private newName(wanted: string): string | undefined {
    if (this.usual.size >= MOST_KEYS) return undefined;
    const isTaken = (name: string): boolean =>
      this.usual.has(name) || RESERVED.test(name) || OF_THE_POST.has(name) ||
      LOCAL_NAMES.has(name) ||
      this.known.postsAndPages.some(({ document }) => name in document.values);
    return freeName([wanted], isTaken);
  }

  private set(post: Post, name: string, text: string): void {
    if (text !== this.usual.get(name) && !post.keys.has(name)) post.keys.set(name, asValue(text));
  }

  /** Gives posts their values under one key, and tells its name. Long texts are not taken. */
  add(
    values: readonly Seen<string>[],
    { element, attribute }: Place,
    usual?: string,
  ): string | undefined {
    const own = values.filter(({ it }) => it !== usual);
    const fewest = Math.min(3, this.known.posts.length);
    if (
      values.length < fewest || own.length === 0 || own.some(({ it }) => it.length > LONGEST_VALUE)
    ) return undefined;
    // A value that differs from page to page for the same post is not the post's.
    const byPost = Map.groupBy(values, ({ scope }) => scope.post);
    if (shareOf([...byPost.values()], (all) => all.some(({ it }) => it !== all[0].it)) > 0.2) {
      return undefined;
    }

    const isSame = (name: string): boolean => {
      const both = own.filter(({ scope }) => scope.post!.keys.has(name));
      return shareOf(both, ({ it, scope }) => scope.post!.keys.get(name) === asValue(it)) > 0.8;
    };
    const wanted = attribute === "style"
      ? "banner-image"
      : attribute === "src"
      ? `${values[0].scope.loop ? "list" : "top"}-image`
      : attribute
      ? `${nameFrom(element, wordsOf(element)).replace(/-?link$/, "") || "other"}-url`
      : nameFrom(element);
    const name = this.names.find(isSame) ?? this.newName(wanted);
    if (!name) return undefined;
    if (!this.usual.has(name)) this.usual.set(name, usual);
    for (const { it, scope } of own) this.set(scope.post!, name, it);
    return name;
  }

  /** Gives a switch to the posts that have an element, and tells its name. */
  addFlag(scopes: readonly Scope[], element: Node): string | undefined {
    const name = scopes.every(({ post }) => post)
      ? this.newName(`show-${nameFrom(element)}`)
      : undefined;
    if (!name) return undefined;
    this.usual.set(name, undefined);
    this.flags.add(name);
    for (const { post } of scopes) post!.keys.set(name, "true");
    return name;
  }

  /** Takes the values of the keys that a text of a template shows from the same text of a page. */
  private readText(template: string, text: string, post: Post): void {
    const names: string[] = [];
    const pattern = template.split(DIRECTIVE).map((part, at) => {
      if (at % 2 === 0) return RegExp.escape(part.replace(new RegExp(`${ROOT}$`), ""));
      names.push(part);
      return "(.*?)";
    });
    if (!names.some((name) => this.usual.has(name))) return;
    const values = new RegExp(`^${pattern.join("")}$`, "s").exec(text)?.slice(1) ?? [];
    for (const [at, value] of values.entries()) {
      if (value && this.usual.has(names[at])) this.set(post, names[at], value);
    }
  }

  /** Reads the keys of a post that was no sample, by aligning its page with the template. */
  read(template: readonly Node[], page: readonly Node[], post: Post): void {
    const flagOf = new Map<Node, string>();
    const unblocked = (nodes: readonly Node[]): Node[] =>
      nodes.flatMap((it) => {
        if (it.name !== "#block") return it;
        if (this.flags.has(it.text.slice(3))) flagOf.set(it.children[0], it.text.slice(3));
        return it.text.startsWith("each") ? [] : unblocked(it.children);
      });
    for (const [ours, theirs] of align([unblocked(template), page])) {
      if (!ours || !theirs) continue;
      if (flagOf.has(ours)) post.keys.set(flagOf.get(ours)!, "true");
      this.readText(ours.text, theirs.text, post);
      for (const [name, value] of ours.attributes) {
        const first = name[0] === "?" ? value.split("\x04")[1] ?? "" : value;
        this.readText(first, theirs.attributes.get(name.replace("?", "")) ?? "", post);
      }
      this.read(ours.children, theirs.children, post);
    }
  }
}

/** A post's body with `<!--more-->` after the paragraph in which its old excerpt ended. */
function withMore(body: string, lastWords: string | undefined): string {
  if (!lastWords || /<!--\s*more\s*-->/.test(body)) return body;
  const blocks = body.split(/(?<=\n\n)(?=\S)/);
  const end = lettersOf(lastWords).slice(-20);
  const at = blocks.findIndex((it) => lettersOf(it).includes(end)) + 1;
  const before = blocks.slice(0, at).join("");
  const count = (pattern: RegExp): number => before.match(pattern)?.length ?? 0;
  const isInside = count(/^ *(?:```|~~~|\$\$ *$)/gm) % 2 === 1 ||
    count(/<(?:div|details|pre)\b/g) > count(/<\/(?:div|details|pre)>/g);
  if (at === 0 || at === blocks.length || isInside) return body;
  return `${before}<!--more-->\n\n${blocks.slice(at).join("")}`;
}

/** The text of a post's file with what the templates need of it. */
export async function textWithKeys({ page, text, body, keys, excerptEnd }: Post): Promise<string> {
  const head = text.slice(0, text.length - body.length);
  if (keys.size === 0) return head + withMore(body, excerptEnd);
  const [, fence, block = ""] = /^\s*(---|\+\+\+).*\n((?:.*\n)*?)(?:\1|\.\.\.)/.exec(head) ?? [];
  const format = fence === "+++" ? "toml" : "yaml";
  const changes = new Map([...keys].map(([name, value]) => [name, value === "true" || value]));
  const changed = await headWith({ ...page.document, format, head, block }, changes);
  return changed.replace(/[^\n]$/, "$&\n") + withMore(body, excerptEnd);
}
