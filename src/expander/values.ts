// What a name stands for at one place of a page.
import { getOrInsert, getOwn, memoise } from "../base/collections.ts";
import type { Origin } from "../links/render_log.ts";
import { ownLanguageValue } from "../loader/languages.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { tagsOf } from "../loader/tags.ts";
import {
  CATEGORY,
  countAttribute,
  LANGUAGE,
  LIST,
  OF_THE_POST,
  PAGE,
  PASS,
  POST_FIXED,
  POST_HEAD,
  POST_SUMMARY,
  tagValues,
} from "./built_ins.ts";
import { isCurrent } from "./is_current.ts";
import { type Item, textOf, url, type Value, valueAt, type ValueMap } from "./item.ts";
import { type Frame, hostPage, pageScope, type Scope } from "./scope.ts";
import type { Tally, ValueName } from "./tree.ts";

/** A name's entry in each table. Finding them once is faster than on every page. */
interface Entries {
  readonly fixed?: typeof POST_FIXED[string];
  readonly head?: typeof POST_HEAD[string];
  readonly summary?: typeof POST_SUMMARY[string];
  readonly category?: typeof CATEGORY[string];
  readonly list?: typeof LIST[string];
  readonly page?: typeof PAGE[string];
  readonly pass?: typeof PASS[string];
}

function entriesOf(name: string): Entries {
  return {
    fixed: getOwn(POST_FIXED, name),
    head: getOwn(POST_HEAD, name),
    summary: getOwn(POST_SUMMARY, name),
    category: getOwn(CATEGORY, name),
    list: getOwn(LIST, name),
    page: getOwn(PAGE, name),
    pass: getOwn(PASS, name),
  };
}

const entriesFor = memoise(entriesOf);

/** What a post's front matter has under a name: a text, a list or its tags. */
function writtenIn(post: Post, name: string, site: Site): Value | undefined {
  const { values, lists } = post.document;
  if (site.tagFields.has(name)) {
    const tags = tagsOf(post, name);
    if (tags.length > 0) return tags.map((tag) => tagValues(tag, post.category, site));
    if (name === "tags") return undefined;
  }
  const ofLanguage = ownLanguageValue(post.document, name);
  if (ofLanguage) return ofLanguage;
  // Where a site lists its languages, a post's is otherwise that of its file.
  if (name === "language" && site.language.isListed) return undefined;
  const list = lists && getOwn(lists, name);
  return list?.length ? list : getOwn(values, name);
}

/** A value of a post that can be read before it is rendered. */
export function fieldOf(post: Post, name: string, site: Site): Value {
  if (name === "title") return post.document.title;
  return writtenIn(post, name, site) || getOwn(POST_HEAD, name)?.(post, site) || "";
}

/** What an author wrote under a name. Under an image's name, a path becomes a URL. */
function withImages(
  name: string,
  value: Value | undefined,
  post: Post | undefined,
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
  let number = members.length;
  if (of === "extra" && scope.state.shown) {
    const all = getOrInsert(memberSets, members, () => new Set(members));
    number -= scope.state.shown.intersection(all).size;
  }
  return asAttribute ? countAttribute(`type-${of}`, number, scope) : String(number);
}

function hasField(post: Post | undefined, name: string): boolean {
  return !!post && Object.hasOwn(post.document.values, name);
}

/** The nearest row or call that has a name. An item's post hides those outside it. */
function frameWith(name: string, scope: Scope): Frame | undefined {
  for (let frame = scope.frame; frame; frame = frame.parent) {
    const { post, values, siblingNames } = frame.item;
    if (post && post === scope.post && (OF_THE_POST.has(name) || hasField(post, name))) break;
    // Such a partial has always read `value` from the post.
    if (frame.pass?.isInclusion && name === "value" && hasField(scope.post, name)) continue;
    if (values && (valueAt(values, name) !== undefined || siblingNames?.has(name))) return frame;
  }
  return undefined;
}

/** `index` and its kin, in the innermost loop. A key of the item's own wins. */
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

/** A page of `static/` is in no category, but may show the text of `content/_index.md`. */
function categoryFor(name: string, { post, page, context }: Scope): Category | undefined {
  const own = post?.category ?? page.list?.category;
  return own ?? (name === "category-body" ? context.site.categories[0] : undefined);
}

/** The value that the post, the list or the page has for a name. */
function ownValue(name: string, scope: Scope): Value | undefined {
  const { post, page, context: { site } } = scope;
  const entry = entriesFor(name);
  const local = entry.pass || name === "is-current" ? passValue(name, scope) : undefined;
  if (local !== undefined) return local;
  const frame = scope.frame && frameWith(name, scope);
  if (frame) {
    // A post's partial looks for an image beside that post, but a row of data has no such place.
    const owner = frame.item.isData ? undefined : post;
    return withImages(name, valueAt(frame.item.values!, name), owner, scope) ?? "";
  }
  const category = categoryFor(name, scope);
  return post && (
        entry.fixed?.(post, scope) ||
        withImages(name, writtenIn(post, name, site), post, scope) ||
        entry.head?.(post, site) ||
        entry.summary?.(post, scope)
      ) ||
    category && entry.category?.(category, scope) ||
    page.list && entry.list?.(page.list, scope) ||
    entry.page?.(page, scope) ||
    undefined;
}

/** The scope in which `page.<name>` reads its name. */
function scopeOfPage({ context, page, state, inPost }: Scope): Scope {
  return { ...pageScope(context, page, state), inPost };
}

/** The value of a name in a scope: the nearest that is not empty. */
export function valueOf({ name, tally, data }: ValueName, scope: Scope): Value {
  if (tally) return count(tally, scope);
  const own = ownValue(name, scope);
  if (own !== undefined) return own;
  if (data) {
    return withImages(data.path, valueAt(data.file.value, data.path), undefined, scope) ?? "";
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
function mapIn(post: Post | undefined, name: string, site: Site): ValueMap | "" {
  const below = Object.keys(post?.document.values ?? {}).filter((field) =>
    field.startsWith(`${name}.`)
  );
  if (below.length === 0) return "";
  return Object.fromEntries(
    below.map((field) => [field.slice(name.length + 1), writtenIn(post!, field, site) ?? ""]),
  );
}

/** As `valueOf`, for a condition, a loop or an argument, which can take a whole map too. */
export function structuredValueOf(subject: ValueName, scope: Scope): Value {
  const { name } = subject;
  const { site } = scope.context;
  return valueOf(subject, scope) ||
    (name.startsWith("page.")
      ? mapIn(scope.page.post, name.slice("page.".length), site)
      : !frameWith(name, scope) && mapIn(scope.post, name, site)) ||
    "";
}

/** Where an author wrote the value of a name, if it is one that an author wrote. */
export function originOf(
  { name, data }: ValueName,
  value: Value,
  scope: Scope,
): Origin | undefined {
  const written = textOf(value);
  const frame = frameWith(name, scope);
  if (frame) return frame.item.originOf?.(name, written);
  if (hasField(scope.post, name)) return { file: scope.post!.document.source, field: name };
  if (data) return { file: data.file.path, written };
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
