const NEEDED = ["read", "write", "env", "run", "net", "sys", "ffi"];

/** Whether the tests may use files, processes and sockets, as under `deno task test`. */
export const HAS_PERMISSIONS = NEEDED.every((name) =>
  Deno.permissions.querySync({ name }).state === "granted"
);

/** A test that needs permissions, and is ignored without them. Any other uses `Deno.test`. */
export function test(name, fn) {
  Deno.test({ name, ignore: !HAS_PERMISSIONS, fn });
}
