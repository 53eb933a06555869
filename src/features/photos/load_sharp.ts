// sharp is a native addon, and falls back on a slower WebAssembly build by itself.
import type sharp from "sharp";
import { once } from "../../base/collections.ts";
import { reasonOf } from "../../base/diagnostics.ts";

/** The `sharp` function. */
export type Sharp = typeof sharp;

let failure: string | undefined;

/** Why neither build of sharp loads, once that has been tried. */
export function sharpFailure(): string | undefined {
  return failure;
}

/**
 * Whether the WebAssembly build threw something. Beside errors it throws texts and plain objects,
 * such as the `ErrnoError` that stops it on Windows. tino itself throws only errors.
 */
function isFromWebAssembly(thrown: unknown): boolean {
  return !(thrown instanceof Error) || thrown instanceof WebAssembly.RuntimeError ||
    /sharp-wasm32|wasm:\/\//.test(thrown.stack ?? "");
}

/** Loads sharp on the first call. It gives nothing if neither build loads. */
export const loadSharp: () => Promise<Sharp | undefined> = once(async () => {
  // This module is slow to load, and a build that resizes nothing does without it.
  const { default: process } = await import("node:process");
  // The WebAssembly build sets a variable in a way that would print a notice about Node.
  Object.assign(process, { noDeprecation: true });
  // If that build cannot start, it also causes an unhandled rejection, which may come after the
  // import has failed. So the listener is removed only once sharp has loaded.
  const ignore = (event: PromiseRejectionEvent): void => {
    if (isFromWebAssembly(event.reason)) event.preventDefault();
  };
  addEventListener("unhandledrejection", ignore);
  try {
    // sharp does not depend on that build, so only this makes Deno download it and compile embed
    // it.
    await import("@img/sharp-wasm32/versions", { with: { type: "json" } }).catch(() => {});
    const { default: loaded } = await import("sharp");
    // sharp's cache would only hold memory. Resizing several images on one thread each is faster
    // than resizing one image on several.
    loaded.cache(false);
    loaded.concurrency(1);
    removeEventListener("unhandledrejection", ignore);
    return loaded;
  } catch (thrown) {
    failure = reasonOf(thrown).split("\n")[0];
    return undefined;
  }
});
