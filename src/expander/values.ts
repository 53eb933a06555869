// What a name stands for at one place of a page.
import { getOrInsert, getOwn } from "../base/collections.ts";
import type { Origin } from "../links/render_log.ts";
import type { PostView } from "../loader/views.ts";
import {
  bodyHtml,
  isCurrent,
  LANGUAGE,
  OF_THE_POST,
  PAGE_URLS,
  PASS,
  POST_FIXED,
  POST_SUMMARY,
} from "./built_ins.ts";
import { FROM_FRONT_MATTER, writtenIn } from "./front_matter_values.ts";
import { type Item, textOf, url, type Value, valueAt, type ValueMap } from "./item.ts";
import { categoryId } from "./lookups.ts";
import { type Frame, hostPage, lookUpData, pageScope, type Scope } from "./scope.ts";
import { countAttribute, valueIn } from "./site_values.ts";
import type { Tally, ValueName } from "./tree.ts";

/** A value of a post that depends on more than the post. */
function lookUpOfPost(name: string, post: PostView, scope: Scope): Value | undefined {
  const { lookUp, log } = scope.context;
  const ofOwnPage = scope.inItem ? undefined : scope.page.lookUp;
  return ofOwnPage
    ? ofOwnPage("own-post", name, log)
    : lookUp("post", `${name} ${post.document.source}`, log);
}

/** What a post's front matter has under a name. */
function writtenValue(name: string, post: PostView, scope: Scope): Value | undefined {
  const { site } = scope.context;
  const tags = site.tagFields.has(name) ? lookUpOfPost(name, post, scope) : undefined;
  return writtenIn(post.document, name, site, tags);
}

/** What an author wrote under a name. Under an image's name, a path becomes a URL. */
function withImages(
  name: string,
  value: Value | undefined,
  post: PostView | undefined,
  scope: Scope,
): Value | undefined {
  if (!value || !name.includes("image")) return value;
  if (Array.isArray(value)) return value.map((entry) => withImages(name, entry, post, scope) ?? "");
  if (typeof value !== "string") return value;
  const { postLinks, log } = scope.context;
  const found = postLinks.imageValue(value, post, hostPage(scope).path, log, !scope.inItem);
  return found === undefined ? value : url(found);
}

const memberSets = new WeakMap<readonly object[], Set<object>>();

function count({ members, of, asAttribute }: Tally, scope: Scope): Value {
  const { site, lookUp, log } = scope.context;
  const query = JSON.stringify({ selection: members });
  let number: number;
  if (of === "total" && typeof members !== "string") {
    number = lookUp("post-count", query, log);
  } else {
    const all: readonly object[] = typeof members === "string"
      ? lookUpData("rows", members, scope).content
      : lookUp("posts", query, log).posts;
    const shown = of === "extra" &&
      scope.page.shown?.intersection(getOrInsert(memberSets, all, () => new Set(all)));
    number = all.length - (shown ? shown.size : 0);
  }
  return asAttribute ? countAttribute(`type-${of}`, number, site) : String(number);
}

function hasField(post: PostView | undefined, name: string): boolean {
  return !!post && Object.hasOwn(post.document.values, name);
}

/** The nearest row or call that has a name. The search stops at a post that has the name itself. */
function frameWith(name: string, scope: Scope): Frame | undefined {
  for (let frame = scope.frame; frame; frame = frame.parent) {
    const { post, values, siblingNames } = frame.item;
    if (post && post === scope.post && (OF_THE_POST.has(name) || hasField(post, name))) break;
    // Released sites rely on `value` being the post's own key in a partial that is included for
    // each tag.
    if (frame.pass?.isInclusion && name === "value" && hasField(scope.post, name)) continue;
    if (values && (valueAt(values, name) !== undefined || siblingNames?.has(name))) return frame;
  }
  return undefined;
}

/**
 * A value such as `index` or `is-first`, in the innermost loop. If the item has a key of that name,
 * the key wins.
 */
function passValue(name: string, scope: Scope): Value | undefined {
  let frame = scope.frame;
  for (; frame; frame = frame.parent) {
    const { post, values } = frame.item;
    if (hasField(post, name) || values && Object.hasOwn(values, name)) return undefined;
    if (frame.pass) break;
  }
  if (!frame?.pass || frame.pass.isInclusion && hasField(scope.post, name)) return undefined;
  if (name === "is-current") return isCurrent(frame.item, scope) ? "true" : "";
  return PASS[name](frame.pass, scope);
}

function postValue(name: string, post: PostView, scope: Scope): Value | undefined {
  const { site, tables } = scope.context;
  return valueIn(POST_FIXED, name, post, scope) ||
    withImages(name, writtenValue(name, post, scope), post, scope) ||
    valueIn(FROM_FRONT_MATTER, name, post.document, site) ||
    valueIn(POST_SUMMARY, name, post, scope) ||
    (Object.hasOwn(tables.post, name) ? lookUpOfPost(name, post, scope) : undefined);
}

