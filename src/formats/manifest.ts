import type { Reference } from "./html/reference.ts";

const URL_MEMBER = /"(?<name>src|url|start_url|scope|action)"\s*:\s*"(?<url>(?:[^"\\]|\\.)+)"/dg;

/**
 * Finds the URLs of a web app manifest. They are JSON strings, so a `/` may be written `\/`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(manifestReferences('{"start_url":"/"}'), [{ start: 14, end: 15, role: "optional" }]);
 * ```
 */
export function manifestReferences(json: string): Reference[] {
  return Array.from(json.matchAll(URL_MEMBER), ({ groups, indices }) => {
    const [start, end] = indices!.groups!.url;
    const namesNoFile = groups!.name === "scope" || groups!.name === "action";
    return { start, end, role: namesNoFile ? "endpoint" : "optional" };
  });
}
