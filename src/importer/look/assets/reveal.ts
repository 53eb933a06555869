// Shows what an old page left for its scripts to show.
import type { Element, Nodes, Root } from "hast";
import { select } from "hast-util-select";
import {
  attributeOf,
  classesOf,
  findAll,
  hasClass,
  isElement,
  replaceElements,
  textOf,
} from "../../html/tree.ts";
import { declarationsOf } from "./rules.ts";

const LAZY = {
  src: ["dataSrc", "dataLazySrc", "dataOriginal"],
  srcSet: ["dataSrcset", "dataLazySrcset"],
};
const LOADING_SCREEN =
  /^(?:pre-?loader|(?:page-)?load(?:er|ing)(?:-(?:screen|box|overlay))?|splash)$/;
/** An Astro island with longer `props` than this probably holds data about the old posts. */
const LONGEST_PROPS = 400;

/** Gives lazy images their real addresses, and leaves the waiting to the browser. */
export function showLazyImages(page: Root): void {
  for (const image of findAll(page, (it) => isElement(it, "img", "source", "iframe"))) {
    const { properties } = image;
    // Some loaders keep the picture in `src`, and cover it with a placeholder in `srcset`.
    const isCovered = "lazyload" in properties && !properties.dataSrc;
    if (isCovered) delete properties.srcSet;
    const moves = Object.entries(LAZY).flatMap(([real, names]) =>
      names.filter((name) => properties[name]).map((name) => [real, name])
    );
    if (moves.length === 0 && !isCovered) continue;
    if (properties.dataSrc && attributeOf(image, "srcSet").startsWith("data:")) {
      delete properties.srcSet;
    }
    for (const [real, name] of moves) {
      properties[real] = properties[name];
      delete properties[name];
    }
    delete properties.lazyload;
    // Style sheets fade a picture in when it gets the class of one that has loaded.
    const classes = classesOf(image)
      .map((name) => name.replace(/^lazyload$/, "lazyloaded").replace(/^lazy$/, "lazy loaded"));
    if (classes.length > 0) properties.className = classes.join(" ").split(" ");
    if (image.tagName !== "source") properties.loading = "lazy";
  }
}

/** Unwraps the Astro islands whose scripts would draw old data over the new. */
export function flattenIslands(page: Root): void {
  const stale = findAll(page, "astro-island")
    .filter((island) => attributeOf(island, "props").length > LONGEST_PROPS);
  replaceElements(page, (it) => stale.includes(it) ? it.children : undefined);
}

const isFallback = (node: Nodes): boolean =>
  isElement(node, "noscript") && !!select("img[src]", node);

function showFaded(box: Element): void {
  const style = declarationsOf(attributeOf(box, "style"));
  const has = (name: string, value: RegExp): boolean =>
    style.some((it) => it.name === name && value.test(it.value));
  const hasContent = box.tagName === "img" || select("img", box) || textOf(box).trim() !== "";
  if (!has("opacity", /^0$/) || has("position", /fixed/) || !hasContent) return;
  box.properties.style = style.filter(({ name }) => !/^(?:opacity|transform|filter)$/.test(name))
    .map(({ name, value }) => `${name}:${value}`).join(";") || undefined;
}

/** For a page that has lost its framework: shows what was to fade in, less any loading screen. */
export function showWithoutFramework(page: Root): void {
  // A picture for readers without scripts takes the place of the same one that a script showed.
  for (const box of findAll(page, ({ children }) => children.some(isFallback))) {
    const sourceOf = (node: Nodes): string =>
      isElement(node) ? attributeOf(select("img", node) ?? node, "src") : "";
    const sources = box.children.filter(isFallback).map(sourceOf);
    box.children = box.children.flatMap((it) =>
      isFallback(it) ? (it as Element).children : sources.includes(sourceOf(it)) ? [] : [it]
    );
  }
  replaceElements(page, (it) => {
    const isScreen = hasClass(it, LOADING_SCREEN) || LOADING_SCREEN.test(attributeOf(it, "id"));
    return isScreen && textOf(it).trim().length < 50 ? [] : undefined;
  });
  for (const box of findAll(page)) {
    if (attributeOf(box, "style").includes("opacity")) showFaded(box);
    delete box.properties.dataAos;
    delete box.properties.dataSal;
  }
}
