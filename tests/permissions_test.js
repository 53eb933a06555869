import { HAS_PERMISSIONS } from "./support/test.js";

if (!HAS_PERMISSIONS) {
  console.log('Tests that need permissions are ignored here: "deno task test" runs them all.');
}
