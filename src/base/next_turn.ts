/**
 * Waits for the event loop to deliver and send what it has. Deno looks for messages and sockets
 * only when it truly has to wait, which `setImmediate` and `MessageChannel` do not make it do, and
 * a timer takes two milliseconds. A trivial file call takes a tenth of one.
 */
export async function nextTurn(): Promise<void> {
  await Deno.stat(".").catch(() => {});
}
