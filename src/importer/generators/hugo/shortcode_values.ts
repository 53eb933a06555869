// What the template of a shortcode can read: its call, its page, and the site's public parts.
import picomatch from "picomatch";
import { getOrInsert, memoise, once } from "../../../base/collections.ts";
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { encodePath, isLocal } from "../../../base/urls.ts";
import { dedented, type Tag } from "../../bodies/tags.ts";
import { type Data, mapAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { type OldPage, rootedUrl, wasPublic } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { type Functions, runGo } from "../../partials/engines/go.ts";
import { GO_FUNCTIONS, goDate, newScratch } from "../../partials/engines/go_functions.ts";
import { Fields, Html, textOf, unknown } from "../../partials/engines/values.ts";
import { isUnnamed, PICTURE } from "../../partials/given.ts";
import { directoryFor } from "./config.ts";
import type { Layouts } from "./layouts.ts";

/** What `hugo` told a template when the site was built for its readers. */
const PRODUCTION = {
  Environment: "production",
  IsProduction: true,
  IsDevelopment: false,
  IsServer: false,
};

/** A file that a template found. tino sizes photos by itself, so each size is the file itself. */
function resource(name: string, url: string, read: () => string): Fields {
  const [type, subType] = [PICTURE.test(name) ? "image" : "text", name.split(".").at(-1)];
  const changes = ["Resize", "Fit", "Fill", "Crop", "Filter", "Process"];
  const file: Fields = new Fields({
    ...Object.fromEntries(changes.map((change) => [change, () => file])),
    Name: name,
    Title: name,
    Params: {},
    RelPermalink: encodePath(url),
    Permalink: encodePath(url),
    Content: read,
    ResourceType: type,
    MediaType: { MainType: type, SubType: subType, Type: `${type}/${subType}` },
    Width: undefined,
    Height: undefined,
    Exif: undefined,
  });
  return file;
}

/** The ways in which templates look for one of some files. */
function resources(names: readonly string[], fileOf: (name: string) => Fields) {
  const match = (glob: unknown): Fields[] => {
    const path = cleanPath(textOf(glob));
    if (names.includes(path)) return [fileOf(path)];
    const matches = picomatch(path || "/", { nocase: true });
    return names.filter((name) => matches(name)).map(fileOf);
  };
  const first = (glob: unknown): Fields | undefined => match(glob)[0];
  const ByType = (type: unknown): Fields[] =>
    type === "image" ? names.filter((name) => PICTURE.test(name)).map(fileOf) : unknown("ByType");
  return { Match: match, GetMatch: first, Get: first, ByType };
}

/** Runs the templates of one Hugo site. A URL that they make is local: tino adds the site's base. */
export class HugoTemplates {
  private readonly made = new Map<OldPage, Fields>();

  constructor(
    private readonly tree: Tree,
    private readonly config: Data,
    private readonly pages: readonly OldPage[],
    private readonly layouts: Layouts,
    private readonly lookups: { find(reference: string, from: OldPage): OldPage | undefined },
  ) {}

  private readonly data = once(() => this.tree.dataBelow(directoryFor("data", this.config)));

  private readonly words = memoise((directory: string) => this.tree.dataBelow(directory));

  private getPage(reference: unknown, from: OldPage): Fields | undefined {
    const page = this.lookups.find(textOf(reference), from);
    return page && wasPublic(page) ? this.pageOf(page) : undefined;
  }

  private siteOf(from: OldPage): Fields {
    const posts = (): Fields[] =>
      this.pages
        .filter((it) =>
          it.state === "published" && it.kind !== "list" && it.language === from.language
        )
        .sort((a, b) => (b.date ?? "").localeCompare(a.date ?? "", "en"))
        .map((page) => this.pageOf(page));
    return new Fields({
      Title: textAt(this.config, "title"),
      BaseURL: "/",
      Params: mapAt(this.config, "params"),
      Data: this.data,
      RegularPages: posts,
      GetPage: (...path: unknown[]) => this.getPage(path.at(-1), from),
      IsServer: false,
      BuildDrafts: switchAt(this.config, "buildDrafts") ?? false,
      BuildFuture: switchAt(this.config, "buildFuture") ?? false,
    });
  }

  private pageOf(page: OldPage): Fields {
    return getOrInsert(this.made, page, () => {
      const { data, document: { source }, bundle = [] } = page;
      const fileOf = (name: string): Fields =>
        resource(name, name, () => this.tree.text(bundle.find((it) => it.path === name)!.source));
      const params = { ...data, ...mapAt(data, "params") };
      const scratch = newScratch();
      return new Fields({
        Title: page.title,
        LinkTitle: textAt(data, "linkTitle") ?? page.title,
        Description: textAt(data, "description"),
        Date: () => goDate(page.date),
        Section: page.section,
        Type: textAt(data, "type") ?? page.section,
        Params: params,
        Param: (key: unknown) =>
          valueAt(params, textOf(key)) ?? valueAt(this.config, `params.${textOf(key)}`),
        RelPermalink: encodePath(page.url),
        Permalink: encodePath(page.url),
        File: new Fields({
          Dir: `${directoryOf(source).replace(/^[^/]*\/?/, "")}/`,
          LogicalName: nameOf(source),
        }),
        Resources: new Fields(resources(bundle.map((file) => file.path), fileOf)),
        RenderString: (...args: unknown[]) => GO_FUNCTIONS.markdownify(args.at(-1)),
        GetPage: (path: unknown) => this.getPage(path, page),
        Page: () => this.pageOf(page),
        Site: () => this.siteOf(page),
        Scratch: scratch,
        Store: scratch,
      });
    });
  }

  private functionsFor(page: OldPage): Functions {
    const { tree } = this;
    const assets = directoryFor("asset", this.config);
    const asset = (name: string): Fields =>
      resource(name, `/${name}`, () => tree.text(`${assets}/${name}`));
    const global = once(() => resources(tree.below(assets), asset));
    const fileAt = (path: unknown): string | undefined =>
      tree.first(...["", "content/"].map((top) => top + cleanPath(textOf(path))));
    const local = (url: unknown): string =>
      isLocal(textOf(url)) ? rootedUrl(textOf(url)) : textOf(url);
    const ref = (_page: unknown, path: unknown): string =>
      encodePath((this.lookups.find(textOf(path), page) ?? unknown("ref")).url);
    const partial = (name: unknown, dot: unknown): unknown =>
      runGo(
        tree.text(this.layouts.fileOf("partials", textOf(name)) ?? unknown("partial")),
        dot,
        functions,
      );
    const language = page.language ?? textAt(this.config, "defaultContentLanguage") ?? "en";
    const translated = (key: unknown): string | undefined => {
      const all = ["", ...this.layouts.themes].map((top) => this.words(cleanPath(`${top}/i18n`)));
      const paths = [`${language}.${textOf(key)}`, `${language}.${textOf(key)}.other`];
      return all.map((words) => textAt(words, ...paths)).find(Boolean);
    };
    const functions: Functions = {
      ...GO_FUNCTIONS,
      site: () => this.siteOf(page),
      page: () => this.pageOf(page),
      hugo: () => new Fields({ ...PRODUCTION, Data: this.data }),
      i18n: translated,
      t: translated,
      relurl: local,
      absurl: local,
      rellangurl: local,
      abslangurl: local,
      ref,
      relref: ref,
      partial,
      partialcached: partial,
      readfile: (path) => tree.text(fileAt(path) ?? unknown("readFile")),
      fileexists: (path) => fileAt(path) !== undefined,
      "resources.get": (path) => global().Get(path),
      "resources.getmatch": (glob) => global().GetMatch(glob),
      "resources.match": (glob) => global().Match(glob),
    };
    return functions;
  }

  /** What a template prints for one call. It throws if the template does anything unknown. */
  run(template: string, args: ReadonlyMap<string, string>, tag: Tag, page: OldPage): string {
    const isNamed = ![...args.keys()].every(isUnnamed);
    const typed = (value = ""): unknown =>
      /^(?:true|false)$/.test(value) && !new RegExp(`["\`]${value}`).test(tag.rest)
        ? value === "true"
        : value;
    const call = new Fields({
      Name: tag.name,
      Get: (key: unknown) =>
        typed(args.get(typeof key === "number" ? `arg${key + 1}` : textOf(key).toLowerCase())),
      Params: isNamed ? Object.fromEntries(args) : [...args.values()],
      IsNamedParams: isNamed,
      Inner: new Html(tag.inner ?? ""),
      InnerDeindent: new Html(dedented(tag.inner ?? "")),
      Page: this.pageOf(page),
      Site: this.siteOf(page),
      Scratch: newScratch(),
      Position: page.document.source,
      Ordinal: 0,
    });
    const output = textOf(runGo(template, call, this.functionsFor(page)));
    // Text that a template stores is printed by a layout, which is left behind.
    const isStored = /\.Page\.(?:Scratch|Store)\.(?:Set|Add)/.test(template) && tag.inner?.trim();
    return isStored && !output.includes(isStored) ? unknown("stored text") : output;
  }
}
