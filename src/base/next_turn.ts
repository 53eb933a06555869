/**
 * Lets the event loop deliver waiting messages and send what sockets have queued. Deno does that
 * only while it waits for real input or output, so `setImmediate` and `MessageChannel` do not help.
 * A timer would take two milliseconds, and this trivial file call takes a tenth of one.
 */
export async function nextTurn(): Promise<void> {
  await Deno.stat(".").catch(() => {});
}
