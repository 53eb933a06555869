// In Deno 2.9 the named `equal` and `deepEqual` of this module are the loose ones, despite its
// name.
export {
  deepStrictEqual as deepEqual,
  doesNotMatch,
  match,
  notStrictEqual as notEqual,
  ok,
  strictEqual as equal,
} from "node:assert/strict";
