// A WordPress blog's categories, tags and authors, with the URLs of their lists.
import { decoded } from "../../urls.ts";
import { slugOf, type Term } from "../blog.ts";
import { unescaped, type XmlElement } from "../xml.ts";
import type { Item } from "./wxr.ts";

/** The terms of one blog. */
export class Terms {
  /** The list that each query of the front page led to, such as `cat=3`. */
  readonly queries = new Map<string, string>();
  /** By slug. Version 1.0 gives a parent by its name, and later ones by its slug. */
  private readonly categories = new Map<string, { name: string; parent: string }>();
  private readonly authors = new Map<string, string>();
  private readonly urlsById = new Map<string, Term>();

  /** `front` is the fixed start of the blog's permalinks, which the URLs of its lists share. */
  constructor(channels: readonly XmlElement[], private readonly front: string) {
    const all = (name: string): XmlElement[] => channels.flatMap((channel) => channel.all(name));
    for (const category of all("wp:category")) {
      this.categories.set(category.get("wp:category_nicename"), {
        name: unescaped(category.get("wp:cat_name")),
        parent: category.get("wp:category_parent"),
      });
    }
    for (const category of all("wp:category")) {
      const [term] = this.withAncestors(category.get("wp:category_nicename"), "");
      this.urlsById.set(category.get("wp:term_id"), term);
      this.queries.set(`cat=${category.get("wp:term_id")}`, term.url!);
    }
    for (const tag of all("wp:tag")) {
      const term = this.tag(tag.get("wp:tag_slug"), unescaped(tag.get("wp:tag_name")));
      this.urlsById.set(tag.get("wp:term_id"), term);
      this.queries.set(`tag=${decoded(tag.get("wp:tag_slug"))}`, term.url!);
    }
    for (const author of [...all("wp:author"), ...all("wp:wp_author")]) {
      const name = unescaped(author.get("wp:author_display_name"));
      this.authors.set(author.get("wp:author_login"), name);
    }
  }

  private tag(slug: string, name: string): Term {
    return { name, url: `${this.front}tag/${decoded(slug) || slugOf(name)}/` };
  }

  /** A category and those above it, whose lists showed its posts too. */
  private withAncestors(slug: string, name: string): Term[] {
    const chain = new Map([[slug, name || this.categories.get(slug)?.name || slug]]);
    for (let parent; (parent = this.categories.get(slug)?.parent);) {
      const named = () => this.categories.entries().find(([, it]) => it.name === parent)?.[0];
      slug = this.categories.has(parent) ? parent : named() ?? slug;
      if (chain.has(slug)) break;
      chain.set(slug, this.categories.get(slug)!.name);
    }
    const slugs = [...chain.keys()].map(decoded);
    return [...chain.values()].map((name, at) => ({
      name,
      url: `${this.front}category/${slugs.slice(at).reverse().join("/")}/`,
    }));
  }

  /** The category or tag with an id. */
  withId(id: string): Term | undefined {
    return this.urlsById.get(id);
  }

  /** An item's terms, by their keys in the front matter. */
  of({ terms, login }: Item): Record<string, Term[]> {
    const under = (taxonomy: string) => terms.filter((term) => term.taxonomy === taxonomy);
    const name = this.authors.get(login) || unescaped(login);
    // A login that is an e-mail address would show in the URL.
    const url = login.includes("@") ? undefined : `${this.front}author/${slugOf(login)}/`;
    return {
      tags: under("post_tag").map(({ slug, name }) => this.tag(slug, name)),
      categories: under("category")
        .flatMap(({ slug, name }) => this.withAncestors(slug || slugOf(name), name)),
      authors: name ? [{ name, url }] : [],
    };
  }
}