/** A value of the category of the post, or else of the list. */
function categoryValue(name: string, scope: Scope): Value | undefined {
  const { tables, lookUp, log } = scope.context;
  const isBody = name === "category-body";
  if (!isBody && !Object.hasOwn(tables.category, name)) return undefined;
  const category = scope.post?.category ?? scope.page.category;
  if (!isBody) return category && lookUp("category", `${name} ${categoryId(category)}`, log);
  // A page of `static/` is in no category, but may show the text of `content/_index.md`.
  const index = lookUp("index", category ? categoryId(category) : "", log);
  return index && bodyHtml(index, scope, !scope.post);
}

function pageValue(name: string, scope: Scope): Value | undefined {
  const { tables, log } = scope.context;
  const isLookedUp = Object.hasOwn(tables.list, name) || Object.hasOwn(tables.page, name);
  return isLookedUp
    ? scope.page.lookUp?.("page", name, log)
    : valueIn(PAGE_URLS, name, scope.page, scope);
}

/** The value that a loop, a call, the post, the list or the page has for a name. */
function ownValue(name: string, scope: Scope): Value | undefined {
  const { post } = scope;
  const isOfPass = Object.hasOwn(PASS, name) || name === "is-current";
  const local = isOfPass ? passValue(name, scope) : undefined;
  if (local !== undefined) return local;
  const frame = scope.frame && frameWith(name, scope);
  if (frame) {
    // A post's partial looks for an image beside that post, but a row of data has no such place.
    const owner = frame.item.isData ? undefined : post;
    return withImages(name, valueAt(frame.item.values!, name), owner, scope) ?? "";
  }
  // The title of an untitled post is empty, and must not fall back on the site's.
  if (post && name === "title") return post.document.title;
  const nearest = post
    ? postValue(name, post, scope) || categoryValue(name, scope) || pageValue(name, scope)
    : pageValue(name, scope) || categoryValue(name, scope);
  const { tables, lookUp, log } = scope.context;
  return nearest || (Object.hasOwn(tables.site, name) ? lookUp("site", name, log) : undefined);
}

/** The scope in which `page.<name>` reads its name. */
function scopeOfPage({ context, page, state, inPost }: Scope): Scope {
  return { ...pageScope(context, page, state), inPost };
}

/** The value of a name in a scope: the nearest that is not empty. */
export function valueOf({ name, tally, isData, ofCategory }: ValueName, scope: Scope): Value {
  if (tally) return count(tally, scope);
  if (ofCategory) return scope.context.lookUp("category", ofCategory, scope.context.log) ?? "";
  const own = ownValue(name, scope);
  if (own !== undefined) return own;
  if (isData) {
    const { content, path } = lookUpData("data", name, scope);
    return withImages(path, content, undefined, scope) ?? "";
  }

  const projectName = name.startsWith("site.")
    ? name.slice("site.".length)
    : scope.inItem
    ? ""
    : name;
  const project = withImages(name, scope.context.site.values.get(projectName), undefined, scope);
  if (project) return project;
  if (!name.startsWith("page.")) {
    const { site } = scope.context;
    return getOwn(LANGUAGE, name.replace(/^site\./, ""))?.(site.language, site) ?? "";
  }
  return ownValue(name.slice("page.".length), scopeOfPage(scope)) ?? "";
}

/** The keys below a name in a post's front matter, as a map. Empty if there are none. */
function mapIn(post: PostView | undefined, name: string, scope: Scope): ValueMap | "" {
  const below = Object.keys(post?.document.values ?? {}).filter((field) =>
    field.startsWith(`${name}.`)
  );
  if (below.length === 0) return "";
  return Object.fromEntries(
    below.map((field) => [field.slice(name.length + 1), writtenValue(field, post!, scope) ?? ""]),
  );
}

/**
 * Like `valueOf`, but it can also give a whole map, as a condition, a loop or an argument may need.
 */
export function structuredValueOf(subject: ValueName, scope: Scope): Value {
  const { name } = subject;
  return valueOf(subject, scope) ||
    (name.startsWith("page.")
      ? mapIn(scope.page.post, name.slice("page.".length), scopeOfPage(scope))
      : !frameWith(name, scope) && mapIn(scope.post, name, scope)) ||
    "";
}

/** Whether a name's value comes from a data file or the project, and so belongs to no post. */
export function isFromData({ name, isData }: ValueName, scope: Scope): boolean {
  return !!isData || name.startsWith("site.") || !!frameWith(name, scope)?.item.isData;
}

/** Where an author wrote the value of a name, if it is one that an author wrote. */
export function originOf(
  { name, isData }: ValueName,
  value: Value,
  scope: Scope,
): Origin | undefined {
  const written = textOf(value);
  const frame = frameWith(name, scope);
  if (frame) return frame.item.originOf?.(name, written);
  if (hasField(scope.post, name)) return { file: scope.post!.document.source, field: name };
  if (isData) return { file: lookUpData("data", name, scope).sources[0], written };
  return name.startsWith("page.")
    ? originOf({ name: name.slice("page.".length) }, value, scopeOfPage(scope))
    : undefined;
}

/** How the items of a list find where their values were written. */
export function originsIn(list: ValueName, scope: Scope): Item["originOf"] {
  return (_, written) => {
    const { name } = list;
    const post = name.startsWith("page.") ? scope.page.post : scope.post;
    const frame = frameWith(name, scope);
    if (frame) return frame.item.originOf?.(name, written);
    return post && { file: post.document.source, written };
  };
}
