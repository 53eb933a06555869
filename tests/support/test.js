import { has } from "./needs.js";

const NEEDED = ["read", "write", "env", "run", "net", "sys", "ffi"];

/** Whether the tests may use files, processes and sockets, as under `deno task test`. */
export const HAS_PERMISSIONS = NEEDED.every((name) =>
  Deno.permissions.querySync({ name }).state === "granted"
);

/**
 * A test that needs permissions, and is ignored without them. Any other uses `Deno.test`.
 *
 * The test is also skipped if this system lacks one of its `needs`, which are those of `needs.js`.
 * Its name then shows the reason. Linux must meet every need, so nothing is skipped there.
 */
export function test(name, fn, ...needs) {
  const unmet = HAS_PERMISSIONS && needs.find((need) => !has(need));
  Deno.test({
    name: unmet ? `${name} (skipped, because ${unmet.reason})` : name,
    ignore: !HAS_PERMISSIONS || !!unmet,
    fn,
  });
}
